"""Slope and deflection by simple beam theory, and what they do between aligned points (Mennitt 4 and 6).

Shear deflection is left out, as he leaves it. Hogging makes each measure between points positive.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ..core.arrays import Floats
from ..core.units import ARCMIN_RAD
from .declarations import AlignedPoint, GirderSection

_STATIONS = 21


@dataclass(frozen=True, eq=False)
class Flexure:
    x_m: Floats
    slope_rad: Floats
    """Positive where the girder rises forward."""
    deflection_m: Floats

    def slope_at(self, x_m: float) -> float:
        return float(np.interp(x_m, self.x_m, self.slope_rad))

    def deflection_at(self, x_m: float) -> float:
        return float(np.interp(x_m, self.x_m, self.deflection_m))

    def quartic(self, lpp_m: float) -> "Flexure":
        """Mennitt's equation 8: the least-squares quartic through the deflections at 21 stations and the two ends."""
        ends = self.x_m[[0, -1]]
        stations = np.unique(np.clip(np.r_[ends, np.linspace(0, lpp_m, _STATIONS)], *ends))
        curve = np.polynomial.Polynomial.fit(stations, np.interp(stations, self.x_m, self.deflection_m), 4)
        return Flexure(self.x_m, curve.deriv()(self.x_m), curve(self.x_m))


def flexure(x_m: Floats, moment_nm: Floats, stiffness_nm2: Floats) -> Flexure:
    """His equation 7, from the line between the ends. Where the stiffness is 0 there is no curvature."""
    curvature = -np.divide(moment_nm, stiffness_nm2, out=np.zeros(len(x_m)), where=stiffness_nm2 != 0)
    slope = _summed(x_m, curvature)
    rise = _summed(x_m, slope)
    tilt = rise[-1] / (x_m[-1] - x_m[0])
    return Flexure(x_m, slope - tilt, rise - tilt * (x_m - x_m[0]))


def _summed(x_m: Floats, values: Floats) -> Floats:
    return np.r_[0, np.cumsum(np.diff(x_m) * (values[1:] + values[:-1]) / 2)]


@dataclass(frozen=True)
class Rotation:
    item: str
    aft_m: float
    fore_m: float
    limit: float | None
    """In radians: the tighter of the two points' tolerances."""
    name = "rotation"
    unit = "arcmin"

    def of(self, bent: Flexure) -> float:
        return bent.slope_at(self.aft_m) - bent.slope_at(self.fore_m)


@dataclass(frozen=True)
class RelativeDeflection:
    """Of a point from the line through two others, which is what a rigid cargo on all three feels."""

    item: str
    aft_m: float
    x_m: float
    fore_m: float
    limit: float | None
    """In metres."""
    name = "relative_deflection"
    unit = "mm"

    def of(self, bent: Flexure) -> float:
        ends = [self.aft_m, self.fore_m]
        return bent.deflection_at(self.x_m) - float(np.interp(self.x_m, ends, [bent.deflection_at(x) for x in ends]))


Measure = Rotation | RelativeDeflection


def aligned_points(given: GirderSection) -> Sequence[AlignedPoint]:
    """Those that are named, or else the ends of the cargo's blocks."""
    if given.points or not given.blocks_m:
        return given.points
    ends = {"aft support": min(given.blocks_m)[0], "forward support": max(given.blocks_m)[1]}
    return [AlignedPoint(name=name, x_from_ap_m=x_m) for name, x_m in ends.items()]


def measures(given: GirderSection) -> list[Measure]:
    points = {point.name: point for point in aligned_points(given)}
    pairs = given.pairs or combinations(points, 2)
    return [*(_rotation(points[one], points[other]) for one, other in pairs), *_deflections(list(points.values()))]


def _rotation(one: AlignedPoint, other: AlignedPoint) -> Rotation:
    aft_m, fore_m = sorted([one.x_from_ap_m, other.x_from_ap_m])
    limits = [point.tolerance_arcmin * ARCMIN_RAD for point in (one, other) if point.tolerance_arcmin]
    return Rotation(f"{one.name} to {other.name}", aft_m, fore_m, min(limits, default=None))


def _deflections(points: list[AlignedPoint]) -> list[RelativeDeflection]:
    """Of each point between the outermost; with none there, of the middle of the span."""
    places = [point.x_from_ap_m for point in points]
    if len(set(places)) < 2:
        return []
    aft_m, fore_m = min(places), max(places)

    def limit_m(*among: AlignedPoint) -> float | None:
        return min((point.tolerance_mm / 1000 for point in among if point.tolerance_mm), default=None)

    outer = [point for point in points if point.x_from_ap_m in (aft_m, fore_m)]
    return [
        RelativeDeflection(point.name, aft_m, point.x_from_ap_m, fore_m, limit_m(point) or limit_m(*outer))
        for point in points
        if point not in outer
    ] or [RelativeDeflection("mid-span", aft_m, (aft_m + fore_m) / 2, fore_m, limit_m(*outer))]
