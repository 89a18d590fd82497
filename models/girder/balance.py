"""The ship at rest in still water or on a wave: her buoyancy, the loads that follow, and their allowables.

The method is that of Mennitt's chapters 4 and 5.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats
from ..core.errors import InputError
from ..core.results import TONNE_N
from ..core.units import FOOT_M
from ..hulls.hull import Hull, length_weights
from .declarations import Allowable
from .weights import Weights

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


def standard_wave_height_m(lpp_m: float, factor: float) -> float:
    """The US Navy's 1.1 sqrt(LBP), which holds in feet."""
    return factor * math.sqrt(lpp_m / FOOT_M) * FOOT_M


def trochoid_m(x_m: Floats, *, height_m: float, length_m: float, crest_m: float) -> Floats:
    """The surface above its own mean level."""
    if height_m >= length_m / math.pi:
        raise InputError(
            f"a wave {height_m:.3g} m high and {length_m:.4g} m long is steeper than a trochoid can be. "
            "Check its height and length."
        )
    turn, radius, number = np.linspace(0, math.tau, 2001), height_m / 2, math.tau / length_m
    along = turn / number - radius * np.sin(turn)
    return np.interp((x_m - crest_m) % length_m, along, radius * np.cos(turn)) + number * radius**2 / 2


@dataclass(frozen=True, eq=False)
class Balance:
    """Each array has a value at every one of `x_m`."""

    x_m: Floats
    weights: Weights
    draft_m: float
    """Amidships, to the mean level of the water."""
    trim_m: float
    buoyancy_n_m: Floats
    shear_n: Floats
    moment_nm: Floats
    overtopped_m: float
    """How far the water stands above the end of a Bonjean curve, at most."""


def balance(
    weights: Weights, curves: Bonjean, x_m: Floats, *, lpp_m: float, water_n_m3: float, wave_m: Floats | float = 0
) -> Balance:
    """`x_m` spans the weights and the hull, and holds the curves' stations. `wave_m` is at those stations."""
    draft_m, trim_m = _afloat(weights, curves, lpp_m, water_n_m3, wave_m)
    water_m = draft_m + trim_m * (0.5 - curves.x_m / lpp_m) + wave_m
    lift, s = water_n_m3 * curves.area_m2(water_m), curves.x_m
    buoyancy = Weights(s[:-1], s[1:], lift[:-1], lift[1:])
    shear_n, first_nm = (weights.aft_of(x_m, power) - buoyancy.aft_of(x_m, power) for power in (0, 1))
    return Balance(
        x_m=x_m,
        weights=weights,
        draft_m=draft_m,
        trim_m=trim_m,
        buoyancy_n_m=np.interp(x_m, s, lift, left=0, right=0),
        shear_n=shear_n,
        moment_nm=x_m * shear_n - first_nm,
        overtopped_m=float(np.max(water_m - curves.tops_m, initial=0)),
    )


def _afloat(
    weights: Weights, curves: Bonjean, lpp_m: float, water_n_m3: float, wave_m: Floats | float
) -> tuple[float, float]:
    from scipy.optimize import brentq

    plain, first = (length_weights(curves.x_m, power) for power in (0, 1))
    volume_m3, lcg_m, aft = weights.total_n / water_n_m3, weights.lcg_m, 0.5 - curves.x_m / lpp_m
    low_m, high_m = curves.levels_m[[0, -1]]
    if volume_m3 >= (most_m3 := curves.areas_m2[:, -1] @ plain):
        raise InputError(
            f"the weights come to {weights.total_n / TONNE_N:,.0f} t, and the whole hull displaces only "
            f"{most_m3 * water_n_m3 / TONNE_N:,.0f} t. Check the weights, the hull and their units."
        )

    def draft_at(trim_m: float) -> float:
        surface = trim_m * aft + wave_m
        bounds = low_m - surface.max(), high_m - surface.min()
        return brentq(lambda draft: float(curves.area_m2(draft + surface) @ plain) - volume_m3, *bounds, xtol=1e-10)

    def lever_m(trim_m: float) -> float:
        return float(curves.area_m2(draft_at(trim_m) + trim_m * aft + wave_m) @ first) / volume_m3 - lcg_m

    steepest_m = 2 * (high_m - low_m)
    if not lever_m(steepest_m) < 0 < lever_m(-steepest_m):
        raise InputError(
            f"no trim brings the buoyancy under the weights' centre, {lcg_m:.1f} m from the aft perpendicular. "
            f"On an even keel it lies at {lcg_m + lever_m(0):.1f} m. Check where the weights are."
        )
    trim_m = brentq(lever_m, -steepest_m, steepest_m, xtol=1e-9)
    return draft_at(trim_m), trim_m


@dataclass(frozen=True, eq=False)
class GirderLimits:
    """Magnitudes along the girder; NaN where a curve does not reach."""

    shear_n: Floats
    hogging_nm: Floats
    sagging_nm: Floats

    @classmethod
    def along(cls, x_m: Floats, rows: Sequence[Allowable]) -> "GirderLimits":
        return cls(*(_curve(x_m, rows, key) for key in ("shear_t", "hogging_t_m", "sagging_t_m")))

    def shear_used(self, still_n: Floats, amplitude_n: Floats | float = 0) -> Floats:
        return (np.abs(still_n) + amplitude_n) / self.shear_n

    def bending_used(self, still_nm: Floats, amplitude_nm: Floats | float = 0) -> Floats:
        return np.maximum((still_nm + amplitude_nm) / self.hogging_nm, (amplitude_nm - still_nm) / self.sagging_nm)


def _curve(x_m: Floats, rows: Sequence[Allowable], key: str) -> Floats:
    given = [(row.x_from_ap_m, getattr(row, key) * TONNE_N) for row in rows if getattr(row, key)]
    if not given or given[0][0] is None:
        return np.full(len(x_m), given[0][1] if given else np.nan)
    places, values = np.array(given).T
    return np.interp(x_m, places, values, left=np.nan, right=np.nan)
