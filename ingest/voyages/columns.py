"""The columns of voyages.csv. Each holds a key of a voyage's file."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from difflib import get_close_matches
from functools import cache, cached_property
from typing import Any, Literal

import numpy as np
import pyarrow as pa

from ...models.core.errors import suggestion
from ...models.core.units import unit_scale
from ...models.ship.condition import Condition
from ...models.voyage.approved import ApprovedValues
from ..sheets import Row, Sheet, Table
from ..text.date_columns import UtcTimes
from ..text.dates import is_date
from ..text.headings import heading_key
from ..text.numbers import DITTO, folded, is_missing
from .headings import unit_of, usual_key, with_unit

Kind = Literal["text", "number", "numbers", "words", "time", "flag"]


@dataclass(frozen=True)
class VoyageColumn:
    path: tuple[str, ...]
    """Where its value goes in the voyage."""
    kind: Kind
    unit: str | None = None
    """That of the table's bare numbers."""


_UNREAD = ("note", "notes", "remark", "remarks", "comment", "comments")
_OPEN = ("tba", "tbc", "tbd", "tbn")
_SUMMARY = re.compile(r"(?:grand |sub-?)?(?:totals?|sum|averages?|mean|max(?:imum)?|count)\b", re.IGNORECASE)
_AMOUNT = re.compile(r"([-+]?[\d.,' ]*\d)\.? ?(\D.*)?")
_EITHER_WAY = ("m", "kn")
"""A number under "Hs" may be in feet, and one under "Wind 1 min" in m/s, so these units are never assumed."""
_YES, _NO = ("yes", "true", "y", "1", "x"), ("no", "false", "n", "0")


@cache
def _columns() -> dict[str, VoyageColumn]:
    own: dict[Kind, tuple[str, ...]] = {
        "text": ("voyage", "vessel", "title", "exclude", "from", "to", "route", "method"),
        "time": ("departure", "departed", "arrived", "window_from", "window_until"),
        "number": ("speed_kn",),
        "words": ("avoid",),
        "flag": ("ballast",),
    }
    return {
        **{key: VoyageColumn(("design", key), "number") for key in ApprovedValues.known_keys()},
        # These come second: gm_m, kg_m and displacement_t are quantities too, but in a table they are the condition.
        **{key: VoyageColumn(("condition", key), "number") for key in Condition.known_keys() - {"bilge_keels"}},
        **{key: VoyageColumn((key,), kind) for kind, keys in own.items() for key in keys},
        **{key: VoyageColumn(("condition", key), "text") for key in ("raos", "raos_first_column", "raos_body")},
        "mean_periods_s": VoyageColumn(("design", "mean_periods_s"), "numbers"),
        "cargo_type": VoyageColumn(("cargo", "type"), "text"),
    }


class VoyageTable(Table):
    """The headings and the cells of one sheet."""

    def __init__(self, sheet: Sheet, header: Row) -> None:
        super().__init__(sheet, header)
        self.meanings = self._meanings()

    @staticmethod
    def key(heading: str) -> str:
        return usual_key(heading)

    def is_comment(self, row: Row) -> bool:
        """Also a total, a heading or a footnote. A voyage may be called "#12" or "Total", but then it has a date."""
        first, *others = filter(None, row.cells)
        if any(
            is_date(cell) or re.search(r"\d{4}", cell) for index, cell in enumerate(row.cells) if index in self._timed
        ):
            return False
        is_note = not others and (len(first.split()) > 2 or bool(re.fullmatch(r"(19|20)\d\ds?", first)))
        return first.startswith("#") or is_note or bool(_SUMMARY.match(first)) or row.line == self._units_row.line

    @cached_property
    def _timed(self) -> list[int]:
        return [index for index, key in enumerate(self.keys) if key in _columns() and _columns()[key].kind == "time"]

    @cached_property
    def _units_row(self) -> Row:
        """The row under the headings, if it holds only units; else an empty one on the headings' line."""
        row = next(self.sheet.rows_from(self.first_line), self.header)
        padded = row.cells + ("",) * len(self.keys)
        named = any(padded[index] for index, key in enumerate(self.keys) if key == "vessel")
        has_figures = any(re.search(r"(?<![s^])\d", cell) and "utc" not in cell.lower() for cell in row.cells)
        return (
            Row(self.header.line, ("",) * len(self.keys))
            if named or has_figures or not any(row.cells[1:])
            else Row(row.line, padded)
        )

    def _meanings(self) -> dict[int, VoyageColumn]:
        """By column, but for the user's notes. An unknown heading is refused if it could be a known one, misspelt."""
        known = {heading_key(key): column for key, column in _columns().items()}
        found: dict[int, VoyageColumn] = {}
        for index, (heading, key) in enumerate(zip(self.header.cells, self.keys, strict=True)):
            if not heading or heading.startswith("#") or key in _UNREAD:
                continue
            own, unit = (key, None) if key in known else with_unit(heading, known)
            if own is None:
                self._refuse_unless_words(index, known)
                continue
            column = known[own]
            if column.kind == "time" and re.search(r"(?i)\blt\b|local|\d", self._units_row.cells[index]):
                raise self.error("its times are not in UTC. Give them in UTC, or each with its offset.", column=index)
            if column.kind in ("number", "numbers"):
                column = replace(column, unit=self._unit(index, own, unit or (unit_of(own) if own == key else None)))
            if any(column.path == other.path for other in found.values()):
                raise self.error(f"there are two columns for {own}. Remove one.", column=index)
            found[index] = column
        return found

    def _refuse_unless_words(self, index: int, known: Collection[str]) -> None:
        """A column such as "Client" holds no approved value, and no date."""
        cells = [row.cells[index] for row in self.rows if not _is_blank(row.cells[index])]
        is_words = cells and not any(
            _AMOUNT.fullmatch(cell) or is_date(cell) or cell.casefold() in _YES for cell in cells
        )
        if not is_words or get_close_matches(self.keys[index], known, cutoff=0.75):
            raise self.error(
                f'"{self.header.cells[index]}" is not a column that Hindsea knows. '
                f"{suggestion(self.keys[index], known)} Start its heading with # to have it left alone."
            )

    def _unit(self, index: int, key: str, in_heading: str | None) -> str | None:
        """The unit of a column's bare numbers: from its heading, the row of units, or its other cells."""
        wanted, below = unit_of(key), self._units_row.cells[index].strip("()[] -")
        if wanted is None:
            return None
        try:
            scales = {unit_scale(unit, wanted) for unit in (in_heading, below) if unit}
        except ValueError as error:
            raise self.error(str(error), column=index) from None
        if len(scales) > 1:
            raise self.error(f'the heading says {in_heading}, and the row below it "{below}". Keep one.', column=index)
        amounts = list(filter(None, (_AMOUNT.fullmatch(row.cells[index]) for row in self.rows)))
        in_cells = {amount[2] for amount in amounts if amount[2]}
        if scales or all(amount[2] for amount in amounts):
            return in_heading or below or wanted
        if len(in_cells) == 1:
            return in_cells.pop()
        if in_cells or (wanted in _EITHER_WAY and key != "speed_kn"):
            raise self.error(f'its numbers have no unit. Put one in the heading, such as "({wanted})".', column=index)
        return wanted

    def given_in(self, row: Row) -> dict[str, Any]:
        """A row's values, under the keys and sections of a voyage's file."""
        self.check_width(row)
        given: dict[str, Any] = {}
        for index, column in self.meanings.items():
            if not _is_blank(cell := self._written_out(row, index)):
                *section, key = column.path
                try:
                    value = self._value(cell, row.line, index)
                except ValueError as error:
                    raise self.error(str(error), row.line, index) from None
                (given.setdefault(section[0], {}) if section else given)[key] = value
        return given

    def _written_out(self, row: Row, index: int) -> str:
        """A cell, or the one above it for a ditto mark."""
        if row.cells[index].casefold() not in DITTO:
            return row.cells[index]
        above = (each.cells[index] for each in reversed(self.rows) if each.line < row.line)
        return next((cell for cell in above if cell.casefold() not in DITTO), row.cells[index])

    def _amount(self, cell: str, line: int, column: int) -> float:
        """In the unit of the column's key."""
        meaning, amount = self.meanings[column], _AMOUNT.fullmatch(cell)
        if not amount or not meaning.unit or self.sheet.number(cell) is not None:
            number, unit = self.number(cell, line, column), meaning.unit
        else:
            number, unit = self.number(amount[1], line, column), amount[2] or meaning.unit
        wanted = unit_of(meaning.path[-1])
        return number * unit_scale(unit, wanted) if unit and wanted else number

    def _value(self, cell: str, line: int, column: int) -> Any:
        match self.meanings[column].kind:
            case "number":
                return self._amount(cell, line, column)
            case "numbers":
                parts = _listed_numbers(re.sub(r" ?s(?:ecs?)?\b", "", cell), self.sheet.decimal == ",")
                return [self.number(part, line, column) for part in parts]
            case "words":
                return re.split(r"\s*[,;]\s*|\s+and\s+", cell)
            case "time":
                return self._time(cell)
            case "flag" if cell.casefold() not in _YES + _NO:
                raise ValueError(f'"{cell}" must be yes or no.')
            case "flag":
                return cell.casefold() in _YES
        return cell

    @cached_property
    def _times(self) -> tuple[dict[str, int], UtcTimes]:
        """The position of each text among the times, which are read together to settle the order of day and month."""
        texts = list(dict.fromkeys(row.cells[index] for row in self.rows for index in self._timed))
        cells = self.sheet.dates(pa.array(texts, pa.string()))
        return {text: index for index, text in enumerate(texts)}, UtcTimes.read(cells)

    def _time(self, cell: str) -> date | datetime:
        positions, times = self._times
        if np.isnan(seconds := times.seconds[positions[cell]]):
            raise ValueError(f'"{cell}" {times.problem(positions[cell])}')
        moment = datetime(1970, 1, 1) + timedelta(seconds=seconds)
        return moment.date() if times.date_only[positions[cell]] else moment


def _is_blank(cell: str) -> bool:
    text = folded(cell)
    return text in _OPEN or (is_missing(text) and text not in ("x", "none", "unknown"))


def _listed_numbers(cell: str, decimal_comma: bool) -> list[str]:
    """A comma divides "8, 9" and "8.2,9.3", but not "8,2 9,3"."""
    if re.search(r"\d\s*(-|to)\s*\d", cell):
        raise ValueError(f'"{cell}" is a range. List each period, such as 8.2 9.2 10.3 11.4.')
    parts = re.split(r",\s+|\s*[;|/]\s*|\s+", cell.strip("[] "))
    divides = "." in cell or (len(parts) == 1 and (cell.count(",") > 1 or not decimal_comma))
    return [number for part in parts for number in (part.split(",") if divides else [part])]
