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
from .sites import BAD_FLAGS, BAD_WORDS, site_coordinate, site_field
from .variables import FieldOrigin, all_origins, field_origins, lookalikes
from .winds import WIND_HEIGHT_M, height_axis

_COARSER = "Save a smaller region, or a coarser grid."
_AXIS_NAMES = {"latitude": ("latitude", "lat", "nav_lat"), "longitude": ("longitude", "lon", "long", "nav_lon")}
_AXIS_UNITS = {"latitude": "degrees_north", "longitude": "degrees_east"}
_SENSOR_LEVELS = ("depth", "deph")
"""A mooring's file has every variable at every level of its sensors, and fills one. Its mast has a negative depth."""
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
            fields, reasons = [], lookalikes(data)
            for origin in field_origins(data, notes, self.source.name):
                field = grid_field(data, origin, self, notes)
                if field.grid.is_site and not field.component:
                    origins = all_origins(data, notes, self.source.name, origin.quantity)
                    read = [_site_field(data, each, field.grid, self.source.name, reasons) for each in origins]
                    fields += read
                    if not any(len(each.hours) for each in read):
                        reasons.append(f'"{origin.variables[0]}" has no value that can be used')
                else:
                    fields.append(field)
            return fields, reasons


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
        return _combined(parts, self.origin)

    def _values(self, variable: xr.Variable, spans: tuple[slice, ...]) -> Floats:
        present = {axis: span for axis, span in zip(self.axes, spans, strict=True) if axis}
        block = variable.isel({**self.fixed, **present}).load()
        if _ERA5_VERSIONS in block.dims:
            block = block.max(_ERA5_VERSIONS)
        absent = [position for position, axis in enumerate(self.axes) if not axis]
        return np.expand_dims(block.transpose(*present).to_numpy().astype(float), absent)


def _combined(parts: list[Floats], origin: FieldOrigin) -> Floats:
    values = np.hypot(*parts) if len(parts) == 2 else parts[0]
    if origin.inverse:
        values = 1 / np.where(values > 0, values, np.nan)
    return values * origin.factor + origin.offset


def _site_field(data: xr.Dataset, origin: FieldOrigin, grid: ClimateGrid, place: str, reasons: list[str]) -> GridField:
    """Read at once, without the values that its quality flags reject. What else is left out is added to `reasons`."""
    where, parts = f'{place}, "{origin.variables[0]}"', []
    time_axis, hours = valid_times(data, data[origin.variables[0]], where)
    for name in origin.variables:
        variable = data[name].where(~_rejected(data, name))
        if origin.quantity == "wind_ms":
            aloft = _on_a_high_mast(data, variable) & variable.notnull()
            if aloft.any():
                reasons.append(f'"{name}" is the wind above {WIND_HEIGHT_M} m, by its sensor\'s level')
            variable = variable.where(~aloft)
        pooled = [axis for axis in variable.dims if axis == _ERA5_VERSIONS or _is_sensor_level(axis)]
        others = [axis for axis in variable.dims if axis not in (time_axis, *pooled)]
        variable = variable.isel({axis: _level(variable, axis, origin, where) for axis in others})
        parts.append(np.atleast_1d((variable.max(pooled) if pooled else variable).to_numpy().astype(float)))
    return site_field(origin.quantity, grid, hours, _combined(parts, origin), origin.rank)


def _is_sensor_level(name: Hashable) -> bool:
    return str(name).casefold() in _SENSOR_LEVELS


def _on_a_high_mast(data: xr.Dataset, variable: xr.DataArray) -> xr.DataArray:
    levels = [data[name] for name in data.variables if _is_sensor_level(name)]
    own = [level for level in levels if set(level.dims) <= set(variable.dims) and level.dtype.kind in "if"]
    return own[0] < -WIND_HEIGHT_M if own else xr.DataArray(False)


def _rejected(data: xr.Dataset, name: str) -> xr.DataArray:
    """Where the flags of a variable, or of its times, say that it is bad."""
    variable, rejected = data[name], xr.DataArray(False)
    listed = str(variable.attrs.get("ancillary_variables", "")).replace(",", " ").split()
    by_name = {f"{stem}_{end}".casefold() for stem in (name, "time") for end in ("qc", "quality_control", "flag")}
    for key, flags in data.data_vars.items():
        is_named = str(key).casefold() in by_name
        if not (is_named or key in listed) or flags.dtype.kind not in "iuf" or set(flags.dims) - set(variable.dims):
            continue
        meanings = str(flags.attrs.get("flag_meanings", "")).split()
        values = re.findall(r"-?\d+(?:\.\d*)?", str(flags.attrs.get("flag_values", "")))
        if meanings and len(meanings) == len(values):
            bad = [float(value) for value, meaning in zip(values, meanings, strict=True) if BAD_WORDS.search(meaning)]
            rejected = rejected | flags.isin(bad)
        elif is_named:
            rejected = rejected | flags.isin(BAD_FLAGS)
    return rejected


def grid_field(data: xr.Dataset, origin: FieldOrigin, file: DatasetFile, notes: HindcastNotes) -> GridField:
    """A field whose values are read from the file on demand."""
    variable = data[origin.variables[0]]
    where = f'{file.source.name}, "{variable.name}"'
    time_axis, hours = valid_times(data, variable, where)
    lat_axis, lat = _axis(data, variable, time_axis, "latitude", notes.lat, where)
    lon_axis, lon = _axis(data, variable, time_axis, "longitude", notes.lon, where)
    if lat_axis and lat_axis == lon_axis:
        raise InputError(
            f'{where} lies on scattered points along "{lat_axis}". Regrid it to latitude and longitude, '
            "or save one point as a file of its own."
        )
    limits.check_count(where, len(lat) * len(lon), limits.GRID_NODES, "nodes", _COARSER)
    axes = (time_axis, lat_axis, lon_axis)
    others = [axis for axis in variable.dims if axis not in (*axes, _ERA5_VERSIONS)]
    if len(lat) == len(lon) == 1:
        others = [axis for axis in others if not _is_sensor_level(axis)]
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
    data: xr.Dataset, variable: xr.DataArray, time_axis: Hashable | None, kind: str, given: float | None, where: str
) -> tuple[Hashable | None, tuple[float, ...]]:
    """The dimension along which the variable has its latitudes or longitudes, if any, and their values."""
    found = {
        name: axis
        for name, axis in data.variables.items()
        if str(name).casefold() in _AXIS_NAMES[kind]
        or axis.attrs.get("standard_name") == kind
        or axis.attrs.get("units") == _AXIS_UNITS[kind]
    }
    for name, axis in found.items():
        if not set(axis.dims) <= set(variable.dims) or (time_axis in axis.dims and axis.size == len(data[time_axis])):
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
    if given is not None:
        return None, (given,)
    # A mooring gives its position at each time, along a dimension of its own, or only among its attributes.
    stated = [axis.to_numpy() for axis in found.values() if axis.ndim <= 2 and axis.dtype.kind in "if"]
    bounds = [data.attrs.get(f"geospatial_{kind[:3]}_{end}") for end in ("min", "max")]
    values = stated[0].ravel() if stated else pd.to_numeric(pd.Series(bounds), errors="coerce").to_numpy()
    return None, (site_coordinate(values.astype(float), where),)


def _level(variable: xr.DataArray, axis: Hashable, origin: FieldOrigin, where: str) -> int:
    """The one step to take along a further dimension."""
    if origin.quantity == "wind_ms" and axis == height_axis(variable):
        heights = variable[axis].to_numpy().tolist()
        if WIND_HEIGHT_M in heights:
            return heights.index(WIND_HEIGHT_M)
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


def issue_time(data: xr.Dataset, variable: xr.DataArray) -> float | None:
    """The start of the latest model run in the variable, in hours since 1970, if the file states it."""
    axes = [data[name] for name in data.variables if set(data[name].dims) <= set(variable.dims) and data[name].ndim < 2]
    lead = next(filter(_is_lead_time, axes), None)
    stated = [axis.to_numpy() for axis in axes if axis.dtype.kind == "M" and _is_reference_time(axis, lead)]
    if not stated:
        # A file may be made long after its run, as when a region is cut from it.
        attributes = {key: text for key, text in data.attrs.items() if "creation" not in key.casefold()}
        texts = [str(text) for key, text in attributes.items() if REFERENCE_TIME.search(key)]
        dates = pd.to_datetime([text for text in texts if len(text) >= 8], format="ISO8601", errors="coerce", utc=True)
        stated = [dates.tz_localize(None).to_numpy()]
    hours = np.atleast_1d(to_hours(stated[0]))
    return round(float(np.nanmax(hours)) * 3600) / 3600 if np.isfinite(hours).any() else None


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
