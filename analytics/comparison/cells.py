"""The cells that get a verdict: each area of each voyage, and each voyage as a whole."""

from copy import copy
from typing import Self

import numpy as np
import pandas as pd

from ...models.core.arrays import Bools, Floats, Ints
from ...models.logs.columns import WAVES
from ..predictions.weather import WHOLE_VOYAGE
from ..timeline import changes, seconds, timeline
from .logbook import Logbook

_AREAS_PER_TRACK = 2**32
_FAR_H = 1e7
"""Beyond any voyage, and well within one track's stretch of a timeline."""


class VoyageAreas:
    """The cells of some voyages, in order of track and area. A `cell` is an index into `track` and `area`."""

    def __init__(self, book: Logbook, visits: pd.DataFrame, predicted: pd.DataFrame, unlogged_h: Floats) -> None:
        """`unlogged_h` is, for each track, the time at sea since its last visit that no log covers."""
        codes = [_codes(part["track"].to_numpy(), part["area"].to_numpy()) for part in (visits, predicted)]
        self._codes = np.unique(np.concatenate([*codes, _codes(np.arange(len(unlogged_h)), np.array(WHOLE_VOYAGE))]))
        self.track = self._codes // _AREAS_PER_TRACK
        self.area = self._codes % _AREAS_PER_TRACK + WHOLE_VOYAGE
        self.whole = np.flatnonzero(self.area == WHOLE_VOYAGE)
        """For each track, the cell of the whole voyage."""
        self._visit_cell = np.searchsorted(self._codes, codes[0])
        self._visit_span = [timeline(visits["track"], visits[end]) for end in ("start_h", "end_h")]
        self._seconds = self.totals(self._visit_cell, self._visit_span[1] - self._visit_span[0])
        self._seconds[self.whole] += seconds(unlogged_h)
        self.of_report = self.find(book.track, book.area)
        """The cell of each of the logbook's reports."""
        hs_m, last_day = book.conditions[WAVES], book.in_last_day
        self.highest_sea_m = self.highest(self.of_report, hs_m)
        self.highest_in_last_day_m = self.highest(self.whole[book.track[last_day]], hs_m[last_day])

    def during(self, from_h: Floats, until_h: Floats) -> Self:
        """The same cells, with only the time of each track that lies between those two hours."""
        own, track = copy(self), self.track[self._visit_cell]
        start, end = (timeline(track, np.clip(each, -_FAR_H, _FAR_H)[track]) for each in (from_h, until_h))
        own._visit_span = [np.clip(each, start, end) for each in self._visit_span]
        own._seconds = own.totals(self._visit_cell, own._visit_span[1] - own._visit_span[0])
        unlogged_s = self._seconds - self.totals(self._visit_cell, self._visit_span[1] - self._visit_span[0])
        reaches_the_end = self.totals(self._visit_cell, self._visit_span[1] > end) == 0
        own._seconds += np.where(reaches_the_end, unlogged_s, 0)
        return own

    @property
    def has_time(self) -> Bools:
        return self._seconds > 0

    def __len__(self) -> int:
        return len(self._codes)

    def find(self, track: Ints, area: Ints) -> Ints:
        """The cell of each track and area."""
        starts = np.flatnonzero(changes(track, area))  # reports come in long runs of one cell
        found = np.searchsorted(self._codes, _codes(track[starts], area[starts]))
        return np.repeat(found, np.diff(starts, append=len(track)))

    def with_whole(self, cell: Ints) -> tuple[Ints, Ints]:
        """Those cells, and for each that of its whole voyage."""
        return cell, self.whole[self.track[cell]]

    def totals(self, cell: Ints, weights: np.ndarray) -> Floats:
        """The sum of the weights in each cell. A whole voyage has those of all its areas."""
        in_areas = np.bincount(cell, weights, minlength=len(self))
        return (in_areas + np.bincount(self.whole[self.track], in_areas, minlength=len(self))).astype(np.float64)

    def highest(self, cell: Ints, values: Floats) -> Floats:
        """The highest value in each cell, or NaN. A whole voyage has the highest of its areas."""
        found = np.full(len(self), np.nan)
        if len(cell):
            runs = np.flatnonzero(changes(cell))
            np.fmax.at(found, cell[runs], np.fmax.reduceat(values, runs))
        np.fmax.at(found, self.whole[self.track], found.copy())
        return found

    def first_with(self, cell: Ints, values: Floats, wanted: Floats) -> Ints:
        """For each cell, the index of its first value that equals the wanted one; `len(values)` if there is none."""
        first = np.full(len(self), len(values))
        for of_cell in (np.arange(len(self)), self.whole[self.track]):
            holds = np.flatnonzero(values == wanted[of_cell][cell])
            np.minimum.at(first, of_cell[cell[holds]], holds)
        return first

    def coverage(self, times: Ints, reach_h: float) -> Floats:
        """The share of each cell's time at sea that is within reach of one of the times, which are in order."""
        covered_s = np.zeros(len(self._visit_cell))
        if len(times):
            reach_s = seconds(reach_h)
            gaps = np.flatnonzero(np.diff(times) > 2 * reach_s)
            starts = times[np.append(0, gaps + 1)] - reach_s
            lengths = times[np.append(gaps, -1)] + reach_s - starts
            earlier = np.cumsum(lengths) - lengths

            def covered_before(moments: Ints) -> Ints:
                last = np.maximum(np.searchsorted(starts, moments, side="right") - 1, 0)
                return earlier[last] + np.clip(moments - starts[last], 0, lengths[last])

            covered_s = covered_before(self._visit_span[1]) - covered_before(self._visit_span[0])
        return self.totals(self._visit_cell, covered_s) / np.where(self._seconds > 0, self._seconds, np.nan)


def _codes(track: Ints, area: Ints) -> Ints:
    return track.astype(np.int64) * _AREAS_PER_TRACK + area.astype(np.int64) - WHOLE_VOYAGE
