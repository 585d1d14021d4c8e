import subprocess
import sys

import numpy as np
import pandas as pd
import pvlib
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from tiltrisk.core.errors import TiltriskError
from tiltrisk.sky.sky import build_sky
from tiltrisk.transposition.ground import Ground
from tiltrisk.transposition.planes import Planes
from tiltrisk.transposition.registry import select_models
from tiltrisk.transposition.totals import totals
from tiltrisk.weather.offline.bundled import stations
from tiltrisk.weather.offline.synthetic import synthetic_year
from tiltrisk.weather.offline.year import offline_year
from tiltrisk.weather.series import Location

PLACES = {
    "Tripoli": (32.887, 13.187),
    "Quito": (-0.23, -78.525),
    "Punta Arenas": (-53.163, -70.909),
    "Tromsø": (69.649, 18.955),
    "Réunion": (-21.339, 55.478),
    "Taveuni, east of the date line": (-16.8, -179.95),
}


def perez(weather, tilts, azimuths):
    sky = build_sky(weather)
    planes = Planes.from_degrees(tilts, azimuths)
    return totals(sky, planes, select_models("perez_1990"), Ground())[:, 0] / sky.total(sky.ghi)


def test_a_synthetic_year_says_what_it_is():
    year = offline_year(*PLACES["Tripoli"], 30)
    assert year.origin.source == "synthetic"
    assert "not a measurement" in year.origin.detail
    assert "MERRA-2" in year.origin.credit
    assert "Global Solar Atlas 2.0" in year.origin.credit and "CC BY 4.0" in year.origin.credit
    assert year.site == Location(32.887, 13.187, 30)
    assert year.temp_air is None
    outline = offline_year(*PLACES["Tripoli"], 30, synthetic_hours=False)
    assert (outline.origin, outline.site, outline.step) == (year.origin, year.site, year.step)


@given(st.floats(-57, 72), st.floats(-180, 180))
@example(72, 100)
@example(-56, -68)
@example(67, 180)
def test_any_place_gets_a_whole_physical_year_or_a_plain_refusal(latitude, longitude):
    try:
        year = synthetic_year(Location(latitude, longitude))
    except TiltriskError as error:
        assert "open sea" in str(error) or "remote islands" in str(error)
        return
    assert len(year.start) == 8760
    assert (np.diff(year.start) == np.timedelta64(1, "h")).all()
    assert ((year.dhi >= 0) & (year.dhi <= year.ghi) & (year.ghi < 1250)).all()
    assert 500 < year.ghi.sum() / 1000 < 2900


@pytest.mark.parametrize("name", PLACES)
def test_the_light_keeps_time_with_pvlib_s_sun(name):
    year = offline_year(*PLACES[name])
    sun = pvlib.solarposition.spa_python(pd.DatetimeIndex(year.middle, tz="UTC"), *PLACES[name])
    elevation = sun["elevation"].to_numpy()
    assert (year.ghi[elevation > 1] > 0).all()
    assert (year.ghi[elevation < -8] == 0).all()
    east, west = perez(year, 90, [90, 270])
    assert east == pytest.approx(west, rel=0.015)


@pytest.mark.parametrize(
    "place",
    [(35.9, 14.5), (28.5, -16.3), (14.9, -23.5), (4.2, 73.5), (-20.2, 57.5), (62, -6.8), (54, 7)],
    ids=["Malta", "Tenerife", "Praia", "Male", "Mauritius", "Faroes", "German Bight"],
)
def test_islands_and_coastal_waters_are_covered(place):
    assert offline_year(*place).origin.source == "synthetic"


def test_polar_night_is_dark_and_the_midnight_sun_shines():
    days = offline_year(71.29, -156.79).ghi.reshape(365, 24)  # Utqiagvik
    assert not days[335:].any()
    assert days[151:181].all()


def test_the_seasons_are_those_of_the_place():
    def summer_over_winter(latitude, longitude):
        year = offline_year(latitude, longitude)
        return year.ghi[year.month == 7].sum() / year.ghi[year.month == 1].sum()

    assert summer_over_winter(52.5, 13.4) > 5  # Berlin
    assert summer_over_winter(-33.9, 18.4) < 0.5  # Cape Town
    assert summer_over_winter(19.1, 72.9) < 1  # Mumbai's monsoon outweighs its higher sun


def test_neighbours_differ_little_even_across_a_cell_s_edge_or_the_date_line():
    for west, east in [((48, 8.999), (48, 9.001)), ((67, 180), (67, -180))]:
        assert offline_year(*west).ghi.sum() == pytest.approx(offline_year(*east).ghi.sum(), 3e-3)


def test_a_fresh_process_makes_the_same_year_without_slow_imports():
    script = (
        "import sys; from tiltrisk.weather.offline.year import offline_year\n"
        "assert offline_year(41.85, -87.65).origin.source == 'bundled'\n"
        "year = offline_year(32.887, 13.187)\n"
        "assert not {'pandas', 'xarray', 'pvlib', 'scipy'} & set(sys.modules)\n"
        "sys.stdout.buffer.write(year.ghi.tobytes() + year.dhi.tobytes())"
    )
    fresh = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout
    offline_year(*PLACES["Quito"]).ghi[:] = 0
    year = offline_year(32.887, 13.187, 2000)
    assert fresh == year.ghi.tobytes() + year.dhi.tobytes()


def test_it_is_close_to_the_bundled_tmy3_years():
    errors = []
    for station in stations():
        if "Honolulu" not in station.name:
            real = offline_year(station.latitude, station.longitude)
            made = synthetic_year(real.site)
            gains = perez(made, [30, 90], 180) / perez(real, [30, 90], 180)
            errors.append([made.ghi.sum() / real.ghi.sum(), *gains])
    assert len(errors) > 15
    assert (np.median(np.abs(np.array(errors) - 1), axis=0) < [0.07, 0.02, 0.05]).all()


@pytest.mark.parametrize(
    ("latitude", "longitude", "reason"),
    [
        (78.22, 15.63, "57° S to 72° N"),
        (-77.85, 166.67, "57° S to 72° N"),
        (0, -30, "open sea"),
        (45, -5.5, "open sea"),
        (-49.3, 69.5, "remote islands"),  # Kerguelen
        (91, 0, "not on Earth"),
        (0, 200, "not on Earth"),
        (float("nan"), 0, "not on Earth"),
    ],
)
def test_outside_the_coverage_it_says_why(latitude, longitude, reason):
    with pytest.raises(TiltriskError, match=reason):
        offline_year(latitude, longitude)
