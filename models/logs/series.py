"""An accelerometer's samples, for the counting of stress cycles."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class AccelerationSeries:
    """The samples behind one report, at the same times on every axis, without spikes and vibration."""

    step_s: float
    duration_s: float
    """The time that they cover, without any gaps."""
    ms2: Mapping[str, NDArray[np.float32]]
    """By axis, about its mean."""
    may_be_in_g: frozenset[str] = frozenset()
    """The axes whose unit is assumed."""
