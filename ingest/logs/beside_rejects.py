"""A rejected row can hold the storm. Its values are noted on the nearest stored report, so that they do not vanish."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...models.core.arrays import Bools, Floats, Ints, Times
from ...models.logs.columns import COLUMNS
from .log import Flagged
from .units import possible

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
