"""A time series of one site, as text or a workbook: a buoy's record, or one point of a model."""

import re
from itertools import chain, islice, repeat
from pathlib import Path

import numpy as np
import pyarrow as pa

from ....models.climate.grids import ClimateGrid
from ....models.climate.inputs import HindcastNotes, PeriodKind
from ....models.climate.scatter import PER_TZ
from ....models.core.arrays import Floats
from ....models.core.errors import InputError
from ....models.core.units import HOUR_S
from ...files import Source
from ...sheets import Row, Sheet, Table, read_sheets
from ...text.date_columns import UtcTimes
from ...text.dates import is_date
from ...text.headings import word
from ...text.numbers import MISSING, compute, distinct
from ...text.units import METRES_PER, MS_PER
from ..units import (
    ALOFT,
    HEIGHT,
    REFERENCE_TIME,
    SIGNIFICANT_HEIGHT,
    VALID_TIME,
    extreme_in,
    height_unit_in,
    names_period,
    period_kinds_in,
    wind_unit_in,
)
from .layers import HIGHEST, GridField, WeatherQuantity

_TIME = word(r"(valid_?)?time|date|datetime|timestamp")
_LEAD_TIME = word(r"lead|step|offset")
_CLOCK_PARTS = (
    word("year|yyyy|yy|yr"),
    word("month|mo|mm"),
    word("day|dd|dy"),
    word("hour|hh|hr"),
    word("minute|min|mn|mm"),
)
_WIND = word(r"wind([ _]?speed)?|wspd|ws|si10|w10")
_SOMETHING_ELSE = word(
    r"swell|wind[ _-]?(sea|waves?|height)|ww|sw[12]|dir(ection)?|from|qc|flag|quality|std|"
    r"tid(e|al)|level|surge|crest|(water|sea[ _]surface)[ _]height|sensor|anemometer|temp\w*|deg_?c"
)
_EAST, _NORTH = word("u10|uwnd"), word("v10|vwnd")
_DATED = re.compile(r"(?<![\d.])(19|20)\d\d|\d[./]\d+[./]\d")
_MISSING = MISSING | {"mm"}
_MARKS = (99, 99.9, 99.99, 999, 999.9, 9999)
_HEADING_LINES = 60
_HIGHEST_MEDIAN_M = 15


class _SeriesTable(Table):
    def __init__(self, sheet: Sheet, header: Row) -> None:
        super().__init__(sheet, header)
        below = next(sheet.rows_from(self.first_line))
        if not any(re.match(r"\d", cell) for cell in below.cells):
            names = map("{} {}".format, header.cells, chain(below.cells, repeat("")))
            super().__init__(sheet, Row(header.line, tuple(names)), below.line + 1)
        self.names = self.header.cells
        skipped = np.any(list(self.rows_to_skip().values()), axis=0)
        skipped |= distinct(self.grid.columns[0]).where(lambda cell: cell.strip() == header.cells[0])
        for row, count in self.grid.misfits.items():
            if not skipped[row]:
                raise self.width_error(self.grid.lines[row], count)
        self._kept, self.lines = pa.array(~skipped), self.grid.lines[~skipped]

    def texts(self, column: int) -> pa.Array:
        return compute.utf8_trim_whitespace(self.grid.columns[column].filter(self._kept))

    def matching(self, pattern: re.Pattern[str]) -> list[int]:
        return self.columns_where(lambda name: pattern.search(name) and not _is_something_else(name))

    def find(self, pattern: re.Pattern[str]) -> int | None:
        return next(iter(self.matching(pattern)), None)

    def values(self, column: int, factor: float) -> Floats:
        """In SI. A mark of nines is a missing value, unless it is a common one, as 99 cm is."""
        numbers = self.numbers(column)
        return np.where(np.isin(np.abs(numbers), _MARKS) & (np.abs(numbers) * factor > 1), np.nan, numbers * factor)

    def numbers(self, column: int) -> Floats:
        """NaN where a value is missing."""
        cells = distinct(self.texts(column))
        first_lines = self.lines[np.unique(cells.codes, return_index=True)[1]].tolist()
        values = [
            np.nan if cell.casefold() in _MISSING else self.number(cell, line, column)
            for cell, line in zip(cells.entries, first_lines, strict=True)
        ]
        return np.array(values, dtype=float)[cells.codes]


def _is_something_else(name: str) -> bool:
    return bool(_SOMETHING_ELSE.search(name) or extreme_in(name))


def is_series(sheet: Sheet) -> bool:
    return _heading(sheet) is not None


def series_fields(path: Path, place: str, notes: HindcastNotes) -> list[GridField]:
    sheets = read_sheets(Source(place, path))
    headings = {sheet: _heading(sheet) for sheet in sheets if not sheet.hidden}
    if not (tables := [_SeriesTable(sheet, row) for sheet, row in headings.items() if row]):
        raise InputError(
            f'{place} is not NetCDF, Zarr or a time series. A series has the columns "time" and "Hs (m)".'
            f"{sheets[0].how_read}"
        )
    fields = []
    for table in tables:
        grid = ClimateGrid(
            (_position(table, "lat(itude)?", notes.lat),), (_position(table, "lon(g|gitude)?", notes.lon),)
        )
        hours = _hours(table)
        fields += [_field(quantity, grid, hours, values) for quantity, values in _quantities(table, notes).items()]
    return fields


def _field(quantity: WeatherQuantity, grid: ClimateGrid, hours: Floats, values: Floats) -> GridField:
    # A buoy reports its wind every ten minutes and its waves every hour, with 99 in between.
    known = (values >= 0) & (values <= HIGHEST[quantity])
    kept = values[known][:, None, None] if known.any() else np.full((1, 1, 1), np.nan)
    return GridField(
        quantity, grid, hours[known] if known.any() else hours[:1], lambda times, _rows, _columns: kept[times]
    )


def _heading(sheet: Sheet) -> Row | None:
    rows = list(islice(sheet, _HEADING_LINES))
    for index, row in enumerate(rows):
        timed = [cell for cell in row.cells if _TIME.search(cell) or _CLOCK_PARTS[2].search(cell)]
        measured = [cell for cell in row.cells if HEIGHT.search(cell) or _WIND.search(cell)]
        dated = any(_is_dated(row, below) for below in rows[index + 1 : index + 3])
        if timed and set(measured) - set(timed) and dated and not any(map(sheet.number, row.cells)):
            return row
    return None


def _is_dated(heading: Row, row: Row) -> bool:
    times = (cell for name, cell in zip(heading.cells, row.cells, strict=False) if _TIME.fullmatch(name))
    return bool(_DATED.search(" ".join(row.cells))) or any(map(is_date, times))


def _hours(table: _SeriesTable) -> Floats:
    """The times for which the values hold, and not those at which a forecast of them was made."""
    names = {
        index: name
        for index, name in enumerate(table.names)
        if not (REFERENCE_TIME.search(name) or _LEAD_TIME.search(name))
    }
    valid = [index for index, name in names.items() if VALID_TIME.search(name)]
    chosen = (valid or [index for index, name in names.items() if _TIME.search(name)])[:2]
    if not valid and (not chosen or any(re.fullmatch(r"(?i)\W*(year|yyyy|yy)\b.*", name) for name in names.values())):
        chosen = []
        for part in _CLOCK_PARTS:
            chosen += [i for i, name in names.items() if part.search(name) and i not in chosen][:1]
    if not chosen:
        raise InputError(
            f"{table.sheet.place} says when its forecasts were made, but not for when they hold. "
            'Add a column "valid_time".'
        )
    later_parts = (compute.utf8_lpad(table.texts(index), 2, "0") for index in chosen[1:])
    texts = compute.binary_join_element_wise(table.texts(chosen[0]), *later_parts, " ")
    times = UtcTimes.read(texts)
    if np.isnan(times.seconds).any():
        row = int(np.isnan(times.seconds).argmax())
        raise table.error(f'"{texts[row]}" {times.problem(row)}', table.lines[row])
    return times.seconds / HOUR_S


def _position(table: _SeriesTable, name: str, given: float | None) -> float:
    if (column := table.find(word(name))) is None:
        return np.nan if given is None else given
    values = table.numbers(column)
    if np.nanmax(values) - np.nanmin(values) > 0.5:
        raise InputError(f"{table.sheet.place} is of several places. Split it by site; a ship's log belongs in inbox/.")
    return round(float(np.nanmedian(values)), 2) if given is None else given


def _quantities(table: _SeriesTable, notes: HindcastNotes) -> dict[WeatherQuantity, Floats]:
    found: dict[WeatherQuantity, Floats] = {}
    place, names = table.sheet.place, table.names
    if heights := table.matching(SIGNIFICANT_HEIGHT) or table.matching(HEIGHT):
        found["hs_m"] = _heights_m(table, heights, notes)
    if period := _period(table, notes):
        found["tz_s"] = table.values(period[0], 1 / PER_TZ[period[1]])
    vector = [index for index in map(table.find, (_EAST, _NORTH)) if index is not None]
    speeds = [index for index in table.matching(_WIND) if not ALOFT.search(names[index])]
    if wind := vector if len(vector) == 2 else speeds[:1]:
        if (wind_unit := wind_unit_in(names[wind[0]]) or notes.wind_unit) is None:
            raise InputError(f'{place}: "{names[wind[0]]}" has no unit. Give it with --wind-unit m/s (or kn).')
        parts = [table.values(index, MS_PER[wind_unit]) for index in wind]
        found["wind_ms"] = np.hypot(*parts) if len(parts) == 2 else parts[0]
    return found


def _heights_m(table: _SeriesTable, candidates: list[int], notes: HindcastNotes) -> Floats:
    """The shortest name is the whole sea's: "hs" before "hs_sea"."""
    column = min(candidates, key=lambda index: len(re.split(r"[(\[]", table.names[index])[0].strip()))
    name = table.names[column]
    hs_m = table.values(column, METRES_PER[notes.height_unit or height_unit_in(name) or "m"])
    if (known := hs_m[hs_m > 0]).size and np.median(known) > _HIGHEST_MEDIAN_M:
        raise InputError(
            f'{table.sheet.place}: half of "{name}" is above {np.median(known):.3g} m, which no sea is. '
            "Give its unit with --height-unit cm (or ft)."
        )
    return hs_m


def _period(table: _SeriesTable, notes: HindcastNotes) -> tuple[int, PeriodKind] | None:
    """The column that is most like Tz, and its kind."""
    names = {i: name for i, name in enumerate(table.names) if names_period(name) and not _is_something_else(name)}
    for kind in PER_TZ:
        for index, name in names.items():
            if kind in period_kinds_in(name):
                return index, kind
    for index, name in names.items():
        if notes.period is None:
            raise InputError(
                f'{table.sheet.place}: "{name}" may be any period. Say which with --period tz (or t1, tp).'
            )
        return index, notes.period
    return None
