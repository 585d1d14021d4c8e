"""A year of weather for a place, with no network."""

import math

from tiltrisk.tabular.coordinates import check_position
from tiltrisk.weather.offline.bundled import bundled_year
from tiltrisk.weather.offline.synthetic import synthetic_outline, synthetic_year
from tiltrisk.weather.series import Location, Weather


def offline_year(
    latitude: float, longitude: float, elevation: float | None = None, synthetic_hours: bool = True
) -> Weather:
    """The bundled typical year of a station within 30 km, else a synthetic year.

    `origin.source` says which: `bundled` or `synthetic`. Only bundled years have temperatures.
    Without `synthetic_hours`, a synthetic year has its site and origin alone.
    """
    check_position(latitude, longitude)
    known = elevation is not None and math.isfinite(elevation)
    site = Location(latitude, longitude, elevation if known else None)
    return bundled_year(site) or (synthetic_year if synthetic_hours else synthetic_outline)(site)
