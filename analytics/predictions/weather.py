"""The design sea state and wind of each area that tracks cross, and of each track as a whole."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Self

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
        for key, rows in by_area_and_month(np.where(np.isfinite(self.hs_m), self.area, NO_AREA), self.month):
            range_s[rows] = period_range_s(climate.waves[key], self.hs_m[rows], settings.design)
            outside = rows[(resonant_s < range_s[rows, 0]) | (resonant_s > range_s[rows, 1])]
            if len(outside):
                resonant_m[outside] = equally_rare_height_m(climate.waves[key], self.hs_m[outside], resonant_s)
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
    for key, rows in by_area_and_month(np.where(np.isfinite(hs_m), area, NO_AREA), month):
        heights_m, which = np.unique(hs_m[rows], return_inverse=True)
        periods_s[rows] = likely_periods_s(climate.waves[key], heights_m, settings)[which]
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
    areas = _computed(pieces, chosen, climate, settings)
    listed = [(track, area) for track, approved in approvals.items() for area in approved.areas]
    if listed:
        # An approved area that the plan does not cross still has its values, should the ship go there.
        areas = areas.merge(pd.DataFrame(listed, columns=["track", "area"]), how="outer")
    by_area = {(track, area): approvals[track].areas[area] for track, area in listed}
    areas = _approve(areas.assign(wave_area=areas["area"], wind_area=areas["area"]), by_area, settings)
    for_voyage = {(track, WHOLE_VOYAGE): approved for track, approved in approvals.items()}
    areas["lacks_climate"] = (areas["area"] == NO_AREA) & (areas["hours"] > 0)
    voyages = _approve(_withheld(_most_severe(areas, tracks), areas, approvals), for_voyage, settings)
    table = pd.concat([areas.sort_values(["track", "entered_h"]), voyages], ignore_index=True)
    table = table.sort_values("track", kind="stable", ignore_index=True)
    seas = _seas(table, climate, settings)
    extreme_m = extreme_height_m(seas.hs_m, seas.mean_periods_s[:, 0], settings)
    table["hmax_m"] = table["hmax_m"].fillna(pd.Series(extreme_m))
    return DesignWeather(table.drop(columns=["stated_periods_s", "paper_month", "paper_hs_m"]), seas)


def _seas(table: pd.DataFrame, climate: Climate, settings: DesignSettings) -> DesignSeas:
    hs_m, paper_m = (table[name].to_numpy(dtype=float) for name in ("hs_m", "paper_hs_m"))
    paper_m = np.where(paper_m < hs_m, paper_m, np.nan)
    area = table["wave_area"].where(table["month"].notna(), NO_AREA).to_numpy(dtype=np.int64)
    month, paper_month = (table[name].fillna(0).to_numpy(dtype=np.int64) for name in ("month", "paper_month"))
    stated = table["stated_periods_s"].dropna()
    width = max([settings.periods, *map(len, stated)])

    def periods_s(heights_m: Floats, months: Ints) -> Floats:
        found = np.full((len(table), width), np.nan)
        found[:, : settings.periods] = likely_periods(area, months, heights_m, climate, settings)
        for row, given in zip(stated.index, stated, strict=True):
            found[row] = [*sorted(given), *[np.nan] * (width - len(given))]
        return found

    return DesignSeas(
        hs_m=hs_m,
        mean_periods_s=periods_s(hs_m, month),
        area=np.where(table["stated_periods_s"].isna(), area, NO_AREA),
        month=month,
        paper_hs_m=paper_m,
        paper_periods_s=periods_s(paper_m, paper_month),
        wind_10min_kn=table["wind_10min_kn"].to_numpy(dtype=float),
        wind_1min_kn=table["wind_1min_kn"].to_numpy(dtype=float),
    )


def _computed(pieces: pd.DataFrame, chosen: pd.DataFrame, climate: Climate, settings: DesignSettings) -> pd.DataFrame:
    """A row for each track and area, with the hours of all its visits and the worst month that they touch."""
    cell, hours = ["track", "area"], pieces["hours"]
    areas = (
        pieces.assign(assumed_hours=hours * pieces["assumed"], outside_hours=hours * pieces["outside"])
        .groupby(cell, as_index=False)
        .agg(
            entered_h=("start_h", "min"),
            hours=("hours", "sum"),
            assumed_hours=("assumed_hours", "sum"),
            outside_hours=("outside_hours", "sum"),
        )
    )
    months = pieces.loc[pieces["area"] != NO_AREA, [*cell, "month"]].drop_duplicates().merge(areas[[*cell, "hours"]])
    total_h = months["hours"].to_numpy()
    hs_m, paper_m, wind_kn = np.zeros((3, len(months)))
    wave_source, wind_source = np.empty((2, len(months)), dtype=object)
    for key, rows in by_area_and_month(months["area"].to_numpy(), months["month"].to_numpy()):
        waves, wind = climate.waves[key], climate.wind[key]
        hs_m[rows], wave_source[rows] = design_height_m(waves, total_h[rows], settings), waves.source
        paper_m[rows] = paper_height_m(waves, total_h[rows], settings)
        wind_kn[rows], wind_source[rows] = design_wind_ms(wind, settings) / KNOT_MS, wind.source
    papers = _worst(months[cell].assign(paper_month=months["month"], paper_hs_m=paper_m), "paper_hs_m", cell)
    # Of the months that the floor makes equal, the roughest comes first, and so decides.
    waves_by_month = (
        months[[*cell, "month"]]
        .assign(hs_m=hs_m, wave_source=wave_source, method=van_hoorn_of(settings))
        .take(np.argsort(-paper_m, kind="stable"))
        .merge(papers, how="left")
    )
    if len(chosen):
        waves_by_month = pd.concat([waves_by_month[~waves_by_month["track"].isin(chosen["track"])], chosen])
    wind_by_month = months[cell].assign(wind_month=months["month"], wind_10min_kn=wind_kn, wind_source=wind_source)
    areas = areas.merge(_worst(waves_by_month, "hs_m", cell), how="left")
    areas = areas.merge(_worst(wind_by_month, "wind_10min_kn", cell), how="left")
    # An area that only a rejected report lies in has its values, but was not crossed.
    crossed = pieces.loc[(hours > 0) | ~pieces["assumed"], cell].drop_duplicates().assign(crossed=True)
    areas["hours"] = areas["hours"].where(areas[cell].merge(crossed, how="left")["crossed"].notna().to_numpy())
    return areas.assign(wind_1min_kn=areas["wind_10min_kn"] * settings.gust_factor)


def _worst(table: pd.DataFrame, column: str, keys: list[str]) -> pd.DataFrame:
    return table.dropna(subset=column).sort_values(column, ascending=False, kind="stable").drop_duplicates(keys)


def _most_severe(areas: pd.DataFrame, tracks: int) -> pd.DataFrame:
    """Each track's row: the waves of its most severe area, and the wind of its windiest."""
    crossed = areas[areas["hours"].notna() | ~areas["track"].isin(areas.loc[areas["hours"].notna(), "track"])]
    totals = crossed.groupby("track")[["hours", "assumed_hours", "outside_hours"]].sum(min_count=1)
    waves = ["wave_area", "month", "hs_m", "hmax_m", "wave_source", "method", "stated_periods_s"]
    waves += ["paper_month", "paper_hs_m"]
    # Of the areas that the floor makes equal, the roughest decides.
    roughest_first = crossed.sort_values("paper_hs_m", ascending=False, kind="stable")
    parts = [
        totals,
        crossed.groupby("track")[["entered_h"]].min(),
        _worst(roughest_first, "hs_m", ["track"]).set_index("track")[waves],
        _worst(crossed, "wind_10min_kn", ["track"]).set_index("track")[list(_WIND)],
    ]
    voyages = pd.concat([part.reindex(range(tracks)) for part in parts], axis=1)
    return voyages.rename_axis("track").reset_index().assign(area=WHOLE_VOYAGE)


def _withheld(voyages: pd.DataFrame, areas: pd.DataFrame, approvals: Mapping[int, Approved]) -> pd.DataFrame:
    """The voyages' rows, with no wave or wind for those that have hours with no climate: those may be the worst.

    An approved height keeps the area and month that give it its periods.
    """
    lacking = voyages["track"].isin(areas.loc[areas["lacks_climate"], "track"])
    has_height = voyages["track"].isin([track for track, approved in approvals.items() if approved.hs_m])
    computed = ("hs_m", "hmax_m", "wave_source", "method", "paper_hs_m", *_WIND)
    return voyages.assign(
        **{name: voyages[name].mask(lacking) for name in computed},
        **{name: voyages[name].mask(lacking & ~has_height) for name in ("wave_area", "month", "stated_periods_s")},
        lacks_climate=lacking,
    )


def _approve(
    table: pd.DataFrame, approvals: Mapping[tuple[int, int], ApprovedValues], settings: DesignSettings
) -> pd.DataFrame:
    rows = {key: row for row, key in enumerate(zip(table["track"].tolist(), table["area"].tolist(), strict=True))}
    given = {name: np.full(len(table), np.nan) for name in _APPROVABLE}
    table = table.reindex(columns=table.columns.union(["hmax_m", "stated_periods_s"], sort=False))
    periods_s = table["stated_periods_s"].to_numpy(dtype=object, copy=True)
    restated = np.zeros(len(table), dtype=bool)
    for key, approved in approvals.items():
        for name in _APPROVABLE:
            given[name][rows[key]] = getattr(approved, name) or np.nan
        if approved.hs_m or approved.mean_periods_s:
            periods_s[rows[key]], restated[rows[key]] = approved.mean_periods_s, True
    mean_kn, gust_kn = given["wind_10min_kn"], given["wind_1min_kn"]
    given["wind_10min_kn"] = np.where(np.isnan(mean_kn), gust_kn / settings.gust_factor, mean_kn)
    given["wind_1min_kn"] = np.where(np.isnan(gust_kn), mean_kn * settings.gust_factor, gust_kn)
    table["hmax_m"] = table["hmax_m"].mask(restated)
    waves, wind = np.isfinite(given["hs_m"]), np.isfinite(given["wind_10min_kn"])
    return table.assign(
        **{name: np.where(np.isnan(values), table[name], values) for name, values in given.items()},
        stated_periods_s=periods_s,
        sea_approved=restated,
        paper_hs_m=table["paper_hs_m"].mask(waves),
        wave_source=table["wave_source"].astype("str").mask(waves, APPROVED),
        wind_source=table["wind_source"].astype("str").mask(wind, APPROVED),
    )
