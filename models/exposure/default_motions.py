"""The default motions of an unrestricted voyage, after Noble Denton's 0030/ND, Table 7-2, and their load cases.

The figures are from secondary sources, and were not checked against the guideline's text.
"""

from dataclasses import dataclass

import numpy as np

from ..core.errors import InputError
from ..core.results import TONNE_KG, CheckResults, Result
from ..core.units import GRAVITY_MS2, SEAWATER_KGM3
from ..core.working import formula, method
from ..ship.cargo import CargoBody, Point
from ..ship.condition import Upright
from ..ship.vessel import Vessel
from .declarations import StatedMotions
from .exposure import ACROSS, ALONG, MotionAmplitudes, Position

_SOURCE = "Noble Denton 0030/ND (Rev 6.1, 2016), Table 7-2"
_PERIOD_S, _HEAVE_G = 10, 0.2
_BARGE_BLOCK = 0.9
_LEAST_LENGTH_PER_BEAM = 2.5
_ROLL_AND_PITCH_DEG = {1: (20, 10), 2: (20, 12.5), 3: (30, 15), 4: (25, 15), 5: (30, 30), 6: (25, 25)}
_BY_BLOCK = "; the block coefficient that chose the case is unverified"


@dataclass(frozen=True)
class DefaultMotions:
    case: int
    stated: StatedMotions
    """What the file states. That counts before the table."""

    @property
    def tabled(self) -> dict[str, float]:
        """The table's values, under the keys of `[motions]`."""
        roll_deg, pitch_deg = _ROLL_AND_PITCH_DEG[self.case]
        periods = dict.fromkeys(("roll_period_s", "pitch_period_s"), _PERIOD_S)
        return {"roll_deg": roll_deg, "pitch_deg": pitch_deg, "heave_g": _HEAVE_G, **periods}

    @property
    def motions(self) -> StatedMotions:
        return self.stated.model_copy(update=self.tabled | self.stated.model_dump(exclude_none=True))

    def __str__(self) -> str:
        own = self.motions
        roll, pitch = (
            f"{own.roll_deg:g} deg in {own.roll_period_s:g} s",
            f"{own.pitch_deg:g} deg in {own.pitch_period_s:g} s",
        )
        return f"roll of {roll}, pitch of {pitch} and heave of {own.heave_g:g} g, by {self.source}"

    @property
    def source(self) -> str:
        changed = [key for key, value in self.tabled.items() if getattr(self.motions, key) != value]
        unverified = "" if self.case == 2 else "; this case is unverified" if self.case > 4 else _BY_BLOCK
        but = f", with the file's own {' and '.join(changed)}" if changed else ""
        return f"case {self.case} of {_SOURCE}{but}; from secondary sources{unverified}; no compliance is claimed"


def default_motions(stated: StatedMotions, vessel: Vessel, ship: Upright) -> DefaultMotions:
    """The first case that fits. The length between perpendiculars stands for that overall, which can only add.

    So does taking her for a barge where she is large, and for a ship where she is small, if her fullness is unknown.
    """
    length_m, beam_m = vessel.lpp_m, vessel.beam_m
    if not (length_m and beam_m):
        raise InputError(
            f'motions.preset: "{stated.preset}" goes by the size of the carrier. Give her lpp_m and beam_m.'
        )
    block = np.nan
    if ship.displacement_t and ship.draft_m:
        block = ship.displacement_t * TONNE_KG / (SEAWATER_KGM3 * length_m * beam_m * ship.draft_m)
    if length_m > 140 and beam_m > 30 and block < _BARGE_BLOCK:
        return DefaultMotions(1, stated)
    if length_m > 76 and beam_m > 23:
        return DefaultMotions(2, stated)
    as_a_ship, as_a_barge = (3, 4) if length_m / beam_m >= _LEAST_LENGTH_PER_BEAM else (5, 6)
    return DefaultMotions(as_a_barge if block >= _BARGE_BLOCK else as_a_ship, stated)


_PRESET = method("From the preset's table, unless the file states its own.")
_ANGULAR = (
    "The angular acceleration is the angle in radians times (2π / period)². Lengths are from the centre of motion."
)


def check_default_motions(preset: DefaultMotions, cargo: CargoBody, centre_m: Position | None) -> list[Result]:
    """The motions, and the cargo's loads with no wind: roll and pitch one at a time, each with heave up and down."""
    check, given = CheckResults("default_motions"), preset.motions
    values = np.array([[getattr(given, key)] for key in ("roll_deg", "roll_period_s", "pitch_deg", "pitch_period_s")])
    heave_ms2 = np.array([(given.heave_g or 0) * GRAVITY_MS2])
    motions = MotionAmplitudes(np.radians(values[0]), values[1], np.radians(values[2]), values[3], heave_ms2)
    check.add(
        "default_roll",
        motions.roll_rad[0],
        "deg",
        note=f"in {given.roll_period_s:g} s; {preset.source}",
        working=_PRESET,
    )
    check.add("default_pitch", motions.pitch_rad[0], "deg", note=f"in {given.pitch_period_s:g} s", working=_PRESET)
    check.add("default_heave", heave_ms2[0], "g", working=_PRESET)
    if not (cargo.weight_t and cargo.cog_m and centre_m):
        return check.results
    mass_kg, arm_m = cargo.weight_t * TONNE_KG, Point.at(cargo.cog_m).seen_from(Point.at(centre_m))
    along_the_deck, (most, least) = motions.accelerations_ms2(arm_m)[0], motions.normal_ms2(arm_m)
    for item, axis, angle_rad, angular, gyradius_m in (
        ("roll", ACROSS, motions.roll_rad[0], motions.roll_rad_s2[0], cargo.roll_gyradius_m),
        ("pitch", ALONG, motions.pitch_rad[0], motions.pitch_rad_s2[0], cargo.pitch_gyradius_m),
    ):
        moving = {"mass_kg": mass_kg, "angle_rad": angle_rad, "angular_rad_s2": angular, "heave_ms2": heave_ms2}
        level = moving | {"arm_m": abs(arm_m[axis])}
        check.add(
            "default_force_along_deck",
            mass_kg * along_the_deck[axis],
            "tf",
            item=item,
            note="no wind",
            working=formula(
                "mass * (abs(g * sin(angle) + angular * height) + heave * sin(angle))",
                _ANGULAR,
                **moving,
                height_m=arm_m[2],
            ),
        )
        check.add(
            "default_force_normal_most",
            mass_kg * most[0, axis],
            "tf",
            item=item,
            note="weight included",
            working=formula("mass * ((g + heave) * cos(angle) + angular * arm)", **level),
        )
        check.add(
            "default_force_normal_least",
            mass_kg * least[0, axis],
            "tf",
            item=item,
            note="weight included",
            working=formula("mass * ((g - heave) * cos(angle) - angular * arm)", **level),
        )
        if gyradius_m:
            moment_nm = mass_kg * gyradius_m**2 * angular
            check.add(
                "default_own_moment",
                moment_nm,
                "tf.m",
                item=item,
                note="about its centre of gravity",
                working=formula(
                    "mass * gyradius^2 * angular", mass_kg=mass_kg, gyradius_m=gyradius_m, angular_rad_s2=angular
                ),
            )
    return check.results
