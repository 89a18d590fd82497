"""Sailing one route many times, with a master who may hold back for a bad forecast.

Each setting of a simulation has a bound of its own. The limits here bound their products.
"""

from dataclasses import dataclass, field

import numpy as np
import scipy

from ..climate.areas import NO_AREA
from ..climate.climate import Climate
from ..core.arrays import Floats
from ..core.errors import LimitError
from ..settings.design import DesignSettings
from .hindcast import Hindcast, Seasons
from .routes import Stretches
from .weather import ClimateSeas, HindcastSeas, Seas, reach

STEPS = 100_000
"""The sea states of one voyage, with its delays: 34 years of 3 h each."""
SEA_STATES = 2_000_000_000
"""The sea states of all its voyages together: a million voyages of 250 days."""
FORECAST_STATES = 100_000_000
"""The sea states that all its masters see ahead at one time, which are held in memory."""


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


_ROUNDING = 1e-6


@dataclass(frozen=True, eq=False)
class Simulated:
    """What each of the simulated voyages met."""

    areas: list[int]
    highest_m: Floats
    """The highest significant height, a row for each area and a column for each voyage."""
    delay_h: Floats
    hindcast_years: int | None = None
    hindcast_share: float = 0.0
    """The share of the route's sea states that came from a hindcast."""
    hindcast_shares: dict[int, float] = field(default_factory=dict)
    """The same for each area."""

    @property
    def hs_m(self) -> Floats:
        return self.highest_m.max(axis=0, initial=0)

    def interval_m(self, risk: float) -> tuple[float, float] | None:
        """The 95% interval of the height with that risk, from the binomial spread of its rank.

        None for a hindcast, whose voyages share their storms and so are no independent trials.
        """
        if self.hindcast_years:
            return None
        spread = scipy.special.ndtri(0.975) * np.sqrt(risk * (1 - risk) / len(self.delay_h))
        low, high = np.quantile(self.hs_m, np.clip([1 - risk - spread, 1 - risk + spread], 0, 1))
        return float(low), float(high)


def simulate(
    stretches: Stretches, climate: Climate, settings: DesignSettings, hindcast: Hindcast | None = None
) -> Simulated:
    """Through a hindcast if one is given, and otherwise through weather drawn from the climate."""
    if excess := excess_work(len(stretches) * stretches.step_h, settings):
        raise LimitError(excess)
    weather, forecasts, choice = np.random.default_rng(settings.seed).spawn(3)
    if hindcast is None:
        seas = ClimateSeas(stretches, climate, settings, weather, settings.voyages)
        return Simulated(stretches.areas[1:], *sail(stretches, seas, settings, forecasts))
    # A master who holds back gets as long again. Beyond that, the climate takes over.
    spare = reach(settings) + (len(stretches) if settings.limit_m else 0)
    seasons = Seasons.sampled(hindcast, stretches, settings.slip_days, spare)
    # Every departure is used equally often, as far as the number of voyages allows.
    departures = np.resize(choice.permutation(seasons.years * seasons.departures), settings.voyages)
    elsewhere = ClimateSeas(stretches, climate, settings, weather, settings.voyages)
    seas = HindcastSeas(seasons, *np.divmod(departures, seasons.departures), elsewhere, settings)
    return Simulated(
        stretches.areas[1:],
        *sail(stretches, seas, settings, forecasts),
        hindcast_years=seasons.years,
        hindcast_share=float(seasons.covered[stretches.area != NO_AREA].mean()),
        hindcast_shares={area: float(seasons.covered[stretches.area == area].mean()) for area in stretches.areas[1:]},
    )


def sail(stretches: Stretches, seas: Seas, settings: DesignSettings, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """Each ship's highest sea in each area, and her delay. All ships take one step of time together."""
    ships, end, rows = np.arange(seas.ships), len(stretches), stretches.rows(beyond=2)
    highest_m = np.zeros(len(stretches.areas) * seas.ships, dtype=np.float32)
    progress, lost, held = np.zeros(seas.ships), np.zeros(seas.ships), np.zeros(seas.ships, dtype=np.int32)
    place, steps = np.full(seas.ships, -1), 0
    while progress.min() < end - _ROUNDING:
        if steps == most_steps(seas.ships):
            raise LimitError(
                f"With limit_m = {settings.limit_m}, a simulated master is still at sea after {steps:,} sea states, "
                f"which is the limit for {seas.ships:,} voyages. Raise limit_m, or lower patience_h or voyages."
            )
        if settings.limit_m:
            error = 1 + settings.forecast_error * rng.standard_normal(seas.ships, dtype=np.float32)
            warned = seas.forecast_m(place) * error > settings.limit_m
            held = (held + 1) * warned
            lost += (1 - settings.slow_to) * (warned & (held <= settings.patience_h / stretches.step_h))
        steps += 1
        progress = steps - lost
        before, place = place, np.minimum(np.ceil(progress - _ROUNDING).astype(np.int64) - 1, end)
        cells = rows[place] * seas.ships + ships
        highest_m[cells] = np.maximum(highest_m[cells], seas.meet(place, place > before))
    return highest_m.reshape(-1, seas.ships)[1:].astype(float), lost * stretches.step_h
