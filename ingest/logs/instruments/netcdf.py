"""A motion time series in NetCDF: variables along one dimension of time, named plainly or by CF's standard names."""

from collections.abc import Mapping, Sequence
from datetime import UTC
from typing import Any

import numpy as np

from ....models.core.arrays import Floats
from ....models.core.errors import InputError
from ... import limits
from ...files import Source
from ...netcdf import SIGNATURES, groups_in, open_netcdf
from ..draft import rejected
from ..log import Hints, Log, LogFormat
from .netcdf_variables import (
    SeriesVariable,
    columns_along,
    main_time,
    refuse_untimed_accelerations,
    text_of,
    times_of,
)
from .reducer import LISTED_REJECTS, UNLISTED, Reducer
from .signals import Signals, acceleration_of, moves

_BLOCK_SAMPLES = 2**17
_NAMING_ATTRIBUTES = ("vessel", "vessel_name", "ship", "ship_name", "platform_name", "call_sign", "platform")
_REAL_TIMES_S = (-2.3e9, 7e9)


def _read(source: Source, hints: Hints) -> list[Log]:
    with open_netcdf(source) as dataset:
        return _reduce_all(source.name, dataset, hints)


def _reduce_all(place: str, dataset: Any, hints: Hints) -> list[Log]:
    """The motions, and accelerations that have a time or a group of their own."""
    main = main_time(place, dataset)
    vessel = next(filter(None, (text_of(dataset, name) for name in _NAMING_ATTRIBUTES)), None)
    logs = []
    for group in groups_in(dataset):
        for time in times_of(group, main):
            columns = list(columns_along(group, time, hints.mapping))
            is_wanted = moves if time is main and group is dataset else acceleration_of
            if any(is_wanted(column.label) for column in columns):
                logs += _reduce(place, time, columns, hints, vessel, group.path.strip("/"))
        refuse_untimed_accelerations(place, group, hints.mapping)
    if not logs:
        raise InputError(
            f"{place} is NetCDF, but has no roll, pitch or heave along its time, and no acceleration. "
            "If it is a hindcast, it belongs in the folder climate, not among the logs."
        )
    return logs


def _reduce(
    place: str, time: Any, columns: Sequence[SeriesVariable], hints: Hints, vessel: str | None, sensor: str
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

    units, calendar = text_of(time, "units"), text_of(time, "calendar") or "standard"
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


NETCDF_SERIES = LogFormat("NetCDF time series", lambda head: head.startswith(SIGNATURES), _read)
