"""What the tables and figures of optimum tilts say of their data."""

import calendar
from collections.abc import Iterable

import numpy as np
import pandas as pd
import xarray as xr

from tiltrisk.analysis.provenance import is_real, source_summary, with_provenance
from tiltrisk.core.arrays import Ints
from tiltrisk.outputs.topics.credit import credit_notes

PAPER = "Nassar et al. (2022)"
MONTHS = calendar.month_abbr[1:]
NO_CITY = "No city of this run has a whole year of weather, so there is no optimum tilt."
KLUCHER = "Klucher's model, facing the equator, over isotropic ground"


def is_empty(optimum: xr.Dataset) -> bool:
    return not optimum.sizes.get("city")


def weather_note(cities: xr.Dataset) -> str:
    """The weather behind some cities, with its credit."""
    return " ".join([f"{source_summary(cities)}.", *credit_notes(cities, "optimum.nc", most=3)])


def paper_sites(optimum: xr.Dataset) -> Ints:
    """For each of the paper's cities, its place along `city`; −1 if it is not in this run."""
    return np.asarray(pd.Index(optimum["city"].values).get_indexer(optimum["paper_match"].values))


def at_paper_cities(optimum: xr.Dataset, values: xr.DataArray) -> np.ndarray:
    """A variable of the cities in the order of the paper's; NaN or empty for one that is absent."""
    sites = paper_sites(optimum)
    return np.where(sites >= 0, values.values[sites], np.nan if values.dtype.kind == "f" else "")


def paper_notes(optimum: xr.Dataset) -> list[str]:
    """Which of the paper's cities are missing, and what weather the others have."""
    sites = paper_sites(optimum)
    notes = []
    if (sites < 0).any():
        absent = ", ".join(optimum["paper_city"].values[sites < 0])
        notes.append(
            f"Not in this run, so only the printed values show: {absent}. "
            "For all 19: tiltrisk run optimum --cities config/mena-cities.csv"
        )
    if (sites >= 0).any():
        weather = weather_note(with_provenance(optimum).isel(city=sites[sites >= 0]))
        notes.append(f"The paper used satellite data for 2004 to 2006. {weather}")
    return notes


def unfitted_notes(optimum: xr.Dataset, formulas: Iterable[str]) -> list[str]:
    """Why each of these formulas that could not be fitted is absent."""
    return [
        f"{rule_title(optimum, name)}: not fitted, as {why}."
        for name in formulas
        if (why := str(optimum["why_not_fitted"].sel(formula=name).values))
    ]


def rule_title(optimum: xr.Dataset, rule: str) -> str:
    return str(optimum["rule_title"].sel(rule=rule).values)


def is_fitted(optimum: xr.Dataset, formula: str) -> bool:
    return not str(optimum["why_not_fitted"].sel(formula=formula).values)


def refit_notes(optimum: xr.Dataset) -> list[str]:
    """What the fits of this run rest on, and where they hold."""
    notes = unfitted_notes(optimum, optimum["formula"].values)
    if is_fitted(optimum, "refit"):
        low, high = optimum["latitude_range"].sel(formula="refit").values
        narrow = " only: the cities are too narrow a sample for a worldwide formula"
        made_up = int((~is_real(optimum)).sum())
        notes.append(
            f"This run's refit rests on {optimum.sizes['city']:,} cities, {made_up:,} of them with "
            f"synthetic or estimated weather. It holds from {low:g} to {high:g}° of latitude"
            f"{narrow if low > 10 or high < 60 else ''}."
        )
    return notes
