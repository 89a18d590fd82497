"""Cross curves from the outlines of transverse slices, at constant displacement and with the ship free to trim."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats
from .inputs import BuoyantBody

_PRISM_SLICES = 60
_MOST_STEPS = 80


@dataclass(frozen=True, eq=False)
class Slice:
    x_m: float
    thickness_m: float
    outline_m: Floats
    """Rows of y and z, once round, either way."""


def prism_slices(body: BuoyantBody) -> list[Slice]:
    """Thin slices, which start afresh at each corner so that the volume is exact."""
    corners = np.array(body.outline_m)
    (x0, y0), (x1, y1) = corners.T, np.roll(corners, -1, axis=0).T
    cuts = np.union1d(np.linspace(x0.min(), x0.max(), _PRISM_SLICES + 1), x0)
    slices = []
    for x, thickness in zip((cuts[:-1] + cuts[1:]) / 2, np.diff(cuts), strict=True):
        met = (x0 < x) != (x1 < x)
        sides = np.sort(y0[met] + (x - x0[met]) * (y1 - y0)[met] / (x1 - x0)[met]).reshape(-1, 2)
        for low, high in sides:
            outline = [(low, body.bottom_m), (high, body.bottom_m), (high, body.top_m), (low, body.top_m)]
            slices.append(Slice(x, thickness, np.array(outline)))
    return slices


class Solid:
    """Everything that is watertight, as the edges of its slices."""

    def __init__(self, slices: Iterable[Slice]) -> None:
        edges = []
        for part in slices:
            start, end = part.outline_m, np.roll(part.outline_m, -1, axis=0)
            turning = np.sign((start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0]).sum())
            edges.append(
                np.column_stack([start, end, np.full((len(start), 2), (part.x_m, turning * part.thickness_m))])
            )
        table = np.concatenate(edges)
        self._y, self._z, self._thickness = table[:, [0, 2]].T, table[:, [1, 3]].T, table[:, 5]
        self._middle_m, self._half_length_m = (table[:, 4].max() + table[:, 4].min()) / 2, np.ptp(table[:, 4]) / 2 or 1
        self._powers = np.array([np.ones(len(table)), (table[:, 4] - self._middle_m) / self._half_length_m])

    def cross_curve_m(self, heels_rad: Floats, *, volume_m3: float, trim_rad: float = 0) -> Floats:
        """KN at each heel, both positive to starboard. The heels start upright, and go in small steps.

        The centre of buoyancy stays where it is along the ship when she is upright at `trim_rad`, by the stern.
        """
        water = self._upright(volume_m3, -math.tan(trim_rad) * self._half_length_m)
        held = self._immersed(0, water)[0]
        arms = np.full(len(heels_rad), np.nan)
        for index, heel in enumerate(heels_rad):
            if (found := self._settle(heel, water, held)) is None:
                break
            water, moment = found
            arms[index] = -moment / volume_m3
        return arms

    def _upright(self, volume_m3: float, slope: float) -> Floats:
        from scipy.optimize import brentq

        def excess(level: float) -> float:
            return self._immersed(0, np.array([level, slope]))[0][0] - volume_m3

        low, high = self._z.min() - abs(slope), self._z.max() + abs(slope)
        return np.array([brentq(excess, low, high, xtol=1e-10), slope])

    def _settle(self, heel_rad: float, water: Floats, held: Floats) -> tuple[Floats, float] | None:
        """The level and slope of the water that give the volume and its moment, by Newton's steps of at most 1 m."""
        for _ in range(_MOST_STEPS):
            volumes, waterplane, moment = self._immersed(heel_rad, water)
            if np.abs(held - volumes).max() < 1e-9 * held[0]:
                return water, moment
            step = np.linalg.solve(waterplane + 1e-9 * held[0] * np.eye(2), held - volumes)
            water = water + step / max(1, np.abs(step).max())
        return None

    def _immersed(self, heel_rad: float, water: Floats) -> tuple[Floats, Floats, float]:
        """The volume and its moment along the ship, their derivatives, and the moment across.

        By Green's theorem, in forms that vanish on the waterline: only the wet part of each edge counts.
        """
        cos, sin = math.cos(heel_rad), math.sin(heel_rad)
        across = self._y * cos - self._z * sin
        height = self._y * sin + self._z * cos - water @ self._powers
        rise = height[1] - height[0]
        crossing = across[0] - height[0] * (across[1] - across[0]) / np.where(rise == 0, 1, rise)
        (u0, u1), (d0, d1) = np.where(height < 0, across, crossing), np.maximum(-height, 0)
        widths = (u1 - u0) * self._thickness
        moment = widths @ (u0 * (2 * d0 + d1) + u1 * (d0 + 2 * d1)) / 6
        return self._powers @ (widths * (d0 + d1) / 2), self._powers * widths @ self._powers.T, float(moment)
