"""The date and the time of day of each row, before day-month order and zone are settled."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import pyarrow as pa

from ....models.core.arrays import Bools, Floats
from ...sheets.arrow import compute
from .cells import DITTO, Distinct, carried_down, distinct, is_missing, log_number
from .fields import TIME_PARTS, HeaderField
from .stamps import (
    DAY_S,
    MONTHS,
    Clock,
    Day,
    Role,
    clock_style,
    day_number,
    lacks_year,
    read_clock,
    read_day,
    split_stamp,
)
from .table import DeckTable

_ISO_START = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]|$)")
_LAST_DAY = day_number(2199, 12, 31)
_SPREADSHEET_ZERO = ("1899-12-30", "1899-12-31", "1900-01-01", "1904-01-01", "1904-01-02")

Column = tuple[int, HeaderField]


@dataclass(frozen=True, eq=False)
class Moments:
    columns: Sequence[Column]
    days: Floats
    """Days since 1970, in a column for each of `ORDERS`."""
    seconds: Floats
    """NaN where no time of day is given, and infinite where it cannot be read."""
    offset_h: Floats
    """Where the cell itself gives one."""
    utc: Bools
    local: Bools
    undated: Bools
    """The date's cell is empty."""
    ditto: Bools
    yearless: bool = False

    @property
    def dated(self) -> Bools:
        return ~(np.isnan(self.days[:, 0]) & np.isnan(self.days[:, 1]) & np.isnan(self.days[:, 2]))

    @property
    def timed(self) -> Bools:
        """The rows that have a date, or a time of day: those that are meant as reports."""
        return self.dated | np.isfinite(self.seconds)

    def says(self, idea: str) -> bool:
        return any(field.says(idea) for _, field in self.columns)


def read_moments(table: DeckTable) -> tuple[Moments, Moments | None]:
    """The times to go by, and those of the other clock if the log has both UTC and ship's time."""
    columns = table.columns.of(*TIME_PARTS)
    if not any(field.says("utc") for _, field in columns):
        return _moments(table, columns), None
    utc = [column for column in columns if column[1].says("utc")]
    others = [column for column in columns if not column[1].says("utc")]
    unmarked = [column for column in others if not column[1].says("local") and not column[1].stated_zone]
    if len(unmarked) == len(others) and not {field.target for _, field in utc} & {field.target for _, field in others}:
        return _moments(table, columns), None
    in_utc, on_board = _moments(table, utc), _moments(table, others)
    if in_utc.dated.any() and np.isfinite(in_utc.seconds).any():
        return in_utc, on_board
    if on_board.dated.any() and np.isfinite(on_board.seconds).any():
        return on_board, in_utc
    names = " and ".join(table.columns.name(index) for index, _ in columns)
    if len(table) and (in_utc.timed.any() or on_board.timed.any()):
        raise table.ambiguity(f"{names} mix UTC and ship's time. Give the date and the time by one clock.")
    return in_utc, None


def _moments(table: DeckTable, columns: Sequence[Column]) -> Moments:
    by_part: dict[str, int] = {}
    for index, field in sorted(columns, key=lambda column: column[1].rank):
        if (first := by_part.setdefault(field.target, index)) != index and not _yields_to(table, first, index):
            names = f"{table.columns.name(first)} and {table.columns.name(index)}"
            raise table.ambiguity(f'{names} both read as the {field.target}. Set one to "ignore" in a mapping.')
    cells = {part: table.cells(index) for part, index in by_part.items()}
    if "day" in cells and "date" not in cells:
        cells["date"] = _date_from_parts(cells)
    if "hour" in cells and "time" not in cells:
        _refuse_days_runs(table, by_part["hour"])
        cells["time"] = _clock_from_parts(cells)
    month = table.hints.month or table.stated.month
    roles: dict[str, Role] = {"date": "date", "time": "time" if "date" in cells else "stamp"}
    found = [_stamps(cells[part], month, role) for part, role in roles.items() if part in cells]
    if not found:
        found = [_stamps(pa.nulls(len(table), pa.string()), None, "date")]
    return replace(found[0] if len(found) == 1 else _merged(*found), columns=columns)


def _refuse_days_runs(table: DeckTable, index: int) -> None:
    """A noon report's "Hours" are those steamed since the last, which are 23 to 25."""
    field, first = table.columns.fields[index], table.cells(index)[:50].to_pylist()
    hours = [number for text in first if text and (number := log_number(text)) is not None]
    plural = re.search(r"h(?:ou)?rs", table.columns.labels[index], re.IGNORECASE)
    if plural and field and not field.mapped and 2 * sum(23 <= number <= 25 for number in hours) > len(hours):
        raise table.ambiguity(
            f"{table.columns.name(index)} looks like the hours of a day's run, and not a time of day. In a mapping, "
            'set it to "ignore" and give time_of_day, or set it to "hour".',
            'time_of_day = "12:00"',
        )


def _yields_to(table: DeckTable, first: int, second: int) -> bool:
    kept, other = table.columns.fields[first], table.columns.fields[second]
    return bool(kept and other and kept.rank < other.rank) or table.cells(first).equals(table.cells(second))


def _whole(cells: pa.Array) -> pa.Array:
    return compute.replace_substring_regex(compute.utf8_trim_whitespace(cells), r"[.,]0*$", "")


def _date_from_parts(cells: dict[str, pa.Array]) -> pa.Array:
    if "month" not in cells:
        return _whole(cells["day"])
    names = {number: name for name, number in reversed(MONTHS.items())}
    months = distinct(_whole(cells["month"])).map(
        lambda text: names.get(int(text), "?") if _is_short_number(text) else text
    )
    parts = [_whole(cells["day"]), pa.array(months.entries, pa.string()).take(months.codes)]
    return compute.binary_join_element_wise(*parts, *([_whole(cells["year"])] if "year" in cells else []), " ")


def _is_short_number(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) <= 2


def _clock_from_parts(cells: dict[str, pa.Array]) -> pa.Array:
    if "minute" not in cells:
        return cells["hour"]
    return compute.binary_join_element_wise(
        _whole(cells["hour"]), compute.utf8_lpad(_whole(cells["minute"]), 2, "0"), ":"
    )


def _stamps(cells: pa.Array, month: tuple[int, int] | None, role: Role) -> Moments:
    dated = role == "date"
    if (days := _iso_days(cells)) is not None:
        clocks = distinct(compute.utf8_slice_codeunits(cells, 10)).map(_clock_after_date)
        nowhere = np.zeros(len(cells), dtype=bool)
        return Moments((), np.broadcast_to(days[:, None], (len(days), 3)), *_clocks(clocks, True), nowhere, nowhere)
    split = distinct(cells).map(lambda text: split_stamp(text, role))
    if not dated:
        split = split.map(_without_spreadsheet_zero)
    dates, clocks = (_recoded([parts[part] for parts in split.entries], split) for part in (0, 1))
    days = dates.map(lambda text: read_day(text, month) if text else Day()).columns(3).T
    if month and dates.where(_is_short_number).any():
        days = _rolled_over(dates, days, month)
    yearless = not month and 2 * np.count_nonzero(dates.where(lacks_year)) > np.count_nonzero(dates.where(bool))
    said = dates.where(is_missing), dates.where(DITTO.__contains__)
    return Moments((), days, *_clocks(clocks, dated or bool(2 * said[0].sum() < len(cells))), *said, bool(yearless))


@lru_cache(maxsize=10_000)
def _clock_after_date(rest: str) -> str:
    date, clock = split_stamp(f"2000-01-01{rest}", "date")
    return clock if date == "2000-01-01" else "?"


def _iso_days(cells: pa.Array) -> Floats | None:
    if not len(cells) or cells.null_count or not _ISO_START.match(cells[0].as_py()):
        return None
    dates = compute.utf8_slice_codeunits(cells, 0, 10)
    try:
        days = dates.cast(pa.date32()).view(pa.int32()).to_numpy().astype(float)
    except pa.ArrowInvalid:
        # One mistyped day need not send every row the slow way.
        if not all(map(_ISO_START.match, (texts := distinct(dates)).entries)):
            return None
        days = texts.map(lambda text: read_day(text, None).ymd).array()
    # A spreadsheet's bare times have dates around 1900, and take the slow way.
    return None if ((days <= day_number(1904, 1, 2)) | (days > _LAST_DAY)).any() else days


def _without_spreadsheet_zero(parts: tuple[str, str]) -> tuple[str, str]:
    """A spreadsheet holds 24:00 as its first day, and may give any bare time a date."""
    if parts[0] not in _SPREADSHEET_ZERO:
        return parts
    midnight = not parts[1].strip("0:")
    return "", ("00:00" if parts[0] in ("1899-12-30", "1904-01-01") else "24:00") if midnight else parts[1]


def _recoded(texts: list[str], column: Distinct) -> Distinct[str]:
    """One part of each distinct stamp, of which far fewer are distinct."""
    inner = distinct(pa.array(texts, pa.string()))
    return Distinct(inner.entries, inner.codes[column.codes])


def _clocks(texts: Distinct[str], with_date: bool) -> tuple[Floats, Floats, Bools, Bools]:
    style = clock_style(list(texts.entries))
    clocks = texts.map(lambda text: _clock(text, style, with_date))
    seconds, offset_h, utc, local = clocks.columns(4)
    return seconds, offset_h, utc > 0, local > 0


@lru_cache(maxsize=10_000)
def _clock(text: str, style: str, with_date: bool) -> Clock:
    return Clock() if is_missing(text) and text != "?" else read_clock(text, style, with_date=with_date)


def _rolled_over(dates: Distinct[str], days: Floats, month: tuple[int, int]) -> Floats:
    """Bare days of the month go on into the next month where they fall from its end to its start."""
    rows = np.flatnonzero(dates.where(lambda text: _is_short_number(text) and 1 <= int(text) <= 31))
    numbers = dates.map(lambda text: int(text) if _is_short_number(text) else 0).array(int)[rows]
    months = np.datetime64(f"{month[0]:04}-{month[1]:02}") + np.cumsum(np.diff(numbers, prepend=numbers[:1]) <= -20)
    found = months.astype("datetime64[D]") + (numbers - 1)
    days = days.copy()
    days[rows] = np.where(found.astype("datetime64[M]") == months, found.astype(float), np.nan)[:, None]
    return days


def _merged(dates: Moments, times: Moments) -> Moments:
    """A column of dates and one of times. A date's own time counts only where the other is empty, and never 00:00."""
    own = np.isnan(times.seconds) & (dates.seconds > 0)
    seconds = np.where(own | np.isinf(dates.seconds), dates.seconds, times.seconds)
    both = times.dated
    return replace(
        dates,
        days=np.where(both[:, None], times.days, dates.days),
        seconds=seconds,
        offset_h=np.where(own, dates.offset_h, times.offset_h),
        utc=np.where(own, dates.utc, times.utc),
        local=times.local,
        undated=dates.undated & ~both,
    )


def with_dates_carried(table: DeckTable, moments: Moments) -> Moments:
    """A date that is written once a day holds for the rows below it, while their times go forward."""
    if not (moments.undated | moments.ditto).any():
        return moments
    rows = np.flatnonzero(moments.timed)
    source = carried_down(moments.undated[rows], moments.ditto[rows], np.ones(len(rows), dtype=bool))
    setbacks = np.cumsum(~(np.diff(np.minimum(moments.seconds[rows], 2 * DAY_S), prepend=-1) > 0))
    carried = (source != np.arange(len(rows))) & (setbacks == setbacks[source])
    if not carried.any():
        return moments
    days = moments.days.copy()
    days[rows[carried]] = days[rows[source[carried]]]
    table.notes.append(f"{np.count_nonzero(carried)} rows take their date from the row above.")
    return replace(moments, days=days)
