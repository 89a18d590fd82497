"""The verdict on a voyage's last day: the 24 hours up to its last report, by the rules of the whole voyage's."""

import numpy as np
import pandas as pd

from ...models.core.arrays import Bools, Floats
from ...models.logs.columns import WAVES
from .cells import VoyageAreas
from .logbook import Logbook
from .values import JudgedOn, QuantityValues
from .verdicts import is_beyond, ratio

DAY_COLUMNS = ("day_value", "day_ratio", "day_verdict", "day_judged_on")
DAY_REPORT = "day_report_id"
"""The report of `day_value`, or -1. It is not stored."""


def with_last_day(
    verdicts: pd.DataFrame, values: QuantityValues, threshold: Floats, book: Logbook, cells: VoyageAreas, wanted: Bools
) -> pd.DataFrame:
    """The rows of `comparisons`, with the `DAY_COLUMNS` of the `wanted` tracks. A sum's days are in `running_sums`."""
    quantity = values.quantity
    if quantity.summed or quantity.by_condition or not wanted.any():
        return verdicts
    values = values.take(np.flatnonzero(book.in_last_day[values.rows]))
    cell = values.cell(book, cells)
    proven, judged, possible = (
        values.in_cells(each, cell, cells) for each in (values.proven, values.judged, values.possible)
    )
    exceeded = is_beyond(quantity, proven, threshold)
    in_doubt = ~exceeded & is_beyond(quantity, possible, threshold)
    within = np.isfinite(threshold) & (cells.totals(cell, values.covers) > 0) & ~_lacks_a_sea(values, book, cells)
    judged = np.where(exceeded, proven, judged)
    at, judged_on = values.deciding(judged, exceeded, cell, cells)
    columns = (
        judged,
        ratio(quantity, judged, threshold),
        np.select([exceeded, in_doubt, within], ["exceeded", "possible", "within"], "unknown"),
        JudgedOn.names(judged_on),
        np.append(book.ids[values.rows], -1)[at],
    )
    own = np.intersect1d(cells.whole[wanted], verdicts.index)
    days = {name: column[own] for name, column in zip((*DAY_COLUMNS, DAY_REPORT), columns, strict=True)}
    return verdicts.join(pd.DataFrame(days, index=own))


def _lacks_a_sea(values: QuantityValues, book: Logbook, cells: VoyageAreas) -> Bools:
    """The cells in which a load is unknown in the day's highest sea."""
    if values.quantity.judged == "observed" or values.quantity.rests_on not in ("waves", "wind"):
        return np.zeros(len(cells), dtype=bool)
    hs_m, day = book.conditions[WAVES], np.flatnonzero(book.in_last_day)
    with_load = cells.highest(values.cell(book, cells), np.where(values.covers, hs_m[values.rows], np.nan))
    return cells.highest(cells.whole[book.track[day]], hs_m[day]) > np.nan_to_num(with_load)
