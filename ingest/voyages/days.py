"""The days and times in voyages.csv, as a spreadsheet may have saved them."""

import re
from collections.abc import Iterable
from datetime import date, datetime

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MOMENT = re.compile(
    r"(.+?)(?:[T ,]+(\d{1,2})(:\d\d(?::\d\d(?:\.\d+)?)?) ?([AP]M)? ?(Z|UTC|GMT|[-+]\d\d:?\d\d)?)?", re.I
)
_EITHER_ORDER = re.compile(r"(\d{1,2})[-/](\d{1,2})[-/]\d{4}")


def shown_order(cells: Iterable[str]) -> bool | None:
    """Whether dates such as 15/08/1987 have the day first, if all of those that can tell agree."""
    pairs = [(int(match[1]), int(match[2])) for cell in cells if (match := _EITHER_ORDER.match(cell))]
    orders = {first > 12 for first, second in pairs if max(first, second) > 12}
    return orders.pop() if len(orders) == 1 else None


def parse_moment(text: str, day_first: bool | None) -> date | datetime:
    """Raises ValueError with a sentence that says why not."""
    match = _MOMENT.fullmatch(" ".join(text.split()))
    day_text, hour, rest, half, zone = match.groups() if match else (text, None, None, None, None)
    either = _EITHER_ORDER.fullmatch(day_text)
    if either and day_first is None and int(either[1]) != int(either[2]):
        raise ValueError(f'"{text}" could have the day or the month first. Write the dates as 1987-08-15.')
    try:
        day = _day(day_text, day_first is not False or not either)
        if hour is None:
            return day
        hours = int(hour) % 12 + 12 * (half.upper() == "PM") if half else int(hour)
        return datetime.fromisoformat(f"{day}T{hours:02}{rest}{zone if zone and zone[0] in '+-' else ''}")
    except (ValueError, OverflowError):
        raise ValueError(f'"{text}" is not a date. Write 1987-08-15, or 1987-08-15 06:00 in UTC.') from None


def _day(text: str, day_first: bool) -> date:
    parts = re.findall(r"\d+|[^\W\d]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text.casefold()))
    if len(parts) == 1 and len(text) == len("19870815"):
        return date.fromisoformat(text)
    first, second, third = parts
    if len(first) == 4 and first.isdigit():
        year, month, day = first, second, third
    elif len(third) == 4:
        year, month, day = (third, second, first) if day_first and first.isdigit() else (third, first, second)
    else:
        raise ValueError(text)
    return date(int(year), int(month) if month.isdigit() else _MONTHS.index(month[:3]) + 1, int(day))
