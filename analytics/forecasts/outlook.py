"""Every quantity in each hour of a forecast, against its design value and its limit."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from ...models.core.arrays import Floats
from ...models.core.results import Quantity
from ...models.core.units import HOUR_S
from ...models.logs.columns import COVERS, WAVE_PARTS, WAVES
from ...models.navigation.clock import month_of, to_times
from ...models.seakeeping.sea_search import EVERY_HEADING
from ...models.voyage.limits import BY_HEADING, HEADING_QUANTITY, InForce
from ...models.voyage.quantities import QUANTITIES
from ..checks.stated_limits import motion_period_s
from ..comparison.logbook import first_known, main_period_s
from ..comparison.verdicts import is_beyond, ratio
from ..motions.passage import Key, Passage, Response
from ..motions.sea_states import SeaStates, logged_systems
from ..predictions.sums import hourly_in_climate
from ..predictions.weather import likely_periods
from ..responses import responses_at
from ..voyage_case import VoyageCase

_PARTS_OF_TOTAL = (0.8, 1.25)
"""The parts of a sea stand for it only if they come to about this share of its height. NOAA's come to 0.96 to 1.17."""


@dataclass(frozen=True)
class SoFar:
    """What the comparison holds of one quantity, for the whole voyage. NaN is unknown."""

    threshold: float = np.nan
    judged_value: float = np.nan
    judged_on: str | None = None
    verdict: str | None = None

    @property
    def is_bound(self) -> bool:
        """Whether a sum may be less than it is given as, so that no breach which follows from it is certain."""
        return self.verdict != "exceeded" and (self.judged_on == "worst_heading" or self.judged_value > self.threshold)


def forecast_outlook(
    case: VoyageCase, weather: pd.DataFrame, so_far: Mapping[Key, SoFar], since_h: float
) -> pd.DataFrame:
    """The rows of `forecast_outlook`, for the hours of `weather`. The sums `so_far` reach to `since_h`."""
    hours = _HoursAhead(case, weather, since_h)
    limits = case.transport.voyage.limits
    keys = {*hours.planned, *(key for key, each in so_far.items() if np.isfinite(each.threshold))}
    keys = {*keys, *limits.among(keys)} - {(HEADING_QUANTITY, "")}
    tables = [
        table
        for key in sorted(keys)
        if key[0] in QUANTITIES and QUANTITIES[key[0]].rests_on != "roll_period"
        for table in _tables(hours, key, so_far.get(key, SoFar()), varies=limits.varies(key[0]))
    ]
    return pd.concat(tables, ignore_index=True)


class _HoursAhead:
    """The sea states of the hours ahead, and the responses to them in the loading condition of each."""

    def __init__(self, case: VoyageCase, weather: pd.DataFrame, since_h: float) -> None:
        self.case, self.weather, self.since_h = case, weather, since_h
        self.hours, lat, lon = (weather[name].to_numpy(float) for name in ("hours", "lat", "lon"))
        settings, reports = case.settings, _as_reports(weather)
        self.area = case.climate.areas.locate(lat, lon, settings.tracks.nearest_area_nm)[0]
        hs_m, wind_kn = weather["total_height_m"].to_numpy(float), weather["wind_speed_kn"].to_numpy(float)
        likely_s = likely_periods(self.area, month_of(self.hours), hs_m, case.climate, settings.design)
        own_s = main_period_s({name: reports[name].to_numpy(float) for name in COVERS[WAVES]})
        duration_s = np.full(len(hs_m), settings.design.sea_state_h * HOUR_S)
        gust_kn = wind_kn * settings.design.gust_factor
        periods_s = np.column_stack([likely_s, own_s])
        self.seas = SeaStates("as_logged", hs_m, periods_s, duration_s, wind_kn, gust_kn, reports)

    def _responses(self, seas: SeaStates) -> dict[Key, Response]:
        own = [Response(name, values) for name, values in self.seas.weather.items()]
        found = responses_at(self.case.transport, self.hours, seas, self.case.settings)
        return {each.key: each for each in (*own, *found)}

    @cached_property
    def planned(self) -> dict[Key, Response]:
        return self._responses(self.seas)

    @cached_property
    def worst_heading(self) -> dict[Key, Response]:
        """At her planned speed, where a design has her slow down. Roll and pitch take every heading too."""
        seas, settings, found = replace(self.seas, kind="calculated"), self.case.settings, {}
        speeds_kn = self.seas.logged("speed_kn").round()
        headings = {f"{motion}headings_deg": EVERY_HEADING for motion in ("roll_", "pitch_", "")}
        for speed_kn in np.unique(speeds_kn).tolist():
            rows = np.flatnonzero(speeds_kn == speed_kn)
            own = settings.model_copy(
                update={"motions": settings.motions.at_speed(speed_kn).model_copy(update=headings)}
            )
            for each in responses_at(self.case.transport, self.hours[rows], seas.take(rows), own):
                found.setdefault(each.key, replace(each, values=seas.filled())).values[rows] = each.values
        return found

    @cached_property
    def in_a_calm(self) -> dict[Key, Response]:
        calm = self.seas.filled(0)
        return self._responses(replace(self.seas, wind_10min_kn=calm, wind_1min_kn=calm))

    @cached_property
    def by_climate(self) -> dict[Key, Floats]:
        """What an hour at each place adds to each sum."""
        pieces = pd.DataFrame({"area": self.area, "month": month_of(self.hours), "start_h": self.hours})
        found = hourly_in_climate(
            self.case.transport, pieces.assign(end_h=self.hours), self.case.climate, self.case.settings
        )
        return {each.key: each.values for each in found}

    def values(self, responses: Mapping[Key, Response], key: Key) -> Floats:
        return responses[key].values if key in responses else self.seas.filled()

    def limit(self, key: Key, own: float | None) -> InForce:
        limits = self.case.transport.voyage.limits
        if not limits.varies(key[0]):
            return limits.in_force(*key, period_s=self.seas.filled(), own=own)
        if key[0] == BY_HEADING:
            assert self.seas.reports is not None
            systems = logged_systems(self.seas.reports)
            return limits.in_force(*key, heading_deg=systems.heading_deg, heights_m=systems.hs_m)
        period_s = self.seas.filled()
        for condition, rows in self.case.transport.conditions_at(self.hours):
            period_s[rows] = motion_period_s(key[0], Passage(condition, self.seas.take(rows), self.case.settings))
        return limits.in_force(*key, period_s=period_s, own=own)


def _as_reports(weather: pd.DataFrame) -> pd.DataFrame:
    """The weather as a log would have it: the sea and the swells, scaled to the total, or else the total alone."""
    reports = weather.reindex(columns=[*COVERS[WAVES], "wind_speed_kn", "wind_from_deg", "heading_deg", "speed_kn"])
    heights_m, periods_s, from_deg = (
        reports[[f"{part}_{measure}" for part in WAVE_PARTS]].to_numpy(float)
        for measure in ("height_m", "period_s", "from_deg")
    )
    total_m = reports["total_height_m"].to_numpy(float)
    share = np.sqrt(np.nansum(heights_m**2, axis=1)) / total_m
    in_parts = (share >= _PARTS_OF_TOTAL[0]) & (share <= _PARTS_OF_TOTAL[1])
    in_parts &= (np.isnan(heights_m) | np.isfinite(periods_s + from_deg)).all(axis=1)
    for name in COVERS[WAVES]:
        scale = np.where(in_parts, share, 1) if name.endswith("height_m") else 1
        reports[name] = (reports[name] / scale).where(in_parts != name.startswith("total"))
    return reports


def _tables(hours: _HoursAhead, key: Key, so_far: SoFar, *, varies: bool) -> Iterator[pd.DataFrame]:
    quantity = QUANTITIES[key[0]]
    own = hours.planned[key].limit if key in hours.planned else so_far.threshold
    limit = hours.limit(key, own if quantity.against == "limit" else None)
    design = so_far.threshold if quantity.against == "prediction" else np.nan
    if key[0] == BY_HEADING and varies:
        # As in the comparison, the limit by heading is a quantity of its own.
        yield _table(hours, key, QUANTITIES[HEADING_QUANTITY], so_far, np.nan, limit)
        limit = InForce(hours.seas.filled(), hours.seas.filled())
    yield _table(hours, key, quantity, so_far, design, limit)


def _table(
    hours: _HoursAhead, key: Key, quantity: Quantity, so_far: SoFar, design: float, limit: InForce
) -> pd.DataFrame:
    weather, is_weather = hours.weather, key[0] in hours.seas.weather
    stricter = np.fmin if quantity.worse == "higher" else np.fmax
    threshold = stricter(design, limit.strictest)
    value = hours.values(hours.planned, key)
    basis = "forecast" if is_weather else "condition" if quantity.rests_on == "condition" else "as_planned"
    judged_on = hours.seas.filled(basis)
    if not is_weather and np.isnan(value).any():
        judged_on[np.isnan(value)] = "worst_heading"
        value = first_known(value, hours.values(hours.worst_heading, key))
    if not is_weather and (windless := np.isnan(value + hours.seas.wind_10min_kn) & np.isnan(value)).any():
        least = hours.values(hours.in_a_calm, key)
        proven = windless & is_beyond(quantity, least, threshold)
        value, judged_on[proven] = np.where(proven, least, value), "waves_alone"
    if quantity.summed:
        if (judged_on[~np.isnan(value)] == "worst_heading").any():
            judged_on[np.argmax((judged_on == "worst_heading") & ~np.isnan(value)) :] = "worst_heading"
        if so_far.is_bound:
            judged_on[:] = "worst_heading"
        value = _running_sum(hours, key, value, so_far.judged_value)
    # Beyond a limit that is taken at its lowest, with no direction or period, a breach is only possible.
    judged_on[is_beyond(quantity, value, threshold) & ~is_beyond(quantity, value, stricter(design, limit.laxest))] = (
        "worst_heading"
    )
    waves_h, wind_h = weather["waves_issued_h"].to_numpy(float), weather["wind_issued_h"].to_numpy(float)
    of_the_wind = quantity.rests_on == "wind" or (is_weather and key[0] != BY_HEADING)
    table = pd.DataFrame(
        {
            "issued_utc": to_times(
                first_known(wind_h if of_the_wind else waves_h, hours.seas.filled(np.nanmax(waves_h)))
            ),
            "time_utc": to_times(hours.hours),
            "lat": weather["lat"],
            "lon": weather["lon"],
            "quantity": quantity.name,
            "item": key[1],
            "value": value,
            "threshold": threshold,
            "ratio": ratio(quantity, value, threshold),
            "beyond": is_beyond(quantity, value, threshold),
            "design_value": design,
            "design_ratio": ratio(quantity, value, hours.seas.filled(design)),
            "beyond_design": is_beyond(quantity, value, hours.seas.filled(design)),
            "limit_value": limit.strictest,
            "limit_ratio": ratio(quantity, value, limit.strictest),
            "beyond_limit": is_beyond(quantity, value, limit.strictest),
            "judged_on": pd.Series(judged_on, dtype="str").mask(np.isnan(value)),
        }
    )
    return table[~np.isnan(value)] if quantity.by_condition else table


def _running_sum(hours: _HoursAhead, key: Key, per_sea_state: Floats, so_far: float) -> Floats:
    """The sum since departure. The climate stands in for the hours before the forecast, and for those that it lacks."""
    hourly = per_sea_state / hours.case.settings.design.sea_state_h
    before_h = max(hours.hours[0] - hours.since_h, 0)
    filled, first = hourly.copy(), hourly[0]
    if (before_h > 1 or np.isnan(hourly).any()) and key in hours.by_climate:
        filled, first = first_known(hourly, hours.by_climate[key]), hours.by_climate[key][0]
    filled[0] = first * before_h
    filled[hours.hours <= hours.since_h] = 0
    return np.where(np.isnan(hourly), np.nan, so_far + np.cumsum(filled))
