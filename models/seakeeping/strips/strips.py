"""What the water does to each strip of a hull, for a metre of its length.

A strip's modes are sway, heave and roll, about the middle of its waterline. Wave forces are for a wave of 1 m, in
the phase that the wave has at the strip.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.arrays import Complexes, Floats, Ints
from ...core.digests import NO_CACHE, ArrayCache, digest
from ...core.units import GRAVITY_MS2, SEAWATER_KGM3
from ...hulls.hull import Hull
from .numerics import cubic_stencil, weighted_rows
from .sections import FREQUENCIES_RAD_S, HEAVE, ROLL, SWAY, Panels, added_masses, solve_section, wetted_panels

_WAVES_RAD_S = np.linspace(0.05, 3, 60)
"""A strip's wave forces vary slowly, so they are computed at these wave frequencies and interpolated."""
_GAUSS_POINTS = (0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3))


def at_frequency(table: Complexes, encounter_rad_s: Floats) -> Complexes:
    """A table whose first axis is for the sections' frequencies, at others. A negative one gives the conjugate."""
    return _conjugate_where(encounter_rad_s < 0, weighted_rows(table, *_frequency_stencil(encounter_rad_s)))


@dataclass(frozen=True, eq=False)
class Strips:
    """The stations of a hull at one waterline. Each distinct section is solved once."""

    x_m: Floats
    sections: list[Panels]
    potentials: list[Complexes]
    section_at: Ints
    """For each station, its index among the sections; -1 where it is dry."""

    @classmethod
    def of(cls, hull: Hull, waterline_m: Floats, cache: ArrayCache = NO_CACHE) -> "Strips":
        cut = [wetted_panels(hull.outline(station), height) for station, height in enumerate(waterline_m)]
        distinct = {panels.key: panels for panels in cut if panels}
        keys, sections = list(distinct), list(distinct.values())
        # Single precision is far finer than the panels, and halves what is kept.
        potentials = cache.kept(digest(keys), lambda: [solve_section(one).astype(np.complex64) for one in sections])
        return cls(hull.x_m, sections, potentials, np.array([keys.index(p.key) if p else -1 for p in cut]))

    @cached_property
    def added_masses(self) -> Complexes:
        """a - i b / w by the sections' frequencies, station and two modes. See `at_frequency`."""
        return self._by_station([added_masses(*pair) for pair in zip(self.sections, self.potentials, strict=True)], 1)

    def wave_forces(self, headings_deg: Floats, omega_rad_s: Floats) -> "WaveForces":
        """For headings from 0 to 180 degrees, and wave frequencies up to 3 rad/s."""
        sines, of_heading = np.unique(np.sin(np.radians(headings_deg)).round(12), return_inverse=True)
        parts = [_section_forces(*pair, sines) for pair in zip(self.sections, self.potentials, strict=True)]
        pressure, momentum = (
            self._by_station([part[0] for part in parts], -1),
            np.zeros((*parts[0][1].shape, len(parts) + 1), complex),
        )
        # This table is large, so it stays by section, with a last one for the dry stations.
        for frequency, table in enumerate(momentum):
            table[..., :-1] = np.array([part[1][frequency] for part in parts]).transpose(1, 2, 0)
        position = (omega_rad_s - _WAVES_RAD_S[0]) / (_WAVES_RAD_S[1] - _WAVES_RAD_S[0])
        waves, weights = cubic_stencil(position, len(_WAVES_RAD_S))
        rows = of_heading[:, None, None] * len(_WAVES_RAD_S) + waves
        weights = np.broadcast_to(weights, rows.shape)
        pressure = weighted_rows(pressure.astype(complex), rows, weights)
        pressure[..., [SWAY, ROLL], :] *= 1j
        along = 1j * (omega_rad_s**2 / GRAVITY_MS2 * np.cos(np.radians(headings_deg))[:, None])[..., None, None]
        return WaveForces(
            pressure[..., :3, :], along * pressure[..., 3:, :], omega_rad_s, momentum, self.section_at, rows, weights
        )

    def _by_station(self, by_section: Sequence[np.ndarray], axis: int) -> np.ndarray:
        every = [*by_section, np.zeros_like(by_section[0])]
        return np.stack([every[index] for index in self.section_at], axis=axis)


@dataclass(frozen=True, eq=False)
class WaveForces:
    """Arrays are by heading, wave frequency, mode and station."""

    froude_krylov: Complexes
    """The forces of the undisturbed wave's pressure."""
    surge: Complexes
    """That pressure's force along the ship, and then its moment about the waterline, in place of the modes."""
    _omega_rad_s: Floats
    _momentum: Complexes
    _section_at: Ints
    _rows: Ints
    _weights: Floats

    def momentum(self, encounter_rad_s: Floats) -> Complexes:
        """That of the diffracted flow. Its rate of change, (i w_e - U d/dx), is the diffraction force."""
        frequencies, shares = _frequency_stencil(encounter_rad_s)
        shape = (*encounter_rad_s.shape, 16)
        rows = (frequencies[..., None] * self._momentum.shape[1] + self._rows[..., None, :]).reshape(shape)
        weights = (shares[..., None] * (self._weights * self._omega_rad_s[:, None])[..., None, :]).reshape(shape)
        momentum = weighted_rows(self._momentum.reshape(-1, *self._momentum.shape[2:]), rows, weights)
        momentum = _conjugate_where(encounter_rad_s < 0, momentum)
        momentum[..., HEAVE, :] *= 1j
        return momentum.take(self._section_at, axis=-1)


def _section_forces(panels: Panels, potentials: Complexes, sines: Floats) -> tuple[Floats, Complexes]:
    """Integrals round a section, for each sine of the heading and each wave frequency, without their factors of i.

    The first is by wave and: sway, heave, roll, and the pressure over the section's area and its moment. The second is
    by the section's frequency, wave and mode, and is the Haskind relation's, less a factor of the wave frequency.
    """
    k = _WAVES_RAD_S[:, None] ** 2 / GRAVITY_MS2
    sine = sines[:, None, None]
    pressure, even, odd = 0, 0, 0
    for along in _GAUSS_POINTS:
        (y, z), normals = panels.points(along), panels.normals(along)
        # Each point stands for half a panel, on each of the two sides.
        weight = np.exp(k * z) * panels.length_m
        across = (k * sine * y).astype(np.float32)
        cos, sin = weight * np.cos(across), weight * np.sin(across)
        to_centre_line = np.divide(sin, k * sine, out=weight * y + 0 * sine, where=sine > 0) * normals[SWAY]
        terms = (sin @ normals[SWAY], -cos @ normals[HEAVE], sin @ normals[ROLL], to_centre_line.sum(axis=-1))
        pressure = pressure + np.stack([*terms, to_centre_line @ z], axis=-1)
        even = even + normals[HEAVE] * cos - sine * normals[SWAY] * sin
        odd = odd + normals[HEAVE] * sin + sine * normals[SWAY] * cos
    momentum = np.empty((len(potentials), len(sines) * len(k), 3), complex)
    for mode, kernel in ((SWAY, odd), (HEAVE, even), (ROLL, odd)):
        flat = np.reshape(kernel, (momentum.shape[1], -1))
        parts = np.ascontiguousarray(potentials[:, mode].T, dtype=complex).view(float)
        momentum[..., mode] = (flat @ (-SEAWATER_KGM3 * parts)).view(complex).T
    return SEAWATER_KGM3 * GRAVITY_MS2 * np.reshape(pressure, (-1, 5)), momentum


def _frequency_stencil(encounter_rad_s: Floats) -> tuple[Ints, Floats]:
    step = math.log(FREQUENCIES_RAD_S[1] / FREQUENCIES_RAD_S[0])
    return cubic_stencil(np.log(np.abs(encounter_rad_s) / FREQUENCIES_RAD_S[0]) / step, len(FREQUENCIES_RAD_S))


def _conjugate_where(reverse: np.ndarray, values: Complexes) -> Complexes:
    values[reverse] = values[reverse].conj()
    return values
