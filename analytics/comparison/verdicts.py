"""The verdict on one quantity in every cell.

It is `exceeded` if a proven value is beyond the threshold. Otherwise it is `unknown` if a possible value is beyond it,
or if the threshold or enough of the log is missing. Otherwise it is `within`.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...models.climate.climate import Climate, by_area_and_month
from ...models.core.arrays import Bools, Floats, Ints, distinct_rows
from ...models.core.results import Quantity
from ...models.core.units import KNOT_MS
from ...models.logs.columns import WAVES
from ..predictions.weather import WHOLE_VOYAGE
from ..timeline import changes, seconds
from . import reasons
from .cells import VoyageAreas
from .logbook import Logbook
from .values import JudgedOn, Labels, QuantityValues

_EXCEEDANCE: dict[str, Callable[[Climate, tuple[int, int], Floats], Floats]] = {
    "wave_height": lambda climate, key, hs_m: climate.waves[key].exceedance(hs_m),
    "wind_speed": lambda climate, key, speed_kn: climate.wind[key].exceedance(speed_kn * KNOT_MS),
}
"""The quantities whose distribution the climate gives."""

Columns = dict[str, Any]
"""A table as arrays. Making and joining frames for each quantity would take longer than judging it."""

Climates = list[tuple[Climate, Bools]]
"""The climate with each fit of its tables, and the tracks that use that fit."""


@dataclass(frozen=True, eq=False)
class DesignValues:
    """One quantity's design values by cell, for the planned and for the sailed route."""

    engineering: Floats
    sailed: Floats
    limit: Floats
    threshold: Floats
    """What the verdict is judged against: the limit, or else the design value."""
    stated: Bools
    """For each track, whether it has a prediction at all."""
    withheld: Bools
    """The cell has no design value because its route has hours with no climate."""

    @classmethod
    def of(
        cls, quantity: Quantity, values: Columns | None, cells: VoyageAreas, lacks_climate: Mapping[str, Bools]
    ) -> "DesignValues":
        """`lacks_climate` says, for each route and track, whether it has hours with no climate."""
        engineering, sailed = np.full((2, len(cells)), np.nan)
        by_track, stated = np.full(len(cells.whole), np.nan), np.zeros(len(cells.whole), dtype=bool)
        if values is not None:
            cell, stated[values["track"]] = cells.find(values["track"], values["area"]), True
            # The sailed route has the file's current limit. A frozen prediction's is used only where there is none.
            for route, chosen in ((engineering, values["planned"]), (sailed, ~values["planned"])):
                route[cell[chosen]] = values["value"][chosen]
                by_track[values["track"][chosen]] = values["limit_value"][chosen]
        limit = by_track[cells.track]
        # What has been sailed so far is not a design for a plan that leads where there is no climate.
        whole, in_plan = cells.area == WHOLE_VOYAGE, lacks_climate["engineering"][cells.track]
        design = np.where(whole & (np.isfinite(engineering) | in_plan), engineering, sailed)
        has_gap = (whole & (in_plan | lacks_climate["sailed"][cells.track])) & (quantity.against != "limit")
        threshold = limit if quantity.against == "limit" else np.maximum(design, quantity.least_threshold)
        return cls(engineering, sailed, limit, threshold, stated, has_gap & np.isnan(design))


def is_beyond(quantity: Quantity, value: Floats, threshold: Floats) -> Bools:
    """Whether a value is worse by more than rounding error: 3 m and 4 m combined do not exceed 5 m."""
    return quantity.sign * (value - threshold) > 1e-9 * np.abs(threshold)


def ratio(quantity: Quantity, value: Floats, threshold: Floats) -> Floats:
    """The value over the threshold, or the inverse where lower is worse. NaN if the divisor is not positive."""
    above, below = (value, threshold) if quantity.worse == "higher" else (threshold, value)
    return above / np.where(below > 0, below, np.nan)


def judge(
    values: QuantityValues, design: DesignValues, book: Logbook, cells: VoyageAreas, climates: Climates, more: Columns
) -> pd.DataFrame:
    """The rows of `comparisons`: one for each cell of each voyage that has the quantity, predicted or logged.

    They are indexed by cell, and have `more` columns beside the verdict's.
    """
    quantity, rows, rules = values.quantity, values.rows, book.settings.comparison
    cell, threshold = values.cell(book, cells), design.threshold

    def worst(by_report: Floats) -> Floats:
        return values.in_cells(by_report, cell, cells)

    # A value from port can exceed, but shows nothing of the time at sea.
    covers = values.covers & ~book.in_port[rows]
    lacks_condition = _lacks_a_condition(values, book, cells)
    lacks_highest = values.lacks_a_sea(cell, book, cells)

    def summarise(counted: Bools) -> tuple[Floats, Floats, Floats, Bools]:
        """For each cell: the worst proven value, how many values cover it, their coverage, and if that is enough."""
        count, coverage = values.coverage(counted & covers, cell, book, cells)
        enough = count >= np.where(cells.area == WHOLE_VOYAGE, max(rules.min_values, 1), 1)
        well_covered = enough & (coverage >= rules.min_coverage) & np.isfinite(threshold) & ~lacks_highest
        well_covered &= ~lacks_condition
        return worst(np.where(counted, values.proven, np.nan)), count, coverage, well_covered

    proven, count, coverage, well_covered = of_all = summarise(np.ones(len(rows), dtype=bool))
    sure, _, _, well_covered_sure = summarise(~values.doubtful) if values.doubtful.any() else of_all
    exceeded = is_beyond(quantity, proven, threshold)
    possibly_exceeded = is_beyond(quantity, worst(values.possible), threshold)
    # The sailed value is the worst of the loading conditions that she had, whether or not a report fell in them.
    unreported = (quantity.rests_on == "condition") & is_beyond(quantity, design.sailed, threshold)
    no_threshold = reasons.NO_LIMIT if quantity.against == "limit" else reasons.NO_PREDICTION
    in_a_sea = reasons.UNKNOWN_HOURS if quantity.summed else reasons.HIGHEST_SEA
    missing = {
        no_threshold: ~np.isfinite(threshold) & ~design.withheld,
        reasons.NO_CLIMATE: design.withheld,
        reasons.no_value(quantity): count == 0,
        reasons.IN_ONE_CONDITION: (count > 0) & lacks_condition,
        in_a_sea: (count > 0) & lacks_highest & ~lacks_condition,
        reasons.BETWEEN_REPORTS: (count > 0) & unreported,
        reasons.LOW_COVERAGE: (count > 0) & ~(coverage >= rules.min_coverage),
    }
    unknown = ~exceeded & np.logical_or.reduce([possibly_exceeded, *missing.values()])
    doubts = _doubts(values.so_far(threshold, book, cells), np.where(unknown, threshold, np.nan), book, cells)

    # An exceedance is stated at what is proven, however much higher a bound elsewhere may be.
    judged = np.where(exceeded, proven, worst(values.judged))
    if quantity.summed:
        judged[lacks_highest & ~exceeded] = np.nan
    deciding, judged_on = values.deciding(judged, exceeded, cell, cells)
    columns = {
        "track": cells.track,
        "area": cells.area,
        "quantity": Labels(np.zeros(len(cells), np.int64), [quantity.name]),
        "item": Labels(np.zeros(len(cells), np.int64), [values.item]),
        "engineering": design.engineering,
        "sailed": design.sailed,
        "calculated": worst(values.calculated),
        "calculated_as_logged": worst(values.as_logged),
        "observed": worst(values.observed),
        "limit_value": design.limit,
        "threshold": threshold,
        "judged_value": judged,
        "judged_on": JudgedOn.labels(judged_on),
        "ratio": ratio(quantity, judged, threshold),
        "coverage": coverage,
        "verdict": Labels(np.select([exceeded, unknown], [0, 1], 2), ["exceeded", "unknown", "within"]),
        "unknown_because": reasons.all_reasons(unknown, doubts, missing),
        "usable_values": count.astype(np.int64),
        "measured_values": cells.totals(cell, covers & book.measured[rows]).astype(np.int64),
        "report_id": pd.arrays.IntegerArray(np.append(book.ids[rows], 0)[deciding], deciding == len(rows)),
        "expected_chance": _expected_chance(quantity, rows[covers], threshold, book, cells, climates),
        "well_covered": well_covered,
        "exceeded_with_doubts": exceeded | possibly_exceeded,
        "exceeded_without_doubtful": is_beyond(quantity, sure, threshold),
        "well_covered_without_doubtful": well_covered_sure,
    }
    has_it = design.stated | (np.bincount(book.track[rows], minlength=len(cells.whole)) > 0)
    kept = np.flatnonzero(has_it[cells.track])
    return pd.DataFrame({name: column.take(kept) for name, column in (columns | more).items()}, kept, copy=False)


def _lacks_a_condition(values: QuantityValues, book: Logbook, cells: VoyageAreas) -> Bools:
    """The cells with weather that she met in a loading condition for which the quantity is never known."""
    quantity = values.quantity
    if quantity.judged == "observed" or quantity.by_condition or (book.condition == 1).all():
        return np.zeros(len(cells), dtype=bool)
    weather = {"waves": WAVES, "wind": "wind_speed_kn"}.get(quantity.rests_on)
    met = ~book.in_port & (np.isfinite(book.conditions[weather]) if weather else True)
    spell = np.cumsum(changes(book.track, book.condition))
    lacking = met & ~np.isin(spell, spell[values.rows[~np.isnan(values.judged)]])
    changed = np.isin(book.track, book.track[book.condition > 1])
    return cells.totals(cells.of_report, lacking & changed) > 0


def _doubts(values: QuantityValues, threshold: Floats, book: Logbook, cells: VoyageAreas) -> list[tuple[int, str]]:
    """For each cell, the worst report of each kind of doubt by which its threshold may have been exceeded."""
    found = []
    for own in cells.with_whole(values.cell(book, cells)):
        at = np.flatnonzero(is_beyond(values.quantity, values.possible, threshold[own]))
        if len(at):
            at = at[np.argsort(-values.quantity.sign * values.possible[at], kind="stable")]
            kinds = distinct_rows(own[at], reasons.doubt_codes(values.cause[at], book))[1]
            at = at[np.unique(kinds, return_index=True)[1]]
            for place, row, cause in np.column_stack([own[at], values.rows[at], values.cause[at]]).tolist():
                found.append((place, reasons.possibly_exceeded(values.quantity, row, cause, book)))
    return found


def _expected_chance(
    quantity: Quantity, rows: Ints, threshold: Floats, book: Logbook, cells: VoyageAreas, climates: Climates
) -> Floats:
    """The climate's chance of an exceedance, 1 - prod F(threshold), over those reports. One counts per sea state."""
    if quantity.name not in _EXCEEDANCE:
        return np.full(len(cells), np.nan)
    state = seconds(book.hours[rows]) // seconds(book.settings.design.sea_state_h)
    rows = rows[changes(book.track[rows], state)]
    both = np.array(cells.with_whole(cells.of_report[rows]))
    chance = np.zeros(both.shape)
    for climate, tracks in climates:
        chosen = np.flatnonzero(tracks[book.track[rows]])
        for key, own in by_area_and_month(book.area[rows[chosen]], book.month[rows[chosen]]):
            levels = threshold[both[:, chosen[own]]]
            chance[:, chosen[own]] = _EXCEEDANCE[quantity.name](climate, key, levels.ravel()).reshape(levels.shape)
    calm = np.bincount(both.ravel(), np.log1p(-np.minimum(chance, 1 - 1e-12)).ravel(), minlength=len(cells))
    return np.where(np.bincount(both.ravel(), minlength=len(cells)) > 0, -np.expm1(calm), np.nan)
