"""A quantity that is summed over a voyage. Every hour at sea counts once, and its `spells` take the reports' place."""

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace

import numpy as np
import pandas as pd

from ...models.climate.climate import Climate
from ...models.core.arrays import Bools, Floats, Ints
from ...models.core.units import HOUR_S
from ...models.navigation.clock import to_times
from ..motions.passage import Key
from ..predictions.exposure import by_month
from ..predictions.sums import cut_at_conditions, hourly_in_climate
from ..timeline import changes
from .cells import VoyageAreas
from .logbook import ByTrack, Logbook
from .spells import AMOUNTS, Spells, sensor_records
from .values import JudgedOn, QuantityValues

_NO_SPELLS = {
    **dict.fromkeys(("rows", "area", "judged_on", "cause"), np.zeros(0, np.int64)),
    **dict.fromkeys((*AMOUNTS, "unsure", "hours"), np.zeros(0)),
    **dict.fromkeys(("covers", "doubtful"), np.zeros(0, bool)),
}


@dataclass(frozen=True, eq=False)
class SummedValues(QuantityValues):
    """The amount of each spell, in order of track and time. Its row is the report that it rests on, or the last one.

    `judged` is NaN where not even the climate gives an amount, and `possible` is the most that it can have been.
    """

    area: Ints
    hours: Floats

    def cell(self, book: Logbook, cells: VoyageAreas) -> Ints:
        return cells.find(book.track[self.rows], self.area)

    def in_cells(self, by_report: Floats, cell: Ints, cells: VoyageAreas) -> Floats:
        known = ~np.isnan(by_report)
        return np.where(cells.totals(cell, known) > 0, cells.totals(cell, np.where(known, by_report, 0)), np.nan)

    def coverage(self, covering: Bools, cell: Ints, book: Logbook, cells: VoyageAreas) -> tuple[Floats, Floats]:
        first = np.zeros(len(cell), dtype=bool)
        first[np.flatnonzero(covering)[np.unique(self.rows[covering], return_index=True)[1]]] = True
        hours = cells.totals(cell, self.hours)
        return cells.totals(cell, first), cells.totals(cell, self.hours * covering) / np.where(hours > 0, hours, np.nan)

    def deciding(self, judged: Floats, exceeded: Bools, cell: Ints, cells: VoyageAreas) -> tuple[Ints, Ints]:
        """The last spell of each cell, and the evidence for most of its sum."""
        last = cells.highest(cell, np.arange(len(cell), dtype=float))

        def chief(amounts: Floats, evidence: Ints) -> Ints:
            shares = [self.in_cells(np.where(evidence == kind, amounts, np.nan), cell, cells) for kind in JudgedOn]
            return np.nan_to_num(shares, nan=-1).argmax(axis=0)

        evidence = np.where(exceeded, chief(self.proven, self.proven_on), chief(self.judged, self.judged_on))
        evidence[np.isnan(judged)] = -1
        return np.nan_to_num(last, nan=len(cell)).astype(np.int64), evidence

    def lacks_a_sea(self, cell: Ints, book: Logbook, cells: VoyageAreas) -> Bools:
        return cells.totals(cell, np.isnan(self.judged)) > 0

    def so_far(self, threshold: Floats, book: Logbook, cells: VoyageAreas) -> QuantityValues:
        """The sums up to each report. Once a sum is proven beyond its threshold, what is only possible is no news."""
        track = book.track[self.rows]

        def running(amounts: Floats) -> Floats:
            return np.asarray(pd.Series(np.nan_to_num(amounts)).groupby(track).cumsum(), dtype=float)

        limit, sums = threshold[cells.whole[track]], {name: running(getattr(self, name)) for name in AMOUNTS}
        exceeded = pd.Series(sums["proven"] > limit).groupby(track).transform("any").to_numpy()
        by_sensor = running(np.where(self.proven_on == JudgedOn.OBSERVED, self.proven, 0)) > sums["proven"] / 2
        sums["observed"] = np.where(by_sensor, sums["proven"], np.nan)
        sums["possible"] = np.where(exceeded, np.nan, sums["possible"])
        excess = pd.Series(np.nan_to_num(self.possible) - np.nan_to_num(self.proven))
        # Each flag has a cause of its own, so they are weighed together.
        of_its_kind = excess.groupby([track, np.minimum(self.cause, 0)]).transform("sum")
        chief = (of_its_kind + 1e-6 * excess).groupby(track).transform("idxmax").to_numpy(np.int64)
        doubtful = ~(running(np.where(self.doubtful, 0, self.proven)) > limit)
        own = {each.name: getattr(self, each.name) for each in fields(QuantityValues)}
        values = replace(QuantityValues(**own), **sums, cause=self.cause[chief], doubtful=doubtful)
        return values.take(np.flatnonzero(np.roll(changes(self.rows), -1)))


class Sums:
    """Turns each summed quantity's values by report into those by spell, and keeps its rows of `running_sums`."""

    def __init__(
        self, book: Logbook, visits: pd.DataFrame, unlogged_h: Floats, transports: ByTrack, climate: Climate
    ) -> None:
        self._book, self._visits, self._unlogged_h = book, visits, unlogged_h
        self._transports, self._climate = transports, climate
        self._expected: dict[int, tuple[pd.DataFrame, dict[Key, Floats]]] = {}
        self.tables: list[pd.DataFrame] = []

    def of(self, values: QuantityValues, counted: pd.DataFrame) -> SummedValues:
        """`values` are the amounts of one sea state's length, and `counted` has the sensors' records."""
        key = values.quantity.name, values.item
        records = sensor_records(counted[(counted["quantity"] == key[0]) & (counted["item"] == key[1])], self._book)
        spells = pd.DataFrame(_NO_SPELLS)
        if found := list(self._by_track(key, values, records)):
            spells = pd.concat(found, ignore_index=True)
            self.tables.append(_stored(spells, self._book).assign(quantity=key[0], item=key[1]))
        # What rests on the sign of a sensor's axes is an entry of its own, so that the rest is in no doubt.
        unsure = spells[spells["unsure"] > 0]
        parts = [
            spells.assign(**{name: spells[name] - spells["unsure"] for name in ("observed", "proven", "judged")}),
            unsure.assign(**dict.fromkeys(("observed", "proven", "judged"), unsure["unsure"]), doubtful=True).assign(
                **dict.fromkeys(("calculated", "as_logged", "possible"), np.nan), hours=0.0, covers=False
            ),
        ]
        entries = pd.concat(parts).sort_index(kind="stable").assign(left_out=np.nan)
        return SummedValues(
            values.quantity, values.item, *(entries[f.name].to_numpy() for f in fields(SummedValues)[2:])
        )

    def _by_track(self, key: Key, values: QuantityValues, records: pd.DataFrame) -> Iterator[pd.DataFrame]:
        book = self._book
        for track in np.unique(book.track).tolist():
            pieces, expected = self._in_climate(track)
            if key in expected and len(pieces):
                own = records[book.track[records["row"].to_numpy()] == track]
                yield Spells(track, pieces, expected[key], values, own, book).table()

    def _in_climate(self, track: int) -> tuple[pd.DataFrame, dict[Key, Floats]]:
        """A voyage's time at sea in pieces, and what an hour of each is expected to bring."""
        transport, settings = self._transports[track], self._book.settings
        if transport is None or not transport.voyage.has_sums:
            return self._visits.iloc[:0], {}
        if track not in self._expected:
            visits = self._visits[self._visits["track"] == track].sort_values(["start_h", "end_h"])
            if len(visits) and (unlogged_h := self._unlogged_h[track]):
                # She is silent while others report. For want of a position, she stays in her last area.
                since_h = visits["end_h"].max()
                until_h = since_h + unlogged_h + settings.comparison.coverage_h
                visits = pd.concat([visits, visits.iloc[-1:].assign(start_h=since_h, end_h=until_h)])
            pieces = cut_at_conditions(transport, by_month(visits))
            expected = hourly_in_climate(transport, pieces, self._climate, settings)
            self._expected[track] = pieces, {each.key: each.values for each in expected}
        return self._expected[track]


def _stored(spells: pd.DataFrame, book: Logbook) -> pd.DataFrame:
    rows, by_climate = spells["rows"].to_numpy(), (spells["judged_on"] == JudgedOn.CLIMATE).to_numpy()
    table = {
        "track": book.track[rows],
        "area": spells["area"],
        "started_utc": to_times(spells["start_s"] / HOUR_S),
        "ended_utc": to_times(spells["end_s"] / HOUR_S),
        "judged_on": JudgedOn.names(np.where(spells["judged"].isna(), -1, spells["judged_on"])),
        "amount": spells["judged"],
        "expected": spells["expected"],
        "report_id": pd.arrays.IntegerArray(book.ids[rows], by_climate),
    }
    return pd.DataFrame(table)
