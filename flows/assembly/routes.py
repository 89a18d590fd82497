"""The declared routes as a log's reader sees them, and what each reading has asked about them."""

import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...analytics.tracks.identity import Names
from ...analytics.transport import Declaration
from ...ingest.logs.routes import PlannedRoute, PositionSample, Routes
from ...ingest.vessels import Fleet
from ...models.core.arrays import Bools, Floats
from ...models.core.digests import digest
from ...models.navigation.clock import to_hours, to_times
from ...models.ship.vessel import vessel_key
from .declared import Transports

_CLOCK_SLACK_H = 24
"""A log's times are not yet in UTC when its hemispheres are settled."""
_LATE_FACTOR, _LATE_H = 2, 240


@dataclass(frozen=True)
class Question:
    """What one reading asked about one ship, and was told."""

    vessel: str
    first_h: float
    last_h: float
    sample: PositionSample | None
    """None where the reader took the routes themselves."""
    voyages: str = ""
    """A digest of the voyages and aliases that the answer came from."""
    mirrored: bool = False


def as_text(questions: Iterable[Question]) -> str:
    return json.dumps(list(questions), default=vars)


def from_text(text: str) -> list[Question]:
    return [
        Question(**each | {"sample": each["sample"] and PositionSample(**each["sample"])}) for each in json.loads(text)
    ]


def answers(questions: Iterable[Question]) -> list[str | bool]:
    """All of the routes that a reading rests on."""
    return [each.mirrored if each.sample else each.voyages for each in questions]


class DeclaredRoutes:
    def __init__(self, fleet: Fleet, transports: Transports) -> None:
        self._aliases, self._transports = fleet.aliases, transports

    @cached_property
    def _by_vessel(self) -> dict[str, list[Declaration]]:
        found = defaultdict(list)
        for voyage in self._transports.declared.values():
            if voyage.plan_h:
                found[vessel_key(voyage.vessel)].append(voyage)
        return dict(found)

    @cached_property
    def digest(self) -> str:
        """Of all that any answer rests on."""
        claims = [(key, [(alias, owner.name) for alias, owner in own]) for key, own in self._aliases.items()]
        return digest([(each.id, each.digest) for each in self._transports.declared.values()], claims)

    def _voyages(self, vessel: str, first_h: float, last_h: float) -> list[Declaration]:
        """Those with a route that a logged name may have been on between two times, in order."""
        key = vessel_key(vessel)
        keys = {key, *(vessel_key(owner.name) for _, owner in self._aliases.get(key, ()))}
        own = (voyage for each in keys for voyage in self._by_vessel.get(each, ()))
        in_time = [each for each in own if each.start_h - _CLOCK_SLACK_H <= last_h and first_h <= _latest_end_h(each)]
        return sorted(in_time, key=lambda voyage: (voyage.start_h, voyage.id))

    def planned(self, vessel: str, hours: Floats) -> list[tuple[PlannedRoute, Bools]]:
        if not (voyages := self._voyages(vessel, hours.min(), hours.max())):
            return []
        key = vessel_key(vessel)
        names, chosen = Names(self._aliases, {}).owners(key, to_times(hours))
        keys = np.array(list(map(vessel_key, names)))
        found = []
        for voyage in voyages:
            transport = self._transports[voyage.id]
            end_h = _latest_end_h(voyage)
            if transport.voyage.arrived:
                end_h = min(end_h, float(to_hours(transport.voyage.arrived)) + _CLOCK_SLACK_H)
            is_hers = (keys == vessel_key(voyage.vessel))[chosen]
            rows = is_hers & (hours >= voyage.start_h - _CLOCK_SLACK_H) & (hours <= end_h)
            if transport.route and rows.any():
                found.append((PlannedRoute(voyage.id, transport.route, voyage.start_h), rows))
        return found

    def answered(self, question: Question) -> Question:
        """The question with today's answer. No route is assembled while the ship's voyages are unchanged."""
        voyages = self._voyages(question.vessel, question.first_h, question.last_h)
        claims = [(alias, owner.name) for alias, owner in self._aliases.get(vessel_key(question.vessel), ())]
        seen = digest([(each.id, each.digest) for each in voyages], claims if voyages else None)
        if seen == question.voyages:
            return question
        sample = question.sample
        mirrored = sample is not None and sample.lies_mirrored(self.planned(sample.vessel, np.array(sample.hours)))
        return replace(question, voyages=seen, mirrored=mirrored)


class RouteQuestions(Routes):
    """Answers one reading's questions, and keeps them."""

    def __init__(self, routes: DeclaredRoutes) -> None:
        self._routes = routes
        self.asked: list[Question] = []

    def planned(self, vessel: str, hours: Floats) -> list[tuple[PlannedRoute, Bools]]:
        self._ask(vessel, hours, None)
        return self._routes.planned(vessel, hours)

    def mirror(self, sample: PositionSample) -> bool:
        return self._ask(sample.vessel, sample.hours, sample).mirrored

    def _ask(self, vessel: str, hours: Floats | Sequence[float], sample: PositionSample | None) -> Question:
        self.asked.append(self._routes.answered(Question(vessel, float(np.min(hours)), float(np.max(hours)), sample)))
        return self.asked[-1]


def _latest_end_h(voyage: Declaration) -> float:
    return voyage.start_h + _LATE_FACTOR * (voyage.plan_h or 0) + _LATE_H
