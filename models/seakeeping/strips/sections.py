"""The flow round a section that sways, heaves and rolls in deep water.

A panel method in direct form: Green's identity with a pulsating source is met at the middle of each panel. Alone,
those equations fail at the irregular frequencies, where the water inside the section could slosh. The identity is
therefore also met at points of the waterline inside the section, and the whole is solved by least squares.

Time enters as exp(i w t). Potentials are for a unit speed, and roll is about the middle of the waterline.
"""

import math

import numpy as np

from ...core.arrays import Complexes, Floats
from ...core.units import GRAVITY_MS2, SEAWATER_KGM3
from .numerics import scaled_exponential_integral
from .panels import Panels

FREQUENCIES_RAD_S = np.geomspace(0.08, 5, 40)
"""Each section is solved at these, whatever the speed and heading."""

SWAY, HEAVE, ROLL = range(3)
INNER_POINTS = 8


def solve_section(panels: Panels, omega_rad_s: Floats = FREQUENCIES_RAD_S, inner: int = INNER_POINTS) -> Complexes:
    """The potentials by frequency, mode and panel. The frequencies must rise by a constant factor."""
    wave_numbers = omega_rad_s**2 / GRAVITY_MS2
    middle_y, middle_z = panels.points()
    inner_y = _inner_waterline(panels, inner)
    y, z = np.r_[middle_y, inner_y], np.r_[middle_z, np.zeros(len(inner_y))]
    near, far = _Influence(panels, y, z, wave_numbers), _Influence(panels, -y, z, wave_numbers)
    own = np.arange(len(middle_y))
    # The source's own panel subtends half a turn, whatever rounding makes of its sign.
    near.dipoles[:, own, own] += math.pi - near.subtended[own, own]
    normals = panels.normals()
    potentials = np.empty((len(wave_numbers), 3, len(own)), complex)
    near_flow, far_flow = near.sources(normals), far.sources(normals)
    for modes, sign in (([HEAVE], 1), ([SWAY, ROLL], -1)):
        matrix = near.dipoles + far.dipoles if sign > 0 else near.dipoles - far.dipoles
        known = near_flow[..., modes] + sign * far_flow[..., modes]
        adjoint = matrix.conj().transpose(0, 2, 1)
        potentials[:, modes] = np.linalg.solve(adjoint @ matrix, adjoint @ known).transpose(0, 2, 1)
    return potentials


def added_masses(panels: Panels, potentials: Complexes) -> Complexes:
    """a - i b / w for a metre of length, by frequency and two modes: added mass a and wave damping b."""
    masses = -2 * SEAWATER_KGM3 * potentials @ (panels.normals() * panels.length_m).T
    masses[:, HEAVE, [SWAY, ROLL]] = masses[:, [SWAY, ROLL], HEAVE] = 0
    return (masses + masses.transpose(0, 2, 1)) / 2


def _inner_waterline(panels: Panels, count: int) -> Floats:
    """Unevenly spaced, so that no sloshing mode has a node at all of them."""
    crossings = np.sort(panels.y_m[panels.z_m > -2e-3])
    edges = np.r_[np.zeros(len(crossings) % 2), crossings].reshape(-1, 2)
    edges = edges[edges[:, 1] - edges[:, 0] > 1e-3]
    along = 0.95 * ((np.arange(count) + 0.5) / max(count, 1)) ** 0.8
    return (edges[:, :1] + along * np.diff(edges)).ravel()


class _Influence:
    """The integrals over each panel, of the source's potential and of its normal derivative, seen from some points.

    The potential is ln r - ln r' - 2 Re F(Z) + 2 pi i Re exp(Z), where r' is the distance to the source's image above
    the surface, Z = K (z + z' + i (y - y')) and F = exp(Z) (E1(Z) + i pi sign(Im Z)). Each term is the real part of an
    analytic function with a known primitive, so the integrals follow from values at the panels' ends.
    """

    def __init__(self, panels: Panels, y: Floats, z: Floats, wave_numbers: Floats) -> None:
        self._panels, self._wave_numbers = panels, wave_numbers[:, None, None]
        self._direction = panels.tangent[1] - 1j * panels.tangent[0]
        across = y[:, None] - panels.y_m
        direct, image = (panels.z_m - z[:, None]) + 1j * across, (panels.z_m + z[:, None]) + 1j * across
        direct_turn, direct_integral = self._logarithm(direct)
        self._image_turn, image_integral = self._logarithm(image)
        self.subtended, self._rankine = direct_turn.imag, direct_integral - image_integral

        k = wave_numbers[:, None]
        self._at_points = np.exp(k * (z + 1j * y))
        at_nodes = np.exp(k * (panels.z_m - 1j * panels.y_m))
        self._along_panels = self._change(at_nodes)
        side = np.where(across < 0, -1.0, 1.0)
        regular = scaled_exponential_integral(image.real + 1j * np.abs(across), wave_numbers)
        regular = np.ascontiguousarray(regular.transpose(2, 0, 1))
        regular.imag *= side
        regular += (1j * math.pi * self._at_points)[:, :, None] * at_nodes[:, None, :] * side
        self._regular = self._change(regular)

        self.dipoles = self._at_points[:, :, None] * (math.tau * self._along_panels)[:, None, :]
        self.dipoles.real = self.subtended - self._image_turn.imag - 2 * self._regular.imag

    def sources(self, strengths: Floats) -> Complexes:
        """The potentials, by frequency, point and mode, of sources with those strengths by mode and panel."""
        turned = (strengths / self._direction).T
        local = ((self._regular.reshape(-1, len(turned)) @ turned).reshape(*self._at_points.shape, -1)).real
        local += (self._image_turn @ turned).real
        waves = (self._at_points[:, :, None] * (self._along_panels @ turned)[:, None, :]).real
        return self._rankine @ strengths.T + (1j * math.tau * waves - 2 * local) / self._wave_numbers

    def _change(self, at_nodes: Complexes) -> Complexes:
        change = np.diff(at_nodes, axis=-1)
        return change if self._panels.wet.all() else change[..., self._panels.wet]

    def _logarithm(self, distance: Complexes) -> tuple[Complexes, Floats]:
        """The change of ln(distance) along each panel, and the integral of its real part."""
        start, end = distance[:, :-1][:, self._panels.wet], distance[:, 1:][:, self._panels.wet]
        turn = np.log(end / start)
        return turn, (end * turn / self._direction).real + self._panels.length_m * (np.log(np.abs(start)) - 1)
