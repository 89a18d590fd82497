"""A motion time series in NetCDF: variables along one dimension of time, named plainly or by CF's standard names."""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import UTC
from itertools import chain, product
from typing import Any, NamedTuple

import numpy as np

from ....models.core.arrays import Floats
from ....models.core.errors import InputError
from ....models.logs.mapping import LogMapping
from ... import limits
from ...files import Source
from ...netcdf import SIGNATURES, groups_in, open_netcdf
from ..draft import rejected
from ..log import Hints, Log, LogFormat
from .acceleration_names import acceleration_name
from .reducer import LISTED_REJECTS, UNLISTED, Reducer
from .signals import SignalLabel, Signals, acceleration_of, is_motion, labelled, signal_of

_BLOCK_SAMPLES = 2**17
_NAMING_ATTRIBUTES = ("vessel", "vessel_name", "ship", "ship_name", "platform_name", "call_sign", "platform")
_REAL_TIMES_S = (-2.3e9, 7e9)


class _SeriesVariable(NamedTuple):
    """A variable along a time, or one slice of a variable that has axes or sensors for further dimensions."""

    label: SignalLabel
    variable: Any
    at: dict[str, int]


def _read(source: Source, hints: Hints) -> list[Log]:
    with open_netcdf(source) as dataset:
        return _reduce_all(source.name, dataset, hints)


def _reduce_all(place: str, dataset: Any, hints: Hints) -> list[Log]:
    """The motions, and accelerations that have a time or a group of their own."""
    main = _main_time(place, dataset)
    vessel = next(filter(None, (_attribute(dataset, name) for name in _NAMING_ATTRIBUTES)), None)
    logs = []
    for group in groups_in(dataset):
        for time in _times_of(group, main):
            columns = list(_columns_along(group, time, hints.mapping))
            is_wanted = is_motion if time is main and group is dataset else acceleration_of
            if any(is_wanted(column.label) for column in columns):
                logs += _reduce(place, time, columns, hints, vessel, group.path.strip("/"))
        _refuse_untimed_accelerations(place, group, hints.mapping)
    if not logs:
        raise InputError(
            f"{place} is NetCDF, but has no roll, pitch or heave along its time, and no acceleration. "
            "If it is a hindcast, it belongs in the folder climate, not among the logs."
        )
    return logs


def _reduce(
    place: str, time: Any, columns: Sequence[_SeriesVariable], hints: Hints, vessel: str | None, sensor: str
) -> list[Log]:
    limits.check_size(place, int(time.size) * 8, limits.UNPACKED_BYTES)
    along = {column.label.name: column for column in columns}
    signals = Signals(place, [column.label for column in columns], hints.settings)
    origin_s, unit_s = _time_scale(place, time)
    reducer = Reducer(hints)
    for start in range(0, time.size, _BLOCK_SAMPLES):
        times = origin_s + unit_s * _block(time, {}, time, start)
        records = np.arange(len(times)) + start + 1
        real = (times > _REAL_TIMES_S[0]) & (times < _REAL_TIMES_S[1])
        listed, unlisted = np.split(records[~real], [LISTED_REJECTS])
        reducer.reject(rejected(int(record), "The record has no real time.", "") for record in listed)
        reducer.skipped[UNLISTED] += len(unlisted)
        reducer.used_lines += int(np.count_nonzero(real))
        values = {name: _block(along[name].variable, along[name].at, time, start)[real] for name in signals.names}
        signals.feed(reducer, records[real], times[real], values, vessel, sensor)
        reducer.end_block()
    warnings = list(signals.warnings)
    if unused := {name for name, column in along.items() if not column.label.mapped} - set(signals.names):
        warnings.append(f"Variables not understood: {', '.join(sorted(unused))}.")
    return reducer.finish(NETCDF_SERIES.name, ["A line is a record, counted from 1."], warnings, signals.complete)


def _time_scale(place: str, time: Any) -> tuple[float, float]:
    """The origin in seconds since 1970, and the seconds in one unit."""
    import netCDF4

    units, calendar = _attribute(time, "units"), _attribute(time, "calendar") or "standard"
    fine = units.startswith("nanoseconds")
    try:
        origin, next_one = np.asarray(
            netCDF4.num2date(
                [0, 1],
                units.replace("nano", "micro"),
                calendar,
                only_use_cftime_datetimes=False,
                only_use_python_datetimes=True,
            )
        )
    except (ValueError, OverflowError):
        raise InputError(
            f'{place}: times in "{units}", calendar "{calendar}", are not dates of the real calendar. '
            'Give units such as "seconds since 2024-01-31".'
        ) from None
    return origin.replace(tzinfo=UTC).timestamp(), (next_one - origin).total_seconds() / (1000 if fine else 1)


def _block(variable: Any, at: Mapping[str, int], time: Any, start: int) -> Floats:
    """Scaled, and with fill values as NaN."""
    index = tuple(
        slice(start, start + _BLOCK_SAMPLES) if d == time.dimensions[0] else at.get(d, 0) for d in variable.dimensions
    )
    return np.ma.filled(np.ma.asarray(variable[index]).astype(np.float64), np.nan)


def _attribute(owner: Any, attribute: str) -> str:
    return str(owner.getncattr(attribute)).strip() if attribute in owner.ncattrs() else ""


def _all_times(group: Any) -> list[Any]:
    """A group's own times, and those of its parents whose dimensions it has not taken for its own."""
    own = [v for v in group.variables.values() if v.ndim == 1 and " since " in _attribute(v, "units")]
    inherited = _all_times(group.parent) if group.parent is not None else []
    return own + [time for time in inherited if time.dimensions[0] not in group.dimensions]


def _main_time(place: str, dataset: Any) -> Any:
    """The root group's time along which its signals lie, or None if only other groups have a time."""
    if not any(_all_times(group) for group in groups_in(dataset)):
        raise InputError(
            f'{place} is NetCDF, but has no time. Give its time variable units such as "seconds since 2024-01-31".'
        )
    carrying = {v.dimensions for name, v in dataset.variables.items() if signal_of(_description(name, v))}
    return max(_all_times(dataset), key=lambda time: (time.dimensions in carrying, time.size), default=None)


def _times_of(group: Any, main: Any) -> list[Any]:
    """One time for each dimension that has any, the main one first."""
    by_dimension: dict[str, Any] = {}
    for time in sorted(_all_times(group), key=lambda time: time is not main):
        by_dimension.setdefault(time.dimensions[0], time)
    return list(by_dimension.values())


def _columns_along(group: Any, time: Any, mapping: LogMapping | None) -> Iterator[_SeriesVariable]:
    for name, variable in group.variables.items():
        if variable is time or time.dimensions[0] not in variable.dimensions:
            continue
        label = _label(name, variable, mapping)
        if variable.size == time.size:
            yield _SeriesVariable(label, variable, {})
        elif acceleration_of(label):
            limits.check_columns(f'The variable "{name}"', variable.size // time.size)
            sizes = dict(zip(variable.dimensions, variable.shape, strict=True))
            others = [dimension for dimension in sizes if dimension != time.dimensions[0] and sizes[dimension] > 1]
            for entries in product(*(enumerate(_entries(group, each, sizes[each])) for each in others)):
                words = " ".join(word for _, word in entries)
                at = {dimension: index for dimension, (index, _) in zip(others, entries, strict=True)}
                yield _SeriesVariable(
                    labelled(f"{name} {words}", f"{label.text} {words}", label.unit, mapping), variable, at
                )


def _refuse_untimed_accelerations(place: str, group: Any, mapping: LogMapping | None) -> None:
    timed = {time.dimensions[0] for time in _all_times(group)}
    for name, variable in group.variables.items():
        named = acceleration_of(_label(name, variable, mapping))
        if named and named.axis and variable.size > 1 and timed.isdisjoint(variable.dimensions):
            raise InputError(
                f'{place}: "{name}" is an acceleration, but lies along no time. Give its dimension a variable with '
                'units such as "seconds since 2024-01-31".'
            )


def _label(name: str, variable: Any, mapping: LogMapping | None) -> SignalLabel:
    return labelled(name, _description(name, variable), _attribute(variable, "units"), mapping)


def _description(name: str, variable: Any) -> str:
    """The name that says most. CF adds the sense of a motion to its name, which an amplitude does not depend on."""
    standard = re.sub(
        r"_(starboard_down|port_up|fore_up|fore_down|up|down)$", "", _attribute(variable, "standard_name")
    )
    texts, unit = (name, standard, _attribute(variable, "long_name")), _attribute(variable, "units")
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


NETCDF_SERIES = LogFormat("NetCDF time series", lambda head: head.startswith(SIGNATURES), _read)
