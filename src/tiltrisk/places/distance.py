"""Distances over the Earth."""

import numpy as np
from numpy.typing import ArrayLike

from tiltrisk.core.arrays import Floats

_EARTH_RADIUS_KM = 6371.0


def distance_km(
    latitude: ArrayLike, longitude: ArrayLike, latitudes: ArrayLike, longitudes: ArrayLike
) -> Floats:
    """From one place to others, or from each to its own, along great circles."""
    here, there = np.radians(latitude), np.radians(latitudes)
    across = np.radians(longitudes) - np.radians(longitude)
    haversine = (
        np.sin((there - here) / 2) ** 2 + np.cos(here) * np.cos(there) * np.sin(across / 2) ** 2
    )
    return np.asarray(2 * _EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1))))
