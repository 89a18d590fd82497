"""The tables of a girder's weights, inertia and Bonjean curves."""

import numpy as np

from ...models.core.arrays import Floats
from ...models.core.result_units import TONNE_N
from ...models.girder.balance import Bonjean
from ...models.girder.weights import Trapezoid, spread
from ..files import Source
from .columns import GirderTable

_SPAN_PER_LPP = (0.85, 1.3)
_MOST_NOISE = 0.02
"""The share of the largest section by which a Bonjean curve may fall, as one that was read off a drawing does."""


def read_weights(source: Source, lpp_m: float) -> dict[str, list[Trapezoid]]:
    table = GirderTable.read(source, {"from", "to"}, "from_m, to_m, lightship_t")
    aft_m, fore_m = np.sort([table.places_m(word, lpp_m) for word in ("from", "to")], axis=0)
    table.require(fore_m > aft_m, "the segment ends where it starts. Give it a length.")
    lcg_m = table.places_m("lcg", lpp_m) if "lcg" in table.keys else (aft_m + fore_m) / 2
    table.require((aft_m < lcg_m) & (lcg_m < fore_m), "the centre lies outside its segment. Check all three places.")
    if not (columns := table.weights_t()):
        raise table.error('no heading ends in a unit of weight. Name one "lightship_t", say.')
    for name, weights_t in columns.items():
        table.require(weights_t >= 0, f"the weight of {name} is negative. Give what is on board.")
    spans = list(zip(aft_m.tolist(), fore_m.tolist(), strict=True))
    return {
        name: [spread(weight * TONNE_N, span, lcg) for weight, span, lcg in zip(weights_t, spans, lcg_m, strict=True)]
        for name, weights_t in columns.items()
    }


def read_inertia(source: Source, lpp_m: float) -> Floats:
    table = GirderTable.read(source, {"x", "inertia"}, "x_from_ap_m, inertia_m4")
    x_m, inertia_m4 = table.places_m("x", lpp_m), table.measure("inertia", "m4")
    at_an_end = ((x_m == x_m.min()) | (x_m == x_m.max())) & inertia_m4.any()
    table.require((inertia_m4 > 0) | (at_an_end & (inertia_m4 == 0)), "give an inertia above 0; only an end has none.")
    rows = np.unique(np.column_stack([x_m, inertia_m4]), axis=0)
    twice = rows[1:, 0][np.diff(rows[:, 0]) == 0]
    table.require(~np.isin(x_m, twice), "this place has two inertias. For a step, move one of them a little.")
    _require_span(table, x_m, lpp_m)
    return rows


def read_bonjean(source: Source, lpp_m: float, depth_m: float | None) -> Bonjean:
    """A row for each station and draft."""
    table = GirderTable.read(source, {"x", "draft", "area"}, "x_from_ap_m, draft_m, area_m2")
    x_m, draft_m, area_m2 = table.places_m("x", lpp_m), table.measure("draft", "m"), table.measure("area", "m2")
    table.require(area_m2 >= 0, "the area is negative. Give that of both sides, from 0 up.")
    if not area_m2.any():
        raise table.error("every area is 0. Check its column.")
    _require_span(table, x_m, lpp_m)
    stations, curves = np.unique(x_m), []
    rises, several = np.ones((2, len(x_m)), bool)
    for station in stations:
        own = np.flatnonzero(x_m == station)
        own = own[np.argsort(draft_m[own], kind="stable")]
        rises[own] = np.maximum.accumulate(area_m2[own]) - area_m2[own] <= _MOST_NOISE * area_m2.max()
        several[own] = np.ptp(draft_m[own]) > 0
        curves.append(np.column_stack([draft_m[own], area_m2[own]]))
    table.require(several, "this station has only one draft. Give two or more, or check its place.")
    table.require(rises, "the area is less than at a smaller draft of its station. Correct one of the two.")
    return Bonjean.of_curves(stations, curves, depth_m)


def _require_span(table: GirderTable, x_m: Floats, lpp_m: float) -> None:
    shortest, longest = _SPAN_PER_LPP
    if not (shortest <= np.ptp(x_m) / lpp_m <= longest and abs(x_m.min()) < 0.2 * lpp_m):
        raise table.error(
            f"the table runs from {x_m.min():.4g} to {x_m.max():.4g} m forward of the aft "
            f"perpendicular, on a ship of {lpp_m:.4g} m. Give it from end to end, and check its unit and lpp_m."
        )
