"""The checks' results as a voyage's quantities."""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ....models.allowable_kg.checks import check_allowable_kg, check_roll_period
from ....models.allowable_kg.declarations import THIS_CONDITION
from ....models.allowable_kg.roll_period import RollInertia
from ....models.core.arrays import Bools, Floats
from ....models.core.errors import InputError
from ....models.core.results import Result
from ....models.settings import Settings
from ....models.voyage.quantities import TRANSPORT_QUANTITIES
from ...checks.cargo import checks_at_sea
from ...checks.exposure import Passage
from ...checks.governing import Governing
from ...checks.input_warnings import doubts, without_doubts
from ...checks.loaded_ship import LoadedShip, stowage_of
from ...checks.refusals import require_possible
from ...motions.roll_periods import roll_periods_in
from ...motions.sea_states import Known, Response, SeaStates
from ...transport import Transport

_NAMES = {quantity.name for quantity in TRANSPORT_QUANTITIES}


def transport_checks(
    transport: Transport, situations: SeaStates, known: Known, settings: Settings
) -> Iterator[Response]:
    """What does not change with the weather, such as GM, has its one value in every situation."""
    stowage, count = stowage_of(transport, settings), len(situations.hs_m)
    passage = Passage(transport, situations, dict(known))
    checked = without_doubts((*checks_at_sea(stowage, passage), *_kg(stowage, passage)), stowage)
    results = [result for result in checked if result.name in _NAMES]
    if not results:
        return
    warnings = dict.fromkeys(_warnings(results, stowage) if situations.kind == "design" else ())
    governing = Governing(stowage, passage, results)
    for result in results:
        values = _series(result, count)
        item = "" if result.section == "allowable_kg" else result.item
        said = warnings | _beyond(result, values, situations)
        details = governing.of(result)
        if result.name == "seafastening_utilisation" and situations.kind == "design":
            details["friction"] = np.full(count, str(stowage.friction), dtype=object)
        yield Response(result.name, values, item, result.limit, details, said)


def _series(result: Result, count: int) -> Floats:
    values = np.full(count, math.nan if result.value is None else result.value)
    if result.series is not None and (result.value is not None or result.unbounded):
        values[:] = result.series
    return values


def _beyond(result: Result, values: Floats, situations: SeaStates) -> dict[str, Bools]:
    """A voyage's verdict is on what she met, so a design that fails would otherwise go unremarked."""
    if situations.kind != "design" or result.limit is None or result.verdict != "exceeded":
        return {}
    beyond = values > result.limit if result.worse == "higher" else values < result.limit
    return {f"At the design condition, {result.name} is beyond its limit.": beyond}


def require_sound(transport: Transport, settings: Settings) -> None:
    """Raise now, and without solving any motions, what the checks would raise about the voyage's file."""
    stowage = stowage_of(transport, settings)
    try:
        require_possible(stowage)
        list(checks_at_sea(stowage, None))
        list(doubts(stowage))
        if limits := stowage.kg_limits:
            check_allowable_kg(limits, stowage.condition, stowage.ship)
    except InputError as error:
        raise InputError(f"{transport.file}, {error}") from None


def _kg(stowage: LoadedShip, passage: Passage) -> Iterator[Result]:
    if limits := stowage.kg_limits:
        results = check_allowable_kg(limits, stowage.condition, stowage.ship)
        yield from (result for result in results if result.item == THIS_CONDITION)
        condition, ship, settings, motions = (
            stowage.condition,
            stowage.ship,
            stowage.settings,
            passage.transport.motions,
        )
        reports, periods, inertia = passage.situations.reports, None, RollInertia.of(condition, ship)
        if reports is not None:
            inertia = RollInertia.of(condition, ship, motions.roll_period_s if motions else None)
            periods = roll_periods_in(reports, motions, inertia.period_s(ship.gm_m), settings)
        yield from check_roll_period(limits, periods, inertia, condition, ship, settings.comparison.confidence)


def _warnings(results: list[Result], stowage: LoadedShip) -> Iterator[str]:
    spoilt: dict[tuple[str, ...], dict[str, None]] = defaultdict(dict)
    for result in results:
        if result.missing:
            spoilt[result.missing][result.name] = None
    for missing, names in spoilt.items():
        yield f"Unknown for want of an input: {', '.join(names)}. Give {', '.join(missing)}."
    yield from (doubt.warning for doubt in doubts(stowage))
