"""searoute's network of shipping lanes, and the passages in it that can be closed."""

import re
import warnings
from functools import cache, lru_cache
from typing import Any

import numpy as np
import shapely

from ...models.core.arrays import Floats
from ...models.core.errors import InputError, suggestion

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


def passage_label(word: str, place: str) -> str:
    """searoute ignores a passage that it does not know, and so would sail through a misspelt one."""
    known = {_letters(name): label for ours, label in PASSAGES.items() for name in (ours, label)}
    if found := known.get(_letters(word)):
        return found
    raise InputError(f'{place}: "{word}" is not a passage that can be avoided. {suggestion(word, PASSAGES)}')


def _letters(word: str) -> str:
    return re.sub(r"\b(canal|straits?|cape|passage|of|the)\b|[^a-z]", "", word.casefold())


@cache
def nodes() -> Floats:
    return np.array(list(_network().nodes), dtype=float)


@lru_cache(maxsize=512)
def shortest_way(first: Node, last: Node, closed: frozenset[str]) -> list[Node]:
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
