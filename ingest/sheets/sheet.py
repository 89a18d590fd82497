"""A table as rows of text, and its body as columns for the readers that must be fast."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice, takewhile
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from ...models.core.arrays import Ints
from ..text.numbers import DecimalMark, compute, decimal_mark, parse_number

_1904_DAYS = 1462
_SERIAL = re.compile(r"^[1-7][0-9]{4}(?=(?:[.,][0-9]+)?$)")


class Row(NamedTuple):
    line: int
    """Counted from 1, as an editor or a spreadsheet shows it."""
    cells: tuple[str, ...]
    """Without the space around them. An empty cell is ""."""


class Merge(NamedTuple):
    """Merged cells, by line and by column from 0, both ends included. Only the first holds the text."""

    first_line: int
    last_line: int
    first_column: int
    last_column: int


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows cut or padded to one width. Blank rows may be among them, and cells may have space around them."""

    lines: Ints
    columns: Sequence[pa.Array]
    misfits: Mapping[int, int]
    """The true number of cells of each row of a text file that has too few, or too many filled, by position."""
    text_of: Callable[[int], str]
    """The row at a position, as it was written."""
    padded: Mapping[int, int] = field(default_factory=dict)
    """As `misfits`, for the rows whose cells beyond the width are all empty."""


class Sheet:
    """One table of a file."""

    name: str | None = None
    """Its name in a workbook."""
    place: str
    """The file, and the sheet if it is one of a workbook: how a message starts."""
    hidden: bool = False
    counts_from_1904: bool = False
    """A workbook's date system."""
    merges: Sequence[Merge] = ()
    encoding: str | None = None
    separator: str | None = None
    """None in a workbook."""
    as_written: bytes = b""
    """A text file's lines, in UTF-8."""
    _rows: Sequence[Row] = ()
    """Of a sheet that is read at once."""

    def __iter__(self) -> Iterator[Row]:
        return self.rows_from(1)

    def rows_from(self, line: int) -> Iterator[Row]:
        """The rows that hold anything, from a line on."""
        return islice(self._rows, bisect_left(self._rows, line, key=lambda row: row.line), None)

    def line_after(self, row: Row) -> int:
        """In a text file, a row can take several lines."""
        return row.line + 1

    def as_prose(self, row: Row) -> Row:
        """A title or a note, with the phrases whole that columns of spaced text would cut into words."""
        return row

    def count_cells(self) -> int:
        """In the rows that hold anything. Text is not parsed for this."""
        return sum(len(row.cells) for row in self)

    @cached_property
    def rows(self) -> list[Row]:
        """The rows that hold anything. Their lengths can differ."""
        return list(self)

    @cached_property
    def decimal(self) -> DecimalMark | None:
        """The decimal mark, where the numbers of a text file show one."""
        return decimal_mark(cell for row in islice(self, 2000) for cell in row.cells) if self.separator else None

    @property
    def how_read(self) -> str:
        """A sentence to end a refusal that a wrong encoding or separator may have caused."""
        return ""

    def number(self, cell: str) -> float | None:
        """`parse_number` with this sheet's decimal mark."""
        return parse_number(cell, self.decimal)

    def dates(self, cells: pa.Array) -> pa.Array:
        """A column of dates, with each bare serial counted from 1900, as the readers of dates take it."""
        if not self.counts_from_1904:
            return cells
        texts = (text and _SERIAL.sub(lambda days: str(int(days[0]) + _1904_DAYS), text) for text in cells.to_pylist())
        return pa.array(texts, pa.string())

    def grid(self, first_line: int, width: int, stop_line: int | None = None, *, nulls: bool = False) -> Grid:
        """The rows from one line up to another. An empty cell is "", or null with `nulls`."""
        rows = list(takewhile(lambda row: stop_line is None or row.line < stop_line, self.rows_from(first_line)))
        lines = np.array([row.line for row in rows], dtype=np.int64)
        return Grid(lines, columns_of(rows, width, nulls), {}, lambda index: " | ".join(rows[index].cells))


def columns_of(rows: Sequence[Row], width: int, nulls: bool) -> list[pa.Array]:
    fitted = [(row.cells + ("",) * (width - len(row.cells)))[:width] for row in rows]
    columns = [pa.array(cells, pa.string()) for cells in (zip(*fitted, strict=True) if rows else [()] * width)]
    return [with_nulls(column) for column in columns] if nulls else columns


def with_nulls(column: pa.Array) -> pa.Array:
    return compute.if_else(compute.equal(column, ""), None, column)
