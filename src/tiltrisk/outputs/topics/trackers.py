"""What the trackers' table, figure and part of the report share."""

import xarray as xr

from tiltrisk.analysis.provenance import with_provenance
from tiltrisk.core.captions import NO_SHADING, describe_tracker
from tiltrisk.outputs.variables import TRACKER_VARIABLES

NO_TRACKERS = (
    "No city of this run has a tracker. Set tracker to single-axis or two-axis, in the settings or "
    "in a column of the cities file."
)
GAIN_NOTE = (
    "The gain is in annual irradiation, over the best fixed tilt of the same model or of the "
    "recommended value."
)
SHADING_NOTE = f"{NO_SHADING} So a real field gains less, most of all without backtracking."

TRACKER_SETTINGS = ("tracker", "axis_azimuth", "max_angle", "gcr")


def with_trackers(study: xr.Dataset) -> xr.Dataset:
    """The trackers' variables, for the cities that have one."""
    cities = with_provenance(study, *TRACKER_VARIABLES, "latitude").load()
    return cities.isel(city=cities["tracker"].values != "")


def tracker_captions(cities: xr.Dataset) -> list[str]:
    """Each city's tracker in words, and nothing for a city without one."""
    settings = cities[list(TRACKER_SETTINGS)].to_dataframe().fillna(0)
    rows = (dict(zip(TRACKER_SETTINGS, row, strict=True)) for row in settings.to_numpy().tolist())
    return [describe_tracker(row) if row["tracker"] else "" for row in rows]


def trackers_note(cities: xr.Dataset) -> str:
    """The tracker, if all cities have the same."""
    kinds = set(tracker_captions(cities))
    if len(kinds) > 1:
        return f"The cities have {len(kinds):,} different trackers, which trackers.csv lists."
    return f"For a {kinds.pop()}."


def by_kind(cities: xr.Dataset) -> dict[str, xr.Dataset]:
    """The cities of each kind of tracker."""
    kinds = cities["tracker"].values
    return {str(kind): cities.isel(city=kinds == kind) for kind in sorted(set(kinds))}
