"""A file's carrier and cargo: what the checks share, and what does not change with the weather."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from weakref import WeakKeyDictionary

import numpy as np

from ...models.allowable_kg.checks import KgLimits, fluid_kg_m
from ...models.core.arrays import Floats
from ...models.core.errors import InputError
from ...models.exposure.declarations import StatedMotions
from ...models.exposure.default_motions import DefaultMotions, default_motions
from ...models.exposure.exposure import Position, WindProfile
from ...models.girder.girder import Girder
from ...models.hulls.hull import Hull
from ...models.hulls.hydrostatics import Hydrostatics, floating_in
from ...models.navigation.route import Route
from ...models.seakeeping.rao_set import Motions
from ...models.securing.seafastening import Friction, earned_friction
from ...models.settings import Settings
from ...models.ship.condition import Condition, Upright
from ...models.ship.vessel import Vessel
from ...models.stability.intact import Righting, RightingArms, upright
from ...models.stability.righting import righting_arms
from ...models.voyage.sections import Study
from ...models.voyage.voyage import Voyage
from ..transport import Transport


@dataclass(frozen=True, eq=False)
class LoadedShip:
    sections: Study | Voyage
    vessel: Vessel
    settings: Settings
    load_hull: Callable[[], Hull | None]
    load_girder: Callable[[], Girder | None]
    route: Route | None = None
    motions: Motions | None = None
    """Like the route, only a voyage has these."""

    @property
    def condition(self) -> Condition:
        return self.sections.condition or Condition()

    @cached_property
    def ship(self) -> Upright:
        """Displacement, draft, KG and GM. The hull supplies only what the file does not state."""
        condition, stability = self.condition, self.sections.stability
        ship = upright(condition, stability)
        if None not in (ship.displacement_t, ship.draft_m, ship.km_m) or (floating := self.floating) is None:
            return ship
        whole = {"displacement_t": ship.displacement_t or floating.displacement_t, "draft_m": floating.draft_m}
        return upright(condition.model_copy(update=whole), stability, floating.km_m)

    @cached_property
    def profile(self) -> WindProfile:
        given, vessel, draft_m = self.sections, self.vessel, self.ship.draft_m
        deck_edge_rad = math.inf
        if vessel.depth_m and vessel.beam_m and draft_m:
            deck_edge_rad = math.atan2(vessel.depth_m - draft_m, vessel.beam_m / 2)
        return WindProfile(
            given.windage, given.legs, self.ship, self.settings.checks, deck_edge_rad, self._heel_by_arms_rad
        )

    def _heel_by_arms_rad(self, heeling_m: Floats) -> Floats:
        stability = self.sections.stability
        if not (stability and (stability.righting_arms or self.vessel.hull) and self.righting.sides):
            return np.full(len(heeling_m), np.nan)
        return np.max([side.heel_under_rad(heeling_m) for side in self.righting.sides], axis=0)

    @cached_property
    def default_motions(self) -> DefaultMotions | None:
        stated = self.sections.motions
        return default_motions(stated, self.vessel, self.ship) if stated and stated.preset else None

    @property
    def stated_motions(self) -> StatedMotions:
        """Those of `[motions]`, completed by its preset."""
        return self.default_motions.motions if self.default_motions else self.sections.motions or StatedMotions()

    @property
    def motion_centre_m(self) -> Position | None:
        """What harmonic motions turn about."""
        return (self.sections.motions and self.sections.motions.centre_m) or self.waterline_middle_m

    @cached_property
    def friction(self) -> Friction:
        given = self.sections
        assert given.seafastening is not None
        return earned_friction(
            given.seafastening, given.cargo, given.cribbing, given.stability, self.vessel, self.settings.checks
        )

    @cached_property
    def kg_limits(self) -> KgLimits | None:
        return KgLimits.of(self.sections.allowable_kg) if self.sections.allowable_kg else None

    @cached_property
    def righting(self) -> Righting:
        """The righting arms. A stated KG is used if it is above the one that gives the ship's GM on this hull."""
        stability = self.sections.stability
        if stability and stability.righting_arms:
            return Righting((RightingArms.from_table(stability.righting_arms),), "from the table")
        hull, floating = self.hull, self.floating
        if stability is None or hull is None:
            return Righting(missing=("stability.righting_arms (or the vessel's hull)",))
        if floating is None or self.ship.gm_m is None:
            return Righting(missing=("condition.gm_m" if floating else "condition.displacement_t",))
        stated_m = fluid_kg_m(self.ship) if self.condition.kg_m else None
        kg_m = max(floating.km_m - self.ship.gm_m, stated_m or 0)
        source = "a generated hull, which is a guess" if hull.generated else "the hull"
        if stability.cargo_buoyancy:
            source += ", with the cargo's buoyancy"
        basis = f"from {source}, at a fluid KG of {kg_m:.2f} m"
        return Righting(_righting_arms(hull, stability.cargo_buoyancy, floating, kg_m), basis)

    @property
    def waterline_middle_m(self) -> Position | None:
        return (self.vessel.lpp_m / 2, 0, self.ship.draft_m) if self.vessel.lpp_m and self.ship.draft_m else None

    @property
    def cargo_offset_m(self) -> Position | None:
        """The cargo's position, measured from the loaded carrier's centre of gravity."""
        if (given := self.sections.load_factors) and given.offset_m:
            return given.offset_m
        if (cog_m := self.sections.cargo.cog_m) is None or self.ship.kg_m is None:
            return None
        lcg_m = self.condition.lcg_from_ap_m or (self.floating.lcb_m if self.floating else None)
        return None if lcg_m is None else (cog_m[0] - lcg_m, cog_m[1], cog_m[2] - self.ship.kg_m)

    @cached_property
    def hull(self) -> Hull | None:
        return self.load_hull()

    @cached_property
    def girder(self) -> Girder | None:
        return self.load_girder()

    @cached_property
    def floating(self) -> Hydrostatics | None:
        if not (self.condition.draft_m or self.condition.displacement_t) or self.hull is None:
            return None
        try:
            return floating_in(self.hull, self.condition, self.settings.motions.displacement_tolerance)
        except InputError as error:
            raise InputError(f"condition: {error}") from None


_righting_arms = lru_cache(maxsize=64)(righting_arms)
_loaded_ships: WeakKeyDictionary[Transport, LoadedShip] = WeakKeyDictionary()


def loaded_ship_of(transport: Transport, settings: Settings) -> LoadedShip:
    """A voyage's loaded ship. It is cached, since she is checked at her design and again for her reports."""
    if transport not in _loaded_ships or _loaded_ships[transport].settings is not settings:
        hull, girder = transport.hull, transport.girder  # the cache must not refer to its own key
        _loaded_ships[transport] = LoadedShip(
            transport.voyage,
            transport.vessel,
            settings,
            lambda: hull,
            lambda: girder,
            transport.route,
            transport.motions,
        )
    return _loaded_ships[transport]
