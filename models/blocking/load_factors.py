"""The load factors of DOD-STD-1399-301A, with only those of its sea states that the MIT study quotes (3.5, 3.6)."""

import math
from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats
from ..core.results import Result
from ..core.units import FOOT_M, GRAVITY_MS2
from ..core.working import STATED, Working, formula
from ..exposure.exposure import ACROSS, NOWHERE, UP, Exposure, MotionAmplitudes, Position
from .declarations import LoadFactors

SIGNIFICANT_HEIGHTS_M = {1: 0.1, 2: 0.5, 3: 1.25, 4: 2.5, 5: 4.0, 6: 6.0, 7: 9.0, 8: 14.0}

SHORTEST_M = 213
"""The motions are for ships longer than this between perpendiculars."""

_MOTIONS = {
    4: {"roll_deg": 5.0},
    7: {"roll_deg": 20.0, "pitch_deg": 3.0, "pitch_period_s": 8.0, "heave_g": 0.2},
}


def tabled_motions(sea_state: int | None, lpp_m: float | None) -> tuple[dict[str, float], str]:
    """What the study gives, under the keys of `[motions]`, and the reason if that is not everything."""
    if sea_state is None:
        return {}, ""
    if lpp_m is None or lpp_m <= SHORTEST_M:
        return {}, f"the sea states' motions are only for a vessel.lpp_m over {SHORTEST_M}"
    row = _MOTIONS.get(sea_state, {})
    if sea_state == 7:
        return row, ""
    return row, f"the study gives {'only roll' if row else 'no motions'} for sea state {sea_state}"


# The standard's 0.0004, in feet and degrees, is 0.000374 rounded up. Its other coefficients are exact to 0.1%.
_CENTRIFUGAL_S2_M = 0.0004 / FOOT_M * math.degrees(1) ** 2 / math.tau**2


def vertical_factor(amplitudes: MotionAmplitudes, offset_m: Position) -> Floats:
    """a_z = 1 + h + 0.0214 P x / Tp^2 + 0.0214 R y / Tr^2, in feet and degrees. The study misprints 0.214."""
    x, y, _ = np.abs(offset_m)
    return 1 + (amplitudes.heave_ms2 + amplitudes.pitch_rad_s2 * x + amplitudes.roll_rad_s2 * y) / GRAVITY_MS2


def transverse_factor(amplitudes: MotionAmplitudes, offset_m: Position) -> Floats:
    """a_y = sin R + 0.0107 P x / Tp^2 + 0.0004 R^2 y / Tr^2 + 0.0214 R z / Tr^2. Every term adds."""
    x, y, z = np.abs(offset_m)
    return (
        np.sin(amplitudes.roll_rad)
        + _centrifugal_g(amplitudes, y)
        + (amplitudes.pitch_rad_s2 * x / 2 + amplitudes.roll_rad_s2 * z) / GRAVITY_MS2
    )


def _centrifugal_g(amplitudes: MotionAmplitudes, y_m: float) -> Floats:
    return _CENTRIFUGAL_S2_M * amplitudes.roll_rad_s2 * amplitudes.roll_rad * y_m


def _working(axis: int, amplitudes: MotionAmplitudes, offset_m: Position) -> Working:
    x, y, z = np.abs(offset_m)
    words = "Pitching and rolling are the angle in radians times (2π / period)². Lengths are from the centre of motion."
    turning = {"pitching_rad_s2": amplitudes.pitch_rad_s2, "rolling_rad_s2": amplitudes.roll_rad_s2, "x_m": x}
    if axis == UP:
        return formula(
            "g + heave + pitching * x + rolling * y", words, heave_ms2=amplitudes.heave_ms2, **turning, y_m=y
        )
    words += " Centrifugal is 0.0004 roll² y / period², in feet and degrees."
    return formula(
        "g * (sin(roll) + centrifugal) + pitching * x / 2 + rolling * z",
        words,
        roll_rad=amplitudes.roll_rad,
        centrifugal=_centrifugal_g(amplitudes, y),
        **turning,
        z_m=z,
    )


@dataclass(frozen=True, eq=False)
class Factor:
    values: Floats
    missing: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Factors:
    results: list[Result]
    vertical: Factor
    transverse: Factor
    static_roll_rad: Factor


def load_factors(given: LoadFactors, offset_m: Position | None, exposure: Exposure, basis: str) -> Factors:
    """A stated factor is the one that is used. What the motions give is then shown beside it, if they are known."""
    check, amplitudes = exposure.new_check("load_factors"), exposure.amplitudes
    check.lack(
        *amplitudes.missing, *([] if offset_m else ["load_factors.offset_m (or cargo.cog_m and condition.kg_m)"])
    )

    def factor(values: Floats) -> Factor:
        return Factor(values, tuple(check.missing) if np.isnan(values).all() else ())

    found = []
    for name, from_motions, stated, axis in (
        ("load_factor_vertical", vertical_factor, given.vertical_g, UP),
        ("load_factor_transverse", transverse_factor, given.transverse_g, ACROSS),
    ):
        computed = from_motions(amplitudes, offset_m or NOWHERE)
        working = _working(axis, amplitudes, offset_m or NOWHERE)
        if exposure.sensed_ms2 is not None:
            computed = np.fmax(computed, exposure.sensed_ms2[:, axis] / GRAVITY_MS2 + (1 if axis == UP else 0))
        used = exposure.stated_or(stated, computed)
        used_ms2 = check.add_worst(
            name,
            used * GRAVITY_MS2,
            "g",
            note=basis if used is computed else "stated",
            working=working if used is computed else STATED,
        )
        if used is not computed and np.isfinite(computed).any():
            check.add_worst(f"{name}_from_motions", computed * GRAVITY_MS2, "g", note=basis, working=working)
        found.append(factor(used_ms2 / GRAVITY_MS2))
    stated_rad = given.static_roll_deg and math.radians(given.static_roll_deg)
    roll_rad = exposure.stated_or(stated_rad, amplitudes.roll_rad)
    static_roll = Factor(roll_rad, ("load_factors.static_roll_deg",) if np.isnan(roll_rad).all() else ())
    return Factors(check.results, found[0], found[1], static_roll)
