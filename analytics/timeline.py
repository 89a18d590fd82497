"""Many ships' or voyages' times on one axis, so that one search serves them all."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from ..models.core.arrays import Bools, Ints

_GROUP_SPAN_S = 2**40
"""Far more than lies between any two times, so that groups never come near each other."""


def timeline(group: ArrayLike, hours: ArrayLike) -> Ints:
    """Seconds that are in order of group, and within a group in order of time."""
    return np.asarray(group, dtype=np.int64) * _GROUP_SPAN_S + seconds(hours)


def seconds(hours: ArrayLike) -> Ints:
    return np.round(np.asarray(hours, dtype=float) * 3600).astype(np.int64)


def nearest(sorted_times: Ints, times: Ints, within_h: float) -> Ints:
    """For each time, the position of the nearest of `sorted_times`, or -1 if none is within reach."""
    if len(sorted_times) == 0:
        return np.full(len(times), -1)
    after = np.minimum(np.searchsorted(sorted_times, times), len(sorted_times) - 1)
    before = np.maximum(after - 1, 0)
    found = np.where(np.abs(times - sorted_times[before]) <= np.abs(sorted_times[after] - times), before, after)
    return np.where(np.abs(sorted_times[found] - times) <= seconds(within_h), found, -1)


def nearest_value(sorted_times: Ints, values: np.ndarray, times: Ints, within_h: float, default: float) -> np.ndarray:
    """For each time, the value at the nearest of `sorted_times`, or `default` if none is within reach."""
    return np.append(values, default)[nearest(sorted_times, times, within_h)]


def changes(*keys: np.ndarray) -> Bools:
    """Where a run of equal keys starts."""
    starts = np.zeros(len(keys[0]), dtype=bool)
    starts[:1] = True
    for key in keys:
        starts[1:] |= key[1:] != key[:-1]
    return starts


def spans(sorted_groups: Ints, count: int) -> list[slice]:
    """The rows of each of the groups 0 to `count` - 1."""
    edges = np.searchsorted(sorted_groups, np.arange(count + 1)).tolist()
    return [slice(start, stop) for start, stop in pairwise(edges)]


def rows_of(chosen: Sequence[slice]) -> Ints:
    """The rows of some of the `spans`, together."""
    return np.concatenate([np.arange(span.start, span.stop) for span in chosen])
