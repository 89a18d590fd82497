"""RAOs that another program computed."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ..core.arrays import Floats
from .rao_range import continued, open_ends, without_spikes
from .rao_set import ROLL, RaoSet, RollResonance, Transfer, encounter_frequency
from .rao_table import DIMENSIONS, DOFS, mirrored

if TYPE_CHECKING:
    import xarray as xr


class ImportedRaos(RaoSet):
    """A heading that the table has on one side only is mirrored, as for a symmetric ship."""

    any_speed = False

    def __init__(self, table: "xr.Dataset", viscous: RollResonance | None = None, table_roll_deg: float = 10) -> None:
        """`viscous` is the damping to give a table that has none: one with the attribute `inviscid_roll`.

        `table` then shows it at a roll of `table_roll_deg`.
        """
        self._viscous, self._inviscid = viscous, table.attrs.get("inviscid_roll")
        self._table = _damped(table, viscous, math.radians(table_roll_deg)) if viscous else table
        rao = mirrored(table)["rao"]
        self._speeds_kn, self.headings_deg, omegas = (rao[name].to_numpy() for name in DIMENSIONS[:3])
        modes = [DOFS.index(dof) for dof in rao["dof"].to_numpy()]
        self.modes = frozenset(modes)
        values = np.full((*rao.shape[:3], len(DOFS)), np.nan, complex)
        values[..., modes] = rao.to_numpy()
        self.omega_rad_s, self._values = continued(omegas, values)
        self._given = np.isin(self.omega_rad_s, omegas)
        ends = open_ends(self._table)
        self.open_below_rad_s = float(omegas[0]) if ends.long else None
        self.open_above_rad_s = float(omegas[-1]) if ends.short else None
        given = table["heading_deg"].to_numpy()
        self.symmetric = bool((given <= 180).all() or (given[given > 0] >= 180).all())

    @cached_property
    def speeds_kn(self) -> Floats:
        return self._speeds_kn

    def table(self, speeds_kn: Sequence[float] | None = None) -> "xr.Dataset":
        if speeds_kn is None:
            return self._table
        return self._table.sel(speed_kn=np.unique(self.speed_used(np.array(speeds_kn, dtype=float))))

    def at(self, speed_kn: float) -> Transfer:
        index = np.argmin(np.abs(self.speeds_kn - speed_kn))
        speed_kn, motions = float(self.speeds_kn[index]), self._values[index]
        encounter = encounter_frequency(self.omega_rad_s, self.headings_deg[:, None], speed_kn)
        motions = without_spikes(motions, self.omega_rad_s, encounter)
        if self._viscous:
            return self._with_viscosity(Transfer(speed_kn, encounter, motions), self._viscous.uncertain_damping)
        if self.resonance is None:
            return Transfer(speed_kn, encounter, motions)
        # The table holds no equations, so roll is taken as one oscillator of its own.
        tuning = encounter * self.resonance.period_s / math.tau
        yielding = np.zeros_like(motions)
        yielding[..., ROLL] = 2j * tuning / (1 - tuning**2 + 2j * self.resonance.damping * tuning)
        return Transfer(speed_kn, encounter, motions, yielding)

    def _with_viscosity(self, inviscid: Transfer, fraction: float) -> Transfer:
        yielding = np.zeros_like(inviscid.motions[:1])
        assert self._inviscid is not None
        yielding[0, self._given] = self._inviscid.yielding
        damped = replace(inviscid, yielding=yielding).damped(fraction)
        return replace(damped, yielding=yielding / (1 + fraction * yielding[..., ROLL, None]))

    @cached_property
    def resonance(self) -> RollResonance | None:
        """Read from the peak of roll in beam seas, at the lowest speed."""
        if self._viscous:
            return self._viscous
        beam = np.flatnonzero(self.headings_deg == 90)
        if not len(beam):
            return None
        return _fit_peak(self.omega_rad_s[self._given], np.abs(self._values[0, beam[0], self._given, ROLL]))


def _damped(table: "xr.Dataset", viscous: RollResonance, amplitude_rad: float) -> "xr.Dataset":
    fraction = viscous.uncertain_damping + viscous.added_at(amplitude_rad, 0)
    inviscid, rao = table.attrs["inviscid_roll"], table["rao"]
    motions = Transfer(0, table["omega_rad_s"].to_numpy(), rao.to_numpy(), inviscid.yielding).damped(fraction).motions
    warnings = tuple(warning for warning in table.attrs["warnings"] if warning != inviscid.warning)
    return table.assign(rao=rao.copy(data=motions)).assign_attrs(roll_damping=fraction, warnings=warnings)


def _fit_peak(omega_rad_s: Floats, roll: Floats) -> RollResonance | None:
    """Near its peak, an oscillator's (wave slope / roll)^2 is a parabola in w^2."""
    if not (roll > 0).all():
        return None
    gain = roll / omega_rad_s**2
    peak = int(np.argmax(gain))
    if not 0 < peak < len(gain) - 1:
        return None
    near = np.union1d(np.flatnonzero(gain > 0.7 * gain[peak]), [peak - 1, peak + 1])
    c0, c1, c2 = np.polynomial.polynomial.polyfit(omega_rad_s[near] ** 2, gain[near] ** -2, 2)
    if min(c0, c2) <= 0:
        return None
    natural_squared = math.sqrt(c0 / c2)
    damping = math.sqrt(max(c1 / (4 * c2 * natural_squared) + 0.5, 0))
    return RollResonance(math.tau / math.sqrt(natural_squared), damping, damping) if 0.002 < damping < 0.4 else None
