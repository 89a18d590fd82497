"""A page as rows of labels and values, whether it is a sheet of cells or lines of text."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from io import BytesIO
from itertools import islice

from .... import limits
from ....sheets import Row, Sheet
from ....text.dates import MONTH
from ....text.numbers import log_number, plain
from ....text.patterns import deferred
from ..vocabulary import UNKNOWN
from .kinds import Kind, is_label, kind_of, takes_remarks
from .labels import label_terms
from .moments import has_date
from .phrases import tokens_of

_COLUMN = 10_000
"""The width of a sheet's column, in the characters that a text's cells are placed by."""
_LONGEST_LABEL = 8

_AFTER_A_NUMBER = (
    rf"(?:{MONTH}|hours?|hrs?|min\w*|deg\w*|met(?:re|er)s?|mtrs?|feet|k[nt]\w+|bft|beaufort|sec\w*|utc|gmt|port|stbd"
    r"|gust\w*|[nsew]{3}|north\w*|south\w*)\b"
)
_LINE_MARKS = (
    r"\[\w{1,3}\] *",  # [07]
    rf"\(?(?:([a-z])\1{{0,3}}\d?|\d\d?(?:\.\d\d?)?[a-z]?|[ivx]{{2,4}})(?:[.):/]+| -)\s+(?!{MONTH}\b)"
    r"(?=[a-z(]\D\D|\d\d)",  # aaa: or 7.
    r"\d\d?[.)/](?=[a-z]{3}[^:\d]*:)",  # 7.Wind:
    rf"\d\d?(?:\.\d\d?)? +(?=[a-z]{{3}})(?!{_AFTER_A_NUMBER})",  # 2.1 Wind
    r"([a-z])\2{1,3}[/ ]+",  # CC
    r"(?:alpha|alfa|bravo|charlie|delta|echo|foxtrot|golf|hotel|india|juliett?|kilo|lima|mike)\W+",
)
_LINE_MARK = deferred(rf"^(?:[-*\u2022>] +| )*(?:{'|'.join(_LINE_MARKS)})?", re.IGNORECASE)
_MARK_IN_A_LINE = deferred(r" ([A-Z])\1{1,3}[).] ")
_CELL_MARK = deferred(r"(?:[A-Za-z]\d{0,2}|\d\d?(?:\.\d\d?)?)[.)] +(?=[A-Za-z]{3})|(?P<code>[A-Z]\d\d? +)")
_FIELD_IN_BRACKETS = deferred(r"\[([^\W\d][^\[\]:]*:[^\[\]]*)\]")
_LEADER = deferred(r"(?:\. ?){3,}|\.\.|_{3,}|(?<=[^\W\d]) ?-{3,}")
_COLON = deferred(r"(?<!\d):+|:+(?!\d)|=+")
_NO_CONTENT = deferred(
    r"[-=_#~+. ]{3,}$|[/|@\u2022]+$|\(?(?:e\.? ?g\.? |(?:d{2,3}[-° ]?mm[.m']*|hh:?mm)\)?$)", re.IGNORECASE
)
"""A rule, a separator, an example or a pattern, in a cell of its own."""
_REMARKS_FIRST = deferred(r"^(remarks?|rmks?) (?!(?:on|of|by|from|and|about) |.*\()(?=\w+ \w+)", re.IGNORECASE)
_EXPONENT = deferred(r"-?\d[.,]\d{1,15}E[-+]0\d")
_TEXT_CELL = deferred(r"\S+(?: \S+)*")
_LAST_BRACKET = deferred(r"[(\[][^()\[\]]*[)\]] *$")


@dataclass(frozen=True)
class FormCell:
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

    def overlap(self, other: "FormCell") -> int:
        return min(self.right, other.right) - max(self.left, other.left)


def rows_of(sheet: Sheet, rows: Sequence[Row]) -> list[list[FormCell]]:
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


def _row_cells(line: int, texts: tuple[str, ...], last_columns: dict[tuple[int, int], int]) -> Iterator[FormCell]:
    for column, text in enumerate(texts):
        if text:
            right = (last_columns.get((line, column), column) + 1) * _COLUMN
            place = f"cell {_letters(column)}{line}"
            yield from _cut(FormCell(line, column * _COLUMN, right, " ".join(plain(text).split()), "words", place))


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def _line_cells(line: int, text: str) -> Iterator[FormCell]:
    """Tabs, bars and gaps part a line. Its number or letter is no part of it. Each character keeps its place."""
    text = plain(f"|{text[: limits.FORM_CHARACTERS]}").replace("|", " ")[1:]
    text = _FIELD_IN_BRACKETS.sub(r" \1 ", text)
    text = re.sub(r" STOP\b", ";    ", _LINE_MARK.sub(_blanked, text, count=1))
    text = _MARK_IN_A_LINE.sub(_blanked, _LEADER.sub(lambda leader: ":".ljust(len(leader[0])), text))
    for column, part in enumerate(text.split("\t")):
        for found in _TEXT_CELL.finditer(part):
            left = column * _COLUMN + found.start()
            yield from _cut(FormCell(line, left, left + len(found[0]), found[0], "words", f"line {line}"))


def _blanked(found: re.Match[str]) -> str:
    return re.sub(r"[^\t]", " ", found[0])


def _cut(cell: FormCell) -> Iterator[FormCell]:
    """A cell as its labels and values, by its colons. One that starts with a colon gives a blank label."""
    text = cell.text[: limits.FORM_CHARACTERS].strip("*").replace("\u2019", "'")
    if not text or _NO_CONTENT.match(text):
        return
    text = f"{log_number(text):.10g}" if _EXPONENT.fullmatch(text) else text
    text = text if _COLON.search(text) else _with_colon(text)
    label, *others = _COLON.split(text)
    label = _unnumbered(label.strip("* "))
    if not others:
        yield replace(cell, text=label, kind=kind_of(label))
        return
    for index, (part, colon) in enumerate(zip(others, _COLON.finditer(text), strict=True)):
        yield replace(cell, text=label, kind="label", marked=True)
        is_last = takes_remarks(label) or index == len(others) - 1
        value, label = (text[colon.end() :], "") if is_last else _value_and_next_label(part)
        if value := re.sub(r"^\[(.*)\]$", r"\1", value.strip("* ,;")).strip():
            yield replace(cell, text=value, kind="value", marked=True)
        if not label:
            return


def _with_colon(text: str) -> str:
    """With a colon for the mark in "Wind - SW 7" or "WIND/SW/7//", or after the first word of "REMARKS HOVE TO"."""
    label, dash, value = text.removesuffix("//").partition("/" if text.endswith("//") else " - ")
    if dash and (takes_remarks(label) or (is_label(label) and "noon" not in label_terms(label))):
        return f"{label}: {value}"
    return _REMARKS_FIRST.sub(r"\1: ", text)


def _unnumbered(text: str) -> str:
    """Without the "3." or "B2" before a label. "F7 gale" and "3. March 2024" have none."""
    if not (found := _CELL_MARK.match(text)) or has_date(text):
        return text
    rest = text[found.end() :]
    return text if found["code"] and not is_label(rest) else rest


def _value_and_next_label(text: str) -> tuple[str, str]:
    """The two parts of the text between two colons."""
    # A bracket that ends a label, such as "(m)", holds no value.
    tokens = tokens_of(_LAST_BRACKET.sub("", text) + ":")
    if is_label(text) or not tokens:
        return "", text.strip()
    values = [index for index, token in enumerate(tokens) if token.is_value]
    starts = [token.start for token in tokens[values[-1] + 1 if values else 1 :]] or [tokens[-1].start]
    after_stops = [start for start in starts if text[max(start - 2, 0) : start].strip().endswith((",", ";", "."))]
    if after_stops and not is_label(text[starts[0] :]):
        start = after_stops[-1]
    elif values:
        start = starts[0]
    else:
        # A name has no figure to end it, so the label is as much as can be understood.
        start = next((each for each in starts[-_LONGEST_LABEL:] if UNKNOWN not in label_terms(text[each:])), starts[-1])
    return text[:start].rstrip(" /-"), text[start:].strip()
