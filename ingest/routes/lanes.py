"""The shortest way between ports or places along searoute's shipping lanes, and its ports by name."""

import re
import unicodedata
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from ...models.core.arrays import Floats
from ...models.core.errors import InputError, suggestion
from ...models.navigation.coast import is_land, landfalls
from ...models.navigation.inputs import Place, Waypoint
from ...models.navigation.sphere import between, distance_nm, wrap_longitude

_SAME_PORT_NM = 15
"""The list has some ports twice, a few miles apart."""

_COUNTRIES = {"usa": "us", "uk": "gb", "uae": "ae", "korea": "kr", "thenetherlands": "nl"}


@dataclass(frozen=True)
class Port:
    name: str
    country: str
    code: str
    """Its UN/LOCODE."""
    lat: float
    lon: float

    def __str__(self) -> str:
        return f'"{self.name}, {self.country}" ({self.code}, [{self.lat:.2f}, {self.lon:.2f}])'

    def is_in(self, country: str) -> bool:
        return _COUNTRIES.get(country, country) in (_folded(self.country), self.code[:2].casefold())


def find_port(text: str, place: str) -> Port:
    """The one port that "Exmouth, Australia", "Exmouth (AU)" or "AUPEX" means."""
    found = _matches(text)
    if not found:
        raise InputError(f'{place}: no port "{text}" is known. {_nearest(text)}Or give [latitude, longitude].')
    first = found[0]
    if any(distance_nm(first.lat, first.lon, port.lat, port.lon) > _SAME_PORT_NM for port in found):
        raise InputError(
            f'{place}: "{text}" could be {" or ".join(map(str, found))}. '
            "Write the name with its country, or the code, or the position."
        )
    return first


def _matches(text: str) -> list[Port]:
    by_name = _by_name()
    if found := by_name.get(_folded(text)):
        return found
    if split := re.fullmatch(r"(.+)[,(]([^,(]+)", text):
        return [port for port in by_name.get(_folded(split[1]), []) if port.is_in(_folded(split[2]))]
    return [port for port in _ports() if port.code.casefold() == _folded(text)]


def _nearest(text: str) -> str:
    by_name, name = _by_name(), _folded(re.split(r"[,(]", text)[0])
    names = get_close_matches(name, by_name, n=3, cutoff=0.75) or [key for key in by_name if name and name in key]
    ports = list(dict.fromkeys(port for key in names for port in by_name[key]))[:4]
    return f"Did you mean {' or '.join(map(str, ports))}? " if ports else "Try its UN/LOCODE. "


def _folded(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


@cache
def _ports() -> list[Port]:
    from searoute import setup_P

    ports: Any = setup_P()
    return [
        Port(port["name"], port["cty"].replace("_", " ").title(), port["port"], port["y"], port["x"])
        for _, port in ports.nodes(data=True)
    ]


@cache
def _by_name() -> dict[str, list[Port]]:
    """A port such as "Portland (Me)" is also a "Portland", so that the short name is seen to be ambiguous."""
    by_name: dict[str, list[Port]] = {}
    for port in _ports():
        for name in {_folded(port.name), _folded(re.split(r"[,(]", port.name)[0])}:
            by_name.setdefault(name, []).append(port)
    return by_name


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
    places: Sequence[tuple[str, Place]], avoid: Sequence[str], file: str
) -> tuple[list[Waypoint], list[str]]:
    """The waypoints through places, each given with its key in the file, and warnings."""
    closed = frozenset(_passage_label(word, f"{file}, avoid") for word in avoid)
    stops = [_located(place, f"{file}, {key}") for key, place in places]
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
    return [*waypoints, stops[-1]], [warning for _, warning in joins if warning]


def _located(place: Place, where: str) -> Waypoint:
    timing = place.model_dump(include={"stop_h", "speed_kn"})
    if place.lat is not None and place.lon is not None:
        return Waypoint(lat=place.lat, lon=place.lon, name=f"[{place.lat:g}, {place.lon:g}]", **timing)
    port = find_port(place.port or "", where)
    return Waypoint(lat=port.lat, lon=port.lon, name=f"{port.name} ({port.country})", **timing)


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
