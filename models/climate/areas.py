"""Sea areas: which one a position belongs to, and the time that tracks spend in each."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import product
from typing import Self

import numpy as np
import pandas as pd
import shapely

from ..core.arrays import Bools, Floats, Ints
from ..core.digests import digest
from ..navigation.nearest import PointTree
from ..navigation.route import Route
from ..navigation.sphere import along, chord_to_nm, distance_nm, unit_vectors

NO_AREA = 0
"""The number of a position that is too far from every area. The views show it as NULL."""

CLEAR_NM = 16.0


@dataclass(frozen=True)
class Area:
    number: int
    name: str
    outline: shapely.Geometry
    """In longitude and latitude, cut at 180 degrees."""


class Areas:
    """Areas in order of precedence: where two overlap or touch, the first has the position."""

    def __init__(self, areas: Iterable[Area]) -> None:
        self.by_number = {area.number: area for area in areas}
        self.digest = digest([(area.number, shapely.to_wkb(area.outline)) for area in self.by_number.values()])
        for area in self.by_number.values():
            shapely.prepare(area.outline)

    def locate(self, lat: Floats, lon: Floats, nearest_nm: float) -> tuple[Ints, Bools]:
        """Each position's area, and whether it lies outside all of them and took the nearest."""
        numbers = np.full(len(lat), NO_AREA, dtype=np.int64)
        if len(lat) == 0:
            return numbers, np.zeros(0, dtype=bool)
        by_lon = np.argsort(lon)
        sorted_lon, sorted_lat = lon[by_lon], lat[by_lon]
        for number, outline, (west, south, east, north) in self._parts:
            span = slice(sorted_lon.searchsorted(west), sorted_lon.searchsorted(east, side="right"))
            boxed = by_lon[span][(sorted_lat[span] >= south) & (sorted_lat[span] <= north)]
            if len(boxed := boxed[numbers[boxed] == NO_AREA]):
                numbers[boxed[shapely.intersects_xy(outline, lon[boxed], lat[boxed])] if outline else boxed] = number
        outside = (numbers == NO_AREA) & np.isfinite(lat + lon)
        if outside.any():
            tree, edge_numbers = self._edges
            chords, nearest = tree.query(unit_vectors(lat[outside], lon[outside]))
            numbers[outside] = np.where(chord_to_nm(chords) <= nearest_nm, edge_numbers[nearest], NO_AREA)
        return numbers, outside

    @cached_property
    def _parts(self) -> list[tuple[int, shapely.Geometry | None, tuple[float, float, float, float]]]:
        """Each with its box. One that fills its box needs no outline."""
        return [
            (area.number, None if shapely.equals(part, part.envelope) else area.outline, part.bounds)
            for area in self.by_number.values()
            for part in shapely.get_parts(area.outline)
        ]

    def far_from_edges(self, lat: Floats, lon: Floats) -> Bools:
        """Positions that are sure to have no area's edge within `CLEAR_NM`."""
        return ~self._near_edges[_half_degrees(lat, lon)] & (np.abs(lat) < 70)

    @cached_property
    def _near_edges(self) -> Bools:
        """By half degree. Up to 70 degrees of latitude, `CLEAR_NM` is less than one of them north and two east."""
        lat, lon, _ = self._edge_points
        on_edge = np.zeros((361, 720), dtype=bool)
        on_edge[_half_degrees(lat, lon)] = True
        return np.logical_or.reduce([np.roll(on_edge, shift, (0, 1)) for shift in product((-1, 0, 1), range(-2, 3))])

    @cached_property
    def _edge_points(self) -> tuple[Floats, Floats, Ints]:
        """Latitudes and longitudes a tenth of a degree apart along all outlines, with the number of their area."""
        outlines = shapely.segmentize([area.outline for area in self.by_number.values()], 0.1)
        points, index = shapely.get_coordinates(outlines, return_index=True)
        lon, lat = points.round(6).T
        return lat, lon, np.array(list(self.by_number))[index]

    @cached_property
    def _edges(self) -> tuple[PointTree, Ints]:
        lat, lon, numbers = self._edge_points
        # Neighbours share their edge's points; the first of each keeps the order of precedence.
        first = np.unique(lon + 1j * lat, return_index=True)[1]
        return PointTree(lat[first], lon[first]), numbers[first]


def _half_degrees(lat: Floats, lon: Floats) -> tuple[Ints, Ints]:
    return np.floor(2 * lat).astype(np.int64) + 180, np.floor(2 * lon).astype(np.int64) % 720


_STEP_NM = 2.0
"""How closely the crossing of an area's edge is found."""

_STRIDE = int(2 * CLEAR_NM / _STEP_NM)
"""So many steps are taken as one in open water."""

_SHORT_LEG_NM = 100.0
"""A shorter leg with both ends in one area is taken to stay in it."""

_STEPS_AT_ONCE = 100_000
"""So many are placed together, which keeps the working arrays small."""


@dataclass(frozen=True, eq=False)
class Legs:
    """Great-circle legs at sea, in order of time within each track. Times are hours since 1970."""

    track: Ints
    lat0: Floats
    lon0: Floats
    start_h: Floats
    lat1: Floats
    lon1: Floats
    end_h: Floats
    assumed: Bools
    """No log covers the leg."""

    @classmethod
    def joining(cls, track: Ints, lat: Floats, lon: Floats, hours: Floats, assumed: Bools) -> Self:
        """The legs between successive points, whatever their track. `assumed` has one value per leg."""
        return cls(track[:-1], lat[:-1], lon[:-1], hours[:-1], lat[1:], lon[1:], hours[1:], assumed)

    @classmethod
    def planned(cls, route: Route, departure_h: float, number: int = 0) -> Self:
        """A route's legs, without its stops in port."""
        count = len(route.lat)
        track, assumed = np.full(count, number), np.zeros(count - 1, dtype=bool)
        return cls.joining(track, route.lat, route.lon, departure_h + route.hours, assumed)[~route.in_port]

    @classmethod
    def together(cls, parts: Sequence[Self]) -> Self:
        none = cls.joining(np.zeros(1, dtype=np.int64), np.zeros(1), np.zeros(1), np.zeros(1), np.zeros(0, dtype=bool))
        return cls(*(np.concatenate([getattr(part, field.name) for part in (none, *parts)]) for field in fields(cls)))

    def __getitem__(self, chosen: Bools | Ints) -> Self:
        return type(self)(*(getattr(self, field.name)[chosen] for field in fields(self)))

    @cached_property
    def length_nm(self) -> Floats:
        return distance_nm(self.lat0, self.lon0, self.lat1, self.lon1)


def area_visits(legs: Legs, areas: Areas, nearest_nm: float) -> pd.DataFrame:
    """One row per unbroken stay of a track in an area: track, area, start_h, end_h, assumed, outside.

    `outside` marks time in no area, which is given to the nearest one, or to `NO_AREA` beyond `nearest_nm`.
    """
    length_nm = legs.length_nm
    area0, outside0 = areas.locate(legs.lat0, legs.lon0, nearest_nm)
    # Most legs end where the next one starts.
    area1, outside1 = np.roll(area0, -1), np.roll(outside0, -1)
    last = (legs.lat1 != np.roll(legs.lat0, -1)) | (legs.lon1 != np.roll(legs.lon0, -1))
    area1[last], outside1[last] = areas.locate(legs.lat1[last], legs.lon1[last], nearest_nm)
    whole = (area0 == area1) & (outside0 == outside1) & (length_nm < _SHORT_LEG_NM)
    counts = np.where(whole, 1, np.maximum(np.ceil(length_nm / _STEP_NM), 2)).astype(np.int64)

    def place(leg: Ints, step: np.ndarray) -> tuple[Floats, Floats]:
        own, which = np.unique(leg, return_inverse=True)
        return along(legs.lat0[own], legs.lon0[own], legs.lat1[own], legs.lon1[own], which, step / counts[leg])

    # A leg is cut into strides, and a stride into its steps unless it is sure to lie within one area.
    leg, stride = _numbered(-(-counts // _STRIDE))
    first, area, outside = stride * _STRIDE, area0[leg], outside0[leg]
    steps, settled = np.minimum(counts[leg] - first, _STRIDE), whole[leg]
    for rows in _in_parts(steps == _STRIDE):
        lat, lon = place(leg[rows], first[rows] + _STRIDE / 2)
        clear = areas.far_from_edges(lat, lon)
        area[rows[clear]], outside[rows[clear]] = areas.locate(lat[clear], lon[clear], nearest_nm)
        settled[rows] = clear & ~outside[rows]
    stride, step = _numbered(np.where(settled, 1, steps))
    leg, first, area, outside = leg[stride], first[stride] + step, area[stride], outside[stride]
    last = np.where(settled[stride], first + steps[stride] - 1, first)
    for rows in _in_parts(~settled[stride]):
        area[rows], outside[rows] = areas.locate(*place(leg[rows], first[rows] + 0.5), nearest_nm)

    step_h = ((legs.end_h - legs.start_h) / counts)[leg]
    start_h, end_h = legs.start_h[leg] + first * step_h, legs.start_h[leg] + last * step_h + step_h
    keys = {"track": legs.track[leg], "area": area, "assumed": legs.assumed[leg], "outside": outside}
    opens = np.ones(len(leg), dtype=bool)
    opens[1:] = np.abs(start_h[1:] - end_h[:-1]) > 1e-6
    for key in keys.values():
        opens[1:] |= key[1:] != key[:-1]
    visits = {name: key[opens] for name, key in keys.items()}
    return pd.DataFrame({**visits, "start_h": start_h[opens], "end_h": end_h[np.roll(opens, -1)]})


def _numbered(counts: Ints) -> tuple[Ints, Ints]:
    """For wholes with so many parts each: every part's whole, and its number in that."""
    whole = np.repeat(np.arange(len(counts)), counts)
    return whole, np.arange(len(whole)) - (np.cumsum(counts) - counts)[whole]


def _in_parts(chosen: Bools) -> list[Ints]:
    rows = np.flatnonzero(chosen)
    return [rows[start : start + _STEPS_AT_ONCE] for start in range(0, len(rows), _STEPS_AT_ONCE)]
