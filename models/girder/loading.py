"""The weights of one case: the table's, the lightship, the items, the tanks and the cargo."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ..core.errors import InputError, suggestion
from ..core.result_units import TONNE_N
from ..ship.cargo import Cargo
from .inputs import GirderSection, LoadCase, Segment
from .weights import Trapezoid, Weights, on_blocks, spread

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
