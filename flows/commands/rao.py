"""The RAOs of a voyage or of another program's file: selected, exported and drawn."""

import math
import os
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ...ingest.files import DiskFiles
from ...ingest.raos import load_raos
from ...ingest.raos.hints import FirstColumn, RaoHints, key_of
from ...ingest.raos.own_formats import for_export, is_export
from ...models.core.errors import InputError
from ...models.seakeeping.long_waves import long_wave_probes
from ...models.seakeeping.rao_table import mirrored, with_warnings

if TYPE_CHECKING:
    import xarray as xr

_REFUSED = "A voyage refuses these RAOs without raos_checked."
_SAME_SPEED_KN = 0.05
_SAME_HEADING_DEG = 0.01


def raos(
    file: str | os.PathLike[str],
    *,
    ulen_m: float | None = None,
    first_column: FirstColumn | None = None,
    body: str | None = None,
    roll_damping: float | None = None,
) -> "xr.Dataset":
    """The RAOs of a voyage or of another program's file: `amplitude` and `phase_deg`, as `rao --netcdf` exports them.

    The options are that command's, for a file that leaves something unsaid.
    """
    table = open_raos([Path(file)], hints=RaoHints(ulen_m, first_column, body, roll_damping))
    refused = [f"{_REFUSED} {fault}" for fault in table.attrs.get("faults", ())]
    return for_export(with_warnings(table, refused)).copy(deep=True)


def open_raos(paths: Sequence[Path], speeds_kn: Sequence[float] = (), hints: RaoHints | None = None) -> "xr.Dataset":
    """The RAOs of a voyage's TOML file, or in a file of RAOs, at the speeds nearest to those asked for."""
    hints = hints or RaoHints()
    for speed in speeds_kn:
        if not 0 <= speed < math.inf:
            raise InputError(f"A speed of {speed:g} kn cannot be used. Give 0 or more.")
    for path in paths:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Give a voyage's TOML file, or a file of RAOs.")
    table = _of_voyage(paths, speeds_kn, hints) if paths[0].suffix.lower() == ".toml" else _of_file(paths, hints)
    table = table.drop_attrs(deep=False).assign_attrs(
        {key: value for key, value in table.attrs.items() if key != "inviscid_roll"}
    )
    return _at_speeds(table, speeds_kn) if speeds_kn else table


def _of_file(paths: Sequence[Path], hints: RaoHints) -> "xr.Dataset":
    first, *others = (path.as_posix() for path in paths)
    table = load_raos(DiskFiles(Path()), first, hints, others)
    if hints.roll_damping is None or "roll_damping" in table.attrs:
        return table
    ignored = f"{first}: --roll-damping is ignored. It can be added only to Capytaine's coefficients of roll."
    return with_warnings(table, [ignored])


def _of_voyage(paths: Sequence[Path], speeds_kn: Sequence[float], hints: RaoHints) -> "xr.Dataset":
    from ..project import open_voyage

    if len(paths) > 1:
        raise InputError(f"{paths[0]} is a voyage, which names its own RAOs. Give it alone.")
    if given := [hint for hint, value in asdict(hints).items() if value is not None]:
        raise InputError(f"{paths[0]} is a voyage, so its own file decides. Put {key_of(given[0])} under [condition].")
    transport, _ = open_voyage(paths[0])
    if transport.motions is None:
        advice = "Under [condition], give its draft_m and gm_m, or a file of raos."
        raise InputError(" ".join([f"{paths[0]} has no motions.", *transport.warnings, advice]))
    table = transport.motions.raos(speeds_kn or None)
    warnings = [*transport.motions.warnings, *table.attrs["warnings"]]
    if transport.later:
        warnings.append("The loading condition changes on passage. These RAOs are those of departure.")
    return table.assign_attrs(warnings=tuple(dict.fromkeys(warnings)))


def _at_speeds(table: "xr.Dataset", speeds_kn: Sequence[float]) -> "xr.Dataset":
    known = table["speed_kn"].to_numpy()
    nearest = [int(np.argmin(np.abs(known - speed))) for speed in speeds_kn]
    warnings = [
        f"{table.attrs['source']} has no RAOs at {speed:g} kn. These are for its nearest speed, {known[index]:g} kn."
        for speed, index in zip(speeds_kn, nearest, strict=True)
        if abs(known[index] - speed) > _SAME_SPEED_KN
    ]
    return with_warnings(table.isel(speed_kn=sorted(set(nearest))), warnings)


def select(table: "xr.Dataset", headings_deg: Sequence[float] = (), dofs: Sequence[str] = ()) -> "xr.Dataset":
    """Some headings and modes. A heading that the table has only on the ship's other side is mirrored."""
    source, known = table.attrs["source"], table["dof"].to_numpy().tolist()
    if unknown := [dof for dof in dofs if dof.lower() not in known]:
        raise InputError(f'{source} has no RAOs for "{unknown[0]}". Its modes are {", ".join(known)}.')
    table = table.sel(dof=[dof for dof in known if not dofs or dof in map(str.lower, dofs)])
    if not headings_deg:
        return table
    whole = mirrored(table)
    headings, chosen = whole["heading_deg"].to_numpy(), set()
    for heading in headings_deg:
        misses = np.abs((headings - heading + 180) % 360 - 180)
        if not misses.min() <= _SAME_HEADING_DEG:
            listed = ", ".join(f"{given:g}" for given in table["heading_deg"].to_numpy())
            raise InputError(f"{source} has no RAOs at heading {heading:g}. Its headings are {listed}.")
        chosen.add(float(headings[misses.argmin()]))
    images = ", ".join(f"{heading:g}" for heading in sorted(chosen - set(table["heading_deg"].to_numpy())))
    warnings = [f"Heading {images} is mirrored from the other side, as for a symmetric ship."] if images else []
    return with_warnings(whole.sel(heading_deg=sorted(chosen)), warnings)


def lost_in_rows(table: "xr.Dataset") -> list[str]:
    """A warning where printed rows, read back, would move the translations to another point."""
    at_centre = table.attrs["point_frame"] == "centre_of_gravity" and not any(table.attrs["point_m"])
    if at_centre or not {"surge", "sway", "heave"} & set(table["dof"].to_numpy()):
        return []
    return [
        "These rows do not say which point the translations are of, and would be read back as the centre of "
        "gravity's. For a voyage, name the program's own file, or export with --netcdf."
    ]


def describe(table: "xr.Dataset") -> list[str]:
    """Sentences on what a table holds, and how its file was understood."""
    attrs, omegas = table.attrs, table["omega_rad_s"].to_numpy()
    speeds = ", ".join(f"{speed:g}" for speed in table["speed_kn"].to_numpy())
    point = f"({', '.join(f'{length:g}' for length in attrs['point_m'])}) m"
    points = {
        "centre_of_gravity": f"{point} from the centre of gravity"
        if any(attrs["point_m"])
        else "the centre of gravity",
        "waterline": f"{point} from the file's origin in the waterline",
        "unknown": "a point that the file does not place on the ship",
    }
    lines = [
        f"{attrs['source']}{': ' + attrs['format'] if 'format' in attrs else ''}. "
        f"{', '.join(table['dof'].to_numpy()).capitalize()} at {speeds} kn; headings: {table.sizes['heading_deg']}; "
        f"frequencies: {len(omegas)}, from {omegas[0]:.3g} to {omegas[-1]:.3g} rad/s.",
        *attrs.get("notes", ()),
        f"Amplitudes are in m/m and rad/m, and phases lead. Translations are of {points[attrs['point_frame']]}.",
    ]
    if "displacement_t" in attrs:
        lines.append(f"The displacement is {attrs['displacement_t']:,.6g} t.")
    if (probes := long_wave_probes(table)) and all(probe.passed for probe in probes):
        lines.append(f"It follows the water in long waves, as it should ({omegas[0]:.3g} rad/s).")
    return [
        *lines,
        *(f"{_REFUSED} {fault}" for fault in attrs.get("faults", ())),
    ]


def export_netcdf(table: "xr.Dataset", path: Path) -> None:
    """The file appears whole or not at all, and replaces nothing but an earlier export."""
    from xarray.backends import NetCDF4DataStore  # only an export waits for these imports

    from ...ingest.netcdf_paths import writing
    from ...warehouse.durable import replacing

    _check_folder(path)
    if path.exists() and not (path.is_file() and (path.stat().st_size == 0 or is_export(path))):
        raise InputError(f"{path} exists, and is not an earlier export of RAOs. Choose another name, or remove it.")
    with replacing(path, durable=False) as draft, writing(draft) as dataset:
        for_export(table).dump_to_store(NetCDF4DataStore(dataset))


def plot(table: "xr.Dataset", path: Path) -> None:
    from ...reports.charts.raos import rao_chart
    from ...reports.charts.style import save

    _check_folder(path)
    save(rao_chart(table, f"RAOs of {table.attrs['source'].rpartition('/')[2]}"), path)


def _check_folder(path: Path) -> None:
    if not path.parent.is_dir():
        raise InputError(f"{path}: there is no folder {path.parent}. Create it, or choose another.")
