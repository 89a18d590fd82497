"""The long-term results of one trip, or of a service life of several routes."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ...models.climate.builtin import rests_on_built_in
from ...models.core.results import Result
from ...models.high_speed.regressions import FASTEST_KN
from ...models.voyage.quantities import QUANTITIES, UNBOUNDED
from ..motions.passage import Key
from .distribution import Bounds, Distribution
from .responses import LongTermResponses
from .seas import Cell

NEGLIGIBLE_H = 0.01
_NEGLIGIBLE_CHANCE = 0.001


@dataclass(frozen=True, eq=False)
class Trips:
    subject: LongTermResponses
    spent_h: Mapping[Cell, float]
    """On one of them."""
    count: float = 1


def long_term_results(name: str, trips: Sequence[Trips], risk: float) -> Iterator[Result]:
    subject = trips[0].subject
    sources = {subject.climate.waves[cell].source for each in trips for cell in each.spent_h}
    note = "on the built-in climate, which is for screening only" * any(map(rests_on_built_in, sources))
    yield _result("hours_at_sea", sum(each.count * sum(each.spent_h.values()) for each in trips), "h", name, note)
    if fast := subject.fast:
        for result, head_seas in (("expected_slams", False), ("expected_slams_head_seas", True)):
            count = sum(each.count * each.subject.slams(each.spent_h, head_seas=head_seas) for each in trips)
            why = fast.unfit_for_slams or f"it needs a speed, of {FASTEST_KN} kn at most"
            yield _result(result, count, "", name, why if math.isnan(count) else "all headings alike" * (not head_seas))
    for key in subject.responses:
        parts = [each.subject.distribution(key, each.spent_h) for each in trips]
        whole = Distribution.together(parts, [each.count for each in trips])
        yield from _exceedance(key, whole, subject, f"{name}: {key[1]}" if key[1] else name, risk)
    for quantity in sorted(subject.levels.keys() - {key[0] for key in subject.responses}):
        why = f"this file gives no {quantity}" + ": it needs a voyage's file" * (subject.transport is None)
        yield _result(f"{quantity}_hours_beyond", math.nan, "h", name, why)


def _exceedance(key: Key, whole: Distribution, subject: LongTermResponses, item: str, risk: float) -> Iterator[Result]:
    quantity, state_h = QUANTITIES[key[0]], subject.settings.design.sea_state_h
    bounds = whole.exceeded_with(risk, state_h)
    value = quantity.sign * bounds.value()
    blind = _why_unknown(whole)
    note = blind if math.isnan(value) else f"with a chance of {100 * risk:g}% of being passed"
    limit = subject.responses[key].limit
    stated = None if math.isnan(value) else value
    result = Result(f"{key[0]}_long_term", stated, quantity.unit, limit, quantity.worse, item, (), note, "long_term")
    yield replace(result, unbounded=True, note=UNBOUNDED[key[0]]) if bounds.mild == math.inf else result
    if (level := subject.level(key)) is None:
        return
    beyond = f"beyond {level:.4g} {quantity.unit}".strip()

    def bounded(name: str, bounds: Bounds, negligible: float, unit: str, scale: float) -> Result:
        found = bounds.value(negligible)
        doubt = f": between {_rounded(bounds.mild * scale)} and {_rounded(bounds.severe * scale)} {unit}, since {blind}"
        return _result(f"{key[0]}_{name}", found * scale, unit, item, beyond + doubt * math.isnan(found))

    yield bounded("hours_beyond", whole.hours_beyond(quantity.sign * level), NEGLIGIBLE_H, "h", 1)
    yield bounded("chance_beyond", whole.chance_beyond(quantity.sign * level, state_h), _NEGLIGIBLE_CHANCE, "%", 100)


def _why_unknown(whole: Distribution) -> str:
    blind = (whole.most == math.inf) & (whole.least < math.inf)
    unbounded_h, too_calm_h = (whole.hours[rows].sum() for rows in (blind, whole.most > whole.least))
    if unbounded_h == whole.hours.sum():
        return "it is unknown in every sea"
    if unbounded_h > NEGLIGIBLE_H or unbounded_h == too_calm_h:
        return f"it is unknown in {_rounded(unbounded_h)} h of the seas"
    return f"it is unknown in {_rounded(too_calm_h)} h of the seas, most of them too calm for its regression"


def _rounded(number: float) -> str:
    return f"{number:,.0f}" if number >= 100 else f"{number:.3g}"


def _result(name: str, value: float, unit: str, item: str, note: str) -> Result:
    return Result(name, None if math.isnan(value) else float(value), unit, item=item, note=note, section="long_term")
