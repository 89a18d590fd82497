"""Which of a dataset's variables are the wave height, the period and the wind."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import xarray as xr

from ....models.climate.inputs import HindcastNotes
from ....models.climate.scatter import PER_TZ
from ....models.core.errors import InputError
from ....models.core.units import unit_named
from ...text.headings import word
from ...text.units import METRES_PER, MS_PER
from ..units import extreme_in, height_unit_in, part_of_sea_in, wind_unit_in
from .layers import Component, NoWeatherError, WeatherQuantity
from .names import EASTWARD, HEIGHTS, NORTHWARD, PEAK_FREQUENCIES, PERIODS, SPEEDS
from .winds import why_no_surface_wind

_ANY_PERIOD = tuple(name for names in PERIODS.values() for name in names)
_ANY_WIND = (*EASTWARD, *NORTHWARD, *SPEEDS)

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
    offset: float = 0


def field_origins(data: xr.Dataset, notes: HindcastNotes, place: str) -> list[FieldOrigin]:
    """The best source of each quantity that the dataset has."""
    best = (next(each, None) for each in (_heights(data, notes, place), _periods(data), _winds(data, notes, place)))
    found = [origin for origin in best if origin]
    if not found and (reasons := lookalikes(data)):
        raise NoWeatherError(
            f"{place} has no wave height, period or wind that can be used: {'; '.join(reasons)}. "
            "Bring the whole sea's height and the mean wind at 10 m, at each step."
        )
    if not found:
        raise NoWeatherError(
            f"{place} has no wave height, period or wind among its variables ({', '.join(map(str, data.data_vars))}). "
            'Name them as ERA5, Copernicus Marine or WAVEWATCH III do ("swh", "VHM0", "hs"), or give them CF standard '
            'names ("sea_surface_wave_significant_height").'
        )
    return found


def all_origins(data: xr.Dataset, notes: HindcastNotes, place: str, quantity: WeatherQuantity) -> list[FieldOrigin]:
    """Every source of a quantity, the best first. A buoy's file may leave any of them empty."""
    sources = {"hs_m": _heights(data, notes, place), "tz_s": _periods(data), "wind_ms": _winds(data, notes, place)}
    return list(sources[quantity])


def lookalikes(data: xr.Dataset) -> list[str]:
    """Why each variable is left out that has the name of a quantity which the dataset otherwise lacks."""
    lacking = [names for names in (HEIGHTS, _ANY_PERIOD, _ANY_WIND) if not variables_named(data, names)]
    return [f'"{name}" {_unfit(data, name, names)}' for names in lacking for name in _candidates(data, names)]


def _unfit(data: xr.Dataset, name: str, names: Sequence[str]) -> str | None:
    """What shows a variable with one of the names to be an extreme, a part of the sea, or no wind at 10 m."""
    variable = data[name]
    for key in _STATISTICS:
        if _NO_MEAN.search(_COMMENT.sub("", stated := str(variable.attrs.get(key, "")))):
            return f'is no mean or momentary value ({key} is "{stated}")'
    is_period = set(names) <= {*_ANY_PERIOD, *PEAK_FREQUENCIES}
    for key in ("standard_name", "long_name"):
        stated = str(variable.attrs.get(key, ""))
        # A peak period is named after the spectrum's maximum.
        if extreme_in(stated) and not is_period:
            return f'is no mean or momentary value ({key} is "{stated}")'
        if names is HEIGHTS and part_of_sea_in(stated):
            return f'is only a part of the sea ({key} is "{stated}")'
    return why_no_surface_wind(data, name) if set(names) <= set(_ANY_WIND) else None


def variables_named(data: xr.Dataset, names: Sequence[str]) -> list[str]:
    """Those with one of the names that are what the name says, the preferred first."""
    return [name for name in _candidates(data, names) if not _unfit(data, name, names)]


def _candidates(data: xr.Dataset, names: Sequence[str]) -> list[str]:
    """The variables with one of the names, and after them those with one as their standard name."""
    by_name = {str(name).casefold(): str(name) for name in data.data_vars}
    standard = [str(name) for name, values in data.data_vars.items() if values.attrs.get("standard_name") in names]
    return list(dict.fromkeys([*(by_name[name] for name in names if name in by_name), *standard]))


def _units(data: xr.Dataset, name: str) -> str:
    return str(data[name].attrs.get("units", "")).strip()


def _heights(data: xr.Dataset, notes: HindcastNotes, place: str) -> Iterator[FieldOrigin]:
    for rank, name in enumerate(variables_named(data, HEIGHTS)):
        stated = _units(data, name)
        if unit := height_unit_in(stated) or notes.height_unit:
            yield FieldOrigin("hs_m", (name,), METRES_PER[unit], rank=rank)
        elif not rank:
            raise InputError(
                f'{place}: the unit of "{name}" is {stated or "not stated"}. Give it with --height-unit m.'
            )


def _periods(data: xr.Dataset) -> Iterator[FieldOrigin]:
    for rank, (kind, names) in enumerate(PERIODS.items()):
        for name in variables_named(data, names):
            # In ERA5, "tp" is the total precipitation, in metres.
            if unit_named(_units(data, name) or "s", ["s"]):
                yield FieldOrigin("tz_s", (name,), 1 / PER_TZ[kind], rank=rank)
    for name in variables_named(data, PEAK_FREQUENCIES):
        yield FieldOrigin("tz_s", (name,), 1 / PER_TZ["tp"], inverse=True, rank=len(PERIODS))


def _winds(data: xr.Dataset, notes: HindcastNotes, place: str) -> Iterator[FieldOrigin]:
    east, north, speed = (tuple(variables_named(data, names)[:1]) for names in (EASTWARD, NORTHWARD, SPEEDS))
    sources = (east + north, speed) if east and north else (speed or east or north,)
    for rank, names in enumerate(filter(None, sources)):
        stated = _units(data, names[0])
        if unit := wind_unit_in(stated) or notes.wind_unit:
            component = "east" if names == east else "north" if names == north else None
            yield FieldOrigin("wind_ms", names, MS_PER[unit], rank=rank, component=component)
        elif not rank:
            raise InputError(
                f'{place}: the unit of "{names[0]}" is {stated or "not stated"}. Give it with --wind-unit m/s.'
            )
