"""A log while it is decoded: columns of one length, and the flags and rejects of its rows."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...models.core.arrays import Bools, Floats, Ints, Times
from ...models.logs.columns import COLUMNS, POSITION
from .log import Flagged, Log, Reject, Reports
from .units import possible

NO_NAME = "SHIP"
"""The shared call sign that a report with no name gets, so that it joins no track."""

_QUOTED_CHARACTERS = 500
_EVIDENCE = ("_height_m", "wind_speed_kn")

Wording = str | Callable[[int], str]
"""A sentence, or a function that words it for the row at a position."""


class Draft:
    """Decoders fill `values`, and mark rows by mask. `finish` then puts each row in exactly one place."""

    def __init__(self, line: Ints, text_of: Callable[[int], str]) -> None:
        self.line = line
        self.values: dict[str, Floats] = {}
        self.measured: Bools = np.zeros(len(line), dtype=bool)
        self.platform: NDArray[np.object_] = np.full(len(line), "ship", dtype=object)
        self.remarks: NDArray[np.object_] | None = None
        self.rejects: list[Reject] = []
        self.skipped: Counter[str] = Counter()
        self.quoted_characters = _QUOTED_CHARACTERS
        self._text_of = text_of
        self.kept = np.ones(len(line), dtype=bool)
        self._rejected = np.zeros(len(line), dtype=bool)
        self._shifted = np.zeros(len(line), dtype=bool)
        self._flags: list[tuple[Bools, str, str, Wording | None, Floats | None]] = []

    def __len__(self) -> int:
        return len(self.line)

    def reject(self, rows: Bools, reason: Wording, *, shifted: bool = False) -> None:
        """A row keeps the first reason that is given for it. `shifted` rows have no value that can be trusted."""
        self._rejected |= rows & self.kept
        if shifted:
            self._shifted |= rows
        for row in np.flatnonzero(rows & self.kept).tolist():
            worded = reason if isinstance(reason, str) else reason(row)
            self.rejects.append(rejected(int(self.line[row]), worded, self._text_of(row)[: self.quoted_characters]))
        self.kept &= ~rows

    def skip(self, rows: Bools, reason: str) -> None:
        if count := int(np.count_nonzero(rows & self.kept)):
            self.skipped[reason] += count
        self.kept &= ~rows

    def flag(
        self, rows: Bools, column: str, code: str, detail: Wording | None = None, could_be: Floats | None = None
    ) -> None:
        """`could_be` has a figure or NaN for every row of the draft: the highest that the value could be."""
        if rows.any():
            self._flags.append((rows, column, code, detail, could_be))

    def add(self, flag: Flagged) -> None:
        """A flag with one detail, whose `rows` are places in the draft."""
        rows, could_be = np.zeros(len(self), dtype=bool), np.full(len(self), np.nan)
        rows[flag.rows], could_be[flag.rows] = True, flag.could_be
        self.flag(rows, flag.column, flag.code, str(flag.detail), could_be)

    def flagged(self) -> Bools:
        return np.any([np.zeros(len(self), dtype=bool), *(rows for rows, *_ in self._flags)], axis=0)

    def mark(self, rows: Bools, columns: Sequence[str], code: str, detail: Wording | None = None) -> None:
        """Flag those of some columns that hold a value."""
        for column in columns:
            if (values := self.values.get("lat" if column == POSITION else column)) is not None:
                self.flag(rows & ~np.isnan(values), column, code, detail)

    def place(self, lat: Floats, lon: Floats) -> None:
        """Set the position from degrees north, and degrees east in either usual range."""
        self.reject(
            (np.abs(lat) > 90) | (lon < -180) | (lon > 360),
            lambda row: f"Latitude {lat[row]:g}, longitude {lon[row]:g} is no place on Earth. Correct the position.",
        )
        half = np.isnan(lat) != np.isnan(lon)
        self.flag(half, POSITION, "unreadable", "Only one of latitude and longitude could be read.")
        self.values["lat"] = np.where(half, np.nan, lat)
        self.values["lon"] = np.where(half, np.nan, np.where(lon > 180, np.round(lon - 360, 8), lon))

    def finish(
        self,
        name: str,
        vessel: NDArray[np.object_],
        time_utc: Times,
        notes: Sequence[str] = (),
        warnings: Sequence[str] = (),
    ) -> Log:
        """`time_utc` is NaT for a rejected row whose time is not known."""
        ships = self.platform == "ship"
        if not (only_ships := ships.all()):
            self._skip_idle_platforms(ships)
        kept = self.kept
        flags = []
        for rows, column, code, detail, could_be in self._flags:
            if len(positions := np.flatnonzero(rows[kept])):
                details = [detail(row) for row in np.flatnonzero(rows & kept).tolist()] if callable(detail) else detail
                highest = np.nan if could_be is None else could_be[rows & kept]
                flags.append(Flagged(positions, column, code, details, highest))
        flags += self._beside_rejects(vessel, time_utc)
        # A slice spares a clean file the copying of every column.
        stored = slice(None) if kept.all() else kept
        reports = Reports(
            line=self.line[stored],
            vessel=vessel[stored],
            time_utc=time_utc[stored].astype("datetime64[us]"),
            values={column: values[stored] for column, values in self.values.items()},
            measured=self.measured[stored],
            platform="ship" if only_ships else self.platform[stored],
            remarks=None if self.remarks is None else self.remarks[stored],
        )
        rejects = sorted(self.rejects, key=lambda reject: reject.line)
        return Log(name, reports, flags, rejects, self.skipped, tuple(notes), tuple(warnings))

    def _beside_rejects(self, vessel: NDArray[np.object_], time_utc: Times) -> list[Flagged]:
        readable = self._rejected & ~self._shifted
        if not readable.any() or not self.kept.any():
            return []
        highest = {column: possible(column, values) for column, values in self.values.items() if column in JUDGED}
        for rows, column, _, _, could_be in self._flags:
            if could_be is not None and column in highest:
                highest[column] = np.fmax(highest[column], np.where(rows, could_be, np.nan))
        pairs = neighbours(readable, self.kept, vessel, time_utc)
        return list(beside_rejects(self.values, highest, self.line, self.kept, pairs))

    def _skip_idle_platforms(self, ships: Bools) -> None:
        """What is not a ship is kept as a witness, which it cannot be without waves or wind."""
        idle = ~ships
        for column, values in self.values.items():
            if column.endswith(_EVIDENCE):
                idle &= np.isnan(values)
        for kind in sorted(set(self.platform[idle].tolist()) - {"lightship"}):
            self.skip(idle & (self.platform == kind), f"{kind}, not a ship")


def rejected(line: int, reason: str, text: str) -> Reject:
    return Reject(line, reason.replace("\0", "\ufffd"), text[:_QUOTED_CHARACTERS].replace("\0", "\ufffd"))


def joined(blocks: Sequence[Log]) -> Log:
    """The finished drafts of a file's blocks of lines, as one log."""
    if len(blocks) == 1:
        return blocks[0]
    parts = [block.reports for block in blocks]
    offsets = np.cumsum([0] + [len(part.line) for part in parts[:-1]])
    per_row = ("line", "vessel", "time_utc", "measured")
    platforms = [np.broadcast_to(np.asarray(part.platform, object), len(part.line)) for part in parts]
    remarks = None
    if any(part.remarks is not None for part in parts):
        texts = [np.empty(len(part.line), object) if part.remarks is None else part.remarks for part in parts]
        remarks = np.concatenate(texts)
    return replace(
        blocks[0],
        reports=Reports(
            **{name: np.concatenate([getattr(part, name) for part in parts]) for name in per_row},
            values={column: np.concatenate([part.values[column] for part in parts]) for column in parts[0].values},
            platform=np.concatenate(platforms),
            remarks=remarks,
        ),
        flags=[
            replace(flag, rows=flag.rows + offset)
            for block, offset in zip(blocks, offsets, strict=True)
            for flag in block.flags
        ],
        rejects=[reject for block in blocks for reject in block.rejects],
        skipped=sum((block.skipped for block in blocks), Counter()),
        warnings=tuple(dict.fromkeys(warning for block in blocks for warning in block.warnings)),
    )


JUDGED = tuple(
    name
    for name in COLUMNS
    if "_height_" in name
    or name in ("wind_speed_kn", "wind_max_kn")
    or (name.startswith(("roll", "pitch", "heave", "acceleration")) and not name.endswith("_s"))
)
"""The columns whose values a verdict can rest on."""

_ANOTHER_VOYAGE = np.timedelta64(72, "h")


def neighbours(rejected: Bools, kept: Bools, vessel: NDArray[np.object_], time_utc: Times) -> tuple[Ints, Ints]:
    """Pairs of a rejected row and a stored row of the same ship: the nearest in time, or else in the file.

    A row with no time, between two reports that are days apart, could be of either's voyage, and so has both.
    """
    codes, names = pd.factorize(vessel)
    pairs = [np.empty((2, 0), dtype=np.int64)]
    for code in np.unique(codes[rejected]).tolist():
        rows = np.flatnonzero(rejected & (codes == code))
        if not len(stored := np.flatnonzero(kept & (codes == code) if names[code] else kept)):
            continue
        timed, untimed = rows[~np.isnat(time_utc[rows])], rows[np.isnat(time_utc[rows])]
        if len(timed):
            in_time = stored[np.argsort(time_utc[stored], kind="stable")]
            pairs.append(np.array([timed, in_time[_nearer(time_utc[in_time], time_utc[timed])[0]]]))
        near, far = (stored[places] for places in _nearer(stored, untimed))
        apart = np.abs(time_utc[near] - time_utc[far]) > _ANOTHER_VOYAGE
        pairs += [np.array([untimed, near]), np.array([untimed[apart], far[apart]])]
    sources, targets = np.concatenate(pairs, axis=1)
    return sources, targets


def _nearer(ordered: np.ndarray, wanted: np.ndarray) -> tuple[Ints, Ints]:
    """The places of the two entries on either side of each wanted one, the nearer first."""
    place = np.searchsorted(ordered, wanted)
    before, after = np.maximum(place - 1, 0), np.minimum(place, len(ordered) - 1)
    earlier = np.abs(wanted - ordered[before]) <= np.abs(ordered[after] - wanted)
    return np.where(earlier, before, after), np.where(earlier, after, before)


def beside_rejects(
    values: Mapping[str, Floats], highest: Mapping[str, Floats], line: Ints, kept: Bools, pairs: tuple[Ints, Ints]
) -> Iterator[Flagged]:
    """The flags on the stored rows of `pairs`. `highest` is the most that each rejected value could be."""
    sources, targets = pairs
    position = np.cumsum(kept) - 1
    for column, lost in highest.items():
        own = np.nan_to_num(possible(column, values[column][targets]))
        higher = np.flatnonzero(lost[sources] > own)
        higher = higher[np.argsort(-lost[sources[higher]], kind="stable")]
        rows, first = np.unique(targets[higher], return_index=True)
        if len(rows):
            worst = sources[higher[first]]
            details = [
                f"Line {number} was rejected, and could hold {value:.3g}. Correct that line, or remove it."
                for number, value in zip(line[worst].tolist(), lost[worst].tolist(), strict=True)
            ]
            yield Flagged(position[rows], column, "beside_reject", details, lost[worst])
