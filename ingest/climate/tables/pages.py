"""A sheet made regular, and the numbers and labels in its cells."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Self

from ....models.core.errors import InputError
from ...sheets import Row, Sheet
from ...sheets.text import GAPS, SPACES
from ...text.numbers import DecimalMark, decimal_mark, parse_number, plain
from .labels import ClassLabel, parse_label
from .spacing import in_columns, rejoined

_EMPTY = ("", "-", "--", ".", "*", "nan", "na", "n/a", "null", "none", "#n/a")
_RULE = re.compile(r"[-=_+:|*#\s]*")
_THOUSAND_OR_DECIMAL = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d{1,2}[-. ]+[A-Za-z]{3}|[A-Za-z]{3}[-. ]\d{1,2}")


@dataclass(frozen=True)
class Page:
    sheet: Sheet
    rows: tuple[Row, ...]
    decimal: DecimalMark | None
    is_spaced: bool
    """Spaces separate its cells, so an empty cell leaves no trace."""

    @classmethod
    def of(cls, sheet: Sheet) -> Self:
        rows = [Row(row.line, tuple(map(plain, row.cells))) for row in sheet.rows]
        rows = [_uncommented(row) for row in rows if not _RULE.fullmatch("".join(row.cells))]
        if sheet.separator == SPACES:
            rows = rejoined(rows)
        if spaced := sheet.separator in (SPACES, GAPS):
            rows = in_columns(rows, sheet.as_written.decode().split("\n"))
        numbers = (piece.strip("%‰<> ") for row in rows[:2000] for cell in row.cells for piece in cell.split("-"))
        decimal = (sheet.decimal or decimal_mark(numbers)) if sheet.separator else "."
        decimal = decimal or ("." if sheet.separator == "," else None)
        return cls(sheet, tuple(rows), decimal, spaced)

    @property
    def name(self) -> str:
        return self.sheet.name or ""

    def side_by_side(self) -> list[Self]:
        """The page cut at its blank columns."""
        filled = sorted({index for row in self.rows for index, cell in enumerate(row.cells) if cell})
        runs = [[index for _, index in run] for _, run in groupby(enumerate(filled), lambda pair: pair[1] - pair[0])]
        pieces = ([Row(row.line, row.cells[run[0] : run[-1] + 1]) for row in self.rows] for run in runs)
        return [replace(self, rows=tuple(row for row in rows if any(row.cells))) for rows in pieces]

    def label(self, cell: str) -> ClassLabel | None:
        return parse_label(cell, self.decimal or ".") if cell else None

    def is_figure(self, cell: str) -> bool:
        return self.label(cell.rstrip("%‰ ")) is not None

    def number(self, cell: str, line: int) -> float:
        """A count, share or speed. An empty cell is 0, and `<0.1` is half its bound."""
        if is_empty(cell):
            return 0.0
        text = cell.removeprefix("<").rstrip("%‰").strip()
        if self.decimal is None and _THOUSAND_OR_DECIMAL.fullmatch(text):
            raise self.error(
                line, f'"{cell}" may have a decimal mark or a thousands mark. Save without thousands marks.'
            )
        number = parse_number(text, self.decimal)
        if number is None or not 0 <= number < 1e100:
            raise self.error(line, f'"{cell}" is not a number from 0 up. Correct it.')
        return number / 2 if cell.startswith("<") else number

    def not_a_label(self, cell: str, line: int) -> InputError:
        if _DATE.fullmatch(cell):
            return self.error(
                line,
                f'the class "{cell}" is a date, as a spreadsheet makes of 1-2. Format the cell as text and retype it.',
            )
        return self.error(
            line, f'"{cell}" is not a class. Write one as 2.5, 2-3, <4 or >13, or call its row or column "Total".'
        )

    def error(self, line: int, problem: str) -> InputError:
        return InputError(f"{self.sheet.place} line {line}: {problem}")


def is_empty(cell: str) -> bool:
    return cell.casefold() in _EMPTY


def cell_at(row: Row, column: int) -> str:
    return row.cells[column] if column < len(row.cells) else ""


def text_of(cells: Iterable[str]) -> str:
    return " ".join(cell for cell in cells if cell)


def title_of(page: Page, row: Row) -> str:
    """A list such as "Areas 23, 24" is cut at its commas in a CSV file, and gets them back."""
    if page.is_spaced:
        return text_of(row.cells)
    return re.sub(r"(?<=\d)\t(?=\d)", ", ", "\t".join(filter(None, row.cells))).replace("\t", " ")


def _uncommented(row: Row) -> Row:
    """Programs put a `#` before titles and before the heading."""
    first, *others = row.cells
    return Row(row.line, (first.lstrip("# "), *others)) if first.startswith("#") else row
