"""The waves and wind in a NetCDF forecast: a hindcast's variables, with directions and the parts of the sea."""

import re
from collections.abc import Iterator
from dataclasses import replace

import xarray as xr

from ...models.climate.inputs import HindcastNotes
from ...models.climate.scatter import PER_TZ
from ...models.core.errors import InputError
from ..climate.hindcasts.datasets import DatasetFile, grid_field, issue_time
from ..climate.hindcasts.names import WAVE_DIRECTIONS, WIND_DIRECTIONS
from ..climate.hindcasts.variables import FieldOrigin, all_origins, field_origins, variables_named
from ..files import Source
from ..netcdf import check_files
from ..text.headings import word
from .fields import DIRECTION, EASTWARD, HEIGHT, NORTHWARD, PERIOD, WIND, WIND_DIRECTION, ForecastField

_NO_NOTES = HindcastNotes(files=("*",))
_COPERNICUS_PARTS = {"sea": "ww", "swell": "sw1", "swell2": "sw2"}
"""Other producers' names for the parts leave open what kind of period they have, and whether a swell is all swells."""
_TOWARDS = word(r"to[ _]direction|towards?|(going|travell?ing|propagating|blowing) to|oceanographic")
_OPTION = re.compile(r"Give it with --\w+-unit (\S+)\.")


def netcdf_fields(source: Source) -> list[ForecastField]:
    file = DatasetFile(source, check_files([source], whole=True)[0])
    with file.open(decode_times=True) as data:
        try:
            origins = [*_weather(data, source.name), *_directions(data), *_parts(data)]
        except InputError as error:
            raise InputError(_OPTION.sub(r'Give it the attribute units = "\1".', str(error))) from None
        if not origins:
            field_origins(data, _NO_NOTES, source.name)  # which says what it has instead
        found = []
        for column, origin in origins:
            field = grid_field(data, origin, file, _NO_NOTES)
            if not (field.grid.is_placed and len(field.hours)):
                raise InputError(
                    f'{source.name}, "{origin.variables[0]}" has no position or no time. Save it with both.'
                )
            found.append(ForecastField(column, field, issue_time(data, data[origin.variables[0]]), source.name))
        return found


def _weather(data: xr.Dataset, place: str) -> Iterator[tuple[str, FieldOrigin]]:
    yield from ((HEIGHT, origin) for origin in all_origins(data, _NO_NOTES, place, "hs_m")[:1])
    yield from ((PERIOD, origin) for origin in all_origins(data, _NO_NOTES, place, "tz_s")[:1])
    for origin in all_origins(data, _NO_NOTES, place, "wind_ms")[:1]:
        alone = {"east": EASTWARD, "north": NORTHWARD, None: WIND}[origin.component]
        columns = (EASTWARD, NORTHWARD) if len(origin.variables) == 2 else (alone,)
        for column, name in zip(columns, origin.variables, strict=True):
            yield column, replace(origin, variables=(name,))


def _directions(data: xr.Dataset) -> Iterator[tuple[str, FieldOrigin]]:
    names = {DIRECTION: WAVE_DIRECTIONS, WIND_DIRECTION: WIND_DIRECTIONS}
    names |= {f"{part}_from_deg": (f"vmdr_{ending}",) for part, ending in _COPERNICUS_PARTS.items()}
    for column, own in names.items():
        in_degrees = (name for name in variables_named(data, own) if "rad" not in str(data[name].attrs.get("units")))
        if name := next(in_degrees, None):
            described = " ".join(map(str, (name, *data[name].attrs.values())))
            yield column, FieldOrigin("from_deg", (name,), 1, offset=180 if _TOWARDS.search(described) else 0)


def _parts(data: xr.Dataset) -> Iterator[tuple[str, FieldOrigin]]:
    for part, ending in _COPERNICUS_PARTS.items():
        for name in variables_named(data, (f"vhm0_{ending}",)):
            yield f"{part}_height_m", FieldOrigin("hs_m", (name,), 1)
        for name in variables_named(data, (f"vtm01_{ending}",)):
            yield f"{part}_period_s", FieldOrigin("tz_s", (name,), 1 / PER_TZ["t1"])
