"""Where a file's cells lie, and which of them is nearest to a place."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from tiltrisk.core.arrays import Flags, Floats, Ints
from tiltrisk.core.errors import TiltriskError
from tiltrisk.places.distance import distance_km
from tiltrisk.weather.read.netcdf import NetCDF

_NAMES = {
    "latitude": ("latitude", "lat", "nav_lat", "xlat"),
    "longitude": ("longitude", "lon", "nav_lon", "xlong"),
}
_UNITS = {"latitude": "degrees_north", "longitude": "degrees_east"}
_LONE_CELL_DEG = 0.25  # ERA5's, for a file whose one cell does not show its size
_WIDEST_CELL_DEG = 6.0  # rows or columns further apart have a hole between them
_LONE_POINT_KM = 25.0
_REACH = 0.51  # of a cell's width: a place on the very edge is inside
_DECIMALS = 4  # single precision has no more


@dataclass(frozen=True, eq=False)
class Cells:
    """The centres in degrees, with longitudes within ±180. Both broadcast to `shape`."""

    dimensions: tuple[str, ...]
    latitude: Floats
    longitude: Floats

    @classmethod
    def of(cls, file: NetCDF, variable: str) -> Self:
        names = [_coordinate(file, variable, axis) for axis in _NAMES]
        own = [file.variables[name].dimensions for name in names]
        dimensions = tuple(dict.fromkeys((*own[0], *own[1])))
        latitude, longitude = (
            file.values(name, slice(None))
            .transpose([its.index(d) for d in dimensions if d in its])
            .reshape(
                [file.variables[name].shape[its.index(d)] if d in its else 1 for d in dimensions]
            )
            if its
            else file.values(name).reshape([1] * len(dimensions))
            for name, its in zip(names, own, strict=True)
        )
        if not (np.all(abs(latitude) <= 90.001) and np.all(abs(longitude) <= 720)):
            raise TiltriskError(
                f"{file.name}: {' and '.join(names)} are not all degrees north and east. Give the "
                "file the latitude and longitude of each cell."
            )
        longitude = (longitude.round(_DECIMALS) + 180) % 360 - 180
        return cls(dimensions, latitude.round(_DECIMALS), longitude.round(_DECIMALS))

    @property
    def shape(self) -> tuple[int, ...]:
        return np.broadcast_shapes(self.latitude.shape, self.longitude.shape)

    @property
    def is_regular(self) -> bool:
        """Whether its rows are parallels and its columns meridians."""
        return bool(self.latitude.size * self.longitude.size == np.prod(self.shape))

    @property
    def spacing(self) -> tuple[float, float]:
        """A regular grid's cell in degrees of latitude and of longitude."""
        gaps = [np.sort(np.diff(np.unique(self.latitude)))]
        meridians = np.unique(self.longitude)
        gaps.append(np.sort(np.diff(meridians, append=meridians[0] + 360))[:-1])  # less the outside
        high, wide = (min(gap[-1], _WIDEST_CELL_DEG) if len(gap) else 0.0 for gap in gaps)
        return float(high or wide or _LONE_CELL_DEG), float(wide or high or _LONE_CELL_DEG)

    def same_as(self, other: Self) -> bool:
        return (
            self.dimensions == other.dimensions
            and np.array_equal(self.latitude, other.latitude)
            and np.array_equal(self.longitude, other.longitude)
        )

    def centres(self, numbers: Ints) -> tuple[Floats, Floats]:
        """Of cells that are numbered row by row."""
        latitude, longitude = np.broadcast_arrays(self.latitude, self.longitude)
        return latitude.flat[numbers], longitude.flat[numbers]

    def nearest(self, latitudes: Floats, longitudes: Floats) -> tuple[Ints, Flags]:
        """For each place the number of its nearest cell, and whether it lies in that cell."""
        if not self.is_regular:
            return self._nearest_of_all(latitudes, longitudes)
        rows, north = _nearest_on_circle(self.latitude.ravel(), latitudes)
        columns, east = _nearest_on_circle(self.longitude.ravel(), longitudes)
        high, wide = self.spacing
        inside = (north <= _REACH * high) & (east <= _REACH * wide)
        return rows * self.longitude.size + columns, inside

    def _nearest_of_all(self, latitudes: Floats, longitudes: Floats) -> tuple[Ints, Flags]:
        centres = _directions(*self.centres(np.arange(np.prod(self.shape))))
        places = _directions(latitudes, longitudes)
        batches = np.array_split(places, 1 + len(places) * len(centres) // 4_000_000)
        numbers = np.concatenate([(batch @ centres.T).argmax(axis=1) for batch in batches])
        away = distance_km(latitudes, longitudes, *self.centres(numbers))
        return numbers, away <= self._reach_km(numbers)

    def _reach_km(self, numbers: Ints) -> Floats | float:
        """From each cell's centre to its corners."""
        if len(self.shape) != 2 or min(self.shape) < 2:
            return _LONE_POINT_KM
        row, column = np.divmod(numbers, self.shape[1])
        diagonal = abs(row - 1) * self.shape[1] + abs(column - 1)
        return _REACH * distance_km(*self.centres(numbers), *self.centres(diagonal))


def _coordinate(file: NetCDF, variable: str, axis: str) -> str:
    dimensions = set(file.variables[variable].dimensions)
    fitting = [name for name, v in file.variables.items() if dimensions >= set(v.dimensions)]
    found = [name for name in fitting if name.lower() in _NAMES[axis]] or [
        name
        for name in fitting
        if file.attribute(name, "standard_name") == axis
        or file.attribute(name, "units") == _UNITS[axis]
    ]
    # In atlite's cutouts x and y are degrees. Elsewhere they may be metres, or a rotated pole's.
    letter = "y" if axis == "latitude" else "x"
    if not found and letter in fitting and any(v.startswith("influx") for v in file.variables):
        return letter
    if not found:
        raise TiltriskError(
            f"{file.name}: {variable} has no {axis}. Give the file the latitude and longitude "
            "of each cell, as variables lat and lon."
        )
    return found[0]


def _nearest_on_circle(axis: Floats, wanted: Floats) -> tuple[Ints, Floats]:
    """The place of the nearest value on an axis in any order, and how many degrees it is off."""
    order = np.argsort(axis)
    after = np.searchsorted(axis[order], (wanted + 180) % 360 - 180)
    sides = order[np.array([after - 1, after]) % len(axis)]
    off = abs((axis[sides] - wanted + 180) % 360 - 180)
    return np.where(off[0] <= off[1], sides[0], sides[1]), off.min(axis=0)


def _directions(latitudes: Floats, longitudes: Floats) -> Floats:
    north, east = np.radians(latitudes), np.radians(longitudes)
    return np.column_stack(
        [np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)]
    )
