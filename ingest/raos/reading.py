"""Recognises a file of RAOs by its content, reads it, and tests what it holds."""

import math
from collections.abc import Iterator

import xarray as xr

from ...models.core.errors import InputError
from ...models.seakeeping.long_waves import LONG_WAVE_RAD_S, long_wave_faults, long_wave_probes, phases_fail
from ...models.seakeeping.plausibility import table_faults
from ...models.seakeeping.rao_table import with_warnings
from ...models.seakeeping.spectra import wavenumber
from .. import limits
from ..files import Files, Source
from ..netcdf import SIGNATURES
from .aqwa import is_aqwa, read_aqwa
from .capytaine import is_capytaine, read_capytaine
from .hints import RaoHints
from .hydrostar import is_hydrostar, read_hydrostar
from .orcaflex import is_orcaflex, read_orcaflex
from .own_formats import load_netcdf, read_export, read_own_table
from .printout import read_printout
from .veres import is_veres, read_veres
from .wamit import is_wamit, read_wamit

_FORMATS_BY_HINT = {"ulen_m": ("WAMIT",), "first_column": ("WAMIT",), "body": ("AQWA", "OrcaFlex", "Hindsea workbook")}
_NO_END_MARK = ("WAMIT", "Hindsea table")
# Water is shallow for an ocean transport when it shortens a storm's waves, of about 16 s, by a tenth.
_STORM_RAD_S = 0.4
_SHALLOW = 1.1


def read_raos(source: Source, files: Files, hints: RaoHints, others: tuple[str, ...]) -> xr.Dataset:
    table = _parse(source, files, hints, others)
    if others and table.attrs["format"] != "HydroStar":
        raise InputError(f"{source.name} is not HydroStar's, the only RAOs that come in several files. Give it alone.")
    if table.sizes["omega_rad_s"] < 2:
        raise InputError(
            f"{source.name} has RAOs at one frequency only, {float(table['omega_rad_s'][0]):g} rad/s. "
            "Give them over the range of the sea's waves; if the file was cut short, copy it again."
        )
    faults = table_faults(table, has_end_mark=table.attrs["format"] not in _NO_END_MARK)
    table = table.assign_attrs(faults=tuple(faults), phase_faults=phases_fail(table))
    return with_warnings(table, [*_long_wave_warnings(table), *_other_warnings(table, hints)])


def _parse(source: Source, files: Files, hints: RaoHints, others: tuple[str, ...]) -> xr.Dataset:
    limits.check_file(source.name, source.path, limits.TABLE_BYTES)
    with source.path.open("rb") as stream:
        start = stream.read(8)
    if start.startswith(SIGNATURES):
        dataset = load_netcdf(source)
        if is_capytaine(dataset):
            return read_capytaine(dataset, source.name, hints)
        return read_export(dataset, source.name)
    printout = read_printout(source)
    if not printout.text.strip():
        raise InputError(f"{source.name} is empty. Copy or export it again.")
    if is_hydrostar(printout):
        return read_hydrostar(printout, files, others)
    if is_orcaflex(printout):
        return read_orcaflex(printout, hints)
    if is_veres(printout):
        return read_veres(printout)
    if is_wamit(printout):
        return read_wamit(printout, files, hints)
    if is_aqwa(printout):
        return read_aqwa(printout, hints)
    if (table := read_own_table(source, hints)) is not None:
        return table
    raise InputError(
        f"{source.name} is not a file of RAOs that Hindsea knows. Give WAMIT's .4, AQWA's .LIS, OrcaFlex's .yml, "
        "HydroStar's .rao, VERES's .re1, Capytaine's .nc, or a table with the columns "
        "omega_rad_s, heading_deg, dof, amplitude and phase_deg. A first line such as sep=; states its separator."
    )


def _long_wave_warnings(table: xr.Dataset) -> Iterator[str]:
    name, omega = table.attrs["source"], float(table["omega_rad_s"][0])
    if faults := long_wave_faults(table):
        yield (
            f"{name} fails the long-wave test, in which a free ship follows the water. At {omega:.3g} rad/s, "
            f"{'; '.join(faults)}. Check its units (rad/m), headings (180 is head seas) and phases (leads) "
            "before relying on it."
        )
    elif not long_wave_probes(table):
        reason = "it has no mode and heading that the test covers"
        if omega > LONG_WAVE_RAD_S:
            reason = f"its longest wave is of {math.tau / omega:.3g} s, under {math.tau / LONG_WAVE_RAD_S:.3g} s"
        yield f"{name} cannot be given the long-wave test: {reason}. Its headings and phases are unchecked."


def _other_warnings(table: xr.Dataset, hints: RaoHints) -> Iterator[str]:
    name, depth_m = table.attrs["source"], table.attrs.get("water_depth_m")
    if depth_m and wavenumber(_STORM_RAD_S, depth_m) > _SHALLOW * wavenumber(_STORM_RAD_S):
        yield f"{name} is for water {depth_m:g} m deep. In the open ocean, the motions in long waves will differ."
    for hint, formats in _FORMATS_BY_HINT.items():
        if getattr(hints, hint) is not None and table.attrs["format"] not in formats:
            yield f"{name}: the {hint} that was given is ignored. It is for {', '.join(formats)} files only."
