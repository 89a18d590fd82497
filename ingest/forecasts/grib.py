"""The waves and wind in a GRIB2 file. A field is known by its centre and its numbers, never by its name."""

import base64
import json
import os
import subprocess
import sys
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from ...models.climate.grids import ClimateGrid
from ...models.climate.inputs import PeriodKind
from ...models.climate.scatter import PER_TZ
from ...models.core.arrays import Floats
from ...models.core.errors import InputError
from ...models.navigation.clock import to_hours
from .. import limits
from ..climate.hindcasts.layers import GridField
from ..files import Source
from .fields import DIRECTION, EASTWARD, HEIGHT, NORTHWARD, PERIOD, WIND, WIND_DIRECTION, ForecastField, quantity_of

Header = Mapping[str, Any]

NO_LIBRARY = "is GRIB, which needs ecCodes"
LONGEST_PREAMBLE = 1000
"""A bulletin's heading may stand before a message. The library passes over anything there, a damaged message too."""

_NOAA, _ECMWF = 7, 98
MEANINGS: dict[tuple[int | None, int, int, int], tuple[str, PeriodKind | None]] = {
    (None, 10, 0, 3): (HEIGHT, None),
    (None, 10, 0, 28): (PERIOD, "tz"),
    (None, 10, 0, 25): (PERIOD, "t1"),
    (_ECMWF, 10, 0, 15): (PERIOD, "te"),
    (_ECMWF, 10, 0, 34): (PERIOD, "tp"),  # WAVEWATCH III can write the mean period under this number
    (_NOAA, 10, 0, 11): (PERIOD, "tp"),  # NOAA's "mean" periods are peak periods
    (None, 10, 0, 14): (DIRECTION, None),
    (None, 10, 0, 10): (DIRECTION, None),
    (_NOAA, 10, 0, 5): ("sea_height_m", None),
    (_NOAA, 10, 0, 6): ("sea_period_s", "tp"),
    (_NOAA, 10, 0, 4): ("sea_from_deg", None),
    (_NOAA, 10, 0, 8): ("swell_height_m", None),
    (_NOAA, 10, 0, 9): ("swell_period_s", "tp"),
    (_NOAA, 10, 0, 7): ("swell_from_deg", None),
    (None, 0, 2, 1): (WIND, None),
    (None, 0, 2, 0): (WIND_DIRECTION, None),
    (None, 0, 2, 2): (EASTWARD, None),
    (None, 0, 2, 3): (NORTHWARD, None),
}
"""By centre (None for any), discipline, category and number. Of several for one column, the first is preferred."""

_PLAIN, _MEMBER = 0, 1
"""Templates. The others hold a band of periods, a maximum, a probability or an ensemble's spread."""
_SURFACE, _ABOVE_GROUND, _IN_SEQUENCE = 1, 103, 241
_WESTWARD, _IRREGULAR_ROWS = 0x80, 0x1F
_AGAIN = "Download it again"


class GribLibrary:
    """ecCodes, in a process that starts when it is first needed, and again after a file has brought it down."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None

    def ask(self, source: Source, *message: object) -> Any:
        """A file's headers, or some values of one of its messages."""
        try:
            answer = self._exchange(source, json.dumps([str(source.path.absolute()), *message]))
        except (OSError, ValueError):
            self.close()
            answer = {"error": "it crashed the library, or took too long"}
        if "error" in answer:
            raise InputError(f"{source.name} is damaged or cut short ({answer['error']:.200}). {_AGAIN}.")
        return answer["result"]

    def close(self) -> None:
        if process := self._process:
            self._process = None
            process.kill()
            with suppress(OSError):
                process.communicate()

    def _exchange(self, source: Source, request: str) -> dict[str, Any]:
        process = self._process or self._start(source)
        assert process.stdin and process.stdout  # noqa: PT018
        process.stdin.write(f"{request}\n".encode())
        process.stdin.flush()
        return json.loads(process.stdout.readline())

    def _start(self, source: Source) -> subprocess.Popen[bytes]:
        script = Path(__file__).with_name("grib_process.py")
        self._process = process = subprocess.Popen(
            [sys.executable, "-P", script, str(limits.GRIB_MEMORY_BYTES), str(limits.GRIB_SECONDS)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        )
        assert process.stdout
        if error := json.loads(process.stdout.readline() or '{"error": "it did not start"}').get("error"):
            self.close()
            raise InputError(
                f'{source.name} {NO_LIBRARY} ({error:.200}). Install Hindsea with its extra: pip install ".[grib]".'
            )
        return process


def grib_fields(source: Source, library: GribLibrary) -> list[ForecastField]:
    headers: list[Header] = library.ask(source)
    _require_whole(source, headers)
    second = [header for header in headers if header["edition"] == 2]
    if not second:
        raise InputError(f"{source.name} is GRIB of edition 1. Download it as GRIB2 or as NetCDF.")
    known = [(header, key) for header in second if (key := _identify(header))]
    if not known:
        raise InputError(
            f"{source.name} has no wave height, period, direction or wind at 10 m among its {len(second)} fields. "
            "Download those; of an ensemble, the control run."
        )
    return [_field(source, library, header, key) for header, key in known]


def _require_whole(source: Source, headers: list[Header]) -> None:
    ends = [0, *(header["offset"] + header["totalLength"] for header in headers)]
    starts = [*(header["offset"] for header in headers), source.path.stat().st_size]
    with source.path.open("rb") as stream:
        for end, start in zip(ends, starts, strict=True):
            stream.seek(end)
            between = stream.read(min(max(start - end, 0), LONGEST_PREAMBLE))
            if start - end > LONGEST_PREAMBLE or b"7777" in between or not headers:
                raise InputError(f"{source.name} is damaged: from byte {end:,} it is not GRIB. {_AGAIN}.")


def _identify(header: Header) -> tuple[int | None, int, int, int] | None:
    """The message's key in `MEANINGS`, if it is of use."""
    numbers = header["discipline"], header.get("parameterCategory", -1), header.get("parameterNumber", -1)
    key = next((each for each in ((header["centre"], *numbers), (None, *numbers)) if each in MEANINGS), None)
    template = header["productDefinitionTemplateNumber"]
    if key is None or not (template == _PLAIN or (template == _MEMBER and header["perturbationNumber"] == 0)):
        return None
    column, surface, level = MEANINGS[key][0], header["typeOfFirstFixedSurface"], header["level"]
    if column.startswith("wind"):
        return key if surface == _SURFACE or (surface, level) == (_ABOVE_GROUND, 10) else None
    if column.startswith("swell"):
        return key if surface == _IN_SEQUENCE and level in (1, 2) else None
    return None if surface == _IN_SEQUENCE else key


def _field(
    source: Source, library: GribLibrary, header: Header, key: tuple[int | None, int, int, int]
) -> ForecastField:
    column, period = MEANINGS[key]
    if column.startswith("swell") and header["level"] == 2:
        column = column.replace("swell", "swell2")
    grid = _grid_of(source.name, header)

    def read(_times: slice, rows: slice, columns: slice) -> Floats:
        box = [int(end) for end in (rows.start, rows.stop, columns.start, columns.stop)]
        packed = base64.b64decode(library.ask(source, header["offset"], header["totalLength"], box))
        return np.frombuffer(packed).reshape(1, len(grid.lat[rows]), -1) / (PER_TZ[period] if period else 1)

    issued_h, valid_h = (
        _hours(source.name, header[f"{kind}Date"], header[f"{kind}Time"]) for kind in ("data", "validity")
    )
    rank = 2 * list(MEANINGS).index(key) + header["productDefinitionTemplateNumber"]
    field = GridField(quantity_of(column), grid, np.array([valid_h]), read, (1, len(grid.lat), len(grid.lon)), rank)
    return ForecastField(column, field, issued_h, source.name, header["centre"])


def _hours(place: str, date: int, time: int) -> float:
    try:
        return float(to_hours(datetime.strptime(f"{date:08}{time:04}", "%Y%m%d%H%M")))
    except ValueError:
        raise InputError(f"{place} is damaged: {date} {time:04} is no date and time. {_AGAIN}.") from None


def _grid_of(place: str, header: Header) -> ClimateGrid:
    if header.get("gridType") != "regular_ll" or header["scanningMode"] & _IRREGULAR_ROWS:
        raise InputError(
            f'{place} lies on a grid of the type "{header.get("gridType")}". Download it on a regular grid of latitude '
            "and longitude."
        )
    rows, columns = header["Nj"], header["Ni"]
    lat, lon = (
        [header[f"{axis}Of{end}GridPointInDegrees"] for end in ("First", "Last")] for axis in ("latitude", "longitude")
    )
    if not 0 < rows * columns == header["numberOfDataPoints"] or max(map(abs, lat)) > 90:
        raise InputError(f"{place} is damaged: its grid of {rows:,} x {columns:,} does not fit its values. {_AGAIN}.")
    limits.check_count(place, rows * columns, limits.GRIB_NODES, "nodes", "Download a smaller region.")
    sign = -1 if header["scanningMode"] & _WESTWARD else 1
    width_deg = sign * (lon[1] - lon[0]) % 360 or (360 if columns > 1 else 0)
    return _grid((lat[0], lat[1], rows), (lon[0], lon[0] + sign * width_deg, columns))


@cache
def _grid(*axes: tuple[float, float, int]) -> ClimateGrid:
    """Of the ends and the length of each axis. Thousands of messages share one grid."""
    return ClimateGrid(*(tuple(np.linspace(*axis).round(6).tolist()) for axis in axes))
