"""WAMIT `.4` files: period, heading, mode, modulus, leading phase, real and imaginary part.

Rotations are multiplied by the length ULEN. Neither that nor the meaning of the first column is in the file.
"""

import cmath
import math
import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import xarray as xr

from ...models.core.errors import InputError
from ...models.core.units import GRAVITY_MS2, SEAWATER_KGM3
from ...models.seakeeping.rao_table import DOFS, ROTATIONS, at_centre_of_gravity, with_wave_at
from ..files import Files
from .hints import RaoHints, how_to_give
from .printout import NUMBER, Printout, length_unit_m, number, read_printout
from .samples import RaoValue, described, polar, tabulate

_ROW = re.compile(rf"\s*{NUMBER}\s+{NUMBER}\s+\d+(\s+{NUMBER}){{4}}\s*")
_HEADER = "WAMIT Numeric Output"
# Exciting forces are written in the same seven columns as motions.
_FORCES = re.compile(r"\.[23](sc|fk)?(\s|$)", re.IGNORECASE)

_COLUMNS = {1: "period", 2: "frequency", 3: "wavenumber", 4: "finite-depth wavenumber"}


class _Row(NamedTuple):
    wave: float
    heading_deg: float
    mode: int
    value: complex
    place: str


@dataclass(frozen=True)
class _Mesh:
    size_m: tuple[float, float, float]
    """The length and beam of its waterline, and its draft."""
    origin_m: tuple[float, float, float]
    """Of its axes: forward and to port of the middle of its waterline, and above its keel."""


@dataclass(frozen=True)
class _WamitRun:
    """None is whatever no file states."""

    ulen_m: float | None = None
    first_column: str | None = None
    depth_m: float | None = None
    displacement_t: float | None = None
    body_m: tuple[float, ...] | None = None
    """The origin of the body's axes, in the global ones."""
    body_turn_deg: float = 0.0
    gravity_centre_m: tuple[float, ...] | None = None
    """In the body's axes."""
    mesh: _Mesh | None = None
    read: tuple[str, ...] = ()


def is_wamit(printout: Printout) -> bool:
    first = printout.text.lstrip().partition("\n")[0]
    return _HEADER in first or bool(_ROW.fullmatch(first[:300]))


def read_wamit(printout: Printout, files: Files, hints: RaoHints) -> xr.Dataset:
    name = printout.name
    rows, run = _rows(printout), _read_run(files, name)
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


def _samples(rows: list[_Row], column: str, ulen_m: float, run: _WamitRun) -> Iterator[RaoValue]:
    for wave, heading, mode, value, place in rows:
        if mode <= len(DOFS):
            dof, omega = DOFS[mode - 1], _omega(wave, column, ulen_m, run)
            scale = 1 / ulen_m if dof in ROTATIONS else 1.0
            yield RaoValue(0.0, heading - run.body_turn_deg, omega, dof, value * scale, place)


def _omega(wave: float, column: str, ulen_m: float, run: _WamitRun) -> float:
    if column == "period":
        return math.tau / wave
    if column == "frequency":
        return wave
    k = wave / ulen_m
    return math.sqrt(GRAVITY_MS2 * k * (math.tanh(k * run.depth_m) if column != "wavenumber" and run.depth_m else 1))


def _warnings(name: str, rows: list[_Row], run: _WamitRun, hints: RaoHints, column: str) -> list[str]:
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


def _placed(table: xr.Dataset, run: _WamitRun) -> xr.Dataset:
    # The motions are those of the origin of the body's own axes, which the mesh is given in.
    table = table.assign_attrs(in_file_m=(0.0, 0.0, 0.0))
    if run.mesh:
        table = table.assign_attrs(from_midships_m=run.mesh.origin_m)
    if not run.body_m:
        return table
    origin = complex(*run.body_m[:2]) * polar(1, -run.body_turn_deg)
    table = with_wave_at(table, (origin.real, origin.imag))
    return at_centre_of_gravity(table, run.gravity_centre_m) if run.gravity_centre_m else table


def _read_run(files: Files, name: str) -> _WamitRun:
    """What the run's other files say: the `.out`, `.gdf` and `.cfg` of the same stem, and `config.wam`."""
    stem = posixpath.splitext(name)[0]
    out, mesh, config = (_beside(files, stem + suffix, stem + suffix.upper()) for suffix in (".out", ".gdf", ".cfg"))
    general = _beside(files, *(posixpath.join(posixpath.dirname(name), file) for file in ("config.wam", "CONFIG.WAM")))
    read = tuple(printout.name for printout in (out, mesh, config, general) if printout)
    column = _first_column(config, general)
    if not out or not (ulen := out.value("Length scale")) or not (gravity := out.value("Gravity:")):
        return _WamitRun(_mesh_ulen_m(mesh) if mesh else None, column, mesh=_mesh(mesh) if mesh else None, read=read)
    unit_m = length_unit_m(gravity, out.name)
    body = [out.value(f"{axis}BODY") for axis in "XYZ"]
    centre = out.stated(r"Center of Gravity \(Xg,Yg,Zg\)", 3)
    depth, volumes = out.value("Water depth"), out.stated(r"Volumes \(VOLX,VOLY,VOLZ\)", 3)
    return _WamitRun(
        ulen_m=ulen * unit_m,
        first_column=column,
        depth_m=depth * unit_m if depth and depth > 0 else None,
        displacement_t=sorted(volumes)[1] * unit_m**3 * SEAWATER_KGM3 / 1000 if volumes else None,
        body_m=None if None in body else tuple((length or 0) * unit_m for length in body),
        body_turn_deg=out.value("PHIBODY") or 0.0,
        gravity_centre_m=tuple(length * unit_m for length in centre) if centre else None,
        mesh=_mesh(mesh) if mesh else None,
        read=read,
    )


def _beside(files: Files, *names: str) -> Printout | None:
    name = next(filter(files.exists, names), None)
    return files.read(name, read_printout) if name else None


def _mesh_ulen_m(mesh: Printout) -> float:
    found = re.match(rf"[^\n]*\n\s*({NUMBER})[ \t,]+({NUMBER})", mesh.text)
    if not found or (ulen := number(found[1], mesh.place(1))) <= 0:
        raise InputError(f"{mesh.place(1)} does not begin with ULEN and GRAV. Copy the run's own .gdf file again.")
    return ulen * length_unit_m(number(found[2], mesh.place(1)), mesh.place(1))


def _mesh(mesh: Printout) -> _Mesh | None:
    """From a whole file of flat panels that ends at the waterline; None for patches, or for anything else."""
    head = [re.findall(NUMBER, line) for line in mesh.lines[1:4]]
    if len(head) < 3 or len(head[0]) < 2 or len(head[1]) < 2 or not head[2]:
        return None
    words = re.findall(NUMBER, "\n".join(mesh.lines[4:]))
    if not words or len(words) != 12 * number(head[2][0], mesh.place(3)):
        return None
    unit_m = length_unit_m(number(head[0][1], mesh.place(1)), mesh.place(1))
    vertices = np.reshape([number(word, mesh.name) for word in words], (-1, 3)) * unit_m
    keel, top = vertices[:, 2].min(), vertices[:, 2].max()
    waterline = vertices[vertices[:, 2] >= top - 1e-3 * (top - keel), :2]
    halved = [number(word, mesh.place(2)) == 1 for word in head[1][:2]]
    high = np.where(halved, np.abs(waterline).max(axis=0), waterline.max(axis=0))
    low = np.where(halved, -high, waterline.min(axis=0))
    (length, beam), (x, y) = (high - low).tolist(), (-(high + low) / 2).tolist()
    return _Mesh((length, beam, float(top - keel)), (x, y, float(-keel))) if length > beam > 0 and top > keel else None


def _first_column(config: Printout | None, general: Printout | None) -> str | None:
    for printout in filter(None, (config, general)):
        if (option := printout.value(r"(?:^|\n)\s*IPEROUT")) is not None:
            if option not in _COLUMNS:
                raise InputError(f"{printout.name}: IPEROUT is {option:g}, not 1 to 4. Give the value of the run.")
            return _COLUMNS[int(option)]
    # A run's own configuration that leaves IPEROUT out has WAMIT's default.
    return _COLUMNS[1] if config else None
