"""The motions and wind that a check takes, and the wind's forces and heel.

Each array has a row for each sea state, and NaN where it is unknown. The paper gives no formula for the wind: it is
taken as drag in a power-law profile.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from ..core.arrays import Floats
from ..core.errors import InputError
from ..core.results import TONNE_N, CheckResults, Result
from ..core.units import GRAVITY_MS2, KNOT_MS
from ..core.working import Working, formula, method
from ..settings.engineering import CheckSettings, MotionSettings
from ..ship.cargo import Leg
from ..ship.condition import Upright
from .declarations import Windage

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

    def normal_ms2(self, arm_m: Position) -> tuple[Floats, Floats]:
        """The most and the least onto the tilted deck, gravity included, with a column for pitch and one for roll."""
        upright = np.cos(np.column_stack([self.pitch_rad, self.roll_rad]))
        swing = np.column_stack([self.pitch_rad_s2, self.roll_rad_s2]) * np.abs(arm_m[:2])
        swing += self.heave_ms2[:, None] * upright
        return GRAVITY_MS2 * upright + swing, GRAVITY_MS2 * upright - swing


def _angular_acceleration(amplitude_rad: Floats, period_s: Floats) -> Floats:
    """No motion needs no period."""
    return np.where(amplitude_rad == 0, 0, (math.tau / period_s) ** 2 * amplitude_rad)


@dataclass(frozen=True, eq=False)
class Inertia:
    at: Callable[[Position], Floats]
    """The extreme accelerations in m/s2, in a column each for along, across and up."""
    basis: str
    missing: tuple[str, ...] = ()
    normal: Callable[[Position], Floats] | None = None
    """The most onto the deck, gravity included, where a rule has load cases for it."""
    harmonic: bool = False
    """Whether it follows from the exposure's amplitudes, by `MotionAmplitudes.accelerations_ms2`."""


@dataclass(frozen=True, eq=False)
class Wind:
    """Speeds at 10 m, in a column each for along and across the ship."""

    mean_ms: Floats
    peak_ms: Floats
    missing: tuple[str, ...] = ()

    def speeds_kn(self, row: int) -> tuple[float, float]:
        """The mean and the peak across the ship in one sea state."""
        return self.mean_ms[row, ACROSS] / KNOT_MS, self.peak_ms[row, ACROSS] / KNOT_MS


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
    least_forces: bool = True
    """Whether the least design forces apply: in any sea that is planned for, and not in one that was met."""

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


_REFERENCE_HEIGHT_M = 10
_LEG_STRIPS = 40


@dataclass(frozen=True, eq=False)
class Drag:
    """Forces in a wind of 1 m/s at 10 m. They grow with the square of its speed."""

    forces_n: Floats
    z_m: Floats

    @property
    def force_n(self) -> float:
        return float(self.forces_n.sum())

    def moment_nm(self, about_z_m: float) -> float:
        return float(self.forces_n @ (self.z_m - about_z_m))


@dataclass(frozen=True)
class WindProfile:
    """Everything on a loaded carrier that stands in the wind. What it lacks is noted on the check it is given."""

    parts: tuple[Windage, ...]
    legs: tuple[Leg, ...]
    ship: Upright
    settings: CheckSettings
    deck_edge_rad: float
    """The heel at which the deck edge goes under; infinite if that is not known."""
    heel_by_arms_rad: Callable[[Floats], Floats]
    """From the upright heeling arms, by the righting arms; NaN if there are none, or the wind overcomes them."""

    def __post_init__(self) -> None:
        for part in self.parts:
            if self.ship.draft_m and part.z_m <= self.ship.draft_m:
                raise InputError(
                    f'windage "{part.name}": z_m ({part.z_m:g}) is under water at a draft of {self.ship.draft_m:g} m. '
                    "Measure it from the carrier's base line."
                )

    def on_leg(self, leg: Leg, check: CheckResults) -> Drag:
        z_m = leg.guide_m[2] + leg.length_m * (np.arange(_LEG_STRIPS) + 0.5) / _LEG_STRIPS
        return self._drag(np.full(_LEG_STRIPS, leg.wind_width_m * leg.length_m / _LEG_STRIPS), z_m, check)

    def on_cargo(self, axis: int, check: CheckResults) -> Drag:
        return self._on([part for part in self.parts if part.on == "cargo"], axis, check)

    def heeling_arm_m(self, speed_ms: Floats, check: CheckResults) -> Floats:
        """Upright, with the water's resistance at half the draft."""
        moment_nm = self._on(list(self.parts), ACROSS, check).moment_nm((self.ship.draft_m or math.nan) / 2)
        return moment_nm * speed_ms**2 / (check.need(self.ship.displacement_t, "condition.displacement_t") * TONNE_N)

    def heel_working(self, speed_ms: Floats, heel_rad: Floats) -> Working:
        """For the first of the speeds, with the heel that `heel_rad` gave."""
        arm_m, gm_m = self.heeling_arm_m(speed_ms[:1], CheckResults("")), self.ship.gm_m
        words = "The arm is the wind's moment about half the draft, over the ship's weight."
        if (heel_rad[:1] > self.deck_edge_rad).any():
            words += " The deck edge is under: the heel is the greater of atan(arm / GM) and that on the righting arms."
            return method(words, wind_ms=speed_ms, arm_m=arm_m, GM_m=gm_m)
        return formula("atan(arm / GM)", words, wind_ms=speed_ms, arm_m=arm_m, GM_m=gm_m)

    def heel_rad(self, speed_ms: Floats, check: CheckResults, *, design: bool) -> Floats:
        """Where GM sin(heel) meets a heeling arm that falls off as cos(heel). With no positive GM there is none.

        GM overstates the righting arm once the deck edge is under, and the arms then decide. A `design` is the worst
        of its sea states, so one that is unknown without the arms leaves them all unknown.
        """
        gm_m = self.ship.gm_m
        gm_m = check.need(
            gm_m if gm_m is None or gm_m > 0 else None, "condition.gm_m" if gm_m is None else "a GM above 0"
        )
        heeling_m = self.heeling_arm_m(speed_ms, check)
        heel_rad = np.arctan(heeling_m / gm_m)
        if (under := heel_rad > self.deck_edge_rad).any():
            heel_rad[under] = np.maximum(heel_rad[under], self.heel_by_arms_rad(heeling_m[under]))
            if np.isnan(heel_rad[under]).any():
                check.lack("[stability] with righting arms that withstand the wind, which puts the deck edge under")
                return np.full_like(heel_rad, np.nan) if design else heel_rad
        return heel_rad

    def _on(self, parts: list[Windage], axis: int, check: CheckResults) -> Drag:
        if not parts:
            check.lack("windage")
            return self._drag(np.array([math.nan]), np.array([math.nan]), check)
        areas_m2 = [
            part.shape_coefficient
            * (part.side_area_m2 if axis == ACROSS else check.need(part.front_area_m2, "windage.front_area_m2"))
            for part in parts
        ]
        drags = [self._drag(np.array(areas_m2), np.array([part.z_m for part in parts]), check)]
        drags += [self.on_leg(leg, check) for leg in self.legs]
        return Drag(np.concatenate([drag.forces_n for drag in drags]), np.concatenate([drag.z_m for drag in drags]))

    def _drag(self, areas_m2: Floats, z_m: Floats, check: CheckResults) -> Drag:
        height_m = z_m - check.need(self.ship.draft_m, "condition.draft_m")
        gain = np.maximum(height_m / _REFERENCE_HEIGHT_M, 1) ** (2 * self.settings.wind_profile_exponent)
        return Drag(0.5 * self.settings.air_density_kg_m3 * areas_m2 * gain, z_m)


def check_wind_heel(profile: WindProfile, exposure: Exposure) -> list[Result]:
    """The steady heel, which an inclinometer adds to the roll (Van Hoorn 4.8), and that in the 1-minute wind."""
    check, wind = exposure.new_check("windage"), exposure.wind
    check.lack(*wind.missing)
    for name, speed_ms, note in (
        ("wind_heel", wind.mean_ms, "in the mean wind"),
        ("wind_heel_max", wind.peak_ms, "in the 1-minute wind"),
    ):
        heel_rad = profile.heel_rad(speed_ms[:, ACROSS], check, design=exposure.design)
        check.add_worst(name, heel_rad, "deg", note=note, working=profile.heel_working(speed_ms[:, ACROSS], heel_rad))
    return check.results
