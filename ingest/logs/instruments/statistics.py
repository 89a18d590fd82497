"""The figures and peaks of one interval, from its samples. Times are seconds, in rising order."""

import math
from dataclasses import dataclass

import numpy as np

from ....models.core.arrays import Bools, Floats

_LONGEST_STEP_FOR_PERIOD_S = 2.05
_LEAST_STEPS_PER_PERIOD = 3
_LEAST_CYCLES = 2
_SMOOTHING_S = 1
"""A fast sensor's noise about the mean would otherwise count as crossings."""
_GUST_S = 60
_LEAST_STEADINESS = 0.05


def spread(stamps: Floats) -> Floats:
    """Times for samples that came faster than their clock ticked, evenly after each tick."""
    ticks, first, counts = np.unique(stamps, return_index=True, return_counts=True)
    if len(ticks) in (1, len(stamps)):
        return stamps
    steps = np.diff(ticks) / counts[:-1]
    usual = np.median(steps)
    steps = np.append(np.where(steps < 1.5 * usual, steps, usual), usual)
    return stamps + (np.arange(len(stamps)) - np.repeat(first, counts)) * np.repeat(steps, counts)


def covered_s(times: Floats, gap_s: float) -> float:
    """The time that samples cover. Each counts until the next, or for the usual step if a longer gap follows."""
    steps = np.diff(times)
    steps = steps[steps <= gap_s]
    return float(steps.sum() + np.median(steps) * (len(times) - len(steps))) if len(steps) else math.nan


def amplitudes(values: Floats) -> tuple[float, float, float]:
    """The mean, significant and largest single amplitude about the mean, which is the steady list or trim.

    The first two are those of Rayleigh amplitudes, 1.25 and 2 deviations, as the predictions are.
    """
    deviation, largest = float(values.std()), float(np.abs(values - values.mean()).max())
    return min(math.sqrt(math.pi / 2) * deviation, largest), 2 * deviation, largest


def follows_cycles(times: Floats) -> bool:
    """Whether samples are close enough to show each of a ship's rolls."""
    return len(times) > 1 and bool(np.median(np.diff(times)) <= _LONGEST_STEP_FOR_PERIOD_S)


def crossing_period_s(times: Floats, values: Floats) -> float:
    """The mean time between upward crossings of the mean, leaving out cycles with a gap in them."""
    steps = np.diff(times)
    step = float(np.median(steps))
    if not 0 < step <= _LONGEST_STEP_FOR_PERIOD_S:
        return math.nan
    width = min(max(1, round(_SMOOTHING_S / step)), len(values))
    level = np.convolve(values - values.mean(), np.ones(width), mode="same")
    below = np.flatnonzero((level[:-1] < 0) & (level[1:] >= 0))
    below = below[(below >= width) & (below < len(values) - width)]
    above = below + 1
    crossings = times[below] + (times[above] - times[below]) * level[below] / (level[below] - level[above])
    gaps_so_far = np.concatenate([[0], np.cumsum(steps > max(2.5 * step, 1.5))])
    cycles = np.diff(crossings)[gaps_so_far[above[1:]] == gaps_so_far[below[:-1]]]
    if len(cycles) < _LEAST_CYCLES:
        return math.nan
    return float(cycles.mean()) if cycles.mean() >= _LEAST_STEPS_PER_PERIOD * step * width else math.nan


def highest_minute(times: Floats, speeds: Floats) -> float:
    """The highest mean over one minute, which is what the design's maximum wind is. Never below the whole mean."""
    ends = np.searchsorted(times, times + _GUST_S - 1e-3)
    counts = ends - np.arange(len(times))
    sums = np.concatenate([[0], np.cumsum(speeds)])
    means = (sums[ends] - sums[:-1]) / counts
    return float(means[counts >= 0.9 * np.median(counts)].max(initial=speeds.mean()))


def mean_direction(degrees: Floats, weights: Floats | None = None) -> float:
    """The direction of the mean vector, or NaN where the directions cancel."""
    known = ~np.isnan(degrees)
    lengths = (np.ones(len(degrees)) if weights is None else weights)[known]
    total = complex((lengths * np.exp(1j * np.radians(degrees[known]))).sum())
    if abs(total) <= _LEAST_STEADINESS * lengths.sum():
        return math.nan
    return round(math.degrees(math.atan2(total.imag, total.real)), 6) % 360


def true_wind(speed: Floats, off_bow_deg: Floats, ship_speed: Floats, drift_deg: Floats) -> tuple[Floats, Floats]:
    """The true wind's speed and angle from the bow, from the apparent wind. `drift_deg` is course less heading."""
    wind = speed * np.exp(1j * np.radians(off_bow_deg)) - ship_speed * np.exp(1j * np.radians(drift_deg))
    return np.abs(wind), np.degrees(np.angle(wind))


def nearest(times: Floats, known_times: Floats, known: Floats, gap_s: float) -> Floats:
    """The known value nearest in time to each of `times`, or NaN if none is within the gap."""
    given = ~np.isnan(known)
    known_times, known = known_times[given], known[given]
    if not len(known):
        return np.full(len(times), np.nan)
    index = np.searchsorted((known_times[:-1] + known_times[1:]) / 2, times)
    return np.where(np.abs(known_times[index] - times) <= gap_s, known[index], np.nan)


CUT_OFF_HZ = 2
"""A ship's motions in waves lie below 0.5 Hz, and her hull whips at about 1 Hz. Engines and propellers are faster."""

_NINES = (9.99, 9.999, 99, 99.9, 99.99, 99.999, 999, 999.25, 999.9, 999.99, 9999, 9999.9, 9999.99)
_MARKERS = np.array([*_NINES, 32767, 32768, 65535], np.float32)
"""With either sign. NetCDF often stores them in single precision."""
_SURE_MARKER = 900
_SPIKE_STEPS = 4
"""A spike stands out from its neighbours by this many times the channel's larger steps (their 95th percentile)."""
_LONGEST_SPIKE_S = 0.5
_SPIKES_KEPT = 50
_LEAST_SAMPLES = 16


@dataclass(frozen=True, eq=False)
class Peaks:
    count: int
    step_s: float
    span_s: float
    mean: float
    """Without spikes."""
    median: float
    read: Floats
    """The lowest and highest reading that is no spike, and the largest spikes."""
    smooth: Floats
    """The lowest and highest value without spikes and vibration."""
    frozen_s: float
    """The longest time for which the reading did not change."""

    @property
    def is_flat(self) -> bool:
        return bool(np.ptp(self.read) == 0)

    @property
    def is_fast(self) -> bool:
        """Whether one sample is too brief to be the ship's motion."""
        return self.step_s <= 1.01 * _LONGEST_SPIKE_S


def markers(values: Floats, *, vertical: bool) -> Bools:
    """Where a logger wrote its mark for no value. In milli-g such a number may be a reading, as the others show.

    A vertical channel that carries gravity reads exactly zero only when it has dropped out.
    """
    marked = np.isin(np.abs(values).astype(np.float32), _MARKERS)
    if vertical:
        others = values[~marked & (values != 0)]
        if len(others) >= _LEAST_SAMPLES and 3 * others.std() < abs(others.mean()):
            marked |= values == 0
    others = values[~marked]
    if not marked.any() or len(others) < 2:
        return marked
    between = np.interp(np.arange(len(values)), np.flatnonzero(~marked), others)
    follows = (np.abs(values - between) <= np.abs(np.diff(others)).max()) & (np.abs(values) < _SURE_MARKER)
    among = (values >= others.min()) & (values <= others.max())
    return marked & ~among & ~(follows & (values != 0))


def peaks_of(times: Floats, values: Floats) -> Peaks:
    step_s = float(np.median(np.diff(times))) if len(times) > 1 else np.inf
    clean = _without_spikes(values, step_s)
    spikes = np.unique(values[clean != values])
    spikes = np.concatenate([spikes[:_SPIKES_KEPT], spikes[-_SPIKES_KEPT:]])
    smooth = np.clip(_without_vibration(clean, step_s), clean.min(), clean.max())
    starts = np.flatnonzero(np.diff(values, prepend=np.nan) != 0)
    return Peaks(
        count=len(values),
        step_s=step_s,
        span_s=float(times[-1] - times[0]),
        mean=float(clean.mean()),
        median=float(np.median(values)),
        read=np.array([clean.min(), clean.max(), *spikes]),
        smooth=np.array([smooth.min(), smooth.max()]),
        frozen_s=float((times[np.append(starts[1:], len(times)) - 1] - times[starts]).max()),
    )


def smoothed(values: Floats, step_s: float) -> Floats:
    return _without_vibration(_without_spikes(values, step_s), step_s)


def _without_spikes(values: Floats, step_s: float) -> Floats:
    """A spike of one sample, or of two from a fast sensor, gives way to the median around it."""
    if len(values) < _LEAST_SAMPLES:
        return values
    reach = 2 if 2 * step_s <= _LONGEST_SPIKE_S else 1
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(values, reach, "reflect"), 2 * reach + 1)
    around = np.median(windows, axis=1)
    steps = np.abs(np.diff(values))
    return np.where(np.abs(values - around) > _SPIKE_STEPS * np.quantile(steps, 0.95), around, values)


def _without_vibration(values: Floats, step_s: float) -> Floats:
    """A fourth-order Butterworth low-pass, run forwards and backwards so that no peak is shifted."""
    if len(values) < _LEAST_SAMPLES or not 0 < step_s < 0.45 / CUT_OFF_HZ:
        return values
    from scipy import signal  # Slow to import, and only a fast sensor needs it.

    sections = signal.butter(4, CUT_OFF_HZ, fs=1 / step_s, output="sos")
    return signal.sosfiltfilt(sections, values, padtype="even", padlen=min(len(values) - 1, round(2 / step_s)))
