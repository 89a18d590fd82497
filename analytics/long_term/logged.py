"""What a voyage's logs give for slams and for hours beyond a level, beside what the climate gives for those hours."""

from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from ...models.climate.areas import NO_AREA
from ...models.core.arrays import Bools, Floats
from ...models.design.routes import RouteExposure
from ...models.navigation.clock import month_of, to_hours
from ...models.settings import Settings
from ...models.voyage.quantities import QUANTITIES
from ..checks.girder import girder_at_sea
from ..checks.high_speed import fast_ship
from ..checks.loaded_ship import loaded_ship_of
from ..motions.passage import Key
from ..voyage_case import VoyageCase
from .responses import Cell, LongTermResponses, planned_hours
from .results import NEGLIGIBLE_H


class Tally(NamedTuple):
    voyage: str
    measure: str
    quantity: str
    item: str
    level_value: float
    planned: float
    logged_h: float
    expected: float
    logged: float


def tallies(case: VoyageCase, reports: pd.DataFrame, responses: pd.DataFrame) -> Iterator[Tally]:
    """A voyage's tallies, from her `reports` and the `responses` recomputed from them.

    Where her loading condition changes, the plan takes the worst one, and the log adds up the hours in each.
    """
    transport, climate, settings = case.transport, case.climate, case.settings
    log, planned = _Log(reports, responses, settings), planned_hours(transport, climate, settings)
    if not (cells := [*(planned | log.spent_h())]):
        return
    levels = transport.voyage.long_term.levels if transport.voyage.long_term else {}
    logs = [log.during(*span_h) for span_h in pairwise(transport.condition_edges_h)]
    parts: dict[tuple[str, str, str], dict[int, Tally]] = {}
    for place, (condition, own) in enumerate(zip(transport.conditions, logs, strict=True)):
        loaded = loaded_ship_of(condition, settings)
        ship = LongTermResponses(girder_at_sea(loaded), fast_ship(loaded), condition, levels, cells, climate, settings)
        for tally in (*_slams(ship, own, planned), *_hours_beyond(ship, own, planned)):
            parts.setdefault(tally[:3], {})[place] = Tally(transport.id, *tally)
    for own in parts.values():
        yield _together(own, logs)


def _together(parts: Mapping[int, Tally], logs: Sequence["_Log"]) -> Tally:
    """One tally from that of each loading condition. What is unknown in one of them is unknown in all."""
    first = next(iter(parts.values()))
    if len(logs) == 1 or QUANTITIES[first.quantity].by_condition:
        return first
    unknown = first._replace(planned=np.nan, logged_h=0, expected=np.nan, logged=np.nan)
    every = [parts.get(place, unknown) for place in range(len(logs))]
    sailed = [each for each, log in zip(every, logs, strict=True) if len(log.hours)] or [unknown]
    sums = {name: sum(getattr(each, name) for each in sailed) for name in ("logged_h", "expected", "logged")}
    return first._replace(planned=float(np.max([each.planned for each in every])), **sums)


_Figures = tuple[str, str, str, float, float, float, float, float]


def _slams(ship: LongTermResponses, log: "_Log", planned: dict[Cell, float]) -> Iterator[_Figures]:
    for measure, column in (("slams", "calculated_as_logged"), ("slams_head_seas", "calculated")) if ship.fast else ():
        rate, head_seas = log.values(("slam_rate", ""), column), column == "calculated"
        known = np.isfinite(rate)
        ahead, expected = (
            ship.slams(spent_h, head_seas=head_seas) if spent_h else np.nan for spent_h in (planned, log.spent_h(known))
        )
        logged = float(rate[known] @ log.hours[known]) if known.any() else np.nan
        yield measure, "slam_rate", "", np.nan, ahead, log.hours[known].sum(), expected, logged


def _hours_beyond(ship: LongTermResponses, log: "_Log", planned: dict[Cell, float]) -> Iterator[_Figures]:
    """The expected and the logged hours beyond each level. Both count only seas in which the response is known."""
    spent_h = log.spent_h()
    for key in ship.responses:
        if (level := ship.level(key)) is None:
            continue
        sign, values = QUANTITIES[key[0]].sign, log.values(key, "calculated")
        ahead, expected = (ship.distribution(key, hours).hours_beyond(sign * level) for hours in (planned, spent_h))
        both = (expected.mild, log.hours[sign * values > sign * level].sum())
        whole_route = ahead.value(NEGLIGIBLE_H) if planned else np.nan
        expected_h, logged_h = both if not np.isnan(values).all() else (np.nan, np.nan)
        yield "hours_beyond", *key, level, whole_route, log.hours.sum(), expected_h, logged_h


class _Log:
    """The reports at sea that have a usable wave height and a climate. Each represents the hours nearest to it."""

    def __init__(self, reports: pd.DataFrame, responses: pd.DataFrame, settings: Settings) -> None:
        usable = reports["usable_wave_height_m"].notna() & ~reports["in_port"] & (reports["area"] != NO_AREA)
        ordered = reports[usable].sort_values(["time_utc", "measured", "report_id"])
        self._reports, self._responses = ordered.drop_duplicates("time_utc", keep="last"), responses
        self._times_h, rules = to_hours(self._reports["time_utc"]), settings.comparison
        halves = np.minimum(np.diff(self._times_h) / 2, rules.coverage_h)
        ends = halves[[0, -1]] if len(halves) else np.full(2, rules.report_interval_h / 2)
        self.hours: Floats = (np.r_[ends[0], halves] + np.r_[halves, ends[1]])[: len(self._reports)]

    def during(self, from_h: float, until_h: float) -> Self:
        own, chosen = copy(self), (from_h <= self._times_h) & (self._times_h < until_h)
        own._reports, own._times_h, own.hours = self._reports[chosen], self._times_h[chosen], self.hours[chosen]
        return own

    def values(self, key: Key, column: str) -> Floats:
        if key[0] == "wave_height":
            return self._reports["usable_wave_height_m"].to_numpy(float)
        every = self._responses
        own = every[(every["quantity"] == key[0]) & (every["item"] == key[1])].set_index("report_id")
        return own[column].reindex(self._reports["report_id"]).to_numpy(float, na_value=np.nan)

    def spent_h(self, counted: Bools | slice = slice(None)) -> dict[Cell, float]:
        area = self._reports["area"].to_numpy(np.int64)
        return RouteExposure.of_pieces(area[counted], month_of(self._times_h)[counted], self.hours[counted]).hours
