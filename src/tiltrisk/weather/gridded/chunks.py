"""Some cells' values out of a variable, with each of the file's chunks read once.

A file is often stored a time step at a time, and a study wants it a place at a time. The values
are turned round in a scratch file, so that memory does not grow with the file or the study.
"""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tiltrisk.core.arrays import Ints
from tiltrisk.core.errors import TiltriskError
from tiltrisk.weather.gridded.cells import Cells
from tiltrisk.weather.gridded.variables import Variable
from tiltrisk.weather.read.netcdf import NetCDF

Singles = NDArray[np.float32]
VALUES_AT_ONCE = 4_000_000
_CHUNKS_AT_ONCE = 1000  # HDF5 takes some kilobytes for each chunk of a request
_SPARSE = 16  # an unchunked file is read row by row if fewer than one row in so many is needed
_BYTES = 4


@dataclass(frozen=True)
class Scratch:
    """A table of place × time step, from byte `offset` of an open file."""

    descriptor: int
    offset: int
    steps: int

    def end(self, places: int) -> int:
        return self.offset + places * self.steps * _BYTES

    def write(self, places: Ints, first_step: int, values: Singles) -> None:
        try:
            for place, row in zip(places.tolist(), values, strict=True):
                at = self.end(place) + first_step * _BYTES
                if os.pwrite(self.descriptor, row.data, at) < row.nbytes:
                    raise OSError(0, "No space left on device")
        except OSError as error:
            raise TiltriskError(
                f"the cells' weather cannot be written to the results folder ({error.strerror}). "
                "Make room, or choose another folder with --out."
            ) from None

    def read(self, first: int, count: int) -> Singles:
        data = os.pread(self.descriptor, count * self.steps * _BYTES, self.end(first))
        return np.frombuffer(data, np.float32).reshape(count, self.steps)


def copy_cells(file: NetCDF, variable: Variable, cells: Cells, numbers: Ints, to: Scratch) -> None:
    """Row i of `to` gets the cell `numbers[i]`, unpacked, with NaN for what is missing."""
    source, time = file.variables[variable.name], variable.time.dimension
    indices = np.unravel_index(numbers, cells.shape) if cells.dimensions else ()
    index = dict(zip(cells.dimensions, indices, strict=True))
    chunk = _chunk(source, index)
    depth, chunked = chunk.get(time or "", 1), isinstance(source.chunking(), list)
    for places in _by_chunk(index, chunk, len(numbers)):
        own = {dimension: at[places] for dimension, at in index.items()}
        area = prod(int(np.ptp(at)) + 1 for at in own.values())
        fitting = max(VALUES_AT_ONCE // max(area, len(places)), 1)
        cache = _bytes_of_chunk(source, [time, *index]) if chunked and fitting < depth else 0
        held: list[Singles] = []
        first = 0
        for steps in _reads(to.steps, depth, fitting):
            # A chunk that is read in parts stays unpacked meanwhile. This call drops the last one.
            if chunked and (not steps.start or (cache and not steps.start % depth)):
                source.set_var_chunk_cache(size=cache)
            held.append(read_box(source, time, steps, own))
            # Many reads make one write, since each place's row is written apart.
            if steps.stop == to.steps or (steps.stop - first) * len(places) > 2 * VALUES_AT_ONCE:
                to.write(places, first, np.ascontiguousarray(np.hstack(held)))
                held, first = [], steps.stop


def _reads(steps: int, depth: int, fitting: int) -> Iterator[slice]:
    """Of at most `fitting` steps: whole chunks of `depth` steps, or else parts of one."""
    block = depth * min(max(fitting // depth, 1), _CHUNKS_AT_ONCE)
    for first in range(0, steps, block):
        end = min(first + block, steps)
        yield from (slice(step, min(step + fitting, end)) for step in range(first, end, fitting))


def _bytes_of_chunk(source: Any, known: Sequence[str | None]) -> int:
    """0 unless it is compressed: HDF5 can read a part of any other. Versions count together."""
    if not any(source.filters().values()):
        return 0
    sizes = zip(source.dimensions, source.chunking(), source.shape, strict=True)
    values = prod(size if name in known else max(size, whole) for name, size, whole in sizes)
    return int(values * source.dtype.itemsize)


def read_box(source: Any, time: str | None, steps: slice, index: dict[str, Ints]) -> Singles:
    """Place × time step, from one request for the box around the cells at `index`."""
    where = {name: slice(at.min(), at.max() + 1) for name, at in index.items()}
    where[time or ""] = steps
    box = np.ma.asarray(source[tuple(where.get(d, slice(None)) for d in source.dimensions)])
    leading = [source.dimensions.index(d) for d in (*index, *([time] if time else []))]
    box = box.transpose([*leading, *(axis for axis in range(box.ndim) if axis not in leading)])
    picked = box[tuple(at - at.min() for at in index.values())] if index else box[None]
    values = np.ma.filled(picked.astype(np.float32), np.nan)
    versions = values.reshape(len(values), values.shape[1] if time else 1, -1)
    return np.asarray(np.fmax.reduce(versions, axis=2))


def _chunk(source: Any, index: dict[str, Ints]) -> dict[str, int]:
    """By dimension, the size of the pieces that are best read whole."""
    stored = source.chunking()
    if isinstance(stored, list):
        return dict(zip(source.dimensions, stored, strict=True))
    chunk = dict(zip(source.dimensions, source.shape, strict=True))
    for outer in source.dimensions[:-1]:
        at = index.get(outer)
        if at is None or outer == source.dimensions[0] or len(set(at)) * _SPARSE < np.ptp(at):
            chunk[outer] = 1
    return chunk


def _by_chunk(index: dict[str, Ints], chunk: dict[str, int], count: int) -> Iterator[Ints]:
    """The places in groups whose cells share their chunks."""
    if not index:
        yield np.arange(count)
        return
    tiles = np.array([at // chunk[dimension] for dimension, at in index.items()])
    order = np.lexsort(tiles[::-1])
    yield from np.split(order, np.flatnonzero(np.diff(tiles[:, order]).any(axis=0)) + 1)
