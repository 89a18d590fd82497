"""Rows that have too many cells only because a remark holds the separator."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pyarrow as pa

from ....models.logs.mapping import units_of
from ...sheets import Grid, Sheet
from ...text.numbers import compute, folded, is_missing
from ...text.patterns import deferred
from .cell_values import read_amount, read_direction
from .fields import TIME_PARTS, is_observation
from .headers import HeaderColumns

_SAMPLE_ROWS = 200
_FIGURE = re.compile(r"[-+<>~(\u2212]?[.,]?\d")
_WORDS = deferred(r"[^\W\d]{4}.*|[^\W\d]+ +[^\W\d].*")


def with_text_rejoined(sheet: Sheet, columns: HeaderColumns, grid: Grid) -> Grid:
    """The grid, with the pieces of each such remark in one cell again. A row that could have shifted stays as it is."""
    width = expected = len(columns.labels)
    if sheet.separator and columns.remarks[-1:] == [width - 2] and not columns.labels[-1]:
        # Every line ends in a separator.
        width -= 1
        columns = HeaderColumns(columns.labels[:width], columns.fields[:width])
    if not sheet.separator or not (grid.misfits or grid.padded or len(grid.columns) > width):
        return grid
    last = max(index for index, label in enumerate(columns.labels) if label) if any(columns.labels) else 0
    places = columns.remarks[::-1] or ([last] if columns.fields[last] is None else [])
    if not places:
        return grid
    is_long = np.zeros(len(grid.lines), dtype=bool)
    is_long[[row for row, count in {**grid.misfits, **grid.padded}.items() if count > width]] = True
    for column in grid.columns[width:]:
        is_long |= column.is_valid().to_numpy(zero_copy_only=False)
    usual = _usual_starts(columns, grid, np.flatnonzero(~is_long)[:_SAMPLE_ROWS])
    mark = sheet.separator.strip(" ") or "\t"
    mended = {}
    for row in np.flatnonzero(is_long).tolist():
        text = grid.text_of(row)
        cells = next(sheet.rows_from(int(grid.lines[row]))).cells if '"' in text else text.split(mark)
        if joined := next(filter(None, (_joined(cells, place, columns, mark, usual) for place in places)), None):
            mended[row] = joined + [""] * (len(grid.columns) - width)
    if not mended:
        return grid
    mask = pa.array(np.isin(np.arange(len(is_long)), list(mended)))
    changed = [
        compute.replace_with_mask(column, mask, pa.array([cell.strip() or None for cell in cells], pa.string()))
        for column, cells in zip(grid.columns, zip(*mended.values(), strict=True), strict=True)
    ]
    misfits = {row: count for row, count in grid.misfits.items() if row not in mended}
    return replace(grid, columns=changed, misfits=misfits, padded={**grid.padded, **dict.fromkeys(mended, expected)})


def _usual_starts(columns: HeaderColumns, grid: Grid, rows: np.ndarray) -> dict[int, bool]:
    """Whether the cells start with a figure, for each column that is read and all of whose cells are alike in that."""
    usual = {}
    for index, field in columns.known:
        starts = Counter(map(_starts_with_figure, grid.columns[index].take(rows).to_pylist()))
        if len(kinds := starts.keys() - {None}) == 1 and (is_observation(field) or field.target in TIME_PARTS):
            usual[index] = kinds.pop()
    return usual


def _starts_with_figure(cell: str | None) -> bool | None:
    text = folded((cell or "")[:40])
    return None if is_missing(text) else bool(_FIGURE.match(text))


def _joined(
    cells: Sequence[str], place: int, columns: HeaderColumns, mark: str, usual: dict[int, bool]
) -> list[str] | None:
    """The cells with those too many joined at one place, if those are text and all the others look as usual."""
    stop = place + 1 + len(cells) - len(columns.labels)
    pieces = cells[place:stop]
    # Where a stray separator comes earlier, the remark's cell holds its neighbour's value, or nothing.
    opening = pieces[0].strip() if pieces else ""
    if len(pieces) < 2 or not opening or (_FIGURE.match(opening) and not _WORDS.search(opening)):
        return None
    for before, piece in pairwise(pieces):
        if _FIGURE.match(piece) and not before[-1:].isdigit() and not _WORDS.search(piece):
            return None
    joined = [*cells[:place], (" " if mark == "\t" else mark).join(pieces).rstrip(mark + " "), *cells[stop:]]
    if any(_starts_with_figure(joined[index]) not in (None, figure) for index, figure in usual.items()):
        return None
    return joined if place and not _could_be_of(opening, place - 1, columns, usual) else None


def _could_be_of(text: str, index: int, columns: HeaderColumns, usual: dict[int, bool]) -> bool:
    """Whether a remark's first piece could be the value of the column before it, such as "SW" or "rough"."""
    field = columns.fields[index]
    if field is None or not is_observation(field) or field.target in ("lat", "lon", "position"):
        return False
    if field.target.endswith(("_from_deg", "heading_deg")):
        reading = read_direction(text)
    else:
        reading = read_amount(text, field.target, field.unit or units_of(field.target)[0], False)
    return not usual.get(index) and not np.isnan(reading.value)
