"""The shortest way between ports or places along searoute's shipping lanes."""

import re
import warnings
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from ...models.core.arrays import Floats
from ...models.core.errors import InputError, suggestion
from ...models.navigation.coast import is_land, landfalls
from ...models.navigation.inputs import Place, Waypoint
from ...models.navigation.route import Port
from ...models.navigation.sphere import between, distance_nm, wrap_longitude
from .ports import PortList

_INLAND_NM = 30
"""A place is refused if the way from it to the lanes leads farther from every shore than this."""

_HARBOUR_NM = 15
"""So much land between a place and the lanes is a harbour's approach, and needs no warning."""

_CANDIDATES = 8

Node = tuple[float, float]
"""Longitude and latitude, as searoute has them. Some longitudes lie beyond 180."""

PASSAGES = {
    "bab-el-mandeb": "babalmandab",
    "bering": "bering",
    "bosporus": "bosporus",
    "cape-horn": "chili",
    "corinth": "corinth",
    "dardanelles": "dardanelles",
    "dover": "dover",
    "gibraltar": "gibraltar",
    "good-hope": "south_africa",
    "hormuz": "ormuz",
    "malacca": "malacca",
    "northwest": "northwest",
    "panama": "panama",
    "suez": "suez",
    "sunda": "sunda",
    "torres": "torres",
}
"""What `avoid` may name, and the label of its lanes, which is accepted too."""

_GATES: dict[str, tuple[Node, Node]] = {
    "south_africa": ((20.5, -33), (20.5, -90)),
    "corinth": ((22.93, 37.88), (23.03, 37.99)),
    "dover": ((1.1, 51.2), (1.9, 50.8)),
    "torres": ((142.5, -11.2), (142.6, -9)),
}
"""Lines across the passages that searoute does not label, or, at the Cape, labels with a gap."""

_ALWAYS_CLOSED = "northwest"
"""The Arctic lanes. searoute closes them by default, but opens them when it is given any list."""


def find_route(
    places: Sequence[tuple[str, Place]], avoid: Sequence[str], file: str, known: PortList
) -> tuple[list[Waypoint], list[Port], list[str]]:
    """The waypoints through places, each given with its key in the file; the ports taken; and warnings."""
    closed = frozenset(_passage_label(word, f"{file}, avoid") for word in avoid)
    ports = [known.find(place.port, f"{file}, {key}") if place.port else None for key, place in places]
    stops = [_located(place, port) for (_, place), port in zip(places, ports, strict=True)]
    joins = [_join(stop, f"{file}, {key}") for (key, _), stop in zip(places, stops, strict=True)]
    waypoints = []
    for (start, end), ((first, _), (last, _)) in zip(pairwise(stops), pairwise(joins), strict=True):
        if (start.lat, start.lon) == (end.lat, end.lon):
            raise InputError(f"{file}: the route leads from {start.name} to itself. For a round trip, add via.")
        if not (way := _shortest_way(first, last, closed)):
            without = f" that avoids {' and '.join(avoid)}. Take a passage out of avoid, or" if avoid else ". Instead,"
            raise InputError(f"{file}: there is no sea route from {start.name} to {end.name}{without} give waypoints.")
        lane = [Waypoint(lat=lat, lon=float(wrap_longitude(lon)), speed_kn=start.speed_kn) for lon, lat in way]
        waypoints += [start, *_without_doubling_back(start, lane, end)]
    return [*waypoints, stops[-1]], [port for port in ports if port], [warning for _, warning in joins if warning]


def _located(place: Place, port: Port | None) -> Waypoint:
    timing = place.model_dump(include={"stop_h", "speed_kn"})
    if port:
        return Waypoint(lat=port.lat, lon=port.lon, name=f"{port.name} ({port.country})", **timing)
    assert place.lat is not None
    assert place.lon is not None
    return Waypoint(lat=place.lat, lon=place.lon, name=f"[{place.lat:g}, {place.lon:g}]", **timing)


def _join(stop: Waypoint, where: str) -> tuple[Node, str | None]:
    """The point of the lanes at which a place joins them, and a warning if the way there is over land.

    searoute takes the nearest in degrees, even across a continent, and says nothing.
    """
    lon, lat = _nodes().T
    gaps_nm = distance_nm(stop.lat, stop.lon, lat, lon)
    near = np.argsort(gaps_nm, kind="stable")[:_CANDIDATES]
    dry = is_land(*between(stop.lat, stop.lon, lat[near, None], lon[near, None], np.linspace(0, 1, 50))).mean(axis=1)
    # A mile over land weighs as ten at sea, so that a port joins the lanes on its own side of an isthmus.
    best = near[np.argmin(gaps_nm[near] * (1 + 9 * dry))]
    node = float(lon[best]), float(lat[best])
    crossed = landfalls(np.array([stop.lat, node[1]]), np.array([stop.lon, node[0]]))
    if not crossed or crossed[0].over_land_nm < _HARBOUR_NM:
        return node, None
    found = (
        f"{where}: {stop.name} is {gaps_nm[best]:,.0f} nm from the nearest shipping lane, "
        f"{crossed[0].over_land_nm:,.0f} nm of that over land."
    )
    if crossed[0].inland_nm > _INLAND_NM and gaps_nm[best] > _INLAND_NM:
        raise InputError(f"{found} Give a position at sea as [latitude, longitude], or give waypoints.")
    return node, f"{found} A straight leg joins them. If the way is much longer, give waypoints."


def _without_doubling_back(start: Waypoint, lane: list[Waypoint], end: Waypoint) -> list[Waypoint]:
    """Leaves out the first and last point of the lane where they lie behind a place, with open water between."""
    if lane and _lies_behind(lane[0], start, [*lane, end][1]):
        lane = lane[1:]
    if lane and _lies_behind(lane[-1], end, [start, *lane][-2]):
        lane = lane[:-1]
    return lane


def _lies_behind(node: Waypoint, place: Waypoint, onward: Waypoint) -> bool:
    direct_nm, lane_nm = (distance_nm(point.lat, point.lon, onward.lat, onward.lon) for point in (place, node))
    way = between(place.lat, place.lon, onward.lat, onward.lon, np.linspace(0, 1, 200))
    return bool(direct_nm < lane_nm) and not is_land(*way).any()


def _passage_label(word: str, place: str) -> str:
    """searoute's name for a passage. It ignores one that it does not know, and would sail through a misspelt one."""
    known = {_letters(name): label for ours, label in PASSAGES.items() for name in (ours, label)}
    if found := known.get(_letters(word)):
        return found
    raise InputError(f'{place}: "{word}" is not a passage that can be avoided. {suggestion(word, PASSAGES)}')


def _letters(word: str) -> str:
    return re.sub(r"\b(canal|straits?|cape|passage|of|the)\b|[^a-z]", "", word.casefold())


@cache
def _nodes() -> Floats:
    return np.array(list(_network().nodes), dtype=float)


@lru_cache(maxsize=512)
def _shortest_way(first: Node, last: Node, closed: frozenset[str]) -> list[Node]:
    """Empty where there is none."""
    from searoute import searoute

    if first == last:
        return [first]
    with warnings.catch_warnings(action="ignore"):
        feature: Any = searoute(first, last, restrictions=[_ALWAYS_CLOSED, *closed], M=_network())
    return [(float(lon), float(lat)) for lon, lat in feature["geometry"]["coordinates"]]


@cache
def _network() -> Any:
    from searoute import Marnet, setup_M

    theirs: Any = setup_M()
    lanes = list(theirs.edges(data=True))
    ends = np.array([lane[:2] for lane in lanes])
    # The links between 180E and 180W have no length, and cross nothing.
    lines, real = shapely.linestrings(ends), np.abs(ends[:, 0, 0] - ends[:, 1, 0]) < 180
    labels = {
        int(index): {"passage": label}
        for label, gate in _GATES.items()
        for index in np.flatnonzero(real & shapely.intersects(lines, shapely.LineString(gate)))
    }
    network: Any = Marnet()
    for index, (start, end, lane) in enumerate(lanes):
        network.add_edge(start, end, **(lane | labels.get(index, {})))
    network.update_kdtree()
    return network
