"""Numbers as people and spreadsheets write them."""

import math
import re
import unicodedata
from collections.abc import Iterable
from typing import Literal

DecimalMark = Literal[".", ","]

UNSIGNED = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)"
"""A pattern for a number inside a longer text, such as a range, with either decimal mark."""

_DASHES = dict.fromkeys(map(ord, "\u2010\u2011\u2012\u2013\u2014\u2015\u2212"), "-")
# Normalising would turn these into digits and letters: 2² into 22, 1½ into 11/2, and 34º into 34o.
_BEFORE_NORMALISING = str.maketrans(
    {"º": "°", "˚": "°", "\u00b4": "'", "½": ".5", "¼": ".25", "¾": ".75", "¹": "^1", "²": "^2", "³": "^3"}
)
_SIMPLE = re.compile(r"[-+]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eEdD][-+]?[0-9]+)?")
_EITHER_WAY = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPED = re.compile(r"([-+]?[1-9][0-9]{0,2}([.,'\u2019 ])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]+))?")
_NEGATIVE = re.compile(r"\(([0-9.,' ]+)\)|([0-9.,' ]+)-")
_TO_PYTHON = str.maketrans(",dD", ".ee")


def plain(text: str) -> str:
    """Text with its wide digits, odd spaces and dashes as the ASCII ones, and no space around it."""
    if not text.isascii() and not text.replace("°", "").isascii():
        text = unicodedata.normalize("NFKC", text.translate(_BEFORE_NORMALISING)).translate(_DASHES)
    return text.strip(" \t\n\0\ufeff\u200b")


def parse_number(text: str, decimal: DecimalMark | None = None) -> float | None:
    """The finite number in a cell, or None if it holds none.

    `1,5`, `1 234.5`, `(1.5)` and `1.5-` can each be read one way only. `1,234` and `1.234` follow `decimal`;
    where that is not known, the first is None and the second has a decimal point.
    """
    text = plain(text)
    if negative := _NEGATIVE.fullmatch(text):
        text = "-" + (negative[1] or negative[2]).strip()
    if (either := _EITHER_WAY.fullmatch(text)) and either[1] != (decimal or "."):
        return float(text.replace(either[1], "")) if decimal else None
    if _SIMPLE.fullmatch(text):
        number = float(text.translate(_TO_PYTHON))
    elif grouped := _GROUPED.fullmatch(text):
        number = float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
    else:
        return None
    return number if math.isfinite(number) else None


def decimal_mark(cells: Iterable[str]) -> DecimalMark | None:
    """The mark that the numbers among some cells show, unless they show both or neither."""
    marks = set()
    for cell in cells:
        if _EITHER_WAY.fullmatch(cell):
            continue
        if _SIMPLE.fullmatch(cell):
            marks.update(set(cell) & {".", ","})
        elif (grouped := _GROUPED.fullmatch(cell)) and grouped[3]:
            marks.add(cell[grouped.start(3) - 1])
    return "." if marks == {"."} else "," if marks == {","} else None
