"""Whether a logged roll is the ship's own, and so tells her natural period.

The waves pull a roll's period towards theirs. To see how far, try every natural period on a damped oscillator that the
slope of the logged waves drives, and keep those that could have given the logged roll. The stated GM plays no part.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product
from typing import Self

import numpy as np

from ..core.arrays import Bools, Floats, Ints
from ..core.units import GRAVITY_MS2, KNOT_MS
from .rao_set import ROLL, RaoSet
from .spectra import Spectrum
from .statistics import WaveSystems

MOST_PULL = 0.08
"""A roll is resonant if no natural period further than this share from its period could have given it."""
SAME_PERIOD = 0.07
"""A roll within this share of the waves' encounter period may be theirs alone: any ship follows a regular swell."""

_STEP = 0.01
"""Between the natural periods that are tried, in the logarithm."""
_TRIED = np.concatenate([np.arange(-70, -10, 5), np.arange(-10, 11), np.arange(15, 141, 5)])
"""In such steps from the logged period: from half of it to four times, and closely where the answer can lie."""
_TABLED = np.arange(-260, 341)
"""Likewise, from the waves' mean period."""
_ADVANCE_STEP, _ADVANCES = 0.005, 61
"""The ship's speed over gravity times the waves' mean period."""
_HEADING_STEP_DEG = 10
_SWELL_GAMMA = 3.3
"""A narrow spectrum pulls harder than a broad one. Where a swell is logged, both are tried."""
_UNLOGGED_HEADINGS_DEG, _UNLOGGED_SPEEDS_KN = (0, 45, 90, 135, 180), (0, 15)
_USUAL_ROLL_RAD = math.radians(5)
_ROWS_AT_ONCE = 4096


@dataclass(frozen=True)
class Oscillator:
    """What the test takes from the ship. The defaults are for one without RAOs."""

    damping: float = 0.08
    """As a fraction of critical."""
    felt: tuple[float, ...] = (0.4, 0.8)
    """The share of the waves' slope that she feels at her natural period: low for a barge, high for a slender hull."""

    @classmethod
    def of(cls, raos: RaoSet | None) -> Self:
        if raos is None or (own := raos.resonance) is None or own.damping <= 0:
            return cls()
        natural = math.tau / own.period_s
        beam = np.abs(raos.headings_deg % 180 - 90).argmin()
        added = own.added_at(_USUAL_ROLL_RAD, 0)
        damping, roll = own.damping + added, raos.at(raos.speeds_kn[0]).damped(added).motions[beam, :, ROLL]
        peak = np.interp(natural, raos.omega_rad_s, np.abs(roll))
        felt = float(np.clip(2 * damping * peak * GRAVITY_MS2 / natural**2, 0.2, 1))
        # She feels less of quartering seas than of these beam seas. Rounding lets ships share their tables.
        shares = round(0.7 * felt, 1), round(felt, 1)
        return cls(max(round(damping, 2), 0.02), shares if math.isfinite(felt) else cls.felt)


@dataclass(frozen=True, eq=False)
class LoggedRolls:
    """By report; NaN is not logged."""

    period_s: Floats
    deviation_rad: Floats
    waves: WaveSystems
    has_swell: Bools
    speed_kn: Floats


@dataclass(frozen=True, eq=False)
class Resonance:
    """By report. The other fields mean nothing where the roll is not resonant."""

    resonant: Bools
    shortest_s: Floats
    longest_s: Floats
    """The natural periods that could have given the roll lie between these."""
    shortest_wave_s: Floats
    longest_wave_s: Floats
    """The encounter period of the waves that roll her most. The two differ where heading or speed is not logged."""


def resonance(rolls: LoggedRolls, ship: Oscillator, spectrum: Spectrum) -> Resonance:
    """Where a heading or the speed is not logged, the answer holds for any."""
    waves, present = rolls.waves, rolls.waves.hs_m > 0
    timed = present.any(axis=1) & (~present | (waves.mean_period_s > 0)).all(axis=1)
    usable = timed & (rolls.period_s > 0) & (rolls.deviation_rad > 0)
    placed = np.isfinite(rolls.speed_kn) & (~present | np.isfinite(waves.heading_deg)).all(axis=1)
    narrow = Spectrum(spectrum.a, spectrum.b, max(spectrum.gamma, _SWELL_GAMMA))
    trials = []
    for shape, chosen in ((spectrum, usable), (narrow, usable & rolls.has_swell)):
        trials.append((shape, chosen & placed, rolls))
        if (unplaced := chosen & ~placed).any():
            trials += [(shape, unplaced, guess) for guess in _guesses(rolls)]
    lowest, highest = np.full((2, 2, len(usable)), np.nan)
    period_s, resonant = rolls.period_s, usable.copy()
    for (shape, chosen, trial), felt in product(trials, ship.felt):
        # Most rolls fail the first trial, and need no other.
        wanted = np.flatnonzero(chosen & resonant)
        for start in range(0, len(wanted), _ROWS_AT_ONCE):
            rows, table = wanted[start : start + _ROWS_AT_ONCE], _roll_table(ship.damping, felt, shape)
            shortest_s, longest_s, wave_s = _natural_periods(trial, rows, table)
            lowest[:, rows] = np.fmin(lowest[:, rows], [shortest_s, wave_s])
            highest[:, rows] = np.fmax(highest[:, rows], [longest_s, wave_s])
        pinned = (lowest[0] >= period_s / (1 + MOST_PULL)) & (highest[0] <= period_s * (1 + MOST_PULL))
        apart = (period_s < lowest[1] / (1 + SAME_PERIOD)) | (period_s > highest[1] * (1 + SAME_PERIOD))
        resonant &= ~chosen | (pinned & apart)
    return Resonance(resonant, lowest[0], highest[0], lowest[1], highest[1])


def _guesses(rolls: LoggedRolls) -> Iterator[LoggedRolls]:
    """The log with its gaps in heading and speed filled, in each of the ways that matter."""
    for heading_deg, speed_kn in product(_UNLOGGED_HEADINGS_DEG, _UNLOGGED_SPEEDS_KN):
        waves = replace(rolls.waves, heading_deg=np.nan_to_num(rolls.waves.heading_deg, nan=heading_deg))
        yield replace(rolls, waves=waves, speed_kn=np.nan_to_num(rolls.speed_kn, nan=speed_kn))


def _natural_periods(rolls: LoggedRolls, rows: Ints, table: np.ndarray) -> tuple[Floats, Floats, Floats]:
    """The shortest and longest natural period that fit each roll, and the encounter period of its chief waves."""
    waves, period_s = rolls.waves, rolls.period_s[rows, None]
    hs_m = np.nan_to_num(waves.hs_m[rows])
    wave_s = np.where(hs_m > 0, waves.mean_period_s[rows], period_s)
    heading_deg = np.abs((np.nan_to_num(waves.heading_deg[rows]) + 180) % 360 - 180)
    advance = np.abs(rolls.speed_kn[rows, None]) * KNOT_MS / (GRAVITY_MS2 * wave_s)
    advances = np.minimum(np.rint(advance / _ADVANCE_STEP).astype(int), _ADVANCES - 1)[..., None]
    headings = np.rint(heading_deg / _HEADING_STEP_DEG).astype(int)[..., None]
    tuning = np.rint(np.log(period_s / wave_s) / _STEP).astype(int)[..., None] + _TRIED
    tuning = np.clip(tuning - _TABLED[0], 0, len(_TABLED) - 1)
    natural_s, energy = period_s * np.exp(_STEP * _TRIED), (hs_m**2 / wave_s**4)[..., None]
    # The pull may always be none at all.
    too_quick = too_slow = np.broadcast_to(_TRIED == 0, natural_s.shape)
    # Speed brings short waves into tune with the oscillator, which a hull may hardly feel. So she is tried at rest too.
    moving, at_rest = table[:, advances, headings, tuning], table[:, 0, headings, tuning]
    for unit_variance, squared_frequency in (moving, at_rest):
        forced = energy * unit_variance
        # Whatever she rolls beyond what the waves can force, as after gusts and wave groups, is at her own period.
        free = np.maximum(rolls.deviation_rad[rows, None] ** 2 - forced.sum(axis=1), 0)
        rate = (forced * squared_frequency / wave_s[..., None] ** 2).sum(axis=1) + free * (math.tau / natural_s) ** 2
        rolled_s = math.tau * np.sqrt((forced.sum(axis=1) + free) / rate)
        too_quick, too_slow = too_quick | (rolled_s <= period_s), too_slow | (rolled_s >= period_s)
    chief = (energy * moving[0])[..., _TRIED == 0][..., 0].argmax(axis=1)
    pace = np.abs(1 - math.tau * advance * np.cos(np.radians(heading_deg)))
    return (
        np.where(too_slow, natural_s, np.inf).min(axis=1) * math.exp(-_STEP),
        np.where(too_quick, natural_s, 0).max(axis=1) * math.exp(_STEP),
        (wave_s / np.maximum(pace, 1e-3))[np.arange(len(rows)), chief],
    )


@lru_cache(maxsize=16)
def _roll_table(damping: float, felt_at_resonance: float, spectrum: Spectrum) -> np.ndarray:
    """The most variance that the waves can force, and the mean squared frequency of that roll.

    A hull feels all the slope of a long wave, and less of a shorter one. For the variance, which must not be too low,
    that fall stops at her natural period.

    Each is by advance, heading and natural period, in a spread sea of 1 m and 1 s.
    """
    omega = math.tau * np.geomspace(0.4, 6, 400)
    slopes = spectrum.density(omega, np.ones(1)) * (omega**2 / GRAVITY_MS2) ** 2 * np.gradient(omega)
    natural = math.tau * np.exp(-_STEP * _TABLED, dtype=np.float32)[:, None]
    felt = felt_at_resonance ** (2 * np.minimum((omega / natural) ** 2, 20))
    most_felt = np.maximum(felt, felt_at_resonance**2)
    # The encounter frequency depends only on the part of the advance that lies along the waves.
    alongs = _ADVANCE_STEP * np.arange(1 - _ADVANCES, _ADVANCES)
    moments = np.empty((3, len(alongs), len(_TABLED)))
    for place, along in enumerate(alongs):
        met = omega - along * omega**2
        tuning = (met.astype(np.float32) / natural) ** 2
        gain = 1 / ((1 - tuning) ** 2 + 4 * damping**2 * tuning)
        moments[:, place] = (gain * most_felt) @ slopes, *np.array([slopes, slopes * met**2]) @ (gain * felt).T
    directions = np.radians(np.arange(0, 360, _HEADING_STEP_DEG))
    spread = np.cos(directions[: len(directions) // 2 + 1, None] - directions).clip(0) ** 2
    weights = spread / spread.sum(axis=1, keepdims=True) * np.sin(directions) ** 2
    along = np.rint(np.arange(_ADVANCES)[:, None] * np.cos(directions)).astype(int) + _ADVANCES - 1
    most, variance, rate = weights @ moments[:, along]
    return np.array([most, rate / variance], dtype=np.float32)
