"""The times for which a dataset's values hold, apart from those at which a forecast of them was made."""

import re
from collections.abc import Hashable

import numpy as np
import pandas as pd
import xarray as xr

from ....models.core.arrays import Floats
from ....models.core.errors import InputError
from ....models.navigation.clock import to_hours
from ..units import REFERENCE_TIME, VALID_TIME

_LEAD_TIME = re.compile(r"step|lead(_?time)?|forecast_(period|hour)|time_?offset\d*|tau", re.IGNORECASE)
_BOUNDS = re.compile(r"bounds|bnds", re.IGNORECASE)


def valid_times(data: xr.Dataset, variable: xr.DataArray, where: str) -> tuple[Hashable | None, Floats]:
    """The variable's dimension of time, if it has one, and its times in hours since 1970."""
    times = _stated_times(data, variable, where)
    if times.ndim > 1:
        times = times.squeeze()
    if times.ndim > 1:
        raise InputError(
            f"{where} holds several forecasts, along {' and '.join(map(str, times.dims))}. "
            "Select one forecast, or one lead time, and save that."
        )
    hours = np.atleast_1d(to_hours(times.to_numpy()))
    if np.isnan(hours).any():
        raise InputError(f'{where}: some of the times in "{times.name}" are missing. Remove those steps.')
    return (times.dims[0] if times.ndim else None), np.round(hours * 3600) / 3600


def _stated_times(data: xr.Dataset, variable: xr.DataArray, where: str) -> xr.DataArray:
    # A file need not list its valid or lead times among a variable's coordinates.
    unlisted = [
        each
        for each in data.data_vars.values()
        if set(each.dims) <= set(variable.dims) and (_says_valid(each) or _is_lead_time(each))
    ]
    axes = [axis for axis in (*variable.coords.values(), *unlisted) if axis.size]
    dated = [axis for axis in axes if axis.dtype.kind == "M" and not _BOUNDS.search(str(axis.name))]
    if not dated:
        raise InputError(
            f"{where} has no times that can be read. It needs a time coordinate in the standard calendar, "
            'with units such as "hours since 1900-01-01".'
        )
    lead = next(filter(_is_lead_time, axes), None)
    if valid := [axis for axis in dated if not _is_reference_time(axis, lead)]:
        return max(valid, key=lambda axis: (axis.size, _says_valid(axis), axis.name == "time", axis.name in axis.dims))
    made = max(dated, key=lambda axis: axis.size)
    if lead is None:
        raise InputError(
            f'{where}: its only time, "{made.name}", is that at which the forecast was made. Save it with its valid '
            'times, or if these are the valid times, name them "valid_time".'
        )
    return (made + lead.copy(data=_durations(lead, where))).rename(made.name)


def _says_valid(axis: xr.DataArray) -> bool:
    return bool(VALID_TIME.search(str(axis.name))) or axis.attrs.get("standard_name") == "time"


def _is_lead_time(axis: xr.DataArray) -> bool:
    named = _LEAD_TIME.fullmatch(str(axis.name)) or axis.attrs.get("standard_name") == "forecast_period"
    return bool(named) and axis.dtype.kind != "M"


def _is_reference_time(axis: xr.DataArray, lead: xr.DataArray | None) -> bool:
    if VALID_TIME.search(str(axis.name)):
        return False
    words = [axis.name, *(axis.attrs.get(key, "") for key in ("standard_name", "long_name", "_CoordinateAxisType"))]
    if any(REFERENCE_TIME.search(str(each)) for each in words):
        return True
    # cfgrib's "time" is that of the forecast, and "step" leads on from it, even where their attributes are lost.
    has_own_step = lead is not None and lead.name == "step" and not set(lead.dims) & set(axis.dims)
    return has_own_step and axis.name == "time" and not _says_valid(axis)


def _durations(lead: xr.DataArray, where: str) -> np.ndarray:
    unit = str(lead.attrs.get("units", "")).strip()
    try:
        return lead.to_numpy() * pd.Timedelta(f"1 {unit or 'unstated'}").as_unit("ns").to_timedelta64()
    except ValueError:
        raise InputError(
            f'{where}: the unit of the lead time "{lead.name}" is {unit or "not stated"}. Give it one such as "hours".'
        ) from None
