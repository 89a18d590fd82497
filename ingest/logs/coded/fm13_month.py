"""The month of FM 13 reports, which state only the day."""

import calendar
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from ....models.core.arrays import Floats, Ints
from ....models.core.errors import InputError
from ....models.core.months import MONTH_NUMBERS, MONTH_WORD

_YEAR, _MONTH, _DAY = r"(?P<year>19[4-9]\d|20\d\d)", r"(?P<month>0[1-9]|1[0-2])", r"(?P<day>0[1-9]|[12]\d|3[01])"
_NAME = rf"(?<![a-z])(?P<month>{MONTH_WORD})(?![a-z])"
_DATES = tuple(
    re.compile(rf"(?<!\d){pattern}(?!\d)")
    for pattern in (
        rf"{_YEAR}[-_./]{_MONTH}([-_./]{_DAY})?",
        rf"{_YEAR}{_MONTH}({_DAY}(\d\d){{0,3}})?",
        rf"{_NAME}[-_. ]?{_YEAR}",
        rf"{_YEAR}[-_./ ]?{_NAME}",
    )
)
_NEAR_DAYS = 10
_EARLY, _LATE = 9, 22


@dataclass(frozen=True)
class FileDate:
    year: int
    month: int
    day: int | None = None


def file_date(name: str, stated: tuple[int, int] | None, heading_times: Collection[str]) -> FileDate:
    """From a mapping, else the last date in the file's path. 201205 is no date if a bulletin is headed so."""
    found = [m for pattern in _DATES for m in pattern.finditer(name.lower()) if m[0] not in heading_times]
    named = None
    if found:
        parts = max(found, key=lambda match: match.end()).groupdict()
        month = MONTH_NUMBERS.get(parts["month"]) or int(parts["month"])
        named = FileDate(int(parts["year"]), month, int(parts["day"]) if parts.get("day") else None)
    if stated and not (named and (named.year, named.month) == stated):
        return FileDate(*stated)
    if named is None:
        raise InputError(
            f"{name}: FM 13 reports state the day, but not the month or year. Put them in the file's name, "
            'as in "reports_2020-01.bbxx", or give month = "2020-01" in a mapping file.'
        )
    return named


def month_offsets(name: str, date: FileDate, days: Floats, stations: Sequence[str]) -> Ints:
    """For each report, -1, 0 or 1 months from the file's. Raises `InputError` where that cannot be known."""
    if date.day is not None:
        before = calendar.monthrange(date.year - (date.month == 1), (date.month - 2) % 12 + 1)[1]
        length = calendar.monthrange(date.year, date.month)[1]
        distance = np.abs(days[:, None] + np.array([-before, 0, length]) - date.day)
        if (distance.min(axis=1) <= _NEAR_DAYS).all():
            return distance.argmin(axis=1) - 1
    if _runs_past_month_end(days, stations):
        raise InputError(
            f"{name}: the reports run past the end of a month, so {date.year}-{date.month:02} does not date them all. "
            f"Split the file by month, or put a day within {_NEAR_DAYS} days of every report in its name, "
            'as in "reports_2020-01-31.bbxx".'
        )
    return np.zeros(len(days), dtype=np.int64)


def _runs_past_month_end(days: Floats, stations: Sequence[str]) -> bool:
    """A whole month sorted by ship also steps from late to early, but never within one ship's reports."""
    whole_month = ((days > _EARLY) & (days < _LATE)).any()
    last: dict[str, float] = {}
    for day, station in zip(days.tolist(), stations, strict=True):
        key = station if whole_month else ""
        if day <= _EARLY and last.get(key, 0) >= _LATE:
            return True
        last[key] = day
    return False
