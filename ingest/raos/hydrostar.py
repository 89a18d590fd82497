"""HydroStar `.rao` files: one mode each, with every amplitude and then every leading phase on a line."""

import math
import posixpath
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import xarray as xr

from ...models.core.errors import InputError
from ...models.core.units import KNOT_MS
from ...models.seakeeping.rao_table import DOFS, ROTATIONS, with_wave_at
from ..files import Files, Source
from ..text.units import rao_scale
from .printout import COPY_AGAIN, Printout, number, read_printout
from .samples import RaoValue, described, polar, tabulate


@dataclass(frozen=True)
class _Run:
    """What the files of one run have in common."""

    point_m: tuple[float, ...] | None
    wave_point_m: tuple[float, ...] | None
    depth_m: float | None


@dataclass(frozen=True)
class _Mode:
    name: str
    dof: str
    run: _Run
    samples: list[RaoValue]
    warnings: tuple[str, ...]

    @property
    def grid(self) -> set[tuple[float, ...]]:
        return {(sample.speed_kn, sample.heading_deg, sample.omega_rad_s) for sample in self.samples}


def is_hydrostar(printout: Printout) -> bool:
    return bool(re.search(r"^ *#\s*(RAOTYPE|NBHEADING)", printout.text, re.MULTILINE))


def read_hydrostar(printout: Printout, files: Files, others: Sequence[str]) -> xr.Dataset:
    """This file with the `others`, or if none are named, with those beside it that are named for the other modes."""
    first = _mode(printout)
    modes, warnings = [first], []
    for mode in [files.read(name, _read_mode) for name in others] or _siblings(first, files):
        if mode.run == first.run and (others or mode.grid == first.grid):
            modes.append(mode)
            continue
        problem = f"{mode.name} is not from the same run as {first.name}: its waves, speed, depth or points differ."
        if others:
            raise InputError(f"{problem} Give the files of one run.")
        warnings.append(f"{problem} Its {mode.dof} is left out.")
    point, wave_point = first.run.point_m, first.run.wave_point_m
    table = tabulate(
        (sample for mode in modes for sample in mode.samples),
        first.name,
        point_m=point or (0, 0, 0),
        point_frame="waterline" if point else "unknown",
        water_depth_m=first.run.depth_m,
        warnings=(*warnings, *(warning for mode in modes for warning in mode.warnings)),
    )
    if point and wave_point:
        table = with_wave_at(table, (point[0] - wave_point[0], point[1] - wave_point[1]))
    return described(table, "HydroStar", *(f"{mode.dof.capitalize()} is from {mode.name}." for mode in modes))


def _siblings(first: _Mode, files: Files) -> Iterator[_Mode]:
    """The files whose names differ from this one's only in the mode's name, or else in its number."""
    folder, name = posixpath.split(first.name)
    found = re.fullmatch(f"(.*)({first.dof})(.*)", name, re.IGNORECASE)
    found = found or re.fullmatch(rf"(.*(?<!\d))({DOFS.index(first.dof) + 1})(\D*)", name)
    if not found:
        return
    before, word, after = found.groups()
    for component, dof in enumerate(DOFS, start=1):
        spellings = [str(component)] if word.isdigit() else [dof, dof.capitalize(), dof.upper()]
        names = (posixpath.join(folder, before + spelling + after) for spelling in spellings)
        if dof != first.dof and (sibling := next(filter(files.exists, names), None)):
            mode = files.read(sibling, _read_mode)
            if mode.dof == dof:
                yield mode
            elif not word.isdigit():
                raise InputError(f"{sibling} is named for {dof}, but its #COMPONENT is {mode.dof}. Rename the file.")


def _read_mode(source: Source) -> _Mode:
    if not is_hydrostar(printout := read_printout(source)):
        raise InputError(f"{source.name} has no #RAOTYPE, so it is not one of a HydroStar run's files. Leave it out.")
    return _mode(printout)


def _field(printout: Printout, key: str) -> str:
    if match := re.search(rf"^ *# *{key}\b[ \t:]*(\S.*)", printout.text, re.MULTILINE):
        return match[1].strip()
    raise InputError(f"{printout.name} has no line #{key}. {COPY_AGAIN}")


def _mode(printout: Printout) -> _Mode:
    name = printout.name
    if (kind := _field(printout, "RAOTYPE")).upper() != "MOTION":
        raise InputError(f"{name}: its #RAOTYPE is {kind}, not MOTION. Give a file of motions, such as roll.rao.")
    if not re.search(r"^ *# *ENDFILE", printout.text, re.MULTILINE):
        raise InputError(f"{name} has no closing line #ENDFILE. {COPY_AGAIN}")
    if (component := _field(printout, "COMPONENT")) not in list("123456"):
        raise InputError(f"{name}: its #COMPONENT is {component}, not 1 to 6. Give the motion of a rigid ship.")
    dof = DOFS[int(component) - 1]
    point, wave_point = printout.stated(r"Reference point of body \d+", 3), printout.stated("incident wave", 2)
    depth, speed_ms = printout.value("Waterdepth"), printout.value("Forward speed")
    run = _Run(tuple(point or ()) or None, tuple(wave_point or ()) or None, depth if depth and depth > 0 else None)
    warnings = (f"{name} states no forward speed. It is taken as 0 kn.",) if speed_ms is None else ()
    return _Mode(name, dof, run, list(_samples(printout, dof, round((speed_ms or 0) / KNOT_MS, 2))), warnings)


def _samples(printout: Printout, dof: str, speed_kn: float) -> Iterator[RaoValue]:
    unit = _field(printout, "UNIT")
    if (scale := rao_scale(unit, rotation=dof in ROTATIONS)) is None:
        wanted = "deg/m" if dof in ROTATIONS else "m/m"
        raise InputError(f"{printout.name}: the #UNIT of {dof} is {unit}. Export it in {wanted}.")
    headings = [number(word, f"{printout.name}, #HEADING") for word in _field(printout, "HEADING").split()]
    by_period = _is_by_period(printout)
    for index, line in enumerate(printout.lines):
        if line.strip() and not line.lstrip().startswith("#"):
            wave, *values = printout.numbers(index, 1 + 2 * len(headings))
            if wave == 0:
                continue
            omega = math.tau / wave if by_period else wave
            for heading, amplitude, lead in zip(headings, values, values[len(headings) :], strict=False):
                yield RaoValue(speed_kn, heading, omega, dof, polar(amplitude * scale, lead), printout.place(index))


def _is_by_period(printout: Printout) -> bool:
    if re.search(r"^ *#\s*(RE\w*/IM|COS/SIN)", printout.text, re.MULTILINE | re.IGNORECASE):
        raise InputError(f"{printout.name} holds real and imaginary parts. Export it as AMP/PHASE.")
    label = re.search(r"^ *#-+ *([^-\s][^-\n]*?) *-+ *$", printout.text, re.MULTILINE)
    axis = label[1].replace(" ", "").lower() if label else "w(r/s)"
    if axis not in ("w(r/s)", "w(rad/s)", "t(s)"):
        raise InputError(f'{printout.name}: its first column is "{axis}". Export it against wave frequency, w(r/s).')
    return axis == "t(s)"
