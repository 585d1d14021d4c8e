"""The series of many places' nearest cells, from one pass over the files."""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np

from tiltrisk.core.arrays import Floats, Ints
from tiltrisk.core.errors import TiltriskError
from tiltrisk.places.column_choices import parse_choices
from tiltrisk.places.labels import coordinate_label
from tiltrisk.places.options import ReadOptions
from tiltrisk.tabular.dates import HOUR
from tiltrisk.weather.gridded.cell_weather import CellSeries
from tiltrisk.weather.gridded.cells import Cells
from tiltrisk.weather.gridded.chunks import VALUES_AT_ONCE, Scratch, Singles, copy_cells
from tiltrisk.weather.gridded.files import netcdf_files
from tiltrisk.weather.gridded.regions import Region, Regions
from tiltrisk.weather.gridded.timeline import Timeline, scan_delay
from tiltrisk.weather.gridded.variables import (
    ATLITE_SARAH,
    ERA5,
    LIGHT,
    ROLES,
    SARAH,
    Variable,
    find_variables,
)
from tiltrisk.weather.read.era5 import accumulates, albedo_from, hour_by_hour
from tiltrisk.weather.read.netcdf import NetCDF

_FLUXES = (*LIGHT, "net", "reflected")


def chosen_variables(options: ReadOptions) -> dict[str, str]:
    """By role, what the `columns` setting names."""
    choices = parse_choices(options.columns) if options.columns else {}
    return {role: name for role, name in choices.items() if role in ROLES}


def no_irradiance(name: str, variables: Sequence[str]) -> TiltriskError:
    return TiltriskError(
        f"{name} has no global irradiance by a known name (ssrd, SIS, rsds, or influx_direct and "
        f"influx_diffuse), but {_listed(variables)}. Name it, as in --columns 'ghi=NAME; dhi=NAME'."
    )


def extract(
    name: str,
    paths: Sequence[Path],
    places: Floats,
    options: ReadOptions,
    albedo: bool,
    folder: Path,
) -> Iterator[CellSeries | TiltriskError]:
    """For each place (latitude, longitude) its cell's series, or why it has none.

    `name` stands for the files in messages. `folder` has room for the places' values.
    """
    with tempfile.TemporaryFile(dir=folder) as scratch:
        grid = _Copied(name, places, options, scratch.fileno())
        grid.copy(paths, albedo, folder)
        regions = grid.regions.by_place()
        timelines = {own: grid.timelines(own) for own in dict.fromkeys(regions)}
        for place, values in enumerate(grid.values()):
            try:
                yield grid.series(place, timelines[regions[place]], values)
            except TiltriskError as refusal:
                yield refusal


class _Copied:
    """The places' values of every variable, in a scratch file."""

    def __init__(self, name: str, places: Floats, options: ReadOptions, descriptor: int) -> None:
        self.name, self.places, self.options, self.descriptor = name, places, options, descriptor
        self.regions = Regions(places)
        self.tables: dict[Region, dict[Variable, Scratch]] = {}

    def copy(self, paths: Sequence[Path], albedo: bool, folder: Path) -> None:
        chosen = chosen_variables(self.options)

        def describe(file: NetCDF) -> tuple[list[tuple[Variable, Cells]], list[str]]:
            names = [name for name, values in file.variables.items() if values.ndim > 1]
            return find_variables(file, chosen, albedo), names or list(file.variables)

        seen: dict[str, None] = {}
        end = 0
        for file in netcdf_files(paths, folder):
            variables, names = file.read(describe)
            seen |= dict.fromkeys(names)
            for variable, cells in variables:
                region = self.regions.add(variable, cells)
                numbers = region.numbers
                table = Scratch(self.descriptor, end, len(variable.time.stamps))
                copy = partial(
                    copy_cells, variable=variable, cells=cells, numbers=numbers, to=table
                )
                if len(numbers):
                    file.read(copy, variable.size + table.steps * len(numbers))
                self.tables.setdefault(region, {})[variable], end = table, table.end(len(numbers))
        roles = {variable.role for tables in self.tables.values() for variable in tables}
        for role, name in chosen.items():
            if name and role not in roles and name.lower() not in map(str.lower, seen):
                raise TiltriskError(
                    f"{self.name} has no variable {name}, which columns names as {role}. "
                    f"It has {_listed(list(seen))}."
                )
        if not _gives_ghi(roles):
            raise no_irradiance(self.name, list(seen))

    def timelines(self, regions: Sequence[Region]) -> list[Timeline]:
        """That of the light, then one each for albedo and temperature, whose times may differ.

        None at all if these regions have no global irradiance.
        """
        variables = [variable for region in regions for variable in self.tables[region]]
        if not _gives_ghi({variable.role for variable in variables}):
            return []
        found = [Timeline.of([v for v in variables if v.role in _FLUXES], self.options)]
        for role in ("albedo", "temp_air"):
            if own := [variable for variable in variables if variable.role == role]:
                with suppress(TiltriskError):  # a study that needs one says that it lacks it
                    found.append(Timeline.of(own, ReadOptions(stamp="instant")))
        return found

    def values(self) -> Iterator[dict[Variable, Singles]]:
        """For each place, those of the variables whose region it lies in."""
        steps = max(sum(table.steps for table in own.values()) for own in self.tables.values())
        batch = max(VALUES_AT_ONCE // steps, 1)
        for first in range(0, len(self.places), batch):
            found: list[dict[Variable, Singles]] = [{} for _ in self.places[first : first + batch]]
            for region, tables in self.tables.items():
                begin, end = np.searchsorted(region.places, [first, first + batch]).tolist()
                rows = (region.places[begin:end] - first).tolist()
                for variable, table in tables.items() if rows else ():
                    for row, values in zip(rows, table.read(begin, len(rows)), strict=True):
                        found[row][variable] = values
            yield from found

    def series(
        self, place: int, timelines: Sequence[Timeline], values: dict[Variable, Singles]
    ) -> CellSeries:
        north, east = self.regions.centres[place].tolist()
        distance = float(self.regions.distances[place])
        where, cell = coordinate_label(*self.places[place].tolist()), coordinate_label(north, east)
        if not timelines:
            fault = f"the nearest cell, {cell}, is {distance:,.0f} km away"
            if values:
                fault = f"there it has only {_listed(list(dict.fromkeys(v.name for v in values)))}"
            raise TiltriskError(
                f"{where} is outside the grid of {self.name}: {fault}. Use a grid that covers it, "
                "or give the city a file or a source of its own."
            )
        light, *others = timelines
        columns = light.join([values[variable] for variable in light.variables])
        if not any((columns[role] > 0).any() for role in LIGHT if role in columns):
            raise TiltriskError(
                f"{self.name}: the cell nearest to {where}, at {cell}, is empty, as the sea is in "
                "ERA5-Land. Move the city to a cell with data, or give it a file or a source of "
                "its own."
            )
        first = next(variable for variable in light.variables if variable.role in LIGHT)
        product = first.product.name
        if first.product == ERA5 and light.step == HOUR and "ghi" in columns:
            ends = (light.middle + HOUR // 2).astype("datetime64[s]")
            if accumulates(ends, columns["ghi"]):
                columns = {role: hour_by_hour(ends, running) for role, running in columns.items()}
                product = "ERA5-Land"
        for other in others:
            for role, own in other.join([values[v] for v in other.variables]).items():
                known = np.where(own > 0, own, np.nan) if role == "albedo" else own  # 0 at night
                columns[role] = _at(light.middle, other, known)
        middle = light.middle
        if first.product in (SARAH, ATLITE_SARAH) and light.step <= HOUR and not self.options.stamp:
            delay = scan_delay(north, east)
            middle, product = middle + delay, f"{product}, scanned {delay / 60:.0f} min after stamp"
        if first.time.year_days:
            product += f", {first.time.year_days}-day calendar"
        return CellSeries(
            *(self.name, product, first.product.credit, north, east, distance),
            *(light.step, light.instant, middle, _finished(columns)),
        )


def _gives_ghi(roles: set[str]) -> bool:
    return "ghi" in roles or ("dhi" in roles and bool(roles & {"bhi", "dni"}))


def _at(times: Ints, timeline: Timeline, values: Floats) -> Floats:
    """Interpolated, as far as a step from the series' own times."""
    own = timeline.middle
    after = np.minimum(np.searchsorted(own, times), len(own) - 1)
    near = np.minimum(abs(own[after] - times), abs(own[after - 1] - times)) <= timeline.step
    return np.where(near, np.interp(times, own, values), np.nan)


def _finished(columns: dict[str, Floats]) -> dict[str, Floats]:
    """GHI, DHI and albedo from what gives them. Tenths are stored in a quarter of the room."""
    if "bhi" in columns:
        beam = columns.pop("bhi")
        if "ghi" not in columns:
            columns["ghi"] = columns["dhi"] + beam
        columns.setdefault("dhi", columns["ghi"] - beam)
    if "reflected" in columns and "ghi" in columns:
        columns.setdefault("net", columns["ghi"] - columns["reflected"])
    if "net" in columns and "ghi" in columns:
        columns.setdefault("albedo", albedo_from(columns["ghi"], columns["net"]))
    kept = (role for role in ("ghi", "dhi", "dni", "albedo", "temp_air") if role in columns)
    return {role: columns[role].round(3 if role == "albedo" else 1) + 0.0 for role in kept}


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names[:12]) + ", …" * (len(names) > 12)
