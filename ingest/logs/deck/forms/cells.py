"""A page as rows of labels and values, whether it is a sheet of cells or lines of text."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from io import BytesIO
from itertools import islice
from typing import Literal

from .... import limits
from ....sheets import Row, Sheet
from ....text.dates import MONTH, read_zone
from ....text.numbers import is_missing, plain
from ..fields import UNITS, interpret
from ..vocabulary import UNKNOWN, names_remarks
from .labels import (
    NOT_OBSERVED,
    WEATHER,
    has_subject,
    heads_no_observations,
    is_aspect,
    label_terms,
    names_clutter,
    slots_of,
)
from .moments import has_date
from .phrases import OTHER_UNITS, tokens_of

_LONGEST_CELL = 2_000
_COLUMN = 10_000
"""The width of a sheet's column, in the characters that a text's cells are placed by."""

Kind = Literal["label", "words", "value", "unit", "phrase"]
"""`words` may be a label that is not known, or a value such as a name. A `phrase` has both, with no colon between."""

_UNIT_WORDS = (
    r"(?:hours?|hrs?|min\w*|deg\w*|met(?:re|er)s?|mtrs?|feet|k[nt]\w+|bft|beaufort|sec\w*|utc|gmt|port|stbd|gust\w*)\b"
)
_NUMBERING = re.compile(
    r"^(?:[-*\u2022>] +| )*(?:"
    r"\[\w{1,3}\] *|"
    rf"\(?(?:([a-z])\1{{0,3}}\d?|\d\d?(?:\.\d\d?)?[a-z]?|[ivx]{{2,4}})(?:[.):/]+| -)\s+(?!{MONTH}\b)(?=[a-z(]\D\D|\d\d)"
    r"|\d\d?[.)/](?=[a-z]{3}[^:\d]*:)|"
    rf"\d\d?(?:\.\d\d?)? +(?=[a-z]{{3}})(?!{MONTH}\b|{_UNIT_WORDS}|[nsew]{{3}}\b|north|south)|"
    r"([a-z])\2{1,3}[/ ]+"
    r"|(?:alpha|alfa|bravo|charlie|delta|echo|foxtrot|golf|hotel|india|juliett?|kilo|lima|mike)\W+)?",
    re.IGNORECASE,
)
_LETTERED_ON = re.compile(r" ([A-Z])\1{1,3}[).] ")
_LEADER = re.compile(r"(?:\. ?){3,}|\.\.|_{3,}|(?<=[^\W\d]) ?-{3,}")
_COLON = re.compile(r"(?<!\d):+|:+(?!\d)|=+")
_NO_CONTENT = re.compile(r"[/|@\u2022]+$|\(?e\.? ?g\.? ", re.IGNORECASE)
"""A separator or an example in a cell of its own."""
_TEXT_CELL = re.compile(r"\S+(?: \S+)*")
_IN_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_LAST_BRACKET = re.compile(r"[(\[][^()\[\]]*[)\]] *$")
_HAS_A_FIGURE = re.compile(
    r"(?<![\w.])[12](?: ?(?:[mfkb°]|s\b|sec|deg)|[-.,/])|(?<!swell)(?<!swell )\b[12]$|[a-z]{3} +[nsew]$", re.IGNORECASE
)
"""Words that a header's vocabulary knows, and that are a value here: "Swell 2 m", "Wind N"."""
_LONGEST_LABEL = 8
_MARKS = frozenset({"utc", "local", "true", "min", "hemisphere"})


@dataclass(frozen=True)
class Cell:
    line: int
    left: int
    right: int
    """The first place after it."""
    text: str
    kind: Kind
    place: str
    """As a message names it: "cell B4" or "line 7"."""
    marked: bool = False
    """A colon makes it a label, or the value of the label before it."""

    @property
    def column(self) -> int:
        return self.left // _COLUMN + 1

    def overlap(self, other: "Cell") -> int:
        return min(self.right, other.right) - max(self.left, other.left)


def rows_of(sheet: Sheet, rows: Sequence[Row]) -> list[list[Cell]]:
    """The first `rows` of a sheet. Those of a message are cut anew, since it has no separator."""
    filled = sum(bool(cell) for row in rows for cell in row.cells)
    limits.check_count(sheet.place, filled, limits.FORM_CELLS, "cells under no log's header", "Split it.")
    end = sheet.line_after(rows[-1]) - 1
    lines = [line.decode().rstrip("\n") for line in islice(BytesIO(sheet.as_written), end)]
    if sheet.separator and not _is_separated(lines, sheet.separator):
        found = (_line_cells(number, line) for number, line in enumerate(lines, 1))
    else:
        widths = {(merge.first_line, merge.first_column): merge.last_column for merge in sheet.merges}
        found = (_row_cells(row.line, row.cells, widths) for row in rows)
    return [row for row in map(list, found) if row]


def _is_separated(lines: list[str], separator: str) -> bool:
    """Whether a text's commas or semicolons part cells. In a message they part words, or are decimal commas."""
    if separator not in ",;":
        return False
    filled = [line for line in lines if line.strip()]
    marked = [line for line in filled if separator in line]
    parting = re.compile(rf"\D{separator}\S|{separator}[^\d\s]|\d;\d")
    cells = sum(1 for line in marked if parting.search(line))
    return len(marked) == len(filled) > 2 or (2 * cells >= len(marked) and 4 * cells >= len(filled))


def _row_cells(line: int, texts: tuple[str, ...], last_columns: dict[tuple[int, int], int]) -> Iterator[Cell]:
    for column, text in enumerate(texts):
        if text:
            right = (last_columns.get((line, column), column) + 1) * _COLUMN
            place = f"cell {_letters(column)}{line}"
            yield from _cut(Cell(line, column * _COLUMN, right, " ".join(plain(text).split()), "words", place))


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def _line_cells(line: int, text: str) -> Iterator[Cell]:
    """Tabs, bars and gaps part a line. Its number or letter is no part of it."""
    text = plain(f"|{text[:_LONGEST_CELL]}").replace("|", " ")[1:]
    text = _NUMBERING.sub(_blanked, text, count=1)
    text = re.sub(r" STOP\b", ";    ", text)
    text = _LETTERED_ON.sub(_blanked, _LEADER.sub(lambda leader: ":".ljust(len(leader[0])), text))
    for column, part in enumerate(text.split("\t")):
        for found in _TEXT_CELL.finditer(part):
            left = column * _COLUMN + found.start()
            yield from _cut(Cell(line, left, left + len(found[0]), found[0], "words", f"line {line}"))


def _blanked(found: re.Match[str]) -> str:
    return re.sub(r"[^\t]", " ", found[0])


def _cut(cell: Cell) -> Iterator[Cell]:
    """A cell as its labels and values, by its colons."""
    text = cell.text[:_LONGEST_CELL].strip("*")
    if (not text.strip("-=_#~+. ") and len(text) > 2) or _NO_CONTENT.match(text):
        return
    text = text if _COLON.search(text) else _with_colon(text)
    label, *others = _COLON.split(text)
    label = _unnumbered(label.strip("* "))
    if not others:
        yield replace(cell, text=label, kind=kind_of(label))
        return
    for index, (part, colon) in enumerate(zip(others, _COLON.finditer(text), strict=True)):
        yield replace(cell, text=label, kind="label", marked=True)
        if takes_all(label) or index == len(others) - 1:
            value, label = text[colon.end() :], ""
        else:
            value, label = _parted(part)
        if value := re.sub(r"^\[(.*)\]$", r"\1", value.strip("* ,;")).strip():
            yield replace(cell, text=value, kind="value", marked=True)
        if not label:
            return


def _with_colon(text: str) -> str:
    """With a colon for the dash of "Wind - SW 7", or after the first word of "REMARKS HOVE TO"."""
    label, dash, value = text.partition(" - ")
    if dash and (
        takes_all(label)
        or (is_label(label) and not label_terms(label) & {"position", "noon"} or label.lower() == "position")
    ):
        return f"{label}: {value}"
    return (
        re.sub(r"^(remarks?|rmks?) (?=\w+ \w+ \w+|[A-Z]+ [A-Z]+$)", r"\1: ", text, flags=re.IGNORECASE)
        if not _IN_BRACKETS.search(text) and not re.match(r"(?i)\w+ (?:on|of|by|from|and|about) ", text)
        else text
    )


def _unnumbered(text: str) -> str:
    found = re.match(r"(?:[A-Za-z]\d{0,2}|\d\d?(?:\.\d\d?)?)([.)]?) +(?=[A-Za-z]{3})", text)
    is_number = (
        found
        and not has_date(text)
        and (
            found[1]
            or (
                is_label(text[found.end() :]) and not is_label(text) and found[0][0].isalpha() and found[0][1].isdigit()
            )
        )
    )
    return text[found.end() :] if found and is_number else text


def takes_all(label: str) -> bool:
    """Whether all that follows a label is its text."""
    return names_remarks(label) and "forecast" not in label_terms(label)


def _parted(text: str) -> tuple[str, str]:
    """The text between two colons, as the value of one label and then the next label."""
    # A bracket that ends a label, such as "(m)", holds no value.
    tokens = tokens_of(_LAST_BRACKET.sub("", text) + ":")
    if is_label(text) or not tokens:
        return "", text.strip()
    values = [index for index, token in enumerate(tokens) if token.is_value]
    after = values[-1] + 1 if values else 1
    starts = [token.start for token in tokens[after:]]
    parted = [start for start in starts if text[:start].rstrip().endswith((",", ";", "."))]
    if parted and not is_label(text[starts[0] :]):
        starts = parted[-1:]
    elif not values:
        # A name has no figure to end it, so the label is as much as can be understood.
        starts = [start for start in starts[-_LONGEST_LABEL:] if UNKNOWN not in label_terms(text[start:])] or starts[
            -1:
        ]
    start = starts[0] if starts else tokens[-1].start
    return text[:start].rstrip(" /-"), text[start:].strip()


@lru_cache(maxsize=20_000)
def is_label(text: str) -> bool:
    """Whether every word of it is known, and it names something."""
    slots = slots_of(text)
    if any(UNKNOWN in slot for slot in slots) or _HAS_A_FIGURE.search(_IN_BRACKETS.sub("", text)):
        return False
    return any(
        slot - UNITS - _MARKS and (interpret(slot) or has_subject(slot) or is_aspect(slot) or slot & NOT_OBSERVED)
        for slot in slots
    )


def kind_of(text: str) -> Kind:
    word = text.lower().strip("()[]°. ")
    tokens = tokens_of(f"{text}:")
    if word == "long" or takes_all(text):
        return "label"
    if (len(tokens) == 1 and tokens[0].is_value) or not math.isnan(read_zone(word)[0]) and word[-1].isdigit():
        return "value"
    if (
        word in OTHER_UNITS - {"rpm"}
        or (terms := label_terms(text))
        and terms <= UNITS | _MARKS
        and not re.search(r"\d", text)
    ):
        return "unit"
    if is_missing(text.lower()):
        return "value"
    if (
        is_label(text)
        or (heads_no_observations(text) and len(tokens) < 6 and not label_terms(text) & WEATHER)
        or (names_clutter(text) and len(tokens) < 5 and not any(token.is_value for token in tokens))
    ):
        return "label"
    if (
        tokens
        and not re.search(r"\d", text)
        and not all(token.is_value for token in tokens)
        and not label_terms(text) & WEATHER
    ):
        return "words"
    if not tokens or tokens[0].is_value:
        return "value"
    return "phrase" if any(token.is_value for token in tokens_of(_IN_BRACKETS.sub("", text))) else "words"
