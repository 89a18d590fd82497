"""The design sea state and wind of each area that tracks cross, and of each track as a whole."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np
import pandas as pd

from ...models.climate.areas import NO_AREA
from ...models.climate.climate import Climate, by_area_and_month
from ...models.core.arrays import Floats, Ints
from ...models.core.units import HOUR_S, KNOT_MS
from ...models.design.van_hoorn import (
    design_height_m,
    design_wind_ms,
    equally_rare_height_m,
    extreme_height_m,
    likely_periods_s,
    paper_height_m,
    period_range_s,
)
from ...models.seakeeping.rao_set import Motions
from ...models.seakeeping.sea_search import SeaSearch
from ...models.seakeeping.spectra import Spectrum
from ...models.settings import Settings
from ...models.settings.design import DesignSettings
from ...models.voyage.approved import Approved, ApprovedValues
from ..motions.sea_states import SeaStates
from .methods import van_hoorn_of

WHOLE_VOYAGE = -1
"""In place of an area's number, in the row for the voyage as a whole."""

APPROVED = "approved"
"""The source of a value that comes from the voyage's `[design]` table."""

_APPROVABLE = ("hs_m", "hmax_m", "wind_10min_kn", "wind_1min_kn")
_WIND = ("wind_area", "wind_month", "wind_10min_kn", "wind_1min_kn", "wind_source")
_FOR_THE_SEAS = ("stated_periods_s", "paper_month", "paper_hs_m")
_WAVES = ("wave_area", "month", "hs_m", "hmax_m", "wave_source", "method", *_FOR_THE_SEAS)
_HOURS = ("hours", "assumed_hours", "outside_hours")

_Columns = dict[str, np.ndarray]
"""A table as arrays. For the few rows of one voyage, pandas would take over ten times as long."""


@dataclass(frozen=True, eq=False)
class DesignSeas:
    """Each array has a row for each design sea."""

    hs_m: Floats
    mean_periods_s: Floats
    """The likely or the approved ones, padded with NaN."""
    area: Ints
    """With the month, the climate that gives the range of periods. `NO_AREA` where the periods are approved."""
    month: Ints
    paper_hs_m: Floats
    """The paper's height where the floor on calm routes has raised it, and otherwise NaN."""
    paper_periods_s: Floats
    wind_10min_kn: Floats
    wind_1min_kn: Floats

    def take(self, rows: Ints) -> Self:
        return type(self)(*(getattr(self, field.name)[rows] for field in fields(self)))

    def sea_states(
        self, motions: Motions | None, climate: Climate, method: DesignSettings, settings: Settings
    ) -> SeaStates:
        """The sea states to search, by the voyage's own `method`."""
        search = None if method.as_paper else self._search(motions, climate.with_fit(method.fit), settings)
        return SeaStates(
            kind="design",
            hs_m=self.hs_m,
            mean_periods_s=self.mean_periods_s,
            duration_s=np.full(len(self.hs_m), settings.design.sea_state_h * HOUR_S),
            wind_10min_kn=self.wind_10min_kn,
            wind_1min_kn=self.wind_1min_kn,
            search=search,
            as_paper=method.as_paper,
        )

    def period_ranges_s(self, climate: Climate, method: DesignSettings, settings: Settings) -> Floats:
        """The shortest and the longest mean period of each; NaN where only its own periods are tried."""
        search = self.sea_states(None, climate, method, settings).search
        return search.period_range_s if search else np.full((len(self.hs_m), 2), np.nan)

    def _search(self, motions: Motions | None, climate: Climate, settings: Settings) -> SeaSearch:
        count, natural_s = len(self.hs_m), motions.roll_period_s if motions else None
        peak_per_mean = Spectrum.chosen(settings.motions).peak_period_s(np.ones(1)).item()
        resonant_s = natural_s / peak_per_mean if natural_s else np.nan
        range_s, resonant_m = np.full((count, 2), np.nan), np.full(count, np.nan)
        area = np.where(np.isfinite(self.hs_m), self.area, NO_AREA)
        for waves, rows in climate.by_periods(area, self.month):
            range_s[rows] = period_range_s(waves, self.hs_m[rows], settings.design)
        outside = (resonant_s < range_s[:, 0]) | (resonant_s > range_s[:, 1])
        for key, rows in by_area_and_month(np.where(outside, area, NO_AREA), self.month):
            resonant_m[rows] = equally_rare_height_m(climate.waves[key], self.hs_m[rows], resonant_s)
        return SeaSearch(range_s, resonant_m, resonant_s, self.paper_hs_m, self.paper_periods_s)


@dataclass(frozen=True, eq=False)
class DesignWeather:
    table: pd.DataFrame
    """By track: its areas in order of entry, then `WHOLE_VOYAGE`, which names its `wave_area` and `wind_area`."""
    seas: DesignSeas
    """A row for each of the table's."""


def likely_periods(area: Ints, month: Ints, hs_m: Floats, climate: Climate, settings: DesignSettings) -> Floats:
    """The most probable mean periods of each height in its area and month; NaN where either is unknown."""
    periods_s = np.full((len(hs_m), settings.periods), np.nan)
    known = np.flatnonzero(np.isfinite(hs_m))
    for waves, rows in climate.by_periods(area[known], month[known]):
        which, heights_m = pd.factorize(hs_m[known[rows]])
        periods_s[known[rows]] = likely_periods_s(waves, heights_m, settings)[which]
    return periods_s


def design_weather(
    pieces: pd.DataFrame,
    tracks: int,
    approvals: Mapping[int, Approved],
    chosen: pd.DataFrame,
    climate: Climate,
    settings: DesignSettings,
) -> DesignWeather:
    """The design weather by area and by voyage. An approved value replaces the computed one, and what depends on it.

    `pieces` are visits cut `by_month`, and `chosen` the heights of the tracks that have a method of their own.
    """
    by_area = {(track, area): own for track, approved in approvals.items() for area, own in approved.areas.items()}
    areas = _approve(_computed(pieces, list(by_area), chosen, climate, settings), by_area, settings)
    areas["lacks_climate"] = (areas["area"] == NO_AREA) & (areas["hours"] > 0)
    for_voyage = {(track, WHOLE_VOYAGE): approved for track, approved in approvals.items()}
    voyages = _approve(_withheld(_most_severe(areas, tracks), areas, approvals), for_voyage, settings)
    both = {name: np.concatenate([areas[name], voyages[name]]) for name in areas}
    order = np.lexsort((both["entered_h"], both["area"] == WHOLE_VOYAGE, both["track"]))
    table = {name: values[order] for name, values in both.items()}
    seas = _seas(table, climate, settings)
    extreme_m = extreme_height_m(seas.hs_m, seas.mean_periods_s[:, 0], settings)
    table["hmax_m"] = np.where(np.isnan(table["hmax_m"]), extreme_m, table["hmax_m"])
    return DesignWeather(_frame(table), seas)


def _frame(table: _Columns) -> pd.DataFrame:
    columns: dict[str, Any] = {name: values for name, values in table.items() if name not in _FOR_THE_SEAS}
    for name in ("method", "wave_source", "wind_source"):
        columns[name] = pd.array(table[name], dtype="str")
    for name in ("month", "wind_month", "wave_area", "wind_area"):
        if not np.isnan(table[name]).any():
            columns[name] = table[name].astype(np.int64)
    return pd.DataFrame(columns)


def _seas(table: _Columns, climate: Climate, settings: DesignSettings) -> DesignSeas:
    hs_m, stated = table["hs_m"], table["stated_periods_s"]
    paper_m = np.where(table["paper_hs_m"] < hs_m, table["paper_hs_m"], np.nan)
    area = np.where(np.isnan(table["month"]), NO_AREA, table["wave_area"]).astype(np.int64)
    month, paper_month = (np.nan_to_num(table[name]).astype(np.int64) for name in ("month", "paper_month"))
    is_stated = pd.notna(stated)
    width = max([settings.periods, *map(len, stated[is_stated])])

    def periods_s(heights_m: Floats, months: Ints) -> Floats:
        found = np.full((len(hs_m), width), np.nan)
        found[:, : settings.periods] = likely_periods(area, months, heights_m, climate, settings)
        for row in np.flatnonzero(is_stated):
            found[row] = [*sorted(stated[row]), *[np.nan] * (width - len(stated[row]))]
        return found

    return DesignSeas(
        hs_m=hs_m,
        mean_periods_s=periods_s(hs_m, month),
        area=np.where(is_stated, NO_AREA, area),
        month=month,
        paper_hs_m=paper_m,
        paper_periods_s=periods_s(paper_m, paper_month),
        wind_10min_kn=table["wind_10min_kn"],
        wind_1min_kn=table["wind_1min_kn"],
    )


def _computed(
    pieces: pd.DataFrame,
    listed: list[tuple[int, int]],
    chosen: pd.DataFrame,
    climate: Climate,
    settings: DesignSettings,
) -> _Columns:
    """A row for each track and area, with the hours of all its visits and the worst month that they touch.

    An approved area that the plan does not cross is `listed`, and has a row too, should the ship go there.
    """
    piece, own = ({name: column.to_numpy() for name, column in table.items()} for table in (pieces, chosen))
    keys = [np.column_stack([each["track"], each["area"]]) for each in (piece, own)] + [np.reshape(listed, (-1, 2))]
    cells, cell_of = np.unique(np.concatenate(keys).astype(np.int64), axis=0, return_inverse=True)
    cell, own_cell, _ = np.split(cell_of.ravel(), np.cumsum([len(pieces), len(chosen)]))
    count, hours, assumed = len(cells), piece["hours"], piece["assumed"].astype(bool)
    totals = _totals(cell, count, piece["start_h"], hours, hours * assumed, hours * piece["outside"])

    # Each month of a cell, where it is first entered.
    firsts = np.sort(np.unique(cell * 13 + piece["month"], return_index=True)[1])
    firsts = firsts[piece["area"][firsts] != NO_AREA]
    month_cell, month = cell[firsts], piece["month"][firsts]
    total_h = totals["hours"][month_cell]
    hs_m, paper_m, wind_kn = np.zeros((3, len(month)))
    wave_source, wind_source = np.empty((2, len(month)), dtype=object)
    for key, rows in by_area_and_month(piece["area"][firsts], month):
        waves, wind = climate.waves[key], climate.wind[key]
        hs_m[rows], wave_source[rows] = design_height_m(waves, total_h[rows], settings), waves.source
        paper_m[rows] = paper_height_m(waves, total_h[rows], settings)
        wind_kn[rows], wind_source[rows] = design_wind_ms(wind, settings) / KNOT_MS, wind.source

    # Of the months that the floor makes equal, the roughest decides.
    highest, roughest = _worst(month_cell, count, hs_m, paper_m), _worst(month_cell, count, paper_m)
    method = np.full(len(month), van_hoorn_of(settings), dtype=object)
    heights = _take(highest, month=month, hs_m=hs_m, wave_source=wave_source, method=method)
    heights |= _take(np.where(highest < 0, -1, roughest), paper_month=month, paper_hs_m=paper_m)
    own_heights = _take(_worst(own_cell, count, own["hs_m"]), **{name: own[name] for name in heights})
    has_own = np.isin(cells[:, 0], own["track"])
    winds = _take(_worst(month_cell, count, wind_kn), wind_month=month, wind_10min_kn=wind_kn, wind_source=wind_source)
    # An area that only a rejected report lies in has its values, but was not crossed.
    crossed = np.isin(np.arange(count), cell[(hours > 0) | ~assumed])
    return {
        "track": cells[:, 0],
        "area": cells[:, 1],
        **totals,
        "hours": np.where(crossed, totals["hours"], np.nan),
        **{name: np.where(has_own, own_heights[name], values) for name, values in heights.items()},
        **winds,
        "wind_1min_kn": winds["wind_10min_kn"] * settings.gust_factor,
        "wave_area": cells[:, 1],
        "wind_area": cells[:, 1],
        "hmax_m": np.full(count, np.nan),
        "stated_periods_s": np.full(count, None),
    }


def _totals(group: Ints, count: int, entered_h: Floats, *hours: Floats) -> _Columns:
    """When each of so many groups is first entered, and the sums of its `_HOURS`. NaN where it has none."""
    first_h, sums = np.full(count, np.nan), np.full((len(hours), count), np.nan)
    np.fmin.at(first_h, group, entered_h)
    found = pd.DataFrame(np.column_stack(hours)).groupby(group).sum(min_count=1)
    sums[:, found.index.to_numpy()] = found.to_numpy().T
    return {"entered_h": first_h, **dict(zip(_HOURS, sums, strict=True))}


def _worst(group: Ints, count: int, values: Floats, *ties: Floats) -> Ints:
    """For each of so many groups, the row of its highest value, or -1. A tie goes by `ties`, and then to the first."""
    order = np.lexsort([-each for each in (*ties, values)])
    order = order[~np.isnan(values[order])]
    groups, firsts = np.unique(group[order], return_index=True)
    rows = np.full(count, -1)
    rows[groups] = order[firsts]
    return rows


def _take(rows: Ints, **columns: np.ndarray) -> _Columns:
    """Those rows of the columns, with NaN for a row of -1."""
    return {name: np.append(values, np.nan)[rows] for name, values in columns.items()}


def _most_severe(areas: _Columns, tracks: int) -> _Columns:
    """Each track's row: the waves of its most severe area, and the wind of its windiest."""
    has_hours = ~np.isnan(areas["hours"])
    rows = has_hours | ~np.isin(areas["track"], areas["track"][has_hours])
    crossed, track = {name: values[rows] for name, values in areas.items()}, areas["track"][rows]
    # Of the areas that the floor makes equal, the roughest decides.
    highest = _worst(track, tracks, crossed["hs_m"], crossed["paper_hs_m"])
    return {
        "track": np.arange(tracks),
        "area": np.full(tracks, WHOLE_VOYAGE),
        **_totals(track, tracks, crossed["entered_h"], *(crossed[name] for name in _HOURS)),
        **_take(highest, **{name: crossed[name] for name in _WAVES}),
        **_take(_worst(track, tracks, crossed["wind_10min_kn"]), **{name: crossed[name] for name in _WIND}),
    }


def _withheld(voyages: _Columns, areas: _Columns, approvals: Mapping[int, Approved]) -> _Columns:
    """The voyages' rows, with no wave or wind for those that have hours with no climate: those may be the worst.

    An approved height keeps the area and month that give it its periods.
    """
    lacking = np.isin(voyages["track"], areas["track"][areas["lacks_climate"]])
    has_height = np.isin(voyages["track"], [track for track, approved in approvals.items() if approved.hs_m])
    withheld = dict.fromkeys(("hs_m", "hmax_m", "wave_source", "method", "paper_hs_m", *_WIND), lacking)
    withheld |= dict.fromkeys(("wave_area", "month", "stated_periods_s"), lacking & ~has_height)
    blanked = {name: np.where(rows, np.nan, voyages[name]) for name, rows in withheld.items()}
    return {**voyages, **blanked, "lacks_climate": lacking}


def _approve(
    table: _Columns, approvals: Mapping[tuple[int, int], ApprovedValues], settings: DesignSettings
) -> _Columns:
    rows = {key: row for row, key in enumerate(zip(table["track"].tolist(), table["area"].tolist(), strict=True))}
    given = {name: np.full(len(rows), np.nan) for name in _APPROVABLE}
    periods_s, restated = table["stated_periods_s"].copy(), np.zeros(len(rows), dtype=bool)
    for key, approved in approvals.items():
        for name in _APPROVABLE:
            given[name][rows[key]] = getattr(approved, name) or np.nan
        if approved.hs_m or approved.mean_periods_s:
            periods_s[rows[key]], restated[rows[key]] = approved.mean_periods_s, True
    mean_kn, gust_kn = given["wind_10min_kn"], given["wind_1min_kn"]
    given["wind_10min_kn"] = np.where(np.isnan(mean_kn), gust_kn / settings.gust_factor, mean_kn)
    given["wind_1min_kn"] = np.where(np.isnan(gust_kn), mean_kn * settings.gust_factor, gust_kn)
    table = {**table, "hmax_m": np.where(restated, np.nan, table["hmax_m"])}
    waves, wind = np.isfinite(given["hs_m"]), np.isfinite(given["wind_10min_kn"])
    return {
        **table,
        **{name: np.where(np.isnan(values), table[name], values) for name, values in given.items()},
        "stated_periods_s": periods_s,
        "sea_approved": restated,
        "paper_hs_m": np.where(waves, np.nan, table["paper_hs_m"]),
        "wave_source": np.where(waves, APPROVED, table["wave_source"]),
        "wind_source": np.where(wind, APPROVED, table["wind_source"]),
    }
