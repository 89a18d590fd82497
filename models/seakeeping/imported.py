"""RAOs that another program computed, and what they tell of the waves beyond their own frequencies.

Past the last resonance a motion only dies away, and short of the first the ship follows the water. An end of the
table that has not got so far is open: nothing is known beyond it.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..core.arrays import Complexes, Floats
from .rao_set import (
    HEAVE,
    PITCH,
    ROLL,
    SURGE,
    SWAY,
    YAW,
    RaoSet,
    RaoTable,
    RollResonance,
    Transfer,
    encounter_frequency,
)
from .rao_table import DIMENSIONS, DOFS, mirrored
from .spectra import wavenumber

DIED_AWAY = 0.3
"""A motion is over once it has fallen to this share of its peak."""

_NEGLIGIBLE = 0.05
_FOLLOWS_THE_WATER = (0.7, 1.3)
_LOWEST_RAD_S, _HIGHEST_RAD_S, _STEP = 0.1, 3.0, 1.1


class OpenEnds(NamedTuple):
    """The modes that are unknown in longer waves than the table's, and in shorter ones."""

    long: tuple[str, ...]
    short: tuple[str, ...]


def open_ends(table: RaoTable) -> OpenEnds:
    """Judged at the lowest speed, on each mode's largest amplitude at any heading."""
    largest = np.abs(table["rao"].to_numpy()[0]).max(axis=0).T
    dofs = table["dof"].to_numpy().tolist()
    curves = {dof: curve for dof, curve in zip(dofs, largest, strict=True) if curve.max() > 1e-9}
    slope = wavenumber(table["omega_rad_s"].to_numpy(), table.attrs.get("water_depth_m"))
    unsettled = {
        "heave": lambda curve: not _FOLLOWS_THE_WATER[0] <= curve[0] <= _FOLLOWS_THE_WATER[1],
        "roll": lambda curve: (curve / slope).argmax() == 0,
        "pitch": lambda curve: curve.argmax() == 0,
    }
    given = [dof for dof in unsettled if dof in curves]
    return OpenEnds(
        long=tuple(dof for dof in given if unsettled[dof](curves[dof])),
        short=tuple(dof for dof in given if curves[dof][-1] > DIED_AWAY * curves[dof].max()),
    )


def continued(omega_rad_s: Floats, motions: Complexes) -> tuple[Floats, Complexes]:
    """The frequencies, and the motions by speed, heading, frequency and mode, carried on over a sea's whole range.

    In longer waves the translations stay, and the rotations go with the waves' slope. In shorter ones the
    accelerations stay, which is on the safe side: the waves' forces die away too. Motions that are
    negligible by the table's end are not carried on.
    """
    first, last = omega_rad_s[[0, -1]]
    steps = _STEP ** np.arange(1, 60)
    lower, higher = (first / steps)[::-1], last * steps
    lower, higher = lower[lower >= _LOWEST_RAD_S], higher[higher <= _HIGHEST_RAD_S]
    largest = np.nan_to_num(np.abs(motions[..., [HEAVE, ROLL, PITCH]])).max(axis=(0, 1))
    if (largest[-1] <= _NEGLIGIBLE * largest.max(axis=0)).all():
        higher = higher[:0]
    longer = motions[..., :1, :] * np.where(np.arange(motions.shape[-1]) < ROLL, 1, (lower[:, None] / first) ** 2)
    shorter = motions[..., -1:, :] * (last / higher[:, None]) ** 2
    return np.concatenate([lower, omega_rad_s, higher]), np.concatenate([longer, motions, shorter], axis=-2)


_SLOW_RAD_S = 0.15
"""No ship has a natural frequency this low, so a peak that is met more slowly is the theory's and not hers."""


def without_spikes(motions: Complexes, omega_rad_s: Floats, encounter_rad_s: Floats) -> Complexes:
    """The motions, by heading, frequency and mode, with none larger where she keeps pace than at either side of that.

    Strip theory divides by the encounter frequency. Surge, sway and yaw have no stiffness and do grow there, so it is
    their accelerations that are held. Phases stay as they are.
    """
    slow = (np.abs(encounter_rad_s) < _SLOW_RAD_S) & (encounter_rad_s < omega_rad_s / 2)
    if not slow.any():
        return motions
    sizes = np.abs(motions)
    sizes[..., [SURGE, SWAY, YAW]] *= encounter_rad_s[..., None] ** 2
    held = motions.copy()
    for heading in np.flatnonzero(slow.any(axis=1)):
        within = np.flatnonzero(slow[heading])
        sides = [side for side in (within[0] - 1, within[-1] + 1) if 0 <= side < len(omega_rad_s)]
        if sides:
            size, most = sizes[heading, within], sizes[heading, sides].max(axis=0)
            held[heading, within] *= np.divide(most, size, out=np.ones_like(size), where=size > most)
    return held


class ImportedRaos(RaoSet):
    """A heading that the table has on one side only is mirrored, as for a symmetric ship."""

    any_speed = False

    def __init__(self, table: RaoTable, viscous: RollResonance | None = None, table_roll_deg: float = 10) -> None:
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
        self.water_depth_m = table.attrs.get("water_depth_m")
        ends = open_ends(self._table)
        self.open_below_rad_s = float(omegas[0]) if ends.long else None
        self.open_above_rad_s = float(omegas[-1]) if ends.short else None
        given = table["heading_deg"].to_numpy()
        self.symmetric = bool((given <= 180).all() or (given[given > 0] >= 180).all())

    @cached_property
    def speeds_kn(self) -> Floats:
        return self._speeds_kn

    def table(self, speeds_kn: Sequence[float] | None = None) -> RaoTable:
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


def _damped(table: RaoTable, viscous: RollResonance, amplitude_rad: float) -> RaoTable:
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
