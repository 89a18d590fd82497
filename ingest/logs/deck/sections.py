"""A sheet as one table, or as several where a new header or a new title comes between its rows."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from ....models.core.arrays import Bools
from ...sheets import Row, Sheet
from ..log import Hints
from .headers import LogHeader, header_in, is_wordy
from .rows import rows_at
from .table import DeckTable
from .time_columns import LoggedTimes, read_clocks
from .titles import TitleFacts, title_facts

_SAMPLE_ROWS = 5
# Among the rows, "MV Swan" may be a ship that was passed, so only a label counts.
_NAMES_A_SHIP = re.compile(r"\W*(?:name of )?(?:vessel|ship)(?:'?s)?(?: name)? ?(?:[:=]|$)", re.IGNORECASE)


@dataclass(frozen=True)
class SheetSection:
    header: LogHeader
    table: DeckTable
    clocks: tuple[LoggedTimes, LoggedTimes | None]


def sections(sheet: Sheet, header: LogHeader, hints: Hints, stated: TitleFacts) -> Iterator[SheetSection]:
    stated = stated.updated(title_facts(header.above))
    while True:
        section = _section(sheet, header, hints, stated)
        timed = section.clocks[0].timed
        if timed.all():
            yield section
            return
        following, footer = _next_start(section, timed)
        if following or footer != TitleFacts():
            # A note below the table adds to what the titles say, and does not overrule them.
            stop = (following.above or following.rows)[0].line if following else None
            section = _section(sheet, header, hints, footer.updated(stated), stop)
        yield section
        if following is None:
            return
        header, stated = following, stated.updated(title_facts(following.above))


def _section(
    sheet: Sheet, header: LogHeader, hints: Hints, stated: TitleFacts, stop: int | None = None
) -> SheetSection:
    first = header.first_data_line
    lengths = Counter(len(row.cells) for row in islice(sheet.rows_from(first), _SAMPLE_ROWS))
    width = max([len(header.columns.labels), *(length for length, _ in lengths.most_common(1))])
    table = DeckTable(sheet, header.columns, sheet.grid(first, width, stop, nulls=True), hints, stated)
    return SheetSection(header, table, read_clocks(table))


def _next_start(section: SheetSection, timed: Bools) -> tuple[LogHeader | None, TitleFacts]:
    """The header and titles of the next table, if there is one; else what the notes at the foot say."""
    table, positions = section.table, np.flatnonzero(~timed)
    for run in np.split(positions, np.flatnonzero(np.diff(positions) > 1) + 1):
        filled = run[~table.blank[run]]
        found = zip(rows_at(table.grid, filled), filled.tolist(), strict=True)
        rows = [_whole(table, row, position) for row, position in found]
        rows = [row for row in rows if any(row.cells)]
        if header := _new_header(section, rows):
            return header, TitleFacts()
        notes = [row for row in rows if sum(map(bool, row.cells)) <= 6]
        said = title_facts(notes)
        if not any(_NAMES_A_SHIP.match(cell) for row in notes for cell in row.cells):
            said = replace(said, vessel=None)
        if run[-1] == len(timed) - 1:
            return None, replace(said, likely_vessel=None)
        if _changes(table, said):
            return replace(
                section.header, rows=[], above=rows, first_data_line=int(table.grid.lines[run[-1] + 1])
            ), TitleFacts()
    return None, TitleFacts()


def _whole(table: DeckTable, row: Row, position: int) -> Row:
    """A row with its own number of cells, not the table's."""
    return next(table.sheet.rows_from(row.line), row) if position in table.grid.misfits and any(row.cells) else row


def _new_header(section: SheetSection, rows: Sequence[Row]) -> LogHeader | None:
    table, start = section.table, 0
    for stop in range(len(rows) + 1):
        if stop == len(rows) or not is_wordy(rows[stop].cells):
            header = header_in(rows[:stop], start, table.sheet, table.hints.mapping) if stop > start else None
            if header and header.columns.is_log and _differs(table, header):
                return header
            start = stop + 1
    return None


def _differs(table: DeckTable, header: LogHeader) -> bool:
    def named(labels: Sequence[str]) -> list[tuple[int, str]]:
        return [(index, label) for index, label in enumerate(labels) if label]

    # A mapping that goes by number makes a header of any row of words.
    if table.hints.mapping and any(label.startswith("#") for label in table.hints.mapping.columns):
        return False
    return named(header.columns.labels) != named(table.columns.labels) or _changes(table, title_facts(header.above))


def _changes(table: DeckTable, said: TitleFacts) -> bool:
    """Whether notes between the rows name another ship, zone, month or unit."""
    now = table.stated
    other_ship = said.vessel not in (None, now.vessel) and not table.columns.of("vessel")
    return other_ship or said.month not in (None, now.month) or {**now.settings, **said.settings} != now.settings
