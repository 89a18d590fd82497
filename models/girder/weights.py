"""Weight along the ship, as trapezoids that may overlap: the table's, lightship, items, tanks and cargo."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..core.arrays import Floats
from ..core.errors import InputError, suggestion
from ..core.results import TONNE_N
from ..ship.cargo import Cargo
from .declarations import GirderSection, LoadCase, Segment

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


_POINT_LOAD_PER_LENGTH = 0.01


def column_key(name: str) -> str:
    """The form in which a case's `weights` and a table's headings are compared."""
    return "_".join("".join(letter if letter.isalnum() else " " for letter in name.casefold()).split())


@dataclass(frozen=True, eq=False)
class GirderLoading:
    given: GirderSection
    cargo: Cargo
    columns: Mapping[str, list[Trapezoid]]
    """Those of the table of weights."""
    lpp_m: float
    water_t_m3: float

    def weights(self, case: LoadCase) -> Weights:
        return Weights.of([*self._tabled(case), *self._fixed(case), *self._tanks(case), *self._cargo(case)])

    def _tabled(self, case: LoadCase) -> list[Trapezoid]:
        if case.weights is None and len(self.columns) < 2:
            return next(iter(self.columns.values()), [])
        if case.weights is None:
            raise InputError(f"the table has several loadings. Name one as weights: {', '.join(self.columns)}.")
        if (key := column_key(case.weights)) not in self.columns:
            remedy = suggestion(key, self.columns) if self.columns else "Name the table as girder.weights."
            raise InputError(f'there is no column of weights "{case.weights}". {remedy}')
        return self.columns[key]

    def _fixed(self, case: LoadCase) -> Iterator[Trapezoid]:
        yield from (self._placed(segment, 1) for segment in self.given.lightship)
        yield from (self._placed(item, case.items.get(item.name, 1)) for item in self.given.items)

    def _placed(self, segment: Segment, share: float) -> Trapezoid:
        lcg_m, half_m = segment.lcg_from_ap_m, _POINT_LOAD_PER_LENGTH * self.lpp_m / 2
        span_m = segment.span_m or ((lcg_m or 0) - half_m, (lcg_m or 0) + half_m)
        return spread(share * segment.weight_t * TONNE_N, span_m, lcg_m)

    def _tanks(self, case: LoadCase) -> Iterator[Trapezoid]:
        for tank in self.given.tanks:
            filling = case.fillings.get(tank.name, tank.filling)
            lcg_m = float(np.interp(filling, *np.array(tank.centres).T)) if tank.centres else None
            weight_t = filling * tank.capacity_m3 * (tank.density_t_m3 or self.water_t_m3)
            yield spread(weight_t * TONNE_N, tank.span_m, lcg_m)

    def _cargo(self, case: LoadCase) -> list[Trapezoid]:
        cargo, blocks_m = self.cargo, self.given.blocks_m
        if not blocks_m:
            return []
        if cargo.weight_t is None or cargo.cog_m is None:
            raise InputError("blocks_m bear the cargo. Give cargo.weight_t and cargo.cog_m.")
        first, last = min(blocks_m)[0], max(blocks_m)[1]
        if not first + 1e-3 < cargo.cog_m[0] < last - 1e-3:
            raise InputError(
                f"the cargo's centre of gravity, at {cargo.cog_m[0]:g} m, is not over its blocks, which run from "
                f"{first:g} to {last:g} m. Check cargo.cog_m and blocks_m."
            )
        share = 1 if case.cargo_share is None else case.cargo_share
        return on_blocks(share * cargo.weight_t * TONNE_N, cargo.cog_m[0], blocks_m)
