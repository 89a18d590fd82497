"""Righting arms from the hull and the cargo's buoyancy, at constant displacement and free to trim (Van Hoorn 3.3)."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats
from ..core.errors import InputError
from ..hulls.hull import Hull, length_weights
from ..hulls.hydrostatics import Hydrostatics
from .declarations import BuoyantBody
from .intact import RightingArms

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


_HEELS_RAD = np.radians(np.arange(91.0))
_FEWEST_SLICES = 40


def hull_slices(hull: Hull) -> Iterator[Slice]:
    """At each station, and between those that lie far apart, where the two share the slice."""
    parts = np.ceil(np.diff(hull.x_m) / np.ptp(hull.x_m) * _FEWEST_SLICES - 1e-9).astype(int)
    places = np.concatenate([*(index + np.arange(count) / count for index, count in enumerate(parts)), [len(parts)]])
    x_m = np.interp(places, np.arange(len(hull.x_m)), hull.x_m)
    for place, x, thickness in zip(places, x_m, length_weights(x_m), strict=True):
        for station, share in ((int(place), 1 - place % 1), (int(place) + 1, place % 1)):
            if share > 0:
                half = hull.outline(station)
                yield Slice(x, thickness * share, np.vstack([half, half[::-1] * (-1, 1)]))


def righting_arms(
    hull: Hull, cargo: tuple[BuoyantBody, ...], floating: Hydrostatics, kg_m: float
) -> tuple[RightingArms, ...]:
    """To 90 degrees: to starboard, and to port as well where there is cargo. `kg_m` includes the free surfaces."""
    for body in cargo:
        _require_above_deck(body, hull)
    solid = Solid([*hull_slices(hull), *(part for body in cargo for part in prism_slices(body))])
    trim_rad, sides = math.atan(floating.trim_m / hull.lpp_m), []
    for side in (1, -1) if cargo else (1,):
        kn_m = side * solid.cross_curve_m(side * _HEELS_RAD, volume_m3=floating.volume_m3, trim_rad=trim_rad)
        arms_m, found = (kn_m - kg_m * np.sin(_HEELS_RAD)).round(9), np.isfinite(kn_m)
        sides.append(RightingArms(_HEELS_RAD[found], arms_m[found]))
    return tuple(sides)


def _require_above_deck(body: BuoyantBody, hull: Hull) -> None:
    """What is inside the hull would count twice."""
    x_m, y_m = np.array(body.outline_m).T
    under = np.clip([x_m.min(), *hull.x_m, x_m.max()], x_m.min(), x_m.max())
    deck_m = np.interp(under, hull.x_m, hull.z_m.max(axis=1)).max()
    if body.bottom_m < deck_m - 1e-6 and y_m.min() < hull.beam_m / 2 and y_m.max() > -hull.beam_m / 2:
        raise InputError(
            f'stability.cargo_buoyancy "{body.name}": bottom_m ({body.bottom_m:g}) is inside the hull, whose deck '
            f"is {deck_m:.2f} m above the base line there. Measure it from the base line."
        )
