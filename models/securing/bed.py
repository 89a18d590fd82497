"""Cribbing as an elastic bed under a rigid cargo."""

from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats
from .inputs import CribbingBlock

_CORNERS = np.array([[1, 1], [1, -1], [-1, -1], [-1, 1]]) / 2
_MOST_STEPS = 60
_LEAST_BEARING = 1e-4
"""On a smaller share of the wood, the cargo stands on an edge."""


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

    def peak_per_force(self, at_m: Floats) -> Floats:
        """The highest pressure from 1 N at each of these points, on wood that cannot pull; infinite where it tips.

        Each of Newton's steps takes the section that bore in the last one.
        """
        corners = np.pad(
            (self.corners_m - self.centre_m).reshape(-1, 4, 2), ((0, 0), (0, 0), (1, 0)), constant_values=1
        )
        loads = np.pad(at_m - self.centre_m, ((0, 0), (1, 0)), constant_values=1)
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
