"""Sea areas, and which one a position belongs to."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy.spatial import KDTree

from ..core.arrays import Bools, Floats, Ints
from ..core.digests import digest
from ..navigation.sphere import chord_to_nm, point_tree, unit_vectors

NO_AREA = 0
"""The number of a position that is too far from every area. The views show it as NULL."""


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

    @cached_property
    def _edges(self) -> tuple[KDTree, Ints]:
        outlines = shapely.segmentize([area.outline for area in self.by_number.values()], 0.1)
        points, index = shapely.get_coordinates(outlines, return_index=True)
        # Neighbours share their edge's points; the first of each keeps the order of precedence.
        lon, lat = points.round(6).T
        first = np.unique(lon + 1j * lat, return_index=True)[1]
        return point_tree(lat[first], lon[first]), np.array(list(self.by_number))[index[first]]
