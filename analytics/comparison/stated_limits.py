"""The verdicts and exceedances of the limits that voyages state under `[limits]`.

They are judged like design values, by the same rules of evidence, doubt and coverage. Where a limit follows the
heading or the period, what is judged is each report's share of the limit in force.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...models.core.arrays import Bools, Floats, Ints
from ...models.voyage.limits import BY_HEADING, HEADING_QUANTITY, InForce, OperatingLimits
from ...models.voyage.quantities import QUANTITIES
from ..motions.passage import Key
from ..motions.sea_states import logged_systems
from . import reasons
from .cells import VoyageAreas
from .exceedances import ExceedanceFinder
from .last_day import DAY_COLUMNS, DAY_REPORT
from .logbook import Logbook, Values
from .values import Cause, QuantityValues
from .verdicts import DesignValues
from .worst_case import WorstCase

Judge = Callable[[QuantityValues, DesignValues], pd.DataFrame]
"""Gives the rows of `comparisons`, indexed by cell."""

_AS_STORED = {
    "ratio": "limit_ratio",
    "verdict": "limit_verdict",
    "unknown_because": "limit_unknown_because",
    "threshold": "limit_in_force",
    "judged_value": "limit_judged_value",
    "judged_on": "limit_judged_on",
    "report_id": "limit_report_id",
    "exceeded_with_doubts": "limit_exceeded_with_doubts",
    **{name: f"limit_{name}" for name in DAY_COLUMNS},
}
_STORED = [*_AS_STORED.values()]
"""A sum has none of those of the last day."""
_VERDICT_ALONE = ["limit_ratio", "limit_verdict", "limit_unknown_because"]


@dataclass(frozen=True, eq=False)
class _Divisors:
    """For each report of the logbook, what each kind of its values was divided by: 1 under a limit that is fixed."""

    proven: Floats
    judged: Floats
    possible: Floats
    left_out: Floats


class StatedLimits:
    """Takes each quantity's verdicts through `added_to`, and then gives the rest of its rows in `tables`."""

    def __init__(
        self, limits: Sequence[OperatingLimits | None], book: Logbook, cells: VoyageAreas, judge: Judge
    ) -> None:
        """`limits` has an entry for each track."""
        self._limits = {track: each for track, each in enumerate(limits) if each}
        self._book, self._cells, self._judge = book, cells, judge
        self._unmatched = {(track, *key) for track, each in self._limits.items() for key in each.stated}
        self._parts: dict[str, list[pd.DataFrame]] = defaultdict(list)

    def added_to(self, verdicts: pd.DataFrame, values: QuantityValues, design: DesignValues) -> pd.DataFrame:
        """One quantity's rows of `comparisons`, with the columns of its stated limit wherever it has one."""
        quantity, cells = values.quantity, self._cells
        stated = np.full(len(cells.whole), np.nan)
        for track in self._limits.keys() & set(verdicts["track"].tolist()):
            stated[track] = self._limits[track].in_force(quantity.name, values.item).strictest
            self._unmatched -= {(track, quantity.name, values.item), (track, quantity.name, "")}
        # Where a check's own allowable is as strict, its verdict is the limit's.
        allowable = design.limit[cells.whole] if quantity.against == "limit" else np.nan
        stated[quantity.sign * allowable <= quantity.sign * stated] = np.nan
        if np.isnan(stated).all():
            return verdicts
        varies = np.zeros(len(stated), dtype=bool)
        for track, limits in self._limits.items():
            varies[track] = np.isfinite(stated[track]) and limits.varies(quantity.name)
        if quantity.name == BY_HEADING and varies.any():
            # It is a quantity of its own, since the sea that comes nearest to its limit need not be the highest.
            renamed = replace(values, quantity=replace(quantity, name=HEADING_QUANTITY))
            by_heading = self._judged(renamed, quantity.name, np.where(varies, stated, np.nan), varies)
            self._parts["comparisons"].append(by_heading.assign(observed=by_heading["judged_value"]))
            fixed = self._judged(values, quantity.name, np.where(varies, np.nan, stated), np.zeros_like(varies))
            return verdicts.join(pd.concat([by_heading[_VERDICT_ALONE], fixed.filter(_STORED)]))
        sailed = design.sailed if quantity.rests_on == "condition" else None
        judged = self._judged(values, quantity.name, stated, varies, sailed)
        if quantity.against == "prediction":
            return verdicts.join(judged.filter(_STORED))
        # A quantity that is only ever judged by a limit has no other verdict, unless its check gives an allowable.
        alone = judged.index[np.isnan(design.limit[judged.index])]
        beside = verdicts.drop(alone).join(judged.filter(_STORED))
        designs = {name: verdicts[name].loc[alone] for name in ("engineering", "sailed")}
        return pd.concat([beside, judged.loc[alone].assign(**designs)])

    def tables(self) -> dict[str, list[pd.DataFrame]]:
        """The exceedances, and the verdicts that have no row yet: a limit with nothing to judge is `unknown`."""
        by_key: dict[Key, list[int]] = defaultdict(list)
        for track, name, item in sorted(self._unmatched):
            by_key[name, item].append(track)
        for (name, item), tracks in by_key.items():
            values = QuantityValues.blank(QUANTITIES[name], item, np.arange(0))
            design = self._design(np.full(len(self._cells.whole), np.nan), tracks)
            verdicts = self.added_to(self._judge(values, design), values, design)
            if values.quantity.judged == "calculated":
                verdicts["limit_unknown_because"] = reasons.NOTHING_TO_LIMIT
            self._parts["comparisons"].append(verdicts)
        return self._parts

    def _design(self, limits: Floats, tracks: Sequence[int] | Ints) -> DesignValues:
        unknown, by_cell = np.full(len(self._cells), np.nan), limits[self._cells.track]
        stated = np.isin(np.arange(len(limits)), tracks)
        return DesignValues(unknown, unknown, by_cell, by_cell, stated, np.zeros(len(by_cell), dtype=bool))

    def _judged(
        self, values: QuantityValues, name: str, stated: Floats, varies: Bools, sailed: Floats | None = None
    ) -> pd.DataFrame:
        """The verdicts of the tracks that have a `stated` limit on the quantity `name`. Keeps their exceedances."""
        book, cells = self._book, self._cells
        values = values.take(np.flatnonzero(np.isfinite(stated[book.track[values.rows]])))
        values, divisors = self._as_shares(values, name, varies)
        design = self._design(np.where(varies, 1, stated), np.flatnonzero(np.isfinite(stated)))
        finder = ExceedanceFinder(values, design.threshold, book, cells)
        if len(events := finder.exceedances()):
            by = np.where(events["left_out"], self._at(divisors.left_out, events), self._at(divisors.proven, events))
            self._parts["exceedances"].append(_as_events(events, by))
        if len(events := finder.possible()):
            self._parts["possible_exceedances"].append(_as_events(events, self._at(divisors.possible, events)))
        table = self._judge(values, design if sailed is None else replace(design, sailed=sailed))
        exceeded, track = table["verdict"] == "exceeded", table["track"].to_numpy()
        by = np.where(exceeded, self._at(divisors.proven, table), self._at(divisors.judged, table))
        limit = np.where(varies[track] & np.isfinite(by), by, stated[track])
        table = table.assign(judged_value=_multiplied(table["judged_value"], by), threshold=limit, limit_value=limit)
        if DAY_REPORT in table:
            of_day = [self._at(each, table, DAY_REPORT) for each in (divisors.proven, divisors.judged)]
            table["day_value"] = _multiplied(table["day_value"], np.where(table["day_verdict"] == "exceeded", *of_day))
        return table.assign(**{stored: table[column] for column, stored in _AS_STORED.items() if column in table})

    def _at(self, by_report: Floats, table: pd.DataFrame, column: str = "report_id") -> Floats:
        """The entry for each row's report; NaN where it has none."""
        rows = self._book.reports.index.get_indexer(pd.Index(table[column].fillna(-1)))
        return np.append(by_report, np.nan)[rows]

    def _as_shares(self, values: QuantityValues, name: str, varies: Bools) -> tuple[QuantityValues, _Divisors]:
        """The values, over the limit in force where that `varies`. Only the laxest limit proves an exceedance."""
        book = self._book
        divisors = _Divisors(*np.ones((4, len(book))))
        if not varies.any():
            return values, divisors
        rows = values.rows
        counted = at_worst = self._in_force(name, rows, varies, book.conditions)
        if not np.isnan(np.fmax(values.possible, values.left_out)).all():
            at_worst = self._in_force(name, rows, varies, WorstCase(book).conditions)
        possible = values.possible / at_worst.strictest
        unsure = (counted.strictest < counted.laxest) & (values.proven <= counted.laxest)
        unsure &= values.proven / counted.strictest > np.nan_to_num(possible)
        divisors.proven[rows], divisors.judged[rows] = counted.laxest, counted.strictest
        divisors.possible[rows] = np.where(unsure, counted.strictest, at_worst.strictest)
        divisors.left_out[rows] = at_worst.laxest
        shares = replace(
            values,
            observed=values.observed / counted.laxest,
            proven=values.proven / counted.laxest,
            judged=values.judged / counted.strictest,
            possible=np.where(unsure, values.proven / counted.strictest, possible),
            cause=np.where(unsure, Cause.NO_DIRECTION if name == BY_HEADING else Cause.NO_PERIOD, values.cause),
            left_out=values.left_out / at_worst.laxest,
        )
        return shares, divisors

    def _in_force(self, name: str, rows: Ints, varies: Bools, conditions: Values) -> InForce:
        """The limit at each of those reports; 1 on a track whose limit does not vary."""
        found, track_of = InForce(*np.ones((2, len(rows)))), self._book.track[rows]
        for track in np.flatnonzero(varies).tolist():
            own = track_of == track
            limit = limit_at_reports(self._limits[track], name, conditions, rows[own])
            found.strictest[own], found.laxest[own] = limit.strictest, limit.laxest
        return found


def limit_at_reports(limits: OperatingLimits, name: str, conditions: Values, rows: Ints) -> InForce:
    """A limit that follows the heading or the period, at some rows of a logbook's `conditions`."""
    reports = {column: values[rows] for column, values in conditions.items()}
    if name == BY_HEADING:
        systems = logged_systems(reports)
        return limits.in_force(name, heading_deg=systems.heading_deg, heights_m=systems.hs_m)
    return limits.in_force(name, period_s=reports[f"{name}_period_s"])


def _multiplied(shares: pd.Series, by: Floats) -> pd.Series:
    """Rounded, so that 8 m is still 8 m after it has been a share."""
    return shares.where(by == 1, (shares * by).round(10))


def _as_events(events: pd.DataFrame, by: Floats) -> pd.DataFrame:
    amounts = {name: _multiplied(events[name], by) for name in ("value", "threshold")}
    return events.assign(**amounts, level="limit", area_threshold=np.nan, voyage_threshold=np.nan)
