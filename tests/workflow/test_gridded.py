"""Studies on gridded weather."""

import os

import numpy as np
import pytest
from support.grids import era5, field, in_utc_year
from support.runs import Folder

import tiltrisk
from tiltrisk.analysis.provenance import source_summary
from tiltrisk.outputs.topics.trackers import with_trackers
from tiltrisk.pipeline.summary import findings
from tiltrisk.weather.load import read_weather
from tiltrisk.weather.offline.year import offline_year

CITIES = ["name,latitude,longitude,file,source", "Own,45,8,turin weather.csv,"]
CITIES += ["Offline,45.2,7.5,,offline", *(f"Place {n},45.0{n},8,," for n in range(6))]


def write_grid(folder, share):
    """Gives the GHI of the year of which the grid holds this share."""
    ghi, dhi = in_utc_year(offline_year(45, 8, None))
    for name, values in (("ssrd", ghi), ("fdir", ghi - dhi)):
        path = folder.path / f"era5 {name}.nc"
        era5(path, [45.25, 45], [7.5, 7.75, 8], {name: field(values * share)})
        os.utime(path, (0, 0))
    return ghi


def shards(jobs, rule):
    return sum(job.startswith(f"{rule}/") for job in jobs)


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path, CITIES, "shard_size: 6\ntracker: two-axis\nweather: era5 *.nc")


def test_a_city_without_a_file_or_source_takes_its_nearest_cell(folder):
    ghi = write_grid(folder, 1)
    assert shards(folder.jobs_of("study.nc"), "transpose") > 1
    study = folder.study()
    assert study["source"].values.tolist() == ["synthetic", *["file"] * 7]
    assert study["ghi"].values[2:] == pytest.approx(ghi.sum() / 1000, rel=1e-4)
    distances = [np.nan, np.nan, *(1.112 * np.arange(6))]
    np.testing.assert_allclose(study["cell_distance"], distances, atol=0.01)
    assert study["cell_longitude"].values[-1] == 8
    assert source_summary(study) == "Weather: 6 from gridded weather, 1 weather file, 1 synthetic"
    assert source_summary(with_trackers(study)) == source_summary(study)
    assert findings(folder.out)[0].endswith("Weather: 6 gridded, 1 synthetic, 1 file.")


@pytest.mark.slow
def test_errors_and_reruns(folder):
    write_grid(folder, 1)
    folder.run("study.nc")
    assert folder.jobs_of("study.nc") == []

    folder.write_cities([*CITIES, "Cairo,30,31,,"])
    jobs = folder.jobs_of("study.nc", status=1)
    assert (shards(jobs, "weather"), shards(jobs, "transpose")) == (1, 1)
    problems = (folder.out / "problems.csv").read_text("utf-8")
    assert 'Cairo,error,"30N 31E is outside the grid of era5 *.nc' in problems

    ghi = write_grid(folder, 0.9)
    folder.run("study.nc", status=1)
    assert folder.study()["ghi"].values[2:] == pytest.approx(0.9 * ghi.sum() / 1000, rel=1e-4)

    folder.run("--cities", "grid:weather", "--weather", "era5 ssrd.nc", "era5 fdir.nc", "study.nc")
    assert folder.study()["cell_distance"].values.tolist() == [0] * 6


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.slow
def test_two_real_years_in_a_grid_give_their_own_files_totals(reference, tmp_path):
    latitudes, longitudes = np.arange(40, -45, -5), np.arange(110, 255, 5)
    ghi, beam = np.full((2, 8760, len(latitudes), len(longitudes)), np.nan, np.float32)
    lines = ["name,latitude,longitude,file"]
    for name in ("Melbourne", "Phoenix"):
        path = min((reference / "weather").glob(f"*{name}*"))
        weather = read_weather(path)
        north, east = weather.site.latitude, weather.site.longitude
        cell = slice(None), abs(latitudes - north).argmin(), abs(longitudes - east % 360).argmin()
        ghi[cell], diffuse = in_utc_year(weather)
        beam[cell] = ghi[cell] - diffuse
        lines += [f"{name},{north},{east},", f"{name} by file,{north},{east},{path}"]
    (tmp_path / "cities.csv").write_text("\n".join(lines))
    grid = era5(tmp_path / "a.nc", latitudes, longitudes, {"ssrd": ghi, "fdir": beam}, old=True)
    study = tiltrisk.run_study(
        tmp_path / "cities.csv", tmp_path / "out", targets="study.nc", weather=grid, azimuths=[90]
    )
    assert np.isfinite(study["cell_distance"]).values.tolist() == [True, False, True, False]
    for name in ("ghi", "dhi", "gti", "gti_facade"):
        print(name, abs(study[name].values[::2] / study[name].values[1::2] - 1).max())
        np.testing.assert_allclose(study[name][::2], study[name][1::2], rtol=0.005)
