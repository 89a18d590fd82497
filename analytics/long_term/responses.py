"""The sea states that the climate gives for some hours at sea, and one ship's responses in them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from ...models.climate.areas import NO_AREA, Legs, area_visits
from ...models.climate.climate import Climate
from ...models.core.arrays import Floats
from ...models.core.units import KNOT_MS
from ...models.design.routes import RouteExposure
from ...models.design.weather import wind_speeds_ms
from ...models.girder.in_waves import GirderAtSea
from ...models.high_speed.regressions import FITS, FastShip
from ...models.navigation.clock import to_hours
from ...models.navigation.route import Route
from ...models.settings import Settings
from ...models.voyage.quantities import HULL_QUANTITIES, QUANTITIES
from ..checks.girder import girder_responses
from ..checks.high_speed import fast_responses
from ..motions.passage import Key, Response
from ..motions.sea_states import SeaStates
from ..predictions.exposure import by_month
from ..predictions.weather import likely_periods
from ..responses import responses
from ..transport import Transport
from .distribution import Distribution

_EDGES_M = np.arange(251) / 10
_LEAST_CHANCE = 1e-12

Cell = tuple[int, int]
"""An area and a month."""

_OF_THE_HULL = {quantity.name for quantity in HULL_QUANTITIES}
_ONLY_IF_ASKED = {"departure_bending_utilisation", "departure_shear_utilisation", "wave_bending_moment_quasi_static"}
_FROM_THE_REGRESSION = {"bow_acceleration", "slam_pressure"}


@dataclass(frozen=True, eq=False)
class LongTermSeas:
    """Classes of wave height in some areas and months, each with its likely periods."""

    sea_states: SeaStates
    cells: Sequence[Cell]
    chances: Floats
    """The chance of each sea state (columns) in each cell (rows)."""

    @classmethod
    def of(cls, cells: Sequence[Cell], climate: Climate, settings: Settings, *, windy: bool) -> "LongTermSeas":
        """The classes for those cells; the highest holds all above it. If `windy`, each has an equally rare wind."""
        area, month = np.array(cells, dtype=int).reshape(-1, 2).T
        above = np.array([climate.waves[cell].exceedance(_EDGES_M[1:-1]) for cell in cells])
        above = np.pad(above.reshape(len(cells), len(_EDGES_M) - 2), ((0, 0), (1, 1)), constant_values=(1, 0))
        chances = -np.diff(above)
        cell, height = np.nonzero(chances > _LEAST_CHANCE)
        hs_m, wind_kn = (_EDGES_M[height] + _EDGES_M[height + 1]) / 2, np.zeros(len(cell))
        if windy:
            normals = -scipy.special.ndtri(np.clip(above[:, 1:] + chances / 2, _LEAST_CHANCE, 1 - _LEAST_CHANCE))
            wind_kn = wind_speeds_ms(climate, area, month, normals)[cell, height] / KNOT_MS
        periods_s = np.nan_to_num(likely_periods(area[cell], month[cell], hs_m, climate, settings.design))
        states, state = np.unique(np.column_stack([hs_m, wind_kn, periods_s]), axis=0, return_inverse=True)
        by_state = np.zeros((len(cells), len(states)))
        by_state[cell, state] = chances[cell, height]
        wind_kn = states[:, 1] if windy else np.full(len(states), np.nan)
        periods_s = np.where(states[:, 2:] > 0, states[:, 2:], np.nan)
        sea_states = SeaStates.of_climate(states[:, 0], periods_s, wind_kn, settings.design)
        return cls(sea_states, cells, by_state)

    def hours(self, spent_h: Mapping[Cell, float]) -> Floats:
        """The hours spent in each sea state."""
        return np.array([spent_h.get(cell, 0) for cell in self.cells]) @ self.chances


def route_hours(route: Route, departure_h: float, climate: Climate, settings: Settings) -> dict[Cell, float]:
    """The hours in each area and month. Empty if any of the route's time has no climate: it may be the worst."""
    pieces = by_month(area_visits(Legs.planned(route, departure_h), climate.areas, settings.tracks.nearest_area_nm))
    if pieces.loc[pieces["area"] == NO_AREA, "hours"].any():
        return {}
    return RouteExposure.of_pieces(*(pieces[name].to_numpy() for name in ("area", "month", "hours"))).hours


def planned_hours(transport: Transport, climate: Climate, settings: Settings) -> dict[Cell, float]:
    departure_h = float(to_hours(transport.voyage.departure))
    return route_hours(transport.route, departure_h, climate, settings) if transport.route else {}


def over_months(spent_h: Mapping[Cell, float], months: Sequence[int]) -> dict[Cell, float]:
    """The same hours in each area, spread evenly over those months."""
    spread: dict[Cell, float] = defaultdict(float)
    for (area, _), hours in spent_h.items():
        for month in months:
            spread[area, month] += hours / len(months)
    return dict(spread)


@dataclass(frozen=True, eq=False)
class LongTermResponses:
    girder: GirderAtSea | None
    fast: FastShip | None
    transport: Transport | None
    """For the responses other than the hull's."""
    levels: Mapping[str, float]
    cells: Sequence[Cell]
    climate: Climate
    settings: Settings
    """Like the climate, a voyage's own."""

    @cached_property
    def seas(self) -> LongTermSeas:
        return LongTermSeas.of(self.cells, self.climate, self.settings, windy=bool(self.levels.keys() - _OF_THE_HULL))

    @cached_property
    def responses(self) -> dict[Key, Response]:
        """The hull's responses, and any others that have a level, at the worst heading and the worst likely period."""
        wanted = (_OF_THE_HULL - _ONLY_IF_ASKED) | self.levels.keys()
        return {each.key: each for each in self._every() if each.quantity in wanted}

    def level(self, key: Key) -> float | None:
        return self.levels.get(key[0], self.responses[key].limit)

    def distribution(self, key: Key, spent_h: Mapping[Cell, float]) -> Distribution:
        """The distribution of the response times its quantity's sign."""
        fitted = self.fast and key[0] in _FROM_THE_REGRESSION
        calm_m = FITS[self.fast.given.hull][0].heights_m[0] if self.fast and fitted else 0
        values = QUANTITIES[key[0]].sign * self.responses[key].values
        return Distribution.of(values, self.seas.sea_states.hs_m, self.seas.hours(spent_h), calm_m)

    def slams(self, spent_h: Mapping[Cell, float], *, head_seas: bool) -> float:
        """The number to expect, or NaN if the rate is unknown in any sea."""
        assert self.fast is not None
        hs_m = self.seas.sea_states.hs_m
        rate = self.responses["slam_rate", ""].values if head_seas else self.fast.mean_slams_per_h(hs_m)
        return float(self.seas.hours(spent_h) @ rate)

    def _every(self) -> Iterator[Response]:
        sea_states = self.seas.sea_states
        weather = sea_states.weather
        yield from (Response(name, values) for name, values in weather.items())
        if self.transport and self.levels.keys() - _OF_THE_HULL - weather.keys():
            yield from responses(self.transport, sea_states, self.settings)
        elif self.girder:
            yield from girder_responses(self.girder, sea_states, {}, self.settings)
        if self.fast:
            yield from fast_responses(self.fast, sea_states, {})
