"""The reports of a form or a message as tables, for the reader of deck logs."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import groupby, islice

import numpy as np
import pyarrow as pa

from .....models.core.errors import InputError
from .....models.logs.columns import MAGNITUDES
from .....models.logs.remarks import REMARKS
from .... import limits
from ....sheets import Row, Sheet
from ....text.date_columns import read_stamps, shown_order
from ....text.dates import ORDERS, day_number, read_day
from ...log import Hints
from ..cell_values import read_amount
from ..context import in_context
from ..fields import PLACES, TIME_PARTS, ZONES, HeaderField, interpret, is_observation
from ..headers import HeaderColumns, LogHeader
from ..table import DeckTable
from ..titles import is_ships_heading, title_facts
from .cells import Cell, rows_of
from .entries import Entry, EntryReader
from .labels import NOT_OBSERVED, WEATHER, is_aspect, label_terms
from .layout import Layout, Statement
from .moments import dates_in, without_moments
from .reports import Report, disagreeing_clocks, is_judged, reports_in

_REPORTS_EXPLAINED = 31
_LISTED = 30
_DAYS_BEFORE_SENDING = 7
_HIGHEST_FORCE, _HIGHEST_FORCE_WITHOUT_SEA = 12, 9
_SEA_PER_KNOT_SQUARED = 0.0045 / 3
"""In metres: a third of the probable wave height that the Beaufort scale gives with a wind (WMO code 1100)."""
_OF_THE_SENDER = re.compile(
    r"from|fm|de|subj(?:ect)?|re|ref|master|sender|signed|.*(?:report|summary|abstract)(?: of| for| from)?",
    re.IGNORECASE,
)
_NAMES_THE_SHIP = re.compile(r"(?i:(?:vessel|ship|vsl)(?:'s)?(?: name)?)[ -]+((?:[A-Z][\w./'-]* ?){1,4})$")


class Form:
    """A page that has been read as labels and values."""

    def __init__(self, sheet: Sheet, hints: Hints, most_rows: int) -> None:
        self._sheet, self._hints = sheet, hints
        rows = list(islice(sheet, most_rows + 1))
        self.is_whole = len(rows) <= most_rows
        layout = Layout(rows_of(sheet, rows[:most_rows]))
        named = [text for text in (sheet.name, *hints.mail.titles[:1]) if text]
        titles = [Statement("", text, Cell(0, 0, 0, text, "phrase", "the title"), section=-1) for text in named]
        reader = EntryReader([*titles, *layout.statements], hints.mapping)
        entries = [entry for entry in reader.entries if not entry.set_aside and entry.field.target != "ignore"]
        # A sheet's name or a mail's subject may be left over from an earlier day, so anything on the page overrules it.
        on_page = {entry.field.target for entry in entries if entry.statement.cell.line}
        self.entries = [
            each for each in entries if each.statement.cell.line or each.field.target in {"date", "time"} - on_page
        ]
        self.entries = _with_ships_of_headings(self.entries, layout.titles)
        self.unread = [statement for statement in reader.unread if statement.cell.line]
        self._set_aside = [entry for entry in reader.entries if entry.set_aside]
        self._dates = [found for statement in layout.statements for found in dates_in(statement.value)]
        self._titles = _titles(
            [*layout.titles, *_senders(self.unread)], [entry for entry in entries if is_observation(entry.field)]
        )

    def tables(self) -> list["FormSheet"]:
        """One for each run of reports that give their time and position alike."""
        if not self.is_whole:
            raise InputError(
                f"{self._sheet.place} has over {limits.FORM_LINES:,} lines of labels and values. Split it."
            )
        reports = reports_in(self._with_whole_dates(self.entries))
        if not reports:
            return []
        titles = title_facts(self._titles).settings
        if not (self._hints.settings.states("wind_unit") or "wind_unit" in titles):
            reports = _with_bare_forces(reports)

        def layout(report: Report) -> set[HeaderField]:
            return {entry.field for entry in report.of(*TIME_PARTS, *ZONES, *PLACES)}

        sheets = [FormSheet(self._sheet, list(run), self._titles) for _, run in groupby(reports, key=layout)]
        sheets[0].warnings += self._warnings(reports)
        sheets[0].unread_labels += dict.fromkeys(each.label[:60] for each in self.unread if each.label)
        return sheets

    def _with_whole_dates(self, entries: Sequence[Entry]) -> list[Entry]:
        """The entries, with the order that any date on the page shows, and what the day of mailing settles."""
        order = None
        if self._dates and self._hints.settings.date_order == "auto":
            cells = pa.array(self._dates)
            order = shown_order(cells, read_stamps(cells))
        completed = []
        for entry in entries:
            if entry.field.target == "date" and not entry.field.says(*ORDERS):
                if order:
                    entry = replace(entry, field=replace(entry.field, terms=entry.field.terms | {order}))
                if self._hints.mail.sent and (day := _day_before(entry.text, self._hints.mail.sent, order)):
                    entry = replace(entry, text=day.isoformat())
            completed.append(entry)
        return completed

    def _warnings(self, reports: Sequence[Report]) -> Iterator[str]:
        """Of whatever could be the weather, and was not read."""
        present = {entry.field.target for report in reports for entry in report.entries}
        doubtful = [
            f'{each.cell.place}, "{f"{each.label} {each.value}".strip()[:80]}"'
            for each in self.unread
            if _may_be_weather(each) or _may_be_lacking(each, present)
        ]
        if doubtful:
            yield f"Not understood, and not read: {_listed(doubtful)}. A mapping can name a label's column."
        lacking = [each for each in self._set_aside if is_observation(each.field) and each.field.target not in present]
        for words, entries in groupby(lacking, key=lambda entry: entry.set_aside):
            places = list(dict.fromkeys(entry.statement.cell.place for entry in entries))
            yield f'Not read, as "{words[:40]}" makes it no observation: {_listed(places)}.'
        for first, second in (pair for report in reports for pair in report.conflicts if not is_judged(pair[0])):
            yield f"{_cited(first)} and {_cited(second)} both give the {first.field.target}. Neither was read."


class FormSheet(Sheet):
    """Reports as rows, under a column for each label."""

    def __init__(self, page: Sheet, reports: Sequence[Report], titles: Sequence[Row]) -> None:
        self.name, self.place, self.hidden = page.name, page.place, page.hidden
        self.encoding, self.separator = page.encoding, page.separator
        self.counts_from_1904 = page.counts_from_1904
        self._reports = sorted(reports, key=lambda report: report.line)
        self.unread_labels: list[str] = []
        self.warnings: list[str] = []
        columns: dict[tuple[HeaderField, int], str] = {}
        rows = []
        for report in self._reports:
            cells: dict[tuple[HeaderField, int], str] = {}
            for entry in report.entries:
                key = entry.field, sum(field == entry.field for field, _ in cells)
                columns.setdefault(key, entry.label)
                cells[key] = entry.text
            rows.append(cells)
        self._rows = [
            Row(report.line, tuple(cells.get(key, "") for key in columns))
            for report, cells in zip(self._reports, rows, strict=True)
        ]
        # With no labels to go by, only the rules on a report's fields as a whole apply, and none on neighbours.
        fields = in_context([field for field, _ in columns], [f"entry {index}" for index in range(len(columns))])
        self._meanings = {field: settled for (field, _), settled in zip(columns, fields, strict=True)}
        self.header = LogHeader(HeaderColumns(tuple(columns.values()), tuple(fields)), [], titles, 0)

    def explain(self, table: DeckTable) -> None:
        """Say where each value came from, and flag those that the page leaves in doubt."""
        notes = [f"Text in {self.encoding}."] if self.encoding else []
        if self._reports[0].column:
            notes.append("The reports stand side by side. A report's line is the number of its column.")
        notes += [f"A title or note gives {key} = {value}." for key, value in table.stated.settings.items()]
        for report in self._reports[:_REPORTS_EXPLAINED]:
            notes += [f"The report of line {report.line}:"] if len(self._reports) > 1 else []
            notes += [self._origin(entry, field) for entry in report.entries if (field := self._meanings[entry.field])]
        if self.unread_labels:
            notes.append(f"Not read, as no observations: {_listed(self.unread_labels)}.")
        table.notes[:0] = notes
        table.warnings += self.warnings
        for index, report in enumerate(self._reports):
            rows = np.arange(len(table)) == index
            for first, second in (pair for pair in report.conflicts if is_judged(pair[0])):
                table.draft.reject(
                    rows,
                    f"{_cited(first)} and {_cited(second)} both give the {first.field.target} of one report, and "
                    "differ. Remove one, or give it a label that says what it is.",
                )
            if clocks := disagreeing_clocks(report):
                table.draft.reject(rows, f"{clocks} do not agree. Correct one of the times, or the zone.")
            for entry, code, detail, could_be in _doubts(report):
                if field := self._meanings[entry.field]:
                    higher = could_be > table.draft.values[field.target][rows][0]
                    table.warnings.append(detail)
                    if higher or code == "assumed_unit":
                        table.draft.flag(rows, field.target, code, detail, np.full(len(table), could_be))

    def _origin(self, entry: Entry, field: HeaderField) -> str:
        unit = None if field.target.endswith(f"_{field.unit}") else field.unit
        how = ", ".join(filter(None, [unit, *sorted(field.terms & {"utc", "local", "relative", "apparent", "double"})]))
        how = f" ({how})" if how and field.target not in ZONES else ""
        text = entry.text if field.target != REMARKS else entry.text[:60]
        return f'  {entry.statement.cell.place}, "{entry.label[:60]}": {field.target} is "{text[:200]}"{how}.'


def _with_ships_of_headings(entries: list[Entry], titles: Sequence[Row]) -> list[Entry]:
    """The entries, with a ship for each heading such as "MV Swan", where there are several."""
    headings = [(row.line, without_moments(row.cells[0])) for row in titles if is_ships_heading(row.cells[0])]
    named = [(line, name) for line, text in headings if (name := title_facts([Row(line, (text,))]).vessel)]
    if len({name.casefold() for _, name in named}) < 2:
        return entries
    stated = [Statement("", name, Cell(line, 0, 0, name, "words", f"line {line}")) for line, name in named]
    ships = [Entry(HeaderField("vessel", frozenset({"vessel"})), each.value, each, each.value) for each in stated]
    return sorted([*ships, *entries], key=lambda entry: entry.statement.cell.line)


def _senders(unread: Sequence[Statement]) -> list[Row]:
    """The lines that say who sent a report and what it is, and so may name the ship."""
    return [
        Row(each.cell.line, (f"{each.label} {each.value}",)) for each in unread if _OF_THE_SENDER.fullmatch(each.label)
    ]


def _titles(rows: Sequence[Row], observations: Sequence[Entry]) -> list[Row]:
    """The rows that may name the ship, the zone or a unit. "VESSEL SWAN" does so only above the figures."""
    titles = [Row(row.line, tuple(map(without_moments, row.cells))) for row in rows]
    titles = [row for row in titles if not any(label_terms(cell) & {"forecast", "other"} for cell in row.cells)]
    first = min((entry.statement.cell.line for entry in observations), default=0)
    if not title_facts(titles).vessel:
        named = (_NAMES_THE_SHIP.match(" ".join(row.cells)) for row in titles if row.line <= first)
        if name := next((found[1] for found in named if found and not label_terms(found[1]) & WEATHER), None):
            titles.append(Row(0, (f"Vessel: {name}",)))
    return titles


def _day_before(text: str, sent: date, order: str | None) -> date | None:
    """The one day in the week before a mail was sent that a date can be. The ship's date may be a day ahead."""
    week = [sent - timedelta(days) for days in range(-1, _DAYS_BEFORE_SENDING + 1)]
    fitting = []
    for day in week:
        readings = read_day(text, (day.year, day.month))
        if day_number(day.year, day.month, day.day) in (readings if order is None else [getattr(readings, order)]):
            fitting.append(day)
    return fitting[0] if len(fitting) == 1 else None


_FORCE_BY_CUSTOM = "a force by custom"


def _with_bare_forces(reports: list[Report]) -> list[Report]:
    """The reports, with "SW 7" as a force, as seamen write it, unless a higher figure or the sea shows knots."""

    def is_bare(entry: Entry) -> bool:
        return (
            entry.beside_bearing and not entry.field.unit and not entry.field.says("speed") and not entry.field.mapped
        )

    def highest(entry: Entry) -> float:
        whole = re.fullmatch(r"(?:\d\d?-)?(\d\d?)", entry.text)
        return int(whole[1]) if whole else math.inf if re.search(r"\d", entry.text) else math.nan

    if any(
        highest(each) > _HIGHEST_FORCE for report in reports for each in report.of("wind_speed_kn") if is_bare(each)
    ):
        return reports
    for report in reports:
        heights = report.of("sea_height_m", "total_height_m")
        seas = [read_amount(each.text, each.field.target, each.field.unit or "m", True).value for each in heights]
        sea = max((height for height in seas if not math.isnan(height)), default=None)
        for entry in filter(is_bare, report.of("wind_speed_kn")):
            knots = read_amount(entry.text, "wind_speed_kn", "bft", False).value
            fits = (
                highest(entry) <= _HIGHEST_FORCE_WITHOUT_SEA if sea is None else sea >= _SEA_PER_KNOT_SQUARED * knots**2
            )
            for wind in report.of("wind_speed_kn", "wind_max_kn") if fits and highest(entry) <= _HIGHEST_FORCE else ():
                if (
                    is_bare(wind)
                    and highest(wind) <= _HIGHEST_FORCE
                    and (force := interpret(wind.field.terms | {"bft"}))
                ):
                    force = replace(force, terms=force.terms | {_FORCE_BY_CUSTOM})
                    report.entries[report.entries.index(wind)] = replace(wind, field=force)
    return reports


def _doubts(report: Report) -> Iterator[tuple[Entry, str, str, float]]:
    """Each entry that is in doubt, with a flag's code and detail, and the highest that it could be."""
    others = [
        (entry, f'{_cited(entry)}: "{entry.leftover[:80]}"', entry.leftover)
        for entry in report.entries
        if entry.leftover
    ]
    others += [(first, _cited(other), other.text) for first, other in report.overruled]
    for entry, where, text in others:
        if (target := entry.field.target) in MAGNITUDES:
            unit = entry.field.unit or ("kn" if target.startswith("wind") else target.rpartition("_")[2])
            most = read_amount(f"? {text}", target, unit, True).most
            yield (
                entry,
                "other_column",
                f"{where} may also be the {target}, and was not read. Give it its own label.",
                most,
            )
    for entry in report.of("wind_speed_kn"):
        if entry.field.says(_FORCE_BY_CUSTOM):
            detail = (
                f'{_cited(entry)} has no unit, and was read as a Beaufort force. Add "Bft" or "kn", or set wind_unit.'
            )
            yield entry, "assumed_unit", detail, math.nan


def _may_be_weather(statement: Statement) -> bool:
    terms = label_terms(statement.label) if statement.label else label_terms(statement.value)
    headed = frozenset().union(*map(label_terms, statement.headings))
    about_weather = (terms | label_terms(statement.value) | (frozenset() if statement.label else headed)) & WEATHER
    return (
        bool(about_weather or (is_aspect(terms) and statement.label) or "lat" in terms)
        and not (terms | headed) & NOT_OBSERVED
        and bool(re.search(r"\d", statement.value))
    )


def _may_be_lacking(statement: Statement, present: set[str]) -> bool:
    """Whether it could be a course or a speed that no report has."""
    terms = label_terms(statement.label)
    named = ("speed" in terms and "speed_kn" not in present) or (
        terms & {"course", "heading"} and "heading_deg" not in present
    )
    return bool(named) and not terms & NOT_OBSERVED and bool(re.search(r"\d", statement.value))


def _cited(entry: Entry) -> str:
    return f'{entry.statement.cell.place}, "{f"{entry.statement.label} {entry.statement.value}".strip()[:80]}"'


def _listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - _LISTED} more" if len(names) > _LISTED else ""
    return "; ".join(names[:_LISTED]) + more
