"""A declared voyage, with everything that its file refers to."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ..models.core.arrays import Floats, Ints
from ..models.core.digests import digest
from ..models.navigation.clock import to_hours
from ..models.navigation.route import Route
from ..models.settings.design import DesignSettings
from ..models.ship.vessel import Vessel
from ..models.voyage.voyage import Voyage

if TYPE_CHECKING:
    from ..models.girder.girder import Girder
    from ..models.hulls.hull import Hull
    from ..models.seakeeping.rao_set import Motions

_SHOWN = ("displacement_t", "draft_m", "trim_m", "gm_m", "kg_m", "roll_period_s", "raos")


@dataclass(frozen=True)
class Declaration:
    """What every night needs to know of every declared voyage, in plain types. Hours are since 1970."""

    id: str
    file: str
    vessel: str
    digest: str
    title: str | None
    cargo_type: str | None
    departure_h: float
    start_h: float
    plan_h: float | None
    departed: bool
    ballast: bool
    exclude: str | None
    nominal_rate: float
    hindcast: str | None
    """The one that its design is simulated through."""
    warnings: list[str]
    long_term: bool = False
    """Whether its slams or its hours beyond a level are to be counted."""
    counting: str = ""
    """A digest of what the count of her sensors' stress cycles follows from. Empty if none is asked for."""
    has_check_sections: bool = False
    refusal: str | None = None
    refused_file: str | None = None
    left_out: Sequence[str] = ()
    loading_conditions: str | None = None
    """`Transport.condition_rows` as JSON, where the condition changes."""
    limits: str | None = None
    """Its `[limits]` as JSON, if it has any."""
    computed_raos: Sequence[str] = ()
    """The fingerprint of each of its sets of RAOs that strip theory has to solve."""


@dataclass(frozen=True, eq=False)
class LoadedParts:
    """The parts of a transport that follow from her loading condition."""

    motions: "Motions | None"
    hull: "Hull | None"
    girder: "Girder | None"


def condition_name(number: int) -> str:
    """What results call a voyage's loading conditions. That of departure is number 1."""
    return f"condition {number}"


def in_condition(warning: str, number: int) -> str:
    return f"In {condition_name(number)}: {warning}"


@dataclass(frozen=True, eq=False)
class Transport:
    """Its `motions`, `hull` and `girder` are those of departure. For any other time, ask `conditions_at`."""

    id: str
    file: str
    voyage: Voyage
    vessel: Vessel
    """With a name only, where the ship has no file."""
    route: Route | None
    motions: "Motions | None"
    digest: str
    """Of every file that went into it."""
    warnings: tuple[str, ...] = ()
    hull: "Hull | None" = None
    """Only where the voyage asks for checks, which may need it."""
    girder: "Girder | None" = None
    refusal: str | None = None
    """Why its file, or its vessel's, is refused. It then serves only to judge the voyage by an earlier prediction."""
    refused_file: str | None = None
    left_out: tuple[str, ...] = ()
    """What cannot be used: the keys of its file, or a phrase."""
    later: tuple[LoadedParts, ...] = ()
    """One for each of the voyage's `condition_changes`."""
    condition_number: int = 1
    """Which of a voyage's `conditions` this is."""

    @property
    def conditions(self) -> tuple["Transport", ...]:
        """The transport in each of her loading conditions, as if she kept it throughout. That of departure is first."""
        return self._each_condition if self.later else (self,)

    @cached_property
    def _each_condition(self) -> tuple["Transport", ...]:
        parts = [{}, *map(vars, self.later)]
        return tuple(
            replace(self, voyage=voyage, later=(), condition_number=number, **own)
            for number, (voyage, own) in enumerate(zip(self.voyage.in_each_condition(), parts, strict=True), start=1)
        )

    @property
    def condition_edges_h(self) -> Floats:
        """When each of `conditions` starts, and when the last one ends: from minus to plus infinity."""
        return np.r_[-np.inf, [to_hours(change.from_utc) for change in self.voyage.condition_changes], np.inf]

    def conditions_at(self, hours: Floats) -> list[tuple["Transport", Ints]]:
        """Each of `conditions` that holds at any of those times, in hours since 1970, with the indices of its times."""
        if not self.later:
            return [(self, np.arange(len(hours)))] if len(hours) else []
        which = np.searchsorted(self.condition_edges_h[1:-1], hours, side="right")
        return [(self.conditions[place], np.flatnonzero(which == place)) for place in np.unique(which).tolist()]

    def condition_rows(self) -> list[dict[str, Any]]:
        """Which loading condition holds when, in the columns of the view `loading_conditions`. Empty with no change."""
        changes = self.voyage.condition_changes
        times, reasons = [None, *(each.from_utc for each in changes), None], [None, *(each.reason for each in changes)]
        return [
            {
                "condition": place + 1,
                "from_utc": times[place],
                "until_utc": times[place + 1],
                **{key: getattr(each.voyage.condition, key) for key in _SHOWN},
                "reason": reasons[place],
            }
            for place, each in enumerate(self.conditions if changes else ())
        ]

    def declaration(self, settings: DesignSettings) -> Declaration:
        voyage, design = self.voyage, self.voyage.method.over(settings)
        rao_sets = [each.motions.rao_set for each in self.conditions if each.motions]
        return Declaration(
            id=self.id,
            file=self.file,
            vessel=self.vessel.name,
            digest=self.digest,
            title=voyage.title,
            cargo_type=voyage.cargo.type,
            departure_h=float(to_hours(voyage.departure)),
            start_h=float(to_hours(voyage.start)),
            plan_h=float(self.route.hours[-1]) if self.route else None,
            departed=voyage.departed is not None,
            ballast=voyage.ballast,
            exclude=voyage.exclude,
            nominal_rate=design.risk,
            hindcast=design.hindcast if design.method == "simulation" else None,
            warnings=list(self.warnings),
            long_term=bool(voyage.girder or voyage.high_speed or (voyage.long_term and voyage.long_term.levels)),
            counting=_counting(voyage),
            has_check_sections=voyage.has_check_sections,
            refusal=self.refusal,
            refused_file=self.refused_file,
            left_out=self.left_out,
            loading_conditions=json.dumps(self.condition_rows(), default=str) if self.later else None,
            limits=json.dumps(voyage.limits.model_extra) if voyage.limits else None,
            computed_raos=[raos.fingerprint for raos in rao_sets if raos.fingerprint],
        )


def _counting(voyage: Voyage) -> str:
    details = [detail.model_dump(exclude={"allowed"}) for detail in voyage.fatigue]
    return digest(details, voyage.points, voyage.sensors) if details else ""
