"""News of forecasts: a breach that lies ahead, and a ship whose weather ahead is no longer known."""

import math
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any

from ...models.core.digests import digest
from ...models.navigation.sphere import position_text
from ...models.settings import Settings
from ...models.settings.comparison import AlertSettings
from ...models.voyage.quantities import QUANTITIES
from ...warehouse.store import Store, records
from ...warehouse.tables import FORECAST_STATUS, Private
from ..summary import utc_text
from .news import News, about_voyage, amount_text, quantity_text, steps_beyond, time_now

_DAY = timedelta(days=1)
_ORIGINS = {
    "worst_heading": " at the worst heading or period, which the forecast leaves open",
    "waves_alone": " even with no wind",
}


def forecast_news(store: Store, settings: Settings, clock: datetime) -> Iterator[News]:
    if store.fingerprints(FORECAST_STATUS.name):
        for row in records(store.query("alert_breaches")):
            key, *implies = _breach_keys(row, settings.alerts)
            yield News("forecast", key, about_voyage(row), _breach_text(row), row["voyage"], None, tuple(implies))
        yield from _lapses(store, settings, time_now(store, settings.alerts, clock))


def _breach_keys(row: dict[str, Any], settings: AlertSettings) -> list[str]:
    """Its own first. The same storm a day earlier or later, or milder, is no news."""
    what = f"{row['voyage']}/{row['quantity']}/{row['item']}/{row['against']}"
    first, last = row["started_utc"].date() - _DAY, row["ended_utc"].date() + _DAY
    days = [row["time_utc"].date(), *(first + step * _DAY for step in range((last - first).days + 1))]
    names = ["possible_ahead"] if row["judged_on"] == "worst_heading" else ["ahead", "possible_ahead"]
    steps = range(steps_beyond(row["ratio"], settings), -1, -1)
    if QUANTITIES[row["quantity"]].summed:
        days = ["sum"]
    return [f"{name}/{what}/{day}/{step}" for name in names for step in steps for day in days]


def _breach_text(row: dict[str, Any]) -> str:
    ratio = "" if row["ratio"] in (None, math.inf) else f" (ratio {row['ratio']:.3f})"
    against = "limit" if row["against"] == "limit" else "design value"
    origin = _ORIGINS.get(row["judged_on"], "")
    stale = ", which is STALE" if row["state"] == "stale" else ""
    return (
        f"{quantity_text(row)}: beyond its {against} from {utc_text(row['started_utc'])}. It reaches "
        f"{amount_text(row, 'value')}{origin}, against {amount_text(row, 'threshold')}{ratio}, "
        f"on {utc_text(row['time_utc'])} at {position_text(row['lat'], row['lon'])}. "
        f"Forecast of {utc_text(row['issued_utc'])}{stale}."
    )


def _lapses(store: Store, settings: Settings, now: datetime) -> Iterator[News]:
    """Once after each forecast that was her last. Each way in which one covers her only in part is told once."""
    statuses = store.select(Private.FORECAST_STATUS).merge(store.select(Private.VOYAGES, ["voyage", "vessel"]))
    for row in records(statuses.sort_values("voyage")):
        state, text, issued = row["state"], row["note"], row["issued_utc"]
        # The downloads may have stopped together with the logs, and then only the clock can tell.
        if state in ("current", "partial") and (now - issued) / timedelta(hours=1) > settings.forecasts.stale_h:
            state, text = (
                "stale",
                f"The forecast is stale: the newest is of {utc_text(issued)}. Put a newer one in forecasts/.",
            )
        if state != "current":
            key = f"no_forecast/{row['voyage']}/{digest(text) if state == 'partial' else row['last_used_utc']}"
            yield News("no_forecast", key, about_voyage(row), text, row["voyage"])
