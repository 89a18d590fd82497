"""Where a cargo overhangs the deck, and how often the sea reaches it there."""

import numpy as np

from ..core.arrays import Floats
from ..ship.vessel import Vessel
from ..stability.declarations import BuoyantBody

FLUSH_M = 0.01
"""An outline that reaches no further beyond the deck is within it."""

_POINTS_PER_LENGTH = 8
_MOST_POINTS = 24


def overhanging_points_m(bodies: tuple[BuoyantBody, ...], vessel: Vessel) -> Floats:
    """Rows of x, y and z round the bottom of each body, where that is beyond the vessel's length or beam.

    They are its corners, where it crosses the deck's edge, and points along its long sides.
    """
    if not (bodies and vessel.lpp_m and vessel.beam_m):
        return np.empty((0, 3))
    import shapely

    deck = shapely.box(-FLUSH_M, -vessel.beam_m / 2 - FLUSH_M, vessel.lpp_m + FLUSH_M, vessel.beam_m / 2 + FLUSH_M)
    found = []
    for body in bodies:
        edges = shapely.line_merge(shapely.LinearRing(body.outline_m).difference(deck)).simplify(0.1)
        plan_m = shapely.get_coordinates(edges.segmentize(vessel.lpp_m / _POINTS_PER_LENGTH))
        found.append(np.pad(plan_m, ((0, 0), (0, 1)), constant_values=body.bottom_m))
    return _spread(np.unique(np.concatenate(found).round(3), axis=0))


def _spread(points_m: Floats) -> Floats:
    """Of too many points, those farthest from each other. A step in height counts for most."""
    if len(points_m) <= _MOST_POINTS:
        return points_m
    weighted = points_m * [1, 1, 20]
    chosen = [int(np.lexsort((-np.abs(points_m[:, 1]), points_m[:, 2]))[0])]
    while len(chosen) < _MOST_POINTS:
        chosen.append(int(np.linalg.norm(weighted[:, None] - weighted[chosen], axis=2).min(axis=1).argmax()))
    return points_m[sorted(chosen)]


def wettings(*, height_m: Floats, deviation_m: Floats, crossing_period_s: Floats, duration_s: Floats) -> Floats:
    """How many crests of the relative motion are expected to pass a height above the water, by Rayleigh.

    Every wave wets a point that is at the water or under it.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        count = duration_s / crossing_period_s * np.exp(-((np.maximum(height_m, 0) / deviation_m) ** 2) / 2)
    return np.where(deviation_m == 0, 0, count)
