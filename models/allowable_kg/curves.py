"""Curves of allowable KG: the load shift, the composite and trim families (Senuta and Moraski)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import combinations

import numpy as np

from ..core.arrays import Floats
from ..core.errors import InputError


def shifted(displacement_t: Floats, centre_m: Floats, *, weight_t: float, moment_t_m: float) -> tuple[Floats, Floats]:
    """The displacement and its centre with a weight and its moment added (equation 3)."""
    if (displacement_t + weight_t <= 0).any():
        raise InputError(
            f"allowable_kg: a load shift of {abs(weight_t):g} t leaves nothing of a displacement of "
            f"{displacement_t.min():g} t. Check the two conditions."
        )
    return displacement_t + weight_t, (centre_m * displacement_t + moment_t_m) / (displacement_t + weight_t)


@dataclass(frozen=True, eq=False)
class Curve:
    """Straight lines between points, and nothing beyond them."""

    displacement_t: Floats
    kg_m: Floats
    governing: tuple[str, ...]
    """What sets each point."""

    @classmethod
    def named(cls, name: str, displacement_t: Floats, kg_m: Floats) -> "Curve":
        return cls(displacement_t, kg_m, (name,) * len(kg_m))

    def at(self, displacement_t: Floats | float) -> Floats:
        # A displacement typed in other units may miss an end by its rounding.
        low, high = self.displacement_t[[0, -1]] * [1 - 1e-9, 1 + 1e-9]
        inside = (low <= displacement_t) & (displacement_t <= high)
        return np.where(inside, np.interp(displacement_t, self.displacement_t, self.kg_m), np.nan)

    def name_at(self, displacement_t: float) -> str:
        """What sets the nearest point, or the line through this displacement where that point is a crossing."""
        after = int(np.clip(np.searchsorted(self.displacement_t, displacement_t), 1, len(self.kg_m) - 1))
        one, other = (self.governing[index].split(_AND) for index in (after - 1, after))
        return next((name for name in one if name in other), one[0])


_AND = " = "


def _shared_displacements(curves: Sequence[Curve]) -> Floats:
    low, high = max(curve.displacement_t[0] for curve in curves), min(curve.displacement_t[-1] for curve in curves)
    if low >= high:
        ranges = "; ".join(f"{c.governing[0]}, {c.displacement_t[0]:g} to {c.displacement_t[-1]:g} t" for c in curves)
        raise InputError(f"allowable_kg: the curves share no displacement at full load ({ranges}). Check each basis.")
    every = reduce(np.union1d, [curve.displacement_t for curve in curves])
    return every[(low <= every) & (every <= high)]


def composite(curves: Sequence[Curve]) -> Curve:
    """The lowest, over the displacements that all cover. Its points are the governing curves' own, and crossings."""
    grid = _shared_displacements(curves)
    crossings = [np.empty(0)]
    for one, other in combinations(curves, 2):
        gap = one.at(grid) - other.at(grid)
        at = np.flatnonzero(gap[:-1] * gap[1:] < 0)
        crossings.append(grid[at] + np.diff(grid)[at] * gap[at] / (gap[at] - gap[at + 1]))
    grid = np.union1d(grid, np.concatenate(crossings))
    grid = grid[np.diff(grid, prepend=0) > 1e-9 * grid]
    heights = np.array([curve.at(grid) for curve in curves])
    lowest = heights <= heights.min(axis=0) + 1e-9
    own = np.array([np.isclose(grid[:, None], curve.displacement_t, rtol=1e-9).any(axis=1) for curve in curves])
    kept = (lowest & own).any(axis=0) | (lowest.sum(axis=0) > 1)
    kept[[0, -1]] = True
    names = [
        _AND.join(dict.fromkeys(curve.name_at(x) for curve, low in zip(curves, column, strict=True) if low))
        for x, column in zip(grid[kept], lowest.T[kept], strict=True)
    ]
    return Curve(grid[kept], heights.min(axis=0)[kept], tuple(names))


def at_trim(family: Mapping[float, Curve], trim_m: float) -> Curve | None:
    """Between the two nearest trims, in proportion. None outside the family."""
    for trim, curve in family.items():
        if abs(trim - trim_m) < 1e-9:
            return curve
    if not min(family) < trim_m < max(family):
        return None
    below, above = max(trim for trim in family if trim < trim_m), min(trim for trim in family if trim > trim_m)
    grid, share = _shared_displacements([family[below], family[above]]), (trim_m - below) / (above - below)
    kg_m = (1 - share) * family[below].at(grid) + share * family[above].at(grid)
    return Curve.named(f"trim {trim_m:+g} m", grid, kg_m)


def over_trims(family: Mapping[float, Curve], low_m: float, high_m: float) -> Curve | None:
    """The worst over a range of trim: at its ends, as in the paper, and at any trim between them."""
    curves = [at_trim(family, trim) for trim in {low_m, high_m, *(trim for trim in family if low_m < trim < high_m)}]
    return None if None in curves else composite([curve for curve in curves if curve])
