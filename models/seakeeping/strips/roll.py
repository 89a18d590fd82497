"""A ship's free roll in calm water, with sway and yaw free to follow, and its viscous damping: stated or estimated."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...core.arrays import Complexes, Floats
from ...core.units import KNOT_MS
from ...hulls.hydrostatics import LoadedHull
from ...settings.engineering import MotionSettings
from ...ship.condition import Condition
from ..rao_set import ROLL, RollResonance
from .equations import LATERAL, Equations
from .ikeda import bare_hull_damping, bilge_keel_damping
from .ship import Ship
from .strips import at_frequency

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


_SEARCHED_RAD_S = np.geomspace(0.01, 8, 1500)


@dataclass(frozen=True)
class FreeRoll:
    resonance: RollResonance
    inertia_kgm2: float
    """The ship's own, adjusted to a stated period."""
    critical_nms: float
    computed_period_s: float
    """The period that the gyradius gives."""


def free_roll(ship: Ship, equations: Equations, settings: MotionSettings) -> FreeRoll:
    condition, inertia = ship.condition, ship.mass_kg * ship.roll_gyradius_m**2
    restoring = _rolling(ship, equations, _SEARCHED_RAD_S)[0].real - inertia * _SEARCHED_RAD_S**2
    past = int(np.clip(np.argmax(restoring < 0), 1, None))
    computed = float(np.interp(0, restoring[[past, past - 1]], _SEARCHED_RAD_S[[past, past - 1]]))
    natural = math.tau / condition.roll_period_s if condition.roll_period_s else computed
    (impedance,), (sway_per_roll,) = _rolling(ship, equations, np.array([natural]))
    critical = 2 * float(equations.stiffness[ROLL, ROLL]) / natural
    # The hull sweeps round the height at which the ship does not sway, which is below a high centre of gravity.
    axis_m = equations.height_m + float(sway_per_roll.real)
    of_waves = max(impedance.imag, 0) / (natural * critical)
    potential = PotentialRoll(natural, critical, of_waves, axis_m, _transom_lift(equations, natural, axis_m))
    return FreeRoll(
        resonance=with_viscosity(potential, ship.loaded, condition, settings),
        inertia_kgm2=impedance.real / natural**2 if condition.roll_period_s else inertia,
        critical_nms=critical,
        computed_period_s=math.tau / computed,
    )


def _transom_lift(equations: Equations, omega_rad_s: float, axis_m: float) -> float:
    """The roll damping for each m/s that the momentum shed at the stern gives: the last section's added inertia."""
    (added_mass,) = at_frequency(equations.strips.added_masses[:, 0], np.array([omega_rad_s])).real
    shape = np.array([axis_m, 0, 1])
    return max(float(shape @ added_mass @ shape), 0) if equations.transom else 0


def _rolling(ship: Ship, equations: Equations, omega_rad_s: Floats) -> tuple[Complexes, Complexes]:
    """The moment that a roll of one radian needs, apart from the ship's own roll inertia; and the sway with it."""
    impedance = equations.impedance(omega_rad_s, 0, LATERAL)
    impedance -= omega_rad_s[:, None, None] ** 2 * np.diag(ship.mass_kg * np.array([1, 0, ship.yaw_gyradius_m**2]))
    following = -np.linalg.solve(impedance[:, ::2, ::2], impedance[:, ::2, 1:2]).astype(np.complex128)
    return impedance[:, 1, 1] + (impedance[:, 1:2, ::2] @ following)[:, 0, 0], following[:, 0, 0]
