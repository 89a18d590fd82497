"""Numbers, times and lists as a report writes them. What is missing is written as nothing."""

import calendar
import math
import re
from collections.abc import Iterable
from datetime import datetime, timedelta

_UNITS = {"deg": "°", "m/s2": "m/s²", "kg/cm2": "kg/cm²", "t/m2": "t/m²"}
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_MOST_PLACES = 8
_NO_BREAK = "\N{NO-BREAK SPACE}"


def visible(text: str) -> str:
    """Control characters spelt out. They would break a file, command a terminal, or turn the text after them around."""
    return _CONTROLS.sub(lambda match: ascii(match[0])[1:-1], text)


def number(value: float | None, places: int | None = None) -> str:
    """To three figures, unless the places are given."""
    if value is None or not math.isfinite(value):
        return ""
    if places is None:
        places = 2 if abs(value) < 9.995 else 1 if abs(value) < 99.95 else 0
    return f"{value:z,.{places}f}"


def places_apart(value: float | None, threshold: float | None) -> int | None:
    """The decimals that keep a value from reading the same as its threshold; None if three figures do."""
    if value is None or threshold is None or math.isclose(value, threshold) or number(value) != number(threshold):
        return None
    return next(
        (n for n in range(len(number(value).partition(".")[2]), 6) if round(value, n) != round(threshold, n)), 6
    )


def unit(name: str | None) -> str:
    return _UNITS.get(name or "", name or "")


def amount(value: float | None, unit_name: str | None, places: int | None = None) -> str:
    if value and not unit_name and abs(value) < 0.1:  # a fatigue damage must not read as none
        places = max(places or 0, min(1 - math.floor(math.log10(abs(value))), _MOST_PLACES))
    text, sign = number(value, places), unit(unit_name)
    return text and text + (sign if sign in ("", "°", "%") else _NO_BREAK + sign)


def share(ratio: float | None) -> str:
    """A whole percentage, which reads 100% only if it is."""
    if ratio is None or not math.isfinite(ratio):
        return ""
    if round(ratio, 2) == 1 and not math.isclose(ratio, 1):
        return f"{max(ratio, 1.001) if ratio > 1 else min(ratio, 0.999):.1%}"
    return f"{ratio:,.0%}"


def rate(chance: float | None) -> str:
    if chance is None or not math.isfinite(chance):
        return ""
    if chance in (0, 1):
        return f"{chance:.0%}"
    if 0.999 < chance < 1:
        return "over 99.9%"
    return "under 0.01%" if chance < 0.0001 else f"{chance:.2%}" if chance < 0.01 else f"{chance:.1%}"


def span(low: str, high: str) -> str:
    return f"{low} to {high}" if low and high and low != high else low or high


def height_band(from_m: float, to_m: float | None) -> str:
    return f"{from_m:g} m and more" if to_m is None else f"{from_m:g} to {to_m:g} m"


def day(time: datetime | None) -> str:
    return f"{time.day} {month(time.month)} {time.year}" if time else ""


def month(index: int | None) -> str:
    return calendar.month_name[index] if index else ""


def moment(time: datetime | None) -> str:
    return f"{time:%Y-%m-%d %H:%M}" if time else ""


def iso_moment(time: datetime) -> str:
    return f"{time:%Y-%m-%dT%H:%M}Z"


def brief_moment(time: datetime | None) -> str:
    """Where the year goes without saying."""
    return f"{time.day} {time:%b %H:%M} UTC" if time else ""


def duration(length: timedelta) -> str:
    hours = length / timedelta(hours=1)
    return f"{hours:.0f}{_NO_BREAK}h" if hours < 72 else count(hours / 24, "day")


def fix(lat: float, lon: float) -> str:
    """In degrees and whole minutes, as a navigator writes it."""

    def angle(degrees: float, places: int, sides: str) -> str:
        whole, minutes = divmod(round(60 * abs(degrees)), 60)
        return f"{whole:0{places}}°{minutes:02}\N{PRIME}{sides[bool(degrees < 0)]}"

    return f"{angle(lat, 2, 'NS')} {angle((lon + 180) % 360 - 180, 3, 'EW')}"


def position(lat: float | None, lon: float | None) -> str:
    if lat is None or lon is None:
        return ""
    return f"{abs(lat):.1f}°{'NS'[lat < 0]} {abs(lon):.1f}°{'EW'[lon < 0]}"


def count(n: float, noun: str, plural: str = "") -> str:
    return f"{n:,.0f} {noun if round(n) == 1 else plural or noun + 's'}"


def listed(texts: Iterable[str], most: int = 6) -> str:
    names = list(texts)
    if len(names) > most + 1:
        names[most:] = [f"{len(names) - most:,} more"]
    return joined(" and ", ", ".join(names[:-1]), *names[-1:])


def joined(separator: str, *parts: str | None) -> str:
    """The parts that are not empty."""
    return separator.join(filter(None, parts))


def lower(label: str) -> str:
    """A label within a sentence. GM stays GM."""
    return label if label[1:2].isupper() else label[:1].lower() + label[1:]


def upper(text: str) -> str:
    return text[:1].upper() + text[1:]


def source(file: str | None, part: str | None = None, line: int | None = None) -> str:
    return joined(", ", file, part, f"line {line}" if line else None)
