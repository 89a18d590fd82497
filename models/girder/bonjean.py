"""Bonjean curves: the immersed area of each section, by the height of the water."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats
from ..hulls.hull import Hull

_LEVELS = 401
_STRIP_STATIONS = 25
_SLOPE_REACH_PER_DRAFT = 0.2


@dataclass(frozen=True, eq=False)
class Bonjean:
    """Areas vary linearly between the stations and between the levels. There is no hull beyond the stations."""

    x_m: Floats
    levels_m: Floats
    """Evenly spaced heights above the base line."""
    areas_m2: Floats
    """By station and level."""
    tops_m: Floats
    """For each station, the height up to which its curve is known."""

    @classmethod
    def of_hull(cls, hull: Hull) -> "Bonjean":
        levels = np.linspace(hull.z_m.min(), hull.z_m.max(), _LEVELS)
        areas = np.array([hull.sections(level).area_m2 for level in levels]).T
        return cls(hull.x_m, levels, areas, np.full(len(hull.x_m), np.inf))

    @classmethod
    def of_curves(cls, x_m: Floats, curves: Sequence[Floats], depth_m: float | None) -> "Bonjean":
        """From each station's (draft, area) points, in rising order of draft.

        Each curve is made monotone and closed at the base line. One that ends below `depth_m` goes on up to it with
        vertical sides.
        """
        whole = [_completed(curve, depth_m) for curve in curves]
        levels = np.linspace(min(curve[0, 0] for curve in whole), max(curve[-1, 0] for curve in whole), _LEVELS)
        areas = np.array([np.interp(levels, *curve.T) for curve in whole])
        return cls(x_m, levels, areas, np.array([curve[-1, 0] if curve[-1, 1] else np.inf for curve in curves]))

    def at(self, x_m: Floats) -> "Bonjean":
        """The same curves at other stations, which lie within these."""
        position = np.interp(x_m, self.x_m, np.arange(len(self.x_m)))
        aft = np.minimum(position.astype(int), len(self.x_m) - 2)
        share = (position - aft)[:, None]
        areas = self.areas_m2[aft] * (1 - share) + self.areas_m2[aft + 1] * share
        return Bonjean(x_m, self.levels_m, areas, self.tops_m[position.round().astype(int)])

    def area_m2(self, water_m: Floats) -> Floats:
        """For a height of the water at each station."""
        position = np.interp(water_m, self.levels_m, np.arange(_LEVELS))
        below, stations = np.minimum(position.astype(int), _LEVELS - 2), np.arange(len(self.x_m))
        low = self.areas_m2[stations, below]
        return low + (position - below) * (self.areas_m2[stations, below + 1] - low)

    def equivalent_hull(self, lpp_m: float, draft_m: float, trim_m: float) -> Hull:
        """Sections with the curves' area, draft and waterline breadth at that waterline, made level, for strip theory.

        Under water each is a power curve, and above it the sides are vertical.
        """
        water = draft_m + trim_m * (0.5 - self.x_m / lpp_m)
        wet = np.flatnonzero(self.area_m2(water) > 0)
        ends = self.x_m[[max(wet[0] - 1, 0), min(wet[-1] + 1, len(self.x_m) - 1)]]
        curves = self.at(np.linspace(ends[0], ends[1], _STRIP_STATIONS))
        water = draft_m + trim_m * (0.5 - curves.x_m / lpp_m)
        keel = self.levels_m[np.maximum((curves.areas_m2 > 0).argmax(axis=1) - 1, 0)]
        draft = np.maximum(water - keel, 1e-3 * draft_m)
        reach = _SLOPE_REACH_PER_DRAFT * draft
        above = np.minimum(water + reach, self.levels_m[-1])
        area = curves.area_m2(water)
        breadth = (curves.area_m2(above) - curves.area_m2(water - reach)) / (above - water + reach)
        breadth = np.where(area > 0, np.maximum(breadth, 0.5 * area / draft), 0)
        fullness = np.divide(area, breadth * draft, out=np.ones_like(area), where=area > 0)
        draft, fullness = draft * np.maximum(fullness, 1), np.clip(fullness, 0.2, 1)
        up = np.linspace(0, 1, 16) ** 2
        outlines = [
            np.vstack([np.column_stack([b / 2 * up ** (1 / full - 1), draft_m - d * (1 - up)]), (b / 2, 3 * draft_m)])
            for b, d, full in zip(breadth, draft, fullness, strict=True)
        ]
        return Hull.of(lpp_m, curves.x_m, outlines)


def _completed(curve: Floats, depth_m: float | None) -> Floats:
    drafts, areas = curve[:, 0], np.maximum.accumulate(curve[:, 1])
    if areas[0] > 0:
        drafts, areas = np.r_[min(0, drafts[0] - 1e-3), drafts], np.r_[0, areas]
    if depth_m and depth_m > drafts[-1]:
        reach = _SLOPE_REACH_PER_DRAFT * (drafts[-1] - drafts[0])
        breadth = (areas[-1] - np.interp(drafts[-1] - reach, drafts, areas)) / reach
        drafts, areas = np.r_[drafts, depth_m], np.r_[areas, areas[-1] + breadth * (depth_m - drafts[-1])]
    return np.column_stack([drafts, areas])
