"""Which of a study's places lie in each file. The files may be tiles of one grid."""

from dataclasses import dataclass

import numpy as np

from tiltrisk.core.arrays import Flags, Floats, Ints
from tiltrisk.core.errors import TiltriskError
from tiltrisk.places.distance import distance_km
from tiltrisk.weather.gridded.cells import Cells
from tiltrisk.weather.gridded.variables import Variable

_SAME_CELL_DEG = 0.002


@dataclass(frozen=True, eq=False)
class Region:
    """The cells of some files, of which `variable` was the first."""

    variable: Variable
    cells: Cells
    places: Ints
    """Those that lie in it, by their rising index."""
    numbers: Ints
    """The cell of each."""

    @property
    def centres(self) -> Floats:
        return np.column_stack(self.cells.centres(self.numbers))


class Regions:
    """The regions seen so far, and the nearest cell of them all to each (latitude, longitude)."""

    def __init__(self, places: Floats) -> None:
        self._places, self._known = places, list[Region]()
        self.centres = np.zeros_like(places)
        self.distances = np.full(len(places), np.inf)
        self._inside = np.zeros(len(places), bool)

    def add(self, variable: Variable, cells: Cells) -> Region:
        if known := next((region for region in self._known if region.cells.same_as(cells)), None):
            return known
        numbers, inside = cells.nearest(*self._places.T)
        new = Region(variable, cells, np.flatnonzero(inside), numbers[inside])
        for other in self._known:
            _check_same_grid(new, other)
        self._known.append(new)
        centres = np.column_stack(cells.centres(numbers))
        distances = distance_km(*self._places.T, *centres.T)
        better = np.where(inside == self._inside, distances < self.distances, inside)
        self.centres[better], self.distances[better] = centres[better], distances[better]
        self._inside |= inside
        return new

    def by_place(self) -> list[tuple[Region, ...]]:
        """For each place, the regions that have its cell. None if it lies outside them all."""
        found: list[tuple[Region, ...]] = [()] * len(self._places)
        for region in self._known:
            for place in region.places[~_apart(region.centres, self.centres[region.places])]:
                found[place] += (region,)
        return found


def _check_same_grid(one: Region, other: Region) -> None:
    """A place in both has one cell, unless it lies on the border between two tiles."""
    _, ours, theirs = np.intersect1d(one.places, other.places, True, return_indices=True)
    centres, others = one.centres[ours], other.centres[theirs]
    if not (apart := _apart(centres, others)).any():
        return
    for cells, foreign in (one.cells, others[apart]), (other.cells, centres[apart]):
        numbers, inside = cells.nearest(*foreign.T)
        if (inside & _apart(np.column_stack(cells.centres(numbers)), foreign)).any():
            raise TiltriskError(
                f"{one.variable} is on another grid than {other.variable}. Name files of one "
                "grid only."
            )


def _apart(centres: Floats, others: Floats) -> Flags:
    return np.asarray((abs(centres - others) > _SAME_CELL_DEG).any(axis=1))
