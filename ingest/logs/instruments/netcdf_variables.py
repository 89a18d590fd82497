"""Which variables of a NetCDF file lie along which time, and what they are called."""

import re
from collections.abc import Iterator
from itertools import chain, product
from typing import Any, NamedTuple

import numpy as np

from ....models.core.errors import InputError
from ....models.logs.mapping import LogMapping
from ... import limits
from ...netcdf import groups_in
from .acceleration_names import acceleration_name
from .signals import SignalLabel, acceleration_of, labelled, signal_of


class SeriesVariable(NamedTuple):
    """A variable along a time, or one slice of a variable that has axes or sensors for further dimensions."""

    label: SignalLabel
    variable: Any
    at: dict[str, int]


def text_of(owner: Any, attribute: str) -> str:
    return str(owner.getncattr(attribute)).strip() if attribute in owner.ncattrs() else ""


def _all_times(group: Any) -> list[Any]:
    """A group's own times, and those of its parents whose dimensions it has not taken for its own."""
    own = [v for v in group.variables.values() if v.ndim == 1 and " since " in text_of(v, "units")]
    inherited = _all_times(group.parent) if group.parent is not None else []
    return own + [time for time in inherited if time.dimensions[0] not in group.dimensions]


def main_time(place: str, dataset: Any) -> Any:
    """The root group's time along which its signals lie, or None if only other groups have a time."""
    if not any(_all_times(group) for group in groups_in(dataset)):
        raise InputError(
            f'{place} is NetCDF, but has no time. Give its time variable units such as "seconds since 2024-01-31".'
        )
    carrying = {v.dimensions for name, v in dataset.variables.items() if signal_of(_description(name, v))}
    return max(_all_times(dataset), key=lambda time: (time.dimensions in carrying, time.size), default=None)


def times_of(group: Any, main: Any) -> list[Any]:
    """One time for each dimension that has any, the main one first."""
    by_dimension: dict[str, Any] = {}
    for time in sorted(_all_times(group), key=lambda time: time is not main):
        by_dimension.setdefault(time.dimensions[0], time)
    return list(by_dimension.values())


def columns_along(group: Any, time: Any, mapping: LogMapping | None) -> Iterator[SeriesVariable]:
    for name, variable in group.variables.items():
        if variable is time or time.dimensions[0] not in variable.dimensions:
            continue
        label = _label(name, variable, mapping)
        if variable.size == time.size:
            yield SeriesVariable(label, variable, {})
        elif acceleration_of(label):
            limits.check_columns(f'The variable "{name}"', variable.size // time.size)
            sizes = dict(zip(variable.dimensions, variable.shape, strict=True))
            others = [dimension for dimension in sizes if dimension != time.dimensions[0] and sizes[dimension] > 1]
            for entries in product(*(enumerate(_entries(group, each, sizes[each])) for each in others)):
                words = " ".join(word for _, word in entries)
                at = {dimension: index for dimension, (index, _) in zip(others, entries, strict=True)}
                yield SeriesVariable(
                    labelled(f"{name} {words}", f"{label.text} {words}", label.unit, mapping), variable, at
                )


def refuse_untimed_accelerations(place: str, group: Any, mapping: LogMapping | None) -> None:
    timed = {time.dimensions[0] for time in _all_times(group)}
    for name, variable in group.variables.items():
        named = acceleration_of(_label(name, variable, mapping))
        if named and named.axis and variable.size > 1 and timed.isdisjoint(variable.dimensions):
            raise InputError(
                f'{place}: "{name}" is an acceleration, but lies along no time. Give its dimension a variable with '
                'units such as "seconds since 2024-01-31".'
            )


def _label(name: str, variable: Any, mapping: LogMapping | None) -> SignalLabel:
    return labelled(name, _description(name, variable), text_of(variable, "units"), mapping)


def _description(name: str, variable: Any) -> str:
    """The name that says most. CF adds the sense of a motion to its name, which an amplitude does not depend on."""
    standard = re.sub(r"_(starboard_down|port_up|fore_up|fore_down|up|down)$", "", text_of(variable, "standard_name"))
    texts, unit = (name, standard, text_of(variable, "long_name")), text_of(variable, "units")
    accelerations = {text: named for text in texts if (named := acceleration_name(text, unit))}
    with_axis = (text for text, named in accelerations.items() if named.axis)
    return next(chain(with_axis, filter(signal_of, texts), accelerations), "")


def _entries(group: Any, dimension: str, size: int) -> list[str]:
    """What a dimension's coordinate calls its entries, or else their numbers."""
    import netCDF4

    if dimension not in group.variables:
        return list("xyz") if dimension.casefold() == "xyz" and size == 3 else [str(n + 1) for n in range(size)]
    entries = np.asarray(group.variables[dimension][:])
    return [str(entry) for entry in (netCDF4.chartostring(entries) if entries.ndim > 1 else entries).astype(str)]
