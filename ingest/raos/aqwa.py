"""AQWA-LINE listings, `.LIS`: motions of the centre of gravity, with lagging phases and rotations in degrees."""

import math
import re
from collections.abc import Iterator

import xarray as xr

from ...models.core.errors import InputError
from ...models.core.units import SEAWATER_KGM3
from ...models.seakeeping.rao_table import DOFS, ROTATIONS
from .hints import RaoHints, how_to_give
from .printout import COPY_AGAIN, NUMBER, Printout, length_unit_m, number
from .samples import RaoValue, described, polar, tabulate

# The tables of velocity and acceleration have this title too, after VEL or ACC.
_TITLE = "R.A.O.S-VARIATION WITH WAVE PERIOD/FREQUENCY"
_STRUCTURE = re.compile(r"HYDRODYNAMICPARAMETERSFORSTRUCTURE(\d+)")
_ROW = re.compile(r"\s*[\d*.]+\s+\S")
_SPEED = re.compile(rf"^.*(?:FWDS|FORWARD SPEED).*?({NUMBER})[^\d\n]*$", re.MULTILINE)
_CENTRE = re.compile(rf"STRUCTURE C\.O\.G\. +GX= *({NUMBER}) +GY= *({NUMBER}) +GZ= *({NUMBER})")
_PERIOD_ROUNDING_S = 0.005


def is_aqwa(printout: Printout) -> bool:
    return _TITLE in printout.text or bool(re.search(r"^ *JOB +\w+ +LINE|\*{10} *DECK +\d", printout.text, re.M))


def read_aqwa(printout: Printout, hints: RaoHints) -> xr.Dataset:
    rows = _rows_by_structure(printout)
    structure = _chosen(list(rows), hints.body, printout.name)
    _check_at_rest(printout)
    gravity = printout.value("ACCELERATION DUE TO GRAVITY")
    unit_m = length_unit_m(gravity, printout.name) if gravity else 1.0
    depth = printout.value("WATER DEPTH")
    unstated = f"{printout.name} does not state gravity, which shows its unit of length. Metres are assumed."
    table = tabulate(
        _samples(printout, rows[structure], unit_m),
        printout.name,
        displacement_t=_displacement_t(printout, list(rows), structure, unit_m),
        water_depth_m=depth * unit_m if depth and depth > 0 else None,
        warnings=() if gravity else (unstated,),
    )
    if len(centres := _CENTRE.findall(printout.text)) == len(rows):
        centre = centres[list(rows).index(structure)]
        table = table.assign_attrs(in_file_m=tuple(number(word, printout.name) * unit_m for word in centre))
    return described(table, "AQWA", *([f"Structure {structure} of {len(rows)}."] if len(rows) > 1 else []))


def _rows_by_structure(printout: Printout) -> dict[str, list[int]]:
    """The lines of each structure's table of motions, which may run over several pages."""
    rows: dict[str, list[int]] = {}
    structure, inside = "1", False
    for index, line in enumerate(printout.lines):
        if "* * *" in line:
            if page := _STRUCTURE.search(line.replace(" ", "")):
                structure = page[1]
            else:
                inside = False
        elif "VARIATION WITH" in line:
            inside = line.strip() == _TITLE
        elif inside and _ROW.match(line):
            rows.setdefault(structure, []).append(index)
    if inside:
        raise InputError(f"{printout.name} ends inside its table of RAOs. {COPY_AGAIN}")
    if not rows:
        raise InputError(
            f'{printout.name} is an AQWA listing with no table "{_TITLE}". '
            "Give the whole .LIS file of an AQWA-LINE run that reached stage 5."
        )
    return rows


def _chosen(structures: list[str], body: str | None, name: str) -> str:
    if body in structures or (body is None and len(structures) == 1):
        return body or structures[0]
    asked = f', and none is "{body}"' if body else ""
    raise InputError(f"{name} has RAOs for structures {', '.join(structures)}{asked}. Name one {how_to_give('body')}.")


def _check_at_rest(printout: Printout) -> None:
    for match in _SPEED.finditer(printout.text):
        if float(match[1].upper().replace("D", "E")):
            raise InputError(
                f"{printout.place(printout.text.count(chr(10), 0, match.start()))}: the run has a forward speed of "
                f"{match[1]}, and Hindsea reads AQWA listings at rest only. Put its RAOs in Hindsea's own table."
            )


def _displacement_t(printout: Printout, structures: list[str], structure: str, unit_m: float) -> float | None:
    volumes = re.findall(r"MASS BASED DISPLACEMENT[ .]*= *(\d+\.\d*(?:E[-+]\d+)?)", printout.text)
    if len(volumes) != len(structures):
        return None
    # The listing's unit of mass is the user's own choice, so the volume is taken as sea water.
    return float(volumes[structures.index(structure)]) * unit_m**3 * SEAWATER_KGM3 / 1000


def _samples(printout: Printout, rows: list[int], unit_m: float) -> Iterator[RaoValue]:
    heading = math.nan
    for index in rows:
        period, omega, *values = printout.numbers(index, *((15,) if math.isnan(heading) else (14, 15)))
        if len(values) > 2 * len(DOFS):
            heading = values.pop(0)
        omega = _refined_omega(omega, period, printout.place(index))
        for dof, amplitude, lag in zip(DOFS, values[::2], values[1::2], strict=True):
            scale = math.radians(1) / unit_m if dof in ROTATIONS else 1.0
            yield RaoValue(0.0, heading, omega, dof, polar(amplitude * scale, -lag), printout.place(index))


def _refined_omega(omega: float, period: float, place: str) -> float:
    """The frequency that agrees with both printed roundings: in long waves, the period has more digits."""
    if period <= _PERIOD_ROUNDING_S or not math.isclose(omega * period, math.tau, rel_tol=0.06):
        raise InputError(f"{place}: a period of {period:g} s is not {omega:g} rad/s. {COPY_AGAIN}")
    return min(max(omega, math.tau / (period + _PERIOD_ROUNDING_S)), math.tau / (period - _PERIOD_ROUNDING_S))
