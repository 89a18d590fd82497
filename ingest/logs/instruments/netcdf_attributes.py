"""What the attributes of a ship's NetCDF file say: what a variable is, its quality marks, its times, and the ship."""

import re
from collections.abc import Iterator
from datetime import UTC
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from ....models.core.errors import InputError
from ....models.logs.mapping import LogMapping
from .acceleration_names import acceleration_name
from .signal_names import MOTION_SIGNALS, is_statistic, signal_of
from .signals import SignalLabel, labelled

SHIP_NAMES = ("vessel", "vessel_name", "ship", "ship_name", "shipname", "ship_call_sign", "call_sign", "callsign")
_NAMES = (*SHIP_NAMES[:5], "platform_name", "site", *SHIP_NAMES[5:], "platform")
_KIND_OF_PLATFORM = re.compile(r"(?:research |merchant )?(?:ship|vessel)s?|.*>.*|unknown|n/?a|none", re.IGNORECASE)
_SENSE = re.compile(r"_(starboard_down|port_up|fore_up|fore_down|fore_starboard|fore_port|up|down)$")
_BAD = re.compile(r"(?<!probably.)(?<!potentially.)bad(?!.*correctable)|fail|invalid|erroneous|malfunction|missing")
_SUSPECT = re.compile(r"bad|suspect|doubt|questionable|degraded|reduced")
_SAMOS_BAD, _SAMOS_SUSPECT = b"BJLMS", b"EFHKPQ"
"""Out of range, erroneous, on land, a malfunction, a spike; and the flags that only advise caution."""


def attribute(owner: Any, name: str) -> str:
    """Whatever its case. Empty if there is none."""
    found = next((each for each in owner.ncattrs() if each.casefold() == name.casefold()), None)
    return str(owner.getncattr(found)).strip() if found else ""


def texts_of(variable: Any) -> list[str]:
    """A variable of names, as strings, characters or numbers."""
    import netCDF4

    entries = np.ma.filled(variable[...], b"") if variable.dtype == "S1" else np.asarray(variable[...])
    entries = netCDF4.chartostring(entries) if entries.dtype == "S1" and entries.ndim else entries
    return [str(entry).strip() for entry in np.ravel(entries.astype(str))]


def ships_in(dataset: Any) -> list[str]:
    """The ship that an attribute names, or else those that a variable does, one for each trajectory."""
    variables = {name.casefold(): variable for name, variable in dataset.variables.items()}
    for key in _NAMES:
        name = attribute(dataset, key)
        if key == "platform" and (described := variables.get(name.casefold())) is not None:
            name = attribute(described, "long_name") or attribute(described, "call_sign")
        if key in variables and variables[key].dtype in (str, "S1") and all(names := texts_of(variables[key])):
            return names
        if name and not _KIND_OF_PLATFORM.fullmatch(name):
            return [name]
    return []


def label_of(name: str, variable: Any, mapping: LogMapping | None, *, fast: bool) -> SignalLabel:
    """`fast` says that the samples follow each cycle. Otherwise a motion's mean shows nothing of its amplitude."""
    long_name, methods = attribute(variable, "long_name"), attribute(variable, "cell_methods")
    standard, unit = _SENSE.sub("", attribute(variable, "standard_name")), attribute(variable, "units")
    accelerations = {text: named for text in (name, standard, long_name) if (named := acceleration_name(text, unit))}
    with_axis = (text for text, named in accelerations.items() if named.axis)
    # CF's name is the surest, but it has none for an apparent wind, and its yaw is often the heading.
    signals = [(text, named.signal) for text in (standard, name, long_name) if (named := signal_of(text))]
    signals.sort(key=lambda entry: entry[1] == "speed")  # SPD may be the wind's.
    particular = (text for text, signal in signals if signal in ("apparent_speed", "apparent_angle", "bow_angle"))
    headings = (text for text, signal in signals if signal == "heading" and signals[0][1] == "yaw")
    text = next(chain(with_axis, particular, headings, (text for text, _ in signals), accelerations), "")
    if signals and text not in accelerations:
        averaged = signals[0][1] in MOTION_SIGNALS and re.search(r"(?i)mean|average", f"{long_name} {methods}")
        text = "" if is_statistic(f"{name} {long_name} {methods}") or (averaged and not fast) else text
    zero = attribute(variable, "zero_line_ref")
    zero_deg = float(zero) if re.fullmatch(r"\d{1,3}(?:\.\d*)?", zero) else 0
    remark = f"{long_name}; {attribute(variable, 'comment')}"
    return labelled(name, text, unit, mapping)._replace(remark=remark, zero_deg=zero_deg)


class QualityMarks(NamedTuple):
    variable: Any
    at: dict[str, int]
    bad: list[float]
    suspect: list[float]
    """The marks, with a letter as its code."""


def quality_marks(group: Any, name: str) -> Iterator[QualityMarks]:
    """CF's flags with their meanings, or the letters of SAMOS, which has one variable for all."""
    own = group.variables[name]
    samos, letters = attribute(own, "qcindex"), group.variables.get("flag")
    if samos.isdigit() and letters is not None and letters.ndim == 2 and 0 < int(samos) <= letters.shape[1]:
        yield QualityMarks(letters, {letters.dimensions[1]: int(samos) - 1}, [*_SAMOS_BAD], [*_SAMOS_SUSPECT])
    listed = attribute(own, "ancillary_variables").split()
    beside = re.compile(rf"{re.escape(name)}_(?:qc|flags?|quality\w*)|qc_(?:flag_)?{re.escape(name)}", re.IGNORECASE)
    for other, marks in group.variables.items():
        if (other not in listed and not beside.fullmatch(other)) or not set(own.dimensions) <= set(marks.dimensions):
            continue
        if marks.dtype == "S1":
            yield QualityMarks(marks, {}, [*_SAMOS_BAD, ord("4")], [*_SAMOS_SUSPECT, ord("3")])
        elif marks.dtype is not str:
            codes = [float(code) for code in re.findall(r"-?\d+", attribute(marks, "flag_values"))]
            meanings = list(zip(codes, attribute(marks, "flag_meanings").casefold().split(), strict=False))
            bad, suspect = ([code for code, said in meanings if kind.search(said)] for kind in (_BAD, _SUSPECT))
            yield QualityMarks(marks, {}, bad, suspect)


def time_scale(place: str, time: Any) -> tuple[float, float]:
    """The origin in seconds since 1970, and the seconds in one unit."""
    import netCDF4

    units, calendar = attribute(time, "units"), attribute(time, "calendar").casefold() or "standard"
    fine = units.startswith("nanoseconds")
    # SAMOS counts "minutes since 1-1-1980".
    plain = re.sub(r"since 0?1[-/]0?1[-/](\d{4})", r"since \1-01-01", units.replace("nano", "micro"))
    try:
        origin, next_one = np.asarray(
            netCDF4.num2date([0, 1], plain, calendar, only_use_cftime_datetimes=False, only_use_python_datetimes=True)
        )
    except (ValueError, OverflowError):
        raise InputError(
            f'{place}: times in "{units}", calendar "{calendar}", are not dates of the real calendar. '
            'Give units such as "seconds since 2024-01-31".'
        ) from None
    return origin.replace(tzinfo=UTC).timestamp(), (next_one - origin).total_seconds() / (1000 if fine else 1)
