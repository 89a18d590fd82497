"""The exceedances of one quantity, those that are only possible, and the values left out that would have been."""

import numpy as np
import pandas as pd

from ...models.core.arrays import Floats, Ints
from ...models.navigation.clock import to_times
from ..timeline import changes, nearest
from .cells import VoyageAreas
from .logbook import Logbook
from .reasons import doubt_codes, doubt_text
from .values import JudgedOn, QuantityValues
from .verdicts import Columns, is_beyond, ratio


class ExceedanceFinder:
    """An exceedance is a run of values beyond a threshold in one area. Its row shows the worst of them."""

    def __init__(self, values: QuantityValues, threshold: Floats, book: Logbook, cells: VoyageAreas) -> None:
        values = values.so_far(threshold, book, cells)
        self._values, self._book, self._cells, self._quantity = values, book, cells, values.quantity
        self._cell, self._hours = cells.of_report[values.rows], book.hours[values.rows]
        self._in_area, self._in_voyage = threshold[self._cell], threshold[cells.whole[cells.track]][self._cell]

    def exceedances(self) -> pd.DataFrame:
        """The proven exceedances, and a row for each left-out value that exceeds more than the counted one does."""
        values = self._values
        at, event = self._runs(values.proven, ~np.isnan(values.proven) | ~np.isnan(values.judged))
        missed = np.flatnonzero(self._level(values.left_out) > self._level(values.proven))
        if len(at) + len(missed) == 0:
            return pd.DataFrame()
        amounts = np.concatenate([values.proven[at], values.left_out[missed]])
        at, event = np.concatenate([at, missed]), np.concatenate([event, -1 - np.arange(len(missed))])
        table, peaks = self._entries(at, amounts, event)
        left_out = event[peaks] < 0
        table["left_out"] = left_out
        table["judged_on"] = JudgedOn.names(np.where(left_out, JudgedOn.OBSERVED, values.proven_on[at[peaks]]))
        table["doubtful"] = np.logical_and.reduceat(values.doubtful[at], np.flatnonzero(changes(event)))
        return pd.DataFrame(table, copy=False)

    def possible(self) -> pd.DataFrame:
        """The possible exceedances that are worse than all that is proven in their area."""
        values, sign = self._values, self._quantity.sign
        if not self._level(values.possible).any():
            return pd.DataFrame()
        proven = self._cells.highest(self._cell, sign * values.proven)[self._cell]
        amounts = np.where(sign * values.possible <= proven, np.nan, values.possible)
        at, event = self._runs(amounts, ~np.isnan(values.possible) | ~np.isnan(values.judged))
        if len(at) == 0:
            return pd.DataFrame()
        table, peaks = self._entries(at, amounts[at], event)
        causes = values.cause[at[peaks]]
        because = [doubt_text(cause, self._book) for cause in causes.tolist()]
        return pd.DataFrame(table | {"doubt": doubt_codes(causes, self._book), "because": because}, copy=False)

    def _level(self, amounts: Floats) -> Ints:
        """2 beyond the voyage's threshold, 1 beyond the area's alone, and else 0."""
        if np.isnan(amounts).all():
            return np.zeros(len(amounts), dtype=np.int64)
        of_voyage, of_area = (is_beyond(self._quantity, amounts, each) for each in (self._in_voyage, self._in_area))
        return np.where(of_voyage, 2, of_area)

    def _runs(self, amounts: Floats, known: np.ndarray) -> tuple[Ints, Ints]:
        """The indices that are beyond a threshold, and the number of each one's run. A `known` lower one ends a run."""
        beyond, book, rows = self._level(amounts) > 0, self._book, self._values.rows
        if not beyond.any():
            return rows[:0], rows[:0]
        if self._quantity.summed:  # it passes its threshold once
            return np.flatnonzero(beyond), book.track[rows[beyond]]
        rules, measured, times = book.settings.comparison, book.measured[rows], book.times[rows]
        # A lower visual value does not end what an instrument shows at the same time.
        overruled = ~beyond & ~measured & (nearest(times[beyond & measured], times, rules.prefer_measured_h) >= 0)
        chosen = np.flatnonzero(known & ~overruled)
        opens = changes(self._cell[chosen], beyond[chosen])
        opens[1:] |= np.diff(self._hours[chosen]) > 2 * rules.coverage_h
        return chosen[beyond[chosen]], np.cumsum(opens, dtype=np.int64)[beyond[chosen]]

    def _entries(self, at: Ints, amounts: Floats, event: Ints) -> tuple[Columns, Ints]:
        """A row for each `event` among the indices `at`, and the position in `at` of each one's worst value."""
        quantity, book = self._quantity, self._book
        starts = np.flatnonzero(changes(event))
        sizes = np.diff(starts, append=len(at))
        peaks = np.lexsort((-quantity.sign * amounts, np.repeat(starts, sizes)))[starts]
        peak, value = at[peaks], amounts[peaks]
        row, in_area, in_voyage = self._values.rows[peak], self._in_area[peak], self._in_voyage[peak]
        of_voyage = is_beyond(quantity, value, in_voyage)
        passed = np.where(of_voyage, in_voyage, in_area)
        table: Columns = {
            "track": book.track[row],
            "area": book.area[row],
            "quantity": quantity.name,
            "item": self._values.item,
            "report_id": book.ids[row],
            "level": np.where(of_voyage, "voyage", "area"),
            "value": value,
            "threshold": passed,
            "ratio": ratio(quantity, value, passed),
            "area_threshold": in_area,
            "voyage_threshold": in_voyage,
            "started_utc": to_times(self._hours[at[starts]]),
            "ended_utc": to_times(self._hours[at[starts + sizes - 1]]),
            "reports": sizes,
        }
        return table, peaks
