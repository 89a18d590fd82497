"""What the other files of a WAMIT run say about the numbers in its `.4` file."""

import posixpath
import re
from dataclasses import dataclass

import numpy as np

from ...models.core.errors import InputError
from ...models.core.units import SEAWATER_KGM3
from ..files import Files
from .printout import NUMBER, Printout, length_unit_m, number, read_printout

_COLUMNS = {1: "period", 2: "frequency", 3: "wavenumber", 4: "finite-depth wavenumber"}


@dataclass(frozen=True)
class Mesh:
    size_m: tuple[float, float, float]
    """The length and beam of its waterline, and its draft."""
    origin_m: tuple[float, float, float]
    """Of its axes: forward and to port of the middle of its waterline, and above its keel."""


@dataclass(frozen=True)
class WamitRun:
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
    mesh: Mesh | None = None
    read: tuple[str, ...] = ()


def read_run(files: Files, name: str) -> WamitRun:
    """From the `.out`, `.gdf` and `.cfg` files of the same stem, and `config.wam`."""
    stem = posixpath.splitext(name)[0]
    out, mesh, config = (_beside(files, stem + suffix, stem + suffix.upper()) for suffix in (".out", ".gdf", ".cfg"))
    general = _beside(files, *(posixpath.join(posixpath.dirname(name), file) for file in ("config.wam", "CONFIG.WAM")))
    read = tuple(printout.name for printout in (out, mesh, config, general) if printout)
    column = _first_column(config, general)
    if not out or not (ulen := out.value("Length scale")) or not (gravity := out.value("Gravity:")):
        return WamitRun(_mesh_ulen_m(mesh) if mesh else None, column, mesh=_mesh(mesh) if mesh else None, read=read)
    unit_m = length_unit_m(gravity, out.name)
    body = [out.value(f"{axis}BODY") for axis in "XYZ"]
    centre = out.stated(r"Center of Gravity \(Xg,Yg,Zg\)", 3)
    depth, volumes = out.value("Water depth"), out.stated(r"Volumes \(VOLX,VOLY,VOLZ\)", 3)
    return WamitRun(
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


def _mesh(mesh: Printout) -> Mesh | None:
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
    return Mesh((length, beam, float(top - keel)), (x, y, float(-keel))) if length > beam > 0 and top > keel else None


def _first_column(config: Printout | None, general: Printout | None) -> str | None:
    for printout in filter(None, (config, general)):
        if (option := printout.value(r"(?:^|\n)\s*IPEROUT")) is not None:
            if option not in _COLUMNS:
                raise InputError(f"{printout.name}: IPEROUT is {option:g}, not 1 to 4. Give the value of the run.")
            return _COLUMNS[int(option)]
    # A run's own configuration that leaves IPEROUT out has WAMIT's default.
    return _COLUMNS[1] if config else None
