"""NetCDF files and Zarr stores, and the times for which their values hold. A file is open only while it is read."""

import re
import warnings
from collections.abc import Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
import xarray as xr

from ....models.climate.grids import ClimateGrid
from ....models.climate.inputs import HindcastNotes
from ....models.core.arrays import Floats
from ....models.core.errors import InputError
from ....models.navigation.clock import to_hours
from ... import limits
from ...files import Source
from ...netcdf import CheckedFile, DeclaredVariable, as_xarray, check_sizes, refusing_damage
from ..units import REFERENCE_TIME, VALID_TIME
from .layers import GridField
from .variables import FieldOrigin, field_origins, lookalikes

_WIND_HEIGHT_M = 10
_COARSER = "Save a smaller region, or a coarser grid."
_AXIS_NAMES = {"latitude": ("latitude", "lat", "nav_lat"), "longitude": ("longitude", "lon", "long", "nav_lon")}
_AXIS_UNITS = {"latitude": "degrees_north", "longitude": "degrees_east"}
_ERA5_VERSIONS = "expver"
"""Older ERA5 downloads hold final and preliminary data side by side along this axis, each blank where the other is."""


@dataclass(frozen=True)
class DatasetFile:
    source: Source
    netcdf: CheckedFile | None
    """None for a Zarr store."""

    @contextmanager
    def open(self, *, decode_times: bool = False) -> Iterator[xr.Dataset]:
        # The warnings are about how a file was written, such as two marks for missing data, and are handled.
        with warnings.catch_warnings(action="ignore"):
            if self.netcdf:
                with self.netcdf.open() as dataset:
                    yield as_xarray(dataset, decode_times=decode_times)
            else:
                with refusing_damage(self.source.name, "Zarr"):
                    yield xr.open_dataset(
                        self.source.path, engine="zarr", decode_times=decode_times, decode_timedelta=False, cache=False
                    )

    def fields(self, notes: HindcastNotes) -> tuple[list[GridField], list[str]]:
        """The file's fields, and why any variable with the name of one is left out."""
        if not self.netcdf:
            _check_zarr_sizes(self.source)
        with self.open(decode_times=True) as data:
            found = field_origins(data, notes, self.source.name)
            return [_field(data, origin, self, notes) for origin in found], lookalikes(data)


def _check_zarr_sizes(store: Source) -> None:
    import zarr

    with refusing_damage(store.name, "Zarr"), warnings.catch_warnings(action="ignore"):
        size = sum(each.stat().st_size for each in store.path.rglob("*") if each.is_file())
        arrays = zarr.open_group(store.path, mode="r").arrays()
        declared = [DeclaredVariable(name, array.shape, array.chunks) for name, array in arrays]
    check_sizes(store.name, declared, limits.values_in(size), whole=False)


@dataclass(frozen=True)
class _Reader:
    file: DatasetFile
    origin: FieldOrigin
    axes: tuple[Hashable | None, ...]
    """The dimensions of time, latitude and longitude, where the variable has them."""
    fixed: Mapping[Hashable, int]

    def __call__(self, *spans: slice) -> Floats:
        with self.file.open() as data:
            parts = [self._values(data[name].variable, spans) for name in self.origin.variables]
        values = np.hypot(*parts) if len(parts) == 2 else parts[0]
        if self.origin.inverse:
            values = 1 / np.where(values > 0, values, np.nan)
        return values * self.origin.factor

    def _values(self, variable: xr.Variable, spans: tuple[slice, ...]) -> Floats:
        present = {axis: span for axis, span in zip(self.axes, spans, strict=True) if axis}
        block = variable.isel({**self.fixed, **present}).load()
        if _ERA5_VERSIONS in block.dims:
            block = block.max(_ERA5_VERSIONS)
        absent = [position for position, axis in enumerate(self.axes) if not axis]
        return np.expand_dims(block.transpose(*present).to_numpy().astype(float), absent)


def _field(data: xr.Dataset, origin: FieldOrigin, file: DatasetFile, notes: HindcastNotes) -> GridField:
    variable = data[origin.variables[0]]
    where = f'{file.source.name}, "{variable.name}"'
    time_axis, hours = valid_times(data, variable, where)
    lat_axis, lat = _axis(data, variable, "latitude", notes.lat, where)
    lon_axis, lon = _axis(data, variable, "longitude", notes.lon, where)
    if lat_axis and lat_axis == lon_axis:
        raise InputError(
            f'{where} lies on scattered points along "{lat_axis}". Regrid it to latitude and longitude, '
            "or save one point as a file of its own."
        )
    limits.check_count(where, len(lat) * len(lon), limits.GRID_NODES, "nodes", _COARSER)
    axes = (time_axis, lat_axis, lon_axis)
    others = [axis for axis in variable.dims if axis not in (*axes, _ERA5_VERSIONS)]
    fixed = {axis: _level(variable, axis, origin, where) for axis in others}
    stored = variable.encoding.get("preferred_chunks", {})
    time_chunk, lat_chunk, lon_chunk = (min(stored.get(axis, 1), variable.sizes.get(axis, 1)) for axis in axes)
    reader = _Reader(file, origin, axes, fixed)
    return GridField(
        origin.quantity,
        _grid(lat, lon),
        hours,
        reader,
        (time_chunk, lat_chunk, lon_chunk),
        origin.rank,
        origin.component,
    )


_grid = cache(ClimateGrid)
"""Thousands of files share one grid."""


def _axis(
    data: xr.Dataset, variable: xr.DataArray, kind: str, given: float | None, where: str
) -> tuple[Hashable | None, tuple[float, ...]]:
    """The dimension along which the variable has its latitudes or longitudes, if any, and their values."""
    for name, axis in data.variables.items():
        named = str(name).casefold() in _AXIS_NAMES[kind] or axis.attrs.get("standard_name") == kind
        if not (named or axis.attrs.get("units") == _AXIS_UNITS[kind]) or not set(axis.dims) <= set(variable.dims):
            continue
        limits.check_count(f'{where}: "{name}"', axis.size, limits.GRID_NODES, "nodes", _COARSER)
        values = axis.to_numpy().astype(float).round(6)
        if not values.size or not (np.abs(values) <= (90 if kind == "latitude" else 720)).all():
            raise InputError(f'{where}: "{name}" is not a {kind} in degrees. Regrid it to latitude and longitude.')
        if np.ptp(values) == 0:
            return None, (float(values.flat[0]),)
        if axis.ndim > 1:
            raise InputError(f"{where} lies on a curved or rotated grid. Regrid it to latitude and longitude.")
        return axis.dims[0], tuple(values.tolist())
    return None, (np.nan if given is None else given,)


def _level(variable: xr.DataArray, axis: Hashable, origin: FieldOrigin, where: str) -> int:
    """The one step to take along a further dimension."""
    is_height = origin.quantity == "wind_ms" and axis in variable.coords and "height" in str(axis).casefold()
    if is_height:
        heights = variable[axis].to_numpy().tolist()
        if _WIND_HEIGHT_M not in heights:
            raise InputError(f"{where} has the wind at {heights} m. Download it at {_WIND_HEIGHT_M} m.")
        return heights.index(_WIND_HEIGHT_M)
    if variable.sizes[axis] != 1:
        raise InputError(
            f'{where} has {variable.sizes[axis]} steps along "{axis}", which is not time, latitude or longitude. '
            "Select one of them and save that."
        )
    return 0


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
