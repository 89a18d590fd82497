"""How much of a ship's way a forecast covers, and whether it can still be trusted."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...models.navigation.clock import to_times
from ...models.navigation.route import Route
from ...models.navigation.sphere import distance_nm
from ...models.settings import Settings

CURRENT, PARTIAL, STALE, NOT_COVERED, NONE = "current", "partial", "stale", "not_covered", "none"
UNKNOWN_AHEAD = "The weather ahead is unknown."


@dataclass(frozen=True, eq=False)
class ForecastAhead:
    """The forecast along the rest of one voyage. Times are in hours since 1970."""

    inputs: str
    """A fingerprint of the files, the route and the fix."""
    fix_h: float | None
    arrival_h: float | None
    files: list[str]
    weather: pd.DataFrame
    """A row for each hour at sea, blank where the forecast has nothing. Empty if no forecast covers her at all."""
    latest_h: tuple[float, float] | None
    """The newest issue, and the last step, of all forecasts wherever they lie."""
    last_used_h: float | None
    """The issue of this forecast, or else of the last one that covered the voyage."""

    @property
    def issued_h(self) -> float | None:
        return float(self.weather["waves_issued_h"].max()) if len(self.weather) else None


def within_forecast(weather: pd.DataFrame, route: Route, settings: Settings) -> pd.DataFrame:
    """The hours from the start of the newest forecast of waves to the end of the longest. Some are `coastal`.

    A wave model has land in the approaches to a port, which is no fault of the forecast's.
    """
    if not np.isfinite(issued_h := weather["waves_issued_h"].max()):
        return weather.iloc[:0]
    first_h = weather.loc[weather["waves_issued_h"] == issued_h, "first_h"].min()
    from_h = max(first_h, issued_h) if first_h - issued_h <= settings.forecasts.max_gap_h else issued_h
    own = weather[weather["hours"].between(from_h, weather["last_h"].max())].reset_index(drop=True)
    ports = np.r_[True, route.in_port[1:], True]
    away_nm = distance_nm(own[["lat"]].to_numpy(), own[["lon"]].to_numpy(), route.lat[ports], route.lon[ports])
    return own.assign(coastal=away_nm.min(axis=1) <= settings.tracks.arrival_nm)


def forecast_state(ahead: ForecastAhead, now_h: float, stale_h: float) -> tuple[str, str]:
    """The state, and a sentence for any but `current`. It holds no figure that changes while the forecast does not."""
    if ahead.latest_h is None:
        return NONE, f"There is no forecast that can be used in forecasts/. {UNKNOWN_AHEAD}"
    if ahead.arrival_h is None:
        return NOT_COVERED, f"It has no planned route to sail through the forecast. {UNKNOWN_AHEAD}"
    issued_h = ahead.latest_h[0] if ahead.issued_h is None else ahead.issued_h
    last_h = ahead.latest_h[1] if ahead.issued_h is None else ahead.weather["last_h"].max()
    if now_h - issued_h > stale_h or last_h < now_h:
        why = "has run out" if last_h < now_h else f"is more than {stale_h:g} h older than the latest report"
        return STALE, f"The forecast is stale: that of {_when(issued_h)} {why}. Put a newer one in forecasts/."
    if ahead.issued_h is None:
        return NOT_COVERED, f"No forecast covers the ship: none has wave heights on her way. {UNKNOWN_AHEAD}"
    at_sea = ahead.weather[~ahead.weather["coastal"]]
    lacking = {
        "no waves": at_sea["waves_issued_h"].isna(),
        "no wind": at_sea["wind_issued_h"].isna(),
        "only stale values": now_h - at_sea[["waves_issued_h", "wind_issued_h"]].min(axis=1) > stale_h,
    }
    faults = [
        f"{what} for {'all' if rows.all() else 'part'} of her way" for what, rows in lacking.items() if rows.any()
    ]
    # Either she has been silent for long, or the forecast lacks its first days, or it has the wrong date.
    if ahead.fix_h is not None and issued_h - max(now_h, ahead.fix_h) > stale_h:
        faults.insert(0, f"nothing for the first {stale_h:g} h or more from her last fix")
    if faults:
        return PARTIAL, f"The forecast does not cover the ship fully. It has {', and '.join(faults)}."
    return CURRENT, ""


def _when(hours: float) -> str:
    return f"{to_times(hours).item():%Y-%m-%d %H:%M} UTC"
