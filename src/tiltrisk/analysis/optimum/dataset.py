"""optimum.nc: the cities' optima, the formulas fitted across them, and the paper's own numbers."""

import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr

from tiltrisk.analysis.case import Record
from tiltrisk.analysis.optimum.adjusting import SEASONS
from tiltrisk.analysis.optimum.days import DAYS, HOURS, remoteness
from tiltrisk.analysis.optimum.fitting import mean_sky_weight, scores
from tiltrisk.analysis.optimum.formula import LATITUDE_TERMS, SKY_TERMS
from tiltrisk.analysis.optimum.over_cities import over_cities
from tiltrisk.analysis.optimum.paper import (
    MATCH_KM,
    PAPER_CITIES,
    match_cities,
)
from tiltrisk.analysis.optimum.rules import LATITUDE_RULE, Rule, formula_rules
from tiltrisk.analysis.optimum.sweep import ALBEDOS, DIFFUSE_FRACTIONS, Sweep
from tiltrisk.analysis.provenance import is_real
from tiltrisk.analysis.variables import Variables, variable
from tiltrisk.core.arrays import Floats, ratio

_DEGREE, _PERCENT = "degree", "percent"
_CURVE_LATITUDES = np.arange(0, 90.5, 0.5)

# A record's entries: their dimensions after `city`, their meaning and their unit.
_RECORDED = {
    "latitude": ("", "latitude", "degrees_north"),
    "longitude": ("", "longitude", "degrees_east"),
    "azimuth": ("", "azimuth of the planes searched, clockwise from north", _DEGREE),
    "source": ("", "source of the weather", ""),
    "source_detail": ("", "format, database or method of the weather", ""),
    "credit": ("", "credit for the weather", ""),
    "recommended_tilt": ("", "tilt with the largest recommended total", _DEGREE),
    "recommended_gti": ("", "recommended annual total at that tilt", "kWh m-2"),
    "recommended_band_low": ("", "lowest tilt within 1 % of recommended_gti", _DEGREE),
    "recommended_band_high": ("", "highest tilt within 1 % of recommended_gti", _DEGREE),
    "recommended_loss": ("", "worst loss over the models at the recommended tilt", _PERCENT),
    "optimum_tilt": ("model", "tilt with the largest annual total", _DEGREE),
    "optimum_gti": ("model", "annual total at the optimum tilt", "kWh m-2"),
    "band_low": ("model", "lowest tilt within 1 % of the best", _DEGREE),
    "band_high": ("model", "highest tilt within 1 % of the best", _DEGREE),
    "gain_over_flat": ("model", "gain of the optimum over a flat plane", _PERCENT),
    "gain_over_latitude": ("model", "gain of the optimum over tilt = latitude", _PERCENT),
    "robust_tilt": ("", "tilt whose worst loss over the models is least", _DEGREE),
    "robust_loss": ("", "worst loss at the robust tilt", _PERCENT),
    "loss_at_robust": ("model", "loss at the robust tilt", _PERCENT),
    "monthly_tilt": ("month model", "best tilt of the month; NaN without light", _DEGREE),
    "monthly_gain": ("model", "gain from adjusting each month", _PERCENT),
    "seasonal_tilt": ("season model", "best tilt of the hemisphere's season", _DEGREE),
    "seasonal_gain": ("model", "gain from adjusting each season", _PERCENT),
    "best_azimuth": ("model", "azimuth of the best plane of all; NaN if it is flat", _DEGREE),
    "best_azimuth_tilt": ("model", "tilt of the best plane of all", _DEGREE),
    "best_azimuth_gain": ("model", "gain of the best plane of all over the optimum", _PERCENT),
}
_PASSED_ON = [
    name
    for name, (dims, _, _) in _RECORDED.items()
    if "model" in dims and name not in ("optimum_tilt", "band_low", "band_high")
]
_CITIES_AT_ONCE = 1000
_IRRADIANCE_DAYS = {
    "daily_peak_beam": ("day", "the day's highest horizontal beam", "W m-2"),
    "daily_peak_diffuse": ("day", "the day's highest horizontal diffuse", "W m-2"),
    "mean_day_beam": ("hour", "mean horizontal beam in the hour", "W m-2"),
    "mean_day_diffuse": ("hour", "mean horizontal diffuse in the hour", "W m-2"),
}
_TEMPERATURE_DAYS = {
    "daily_temp_max": ("day", "the day's highest air temperature", "degC"),
    "daily_temp_min": ("day", "the day's lowest air temperature", "degC"),
    "mean_day_temp": ("hour", "mean air temperature in the hour", "degC"),
}
_PRINTED = {
    "latitude": "degrees_north",
    "beam_tilt": _DEGREE,
    "beam_offset": "1",
    "predicted_tilt": _DEGREE,
    "mbe": _DEGREE,
    "r2": "1",
    "rmse": _DEGREE,
}


def passed_on(records: Mapping[str, Record]) -> Iterator[Variables]:
    """The variables that `build_dataset` leaves out unless `whole`, for some cities at a time."""
    labels = sorted(records)
    for first in range(0, len(labels), _CITIES_AT_ONCE):
        some = labels[first : first + _CITIES_AT_ONCE]
        yield _described(_stacked(map(records.__getitem__, some), _PASSED_ON, len(some)))


def _stacked(rows: Iterable[Record], names: Sequence[str], count: int) -> dict[str, np.ndarray]:
    """An array for each entry. They are filled row by row, so no record has to be kept."""
    columns: dict[str, np.ndarray] = {}
    for place, row in enumerate(rows):
        for name in names:
            value = row[name]
            if not place:
                kind = object if isinstance(value, str | dict) else float
                columns[name] = np.empty((count, *np.shape(value)), kind)
            columns[name][place] = sys.intern(value) if isinstance(value, str) else value
    return columns


def _described(columns: Mapping[str, np.ndarray]) -> Variables:
    return {
        name: variable(f"city {dims}", columns[name], meaning, unit)
        for name, (dims, meaning, unit) in _RECORDED.items()
        if name in columns
    }


def build_dataset(
    records: Mapping[str, Record], models: Sequence[str], whole: bool = True
) -> xr.Dataset:
    labels = sorted(records)
    dataset = xr.Dataset(
        coords={"city": np.array(labels, str), "model": np.array(models, str)},
        attrs={"title": "Optimum tilts", "Conventions": "CF-1.11"},
    )
    if not labels:
        return dataset
    names = [name for name in _RECORDED if whole or name not in _PASSED_ON]
    swept = {f"sweep {field}": field for field in Sweep._fields}
    rows = (
        row | {name: row["sweep"][field] for name, field in swept.items()}
        for row in map(records.__getitem__, labels)
    )
    columns = _stacked(rows, [*names, *swept, "days"], len(labels))
    dataset = dataset.assign(_described(columns))
    sites = Sweep(*(columns[name] for name in swept))

    longitude, real = dataset["longitude"].to_numpy(), is_real(dataset)
    matches = match_cities(sites.latitude, longitude, real)
    paper_sites = [site for site in matches if site is not None]
    rules = formula_rules(sites, paper_sites)
    dataset = dataset.assign(
        _across_models(dataset)
        | _swept(sites, paper_sites)
        | _tried(rules, sites)
        | _fitted(rules, sites)
        | _paper(matches, labels)
        | _example_days(columns["days"], labels, remoteness(sites.latitude, longitude, real))
    ).assign_coords(
        month=np.arange(1, 13),
        season=list(SEASONS),
        swept_fraction=variable("swept_fraction", DIFFUSE_FRACTIONS, "D/G of the sweep", "1"),
        swept_albedo=variable("swept_albedo", ALBEDOS, "albedo of the sweep", "1"),
        curve_latitude=variable("curve_latitude", _CURVE_LATITUDES, "|latitude|", _DEGREE),
        rule=["latitude", *rules],
        formula=list(rules),
        latitude_term=list(LATITUDE_TERMS),
        sky_term=list(SKY_TERMS),
        bound=["low", "high"],
        paper_city=[city.name for city in PAPER_CITIES],
        day=np.arange(1, DAYS + 1),
        hour=np.arange(HOURS) + 0.5,
    )
    return dataset.assign(over_cities(dataset))


def _share_off(value: Floats, reference: Floats) -> Floats:
    """value / reference − 1, for angles. Under a degree, it says nothing."""
    return np.where(reference >= 1, ratio(value, reference) - 1, np.nan)


def _across_models(optimum: xr.Dataset) -> Variables:
    tilt = optimum["optimum_tilt"].values
    low, high = optimum["band_low"].values.max(axis=1), optimum["band_high"].values.min(axis=1)
    low, high = np.where(low <= high, [low, high], np.nan)
    deviation = 100 * _share_off(tilt, tilt.mean(axis=1, keepdims=True))
    spread = np.round(np.ptp(tilt, axis=1), 1)
    return {
        "safe_low": variable("city", low, "lowest tilt within 1 % of every model's best", _DEGREE),
        "safe_high": variable("city", high, "highest such tilt; NaN if there is none", _DEGREE),
        "tilt_spread": variable("city", spread, "steepest less flattest optimum", _DEGREE),
        "tilt_deviation": variable(
            "city model", deviation, "optimum's deviation from the models' mean", _PERCENT
        ),
    }


def _swept(sites: Sweep, paper_sites: list[int]) -> Variables:
    grid = "swept_fraction swept_albedo"
    offset = _share_off(sites.beam_tilt, np.abs(sites.latitude))
    of_paper = mean_sky_weight(sites.take(paper_sites)) + (0 if paper_sites else np.nan)
    of_all = mean_sky_weight(sites, sites.beam_tilt) + (0 if sites.beam_tilt.any() else np.nan)
    return {
        "albedo": variable("city", sites.albedo, "albedo", "1"),
        "diffuse_fraction": variable("city", sites.diffuse_fraction, "annual D/G", "1"),
        "klucher_tilt": variable(
            "city", sites.tilt, "Klucher's optimum facing the equator, isotropic ground", _DEGREE
        ),
        "beam_tilt": variable("city", sites.beam_tilt, "optimum at D/G 0, albedo 0", _DEGREE),
        "beam_offset": variable("city", offset, "beam_tilt / |latitude| - 1", "1"),
        "swept_tilt": variable(f"city {grid}", sites.swept_tilt, "optimum of the sweep", _DEGREE),
        "swept_weight_paper": variable(
            grid, of_paper, "mean swept_tilt / beam_tilt of the paper's cities", "1"
        ),
        "swept_weight_all": variable(
            grid, of_all, "mean swept_tilt / beam_tilt, weighted by beam_tilt squared", "1"
        ),
    }


def _tried(rules: dict[str, Rule], sites: Sweep) -> Variables:
    by_latitude = Rule(LATITUDE_RULE, tilt=np.abs(sites.latitude))
    every = [by_latitude, *rules.values()]
    tilt, loss = np.full((2, len(sites.latitude), len(every)), np.nan)
    for column, rule in enumerate(every):
        if rule.tilt is not None:
            tilt[:, column], loss[:, column] = rule.tilt, sites.loss_at(rule.tilt)
    error = tilt - sites.tilt[:, None]
    return {
        "rule_title": variable("rule", [rule.title for rule in every], "the rule in words"),
        "rule_tilt": variable("city rule", tilt, "the rule's tilt", _DEGREE),
        "rule_error": variable("city rule", error, "rule_tilt - klucher_tilt", _DEGREE),
        "rule_loss": variable("city rule", loss, "what the rule loses under Klucher", _PERCENT),
    }


def _fitted(rules: dict[str, Rule], sites: Sweep) -> Variables:
    def each(dims: str, meaning: str, unit: str, values: list[Any]) -> xr.Variable:
        known = iter(values)
        blank = np.full(np.shape(values[0]), np.nan)
        filled = [next(known) if rule.formula else blank for rule in rules.values()]
        return variable(f"formula {dims}", filled, meaning, unit)

    formulas = [rule.formula for rule in rules.values() if rule.formula]
    scored = [scores(formula, sites) for formula in formulas]
    latitude = np.abs(sites.latitude)
    curves = [formula.latitude_weight(_CURVE_LATITUDES) for formula in formulas]
    surfaces = [formula.sky_weight(DIFFUSE_FRACTIONS[:, None], ALBEDOS) for formula in formulas]
    beam = [latitude * formula.latitude_weight(latitude) for formula in formulas]
    covered = [f.covers(sites.latitude, sites.diffuse_fraction, sites.albedo) for f in formulas]
    return {
        "why_not_fitted": variable(
            "formula", [rule.why_not for rule in rules.values()], "empty if there is a formula"
        ),
        "latitude_coefficient": each(
            "latitude_term", "coefficients of W(latitude)", "", [f.by_latitude for f in formulas]
        ),
        "sky_coefficient": each(
            "sky_term", "coefficients of W(D/G, albedo)", "", [f.by_sky for f in formulas]
        ),
        "latitude_range": each("bound", "latitudes", _DEGREE, [f.latitudes for f in formulas]),
        "fraction_range": each("bound", "D/G", "1", [f.diffuse_fractions for f in formulas]),
        "in_range": each("city", "1 where the city is within the range", "1", covered).T,
        "latitude_weight": each("curve_latitude", "W(latitude)", "1", curves),
        "sky_weight": each("swept_fraction swept_albedo", "W(D/G, albedo)", "1", surfaces),
        "predicted_beam_tilt": each("city", "latitude times W(latitude)", _DEGREE, beam).T,
        "mbe": each("city", "mean bias over the sweep", _DEGREE, [s.mbe for s in scored]).T,
        "rmse": each("city", "RMSE over the sweep", _DEGREE, [s.rmse for s in scored]).T,
        "r2": each("city", "R squared over the sweep", "1", [s.r2 for s in scored]).T,
    }


def _paper(matches: list[int | None], labels: list[str]) -> Variables:
    printed = {
        f"paper_{field}": variable(
            "paper_city",
            [getattr(city, field) for city in PAPER_CITIES],
            f"{field} as Nassar et al. (2022) print it",
            unit,
        )
        for field, unit in _PRINTED.items()
    }
    cities = ["" if site is None else labels[site] for site in matches]
    meaning = f"the study's city within {MATCH_KM:g} km; empty if none"
    return printed | {"paper_match": variable("paper_city", cities, meaning)}


def _example_days(days: np.ndarray, labels: list[str], remote: Floats) -> Variables:
    order = np.argsort(remote, kind="stable")
    variables = {}
    for topic, entries in ("irradiance", _IRRADIANCE_DAYS), ("temperature", _TEMPERATURE_DAYS):
        site = next((i for i in order if entries.keys() <= days[i].keys()), None)
        if site is not None:
            variables[f"{topic}_city"] = variable("", labels[site], f"whose {topic} is kept")
            for name, (dims, meaning, unit) in entries.items():
                variables[name] = variable(dims, days[site][name], meaning, unit)
    return variables
