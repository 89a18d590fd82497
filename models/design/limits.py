"""How large a simulation may be. Each of its settings has a bound of its own, and these bound their products."""

from ..settings.design import DesignSettings
from .seas import reach

STEPS = 100_000
"""The sea states of one voyage, with its delays: 34 years of 3 h each."""
SEA_STATES = 2_000_000_000
"""Of all its voyages together: a million voyages of 250 days."""
FORECAST_STATES = 100_000_000
"""Those that all its masters see ahead at one time, which are held in memory."""


def most_steps(voyages: int) -> int:
    return min(STEPS, SEA_STATES // voyages)


def excess_work(duration_h: float, settings: DesignSettings) -> str | None:
    """What is too much in a simulation of a route that lasts so long, and the remedy. None if nothing is."""
    steps, voyages = round(duration_h / settings.sea_state_h), settings.voyages
    lasting = f"{duration_h / 24:,.0f} days"
    if steps > STEPS:
        return (
            f"A route of {lasting} has {steps:,} sea states of {settings.sea_state_h:g} h, and the limit for a "
            f"simulation is {STEPS:,}. Check its speeds and times, or raise sea_state_h."
        )
    if steps > most_steps(voyages):
        return (
            f"{voyages:,} simulated voyages of {lasting} meet {voyages * steps:,} sea states, and the limit is "
            f"{SEA_STATES:,}. Check the route's speeds and times, or set voyages to {SEA_STATES // steps:,} or fewer."
        )
    if voyages * reach(settings) > FORECAST_STATES:
        return (
            f"{voyages:,} simulated masters who each see {reach(settings):,} sea states ahead pass the limit of "
            f"{FORECAST_STATES:,}. Lower voyages or forecast_h."
        )
    return None
