"""The reports of a form or a message as a table, for the reader of deck logs."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from .....models.core.arrays import Bools
from .....models.core.errors import first_few
from ....sheets import Row, Sheet
from ..context import in_context
from ..fields import ZONES, HeaderField
from ..headers import HeaderColumns, LogHeader
from ..table import DeckTable
from .doubts import doubts_of
from .labels import CLOCKS
from .reports import Report, disagreeing_clocks, is_judged
from .subjects import Entry

_REPORTS_EXPLAINED = 31
LISTED = 30

_Column = tuple[HeaderField, int]
"""A field, and how often a report has had it: port and starboard are two columns."""


class FormSheet(Sheet):
    """Reports as rows, under a column for each label."""

    def __init__(self, page: Sheet, reports: Sequence[Report], titles: Sequence[Row]) -> None:
        self.name, self.place, self.hidden = page.name, page.place, page.hidden
        self.encoding, self.separator, self.counts_from_1904 = page.encoding, page.separator, page.counts_from_1904
        self.unread_labels: list[str] = []
        self.warnings: list[str] = []
        self._reports = sorted(reports, key=lambda report: report.line)
        rows = [_by_column(report) for report in self._reports]
        labels = {column: entry.label for row in rows for column, entry in row.items()}
        self._rows = [
            Row(report.line, tuple(row[column].text if column in row else "" for column in labels))
            for report, row in zip(self._reports, rows, strict=True)
        ]
        # With no labels to go by, only the rules on a report's fields as a whole apply, and none on neighbours.
        fields = in_context([field for field, _ in labels], [f"entry {index}" for index in range(len(labels))])
        self._meanings = {field: settled for (field, _), settled in zip(labels, fields, strict=True)}
        self.header = LogHeader(HeaderColumns(tuple(labels.values()), tuple(fields)), [], titles, 0)

    def explain(self, table: DeckTable) -> None:
        """Say where each value came from, reject the reports that contradict themselves, and flag the doubts."""
        table.notes[:0] = self._notes(table)
        table.warnings += self.warnings
        for index, report in enumerate(self._reports):
            row = np.arange(len(table)) == index
            for first, second in (pair for pair in report.conflicts if is_judged(pair[0])):
                both = f"{first.statement.cited} and {second.statement.cited} both give the {first.field.target}"
                table.draft.reject(row, f"{both} of one report. Remove one, or give it a label that says what it is.")
            if report.lacks_date:
                table.draft.reject(row, "The times under one date pass midnight. Give each report its own date.")
            if clocks := disagreeing_clocks(report):
                table.draft.reject(row, f"{clocks} do not agree. Correct one of the times, or the zone.")
            self._flag(table, row, report)

    def _flag(self, table: DeckTable, row: Bools, report: Report) -> None:
        for entry, code, detail, could_be in doubts_of(report):
            if (field := self._meanings.get(entry.field, entry.field)) and field.target in table.draft.values:
                table.warnings.append(detail)
                if code == "assumed_unit" or could_be > table.draft.values[field.target][row][0]:
                    table.draft.flag(row, field.target, code, detail, np.full(len(table), could_be))

    def _notes(self, table: DeckTable) -> Iterator[str]:
        if self.encoding:
            yield f"Text in {self.encoding}."
        if self._reports[0].column:
            yield "The reports stand side by side. A report's line is the number of its column."
        yield from (f"A title or note gives {key} = {value}." for key, value in table.stated.settings.items())
        for report in self._reports[:_REPORTS_EXPLAINED]:
            if len(self._reports) > 1:
                yield f"The report of line {report.line}:"
            yield from (_origin(entry, field) for entry in report.entries if (field := self._meanings[entry.field]))
        if self.unread_labels:
            yield f"Not read, as no observations: {first_few(self.unread_labels, LISTED, '; ')}."


def _by_column(report: Report) -> dict[_Column, Entry]:
    counts: Counter[HeaderField] = Counter()
    row = {}
    for entry in report.entries:
        counts[entry.field] += 1
        row[entry.field, counts[entry.field]] = entry
    return row


def _origin(entry: Entry, field: HeaderField) -> str:
    unit = None if field.target.endswith(f"_{field.unit}") else field.unit
    how = ", ".join(filter(None, [unit, *sorted(field.terms & {*CLOCKS, "relative", "apparent", "double"})]))
    how = f" ({how})" if how and field.target not in ZONES else ""
    return f'  {entry.statement.cell.place}, "{entry.label[:60]}": {field.target} is "{entry.text[:80]}"{how}.'
