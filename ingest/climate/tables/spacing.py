"""Restoring the cells of a text that is separated by spaces."""

import re
from collections.abc import Sequence
from itertools import groupby

from ...sheets import Row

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
