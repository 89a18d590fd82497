"""One ship's responses in the sea states of some areas and months."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...models.climate.climate import Climate
from ...models.girder.in_waves import GirderAtSea
from ...models.high_speed.regressions import FITS, FastShip
from ...models.settings import Settings
from ...models.voyage.quantities import HULL_QUANTITIES, QUANTITIES
from ..checks.girder import girder_responses
from ..checks.high_speed import fast_responses
from ..motions.passage import Key, Response
from ..responses import responses
from ..transport import Transport
from .distribution import Distribution
from .seas import Cell, LongTermSeas

_OF_THE_HULL = {quantity.name for quantity in HULL_QUANTITIES}
_ONLY_IF_ASKED = {"departure_bending_utilisation", "departure_shear_utilisation", "wave_bending_moment_quasi_static"}
_FROM_THE_REGRESSION = {"bow_acceleration", "slam_pressure"}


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
        """The hull's, and whichever others have a level. They are at the worst heading and the worst likely period."""
        wanted = (_OF_THE_HULL - _ONLY_IF_ASKED) | self.levels.keys()
        return {each.key: each for each in self._every() if each.quantity in wanted}

    def level(self, key: Key) -> float | None:
        return self.levels.get(key[0], self.responses[key].limit)

    def distribution(self, key: Key, spent_h: Mapping[Cell, float]) -> Distribution:
        """Of the response times its quantity's sign."""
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
