"""A sheet made regular, and the numbers and labels in its cells."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Self

from ....models.core.errors import InputError
from ...sheets import Row, Sheet
from ...sheets.text import GAPS, SPACES
from ...text.numbers import DecimalMark, decimal_mark, parse_number, plain
from .labels import ClassLabel, parse_label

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


_SPACED_RANGE = re.compile(r"(?<![^\t])([\d.,]+)\t(?:-|to)\t(?=([\d.,]+)(?![^\t]))")
_INSIDE_A_CELL = re.compile(r"(?<=[<>≤≥])\t|(?<=[<>]=)\t|(?:(?<=[^\W\d])|(?<=hm0))\t(?=[(\[][^\d])", re.IGNORECASE)


def rejoined(rows: Sequence[Row]) -> list[Row]:
    """Rows that were cut at every space, with `< 4`, `Hs (m)` and `2 - 3` as one cell again."""
    lines = [_INSIDE_A_CELL.sub(" ", "\t".join(row.cells).lstrip("\t")) for row in rows]
    ranges = [match.groups() for line in lines for match in _SPACED_RANGE.finditer(line)]
    lows, highs = ({ends[side] for ends in ranges if ends[0] != ends[1]} for side in (0, 1))
    # A dash may also be an empty cell. Only classes follow on from one another, but for the first of each axis.
    are_classes = len(lows) > 1 and len(lows - highs) <= 4

    def joined(match: re.Match[str]) -> str:
        return f"{match[1]}-" if are_classes and (match[1] in highs or match[2] in lows) else match[0]

    return [
        Row(row.line, tuple(_SPACED_RANGE.sub(joined, line).split("\t"))) for row, line in zip(rows, lines, strict=True)
    ]


def in_columns(rows: Sequence[Row], lines: Sequence[str]) -> list[Row]:
    """Rows of figures with their empty cells put back, wherever the text lines them up in columns."""
    restored = []
    for is_figures, run in groupby(
        rows, lambda row: 2 * sum(cell[-1:].isdigit() for cell in row.cells) >= len(row.cells)
    ):
        table = list(run)
        if is_figures and len({len(row.cells) for row in table}) > 1:
            table = _cut(table, [lines[row.line - 1].expandtabs() for row in table]) or table
        restored += table
    return restored


def _cut(rows: Sequence[Row], lines: Sequence[str]) -> list[Row] | None:
    """The lines cut where all of them have a space, unless that joins or splits a cell."""
    width = max(map(len, lines))
    ink = "".join(
        "x" if "".join(column).strip() else " " for column in zip(*(line.ljust(width) for line in lines), strict=True)
    )
    spans = [slice(*match.span()) for match in re.finditer("x+", ink)]
    cut = [Row(row.line, tuple(line[span].strip() for span in spans)) for row, line in zip(rows, lines, strict=True)]
    same = all(tuple(filter(None, new.cells)) == old.cells for new, old in zip(cut, rows, strict=True))
    return cut if same and len(spans) <= max(len(row.cells) for row in rows) + 1 else None
