"""Telling reports from the other rows of a table: blanks, remarks, totals, repeated headers, and misfits."""

import re
from collections import Counter

import numpy as np

from ....models.core.arrays import Bools, Ints
from ...sheets import Grid, Row
from ...text.cells import Distinct, distinct, folded
from .fields import TIME_PARTS, is_observation
from .headers import is_wordy
from .ships import tidy_name
from .table import DeckTable

_SUMMARY = re.compile(r"(?:grand |sub-?|voyage |daily )?(?:totals?|sum|averages?|avg|mean|max(?:imum)?|min(?:imum)?)\b")
_FIGURE = re.compile(r"(?:[nsew] ?)?[-+(]?[.,]?\d")
_HABIT_SHARE = 0.25


def rows_at(grid: Grid, positions: Ints) -> list[Row]:
    columns = [column.take(positions).to_pylist() for column in grid.columns]
    rows = zip(grid.lines[positions].tolist(), zip(*columns, strict=True), strict=True)
    return [Row(line, tuple((cell or "").strip() for cell in cells)) for line, cells in rows]


def sort_out(table: DeckTable, timed: Bools, ships: Distinct[str] | None) -> Bools:
    """Skip the rows that are not meant as reports, and return those that are."""
    if timed.all():
        return timed
    names = set(ships.array(object)[timed]) - {""} if ships else set()
    last = np.flatnonzero(timed)[-1] if timed.any() else -1
    positions = np.flatnonzero(~timed & ~table.blank)
    kinds = np.full(len(table), "", dtype=object)
    kinds[table.blank] = "blank row"
    for position, row in zip(positions.tolist(), rows_at(table.grid, positions), strict=True):
        kinds[position] = _kind(table, row.cells, names, at_foot=position > last >= 0)
    for kind in sorted(set(kinds[~timed].tolist()) - {""}):
        table.draft.skip(kinds == kind, kind)
    return kinds == ""


def _kind(table: DeckTable, cells: tuple[str, ...], ships: set[str], *, at_foot: bool) -> str:
    """Why a row without a time is skipped, or "" if it is a report that has lost its time."""
    filled = [folded(cell[:200]) for cell in cells if cell]
    if not any(cell.strip("-=_:+* ") for cell in filled):
        return "blank row"
    if any(_SUMMARY.match(cell) for cell in filled[:2]) and not is_wordy(cells):
        return "total or average"
    labels = table.columns.labels
    echoes = sum(cell.lower() in label.lower() for cell, label in zip(cells, labels, strict=False) if cell)
    if 2 * echoes > len(filled) and is_wordy(cells):
        return "repeated header"
    if filled[0].startswith("#") or (at_foot and any(cell.endswith(":") for cell in filled)):
        return "title or note"
    read = [index for index, field in table.columns.known if is_observation(field) or field.target in TIME_PARTS]
    has_figures = any(_FIGURE.match(folded(cells[index][:40])) for index in read)
    named = len(filled) > 1 and any(tidy_name(cells[index]) in ships for index, _ in table.columns.of("vessel"))
    return "" if has_figures or named or (len(filled) > 4 and not at_foot) else "title or note"


def reject_misfits(table: DeckTable, reports: Bools) -> Bools:
    """Reject the rows whose values could be in the wrong columns, and return the other reports."""
    width, expected = len(table.grid.columns), len(table.columns.labels)
    uneven = {**table.grid.misfits, **table.grid.padded}
    if not uneven and width == expected:
        return reports
    counts = np.full(len(table), width)
    counts[list(uneven)] = list(uneven.values())
    needed = table.columns.known[-1][0] + 1
    tally = Counter(counts[reports].tolist())
    total = tally.total()
    # Some programs end every row with a separator, and some leave out an empty last column that we do not read.
    usual = [
        n for n, rows in tally.items() if needed <= n <= width and rows >= min(max(2, _HABIT_SHARE * total), total)
    ]
    misfit = ~np.isin(counts, [expected, *usual])
    for column in table.grid.columns[expected:]:
        misfit |= distinct(column).where(str.strip)
    remedy = "so its values could be in the wrong columns. Look for a missing or extra separator."
    table.draft.reject(
        misfit, lambda row: f"The row has {counts[row]} cells and the header {expected}, {remedy}", shifted=True
    )
    return reports & ~misfit


def skip_unfilled(table: DeckTable, reports: Bools) -> Bools:
    """Skip the rows of a form that have a time and nothing else yet, and return the other reports."""
    columns = [table.cells(index) for index, field in table.columns.known if is_observation(field)]
    if not all(column.null_count for column in columns):
        return reports
    unfilled = np.logical_and.reduce([column.is_null().to_numpy(zero_copy_only=False) for column in columns])
    table.draft.skip(unfilled & reports, "row with no position or values")
    return reports & ~unfilled
