"""The motions and wind that a check takes. Each array has a row for each sea state, and NaN where it is unknown."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from ..core.arrays import Floats
from ..core.results import CheckResults
from ..core.units import GRAVITY_MS2
from ..settings.motions import MotionSettings

Position = tuple[float, float, float]
"""Forward of the aft perpendicular, to port, and above the base line."""

NOWHERE: Position = (math.nan, math.nan, math.nan)
"""Stands for a position that is not given."""

ALONG, ACROSS, UP = range(3)
DIRECTIONS = {ACROSS: "transverse", ALONG: "longitudinal"}


@dataclass(frozen=True, eq=False)
class MotionAmplitudes:
    """Single amplitudes and periods."""

    roll_rad: Floats
    roll_period_s: Floats
    pitch_rad: Floats
    pitch_period_s: Floats
    heave_ms2: Floats
    missing: tuple[str, ...] = ()

    @property
    def roll_rad_s2(self) -> Floats:
        return _angular_acceleration(self.roll_rad, self.roll_period_s)

    @property
    def pitch_rad_s2(self) -> Floats:
        return _angular_acceleration(self.pitch_rad, self.pitch_period_s)

    def accelerations_ms2(self, arm_m: Position) -> Floats:
        """Along, across and up, at a point measured from the centre of rotation, with gravity's share in the first two.

        Roll and pitch act one at a time, and heave peaks with either.
        """
        x, y, z = arm_m
        horizontal = [
            np.abs(GRAVITY_MS2 * np.sin(angle) + angular * z) + self.heave_ms2 * np.sin(angle)
            for angle, angular in ((self.pitch_rad, self.pitch_rad_s2), (self.roll_rad, self.roll_rad_s2))
        ]
        vertical = self.heave_ms2 + np.maximum(self.pitch_rad_s2 * abs(x), self.roll_rad_s2 * abs(y))
        return np.column_stack([*horizontal, vertical])


def _angular_acceleration(amplitude_rad: Floats, period_s: Floats) -> Floats:
    """No motion needs no period."""
    return np.where(amplitude_rad == 0, 0, (math.tau / period_s) ** 2 * amplitude_rad)


@dataclass(frozen=True, eq=False)
class Inertia:
    at: Callable[[Position], Floats]
    """The extreme accelerations in m/s2, in a column each for along, across and up."""
    basis: str
    missing: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Wind:
    """Speeds at 10 m, in a column each for along and across the ship."""

    mean_ms: Floats
    peak_ms: Floats
    missing: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Exposure:
    amplitudes: MotionAmplitudes
    inertia: Inertia
    wind: Wind
    design: bool = True
    """False for what was met at sea, where the design values that a file states do not apply."""
    rule: Inertia | None = None
    """By the 20 in 10 rule, where it is wanted beside the results."""
    approved: Mapping[tuple[str, str], Floats] = field(default_factory=dict)
    sensed_ms2: Floats | None = None
    """The cargo's accelerations along, across and up, where a sensor bears on them."""

    def new_check(self, section: str) -> CheckResults:
        return CheckResults(section, approved=self.approved)

    def stated_or(self, stated: float | None, computed: Floats) -> Floats:
        return np.full(len(computed), stated, float) if self.design and stated is not None else computed


def rule_accelerations_ms2(arm_m: Position, settings: MotionSettings) -> tuple[float, float, float]:
    """Along x, y and z by the surveyors' rule: 20 degrees of roll or 12.5 of pitch, in 10 seconds (Van Hoorn 2).

    The point is measured from the middle of the waterline, about which the ship is taken to turn. There is no heave.
    """
    roll_rad, pitch_rad = np.radians([[settings.rule_roll_deg], [settings.rule_pitch_deg]])
    period_s = np.array([settings.rule_period_s])
    x, y, z = MotionAmplitudes(roll_rad, period_s, pitch_rad, period_s, np.zeros(1)).accelerations_ms2(arm_m)[0]
    return float(x), float(y), float(z)
