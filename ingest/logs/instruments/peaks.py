"""The extremes of one accelerometer channel over one interval, in the file's own unit, which may not be known yet."""

from dataclasses import dataclass

import numpy as np

from ....models.core.arrays import Bools, Floats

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
