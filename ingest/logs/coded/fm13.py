"""FM 13 SHIP (BBXX): the five-figure groups in which ships send their weather reports."""

import calendar
import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

import numpy as np

from ....models.core.arrays import Floats, Ints, Times
from ....models.core.errors import InputError
from ....models.core.months import MONTH_NUMBERS, MONTH_WORD
from ...files import Source
from ..draft import NO_NAME, Draft
from ..lines import head_lines, line_blocks
from ..log import Hints, Log, LogFormat
from . import wmo
from .fixed_width import calendar_times
from .fm13_groups import START, Groups, MalformedError, ShipMessage, despite_time_or_place, groups_of, messages

_LATITUDE_GROUP = re.compile(rb"99\d{3}\s")
PLAIN_LANGUAGE = "line of plain language"
_NO_GROUPS = Groups(NO_NAME, "", "", "", "", "", "", {})


def _recognises(head: bytes) -> bool:
    """A table that merely quotes a report, in a column of remarks, has separators on that line."""
    if not _LATITUDE_GROUP.search(b"\n".join(head_lines(head)) + b"\n"):
        return False
    lines = [line.decode("latin-1") for line in head_lines(head) if not re.search(rb"[,;|\t]", line.strip())]
    return any(m.of_ship and START.match(" ".join(m.words[:4])) for m in messages(lines[:400]))


def _read(source: Source, hints: Hints) -> list[Log]:
    blocks = (block.decode(errors="replace") for _, block in line_blocks(source))
    found = list(messages(line for block in blocks for line in block.split("\n")[:-1]))
    draft = Draft(np.array([message.line for message in found], np.int64), lambda row: " ".join(found[row].words))
    lone_words = [
        len(message.words) == 1 and message.words[0].isalpha() and message.words[0] != "NIL" for message in found
    ]
    draft.skip(np.array([message.is_plain for message in found], bool) | np.array(lone_words, bool), PLAIN_LANGUAGE)
    draft.skip(np.array([not message.of_ship for message in found], bool), "report in another code than BBXX")
    draft.skip(np.array([m.words[-1] == "NIL" and len(m.words) <= 3 for m in found], bool), "NIL report")
    reports = _split(draft, found)

    def figures(group: Callable[[Groups], str], first: int, last: int) -> Floats:
        """Counted from 1 within the group."""
        texts = (group(report)[first - 1 : last] for report in reports)
        return np.array([float(text) if text.isdecimal() else np.nan for text in texts])

    vessel = np.array([report.call_sign for report in reports], dtype=object)
    draft.platform[:] = [wmo.platform_of(name) for name in vessel.tolist()]
    day, hour = figures(lambda r: r.time, 1, 2), figures(lambda r: r.time, 3, 4)
    time_utc, note = _times(draft, source, hints, found, day, hour)
    wmo.set_position(
        draft, figures(lambda r: r.lon, 1, 1), figures(lambda r: r.lat, 3, 5), figures(lambda r: r.lon, 2, 5)
    )
    speed = np.fmax(figures(lambda r: "" if r.strong_wind else r.wind, 4, 5), figures(lambda r: r.strong_wind, 3, 5))
    wmo.set_wind(draft, figures(lambda r: r.time, 5, 5), figures(lambda r: r.wind, 2, 3), speed)
    wmo.set_way(draft, course_code=figures(lambda r: r.way, 4, 4), speed_code=figures(lambda r: r.way, 5, 5))
    _set_waves(draft, lambda key, first, last: figures(lambda r: r.sea.get(key, ""), first, last))
    return [draft.finish(FM13.name, vessel, time_utc, [note])]


def _split(draft: Draft, found: Sequence[ShipMessage]) -> list[Groups]:
    reports, faults = [], []
    for message in found:
        try:
            reports.append(groups_of(message.words))
            faults.append("")
        except MalformedError as error:
            reports.append(despite_time_or_place(message.words) or _NO_GROUPS)
            faults.append(f"{error} Correct the report; a group that was not observed is written as /////.")
    draft.reject(np.array([bool(fault) for fault in faults], bool), faults.__getitem__)
    return reports


def _times(
    draft: Draft, source: Source, hints: Hints, found: Sequence[ShipMessage], day: Floats, hour: Floats
) -> tuple[Times, str]:
    date, origin = file_date(source.name, hints, {message.heading_time or "" for message in found})
    if date.day is None:
        bulletin_day = np.array([float(m.heading_time[:2]) if m.heading_time else np.nan for m in found])
        draft.reject(
            (bulletin_day <= 2) & (day >= 28),
            lambda row: (
                f"A report of day {day[row]:g} in a bulletin of day {bulletin_day[row]:g} may be of either month. "
                "Put the bulletin's date in the file's name, as in \"reports_2020-02-01.bbxx\"."
            ),
        )
    rows = np.flatnonzero(draft.kept)
    months = np.full(len(draft), date.year * 12.0 + date.month - 1)
    months[rows] += month_offsets(source.name, date, day[rows], [found[row].words[0] for row in rows.tolist()])
    year, month = months // 12, months % 12 + 1
    time_utc = calendar_times(year, month, day, hour)
    draft.reject(
        np.isnat(time_utc),
        lambda row: f"{year[row]:.0f}-{month[row]:02.0f} has no day {day[row]:g}. Check the month given for the file.",
    )
    return time_utc, f"The file is taken to be of {date.year}-{date.month:02}, from {origin}."


def _set_waves(draft: Draft, figures: Callable[[str, int, int], Floats]) -> None:
    """1PPHH is the whole sea as measured, and 70HHH refines its height; 2PPHH is the wind sea as estimated."""
    refined = np.where(figures("7", 2, 2) == 0, figures("7", 3, 5) / 10, np.nan)
    total = np.where(np.isnan(refined), figures("1", 4, 5) * wmo.HALF_METRE, refined)
    wmo.set_waves(draft, "total", height_m=total, period=figures("1", 2, 3))
    draft.measured |= ~np.isnan(total)
    sea = figures("2", 4, 5) * wmo.HALF_METRE
    only_total = np.isnan(sea) & draft.measured
    wmo.set_waves(
        draft,
        "sea",
        height_m=np.where(only_total, total, sea),
        period=np.where(only_total, draft.values["total_period_s"], figures("2", 2, 3)),
    )
    for system, key, first in (("swell", "4", 2), ("swell2", "5", 4)):
        wmo.set_waves(
            draft,
            system,
            height_m=figures(key, 4, 5) * wmo.HALF_METRE,
            period=figures(key, 2, 3),
            direction=figures("3", first, first + 1),
        )


FM13 = LogFormat("FM 13", _recognises, _read)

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


def file_date(name: str, hints: Hints, heading_times: Collection[str]) -> tuple[FileDate, str]:
    """The date and its origin: a mapping, else the last in the file's path, else the day on which it was mailed.

    201205 is no date if a bulletin is headed so.
    """
    stated, sent = hints.month, hints.mail.sent
    found = [m for pattern in _DATES for m in pattern.finditer(name.lower()) if m[0] not in heading_times]
    named = None
    if found:
        parts = max(found, key=lambda match: match.end()).groupdict()
        month = MONTH_NUMBERS.get(parts["month"]) or int(parts["month"])
        named = FileDate(int(parts["year"]), month, int(parts["day"]) if parts.get("day") else None)
    if stated and not (named and (named.year, named.month) == stated):
        return FileDate(*stated), "its mapping"
    if sent and (named is None or (named.day is None and (named.year, named.month) == (sent.year, sent.month))):
        return FileDate(sent.year, sent.month, sent.day), "the day of its mail"
    if named is None:
        raise InputError(
            f"{name}: FM 13 reports state the day, but not the month or year. Put them in the file's name, "
            'as in "reports_2020-01.bbxx", or give month = "2020-01" in a mapping file.'
        )
    return named, "its name"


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
