"""Hindsea's own table of RAOs, one value a row, as any spreadsheet saves it."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import islice
from typing import TYPE_CHECKING

from ...models.core.errors import InputError, suggestion
from ...models.core.units import KNOT_MS
from ...models.seakeeping.rao_table import DOFS, ROTATIONS
from ..files import Source
from ..sheets import Row, Sheet, read_sheets
from ..text.headings import heading_key
from ..text.units import rao_scale
from .hints import RaoHints, how_to_give
from .samples import RaoValue, described, polar, tabulate

if TYPE_CHECKING:
    import xarray as xr

_REQUIRED = ("omega_rad_s", "heading_deg", "dof", "amplitude", "phase_deg")
_KNOWN = (*_REQUIRED, "period_s", "speed_kn", "speed_m_s", "unit")
_TITLE_ROWS = 100
# A spreadsheet's error, such as #N/A or #DIV/0!, is a faulty value and no comment.
_COMMENT = re.compile(r"#(?![A-Z#][A-Z#/0!?]+$)")
_MODES = {dof: dof for dof in DOFS} | {str(number): dof for number, dof in enumerate(DOFS, start=1)}


@dataclass(frozen=True, eq=False)
class _Header:
    sheet: Sheet
    row: Row
    columns: dict[str, int]


def read_own_table(source: Source, hints: RaoHints) -> "xr.Dataset | None":
    """None if no row of the file looks like the table's header."""
    headers = [header for sheet in read_sheets(source) if (header := _find_header(sheet))]
    if not headers:
        return None
    header = _chosen(headers, hints.body, source.name)
    _check_columns(header)
    unread = [cell for cell in header.row.cells if cell and heading_key(cell) not in _KNOWN]
    warnings = [f"{header.sheet.place}: these columns are not read: {', '.join(unread)}."] if unread else []
    table = tabulate(_samples(header), source.name, warnings=warnings)
    notes = [] if {"speed_kn", "speed_m_s"} & set(header.columns) else ["It has no speed_kn column, so it is for 0 kn."]
    return described(table, "Hindsea workbook" if header.sheet.name else "Hindsea table", *notes)


def _find_header(sheet: Sheet) -> _Header | None:
    found = [
        _Header(sheet, row, {key: index for index, key in enumerate(map(heading_key, row.cells)) if key in _KNOWN})
        for row in islice(sheet, _TITLE_ROWS)
    ]
    best = max(found, key=lambda header: len(header.columns))
    return best if len(best.columns) >= 3 else None


def _chosen(headers: list[_Header], body: str | None, name: str) -> _Header:
    if body and headers[0].sheet.name:
        named = [header for header in headers if header.sheet.name == body]
    else:
        named = [header for header in headers if not header.sheet.hidden] or headers
    if len(named) != 1:
        sheets = ", ".join(f'"{header.sheet.name}"' for header in headers)
        raise InputError(f"{name} has RAOs on the sheets {sheets}. Name one of them {how_to_give('body')}.")
    return named[0]


def _check_columns(header: _Header) -> None:
    place, keys = f"{header.sheet.place} line {header.row.line}", [heading_key(cell) for cell in header.row.cells]
    if twice := [key for key in header.columns if keys.count(key) > 1]:
        raise InputError(f"{place}: the column {twice[0]} is there twice. Keep one.")
    given = set(header.columns) | ({"omega_rad_s"} if "period_s" in header.columns else set())
    if lacking := [key for key in _REQUIRED if key not in given]:
        raise InputError(
            f"{place}: there is no column {' or '.join(lacking)} among {', '.join(filter(None, header.row.cells))}. "
            f"Name the columns {', '.join(_REQUIRED)}, and speed_kn if the ship is under way."
        )
    if not given & {"speed_kn", "speed_m_s"} and (speeds := [key for key in keys if "speed" in key]):
        raise InputError(f'{place}: the unit of "{speeds[0]}" is not known. Name it speed_kn or speed_m_s.')


def _samples(header: _Header) -> Iterator[RaoValue]:
    sheet, columns = header.sheet, header.columns
    number = cache(sheet.number)
    for row in sheet:
        if row.line <= header.row.line or _COMMENT.match(row.cells[0]):
            continue
        place = f"{sheet.place} line {row.line}"
        cells = {key: row.cells[index] if index < len(row.cells) else "" for key, index in columns.items()}
        word = cells.pop("dof")
        unit = cells.pop("unit", "")
        numbers = {key: number(cell) for key, cell in cells.items()}
        if word.casefold() not in _MODES and all(value is None for value in numbers.values()):
            _check_units_row(cells, place)
            continue  # a note, a row of units, or the header again
        if any(number(cell) is not None for cell in row.cells[len(header.row.cells) :]):
            raise InputError(
                f"{place} has {len(row.cells)} values under {len(header.row.cells)} columns. "
                "If its numbers have decimal commas, save the table with semicolons between the columns."
            )
        yield _sample(_complete(numbers, cells, place), word, unit, place)


def _check_units_row(cells: dict[str, str], place: str) -> None:
    if re.search("deg|°", cells["amplitude"], re.IGNORECASE):
        raise InputError(
            f'{place}, amplitude: "{cells["amplitude"][:40]}" is not its unit. '
            "Give rotations in rad/m, or add a column named unit that says deg/m on their rows."
        )


def _complete(numbers: dict[str, float | None], cells: dict[str, str], place: str) -> dict[str, float]:
    for key, value in numbers.items():
        if value is None:
            found = f'"{cells[key][:40]}" is not a number' if cells[key] else "it is blank"
            raise InputError(f"{place}, {key}: {found}. Give a number; if the file was cut short, copy it again.")
        if (key in ("omega_rad_s", "period_s") and value <= 0) or (key == "amplitude" and value < 0):
            raise InputError(f"{place}, {key}: {value:g} is not positive. Correct it, or remove that frequency.")
    return {key: value for key, value in numbers.items() if value is not None}


def _sample(numbers: dict[str, float], word: str, unit: str, place: str) -> RaoValue:
    if (dof := _MODES.get(word.casefold())) is None:
        raise InputError(f'{place}, dof: "{word[:40]}" is not a mode. {suggestion(word, DOFS)}')
    if (scale := rao_scale(unit, rotation=dof in ROTATIONS) if unit else 1.0) is None:
        units = "rad/m or deg/m" if dof in ROTATIONS else "m/m"
        raise InputError(f'{place}, unit: "{unit[:40]}" is not a unit of {dof}. Use {units}.')
    speed = numbers.get("speed_kn", round(numbers.get("speed_m_s", 0.0) / KNOT_MS, 2))
    omega = numbers.get("omega_rad_s") or math.tau / numbers["period_s"]
    value = polar(numbers["amplitude"] * scale, numbers["phase_deg"])
    return RaoValue(speed, numbers["heading_deg"], omega, dof, value, place)
