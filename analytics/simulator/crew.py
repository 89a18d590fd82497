"""What a simulated crew writes down of what the ship met."""

import numpy as np
import pandas as pd

from .fleet import FleetOptions

_STEPS = {
    "_height_m": 0.5,
    "_height_max_m": 0.5,
    "_from_deg": 10,
    "_period_s": 1,
    "_kn": 1,
    "heading_deg": 1,
    "_deg": 0.1,
}
"""What each kind of column is rounded to, by the end of its name."""
_RADAR_SCATTER = 0.08


def deck_log(
    state: pd.DataFrame, vessel: str, logged_as: str, options: FleetOptions, rng: np.random.Generator
) -> pd.DataFrame:
    """The log's cells, in ship's time."""
    met = {str(name): column.to_numpy() for name, column in state.items() if name not in ("time_utc", "utc_offset_h")}
    values = {name: column for name, column in met.items() if not np.isnan(column).all()}
    measured = vessel in options.measuring
    rounds = options.rounds and not measured
    for name in values:
        if "_height_" in name:
            values[name] = values[name] * options.wave_bias.get(vessel, 1)
        step = next((step for end, step in _STEPS.items() if name.endswith(end)), 0.01) if rounds else 0.001
        values[name] = ((values[name] / step).round() * step).round(3)
    local = state["time_utc"] + pd.to_timedelta(state["utc_offset_h"], unit="h")
    time = local.dt.strftime("%Y-%m-%dT%H:%M") + state["utc_offset_h"].map("{:+03.0f}:00".format)
    log = pd.DataFrame({"vessel": logged_as, "time": time, **values})
    if measured:
        return log.assign(measured=True)
    slips = np.flatnonzero(rng.random(len(log)) < options.typing_errors)
    return _mistyped(log.astype(object), slips, rng) if len(slips) else log


def radar_log(state: pd.DataFrame, logged_as: str, rng: np.random.Generator) -> pd.DataFrame:
    """A wave radar's heights, five minutes after each report."""
    time = (state["time_utc"] + pd.Timedelta(minutes=5)).dt.strftime("%Y-%m-%dT%H:%MZ")
    height_m = np.hypot(state["sea_height_m"], state["swell_height_m"]) * rng.normal(1, _RADAR_SCATTER, len(state))
    values = {"lat": state["lat"], "lon": state["lon"], "total_height_m": height_m}
    return pd.DataFrame({"vessel": logged_as, "time": time, **values, "measured": True}).round(2)


def _mistyped(log: pd.DataFrame, rows: np.ndarray, rng: np.random.Generator) -> pd.DataFrame:
    slips = (
        ("lat", lambda lat: -lat),  # the wrong hemisphere
        ("sea_height_m", lambda height: round(height * 10)),  # no decimal point
        ("wind_speed_kn", lambda speed: f"{speed:.0f}O"),  # a letter for a figure
        ("time", lambda time: f"{time[:8]}4{time[9:]}"),  # no such day
    )
    for row in rows.tolist():
        column, slip = slips[int(rng.integers(len(slips)))]
        log.loc[row, column] = slip(log.loc[row, column])
    return log
