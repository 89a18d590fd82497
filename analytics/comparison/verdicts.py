"""The verdict on one quantity in every cell."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...models.climate.climate import Climate, by_area_and_month
from ...models.core.arrays import Bools, Floats, Ints
from ...models.core.results import Quantity
from ...models.core.units import KNOT_MS
from ...models.logs.columns import WAVES
from ...models.settings import Settings
from ..predictions.weather import WHOLE_VOYAGE
from ..timeline import changes, seconds
from . import reasons
from .cells import VoyageAreas
from .logbook import Logbook
from .values import JudgedOn, QuantityValues

_EXCEEDANCE: dict[str, Callable[[Climate, tuple[int, int], Floats], Floats]] = {
    "wave_height": lambda climate, key, hs_m: climate.waves[key].exceedance(hs_m),
    "wind_speed": lambda climate, key, speed_kn: climate.wind[key].exceedance(speed_kn * KNOT_MS),
}
"""The quantities whose distribution the climate gives."""


@dataclass(frozen=True, eq=False)
class DesignValues:
    """One quantity's predictions, by cell."""

    engineering: Floats
    sailed: Floats
    limit: Floats
    threshold: Floats
    stated: Bools
    """For each track, whether it has a prediction at all."""
    withheld: Bools
    """The cell has no design value because its route has hours with no climate."""

    @classmethod
    def of(
        cls, quantity: Quantity, values: pd.DataFrame, cells: VoyageAreas, lacks_climate: Mapping[str, Bools]
    ) -> "DesignValues":
        """`lacks_climate` says, for each route and track, whether it has hours with no climate."""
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
        # What has been sailed so far is no design for a plan that leads where there is no climate.
        whole, in_plan = cells.area == WHOLE_VOYAGE, lacks_climate["engineering"][cells.track]
        design = np.where(whole & (np.isfinite(engineering) | in_plan), engineering, sailed)
        has_gap = (whole & (in_plan | lacks_climate["sailed"][cells.track])) & (quantity.against != "limit")
        stated = np.bincount(cells.track[cell], minlength=len(cells.whole)) > 0
        return cls(
            engineering,
            sailed,
            limit,
            limit if quantity.against == "limit" else design,
            stated,
            has_gap & np.isnan(design),
        )


def is_beyond(quantity: Quantity, value: Floats, threshold: Floats) -> Bools:
    """Strictly worse, by more than arithmetic can add: 3 m and 4 m combined do not exceed 5 m."""
    return quantity.sign * (value - threshold) > 1e-9 * np.abs(threshold)


def ratio(quantity: Quantity, value: Floats, threshold: Floats) -> Floats:
    """Above 1 is exceeded, whichever way is worse. NaN where a zero or negative divisor gives it no meaning."""
    above, below = (value, threshold) if quantity.worse == "higher" else (threshold, value)
    return above / np.where(below > 0, below, np.nan)


def judge(
    samples: QuantityValues,
    predicted: DesignValues,
    book: Logbook,
    cells: VoyageAreas,
    climate: Climate,
    fits: NDArray[np.str_],
    settings: Settings,
) -> pd.DataFrame:
    """A row for each cell of each voyage that has the quantity, predicted or logged. `fits` is by track."""
    quantity, rows, rules = samples.quantity, samples.rows, settings.comparison
    cell, threshold = cells.find(book.track[rows], book.area[rows]), predicted.threshold

    def worst(values: Floats) -> Floats:
        return quantity.sign * cells.highest(cell, quantity.sign * values)

    # A value from port can exceed, but shows nothing of the time at sea.
    covers = samples.covers & ~book.in_port[rows]
    lacks_highest = _lacks_the_highest_sea(samples, cell, book, cells)
    can_tell = np.isfinite(threshold) & ~lacks_highest

    def weigh(counts: Bools) -> tuple[Floats, Floats, Floats, Bools]:
        covering = counts & covers
        count, coverage = cells.totals(cell, covering), cells.coverage(book.times[rows[covering]], rules.coverage_h)
        enough = count >= np.where(cells.area == WHOLE_VOYAGE, max(rules.min_values, 1), 1)
        well_covered = enough & (coverage >= rules.min_coverage) & can_tell
        return worst(np.where(counts, samples.proven, np.nan)), count, coverage, well_covered

    proven, count, coverage, well_covered = every = weigh(np.ones(len(rows), dtype=bool))
    sure, _, _, well_covered_sure = weigh(~samples.doubtful) if samples.doubtful.any() else every
    exceeded, in_doubt = (is_beyond(quantity, values, threshold) for values in (proven, worst(samples.possible)))
    lacks = {
        reasons.NO_LIMIT if quantity.against == "limit" else reasons.NO_PREDICTION: (
            ~np.isfinite(threshold) & ~predicted.withheld
        ),
        reasons.NO_CLIMATE: predicted.withheld,
        reasons.no_value(quantity): count == 0,
        reasons.HIGHEST_SEA: (count > 0) & lacks_highest,
        reasons.LOW_COVERAGE: (count > 0) & ~(coverage >= rules.min_coverage),
    }
    unknown = ~exceeded & np.logical_or.reduce([in_doubt, *lacks.values()])
    doubts = _doubts(samples, cell, np.where(unknown, threshold, np.nan), book, cells)

    # An exceedance is stated at what is proven, however much higher a bound elsewhere may be.
    judged = np.where(exceeded, proven, worst(samples.judged))
    of_proven, of_judged = (_first_with(values, judged, cell, cells) for values in (samples.proven, samples.judged))
    sample = np.where(exceeded, of_proven, of_judged)
    judged_on = np.where(exceeded, *(np.append(codes, -1)[sample] for codes in (samples.proven_on, samples.judged_on)))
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
            "judged_value": judged,
            "judged_on": JudgedOn.names(judged_on),
            "ratio": ratio(quantity, judged, threshold),
            "coverage": coverage,
            "verdict": np.select([exceeded, unknown], ["exceeded", "unknown"], "within"),
            "unknown_because": reasons.all_reasons(unknown, doubts, lacks),
            "usable_values": count.astype(np.int64),
            "measured_values": cells.totals(cell, covers & book.measured[rows]).astype(np.int64),
            "report_id": pd.arrays.IntegerArray(np.append(book.ids[rows], 0)[sample], sample == len(rows)),
            "expected_chance": _expected(
                quantity, rows[covers], cell[covers], threshold, book, cells, climate, fits, settings
            ),
            "well_covered": well_covered,
            "exceeded_with_doubts": exceeded | in_doubt,
            "exceeded_without_doubtful": is_beyond(quantity, sure, threshold),
            "well_covered_without_doubtful": well_covered_sure,
        }
    )
    has_it = predicted.stated | (np.bincount(book.track[rows], minlength=len(cells.whole)) > 0)
    return table[has_it[cells.track]]


def _lacks_the_highest_sea(samples: QuantityValues, cell: Ints, book: Logbook, cells: VoyageAreas) -> Bools:
    """A load is not within its threshold, for all that is known, if the highest sea has none."""
    if samples.quantity.judged == "observed" or samples.quantity.rests_on not in ("waves", "wind"):
        return np.zeros(len(cells), dtype=bool)
    hs_m, everywhere = book.conditions[WAVES], cells.find(book.track, book.area)
    with_load = cells.highest(cell, np.where(samples.covers, hs_m[samples.rows], np.nan))
    return cells.highest(everywhere, hs_m) > np.nan_to_num(with_load)


def _doubts(
    samples: QuantityValues, cell: Ints, threshold: Floats, book: Logbook, cells: VoyageAreas
) -> list[tuple[int, str]]:
    """For each cell, the worst report of each kind of doubt by which its threshold may have been exceeded."""
    found = []
    for own in (cell, cells.whole[cells.track[cell]]):
        at = np.flatnonzero(is_beyond(samples.quantity, samples.possible, threshold[own]))
        if len(at):
            at = at[np.argsort(-samples.quantity.sign * samples.possible[at], kind="stable")]
            kinds = pd.DataFrame({"cell": own[at], "doubt": reasons.doubt_codes(samples.cause[at], book)})
            at = at[~kinds.duplicated()]
            for place, row, cause in np.column_stack([own[at], samples.rows[at], samples.cause[at]]).tolist():
                found.append((place, reasons.possibly_exceeded(row, cause, book)))
    return found


def _first_with(values: Floats, wanted: Floats, cell: Ints, cells: VoyageAreas) -> Ints:
    """The first sample that has each cell's wanted value, or the number of samples where none has."""
    first = np.full(len(cells), len(values))
    for own in (cell, cells.whole[cells.track[cell]]):
        holds = np.flatnonzero(values == wanted[own])
        np.minimum.at(first, own[holds], holds)
    return first


def _expected(
    quantity: Quantity,
    rows: Ints,
    cell: Ints,
    threshold: Floats,
    book: Logbook,
    cells: VoyageAreas,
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
