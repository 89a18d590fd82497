"""The verdict on a voyage's last day: the 24 hours up to its last report, by the rules of the whole voyage's."""

import numpy as np

from ...models.core.arrays import Bools, Floats
from ...models.logs.columns import WAVES
from ..predictions.weather import WHOLE_VOYAGE
from .cells import VoyageAreas
from .logbook import Logbook
from .values import JudgedOn, Labels, QuantityValues
from .verdicts import Columns, is_beyond, ratio

DAY_COLUMNS = ("day_value", "day_ratio", "day_verdict", "day_judged_on")
DAY_REPORT = "day_report_id"
"""The report of `day_value`, or -1. It is not stored."""


def last_day(values: QuantityValues, threshold: Floats, book: Logbook, cells: VoyageAreas, wanted: Bools) -> Columns:
    """The `DAY_COLUMNS` by cell, filled for the `wanted` tracks as a whole. A sum's days are in `running_sums`."""
    quantity = values.quantity
    if quantity.summed or quantity.by_condition or not wanted.any():
        return {}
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
    own = (cells.area == WHOLE_VOYAGE) & wanted[cells.track]
    judged = np.where(own, judged, np.nan)
    verdict = np.select([~own, exceeded, in_doubt, within], [-1, 0, 1, 2], 3)
    columns = (
        judged,
        ratio(quantity, judged, threshold),
        Labels(verdict, ["exceeded", "possible", "within", "unknown"]),
        JudgedOn.labels(np.where(own, judged_on, -1)),
        np.where(own, np.append(book.ids[values.rows], -1)[at], -1),
    )
    return dict(zip((*DAY_COLUMNS, DAY_REPORT), columns, strict=True))


def _lacks_a_sea(values: QuantityValues, book: Logbook, cells: VoyageAreas) -> Bools:
    """The cells in which a load is unknown in the day's highest sea."""
    if values.quantity.judged == "observed" or values.quantity.rests_on not in ("waves", "wind"):
        return np.zeros(len(cells), dtype=bool)
    hs_m = book.conditions[WAVES]
    with_load = cells.highest(values.cell(book, cells), np.where(values.covers, hs_m[values.rows], np.nan))
    return cells.highest_in_last_day_m > np.nan_to_num(with_load)
