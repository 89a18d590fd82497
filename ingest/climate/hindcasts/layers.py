"""One quantity on one grid, over any number of files, read a block at a time."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from ....models.climate.grids import ClimateGrid, bracket
from ....models.climate.scatter import HIGHEST_SEA_M
from ....models.core.arrays import Floats, Ints
from ....models.core.errors import InputError
from ....models.settings.design import ClimateSettings

WeatherQuantity = Literal["hs_m", "tz_s", "wind_ms", "from_deg"]
Component = Literal["east", "north"]

HIGHEST: dict[WeatherQuantity, float] = {"hs_m": HIGHEST_SEA_M, "tz_s": 30.0, "wind_ms": 90.0, "from_deg": 540.0}
"""A larger value is a mark for missing data, such as 99 or 9999."""

_LOWEST: dict[WeatherQuantity, float] = {"wind_ms": 0.0, "from_deg": -180.0}

BLOCK_VALUES = 2**19
"""About how many values are in memory at once."""

_LARGEST_CHUNK = 16 * BLOCK_VALUES
_POINTS_AT_ONCE = 2**17
_LEAST_WEIGHT = 0.25
"""Of the nodes around a position, those at sea must carry this weight. The nearest node always does."""


class NoWeatherError(InputError):
    """A sound file of other variables, such as directions or a land mask."""


class NoWavesError(InputError):
    """A site all of whose wave heights are blank."""


@dataclass(frozen=True, eq=False)
class GridField:
    """One quantity in one file."""

    quantity: WeatherQuantity
    grid: ClimateGrid
    hours: Floats
    read: Callable[[slice, slice, slice], Floats]
    """Values by time, row and column, in the quantity's unit."""
    chunk: tuple[int, int, int] = (1, 1, 1)
    """The shape of the pieces in which the file is stored."""
    rank: int = 0
    """0 for the best source of its quantity. For a period, how far its kind is from Tz."""
    component: Component | None = None
    """Set where it is only half of the wind."""


@dataclass(frozen=True, eq=False)
class _Corners:
    """The eight nodes around each point, by time, row, column and point."""

    nodes: Sequence[Ints]
    values: Floats
    weights: Floats
    """In space, and 0 on land."""
    time_weights: Floats

    def blended(self) -> Floats:
        at_sea = self.weights.sum(axis=(1, 2))
        at_times = np.nansum(self.weights * self.values, axis=(1, 2)) / np.where(
            at_sea >= _LEAST_WEIGHT, at_sea, np.nan
        )
        blended = np.where(self.time_weights > 0, self.time_weights * at_times, 0).sum(axis=0)
        return np.where(self.time_weights.any(axis=0), blended, np.nan)

    def heaviest(self) -> list[Ints]:
        count = self.values.shape[-1]
        corner = (self.weights * self.time_weights[:, None, None]).reshape(8, count).argmax(axis=0)
        return [index.reshape(8, count)[corner, np.arange(count)] for index in self.nodes]


class Layer:
    """Fields of one quantity and grid along one axis of time.

    Of two with the same time, the lower rank has it, and then the later field.
    """

    def __init__(self, fields: Sequence[GridField]) -> None:
        self._fields = fields = sorted(fields, key=lambda field: -field.rank)
        self.quantity: WeatherQuantity = fields[0].quantity
        self.grid = fields[0].grid
        lengths = [len(field.hours) for field in fields]
        self.hours, from_end = np.unique(np.concatenate([field.hours for field in fields])[::-1], return_index=True)
        kept = sum(lengths) - 1 - from_end
        self._owner = np.repeat(np.arange(len(fields)), lengths)[kept]
        self._step = kept - np.cumsum([0, *lengths])[self._owner]

    @cached_property
    def _block(self) -> tuple[int, int, int]:
        """Whole chunks, so that none is unpacked twice, and as many as fit."""
        shape = list(self._fields[0].chunk)
        for axis in range(3):
            shape[axis] = max(1, shape[axis] // math.ceil(math.prod(shape) / _LARGEST_CHUNK))
        for axis, length in ((2, len(self.grid.lon)), (1, len(self.grid.lat)), (0, len(self.hours))):
            shape[axis] = min(length, shape[axis] * max(1, BLOCK_VALUES // math.prod(shape)))
        return shape[0], shape[1], shape[2]

    @cached_property
    def _time_block(self) -> Ints:
        """For each time, the number of its block."""
        keys = np.stack([self._owner, self._step // self._block[0]])
        return np.concatenate([[0], np.cumsum(np.diff(keys).any(axis=0))])

    def tiles(self) -> Iterator[tuple[slice, slice]]:
        _, height, width = self._block
        for row in range(0, len(self.grid.lat), height):
            for column in range(0, len(self.grid.lon), width):
                yield slice(row, row + height), slice(column, column + width)

    def time_blocks(self) -> list[Ints]:
        return np.split(np.arange(len(self.hours)), np.flatnonzero(np.diff(self._time_block)) + 1)

    def read(self, times: Ints, rows: slice, columns: slice) -> Floats:
        """Values at these places in `hours`, which ascend. What is missing or impossible is NaN."""
        pieces = []
        for run in np.split(times, np.flatnonzero(np.diff(self._time_block[times])) + 1):
            steps = self._step[run]
            span = self._fields[int(self._owner[run[0]])].read(slice(steps.min(), steps.max() + 1), rows, columns)
            pieces.append(span[steps - steps.min()])
        values = pieces[0] if len(pieces) == 1 else np.concatenate(pieces)
        # Some models write a height of 0 on land and under ice. Only the wind can be exactly calm.
        too_low = values < _LOWEST[self.quantity] if self.quantity in _LOWEST else values <= 0
        values[too_low | (values > HIGHEST[self.quantity])] = np.nan
        return values

    def sample(self, lat: Floats, lon: Floats, hours: Floats, settings: ClimateSettings) -> Floats:
        """Bilinear between the nodes at sea, and linear in time. NaN outside, on land and in a gap."""
        values = np.full(len(lat), np.nan)
        within = np.flatnonzero((hours > self.hours[0] - 1) & (hours < self.hours[-1] + 1) & np.isfinite(lat + lon))
        by_time = within[np.argsort(hours[within], kind="stable")]
        for start in range(0, len(by_time), _POINTS_AT_ONCE):
            batch = by_time[start : start + _POINTS_AT_ONCE]
            values[batch] = self._corners(lat[batch], lon[batch], hours[batch], settings).blended()
        return values

    def sample_with_node(
        self, lat: Floats, lon: Floats, hours: Floats, settings: ClimateSettings
    ) -> tuple[Floats, tuple[Floats, Floats, Floats]]:
        """As `sample`, with the latitude, longitude and time of the node at sea that weighs most in each value."""
        corners = self._corners(lat, lon, hours, settings)
        values, (time, row, column) = corners.blended(), corners.heaviest()
        node_h = np.where(np.isnan(values), np.nan, self.hours[time])
        return values, (np.array(self.grid.lat)[row], np.array(self.grid.lon)[column], node_h)

    def _corners(self, lat: Floats, lon: Floats, hours: Floats, settings: ClimateSettings) -> "_Corners":
        when = bracket(self.hours, hours, settings.hindcast_max_gap_h)
        rows, columns = self.grid.around(lat, lon, settings.site_radius_nm)
        weights = (when.weights[:, None, None] > 0) * rows.weights[:, None] * columns.weights
        needed = weights > 0
        nodes = np.broadcast_arrays(when.nodes[:, None, None], rows.nodes[:, None], columns.nodes)
        values = np.full(weights.shape, np.nan)
        values[needed] = self._take(*(index[needed] for index in nodes))
        return _Corners(nodes, values, np.where(np.isnan(values), 0, weights), when.weights)

    def _take(self, time: Ints, row: Ints, column: Ints) -> Floats:
        """The values at single nodes. Of each block, only the box around its nodes is read."""
        values = np.empty(len(time))
        _, height, width = self._block
        block = (self._time_block[time] * len(self.grid.lat) + row // height) * len(self.grid.lon) + column // width
        order = np.argsort(block, kind="stable")
        for chosen in np.split(order, np.flatnonzero(np.diff(block[order])) + 1) if len(time) else ():
            t, y, x = time[chosen], row[chosen], column[chosen]
            box = self.read(np.arange(t.min(), t.max() + 1), slice(y.min(), y.max() + 1), slice(x.min(), x.max() + 1))
            values[chosen] = box[t - t.min(), y - y.min(), x - x.min()]
        return values


def with_winds_joined(fields: Sequence[tuple[str, GridField]]) -> list[GridField]:
    """The fields, with the wind's speed in place of two components that are kept in separate files.

    Each field comes with its file's place. Two components belong together if they have one grid and the same times.
    """
    halves = {(field.component, field.grid, field.hours.tobytes()): field for _, field in fields if field.component}
    joined = []
    for place, field in fields:
        if field.component is None:
            joined.append(field)
            continue
        other = "north" if field.component == "east" else "east"
        if (partner := halves.get((other, field.grid, field.hours.tobytes()))) is None:
            raise InputError(
                f"{place} has the {field.component}ward wind, and no file has the {other}ward wind "
                "on the same grid and at the same times. Add that file, or remove this one."
            )
        if field.component == "east":
            joined.append(_speed(field, partner))
    return joined


def _speed(east: GridField, north: GridField) -> GridField:
    return replace(east, read=lambda *spans: np.hypot(east.read(*spans), north.read(*spans)), component=None)
