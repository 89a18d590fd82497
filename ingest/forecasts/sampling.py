"""The weather along routes. Each hour takes the newest forecast that covers it, for waves and wind apart."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...models.climate.scatter import PER_TZ
from ...models.core.arrays import Bools, Floats, Ints
from ...models.core.units import KNOT_MS
from ...models.logs.columns import WAVE_SYSTEMS
from ...models.settings.comparison import ForecastSettings
from ...models.settings.design import ClimateSettings
from ..climate.hindcasts.layers import GridField, Layer
from .fields import (
    DIRECTION,
    HEIGHT,
    MEASURES,
    PERIOD,
    WIND,
    WIND_DIRECTION,
    ForecastField,
    with_wind_from_components,
)
from .folder import Extent, ForecastFolder

_WAVE_COLUMNS = [f"{system}_{measure}" for system in WAVE_SYSTEMS for measure in MEASURES]
_WIND_COLUMNS = ["wind_speed_kn", WIND_DIRECTION]

Points = tuple[Floats, Floats, Floats]
"""Latitudes, longitudes and hours since 1970."""


@dataclass(frozen=True, eq=False)
class RouteWeather:
    table: pd.DataFrame
    """The points, with a log's columns for waves and wind. `waves_issued_h` and `wind_issued_h` are NaN where no
    forecast gave any. `first_h` and `last_h` are the span of the one that gave the waves."""
    files: dict[int, list[str]]
    """By route, those of the forecasts that it took anything from."""


class _DamagedValuesError(Exception):
    """A file failed only when its values were read. It is refused by now."""


class _ModelRun:
    """The fields of one centre, time of issue and grid, in any number of files."""

    def __init__(self, fields: Sequence[ForecastField], settings: ClimateSettings) -> None:
        self.files, self._settings = sorted({each.file for each in fields}), settings
        by_column: dict[str, list[GridField]] = defaultdict(list)
        for each in with_wind_from_components(fields):
            by_column[each.column].append(each.field)
        self._layers = {column: Layer(own) for column, own in by_column.items()}

    def waves(self, points: Points) -> dict[str, Floats]:
        """Directions and the parts of the sea are those of one node: between two, a swell may be another swell."""
        if HEIGHT not in self._layers:
            return {}
        height_m, node = self._layers[HEIGHT].sample_with_node(*points, self._settings)
        found = {HEIGHT: height_m, PERIOD: self._at(PERIOD, points), DIRECTION: self._at(DIRECTION, node)}
        found |= {column: self._at(column, node) for column in _WAVE_COLUMNS if column not in found}
        for column in (each for each in _WAVE_COLUMNS if each.endswith("period_s")):
            found[column] = found[column] * PER_TZ["t1"]
        first_h, last_h = (np.full(len(height_m), hours) for hours in self._layers[HEIGHT].hours[[0, -1]])
        return found | {"first_h": first_h, "last_h": last_h}

    def wind(self, points: Points) -> dict[str, Floats]:
        if WIND not in self._layers:
            return {}
        speed_ms, node = self._layers[WIND].sample_with_node(*points, self._settings)
        return {"wind_speed_kn": speed_ms / KNOT_MS, WIND_DIRECTION: self._at(WIND_DIRECTION, node)}

    def _at(self, column: str, points: Points) -> Floats:
        if column not in self._layers:
            return np.full(len(points[0]), np.nan)
        values = self._layers[column].sample(*points, self._settings)
        return values % 360 if column.endswith("from_deg") else values


def weather_along(
    points: pd.DataFrame, folder: ForecastFolder, settings: ForecastSettings, climate: ClimateSettings
) -> RouteWeather:
    """At each `lat`, `lon` and `hours` of each numbered `route`. All are read together, so no field is read twice.

    A forecast fills in for a newer one only if it was issued within `stale_h` of it, and only from then on.
    """
    while True:
        try:
            return _Sampler(points, folder, settings, climate).weather()
        except _DamagedValuesError:
            continue


class _Sampler:
    def __init__(
        self, points: pd.DataFrame, folder: ForecastFolder, settings: ForecastSettings, climate: ClimateSettings
    ) -> None:
        self._table, self._folder, self._stale_h = points, folder, settings.stale_h
        self._interpolation = climate.model_copy(update={"hindcast_max_gap_h": settings.max_gap_h})
        self._issues = folder.issues(settings.max_gap_h)
        self._route: Ints = points["route"].to_numpy()
        self._lat, self._lon, self._hours = (points[name].to_numpy(float) for name in ("lat", "lon", "hours"))
        names = (*_WAVE_COLUMNS, *_WIND_COLUMNS, "waves_issued_h", "wind_issued_h", "first_h", "last_h")
        self._columns = {name: np.full(len(points), np.nan) for name in names}
        self._newest_h = np.full(self._route.max(initial=0) + 1, -np.inf)
        self._files: dict[int, set[str]] = defaultdict(set)

    def weather(self) -> RouteWeather:
        self._fill("waves_issued_h", HEIGHT, _ModelRun.waves)
        self._fill("wind_issued_h", "wind_speed_kn", _ModelRun.wind)
        return RouteWeather(
            self._table.assign(**self._columns), {route: sorted(own) for route, own in self._files.items()}
        )

    def _fill(self, issued: str, main: str, sample: Callable[[_ModelRun, Points], Mapping[str, Floats]]) -> None:
        for issued_h, files in self._issues.items():
            newest_h = self._newest_h[self._route]
            wanted = (issued_h >= newest_h - self._stale_h) & (self._hours >= np.maximum(newest_h, issued_h))
            wanted &= self._hours <= max(extent.last_h for _, extent in files)
            for run in self._runs(files, wanted & np.isnan(self._columns[main])):
                rows = np.flatnonzero(wanted & np.isnan(self._columns[main]))
                if not len(rows) or not (found := sample(run, (self._lat[rows], self._lon[rows], self._hours[rows]))):
                    continue
                covered = np.isfinite(found[main])
                for name, values in found.items():
                    self._columns[name][rows[covered]] = values[covered]
                self._columns[issued][rows[covered]] = issued_h
                for route in np.unique(self._route[rows[covered]]).tolist():
                    self._files[route].update(run.files)
                    if main == HEIGHT:
                        self._newest_h[route] = max(self._newest_h[route], issued_h)

    def _runs(self, files: Sequence[tuple[str, Extent]], wanted: Bools) -> Iterator[_ModelRun]:
        """Those of one time of issue that may cover any of the points, the finest grid first."""
        groups = defaultdict(list)
        near = {(name, own.issued_h): None for name, own in files if own.may_cover(self._lat, self._lon)[wanted].any()}
        for name, stated_h in near:
            for each in self._folder.fields(name):
                if each.issued_h == stated_h:
                    groups[each.field.grid, each.centre].append(self._guarded(each))
        for key in sorted(groups, key=lambda key: (key[0].steps_deg, key[1])):
            yield _ModelRun(groups[key], self._interpolation)

    def _guarded(self, given: ForecastField) -> ForecastField:
        def read(*spans: slice) -> Floats:
            try:
                return given.field.read(*spans)
            except Exception as error:
                self._folder.refuse(given.file, error)
                raise _DamagedValuesError from error

        return replace(given, field=replace(given.field, read=read))
