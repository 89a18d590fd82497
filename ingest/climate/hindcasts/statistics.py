"""A hindcast's monthly scatter tables and wind statistics for each area, in one pass and in bounded memory."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from ....models.climate.areas import NO_AREA, Area, Areas
from ....models.climate.distributions import TZ_EDGES_S
from ....models.climate.grids import ClimateGrid
from ....models.climate.inputs import HindcastStatistics, WaveMonth, WindMonth
from ....models.climate.scatter import HIGHEST_SEA_M
from ....models.core.arrays import Bools, Floats, Ints
from ....models.core.errors import InputError
from ....models.navigation.clock import month_of, to_times
from ....models.navigation.coast import is_land
from ....models.navigation.sphere import wrap_longitude
from .hindcast import HindcastFiles
from .layers import BLOCK_VALUES, Layer

_NO_PERIOD = len(TZ_EDGES_S) - 1
"""The column after the classes of Tz, for heights that come without a period."""

_MONTH_H = 24 * np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
_COVER_POINTS = 60
"""An area's cover is judged at this many points along each side of its box."""


def derive_statistics(hindcast: HindcastFiles, areas: Areas) -> HindcastStatistics:
    """Every node at sea in an area counts by its surface, and every time by its step."""
    if unknown := [number for number in hindcast.notes.area if number not in areas.by_number]:
        raise InputError(
            f"The hindcast {hindcast.name} names area {unknown[0]}, and there is none. "
            "The built-in areas are 1 to 104; outline others in a GeoJSON file in climate/."
        )
    waves, wind, warnings = _MonthlySums(hindcast, areas), _MonthlySums(hindcast, areas), []
    for layer in (*hindcast.of("hs_m"), *hindcast.of("wind_ms")):
        step_h = float(np.median(np.diff(layer.hours))) if len(layer.hours) > 1 else 0
        if step_h > hindcast.settings.hindcast_max_gap_h:
            warnings.append(
                f"its values lie {step_h:g} h apart, and may be means that hide the storms, so they give no climate. "
                "Bring single sea states, or raise hindcast_max_gap_h."
            )
        else:
            (waves if layer.quantity == "hs_m" else wind).add(layer)
    if not hindcast.notes.area and all(layer.grid.is_site for layer in hindcast.layers):
        warnings.append(
            "it is one site, so it is only set beside reports near it. Name an area with --area to make it a climate."
        )
    warnings += hindcast.contents.warnings
    first, last = to_times(hindcast.span_h).tolist()
    return HindcastStatistics(
        fingerprint=hindcast.statistics_fingerprint(areas),
        outlines=areas.digest,
        first=first,
        last=last,
        class_m=hindcast.settings.hindcast_class_m,
        areas_named=bool(hindcast.notes.area),
        waves=tuple(_wave_month(counts, facts) for counts, facts in waves.months()),
        wind=tuple(month for sums, facts in wind.months() if (month := _wind_month(sums, facts))),
        warnings=tuple(dict.fromkeys(warnings)),
    )


@dataclass(frozen=True, eq=False)
class _Tile:
    """A part of a grid, and those of its nodes that count."""

    rows: slice
    columns: slice
    counted: Bools
    numbers: list[list[int]]
    """The areas that each slot counts for."""
    slot: Ints
    surface: Floats


class _MonthlySums:
    """Weights by area and month: a table for waves, and for wind the sums of the powers 0, 1 and 2 of its speed."""

    def __init__(self, hindcast: HindcastFiles, areas: Areas) -> None:
        self._hindcast, self._areas = hindcast, areas
        self._sums: dict[int, Floats] = {}
        self._weights: dict[int, Floats] = defaultdict(lambda: np.zeros(12))
        self._surface: dict[int, float] = defaultdict(float)
        self._grids: list[ClimateGrid] = []

    def add(self, layer: Layer) -> None:
        self._grids.append(layer.grid)
        for rows, columns in layer.tiles():
            tile = self._tile(layer, rows, columns)
            if tile.numbers:
                self._add_tile(layer, tile)

    def months(self) -> Iterator[tuple[Floats, dict[str, float]]]:
        for number, sums in sorted(self._sums.items()):
            cover = _cover(self._areas.by_number[number], self._grids)
            for index in np.flatnonzero(self._weights[number]).tolist():
                years = self._weights[number][index] / self._surface[number] / _MONTH_H[index]
                yield sums[index], {"area": number, "month": index + 1, "years": round(years, 3), "cover": cover}

    def _tile(self, layer: Layer, rows: slice, columns: slice) -> _Tile:
        grid, named = layer.grid, list(self._hindcast.notes.area)
        if grid.is_site:
            return _Tile(rows, columns, np.ones((1, 1), bool), [named] if named else [], np.zeros(1, int), np.ones(1))
        lon, lat = np.meshgrid(wrap_longitude(grid.lon[columns]), grid.lat[rows])
        area, outside = (part.reshape(lat.shape) for part in self._areas.locate(lat.ravel(), lon.ravel(), 0))
        counted = (outside == 0) & (np.isin(area, named) if named else area != NO_AREA)
        if layer.quantity == "wind_ms":
            # A weather model has wind over land too, where it is weaker.
            counted &= ~is_land(lat, lon)
        numbers, slot = np.unique(area[counted], return_inverse=True)
        surface = np.cos(np.radians(lat[counted]), dtype=float) * float(np.prod(grid.steps_deg))
        return _Tile(rows, columns, counted, numbers[:, None].tolist(), slot, surface)

    def _add_tile(self, layer: Layer, tile: _Tile) -> None:
        months, step_h = month_of(layer.hours) - 1, _steps_h(layer.hours, self._hindcast.settings.hindcast_max_gap_h)
        wet = np.zeros(len(tile.slot), dtype=bool)
        for times, values, periods in self._slabs(layer, tile):
            known = np.isfinite(values)
            wet |= known.any(axis=0)
            weights = (step_h[times, None] * tile.surface)[known]
            groups = (tile.slot * 12 + months[times, None])[known]
            count = len(tile.numbers) * 12
            if periods is None:
                powers = [np.bincount(groups, weights * values[known] ** power, count) for power in range(3)]
                sums = np.array(powers, dtype=float).T
            else:
                sums = self._tables(groups, count, values[known], periods[known], weights)
            slot_weights = np.bincount(groups, weights, count).reshape(-1, 12)
            for slot, numbers in enumerate(tile.numbers):
                for number in numbers:
                    self._sums[number] = self._sums.get(number, 0) + sums[slot * 12 : slot * 12 + 12]
                    self._weights[number] += slot_weights[slot]
        for numbers, surface in zip(tile.numbers, np.bincount(tile.slot, tile.surface * wet), strict=True):
            for number in numbers:
                self._surface[number] += surface

    def _slabs(self, layer: Layer, tile: _Tile) -> Iterator[tuple[Ints, Floats, Floats | None]]:
        """Times, and by time and node the values and, for heights, their periods."""
        for times in layer.time_blocks():
            values = layer.read(times, tile.rows, tile.columns)[:, tile.counted]
            periods = self._periods(layer, times, tile) if layer.quantity == "hs_m" else None
            stride = max(1, BLOCK_VALUES // len(tile.slot))
            for part in (slice(start, start + stride) for start in range(0, len(times), stride)):
                yield times[part], values[part], None if periods is None else periods[part]

    def _periods(self, heights: Layer, times: Ints, tile: _Tile) -> Floats:
        periods = np.full((len(times), len(tile.slot)), np.nan)
        for layer in self._hindcast.of("tz_s"):
            if layer.grid == heights.grid:
                places = np.minimum(layer.hours.searchsorted(heights.hours[times]), len(layer.hours) - 1)
                if (shared := layer.hours[places] == heights.hours[times]).any():
                    periods[shared] = layer.read(places[shared], tile.rows, tile.columns)[:, tile.counted]
        return periods

    def _tables(self, groups: Ints, count: int, hs_m: Floats, tz_s: Floats, weights: Floats) -> Floats:
        class_m = self._hindcast.settings.hindcast_class_m
        shape = (count, int(HIGHEST_SEA_M / class_m) + 1, _NO_PERIOD + 1)
        column = np.where(tz_s > 0, np.minimum(tz_s, _NO_PERIOD - 1), _NO_PERIOD).astype(np.int64)
        cells = (groups * shape[1] + (hs_m / class_m).astype(np.int64)) * shape[2] + column
        return np.bincount(cells, weights, np.prod(shape)).reshape(shape).astype(float, copy=False)


def _steps_h(hours: Floats, longest_h: float) -> Floats:
    """The hours that each value counts for: the shorter of the steps to its neighbours, so a gap counts as none."""
    steps = np.diff(hours, prepend=-np.inf, append=np.inf)
    return np.minimum(np.minimum(steps[:-1], steps[1:]), longest_h)


def _cover(area: Area, grids: list[ClimateGrid]) -> float:
    """The share of an area's sea that lies under the grids."""
    shares = (np.arange(_COVER_POINTS) + 0.5) / _COVER_POINTS
    covered = whole = 0.0
    for part in shapely.get_parts(area.outline):
        west, south, east, north = part.bounds
        lon, lat = np.meshgrid(west + shares * (east - west), south + shares * (north - south))
        at_sea = shapely.intersects_xy(part, lon, lat) & ~is_land(lat, lon)
        lat, lon = lat[at_sea], lon[at_sea]
        under = np.zeros(len(lat), dtype=bool)
        for rows, columns in (grid.around(lat, lon, 0) for grid in grids):
            under |= rows.weights.any(axis=0) & columns.weights.any(axis=0)
        surface = np.cos(np.radians(lat)) * (east - west) * (north - south)
        covered, whole = covered + surface[under].sum(), whole + surface.sum()
    return round(float(covered / whole), 3) if whole else 0.0


def _wave_month(counts: Floats, facts: dict[str, float]) -> WaveMonth:
    shares = counts[: np.flatnonzero(counts.any(axis=1))[-1] + 1] / counts.sum()
    filled = np.flatnonzero(shares[:, :_NO_PERIOD].any(axis=0))
    cells = [_rounded(row) for row in shares[:, : filled[-1] + 1]] if len(filled) else []
    return WaveMonth.model_validate({**facts, "heights": _rounded(shares.sum(axis=1)), "cells": cells})


def _wind_month(sums: Floats, facts: dict[str, float]) -> WindMonth | None:
    mean, square = sums[1:] / sums[0]
    if (variance := square - mean**2) < 1e-6:
        return None
    mean_ms, std_ms = _rounded(np.array([mean, np.sqrt(variance)]))
    return WindMonth.model_validate({**facts, "mean_ms": mean_ms, "std_ms": std_ms})


def _rounded(values: Floats) -> list[float]:
    """To six figures, so that the order in which blocks were added leaves no trace in the stored file."""
    return [float(f"{value:.6g}") for value in values]
