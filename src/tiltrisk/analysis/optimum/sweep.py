"""The sweep of Nassar et al. (2022): Klucher's optimum as the diffuse fraction and albedo vary.

As in their eq. 3, the site's GHI is kept and one diffuse fraction holds in every interval. The
plane faces the equator and the ground is isotropic, whatever the study's settings.
"""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from tiltrisk.analysis.optimum.search import STEPS_PER_DEGREE, TILTS, first_highest
from tiltrisk.core.arrays import Flags, Floats, Ints, ratio
from tiltrisk.sky.sky import Sky
from tiltrisk.transposition.ground import Ground
from tiltrisk.transposition.model import Formula, Model
from tiltrisk.transposition.moments import Moments
from tiltrisk.transposition.planes import Planes, facing_equator
from tiltrisk.transposition.registry import select_models
from tiltrisk.transposition.terms import Term

PAPER_MODEL = "klucher"
DIFFUSE_FRACTIONS = np.arange(9) / 10
ALBEDOS = np.arange(8) / 10
WHOLE_DEGREES = np.arange(91.0)
_OF_THE_SUN = ("sec_zenith", "sin_zenith")  # cached on a sky, and the same under any split


class Sweep(NamedTuple):
    """Klucher's optima in degrees, at one site; or at many, along a first axis."""

    latitude: Floats
    diffuse_fraction: Floats
    """The year's D/G."""
    albedo: Floats
    swept_tilt: Floats
    """`DIFFUSE_FRACTIONS` × `ALBEDOS`."""
    real_sky_tilt: Floats
    """For each of `ALBEDOS`, under the sky as it was."""
    tilt: Floats
    """Under the sky as it was, at the site's albedo."""
    curve: Floats
    """The totals in kWh/m² at `WHOLE_DEGREES` that `tilt` is the peak of."""

    @classmethod
    def stack(cls, sites: Iterable["Sweep"]) -> "Sweep":
        return cls(*map(np.array, zip(*sites, strict=True)))

    def take(self, sites: Flags | list[int]) -> "Sweep":
        return Sweep(*(values[sites] for values in self))

    @property
    def beam_tilt(self) -> Floats:
        """The paper's reference: all light is beam, and the ground is black."""
        return self.swept_tilt[..., 0, 0]

    def loss_at(self, tilt: Floats) -> Floats:
        """What a tilt for each site loses, to the nearest 0.1° and in per cent of the best."""

        def total(tilts: Floats) -> Floats:
            nodes, weights = _cubic(np.rint(tilts * STEPS_PER_DEGREE) / STEPS_PER_DEGREE)
            return np.asarray((np.take_along_axis(self.curve, nodes, -1) * weights).sum(axis=-1))

        return np.maximum(100 * (1 - total(tilt) / total(self.tilt)), 0)


def sweep(sky: Sky, latitude: float, albedo: float, model_name: str = PAPER_MODEL) -> Sweep:
    """Totals are linear in the albedo, so one pass over a black ground serves every albedo."""
    (model,) = select_models([model_name])
    skies = [model, *(_at_fraction(model, fraction) for fraction in DIFFUSE_FRACTIONS)]
    azimuth = facing_equator(latitude)
    over_black = Moments(sky, WHOLE_DEGREES, skies, Ground(albedo=0.0)).by_tilt(azimuth).T
    planes = Planes.from_degrees(WHOLE_DEGREES, azimuth)
    from_white = sky.total(sky.ghi) * (1 - planes.sky_view)
    curves = _in_tenths(over_black)[:, None] + ALBEDOS[:, None] * _in_tenths(from_white)
    best = TILTS[first_highest(curves, axis=-1)]
    curve = over_black[0] + albedo * from_white
    return Sweep(
        latitude=np.asarray(latitude, float),
        diffuse_fraction=ratio(sky.total(sky.dhi), sky.total(sky.ghi)),
        albedo=np.asarray(albedo, float),
        swept_tilt=best[1:],
        real_sky_tilt=best[0],
        tilt=np.asarray(TILTS[first_highest(_in_tenths(curve))]),
        curve=curve,
    )


def _in_tenths(curves: Floats) -> Floats:
    """Totals at `WHOLE_DEGREES` (the last axis), interpolated to `TILTS`."""
    return curves @ _cubic_weights()


def _cubic(tilts: Floats) -> tuple[Ints, Floats]:
    """… × 4: the whole degrees nearest to each tilt, and their weights in Lagrange's cubic."""
    first = np.clip(tilts.astype(int) - 1, 0, len(WHOLE_DEGREES) - 4)
    weights = [
        np.prod([(tilts - first - k) / (node - k) for k in range(4) if k != node], axis=0)
        for node in range(4)
    ]
    return first[..., None] + np.arange(4), np.stack(weights, axis=-1)


@cache
def _cubic_weights() -> Floats:
    """Whole degree × tilt."""
    weights = np.zeros((len(TILTS), len(WHOLE_DEGREES)))
    np.put_along_axis(weights, *_cubic(TILTS), axis=-1)
    return np.ascontiguousarray(weights.T)


def _at_fraction(model: Model, fraction: float) -> Model:
    """The model under a sky split at `fraction`. The sun stays, so all splits share cos θ."""

    @lru_cache(maxsize=1)
    def split(sky: Sky) -> Sky:
        beam = np.minimum((1 - fraction) * sky.ghi, sky.dni_extra * sky.cos_zenith)
        apart = replace(sky, bhi=beam, dhi=sky.ghi - beam)
        vars(apart).update({name: getattr(sky, name) for name in _OF_THE_SUN})
        return apart

    def under_split(part: Formula) -> Formula:
        def terms(sky: Sky, planes: Planes, ground: Ground) -> list[Term]:
            return part(split(sky), planes, ground)

        return terms

    return replace(model, beam=under_split(model.beam), sky=under_split(model.sky))
