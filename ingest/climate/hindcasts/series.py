"""A time series of one site, as text or a workbook: a buoy's record, or one point of a model."""

import re
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from ....models.climate.grids import ClimateGrid
from ....models.climate.inputs import HindcastNotes, PeriodKind
from ....models.climate.scatter import PER_TZ
from ....models.core.arrays import Floats
from ....models.core.errors import InputError
from ....models.core.units import HOUR_S
from ...files import Source
from ...sheets import Row, Sheet, read_sheets
from ...text.date_columns import UtcTimes
from ...text.headings import word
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
from .layers import HIGHEST, GridField, Quantity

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
_MISSING = ("", "-", "nan", "na", "n/a", "null", "none", "mm")
_MARKS = (99, 99.9, 99.99, 999, 999.9, 9999)
_HEADING_LINES = 60
_HIGHEST_MEDIAN_M = 15


@dataclass(frozen=True)
class _Columns:
    sheet: Sheet
    heading: Row
    names: list[str]
    lines: Floats
    cells: list["pd.Series[str]"]

    def matching(self, pattern: re.Pattern[str]) -> list[int]:
        return [i for i, name in enumerate(self.names) if pattern.search(name) and not _is_something_else(name)]

    def find(self, pattern: re.Pattern[str]) -> int | None:
        return next(iter(self.matching(pattern)), None)

    def values(self, column: int, factor: float) -> Floats:
        """In SI. A mark of nines is a missing value, unless it is a common one, as 99 cm is."""
        numbers = self.numbers(column)
        return np.where(np.isin(np.abs(numbers), _MARKS) & (np.abs(numbers) * factor > 1), np.nan, numbers * factor)

    def numbers(self, column: int) -> Floats:
        codes, texts = pd.factorize(self.cells[column])
        values = [self.sheet.number(text) for text in texts]
        for code, (text, value) in enumerate(zip(texts, values, strict=True)):
            if value is None and text.casefold() not in _MISSING:
                raise self.error(
                    int(np.argmax(codes == code)), f'"{text}" is not a number. Correct it or leave it empty.'
                )
        return np.array(values, dtype=float)[codes]

    def error(self, row: int, problem: str) -> InputError:
        return InputError(f"{self.sheet.place} line {self.lines[row]:.0f}: {problem}")


def _is_something_else(name: str) -> bool:
    return bool(_SOMETHING_ELSE.search(name) or extreme_in(name))


def is_series(sheet: Sheet) -> bool:
    return _heading(sheet) is not None


def series_fields(path: Path, place: str, notes: HindcastNotes) -> list[GridField]:
    found = [
        (sheet, row) for sheet in read_sheets(Source(place, path)) if not sheet.hidden and (row := _heading(sheet))
    ]
    if not found:
        raise InputError(f'{place} is not NetCDF, Zarr or a time series. A series has the columns "time" and "Hs (m)".')
    fields = []
    for sheet, heading in found:
        columns = _columns(sheet, heading)
        grid = ClimateGrid(
            (_position(columns, "lat(itude)?", notes.lat),), (_position(columns, "lon(g|gitude)?", notes.lon),)
        )
        hours = _hours(columns)
        fields += [_field(quantity, grid, hours, values) for quantity, values in _quantities(columns, notes).items()]
    return fields


def _field(quantity: Quantity, grid: ClimateGrid, hours: Floats, values: Floats) -> GridField:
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
        dated = any(_DATED.search(" ".join(below.cells)) for below in rows[index + 1 : index + 3])
        if timed and set(measured) - set(timed) and dated and not any(map(sheet.number, row.cells)):
            return row
    return None


def _columns(sheet: Sheet, heading: Row) -> _Columns:
    names, first_line = list(heading.cells), heading.line + 1
    below = next(row for row in sheet if row.line > heading.line)
    if not any(re.match(r"\d", cell) for cell in below.cells):
        units = [*below.cells, *[""] * len(names)]
        names, first_line = [f"{name} {unit}" for name, unit in zip(names, units, strict=False)], below.line + 1
    grid = sheet.grid(first_line, len(names))
    frame = pd.DataFrame({index: column.to_pandas().str.strip() for index, column in enumerate(grid.columns)})
    kept = ((frame != "").any(axis=1) & ~frame[0].str.startswith("#") & (frame[0] != heading.cells[0])).to_numpy()
    if misfit := next(((row, count) for row, count in grid.misfits.items() if kept[row]), None):
        raise InputError(
            f"{sheet.place} line {grid.lines[misfit[0]]}: this row has {misfit[1]} cells under {len(names)} headings. "
            "Mend or remove it."
        )
    return _Columns(sheet, heading, names, grid.lines[kept].astype(float), [frame[index][kept] for index in frame])


def _hours(columns: _Columns) -> Floats:
    """The times for which the values hold, and not those at which a forecast of them was made."""
    names = {
        index: name
        for index, name in enumerate(columns.names)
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
            f"{columns.sheet.place} says when its forecasts were made, but not for when they hold. "
            'Add a column "valid_time".'
        )
    texts = columns.cells[chosen[0]]
    for index in chosen[1:]:
        texts = texts + " " + columns.cells[index].str.zfill(2)
    times = UtcTimes.read(pa.array(texts.tolist(), pa.string()))
    if np.isnan(times.seconds).any():
        row = int(np.isnan(times.seconds).argmax())
        raise columns.error(row, f'"{texts.iloc[row]}" {times.problem(row)}')
    return times.seconds / HOUR_S


def _position(columns: _Columns, name: str, given: float | None) -> float:
    if (column := columns.find(word(name))) is None:
        return np.nan if given is None else given
    values = columns.numbers(column)
    if np.nanmax(values) - np.nanmin(values) > 0.5:
        raise InputError(
            f"{columns.sheet.place} is of several places. Split it by site; a ship's log belongs in inbox/."
        )
    return round(float(np.nanmedian(values)), 2) if given is None else given


def _quantities(columns: _Columns, notes: HindcastNotes) -> dict[Quantity, Floats]:
    found: dict[Quantity, Floats] = {}
    place, names = columns.sheet.place, columns.names
    if heights := columns.matching(SIGNIFICANT_HEIGHT) or columns.matching(HEIGHT):
        found["hs_m"] = _heights_m(columns, heights, notes)
    if period := _period(columns, notes):
        found["tz_s"] = columns.values(period[0], 1 / PER_TZ[period[1]])
    vector = [index for index in map(columns.find, (_EAST, _NORTH)) if index is not None]
    speeds = [index for index in columns.matching(_WIND) if not ALOFT.search(names[index])]
    if wind := vector if len(vector) == 2 else speeds[:1]:
        if (wind_unit := wind_unit_in(names[wind[0]]) or notes.wind_unit) is None:
            raise InputError(f'{place}: "{names[wind[0]]}" has no unit. Give it with --wind-unit m/s (or kn).')
        parts = [columns.values(index, MS_PER[wind_unit]) for index in wind]
        found["wind_ms"] = np.hypot(*parts) if len(parts) == 2 else parts[0]
    return found


def _heights_m(columns: _Columns, candidates: list[int], notes: HindcastNotes) -> Floats:
    """The shortest name is the whole sea's: "hs" before "hs_sea"."""
    column = min(candidates, key=lambda index: len(re.split(r"[(\[]", columns.names[index])[0].strip()))
    name = columns.names[column]
    hs_m = columns.values(column, METRES_PER[notes.height_unit or height_unit_in(name) or "m"])
    if (known := hs_m[hs_m > 0]).size and np.median(known) > _HIGHEST_MEDIAN_M:
        raise InputError(
            f'{columns.sheet.place}: half of "{name}" is above {np.median(known):.3g} m, which no sea is. '
            "Give its unit with --height-unit cm (or ft)."
        )
    return hs_m


def _period(columns: _Columns, notes: HindcastNotes) -> tuple[int, PeriodKind] | None:
    """The column that is most like Tz, and its kind."""
    names = {i: name for i, name in enumerate(columns.names) if names_period(name) and not _is_something_else(name)}
    for kind in PER_TZ:
        for index, name in names.items():
            if kind in period_kinds_in(name):
                return index, kind
    for index, name in names.items():
        if notes.period is None:
            raise InputError(
                f'{columns.sheet.place}: "{name}" may be any period. Say which with --period tz (or t1, tp).'
            )
        return index, notes.period
    return None
