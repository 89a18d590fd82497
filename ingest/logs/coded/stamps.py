"""Whole columns of dates and times as programs write them. Other forms go through the deck log's parser."""

import math
import re
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np
import pyarrow as pa

from ....models.core.arrays import Bools, Floats, Times
from ....models.core.errors import InputError
from ....models.settings.logs import DateOrder
from ...sheets.arrow import compute
from ..deck.stamps import FIRST_YEAR_OF_1900S, read_clock, read_day, split_stamp
from .cells import Cells
from .fixed_width import calendar_times

SERIAL_DAYS = (20_000, 80_000)
"""A spreadsheet's count of days, from 1954 to 2119."""

_STAMP = (
    r"^(?P<a>\d{4}|\d{1,2})(?P<mark>[-/.])(?P<b>\d{1,2})[-/.](?P<c>\d{4}|\d{1,2})(?:T|,? +)"
    r"(?P<hour>\d{1,2}):(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:[.,]\d+)?))? ?(?P<half>[AP]M)? ?"
    r"(?P<zone>Z|UTC|GMT|(?P<sign>[-+])(?P<zone_h>0\d|1[0-4]):?(?P<zone_min>[0-5]\d)?)?$"
)
_SERIAL = re.compile(r"(\d{5}(?:[.,]\d+)?)(?: (0(?:[.,]\d+)?)| (.+))?", re.ASCII)
_SERIAL_ZERO = datetime(1899, 12, 30)


@dataclass
class Stamps:
    """Reads the times of one file, block by block, with one order of day and month throughout."""

    order: DateOrder
    offset_h: float = 0
    """Taken off a time that has no zone."""
    met_no_zone: bool = False

    def read(self, cells: Cells, *names: str) -> Times:
        """From one column, or one for the date and one for the time. A row without a real time is rejected."""
        text = cells.text(names[0])
        if len(names) > 1:
            date = compute.replace_substring_regex(text, r"[T ]00:00(:00)?$", "")
            text = compute.binary_join_element_wise(date, cells.text(names[1]), " ")
        parts = _parts(compute.utf8_upper(text))
        hour, half = _numbers(parts["hour"]), parts["half"]
        hour = np.where(_is(half, "AM") | _is(half, "PM"), hour % 12 + 12 * _is(half, "PM"), hour)
        seconds = hour * 3600 + _numbers(parts["minute"]) * 60 + np.nan_to_num(_numbers(parts["second"]))
        day = calendar_times(*self._dates(cells, parts), np.where(seconds <= 86_400, 0, np.nan))
        zone_h = np.nan_to_num(_numbers(parts["zone_h"])) + np.nan_to_num(_numbers(parts["zone_min"])) / 60
        no_zone = _is(parts["zone"], "")
        self.met_no_zone |= bool(no_zone.any())
        seconds -= 3600 * np.where(no_zone, self.offset_h, np.where(_is(parts["sign"], "-"), -zone_h, zone_h))
        time_utc = day + np.rint(np.nan_to_num(seconds) * 1e6).astype(np.int64).astype("timedelta64[us]")
        cells.draft.reject(
            np.isnat(time_utc),
            lambda row: (
                f"{' and '.join(cells.quote(name, row) for name in names)} cannot be read as a date and time. "
                "Write them as 2024-01-31 18:00."
            ),
        )
        return time_utc

    def _dates(self, cells: Cells, parts: dict[str, pa.Array]) -> tuple[Floats, Floats, Floats]:
        a, b, c = (_numbers(parts[name]) for name in "abc")
        year_last = (a < 100) & cells.draft.kept
        if self.order == "auto" and year_last.any():
            if np.count_nonzero(year_last) < np.count_nonzero(a >= 100):
                return a, b, c  # A few damaged dates among those that start with the year.
            self.order = _order_shown(cells.place, a[year_last], b[year_last], c[year_last], _is(parts["mark"], "."))
        year, month, day = {"dmy": (c, b, a), "mdy": (c, a, b)}.get(self.order, (a, b, c))
        year = _full_year(year)
        return np.where(year_last, year, a), np.where(year_last, month, b), np.where(year_last, day, c)


def _full_year(year: Floats) -> Floats:
    return np.where(year < 100, (year - FIRST_YEAR_OF_1900S) % 100 + 1900 + FIRST_YEAR_OF_1900S, year)


def _parts(text: pa.Array) -> dict[str, pa.Array]:
    parts = compute.extract_regex(text, _STAMP)
    if parts.null_count:
        others = parts.is_null()
        respelt = pa.array(map(_in_figures, text.filter(others).to_pylist()), pa.string())
        parts = compute.extract_regex(compute.replace_with_mask(text, others, respelt), _STAMP)
    return dict(zip((field.name for field in parts.type), parts.flatten(), strict=True))


def _in_figures(text: str) -> str:
    """A spreadsheet's serial number, or any other form that a deck log may have, in the form of `_STAMP`."""
    if serial := _SERIAL.fullmatch(text):
        days = sum(float(part.replace(",", ".")) for part in serial.groups()[:2] if part)
        if SERIAL_DAYS[0] < days < SERIAL_DAYS[1]:
            time = _SERIAL_ZERO + timedelta(milliseconds=round(days * 86_400_000))
            return f"{time:%Y-%m-%d} {serial[3]}" if serial[3] else time.isoformat()
    date, time = split_stamp(text, "date")
    day, clock = read_day(date, None), read_clock(time, "padded", with_date=True)
    if not math.isfinite(clock.seconds) or clock.local or len(time) < len("0600"):
        return text
    if day.dmy == day.mdy == day.ymd:
        date = str(np.datetime64(int(day.dmy), "D"))
    minutes, seconds = divmod(clock.seconds, 60)
    zone = "Z" * clock.utc
    if not math.isnan(clock.offset_h):
        zone = f"{math.copysign(abs(clock.offset_h) // 1, clock.offset_h):+03.0f}:{abs(clock.offset_h) % 1 * 60:02.0f}"
    return f"{date} {minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}{zone}"


def _order_shown(place: str, a: Floats, b: Floats, c: Floats, dotted: Bools) -> DateOrder:
    """One value over 12 may be a slip, so it takes two to decide. Dates with dots start with the day."""
    day_first, month_first = np.count_nonzero(a > 12), np.count_nonzero(b > 12)
    if np.median(c) >= 100:
        if not month_first and (day_first >= min(2, len(a)) or dotted.mean() > 0.5):
            return "dmy"
        if not day_first and month_first >= min(2, len(a)):
            return "mdy"
    raise InputError(
        f"{place}: the order of day, month and year in dates such as {a[0]:02.0f}/{b[0]:02.0f}/{c[0]:02.0f} "
        'cannot be told. Set date_order to "dmy", "mdy" or "ymd", under [logs] in hindsea.toml or in a mapping file.'
    )


def _numbers(text: pa.Array) -> Floats:
    filled = compute.if_else(compute.equal(text, ""), None, compute.replace_substring(text, ",", "."))
    return filled.cast(pa.float64()).to_numpy(zero_copy_only=False)


def _is(text: pa.Array, word: str) -> Bools:
    return compute.equal(text, word).fill_null(False).to_numpy(zero_copy_only=False)
