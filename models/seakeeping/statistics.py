"""Amplitudes in irregular seas, for many sea states at once (Van Hoorn 3.5 and 4.8)."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from functools import reduce

import numpy as np

from ..core.arrays import Floats, Ints, distinct_rows
from ..settings.engineering import MotionSettings
from .channels import Channels, Mode
from .moment_table import MomentTable, Places, TableKind, moment_table
from .rao_set import ROLL, RaoSet, RollResonance
from .spectra import Spectrum
from .wave_systems import WaveSystems

MEAN_PER_DEVIATION = 1.25
MEAN_PER_SIGNIFICANT = MEAN_PER_DEVIATION / 2
"""A Rayleigh motion's mean amplitude, 1.25 sqrt(m0), over its significant one, 2 sqrt(m0)."""

_DIRECTION_STEP_DEG = 3
_ROWS_AT_ONCE = 8192
_VALUES_AT_ONCE = 2**17
_ROUGH_ROUNDS, _FINE_ROUNDS = 2, 2
_HEIGHT_STEP = math.log(1.005)
"""Quadratic damping is linearised at heights this far apart. Scaling from the nearest is good to 0.13%."""
_TIE = 1e-5
"""Of headings whose responses are this close, the first is named, whatever the rounding."""


@dataclass(frozen=True, eq=False)
class Amplitudes:
    """Single amplitudes, by sea state and channel; NaN where they are unknown."""

    extreme: Floats
    """The most probable largest."""
    mean: Floats
    crossing_period_s: Floats
    """The response's own zero-crossing period."""
    heading_deg: Floats
    """With the wave's mean period and the speed: what gave the extreme, where there was a choice."""
    wave_period_s: Floats
    speed_kn: Floats
    hs_m: Floats
    wanted_speed_kn: Floats
    """The ship's own, which `speed_kn` stands in for where the RAOs lack it."""
    harmonic_period_s: Floats
    """At which a harmonic motion of the extreme's amplitude has the largest acceleration that any of the seas gives."""

    @classmethod
    def unknown(cls, shape: tuple[int, int]) -> "Amplitudes":
        return cls(*(np.full(shape, np.nan) for _ in fields(cls)))

    def take(self, rows: Ints) -> "Amplitudes":
        return Amplitudes(*(values[rows] for values in vars(self).values()))

    def channel(self, index: int) -> "Amplitudes":
        return Amplitudes(*(values[:, index, None] for values in vars(self).values()))

    def sizes_at(self, rows: Ints) -> "Amplitudes":
        """The same without what gave each extreme, which for a million reports is most of the copying."""
        unknown = np.broadcast_to(np.nan, (len(rows), self.extreme.shape[1]))
        sizes = ("extreme", "mean", "crossing_period_s", "harmonic_period_s")
        return Amplitudes(*(values[rows] if name in sizes else unknown for name, values in vars(self).items()))

    def or_worse(self, other: "Amplitudes") -> "Amplitudes":
        """The worse of the two, which is unknown where either is."""
        keep = np.isnan(self.extreme) | (self.extreme >= other.extreme)
        worse = Amplitudes(*(np.where(keep, own, vars(other)[name]) for name, own in vars(self).items()))
        quickest = np.maximum(self.quickness, other.quickness)
        return replace(
            worse, mean=np.maximum(self.mean, other.mean), harmonic_period_s=_harmonic_period_s(worse.extreme, quickest)
        )

    @property
    def quickness(self) -> Floats:
        return self.extreme / self.harmonic_period_s**2


def design_speed_kn(hs_m: Floats, heading_deg: Floats, settings: MotionSettings) -> Floats:
    """Van Hoorn 3.5: the ship slows down as the waves grow, and sooner in head seas. The arguments broadcast."""
    return speed_in_band_kn(speed_band(hs_m, settings), heading_deg, settings)


def speed_band(hs_m: Floats, settings: MotionSettings) -> Ints:
    """How many of the heights at which the ship slows down each one has passed."""
    band = np.zeros(np.shape(hs_m), dtype=int)
    for index, step_m in enumerate(settings.speed_steps_m):
        band += hs_m > step_m if index else hs_m >= step_m
    return band


def speed_in_band_kn(band: Ints, heading_deg: Floats, settings: MotionSettings) -> Floats:
    on_the_beam = np.abs(heading_deg % 180 - 90) <= settings.beam_sector_deg
    return np.where(on_the_beam, np.take(settings.beam_speeds_kn, band), np.take(settings.head_speeds_kn, band))


def worst_amplitudes(
    raos: RaoSet,
    channels: Channels,
    *,
    hs_m: Floats,
    mean_periods_s: Floats,
    duration_s: Floats,
    headings_deg: Sequence[float],
    settings: MotionSettings,
    damping_factor: float = 1,
    by_mean: bool = False,
    speed_bands: Ints | None = None,
) -> Amplitudes:
    """The largest over each sea state's periods (a column each, padded with NaN) and the headings, from either side.

    `hs_m` has a height for each sea state, or for each period, and gives the speed unless `speed_bands` does. With
    `by_mean`, all is that of the sea with the largest mean. Each distinct sea is computed once, and unless the damping
    is quadratic, once for all the heights of one speed.
    """
    count, tried = len(mean_periods_s), mean_periods_s > 0
    heights_m = np.broadcast_to(hs_m[:, None] if hs_m.ndim == 1 else hs_m, tried.shape)
    tried &= np.isfinite(heights_m) & np.isfinite(duration_s)[:, None]
    if not tried.any():
        return Amplitudes.unknown((count, channels.count))
    hs, period, duration = heights_m[tried], mean_periods_s[tried], np.repeat(duration_s, tried.sum(axis=1))
    band = speed_band(hs, settings) if speed_bands is None else speed_bands[tried]
    step = _height_step(hs, raos, channels)
    distinct, which = distinct_rows(step * len(settings.head_speeds_kn) + band, period, duration)
    computed_m = np.exp(_HEIGHT_STEP * step[distinct])
    trials = _Trials(computed_m, band[distinct], period[distinct], duration[distinct])
    each = _at_worst_heading(raos, channels, trials, headings_deg, settings, damping_factor, by_mean)
    # Padding points at a trial too, with a scale of 0, so that it is never the worst of a sea that has any height.
    trial, scale = np.zeros(tried.shape, np.int64), np.zeros(tried.shape)
    trial[tried], scale[tried] = which, hs / computed_m[which]
    trial = np.where(tried, trial, trial[np.arange(count), tried.argmax(axis=1), None])
    # By channel and trial, since the largest along an array's last axis is much the quickest to find.
    extremes, means, quickness = (np.ascontiguousarray(sizes.T) for sizes in (each.extreme, each.mean, each.quickness))
    channel = np.arange(channels.count)

    def of_rows(rows: slice) -> Amplitudes:
        own, factor = trial[rows], scale[rows]
        extreme, mean = extremes.take(own, axis=1) * factor, means.take(own, axis=1) * factor
        column, row = (mean if by_mean else extreme).argmax(axis=2).T, np.arange(len(own))[:, None]
        blank = np.where(tried[rows].any(axis=1, keepdims=True), 0 * extreme[channel, row, column], np.nan)
        largest, at = extreme[channel, row, column] + blank, (own[row, column], channel)
        return Amplitudes(
            extreme=largest,
            mean=mean.max(axis=2).T + blank,
            crossing_period_s=each.crossing_period_s[at] + blank,
            heading_deg=each.heading_deg[at] + blank,
            wave_period_s=each.wave_period_s[at] + blank,
            speed_kn=each.speed_kn[at] + blank,
            wanted_speed_kn=each.wanted_speed_kn[at] + blank,
            hs_m=heights_m[rows][row, column] + blank,
            harmonic_period_s=_harmonic_period_s(largest, (quickness.take(own, axis=1) * factor).max(axis=2).T),
        )

    return _in_batches(of_rows, (count, channels.count), _VALUES_AT_ONCE // (tried.shape[1] * channels.count))


def _height_step(hs_m: Floats, raos: RaoSet, channels: Channels) -> Ints:
    """The number of the height at which each sea is computed, and from which it is scaled."""
    if channels.feels_roll and raos.resonance and not raos.resonance.is_linear:
        return np.rint(np.log(np.fmax(hs_m, 0.01)) / _HEIGHT_STEP).astype(int)
    return np.zeros(len(hs_m), int)


@dataclass(frozen=True)
class _Trials:
    """Seas of one period each."""

    hs_m: Floats
    speed_band: Ints
    period_s: Floats
    duration_s: Floats


def _at_worst_heading(
    raos: RaoSet,
    channels: Channels,
    trials: _Trials,
    headings_deg: Sequence[float],
    settings: MotionSettings,
    damping_factor: float,
    by_mean: bool,
) -> Amplitudes:
    """A heading that the RAOs lack leaves the worst unknown."""
    if not (raos.symmetric and channels.symmetric):
        headings_deg = list(dict.fromkeys([*headings_deg, *((360 - heading) % 360 for heading in headings_deg)]))
    kind = _kind(settings, tuple(headings_deg), spread=settings.spreading, damping_factor=damping_factor)
    wanted_kn = speed_in_band_kn(np.arange(len(settings.head_speeds_kn)), np.array(headings_deg)[:, None], settings)
    sides = raos.speeds_around(wanted_kn)
    speeds_kn, direction = np.concatenate(sides), np.tile(np.arange(len(headings_deg)), len(sides))
    headings, channel = np.array(headings_deg, dtype=float)[direction], np.arange(channels.count)

    def of_rows(rows: slice) -> Amplitudes:
        hs, period, speed = trials.hs_m[rows], trials.period_s[rows], speeds_kn[:, trials.speed_band[rows]]
        seas = _Seas(hs[None, None], period[None, None], direction[:, None], speed)
        extreme, mean, crossing = _amplitudes(_moments(raos, channels, kind, seas), trials.duration_s[rows])
        ranked = mean if by_mean else extreme
        top = ranked.max(axis=1, keepdims=True)
        worst, row = (ranked >= (1 - _TIE) * top).argmax(axis=1).T, np.arange(len(hs))[:, None]
        largest = extreme[channel, worst, row] + 0 * top[:, 0].T if by_mean else top[:, 0].T
        return Amplitudes(
            extreme=largest,
            mean=mean.max(axis=1).T,
            crossing_period_s=crossing[channel, worst, row],
            heading_deg=headings[worst],
            wave_period_s=period[:, None] + 0 * largest,
            speed_kn=speed[worst, row],
            wanted_speed_kn=wanted_kn[direction[worst], trials.speed_band[rows, None]],
            hs_m=hs[:, None] + 0 * largest,
            harmonic_period_s=_harmonic_period_s(largest, (extreme / crossing**2).max(axis=1).T),
        )

    at_once = _VALUES_AT_ONCE // (len(direction) * channels.count)
    return _in_batches(of_rows, (len(trials.hs_m), channels.count), at_once)


def deviations_by_heading(
    raos: RaoSet,
    channels: Channels,
    *,
    hs_m: Floats,
    mean_period_s: Floats,
    headings_deg: Sequence[float],
    settings: MotionSettings,
) -> tuple[Floats, Floats]:
    """The standard deviation and the zero-crossing period at the design speeds, by channel, heading and sea.

    Where the RAOs lack a speed, that on either side with the larger deviation is taken.
    """
    kind = _kind(settings, tuple(headings_deg), spread=settings.spreading)
    wanted_kn = design_speed_kn(hs_m, np.array(headings_deg)[:, None], settings)
    direction, at_once = np.arange(len(headings_deg))[:, None], _VALUES_AT_ONCE // len(headings_deg)
    moments = np.zeros((2, channels.count, *wanted_kn.shape))
    for rows in (slice(start, start + at_once) for start in range(0, len(hs_m), at_once)):
        for speed_kn in raos.speeds_around(wanted_kn[:, rows]):
            seas = _Seas(hs_m[None, None, rows], mean_period_s[None, None, rows], direction, speed_kn)
            found, so_far = _moments(raos, channels, kind, seas)[:2], moments[..., rows]
            so_far[...] = np.where((so_far[0] >= found[0]) | np.isnan(so_far[0]), so_far, found)
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.sqrt(moments[0]), math.tau * np.sqrt(moments[0] / moments[1])


def _harmonic_period_s(amplitude: Floats, over_period_squared: Floats) -> Floats:
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.sqrt(amplitude / over_period_squared)


def amplitudes_in(
    raos: RaoSet,
    channels: Channels,
    systems: WaveSystems,
    *,
    speed_kn: Floats,
    duration_s: Floats,
    settings: MotionSettings,
) -> Amplitudes:
    """In short-crested systems that are met together, at one speed for each sea state.

    Where the RAOs lack that speed, the worse of those on either side is taken.
    """
    one_side = raos.symmetric and channels.symmetric
    kind = _kind(settings, tuple(range(0, 181 if one_side else 361, _DIRECTION_STEP_DEG)), spread=True)

    def of_rows(rows: slice) -> Amplitudes:
        hs, periods, heading = (
            np.ascontiguousarray(values[rows].T)
            for values in (systems.hs_m, systems.mean_period_s, systems.heading_deg)
        )
        heading = heading - 360 * np.floor(heading / 360)
        direction = (np.minimum(heading, 360 - heading) if one_side else heading) / _DIRECTION_STEP_DEG

        def at(speed: Floats) -> Amplitudes:
            seas = _Seas(hs, np.where(periods > 0, periods, np.nan), direction, speed)
            return _with_no_choice(_moments(raos, channels, kind, seas), speed, duration_s[rows])

        return reduce(Amplitudes.or_worse, map(at, raos.speeds_around(speed_kn[rows])))

    return _in_batches(of_rows, (len(speed_kn), channels.count), _ROWS_AT_ONCE)


def amplitudes_at(
    raos: RaoSet,
    channels: Channels,
    sea: WaveSystems,
    *,
    speed_kn: Floats,
    duration_s: Floats,
    settings: MotionSettings,
) -> Amplitudes:
    """In seas like a design's, of one system each, at a given heading and speed: the worse of the two sides.

    The arrays of `sea` have no axis for the systems.
    """
    sides = [sea.heading_deg] if raos.symmetric and channels.symmetric else [sea.heading_deg, -sea.heading_deg % 360]
    # In the order that a design has them, whose tables of moments then serve here too.
    headings = tuple(dict.fromkeys(np.concatenate([np.unique(sides[0])[::-1], np.unique(sides[-1])]).tolist()))
    kind, order = _kind(settings, headings, spread=settings.spreading), np.argsort(headings)
    # Scaled from the same heights too, since the pull of a tie-down magnifies the least difference.
    computed_m = np.exp(_HEIGHT_STEP * _height_step(sea.hs_m, raos, channels))

    def of_rows(rows: slice) -> Amplitudes:
        def at(heading_deg: Floats, speed: Floats) -> Amplitudes:
            direction = order[np.searchsorted(headings, heading_deg[rows], sorter=order)]
            seas = _Seas(computed_m[None, rows], sea.mean_period_s[None, rows], direction[None], speed)
            moments = _moments(raos, channels, kind, seas) * (sea.hs_m[rows] / computed_m[rows]) ** 2
            return _with_no_choice(moments, speed, duration_s[rows])

        speeds = raos.speeds_around(speed_kn[rows])
        return reduce(Amplitudes.or_worse, (at(side, speed) for side in sides for speed in speeds))

    return _in_batches(of_rows, (len(speed_kn), channels.count), _VALUES_AT_ONCE // channels.count)


def _with_no_choice(moments: Floats, speed_kn: Floats, duration_s: Floats) -> Amplitudes:
    extreme, mean, crossing = (values.T for values in _amplitudes(moments, duration_s))
    no_choice, speed = np.full_like(extreme, np.nan), speed_kn[:, None] + 0 * extreme
    return Amplitudes(extreme, mean, crossing, no_choice, no_choice, speed, no_choice, no_choice, crossing)


@dataclass(frozen=True)
class _Seas:
    """Arrays that broadcast. Each but the speed has a first axis for the systems that are met together."""

    hs_m: Floats
    period_s: Floats
    direction: np.ndarray
    speed_kn: Floats


def _kind(
    settings: MotionSettings, directions: tuple[float, ...], *, spread: bool, damping_factor: float = 1
) -> TableKind:
    power = settings.spreading_power if spread else None
    orders = (0, 2, 4) if settings.bandwidth_correction else (0, 2)
    return TableKind(Spectrum.chosen(settings), power, directions, settings.max_heading_gap_deg, orders, damping_factor)


def _moments(raos: RaoSet, channels: Channels, kind: TableKind, seas: _Seas) -> Floats:
    """By order, channel and sea state."""
    blank_if_unknown = 0 * (seas.period_s + seas.speed_kn + seas.direction)
    if raos.open_below_rad_s or raos.open_above_rad_s:
        shortest_s, longest_s = raos.known_periods_s(kind.spectrum)
        blank_if_unknown = np.where(
            (seas.period_s < shortest_s) | (seas.period_s > longest_s), np.nan, blank_if_unknown
        )
    energy = np.where(seas.hs_m == 0, 0, seas.hs_m**2 + blank_if_unknown)
    places = Places.of(
        raos,
        kind,
        speed_kn=np.fmax(seas.speed_kn, raos.speeds_kn[0]),
        direction=np.fmax(seas.direction, 0),
        period_s=np.where(np.isnan(seas.period_s), 10, seas.period_s),
    )
    table = moment_table(raos, channels, kind)
    resonance = raos.resonance if channels.feels_roll else None
    if resonance is None or resonance.is_linear:
        return _summed(table.logarithms(places), energy)
    return _summed(_linearised(table, places, energy, resonance, np.fmax(seas.speed_kn, 0)), energy)


def _summed(logarithms: np.ndarray, energy: Floats) -> Floats:
    moments = energy * np.exp(logarithms)
    if not energy.all():
        moments[..., energy == 0] = 0
    return moments.sum(axis=2)


def _linearised(
    table: MomentTable, places: Places, energy: Floats, resonance: RollResonance, speed_kn: Floats
) -> np.ndarray:
    """The logarithms of the moments with the damping B = sqrt(8 / pi) std(roll rate) B2 added, in each sea state.

    The roll rate itself depends on B, but falls at most as its root. So each round, which goes four fifths of the way
    in the logarithm, leaves at most a fifth of the error. Rough rounds find the two levels of damping to look up.
    """
    roll = moment_table(table.raos, Mode(ROLL), table.kind)

    def between(of: MomentTable, at: Places, below: Ints) -> Callable[[Floats], np.ndarray]:
        low = of.logarithms(at, below)
        rise = of.logarithms(at, below + 1) - low
        return lambda added: low + (of.level_of(added) - below).astype(np.float32) * rise

    def improved(added: Floats, logarithms: np.ndarray) -> Floats:
        rate_rad_s = np.sqrt(_summed(logarithms[1:2], energy)[0, 0])
        needed = table.kind.damping_factor * resonance.added_in_a_sea(rate_rad_s, speed_kn)
        return np.exp(0.2 * np.log(added) + 0.8 * np.log(np.fmax(needed, 1e-9)))

    added, rough = np.full(1, 0.03), places.roughly()
    for _ in range(_ROUGH_ROUNDS):
        added = improved(added, between(roll, rough, roll.level_of(added).astype(int))(added))
    below = roll.level_of(added).astype(int)
    of_roll = between(roll, places, below)
    for _ in range(_FINE_ROUNDS):
        added = improved(added, of_roll(added))
    return of_roll(added) if table is roll else between(table, places, roll.level_of(added).astype(int))(added)


def _amplitudes(moments: Floats, duration_s: Floats) -> tuple[Floats, Floats, Floats]:
    """The extreme and mean amplitude, and the zero-crossing period. An extreme is at least one deviation."""
    m0, m2 = moments[:2]
    deviation = np.sqrt(m0)
    with np.errstate(invalid="ignore", divide="ignore"):
        crossing_s = math.tau * np.sqrt(m0 / m2)
        if len(moments) == 3:
            deviation = deviation * np.fmin(m2 / np.sqrt(m0 * moments[2]), 1)
        factor = np.sqrt(np.fmax(2 * np.log(duration_s / crossing_s), 1)) + 0 * duration_s
    return factor * deviation, MEAN_PER_DEVIATION * deviation, crossing_s


def _in_batches(of_rows: Callable[[slice], Amplitudes], shape: tuple[int, int], at_once: int) -> Amplitudes:
    """Batches keep the working arrays in the processor's cache."""
    at_once = min(max(at_once, 1), _ROWS_AT_ONCE)
    if 0 < shape[0] <= at_once:
        return of_rows(slice(None))
    whole = Amplitudes.unknown(shape)
    for start in range(0, shape[0], at_once):
        rows = slice(start, start + at_once)
        for name, values in vars(of_rows(rows)).items():
            getattr(whole, name)[rows] = values
    return whole
