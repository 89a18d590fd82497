"""A ship's roll as a damped oscillator, and tables of how much the slope of the waves makes it roll."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from itertools import product
from typing import Self

import numpy as np

from ..core.arrays import Floats, Ints
from ..core.digests import NO_CACHE, ArrayCache, digest
from ..core.units import GRAVITY_MS2
from .rao_set import ROLL, RaoSet, RollResonance
from .spectra import Spectrum

STEP = 0.01
"""Between the natural periods that are tried, in the logarithm."""
TABLED = np.arange(-260, 341)
"""The natural periods, in such steps from the waves' mean period."""
ADVANCE_STEP, ADVANCES = 0.005, 61
"""The ship's speed over gravity times the waves' mean period."""
HEADING_STEP_DEG = 10

_SWELL_GAMMA = 3.3
"""A narrow spectrum pulls harder than a broad one. Where a swell is logged, both are tried."""
_USUAL_ROLL_RAD = math.radians(5)


@dataclass(frozen=True)
class Oscillator:
    """What the test takes from the ship. The defaults are for one without RAOs."""

    damping: float = 0.08
    """As a fraction of critical."""
    felt: tuple[float, ...] = (0.4, 0.8)
    """The share of the waves' slope that she feels at her natural period: low for a barge, high for a slender hull."""
    cache: ArrayCache = field(default=NO_CACHE, repr=False, compare=False)

    @classmethod
    def of(cls, raos: RaoSet | None) -> Self:
        if raos is None or (own := raos.resonance) is None or own.damping <= 0:
            return cls()
        (figures,) = raos.cache.kept(digest(raos.fingerprint, "oscillator"), lambda: [_damping_and_felt(raos, own)])
        damping, felt = figures.tolist()
        # She feels less of quartering seas than of these beam seas. Rounding lets ships share their tables.
        shares = round(0.7 * felt, 1), round(felt, 1)
        return cls(max(round(damping, 2), 0.02), shares if math.isfinite(felt) else cls.felt, raos.cache)


def _damping_and_felt(raos: RaoSet, own: RollResonance) -> Floats:
    natural = math.tau / own.period_s
    beam = np.abs(raos.headings_deg % 180 - 90).argmin()
    added = own.added_at(_USUAL_ROLL_RAD, 0)
    damping, roll = own.damping + added, raos.at(raos.speeds_kn[0]).damped(added).motions[beam, :, ROLL]
    peak = np.interp(natural, raos.omega_rad_s, np.abs(roll))
    return np.array([damping, np.clip(2 * damping * peak * GRAVITY_MS2 / natural**2, 0.2, 1)])


def forced_roll(ship: Oscillator, spectrum: Spectrum, advances: Ints) -> Iterator[tuple[bool, np.ndarray]]:
    """A table for each share that she may feel, in that spectrum and in a swell's; each with whether it is a swell's.

    It has the most variance that the waves can force, and then the mean squared frequency of that roll. Each is by
    those advances, heading and natural period, in a spread sea of 1 m and 1 s.
    """
    parts = [_at_advance(ship, spectrum, advance) for advance in advances.tolist()]
    for place, (narrow, _) in enumerate(product((False, True), ship.felt)):
        yield narrow, np.stack([part[place] for part in parts], axis=1)


@lru_cache(maxsize=192)
def _at_advance(ship: Oscillator, spectrum: Spectrum, advance: int) -> np.ndarray:
    """By table, its two parts, heading and natural period."""
    directions = np.radians(np.arange(0, 360, HEADING_STEP_DEG))
    along = np.rint(advance * np.cos(directions)).astype(int) + ADVANCES - 1
    most, variance, rate = _spreading() @ _long_crested(ship, spectrum)[:, :, along]
    return np.stack([most, rate / variance], axis=1, dtype=np.float32)


@cache
def _spreading() -> Floats:
    """By heading and direction: the share of the slope's energy, as far as it lies across the ship."""
    directions = np.radians(np.arange(0, 360, HEADING_STEP_DEG))
    spread = np.cos(directions[: len(directions) // 2 + 1, None] - directions).clip(0) ** 2
    return spread / spread.sum(axis=1, keepdims=True) * np.sin(directions) ** 2


@lru_cache(maxsize=4)
def _long_crested(ship: Oscillator, spectrum: Spectrum) -> Floats:
    return ship.cache.kept(digest(ship, spectrum), lambda: [_integrated(ship, spectrum)])[0]


def _integrated(ship: Oscillator, spectrum: Spectrum) -> Floats:
    """The most variance, the variance and that of the rate; each by table, advance along the waves and natural period.

    A hull feels all the slope of a long wave, and less of a shorter one. For the most variance, which must not be too
    low, that fall stops at her natural period.
    """
    omega = math.tau * np.geomspace(0.4, 6, 400)
    shapes = spectrum, replace(spectrum, gamma=max(spectrum.gamma, _SWELL_GAMMA))
    densities = np.array([each.density(omega, np.ones(1)) for each in shapes])
    slopes = (densities * (omega**2 / GRAVITY_MS2) ** 2 * np.gradient(omega))[:, None]
    natural = math.tau * np.exp(-STEP * TABLED, dtype=np.float32)
    at_resonance = np.array(ship.felt)[:, None]
    felt = at_resonance ** (2 * np.minimum((omega / natural[:, None, None]) ** 2, 20))
    # The encounter frequency, w - along w^2, depends only on the part of the advance that lies along the waves.
    along = ADVANCE_STEP * np.arange(1 - ADVANCES, ADVANCES)[:, None]
    met, powers = (omega - along * omega**2).astype(np.float32), omega ** np.array([0, 2, 3, 4])[:, None, None, None]
    sums = np.empty((len(TABLED), len(along), (1 + len(powers)) * len(shapes) * len(ship.felt)))
    for place, own in enumerate(felt):
        tuning = np.square(met / natural[place])
        gain = np.square(1 - tuning)
        tuning *= 4 * ship.damping**2
        gain += tuning
        weights = np.concatenate([[slopes * np.maximum(own, at_resonance**2)], powers * (slopes * own)])
        sums[place] = np.reciprocal(gain, out=gain).astype(float) @ weights.reshape(-1, len(omega)).T
    most, variance, second, third, fourth = sums.T.reshape(1 + len(powers), -1, len(along), len(TABLED))
    return np.array([most, variance, second - 2 * along * third + along**2 * fourth])
