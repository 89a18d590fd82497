"""A header and the rows under it: columns by name, and errors that give the line and the column."""

from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import islice
from typing import Self

import numpy as np

from ...models.core.arrays import Bools, Floats
from ...models.core.errors import InputError
from ..text.headings import heading_key
from ..text.numbers import compute
from .sheet import Grid, Row, Sheet

TITLE_ROWS = 100
"""A header is looked for among so many rows."""


class Table:
    """A small table is read by its `rows`, and a large one by the columns of its `grid`."""

    def __init__(self, sheet: Sheet, header: Row, first_line: int | None = None) -> None:
        """`first_line` is that of the first row, if it does not follow the header."""
        self.sheet, self.header, self._first_line = sheet, header, first_line

    @staticmethod
    def key(heading: str) -> str:
        """The form in which headings are compared."""
        return heading_key(heading)

    @classmethod
    def header_among(cls, rows: Iterable[Row], accepts: Callable[[set[str]], bool]) -> Row | None:
        """The first row whose keys are accepted."""
        return next((row for row in islice(rows, TITLE_ROWS) if accepts(set(map(cls.key, row.cells)))), None)

    @classmethod
    def find_all(cls, sheets: Iterable[Sheet], accepts: Callable[[set[str]], bool]) -> list[Self]:
        """A table for each sheet that has a header whose keys are accepted."""
        headers = {sheet: cls.header_among(sheet, accepts) for sheet in sheets}
        return [cls(sheet, header) for sheet, header in headers.items() if header]

    @cached_property
    def keys(self) -> list[str]:
        return [self.key(heading) for heading in self.header.cells]

    def column(self, *keys: str) -> int | None:
        """The column that has one of the keys. There must not be two."""
        found = [index for index, key in enumerate(self.keys) if key in keys]
        if len(found) > 1:
            raise self.error(f"there are two columns for {keys[0]}. Remove or rename one.", column=found[1])
        return found[0] if found else None

    def columns_where(self, test: Callable[[str], object]) -> list[int]:
        """The columns whose headings pass a test."""
        return [index for index, heading in enumerate(self.header.cells) if test(heading)]

    @property
    def first_line(self) -> int:
        return self._first_line or self.sheet.line_after(self.header)

    @cached_property
    def rows(self) -> list[Row]:
        """Without comments and repeats of the header. Short rows are filled up with empty cells."""
        return [
            Row(row.line, row.cells + ("",) * (len(self.header.cells) - len(row.cells)))
            for row in self.sheet.rows_from(self.first_line)
            if row.cells != self.header.cells and not self.is_comment(row)
        ]

    def is_comment(self, row: Row) -> bool:
        return row.cells[0].startswith("#")

    @cached_property
    def grid(self) -> Grid:
        return self.sheet.grid(self.first_line, len(self.header.cells))

    def rows_to_skip(self) -> dict[str, Bools]:
        """The rows of the grid that are no entries, by what they are."""
        return {
            "blank line": self._all_equal([""] * len(self.header.cells)),
            "repeated header": self._all_equal(self.header.cells),
            "comment": compute.starts_with(self.grid.columns[0], "#").to_numpy(zero_copy_only=False),
        }

    def _all_equal(self, texts: Iterable[str]) -> Bools:
        equal = np.ones(len(self.grid.lines), dtype=bool)
        for column, text in zip(self.grid.columns, texts, strict=True):
            if equal.any():
                equal &= compute.equal(compute.utf8_trim_whitespace(column), text).to_numpy(zero_copy_only=False)
        return equal

    def number(self, cell: str, line: int, column: int) -> float:
        number = self.sheet.number(cell)
        if number is None:
            found = f'"{cell:.40}" is not a number' if cell else "it is blank"
            raise self.error(f"{found}. Give one such as 11.2, or remove the row.", line, column)
        return number

    def numbers(self, column: int) -> Floats:
        """One for each of the `rows`."""
        return np.array([self.number(row.cells[column], row.line, column) for row in self.rows])

    def require(self, passes: Iterable[object], rule: str) -> None:
        """Refuse the first of the `rows` that does not pass."""
        for row, passed in zip(self.rows, passes, strict=True):
            if not passed:
                raise self.error(rule, row.line)

    def check_width(self, row: Row) -> None:
        if any(row.cells[len(self.header.cells) :]):
            raise self.width_error(row.line, len(row.cells))

    def width_error(self, line: int, count: int) -> InputError:
        return self.error(
            f"this row has {count} cells under {len(self.header.cells)} headings. Check its separators: "
            "text with a comma needs quotes, and decimal commas need semicolons between the columns.",
            line,
        )

    def error(self, problem: str, line: int | None = None, column: int | None = None) -> InputError:
        """About the header, unless a line is given."""
        heading = "" if column is None else f', "{self.header.cells[column]:.60}"'
        return InputError(f"{self.sheet.place} line {line or self.header.line}{heading}: {problem}")
