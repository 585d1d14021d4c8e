"""Files that each hold a part of the map."""

import numpy as np
import pytest
from support.grids import YEAR, era5, in_utc_year, read_grid

from tiltrisk.core.errors import TiltriskError
from tiltrisk.weather.gridded import extract
from tiltrisk.weather.offline.year import offline_year

GHI, _ = in_utc_year(offline_year(41.85, -87.65, None))
LATITUDES = [42.0, 41.75]


def tile(path, longitudes, name="ssrd", hours=YEAR):
    """A cell's light is that of Chicago, times the degrees by which it lies west of 87° W."""
    shares = np.tile(-87 - np.array(longitudes), (2, 1))
    era5(path, LATITUDES, longitudes, {name: GHI[:, None, None] * shares}, hours)


@pytest.mark.parametrize("values_at_once", [8760, 10**6])
def test_each_place_takes_the_nearest_cell_of_any_tile(tmp_path, monkeypatch, values_at_once):
    monkeypatch.setattr(extract, "VALUES_AT_ONCE", values_at_once)
    tile(tmp_path / "west.nc", [-88.0, -87.75])
    tile(tmp_path / "east.nc", [-87.5, -87.25])
    tile(tmp_path / "unused.nc", [-95.25, -95.0])
    # The second and third are within a hair of the border, and so inside both tiles.
    longitudes = [-87.3, -87.626, -87.624, -87.9, -87.25, -89.0]
    *found, outside = read_grid(tmp_path, "*.nc", [(41.8, east) for east in longitudes])
    shares = [weather.ghi.sum() / GHI.sum() for weather in found]
    assert shares == pytest.approx([0.25, 0.75, 0.5, 1, 0.25], rel=1e-3)
    assert "grid cell 41.75N 87.5W, 12 km away" in found[2].origin.detail
    assert "outside the grid" in str(outside) and "41.75N 88W, is 83 km" in str(outside)


def test_tiles_may_overlap_and_differ_in_their_years(tmp_path):
    tile(tmp_path / "a.nc", [-88.0, -87.75])
    tile(tmp_path / "b.nc", [-87.75, -87.5], hours=YEAR - 8760)
    found = read_grid(tmp_path, "*.nc", [(41.8, east) for east in (-88, -87.75, -87.5)])
    years = [weather.origin.detail.partition(";")[0] for weather in found]
    assert years == ["ERA5, 2019", "ERA5, 2018-2019", "ERA5, 2018"]
    assert found[1].ghi.sum() == pytest.approx(2 * 0.75 * GHI.sum(), rel=1e-3)


def test_a_place_where_the_files_have_only_the_beam(tmp_path):
    tile(tmp_path / "a.nc", [-88.0, -87.75])
    tile(tmp_path / "b.nc", [-87.5, -87.25], "fdir")
    inside, beside = read_grid(tmp_path, "*.nc", [(41.8, -88), (41.8, -87.5)])
    assert inside.ghi.sum() == pytest.approx(GHI.sum(), rel=1e-3)
    assert isinstance(beside, TiltriskError) and "there it has only fdir" in str(beside)
