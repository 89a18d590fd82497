"""Which of a dataset's variables are the wave height, the period and the wind."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import xarray as xr

from ....models.climate.inputs import HindcastNotes, PeriodKind
from ....models.climate.scatter import PER_TZ
from ....models.core.errors import InputError
from ....models.core.units import unit_named
from ...text.headings import word
from ...text.units import METRES_PER, MS_PER
from ..units import extreme_in, height_unit_in, part_of_sea_in, wind_unit_in
from .layers import Component, NoWeatherError, WeatherQuantity

# The names of ERA5, Copernicus Marine, WAVEWATCH III and GFS, in lower case, and then the CF standard names.
_HEIGHTS = (
    *("swh", "vhm0", "hs", "hm0", "htsgwsfc", "htsgw_surface", "thgt", "significant_wave_height"),
    "significant_height_of_combined_wind_waves_and_swell",
    "significant_height_of_combined_wind_waves_and_swell_surface",
    "significant_height_of_wind_and_swell_waves",
    "sea_surface_wave_significant_height",
)
_MOMENT = "sea_surface_wave_mean_period_from_variance_spectral_density_{}_frequency_moment"
_PERIODS: dict[PeriodKind, tuple[str, ...]] = {
    "tz": (
        *("mp2", "vtm02", "t02", "tm02", "tz", "mean_zero_crossing_wave_period"),
        *(_MOMENT.format("second"), "sea_surface_wave_zero_upcrossing_period"),
    ),
    "t1": ("mp1", "vtm01", "t01", "tm01", "mean_wave_period_based_on_first_moment", _MOMENT.format("first")),
    "te": ("mwp", "vtm10", "t0m1", "mean_wave_period", _MOMENT.format("inverse")),
    "tp": (
        *(
            "pp1d",
            "vtpk",
            "tp",
            "perpwsfc",
            "perpw_surface",
            "tper",
            "peak_wave_period",
            "primary_wave_mean_period_surface",
        ),
        "sea_surface_wave_period_at_variance_spectral_density_maximum",
    ),
}
_PEAK_FREQUENCIES = ("fp", "sea_surface_wave_frequency_at_variance_spectral_density_maximum")
_COMPONENT = (
    *("{0}10", "10{0}", "var_10{0}", "10m_{0}_component_of_wind", "{0}wnd", "{0}grdsfc"),
    "{0}-component_of_wind_height_above_ground",
)
_EASTWARD = (*(name.format("u") for name in _COMPONENT), "eastward_wind", "x_wind")
_NORTHWARD = (*(name.format("v") for name in _COMPONENT), "northward_wind", "y_wind")
_SPEEDS = ("si10", "wind", "wnd", "ws10", "windsfc", "wind_speed")
_ANY_PERIOD = tuple(name for names in _PERIODS.values() for name in names)
_ANY_WIND = (*_EASTWARD, *_NORTHWARD, *_SPEEDS)

_STATISTICS = ("cell_methods", "Grib_Statistical_Interval_Type", "GRIB_stepType")
"""The attributes in which CF, THREDDS and cfgrib say what was taken of a variable over each step."""
_NO_MEAN = word(r"max(imum)?|min(imum)?|range|variance|standard_?deviation|sd|upper_decile|percentile")
_COMMENT = re.compile(r"\(.*?\)")


@dataclass(frozen=True)
class FieldOrigin:
    """How a quantity is made from a dataset: one variable, or the length of the vector of two."""

    quantity: WeatherQuantity
    variables: tuple[str, ...]
    factor: float
    inverse: bool = False
    rank: int = 0
    component: Component | None = None


def field_origins(data: xr.Dataset, notes: HindcastNotes, place: str) -> list[FieldOrigin]:
    found = [origin for origin in (_height(data, notes, place), _period(data), _wind(data, notes, place)) if origin]
    if not found and (reasons := lookalikes(data)):
        raise NoWeatherError(
            f"{place} has no wave height, period or wind that can be used: {'; '.join(reasons)}. "
            "Bring the whole sea's height and the mean wind, at each step."
        )
    if not found:
        raise NoWeatherError(
            f"{place} has no wave height, period or wind among its variables ({', '.join(map(str, data.data_vars))}). "
            'Name them as ERA5, Copernicus Marine or WAVEWATCH III do ("swh", "VHM0", "hs"), or give them CF standard '
            'names ("sea_surface_wave_significant_height").'
        )
    return found


def lookalikes(data: xr.Dataset) -> list[str]:
    """Why each variable is left out that has the name of a quantity which the dataset otherwise lacks."""
    lacking = [names for names in (_HEIGHTS, _ANY_PERIOD, _ANY_WIND) if not _named(data, names)]
    return [f'"{name}" {_unfit(data[name], names)}' for names in lacking for name in _candidates(data, names)]


def _unfit(variable: xr.DataArray, names: Sequence[str]) -> str | None:
    """What shows a variable with one of the names to be an extreme of that quantity, or only a part of the sea."""
    for key in _STATISTICS:
        if _NO_MEAN.search(_COMMENT.sub("", stated := str(variable.attrs.get(key, "")))):
            return f'is no mean or momentary value ({key} is "{stated}")'
    is_period = set(names) <= {*_ANY_PERIOD, *_PEAK_FREQUENCIES}
    for key in ("standard_name", "long_name"):
        stated = str(variable.attrs.get(key, ""))
        # A peak period is named after the spectrum's maximum.
        if extreme_in(stated) and not is_period:
            return f'is no mean or momentary value ({key} is "{stated}")'
        if names is _HEIGHTS and part_of_sea_in(stated):
            return f'is only a part of the sea ({key} is "{stated}")'
    return None


def _named(data: xr.Dataset, names: Sequence[str]) -> list[str]:
    return [name for name in _candidates(data, names) if not _unfit(data[name], names)]


def _candidates(data: xr.Dataset, names: Sequence[str]) -> list[str]:
    """The variables with one of the names, and after them those with one as their standard name."""
    by_name = {str(name).casefold(): str(name) for name in data.data_vars}
    standard = [str(name) for name, values in data.data_vars.items() if values.attrs.get("standard_name") in names]
    return list(dict.fromkeys([*(by_name[name] for name in names if name in by_name), *standard]))


def _units(data: xr.Dataset, name: str) -> str:
    return str(data[name].attrs.get("units", "")).strip()


def _height(data: xr.Dataset, notes: HindcastNotes, place: str) -> FieldOrigin | None:
    for name in _named(data, _HEIGHTS)[:1]:
        stated = _units(data, name)
        unit = height_unit_in(stated) or notes.height_unit
        if unit is None:
            raise InputError(
                f'{place}: the unit of "{name}" is {stated or "not stated"}. Give it with --height-unit m.'
            )
        return FieldOrigin("hs_m", (name,), METRES_PER[unit])
    return None


def _period(data: xr.Dataset) -> FieldOrigin | None:
    for rank, (kind, names) in enumerate(_PERIODS.items()):
        for name in _named(data, names):
            # In ERA5, "tp" is the total precipitation, in metres.
            if unit_named(_units(data, name) or "s", ["s"]):
                return FieldOrigin("tz_s", (name,), 1 / PER_TZ[kind], rank=rank)
    for name in _named(data, _PEAK_FREQUENCIES):
        return FieldOrigin("tz_s", (name,), 1 / PER_TZ["tp"], inverse=True, rank=len(_PERIODS))
    return None


def _wind(data: xr.Dataset, notes: HindcastNotes, place: str) -> FieldOrigin | None:
    east, north, speed = (tuple(_named(data, names)[:1]) for names in (_EASTWARD, _NORTHWARD, _SPEEDS))
    if not (names := east + north if east and north else speed or east or north):
        return None
    stated = _units(data, names[0])
    if (unit := wind_unit_in(stated) or notes.wind_unit) is None:
        raise InputError(
            f'{place}: the unit of "{names[0]}" is {stated or "not stated"}. Give it with --wind-unit m/s.'
        )
    return FieldOrigin(
        "wind_ms", names, MS_PER[unit], component="east" if names == east else "north" if names == north else None
    )
