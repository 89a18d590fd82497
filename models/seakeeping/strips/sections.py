"""A section's wetted panels, and the flow round it as it sways, heaves and rolls in deep water.

A panel method in direct form: Green's identity with a pulsating source is met at the middle of each panel. Alone,
those equations fail at the irregular frequencies, where the water inside the section could slosh. The identity is
therefore also met at points of the waterline inside the section, and the whole is solved by least squares.

Time enters as exp(i w t). Potentials are for a unit speed, and roll is about the middle of the waterline.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from ...core.arrays import Bools, Complexes, Floats
from ...core.units import GRAVITY_MS2, SEAWATER_KGM3
from .numerics import scaled_exponential_integral

PANELS = 40
_CORNER_RAD = math.radians(25)
_CORNER_GRADING = 0.85
_DECIMALS = 6


@dataclass(frozen=True, eq=False)
class Panels:
    """A chain of nodes from the keel upwards, with y to port and z up from the waterline."""

    y_m: Floats
    z_m: Floats
    wet: Bools
    """For each link of the chain: whether it is a panel, rather than the gap between two parts of the section."""

    @cached_property
    def key(self) -> bytes:
        """Equal for equal sections."""
        return self.y_m.tobytes() + self.z_m.tobytes() + self.wet.tobytes()

    @cached_property
    def length_m(self) -> Floats:
        return np.hypot(np.diff(self.y_m), np.diff(self.z_m))[self.wet]

    @cached_property
    def tangent(self) -> tuple[Floats, Floats]:
        return np.diff(self.y_m)[self.wet] / self.length_m, np.diff(self.z_m)[self.wet] / self.length_m

    def points(self, along: float = 0.5) -> tuple[Floats, Floats]:
        """The y and z at that share of each panel's length."""
        y, z = ((nodes[:-1] + along * np.diff(nodes))[self.wet] for nodes in (self.y_m, self.z_m))
        return y, z

    def normals(self, along: float = 0.5) -> Floats:
        """By sway, heave and roll, and panel: the speed into the water that a unit speed of that mode gives."""
        (y, z), (tangent_y, tangent_z) = self.points(along), self.tangent
        return np.array([tangent_z, -tangent_y, -y * tangent_y - z * tangent_z])


def wetted_panels(outline: Floats, waterline_m: float, count: int = PANELS) -> Panels | None:
    """About `count` panels on the true outline, finer towards corners and the surface. None for a dry section."""
    parts = _wet_parts((outline - (0, waterline_m)).round(_DECIMALS))
    if not parts:
        return None
    girths = np.sqrt([_girth(part)[-1] for part in parts])
    chains = [_nodes(part, count * girth / girths.sum()) for part, girth in zip(parts, girths, strict=True)]
    wet = np.concatenate([np.r_[np.ones(len(chain) - 1, bool), False] for chain in chains])[:-1]
    y, z = np.concatenate(chains).T
    return Panels(y, z, wet)


def _wet_parts(points: Floats) -> list[Floats]:
    """The runs of the outline that lie under water, leaving out what has no thickness."""
    parts: list[list[Floats]] = []
    for start, end in pairwise(points):
        if min(start[1], end[1]) > -1e-3 or max(start[0], end[0]) < 1e-4:
            continue
        if max(start[1], end[1]) > 0:
            crossing = np.array([start[0] + (end[0] - start[0]) * start[1] / (start[1] - end[1]), 0])
            start, end = (crossing, end) if start[1] > 0 else (start, crossing)
        if math.dist(start, end) == 0:
            continue
        if parts and math.dist(parts[-1][-1], start) == 0:
            parts[-1].append(end)
        else:
            parts.append([start, end])
    return [np.array(part) for part in parts]


def _girth(points: Floats) -> Floats:
    return np.r_[0, np.cumsum(np.hypot(*np.diff(points, axis=0).T))]


def _nodes(points: Floats, count: float) -> Floats:
    """Every sharp corner is a node. Between them, nodes crowd towards the ends and where the outline bends."""
    steps = np.diff(points, axis=0)
    turn = np.abs(np.diff(np.unwrap(np.arctan2(steps[:, 1], steps[:, 0]))))
    girth = _girth(points)
    # Girth, stretched near each bend, is what the nodes are spaced along.
    bend = np.where(turn > _CORNER_RAD, 0, turn) * girth[-1] / math.pi
    stretched = girth + np.r_[0, np.cumsum(np.r_[0, bend] + np.r_[bend, 0]) / 2]
    corners = stretched[np.r_[0, 1 + np.flatnonzero(turn > _CORNER_RAD), len(points) - 1]]
    shares = np.sqrt(np.diff(corners))
    places = [corners[:1]]
    for start, end, share in zip(corners[:-1], corners[1:], shares / shares.sum(), strict=True):
        even = np.linspace(0, 1, max(round(count * share), 1) + 1)[1:]
        on_centre_line = start == 0 and points[0, 0] == 0 and abs(steps[0, 1]) < _CORNER_RAD * steps[0, 0]
        crowded = np.sin(even * math.pi / 2) if on_centre_line else (1 - np.cos(even * math.pi)) / 2
        places.append(start + (end - start) * (even + _CORNER_GRADING * (crowded - even)))
    nodes = np.column_stack([np.interp(np.concatenate(places), stretched, points[:, axis]) for axis in range(2)])
    nodes[-1] = points[-1]
    return nodes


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
