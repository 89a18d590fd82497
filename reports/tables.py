"""Tables from rows, and the kinds of cell that several share."""

import sys
from collections.abc import Callable, Mapping, Sequence
from datetime import datetime
from typing import Any, TypeVar

from ..models.voyage.quantities import UNBOUNDED
from . import words
from .document import Cell, Head, PageTable

MOST_ROWS = 200
UNKNOWN = Cell("unknown", 0.0, tone="unknown")
"""In a column of numbers."""
_PROSE_LENGTH = 24

R = TypeVar("R")
Columns = Mapping[str, Callable[[R], Cell | str | None]]


def table(
    rows: Sequence[R], columns: Columns[R], caption: str = "", *, view: str = "", most: int = MOST_ROWS
) -> PageTable | None:
    """Without the columns that are empty. A long one is cut, and says so; `view` names where the rest is.

    Rows that a query has cut already carry their `total`.
    """
    if not rows:
        return None
    shown, total = rows[:most], getattr(rows[0], "total", len(rows))
    if total > len(shown):
        rest = f"; the view {view} has them all" if view else ""
        caption = f"{caption} These are the first {len(shown):,} of {total:,} rows{rest}.".strip()
    cells = {head: [_cell(column(row)) for row in shown] for head, column in columns.items()}
    filled = {head: column for head, column in cells.items() if any(cell.text for cell in column)}
    heads = [_head(head, column) for head, column in filled.items()]
    return PageTable(heads, [list(row) for row in zip(*filled.values(), strict=True)], caption)


def cited(row: Any, *, line: bool = True) -> str:
    """Where a row stands in its log. A line of a file that has since been overwritten is cited by its version."""
    file = getattr(row, "kept_from", None) or row.source_file
    return words.source(file, row.source_part, row.source_line if line else None)


def sourced(rows: Sequence[Any], columns: Columns[Any], caption: str = "", *, view: str = "") -> PageTable | None:
    """A table whose rows each end in their file and line. A file that all share is named once, in the caption."""
    if len(files := {cited(row, line=False) for row in rows}) == 1:
        caption = f"{caption} Lines are those of {files.pop()}.".strip()
        last = {"Line": lambda row: figure(str(row.source_line), row.source_line)}
    else:
        last = {"Source": cited}
    return table(rows, {**columns, **last}, caption, view=view)


def _cell(made: Cell | str | None) -> Cell:
    return made if isinstance(made, Cell) else Cell(made or "")


def _head(text: str, cells: list[Cell]) -> Head:
    numeric = all(isinstance(cell.order, float) for cell in cells if cell.text)
    return Head(text, numeric, not numeric and any(len(cell.text) > _PROSE_LENGTH for cell in cells))


def figure(text: str, value: float | None, **more: Any) -> Cell:
    """Text that sorts as a number."""
    return Cell(text, None if value is None or not text else float(value), **more)


def number(value: float | None, places: int | None = None) -> Cell:
    return figure(words.number(value, places), value)


def whole(value: float | None) -> Cell:
    return number(value, 0)


def amount(value: float | None, unit: str | None, beside: float | None = None) -> Cell:
    """With figures enough to tell it from the value `beside` it."""
    return figure(words.amount(value, unit, words.places_apart(value, beside)), value)


def unbounded(quantity: str) -> Cell:
    """Why a value is above every figure, in its place."""
    return figure(UNBOUNDED.get(quantity, ""), sys.float_info.max)


def share(value: float | None) -> Cell:
    return figure(words.share(value), value)


def out_of(part: int, total: int, order: float | None) -> Cell:
    return figure(f"{part:,} of {total:,}", order or 0)


def rate(value: float | None) -> Cell:
    return figure(words.rate(value), value)


def interval(low: float | None, high: float | None, written: Callable[[float | None], str] = words.number) -> Cell:
    return figure(words.span(written(low), written(high)), low)


def date(time: datetime | None) -> str:
    return words.moment(time)[:10]


def aged(time: datetime | None) -> Cell | None:
    """A time to which the page adds its age."""
    return time and Cell(words.moment(time), words.moment(time), moment=words.iso_moment(time))


def month(index: int | None) -> Cell:
    return Cell(words.month(index)[:3], f"{index or 0:02}")


def verdict(name: str | None) -> Cell:
    return Cell(name or "", tone="exceeded" if name == "exceeded" else "unknown" if name == "unknown" else "")


def used(ratio: float | None, verdict_name: str | None) -> Cell:
    """A share of the threshold, for a table with no room for the verdict. Unknown says so."""
    text, tone = words.share(ratio), verdict(verdict_name).tone
    if verdict_name == "unknown":
        text = f"unknown ({text})" if text else "unknown"
    return figure(text or verdict_name or "", -1 if ratio is None else ratio, tone=tone)
