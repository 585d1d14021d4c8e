"""Each city's weather: its source and quality"""

from tiltrisk.outputs.results import Results
from tiltrisk.outputs.tables.long_frame import long_frame
from tiltrisk.outputs.tables.study_table import study_table
from tiltrisk.outputs.tables.table import ResultTable

_PRINTED = {
    "source_detail": ("Detail", ""),
    "years": ("Years", ""),
    "ghi": ("GHI (kWh/m²)", ".0f"),
    "dhi": ("DHI (kWh/m²)", ".0f"),
    "filled": ("Filled", ".0f"),
    "clipped": ("Clipped", ".0f"),
    "clock_shift": ("Clock shift (min)", ".0f"),
    "clock_correction": ("Corrected by (min)", ".0f"),
}
_MORE = (
    "country",
    "continent",
    "latitude",
    "longitude",
    "elevation",
    "albedo",
    "azimuth",
    "credit",
)


def build(results: Results) -> ResultTable:
    study = results.study
    columns = {name: study[name].values for name in (*_PRINTED, *_MORE)}
    if "extra" in study:
        for place, name in enumerate(study["column"].values):
            while name in ("city", "source", *columns):
                name = f"{name}_given"
            columns[str(name)] = study["extra"].variable[:, place].values
    return study_table(
        results,
        long_frame(study, [], columns),
        "Where each city's weather came from, its annual totals on the horizontal, and what had "
        "to be corrected.",
        [
            "Filled counts the missing intervals that took the mean of their month and hour, and "
            "clipped the values that were out of bounds. The clock shift is what the clock check "
            "found, and is empty where it cannot tell. Warnings are in problems.csv."
        ],
        _PRINTED | {"elevation": ("Elevation (m)", ".0f")},
        csv_only=[name for name in columns if name not in _PRINTED],
    )
