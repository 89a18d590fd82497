"""Whether a sheet is a table or a form. A form's row of labels can look like a table's header."""

from collections.abc import Iterator
from itertools import islice

from .... import limits
from ....sheets import Row, Sheet
from ....text.dates import is_date
from ...log import Hints
from ..fields import TIME_PARTS, is_observation
from ..headers import LogHeader
from ..vocabulary import terms_in
from .cells import is_label
from .entries import Entry
from .sheet import Form, FormSheet

_ROWS_TRIED = 50
_ROWS_OF_A_FORM = 150
"""Enough to tell a form, without reading all of a long table twice."""


def as_form(page: Sheet, sheet: Sheet, header: LogHeader, hints: Hints) -> list[FormSheet]:
    """The tables of a form or a message. None for a table, whose best `header` explains all that the page states.

    `sheet` is the page as a table's reader has cut it into columns.
    """
    # Lines of "Label: value" with few figures pass for a header.
    is_log = header.columns.is_log and not any(cell.endswith(":") for row in header.rows for cell in row.cells[:-1])
    if (hints.mapping and hints.mapping.header_line) or (is_log and _has_dated_rows(sheet, header)):
        return []
    form = Form(page, hints, _ROWS_OF_A_FORM)
    at_the_head = {" ".join(cell.split()) for row in (*header.above, *header.rows) for cell in row.cells}

    def is_worded(entry: Entry) -> bool:
        return entry.loose and entry.label in entry.statement.value and is_label(entry.label)

    def is_outside_table(entry: Entry) -> bool:
        stated = entry.statement
        if is_worded(entry):
            return not is_log or stated.cell.line >= header.rows[0].line
        if is_log and any(row.line == stated.cell.line for row in header.rows):
            return False
        if stated.label:
            return stated.cell.marked or is_label(stated.label) or (entry.field.mapped and not is_log)
        if stated.headings:
            return not at_the_head.issuperset(stated.headings) or stated.cell.line < header.first_data_line
        return not header.columns.known or stated.cell.line < header.first_data_line

    outside = [
        entry for entry in form.entries if is_outside_table(entry) and (not is_log or any(map(str.isdigit, entry.text)))
    ]
    observed = [
        entry
        for entry in outside
        if is_observation(entry.field) and (entry.statement.label or not is_log or not entry.loose or is_worded(entry))
    ]
    if any(entry.field.target == "date" for entry in outside) and not header.columns.of("date", "day"):
        is_form = bool(observed) or not _has_whole_stamp(sheet, header)
    else:
        dated = any(entry.field.target in TIME_PARTS for entry in form.entries)
        is_form = len(observed) > (0 if dated else 1)
    # Where no label at all is known, dates and positions alone are those of a table that needs a mapping.
    has_labels = any(not entry.loose or is_worded(entry) for entry in outside)
    if not (is_form and has_labels):
        return []
    return (form if form.is_whole else Form(page, hints, limits.FORM_LINES)).tables()


def _rows(sheet: Sheet, header: LogHeader) -> Iterator[tuple[Row, list[str]]]:
    """The first rows under a header, each with its cells of date and time."""
    places = [index for index, _ in header.columns.of(*TIME_PARTS)]
    for row in islice(sheet.rows_from(header.first_data_line), _ROWS_TRIED):
        yield row, [row.cells[index] for index in places if index < len(row.cells)]


def _has_dated_rows(sheet: Sheet, header: LogHeader) -> bool:
    """Whether two rows have a date where the header has one, or figures for its parts. In a form, labels come first."""
    in_parts = bool(header.columns.of("date", "day"))
    dated = 0
    for index, (row, stamp) in enumerate(_rows(sheet, header)):
        filled = [cell for cell in row.cells if cell]
        if (
            is_label(filled[0])
            or terms_in(filled[0]) & {"other", "utc"}
            and filled[0][0].isalpha()
            or (len(filled) > 1 and not any(cell[:1].isdigit() for cell in filled))
        ):
            return False
        in_figures = in_parts and index == dated and bool(stamp) and all(cell[:1].isdigit() for cell in stamp)
        dated += in_figures or any(map(is_date, stamp))
        if dated == 2:
            return True
    return False


def _has_whole_stamp(sheet: Sheet, header: LogHeader) -> bool:
    return any(is_date(cell) for _, stamp in _rows(sheet, header) for cell in stamp)
