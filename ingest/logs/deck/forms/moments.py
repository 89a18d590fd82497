"""The dates, times of day, zones and positions in a value, however many it has and in whichever order."""

import re
from collections.abc import Iterator, Sequence

from ....text.dates import MONTH
from ....text.patterns import deferred
from ..fields import Terms
from .labels import CLOCKS

Piece = tuple[Terms, str]
"""What a header would say of a value, and the value as its cell."""

OFFSET = frozenset({"utc", "offset", "h"})

_MARK = r"(?:(?<![a-z])(?:z|zulu|utc|gmt|(?P<local>lt|l\.t\.?|l/t|smt|local|ship'?s(?: mean)? time))(?![a-z]))"
_YEAR = r"(?:(?!(?:19|20)[03]0 ?(?:z|utc|gmt|lt|h))(?:19|20)\d\d|'?\d\d)(?![\d:]|\.\d)"
_DATE = deferred(
    rf"(?<![\d.:])(?:(?P<day>[0-3]\d)[/ ]?(?P<clock>[0-2]\d[0-5]\d)(?P<mark> ?(?:z|utc|gmt|lt))?"
    rf"(?:[ /]?(?P<month>{MONTH}(?![a-z])(?:[ /]?{_YEAR})?)|(?<=\d{{6}}z)|(?<=\d/\d{{4}}z))"
    rf"|(?:19|20)\d\d(?P<joint>[-/.])(?:\d\d?|{MONTH})(?P=joint)\d\d?|(?:19|20)\d\d {MONTH} \d\d?(?![\d:])"
    rf"|\d\d?(?P<other>[-/.]) ?\d\d?(?P=other) ?(?:\d{{4}}|\d\d)(?![\d:])|\d\d? \d\d? (?:19|20)\d\d(?!\d)"
    rf"|\d\d?(?:st|nd|rd|th)?(?: of)?[-/. ]*{MONTH}(?![a-z])\.?(?:[-/, ]*{_YEAR})?"
    rf"|(?<![a-z]){MONTH}[-/. ]*\d\d?(?:st|nd|rd|th)?(?![\d:])(?:[-/, ]+{_YEAR})?)"
)
_DATE_IN_ANY_CASE = deferred(_DATE.pattern, re.IGNORECASE)
_CLOCK = deferred(
    r"(?<![\d.:])(?:(?:[01]?\d|2[0-4])[:h.][0-5]\d(?::\d\d)?|(?:[01]\d|2[0-4])[0-5]\d)(?![\d:]|\.\d)(?: ?[ap]\.?m\b)?"
)
_ZONE = deferred(
    r"(?:(?:utc|gmt|zd) ?[-+](?: ?\d\d?(?:[:.]\d\d?)?|\d{4})|(?:(?<![a-z] )\+|(?<=lt )\+|(?<=\()-|(?<=:\d\d:\d\d)-|^-)"
    r" ?\d\d?(?::?\d\d|\.\d)?)(?![\d:]| ?l\.?t)"
)
_MARKS = deferred(_MARK)
_SPREADSHEET_TIME = deferred(r"(?:1899|190[04])-\d\d-\d\d ")
_DEGREES = r"\d{1,7}(?:[-\d°º'\":.,* \u2019\u2032]|deg|min|o(?= ?\d)){0,24}?"
_POSITION = deferred(
    rf"(?<![\w.:])({_DEGREES}(?:[ns]|north|south))(?![a-z])[-., ;/]*({_DEGREES}(?:[ew]|east|west))\b"
    rf"|\b([ns] ?{_DEGREES})[- ,;/]+([ew] ?\d[-\d°º'\":. \u2019\u2032]*)"
)


def has_date(text: str) -> bool:
    return bool(_DATE.search(text[:200].lower()))


def dates_in(text: str) -> list[str]:
    return [found[0] for found in _DATE.finditer(text[:500].lower()) if not found["day"]]


def without_moments(text: str) -> str:
    """A title with a comma for its date, which would pass for part of a ship's name."""
    return _DATE_IN_ANY_CASE.sub(",", text)


def is_clock(text: str) -> bool:
    return bool(_CLOCK.fullmatch(_MARKS.sub("", text[:50].lower()).strip()))


def clock_marks(text: str) -> Terms:
    return frozenset(map(_mark, _MARKS.finditer(text[:200].lower())))


def _mark(found: re.Match[str]) -> str:
    return "local" if found["local"] else "utc"


def position_in(text: str) -> tuple[str, str]:
    """A latitude and a longitude with their letters, and the text with those blanked. A date or time may come first."""
    text = text[:500].lower()
    dated = _DATE.search(text)
    marks = list(_MARKS.finditer(text))
    for start in (*(mark.end() for mark in reversed(marks)), dated.end() if dated else 0, 0):
        if found := _POSITION.search(text, start):
            position = re.sub("deg|min", " ", " ".join(filter(None, found.groups()))).strip(" ,").upper()
            return position, text[: found.start()] + " " * len(found[0]) + text[found.end() :]
    return "", text


def moments_in(text: str, slots: Sequence[Terms], *, labelled: bool) -> Iterator[Piece]:
    """Each date, time and zone. `slots` are the label's, and say which clock a time with no mark of its own is by.

    Where no label says that the text is a time, a bare number is none.
    """
    said = frozenset().union(*slots)
    orders, zones = said & {"dmy", "mdy", "ymd"}, [term for term in said if term.startswith("UTC")]
    text = _SPREADSHEET_TIME.sub("", text[:200].lower()).replace("1900-01-01", "24:00")
    dates: list[str] = []

    def take_date(found: re.Match[str]) -> str:
        if not found["day"]:
            dates.append(found[0].replace(" of", ""))
            return " "
        dates.append(f"{found['day']} {found['month'] or ''}".strip())
        return f" {found['clock']}{found['mark'] or ''} "

    rest = _DATE.sub(take_date, text)
    zones += _ZONE.findall(rest.strip())
    rest = _ZONE.sub(" ", rest.strip())
    clocks = list(_CLOCK.finditer(rest))
    if not labelled and not dates and not _MARKS.search(rest):
        return
    marks = _marks_of(clocks, rest, slots, zoned=bool(zones))
    for zone in dict.fromkeys(zones):
        yield OFFSET if zone[0].isalpha() else frozenset({"zone"}), zone.lower()
    for date, mark in zip(dates, [*marks, *[frozenset()] * len(dates)], strict=False):
        own = _marks_in(slots) if not clocks or len(_marks_in(slots)) == 1 else mark
        yield frozenset({"date", *orders, *(own if len(own) == 1 else ())}), date
    for clock, mark in zip(clocks, marks, strict=True):
        # A spreadsheet gives a bare date the time 00:00:00.
        if "time" in said or clock[0] != "00:00:00":
            yield frozenset({"time", *mark}), clock[0]
    leftover = _MARKS.sub("", rest).strip(" ,/-()t")
    if labelled and not clocks and (re.search(r"\d", leftover) or leftover == "noon"):
        part = "date" if "date" in said and not dates else "time"
        yield frozenset({part, *orders, *(clock_marks(rest) or _marks_in(slots))}), re.sub(r"\s+", " ", leftover)


def _marks_in(slots: Sequence[Terms]) -> Terms:
    return frozenset().union(*slots) & CLOCKS


def _marks_of(clocks: Sequence[re.Match[str]], text: str, slots: Sequence[Terms], *, zoned: bool) -> list[Terms]:
    """For each time, its clock: by the marks in the text, which all come before or all after, or else by the label."""
    marks = list(_MARKS.finditer(text))
    in_label = [slot & CLOCKS for slot in slots if slot & CLOCKS]
    if len(marks) == len(clocks):
        return [frozenset({_mark(mark)}) for mark in marks]
    if not marks and len(in_label) == len(clocks):
        return in_label
    found = []
    for clock, following in zip(clocks, [*clocks[1:], None], strict=False):
        own = [mark for mark in marks if clock.end() <= mark.start() < (following.start() if following else len(text))]
        stated = _marks_in(slots) if len(_marks_in(slots)) == 1 else frozenset({"local"} if zoned else ())
        found.append(frozenset({_mark(own[0])}) if own else stated)
    return found
