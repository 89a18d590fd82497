"""What a transport is exposed to. Each array has a row for each situation, and NaN where it is unknown."""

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
    swings: MotionAmplitudes
    inertia: Inertia
    wind: Wind
    design: bool = True
    """False for what was met at sea, where the design values that a file states do not apply."""
    rule: Inertia | None = None
    """By the 20 in 10 rule, where it is wanted beside the results."""
    approved: Mapping[tuple[str, str], Floats] = field(default_factory=dict)
    sensed_ms2: Floats | None = None
    """The cargo's accelerations along, across and up, where a sensor bears on them."""

    def sheet(self, section: str) -> CheckResults:
        return CheckResults(section, approved=self.approved)

    def stated_or(self, stated: float | None, computed: Floats) -> Floats:
        return np.full(len(computed), stated, float) if self.design and stated is not None else computed


def rule_accelerations_ms2(arm_m: tuple[float, float, float], settings: MotionSettings) -> tuple[float, float, float]:
    """Along x, y and z, at a point measured from the middle of the waterline, about which the ship is taken to turn.

    Roll and pitch act one at a time. The paper's rule has no heave.
    """
    x, y, z = arm_m
    roll, pitch = math.radians(settings.rule_roll_deg), math.radians(settings.rule_pitch_deg)
    omega_squared = (math.tau / settings.rule_period_s) ** 2
    return (
        abs(omega_squared * pitch * z + GRAVITY_MS2 * math.sin(pitch)),
        abs(omega_squared * roll * z + GRAVITY_MS2 * math.sin(roll)),
        omega_squared * max(roll * abs(y), pitch * abs(x)),
    )
