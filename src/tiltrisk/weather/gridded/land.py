"""The land cells of a gridded file, as the cities of a study."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tiltrisk.core.arrays import Flags, Ints
from tiltrisk.core.errors import TiltriskError
from tiltrisk.places.city import City
from tiltrisk.places.labels import coordinate_label
from tiltrisk.places.land import on_land
from tiltrisk.places.options import ReadOptions
from tiltrisk.weather.gridded.cells import Cells
from tiltrisk.weather.gridded.chunks import read_box
from tiltrisk.weather.gridded.extract import chosen_variables, no_irradiance
from tiltrisk.weather.gridded.files import netcdf_files
from tiltrisk.weather.gridded.variables import ERA5, LIGHT, find_variables
from tiltrisk.weather.read.netcdf import NetCDF

_MASKS = ("lsm", "sftlf")  # ERA5's and CMIP's
_PROBED_STEPS = slice(0, 13, 6)  # a satellite's single image may be missing


class _Marked(NamedTuple):
    """Some of a grid's cells, row by row."""

    cells: Cells
    flags: Flags


class _Survey(NamedTuple):
    variables: list[str]
    filled: _Marked | None
    """The cells with irradiance. None if the file has none, or has a grid that is known."""
    only_land: bool
    land: _Marked | None
    """By the file's mask."""


def land_cells(name: str, paths: Sequence[Path], options: ReadOptions) -> list[City]:
    """Those of the files with irradiance, from north to south and from west to east."""
    surveys: list[_Survey] = []
    for file in netcdf_files(paths):
        known = [survey.filled.cells for survey in surveys if survey.filled]
        survey = partial(_survey, chosen=chosen_variables(options), known=known)
        surveys.append(file.read(survey, 10 * file.path.stat().st_size))
    tiles = [(survey.filled, survey.only_land) for survey in surveys if survey.filled]
    if not tiles:
        raise no_irradiance(name, list(dict.fromkeys(v for s in surveys for v in s.variables)))
    masks = [survey.land for survey in surveys if survey.land]
    centres: set[tuple[float, float]] = set()
    for (cells, filled), only_land in tiles:
        land = filled if only_land else _land(cells, masks) & (filled | ~filled.any())
        centres.update(zip(*(v.tolist() for v in cells.centres(np.flatnonzero(land))), strict=True))
    if not centres:
        raise TiltriskError(
            f"{name} has no cell with data on land. List the places in a cities file."
        )
    largest = max(tiles, key=lambda tile: len(tile[0].flags))[0].cells
    extra = {"grid_spacing": f"{max(largest.spacing):.4g}"} if largest.is_regular else {}
    return [
        City(label, label, latitude=latitude, longitude=longitude, extra=extra)
        for latitude, longitude in sorted(centres, key=lambda centre: (-centre[0], centre[1]))
        for label in [coordinate_label(latitude, longitude)]
    ]


def _survey(file: NetCDF, chosen: dict[str, str], known: Sequence[Cells]) -> _Survey:
    light = [found for found in find_variables(file, chosen, False) if found[0].role in LIGHT]
    filled, only_land = None, False
    if light and not any(map(light[0][1].same_as, known)):
        variable, cells = light[0]
        source, time = file.variables[variable.name], variable.time.dimension
        flags = ~np.isnan(read_box(source, time, _PROBED_STEPS, _every(cells))).all(axis=1)
        filled = _Marked(cells, np.asarray(flags))
        # That is ERA5-Land, whose coasts are finer than ours.
        only_land = variable.product == ERA5 and 0 < flags.mean() < 1
    return _Survey(list(file.variables), filled, only_land, _mask(file))


def _mask(file: NetCDF) -> _Marked | None:
    for name in (name for name in _MASKS if name in file.variables):
        with suppress(TiltriskError):  # it has no coordinates
            cells, source = Cells.of(file, name), file.variables[name]
            time = next((d for d in source.dimensions if d not in cells.dimensions), None)
            share = read_box(source, time, slice(0, 1), _every(cells))[:, 0]
            half = 50 if np.nanmax(share) > 1.5 else 0.5  # per cent, or a fraction
            return _Marked(cells, share >= half)
    return None


def _every(cells: Cells) -> dict[str, Ints]:
    indices = np.indices(cells.shape)
    return {name: index.ravel() for name, index in zip(cells.dimensions, indices, strict=True)}


def _land(cells: Cells, masks: Sequence[_Marked]) -> Flags:
    """By a mask that covers the cells, which may come from a file of its own; else by the coast."""
    latitude, longitude = cells.centres(np.arange(int(np.prod(cells.shape))))
    for mask in masks:
        if mask.cells.same_as(cells):
            return mask.flags
        if mask.cells.is_regular and (found := mask.cells.nearest(latitude, longitude))[1].all():
            return np.asarray(mask.flags[found[0]])
    land, order = np.zeros(len(latitude), bool), np.argsort(latitude)
    for row in np.split(order, np.flatnonzero(np.diff(latitude[order])) + 1):
        land[row] = on_land(latitude[row[0]], longitude[row])
    return land
