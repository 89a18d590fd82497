"""The columns of voyages.csv. Each holds a key of a voyage's file."""

import re
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cache, cached_property
from typing import Any, Literal

import numpy as np
import pyarrow as pa

from ...models.core.errors import suggestion
from ...models.ship.condition import Condition
from ...models.voyage.approved import ApprovedValues
from ..sheets import Row, Sheet, Table
from ..text.date_columns import UtcTimes
from ..text.dates import is_date
from ..text.headings import heading_key

Kind = Literal["text", "number", "numbers", "words", "time", "flag"]


@dataclass(frozen=True)
class VoyageColumn:
    path: tuple[str, ...]
    """Where its value goes in the voyage."""
    kind: Kind


_SYNONYMS = {
    "id": "voyage",
    "voyage_id": "voyage",
    "ship": "vessel",
    "cargo": "cargo_type",
    "arrival": "arrived",
    "departure_utc": "departure",
    "departed_utc": "departed",
    "arrived_utc": "arrived",
}
_UNREAD = ("note", "notes", "remark", "remarks", "comment", "comments")
_BLANKS = ("", "-", "n/a", "na")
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
        return _SYNONYMS.get(heading_key(heading), heading_key(heading))

    def is_comment(self, row: Row) -> bool:
        """A voyage may be called "#12", but then its row goes on to a date."""
        return super().is_comment(row) and not any(re.search(r"\d{4}", cell) or is_date(cell) for cell in row.cells[1:])

    def _meanings(self) -> dict[int, VoyageColumn]:
        """By column, but for the user's notes. An unknown heading is refused: it may be an approved value, misspelt."""
        known = {heading_key(key): column for key, column in _columns().items()}
        found: dict[int, VoyageColumn] = {}
        for index, (heading, key) in enumerate(zip(self.header.cells, self.keys, strict=True)):
            if not heading or heading.startswith("#") or key in _UNREAD:
                continue
            if key not in known:
                raise self.error(
                    f'"{heading}" is not a column that Hindsea knows. {suggestion(key, known)} '
                    "Start its heading with # to have it left alone."
                )
            if known[key] in found.values():
                raise self.error(f"there are two columns for {key}. Remove one.", column=index)
            found[index] = known[key]
        return found

    def given_in(self, row: Row) -> dict[str, Any]:
        """A row's values, under the keys and sections of a voyage's file."""
        self.check_width(row)
        given: dict[str, Any] = {}
        for index, column in self.meanings.items():
            if (cell := row.cells[index]).casefold() not in _BLANKS:
                *section, key = column.path
                try:
                    value = self._value(cell, row.line, index)
                except ValueError as error:
                    raise self.error(str(error), row.line, index) from None
                (given.setdefault(section[0], {}) if section else given)[key] = value
        return given

    def _value(self, cell: str, line: int, column: int) -> Any:
        match self.meanings[column].kind:
            case "number":
                return self.number(cell, line, column)
            case "numbers":
                return [self.number(part, line, column) for part in _listed_numbers(cell, self.sheet.decimal == ",")]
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
        timed = [index for index, column in self.meanings.items() if column.kind == "time"]
        texts = list(dict.fromkeys(row.cells[index] for row in self.rows for index in timed))
        return {text: index for index, text in enumerate(texts)}, UtcTimes.read(pa.array(texts, pa.string()))

    def _time(self, cell: str) -> date | datetime:
        positions, times = self._times
        if np.isnan(seconds := times.seconds[positions[cell]]):
            raise ValueError(f'"{cell}" {times.problem(positions[cell])}')
        moment = datetime(1970, 1, 1) + timedelta(seconds=seconds)
        return moment.date() if times.date_only[positions[cell]] else moment


def _listed_numbers(cell: str, decimal_comma: bool) -> list[str]:
    """A comma divides "8, 9" and "8.2,9.3", but not "8,2 9,3"."""
    if re.search(r"\d\s*(-|to)\s*\d", cell):
        raise ValueError(f'"{cell}" is a range. List each period, such as 8.2 9.2 10.3 11.4.')
    parts = re.split(r",\s+|\s*[;|]\s*|\s+", cell.strip("[] "))
    divides = "." in cell or (len(parts) == 1 and (cell.count(",") > 1 or not decimal_comma))
    return [number for part in parts for number in (part.split(",") if divides else [part])]
