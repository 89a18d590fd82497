"""Whether a sheet is a table or a form. A form's row of labels can look like a table's header."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from .... import limits
from ....sheets import Row, Sheet
from ....text.dates import is_date
from ...log import Hints
from ..fields import TIME_PARTS, is_observation
from ..headers import LogHeader, is_units_row
from ..vocabulary import terms_in
from .form import Form
from .kinds import is_label
from .phrases import has_figure
from .sheet import FormSheet
from .subjects import Entry

_ROWS_TRIED = 50
_ROWS_OF_A_FORM = 150
"""Enough to tell a form, without reading all of a long table twice."""


def as_form(page: Sheet, sheet: Sheet, header: LogHeader, hints: Hints) -> list[FormSheet]:
    """The tables of a form or a message. Empty for a table, whose best `header` explains all that the page states.

    `sheet` is the page as a table's reader has cut it into columns.
    """
    if header.columns.is_log and header.columns.has_own_names and not header.above:
        return []
    # Lines of "Label: value" with few figures pass for a header.
    is_log = header.columns.is_log and not any(cell.endswith(":") for row in header.rows for cell in row.cells[:-1])
    table = _AsTable(sheet, header, is_log)
    if (hints.mapping and hints.mapping.header_line) or (is_log and table.has_dated_rows()):
        return []
    form = Form(page, hints, _ROWS_OF_A_FORM)
    if not table.leaves_a_report(form.entries):
        return []
    return (form if form.is_whole else Form(page, hints, limits.FORM_LINES)).tables()


@dataclass(frozen=True)
class _AsTable:
    sheet: Sheet
    header: LogHeader
    is_log: bool

    def has_dated_rows(self) -> bool:
        """Whether two rows have a date under the header's, or figures for its parts, before any row of labels."""
        in_parts, dated = bool(self.header.columns.of("date", "day")), 0
        for index, (row, stamp) in enumerate(self._rows()):
            if _has_labels(row) and not self._starts_with_her_name(row, stamp):
                return False
            in_figures = in_parts and index == dated and bool(stamp) and all(cell[:1].isdigit() for cell in stamp)
            dated += in_figures or any(map(is_date, stamp))
            if dated == 2:
                return True
        return False

    def leaves_a_report(self, entries: list[Entry]) -> bool:
        """Whether the page has an observation that the table would miss, or the date that the table lacks."""
        missed = list(filter(self._misses, entries))
        # With no known label at all, dates and positions are those of a table that needs a mapping.
        if not any(map(_is_labelled, missed)):
            return False
        observed = [each for each in missed if is_observation(each.field) and (_is_labelled(each) or not self.is_log)]
        if any(entry.field.target == "date" for entry in missed) and not self.header.columns.of("date", "day"):
            return bool(observed) or not self._dated_lines
        return len(observed) > (0 if any(entry.field.target in TIME_PARTS for entry in entries) else 1)

    def _misses(self, entry: Entry) -> bool:
        header, stated = self.header, entry.statement
        is_above = stated.cell.line < header.first_data_line
        if self.is_log and (
            not has_figure(entry.text)
            or stated.cell.line in self._named_lines
            or (stated.cell.line in self._dated_lines and not stated.cell.marked and not is_label(stated.label))
        ):
            return False
        if entry.loose and _is_labelled(entry):
            return not self.is_log or stated.cell.line >= header.rows[0].line
        if self.is_log and any(row.line == stated.cell.line for row in header.rows):
            return False
        if stated.label:
            return stated.cell.marked or is_label(stated.label) or (entry.field.mapped and not self.is_log)
        if stated.headings:
            at_the_head = {" ".join(cell.split()) for row in (*header.above, *header.rows) for cell in row.cells}
            return is_above or not at_the_head.issuperset(stated.headings)
        return is_above or not header.columns.known

    @cached_property
    def _dated_lines(self) -> set[int]:
        return {row.line for row, stamp in self._rows() if any(map(is_date, stamp)) and not _has_labels(row)}

    @cached_property
    def _named_lines(self) -> set[int]:
        return {row.line for row, stamp in self._rows() if self._starts_with_her_name(row, stamp)}

    def _starts_with_her_name(self, row: Row, stamp: list[str]) -> bool:
        """A ship may be called Long or Rolling Wind. Under "Vessel", in a row with a date, that is no label."""
        filled = [index for index, cell in enumerate(row.cells) if cell]
        is_under_vessel = any(index == filled[0] for index, _ in self.header.columns.of("vessel"))
        is_arrival = len(filled) <= 3 and "other" in terms_in(row.cells[filled[0]])
        return is_under_vessel and not is_arrival and any(map(is_date, stamp))

    def _rows(self) -> Iterator[tuple[Row, list[str]]]:
        """The first rows under the header, each with its cells of date and time."""
        places = [index for index, _ in self.header.columns.of(*TIME_PARTS)]
        for row in islice(self.sheet.rows_from(self.header.first_data_line), _ROWS_TRIED):
            yield row, [row.cells[index] for index in places if index < len(row.cells)]


def _is_labelled(entry: Entry) -> bool:
    return not entry.loose or (entry.label in entry.statement.value and is_label(entry.label))


def _has_labels(row: Row) -> bool:
    filled = [cell for cell in row.cells if cell]
    if filled[0][0].isalpha() and (is_label(filled[0]) or terms_in(filled[0]) & {"other", "utc"}):
        return True
    return len(filled) > 1 and not any(cell[0].isdigit() for cell in filled) and not is_units_row(row.cells[1:])
