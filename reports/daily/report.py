"""The daily report as one record, from which both the page and the PDF are set."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from importlib.metadata import version

import pandas as pd

from ...models.voyage.quantities import SUMMED
from ...warehouse.tables import Private
from .. import words
from ..charts import maps
from ..charts.maps import MapLayer
from ..charts.panels import shortened
from ..charts.style import as_svg
from ..document import Tone
from ..pages.voyage_conclusion import cautions, fails_by_design, input_warnings
from ..pages.voyage_data import VoyageData, voyage_data
from ..pages.voyage_figures import last_fix_layers, route_layers
from ..pages.whereabouts import Fact, ages, whereabouts
from ..reading import Basis, Reader, Row, column
from ..rendering import render, typeset
from .answer import answer, tone
from .gauges import gauges
from .tables import ShareTable, days_ahead, design_table, limit_table, sum_tables

_MOST_REMARKS, _LONGEST_REMARK, _LONGEST_NAME, _LONGEST_NOTE = 5, 700, 120, 400
_MAP_WIDTH, _MAP_HEIGHT = 300, 150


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
    refused = len(reader.rows(Private.REFUSALS))
    old, head = list(ages(data, basis, "the last run")), data.voyage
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
        facts=list(whereabouts(data, "Last run")),
        map=_map(data),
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
    yield from cautions(data)
    if own := input_warnings(data):
        yield f"The voyage's report has {words.count(len(own), 'warning')} about its inputs."


def _map(data: VoyageData) -> str:
    layers = [layer for layer in route_layers(data) if layer.style is not maps.START]
    beyond = list({row.time_utc: row for row in data.forecast_outlook if row.beyond and _passes(row)}.values())
    layers.append(MapLayer("Breach ahead", column(beyond, "lat"), column(beyond, "lon"), maps.BEYOND_AHEAD))
    layers += last_fix_layers(data)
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
