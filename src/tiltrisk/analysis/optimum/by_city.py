"""The optimum-tilt analysis of a study: each city's optima, then the formulas across cities."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from tiltrisk.analysis.case import Case, Record
from tiltrisk.analysis.optimum.adjusting import by_month, by_season
from tiltrisk.analysis.optimum.azimuth import best_plane
from tiltrisk.analysis.optimum.days import summarise
from tiltrisk.analysis.optimum.days import thinned as thinned
from tiltrisk.analysis.optimum.search import find_optimum
from tiltrisk.analysis.optimum.sweep import sweep

if TYPE_CHECKING:
    import xarray as xr

    from tiltrisk.analysis.variables import Variables


def analyse(case: Case) -> Record | None:
    """None for a city with no whole year, or with no light in it."""
    if case.year is None or not len(case.year.sky.lit):
        return None
    sky, site, origin = case.year.sky, case.year.weather.site, case.year.weather.origin
    optimum = find_optimum(sky, case.azimuth, case.models, case.ground)
    monthly, seasonal = by_month(optimum), by_season(optimum, site.latitude)
    plane = best_plane(optimum)
    return {
        "latitude": site.latitude,
        "longitude": site.longitude,
        "azimuth": case.azimuth,
        "source": origin.source,
        "source_detail": origin.detail,
        "credit": origin.credit,
        **{f"recommended_{key}": value for key, value in optimum.recommended._asdict().items()},
        "recommended_loss": optimum.loss_at(optimum.recommended.tilt).max(),
        "optimum_tilt": optimum.tilt,
        "optimum_gti": optimum.gti,
        "band_low": optimum.band_low,
        "band_high": optimum.band_high,
        "gain_over_flat": optimum.gain_over(0),
        "gain_over_latitude": optimum.gain_over(abs(site.latitude)),
        "robust_tilt": optimum.robust_tilt,
        "robust_loss": optimum.worst_loss,
        "loss_at_robust": optimum.loss_at(optimum.robust_tilt),
        "monthly_tilt": monthly.tilt,
        "monthly_gain": monthly.gain,
        "seasonal_tilt": seasonal.tilt,
        "seasonal_gain": seasonal.gain,
        "best_azimuth": plane.azimuth,
        "best_azimuth_tilt": plane.tilt,
        "best_azimuth_gain": plane.gain,
        "sweep": sweep(sky, site.latitude, case.ground.mean_albedo(sky))._asdict(),
        "days": summarise(case.year),
    }


def assemble(
    records: Mapping[str, Record], models: Sequence[str], whole: bool = True
) -> "xr.Dataset":
    """What optimum.nc holds. With no records it has the `city` and `model` coordinates alone.

    Unless `whole`, it lacks the variables of `in_pieces`.
    """
    from tiltrisk.analysis.optimum.dataset import build_dataset  # shard jobs need no xarray

    return build_dataset(records, models, whole)


def in_pieces(records: Mapping[str, Record]) -> "Iterator[Variables]":
    """The large variables from which nothing else is worked out, for some cities at a time."""
    from tiltrisk.analysis.optimum.dataset import passed_on

    return passed_on(records)
