"""WAMIT `.4` files: period, heading, mode, modulus, leading phase, real and imaginary part.

Rotations are multiplied by the length ULEN. Neither that nor the meaning of the first column is in the file.
"""

import cmath
import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import xarray as xr

from ...models.core.errors import InputError
from ...models.core.units import GRAVITY_MS2
from ...models.seakeeping.rao_table import DOFS, ROTATIONS, at_centre_of_gravity, with_wave_at
from ..files import Files
from .hints import RaoHints, how_to_give
from .printout import NUMBER, Printout
from .samples import RaoValue, described, polar, tabulate
from .wamit_run import WamitRun, read_run

_ROW = re.compile(rf"\s*{NUMBER}\s+{NUMBER}\s+\d+(\s+{NUMBER}){{4}}\s*")
_HEADER = "WAMIT Numeric Output"
# Exciting forces are written in the same seven columns as motions.
_FORCES = re.compile(r"\.[23](sc|fk)?(\s|$)", re.IGNORECASE)


class _Row(NamedTuple):
    wave: float
    heading_deg: float
    mode: int
    value: complex
    place: str


def is_wamit(printout: Printout) -> bool:
    first = printout.text.lstrip().partition("\n")[0]
    return _HEADER in first or bool(_ROW.fullmatch(first[:300]))


def read_wamit(printout: Printout, files: Files, hints: RaoHints) -> xr.Dataset:
    name = printout.name
    rows, run = _rows(printout), read_run(files, name)
    ulen_m = hints.ulen_m or run.ulen_m or 1.0
    column = hints.first_column or run.first_column or _likely_column(rows)
    table = tabulate(
        _samples(rows, column, ulen_m, run),
        name,
        point_m=run.body_m or (0, 0, 0),
        point_frame="waterline" if run.body_m else "unknown",
        displacement_t=run.displacement_t,
        water_depth_m=run.depth_m,
        size_m=run.mesh.size_m if run.mesh else (None, None, None),
        warnings=_warnings(name, rows, run, hints, column),
    )
    notes = [f"ULEN is {ulen_m:g} m, and column 1 is the {column}.", *(f"Also read {file}." for file in run.read)]
    return described(_placed(table, run), "WAMIT", *notes)


def _rows(printout: Printout) -> list[_Row]:
    lines = [index for index, line in enumerate(printout.lines) if line.strip()]
    header = printout.lines[lines.pop(0)] if _HEADER in printout.lines[lines[0]] else ""
    if _FORCES.search(header or printout.name[-4:]):
        raise InputError(f"{printout.name} holds WAMIT's exciting forces, not motions. Give the run's .4 file.")
    printout.check_last_number()
    rows = []
    for index in lines:
        wave, heading, mode, modulus, lead, real, imaginary = printout.numbers(index, 7)
        value = polar(modulus, lead)
        if mode < 1 or mode % 1 or not cmath.isclose(value, complex(real, imaginary), rel_tol=0.02, abs_tol=1e-6):
            raise InputError(
                f"{printout.place(index)}: this is not a mode's number, then one value as modulus and phase and as "
                "real and imaginary parts. Give an undamaged .4 file."
            )
        if wave > 0:  # 0 and -1 mark the limits of frequency
            rows.append(_Row(wave, heading, int(mode), value, printout.place(index)))
    return rows


def _likely_column(rows: list[_Row]) -> str:
    """WAMIT's default, unless heave reaches its long-wave value of 1 only where the column is smallest."""
    if not (heave := [row for row in rows if row.mode == DOFS.index("heave") + 1]):
        return "period"
    low, high = (abs(end(heave, key=lambda row: row.wave).value) for end in (min, max))
    return "frequency" if abs(low - 1) < 0.2 and high < 0.5 else "period"


def _samples(rows: list[_Row], column: str, ulen_m: float, run: WamitRun) -> Iterator[RaoValue]:
    for wave, heading, mode, value, place in rows:
        if mode <= len(DOFS):
            dof, omega = DOFS[mode - 1], _omega(wave, column, ulen_m, run)
            scale = 1 / ulen_m if dof in ROTATIONS else 1.0
            yield RaoValue(0.0, heading - run.body_turn_deg, omega, dof, value * scale, place)


def _omega(wave: float, column: str, ulen_m: float, run: WamitRun) -> float:
    if column == "period":
        return math.tau / wave
    if column == "frequency":
        return wave
    k = wave / ulen_m
    return math.sqrt(GRAVITY_MS2 * k * (math.tanh(k * run.depth_m) if column != "wavenumber" and run.depth_m else 1))


def _warnings(name: str, rows: list[_Row], run: WamitRun, hints: RaoHints, column: str) -> list[str]:
    warnings = []
    if not (hints.ulen_m or run.ulen_m):
        warnings.append(
            f"{name} does not state ULEN, which scales its rotations: 1 m is assumed. "
            f"Put the run's .out or .gdf file beside it, under the same name, or give it {how_to_give('ulen_m')}."
        )
    elif hints.ulen_m and run.ulen_m and not math.isclose(hints.ulen_m, run.ulen_m, rel_tol=1e-3):
        warnings.append(f"{name}: ULEN is taken as {hints.ulen_m:g} m, as given, but the run has {run.ulen_m:g} m.")
    if not (hints.first_column or run.first_column):
        warnings.append(
            f"{name} does not state what its first column holds: the {column} is assumed. "
            f"Put the run's .cfg file beside it, under the same name, or give it {how_to_give('first_column')}."
        )
    elif hints.first_column and run.first_column not in (None, column):
        warnings.append(f"{name}: column 1 is taken as the {column}, as given, but the run has the {run.first_column}.")
    if column == "finite-depth wavenumber" and not (run.depth_m or run.body_m):
        warnings.append(f"{name}: its wavenumbers need the depth from the run's .out file. Deep water is assumed.")
    if (highest := max((row.mode for row in rows), default=0)) > len(DOFS):
        warnings.append(f"{name}: modes 7 to {highest}, of other bodies or of flexing, are left out.")
    return warnings


def _placed(table: xr.Dataset, run: WamitRun) -> xr.Dataset:
    # The motions are those of the origin of the body's own axes, which the mesh is given in.
    table = table.assign_attrs(in_file_m=(0.0, 0.0, 0.0))
    if run.mesh:
        table = table.assign_attrs(from_midships_m=run.mesh.origin_m)
    if not run.body_m:
        return table
    origin = complex(*run.body_m[:2]) * polar(1, -run.body_turn_deg)
    table = with_wave_at(table, (origin.real, origin.imag))
    return at_centre_of_gravity(table, run.gravity_centre_m) if run.gravity_centre_m else table
