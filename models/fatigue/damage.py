"""Miner's sum on an S-N curve, from counted stress ranges or from the spectrum of a sea state."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import scipy

from ..core.arrays import Floats

_KNEE_CYCLES = 1e7
_LOW_STRESS_SLOPE = 5
_REFERENCE_THICKNESS_MM = 25


@dataclass(frozen=True)
class SNCurve:
    """log N = log a - m log S, for a stress range S in MPa. The slope becomes 5 at 1e7 cycles, with no cut-off."""

    slope: int
    log_a: float
    log_a_below_knee: float
    thickness_exponent: float

    @property
    def knee_mpa(self) -> float:
        return (10**self.log_a / _KNEE_CYCLES) ** (1 / self.slope)

    def for_thickness(self, thickness_mm: float) -> Self:
        """The curve of a plate that thick, in which a range counts (t / 25 mm)^k times. A thin plate gains nothing."""
        shift = self.thickness_exponent * math.log10(max(thickness_mm / _REFERENCE_THICKNESS_MM, 1))
        return replace(
            self,
            log_a=self.log_a - self.slope * shift,
            log_a_below_knee=self.log_a_below_knee - _LOW_STRESS_SLOPE * shift,
        )

    def damage_of_cycles(self, ranges_mpa: Floats, cycles: Floats) -> float:
        high, low = ranges_mpa**self.slope / 10**self.log_a, ranges_mpa**_LOW_STRESS_SLOPE / 10**self.log_a_below_knee
        return float(cycles @ np.where(ranges_mpa > self.knee_mpa, high, low))

    def narrow_band_damage(self, *, deviation_mpa: Floats, crossing_period_s: Floats, duration_s: Floats) -> Floats:
        """The damage of Rayleigh ranges, one to each zero crossing. It lies above a broad spectrum's rainflow count.

        The arguments broadcast. A stress that does not vary has no period, and does no damage.
        """
        scale_mpa = 2 * math.sqrt(2) * deviation_mpa
        knee = (self.knee_mpa / np.maximum(scale_mpa, 1e-9)) ** 2
        upper, lower = 1 + self.slope / 2, 1 + _LOW_STRESS_SLOPE / 2
        high = scale_mpa**self.slope * math.gamma(upper) * scipy.special.gammaincc(upper, knee) / 10**self.log_a
        low = scale_mpa**_LOW_STRESS_SLOPE * math.gamma(lower) * scipy.special.gammainc(lower, knee)
        per_cycle = high + low / 10**self.log_a_below_knee
        return np.where(deviation_mpa == 0, 0, per_cycle * duration_s / crossing_period_s)


CURVES = {
    "B1": SNCurve(4, 15.117, 17.146, 0),
    "B2": SNCurve(4, 14.885, 16.856, 0),
    "C": SNCurve(3, 12.592, 16.320, 0.05),
    "C1": SNCurve(3, 12.449, 16.081, 0.10),
    "C2": SNCurve(3, 12.301, 15.835, 0.15),
    "D": SNCurve(3, 12.164, 15.606, 0.20),
    "E": SNCurve(3, 12.010, 15.350, 0.20),
    "F": SNCurve(3, 11.855, 15.091, 0.25),
    "F1": SNCurve(3, 11.699, 14.832, 0.25),
    "F3": SNCurve(3, 11.546, 14.576, 0.25),
    "G": SNCurve(3, 11.398, 14.330, 0.25),
    "W1": SNCurve(3, 11.261, 14.101, 0.25),
    "W2": SNCurve(3, 11.107, 13.845, 0.25),
    "W3": SNCurve(3, 10.970, 13.617, 0.25),
}
"""DNV-RP-C203 (2016) Table 2-1, in air, as open implementations of it agree. The standard itself was not read."""


def rainflow_cycles(series: Floats) -> tuple[Floats, Floats]:
    """The ranges of a series and the cycles of each, as ASTM E1049 counts them: what does not close is half a cycle."""
    import rainflow

    # The library walks through every value in Python, and only the turning points matter.
    values = series[np.diff(series, prepend=np.nan) != 0]
    if len(values) < 3:
        return np.abs(np.diff(values)), np.full(max(len(values) - 1, 0), 0.5)
    rising = np.diff(values) > 0
    turns = values[np.r_[True, rising[1:] != rising[:-1], True]]
    if len(turns) == 2:
        return rainflow_cycles(turns)
    ranges, cycles = np.array(rainflow.count_cycles(turns.tolist())).T
    return ranges, cycles
