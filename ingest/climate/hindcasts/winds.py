"""Whether a dataset's variable is the wind at 10 m, and not a wind aloft or a current."""

import re
from collections.abc import Hashable

import numpy as np
import xarray as xr

from ...text.headings import word
from ..units import ALOFT, AT_10_M
from .names import BARE_COMPONENTS, FASTEST_CURRENT_MS, GFS_WAVE, HEIGHTS

WIND_HEIGHT_M = 10

_DESCRIPTIONS = ("standard_name", "long_name", "GRIB_name", "description")
_LEVEL_TYPES = ("GRIB_typeOfLevel", "Grib2_Level_Desc", "level_desc", "level")
_STATED_HEIGHTS = ("height", "sensor_height", "height_above_ground")
_WIND, _CURRENT = word("winds?"), word("currents?|(sea[ _])?water|stokes|drift|ice")
_HEIGHT_AXIS = re.compile(r"height.*|alt(itude)?|z", re.IGNORECASE)
_UPPER_AIR = re.compile(
    r"isobaric|pressure|hybrid|sigma|model[ _]?level|tropopause|max\w*[ _]?wind|boundary|hpa|\d ?mb|^p?lev(el)?\d*$",
    re.IGNORECASE,
)
_PRESSURE_UNITS = ("pa", "hpa", "mb", "mbar", "millibar", "millibars")


def why_no_surface_wind(data: xr.Dataset, name: str) -> str | None:
    """What shows that a variable with a wind's name is something else, or leaves that open."""
    variable = data[name]
    described = " ".join(str(variable.attrs.get(key, "")) for key in _DESCRIPTIONS).strip()
    is_bare = name.casefold() in BARE_COMPONENTS
    if _CURRENT.search(described) and not _WIND.search(described):
        return f'is no wind ("{described}")'
    if AT_10_M.search(name):
        return None
    if aloft := _level_aloft(variable, described):
        return f"is the wind at {aloft}, not at {WIND_HEIGHT_M} m"
    if not is_bare:
        return None
    others = {str(each).casefold() for each in data.data_vars}
    rename = 'If it is the wind at 10 m, name the pair "u10" and "v10"'
    if not _WIND.search(described):
        is_gfs = not others.isdisjoint(GFS_WAVE) and _mean_speed(data) > FASTEST_CURRENT_MS
        return None if is_gfs else f"may be a current or a wind ({rename})"
    # ERA5's wind on one pressure level names no level. A wave model has only the wind that drives it.
    at_surface = AT_10_M.search(described) or "surface" in f"{_level_type(variable)} {described}".casefold()
    if at_surface or _levels(variable) or "surface" in variable.coords or not others.isdisjoint(HEIGHTS):
        return None
    return f"does not say at what height it blows ({rename})"


def height_axis(variable: xr.DataArray) -> Hashable | None:
    """The dimension along which a wind has its heights."""
    return next((axis.name for axis in _levels(variable) if axis.name in variable.dims and _is_height(axis)), None)


def _level_aloft(variable: xr.DataArray, described: str) -> str | None:
    level_type = _level_type(variable)
    if _UPPER_AIR.search(level_type) and not _levels(variable):
        return f'the level "{level_type}"'
    says_surface = AT_10_M.search(described) or level_type.casefold() in ("surface", "ground or water surface")
    for axis in _levels(variable):
        # A coordinate with no dimension is attached to every variable of a file, whichever it was meant for.
        if says_surface and axis.name not in variable.dims:
            continue
        values = np.atleast_1d(axis.to_numpy()).tolist()
        if not (_is_height(axis) and (WIND_HEIGHT_M in values or values == [0])):
            return f"{axis.name} = {', '.join(f'{value:g}' for value in values[:10])}"
    for text in (str(variable.name), described, level_type):
        if ALOFT.search(text) or re.search(r"\d ?(hpa|mb)", text, re.IGNORECASE):
            return f'the level in "{text}"'
    for key in _STATED_HEIGHTS:
        if (height := re.match(r"\d+(\.\d+)?", str(variable.attrs.get(key, "")))) and float(height[0]) > WIND_HEIGHT_M:
            return f"{height[0]} m"
    return None


def _level_type(variable: xr.DataArray) -> str:
    return next((str(variable.attrs[key]) for key in _LEVEL_TYPES if key in variable.attrs), "")


def _levels(variable: xr.DataArray) -> list[xr.DataArray]:
    """Its vertical coordinates: those of its own dimensions, or else those with one value."""
    numeric = [axis for axis in variable.coords.values() if axis.dtype.kind in "iuf"]
    vertical = [axis for axis in numeric if _is_height(axis) or _UPPER_AIR.search(str(axis.name)) or _is_pressure(axis)]
    return [axis for axis in vertical if axis.name in variable.dims] or [axis for axis in vertical if not axis.ndim]


def _is_pressure(axis: xr.DataArray) -> bool:
    return str(axis.attrs.get("units", "")).casefold() in _PRESSURE_UNITS


def _is_height(axis: xr.DataArray) -> bool:
    is_level_in_metres = _UPPER_AIR.search(str(axis.name)) and axis.attrs.get("units") == "m"
    is_named = _HEIGHT_AXIS.fullmatch(str(axis.name)) or axis.attrs.get("standard_name") == "height"
    return bool(is_named or is_level_in_metres) and not _is_pressure(axis)


def _mean_speed(data: xr.Dataset) -> float:
    """Of `u` and `v` at a grid's first time, or over a site's series."""
    parts = [values for name, values in data.data_vars.items() if str(name).casefold() in BARE_COMPONENTS]
    firsts = (part.isel(dict.fromkeys([dim for dim in part.dims if part.sizes[dim] > 1][:-2], 0)) for part in parts)
    speeds = np.sqrt(sum(np.square(part.to_numpy().astype(float)) for part in firsts))
    return float(np.nanmean(speeds)) if np.isfinite(speeds).any() else 0.0
