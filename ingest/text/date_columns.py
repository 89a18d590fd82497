"""Whole columns of dates and times, and the order of day and month that their dates show."""

import re
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import lru_cache

import numpy as np
import pyarrow as pa

from ...models.core.arrays import Bools, Floats
from ...models.core.units import DAY_S
from .dates import (
    ORDERS,
    Clock,
    Day,
    Role,
    clock_style,
    day_number,
    lacks_year,
    read_clock,
    read_day,
    split_stamp,
    watch_ends,
)
from .numbers import DITTO, Distinct, compute, distinct, is_missing

SERIAL_DAYS = (20_000, 80_000)
"""A spreadsheet's count of days, from 1954 to 2119."""

_ISO_START = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]|$)")
_LAST_DAY = day_number(2199, 12, 31)
_SPREADSHEET_ZERO = ("1899-12-30", "1899-12-31", "1900-01-01", "1904-01-01", "1904-01-02")
_SERIAL = re.compile(r"(\d{5}(?:[.,]\d+)?)(?: (0(?:[.,]\d+)?)| (.+))?", re.ASCII)
_WITH_SECONDS = r"^(?P<before>[^:]*\d:\d\d):(?P<seconds>[0-5]\d(?:[.,]\d+)?)(?P<after>[^\d:.,].*)?$"


@dataclass(frozen=True, eq=False)
class StampColumn:
    """The date and the time of day of each row, before the order of day and month and the zone are settled."""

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
    def in_any_order(self) -> Bools:
        """The rows whose date needs no order, as it starts with its year or names its month."""
        return (self.days[:, 0] == self.days[:, 1]) & (self.days[:, 0] == self.days[:, 2])


def read_stamps(
    cells: pa.Array, role: Role = "date", month: tuple[int, int] | None = None, *, bare_hours: bool = True
) -> StampColumn:
    """A date with no year lies in or after `month`. Without `bare_hours`, a time of "1" counts as cut short."""
    dated = role == "date"
    if (days := _iso_days(cells)) is not None:
        clocks = distinct(compute.utf8_slice_codeunits(cells, 10)).map(_clock_after_date)
        nowhere, days = np.zeros(len(cells), dtype=bool), np.broadcast_to(days[:, None], (len(days), 3))
        return StampColumn(days, *_clocks(clocks, True, bare_hours), nowhere, nowhere)
    split = distinct(cells).map(lambda text: split_stamp(text, role))
    if not dated:
        split = split.map(_without_spreadsheet_zero)
    dates, clocks = (_recoded([parts[part] for parts in split.entries], split) for part in (0, 1))
    days = dates.map(lambda text: read_day(text, month) if text else Day()).columns(3).T
    if month and dates.where(is_short_number).any():
        days = _rolled_over(dates, days, month)
    yearless = not month and 2 * np.count_nonzero(dates.where(lacks_year)) > np.count_nonzero(dates.where(bool))
    undated, ditto = dates.where(is_missing), dates.where(DITTO.__contains__)
    with_date = dated or bool(2 * undated.sum() < len(cells))
    return StampColumn(days, *_clocks(clocks, with_date, bare_hours), undated, ditto, bool(yearless))


def read_timestamps(cells: pa.Array, *, bare_hours: bool = True) -> StampColumn:
    """`read_stamps` for what a program wrote: to the millisecond, and fast though no two cells are alike.

    A time that is marked as the ship's is unreadable, since nothing else in such a file gives its zone.
    """
    serials = compute.match_substring_regex(cells, r"^\d{5}(\D|$)")
    if compute.any(serials).as_py():
        respelt = pa.array(map(_serial_as_iso, cells.filter(serials).to_pylist()), cells.type)
        cells = compute.replace_with_mask(cells, serials, respelt)
    before, seconds, after = compute.extract_regex(cells, _WITH_SECONDS).flatten()
    to_the_minute = compute.coalesce(compute.binary_join_element_wise(before, after, ""), cells)
    stamps = read_stamps(to_the_minute, bare_hours=bare_hours)
    of_day = stamps.seconds + compute.replace_substring(seconds, ",", ".").cast(pa.float64()).fill_null(0).to_numpy()
    return replace(stamps, seconds=np.where(stamps.local | (of_day > DAY_S), np.inf, of_day))


def shown_order(cells: pa.Array, stamps: StampColumn, least: int = 1) -> str | None:
    """The one of `ORDERS` under which all the dates exist, if at least so many rule out each of the others.

    Dates with dots start with the day, unless they show otherwise.
    """
    rows = stamps.dated & ~stamps.in_any_order
    if not (count := np.count_nonzero(rows)):
        return None
    failures = np.count_nonzero(np.isnan(stamps.days[rows]), axis=0)
    dotted = compute.sum(compute.match_substring_regex(cells.filter(rows), r"^\d\d?\. ?\d\d?\."))
    if dotted.as_py() == count and not failures[0]:
        failures[1] = count
    elif 0 < dotted.as_py() < count:
        failures[1] = max(failures[1], 1)  # Some have dots, so not all can start with the month.
    best, second, _ = np.argsort(failures).tolist()
    return ORDERS[best] if not failures[best] and failures[second] >= min(least, count) else None


def days_in_order(stamps: StampColumn, order: str | None) -> Floats:
    """Days since 1970. With no order, NaN for the dates that depend on one."""
    if order:
        return stamps.days[:, ORDERS.index(order)]
    day_first, month_first, year_first = stamps.days.T
    return np.where((day_first == month_first) & ~(np.abs(year_first - day_first) > 0), day_first, np.nan)


@dataclass(frozen=True, eq=False)
class UtcTimes:
    """The times of a file that has no track to judge its dates by. One with no zone is in UTC."""

    seconds: Floats
    """Since 1970, and NaN where a cell cannot be read."""
    date_only: Bools
    needs_order: Bools

    @classmethod
    def read(cls, cells: pa.Array) -> "UtcTimes":
        stamps = read_timestamps(cells)
        order = shown_order(cells, stamps)
        days = days_in_order(stamps, order)
        of_day = np.nan_to_num(stamps.seconds, posinf=np.nan) - 3600 * np.nan_to_num(stamps.offset_h)
        serial_day = compute.match_substring_regex(cells, r"^\d{5}$").to_numpy(zero_copy_only=False)
        return cls(days * DAY_S + of_day, np.isnan(stamps.seconds) | serial_day, np.isnan(days) & stamps.dated)

    def problem(self, row: int) -> str:
        """Why a cell cannot be read, as it follows the cell in a message."""
        if self.needs_order[row]:
            return "may have the day or the month first, or the year. Write the dates as 1987-08-15."
        return "is not a date or a time. Write 1987-08-15, or 1987-08-15 06:00 in UTC."


def _serial_as_iso(text: str) -> str:
    if not (serial := _SERIAL.fullmatch(text)):
        return text
    days = sum(float(part.replace(",", ".")) for part in serial.groups()[:2] if part)
    if not SERIAL_DAYS[0] < days < SERIAL_DAYS[1]:
        return "?"
    time = datetime(1899, 12, 30) + timedelta(milliseconds=round(days * DAY_S * 1000))
    return f"{time:%Y-%m-%d} {serial[3]}" if serial[3] else time.isoformat()


def is_short_number(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) <= 2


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


def _clocks(texts: Distinct[str], with_date: bool, bare_hours: bool) -> tuple[Floats, Floats, Bools, Bools]:
    if not bare_hours:
        texts = texts.map(lambda text: "?" if text.isdigit() and len(text) < len("0600") else text)
    style = clock_style(list(texts.entries))
    watches = watch_ends(texts.entries, with_date=with_date)
    clocks = texts.map(lambda text: watches.get(text) or _clock(text, style, with_date))
    seconds, offset_h, utc, local = clocks.columns(4)
    return seconds, offset_h, utc > 0, local > 0


@lru_cache(maxsize=10_000)
def _clock(text: str, style: str, with_date: bool) -> Clock:
    return Clock() if is_missing(text) and text != "?" else read_clock(text, style, with_date=with_date)


def _rolled_over(dates: Distinct[str], days: Floats, month: tuple[int, int]) -> Floats:
    """Bare days of the month go on into the next month where they fall from its end to its start."""
    rows = np.flatnonzero(dates.where(lambda text: is_short_number(text) and 1 <= int(text) <= 31))
    numbers = dates.map(lambda text: int(text) if is_short_number(text) else 0).array(int)[rows]
    months = np.datetime64(f"{month[0]:04}-{month[1]:02}") + np.cumsum(np.diff(numbers, prepend=numbers[:1]) <= -20)
    found = months.astype("datetime64[D]") + (numbers - 1)
    days = days.copy()
    days[rows] = np.where(found.astype("datetime64[M]") == months, found.astype(float), np.nan)[:, None]
    return days
