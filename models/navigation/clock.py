"""Times as hours since 1970, which is how tracks and routes do their arithmetic."""

from datetime import datetime

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Floats, Ints, Times

_EPOCH = np.datetime64(0, "us")


def to_hours(times: ArrayLike | datetime) -> Floats:
    return (np.asarray(times, dtype="datetime64[us]") - _EPOCH) / np.timedelta64(1, "h")


def to_times(hours: ArrayLike) -> Times:
    """The inverse of `to_hours`, to the nearest second."""
    return _EPOCH + np.round(np.asarray(hours, dtype=float) * 3600).astype("timedelta64[s]")


def months_since_1970(hours: ArrayLike) -> Ints:
    return to_times(hours).astype("datetime64[M]").astype(np.int64)


def month_of(hours: ArrayLike) -> Ints:
    """The calendar month, 1 to 12."""
    return months_since_1970(hours) % 12 + 1
