from collections import Counter
from itertools import product
from math import prod
from types import SimpleNamespace

import numpy as np
import pytest

from tiltrisk.weather.gridded import chunks
from tiltrisk.weather.gridded.cells import Cells

VALUES = np.random.default_rng(0).random((50, 40, 12), np.float32)


class Counting:
    """A compressed variable that counts how often each of its chunks is unpacked."""

    dimensions, shape, dtype = ("time", "lat", "lon"), VALUES.shape, VALUES.dtype

    def __init__(self, chunk):
        self.chunk, self.reads, self.largest = chunk, Counter(), 0
        self.room, self.cached = 0, set()

    def chunking(self):
        return self.chunk or "contiguous"

    def filters(self):
        return {"zlib": True}

    def set_var_chunk_cache(self, size):
        self.room, self.cached = size // (4 * prod(self.chunk)), set()

    def __getitem__(self, where):
        sizes = zip(where, self.chunk or (1, 1, 1), strict=True)
        wanted = set(product(*(range(s.start // n, (s.stop - 1) // n + 1) for s, n in sizes)))
        self.reads.update(wanted - self.cached)
        self.cached = wanted if len(wanted | self.cached) <= self.room else set()
        self.largest = max(self.largest, VALUES[where].size)
        return VALUES[where]


@pytest.mark.parametrize(
    "chunk", [[1, 40, 12], [50, 2, 2], [7, 9, 5], [23, 20, 6], [50, 40, 12], None]
)
@pytest.mark.parametrize("numbers", [[470, 3, 3], list(range(479, 0, -7))])
def test_each_chunk_is_read_once_and_little_at_a_time(tmp_path, monkeypatch, chunk, numbers):
    monkeypatch.setattr(chunks, "VALUES_AT_ONCE", 500)
    source = Counting(chunk)
    file = SimpleNamespace(variables={"v": source})
    variable = SimpleNamespace(name="v", time=SimpleNamespace(dimension="time"))
    cells = Cells(("lat", "lon"), np.zeros((40, 1)), np.zeros((1, 12)))
    with (tmp_path / "scratch").open("w+b") as stream:
        table = chunks.Scratch(stream.fileno(), 8, 50)
        chunks.copy_cells(file, variable, cells, np.array(numbers), table)
        copied = table.read(0, len(numbers))
    np.testing.assert_array_equal(copied, VALUES.reshape(50, -1).T[numbers])
    assert set(source.reads.values()) == {1}
    assert source.largest <= 500
    assert source.room <= 1
