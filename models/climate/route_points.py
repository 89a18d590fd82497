"""The points of a wave model's grid that stand for a route, and which of them stand for each of its areas."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.arrays import Floats
from ..navigation.coast import shore_distance_nm
from ..navigation.nearest import PointTree
from ..navigation.route import Route
from ..navigation.sphere import chord_to_nm, distance_nm, position_text, unit_vectors, wrap_longitude
from .areas import NO_AREA, Areas, Legs, area_visits

SPACING_NM = 120
"""Between the points along a route: ten hours' sailing."""
GRID_DEG = 0.5
"""Of ERA5's waves."""
NODE_REACH_NM = 45
"""A node this far from the route may take the place of a nearer one that is land to the model."""

_TRACK_STEP_NM = 5
_LEAST_OFFING_NM = 5
_MOST_NODES = 3


class Node(NamedTuple):
    lat: float
    lon: float

    def __str__(self) -> str:
        return position_text(*self)


def nodes_along(route: Route) -> list[tuple[Node, ...]]:
    """For evenly spaced places from end to end, the nodes at sea to try, the nearest first. A place inland has none."""
    steps = np.arange(-2, 3) * GRID_DEG
    found: dict[Node, tuple[Node, ...]] = {}
    for lat, lon in zip(*_positions(route, 0, route.hours[-1], SPACING_NM), strict=True):
        lats, lons = np.meshgrid(*(np.round(each / GRID_DEG) * GRID_DEG + steps for each in (lat, lon)))
        lats, lons = np.clip(lats.ravel(), -90, 90) + 0.0, wrap_longitude(lons.ravel()) + 0.0
        away_nm = distance_nm(lat, lon, lats, lons)
        usable = (away_nm <= NODE_REACH_NM) & (shore_distance_nm(lats, lons) >= _LEAST_OFFING_NM)
        nearest = [index for index in np.argsort(away_nm, kind="stable") if usable[index]][:_MOST_NODES]
        if nodes := tuple(Node(float(lats[index]), float(lons[index])) for index in nearest):
            found.setdefault(nodes[0], nodes)
    return list(found.values())


def farthest_from_nm(route: Route, other: Route) -> float:
    """How far a route gets from another, to within a few miles, and 0 if it is the same."""
    tree = PointTree(*_positions(other, 0, other.hours[-1], _TRACK_STEP_NM))
    chords, _ = tree.query(unit_vectors(*_positions(route, 0, route.hours[-1], _TRACK_STEP_NM)))
    return max(0.0, float(chord_to_nm(chords).max()) - _TRACK_STEP_NM / 2)


def points_by_area(route: Route, points: Sequence[Node], areas: Areas, nearest_nm: float) -> dict[int, list[int]]:
    """For each area of a route, the points that are the nearest to some part of its way through it."""
    tree, found = PointTree(*np.array(points).T), {}
    visits = area_visits(Legs.planned(route, 0), areas, nearest_nm)
    for area, start_h, end_h in zip(visits["area"].tolist(), visits["start_h"], visits["end_h"], strict=True):
        chords, nearest = tree.query(unit_vectors(*_positions(route, start_h, end_h, _TRACK_STEP_NM)))
        if area != NO_AREA:
            near = nearest[chord_to_nm(chords) <= SPACING_NM / 2 + NODE_REACH_NM]
            found[area] = sorted({*found.get(area, ()), *near.tolist()})
    return found


def _positions(route: Route, start_h: float, end_h: float, step_nm: float) -> tuple[Floats, Floats]:
    """Evenly spaced by distance, with both ends."""
    run_nm = np.concatenate([[0], np.cumsum(route.legs_nm)])
    first_nm, last_nm = np.interp([start_h, end_h], route.hours, run_nm)
    along_nm = np.linspace(first_nm, last_nm, int(np.ceil((last_nm - first_nm) / step_nm)) + 1)
    return route.position(np.interp(along_nm, run_nm, route.hours))
