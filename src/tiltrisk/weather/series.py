"""The one type that every reader, provider and estimator returns."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from tiltrisk.core.arrays import Flags, Floats, Ints, Times
from tiltrisk.core.calendar import month_of_year
from tiltrisk.core.sun import geometric_elevation

_COLUMNS = ("ghi", "dhi", "dni", "temp_air", "albedo")

Angles = tuple[float, ...]
"""A measured plane's tilt and azimuth in degrees, or `TRACKER`."""
TRACKER: Angles = ()


@dataclass(frozen=True)
class Location:
    """Degrees north and east, and metres above the sea."""

    latitude: float
    longitude: float
    elevation: float | None = None


GRID_CELL = "; grid cell "
"""In the `detail` of gridded weather, whose `source` is `file`."""


@dataclass(frozen=True)
class Origin:
    """Where a series came from.

    `source` is `file`, `bundled`, `synthetic`, `estimated` or a provider's name. `name` stands
    for the series in messages: the file, or the provider and place. `detail` is the format,
    database, years or method in a few words, and `credit` the line that its owner asks for.
    """

    source: str
    name: str
    detail: str = ""
    credit: str = ""


@dataclass(frozen=True, eq=False)
class Weather:
    """Irradiance in W/m² over UTC intervals of one length, as the source gave it.

    NaN marks a missing value and None an absent column. Nothing is clipped or filled.
    """

    start: Times
    """Each interval's start, datetime64[s] in UTC: increasing, a whole number of steps apart."""
    step: int
    """The intervals' length in seconds, an hour at most."""
    site: Location
    origin: Origin
    ghi: Floats | None = None
    dhi: Floats | None = None
    dni: Floats | None = None
    instant: bool = False
    """True if a value is the instant at its interval's middle, not the mean over it."""
    utc_offset: float = 0.0
    """Hours east of UTC of the source's own clock, whose calendar cuts months and years."""
    temp_air: Floats | None = None
    """°C."""
    albedo: Floats | None = None
    """The ground's reflectance, above 0 and at most 1."""
    measured: Mapping[Angles, Floats] = field(default_factory=dict)
    """Measured planes, in W/m²."""
    warnings: tuple[str, ...] = ()
    """What the user should be told about this series, a sentence each."""

    @property
    def columns(self) -> dict[str, Floats]:
        """Those of `ghi`, `dhi`, `dni`, `temp_air` and `albedo` that it has."""
        return {name: values for name in _COLUMNS if (values := getattr(self, name)) is not None}

    @cached_property
    def middle(self) -> Times:
        """Each interval's middle in UTC."""
        return self.start + np.timedelta64(self.step * 500, "ms")

    @cached_property
    def local_middle(self) -> Times:
        """Each interval's middle on the source's own clock."""
        return self.middle + np.timedelta64(round(self.utc_offset * 3600), "s")

    @cached_property
    def month(self) -> Ints:
        """Each interval's month, 1 to 12, on the source's own clock."""
        return month_of_year(self.local_middle)

    @cached_property
    def solar_elevation(self) -> Floats:
        """The sun's unrefracted elevation at each interval's middle, in degrees."""
        return geometric_elevation(self.middle, self.site.latitude, self.site.longitude)

    def take(self, rows: slice | Flags | Ints) -> Self:
        """The same series with only these intervals."""
        return self.reindexed(self.start[rows], lambda values: values[rows])

    def reindexed(self, start: Times, move: Callable[[Floats], Floats]) -> Self:
        """The series on other intervals. `move` gives a column's values on them."""
        columns: dict[str, Any] = {name: move(values) for name, values in self.columns.items()}
        measured = {plane: move(values) for plane, values in self.measured.items()}
        return replace(self, start=start, measured=measured, **columns)

    def warned(self, *warnings: str) -> Self:
        """The same series with more warnings."""
        return replace(self, warnings=(*self.warnings, *warnings))


def plane_column(angles: Angles) -> str:
    """A measured plane's column: gti_30_180, or gti_tracker."""
    texts = [np.format_float_positional(float(angle) + 0.0, trim="-") for angle in angles]
    return "_".join(["gti", *(texts or ["tracker"])])


def concatenated(parts: Sequence[Weather]) -> Weather:
    """The parts end to end, with the columns that all have and any albedo, but no planes."""
    columns: dict[str, Any] = dict.fromkeys(_COLUMNS)
    for name in _COLUMNS:
        if all(name in part.columns for part in parts):
            columns[name] = np.concatenate([part.columns[name] for part in parts])
    if columns["albedo"] is None and any(part.albedo is not None for part in parts):
        columns["albedo"] = np.concatenate(
            [part.columns.get("albedo", np.full(len(part.start), np.nan)) for part in parts]
        )
    start = np.concatenate([part.start for part in parts])
    return replace(parts[0], start=start, measured={}, **columns)
