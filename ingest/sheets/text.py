"""Tables in text files."""

import csv
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cached_property, lru_cache

import numpy as np
import pyarrow as pa
import pyarrow.csv

from ...models.core.arrays import Ints
from .. import limits
from ..encodings import as_utf8
from ..text.numbers import compute
from .sheet import Grid, Row, Sheet, columns_of

SPACES = " "
"""Any run of spaces and tabs."""
GAPS = "  "
"""Two spaces or more, in a table whose cells hold single ones."""
SEPARATOR_NAMES = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", SPACES: "spaces", GAPS: "gaps"}

_MARKS = "\t;|,"
"""In order of preference: where commas are as regular as another mark, they are decimal commas."""
_NOT_MARKS = bytes(set(range(256)) - set(f"{_MARKS}\n".encode()))
_QUOTED = re.compile(rb'(?<![^\t;|, \n])"(?:[^"\n]|"")*+"(?![^\t;|, \n])')
_SPACED_NUMBER = re.compile(rb"(?<![^ \n])[-+]?[0-9]*+[.,]?[0-9]*+(?<=[0-9])(?:[eEdD][-+]?[0-9]+)?(?![^ \n])")
_COMMA_IN_PROSE = re.compile(rb", (?=[A-Za-z])")
_SAMPLE_LINES = 80
_LINES_IN_A_CELL = 30
_STATED_SEPARATOR = re.compile(rb'"?sep=([^\n\w"])"?[\t,; ]*\n', re.IGNORECASE)
_FENCE = re.compile(rb"^```\w*$", re.MULTILINE)
_AROUND_CELLS = " \t\n\0\xa0\ufeff\u3000"


class TextSheet(Sheet):
    """Separated text. A stray quote, or a ditto mark, is a character of its own cell."""

    def __init__(self, content: bytes, place: str, encoding: str | None = None, separator: str | None = None) -> None:
        self.place = place
        text, self.encoding = as_utf8(content, place, encoding)
        text = _with_plain_line_ends(text)
        if stated := _STATED_SEPARATOR.match(text):
            text, separator = text[stated.end() - 1 :], separator or stated[1].decode()
        self._text = self.as_written = text
        lengths = np.diff(self._starts)
        if lengths.max() > limits.LINE_BYTES:
            raise limits.line_too_long(place, int(np.argmax(lengths > limits.LINE_BYTES)) + 1)
        self._mark = self.separator = separator or _find_separator(text[: self._starts[: _SAMPLE_LINES + 1][-1]])
        if self.separator in (SPACES, GAPS):
            self._text, self._mark = _with_tabs(text, self.separator), "\t"
            del self._starts

    @cached_property
    def _starts(self) -> Ints:
        """Where each line starts, and where the last one ends."""
        return np.concatenate([[0], np.flatnonzero(np.frombuffer(self._text, np.uint8) == ord("\n")) + 1])

    def _line(self, index: int) -> str:
        return self._text[self._starts[index] : self._starts[index + 1] - 1].decode()

    def _row_pattern(self, quoted: str) -> str:
        """A row each of whose cells matches `quoted` or starts with no quote."""
        mark = f"\\x{ord(self._mark):02x}"
        cell = f'(?:{quoted}| *(?:[^" {mark}\\n][^{mark}\\n]*)?)'
        return f"{cell}(?:{mark}{cell})*\\n"

    @cached_property
    def _whole_row(self) -> re.Pattern[bytes]:
        return re.compile(self._row_pattern(' *"(?:[^"]|"")*+" *').encode())

    @property
    def how_read(self) -> str:
        separator = SEPARATOR_NAMES.get(self.separator or "", repr(self.separator))
        return f" Its separator was taken to be {separator}, and its encoding {self.encoding}."

    def count_cells(self) -> int:
        filled = re.sub(rb"(?m)^\x%02x*+\n" % ord(self._mark), b"", self._text)
        return filled.count(self._mark.encode()) + filled.count(b"\n")

    @cached_property
    def _written_lines(self) -> list[bytes]:
        return self.as_written.split(b"\n")

    def as_prose(self, row: Row) -> Row:
        if self.separator not in (SPACES, GAPS):
            return row
        phrases = _with_tabs(self._written_lines[row.line - 1], GAPS).decode().split("\t")
        return Row(row.line, tuple(phrase.strip(_AROUND_CELLS + '"') for phrase in phrases))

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
        text = self._line(index)
        cells, count = text.split(self._mark), 1
        if '"' in text:
            start, stop = self._starts[index : index + _LINES_IN_A_CELL + 1][[0, -1]].tolist()
            if whole := self._whole_row.match(self._text, start, min(stop, start + limits.LINE_BYTES)):
                parsed = next(csv.reader([whole[0].decode()], delimiter=self._mark, skipinitialspace=True))
                # Stray quotes on two lines look like one cell, but it then holds as many separators as a row.
                if sum(cell.count(self._mark) for cell in parsed if "\n" in cell) < max(1, len(parsed) - 1):
                    cells, count = parsed, whole[0].count(b"\n")
        limits.check_columns(f"{self.place} line {index + 1}", len(cells))
        return Row(index + 1, tuple([cell.strip(_AROUND_CELLS) for cell in cells])), index + count

    def grid(self, first_line: int, width: int, stop_line: int | None = None, *, nulls: bool = False) -> Grid:
        """Arrow reads the regular lines. Those that it hands back, or could misread for a quote, are read singly."""
        first = min(first_line, len(self._starts)) - 1
        starts = self._starts[first:stop_line]
        body, regular = pa.py_buffer(self._text)[starts[0] : starts[-1]], np.ones(len(starts) - 1, dtype=bool)
        if has_quotes := self._text.find(b'"', starts[0], starts[-1]) >= 0:
            texts = pa.LargeStringArray.from_buffers(len(regular), pa.py_buffer(starts), pa.py_buffer(self._text))
            pattern = self._row_pattern('"(?:[^"\\n]|"")*"')
            regular = compute.match_substring_regex(texts, f"^{pattern}$").to_numpy(zero_copy_only=False).copy()
            size = int(np.diff(starts)[regular].sum())
            body = texts.take(np.flatnonzero(regular)).buffers()[2][:size] if size else pa.py_buffer(b"")
        columns, invalid = self._parse(body, width, nulls)
        regular[np.flatnonzero(regular)[invalid]] = False
        lines = np.flatnonzero(regular) + first + 1
        if has_quotes or invalid:
            regular &= np.diff(starts) > 1
        if regular.all():
            return self._grid(lines, columns, [])
        others, following = [], 0
        for index in (np.flatnonzero(~regular) + first).tolist():
            if index >= following:
                row, following = self._row_at(index)
                regular[index - first : following - first] = False
                if any(row.cells):
                    others.append(row)
        kept = np.concatenate([regular[lines - first - 1], np.ones(len(others), dtype=bool)])
        lines = np.concatenate([lines, np.array([row.line for row in others], dtype=np.int64)])
        order = np.flatnonzero(kept)[np.argsort(lines[kept], kind="stable")]
        pairs = zip(columns, columns_of(others, width, nulls), strict=True)
        columns = [pa.concat_arrays(pair).take(order) for pair in pairs]
        return self._grid(lines[order], columns, [row for row in others if len(row.cells) != width])

    def _grid(self, lines: Ints, columns: list[pa.Array], uneven: list[Row]) -> Grid:
        misfits, padded, width = {}, {}, len(columns)
        for position, row in zip(np.searchsorted(lines, [row.line for row in uneven]).tolist(), uneven, strict=True):
            (misfits if len(row.cells) < width or any(row.cells[width:]) else padded)[position] = len(row.cells)
        return Grid(lines, columns, misfits, lambda index: self._line(lines[index] - 1), padded)

    def _parse(self, body: pa.Buffer, width: int, nulls: bool) -> tuple[list[pa.Array], list[int]]:
        """The columns of the lines that have `width` cells, and the positions of the other lines."""
        if not body.size:
            return columns_of([], width, nulls), []
        names, invalid = [str(index) for index in range(width)], []

        def set_aside(row: pyarrow.csv.InvalidRow) -> str:
            invalid.append(row.number - 1)
            return "skip"

        table = pyarrow.csv.read_csv(
            pa.BufferReader(body),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=min(body.size + 1, 2**22)),
            pyarrow.csv.ParseOptions(delimiter=self._mark, ignore_empty_lines=False, invalid_row_handler=set_aside),
            pyarrow.csv.ConvertOptions(
                column_types=dict.fromkeys(names, pa.string()),
                check_utf8=False,
                null_values=[""],
                strings_can_be_null=nulls,
            ),
        )
        return [each.chunk(0) if each.num_chunks == 1 else each.combine_chunks() for each in table.columns], invalid


def _find_separator(head: bytes) -> str:
    """The separator of the lines that hold the most cells between them, which titles and damaged rows do not."""
    lines = (_QUOTED.sub(b"q", head) if b'"' in head else head).split(b"\n")
    lines = [line for line in lines if line.strip() and not line.startswith(b"#")] or lines
    bare = [_SPACED_NUMBER.subn(b"", _COMMA_IN_PROSE.sub(b" ", line)) if b" " in line else (line, 0) for line in lines]
    texts, counts = zip(*bare, strict=True)
    shapes = Counter(zip(b"\n".join(texts).translate(None, _NOT_MARKS).split(b"\n"), counts, strict=True))
    cells: Counter[int] = Counter()
    samples: dict[int, bytes] = defaultdict(bytes)
    for (marks, numbers), repeats in shapes.items():
        count = max(map(marks.count, set(marks)), default=0)
        cells[count] += repeats * (count + 1 if count else numbers)
        samples[count] += repeats * (marks + b"\n")
    count, total = cells.most_common(1)[0]
    if total and not count:
        return GAPS if _agreement(lines, rb"\s{2,}") > _agreement(lines, rb"\s+") else SPACES
    return _sniffed(samples[count])


@lru_cache(maxsize=64)
def _sniffed(marks: bytes) -> str:
    """Given only the marks of each line, since the Sniffer's search for quotes can take minutes, and trips on 12'N."""
    sniffer = csv.Sniffer()
    sniffer.preferred = list(_MARKS)
    try:
        return sniffer.sniff(marks.decode(), delimiters=_MARKS).delimiter
    except csv.Error:  # too few lines agree
        return max(",;\t|", key=marks.decode().count)


def _agreement(lines: list[bytes], gap: bytes) -> int:
    """How many lines have the commonest number of cells."""
    counts = Counter(len(re.split(gap, line.strip())) for line in lines)
    return max((count for cells, count in counts.items() if cells > 1), default=0)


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
