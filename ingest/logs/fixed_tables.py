"""Logs that are one table under a header of fixed names: their cells, their times, and how they are recognised."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import islice, takewhile

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ...models.core.arrays import Bools, Floats, Times
from ...models.core.errors import InputError
from ...models.core.units import DAY_S, HOUR_S
from ..encodings import is_text
from ..files import Source
from ..sheets import Row, Sheet, Table, read_sheets
from ..sheets.text import TextSheet
from ..text.date_columns import StampColumn, days_in_order, read_timestamps, shown_order
from ..text.headings import squeezed
from ..text.numbers import MISSING, compute, distinct, text_at
from .draft import NO_NAME, Draft
from .lines import head_lines
from .log import Hints, Log, LogFormat

HEAD_ROWS = 60

_MISSING = pa.array(sorted(MISSING))
_PLAIN_NUMBER = r"^-?[0-9]{1,18}(\.[0-9]+)?$"


@lru_cache(maxsize=1)
def head_sheet(head: bytes) -> Sheet | None:
    """The first rows of a file, if it is a table of text."""
    lines = head_lines(head)
    try:
        return TextSheet(b"\n".join(lines[: max(1, min(200, len(lines) - 1))]), "") if is_text(head) else None
    except InputError:
        return None


def possible_headers(head: bytes, sign: re.Pattern[bytes]) -> list[Row]:
    """The first rows of a file, up to the last that shows a format's sign. Most files have none, at little cost."""
    text = b"\n".join(head_lines(head)[: 2 * HEAD_ROWS]).lower()
    if not (found := [match.end() for match in sign.finditer(text)]):
        return []
    last_line = text.count(b"\n", 0, found[-1]) + 1
    try:
        return list(takewhile(lambda row: row.line <= last_line, islice(head_sheet(head) or (), HEAD_ROWS)))
    except InputError:
        return []


class Cells(Table):
    """The rows under a header, and the draft that they are decoded into."""

    def __init__(self, sheet: Sheet, header: Row, first_line: int | None = None, lines_before: int = 0) -> None:
        """`sheet` may be a later block of the header's file, with `lines_before` it."""
        super().__init__(sheet, header, first_line)
        self.used: set[str] = set()
        width, grid = max(index for index, cell in enumerate(header.cells, 1) if cell), self.grid
        self.draft = Draft(grid.lines + lines_before, grid.text_of)
        for kind, rows in self.rows_to_skip().items():
            self.draft.skip(rows, kind)
        misfit = np.zeros(len(self.draft), dtype=bool)
        misfit[[row for row, count in grid.misfits.items() if count != width]] = True
        self.draft.reject(
            misfit,
            lambda row: (
                f"The row has {grid.misfits[row]} cells and the header {width}, so its values may be in the wrong "
                "columns. Restore the row, with an empty cell for each missing value."
            ),
            shifted=True,
        )
        if not lines_before and (above := sum(row.line < header.line for row in islice(sheet, HEAD_ROWS))):
            self.draft.skipped["title"] = above

    @staticmethod
    def key(heading: str) -> str:
        return squeezed(heading)

    def has(self, name: str) -> bool:
        return squeezed(name) in self.keys

    def text(self, name: str) -> pa.Array:
        """A column that the table lacks is empty."""
        key = squeezed(name)
        if not key or (column := self.column(key)) is None:
            return pa.repeat(pa.scalar(""), len(self.draft))
        self.used.add(key)
        return compute.utf8_trim(self.grid.columns[column], " \t\xa0\0")

    def names(self, name: str, otherwise: str | None) -> NDArray[np.object_]:
        names = self.text(name).to_numpy(zero_copy_only=False)
        return np.where(names == "", otherwise or NO_NAME, names)

    def read_numbers(self, name: str) -> tuple[Floats, Bools]:
        """The numbers of a column, and where a cell that is not empty holds none."""
        if not self.has(name):
            return np.full(len(self.draft), np.nan), np.zeros(len(self.draft), dtype=bool)
        text = self.text(name)
        pointed = compute.replace_substring(text, ",", ".") if self.sheet.separator in (";", "\t") else text
        plain = compute.match_substring_regex(pointed, _PLAIN_NUMBER)
        values = compute.if_else(plain, pointed, None).cast(pa.float64()).to_numpy(zero_copy_only=False).copy()
        others = ~as_bools(plain) & ~as_bools(compute.is_in(compute.utf8_lower(text), _MISSING))
        if others.any():
            values[others] = distinct(text.filter(pa.array(others))).map(self.sheet.number).array()
        return values, others & np.isnan(values)

    def values(self, name: str, column: str | None = None) -> Floats:
        """What is unreadable is NaN, and flagged on `column`."""
        values, unreadable = self.read_numbers(name)
        if column and unreadable.any():
            self.draft.flag(unreadable, column, "unreadable", lambda row: f"{self.quote(name, row)} is not a number.")
        return values

    def quote(self, name: str, row: int) -> str:
        return f'"{name}": "{text_at(self.grid.columns[self.keys.index(squeezed(name))], row)}"'

    def unused(self) -> list[str]:
        return [cell for cell, key in zip(self.header.cells, self.keys, strict=True) if key and key not in self.used]

    def note_on_unused(self) -> list[str]:
        return [f"Columns not used: {', '.join(names)}."] if (names := self.unused()) else []


def as_bools(array: pa.Array) -> Bools:
    return array.to_numpy(zero_copy_only=False)


@dataclass
class Stamps:
    """Reads the times of one file, with one order of day and month throughout."""

    order: str
    """As the setting `date_order`."""
    offset_h: float = 0
    """Taken off a time that has no zone."""
    met_no_zone: bool = False

    def read(self, cells: Cells, *names: str) -> Times:
        """From one column, or one for the date and one for the time. A row without a real time is rejected."""
        text = cells.sheet.dates(cells.text(names[0]))
        if len(names) > 1:
            date = compute.replace_substring_regex(text, r"[T ]00:00(:00)?$", "")
            text = compute.binary_join_element_wise(date, cells.text(names[1]), " ")
        return self.read_text(cells, text, *names)

    def read_text(self, cells: Cells, text: pa.Array, *names: str) -> Times:
        """From each row's date and time as one text, which was made from the columns `names`."""
        stamps = read_timestamps(text, bare_hours=False)
        days = self._days(cells, text, stamps)
        real = np.isfinite(days + stamps.seconds)
        no_zone = np.isnan(stamps.offset_h) & ~stamps.utc
        self.met_no_zone |= bool((no_zone & real).any())
        seconds = stamps.seconds - HOUR_S * np.where(no_zone, self.offset_h, np.nan_to_num(stamps.offset_h))
        time_utc = np.full(len(real), "NaT", "datetime64[us]")
        time_utc[real] = days[real].astype(np.int64) * DAY_S * 10**6 + np.rint(seconds[real] * 1e6).astype(np.int64)
        cells.draft.reject(
            ~real,
            lambda row: (
                f"{' and '.join(cells.quote(name, row) for name in names)} cannot be read as a date and time. "
                "Write them as 2024-01-31 18:00."
            ),
        )
        return time_utc

    def _days(self, cells: Cells, text: pa.Array, stamps: StampColumn) -> Floats:
        if self.order != "auto":
            return days_in_order(stamps, self.order)
        # A row that is already rejected may have its cells in the wrong columns, and has no say.
        certain = stamps.in_any_order
        stamps = replace(stamps, days=np.where((cells.draft.kept | certain)[:, None], stamps.days, np.nan))
        if np.count_nonzero(stamps.dated & ~certain) < np.count_nonzero(certain):
            return np.where(certain, stamps.days[:, 0], np.nan)  # The few others are damaged.
        # One date may be a slip, so it takes two to decide.
        order = shown_order(text, stamps, least=2)
        self.order, days = order or "auto", days_in_order(stamps, order)
        if (unsettled := np.isnan(days) & stamps.dated).any():
            example = text_at(text, int(unsettled.argmax()))
            raise InputError(
                f'{cells.sheet.place}: the order of day, month and year in "{example}" cannot be told. '
                'Set date_order to "dmy", "mdy" or "ymd", under [logs] in hindsea.toml or in a mapping file.'
            )
        return days


def table_format(
    name: str, sign: bytes, is_header: Callable[[set[str]], bool], decode: Callable[[Cells, Hints], Log]
) -> LogFormat:
    """`sign` is a pattern that its header has, in lower case. `is_header` is given a row's cells, `squeezed`."""

    def recognises(head: bytes) -> bool:
        return Cells.header_among(possible_headers(head, re.compile(sign)), is_header) is not None

    def read_sheet(sheet: Sheet, hints: Hints) -> list[Log]:
        return [replace(decode(cells, hints), part=sheet.name) for cells in Cells.find_all([sheet], is_header)]

    def read(source: Source, hints: Hints) -> list[Log]:
        sheet = read_sheets(source, hints.mapping and hints.mapping.encoding)[0]
        if logs := read_sheet(sheet, hints):
            return logs
        raise InputError(f"{source.name} starts as {name}, but its header cannot be read. Export it again.")

    return LogFormat(name, recognises, read, read_sheet)
