"""Where a ship is, and how old that news is: for her daily report, and for her page while she is under way."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from .. import words
from ..document import Facts
from ..reading import Basis
from .conditions import condition_at
from .voyage_data import VoyageData

_WELL_COVERED = 0.95
_OVERDUE = timedelta(hours=30)
"""A noon report is late by then."""


@dataclass(frozen=True)
class Fact:
    name: str
    text: str
    moment: str = ""
    """In ISO 8601, for the page to tell its age by the reader's clock."""


def _dated(name: str, time: datetime) -> Fact:
    return Fact(name, f"{words.day(time)}, {time:%H:%M} UTC", words.iso_moment(time))


def whereabouts(data: VoyageData, run_name: str) -> Iterator[Fact]:
    """`run_name` is what the time of the run is called."""
    voyage, last = data.voyage, data.voyage.last_report_utc
    yield _dated("Last heard", last) if last else Fact("Last heard", "never, on this voyage")
    if fix := data.last_fix:
        then = "" if fix.time_utc == last else f", on {words.brief_moment(fix.time_utc)}"
        yield Fact("Position", words.fix(fix.lat, fix.lon) + then)
    elif last:
        yield Fact("Position", "unknown")
    if last and (waves := data.value("wave_height")) and (waves.coverage or 0) < _WELL_COVERED:
        since = ", counting those since her last report" if voyage.unlogged_h else ""
        yield Fact("Waves logged", f"for only {words.share(waves.coverage or 0)} of her hours at sea{since}")
    if voyage.status == "complete":
        yield Fact("Ended", words.brief_moment(voyage.ended_utc))
    elif not last and voyage.departure_utc:
        yield Fact("Planned departure", words.brief_moment(voyage.departure_utc))
    if data.forecast and data.forecast.arrival_utc:
        yield Fact("Due", f"{words.brief_moment(data.forecast.arrival_utc)} at planned speed")
    if last and data.conditions:
        now = condition_at(data.conditions, last)
        loaded = (("draft", now.draft_m), ("GM", now.gm_m))
        stated = [f"{name} {words.amount(value, 'm')}" for name, value in loaded if value]
        yield Fact("Condition", words.joined(", ", f"{now.condition} of {len(data.conditions)}", *stated))
    if data.run_utc:
        yield _dated(run_name, data.run_utc)


def under_way_facts(data: VoyageData) -> Facts | None:
    """A page is drawn again only when it has news, so its run need not be the last."""
    if data.voyage.status != "under_way":
        return None
    found = list(whereabouts(data, "As of the run of"))
    return Facts([(fact.name, fact.text) for fact in found], moments={fact.name: fact.moment for fact in found})


def silence(data: VoyageData) -> timedelta | None:
    """How long a ship at sea had gone unheard when the last run began, if her report was overdue."""
    voyage = data.voyage
    if voyage.status == "complete" or not (last := voyage.last_report_utc):
        return None
    length = max(timedelta(hours=voyage.silent_h or 0), data.run_utc - last if data.run_utc else timedelta(0))
    return length if length > _OVERDUE else None


def ages(data: VoyageData, basis: Basis, run_name: str) -> Iterator[str]:
    """What was old already when the last run began. Both the logs and the forecasts may have stopped."""
    forecast, run_utc = data.forecast, data.run_utc
    if data.voyage.status == "complete":
        return
    if length := silence(data):
        yield f"Nothing had been heard from her for {words.duration(length)} at {run_name}."
    if run_utc and forecast and forecast.state in ("current", "partial"):
        age = run_utc - forecast.issued_utc
        if age > timedelta(hours=basis.settings["forecasts.stale_h"]):
            yield f"The forecast was {words.duration(age)} old at {run_name}."
