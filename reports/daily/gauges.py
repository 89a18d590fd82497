"""How much of each limit and design value a voyage has used: on her last day, so far, and in the forecast."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from ...models.voyage.quantities import SUMMED
from ..pages.voyage_conclusion import has_bearing
from ..pages.voyage_data import VoyageData
from ..reading import Basis, Row, Rows, is_stated_limit

State = Literal["within", "unknown", "possible", "exceeded"]
BREACHES = ("exceeded", "possible")
_RANKS = {"within": 0, "unknown": 1, "possible": 2, "exceeded": 3}


@dataclass(frozen=True)
class Use:
    """The worst of some span of time, against a threshold."""

    state: State
    ratio: float | None = None
    value: float | None = None
    is_bound: bool = False
    item: str | None = None

    @property
    def severity(self) -> tuple[int, float]:
        return _RANKS[self.state], (math.inf if self.state == "exceeded" else -1) if self.ratio is None else self.ratio


@dataclass(frozen=True, eq=False)
class Gauge:
    """One threshold of one item. A use is None where there is no such span: no report yet, or nothing ahead."""

    row: Row
    """Of the query `voyage_values`."""
    last_day: Use | None
    so_far: Use | None
    ahead: Use | None

    @property
    def uses(self) -> list[Use]:
        return [use for use in (self.last_day, self.so_far, self.ahead) if use]

    @property
    def is_breached(self) -> bool:
        return any(use.state in BREACHES for use in self.uses)

    @property
    def severity(self) -> tuple[int, float]:
        """Breaches first. What is merely unknown ranks by the share that is known."""
        ranks = [use.severity[0] for use in self.uses if use.state in BREACHES]
        return max(ranks, default=0), max((use.severity[1] for use in self.uses), default=-1)


def worst(uses: Iterable[Use | None]) -> Use | None:
    return max(filter(None, uses), key=lambda use: use.severity, default=None)


def gauges(data: VoyageData, last_day: Rows, basis: Basis) -> list[Gauge]:
    """The worst first. `last_day` are the rows of the query `voyage_last_day`."""
    days = {(row.quantity, row.item, row.level): row for row in last_day}
    hours: dict[tuple[str, str | None], Rows] = defaultdict(list)
    for hour in data.forecast_outlook:
        hours[hour.quantity, hour.item].append(hour)
    stated = {(row.quantity, row.item) for row in data.values if is_stated_limit(row)}
    found = []
    for row in data.values:
        key, is_limit = (row.quantity, row.item), basis.is_limited(row)
        if is_limit and key in stated and not is_stated_limit(row):
            continue  # the stated limit is the stricter
        day, ahead = days.get((*key, row.level)), _ahead(row, hours[key], data, is_limit=is_limit)
        if not (has_bearing(row, basis) or (ahead and ahead.state in BREACHES)):
            continue
        on_last_day = day and Use(day.verdict, day.ratio, day.value, day.judged_on == "worst_heading", row.item)
        so_far = Use(_state(row), row.ratio, row.judged_value, row.judged_on == "worst_heading", row.item)
        found.append(Gauge(row, *((on_last_day, so_far) if data.voyage.reports else (None, None)), ahead))
    return sorted(found, key=lambda gauge: gauge.severity, reverse=True)


def _state(row: Row) -> State:
    return "possible" if row.possible else row.verdict


def _ahead(row: Row, hours: Rows, data: VoyageData, *, is_limit: bool) -> Use | None:
    """Only a forecast that is current, and gives the quantity for every hour that has waves, says `within`."""
    if not (data.forecast and data.forecast_outlook):
        return None
    known = [use for hour in hours if (use := hour_use(hour, is_limit=is_limit)).state != "unknown"]
    if not (use := worst(known)):
        return Use("unknown", item=row.item)
    covered = sum(hour.quantity == "wave_height" and hour.value is not None for hour in data.forecast_outlook)
    if use.state in BREACHES or (data.forecast.state == "current" and len(known) >= covered):
        return use
    if data.forecast.state == "stale" or row.quantity in SUMMED:
        return Use("unknown", item=row.item)
    return Use("unknown", use.ratio, use.value, use.is_bound, row.item)


def hour_use(hour: Row, *, is_limit: bool) -> Use:
    """A row of `forecast_outlook`, against its limit or against its design value."""
    threshold, ratio = (hour.limit_value, hour.limit_ratio) if is_limit else (hour.design_value, hour.design_ratio)
    is_bound = hour.judged_on == "worst_heading"
    if threshold is None or hour.beyond is None:
        return Use("unknown", item=hour.item)
    beyond = hour.beyond and (ratio is None or ratio > 1)
    state = "within" if not beyond else "possible" if is_bound else "exceeded"
    return Use(state, ratio, math.inf if hour.value is None else hour.value, is_bound, hour.item)
