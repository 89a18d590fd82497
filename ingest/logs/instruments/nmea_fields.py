"""The fields of an NMEA 0183 sentence as numbers. An empty field is NaN, never zero."""

import math
import re
from datetime import date

from ....models.core.units import DAY_S
from ...text.units import KNOTS_PER

NAN = math.nan
KNOTS_PER_LETTER = {"N": 1.0, "M": KNOTS_PER["m/s"], "K": KNOTS_PER["km/h"], "S": KNOTS_PER["mph"]}
NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)")

_TIME = re.compile(r"([01]\d|2[0-3])([0-5]\d)([0-6]\d(?:\.\d*)?)")
_EPOCH = date(1970, 1, 1).toordinal()
_FIRST_GPS_YEAR = 1980


class SentenceError(ValueError):
    """A sentence that cannot be used. The text completes "The sentence ..."."""


def check_length(fields: list[str], count: int) -> None:
    if len(fields) < count:
        raise SentenceError(f"has {len(fields)} fields, and needs {count}")


def number(text: str) -> float:
    text = text.strip()
    if NUMBER.fullmatch(text):
        return float(text)
    return refuse(text, "a number") if text else NAN


def refuse(text: str, meant: str) -> float:
    raise SentenceError(f'has "{text[:30]}" for {meant}')


def signed(text: str, side: str, sides: str) -> float:
    """A size and the letter of its side. The first of `sides` is positive."""
    size = number(text)
    if side not in tuple(sides) and abs(size) > 0:
        return refuse(f"{text},{side}", f"an angle and {sides[0]} or {sides[1]}")
    return -abs(size) if side == sides[1] else size


def knots(fields: list[str], letters: str) -> float:
    """The first that is given of some speeds, each followed by its unit. `letters` are the units in the standard."""
    for text, stated, letter in zip(fields[::2], [*fields[1::2], ""], letters, strict=False):
        if text.strip():
            return number(text) * KNOTS_PER_LETTER.get(stated, KNOTS_PER_LETTER[letter])
    return NAN


def time_of_day_s(text: str) -> float:
    if match := _TIME.fullmatch(text):
        return int(match[1]) * 3600 + int(match[2]) * 60 + float(match[3])
    return refuse(text, "a time") if text else NAN


def midnight_s(day: str, month: str, year: str) -> float:
    """A date, in seconds since 1970."""
    if not (day + month + year).strip("0"):
        return NAN
    try:
        full = int(year) if len(year) == 4 else (int(year) - _FIRST_GPS_YEAR) % 100 + _FIRST_GPS_YEAR
        if len(year) in (2, 4) and _FIRST_GPS_YEAR <= full < 2200:
            return float((date(full, int(month), int(day)).toordinal() - _EPOCH) * DAY_S)
    except (ValueError, OverflowError):
        pass
    return refuse(f"{day}/{month}/{year}", "a date")


def coordinate(text: str, side: str, sides: str) -> float:
    """From degrees and minutes written as one number."""
    if not text:
        return NAN
    degrees, minutes = divmod(number(text), 100)
    value = degrees + minutes / 60
    if side not in tuple(sides) or minutes >= 60 or not 0 <= value <= (90 if sides == "NS" else 180):
        return refuse(f"{text},{side}", "a position")
    return value if side == sides[0] else -value
