"""A time series in text or a workbook: where its headings are, its times, and its columns as numbers."""

import re
from collections.abc import Sequence
from itertools import islice, pairwise, zip_longest

import numpy as np
import pyarrow as pa

from ....models.core.arrays import Floats
from ....models.core.errors import InputError
from ....models.core.units import HOUR_S
from ...sheets import Row, Sheet, Table
from ...sheets.text import GAPS, SPACES
from ...text.date_columns import UtcTimes, read_timestamps
from ...text.dates import is_date
from ...text.headings import word
from ...text.numbers import MISSING, compute, distinct
from ..units import REFERENCE_TIME, VALID_TIME
from .columns import names_weather, spaced
from .preamble import Preamble

_TIME = word(r"(valid_?)?time|date|datetime|timestamp|datum|epoch|utc|gmt|y{2,4}\W?mm\W?dd\w*")
_LEAD_TIME = word(r"lead|step|offset|zone")
_YEAR = re.compile(r"\W*(year|yyyy|yy|yr|y)\b.*", re.IGNORECASE)
_CLOCK_PARTS = (
    word("year|yyyy|yy|yr|^y$"),
    word("month|mon|mo|mm|^m$"),
    word("day|dd|dy|^d$"),
    word("hours?|hh|hr|hhmm|time|^h$"),
    word("minutes?|min|mn|mi|mm"),
)
_HOUR, _MINUTE = (
    re.compile(rf"({names})\b(?!\W*max).*", re.IGNORECASE) for names in ("hours?|hh|hr|hhmm", "minutes?|mm|mn")
)
_VARIABLE = re.compile(r"(variable|param(eter)?|quantity)([ _]?(name|code|id))?", re.IGNORECASE)
_VALUE = re.compile(r"values?", re.IGNORECASE)
_CLOCK = re.compile(r"\d\d?:\d\d(:[\d.]+)?\S*")
_STAMP = re.compile(r"\d{1,4}([-/.])\w{1,3}\1\d{2,4}(?!\d).*|(19|20)\d\d[01]\d[0-3]\d([T_ ]?\d\d){0,3}Z?")
_ISO_TIME = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:")
_YEAR_MONTH_DAY = re.compile(r"(19|20)\d\d (0?[1-9]|1[0-2]) (0?[1-9]|[12]\d|3[01]) |\d\d (0[1-9]|1[0-2]) [0-3]\d ")
_DATED = re.compile(r"(?<![\d.])(19|20)\d\d|\d[./]\d+[./]\d|^\d\d [01]?\d [0-3]?\d ")
_COMPACT = r"^((?:19|20)\d\d)([01]\d)([0-3]\d)[T_]?([0-2]\d)(\d\d)?(\d\d)?(Z?)$"
_UNIX = r"^-?\d{9,10}(\.0*)?$|^\d{12,13}$"
_MISSING = MISSING | {"mm", "m", "nd", "nil"}
_HEADING_LINES = 200
_MOST_HEADING_ROWS = 4


def is_series(sheet: Sheet) -> bool:
    """Also one whose headings are not understood, which must not pass for a scatter table."""
    return find_heading(sheet) is not None or _has_dated_rows(sheet)


def _has_dated_rows(sheet: Sheet) -> bool:
    run = 0
    for row in islice(sheet, _HEADING_LINES):
        is_dated = _STAMP.fullmatch(row.cells[0]) or _YEAR_MONTH_DAY.match(" ".join(row.cells[:4]))
        run = run + 1 if is_dated and sum(map(bool, row.cells)) > 1 else 0
        if run > _MOST_HEADING_ROWS:
            return True
    return False


def find_heading(sheet: Sheet) -> Row | None:
    """The row that names a time and some weather, above the first row with a date."""
    rows = list(islice(sheet, _HEADING_LINES))
    for index, first in enumerate(rows):
        if not _is_data(sheet, first):
            continue
        above = [row for row in rows[max(0, index - _MOST_HEADING_ROWS) : index] if not _is_data(sheet, row)]
        found = [row for row in above if _heads(sheet, row, first)]
        # Of a title and the headings under it, the headings are as wide as the table.
        if found:
            return min(found, key=lambda row: (abs(_width(sheet, row) - _width(sheet, first)), -_named(row)))
    return None


def _width(sheet: Sheet, row: Row) -> int:
    return sum(map(bool, _headings(sheet, row)))


def _named(row: Row) -> int:
    return sum(map(names_weather, row.cells))


def _is_data(sheet: Sheet, row: Row) -> bool:
    if row.cells[0].startswith(("#", "%")):
        return False
    figures = sum(sheet.number(cell) is not None or bool(_STAMP.fullmatch(cell) or is_date(cell)) for cell in row.cells)
    words = sum(cell[:1].isalpha() and cell.casefold() not in _MISSING for cell in row.cells)
    return figures > 0 and (
        figures >= words or any(map(_STAMP.fullmatch, row.cells[:1])) or any(map(_ISO_TIME.match, row.cells))
    )


def _heads(sheet: Sheet, row: Row, first: Row) -> bool:
    names = _headings(sheet, row)
    timed = [name for name in map(spaced, names) if _TIME.search(name) or _CLOCK_PARTS[2].search(name)]
    has_weather = any(names_weather(name) for name in names if spaced(name) not in timed)
    if not (has_weather or long_list_columns(names)) or any(map(sheet.number, names)):
        return False
    if any(map(_STAMP.fullmatch, first.cells[:2])) and len(names) > 1:
        return True
    under_time = [cell for name, cell in zip(names, first.cells, strict=False) if _TIME.search(spaced(name))]
    is_dated = any(is_date(cell) or re.match(_UNIX, cell) for cell in under_time)
    return bool(timed) and (is_dated or bool(_DATED.search(" ".join(first.cells))))


def long_list_columns(names: Sequence[str]) -> tuple[int, int] | None:
    """The columns of the variable's name and of its value, where each row has one value."""
    variable, value = ([i for i, name in enumerate(names) if each.fullmatch(name)] for each in (_VARIABLE, _VALUE))
    return (variable[0], value[0]) if variable and value else None


def _headings(sheet: Sheet, row: Row) -> list[str]:
    """Without the mark of a comment. Where spaces part the columns, a unit in brackets belongs to the word before."""
    cells = [row.cells[0].lstrip("#%! "), *row.cells[1:]]
    if sheet.separator not in (SPACES, GAPS):
        return cells
    names: list[str] = []
    for cell in filter(None, cells):
        if names and cell[0] in "([" and names[-1][0] not in "([":
            names[-1] += f" {cell}"
        else:
            names.append(cell)
    return names


class SeriesTable(Table):
    """`bare_names` are the headings as written, and `names` have the rows of units under them too."""

    def __init__(self, sheet: Sheet, header: Row) -> None:
        below = list(islice(sheet.rows_from(sheet.line_after(header)), _MOST_HEADING_ROWS))
        first = next(row for row in below if _is_data(sheet, row))
        self.preamble = Preamble([row for row in islice(sheet, _HEADING_LINES) if row.line < header.line])
        self.bare_names = _fitted(sheet, _headings(sheet, header), first)
        units = [_under(sheet, header, self.bare_names, row) for row in below if row.line < first.line]
        self.names = tuple(" ".join(filter(None, parts)) for parts in zip(self.bare_names, *units, strict=True))
        super().__init__(sheet, Row(header.line, self.names), first.line)
        skipped = np.any(list(self.rows_to_skip().values()), axis=0)
        repeats = {row.cells[0] for row in (header, *below) if row.line < first.line} - {""}
        skipped |= distinct(self.grid.columns[0]).where(lambda cell: cell.strip() in repeats)
        # NDBC added its last column in the middle of 2000.
        shortest = len(self.names) - (self.bare_names[-1] == "TIDE")
        for row, count in self.grid.misfits.items():
            if not skipped[row] and count != shortest:
                raise self.width_error(self.grid.lines[row], count)
        self._kept, self.lines = pa.array(~skipped), self.grid.lines[~skipped]

    def texts(self, column: int) -> pa.Array:
        return compute.utf8_trim_whitespace(self.grid.columns[column].filter(self._kept))

    def numbers(self, column: int) -> Floats:
        """NaN where a value is missing."""
        cells = distinct(self.texts(column))
        first_lines = self.lines[np.unique(cells.codes, return_index=True)[1]].tolist()
        values = [
            np.nan if cell.casefold() in _MISSING or not cell.strip("-*") else self.number(cell, line, column)
            for cell, line in zip(cells.entries, first_lines, strict=True)
        ]
        return np.array(values, dtype=float)[cells.codes]

    @property
    def is_of_forecasts(self) -> bool:
        return any(REFERENCE_TIME.search(name) or _LEAD_TIME.search(name) for name in self.names)

    def time_columns(self) -> list[int]:
        """Those for which the values hold, and not those at which a forecast of them was made."""
        names = {
            index: spaced(name)
            for index, name in enumerate(self.bare_names)
            if not (REFERENCE_TIME.search(name) or _LEAD_TIME.search(name))
        }
        valid = [index for index, name in names.items() if VALID_TIME.search(name)]
        named = valid or [index for index, name in names.items() if _TIME.search(name)]
        has_parts = not valid and any(map(_YEAR.fullmatch, names.values()))
        if parts := self._clock_parts(names) if has_parts or not named else []:
            return parts
        dated = [index for index in named or names if self._holds_dates(index, is_named=bool(named))]
        if not dated and not named:
            raise InputError(
                f"{self.sheet.place} says when its forecasts were made, but not for when they hold. "
                'Add a column "valid_time".'
                if self.is_of_forecasts
                else f'{self.sheet.place} has no column of dates. Add one called "time", as 1987-08-15 06:00 in UTC.'
            )
        date = min(dated or named, key=lambda index: not re.search("(?i)utc|gmt", self.names[index]))
        if ":" in self.texts(date)[0].as_py():
            return [date]
        others = [index for index in names if index != date and index not in dated]
        clocks = [i for i in others if i in named or _HOUR.fullmatch(names[i]) or _CLOCK.fullmatch(self._first(i))]
        minutes = [index for index in others if clocks and index == clocks[0] + 1 and _MINUTE.fullmatch(names[index])]
        return [date, *clocks[:1], *minutes]

    def _first(self, column: int) -> str:
        return self.texts(column)[0].as_py()

    def _holds_dates(self, column: int, *, is_named: bool) -> bool:
        cell = self._first(column)
        return bool(_STAMP.fullmatch(cell) or (is_named and (is_date(cell) or re.match(_UNIX, cell))))

    @staticmethod
    def _clock_parts(names: dict[int, str]) -> list[int]:
        """Year, month and day, and the hour and the minute where the columns after them have those."""
        chosen: list[int] = []
        for part in _CLOCK_PARTS:
            near = [i for i in names if i not in chosen and (len(chosen) < 3 or i <= max(chosen) + 1)]
            if not (
                found := [index for index in near if part.search(names[index]) and not names_weather(names[index])]
            ):
                break
            chosen.append(found[0])
        return chosen if len(chosen) >= 3 else []

    def hours(self, given_offset_h: float | None) -> Floats:
        """Since 1970, in UTC."""
        columns = self.time_columns()
        parts = [compute.replace_substring_regex(self.texts(index), r"^(\d+)[.,]0*$", r"\1") for index in columns]
        if len(parts) == 1 and _all_match(parts[0], _UNIX) and not _all_match(parts[0], _COMPACT):
            seconds = parts[0].cast(pa.float64()).to_numpy()
            return seconds / (1000 if seconds.max() > 1e11 else 1) / HOUR_S
        texts = _stamps(parts, by_parts=len(columns) > 2 and not self._holds_dates(columns[0], is_named=True))
        times = UtcTimes.read(texts)
        if np.isnan(times.seconds).any():
            row = int(np.isnan(times.seconds).argmax())
            raise self.error(f'"{texts[row]}" {times.problem(row)}', self.lines[row])
        first = read_timestamps(texts[:1])
        if first.utc[0] or np.isfinite(first.offset_h[0]):
            return times.seconds / HOUR_S
        offset_h, words = self.preamble.zone(" ".join(self.names[index] for index in columns))
        if given_offset_h is None and np.isnan(offset_h):
            raise InputError(
                f'{self.sheet.place} is not in UTC ("{words.strip():.60}"), and does not say by how much. '
                "Give the hours that it is ahead with --utc-offset-h 2."
            )
        return times.seconds / HOUR_S - (offset_h if given_offset_h is None else given_offset_h)


def _all_match(texts: pa.Array, pattern: str) -> bool:
    return compute.all(compute.match_substring_regex(texts, pattern)).as_py()


def _stamps(parts: list[pa.Array], *, by_parts: bool) -> pa.Array:
    """One text of the date and the time for each row."""
    padded = [compute.utf8_lpad(part, 2, "0") for part in parts[1:]]
    if by_parts:
        year = compute.replace_substring_regex(parts[0], r"^([5-9]\d)$", r"19\1")
        year = compute.replace_substring_regex(compute.utf8_lpad(year, 2, "0"), r"^(\d\d)$", r"20\1")
        date, clock = compute.binary_join_element_wise(year, *padded[:2], "-"), padded[2:]
    else:
        date, clock = parts[0], padded
    if clock:
        return compute.binary_join_element_wise(date, compute.binary_join_element_wise(*clock, ":"), " ")
    return compute.replace_substring_regex(date, _COMPACT, r"\1-\2-\3 \4\5\6\7")


def _fitted(sheet: Sheet, names: list[str], first: Row) -> list[str]:
    """Where spaces part the columns, the date and the time of day under one heading are two cells."""
    if sheet.separator == SPACES and len(first.cells) == len(names) + 1:
        for index, (date, clock) in enumerate(pairwise(first.cells)):
            if _STAMP.fullmatch(date) and _CLOCK.fullmatch(clock):
                return [*names[: index + 1], "time", *names[index + 1 :]]
    return names


def _under(sheet: Sheet, header: Row, names: list[str], row: Row) -> list[str]:
    """A row of units, with a cell for each heading. In aligned text it may skip some, and is matched by position."""
    cells = [cell if cell.strip("-=_") else "" for cell in _headings(sheet, row)]
    if sheet.separator not in (SPACES, GAPS) or len(cells) == len(names):
        return [cell for _, cell in zip_longest(names, cells[: len(names)], fillvalue="")]
    lines = sheet.as_written.split(b"\n", row.line)
    middles = _middles(lines[header.line - 1].decode(), names)
    under = [""] * len(names)
    for cell, middle in zip(cells, _middles(lines[row.line - 1].decode(), cells), strict=True):
        nearest = int(np.abs(middles - middle).argmin())
        under[nearest] = f"{under[nearest]} {cell}".strip()
    return under


def _middles(line: str, cells: list[str]) -> Floats:
    line, middles, start = line.expandtabs(), [], 0
    for cell in cells:
        if (found := line.find(cell, start)) >= 0:
            start = found + len(cell)
        middles.append(start - len(cell) / 2)
    return np.array(middles)
