"""The long-term results of a voyage's own route, and of the routes of a service life."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import datetime

from ...models.climate.climate import Climate
from ...models.core.errors import InputError
from ...models.core.results import Result
from ...models.high_speed.regressions import FastShip
from ...models.navigation.route import Route
from ...models.settings import Settings
from ...models.voyage.sections import LongTerm, ServiceRoute
from ...models.voyage.voyage import Voyage
from ..checks.case import Case
from ..checks.girder import girder_at_sea
from ..checks.high_speed import fast_ship
from ..predictions.exposure import ADD_AN_AREA, route_gap
from .responses import LongTermResponses
from .results import Trips, long_term_results
from .seas import Cell, over_months, planned_hours, route_hours

_YEAR_H = 365.25 * 24
_OF_A_VOYAGE = ("waypoints", "route", "origin", "destination", "via", "avoid")


RoutePlanner = Callable[[Voyage], tuple[Route | None, list[str]]]
"""The route of a voyage's keys, and warnings about it. It may read a file, so the caller supplies it."""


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
        yield from long_term_results("this voyage", [trip(spent_h, fast)], risk)
    life = []
    for route in given.routes:
        speed_kn = route.speed_kn or (fast and fast.service_speed_kn)
        spent_h, warnings = _one_trip(route, speed_kn, plan_route, climate, settings)
        one = trip(spent_h, fast and replace(fast, service_speed_kn=speed_kn))
        hours, *results = long_term_results(route.name, [one], risk)
        yield from (replace(hours, note="; ".join(filter(None, [hours.note, *warnings]))), *results)
        life.append(replace(one, count=route.trips_per_year))
    if given.years:
        if (yearly_h := sum(each.count * sum(each.spent_h.values()) for each in life)) > _YEAR_H:
            raise InputError(
                f"long_term: the routes take {yearly_h:,.0f} h a year, of {_YEAR_H:,.0f}. Make fewer trips."
            )
        yield from long_term_results("service life", [replace(e, count=e.count * given.years) for e in life], risk)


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
    return over_months(spent_h, given.months), warnings
