"""A rigid cargo on elastic wood that cannot pull, and on tie-downs that cannot push."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..core.arrays import Floats
from .declarations import CribbingBlock

_CORNERS = np.array([[1, 1], [1, -1], [-1, -1], [-1, 1]]) / 2
_MOST_STEPS = 60
_LEAST_BEARING = 1e-4
"""On a smaller share of the wood, the cargo stands on an edge."""
_MOST_DAMPED_STEPS = 300
_FARTHEST = 1e9
"""Pressed or lifted this many times as far as the load would press it on the whole bed, the cargo has tipped."""


@dataclass(frozen=True, eq=False)
class Bed:
    """The blocks as one section. Pressure is linear over it, so its extremes are at their corners."""

    area_m2: float
    centre_m: Floats
    corners_m: Floats
    """Four for each block, in order round it."""
    per_moment: Floats
    """The pressure at each corner from 1 N.m that tips the cargo forward, and from one that tips it to port."""

    def per_force(self, at_m: tuple[float, float]) -> Floats:
        return 1 / self.area_m2 + self.per_moment @ (np.array(at_m) - self.centre_m)

    def levers(self, points_m: Floats) -> Floats:
        """A row (1, x, y) for each point, from the centre: the force and the moments of 1 N that presses there."""
        return np.pad(points_m - self.centre_m, ((0, 0), (1, 0)), constant_values=1)

    def linear_pressures(self, loads: Floats, points_m: Floats) -> Floats:
        """By load, as in `tied_down`, and point: the pressure if the wood could pull."""
        return loads @ np.linalg.solve(self._whole_section, self.levers(points_m).T)

    @cached_property
    def _whole_section(self) -> Floats:
        return _bearing_section(self.levers(self.corners_m).reshape(-1, 4, 3), np.array([[1.0, 0, 0]]))[0]

    def peak_per_force(self, at_m: Floats) -> Floats:
        """The highest pressure from 1 N at each of these points, on wood that cannot pull; infinite where it tips.

        Each of Newton's steps takes the section that bore in the last one.
        """
        corners, loads = self.levers(self.corners_m).reshape(-1, 4, 3), self.levers(at_m)
        planes, peaks = np.tile([1.0, 0, 0], (len(loads), 1)), np.full(len(loads), np.inf)
        rows = np.arange(len(loads))
        for _ in range(_MOST_STEPS):
            section = _bearing_section(corners, planes)
            settled = np.abs(np.einsum("nij,nj->ni", section, planes) - loads[rows]).max(axis=1) < 1e-7
            peaks[rows[settled]] = (corners @ planes[settled].T).max(axis=(0, 1))
            going = ~settled & (section[:, 0, 0] > _LEAST_BEARING * self.area_m2)
            if not len(rows := rows[going]):
                break
            planes = np.einsum("nij,nj->ni", np.linalg.pinv(section[going], hermitian=True), loads[rows])
        return peaks

    def tied_down(self, loads: Floats, ties_m: Floats, areas_m2: Floats) -> tuple[Floats, Floats]:
        """The pressure at each corner and the pull of each tie-down, for each row of loads; infinite where it tips.

        A load is the force onto the bed, and its moments as in `levers`. A tie-down is as stiff as its area of the
        wood, and pulls once the cargo is above the unloaded wood's top. Equilibrium is the least of a convex energy.
        Newton's steps are damped until they lower it, since the cargo may be free to rock before a tie-down bites.
        """
        corners, ties = self.levers(self.corners_m).reshape(-1, 4, 3), self.levers(ties_m)
        whole, flexibility = self._whole_section, np.linalg.inv(self._whole_section)

        def size(of: Floats, metric: np.ndarray) -> Floats:
            return np.einsum("ni,ij,nj->n", of, metric, of)

        def state(planes: Floats, loads: Floats) -> tuple[Floats, Floats, Floats]:
            """The stiffness of what bears and pulls, the load that is left over, and the energy."""
            stiffness = np.einsum("nk,ki,kj->nij", areas_m2 * (planes @ ties.T < 0), ties, ties)
            stiffness += _bearing_section(corners, planes)
            left = loads - np.einsum("nij,nj->ni", stiffness, planes)
            return stiffness, left, -np.einsum("ni,ni->n", loads + left, planes) / 2

        planes, damping, scale = loads @ flexibility, np.full(len(loads), 1e-3), size(loads, flexibility)
        stiffness, left, energy = state(planes, loads)
        for _ in range(_MOST_DAMPED_STEPS):
            settled = size(left, flexibility) <= 1e-14 * scale
            if not len(rows := np.flatnonzero(~settled & (size(planes, whole) < _FARTHEST**2 * scale))):
                break
            steps = np.linalg.solve(stiffness[rows] + damping[rows, None, None] * whole, left[rows, :, None])[..., 0]
            tried = state(planes[rows] + steps, loads[rows])
            # Near the end, rounding hides the energy's fall. It is convex, so one that still falls there has fallen.
            better = (tried[2] < energy[rows]) | (np.einsum("ni,ni->n", tried[1], steps) >= 0)
            planes[rows[better]] += steps[better]
            for kept, new in zip((stiffness, left, energy), tried, strict=True):
                kept[rows[better]] = new[better]
            damping[rows] = np.maximum(damping[rows] * np.where(better, 0.1, 5), 1e-13)
        tips = (size(left, flexibility) > 1e-10 * scale)[:, None]
        pressures, pulls = planes @ corners.reshape(-1, 3).T, -areas_m2 * (planes @ ties.T)
        return np.where(tips, np.inf, np.maximum(pressures, 0)), np.where(tips, np.inf, np.maximum(pulls, 0))


def bed(blocks: tuple[CribbingBlock, ...]) -> Bed:
    middles = np.array([block.at_m for block in blocks])
    sizes = np.array([(block.length_m, block.width_m) for block in blocks])
    angles = np.radians([block.angle_deg for block in blocks])
    sides = np.array([[np.cos(angles), np.sin(angles)], [-np.sin(angles), np.cos(angles)]]).transpose(2, 0, 1)
    sides *= sizes[..., None]
    areas = sizes.prod(axis=1)
    centre = areas @ middles / areas.sum()
    own = np.einsum("b,bsi,bsj->ij", areas / 12, sides, sides)
    second_moments = own + np.einsum("b,bi,bj->ij", areas, middles - centre, middles - centre)
    corners = (middles[:, None] + _CORNERS @ sides).reshape(-1, 2)
    return Bed(float(areas.sum()), centre, corners, (corners - centre) @ np.linalg.inv(second_moments))


def _bearing_section(corners: Floats, planes: Floats) -> Floats:
    """The integral of v v' over the wood where each plane of pressure is positive, for v = (1, x, y).

    Each block is a fan of triangles from its neutral line, so that the cut along that line adds none.
    """
    ahead, pressure = np.roll(corners, -1, axis=1), np.einsum("bci,ni->nbc", corners, planes)[..., None]
    bears, next_pressure = pressure > 0, np.roll(pressure, -1, axis=2)
    crosses = bears != (next_pressure > 0)
    cuts = corners + crosses * pressure / np.where(crosses, pressure - next_pressure, 1) * (ahead - corners)
    start, end = np.where(bears, corners, cuts), np.where(next_pressure > 0, ahead, cuts)
    apex = np.broadcast_to(np.take_along_axis(cuts, crosses.argmax(axis=2, keepdims=True), axis=2), cuts.shape)
    areas = np.abs(np.linalg.det(np.stack([apex, start, end], axis=-1))) / 2
    points = np.stack([apex, start, end, apex + start + end])
    return np.einsum("nbc,knbci,knbcj->nij", areas / 12, points, points)
