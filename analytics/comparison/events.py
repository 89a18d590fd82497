"""The exceedances of one quantity, and the values left out that would have been."""

import numpy as np
import pandas as pd

from ...models.navigation.clock import to_times
from ...models.records.arrays import Floats
from ...models.records.settings.comparison import ComparisonSettings
from ..timeline import changes
from .cells import Cells
from .samples import Logbook, Samples
from .verdicts import is_beyond, ratio


def exceedances(
    samples: Samples, threshold: Floats, book: Logbook, cells: Cells, settings: ComparisonSettings
) -> pd.DataFrame:
    """A row for each run of usable values beyond a threshold in one area, and for each such value left out."""
    quantity, rows = samples.quantity, samples.rows
    cell = cells.find(book.track[rows], book.area[rows])
    in_area, in_voyage = threshold[cell], threshold[cells.whole[book.track[rows]]]

    def level(values: Floats) -> np.ndarray:
        return np.where(is_beyond(quantity, values, in_voyage), 2, is_beyond(quantity, values, in_area))

    counted, hours = level(samples.judged), book.hours[rows]
    usable = np.flatnonzero(~np.isnan(samples.judged))
    opens = changes(cell[usable], counted[usable] > 0)
    opens[1:] |= np.diff(hours[usable]) > 2 * settings.coverage_h
    beyond = counted[usable] > 0
    missed = np.flatnonzero(level(samples.left_out) > counted) if quantity.judged == "observed" else usable[:0]
    at = np.concatenate([usable[beyond], missed])
    if len(at) == 0:
        return pd.DataFrame()
    left_out = np.arange(len(at)) >= beyond.sum()
    value = np.where(left_out, samples.left_out[at], samples.judged[at])
    event = np.concatenate([np.cumsum(opens)[beyond], -1 - np.arange(len(missed))])
    starts = np.flatnonzero(changes(event))
    sizes = np.diff(starts, append=len(at))
    peaks = np.lexsort((-quantity.sign * value, np.repeat(starts, sizes)))[starts]
    peak, value = at[peaks], value[peaks]
    of_voyage = is_beyond(quantity, value, in_voyage[peak])
    passed = np.where(of_voyage, in_voyage[peak], in_area[peak])
    return pd.DataFrame(
        {
            "track": book.track[rows[peak]],
            "area": book.area[rows[peak]],
            "quantity": quantity.name,
            "item": samples.item,
            "report_id": book.ids[rows[peak]],
            "left_out": left_out[peaks],
            "level": np.where(of_voyage, "voyage", "area"),
            "value": value,
            "threshold": passed,
            "ratio": ratio(quantity, value, passed),
            "area_threshold": in_area[peak],
            "voyage_threshold": in_voyage[peak],
            "started_utc": to_times(hours[at[starts]]),
            "ended_utc": to_times(hours[at[starts + sizes - 1]]),
            "reports": sizes,
            "doubtful": np.logical_and.reduceat(samples.doubtful[at], starts),
        }
    )
