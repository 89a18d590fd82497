"""Whether a logged roll is the ship's own, and so tells her natural period.

The waves pull a roll's period towards theirs. To see how far, try every natural period on a damped oscillator that the
slope of the logged waves drives, and keep those that could have given the logged roll. The stated GM plays no part.
"""

import math
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from ..core.arrays import Bools, Floats, Ints
from ..core.units import GRAVITY_MS2, KNOT_MS
from .roll_oscillator import ADVANCE_STEP, ADVANCES, HEADING_STEP_DEG, STEP, TABLED, Oscillator, forced_roll
from .spectra import Spectrum
from .wave_systems import WaveSystems

MOST_PULL = 0.08
"""A roll is resonant if no natural period further than this share from its period could have given it."""
SAME_PERIOD = 0.07
"""A roll within this share of the waves' encounter period may be theirs alone: any ship follows a regular swell."""

_TRIED = np.concatenate([np.arange(-70, -10, 5), np.arange(-10, 11), np.arange(15, 141, 5)])
"""In `STEP`s from the logged period: from half of it to four times, and closely where the answer can lie."""
_TELLING = np.array([-7, 0, 7])
"""Those just beyond `MOST_PULL`. They alone rule out nearly every roll that is not resonant."""
_UNLOGGED_HEADINGS_DEG, _UNLOGGED_SPEEDS_KN = (0, 45, 90, 135, 180), (0, 15)
_VALUES_AT_ONCE = 2**15


@dataclass(frozen=True, eq=False)
class LoggedRolls:
    """By report; NaN is not logged."""

    period_s: Floats
    deviation_rad: Floats
    waves: WaveSystems
    has_swell: Bools
    speed_kn: Floats

    def take(self, rows: Ints) -> "LoggedRolls":
        waves = WaveSystems(*(values.take(rows, axis=0) for values in vars(self.waves).values()))
        return LoggedRolls(
            self.period_s[rows], self.deviation_rad[rows], waves, self.has_swell[rows], self.speed_kn[rows]
        )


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

    def take(self, rows: slice) -> "Resonance":
        return Resonance(*(values[rows] for values in vars(self).values()))


def resonance(rolls: LoggedRolls, ship: Oscillator, spectrum: Spectrum) -> Resonance:
    """Where a heading or the speed is not logged, the answer holds for any."""
    waves, present = rolls.waves, rolls.waves.hs_m > 0
    timed = present.any(axis=1) & (~present | (waves.mean_period_s > 0)).all(axis=1)
    usable = timed & (rolls.period_s > 0) & (rolls.deviation_rad > 0)
    placed = np.isfinite(rolls.speed_kn) & (~present | np.isfinite(waves.heading_deg)).all(axis=1)
    lowest, highest = np.full((2, 2, len(usable)), np.nan)
    resonant, unplaced = usable.copy(), np.flatnonzero(usable & ~placed)
    trials = [(np.flatnonzero(usable & placed), None)]
    trials += [(unplaced, guess) for guess in product(_UNLOGGED_HEADINGS_DEG, _UNLOGGED_SPEEDS_KN)]
    # Each further trial can only widen the periods that fit, so a roll that has failed one needs no other.
    for chosen, guess in trials:
        if not len(chosen := chosen[resonant[chosen]]):
            continue
        own = _filled(rolls.take(chosen), *guess) if guess else rolls.take(chosen)
        seas = _RollingSeas.of(own)
        for tried, (narrow, table) in product((_TELLING, _TRIED), forced_roll(ship, spectrum, seas.advances)):
            wanted = np.flatnonzero(resonant[chosen] & (own.has_swell | (not narrow)))
            for start in range(0, len(wanted), at_once := _VALUES_AT_ONCE // len(tried)):
                part = wanted[start : start + at_once]
                shortest_s, longest_s, wave_s = _natural_periods(seas, part, tried, table)
                rows, period_s = chosen[part], own.period_s[part]
                lowest[:, rows] = low = np.fmin(lowest.take(rows, axis=1), [shortest_s, wave_s])
                highest[:, rows] = high = np.fmax(highest.take(rows, axis=1), [longest_s, wave_s])
                pinned = (low[0] >= period_s / (1 + MOST_PULL)) & (high[0] <= period_s * (1 + MOST_PULL))
                apart = (period_s < low[1] / (1 + SAME_PERIOD)) | (period_s > high[1] * (1 + SAME_PERIOD))
                resonant[rows] = pinned & apart
    return Resonance(resonant, lowest[0], highest[0], lowest[1], highest[1])


def _filled(rolls: LoggedRolls, heading_deg: float, speed_kn: float) -> LoggedRolls:
    """The log with that heading and speed in its gaps."""
    waves = replace(rolls.waves, heading_deg=np.nan_to_num(rolls.waves.heading_deg, nan=heading_deg))
    return replace(rolls, waves=waves, speed_kn=np.nan_to_num(rolls.speed_kn, nan=speed_kn))


@dataclass(frozen=True, eq=False)
class _RollingSeas:
    """Where the waves of some rolls lie in the tables of `forced_roll`. The arrays are by wave system and roll."""

    rolls: LoggedRolls
    advances: Ints
    """Those that the tables must have, of which the first is 0."""
    advance: Ints
    """The place among those."""
    heading: Ints
    tuning: Ints
    """The place among the natural periods of one that equals the logged period."""
    energy: np.ndarray
    """Over the roll's own variance. Like the tables, this and the next are in single precision."""
    squared_frequency: np.ndarray
    """What turns a table's into that over the logged roll's."""
    encounter_s: Floats

    @classmethod
    def of(cls, rolls: LoggedRolls) -> "_RollingSeas":
        hs_m, mean_period_s, heading_deg = (np.ascontiguousarray(each.T) for each in vars(rolls.waves).values())
        wave_s = np.where(hs_m > 0, mean_period_s, rolls.period_s)
        heading_deg = np.abs((np.nan_to_num(heading_deg) + 180) % 360 - 180)
        advance = np.abs(rolls.speed_kn) * KNOT_MS / (GRAVITY_MS2 * wave_s)
        steps = np.minimum(np.rint(advance / ADVANCE_STEP).astype(int), ADVANCES - 1)
        used = np.bincount(np.append(0, steps)) > 0
        pace = np.abs(1 - math.tau * advance * np.cos(np.radians(heading_deg)))
        return cls(
            rolls=rolls,
            advances=np.flatnonzero(used),
            advance=np.cumsum(used)[steps] - 1,
            heading=np.rint(heading_deg / HEADING_STEP_DEG).astype(int),
            tuning=np.rint(np.log(rolls.period_s / wave_s) / STEP).astype(int) - TABLED[0],
            energy=(np.nan_to_num(hs_m) ** 2 / np.square(wave_s**2 * rolls.deviation_rad)).astype(np.float32),
            squared_frequency=np.square(rolls.period_s / (math.tau * wave_s), dtype=np.float32),
            encounter_s=wave_s / np.maximum(pace, 1e-3),
        )


def _natural_periods(seas: _RollingSeas, rows: Ints, tried: Ints, table: np.ndarray) -> tuple[Floats, Floats, Floats]:
    """The shortest and longest of the `tried` periods that fit each roll, and its chief waves' encounter period."""
    period_s, (_, headings, periods) = seas.rolls.period_s[rows], table.shape[1:]
    # The arrays are by wave system, tried period and roll. Variances and frequencies are over those of the logged roll.
    energy, scale, tuning, heading, advance = (
        each.take(rows, axis=1)[:, None]
        for each in (seas.energy, seas.squared_frequency, seas.tuning, seas.heading, seas.advance)
    )
    at_rest = np.clip(tuning + tried[:, None], 0, periods - 1) + heading * periods
    moving = at_rest + advance * (headings * periods)
    natural, own = np.exp(STEP * tried), tried == 0
    # The pull may always be none at all.
    too_quick = too_slow = own[:, None]
    # Speed brings short waves into tune with the oscillator, which a hull may hardly feel. So she is tried at rest too.
    for places in (moving, at_rest):
        forced = energy * table[0].take(places)
        # Whatever she rolls beyond what the waves can force, as after gusts and wave groups, is at her own period.
        free = np.maximum(1 - forced.sum(axis=0), 0)
        # Each part pulls the mean squared frequency from the logged one, by its variance.
        pull = (forced * (table[1].take(places) * scale - 1)).sum(axis=0)
        pull += free * (natural[:, None] ** -2 - 1).astype(np.float32)
        too_quick, too_slow = too_quick | (pull >= 0), too_slow | (pull <= 0)
    chief = (energy * table[0].take(moving[:, own]))[:, 0].argmax(axis=0)
    return (
        period_s * natural[too_slow.argmax(axis=0)] * math.exp(-STEP),
        period_s * natural[::-1][too_quick[::-1].argmax(axis=0)] * math.exp(STEP),
        seas.encounter_s[chief, rows],
    )
