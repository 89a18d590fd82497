"""The verdict on one quantity in every cell."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...models.climate.climate import Climate, by_area_and_month
from ...models.records.arrays import Bools, Floats, Ints
from ...models.records.columns import WAVES
from ...models.records.quantities import Quantity
from ...models.records.settings import Settings
from ...models.records.units import KNOT_MS
from ..predictions.weather import WHOLE_VOYAGE
from ..timeline import changes, seconds
from .cells import Cells
from .samples import Logbook, Samples

_EXCEEDANCE: dict[str, Callable[[Climate, tuple[int, int], Floats], Floats]] = {
    "wave_height": lambda climate, key, hs_m: climate.waves[key].exceedance(hs_m),
    "wind_speed": lambda climate, key, speed_kn: climate.wind[key].exceedance(speed_kn * KNOT_MS),
}
"""The quantities whose distribution the climate gives."""

NO_THRESHOLD = "there is nothing to judge by"
LOW_COVERAGE = "the log covers too few of the hours at sea"
_HIGHEST_SEA = "the log lacks what is needed to calculate it in the highest sea"
_OUTRAN = "the ship rolled or pitched more than is calculated, and the loads rest on the calculated motions"


@dataclass(frozen=True, eq=False)
class Predicted:
    """One quantity's predictions, by cell."""

    engineering: Floats
    sailed: Floats
    limit: Floats
    threshold: Floats
    stated: Bools
    """For each track, whether it has a prediction at all."""

    @classmethod
    def of(cls, quantity: Quantity, values: pd.DataFrame, cells: Cells) -> "Predicted":
        engineering, sailed, limit = np.full((3, len(cells)), np.nan)
        cell = cells.find(values["track"].to_numpy(), values["area"].to_numpy())
        value, limits = values["value"].to_numpy(dtype=float), values["limit_value"].to_numpy(dtype=float)
        planned = (values["route"] == "engineering").to_numpy()
        by_track = np.full(len(cells.whole), np.nan)
        # The limit is the voyage file's as it stands, which the sailed route has; a frozen one only fills in.
        for route, chosen in ((engineering, planned), (sailed, ~planned)):
            route[cell[chosen]] = value[chosen]
            by_track[cells.track[cell[chosen]]] = limits[chosen]
        limit = by_track[cells.track]
        design = np.where((cells.area == WHOLE_VOYAGE) & np.isfinite(engineering), engineering, sailed)
        stated = np.bincount(cells.track[cell], minlength=len(cells.whole)) > 0
        return cls(engineering, sailed, limit, limit if quantity.against == "limit" else design, stated)


def is_beyond(quantity: Quantity, value: Floats, threshold: Floats) -> Bools:
    """Strictly worse, by more than arithmetic can add: 3 m and 4 m combined do not exceed 5 m."""
    return quantity.sign * (value - threshold) > 1e-9 * np.abs(threshold)


def ratio(quantity: Quantity, value: Floats, threshold: Floats) -> Floats:
    """Above 1 is exceeded, whichever way is worse. NaN where a zero or negative divisor gives it no meaning."""
    above, below = (value, threshold) if quantity.worse == "higher" else (threshold, value)
    return above / np.where(below > 0, below, np.nan)


def judge(
    samples: Samples,
    predicted: Predicted,
    book: Logbook,
    cells: Cells,
    climate: Climate,
    fits: NDArray[np.str_],
    settings: Settings,
) -> pd.DataFrame:
    """A row for each cell of each voyage that has the quantity, predicted or logged. `fits` is by track."""
    quantity, rows, rules = samples.quantity, samples.rows, settings.comparison
    cell, threshold = cells.find(book.track[rows], book.area[rows]), predicted.threshold

    def worst(values: Floats) -> Floats:
        return quantity.sign * cells.highest(cell, quantity.sign * values)

    usable = ~np.isnan(samples.judged)
    # A value from port can exceed, but shows nothing of the time at sea.
    covers = usable & ~book.in_port[rows] & ~samples.without_wind
    doubts = {NO_THRESHOLD: ~np.isfinite(threshold)}
    if quantity.judged == "calculated":
        # A load is not within its limit for all that is known if the highest sea has none.
        hs_m, everywhere = book.conditions[WAVES], cells.find(book.track, book.area)
        with_load = cells.highest(cell, np.where(usable & ~samples.without_wind, hs_m[rows], np.nan))
        doubts[_HIGHEST_SEA] = cells.highest(everywhere, hs_m) > np.nan_to_num(with_load)
    if quantity.against == "limit":
        # The logged heading and motions can give the higher load. Where only that passes the limit, the two disagree.
        as_logged, as_judged = (is_beyond(quantity, worst(v), threshold) for v in (samples.as_logged, samples.judged))
        doubts["the limit is passed at the logged heading or with the logged motions"] = as_logged & ~as_judged
        # A load that follows the weather rests on the calculated motions, and the ship may have moved more.
        varies = (worst(samples.judged) != -worst(-samples.judged))[cells.whole[cells.track]]
        outran = cells.find(book.track[samples.outran], book.area[samples.outran])
        doubts[_OUTRAN] = ~as_judged & varies & (cells.totals(outran, np.ones(len(outran))) > 0)
    can_tell = ~np.logical_or.reduce(list(doubts.values()))

    def weigh(counts: Bools) -> tuple[Floats, Floats, Floats, Bools]:
        covering = counts & covers
        count, coverage = cells.totals(cell, covering), cells.coverage(book.times[rows[covering]], rules.coverage_h)
        enough = count >= np.where(cells.area == WHOLE_VOYAGE, max(rules.min_values, 1), 1)
        well_covered = enough & (coverage >= rules.min_coverage) & can_tell
        return worst(np.where(counts, samples.judged, np.nan)), count, coverage, well_covered

    judged, count, coverage, well_covered = weigh(usable)
    sure, _, _, well_covered_sure = (
        weigh(usable & ~samples.doubtful) if samples.doubtful.any() else (judged, count, coverage, well_covered)
    )
    exceeded = is_beyond(quantity, judged, threshold)
    within = (count > 0) & (coverage >= rules.min_coverage) & can_tell
    lacks = {
        "the log has no usable value to judge": np.isfinite(threshold) & (count == 0),
        **doubts,
        LOW_COVERAGE: ~within,
    }
    first_lack = np.where(exceeded | within, -1, np.argmax(list(lacks.values()), axis=0))
    table = pd.DataFrame(
        {
            "track": cells.track,
            "area": cells.area,
            "quantity": quantity.name,
            "item": samples.item,
            "engineering": predicted.engineering,
            "sailed": predicted.sailed,
            "calculated": worst(samples.calculated),
            "calculated_as_logged": worst(samples.as_logged),
            "observed": worst(samples.observed),
            "limit_value": predicted.limit,
            "threshold": threshold,
            "ratio": ratio(quantity, judged, threshold),
            "coverage": coverage,
            "verdict": np.select([exceeded, within], ["exceeded", "within"], "unknown"),
            "unknown_because": pd.array(list(lacks), dtype="str").take(first_lack, allow_fill=True),
            "usable_values": count.astype(np.int64),
            "measured_values": cells.totals(cell, covers & book.measured[rows]).astype(np.int64),
            "report_id": _worst_report(samples.judged, judged, cell, cells, book.ids[rows]),
            "expected_chance": _expected(
                quantity, rows[covers], cell[covers], threshold, book, cells, climate, fits, settings
            ),
            "well_covered": well_covered,
            "exceeded_without_doubtful": is_beyond(quantity, sure, threshold),
            "well_covered_without_doubtful": well_covered_sure,
        }
    )
    has_it = predicted.stated | (np.bincount(book.track[rows], minlength=len(cells.whole)) > 0)
    return table[has_it[cells.track]]


def _worst_report(values: Floats, worst: Floats, cell: Ints, cells: Cells, ids: Ints) -> pd.arrays.IntegerArray:
    """The first report that has each cell's worst value."""
    first = np.full(len(cells), len(ids))
    for own in (cell, cells.whole[cells.track[cell]]):
        holds = np.flatnonzero(values == worst[own])
        np.minimum.at(first, own[holds], holds)
    return pd.arrays.IntegerArray(np.append(ids, 0)[first], first == len(ids))


def _expected(
    quantity: Quantity,
    rows: Ints,
    cell: Ints,
    threshold: Floats,
    book: Logbook,
    cells: Cells,
    climate: Climate,
    fits: NDArray[np.str_],
    settings: Settings,
) -> Floats:
    """1 - prod F(threshold) over the usable reports, of which at most one counts in each sea state."""
    if quantity.name not in _EXCEEDANCE:
        return np.full(len(cells), np.nan)
    state = seconds(book.hours[rows]) // seconds(settings.design.sea_state_h)
    apart = changes(book.track[rows], state)
    rows, cell = rows[apart], cell[apart]
    both = np.array([cell, cells.whole[cells.track[cell]]])
    chance = np.zeros(both.shape)
    for fit in np.unique(fits).tolist():
        chosen, fitted = np.flatnonzero((fits == fit)[book.track[rows]]), climate.with_fit(fit)
        for key, own in by_area_and_month(book.area[rows[chosen]], book.month[rows[chosen]]):
            levels = threshold[both[:, chosen[own]]]
            chance[:, chosen[own]] = _EXCEEDANCE[quantity.name](fitted, key, levels.ravel()).reshape(levels.shape)
    calm = np.bincount(both.ravel(), np.log1p(-np.minimum(chance, 1 - 1e-12)).ravel(), minlength=len(cells))
    return np.where(np.bincount(both.ravel(), minlength=len(cells)) > 0, -np.expm1(calm), np.nan)
