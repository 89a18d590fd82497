"""The wetted part of a half section, cut into straight panels."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from ...core.arrays import Bools, Floats

PANELS = 40
_CORNER_RAD = math.radians(25)
_CORNER_GRADING = 0.85
_DECIMALS = 6


@dataclass(frozen=True, eq=False)
class Panels:
    """A chain of nodes from the keel upwards, with y to port and z up from the waterline."""

    y_m: Floats
    z_m: Floats
    wet: Bools
    """For each link of the chain: whether it is a panel, rather than the gap between two parts of the section."""

    @cached_property
    def key(self) -> bytes:
        """Equal for equal sections."""
        return self.y_m.tobytes() + self.z_m.tobytes() + self.wet.tobytes()

    @cached_property
    def length_m(self) -> Floats:
        return np.hypot(np.diff(self.y_m), np.diff(self.z_m))[self.wet]

    @cached_property
    def tangent(self) -> tuple[Floats, Floats]:
        return np.diff(self.y_m)[self.wet] / self.length_m, np.diff(self.z_m)[self.wet] / self.length_m

    def points(self, along: float = 0.5) -> tuple[Floats, Floats]:
        """The y and z at that share of each panel's length."""
        y, z = ((nodes[:-1] + along * np.diff(nodes))[self.wet] for nodes in (self.y_m, self.z_m))
        return y, z

    def normals(self, along: float = 0.5) -> Floats:
        """By sway, heave and roll, and panel: the speed into the water that a unit speed of that mode gives."""
        (y, z), (tangent_y, tangent_z) = self.points(along), self.tangent
        return np.array([tangent_z, -tangent_y, -y * tangent_y - z * tangent_z])


def wetted_panels(outline: Floats, waterline_m: float, count: int = PANELS) -> Panels | None:
    """About `count` panels on the true outline, finer towards corners and the surface. None for a dry section."""
    parts = _wet_parts((outline - (0, waterline_m)).round(_DECIMALS))
    if not parts:
        return None
    girths = np.sqrt([_girth(part)[-1] for part in parts])
    chains = [_nodes(part, count * girth / girths.sum()) for part, girth in zip(parts, girths, strict=True)]
    wet = np.concatenate([np.r_[np.ones(len(chain) - 1, bool), False] for chain in chains])[:-1]
    y, z = np.concatenate(chains).T
    return Panels(y, z, wet)


def _wet_parts(points: Floats) -> list[Floats]:
    """The runs of the outline that lie under water, leaving out what has no thickness."""
    parts: list[list[Floats]] = []
    for start, end in pairwise(points):
        if min(start[1], end[1]) > -1e-3 or max(start[0], end[0]) < 1e-4:
            continue
        if max(start[1], end[1]) > 0:
            crossing = np.array([start[0] + (end[0] - start[0]) * start[1] / (start[1] - end[1]), 0])
            start, end = (crossing, end) if start[1] > 0 else (start, crossing)
        if math.dist(start, end) == 0:
            continue
        if parts and math.dist(parts[-1][-1], start) == 0:
            parts[-1].append(end)
        else:
            parts.append([start, end])
    return [np.array(part) for part in parts]


def _girth(points: Floats) -> Floats:
    return np.r_[0, np.cumsum(np.hypot(*np.diff(points, axis=0).T))]


def _nodes(points: Floats, count: float) -> Floats:
    """Every sharp corner is a node. Between them, nodes crowd towards the ends and where the outline bends."""
    steps = np.diff(points, axis=0)
    turn = np.abs(np.diff(np.unwrap(np.arctan2(steps[:, 1], steps[:, 0]))))
    girth = _girth(points)
    # Girth, stretched near each bend, is what the nodes are spaced along.
    bend = np.where(turn > _CORNER_RAD, 0, turn) * girth[-1] / math.pi
    stretched = girth + np.r_[0, np.cumsum(np.r_[0, bend] + np.r_[bend, 0]) / 2]
    corners = stretched[np.r_[0, 1 + np.flatnonzero(turn > _CORNER_RAD), len(points) - 1]]
    shares = np.sqrt(np.diff(corners))
    places = [corners[:1]]
    for start, end, share in zip(corners[:-1], corners[1:], shares / shares.sum(), strict=True):
        even = np.linspace(0, 1, max(round(count * share), 1) + 1)[1:]
        on_centre_line = start == 0 and points[0, 0] == 0 and abs(steps[0, 1]) < _CORNER_RAD * steps[0, 0]
        crowded = np.sin(even * math.pi / 2) if on_centre_line else (1 - np.cos(even * math.pi)) / 2
        places.append(start + (end - start) * (even + _CORNER_GRADING * (crowded - even)))
    nodes = np.column_stack([np.interp(np.concatenate(places), stretched, points[:, axis]) for axis in range(2)])
    nodes[-1] = points[-1]
    return nodes
