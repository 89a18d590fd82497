"""The long-term results of a voyage's own route, and of the routes of a service life."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from ...models.climate.builtin import rests_on_built_in
from ...models.climate.climate import Climate
from ...models.core.errors import InputError
from ...models.core.results import Result
from ...models.core.working import method
from ...models.high_speed.regressions import FastShip
from ...models.navigation.route import Route, ports_taken
from ...models.settings import Settings
from ...models.voyage.quantities import QUANTITIES, UNBOUNDED
from ...models.voyage.sections import LongTerm, ServiceRoute
from ...models.voyage.voyage import Voyage
from ..checks.case import Case
from ..checks.girder import girder_at_sea
from ..checks.high_speed import fast_ship, why_no_slam_rate
from ..motions.passage import Key
from ..predictions.exposure import ADD_AN_AREA, route_gap
from .distribution import Bounds, Distribution
from .responses import Cell, LongTermResponses, over_months, planned_hours, route_hours

NEGLIGIBLE_H = 0.01
_NEGLIGIBLE_CHANCE = 0.001

_SUMMED = method(
    "Summed over every sea state of the climate in the routes' areas and months, each for the hours spent in it."
)

_YEAR_H = 365.25 * 24
_OF_A_VOYAGE = ("waypoints", "route", "schedule", "origin", "destination", "via", "avoid")

RoutePlanner = Callable[[Voyage], tuple[Route | None, list[str]]]
"""The route of a voyage's keys, and warnings about it. It may read a file, so the caller supplies it."""


@dataclass(frozen=True, eq=False)
class Trips:
    ship: LongTermResponses
    spent_h: Mapping[Cell, float]
    """The hours of one trip."""
    count: float = 1


def _trip_results(name: str, trips: Sequence[Trips], risk: float) -> Iterator[Result]:
    ship = trips[0].ship
    sources = {ship.climate.waves[cell].source for each in trips for cell in each.spent_h}
    note = "on the built-in climate, which is for screening only" if any(map(rests_on_built_in, sources)) else ""
    yield _result("hours_at_sea", sum(each.count * sum(each.spent_h.values()) for each in trips), "h", name, note)
    if fast := ship.fast:
        for result, head_seas in (("expected_slams", False), ("expected_slams_head_seas", True)):
            count = sum(each.count * each.ship.slams(each.spent_h, head_seas=head_seas) for each in trips)
            basis = "" if head_seas else "all headings alike"
            yield _result(result, count, "", name, why_no_slam_rate(fast) if math.isnan(count) else basis)
    for key in ship.responses:
        parts = [each.ship.distribution(key, each.spent_h) for each in trips]
        whole = Distribution.together(parts, [each.count for each in trips])
        yield from _exceedance(key, whole, ship, f"{name}: {key[1]}" if key[1] else name, risk)
    for quantity in sorted(ship.levels.keys() - {key[0] for key in ship.responses}):
        why = f"this file gives no {quantity}" + ("" if ship.transport else ": it needs a voyage's file")
        yield _result(f"{quantity}_hours_beyond", math.nan, "h", name, why)


def _exceedance(key: Key, whole: Distribution, ship: LongTermResponses, item: str, risk: float) -> Iterator[Result]:
    quantity, state_h = QUANTITIES[key[0]], ship.settings.design.sea_state_h
    bounds = whole.exceeded_with(risk, state_h)
    value = quantity.sign * bounds.value()
    why = _why_unknown(whole)
    note = why if math.isnan(value) else f"with a chance of {100 * risk:g}% of being passed"
    limit = ship.responses[key].limit
    stated = None if math.isnan(value) else value
    result = Result(
        f"{key[0]}_long_term",
        stated,
        quantity.unit,
        limit,
        quantity.worse,
        item,
        (),
        note,
        "long_term",
        working=_SUMMED,
    )
    yield replace(result, unbounded=True, note=UNBOUNDED[key[0]]) if bounds.mild == math.inf else result
    if (level := ship.level(key)) is None:
        return
    beyond = f"beyond {level:.4g} {quantity.unit}".strip()

    def bounded(name: str, bounds: Bounds, negligible: float, unit: str, scale: float) -> Result:
        found = bounds.value(negligible)
        doubt = f": between {_rounded(bounds.mild * scale)} and {_rounded(bounds.severe * scale)} {unit}, since {why}"
        return _result(f"{key[0]}_{name}", found * scale, unit, item, beyond + doubt if math.isnan(found) else beyond)

    yield bounded("hours_beyond", whole.hours_beyond(quantity.sign * level), NEGLIGIBLE_H, "h", 1)
    yield bounded("chance_beyond", whole.chance_beyond(quantity.sign * level, state_h), _NEGLIGIBLE_CHANCE, "%", 100)


def _why_unknown(whole: Distribution) -> str:
    unbounded = (whole.most == math.inf) & (whole.least < math.inf)
    unbounded_h, too_calm_h = (whole.hours[rows].sum() for rows in (unbounded, whole.most > whole.least))
    if unbounded_h == whole.hours.sum():
        return "it is unknown in every sea"
    if unbounded_h > NEGLIGIBLE_H or unbounded_h == too_calm_h:
        return f"it is unknown in {_rounded(unbounded_h)} h of the seas"
    return f"it is unknown in {_rounded(too_calm_h)} h of the seas, most of them too calm for its regression"


def _rounded(number: float) -> str:
    return f"{number:,.0f}" if number >= 100 else f"{number:.3g}"


def _result(name: str, value: float, unit: str, item: str, note: str) -> Result:
    return Result(
        name,
        None if math.isnan(value) else float(value),
        unit,
        item=item,
        note=note,
        section="long_term",
        working=_SUMMED,
    )


def check_long_term(case: Case, load_climate: Callable[[], Climate], plan_route: RoutePlanner) -> Iterator[Result]:
    given, settings = case.sections.long_term or LongTerm(), case.loaded.settings
    girder, fast, transport = (
        girder_at_sea(case.loaded),
        fast_ship(case.loaded),
        case.passage and case.passage.transport,
    )
    if not (transport or given.routes):
        raise InputError("long_term: there are no routes. Add [[long_term.routes]], or put this in a voyage's file.")
    climate, risk = load_climate(), given.risk or settings.design.risk

    def trip(spent_h: dict[Cell, float], ship: FastShip | None) -> Trips:
        return Trips(LongTermResponses(girder, ship, transport, given.levels, [*spent_h], climate, settings), spent_h)

    if transport and (spent_h := planned_hours(transport, climate, settings)):
        yield from _trip_results("this voyage", [trip(spent_h, fast)], risk)
    life = []
    for route in given.routes:
        speed_kn = route.speed_kn or (fast and fast.service_speed_kn)
        spent_h, warnings = _one_trip(route, speed_kn, plan_route, climate, settings)
        one = trip(spent_h, fast and replace(fast, service_speed_kn=speed_kn))
        hours, *results = _trip_results(route.name, [one], risk)
        yield from (replace(hours, note="; ".join(filter(None, [hours.note, *warnings]))), *results)
        life.append(replace(one, count=route.trips_per_year))
    if given.years:
        if (yearly_h := sum(each.count * sum(each.spent_h.values()) for each in life)) > _YEAR_H:
            raise InputError(
                f"long_term: the routes take {yearly_h:,.0f} h a year, of {_YEAR_H:,.0f}. Make fewer trips."
            )
        yield from _trip_results("service life", [replace(e, count=e.count * given.years) for e in life], risk)


def _one_trip(
    given: ServiceRoute, speed_kn: float | None, plan_route: RoutePlanner, climate: Climate, settings: Settings
) -> tuple[dict[Cell, float], list[str]]:
    """A route's hours in each area and month, and warnings about it."""
    place = f'long_term, route "{given.name}"'
    for area in given.area_hours.keys() - climate.areas.by_number.keys():
        raise InputError(f"{place}: there is no area {area}. `hindsea climate list` shows them.")
    if given.area_hours:
        return over_months({(area, 1): hours for area, hours in given.area_hours.items()}, given.months), []
    way = {key: getattr(given, key) for key in _OF_A_VOYAGE}
    voyage = Voyage.model_construct(vessel=given.name, departure=datetime.min, speed_kn=speed_kn, **way)
    try:
        route, warnings = plan_route(voyage)
    except InputError as error:
        reason = str(error).replace("the voyage's file", "the route")
        raise InputError(f"{place}: {reason}") from None
    assert route is not None
    spent_h = route_hours(route, 0, climate, settings)
    if not spent_h:
        raise InputError(f"{place}: {route_gap(route, climate, settings)} {ADD_AN_AREA}, or give area_hours.")
    return over_months(spent_h, given.months), [ports_taken(route.ports), *warnings]
