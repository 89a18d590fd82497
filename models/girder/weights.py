"""Weight along the ship, as trapezoids that may overlap."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..core.arrays import Floats

_GAUSS = (0.5 - 0.5 / 3**0.5, 0.5 + 0.5 / 3**0.5)


class Trapezoid(NamedTuple):
    aft_m: float
    fore_m: float
    aft_n_m: float
    fore_n_m: float


@dataclass(frozen=True, eq=False)
class Weights:
    aft_m: Floats
    fore_m: Floats
    aft_n_m: Floats
    fore_n_m: Floats

    @classmethod
    def of(cls, pieces: Iterable[Trapezoid]) -> "Weights":
        return cls(*np.array(list(pieces), dtype=float).reshape(-1, 4).T)

    @property
    def total_n(self) -> float:
        return self._whole(0)

    @property
    def lcg_m(self) -> float:
        return self._whole(1) / self.total_n

    @property
    def gyradius_m(self) -> float:
        return (self._whole(2, self.lcg_m) / self.total_n) ** 0.5

    def per_metre_n(self, x_m: Floats) -> Floats:
        x = x_m[:, None]
        return np.where((self.aft_m <= x) & (x < self.fore_m), self._height(x), 0).sum(axis=1)

    def aft_of(self, x_m: Floats, power: int = 0, origin_m: float = 0) -> Floats:
        """The integral of the weight times (x - origin)^power up to each place. It is exact up to a power of 2."""
        length = np.clip(x_m[:, None], self.aft_m, self.fore_m) - self.aft_m
        places = [self.aft_m + share * length for share in _GAUSS]
        return np.sum([self._height(x) * (x - origin_m) ** power * length / 2 for x in places], axis=(0, 2))

    def _height(self, x_m: Floats) -> Floats:
        return self.aft_n_m + (self.fore_n_m - self.aft_n_m) * (x_m - self.aft_m) / (self.fore_m - self.aft_m)

    def _whole(self, power: int, origin_m: float = 0) -> float:
        return float(self.aft_of(np.array([np.inf]), power, origin_m)[0])


def spread(weight_n: float, span_m: tuple[float, float], lcg_m: float | None = None) -> Trapezoid:
    """With that centre. One outside the middle third gives a triangle on a part of the span."""
    aft, fore = span_m
    lcg = (aft + fore) / 2 if lcg_m is None else lcg_m
    aft, fore = max(aft, fore - 3 * (fore - lcg)), min(fore, aft + 3 * (lcg - aft))
    mean, tilt = weight_n / (fore - aft), 6 * (lcg - (aft + fore) / 2) / (fore - aft)
    return Trapezoid(aft, fore, mean * (1 - tilt), mean * (1 + tilt))


def on_blocks(weight_n: float, lcg_m: float, blocks_m: Sequence[tuple[float, float]]) -> list[Trapezoid]:
    """A rigid cargo on equally stiff blocks: the pressure is linear along them, and nowhere a pull.

    The centre of gravity must lie between the outermost ends.
    """
    from scipy.optimize import brentq

    first, last = min(blocks_m)[0], max(blocks_m)[1]
    even = Weights.of(Trapezoid(*span, 1, 1) for span in blocks_m)
    gradient = (lcg_m - even.lcg_m) / even.gyradius_m**2
    pieces = [Trapezoid(*span, *(1 + gradient * (x - even.lcg_m) for x in span)) for span in blocks_m]

    def lifted_from(zero_m: float) -> list[Trapezoid]:
        spans = [(max(aft, zero_m), fore) if gradient > 0 else (aft, min(fore, zero_m)) for aft, fore in blocks_m]
        return [Trapezoid(aft, fore, abs(aft - zero_m), abs(fore - zero_m)) for aft, fore in spans if fore > aft]

    if min(min(piece[2:]) for piece in pieces) < -1e-6:
        inset = 1e-12 * (last - first)
        pieces = lifted_from(brentq(lambda x: Weights.of(lifted_from(x)).lcg_m - lcg_m, first + inset, last - inset))
    scale = weight_n / Weights.of(pieces).total_n
    return [Trapezoid(aft, fore, scale * aft_n, scale * fore_n) for aft, fore, aft_n, fore_n in pieces]
