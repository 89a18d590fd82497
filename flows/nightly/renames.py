"""Knowing a voyage whose id has changed, by its ship and its departure."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from datetime import datetime, timedelta

import pandas as pd

from ...ingest.vessels import Fleet
from ...models.ship.vessel import vessel_key
from ...warehouse.tables import Private
from .context import RunContext

_WITHOUT_A_ROUTE_H = 72
_LONGEST_DELAY_H = 30 * 24
"""A voyage with no route whose departure is put off by more is taken for the next one."""


@dataclass(frozen=True)
class _Plan:
    vessel: str
    departure_h: float
    plan_h: float
    """0 without a route."""

    def hours_from(self, earlier: "_Plan", fleet: Fleet) -> float:
        """Between the departures, if this can be the same voyage; otherwise infinite."""
        found = fleet.find(earlier.vessel, datetime(1970, 1, 1) + timedelta(hours=earlier.departure_h))
        if vessel_key(self.vessel) != vessel_key(found[0].name if found else earlier.vessel):
            return math.inf
        # A ship's next voyage starts after the last has ended.
        apart_h = abs(self.departure_h - earlier.departure_h)
        return apart_h if apart_h <= (earlier.plan_h / 2 or _WITHOUT_A_ROUTE_H) else math.inf

    def follows(self, earlier: "_Plan") -> bool:
        """Whether this departs after the other was to have arrived."""
        return self.departure_h - earlier.departure_h > (earlier.plan_h or _LONGEST_DELAY_H)


def follow_renames(context: RunContext) -> None:
    """Give a renamed voyage its history, and journal each plan that is new."""
    store, project = context.store, context.project
    before = {voyage: _Plan(*plan) for voyage, *plan in store.query("last_plans").to_numpy().tolist()}
    now = {
        each.id: _Plan(each.vessel, each.departure_h, each.plan_h or 0.0)
        for each in project.transports.declared.values()
    }
    frozen = set(store.select(Private.JOURNAL_CHOICES, ["voyage"], how=["frozen"])["voyage"].tolist())
    renames = _renames(before, now, project.fleet, frozen)
    # An id that another voyage now has must not hand its own revisions on.
    reused = {voyage for voyage in frozen & before.keys() & now.keys() if now[voyage].follows(before[voyage])}
    for voyage in (reused | (before.keys() & renames.values())) - renames.keys():
        renames[voyage] = f"{voyage} (before run {context.run})"
    if renames:
        store.record(renames={"old_id": [*renames], "new_id": [*renames.values()], "run": [context.run] * len(renames)})
    journalled = set(store.select(Private.JOURNAL_PLANS, ["voyage"])["voyage"].tolist())
    changed = [voyage for voyage, plan in now.items() if voyage not in journalled or before.get(voyage) != plan]
    store.record(
        plans=pd.DataFrame({"voyage": voyage, **asdict(now[voyage]), "run": context.run} for voyage in changed)
    )


def _renames(before: Mapping[str, _Plan], now: Mapping[str, _Plan], fleet: Fleet, frozen: set[str]) -> dict[str, str]:
    """From each id that has lost its voyage to the id that has newly got it. The nearest departures pair first."""
    unchanged = {
        voyage
        for voyage in before.keys() & now.keys()
        if before[voyage] == now[voyage] or now[voyage].hours_from(before[voyage], fleet) < math.inf
    }
    # Of two old ids that fit, a frozen one goes first, and then the one that was declared last.
    left = [voyage for voyage in reversed(list(before)) if voyage not in unchanged]
    pairs = [
        (now[new].hours_from(before[old], fleet), old, new) for new in sorted(now.keys() - unchanged) for old in left
    ]
    renames: dict[str, str] = {}
    for hours, old, new in sorted(pairs, key=lambda pair: (pair[1] not in frozen, pair[0])):
        if hours < math.inf and old not in renames and new not in renames.values():
            renames[old] = new
    return renames
