"""Each quantity's values along the voyages, and for each report the best evidence that there is of it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from enum import IntEnum

import numpy as np
import pandas as pd
import pyarrow as pa
from pandas.api.extensions import ExtensionArray

from ...models.climate.climate import Climate
from ...models.core.arrays import Bools, Floats, Ints
from ...models.core.results import Quantity
from ...models.core.units import HOUR_S
from ...models.logs.columns import ACCELERATIONS, WAVES
from ...models.seakeeping.statistics import MEAN_PER_DEVIATION
from ...models.voyage.quantities import QUANTITIES
from ..motions.passage import Key
from ..quality.ranges import MEANS_AND_MAXIMA
from ..timeline import nearest_value, seconds
from .cells import VoyageAreas
from .logbook import ByTrack, Logbook, first_known
from .recomputing import Recomputations, RecomputedResponses, Sensors, recompute
from .worst_case import NO_FLAG, WorstCase

_TEXT = pd.StringDtype("pyarrow", na_value=np.nan)
_MEAN_OF = {maximum: mean for mean, maximum in MEANS_AND_MAXIMA}


@dataclass(frozen=True, eq=False)
class Labels:
    """A column of few different texts, which are written out only for the rows that are taken."""

    codes: Ints
    """-1 where there is none."""
    texts: Sequence[str]

    def take(self, rows: Ints | slice) -> ExtensionArray:
        codes = self.codes[rows]
        texts = pa.array(self.texts, pa.large_string()).take(pa.array(codes, mask=codes < 0))
        return pd.array(texts, dtype=_TEXT)


class JudgedOn(IntEnum):
    """The evidence for a value. Its name, in lower case, is the column `judged_on`."""

    OBSERVED = 0
    AS_LOGGED = 1
    WORST_HEADING = 2
    CONDITION = 3
    CLIMATE = 4

    @classmethod
    def names(cls, codes: Ints) -> ExtensionArray:
        """Missing for -1."""
        return cls.labels(codes).take(slice(None))

    @classmethod
    def labels(cls, codes: Ints) -> Labels:
        return Labels(codes, [each.name.lower() for each in cls])


class Cause(IntEnum):
    """Why a report's `possible` value is not proven, where no flag says so. A flag is given by its row, from 0."""

    NOT_AT_ONE_TIME = NO_FLAG
    NO_HEADING = -2
    NO_WIND_DIRECTION = -3
    SHORT_RECORD = -4
    NO_PLACE = -5
    HIGH_MEAN = -6
    NO_DIRECTION = -7
    NO_PERIOD = -8
    NOT_LOGGED = -9
    NO_SIGNS = -10


@dataclass(frozen=True, eq=False)
class QuantityValues:
    """One quantity of one item, at some `rows` of the logbook. NaN is unknown, and infinity unbounded."""

    quantity: Quantity
    item: str
    rows: Ints
    observed: Floats
    """The logged or measured value that counts."""
    left_out: Floats
    """What was logged, where that is not what counts."""
    calculated: Floats
    as_logged: Floats
    """Calculated at the logged heading and speed, where `calculated` is at the worst heading."""
    proven: Floats
    """What is known to have been reached. Only this can exceed."""
    judged: Floats
    """What is proven, or an upper bound where the log leaves the heading or the wind's direction open."""
    judged_on: Ints
    possible: Floats
    """The worst that it can have been, where that is worse than `proven`."""
    cause: Ints
    """Why it is only possible."""
    covers: Bools
    """Whether the report counts towards coverage: it could show that a threshold was not exceeded."""
    doubtful: Bools

    @classmethod
    def blank(cls, quantity: Quantity, item: str, rows: Ints) -> "QuantityValues":
        nan, no, zero = (np.broadcast_to(value, len(rows)) for value in (np.nan, False, np.int64(0)))
        return cls(quantity, item, rows, nan, nan, nan, nan, nan, nan, zero, nan, zero, no, no)

    @property
    def proven_on(self) -> Ints:
        """The evidence for `proven`, as `judged_on` is for `judged`."""
        calculation = np.where(self.judged_on == JudgedOn.CONDITION, JudgedOn.CONDITION, JudgedOn.AS_LOGGED)
        return np.where(self.proven == self.observed, JudgedOn.OBSERVED, calculation)

    def cell(self, book: Logbook, cells: VoyageAreas) -> Ints:
        return cells.of_report[self.rows]

    def in_cells(self, by_report: Floats, cell: Ints, cells: VoyageAreas) -> Floats:
        """Each cell's value: the worst of its reports'. `SummedValues` redefines this and the next four."""
        return self.quantity.sign * cells.highest(cell, self.quantity.sign * by_report)

    def coverage(self, covering: Bools, cell: Ints, book: Logbook, cells: VoyageAreas) -> tuple[Floats, Floats]:
        """For each cell, how many of the reports are `covering`, and the share of its hours that they cover."""
        reach_h = book.settings.comparison.coverage_h
        return cells.totals(cell, covering), cells.coverage(book.times[self.rows[covering]], reach_h)

    def deciding(self, judged: Floats, exceeded: Bools, cell: Ints, cells: VoyageAreas) -> tuple[Ints, Ints]:
        """For each cell, the index of the value that is `judged`, or one past the last; and its evidence, or -1."""
        of_proven, of_judged = (cells.first_with(cell, each, judged) for each in (self.proven, self.judged))
        at = np.where(exceeded, of_proven, of_judged)
        return at, np.where(exceeded, *(np.append(codes, -1)[at] for codes in (self.proven_on, self.judged_on)))

    def lacks_a_sea(self, cell: Ints, book: Logbook, cells: VoyageAreas) -> Bools:
        """The cells in which a load is unknown in the highest sea, so that it cannot be shown to be within."""
        if self.quantity.judged == "observed" or self.quantity.rests_on not in ("waves", "wind"):
            return np.zeros(len(cells), dtype=bool)
        with_load = cells.highest(cell, np.where(self.covers, book.conditions[WAVES][self.rows], np.nan))
        return cells.highest_sea_m > np.nan_to_num(with_load)

    def so_far(self, threshold: Floats, book: Logbook, cells: VoyageAreas) -> "QuantityValues":
        """What each report sets against the threshold, which is its own value."""
        return self

    def where_known(self) -> "QuantityValues":
        columns = (self.observed, self.left_out, self.calculated, self.as_logged, self.possible)
        return self.take(np.flatnonzero(~np.logical_and.reduce([np.isnan(each) for each in columns])))

    def take(self, kept: Ints) -> "QuantityValues":
        """Those of the values, which are given in order."""
        if len(kept) == len(self.rows):
            return self
        return replace(self, **{each.name: getattr(self, each.name)[kept] for each in fields(self)[2:]})


def quantity_values(
    book: Logbook, transports: ByTrack, predicted: set[Key], climate: Climate
) -> Iterator[QuantityValues]:
    """The values of each quantity that can be logged, or was measured, recomputed or predicted.

    A logged quantity, such as the wave height, needs only `_logged`.
    """
    worst_case, sensors = WorstCase(book), Sensors(book, transports)
    recomputed = recompute(book, worst_case, sensors, transports, climate)
    keys = {key for key in predicted if key[0] in QUANTITIES} | (recomputed.counted.keys if recomputed else set())
    measured = set()
    for name, quantity in QUANTITIES.items():
        if quantity.judged == "observed":
            keys.add((name, ""))
        elif quantity.observed:
            sensed = np.isfinite(book.logged(quantity.observed))
            keys |= {(name, point) for point, rows in sensors.rows.items() if (rows & sensed).any()}
            if not np.isnan(np.fmax(book.logged(quantity.observed), worst_case.worst(quantity.observed))).all():
                measured.add(name)
    doubtful = _resting_on_doubtful(book, sensors, recomputed.counted) if recomputed else {}
    for name, item in sorted(keys):
        quantity, rows = QUANTITIES[name], np.arange(len(book))
        if quantity.judged == "observed":
            values = QuantityValues.blank(quantity, item, rows)
            values = values if item else _logged(values, book, worst_case, transports)
            values = _with_calculation(values, book, recomputed.counted) if recomputed else values
        else:
            if name not in measured:
                rows = recomputed.rows((name, item)) if recomputed else rows[:0]
            values = QuantityValues.blank(quantity, item, rows)
            values = _calculated(values, worst_case, recomputed, doubtful) if recomputed else values
            values = _measured(values, book, worst_case, sensors) if name in measured else values
        yield values.where_known()


def _logged(values: QuantityValues, book: Logbook, worst_case: WorstCase, transports: ByTrack) -> QuantityValues:
    """The values of a quantity that is judged on what was logged."""
    column = values.quantity.observed or ""
    observed, logged, worst = book.counted(column), book.logged(column), worst_case.worst(column)
    cause = worst_case.flag_on(column) if (worst > np.nan_to_num(observed)).any() else values.cause
    if mean_column := _MEAN_OF.get(column):
        # Every log has a mean wind, whose own verdict is enough where none has a highest, unless that has a limit.
        key = values.quantity.name, ""
        limited = [track for track, each in enumerate(transports) if each and key in each.voyage.limits.stated]
        logs_it = np.full(len(transports), column != "wind_max_kn")
        logs_it[book.track[np.isfinite(logged)]] = logs_it[limited] = True
        mean = np.where(logs_it[book.track], book.counted(mean_column), np.nan)
        cause, worst = np.where(mean > np.nan_to_num(worst), Cause.HIGH_MEAN, cause), np.fmax(worst, mean)
    possible = np.where(worst <= observed, np.nan, worst)
    return replace(
        values,
        observed=observed,
        left_out=np.where(logged == observed, np.nan, logged),
        proven=observed,
        judged=observed,
        possible=possible,
        cause=cause,
        covers=np.isfinite(observed),
        doubtful=book.doubtful(column),
    )


def _with_calculation(values: QuantityValues, book: Logbook, recomputed: RecomputedResponses) -> QuantityValues:
    """The values, with the calculated extreme of the time that each report covers beside the logged one.

    The most probable extreme is sqrt(2 ln N) deviations, so its square grows by 2 m0 ln(ratio of the times).
    """
    key, of_mean = (values.quantity.name, values.item), (f"{values.quantity.name}_mean", values.item)
    if key not in recomputed.keys:
        return values
    found = {}
    for kind in ("calculated", "as_logged"):
        found[kind] = recomputed.values(key, kind)
        if of_mean in recomputed.keys:
            variance = (recomputed.values(of_mean, kind) / MEAN_PER_DEVIATION) ** 2
            longer = np.log(book.interval_s / (book.settings.design.sea_state_h * HOUR_S))
            found[kind] = np.sqrt(np.maximum(found[kind] ** 2 + 2 * variance * longer, variance))
    return replace(values, calculated=np.fmax(found["calculated"], found["as_logged"]), as_logged=found["as_logged"])


def _calculated(
    values: QuantityValues, worst_case: WorstCase, recomputed: Recomputations, doubtful: Mapping[str, Bools]
) -> QuantityValues:
    """The values of a quantity that is judged on what is calculated from the logged weather."""
    quantity, key, rows = values.quantity, (values.quantity.name, values.item), values.rows
    counted, at_worst = recomputed.counted, recomputed.at_worst
    worse = np.fmax if quantity.worse == "higher" else np.fmin
    with_wind = {kind: counted.values(key, kind, rows) for kind in ("calculated", "as_logged")}
    proven, judged = counted.in_a_calm(key, "as_logged", rows), counted.bound(key, rows)
    in_doubt, from_other_seas = at_worst.bound(key, rows), recomputed.from_other_seas[rows]
    as_logged = first_known(with_wind["as_logged"], proven)
    by_doubt = ~np.isnan(in_doubt) & (worse(in_doubt, judged) != judged)
    # A roll period is judged over all of a voyage's reports together, which those in doubt are too few for.
    by_doubt &= quantity.rests_on != "roll_period"
    cause = np.where(np.isnan(proven), Cause.NO_HEADING, Cause.NO_WIND_DIRECTION)
    if quantity.rests_on == "waves" and from_other_seas.any():
        cause = np.where(from_other_seas & np.isfinite(proven), Cause.NOT_AT_ONE_TIME, cause)
        proven = np.where(from_other_seas, recomputed.of_waves_alone.in_a_calm(key, "as_logged", rows), proven)
    as_sailed = counted.wind_is_as_logged[rows] if quantity.rests_on == "wind" else ~np.isnan(proven)
    judged_on = np.where(as_sailed, JudgedOn.AS_LOGGED, JudgedOn.WORST_HEADING)
    return replace(
        values,
        calculated=worse(counted.in_a_calm(key, "calculated", rows), as_logged),
        as_logged=as_logged,
        proven=proven,
        judged=judged,
        judged_on=np.full(len(rows), JudgedOn.CONDITION) if quantity.rests_on == "condition" else judged_on,
        possible=np.where(by_doubt, in_doubt, np.where(judged == proven, np.nan, judged)),
        cause=np.where(by_doubt, worst_case.flag_on_conditions[rows], cause) if by_doubt.any() else cause,
        covers=~np.isnan(first_known(*with_wind.values())),
        doubtful=doubtful[quantity.rests_on][rows] if quantity.rests_on in doubtful else values.doubtful,
    )


def _resting_on_doubtful(book: Logbook, sensors: Sensors, counted: RecomputedResponses) -> dict[str, Bools]:
    """By what a quantity rests on, where that is doubtful. With the waves go a motion or a sensor that may raise it."""
    found = [book.doubtful(WAVES)[book.origin(WAVES)], sensors.unplaced, *map(book.doubtful, ACCELERATIONS)]
    for motion in ("roll", "pitch"):
        if (doubtful := book.doubtful(column := f"{motion}_max_deg")).any():
            found.append(doubtful & ~(book.conditions[column] <= counted.bound((motion, ""))))
    return {"waves": np.logical_or.reduce(found), "wind": book.doubtful("wind_speed_kn")}


def _measured(values: QuantityValues, book: Logbook, worst_case: WorstCase, sensors: Sensors) -> QuantityValues:
    """The values with what sensors measured. One at the point replaces the calculation; an unplaced one only adds."""
    column = values.quantity.observed or ""
    logged, worst = book.logged(column), worst_case.worst(column)
    here = sensors.rows[values.item]
    observed = np.where(here, book.counted(column), np.nan)
    placed = np.isfinite(observed) & ~sensors.unplaced
    beside, longer = _recording(placed, observed, book)
    sensed = np.isfinite(beside)
    short = np.where(longer > 1, np.minimum(beside * longer, values.judged), np.nan)
    possible, cause = np.where(sensed, short, values.possible), np.where(sensed, Cause.SHORT_RECORD, values.cause)
    in_doubt = np.where(here & ~(worst <= observed), worst, np.nan)
    # With no centre of gravity to set it against, a sensor may be at any point.
    anywhere = np.where(np.isnan(sensors.place_m[:, 0]) & ~here, worst, np.nan)
    for candidate, why in ((in_doubt, worst_case.flag_on(column)), (anywhere, Cause.NO_PLACE)):
        higher = candidate > np.nan_to_num(possible)
        possible, cause = np.where(higher, candidate, possible), np.where(higher, why, cause)
    proven, judged = (np.where(sensed, np.nan, each) for each in (values.proven, values.judged))
    governs = observed >= np.nan_to_num(proven)
    return replace(
        values,
        observed=observed,
        left_out=np.where(here & (logged != observed), logged, np.nan),
        proven=np.fmax(proven, observed),
        judged=np.where(placed | (observed > judged), observed, judged),
        judged_on=np.where(placed, JudgedOn.OBSERVED, values.judged_on),
        possible=possible,
        cause=cause,
        covers=values.covers | sensed,
        doubtful=np.where(governs, sensors.unplaced | book.doubtful(column), values.doubtful),
    )


def _recording(placed: Bools, observed: Floats, book: Logbook) -> tuple[Floats, Floats]:
    """For each report, what a sensor read beside it, and how much higher a whole sea state's extreme is likely to be.

    That is 1 unless the sensor recorded for too little of the time. Extremes grow as sqrt(ln N), for N cycles.
    """
    settings, times = book.settings, book.times[placed]
    state_s, cycle_s = seconds(settings.design.sea_state_h), settings.motions.rule_period_s
    beside = nearest_value(times, observed[placed], book.times, settings.comparison.prefer_measured_h, np.nan)
    so_far_s = np.append(0, np.cumsum(book.interval_s[placed]))
    start, end = (np.searchsorted(times, book.times + side * state_s) for side in (-1, 1))
    recorded_s = so_far_s[end] - so_far_s[start]
    longer = np.sqrt(np.log(state_s / cycle_s) / np.log(np.maximum(recorded_s / cycle_s, 2)))
    return beside, np.where(recorded_s < settings.comparison.min_coverage * state_s, longer, 1)
