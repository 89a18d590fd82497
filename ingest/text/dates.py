"""One cell of a date, a time of day or a zone, as people and programs write it."""

import math
import re
from collections.abc import Sequence
from datetime import UTC, date, datetime
from functools import lru_cache
from typing import Literal, NamedTuple

from ...models.core.months import MONTH_NUMBERS
from ...models.core.units import DAY_S
from .numbers import folded
from .patterns import deferred

Role = Literal["date", "time", "stamp"]
"""A column of dates, one of times beside it, or one of times with no other for their dates."""

ORDERS = ("dmy", "mdy", "ymd")
NAN = math.nan

_EPOCH = date(1970, 1, 1).toordinal()
_SERIAL_EPOCH = date(1899, 12, 30).toordinal() - _EPOCH
_YEARS = range(1600, 2200)
_FIRST_YEAR_OF_1900S = 69
_OTHER_LANGUAGES = {
    1: "januar januari janv janvier ene enero",
    2: "februar februari févr février febrero",
    3: "märz mär mrz maart mrt mars marzo",
    4: "avr avril abr abril",
    5: "mai mei mayo",
    6: "juni juin junio",
    7: "juli juil juillet julio",
    8: "augustus août agosto",
    9: "septembre septiembre",
    10: "okt oktober octobre octubre",
    11: "novembre noviembre",
    12: "dez dezember des desember déc décembre dic diciembre",
}
MONTHS = MONTH_NUMBERS | {name: number for number, names in _OTHER_LANGUAGES.items() for name in names.split()}
MONTH = f"(?:{'|'.join(sorted(MONTHS, key=len, reverse=True))})"

_YEAR = r"(?:1[789]\d\d|2[01]\d\d|'?\d\d)(?![\d:])"
_DATE = (
    r"\d{1,4}[-/.] ?\d\d?[-/.] ?\d{1,4}\.?(?![\d:])|\d{4}[ 年]\d\d?[ 月]\d\d?日?(?![\d:])|\d\d? \d\d? \d{4}"
    rf"|\d{{4}}[-/. ]{MONTH}[-/. ]\d\d?"
    rf"|\d\d?(?:st|nd|rd|th)?[-/. ]*{MONTH}\.?(?:[-/, ]*{_YEAR})?"
    rf"|{MONTH}[-/. ]*\d\d?(?:st|nd|rd|th)?(?![\d:])(?:[-/, ]+{_YEAR})?"
    r"|\d{8}"
)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[., ]+)?"
_DATE_FIRST = deferred(rf"{_WEEKDAY}({_DATE})(?:[t ,_/@]|at |- )*(.*)", re.ASCII)
_HOUR_AFTER_DATE = deferred(r"(\d{4}([- ])\d\d?\2\d\d?)\2(\d\d?)((?:\2\d\d){0,2})", re.ASCII)
_DATE_LAST = deferred(rf"(.+?)[ ,]+{_WEEKDAY}({_DATE})", re.ASCII)
_DATE_TIME_GROUP = deferred(rf"(\d\d)(\d{{4}}z?) ?({MONTH} ?{_YEAR})", re.ASCII)
_SERIAL = deferred(r"[1-7]\d{4}(?:[.,]\d+)?", re.ASCII)
_DOTTED_CLOCK = deferred(r"\d\d?\.\d\d\.\d\d")
_BARE_NUMBER = deferred(r"[0-9]{1,4}(?:[.,][0-9]+)?")
_PIECES = deferred(rf"\d+|{MONTH}", re.ASCII)
_NAMED_ZONES = {"cet": 1, "cest": 2, "mez": 1, "mesz": 2, "eet": 2, "eest": 3, "sast": 2, "sgt": 8, "hkt": 8}
_NAMED_ZONES |= {"awst": 8, "jst": 9, "kst": 9, "aest": 10, "aedt": 11, "nzst": 12, "nzdt": 13, "brt": -3}
"""Only names with one meaning: CST, IST and BST have several."""
_UTC_MARKS = ("z", "utc", "gmt")
_CLOCK = re.compile(
    r"(?:(\d\d?)[:h.](\d\d)(?:[:.](\d\d(?:[.,]\d+)?))?|(\d\d?)(\d\d)(\d\d)??|(\d\d?)h?) ?(?:h|hrs?|hours)? ?"
    r"(?:([ap])\.?m\.?)? ?[(\[]?(z|utc|gmt|l\.?t\.?|l|smt|zt|local(?: time)?|ship'?s time)?[)\],]? ?(?:[/=] ?)?"
    rf"([(\[])?((?:utc|gmt|zd|z)? ?[-+] ?[\d:.]+ ?(?:h|hrs?)?|zd ?\d\d?|utc|gmt|{'|'.join(_NAMED_ZONES)})?[)\]]?",
    re.ASCII,
)
_HOUR = r"\d\d?(?:[:.h]?\d\d)?"
_TWO_CLOCKS = deferred(
    rf"({_HOUR}[a-z.() ]*?) ?(?:[/(,= ]|(?<=[tz] )-|(?<=utc )-) ?(\d\d?[:.h]?\d\d[a-z.() ]*)", re.ASCII
)
_MARK_FIRST = deferred(rf"(lt|utc|gmt):? ?({_HOUR})", re.ASCII)
_SECOND_DATE = deferred(rf"(?<=[/(]) ?(?:{_DATE}) ", re.ASCII)
_WATCH = re.compile(rf"({_HOUR}) ?h? ?(?:-|to|bis|tot) ?({_HOUR})( ?[a-z(].*)?", re.ASCII)
_LONGEST_WATCH_S = 12 * 3600
_UNIX_TIME = deferred(r"(1[0-8]\d{8})(?:(\d{3})|\.0*)?", re.ASCII)
_ZONE = deferred(
    r"(utc|gmt|zd|z)? ?([-+]?) ?(?:(\d\d?)(?::?(\d\d)(?::00)?|([.,]\d+))?)? ?(?:h|hrs?|hours)? ?([ew])?", re.ASCII
)


class Day(NamedTuple):
    """Days since 1970 under each order of day, month and year; NaN where that order gives no date."""

    dmy: float = NAN
    mdy: float = NAN
    ymd: float = NAN


class Clock(NamedTuple):
    seconds: float = NAN
    """Since midnight; infinite for text that is no time."""
    offset_h: float = NAN
    utc: bool = False
    local: bool = False
    """With an offset, this marks one that comes from two clocks, and so may be out by a day."""


UNREADABLE = Clock(math.inf)


def day_number(year: int, month: int, day: int) -> float:
    try:
        return date(year, month, day).toordinal() - _EPOCH if year in _YEARS else NAN
    except ValueError:
        return NAN


def _year(text: str) -> int:
    year = int(text)
    return year if len(text) != 2 else year + (1900 if year >= _FIRST_YEAR_OF_1900S else 2000)


def split_stamp(cell: str, role: Role) -> tuple[str, str]:
    """The date and the time of day in a cell. Its column says what a cell with only one of them holds."""
    text = cell.strip().lower() if cell.isascii() else folded(cell)
    dated = role == "date"
    if len(text) > 80:
        return "?", "?"
    if not dated and _WATCH.fullmatch(text) and not re.search(MONTH, text):
        return "", text
    if match := _UNIX_TIME.fullmatch(text):
        moment = datetime.fromtimestamp(int(match[1]), UTC)
        return f"{moment:%Y-%m-%d}", f"{moment:%H:%M:%S}.{match[2] or 0}z"
    if match := _HOUR_AFTER_DATE.fullmatch(text):
        return match[1], match[3] + match[4].replace(match[2], ":")
    if (match := _DATE_FIRST.fullmatch(text)) and (dated or match[2] or not _DOTTED_CLOCK.fullmatch(text)):
        return match[1], match[2]
    if _SERIAL.fullmatch(text) and (role != "time" or not text.isdigit()):
        serial = float(text.replace(",", "."))
        return str(int(serial)), _as_clock(serial % 1) if serial % 1 else ""
    if match := _DATE_TIME_GROUP.fullmatch(text):
        return f"{match[1]} {match[3]}", match[2]
    if match := _DATE_LAST.fullmatch(text):
        return match[2], match[1]
    return (text, "") if dated else ("", text)


def _as_clock(fraction: float) -> str:
    """A fraction of a day, to the minute if its few decimals allow that."""
    seconds = round(fraction * DAY_S)
    if abs(seconds - 60 * round(seconds / 60)) <= 5 and round(fraction, 4) == round(fraction, 9):
        seconds = 60 * round(seconds / 60)
    return f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"


@lru_cache(maxsize=50_000)
def read_day(text: str, month: tuple[int, int] | None) -> Day:
    """A date from `split_stamp`. One with no year, or only a day, lies in or after `month`."""
    if _SERIAL.fullmatch(text):
        return Day(*[_SERIAL_EPOCH + int(float(text.replace(",", ".")))] * 3)
    if re.fullmatch(r"[0-9]{6}|[0-9]{8}", text):
        if len(text) == 8 and not math.isnan(day := day_number(int(text[:4]), int(text[4:6]), int(text[6:]))):
            return Day(day, day, day)
        return _by_order(text[:2], text[2:4], text[4:])
    if not re.fullmatch(rf"{_DATE}|\d\d?(?:[-/.]\d\d?\.?)?", text, re.ASCII):
        return Day()
    pieces = _PIECES.findall(text)
    if len(pieces) < 3:
        return _completed(pieces, month) if month else Day()
    first, second, third = pieces
    if first in MONTHS:
        day = day_number(_year(third), MONTHS[first], int(second))
    elif len(first) == 4:
        day = day_number(int(first), MONTHS.get(second) or int(second), int(third))
    elif second in MONTHS:
        day = day_number(_year(third), MONTHS[second], int(first))
    else:
        return _by_order(first, second, third)
    return Day(day, day, day)


def _by_order(first: str, second: str, third: str) -> Day:
    year = _year(third)
    year_first = day_number(_year(first), int(second), int(third)) if len(third) <= 2 else NAN
    return Day(day_number(year, int(second), int(first)), day_number(year, int(first), int(second)), year_first)


def _completed(pieces: list[str], start: tuple[int, int]) -> Day:
    def nearest(month: int, day: str) -> float:
        # A log for March may start on the last day of February, and one for December end in January.
        return day_number(start[0] + (start[1] - month > 1) - (month - start[1] == 11), month, int(day))

    if len(pieces) == 1:
        return Day(*[nearest(start[1], pieces[0])] * 3)
    first, second = pieces
    if first in MONTHS or second in MONTHS:
        return Day(*[nearest(MONTHS[first], second) if first in MONTHS else nearest(MONTHS[second], first)] * 3)
    return Day(nearest(int(second), first), nearest(int(first), second))


def is_date(cell: str) -> bool:
    """Whether a cell holds a whole date, in any order and with or without a time."""
    return not all(map(math.isnan, read_day(split_stamp(cell, "date")[0], None)))


def lacks_year(text: str) -> bool:
    return bool(re.fullmatch(rf"\d\d?|\d\d?[-/.]\d\d?\.?|\d\d?\W*{MONTH}\.?|{MONTH}\W*\d\d?", text, re.ASCII))


def clock_style(texts: list[str]) -> str:
    """What the bare numbers among a column's distinct times are: "fraction" of a day, "hhmm", "hours" or "decimal"."""
    numbers = [text.replace(",", ".") for text in texts if ":" not in text and _BARE_NUMBER.fullmatch(text)]
    fractions = [number for number in numbers if float(number) % 1]
    if fractions and 2 * sum(float(number) < 1 for number in fractions) > sum(float(number) > 0 for number in numbers):
        return "fraction"
    if 2 * sum(len(number.partition(".")[0]) > 2 for number in numbers) >= max(len(numbers), 1):
        return "padded" if any(len(number) == 4 and number[0] == "0" for number in numbers) else "hhmm"
    return "decimal" if any(round(float(number) % 1, 6) >= 0.6 for number in fractions) else "hours"


def watch_ends(texts: Sequence[str], *, with_date: bool) -> dict[str, Clock]:
    """The end of each watch among a column's distinct times, unless "08:00-12:00" is there a time with its zone.

    A zone stays while the times change. After a date it is so usual that the watches must also follow one another.
    """
    if not (found := {text: watch for text in texts if (watch := _as_watch(text))}):
        return {}
    starts = {text: start.seconds for text, (start, _) in found.items()}
    ends = {text: end for text, (_, end) in found.items()}
    spans = {text: (ends[text].seconds - start) % DAY_S or DAY_S for text, start in starts.items()}
    watches = [text for text, span in spans.items() if span <= _LONGEST_WATCH_S]
    opening, closing = {starts[text] for text in found}, {ends[text].seconds for text in found}
    by_half_days = any(starts[text] == DAY_S / 2 and 0 < ends[text].seconds < DAY_S / 2 for text in found)
    if by_half_days or 4 * len(watches) < 3 * len(found) or len(closing) < len(opening) / 2 + (len(opening) == 2):
        return {}
    if with_date and not (len(opening) > 1 and opening & closing):
        return {}
    return {text: ends[text]._replace(seconds=starts[text] + spans[text]) for text in watches}


@lru_cache(maxsize=10_000)
def _as_watch(text: str) -> tuple[Clock, Clock] | None:
    """The start and the end, if a text can be read as two times."""
    if not (("-" in text or " " in text) and (match := _WATCH.fullmatch(text))):
        return None
    start, end = (read_clock(each, "hours", with_date=False) for each in (match[1], match[2] + (match[3] or "")))
    return start, end


@lru_cache(maxsize=200_000)
def read_clock(text: str, style: str, *, with_date: bool) -> Clock:
    """A time of day from `split_stamp`."""
    if not text:
        return Clock()
    if text.startswith(("noon", "midday")):
        text = re.sub("^(?:noon|midday)", "12:00", text)
    if text.startswith(("lt", "utc", "gmt")):
        text = _MARK_FIRST.sub(r"\2 \1", text)
    text = text.replace(" noon", "")
    if _BARE_NUMBER.fullmatch(text):
        text = _bare_number(text.replace(",", "."), style)
    if not (match := _CLOCK.fullmatch(text)):
        return _of_two_clocks(text)
    hour, minute = int(match[1] or match[4] or match[7]), int(match[2] or match[5] or 0)
    second = float((match[3] or match[6] or "0").replace(",", "."))
    half, zone, bracket, offset = match[8], match[9], match[10], match[11]
    if half and hour not in (range(13) if half == "a" else range(1, 24)):
        return UNREADABLE
    seconds = (hour % 12 + 12 * (half == "p") if half else hour) * 3600 + minute * 60 + second
    # Alone in its cell, 08:00-12:00 is a watch and not a time with its zone.
    watch = offset and offset[0] == "-" and not (with_date or zone or bracket)
    offset_h = read_zone(offset)[0] if offset else NAN
    if seconds > DAY_S or minute > 59 or second >= 60 or watch or (offset and math.isnan(offset_h)):
        return UNREADABLE
    if zone in _UTC_MARKS and offset and (bracket or offset[0].isalpha()):
        # "1000 UTC (ZD -2)" is in UTC, and "1000 UTC (+2)" may or may not be.
        return Clock(seconds, utc=True) if offset[0].isalpha() else UNREADABLE
    return (
        Clock(seconds, offset_h) if offset else Clock(seconds, NAN, zone in _UTC_MARKS, zone not in (None, *_UTC_MARKS))
    )


def _of_two_clocks(text: str) -> Clock:
    """Such as "1200 LT / 1000 UTC". The date beside it is taken to be the first clock's."""
    if not (match := _TWO_CLOCKS.fullmatch(_SECOND_DATE.sub("", text))):
        return UNREADABLE
    first, second = (read_clock(part.strip(), "hhmm", with_date=False) for part in match.groups())
    ahead_h = ((first.seconds - second.seconds) / 3600 + 12) % 24 - 12
    if first.utc == second.utc or ahead_h * 4 % 1 != 0:
        return UNREADABLE
    return first if first.utc else Clock(first.seconds, ahead_h, local=True)


def _bare_number(text: str, style: str) -> str:
    number = float(text)
    if style == "fraction":
        return _as_clock(number) if number <= 1 else "?"
    if number % 1 or (style != "decimal" and re.fullmatch(r"\d\d?\.00", text)):
        return _as_clock(number / 24) if style == "decimal" else text
    whole = text.partition(".")[0]
    if style == "padded" and len(whole) < 3 and number:
        return "?"
    return whole.zfill(4) if style in ("hhmm", "padded") else whole


def read_zone(cell: str) -> tuple[float, bool]:
    """Hours as written, and whether the cell itself makes them an offset from UTC, as `UTC+2` and `2E` do."""
    if (text := folded(cell[:40])) in _NAMED_ZONES:
        return float(_NAMED_ZONES[text]), True
    match = _ZONE.fullmatch(text)
    if not match or not (match[3] or (match[1] in ("utc", "gmt", "z") and not match[2])) or int(match[4] or 0) > 59:
        return NAN, False
    prefix, sign, hours, minutes, decimals, side = match.groups()
    size = int(hours or 0) + int(minutes or 0) / 60 + float((decimals or "0").replace(",", "."))
    if size > 14 or size * 4 % 1 or (side and sign):
        return NAN, False
    return size * (-1 if sign == "-" or side == "w" else 1) * (-1 if prefix == "zd" else 1) + 0.0, bool(prefix or side)
