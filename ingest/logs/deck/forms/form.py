"""A page that is read as labels and values: its entries, its titles, and what could not be read."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import groupby, islice

import pyarrow as pa

from .....models.core.errors import InputError, first_few
from .... import limits
from ....sheets import Row, Sheet
from ....text.date_columns import read_stamps, shown_order
from ....text.dates import ORDERS, day_number, read_day
from ....text.patterns import deferred
from ...log import Hints
from ..fields import PLACES, TIME_PARTS, ZONES, HeaderField, is_observation
from ..titles import is_ships_heading, title_facts
from .cells import FormCell, rows_of
from .doubts import read_bare_forces
from .entries import EntryReader
from .labels import MOMENT, NOT_OBSERVED, WEATHER, all_terms, is_aspect, label_terms
from .layout import FormLayout
from .moments import dates_in, without_moments
from .phrases import has_figure
from .reports import Report, is_judged, reports_in
from .sheet import LISTED, FormSheet
from .statements import Statement
from .subjects import Entry

_DAYS_BEFORE_SENDING, _DAYS_LATE = 7, 45
_OF_THE_SENDER = deferred(
    r"from|fm|de|subj(?:ect)?|re|ref|master|sender|signed|.*(?:report|summary|abstract)(?: of| for| from)?", re.I
)
_NAMES_THE_SHIP = deferred(r"(?i:(?:vessel|ship|vsl)(?:'s)?(?: name)?)[ -]++((?:[A-Z][\w./'-]*+ ?){1,4})$")


class Form:
    def __init__(self, page: Sheet, hints: Hints, most_rows: int) -> None:
        self._page, self._hints = page, hints
        rows = list(islice(page, most_rows + 1))
        self.is_whole = len(rows) <= most_rows
        layout = FormLayout(rows_of(page, rows[:most_rows]))
        outside = [_title_statement(text, 0) for text in (page.name, *hints.mail.titles[:1]) if text]
        reader = EntryReader([*outside, *layout.statements], hints.mapping)
        entries = [entry for entry in reader.entries if not entry.set_aside and entry.field.target != "ignore"]
        self.entries = _with_ships_of_headings(_without_stale_titles(entries), layout.titles)
        self._set_aside = [entry for entry in reader.entries if entry.set_aside]
        self._unread = [statement for statement in reader.unread if statement.cell.line]
        self._dates = [found for statement in layout.statements for found in dates_in(statement.value)]
        self._completed: list[str] = []
        self._titles = self._naming_titles(layout.titles)

    def tables(self) -> list[FormSheet]:
        """One for each run of reports that give their time and position alike."""
        if not self.is_whole:
            raise InputError(f"{self._page.place} has over {limits.FORM_LINES:,} lines of labels and values. Split it.")
        if not (reports := reports_in(list(self._with_whole_dates()))):
            return []
        if not (self._hints.settings.states("wind_unit") or "wind_unit" in title_facts(self._titles).settings):
            read_bare_forces(reports)

        def time_and_place(report: Report) -> set[HeaderField]:
            return {entry.field for entry in report.of(*TIME_PARTS, *ZONES, *PLACES)}

        sheets = [FormSheet(self._page, list(run), self._titles) for _, run in groupby(reports, key=time_and_place)]
        sheets[0].warnings += self._warnings(reports)
        sheets[0].unread_labels += dict.fromkeys(each.label[:60] for each in self._unread if each.label)
        return sheets

    def _naming_titles(self, rows: Sequence[Row]) -> list[Row]:
        """The rows that may name the ship, the zone or a unit. "VESSEL SWAN" does so only above the figures."""
        senders = [each for each in self._unread if _OF_THE_SENDER.fullmatch(each.label)]
        rows = sorted([*rows, *(Row(each.cell.line, (f"{each.label} {each.value}",)) for each in senders)])
        titles = [Row(row.line, tuple(map(without_moments, row.cells))) for row in rows]
        titles = [row for row in titles if not all_terms(row.cells) & {"forecast", "other"}]
        first = min((each.statement.cell.line for each in self.entries if is_observation(each.field)), default=0)
        named = filter(None, (_NAMES_THE_SHIP.match(" ".join(row.cells)) for row in titles if row.line <= first))
        name = next((found[1] for found in named if not label_terms(found[1]) & WEATHER), None)
        return [*titles, Row(0, (f"Vessel: {name}",))] if name and not title_facts(titles).vessel else titles

    def _with_whole_dates(self) -> Iterator[Entry]:
        """The entries, with the order that any date on the page shows, and what the day of mailing settles."""
        order, sent = None, self._hints.mail.sent
        if self._dates and self._hints.settings.date_order == "auto":
            cells = pa.array(self._dates)
            order = shown_order(cells, read_stamps(cells))
        for entry in self.entries:
            if entry.field.target == "date" and not entry.field.says(*ORDERS):
                if sent and (day := _day_before(entry.text, sent, order or self._hints.settings.date_order)):
                    self._completed.append(f'"{entry.text}" was taken as {day}, since the mail was sent on {sent}.')
                    entry = replace(entry, text=day.isoformat())
                if order:
                    entry = replace(entry, field=replace(entry.field, terms=entry.field.terms | {order}))
            yield entry

    def _warnings(self, reports: Sequence[Report]) -> Iterator[str]:
        """Of what was assumed, and of whatever could be an observation and was not read."""
        yield from self._completed
        present = {entry.field.target for report in reports for entry in report.entries}
        if doubtful := [each.cited for each in self._unread if _may_be_observed(each, present)]:
            listed = first_few(doubtful, LISTED, "; ")
            yield f"Not understood, and not read: {listed}. A mapping can name a label's column."
        lacking = [each for each in self._set_aside if is_observation(each.field) and each.field.target not in present]
        for words, entries in groupby(lacking, key=lambda entry: entry.set_aside):
            places = list(dict.fromkeys(entry.statement.cell.place for entry in entries))
            yield f'Not read, as "{words[:40]}" makes it no observation: {first_few(places, LISTED)}.'
        for first, second in (pair for report in reports for pair in report.conflicts if not is_judged(pair[0])):
            both = f"{first.statement.cited} and {second.statement.cited}"
            yield f"{both} both give the {first.field.target}. Neither was read."


def _title_statement(text: str, line: int) -> Statement:
    """Line 0 is outside the page: a sheet's name, or a mail's subject."""
    return Statement(
        "", text, FormCell(line, 0, 0, text, "phrase", f"line {line}" if line else "the title"), section=-1
    )


def _without_stale_titles(entries: Sequence[Entry]) -> list[Entry]:
    """A sheet's name or a mail's subject may be an earlier day's, so it gives only a time that the page lacks."""
    lacking = MOMENT - {entry.field.target for entry in entries if entry.statement.cell.line}
    return [entry for entry in entries if entry.statement.cell.line or entry.field.target in lacking]


def _with_ships_of_headings(entries: list[Entry], titles: Sequence[Row]) -> list[Entry]:
    """The entries, with a ship for each heading such as "MV Swan", where there are several."""
    headings = [Row(row.line, (without_moments(row.cells[0]),)) for row in titles if is_ships_heading(row.cells[0])]
    named = [(name, row.line) for row in headings if (name := title_facts([row]).vessel)]
    if len({name.casefold() for name, _ in named}) < 2:
        return entries
    field = HeaderField("vessel", frozenset({"vessel"}))
    ships = [Entry(field, name, _title_statement(name, line), name) for name, line in named]
    return sorted([*ships, *entries], key=lambda entry: entry.statement.cell.line)


def _day_before(text: str, sent: date, order: str) -> date | None:
    """The day in the week before a mail was sent that a date must be, where it lacks a part or its order is open.

    The ship's date may be a day ahead. A report may be sent weeks late, so no other reading may lie in that time.
    """
    whole = read_day(text, None)
    days = {day for day in ([getattr(whole, order)] if order in ORDERS else whole) if not math.isnan(day)}
    if len(days) == 1:
        return None
    fitting = []
    for day in (sent - timedelta(back) for back in range(-1, (_DAYS_LATE if days else _DAYS_BEFORE_SENDING) + 1)):
        readings = read_day(text, (day.year, day.month))
        if day_number(day.year, day.month, day.day) in ([getattr(readings, order)] if order in ORDERS else readings):
            fitting.append(day)
    return fitting[0] if len(fitting) == 1 and (sent - fitting[0]).days <= _DAYS_BEFORE_SENDING else None


def _may_be_observed(statement: Statement, present: set[str]) -> bool:
    """Whether a figure could be the weather, the position, or a course or a speed that no report has."""
    label, value, headed = label_terms(statement.label), label_terms(statement.value), all_terms(statement.headings)
    if not has_figure(statement.value) or ((label or value) | headed) & NOT_OBSERVED:
        return False
    return bool(
        (label | value if label else value | headed) & (WEATHER | {"lat"})
        or is_aspect(label)
        or ("speed" in label and "speed_kn" not in present)
        or (label & {"course", "heading"} and "heading_deg" not in present)
    )
