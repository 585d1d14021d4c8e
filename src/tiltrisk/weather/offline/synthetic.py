"""A synthetic hourly year with the Global Solar Atlas's totals, and MERRA-2's seasons and days.

Nothing is drawn at random. Days and passing clouds follow fixed, evenly spread sequences that are
the same everywhere, so a year depends on the coordinates alone and neighbours differ smoothly.
"""

from functools import cache

import numpy as np

from tiltrisk.core.arrays import Floats, ratio
from tiltrisk.core.errors import TiltriskError
from tiltrisk.core.sun import get_extra_radiation
from tiltrisk.places.coverage import NORTH, REACH_KM, SOUTH, Cover, cover
from tiltrisk.weather.estimate.daylight import MJ_PER_WH, extraterrestrial_irradiation
from tiltrisk.weather.estimate.hours import DayGrid, local_offset
from tiltrisk.weather.offline.atlas import AtlasTotals, atlas_totals, nearest_totals
from tiltrisk.weather.offline.calendar import DAYS, MONTH_OF_DAY
from tiltrisk.weather.offline.clearness import clearness_quantiles
from tiltrisk.weather.offline.fitted import DIFFUSE_WEIGHTS, beam_over_diffuse, diffuse_terms
from tiltrisk.weather.series import Location, Origin, Weather

_ON_ATLAS = "synthetic year with the Global Solar Atlas's totals and {seasons}, not a measurement"
_OFF_ATLAS = "synthetic year from MERRA-2, beyond the Global Solar Atlas, not a measurement"
_CREDIT = (
    "Global Solar Atlas 2.0: Solargis for the World Bank Group, funded by ESMAP (CC BY 4.0). "
    "MERRA-2: NASA GMAO (Gelaro et al. 2017), "
    "as distributions from GSEE (Pfenninger and Staffell 2016)."
)
_REFUSALS = {
    Cover.POLAR: f"synthetic years reach from {-SOUTH:g}° S to {NORTH:g}° N only",
    Cover.OPEN_SEA: "synthetic years skip the open sea, and islets too small for a world map",
    Cover.REMOTE_LAND: (
        f"synthetic years skip remote islands that the Global Solar Atlas lacks, "
        f"over {REACH_KM:g} km from the nearest data"
    ),
}

_GOLDEN = (5**0.5 - 1) / 2
_DULLEST_DAY, _CLEAREST_DAY, _CLEAREST_HOUR = 0.03, 0.80, 0.88
_LOW_SUN_EXPONENT = 0.28  # clearness goes as cos z to this power: a low sun crosses more air
_CLOUD_SWING = 0.6  # of an hour's clearness on the dullest day; it falls to 0 on the clearest
_CLOUD_PERIOD_HOURS = 7.0
_CLEAREST_OVER_MEAN = 1.04  # in the Atacama, even the mean day is as clear as _CLEAREST_DAY
_LOWEST_BEAM = np.cos(np.radians(87))  # as in the sky that is made of this year
_DNI_EXTRA = get_extra_radiation(DAYS)[:, None]
_CLOSE_ENOUGH, _MOST_ROUNDS = 1e-3, 30


def synthetic_year(site: Location, weights: tuple[float, ...] = DIFFUSE_WEIGHTS) -> Weather:
    """Hourly GHI and DHI for the typical year, on the clock of the site's meridian."""
    atlas = atlas_totals(site.latitude, site.longitude)
    origin = _origin(site, atlas)
    grid = DayGrid(DAYS, site, local_offset(site.longitude))
    by_day = grid.extraterrestrial.sum(axis=1)
    merra = _merra_days(site.latitude, site.longitude)
    ghi_total, dni_total, dni_weight = _targets(site, atlas, merra @ by_day)

    daily = _days_with_total(merra, by_day, ghi_total)
    cos_zenith = grid.extraterrestrial / _DNI_EXTRA
    clearness = _hourly_clearness(daily, grid.extraterrestrial, cos_zenith)
    lit = grid.extraterrestrial > 0
    clearness = _scaled(clearness[lit], grid.extraterrestrial[lit], ghi_total, _CLEAREST_HOUR)
    ghi, dhi = np.zeros((2, *lit.shape))
    ghi[lit] = light = clearness * grid.extraterrestrial[lit]

    sun = cos_zenith[lit]
    terms = diffuse_terms(clearness, daily.repeat(lit.sum(axis=1)), sun)
    odds = beam_over_diffuse(weights, terms)
    all_beam = light * (sun > _LOWEST_BEAM) / np.maximum(sun, _LOWEST_BEAM)
    dhi[lit] = light / (1 + odds * _beam_factor(odds, all_beam, dni_total) ** dni_weight)

    # Rounding hides the last bits, in which one processor's cosine may differ from another's.
    return grid.weather(ghi.round(1), dhi.round(1), origin)


def synthetic_outline(site: Location) -> Weather:
    """That year with no hours: whether there is one, and its origin, in a twentieth of the time."""
    origin = _origin(site, atlas_totals(site.latitude, site.longitude))
    return Weather(np.array([], "datetime64[s]"), 3600, site, origin)


def _origin(site: Location, atlas: AtlasTotals) -> Origin:
    covered = Cover(int(cover(site.latitude, site.longitude)))
    if covered in _REFUSALS and not atlas.weight:
        raise TiltriskError(
            f"no offline weather at latitude {site.latitude:g}, longitude {site.longitude:g}: "
            f"{_REFUSALS[covered]}.\n"
            "Check the coordinates, or give a weather file or an online source "
            "(--source nasa-power)."
        )
    seasons = "no seasons of cloud" if covered is Cover.REMOTE_LAND else "MERRA-2's seasons"
    detail = _ON_ATLAS.format(seasons=seasons) if atlas.weight else _OFF_ATLAS
    name = f"the synthetic year at {site.latitude:g}, {site.longitude:g}"
    return Origin("synthetic", name, detail, _CREDIT)


def _targets(site: Location, atlas: AtlasTotals, merra_total: float) -> tuple[float, float, float]:
    """The year's GHI and DNI in Wh/m², and how far that DNI counts.

    Beyond its edge, the Atlas's ratio to MERRA-2 is carried outwards, and fades.
    """
    totals, weight = atlas.daily * len(DAYS) * 1000, atlas.weight
    if weight < 1:
        nearest, latitude, longitude = nearest_totals(site.latitude, site.longitude)
        by_day = extraterrestrial_irradiation(latitude, np.arange(1, len(DAYS) + 1)) / MJ_PER_WH
        merra_there = _merra_days(latitude, longitude) @ by_day
        carried = nearest.daily * len(DAYS) * 1000 * merra_total / merra_there
        carried[0] += (1 - nearest.weight) * (merra_total - carried[0])
        totals = weight * totals + (1 - weight) * carried
        weight += (1 - weight) * nearest.weight
    return float(totals[0]), float(totals[1]), weight


def _merra_days(latitude: float, longitude: float) -> Floats:
    """Each month's days take evenly spaced quantiles of its clearness, in a mixed order."""
    quantiles = clearness_quantiles(latitude, longitude)
    count = quantiles.shape[1]
    position = MONTH_OF_DAY * count + np.clip(_rank_in_month() * count - 0.5, 0, count - 1)
    return np.asarray(np.interp(position, np.arange(quantiles.size), quantiles.ravel()))


def _days_with_total(merra: Floats, extraterrestrial: Floats, total: float) -> Floats:
    """MERRA-2 errs most in its clouds, so dull days move the most, and the clearest the least."""
    mean, wanted = np.array([merra @ extraterrestrial, total]) / extraterrestrial.sum()
    clearest = max(_CLEAREST_DAY, _CLEAREST_OVER_MEAN * wanted)
    top = max(clearest, merra.max())
    moved = top * (merra / top) ** (np.log(wanted / top) / np.log(mean / top))
    return _scaled(np.maximum(moved, _DULLEST_DAY), extraterrestrial, total, clearest)


def _scaled(clearness: Floats, extraterrestrial: Floats, total: float, clearest: float) -> Floats:
    """Times the one factor that gives this total, though no value may pass `clearest`."""
    for _ in range(_MOST_ROUNDS):
        light, free = clearness * extraterrestrial, clearness < clearest
        lacking = total - light.sum()
        if abs(lacking) < _CLOSE_ENOUGH * total and clearness.max() <= clearest:
            break
        moved = light[free].sum() if lacking > 0 else light.sum()
        clearness = np.minimum(clearness * (1 + lacking / moved), clearest)
    return clearness


def _beam_factor(odds: Floats, all_beam: Floats, dni_total: float) -> float:
    """What each hour's beam over diffuse must be multiplied by to give this DNI. By Newton."""
    factor = 1.0
    for _ in range(_MOST_ROUNDS if dni_total else 0):
        diffuse_share = 1 / (1 + factor * odds)
        dni = all_beam * (1 - diffuse_share)
        lacking = dni_total - dni.sum()
        factor *= np.exp(np.clip(lacking / (dni * diffuse_share).sum(), -1, 1))
        if abs(lacking) < 10 * _CLOSE_ENOUGH * dni_total:  # the step just made closes the rest
            break
    return factor


def _hourly_clearness(daily: Floats, extraterrestrial: Floats, cos_zenith: Floats) -> Floats:
    """Day × hour: lower when the sun is low, swinging as clouds pass, and true to each day."""
    swing = _CLOUD_SWING * np.maximum(1 - (daily / _CLEAREST_DAY) ** 2, 0)
    shape = cos_zenith**_LOW_SUN_EXPONENT * (1 + swing[:, None] * _passing_clouds())
    scale = daily * ratio(extraterrestrial.sum(axis=1), (shape * extraterrestrial).sum(axis=1))
    return np.asarray(scale[:, None] * shape)


@cache
def _rank_in_month() -> Floats:
    """Each day's place between the dullest (0) and the clearest (1) of its month."""
    ranks = []
    for month in range(12):
        order = np.flatnonzero(month == MONTH_OF_DAY) * _GOLDEN % 1
        ranks.append((order.argsort().argsort() + 0.5) / len(order))
    return np.concatenate(ranks)


@cache
def _passing_clouds() -> Floats:
    """Day × hour, within ±1. The phase moves on by an irrational step, so no hour is favoured."""
    phase = np.arange(len(DAYS))[:, None] * 2**0.5 + np.arange(24) / _CLOUD_PERIOD_HOURS
    return np.asarray(np.sin(2 * np.pi * phase))
