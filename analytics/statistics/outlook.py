"""For a voyage under way: the chance, by the climate, that the rest of its route exceeds each threshold."""

import math
from collections.abc import Mapping

import numpy as np
import scipy

from ...models.climate.areas import NO_AREA, Legs, area_visits
from ...models.core.arrays import Floats
from ...models.core.units import KNOT_MS
from ...models.design.weather import wave_heights_m, wind_speeds_ms
from ...models.navigation.route import Route
from ...models.voyage.limits import BY_HEADING, HEADING_QUANTITY, OperatingLimits
from ...models.voyage.quantities import QUANTITIES
from ..motions.passage import Key
from ..motions.sea_states import SeaStates
from ..predictions.exposure import by_month
from ..predictions.weather import likely_periods
from ..responses import responses
from ..voyage_case import VoyageCase

_NORMALS = np.linspace(-4, 6, 101)
"""Sea states from the calmest to the wildest, by how unusual each is."""


def chances_ahead(
    case: VoyageCase, route: Route, now_h: float, remaining_h: float, thresholds: Mapping[Key, float]
) -> dict[Key, float]:
    """The chance of exceeding each threshold. It errs high: sea states are independent and no storm is avoided.

    A response is taken at the worst heading, with a wind as unusual as the waves. There is no chance to give while
    hours with no climate lie ahead. A stated limit counts where it is stricter, at its lowest if it varies.
    """
    transport, climate, settings = case.transport, case.climate, case.settings
    legs = Legs.planned(_rest(route, remaining_h), now_h)
    ahead = by_month(area_visits(legs, climate.areas, settings.tracks.nearest_area_nm))
    ahead = ahead.groupby(["area", "month"], as_index=False).agg({"hours": "sum"})
    if ahead.empty or (ahead["area"] == NO_AREA).any():
        return {}
    area, month = ahead["area"].to_numpy(), ahead["month"].to_numpy()
    normals = np.tile(_NORMALS, (len(ahead), 1))
    hs_m = wave_heights_m(climate, area, month, normals).ravel()
    wind_kn = wind_speeds_ms(climate, area, month, normals).ravel() / KNOT_MS
    periods_s = likely_periods(area.repeat(len(_NORMALS)), month.repeat(len(_NORMALS)), hs_m, climate, settings.design)
    sea_states = SeaStates.of_climate(hs_m, periods_s, wind_kn, settings.design)
    values = {(name, ""): each for name, each in sea_states.weather.items()}
    values |= {each.key: each.values for each in responses(transport, sea_states, settings)}
    values[HEADING_QUANTITY, ""] = hs_m
    limits = transport.voyage.limits
    thresholds = {key: _strictest(limits, key, own) for key, own in thresholds.items() if key in values}
    states = ahead["hours"].to_numpy() / settings.design.sea_state_h
    excesses = {key: QUANTITIES[key[0]].sign * (values[key] - thresholds[key]) for key in thresholds}
    return {key: abs(math.expm1(states @ _log_calm(each.reshape(normals.shape)))) for key, each in excesses.items()}


def _strictest(limits: OperatingLimits, key: Key, threshold: float) -> float:
    """A limit on the waves that follows the heading belongs to a quantity of its own."""
    quantity, item = key
    if quantity == BY_HEADING and limits.varies(quantity):
        return threshold
    stated_on = BY_HEADING if quantity == HEADING_QUANTITY else quantity
    return float(limits.in_force(stated_on, item, own=threshold).strictest)


def _rest(route: Route, remaining_h: float) -> Route:
    done_h = route.hours[-1] - remaining_h
    ahead, (lat, lon) = route.hours > done_h, route.position(np.array([done_h]))
    return Route(
        np.append(lat, route.lat[ahead]), np.append(lon, route.lon[ahead]), np.append(0, route.hours[ahead] - done_h)
    )


def _log_calm(excess: Floats) -> Floats:
    """For each row of values less their threshold, the log of the chance that a sea state is below the first excess."""
    # An unbounded value, as under a cargo that tips, is beyond like any other large one.
    excess = np.clip(excess, -1e12, 1e12)
    beyond = excess > 0
    first, rows = np.maximum(beyond.argmax(axis=1), 1), np.arange(len(excess))
    below, above = excess[rows, first - 1], excess[rows, first]
    share = np.clip(-below / np.where(above > below, above - below, 1), 0, 1)
    crossing = np.fmax(_NORMALS[first - 1] + np.diff(_NORMALS)[0] * share, _NORMALS[first - 1])
    log_chance = np.where(beyond.any(axis=1), scipy.special.log_ndtr(crossing), 0)
    return np.where(np.isnan(excess).all(axis=1), np.nan, log_chance)
