"""One voyage's time at sea in spells, each with one kind of evidence for a summed quantity.

That is a sensor's count, else the nearest report's waves, else the climate.
"""

from functools import cached_property

import numpy as np
import pandas as pd

from ...models.core.arrays import Floats, Ints
from ...models.core.units import HOUR_S
from ...models.logs.columns import ACCELERATIONS, WAVES
from ..quality.usable import has_flag
from ..timeline import changes, nearest, seconds
from .logbook import Logbook, first_known
from .values import Cause, JudgedOn, QuantityValues
from .worst_case import WorstCase

AMOUNTS = ("observed", "calculated", "as_logged", "proven", "judged", "possible")
_COUNTS = ("amount", "least", "most", "if_in_g")
_LEAST_RECORD_S = 540
"""A record of about ten minutes has enough cycles to stand for the time until the next."""
_IN_ANOTHER_UNIT = 3
"""A peak that could be this many times its reading is in doubt for its unit, and not for a spike."""


def sensor_records(counted: pd.DataFrame, book: Logbook) -> pd.DataFrame:
    """The counts of the current reports, with their amounts by the hour and what their flags leave of them."""
    worst_case = WorstCase(book)
    row = book.reports.index.get_indexer(pd.Index(counted["report_id"]))
    counted, row = counted[row >= 0], row[row >= 0]
    usable, may_count = np.ones((2, len(row)), dtype=bool)
    doubtful, in_g = np.zeros((2, len(row)), dtype=bool)
    cause = np.full(len(row), int(Cause.NO_SIGNS))
    for axis, column in zip("xyz", ACCELERATIONS, strict=True):
        needed, worst = counted["axes"].str.contains(axis).to_numpy(bool), worst_case.worst(column)[row]
        left_out = needed & np.isnan(book.usable[column][row])
        scaled = needed & (worst > _IN_ANOTHER_UNIT * book.logged(column)[row]) & (counted["if_in_g"] > 0)
        usable, may_count = usable & ~left_out, may_count & ~(needed & np.isnan(worst))
        doubtful, in_g = doubtful | (needed & book.doubtful(column)[row]), in_g | np.asarray(scaled)
        cause = np.where(left_out | scaled, worst_case.flag_on(column)[row], cause)
    duration_s = np.maximum(counted["duration_s"].to_numpy(float).round(), 1)
    hourly = {name: counted[name].to_numpy(float) * HOUR_S / duration_s for name in _COUNTS}
    placed = counted["placed"].to_numpy(bool)
    stuck = has_flag(book.reports.index, book.flags, "stuck")[row]
    end_s = seconds(book.hours[row])
    records = {
        "row": row,
        "start_s": end_s - duration_s.astype(np.int64),
        "end_s": end_s,
        "amount": np.where(usable, hourly["amount"], np.nan),
        "unsure": hourly["amount"] - hourly["least"],
        "most": np.where(in_g, hourly["if_in_g"], hourly["most"]),
        "replaces": usable & placed & ~stuck,
        "doubtful": doubtful | ~placed,
        "cause": cause,
    }
    return pd.DataFrame(records)[may_count].sort_values("end_s", kind="stable", ignore_index=True)


class Spells:
    """One voyage's time at sea, cut wherever the evidence changes. The columns are amounts by the hour at first."""

    def __init__(
        self,
        track: int,
        pieces: pd.DataFrame,
        expected: Floats,
        values: QuantityValues,
        records: pd.DataFrame,
        book: Logbook,
    ) -> None:
        self._book, self._records, self._own = book, records, np.flatnonzero(book.track == track)
        self._state_h, self._reach_h = book.settings.design.sea_state_h, book.settings.comparison.coverage_h
        self._values = values.take(np.flatnonzero((book.track[values.rows] == track) & ~book.in_port[values.rows]))
        self._times = seconds(book.hours[self._own])
        starts, ends = (seconds(pieces[name]) for name in ("start_h", "end_h"))
        # Which report is the nearest changes halfway between two of those that have what is asked for.
        asked = (self._wave_rows, self._values.rows[self._counting], self._values.rows[self._possible])
        cuts = [starts, ends, records["start_s"], records["end_s"], *map(self._changes_of_nearest, asked)]
        long = self._long_records
        cuts += [(long["end_s"].to_numpy()[:-1] + long["start_s"].to_numpy()[1:]) // 2]
        cuts += [long["start_s"] - seconds(self._state_h / 2), long["end_s"] + seconds(self._state_h / 2)]
        edges = np.unique(np.concatenate(cuts))
        piece = np.searchsorted(starts, edges[:-1], side="right") - 1
        at_sea = (piece >= 0) & (edges[:-1] < ends[piece])
        self._start_s, self._end_s = edges[:-1][at_sea], edges[1:][at_sea]
        self._area, self._climate = pieces["area"].to_numpy(np.int64)[piece[at_sea]], expected[piece[at_sea]]

    def table(self) -> pd.DataFrame:
        spells = self._with_records(self._from_reports())
        hours = (self._end_s - self._start_s) / HOUR_S
        spells["expected"] = self._climate
        amounts = [*AMOUNTS, "unsure", "expected"]
        table = pd.DataFrame(spells | {name: spells[name] * hours for name in amounts})
        table = table.assign(area=self._area, hours=hours, start_s=self._start_s, end_s=self._end_s)
        opens = changes(*(table[name].to_numpy() for name in ("rows", "area", "judged_on", "cause", "doubtful")))
        opens |= changes(*(table[name].isna().to_numpy() for name in ("judged", "observed")))
        opens[1:] |= self._start_s[1:] != self._end_s[:-1]
        alike = table.groupby(np.cumsum(opens))
        sums = alike[[*amounts, "hours"]].sum(min_count=1).assign(end_s=alike["end_s"].last())
        return alike.first().drop(columns=sums.columns).join(sums)

    @cached_property
    def _counting(self) -> Ints:
        """Of several values of one time, that which proves most."""
        values = self._values
        known = np.flatnonzero(~np.isnan(values.judged))
        return self._one_a_time(known, np.nan_to_num(values.proven[known], nan=-1))

    @cached_property
    def _possible(self) -> Ints:
        highest = np.fmax(self._values.judged, self._values.possible)
        known = np.flatnonzero(~np.isnan(highest))
        return self._one_a_time(known, highest[known])

    @cached_property
    def _wave_rows(self) -> Ints:
        own = self._own
        return own[np.isfinite(self._book.conditions[WAVES][own]) & ~self._book.in_port[own]]

    @cached_property
    def _long_records(self) -> pd.DataFrame:
        records = self._records
        return records[records["replaces"] & (records["end_s"] - records["start_s"] >= _LEAST_RECORD_S)]

    def _one_a_time(self, indices: Ints, rank: Floats) -> Ints:
        times = self._book.times[self._values.rows[indices]]
        order = np.lexsort((-rank, times))
        return indices[order][changes(times[order])]

    def _changes_of_nearest(self, rows: Ints) -> Ints:
        times, reach_s = seconds(self._book.hours[rows]), seconds(self._reach_h)
        return np.concatenate([(times[1:] + times[:-1]) // 2, times - reach_s, times + reach_s])

    def _nearest(self, rows: Ints) -> Ints:
        """For each spell, the position of the nearest of some reports, or -1 if none is within reach."""
        return nearest(2 * seconds(self._book.hours[rows]), self._start_s + self._end_s, 2 * self._reach_h)

    def _from_reports(self) -> dict[str, np.ndarray]:
        values, hs_m = self._values, self._book.conditions[WAVES]
        at, at_worst = (
            np.append(each, -1)[self._nearest(values.rows[each])] for each in (self._counting, self._possible)
        )
        logged = at >= 0

        def of(column: np.ndarray, index: Ints, otherwise: float) -> np.ndarray:
            return np.append(column, np.array(otherwise, column.dtype))[index]

        spells = {name: of(getattr(values, name), at, np.nan) / self._state_h for name in AMOUNTS}
        # Nothing can stand in for the highest sea, if that cannot be calculated.
        met_m = of(hs_m[self._wave_rows], self._nearest(self._wave_rows), np.nan)
        too_high = met_m > hs_m[values.rows[self._counting]].max(initial=0)
        judged = np.where(too_high, np.nan, np.where(logged, spells["judged"], self._climate))
        possible = of(np.fmax(values.judged, values.possible), at_worst, np.nan) / self._state_h
        cause = np.where(logged, of(values.cause, at, 0), Cause.NOT_LOGGED)
        judged_on = of(values.judged_on, at, JudgedOn.CLIMATE)
        # What a motion from other seas than the logged ones adds proves nothing, so the amount is a bound.
        judged_on[(judged_on == JudgedOn.AS_LOGGED) & (judged > 1.001 * spells["proven"])] = JudgedOn.WORST_HEADING
        last = self._own[np.maximum(np.searchsorted(self._times, self._start_s, side="right") - 1, 0)]
        return spells | {
            "rows": np.where(logged, of(values.rows, at, 0), last),
            "judged": judged,
            "judged_on": judged_on,
            "possible": np.fmax(judged, possible),
            "cause": np.where(possible > judged, of(values.cause, at_worst, 0), cause),
            "covers": logged,
            "doubtful": of(values.doubtful, at, False),
            "unsure": np.zeros(len(at)),
        }

    def _with_records(self, spells: dict[str, np.ndarray]) -> dict[str, np.ndarray]:
        """A sound record of a sensor at the point replaces the rest. Any other can only add to it."""
        records = self._records
        if records.empty:
            return spells
        at = self._recording(records[records["replaces"]], "amount")
        at = np.where(at >= 0, at, self._bridging())
        replaced, other = at >= 0, self._recording(records[~records["replaces"]], "amount")
        adds = ~replaced & (records["amount"].reindex(other).to_numpy() > np.nan_to_num(spells["proven"]))
        own = records.reindex(np.where(adds, other, at))
        amount, counted = own["amount"].to_numpy(), replaced | adds
        governs = replaced | (adds & (amount > spells["judged"]))
        highest = records.reindex(self._recording(records, "most"))
        most = first_known(highest["most"].to_numpy(), own["most"].to_numpy())
        possible = np.where(replaced, np.nan, spells["possible"])
        cause = first_known(highest["cause"].to_numpy(float), own["cause"].to_numpy(float))
        unsure = np.where(replaced, own["unsure"], 0)
        return spells | {
            "rows": np.where(counted, own["row"], spells["rows"]).astype(np.int64),
            "observed": amount,
            "proven": np.where(counted, amount, spells["proven"]),
            "judged": np.where(governs, amount, spells["judged"]),
            "judged_on": np.where(governs, JudgedOn.OBSERVED, spells["judged_on"]),
            "possible": np.fmax(possible, most),
            "cause": np.where(most > np.nan_to_num(possible), cause, spells["cause"]).astype(np.int64),
            "covers": spells["covers"] | replaced,
            "doubtful": np.where(counted, own["doubtful"].eq(True), spells["doubtful"]),
            "unsure": unsure,
        }

    def _recording(self, records: pd.DataFrame, column: str) -> Ints:
        """For each spell, the record of that time with the most in a column, or -1."""
        records = records[records[column].notna()].sort_values(column, kind="stable")
        first, end = (np.searchsorted(self._start_s, records[name]) for name in ("start_s", "end_s"))
        spell = np.repeat(first - np.cumsum(end - first) + (end - first), end - first) + np.arange((end - first).sum())
        rank = np.full(len(self._start_s), -1)
        np.maximum.at(rank, spell, np.repeat(np.arange(len(records)), end - first))
        return np.append(records.index, -1)[rank]

    def _bridging(self) -> Ints:
        """The nearer record, for a spell between two that lie within one sea state, as a logger on a timer's do.

        Where nothing can be calculated, one record is enough.
        """
        long, state_s = self._long_records, seconds(self._state_h)
        after = np.searchsorted(long["end_s"], self._start_s, side="right")
        since_s = self._end_s - np.append(-np.inf, long["end_s"])[after]
        until_s = np.append(long["start_s"], np.inf)[after] - self._start_s
        between = since_s + until_s - (self._end_s - self._start_s) <= state_s
        beside = np.isnan(self._climate) & (np.minimum(since_s, until_s) <= state_s / 2)
        return np.where(between | beside, np.append(long.index, -1)[after - (since_s < until_s)], -1)
