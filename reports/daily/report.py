"""The daily report as one record, from which both the page and the PDF are set."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, field, replace
from datetime import datetime
from importlib.metadata import version

import numpy as np
import pandas as pd

from ...models.voyage.quantities import SUMMED
from ...warehouse.tables import Private
from .. import words
from ..charts import maps
from ..charts.maps import MapLayer
from ..charts.panels import shortened
from ..charts.style import as_svg
from ..document import Tone
from ..pages.conditions import condition_at
from ..pages.voyage_conclusion import cautions, fails_by_design
from ..pages.voyage_data import VoyageData, voyage_data
from ..pages.voyage_figures import route_layers
from ..reading import Basis, Reader, Row, column
from ..rendering import render, typeset
from .answer import ages, answer, tone
from .gauges import gauges
from .tables import ShareTable, days_ahead, design_table, limit_table, sum_tables

_MOST_REMARKS, _LONGEST_REMARK, _LONGEST_NAME, _LONGEST_NOTE = 5, 700, 120, 400
_MAP_WIDTH, _MAP_HEIGHT = 300, 150
_WELL_COVERED = 0.95


@dataclass(frozen=True)
class Fact:
    name: str
    text: str
    moment: str = ""
    """In ISO 8601, for the page to tell its age by the reader's clock."""


@dataclass(frozen=True)
class DailyReport:
    title: str
    subtitle: str
    answer: list[str]
    tone: Tone
    warnings: list[str]
    """Why the answer may be out of date or wrong."""
    facts: list[Fact]
    map: str
    tables: list[ShareTable]
    remarks: list[Fact]
    remarks_note: str
    notes: list[str]
    simulated: bool
    title_block: list[tuple[str, str]] = field(default_factory=list)
    version: str = field(default_factory=lambda: version("hindsea"))


def daily_report(reader: Reader, voyage: str) -> DailyReport:
    basis = Basis.read(reader)
    data = next(voyage_data(reader, basis, [voyage], lambda _: []))
    found = gauges(data, reader.rows("pages/voyage_last_day", voyage=[voyage]), basis)
    run_utc = max((row.started_utc for row in reader.rows("runs", kind=["run"])), default=None)
    refused = len(reader.rows(Private.REFUSALS))
    old, fix, head = list(ages(data, run_utc, basis)), _last_fix(data), data.voyage
    warnings = [*old, *_warnings(data, refused, basis)]
    ahead = None if head.status == "complete" else days_ahead(data, basis)
    tables = [limit_table(found, data, basis), ahead, *sum_tables(found, data, basis), design_table(found, data, basis)]
    remarks, remarks_note = _remarks(data)
    return DailyReport(
        title=shortened(head.vessel, _LONGEST_NAME),
        subtitle=shortened(words.joined(" · ", head.voyage, head.title), 2 * _LONGEST_NAME),
        answer=list(answer(found, data, basis)),
        tone=tone(found, data, is_old=bool(old)),
        warnings=[shortened(text, _LONGEST_NOTE) for text in warnings],
        facts=list(_facts(data, fix, run_utc)),
        map=_map(data, fix),
        tables=[table for table in tables if table],
        remarks=remarks,
        remarks_note=remarks_note,
        notes=[shortened(text, _LONGEST_NOTE) for text in _notes(data) if text not in warnings],
        simulated=basis.simulated,
    )


def as_page(report: DailyReport) -> str:
    return render("daily", report=report)


def as_sheet(report: DailyReport) -> bytes:
    """One page, as wide as a phone's screen and as long as it needs to be."""
    return typeset("daily.typ", asdict(report))


def _warnings(data: VoyageData, refused: int, basis: Basis) -> Iterator[str]:
    if failing := [row for row in data.values if fails_by_design(row)]:
        yield f"At the design condition, the limit is exceeded for {basis.names(failing)}."
    yield from (row.reason for row in data.problems if row.kind == "grave")
    if refused:
        # They are not named, since the report goes to people who have no business with the other ships.
        yield f"Hindsea has refused {words.count(refused, 'file')}, which may hold news of her: see hindsea status."


def _notes(data: VoyageData) -> Iterator[str]:
    """The voyage report's cautions, with the engineer's warnings only counted."""
    own = [
        row
        for row in data.problems
        if row.kind == "voyage" and not (data.forecast and row.reason == data.forecast.note)
    ]
    yield from cautions(replace(data, problems=[row for row in data.problems if row.kind != "voyage"]))
    if own:
        yield f"The voyage's report has {words.count(len(own), 'warning')} about its inputs."


def _last_fix(data: VoyageData) -> Row | None:
    reports = data.book.reports
    fixes = reports[reports["on_track"].eq(True) & reports["lat"].notna() & reports["lon"].notna()]
    if fixes.empty:
        return None
    return Row(time_utc=fixes["time_utc"].iloc[-1], lat=fixes["lat"].iloc[-1], lon=fixes["lon"].iloc[-1])


def _dated(name: str, time: datetime) -> Fact:
    return Fact(name, f"{words.day(time)}, {time:%H:%M} UTC", f"{time:%Y-%m-%dT%H:%M}Z")


def _facts(data: VoyageData, fix: Row | None, run_utc: datetime | None) -> Iterator[Fact]:
    voyage, last = data.voyage, data.voyage.last_report_utc
    yield _dated("Last heard", last) if last else Fact("Last heard", "never, on this voyage")
    if fix:
        then = "" if fix.time_utc == last else f", on {words.brief_moment(fix.time_utc)}"
        yield Fact("Position", words.fix(fix.lat, fix.lon) + then)
    elif last:
        yield Fact("Position", "unknown")
    if last and (waves := data.value("wave_height")) and (waves.coverage or 0) < _WELL_COVERED:
        yield Fact("Waves logged", f"for only {words.share(waves.coverage or 0)} of her hours at sea")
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
    if run_utc:
        yield _dated("Last run", run_utc)


def _map(data: VoyageData, fix: Row | None) -> str:
    layers = [layer for layer in route_layers(data) if layer.style is not maps.START]
    beyond = list({row.time_utc: row for row in data.forecast_outlook if row.beyond and _passes(row)}.values())
    layers.append(MapLayer("Breach ahead", column(beyond, "lat"), column(beyond, "lon"), maps.BEYOND_AHEAD))
    if fix:
        layers.append(MapLayer("Last fix", np.array([fix.lat]), np.array([fix.lon]), maps.LAST_FIX))
    figure = maps.route_map(layers, {}, tallest=_MAP_HEIGHT, width=_MAP_WIDTH)
    return as_svg(figure) if figure else ""


def _passes(hour: Row) -> bool:
    """Whether a breach belongs to the weather at a place, unlike a sum's or the loading condition's."""
    return hour.judged_on != "condition" and hour.quantity not in SUMMED


def _remarks(data: VoyageData) -> tuple[list[Fact], str]:
    """Those of her last day, the newest first, or else the last that there is. And what is left out."""
    reports = data.book.reports.assign(in_last_day=data.book.in_last_day)
    said = reports[reports["remarks"].astype("str").str.strip().str.len() > 0]
    said = said.drop_duplicates("remarks", keep="last")[::-1]
    recent = said[said["in_last_day"]]
    shown = recent[:_MOST_REMARKS] if len(recent) else said[:1]
    remarks = [
        Fact(words.brief_moment(pd.Timestamp(time)), shortened(" ".join(text.split()), _LONGEST_REMARK))
        for time, text in zip(shown["time_utc"], shown["remarks"], strict=True)
    ]
    if len(recent) > len(shown):
        return remarks, f"The view observations has {len(recent) - len(shown):,} more of the last 24 h."
    return remarks, "" if len(recent) else "None in the last 24 h." if len(said) else "None."
