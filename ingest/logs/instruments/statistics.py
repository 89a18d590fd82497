"""The figures of one interval, from its samples. Times are seconds, in rising order."""

import math

import numpy as np

from ....models.core.arrays import Floats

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
