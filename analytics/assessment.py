"""What `hindsea assess` prints for one file: the registry's results, and the long-term ones."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from ..models.allowable_kg.declarations import THIS_CONDITION
from ..models.climate.climate import Climate
from ..models.core.results import IN_SI, CheckResults, Result
from ..models.core.working import method
from ..models.fatigue.declarations import FATIGUE_DAMAGE
from ..models.voyage.quantities import QUANTITIES
from .checks.case import DESIGN_SEA, Case
from .checks.running import check_results, check_warnings
from .motions.passage import Key, Known
from .transport import condition_name

if TYPE_CHECKING:  # the climate and the routes are slow to import, and most studies need neither
    from .long_term.results import RoutePlanner
    from .low_approvals import SideBySide
    from .voyage_case import VoyageCase

_HULL_SECTIONS = ("girder", "high_speed")
_DESIGN_NOTE = "the voyage's design value: it is approved, or from another area's sea than the highest"


@dataclass(frozen=True, eq=False)
class AssessedFile:
    """A study that stands alone, or a voyage at its design condition."""

    name: str
    case: Case
    climate: Callable[[], Climate]
    plan_route: "RoutePlanner"
    """For the routes of `[long_term]`."""
    voyage: "VoyageCase | None" = None

    @property
    def ports(self) -> Sequence[object]:
        """Those that a voyage's names were taken for."""
        route = self.voyage.transport.route if self.voyage else None
        return route.ports if route else ()

    @property
    def cases(self) -> list[Case]:
        """One for each loading condition. The first is `case`."""
        return self.voyage.at_each_condition if self.voyage else [self.case]

    def results(self) -> list[Result]:
        """Those of departure, and then those of each later loading condition that differ from them."""
        return [*in_every_condition(map(self._results_of, self.cases)), *(_fatigue(self.voyage) if self.voyage else ())]

    def _results_of(self, case: Case) -> list[Result]:
        results, given, passage = check_results(case), case.sections, case.passage
        if given.long_term or (passage and (given.girder or given.high_speed)):
            from .long_term.results import check_long_term

            results += check_long_term(case, self.climate, self.plan_route)
        return [_with_design_value(result, passage.known) for result in results] if passage else results

    def warnings(self) -> Sequence[str]:
        return (*self.voyage.warnings, *self.voyage.screening_notes) if self.voyage else check_warnings(self.case)

    def side_by_side(self, results: Sequence[Result]) -> "list[SideBySide]":
        """The low approved responses, and then each load and check of `results` that Hindsea's own would change."""
        if not (self.voyage and self.voyage.low_approvals and (own := self.voyage.with_own_responses)):
            return []
        from .low_approvals import SideBySide

        stated = [pair for pair in self.voyage.low_approvals if pair.stated_in]
        shown = {(pair.own.name, pair.own.item) for pair in stated if pair.stated_in == "[design]"}
        own_results = replace(self, case=own.at_design_condition, voyage=own).results()
        by_name = {(result.section, result.name, result.item): result for result in own_results}
        pairs = []
        for result in results:
            other, key = by_name.get((result.section, result.name, result.item)), _quantity_of(result)
            if other and key not in shown and (result.limit is not None or key):
                pairs.append(SideBySide(result, other))
        return [*stated, *(pair for pair in pairs if pair.differs)]


def _fatigue(case: "VoyageCase") -> list[Result]:
    """The voyage's prediction, which sums all her seas and loading conditions, and is no check at the design sea."""
    results = CheckResults("fatigue", missing=["a route with a climate, and the ship's accelerations"])
    for detail in case.transport.voyage.fatigue:
        note = f"over the voyage, at {detail.point}; curve {detail.curve} of DNV-RP-C203 (2016), in air"
        damage = case.predicted(FATIGUE_DAMAGE, detail.name)
        results.add(
            FATIGUE_DAMAGE,
            damage,
            limit=detail.allowed,
            item=detail.name,
            note=note,
            working=method(
                "Unless it is approved, Miner's sum on the S-N curve over all the climate's seas on the route, "
                "with all headings alike."
            ),
        )
    return results.results


def in_every_condition(by_condition: Iterable[Sequence[Result]]) -> list[Result]:
    first, *later = by_condition
    return [*first, *(each for number, own in enumerate(later, start=2) for each in _changed(first, own, number))]


def _changed(departure: Sequence[Result], own: Sequence[Result], number: int) -> Iterator[Result]:
    """The results of a later condition that are not those of departure, with the condition in their items."""
    made, unchanged = {(each.section, each.name, each.item) for each in own}, set(departure)
    lost = [
        replace(each.withheld("the inputs that the warnings name for this condition"), note="")
        for each in departure
        if (each.section, each.name, each.item) not in made and each.limit is not None and _quantity_of(each)
    ]
    for result in (*own, *lost):
        if result not in unchanged:
            item = [] if result.item in ("", THIS_CONDITION) else [result.item]
            yield replace(result, item=", ".join([*item, condition_name(number)]))


def _quantity_of(result: Result) -> Key | None:
    """The quantity and item, if the result is one at the design condition that depends on the weather."""
    if result.name not in QUANTITIES or QUANTITIES[result.name].rests_on not in ("waves", "wind"):
        return None
    if result.section not in _HULL_SECTIONS:
        return result.name, result.item
    sea, _, item = result.item.partition(": ")
    return (result.name, item) if sea == DESIGN_SEA else None


def _with_design_value(result: Result, known: Known) -> Result:
    """The result at the value that `hindsea design` and the nightly run give.

    The checks are made in the highest sea, but a load may be worse in a lower one: a ship slows down in a storm.
    """
    if (key := _quantity_of(result)) is None or key not in known or result.missing:
        return result
    value = float(known[key][0]) * IN_SI[QUANTITIES[result.name].unit] / IN_SI[result.unit]
    if math.isinf(value):
        return replace(result, value=None, unbounded=True, note=QUANTITIES[result.name].unbounded or "")
    if math.isnan(value) or (result.value is not None and math.isclose(value, result.value, rel_tol=1e-9)):
        return result
    return replace(result, value=value, unbounded=False, note=_DESIGN_NOTE)
