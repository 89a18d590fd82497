"""voyages.csv: a voyage in each row."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from itertools import zip_longest
from typing import Any

import numpy as np
import pyarrow as pa

from ...models.core.errors import InputError
from ...models.ship.vessel import vessel_key
from ...models.voyage.voyage import Voyage
from .. import limits
from ..files import Source
from ..files.documents import validated
from ..sheets import Row, Sheet, read_sheets
from ..text.date_columns import UtcTimes
from ..text.dates import read_day, split_stamp
from .columns import VoyageColumn, column_key, columns_of

_AsVoyage = Callable[[Mapping[str, Any], str], Voyage]
"""From a row's keys and its place."""

_MAX_PROBLEMS = 8
_END_OF_DAY = time(23, 59, 59)
_BLANKS = ("", "-", "n/a", "na")
_FLAGS = {
    "yes": True,
    "true": True,
    "y": True,
    "1": True,
    "x": True,
    "no": False,
    "false": False,
    "n": False,
    "0": False,
}


@dataclass(frozen=True)
class PastVoyage:
    id: str
    place: str
    """The file and line, as a message starts."""
    voyage: Voyage


def _as_voyage(given: Mapping[str, Any], place: str) -> Voyage:
    return validated(given, Voyage, place)


def read_history(source: Source, as_voyage: _AsVoyage = _as_voyage) -> list[PastVoyage]:
    """One bad row refuses the file, since a voyage left out would hand its reports to the one before it."""
    sheets = read_sheets(source, most_bytes=limits.DEFINITION_BYTES)
    tables = [(sheet, header) for sheet in sheets if not sheet.hidden and (header := _header(sheet))]
    if not tables:
        raise InputError(
            f"{source.name}: no row of headings names the vessel and the departure. "
            "Start with one such as: voyage,vessel,departure,arrived,hs_m,wind_1min_kn"
        )
    found: dict[str, PastVoyage] = {}
    problems = []
    for sheet, header in tables:
        table = _Table(sheet, header)
        limits.check_count(sheet.place, len(table.rows), limits.PAST_VOYAGES, "voyages", "Keep those that have logs.")
        for row in table.rows:
            try:
                past = table.voyage(row, as_voyage)
                if (earlier := found.setdefault(past.id.casefold(), past)) is not past:
                    raise InputError(f'{past.place}: "{past.id}" is also the voyage of {earlier.place}. Rename one.')
            except InputError as error:
                problems.append(str(error))
    if problems:
        more = [f"{len(problems) - _MAX_PROBLEMS} more rows have faults."] if len(problems) > _MAX_PROBLEMS else []
        raise InputError("\n".join([*problems[:_MAX_PROBLEMS], *more]))
    return _without_overlaps(list(found.values()))


def _without_overlaps(voyages: list[PastVoyage]) -> list[PastVoyage]:
    """A day of arrival ends early where the ship's next voyage departs on it."""
    starts: dict[str, list[datetime]] = defaultdict(list)
    for past in voyages:
        starts[vessel_key(past.voyage.vessel)].append(past.voyage.start)
    for own in starts.values():
        own.sort()

    def ended(voyage: Voyage) -> Voyage:
        if (end := voyage.arrived) is None or end.time() != _END_OF_DAY:
            return voyage
        own = starts[vessel_key(voyage.vessel)]
        first = max(bisect_right(own, voyage.start), bisect_left(own, datetime.combine(end.date(), time())))
        later = own[first : first + 1]
        return voyage.model_copy(
            update={"arrived": min((each for each in later if each.date() == end.date()), default=end)}
        )

    return [replace(past, voyage=ended(past.voyage)) for past in voyages]


def _header(sheet: Sheet) -> Row | None:
    for row in sheet.rows:
        keys = set(map(column_key, row.cells))
        if "vessel" in keys and keys & {"departure", "departed"}:
            return row
    return None


class _Table:
    def __init__(self, sheet: Sheet, header: Row) -> None:
        self._sheet, self._headings = sheet, header.cells
        self._columns = columns_of(header.cells, f"{sheet.place} line {header.line}")
        self.rows = [
            row for row in sheet.rows if row.line > header.line and row.cells != header.cells and not _is_comment(row)
        ]
        times = dict.fromkeys(
            cell
            for row in self.rows
            for column, cell in zip(self._columns, row.cells, strict=False)
            if column and column.kind == "time"
        )
        self._time_rows = {cell: index for index, cell in enumerate(times)}
        self._times = UtcTimes.read(pa.array(list(times), pa.string()))

    def voyage(self, row: Row, as_voyage: _AsVoyage) -> PastVoyage:
        place = f"{self._sheet.place} line {row.line}"
        given: dict[str, Any] = {}
        for heading, column, cell in zip_longest(self._headings, self._columns, row.cells):
            if cell and heading is None:
                raise InputError(f'{place}: "{cell}" stands under no heading. Put quotes around text with a comma.')
            if column and cell and cell.casefold() not in _BLANKS:
                *section, key = column.path
                try:
                    (given.setdefault(section[0], {}) if section else given)[key] = self._value(cell, column)
                except ValueError as error:
                    raise InputError(f'{place}, "{heading}": {error}') from None
        stated_id = given.pop("voyage", None)
        voyage = as_voyage(_as_voyage_file(given, place), place)
        made_id = f"{'-'.join(voyage.vessel.casefold().split())}-{voyage.departure:%Y-%m-%d}"
        return PastVoyage(stated_id or made_id, place, voyage)

    def _value(self, cell: str, column: VoyageColumn) -> Any:
        match column.kind:
            case "number":
                return self._number(cell)
            case "numbers":
                return [self._number(part) for part in _listed_numbers(cell, self._sheet.decimal == ",")]
            case "words":
                return re.split(r"\s*[,;]\s*|\s+and\s+", cell)
            case "time":
                return self._time(cell)
            case "flag" if cell.casefold() not in _FLAGS:
                raise ValueError(f'"{cell}" must be yes or no.')
            case "flag":
                return _FLAGS[cell.casefold()]
        return cell

    def _time(self, cell: str) -> date | datetime:
        row = self._time_rows[cell]
        if np.isnan(seconds := self._times.seconds[row]):
            raise ValueError(f'"{cell}" {self._times.problem(row)}')
        moment = datetime(1970, 1, 1) + timedelta(seconds=seconds)
        return moment.date() if self._times.date_only[row] else moment

    def _number(self, cell: str) -> float:
        if (number := self._sheet.number(cell)) is None:
            raise ValueError(f'"{cell}" is not one plain number. Write one such as 11.2, in the unit of the heading.')
        return number


def _is_comment(row: Row) -> bool:
    """A voyage may be called "#12", but then its row goes on to a date."""
    return row.cells[0].startswith("#") and not any(map(_is_dated, row.cells[1:]))


def _is_dated(cell: str) -> bool:
    return bool(re.search(r"\d{4}", cell)) or not np.isnan(read_day(split_stamp(cell, "date")[0], None)).all()


def _listed_numbers(cell: str, decimal_comma: bool) -> list[str]:
    """A comma divides "8, 9" and "8.2,9.3", but not "8,2 9,3"."""
    if re.search(r"\d\s*(-|to)\s*\d", cell):
        raise ValueError(f'"{cell}" is a range. List each period, such as 8.2 9.2 10.3 11.4.')
    parts = re.split(r",\s+|\s*[;|]\s*|\s+", cell.strip("[] "))
    divides = "." in cell or (len(parts) == 1 and (cell.count(",") > 1 or not decimal_comma))
    return [number for part in parts for number in (part.split(",") if divides else [part])]


def _as_voyage_file(given: dict[str, Any], place: str) -> dict[str, Any]:
    if "departed" in given:
        given.setdefault("departure", given["departed"])
    if type(given.get("arrived")) is date:
        # The reports of the last day are the voyage's too.
        given["arrived"] = datetime.combine(given["arrived"], _END_OF_DAY)
    window = [given.pop(key) for key in ("window_from", "window_until") if key in given]
    if len(window) == 1:
        raise InputError(f"{place}: only one of window_from and window_until is filled in. Give both, or neither.")
    if window:
        given["departure_window"] = window
    if "speed_kn" not in given and "avoid" not in given:
        # With no speed there is no route to plan, and the places need not be ports that the lanes know.
        ends = [given.pop(key) for key in ("from", "to") if key in given]
        if len(ends) == 2:
            given.setdefault("title", " to ".join(ends))
    return given
