"""Fitting the formula to many sites' sweeps, and scoring a fit."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from tiltrisk.analysis.optimum.formula import Span, TiltFormula, latitude_terms, sky_terms
from tiltrisk.analysis.optimum.sweep import ALBEDOS, DIFFUSE_FRACTIONS, Sweep
from tiltrisk.core.arrays import Floats, Ints, ratio

FOLDS = 10
FEWEST_CITIES = 8
_NARROWEST_LATITUDES, _NARROWEST_FRACTIONS = 10.0, 0.1

Fit = Callable[[Sweep], TiltFormula]


class FitScores(NamedTuple):
    """By site, over the sweep's D/G 0.1 to 0.8 and albedo 0 to 0.7 (the paper's eq. 15 to 17)."""

    mbe: Floats
    """Formula minus search, in degrees."""
    rmse: Floats
    r2: Floats
    """NaN where the sweep does not move the optimum."""


def fit_as_published(sites: Sweep) -> TiltFormula:
    """The paper's two fits (its eq. 9 to 14). They weigh ratios alike, so keep off the equator."""
    alike = np.ones(len(sites.latitude))
    return _fit_to_sweep(sites, alike, alike)


def fit_in_degrees(sites: Sweep) -> TiltFormula:
    """The same, with errors counted in degrees: at the equator the paper's ratios are 0/0."""
    return _fit_to_sweep(sites, np.abs(sites.latitude), sites.beam_tilt)


def fit_to_real_skies(sites: Sweep) -> TiltFormula:
    """The refit. Its second fit is to each site's own sky, at its own D/G and every albedo.

    The sweep spreads cloud evenly over the year. Real cloud gathers in winter and at a low sun,
    where a steep plane would gain most, so the sweep's tilts are too steep.
    """
    by_latitude = _fit_latitude(sites, np.abs(sites.latitude))
    reference = np.abs(sites.latitude) * (latitude_terms(sites.latitude) @ by_latitude)
    terms = sky_terms(sites.diffuse_fraction[:, None], ALBEDOS) * reference[:, None, None]
    return TiltFormula(
        by_latitude,
        _least_squares(terms, sites.real_sky_tilt),
        latitudes=_latitude_span(sites),
        diffuse_fractions=_span(sites.diffuse_fraction, 0.05),
    )


def why_not_fit(sites: Sweep, fit: Fit) -> str:
    """Why these sites cannot carry the fit's cubics; empty if they can."""
    if (count := len(sites.latitude)) < FEWEST_CITIES:
        return f"there are too few cities ({count}; it takes {FEWEST_CITIES})"
    needs = [("latitudes", np.abs(sites.latitude), _NARROWEST_LATITUDES, "°")]
    if fit is fit_to_real_skies:
        needs.append(("diffuse fractions", sites.diffuse_fraction, _NARROWEST_FRACTIONS, ""))
    for what, values, narrowest, unit in needs:
        if np.ptp(values) < narrowest:
            return (
                f"the cities' {what} are too narrow ({values.min():.3g} to {values.max():.3g}"
                f"{unit}; it takes a span of {narrowest:g}{unit})"
            )
        if len(np.unique(np.rint(values * 10 / narrowest))) < 4:
            return f"the cities have too few different {what} for a cubic"
    return ""


def cross_validated(sites: Sweep, fit: Fit, folds: Ints | None = None) -> Floats:
    """Each site's tilt from a fit to the sites outside its fold: by default, every tenth site."""
    folds = np.arange(len(sites.latitude)) % FOLDS if folds is None else folds
    tilt = np.empty(len(folds))
    sites = sites._replace(curve=sites.curve[:, :0])  # no fit reads it, and it is half of the sweep
    for fold in np.unique(folds):
        held_out = folds == fold
        tilt[held_out] = predicted(fit(sites.take(~held_out)), sites.take(held_out))
    return tilt


def predicted(formula: TiltFormula, sites: Sweep) -> Floats:
    return formula.tilt(sites.latitude, sites.diffuse_fraction, sites.albedo)


def scores(formula: TiltFormula, sites: Sweep) -> FitScores:
    searched = sites.swept_tilt[:, 1:]
    error = formula.tilt(sites.latitude[:, None, None], DIFFUSE_FRACTIONS[1:, None], ALBEDOS)
    error -= searched
    square, variance = np.mean(error**2, axis=(1, 2)), searched.var(axis=(1, 2))
    r2 = np.where(variance > 1e-9, 1 - ratio(square, variance), np.nan)
    return FitScores(error.mean(axis=(1, 2)), np.sqrt(square), r2)


def mean_sky_weight(sites: Sweep, scale: Floats | None = None) -> Floats:
    """D/G × albedo: the mean of β / β(0, 0) over the sites (eq. 13), weighted by `scale`²."""
    weight = (sites.beam_tilt > 0) * (1.0 if scale is None else scale**2)
    ratios = ratio(sites.swept_tilt, sites.beam_tilt[:, None, None])
    return ratio(np.tensordot(weight, ratios, axes=1), weight.sum())


def _fit_to_sweep(sites: Sweep, latitude_scale: Floats, sky_scale: Floats) -> TiltFormula:
    terms = sky_terms(DIFFUSE_FRACTIONS[:, None], ALBEDOS)
    return TiltFormula(
        _fit_latitude(sites, latitude_scale),
        _least_squares(terms, mean_sky_weight(sites, sky_scale)),
        latitudes=_latitude_span(sites),
    )


def _fit_latitude(sites: Sweep, scale: Floats) -> tuple[float, ...]:
    weights = ratio(sites.beam_tilt, np.abs(sites.latitude))
    return _least_squares(latitude_terms(sites.latitude) * scale[:, None], weights * scale)


def _least_squares(terms: Floats, target: Floats) -> tuple[float, ...]:
    solution = np.linalg.lstsq(terms.reshape(-1, terms.shape[-1]), target.ravel())[0]
    return tuple(solution.tolist())


def _latitude_span(sites: Sweep) -> Span:
    """Down to the equator if a site is near it: there the formula gives 0 whatever its fit."""
    low, high = _span(np.abs(sites.latitude), 1)
    return 0.0 if low < 5 else low, high


def _span(values: Floats, step: float) -> Span:
    """The values' range, widened to whole steps."""
    low, high = np.floor(values.min() / step), np.ceil(values.max() / step)
    return round(float(low * step), 6), round(float(high * step), 6)
