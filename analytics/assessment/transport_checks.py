"""The checks of the cargo, its supports and the carrier's stability."""

from collections.abc import Iterator
from functools import lru_cache

from ...models.allowable_kg.checks import check_allowable_kg, check_stated_roll_period
from ...models.blocking.shores import check_shore_section
from ...models.core.results import Result
from ...models.docking.checks import check_deadweight, check_docking, check_layout
from ...models.stability.loading import check_loading
from ..checks.cargo import checks_at_sea
from ..checks.exposure import Passage
from ..checks.input_warnings import without_doubts
from ..checks.loaded_ship import LoadedShip
from ..checks.refusals import require_possible
from .case import Case, Check


@lru_cache(maxsize=1)
def stowage_in(case: Case) -> LoadedShip:
    return LoadedShip(case.sections, case.vessel, lambda: case.hull, case.settings)


def passage_in(case: Case) -> Passage | None:
    return case.design and Passage(case.design.transport, case.design.situations, case.design.known)


def _at_sea(case: Case) -> Iterator[Result]:
    stowage = stowage_in(case)
    require_possible(stowage)
    yield from without_doubts(checks_at_sea(stowage, passage_in(case), beside_rule=True), stowage)
    if shores := case.sections.spur_shores:
        yield from check_shore_section(shores, case.settings.checks)


def _floating_on(case: Case) -> Iterator[Result]:
    given, settings = case.sections, case.settings.checks
    if given.deck_layout:
        yield from check_layout(given.deck_layout, case.vessel.beam_m, settings)
    if given.docking:
        yield from check_docking(given.docking, given.cargo)
    if given.loading:
        yield from check_loading(given.loading, settings)
    if given.deadweight:
        yield from check_deadweight(given.deadweight, given.cargo.weight_t)


def _allowable_kg(case: Case) -> Iterator[Result]:
    stowage = stowage_in(case)
    if limits := stowage.kg_limits:
        results = check_allowable_kg(limits, case.condition, stowage.ship)
        if period_s := limits.given.logged_roll_period_s:
            results += check_stated_roll_period(limits, period_s, case.condition, stowage.ship)
        yield from without_doubts(results, stowage)


CHECKS: tuple[Check, ...] = (_at_sea, _floating_on, _allowable_kg)
