"""Join the shards into study.nc, and sum it up in summary.nc."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from tiltrisk.analysis.summary import summarise
from tiltrisk.outputs.netcdf import file_attributes, write_dataset, write_study
from tiltrisk.outputs.paper_tables import printed_tables
from tiltrisk.outputs.results import open_study
from tiltrisk.outputs.variables import CELL_VARIABLES, TRACKER_VARIABLES
from tiltrisk.pipeline.cases import load_models
from tiltrisk.pipeline.rounding import incompressible, months_adding_up, rates_and_risks
from tiltrisk.pipeline.store import Record, RecordIndex
from tiltrisk.pipeline.yearly_layout import YearlyLayout
from tiltrisk.places.gazetteer import continent_of
from tiltrisk.transposition.software import SOFTWARE_MODELS

_ABSENT = {"number": np.nan, "text": "", "model": -1}


def run(
    facts: Sequence[Path],
    totals: Sequence[Path],
    rates: Sequence[Path],
    picks: Sequence[Path],
    study: Path,
    summary: Path,
    cities: Mapping[str, Mapping[str, Any]],
    settings: Mapping[str, Any],
) -> None:
    _join(facts, [totals, rates, picks], study, cities, settings)
    with open_study(study) as saved:
        summed_up = summarise(saved, printed_tables())
    del saved  # with the variables that it has read
    write_dataset(summary, summed_up, settings)


def _join(
    facts: Sequence[Path],
    shards: Sequence[Sequence[Path]],
    study: Path,
    cities: Mapping[str, Mapping[str, Any]],
    settings: Mapping[str, Any],
) -> None:
    models = load_models(settings)
    known, results = RecordIndex(facts), [RecordIndex(paths) for paths in shards]
    labels = results[0].labels
    columns = sorted({column for label in labels for column in cities[label]["extra"]})
    has_trackers = any("tracker" in cities[label] for label in labels)
    no_tracker = {
        name: np.full([len(models)] * len(variable.dimensions), _ABSENT[variable.kind])[()]
        for name, variable in TRACKER_VARIABLES.items()
    }
    yearly = YearlyLayout(results[0][label] for label in labels if known[label]["years"] > 1)

    def row(label: str) -> Record:
        city, fact = cities[label], known[label]
        saved = {name: value for index in results for name, value in index[label].items()}
        months = months_adding_up(saved["gti_monthly"], saved["gti"])
        return {
            **no_tracker,
            **dict.fromkeys(CELL_VARIABLES, np.nan),
            **fact,
            **fact["site"],
            **saved,
            **yearly.spread(saved, coordinates),
            **rates_and_risks(saved["gti"], months, len(labels)),
            "gti_monthly": months,
            "name": city["name"] or label,
            "country": city["country"],
            "continent": city["continent"] or (city["country"] and continent_of(city["country"])),
            "source": fact["origin"]["source"],
            "source_detail": fact["origin"]["detail"],
            "credit": fact["origin"]["credit"],
            "extra": [city["extra"].get(column, "") for column in columns],
        }

    coordinates: dict[str, Any] = {
        "city": labels,
        "tilt": np.array(settings["tilts"], float),
        "model": [model.name for model in models],
        "other": [model.name for model in models],
        "month": np.arange(1, 13, dtype=np.int32),
        "software_model": list(SOFTWARE_MODELS),
        "column": columns,
    }
    if settings["azimuths"]:
        coordinates["facade_azimuth"] = np.array(settings["azimuths"], float)
    if len(yearly.years):
        coordinates["year"] = yearly.years
    numbers = [model.number or 0 for model in models]
    left_out = yearly.left_out | set(() if has_trackers else TRACKER_VARIABLES)
    if not (settings["weather"] and any("cell_distance" in known[label] for label in labels)):
        left_out |= set(CELL_VARIABLES)
    attributes = file_attributes(settings)
    write_study(study, coordinates, numbers, row, attributes, left_out, incompressible(len(labels)))
