"""The equations of motion of Salvesen, Tuck and Faltinsen (1970), with their terms for a transom.

The force on a strip is the rate of change, (i w_e - U d/dx), of the momentum that it gives the water. Integrating
that by parts along the ship gives all their speed terms at once. They have no surge: here it follows from the
undisturbed wave's pressure alone. Motions and moments are about the centre of gravity.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.arrays import Complexes, Floats
from ...core.units import GRAVITY_MS2, SEAWATER_KGM3
from ...hulls.hull import length_weights
from ...hulls.hydrostatics import LoadedHull
from ..rao_set import HEAVE, PITCH, ROLL, SURGE, SWAY, YAW
from .numerics import wave_weights
from .strips import Strips, WaveForces, at_frequency

VERTICAL, LATERAL = [HEAVE, PITCH], [SWAY, ROLL, YAW]
"""A symmetric ship's two groups of coupled modes. Surge stands alone."""


@dataclass(frozen=True, eq=False)
class Equations:
    """The water's side of the equations, at some headings and wave frequencies and at any speed."""

    loaded: LoadedHull
    strips: Strips
    headings_deg: Floats
    omega_rad_s: Floats
    transom: bool = True
    """Whether the flow leaves the aftmost section cleanly, taking its momentum with it."""
    diffraction_at_encounter: bool = True
    """Otherwise a strip scatters the waves as it would at rest, as in Soeding's PDSTRIP."""

    @cached_property
    def arms_m(self) -> Floats:
        """The stations, forward of the centre of gravity."""
        return self.strips.x_m - self.loaded.floating.lcb_m

    @cached_property
    def height_m(self) -> float:
        """The centre of gravity's, above the waterline."""
        loaded = self.loaded
        return loaded.kg_m - float(np.interp(loaded.floating.lcb_m, loaded.hull.x_m, loaded.waterline_m))

    @cached_property
    def shapes(self) -> tuple[Floats, Floats]:
        """A strip's three modes for each of the ship's six: the first of these, plus its arm times the second."""
        level, slope = np.zeros((2, 3, 6))
        level[[0, 1, 2, 0], [SWAY, HEAVE, ROLL, ROLL]] = 1, 1, 1, self.height_m
        slope[[0, 1], [YAW, PITCH]] = 1, -1
        return level, slope

    @cached_property
    def stiffness(self) -> Floats:
        floating, stiffness = self.loaded.floating, np.zeros((6, 6))
        area, volume, arm = floating.waterplane_m2, floating.volume_m3, floating.lcf_m - floating.lcb_m
        stiffness[HEAVE, HEAVE] = area
        stiffness[HEAVE, PITCH] = stiffness[PITCH, HEAVE] = -area * arm
        stiffness[PITCH, PITCH] = area * arm**2 + volume * (floating.bml_m + floating.kb_m - self.loaded.kg_m)
        stiffness[ROLL, ROLL] = volume * self.loaded.gm_m
        return SEAWATER_KGM3 * GRAVITY_MS2 * stiffness

    @cached_property
    def wave_number(self) -> Floats:
        """Along the ship, by heading and wave frequency."""
        return self.omega_rad_s**2 / GRAVITY_MS2 * np.cos(np.radians(self.headings_deg))[:, None]

    @cached_property
    def wave_forces(self) -> WaveForces:
        return self.strips.wave_forces(self.headings_deg, self.omega_rad_s)

    def impedance(self, encounter_rad_s: Floats, speed_ms: float, modes: list[int]) -> Complexes:
        """The force that the water needs for a unit motion, -w^2 A + i w B + C, by two of the modes."""
        at_rest, with_speed, with_square = self._radiation[:, :, modes][..., modes]
        rate = 1j * encounter_rad_s[..., None, None]
        if speed_ms == 0:
            return rate**2 * at_frequency(at_rest, encounter_rad_s) + self.stiffness[np.ix_(modes, modes)]
        at_rest, with_speed, with_square = (
            at_frequency(table, encounter_rad_s)
            for table in (at_rest, speed_ms * with_speed, speed_ms**2 * with_square)
        )
        return rate * (rate * at_rest + with_speed) + with_square + self.stiffness[np.ix_(modes, modes)]

    def momentum(self, encounter_rad_s: Floats) -> Complexes:
        """Of the diffracted flow, by heading, wave frequency, strip's mode and station."""
        at_rest = np.broadcast_to(self.omega_rad_s, encounter_rad_s.shape)
        return self.wave_forces.momentum(encounter_rad_s if self.diffraction_at_encounter else at_rest)

    def excitation(self, encounter_rad_s: Floats, speed_ms: float) -> Complexes:
        """By heading, wave frequency and mode, for a wave of 1 m whose crest is amidships at time 0."""
        (level, slope), (weights, at_stern) = self.shapes, self._phases
        momentum = self.momentum(encounter_rad_s)
        total, moment = np.moveaxis(momentum @ weights, -1, 0)
        shed = (self.transom * at_stern[..., None] * momentum[..., 0]) @ (level + self.arms_m[0] * slope)
        diffraction = 1j * encounter_rad_s[..., None] * (total @ level + moment @ slope)
        return self._froude_krylov + diffraction + speed_ms * (total @ slope + shed)

    @cached_property
    def _radiation(self) -> Complexes:
        """The factors of (i w)^2, i w U and U^2 in the impedance, each by the sections' frequencies and two modes."""
        (level, slope), masses = self.shapes, self.strips.added_masses
        shape = level + self.arms_m[:, None, None] * slope
        m0, m1, m2 = (np.einsum("s,fsij->fij", length_weights(self.arms_m, power), masses) for power in range(3))
        tilting = slope.T @ (m0 @ level + m1 @ slope)
        stern = self.transom * shape[0].T @ masses[:, 0]
        return np.array(
            [
                level.T @ (m0 @ level + m1 @ slope) + slope.T @ (m1 @ level + m2 @ slope),
                tilting - tilting.transpose(0, 2, 1) + stern @ shape[0],
                -slope.T @ m0 @ slope - stern @ slope,
            ]
        )

    @cached_property
    def _phases(self) -> tuple[Complexes, Complexes]:
        """The weights, by station, for a force and for its moment; and the wave's phase at the stern."""
        wave_number = self.wave_number
        at_centre = np.exp(-1j * wave_number * (self.loaded.floating.lcb_m - self.loaded.hull.lpp_m / 2))
        weights = np.stack(wave_weights(self.arms_m, wave_number), axis=-1) * at_centre[..., None, None]
        return weights, at_centre * np.exp(-1j * wave_number * self.arms_m[0])

    @cached_property
    def _froude_krylov(self) -> Complexes:
        (level, slope), weights = self.shapes, self._phases[0]
        total, moment = np.moveaxis(self.wave_forces.froude_krylov @ weights, -1, 0)
        forces = total @ level + moment @ slope
        along, about_waterline = np.moveaxis((self.wave_forces.surge @ weights)[..., 0], -1, 0)
        forces[..., SURGE] = along
        forces[..., PITCH] += about_waterline - self.height_m * along
        return forces
