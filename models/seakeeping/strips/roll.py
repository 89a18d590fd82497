"""A ship's free roll in calm water, with sway and yaw free to follow."""

import math
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Complexes, Floats
from ...settings.motions import MotionSettings
from ..rao_set import ROLL, RollResonance
from .equations import LATERAL, Equations
from .ship import Ship
from .strips import at_frequency
from .viscous import PotentialRoll, with_viscosity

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
