"""Seasons: any set of months, as people write them."""

import re
from collections.abc import Collection

ALL_YEAR = tuple(range(1, 13))
MONTH_NAMES = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)

MONTH_NUMBERS = {word.lower(): number for number, name in enumerate(MONTH_NAMES, 1) for word in (name, name[:3])}
MONTH_NUMBERS["sept"] = 9

_NUMBERS = MONTH_NUMBERS | {word: number for number in ALL_YEAR for word in (str(number), f"{number:02}")}
_INITIALS = "jfmamjjasond" * 2
_YEAR = re.compile(r"all|(all[ -]|whole |full )?year(ly|[ -]round)?|annual|all (months|seasons)")

MONTH_WORD = "|".join(sorted(MONTH_NUMBERS, key=len, reverse=True))
"""A pattern for the name of a month, in full or short."""

THROUGH = r"\s*(?:-|\u2013|\u2014|\bto\b|\bthrough\b)\s*"


def parse_months(text: str) -> tuple[int, ...]:
    """The months of "6-9", "12-2", "1,4,10-11", "Jun-Sep", "DJF" or "all", in the calendar's order."""
    folded = text.strip().casefold()
    if _YEAR.fullmatch(folded):
        return ALL_YEAR
    if folded not in _NUMBERS and 2 <= len(folded) <= 12 and folded in _INITIALS:
        first = _INITIALS.index(folded)
        return _run(first + 1, (first + len(folded) - 1) % 12 + 1)
    months: set[int] = set()
    for piece in re.split(r"(?:[,;/&+\s]|\band\b)+", re.sub(THROUGH, "-", folded)):
        ends = [_NUMBERS.get(word.rstrip("."), 0) for word in piece.split("-")]
        if not all(ends):
            raise ValueError(f'"{text}" is not a set of months. Write them as 6-9, 12-2, 1,4,10, Jun-Sep or all.')
        months.update(_run(*ends) if len(ends) == 2 else ends)
    return tuple(sorted(months))


def months_text(months: Collection[int]) -> str:
    """A set of months in the shortest form that `parse_months` reads back."""
    if len(set(months)) == 12:
        return "all year"
    runs = []
    for first in sorted(month for month in months if (month - 2) % 12 + 1 not in months):
        last = first
        while last % 12 + 1 in months:
            last = last % 12 + 1
        runs.append("-".join(MONTH_NAMES[month - 1][:3] for month in dict.fromkeys((first, last))))
    return ", ".join(runs)


def _run(first: int, last: int) -> tuple[int, ...]:
    return tuple(sorted((first - 1 + step) % 12 + 1 for step in range((last - first) % 12 + 1)))
