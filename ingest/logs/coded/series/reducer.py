"""Samples in, a block at a time; one log out. Only the intervals that are still being filled are held."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from .....models.records.arrays import Bools, Floats, Ints
from .....models.records.columns import COLUMNS
from ...draft import NO_NAME
from ...log import Flagged, Hints, Log, Reject, Reports, Skipped
from . import statistics
from .interval import AXES, MOTIONS, WINDS, Channel, Kind, Observation, Samples, observe

LISTED_REJECTS = 1000
"""A noisy cable can spoil millions of lines. Those after this many are counted, not kept."""

_DEGREES = (-180, 360)
_WIND = ((0, 250), _DEGREES)
_POSSIBLE: dict[Kind, tuple[tuple[float, float], tuple[float, float]]] = {
    "position": ((-90, 90), _DEGREES),
    "way": ((0, 60), _DEGREES),
    "heading": (_DEGREES, _DEGREES),
    "roll": ((-90, 90), (0, 1)),
    "pitch": ((-90, 90), (0, 1)),
    "heave": ((-50, 50), (0, 1)),
    **dict.fromkeys(AXES, ((-98, 98), (0, 1))),
    **dict.fromkeys(WINDS, _WIND),
}
"""Outside these, a number is a logger's mark for no value, such as -999."""


@dataclass
class _Open:
    line: int
    blocks: dict[Channel, list[Floats]] = field(default_factory=lambda: defaultdict(list))


class Reducer:
    """The account of a file is kept here too: a reader reports each line as used, skipped or rejected."""

    def __init__(self, hints: Hints) -> None:
        self.used_lines = 0
        self.skipped: Counter[str] = Counter()
        self._hints = hints
        self._length_s = hints.settings.interval_minutes * 60
        self._rejects: list[Reject] = []
        self._open: dict[tuple[str, int], _Open] = {}
        self._touched: set[tuple[str, int]] = set()
        self._done: list[tuple[int, str, float, Observation]] = []
        self._impossible: Counter[str] = Counter()

    def reject(self, rejects: Iterable[Reject]) -> None:
        for reject in rejects:
            if len(self._rejects) < LISTED_REJECTS:
                self._rejects.append(reject)
            else:
                self.skipped[f"unreadable, beyond the {LISTED_REJECTS:,} that are listed as rejects"] += 1

    def add(self, channel: Channel, lines: Ints, samples: Samples, vessel: str | None = None) -> None:
        """Times are seconds since 1970, UTC. NaN is no value."""
        times, first, second = samples
        first, second = (
            self._possible(channel, v, r) for v, r in zip(samples[1:], _POSSIBLE[channel.kind], strict=True)
        )
        if channel.kind == "position":
            second = np.where(second > 180, second - 360, second)
        given = _given(channel.kind, first, second)
        table, lines = np.stack([times, first, second])[:, given], lines[given]
        numbers = (table[0] // self._length_s).astype(np.int64)
        order = np.argsort(numbers, kind="stable")
        for rows in np.split(order, np.flatnonzero(np.diff(numbers[order])) + 1) if len(order) else ():
            key = (vessel or self._hints.vessel or NO_NAME, int(numbers[rows[0]]))
            interval = self._open.setdefault(key, _Open(int(lines[rows[0]])))
            interval.line = min(interval.line, int(lines[rows[0]]))
            interval.blocks[channel].append(table[:, rows])
            self._touched.add(key)

    def _possible(self, channel: Channel, values: Floats, bounds: tuple[float, float]) -> Floats:
        outside = (values < bounds[0]) | (values > bounds[1])
        self._impossible[channel.kind.replace("_", " ")] += int(np.count_nonzero(outside))
        return np.where(outside, np.nan, values)

    def end_block(self) -> None:
        """Close the intervals that the block just read added nothing to."""
        if self._touched:
            self._close(self._open.keys() - self._touched)
        self._touched = set()

    def _close(self, keys: Iterable[tuple[str, int]]) -> None:
        for key in sorted(keys):
            interval, channels, last = self._open.pop(key), {}, -np.inf
            for channel, blocks in interval.blocks.items():
                table = np.concatenate(blocks, axis=1)
                times, first, second = table[:, np.argsort(table[0], kind="stable")]
                channels[channel] = Samples(statistics.spread(times - times[0]) + times[0], first, second)
                last = max(last, times[-1])
            self._done.append((interval.line, key[0], last, observe(channels, self._hints.settings)))

    def finish(self, name: str, notes: Sequence[str] = (), warnings: Sequence[str] = ()) -> Log:
        self._close(list(self._open))
        done = [item for item in self._done if not all(np.isnan(value) for value in item[3].values.values())]
        done.sort(key=lambda item: item[1:3])
        observations = [observation for *_, observation in done]
        present = {column for observation in observations for column in observation.values}
        reports = Reports(
            line=np.array([item[0] for item in done], dtype=np.int64),
            vessel=np.array([item[1] for item in done], dtype=object),
            time_utc=np.array([round(item[2] * 1000) for item in done], "datetime64[ms]").astype("datetime64[us]"),
            values={c: np.array([o.values.get(c, np.nan) for o in observations]) for c in COLUMNS if c in present},
            measured=True,
        )
        self.skipped["sample, merged into its interval's observation"] += self.used_lines - len(done)
        skipped = [Skipped(reason, count) for reason, count in self.skipped.items() if count > 0]
        notes = [f"Samples are reduced to one observation per {self._length_s / 60:g} minutes.", *notes]
        notes += _sensors(observations)
        return Log(name, reports, _flags(observations), self._rejects, skipped, notes, [*warnings, *self._warnings()])

    def _warnings(self) -> list[str]:
        warnings = [f"Impossible values of {kind}, left out: {n:,}." for kind, n in self._impossible.items() if n]
        if any(vessel == NO_NAME for _, vessel, _, _ in self._done):
            warnings.append(
                f"It names no ship, so its reports are stored under {NO_NAME} and join no voyage. Put it in a folder "
                "of the inbox that has her name, or set vessel in a mapping."
            )
        if lost := sum(observation.wind_lost for *_, observation in self._done):
            warnings.append(
                f"Intervals whose apparent wind is left out, for want of the ship's speed to make it true: {lost:,}. "
                "Log the speed over the ground in the same file."
            )
        numbers = Counter((vessel, time // self._length_s) for _, vessel, time, _ in self._done)
        if split := sum(count > 1 for count in numbers.values()):
            warnings.append(f"Time runs back in the file. Intervals that have several observations for it: {split:,}.")
        return warnings


def _given(kind: Kind, first: Floats, second: Floats) -> Bools:
    if kind == "way":
        return ~np.isnan(first) | ~np.isnan(second)
    return ~np.isnan(first + second if kind in ("position", "apparent_wind") else first)


def _flags(observations: Sequence[Observation]) -> list[Flagged]:
    found: dict[tuple[str, str], dict[int, str]] = defaultdict(dict)
    for row, observation in enumerate(observations):
        for column, code, detail in observation.flags:
            found[column, code][row] = detail
    return [Flagged(np.array(list(rows)), column, code, list(rows.values())) for (column, code), rows in found.items()]


def _sensors(observations: Sequence[Observation]) -> list[str]:
    used = sorted({channel for observation in observations for channel in observation.used})
    named = [f"{kind.replace('_', ' ')} from {sensor}" for kind, sensor in used if kind in MOTIONS or kind in WINDS]
    return [f"Read: {'; '.join(named)}."] if named else []
