"""Reducing samples, a block at a time, to a log for each sensor. Only unfinished intervals are held in memory."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ....models.core.arrays import Bools, Floats, Ints
from ....models.logs.columns import COLUMNS, TIME
from ..draft import NO_NAME
from ..log import Flagged, Hints, Log, Reject, Reports
from . import statistics
from .interval import AXES, MOTIONS, WINDS, Channel, ChannelKind, IntervalFlag, Observation, Samples, observe
from .series import series_of

LISTED_REJECTS = 1000
"""A noisy cable can spoil millions of lines. Those after this many are counted, not kept."""
UNLISTED = f"unreadable, beyond the {LISTED_REJECTS:,} that are listed as rejects"
REAL_TIMES_S = (-2.3e9, 7.3e9)
"""In seconds since 1970: from before 1900 to 2200."""

_DEGREES = (-180, 360)
_WIND = ((0, 250), _DEGREES)
_POSSIBLE: dict[ChannelKind, tuple[tuple[float, float], tuple[float, float]]] = {
    "position": ((-90, 90), _DEGREES),
    "way": ((0, 60), _DEGREES),
    "heading": (_DEGREES, _DEGREES),
    "yaw": ((-360, 360), _DEGREES),
    "roll_sides": ((0, 90), (0, 90)),
    "roll_period": ((0, 200), (0, 1)),
    "roll": ((-90, 90), (0, 1)),
    "pitch": ((-90, 90), (0, 1)),
    "heave": ((-50, 50), (0, 1)),
    **dict.fromkeys(AXES, ((-99_000, 99_000), (0, 1))),
    **dict.fromkeys(WINDS, _WIND),
}
"""Outside these, a number is a logger's mark for no value, such as -999. An acceleration's unit is not yet known."""

Completion = Callable[[str, list[Observation]], tuple[list[str], list[str]]]
"""Given a sensor's label and all its observations, adds what only the whole file shows. Returns notes and warnings."""


class _IntervalKey(NamedTuple):
    sensor: str
    vessel: str
    number: int


class _ClosedInterval(NamedTuple):
    key: _IntervalKey
    time: float
    line: int
    observation: Observation


@dataclass
class _OpenInterval:
    line: int
    blocks: dict[Channel, list[Floats]] = field(default_factory=lambda: defaultdict(list))


class Reducer:
    """Reduces samples to observations, and counts the lines that the reader reports as used, skipped or rejected."""

    def __init__(self, hints: Hints) -> None:
        self.used_lines = 0
        self.zone_assumed = False
        self.skipped: Counter[str] = Counter()
        self._hints = hints
        self._length_s = hints.settings.interval_minutes * 60
        self._rejects: list[Reject] = []
        self._open: dict[_IntervalKey, _OpenInterval] = {}
        self._touched: set[_IntervalKey] = set()
        self._done: list[_ClosedInterval] = []
        self._accelerometers: set[str] = set()
        self._impossible: Counter[str] = Counter()

    def reject(self, rejects: Iterable[Reject]) -> None:
        for reject in rejects:
            if len(self._rejects) < LISTED_REJECTS:
                self._rejects.append(reject)
            else:
                self.skipped[UNLISTED] += 1

    def add(self, channel: Channel, lines: Ints, samples: Samples, vessel: str | None = None, sensor: str = "") -> None:
        """Times are seconds since 1970, UTC. NaN is no value. Each `sensor` gets a log of its own."""
        if channel.kind in AXES:
            self._accelerometers.add(sensor)
        times, first, second = samples
        first, second = (
            self._possible(channel, v, r) for v, r in zip(samples[1:], _POSSIBLE[channel.kind], strict=True)
        )
        if channel.kind == "position":
            second = np.where(second > 180, second - 360, second)
        given = _given(channel.kind, first, second)
        # A time that was counted in days may fall a microsecond short of its interval.
        table, lines = np.stack([times.round(4), first, second])[:, given], lines[given]
        numbers = (table[0] // self._length_s).astype(np.int64)
        order = np.argsort(numbers, kind="stable")
        for rows in np.split(order, np.flatnonzero(np.diff(numbers[order])) + 1) if len(order) else ():
            key = _IntervalKey(sensor, vessel or self._hints.vessel or NO_NAME, int(numbers[rows[0]]))
            interval = self._open.setdefault(key, _OpenInterval(int(lines[rows[0]])))
            interval.line = min(interval.line, int(lines[rows[0]]))
            interval.blocks[channel].append(table[:, rows])
            self._touched.add(key)

    def _possible(self, channel: Channel, values: Floats, bounds: tuple[float, float]) -> Floats:
        outside = (values < bounds[0]) | (values > bounds[1])
        kind = "acceleration" if channel.kind in AXES else channel.kind.replace("_", " ")
        self._impossible[kind] += int(np.count_nonzero(outside))
        return np.where(outside, np.nan, values)

    def end_block(self) -> None:
        """Close the intervals that the block just read added nothing to."""
        if self._touched:
            self._close(self._open.keys() - self._touched)
        self._touched = set()

    def close_before(self, time: float) -> None:
        """In place of `end_block`, where blocks come in the order of their first times and may overlap."""
        self._close([key for key in self._open if (key.number + 1) * self._length_s <= time])

    def _close(self, keys: Iterable[_IntervalKey]) -> None:
        for key in sorted(keys):
            interval, channels, last = self._open.pop(key), {}, -np.inf
            for channel, blocks in interval.blocks.items():
                table = np.concatenate(blocks, axis=1)
                times, first, second = table[:, np.argsort(table[0], kind="stable")]
                channels[channel] = Samples(statistics.spread(times - times[0]) + times[0], first, second)
                last = max(last, times[-1])
            observation = observe(channels, self._hints.settings)
            observation.series = series_of(channels) if self._hints.keeps_series else None
            self._done.append(_ClosedInterval(key, last, interval.line, observation))

    def finish(
        self, name: str, notes: Sequence[str] = (), warnings: Sequence[str] = (), complete: Completion | None = None
    ) -> list[Log]:
        """A log for each sensor, and at least one. The first has the whole file's rejects, skipped lines and notes."""
        self._close(list(self._open))
        done = sorted(
            (each for each in self._done if not each.observation.is_empty), key=lambda each: (each.key, each.time)
        )
        sensors = sorted({each.key.sensor for each in done} | self._accelerometers) or [""]
        first, *others = (
            self._log(name, sensor, [each for each in done if each.key.sensor == sensor], complete)
            for sensor in sensors
        )
        self.skipped["sample, merged into its interval's observation"] += self.used_lines - len(done)
        reduction = f"Samples are reduced to one observation per {self._length_s / 60:g} minutes."
        first = replace(
            first,
            rejects=self._rejects,
            skipped=+self.skipped,
            notes=[reduction, *notes, *first.notes],
            warnings=[*warnings, *first.warnings, *self._warnings()],
        )
        return [first, *others]

    def _log(self, name: str, sensor: str, done: Sequence[_ClosedInterval], complete: Completion | None) -> Log:
        observations = [each.observation for each in done]
        notes, warnings = complete(sensor, observations) if complete else ([], [])
        present = {column for observation in observations for column in observation.values}
        reports = Reports(
            line=np.array([each.line for each in done], dtype=np.int64),
            vessel=np.array([each.key.vessel for each in done], dtype=object),
            time_utc=np.array([round(each.time * 1000) for each in done], "datetime64[ms]").astype("datetime64[us]"),
            values={c: np.array([o.values.get(c, np.nan) for o in observations]) for c in COLUMNS if c in present},
            measured=True,
        )
        flags = _flags(observations)
        if self.zone_assumed:
            flags.append(Flagged(np.arange(len(done)), TIME, "assumed_zone"))
        notes, series = _sensors(observations) + notes, [each.series for each in observations]
        return Log(name, reports, flags, notes=notes, warnings=warnings, part=sensor or None, series=series)

    def _warnings(self) -> list[str]:
        impossible = self._impossible + Counter(acceleration=sum(each.observation.markers for each in self._done))
        warnings = [f"Impossible values of {kind}, left out: {n:,}." for kind, n in impossible.items()]
        if any(each.key.vessel == NO_NAME for each in self._done):
            warnings.append(
                f"It names no ship, so its reports are stored under {NO_NAME} and join no voyage. Put it in a folder "
                "of the inbox that has her name, or set vessel in a mapping."
            )
        if lost := sum(each.observation.wind_lost for each in self._done):
            warnings.append(
                f"Intervals whose apparent wind is left out, since the ship's speed is missing: {lost:,}. "
                "Log the speed over the ground in the same file."
            )
        if split := sum(count > 1 for count in Counter(each.key for each in self._done).values()):
            warnings.append(f"Time runs back in the file. Intervals that have several observations for it: {split:,}.")
        return warnings


def _given(kind: ChannelKind, first: Floats, second: Floats) -> Bools:
    if kind == "way":
        return ~np.isnan(first) | ~np.isnan(second)
    return ~np.isnan(first + second if kind in ("position", "apparent_wind", "roll_sides") else first)


def _flags(observations: Sequence[Observation]) -> list[Flagged]:
    found: dict[tuple[str, str], dict[int, IntervalFlag]] = defaultdict(dict)
    for row, observation in enumerate(observations):
        for flag in observation.flags:
            found[flag.column, flag.code][row] = flag
    return [
        Flagged(
            np.array(list(rows)),
            column,
            code,
            [flag.detail for flag in rows.values()],
            np.array([flag.could_be for flag in rows.values()]),
        )
        for (column, code), rows in found.items()
    ]


def _sensors(observations: Sequence[Observation]) -> list[str]:
    used = sorted({channel for observation in observations for channel in observation.used})
    named = [f"{kind.replace('_', ' ')} from {sensor}" for kind, sensor, _ in used if kind in MOTIONS or kind in WINDS]
    return [f"Read: {'; '.join(named)}."] if named else []
