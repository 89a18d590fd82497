"""An interval's accelerations as one series, which is kept only where stress cycles are to be counted."""

from collections.abc import Mapping

import numpy as np

from ....models.logs.series import AccelerationSeries
from . import statistics
from .interval import AXES, Channel, Samples

_LEAST_SAMPLES = 16
_LONGEST_STEP_S = 2.05
"""Slower samples miss whole waves."""
_KEPT_STEP_S = 0.2
"""Samples this far apart hold all that the filter lets through."""
_LEAST_SHARE = 0.95
"""An axis that covers less of the time than this is left out, since the phases would be lost."""


def series_of(channels: Mapping[Channel, Samples]) -> AccelerationSeries | None:
    """In the file's own units. None if no axis follows the ship's cycles."""
    axes, covered_s = {}, {}
    for channel, (times, values, _) in channels.items():
        if channel.kind in AXES:
            kept = ~statistics.markers(values, vertical=channel.kind == "z")
            times, values = times[kept], values[kept]
            if len(times) >= _LEAST_SAMPLES and 0 < (step_s := float(np.median(np.diff(times)))) <= _LONGEST_STEP_S:
                axes[channel.kind] = times, statistics.smoothed(values, step_s), step_s
                covered_s[channel.kind] = statistics.covered_s(times, max(2.5 * step_s, 1.5))
    if not axes:
        return None
    duration_s = max(covered_s.values())
    whole = {kind: axis for kind, axis in axes.items() if covered_s[kind] >= _LEAST_SHARE * duration_s}
    times, _, step_s = min(whole.values(), key=lambda axis: axis[2])
    every = max(int(_KEPT_STEP_S / step_s + 1e-3), 1)
    kept = {
        str(kind): (np.interp(times[::every], own_times, values) - values.mean()).astype(np.float32)
        for kind, (own_times, values, _) in whole.items()
    }
    return AccelerationSeries(step_s * every, duration_s, kept)
