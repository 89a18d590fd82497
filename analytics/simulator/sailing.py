"""One simulated voyage: where the ship was, and the weather and motions that she truly met."""

import numpy as np
import pandas as pd

from ...models.climate.climate import Climate
from ...models.core.arrays import Floats
from ...models.core.units import GRAVITY_MS2, HOUR_S, KNOT_MS
from ...models.design.weather import persistent_normals, wave_heights_m, wind_speeds_ms
from ...models.navigation.clock import month_of, to_hours, to_times
from ...models.navigation.coast import shore_distance_nm
from ...models.navigation.route import Route
from ...models.navigation.sphere import bearing_deg, wrap_longitude
from ...models.seakeeping.rao_set import PITCH, ROLL
from ...models.seakeeping.statistics import MEAN_PER_DEVIATION
from ...models.settings import Settings
from ..motions.sea_states import SeaStates
from ..motions.seaway import Seaway
from ..predictions.weather import likely_periods
from ..transport import Transport
from .fleet import LEEWAY, FleetOptions

_STEP_H = 3
_WIND_FOLLOWS_WAVES = 0.8
"""The correlation between how unusual the wind is and how unusual the waves are."""
_AVOIDS_FROM_M = 4.0
_UNAVOIDED = 0.5
"""The share of a storm's height above that which a master who avoids storms still meets."""
_REPORT_SCATTER, _VOYAGE_SCATTER = 0.15, 0.08
"""How far true motions stray from the model: from report to report, and with each loading condition."""


def sail(
    transport: Transport,
    route: Route,
    climate: Climate,
    settings: Settings,
    options: FleetOptions,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """The true state at each report, from departure to arrival, in the deck log's columns and `utc_offset_h`."""
    start_h = float(to_hours(transport.voyage.departure)) + int(rng.integers(0, 72))
    plan_h = np.append(np.arange(0, route.hours[-1], _STEP_H), route.hours[-1])
    waves, other, turn, stray = persistent_normals(rng, plan_h, options.persistence_h, 4).T

    def heights_m(lat: Floats, lon: Floats, hours: Floats, normals: Floats) -> tuple[Floats, np.ndarray]:
        area, _ = climate.areas.locate(lat, lon, settings.tracks.nearest_area_nm)
        return wave_heights_m(climate, area, month_of(hours), normals), area

    # A high sea slows the ship, and so does going round one.
    forecast_m, _ = heights_m(*route.position(plan_h), start_h + plan_h, waves)
    slowness = np.clip(1 + 0.12 * (forecast_m - 2.5), 0.96, LEEWAY) if options.avoids_storms else np.ones(len(plan_h))
    real_h = start_h + np.append(0, np.cumsum(np.diff(plan_h) * slowness[1:]))
    hours, zone_h = _report_times(route, plan_h, real_h, options.report_every_h)
    progress_h = np.interp(hours, real_h, plan_h)
    step = np.rint(np.interp(hours, real_h, np.arange(len(plan_h)))).astype(int)
    off_course = np.interp(progress_h, plan_h[::16], stray[::16]) * options.avoids_storms
    lat, lon, heading = _positions(route, progress_h, off_course)

    hs_m, area = heights_m(lat, lon, hours, waves[step])
    windiness = _WIND_FOLLOWS_WAVES * waves[step] + np.sqrt(1 - _WIND_FOLLOWS_WAVES**2) * other[step]
    wind_ms = wind_speeds_ms(climate, area, month_of(hours), windiness)
    if options.avoids_storms:
        met_m = np.minimum(hs_m, _AVOIDS_FROM_M + _UNAVOIDED * (hs_m - _AVOIDS_FROM_M))
        hs_m, wind_ms = met_m, wind_ms * np.sqrt(met_m / np.maximum(hs_m, 1e-9))
    routed = options.routing.get(transport.vessel.name, 1)
    hs_m, wind_ms = hs_m * routed, wind_ms * np.sqrt(routed)
    periods_s = likely_periods(area, month_of(hours), hs_m, climate, settings.design)
    wind_from = (np.where(np.abs(lat) < 30, 90, 260) + 70 * turn[step]) % 360  # trade winds and westerlies
    state = pd.DataFrame(
        {
            "time_utc": to_times(hours),
            "utc_offset_h": zone_h,
            "lat": lat,
            "lon": lon,
            "heading_deg": heading,
            "speed_kn": route.legs_nm.sum() / route.hours[-1] / slowness[step],
            **_sea_and_swell(hs_m, periods_s.mean(axis=1), wind_ms, wind_from, wind_from + 50 * other[step], rng),
            "wind_speed_kn": wind_ms / KNOT_MS,
            "wind_max_kn": wind_ms / KNOT_MS * rng.uniform(1.1, 1.32, len(hours)),
            "wind_from_deg": wind_from,
        }
    )
    if options.motions is None:
        return state
    duration_s = np.diff(hours, prepend=hours[0] - options.report_every_h) * HOUR_S
    mean_kn, gust_kn = state["wind_speed_kn"].to_numpy(), state["wind_max_kn"].to_numpy()
    sea_states = SeaStates(options.motions, hs_m, periods_s, duration_s, mean_kn, gust_kn, state)
    return state.assign(**_motions(transport, sea_states, settings, options, rng))


def _report_times(route: Route, plan_h: Floats, real_h: Floats, every_h: int) -> tuple[Floats, Floats]:
    """The times and zones of the reports: on departure, at multiples of the interval in ship's time, on arrival."""
    hours = np.arange(real_h[0], real_h[-1] + 1)
    zone_h = np.rint(route.position(np.interp(hours, real_h, plan_h))[1] / 15)
    due = np.flatnonzero((hours + zone_h) % every_h == 0)
    # Putting the clock back an hour must not bring the same report twice.
    due = due[(np.diff(due, prepend=0) >= every_h / 2) & (due <= len(hours) - 1 - every_h / 2)]
    chosen = np.concatenate([[0], due, [len(hours) - 1]])
    return hours[chosen], zone_h[chosen]


def _positions(route: Route, progress_h: Floats, stray: Floats) -> tuple[Floats, Floats, Floats]:
    """Her position and heading. She strays from her plan by some tens of miles where she has the sea room."""
    lat, lon = route.position(progress_h)
    heading = bearing_deg(*route.position(progress_h - 0.1), *route.position(progress_h + 0.1))
    room_nm = np.clip(shore_distance_nm(lat, lon) - 100, 0, 200)
    room_nm[[0, -1]] = 0
    off_deg, abeam = np.clip(stray, -2, 2) * room_nm / 4 / 60, np.radians(heading + 90)
    north_deg, east_deg = off_deg * np.cos(abeam), off_deg * np.sin(abeam) / np.cos(np.radians(lat))
    return lat + north_deg, wrap_longitude(lon + east_deg), heading


def _sea_and_swell(
    hs_m: Floats, period_s: Floats, wind_ms: Floats, sea_from: Floats, swell_from: Floats, rng: np.random.Generator
) -> dict[str, Floats]:
    """The log's wave columns. The wind sea is as much of the height as the wind can raise, and the rest is swell."""
    sea_m = np.minimum(0.9 * hs_m, 0.17 * wind_ms**2 / GRAVITY_MS2)
    swell_m = np.sqrt(hs_m**2 - sea_m**2)
    sea_s = np.maximum(3.6 * np.sqrt(sea_m), 2)
    swell_s = np.maximum(period_s * rng.uniform(0.95, 1.25, len(hs_m)), np.maximum(sea_s + 2.5, 3.6 * np.sqrt(swell_m)))
    systems = {"sea": (sea_m, sea_s, sea_from), "swell": (swell_m, swell_s, swell_from % 360)}
    return {
        f"{system}_{name}": values
        for system, (height_m, seconds, from_deg) in systems.items()
        for name, values in (
            ("height_m", height_m),
            ("height_max_m", height_m * rng.uniform(1.35, 1.7, len(hs_m))),
            ("period_s", seconds),
            ("from_deg", from_deg),
        )
    }


def _motions(
    transport: Transport, sea_states: SeaStates, settings: Settings, options: FleetOptions, rng: np.random.Generator
) -> dict[str, Floats]:
    """The log's motion columns: Rayleigh amplitudes, with the model's variance and period."""
    assert transport.motions is not None
    sea, count, motions = Seaway(transport.motions, sea_states, settings.motions), len(sea_states.hs_m), {}
    for name, mode in (("roll", ROLL), ("pitch", PITCH)):
        amplitudes = sea.mode(mode)
        scatter = options.motion_factors.get(name, 1) * _around_one(_VOYAGE_SCATTER, 1, rng)
        scatter = scatter * _around_one(_REPORT_SCATTER, count, rng)
        deviation_deg = np.degrees(amplitudes.mean[:, 0]) / MEAN_PER_DEVIATION * scatter
        period_s = amplitudes.crossing_period_s[:, 0]
        motions[f"{name}_deg"] = deviation_deg * np.sqrt(np.pi / 2)
        motions[f"{name}_max_deg"] = deviation_deg * largest_amplitudes(sea_states.duration_s / period_s, rng)
        motions[f"{name}_period_s"] = period_s * rng.normal(1, 0.05, count)
    return motions


def largest_amplitudes(cycles: Floats, rng: np.random.Generator) -> Floats:
    """The largest of so many Rayleigh amplitudes, in standard deviations: a draw from (1 - exp(-x^2 / 2))^cycles."""
    return np.sqrt(-2 * np.log(-np.expm1(np.log(rng.random(len(cycles))) / cycles)))


def _around_one(deviation: float, count: int, rng: np.random.Generator) -> Floats:
    return rng.lognormal(-(deviation**2) / 2, deviation, count)
