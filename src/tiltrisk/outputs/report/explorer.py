"""What the map and the city panel show, as data for the page's script."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from tiltrisk.analysis.provenance import is_real
from tiltrisk.analysis.risk.spread import model_indices
from tiltrisk.core.arrays import Ints
from tiltrisk.outputs.report.packing import packed_numbers
from tiltrisk.outputs.results import Results
from tiltrisk.outputs.tables.cells import escape_formula, restored
from tiltrisk.outputs.topics.study import nearest_tilt, programs_by_model
from tiltrisk.outputs.topics.trackers import TRACKER_SETTINGS, tracker_captions
from tiltrisk.places.land import outline
from tiltrisk.transposition.registry import display_name

_TEXTS = ("city", "name", "country", "continent", "source", "source_detail", "credit")
_MODEL_NAMES = ("least_risk", "runner_up", "outlier")
# Each variable with the decimals that the page shows.
_STUDY = {
    **dict.fromkeys(("latitude", "longitude", "runner_up_margin"), 2),
    "risk": 1,
    **dict.fromkeys(("gti", "recommended", "recommended_low", "recommended_high"), 0),
    **dict.fromkeys(("overall_low", "overall_high"), 0),
    **dict.fromkeys(("ghi", "dhi", "azimuth", "survives_albedo"), 0),
    **dict.fromkeys(("survives_without_lowest", "survives_without_highest"), 0),
}
_TRACKER = {
    **dict.fromkeys(("recommended_tracker", "overall_low_tracker", "overall_high_tracker"), 0),
    "recommended_tracker_gain": 1,
}
_SUMMARY = ("from_pick", "from_recommended")
_OPTIMUM = dict.fromkeys(
    (
        "optimum_tilt",
        "robust_tilt",
        "recommended_tilt",
        "recommended_band_low",
        "recommended_band_high",
    ),
    1,
)
MOST_TOTALS = 2_000_000
"""City × tilt × model: about 12,000 cities, and 5 MB in the page."""


def explorer_data(results: Results) -> dict[str, Any]:
    shown = _shown_cities(results.study)
    study, summary = (_taken(whole, shown) for whole in (results.study, results.summary))
    texts = {name: study[name].values.tolist() for name in _TEXTS}
    decimals = _STUDY
    if "tracker" in study:
        texts["tracker"], decimals = tracker_captions(study), _STUDY | _TRACKER
    numbers = {name: packed_numbers(study[name].values, kept) for name, kept in decimals.items()}
    for name in _MODEL_NAMES:
        numbers[name] = packed_numbers(model_indices(study, study[name].values))
    numbers["real"] = packed_numbers(is_real(study))
    for name in _SUMMARY:
        numbers[name] = packed_numbers(summary[name].values, 1)
    return {
        "texts": texts,
        "numbers": numbers | _optimum(study, results.optimum),
        "allCities": results.study.sizes["city"],
        "tilts": study["tilt"].values.tolist(),
        "firstTilt": nearest_tilt(study),
        "models": [display_name(name) for name in study["model"].values.tolist()],
        "software": _software(),
        "warnings": _warnings(study, results.problems),
        "land": [np.round(ring, 2).tolist() for ring in outline()],
    }


def _shown_cities(study: xr.Dataset) -> Ints:
    """All that fit the page: those with real weather first, and then a fixed random sample."""
    cities = study.sizes["city"]
    most = max(MOST_TOTALS * cities // study["gti"].size, 1)
    order = np.lexsort((np.random.default_rng(0).random(cities), ~is_real(study)))
    return np.sort(order[:most])


def _taken(dataset: xr.Dataset, cities: Ints) -> xr.Dataset:
    """These cities of the variables that the page shows. netCDF reads scattered rows slowly."""
    if len(cities) == dataset.sizes["city"]:
        return dataset
    wanted = {*_TEXTS, *_MODEL_NAMES, *_STUDY, *_SUMMARY, *_TRACKER, *TRACKER_SETTINGS}
    used = dataset[[name for name in dataset.data_vars if name in wanted]]
    pieces = [
        used.isel(city=slice(some[0], some[-1] + 1)).load().isel(city=some - some[0])
        for some in np.array_split(cities, min(dataset.sizes["city"] // 2000 + 1, len(cities)))
    ]
    return xr.concat(pieces, "city")


def _optimum(study: xr.Dataset, optimum: xr.Dataset) -> dict[str, Any]:
    """In the study's order, and NaN for a city that has no optimum."""
    if "recommended_tilt" not in optimum:
        return {}
    order = {name: study[name].values for name in ("city", "model")}
    found = optimum[list(_OPTIMUM)].load().reindex(order).transpose("city", "model")
    return {name: packed_numbers(found[name].values, digits) for name, digits in _OPTIMUM.items()}


def _software() -> list[dict[str, str]]:
    return [
        {
            "model": display_name(model),
            "programs": ", ".join(p.name + "†" * (not p.verified) for p in programs),
        }
        for model, programs in programs_by_model().items()
    ]


def _warnings(study: xr.Dataset, problems: pd.DataFrame) -> list[tuple[int, str]]:
    """Each message about a city of the study, with that city's index."""
    index = {label: at for at, label in enumerate(study["city"].values.tolist())}
    index |= {
        escape_formula(label): at
        for label, at in index.items()
        if escape_formula(label) not in index
    }
    return [
        (index[city], restored(message))
        for city, message in zip(problems["city"], problems["message"], strict=True)
        if city in index
    ]
