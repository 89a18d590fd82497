"""Imported RAOs, placed on the ship and checked against the condition that they are used for."""

import math
from collections.abc import Iterator

import numpy as np

from ..hulls.hull import Hull
from ..hulls.loading import check_freeboard, floating_in, loaded_hull
from ..records.cargo import Point
from ..records.condition import Condition
from ..records.settings.motions import MotionSettings
from ..records.vessel import Vessel
from .imported import ImportedRaos
from .motions import Motions
from .rao_set import HEAVE, PITCH, ROLL, ROLL_PERIOD_TOLERANCE
from .rao_table import DOFS

_FOR_STRIP_THEORY = ("roll_damping", "roll_damping_linear_knms", "roll_damping_quadratic_knms2", "bilge_keels")
_DIED_AWAY = 0.3
"""A motion is over once it has fallen to this share of its peak."""


def imported_motions(
    raos: ImportedRaos, condition: Condition, vessel: Vessel, hull: Hull | None, settings: MotionSettings
) -> Motions:
    """`hull` is the vessel's own, if it has one. A generated hull would place the centre of gravity too loosely."""
    attrs = raos.table().attrs
    lpp_m = vessel.lpp_m or (hull.lpp_m if hull else None)
    draft_m, kg_m, lcg_m = condition.draft_m, condition.kg_m, condition.lcg_from_ap_m
    displacement_t = condition.displacement_t
    if draft_m and vessel.depth_m:
        check_freeboard(draft_m, 0, vessel.depth_m)
    if hull and (draft_m or displacement_t):
        floating = floating_in(hull, condition, settings.displacement_tolerance)
        draft_m, lcg_m = floating.draft_m, lcg_m or floating.lcb_m
        displacement_t = displacement_t or floating.displacement_t
        if kg_m or condition.gm_m:
            loaded = loaded_hull(hull, condition, settings.displacement_tolerance)
            kg_m = kg_m or loaded.kg_m
    middle = Point(x_from_ap_m=lpp_m / 2, z_above_base_m=draft_m) if lpp_m and draft_m else None
    if attrs["point_frame"] == "centre_of_gravity":
        origin, reference_warnings = _centre_of_gravity(kg_m, lcg_m, lpp_m)
    else:
        origin, reference_warnings = _file_origin(middle, attrs["source"])
    return Motions(
        rao_set=raos,
        reference=origin.moved_by(attrs["point_m"]) if origin else None,
        reference_warnings=reference_warnings,
        waterline_middle=middle,
        stated_roll_period_s=condition.roll_period_s,
        warnings=(*attrs["warnings"], *_misfits(raos, condition, displacement_t, settings), *_gaps(raos)),
    )


def _centre_of_gravity(
    kg_m: float | None, lcg_m: float | None, lpp_m: float | None
) -> tuple[Point | None, tuple[str, ...]]:
    if kg_m and lcg_m:
        return Point(x_from_ap_m=lcg_m, z_above_base_m=kg_m), ()
    if kg_m and lpp_m:
        assumed = "Accelerations take the ship's centre of gravity to lie amidships. Give lcg_from_ap_m."
        return Point(x_from_ap_m=lpp_m / 2, z_above_base_m=kg_m), (assumed,)
    return None, (
        "Accelerations are unknown: the RAOs are those of the ship's centre of gravity, and nothing says where that "
        "is. Give kg_m and lcg_from_ap_m.",
    )


def _file_origin(middle: Point | None, source: str) -> tuple[Point | None, tuple[str, ...]]:
    unplaced = f"{source} does not place its origin on the ship"
    if middle is None:
        return None, (f"Accelerations are unknown: {unplaced}. Give draft_m and the vessel's lpp_m.",)
    return middle, (f"{unplaced}. Accelerations take it to lie amidships, in the waterline: check that.",)


def _misfits(
    raos: ImportedRaos, condition: Condition, displacement_t: float | None, settings: MotionSettings
) -> list[str]:
    attrs, found = raos.table().attrs, []
    source, theirs_t = attrs["source"], attrs.get("displacement_t")
    if theirs_t and displacement_t and abs(theirs_t / displacement_t - 1) > settings.displacement_tolerance:
        found.append(
            f"{source} is for a displacement of {theirs_t:,.0f} t, {abs(theirs_t / displacement_t - 1):.0%} off this "
            f"condition's {displacement_t:,.0f} t. Use RAOs for this condition."
        )
    if ignored := [key for key in _FOR_STRIP_THEORY if getattr(condition, key) is not None and key not in attrs]:
        found.append(f"{' and '.join(ignored)}: not used. The RAOs of {source} keep the roll damping that they have.")
    if resonance := raos.resonance:
        stated_s = condition.roll_period_s
        if stated_s and abs(stated_s / resonance.period_s - 1) > ROLL_PERIOD_TOLERANCE:
            found.append(
                f"roll_period_s is {stated_s:g}, but the roll of {source} peaks at {resonance.period_s:.1f} s. "
                "The RAOs are used as they are: check that they are for this condition."
            )
        natural = math.tau / resonance.period_s
        above = int(raos.omega_rad_s.searchsorted(natural).clip(1, len(raos.omega_rad_s) - 1))
        step, width = raos.omega_rad_s[above] - raos.omega_rad_s[above - 1], resonance.damping * natural
        if step > 1.5 * width:
            found.append(
                f"{source} has frequencies {step:.2g} rad/s apart at the roll resonance, {natural:.2f} rad/s, which "
                f"needs {width:.1g} or less. Roll may be several per cent off, either way."
            )
    return found


def _gaps(raos: ImportedRaos) -> Iterator[str]:
    """What a table that was cut short, or never computed far enough, leaves out."""
    source = raos.table().attrs["source"]
    if lacking := [DOFS[mode] for mode in (ROLL, PITCH) if mode not in raos.modes]:
        yield f"{source} has no {' or '.join(lacking)}, so there is no prediction of it. Check that the file is whole."
    curves = np.abs(raos.at(0).motions).max(axis=0)
    if alive := [DOFS[mode] for mode in (HEAVE, ROLL, PITCH) if curves[-1, mode] > _DIED_AWAY * curves[:, mode].max()]:
        yield (
            f"{source} ends at {raos.omega_rad_s[-1]:.3g} rad/s, with {' and '.join(alive)} still over "
            f"{_DIED_AWAY:.0%} of the peak. Shorter waves count for nothing, so motions and accelerations are too "
            "low. Extend the RAOs."
        )
