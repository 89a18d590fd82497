"""A ship's time series in NetCDF: variables along one time or several, as a plain series or as CF's trajectories."""

import heapq
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain, product
from typing import Any, NamedTuple

import numpy as np

from ....models.core.arrays import Bools, Floats, Ints
from ....models.core.errors import InputError
from ....models.logs.mapping import LogMapping
from ... import limits
from ...files import Source
from ...netcdf import SIGNATURES, groups_in, open_netcdf
from ..draft import rejected
from ..log import Hints, Log, LogFormat
from .interval import Observation
from .netcdf_attributes import SHIP_NAMES, attribute, label_of, quality_marks, ships_in, texts_of, time_scale
from .reducer import LISTED_REJECTS, REAL_TIMES_S, UNLISTED, Reducer
from .signals import SignalLabel, Signals, acceleration_of, is_motion, is_wind, labelled
from .statistics import follows_cycles

_BLOCK_SAMPLES = 2**17
_FIRST_SAMPLES = 200
_LONGEST_STEP_OF_A_LOGGER_S = 60.5
_OF_A_SHIP = frozenset({"heading", "yaw", "course", "speed", "apparent_speed"})
_NOT_OF_THE_SHIP = re.compile(r"cargo|crane|gangway|rov|buoy|model|forecast|hindcast|era5", re.IGNORECASE)
"""Groups whose angles and winds are something else's."""
_RANKS_PER_STREAM = 100


class _SeriesVariable(NamedTuple):
    """A variable along a time, or one slice of a variable that has axes or sensors for further dimensions."""

    label: SignalLabel
    variable: Any
    at: dict[str, int]


class _TimeBlock(NamedTuple):
    first_time: float
    stream: "_Stream"
    start: int
    at: dict[str, int]
    times: Floats


class _Stream:
    """The variables of a group that lie along one time. `dimension` is that of the samples."""

    def __init__(self, place: str, group: Any, time: Any, mapping: LogMapping | None) -> None:
        limits.check_size(place, int(time.size) * 8, limits.UNPACKED_BYTES)
        self.group, self.time, self.dimension = group, time, _samples_dimension(time)
        self._place = place
        ids = [each for each in group.variables.values() if attribute(each, "cf_role") == "trajectory_id"]
        others = [each for each in time.dimensions if each != self.dimension]
        self._across = others[0] if others else next((each.dimensions[0] for each in ids if _has_rows(each)), "")
        """The dimension of the trajectories, if there is one."""
        self.columns = {column.label.name: column for column in self._columns(mapping)}

    @cached_property
    def _scale(self) -> tuple[float, float]:
        return time_scale(self._place, self.time)

    @cached_property
    def first_times(self) -> Floats:
        times = self._scale[1] * self.values(self.time, {}, 0)[:_FIRST_SAMPLES]
        return np.sort(times[~np.isnan(times)])

    def _columns(self, mapping: LogMapping | None) -> Iterator[_SeriesVariable]:
        path = self.group.path.strip("/")
        for name, variable in self.group.variables.items():
            if variable is self.time or self.dimension not in variable.dimensions or variable.dtype in (str, "S1"):
                continue
            sizes = dict(zip(variable.dimensions, variable.shape, strict=True))
            others = [each for each in sizes if each not in (self.dimension, self._across) and sizes[each] > 1]
            label = label_of(name, variable, mapping, fast=follows_cycles(self.first_times))
            if not acceleration_of(label):
                text = "" if others or _NOT_OF_THE_SHIP.search(path) else label.text
                label = label._replace(name=f"{path}/{name}" if path else name, text=text)
                yield _SeriesVariable(label._replace(mapped=None) if others else label, variable, {})
                continue
            limits.check_columns(f'The variable "{name}"', variable.size // max(sizes[self.dimension], 1))
            for entries in product(*(enumerate(_entries(self.group, each, sizes[each])) for each in others)):
                words = " ".join(word for _, word in entries)
                at = {dimension: index for dimension, (index, _) in zip(others, entries, strict=True)}
                sliced = labelled(f"{name} {words}", f"{label.text} {words}", label.unit, mapping) if words else label
                yield _SeriesVariable(sliced, variable, at)

    @cached_property
    def _ragged(self) -> Ints | None:
        """The trajectory of each sample, where several lie along one dimension."""
        for variable in self.group.variables.values():
            if attribute(variable, "sample_dimension") == self.dimension:
                ends = np.cumsum(np.ma.filled(variable[:], 0))
                return np.searchsorted(ends[:-1], np.arange(self.time.size), side="right")
            if attribute(variable, "instance_dimension") and variable.dimensions == (self.dimension,):
                return np.ma.filled(variable[:], 0).astype(np.int64)
        return None

    def trajectories(self, block: _TimeBlock) -> Ints:
        """The number of each sample's."""
        if self._ragged is not None:
            return self._ragged[block.start : block.start + len(block.times)]
        return np.full(len(block.times), block.at.get(self._across, 0))

    @cached_property
    def _rows(self) -> int:
        """How many trajectories lie side by side."""
        shapes = (zip(each.variable.dimensions, each.variable.shape, strict=True) for each in self.columns.values())
        return dict(chain(*shapes)).get(self._across, 1)

    @property
    def has_several(self) -> bool:
        return self._rows > 1 or (self._ragged is not None and bool(self._ragged.any()))

    def blocks(self) -> list[Iterator[_TimeBlock]]:
        """Those of each row of trajectories."""
        limits.check_columns(f"{self._place}, in its trajectories,", self._rows)
        return [self._blocks({self._across: row}) for row in range(self._rows)]

    def _blocks(self, at: dict[str, int]) -> Iterator[_TimeBlock]:
        for start in range(0, self.time.shape[self.time.dimensions.index(self.dimension)], _BLOCK_SAMPLES):
            times = self._scale[0] + self._scale[1] * self.values(self.time, at, start)
            times = np.where((times > REAL_TIMES_S[0]) & (times < REAL_TIMES_S[1]), times, np.nan)
            yield _TimeBlock(np.fmin.reduce(times, initial=np.inf), self, start, at, times)

    def values(self, variable: Any, at: Mapping[str, int], start: int) -> Floats:
        """A block, scaled, with fill values as NaN and letters as their codes."""
        block = slice(start, start + _BLOCK_SAMPLES)
        variable.set_auto_chartostring(False)
        found = variable[tuple(block if each == self.dimension else at.get(each, 0) for each in variable.dimensions)]
        if variable.dtype == "S1":
            return np.ascontiguousarray(np.ma.getdata(found)).view(np.uint8).astype(np.float64)
        return np.ma.filled(np.ma.asarray(found).astype(np.float64), np.nan)

    def marks_of(self, names: Sequence[str]) -> set[str]:
        """The variables whose quality marks are heeded for some columns."""
        found = (marks for name in names for marks in quality_marks(self.group, self.columns[name].variable.name))
        return {marks.variable.name for marks in found if marks.bad}

    def marked(self, name: str, block: _TimeBlock) -> tuple[Bools, Bools]:
        """The samples of a column that the file calls bad, and those that it doubts."""
        bad, suspect = np.zeros((2, len(block.times)), dtype=bool)
        column = self.columns[name]
        for marks in quality_marks(self.group, column.variable.name):
            codes = self.values(marks.variable, block.at | column.at | marks.at, block.start)
            bad, suspect = bad | np.isin(codes, marks.bad), suspect | np.isin(codes, marks.suspect)
        return bad, suspect & ~bad


def _read(source: Source, hints: Hints) -> list[Log]:
    with open_netcdf(source) as dataset:
        return _NetcdfReader(source.name, dataset, hints).read()


class _NetcdfReader:
    """Every stream feeds one log, so that a wind finds the ship's speed. Accelerometers in a group get their own."""

    def __init__(self, place: str, dataset: Any, hints: Hints) -> None:
        groups = list(groups_in(dataset))
        if not any(map(_times_of, groups)):
            raise InputError(
                f'{place} is NetCDF, but has no time. Give its time variable units such as "seconds since 2024-01-31".'
            )
        for group in groups:
            _refuse_untimed_accelerations(place, group, hints.mapping)
        streams = [_Stream(place, group, time, hints.mapping) for group in groups for time in _times_of(group)]
        labels = [column.label for stream in streams for column in stream.columns.values()]
        if not any(is_motion(label) or is_wind(label) for label in labels):
            raise _no_log(place)
        self._signals = {
            stream: Signals(place, [each.label for each in stream.columns.values()], hints.settings, rank)
            for stream, rank in zip(streams, range(0, _RANKS_PER_STREAM * len(streams), _RANKS_PER_STREAM), strict=True)
        }
        if not any(map(is_motion, labels)) and not self._is_a_ships(dataset):
            raise _no_log(place)
        self._sensors = _sensors(self._signals)
        self._ships = ships_in(dataset)
        self._reducer = Reducer(hints)
        self._marked: Counter[str] = Counter()

    def _is_a_ships(self, dataset: Any) -> bool:
        """Whether a wind alone was logged on board, and is no site's record or hindcast."""
        has_waves = any(re.search(r"(?i)wave", attribute(each, "standard_name")) for each in dataset.variables.values())
        steps = [np.diff(stream.first_times) for stream, signals in self._signals.items() if signals.found]
        return (
            any(attribute(dataset, name) for name in SHIP_NAMES)
            or any(_OF_A_SHIP.intersection(signals.found) for signals in self._signals.values())
            or any(len(each) and np.median(each) <= _LONGEST_STEP_OF_A_LOGGER_S for each in steps)
            or (attribute(dataset, "featureType").casefold() == "trajectory" and not has_waves)
        )

    def read(self) -> list[Log]:
        blocks = [row for stream, signals in self._signals.items() if signals.names for row in stream.blocks()]
        for block in heapq.merge(*blocks, key=lambda block: block.first_time):
            if len(blocks) > 1 and np.isfinite(block.first_time):
                self._reducer.close_before(block.first_time)
            self._read_block(block)
            if len(blocks) == 1:
                self._reducer.end_block()
        warnings = [warning for signals in self._signals.values() for warning in signals.warnings]
        warnings += [f"{what}: {count:,}." for what, count in self._marked.items() if count]
        unused: set[str] = set()
        for stream, signals in self._signals.items():
            heeded = stream.marks_of(signals.names)
            others = (each for each in stream.columns.values() if each.variable.name not in heeded)
            unused |= {each.label.name for each in others if not each.label.mapped} - set(signals.names)
        if unused:
            warnings.append(f"Variables not understood: {', '.join(sorted(unused))}.")
        notes = ["A line is a record, counted from 1."]
        return self._reducer.finish(NETCDF_SERIES.name, notes, warnings, self._complete)

    def _read_block(self, block: _TimeBlock) -> None:
        stream, reducer, signals = block.stream, self._reducer, self._signals[block.stream]
        values, doubtful = {}, {}
        for name in signals.names:
            column = stream.columns[name]
            read = stream.values(column.variable, block.at | column.at, block.start)
            bad, doubtful[name] = stream.marked(name, block)
            values[name] = np.where(bad, np.nan, read)
            self._marked[f'Samples of "{name}" that the file marks as bad, left out'] += int(
                (bad & ~np.isnan(read)).sum()
            )
            self._marked[f'Samples of "{name}" that the file marks as suspect, kept'] += int(doubtful[name].sum())
        records, real = np.arange(len(block.times)) + block.start + 1, ~np.isnan(block.times)
        padding = ~real & np.isnan([*values.values()]).all(axis=0)
        listed, unlisted = np.split(records[~real & ~padding], [LISTED_REJECTS])
        reducer.reject(rejected(int(record), "The record has no real time.", "") for record in listed)
        reducer.skipped.update({UNLISTED: len(unlisted), "empty record": int(padding.sum())})
        reducer.used_lines += int(real.sum())
        trajectories = stream.trajectories(block)
        for number in np.unique(trajectories[real]).tolist():
            rows = real & (trajectories == number)
            vessel, part = self._ship_and_part(stream, number)
            chosen, doubted = ({name: each[rows] for name, each in given.items()} for given in (values, doubtful))
            signals.feed(reducer, records[rows], block.times[rows], chosen, vessel, part, doubted)

    def _ship_and_part(self, stream: _Stream, trajectory: int) -> tuple[str | None, str]:
        """Trajectories that no names tell apart may still be different ships', so they are never mixed."""
        sensor = self._sensors[stream]
        if not stream.has_several:
            return next(iter(self._ships), None), sensor
        if len(self._ships) > 1 and 0 <= trajectory < len(self._ships):
            return self._ships[trajectory], sensor
        return next(iter(self._ships), None), "/".join(filter(None, (f"trajectory {trajectory + 1}", sensor)))

    def _complete(self, part: str, observations: list[Observation]) -> tuple[list[str], list[str]]:
        said = [signals.complete(part, observations) for signals in self._signals.values()]
        return [note for notes, _ in said for note in notes], [each for _, warnings in said for each in warnings]


def _no_log(place: str) -> InputError:
    return InputError(
        f"{place} is NetCDF, but has no roll, pitch or heave along its time, no acceleration, and no wind of a ship. "
        "If it is a hindcast, it belongs in the folder climate, not among the logs. If a ship logged its wind, name "
        "her in the attribute ship_name."
    )


def _sensors(streams: Mapping[_Stream, Signals]) -> dict[_Stream, str]:
    """The label of each stream's accelerometers: its group, and its time if the group has others like them."""
    sensors, taken = dict.fromkeys(streams, ""), set()
    for stream, signals in streams.items():
        if signals.accelerometers:
            path = stream.group.path.strip("/")
            own = {(path, label) for label in signals.accelerometers}
            sensors[stream] = "/".join(filter(None, (path, stream.time.name))) if own & taken else path
            taken |= own
    return sensors


def _has_rows(variable: Any) -> bool:
    """Whether a variable of names has one for each entry of a dimension. That of characters does not count."""
    return variable.ndim > (variable.dtype == "S1")


def _samples_dimension(time: Any) -> str:
    return time.dimensions[-1] if time.shape[-1] > 1 else time.dimensions[0]


def _times_of(group: Any) -> list[Any]:
    """One time for each dimension that has any: a group's own, or its parents' if it has not taken the dimension."""
    own = [
        each
        for name, each in group.variables.items()
        if each.ndim in (1, 2) and " since " in attribute(each, "units") and not re.search("bnds|bounds", name)
    ]
    own.sort(key=lambda time: (time.name.casefold() != "time", time.name not in time.dimensions))
    inherited = _times_of(group.parent) if group.parent is not None else []
    by_dimension: dict[str, Any] = {}
    for time in own + [time for time in inherited if _samples_dimension(time) not in group.dimensions]:
        by_dimension.setdefault(_samples_dimension(time), time)
    return sorted(by_dimension.values(), key=lambda time: -time.size)


def _refuse_untimed_accelerations(place: str, group: Any, mapping: LogMapping | None) -> None:
    timed = set(map(_samples_dimension, _times_of(group)))
    for name, variable in group.variables.items():
        named = acceleration_of(label_of(name, variable, mapping, fast=True))
        if named and named.axis and variable.size > 1 and timed.isdisjoint(variable.dimensions):
            raise InputError(
                f'{place}: "{name}" is an acceleration, but lies along no time. Give its dimension a variable with '
                'units such as "seconds since 2024-01-31".'
            )


def _entries(group: Any, dimension: str, size: int) -> Sequence[str]:
    """What a dimension's coordinate calls its entries, or else their numbers."""
    if dimension in group.variables:
        return texts_of(group.variables[dimension])
    return list("xyz") if dimension.casefold() == "xyz" and size == 3 else [str(n + 1) for n in range(size)]


NETCDF_SERIES = LogFormat("NetCDF time series", lambda head: head.startswith(SIGNATURES), _read)
