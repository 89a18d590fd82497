"""The design heights of the tracks that have a method, fit or risk of their own."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from ...models.climate.climate import Climate
from ...models.core.errors import InputError
from ...models.design.hindcast import Hindcast, NotCoveredError
from ...models.design.methods import area_heights
from ...models.design.routes import RouteExposure, Stretches
from ...models.design.simulation import Simulated, simulate
from ...models.navigation.route import Route
from ...models.settings.design import DesignSettings, MethodName
from ..timeline import spans
from ..transport import Transport

_COLUMNS = {
    "track": "int64",
    "area": "int64",
    "month": "int64",
    "hs_m": float,
    "wave_source": "str",
    "method": "str",
    "paper_month": float,
    "paper_hs_m": float,
}

_MASTER = ("limit_m", "slow_to", "forecast_h", "forecast_error", "patience_h")


@dataclass(frozen=True, eq=False)
class MethodChoice:
    settings: DesignSettings
    hindcast: Hindcast | None
    """The one that the settings name, if it is there."""
    path: Route | None
    """Where the track is at each hour since 1970. Only a hindcast needs it."""
    names_hindcast: bool = False
    """The voyage's own file does. One that the settings name for a whole fleet may well be of another sea."""


@dataclass(frozen=True, eq=False)
class MethodHeights:
    heights: pd.DataFrame
    """A row for each area of each track that has a choice."""
    simulations: dict[int, Simulated]
    warnings: dict[int, list[str]]


def van_hoorn_of(settings: DesignSettings) -> MethodName:
    """The one of Van Hoorn's two methods that `design_height_m` follows with these settings."""
    return "van-hoorn-paper" if settings.as_paper else "van-hoorn"


def method_choices(
    voyages: Sequence[str],
    transports: Mapping[str, Transport],
    paths: Mapping[str, Route],
    hindcasts: Mapping[str, Hindcast],
    settings: DesignSettings,
) -> dict[int, MethodChoice]:
    """By track, the voyages that need more than the default Van Hoorn method, which is computed for all at once."""
    choices = {}
    for track, voyage in enumerate(voyages):
        own = transports[voyage].voyage.method.over(settings) if voyage in transports else settings
        if (own.method, own.fit, own.risk) != (van_hoorn_of(settings), settings.fit, settings.risk):
            is_named = voyage in transports and transports[voyage].voyage.method.hindcast is not None
            choices[track] = MethodChoice(own, hindcasts.get(own.hindcast or ""), paths.get(voyage), is_named)
    return choices


def chosen_heights(
    pieces: pd.DataFrame, choices: Mapping[int, MethodChoice], climate: Climate, *, keep_simulations: bool
) -> MethodHeights:
    """The design heights by those choices. `pieces` are visits cut `by_month`, in order of track and time."""
    track, area, month, hours, start_h, end_h = (
        pieces[name].to_numpy() for name in ("track", "area", "month", "hours", "start_h", "end_h")
    )
    rows, simulations, warnings = [], {}, {}
    own_rows = spans(track, max(choices, default=-1) + 1)
    for number, choice in choices.items():
        own, settings, fitted = own_rows[number], choice.settings, climate.with_fit(choice.settings.fit)
        exposure, simulated = RouteExposure.of_pieces(area[own], month[own], hours[own]), None
        if settings.method == "simulation" and exposure.hours:
            stretches = Stretches.of_visits(area[own], start_h[own], end_h[own], choice.path, settings.sea_state_h)
            simulated, warnings[number] = _simulated(stretches, choice, fitted)
            if keep_simulations:
                simulations[number] = simulated
        papers = _papers(exposure, fitted, settings)
        for height in area_heights(exposure, fitted, settings, simulated):
            source = fitted.waves[height.area, height.month].source
            if share := simulated.hindcast_shares.get(height.area) if simulated else 0:
                source = f"hindcast {settings.hindcast}" + (f" and {source}" if share < 1 else "")
            paper = papers.get(height.area, (None, None))
            rows.append((number, height.area, height.month, height.hs_m, source, settings.method, *paper))
    return MethodHeights(pd.DataFrame(rows, columns=list(_COLUMNS)).astype(_COLUMNS), simulations, warnings)


def _papers(exposure: RouteExposure, climate: Climate, settings: DesignSettings) -> dict[int, tuple[int, float]]:
    """By area, the month and the height without the floor on calm routes, for the method that has that floor."""
    if settings.method != "van-hoorn":
        return {}
    heights = area_heights(exposure, climate, settings.model_copy(update={"method": "van-hoorn-paper"}))
    return {height.area: (height.month, height.hs_m) for height in heights}


def _simulated(stretches: Stretches, choice: MethodChoice, climate: Climate) -> tuple[Simulated, list[str]]:
    """The simulation and its warnings.

    Raises if the hindcast is missing, or is the voyage's own choice and has nothing for it: the climate could give a
    lower value.
    """
    settings, name = choice.settings, choice.settings.hindcast
    if name is None:
        return simulate(stretches, climate, settings), []
    if choice.hindcast is None:
        raise InputError(
            f'There is no hindcast "{name}" in climate/, or not all of its files are there. Mount or restore them, '
            "or remove hindcast from the method."
        )
    try:
        simulated = simulate(stretches, climate, settings, choice.hindcast)
    except NotCoveredError as error:
        if choice.names_hindcast:
            raise
        return simulate(stretches, climate, settings), [f"{error} Until then, the simulation draws on the climate."]
    warnings, years = [], simulated.hindcast_years or 0
    if simulated.hindcast_share < 1:
        warnings.append(
            f'The hindcast "{name}" has {min(simulated.hindcast_share, 0.99):.0%} of the route\'s sea states. '
            "The rest are drawn from the climate."
        )
    if years * settings.risk < 1:
        span = "1 year" if years == 1 else f"{years} years"
        warnings.append(
            f'The hindcast "{name}" spans this voyage in {span}. The simulation meets no '
            f"storm that those did not have, and can be too low: a risk of {settings.risk:.3g} calls for "
            f"{1 / settings.risk:.0f} years or more."
        )
    return simulated, warnings


def options_used(settings: DesignSettings) -> dict[str, Any]:
    """The method, and those of its options that bear on the result."""
    names = ["method", "fit", "return_period_years" if settings.method == "return-period" else "risk"]
    if settings.method == "simulation":
        names += ["voyages", "seed", "persistence_h", "hindcast", *(_MASTER if settings.limit_m else ())]
    return {name: getattr(settings, name) for name in names if getattr(settings, name) is not None}
