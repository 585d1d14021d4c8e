import netCDF4
import numpy as np
from support.grids import YEAR, era5, write

from tiltrisk.places.options import ReadOptions
from tiltrisk.weather.gridded.land import land_cells


def test_land_by_the_coastline_the_files_mask_or_its_empty_cells(tmp_path):
    def labels():
        return [city.label for city in land_cells("a.nc", [path], ReadOptions())]

    values = np.ones((24, 2, 2))
    path = era5(tmp_path / "a.nc", [25, 35], [20, 355], {"ssrd": values}, YEAR[:24])
    assert labels() == ["35N 5W", "25N 5W", "25N 20E"]  # the fourth is in the Mediterranean

    with netCDF4.Dataset(path, "a") as file:
        file.createVariable("lsm", "f4", file["ssrd"].dimensions)[:] = values * [0.6, 0.4]
    assert labels() == ["35N 20E", "25N 20E"]

    values[:, 0] = np.nan
    era5(path, [25, 35], [20, 355], {"ssrd": values}, YEAR[:24])
    assert labels() == ["35N 5W", "35N 20E"]


def test_land_of_every_tile_and_by_a_mask_in_a_file_of_its_own(tmp_path):
    def labels():
        cities = land_cells("*.nc", sorted(tmp_path.glob("*.nc")), ReadOptions())
        return [city.label for city in cities]

    values = {"ssrd": np.ones((24, 2, 2))}
    era5(tmp_path / "north.nc", [45, 35], [20, 30], values, YEAR[:24])
    era5(tmp_path / "south.nc", [25, 15], [20, 30], values, YEAR[:24])
    era5(tmp_path / "south later.nc", [25, 15], [20, 30], values, YEAR[24:48])
    assert labels() == ["45N 20E", "25N 20E", "25N 30E", "15N 20E", "15N 30E"]

    mask = {
        "lat": ("lat", [15.0, 25, 35, 45], {}),
        "lon": ("lon", [20.0, 30], {}),
        "sftlf": ("lat lon", [[100.0, 0], [40, 0], [0, 0], [0, 60]], {"units": "%"}),
    }
    write(tmp_path / "sftlf.nc", mask)
    assert labels() == ["45N 30E", "15N 20E"]
