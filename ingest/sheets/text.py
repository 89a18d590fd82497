"""Tables in text files."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.csv

from ...models.core.arrays import Bools, Ints
from .. import limits
from .arrow import compute
from .encodings import as_utf8
from .separators import GAPS, SPACES, find_separator
from .sheet import Grid, Row, Sheet, columns_of

_SAMPLE_LINES = 80
_LINES_IN_A_CELL = 30
_STATED_SEPARATOR = re.compile(rb'"?sep=([^\n\w"])"?[\t,; ]*\n', re.IGNORECASE)
_FENCE = re.compile(rb"^```\w*$", re.MULTILINE)
_AROUND_CELLS = " \t\n\0\xa0\ufeff\u3000"


class TextSheet(Sheet):
    """Separated text. A stray quote spoils its own line only."""

    def __init__(self, content: bytes, place: str, encoding: str | None = None, separator: str | None = None) -> None:
        self.place = place
        text, self.encoding = as_utf8(content, place, encoding)
        text = _with_plain_line_ends(text)
        if stated := _STATED_SEPARATOR.match(text):
            text, separator = text[stated.end() - 1 :], separator or stated[1].decode()
        self._text = text
        lengths = np.diff(self._starts)
        if lengths.max() > limits.LINE_BYTES:
            raise limits.line_too_long(place, int(np.argmax(lengths > limits.LINE_BYTES)) + 1)
        self.separator = separator or find_separator(self._lines(0, _SAMPLE_LINES))
        self._mark = self.separator
        if self.separator in (SPACES, GAPS):
            self._text, self._mark = _with_tabs(text, self.separator), "\t"
            del self._starts
        mark = re.escape(self._mark)
        cell = f'(?: *"(?:[^"]|"")*" *| *(?:[^" {mark}\\n][^{mark}\\n]*)?)'
        self._whole_row = re.compile(f"{cell}(?:{mark}{cell})*")

    @cached_property
    def _starts(self) -> Ints:
        """Where each line starts, and where the last one ends."""
        return np.concatenate([[0], np.flatnonzero(np.frombuffer(self._text, np.uint8) == ord("\n")) + 1])

    def _lines(self, start: int, stop: int) -> list[str]:
        last = len(self._starts) - 1
        return self._text[self._starts[min(start, last)] : self._starts[min(stop, last)]].decode().split("\n")[:-1]

    def line_after(self, row: Row) -> int:
        return self._row_at(row.line - 1)[1] + 1

    def rows_from(self, line: int) -> Iterator[Row]:
        index = line - 1
        while index < len(self._starts) - 1:
            row, index = self._row_at(index)
            if any(row.cells):
                yield row

    def _row_at(self, index: int) -> tuple[Row, int]:
        """The row that starts on a line, counted from 0, and the line after it."""
        text, count = self._text[self._starts[index] : self._starts[index + 1] - 1].decode(), 1
        if '"' in text and not self._whole_row.fullmatch(text):
            text, count = self._continued(text, index)
        if '"' in text and self._whole_row.fullmatch(text):
            cells = next(csv.reader([text], delimiter=self._mark, skipinitialspace=True))
        else:
            cells = text.split(self._mark)
        limits.check_columns(f"{self.place} line {index + 1}", len(cells))
        return Row(index + 1, tuple([cell.strip(_AROUND_CELLS) for cell in cells])), index + count

    def _continued(self, first: str, index: int) -> tuple[str, int]:
        """A row with line breaks in its cells, and its number of lines; or the line alone if its quote is stray."""
        text, marks = first, first.count(self._mark)
        if self._whole_row.fullmatch(first + '"'):
            for count, line in enumerate(self._lines(index + 1, index + _LINES_IN_A_CELL), 2):
                text += "\n" + line
                # A later row is not part of this cell, though it may have a stray quote too.
                if len(text) > limits.LINE_BYTES or line.partition('"')[0].count(self._mark) >= max(marks, 4):
                    break
                if self._whole_row.fullmatch(text):
                    if count == 2 and marks >= 4 and line.count(self._mark) == marks and _alike(first, line):
                        break
                    return text, count
        return first, 1

    def grid(self, first_line: int, width: int, stop_line: int | None = None, *, nulls: bool = False) -> Grid:
        first = min(first_line, len(self._starts)) - 1
        starts = self._starts[first:stop_line]
        start, stop = int(starts[0]), int(starts[-1])
        if self._text.find(b'"', start, stop) < 0:
            with suppress(pa.ArrowInvalid):
                columns = self._parse(pa.py_buffer(self._text)[start:stop], width, nulls)
                return self._grid(np.arange(len(starts) - 1) + first + 1, columns, [])
        return self._ragged_grid(first, starts, width, nulls)

    def _ragged_grid(self, first: int, starts: Ints, width: int, nulls: bool) -> Grid:
        """Arrow reads the regular lines, and `_row_at` the others."""
        texts = pa.LargeStringArray.from_buffers(len(starts) - 1, pa.py_buffer(starts), pa.py_buffer(self._text))
        regular = self._regular(texts, width)
        others, following = [], 0
        for index in (np.flatnonzero(~regular) + first).tolist():
            if index >= following:
                row, following = self._row_at(index)
                regular[index - first : following - first] = False
                others += [row] * any(row.cells)
        size = int(np.diff(starts)[regular].sum())
        kept = texts.take(np.flatnonzero(regular)).buffers()[2][:size] if size else pa.py_buffer(b"")
        columns, lines = self._parse(kept, width, nulls), np.flatnonzero(regular) + first + 1
        if others:
            lines = np.concatenate([lines, [row.line for row in others]])
            order = np.argsort(lines, kind="stable")
            pairs = zip(columns, columns_of(others, width, nulls), strict=True)
            columns, lines = [pa.concat_arrays(pair).take(order) for pair in pairs], lines[order]
        return self._grid(lines, columns, [row for row in others if len(row.cells) != width])

    def _regular(self, texts: pa.Array, width: int) -> Bools:
        mark = f"\\x{{{ord(self._mark):x}}}"
        cell = f'(?:"(?:[^"\\n]|"")*"| *(?:[^" {mark}\\n][^{mark}\\n]*)?)'
        matches = compute.match_substring_regex(texts, f"^{cell}(?:{mark}{cell}){{{width - 1}}}\\n$")
        return matches.to_numpy(zero_copy_only=False).copy()

    def _grid(self, lines: Ints, columns: list[pa.Array], uneven: list[Row]) -> Grid:
        misfits, padded, width = {}, {}, len(columns)
        for position, row in zip(np.searchsorted(lines, [row.line for row in uneven]).tolist(), uneven, strict=True):
            (misfits if len(row.cells) < width or any(row.cells[width:]) else padded)[position] = len(row.cells)
        return Grid(lines, columns, misfits, lambda index: self._lines(lines[index] - 1, lines[index])[0], padded)

    def _parse(self, body: pa.Buffer, width: int, nulls: bool) -> list[pa.Array]:
        if not body.size:
            return columns_of([], width, nulls)
        names = [str(index) for index in range(width)]
        table = pyarrow.csv.read_csv(
            pa.BufferReader(body),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=min(body.size + 1, 2**22)),
            pyarrow.csv.ParseOptions(delimiter=self._mark, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(
                column_types=dict.fromkeys(names, pa.string()),
                check_utf8=False,
                null_values=[""],
                strings_can_be_null=nulls,
            ),
        )
        return [column.chunk(0) if column.num_chunks == 1 else column.combine_chunks() for column in table.columns]


def _alike(first: str, second: str) -> bool:
    """Whether two lines start as two rows of one table would, digits aside."""
    return len({re.sub(r"[0-9]+", "0", line.replace('"', ""))[:5] for line in (first, second)}) == 1


def _with_plain_line_ends(text: bytes) -> bytes:
    if b"\r" in text:
        text = text.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if text.startswith(b"```"):
        text = _FENCE.sub(b"", text)
    return text if text.endswith(b"\n") else text.rstrip(b"\x1a\0") + b"\n"


def _with_tabs(text: bytes, separator: str) -> bytes:
    text = re.sub(rb"(?m)^[ \t]+|(?<![ \t])[ \t]+$", b"", text)
    gap = rb"[ \t]+" if separator == SPACES else rb"[ \t]{2,}|\t"
    if b'"' not in text:
        return re.sub(gap, b"\t", text)
    return re.sub(rb'((?<!\S)"[^"\n]*"(?!\S))|' + gap, lambda match: match[1] or b"\t", text)
