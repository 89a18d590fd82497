"""A hindcast's grid of latitude and longitude, and the weights that interpolate in it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..core.arrays import Floats, Ints
from ..navigation.sphere import distance_nm

_ON_NODE = 1e-4
"""Degrees or hours. Single precision puts a node this far from where it is meant to be."""

_WIDEST_STEP = 2.5
"""Nodes farther apart than this many usual steps have the outside of the grid between them."""


@dataclass(frozen=True)
class GridNeighbours:
    """For each value, the nodes on either side (2, n) and their weights, which are 0 outside the axis."""

    nodes: Ints
    weights: Floats


def bracket(axis: Floats, values: Floats, widest: float) -> GridNeighbours:
    """Linear interpolation along an ascending axis, but not across a gap of more than `widest`."""
    lower = np.clip(axis.searchsorted(values + _ON_NODE, side="right") - 1, 0, len(axis) - 1)
    upper = np.minimum(lower + 1, len(axis) - 1)
    past, gap = values - axis[lower], axis[upper] - axis[lower]
    on_node = np.abs(past) <= _ON_NODE
    between = ~on_node & (past > 0) & (past < gap) & (gap <= widest + _ON_NODE)
    ahead = np.divide(past, gap, out=np.zeros(len(values)), where=between)
    return GridNeighbours(np.stack([lower, upper]), np.stack([np.where(on_node | between, 1 - ahead, 0), ahead]))


@dataclass(frozen=True)
class ClimateGrid:
    """Axes in the file's own order and convention. A site has one node, which is NaN if its place is unknown."""

    lat: tuple[float, ...]
    lon: tuple[float, ...]

    @property
    def is_site(self) -> bool:
        return len(self.lat) == len(self.lon) == 1

    @property
    def is_placed(self) -> bool:
        return not np.isnan(self.lat[0] + self.lon[0])

    @cached_property
    def steps_deg(self) -> tuple[float, float]:
        """The usual distance between nodes in latitude and in longitude."""
        gaps = [np.abs((np.diff(axis) + 180) % 360 - 180) for axis in (self.lat, self.lon)]
        north, east = (float(np.median(gap)) if len(gap) else 0.0 for gap in gaps)
        return north or east, east or north

    def around(self, lat: Floats, lon: Floats, site_radius_nm: float) -> tuple[GridNeighbours, GridNeighbours]:
        """The rows and the columns that each position lies between."""
        if self.is_site:
            near = distance_nm(self.lat[0], self.lon[0], lat, lon) <= site_radius_nm
            only = GridNeighbours(np.zeros((2, len(lat)), dtype=np.int64), np.array([near, near * 0], dtype=float))
            return only, only
        lats, by_lat = np.unique(self.lat, return_index=True)
        lons, by_lon = np.unique(np.mod(self.lon, 360), return_index=True)
        # With the axis closed into a ring, neither convention has a seam.
        ring = np.concatenate([lons[-1:] - 360, lons, lons[:1] + 360])
        by_ring = np.concatenate([by_lon[-1:], by_lon, by_lon[:1]])
        rows = bracket(lats, lat, _WIDEST_STEP * self.steps_deg[0])
        columns = bracket(ring, lon % 360, _WIDEST_STEP * self.steps_deg[1])
        return GridNeighbours(by_lat[rows.nodes], rows.weights), GridNeighbours(by_ring[columns.nodes], columns.weights)
