"""A ship's viscous roll damping: what is stated, or else an estimate from her hull and its bilge keels."""

import math
from dataclasses import dataclass, replace

from ...core.units import KNOT_MS
from ...hulls.loading import LoadedHull
from ...settings.motions import MotionSettings
from ...ship.condition import Condition
from ..rao_set import RollResonance
from .bare_hull import bare_hull_damping
from .bilge_keels import bilge_keel_damping

LEAST_ESTIMATE = 0.005
"""Of critical, waves included. It is the least in the decay tests of a bare tanker, and a narrower peak would slip
between the frequencies of the RAOs."""

DAMPING_KEYS = ("roll_damping", "roll_damping_linear_knms", "roll_damping_quadratic_knms2")


@dataclass(frozen=True)
class PotentialRoll:
    """A ship's free roll in water that has no viscosity."""

    omega_rad_s: float
    critical_nms: float
    of_waves: float
    """The fraction of critical damping that the waves she makes give."""
    axis_m: float = 0
    """The height above the waterline that she turns about."""
    lift_per_ms: float = 0
    """The damping for each m/s of speed, in N.m.s, that the theory already has from the flow off a transom."""


def is_estimated(condition: Condition, settings: MotionSettings) -> bool:
    return settings.roll_damping is None and not _is_stated(condition)


def takes_the_settings(condition: Condition) -> bool:
    """Whether it says nothing of damping, so that a `roll_damping` in the settings applies."""
    return condition.bilge_keels is None and not _is_stated(condition)


def _is_stated(condition: Condition) -> bool:
    return any(getattr(condition, key) is not None for key in DAMPING_KEYS)


def damping_source(condition: Condition, settings: MotionSettings) -> str:
    """Where the viscous damping comes from, to follow "the damping is"."""
    keels = condition.bilge_keels is not None
    if is_estimated(condition, settings):
        return "estimated from the hull and its bilge keels" if keels else "estimated from the bare hull"
    if _is_stated(condition):
        return "stated in the condition, with the bilge keels' added" if keels else "stated in the condition"
    return "estimated from the bilge keels alone" if keels else "stated in the settings"


def with_viscosity(
    roll: PotentialRoll, loaded: LoadedHull, condition: Condition, settings: MotionSettings
) -> RollResonance:
    critical, keels = roll.critical_nms, condition.bilge_keels
    linear, quadratic = bilge_keel_damping(keels, loaded, roll.omega_rad_s, roll.axis_m) if keels else (0, 0)
    if is_estimated(condition, settings):
        return _estimated(roll, loaded, linear, quadratic, settings.estimated_damping_share)
    linear += 1000 * (condition.roll_damping_linear_knms or 0)
    quadratic += 1000 * (condition.roll_damping_quadratic_knms2 or 0)
    stated = settings.roll_damping if takes_the_settings(condition) else condition.roll_damping
    return _resonance(roll, (stated or 0) + linear / critical, quadratic / critical)


def _resonance(roll: PotentialRoll, viscous: float, quadratic_s: float) -> RollResonance:
    period_s, per_knot = math.tau / roll.omega_rad_s, roll.lift_per_ms * KNOT_MS / roll.critical_nms
    return RollResonance(period_s, viscous + roll.of_waves, viscous, quadratic_s, transom_per_knot=per_knot)


def _estimated(
    roll: PotentialRoll, loaded: LoadedHull, keels_nms: float, keels_nms2: float, share: float
) -> RollResonance:
    bare = bare_hull_damping(loaded.hull, loaded.floating, roll.omega_rad_s, roll.axis_m)
    scale = share / roll.critical_nms
    lift = max(share * bare.lift_per_ms - roll.lift_per_ms, 0) / roll.critical_nms
    return replace(
        _resonance(roll, scale * (bare.friction_nms + keels_nms), scale * (bare.eddy_nms2 + keels_nms2)),
        eddy_s=scale * bare.eddy_nms2,
        eddy_halved_kn=bare.eddy_halved_ms / KNOT_MS,
        per_knot=(lift + scale * bare.friction_per_ms) * KNOT_MS,
        least=LEAST_ESTIMATE,
    )
