"""RAOs from the coefficients that a panel program has computed for a ship at rest."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ..core.arrays import Complexes, Floats
from ..core.units import GRAVITY_MS2
from .rao_set import ROLL
from .rao_table import DOFS

# Roll resonance is too narrow for a coarser grid. The coefficients are smooth, so they are what is interpolated.
_STEP_RAD_S = 0.005
_FINE_BELOW_RAD_S = 2.0


@dataclass(frozen=True, eq=False)
class InviscidRoll:
    """What it takes to add viscous roll damping to a table of all six modes that was solved without any."""

    omega_rad_s: float
    critical_nms: float
    of_waves: float
    gm_m: float
    yielding: Complexes
    """As in `Transfer`, by frequency and mode."""
    warning: str
    """The table's warning of the lack."""


@dataclass(frozen=True, eq=False)
class PanelCoefficients:
    """In SI, for time as exp(+iwt). Matrices are (force, motion), behind a frequency axis where they have one."""

    omegas_rad_s: Floats
    inertia: Floats
    stiffness: Floats
    added_mass: Floats
    damping: Floats
    excitation: Complexes
    """By frequency, heading and mode."""

    def refined(self) -> "PanelCoefficients":
        """The same on a grid that resolves resonance and keeps every frequency that was computed."""
        from scipy.interpolate import CubicSpline

        parts = [
            np.linspace(low, high, int(np.ceil((high - low) / _STEP_RAD_S - 1e-6)) + 1)
            for low, high in pairwise(self.omegas_rad_s)
            if low < _FINE_BELOW_RAD_S
        ]
        omegas = np.unique(np.concatenate([self.omegas_rad_s, *parts]).round(9))
        names = ("added_mass", "damping", "excitation")
        fine = {name: CubicSpline(self.omegas_rad_s, getattr(self, name))(omegas) for name in names}
        return replace(self, omegas_rad_s=omegas, **fine)

    def critical_damping(self, mode: int) -> float:
        """2 sqrt(C (I + A)) of one mode alone, with the added mass at its natural frequency."""
        stiffness, inertias = self.stiffness[mode, mode], self.inertia[mode, mode] + self.added_mass[:, mode, mode]
        natural = np.argmin(np.abs(self.omegas_rad_s**2 * inertias - stiffness))
        return float(2 * np.sqrt(stiffness * inertias[natural]))

    def with_damping(self, mode: int, fraction_of_critical: float) -> "PanelCoefficients":
        damping = self.damping.copy()
        damping[:, mode, mode] += fraction_of_critical * self.critical_damping(mode)
        return replace(self, damping=damping)

    def inviscid_roll(self, warning: str) -> InviscidRoll | None:
        """None unless there are six modes, and roll resonates within the frequencies."""
        if (
            len(self.inertia) < len(DOFS)
            or min(stiffness := self.stiffness[ROLL, ROLL].real, self.inertia[0, 0].real) <= 0
        ):
            return None
        compliance = np.linalg.inv(self._impedance())[..., ROLL]
        # The moment that a roll of one radian needs, with the other modes free, changes sign at resonance.
        moment = 1 / compliance[:, ROLL]
        if (past := int(np.argmax(moment.real < 0))) == 0:
            return None
        natural = float(np.interp(0, moment.real[[past, past - 1]], self.omegas_rad_s[[past, past - 1]]))
        critical = float(2 * stiffness / natural)
        of_waves = max(float(np.interp(natural, self.omegas_rad_s, moment.imag)), 0) / (natural * critical)
        gm_m = float(stiffness / (self.inertia[0, 0].real * GRAVITY_MS2))
        yielding = 1j * self.omegas_rad_s[:, None] * critical * compliance
        return InviscidRoll(natural, critical, of_waves, gm_m, yielding, warning)

    def motions(self) -> Complexes:
        """The solution of (C - w^2 (M + A) + i w B) x = F, by heading, frequency and mode."""
        return np.linalg.solve(self._impedance(), self.excitation.transpose(0, 2, 1)).transpose(2, 0, 1).astype(complex)

    def _impedance(self) -> Complexes:
        omega = self.omegas_rad_s[:, None, None]
        return self.stiffness - omega**2 * (self.inertia + self.added_mass) + 1j * omega * self.damping
