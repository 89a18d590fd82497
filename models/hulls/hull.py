"""A hull as a row of cross-sections.

x is forward of the aft perpendicular, y is a half-breadth, and z is above the base line, all in metres. The hull is
symmetric, and whatever belongs to a section varies linearly from one station to the next.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..core.arrays import Floats
from ..core.digests import digest


@dataclass(frozen=True, eq=False)
class Sections:
    """What lies below the water at each station, both sides together. The last axis runs over the stations."""

    area_m2: Floats
    moment_m3: Floats
    """Of that area, about the base line."""
    breadth_m: Floats
    """In the waterline."""
    inertia_m3: Floats
    """The second moment of that breadth about the centre line."""


@dataclass(frozen=True, eq=False)
class Hull:
    lpp_m: float
    x_m: Floats
    """The stations, from aft forward."""
    y_m: Floats
    z_m: Floats
    """With `y_m`, by station and point: a half section from the keel, round the side and the deck, back to the centre
    line. A section with fewer points than the others repeats its last."""
    generated: bool = False
    """The form is a guess from the main particulars."""

    @classmethod
    def of(cls, lpp_m: float, x_m: Floats, outlines: Sequence[Floats], *, generated: bool = False) -> "Hull":
        """From each station's (y, z) points, keel first. A flat bottom and a flat deck close what is left open."""
        closed = [np.vstack([(0, points[0, 1]), points, (0, points[-1, 1])]) for points in outlines]
        longest = max(map(len, closed))
        padded = np.array([np.pad(points, ((0, longest - len(points)), (0, 0)), mode="edge") for points in closed])
        return cls(lpp_m, np.asarray(x_m, dtype=float), padded[..., 0], padded[..., 1], generated)

    @cached_property
    def digest(self) -> str:
        return digest(self.lpp_m, self.x_m.tobytes(), self.y_m.tobytes(), self.z_m.tobytes())

    @property
    def beam_m(self) -> float:
        return 2 * float(self.y_m.max())

    @property
    def depth_m(self) -> float:
        """The height of the deck amidships."""
        return float(np.interp(self.lpp_m / 2, self.x_m, self.z_m.max(axis=1)))

    def outline(self, station: int) -> Floats:
        """The (y, z) points of one half section, none repeated."""
        points = np.column_stack([self.y_m[station], self.z_m[station]])
        return points[np.r_[True, np.diff(points, axis=0).any(axis=1)]]

    def waterline_m(self, draft_m: float, trim_m: float = 0) -> Floats:
        """The water's height at each station, for a draft amidships and a trim by the stern."""
        return draft_m + trim_m * (0.5 - self.x_m / self.lpp_m)

    def sections(self, waterline_m: Floats | float) -> Sections:
        """For any height of water at each station: level, trimmed or a wave. Leading axes are kept."""
        level = np.asarray(waterline_m, dtype=float)[..., None]
        y0, z0, z1 = self.y_m[:, :-1], self.z_m[:, :-1], self.z_m[:, 1:]
        slope = np.divide(np.diff(self.y_m), z1 - z0, out=np.zeros_like(y0), where=z1 != z0)
        start, end = np.minimum(z0, level), np.minimum(z1, level)
        y_start, y_end = y0 + slope * (start - z0), y0 + slope * (end - z0)
        crossing = ((z0 < level).astype(int) - (z1 < level)) * (y0 + slope * (level - z0))
        return Sections(
            area_m2=((y_start + y_end) * (end - start)).sum(axis=-1),
            moment_m3=((y_start * (2 * start + end) + y_end * (start + 2 * end)) * (end - start)).sum(axis=-1) / 3,
            breadth_m=2 * crossing.sum(axis=-1),
            inertia_m3=2 / 3 * (crossing**3).sum(axis=-1),
        )


def length_weights(x_m: Floats, power: int = 0) -> Floats:
    """Values at the stations times these is the integral of x^power times the values, exact up to a power of 2."""
    middle, half = (x_m[1:] + x_m[:-1]) / 2, np.diff(x_m) / 2
    weights = np.zeros(len(x_m))
    for along in (-(3**-0.5), 3**-0.5):
        share = half * (middle + along * half) ** power
        weights[:-1] += share * (1 - along) / 2
        weights[1:] += share * (1 + along) / 2
    return weights
