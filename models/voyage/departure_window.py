"""The departures for which a voyage's design is approved."""

from datetime import datetime, timedelta

from ..settings.design import DesignSettings
from .voyage import Voyage


def approved_window(voyage: Voyage, settings: DesignSettings) -> tuple[datetime, datetime]:
    """The one that its file states, or else `slip_days` either side of the planned departure."""
    slip = timedelta(days=settings.slip_days)
    return voyage.departure_window or (voyage.departure - slip, voyage.departure + slip)


def outside_window(voyage: Voyage, departure: datetime, settings: DesignSettings) -> str | None:
    """The rest of a sentence that begins "It departs", if that departure is not approved."""
    first, last = approved_window(voyage, settings)
    if first <= departure <= last:
        return None
    miss, side = (first - departure, "before") if departure < first else (departure - last, "after")
    window = "its approved window" if voyage.departure_window else f"the {settings.slip_days:g} days around its plan"
    by = f"{miss / timedelta(days=1):.0f} days" if miss >= timedelta(days=2) else f"{miss / timedelta(hours=1):.0f} h"
    return (
        f"on {departure:%Y-%m-%d}, {by} {side} {window} ({first:%Y-%m-%d} to {last:%Y-%m-%d}). "
        "The design values may not hold for that season: see `hindsea design --calendar`."
    )
