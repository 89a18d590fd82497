"""Hindsea's own files of RAOs: a table with one value a row, and NetCDF with amplitude and phase."""

import math
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, get_args

import numpy as np
import xarray as xr

from ...models.core.errors import InputError, suggestion
from ...models.core.units import KNOT_MS
from ...models.seakeeping.rao_table import DIMENSIONS, DOFS, ROTATIONS, SIZE, PointFrame, rao_table
from .. import limits
from ..files import Source
from ..netcdf import as_xarray, open_netcdf
from ..sheets import Row, Table, read_sheets
from ..text.units import rao_scale
from .hints import RaoHints, how_to_give
from .samples import RaoValue, described, polar, tabulate

if TYPE_CHECKING:
    import xarray as xr

_REQUIRED = ("omega_rad_s", "heading_deg", "dof", "amplitude", "phase_deg")
_KNOWN = (*_REQUIRED, "period_s", "speed_kn", "speed_m_s", "unit")
# A spreadsheet's error, such as #N/A or #DIV/0!, is a faulty value and no comment.
_COMMENT = re.compile(r"#(?![A-Z#][A-Z#/0!?]+$)")
_MODES = {dof: dof for dof in DOFS} | {str(number): dof for number, dof in enumerate(DOFS, start=1)}


class _RaoTable(Table):
    def is_comment(self, row: Row) -> bool:
        return bool(_COMMENT.match(row.cells[0]))


def read_own_table(source: Source, hints: RaoHints) -> "xr.Dataset | None":
    """None if no row of the file looks like the table's header."""
    tables = _RaoTable.find_all(read_sheets(source), lambda keys: len(keys.intersection(_KNOWN)) >= 3)
    if not tables:
        return None
    table = _chosen(tables, hints.body, source.name)
    columns = {key: table.column(key) or 0 for key in table.keys if key in _KNOWN}
    has_speed = "speed_kn" in columns or "speed_m_s" in columns
    given = [*columns, "omega_rad_s"] if "period_s" in columns else columns
    if lacking := [key for key in _REQUIRED if key not in given]:
        raise table.error(
            f"there is no column {' or '.join(lacking)} among {', '.join(filter(None, table.header.cells))}. "
            f"Name the columns {', '.join(_REQUIRED)}, and speed_kn if the ship is under way."
        )
    if not has_speed and (speeds := [key for key in table.keys if "speed" in key]):
        raise table.error(f'the unit of "{speeds[0]}" is not known. Name it speed_kn or speed_m_s.')
    unread = [cell for cell in table.header.cells if cell and table.key(cell) not in _KNOWN]
    warnings = [f"{table.sheet.place}: these columns are not read: {', '.join(unread)}."] if unread else []
    raos = tabulate(_samples(table, columns), source.name, warnings=warnings)
    notes = [] if has_speed else ["It has no speed_kn column, so it is for 0 kn."]
    return described(raos, "Hindsea workbook" if table.sheet.name else "Hindsea table", *notes)


def _chosen(tables: Sequence[Table], body: str | None, name: str) -> Table:
    if body and tables[0].sheet.name:
        named = [table for table in tables if table.sheet.name == body]
    else:
        named = [table for table in tables if not table.sheet.hidden] or tables
    if len(named) != 1:
        sheets = ", ".join(f'"{table.sheet.name}"' for table in tables)
        raise InputError(f"{name} has RAOs on the sheets {sheets}. Name one of them {how_to_give('body')}.")
    return named[0]


def _samples(table: Table, columns: dict[str, int]) -> Iterator[RaoValue]:
    numeric = {key: column for key, column in columns.items() if key not in ("dof", "unit")}
    for row in table.rows:
        line, cells = row
        word, unit = cells[columns["dof"]], cells[columns["unit"]] if "unit" in columns else ""
        dof = _MODES.get(word.casefold())
        if dof is None and all(table.sheet.number(cells[column]) is None for column in numeric.values()):
            if re.search("deg|°", said := cells[columns["amplitude"]], re.IGNORECASE):
                remedy = "Give rotations in rad/m, or add a column named unit that says deg/m on their rows."
                raise table.error(f'"{said:.40}" is not its unit. {remedy}', line, columns["amplitude"])
            continue  # a note, or a row of units
        if any(table.sheet.number(cell) is not None for cell in cells[len(table.keys) :]):
            raise table.width_error(line, len(cells))
        numbers = {key: table.number(cells[column], line, column) for key, column in numeric.items()}
        for key, value in numbers.items():
            if (key in ("omega_rad_s", "period_s") and value <= 0) or (key == "amplitude" and value < 0):
                remedy = "Correct it, or remove that frequency."
                raise table.error(f"{value:g} is not positive. {remedy}", line, columns[key])
        if dof is None:
            raise table.error(f'"{word:.40}" is not a mode. {suggestion(word, DOFS)}', line, columns["dof"])
        if (scale := rao_scale(unit, rotation=dof in ROTATIONS) if unit else 1.0) is None:
            units = "rad/m or deg/m" if dof in ROTATIONS else "m/m"
            raise table.error(f'"{unit:.40}" is not a unit of {dof}. Use {units}.', line, columns["unit"])
        speed = numbers.get("speed_kn", round(numbers.get("speed_m_s", 0.0) / KNOT_MS, 2))
        omega = numbers.get("omega_rad_s") or math.tau / numbers["period_s"]
        value = polar(numbers["amplitude"] * scale, numbers["phase_deg"])
        yield RaoValue(speed, numbers["heading_deg"], omega, dof, value, f"{table.sheet.place} line {line}")


EXPORT_TITLE = "Hindsea RAOs"
_NUMBERS = ("displacement_t", "water_depth_m")
_PLACES = ("in_file_m", "from_midships_m")


def load_netcdf(source: Source) -> xr.Dataset:
    with open_netcdf(source, most_values=limits.DECLARED_VALUES) as dataset:
        return as_xarray(dataset).load()


def is_export(path: Path) -> bool:
    """Whether a file is an earlier export of RAOs."""
    try:
        with open_netcdf(Source(path.name, path), whole=False) as dataset:
            return getattr(dataset, "title", None) == EXPORT_TITLE
    except InputError:
        return False


def for_export(table: xr.Dataset) -> xr.Dataset:
    values, unit = table["rao"].to_numpy(), table["rao"].attrs["units"]
    kept = ("source", "convention", "point_m", "point_frame", *_NUMBERS, *SIZE, *_PLACES)
    exported = table.drop_vars("rao").assign(
        amplitude=(DIMENSIONS, np.abs(values), {"long_name": "motion per metre of wave amplitude", "units": unit}),
        phase_deg=(DIMENSIONS, np.angle(values, deg=True), {"long_name": "lead over the wave", "units": "degree"}),
    )
    exported.attrs = {
        "title": EXPORT_TITLE,
        **{key: table.attrs[key] for key in kept if key in table.attrs},
        "warnings": "\n".join(table.attrs["warnings"]),
    }
    return exported


def read_export(dataset: xr.Dataset, name: str) -> xr.Dataset:
    parts = [dataset[key] for key in ("amplitude", "phase_deg") if key in dataset]
    if len(parts) < 2 or not set(DIMENSIONS) <= set(dataset.coords):
        raise InputError(
            f"{name} is NetCDF, but neither Capytaine's nor Hindsea's: it has no amplitude and phase_deg by "
            f"{', '.join(DIMENSIONS)}. Give a file of RAOs."
        )
    attrs = dataset.attrs
    point = np.atleast_1d(attrs.get("point_m", (0.0, 0.0, 0.0)))
    frame = attrs.get("point_frame", "unknown")
    try:
        # A selection of one speed or heading leaves it as a coordinate without a dimension.
        single = [dim for dim in DIMENSIONS if dim not in dataset.dims]
        amplitude, phase = (part.expand_dims(single).transpose(*DIMENSIONS).to_numpy() for part in parts)
        speeds, headings, omegas, dofs = (np.atleast_1d(dataset[dim].to_numpy()) for dim in DIMENSIONS)
        table = rao_table(
            amplitude * np.exp(1j * np.radians(phase)),
            speeds_kn=speeds,
            headings_deg=headings,
            omegas_rad_s=omegas,
            dofs=[str(dof) for dof in dofs],
            source=name,
            point_m=point.reshape(3),
            point_frame=frame if frame in get_args(PointFrame) else "unknown",
            warnings=str(attrs.get("warnings", "")).splitlines(),
            size_m=[attrs.get(key) for key in SIZE],
            **{key: attrs[key] for key in _NUMBERS if key in attrs},
        )
        table.attrs |= {key: tuple(np.reshape(attrs[key], 3).astype(float).tolist()) for key in _PLACES if key in attrs}
    except (ValueError, TypeError):
        raise InputError(f"{name} is not laid out as Hindsea exports RAOs. Export it again with --netcdf.") from None
    return described(table, "Hindsea NetCDF", *([f"Exported from {attrs['source']}."] if "source" in attrs else []))
