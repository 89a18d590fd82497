"""The sea that governs a design load: that of the acceleration or motion which adds most to it.

A load combines extremes that need not come from one sea, so `governed_by` says whose sea is named.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...models.core.arrays import Floats, Ints
from ...models.core.results import Result
from ...models.exposure.exposure import ACROSS, ALONG, UP, Position
from ...models.seakeeping.rao_set import HEAVE, PITCH, ROLL
from ...models.seakeeping.rao_table import DOFS
from ...models.seakeeping.statistics import Amplitudes
from ...models.securing.cribbing import bed
from ...models.ship.cargo import Point
from ..motions.accelerations import accelerations_at
from ..motions.seaway import Seaway, seaway
from .exposure import Passage
from .loaded_ship import LoadedShip

Details = dict[str, NDArray[Any]]

_MODES = {ALONG: PITCH, ACROSS: ROLL, UP: HEAVE}
_AXES = {"longitudinal": ALONG, "transverse": ACROSS, "vertical": UP}
_FROM_ROLL = ("load_factor_transverse", "side_blocks", "spur_shores", "overturning_ratio")
_FROM_VERTICAL_FACTOR = ("load_factor_vertical", "keel_block_stress", "deck_pressure")
_NAMED = ("heading_deg", "period_s", "speed_kn", "hs_m", "in_place_of_kn")


@dataclass(frozen=True, eq=False)
class Governing:
    stowage: LoadedShip
    passage: Passage
    results: list[Result]

    def of(self, result: Result) -> Details:
        """Nothing where motions are stated or unknown, or where the result does not depend on the waves."""
        given, name, motions = self.stowage.sections, result.name, self.passage.transport.motions
        if self.passage.situations.kind != "design" or motions is None or given.motions or result.verdict == "unknown":
            return {}
        if name in _FROM_ROLL or name in _FROM_VERTICAL_FACTOR:
            if given.load_factors and given.load_factors.sea_state:
                return {}
            return self._motion(ROLL) if name in _FROM_ROLL else self._vertical_factor()
        if name.startswith("leg_moment_"):
            leg = next(leg for leg in given.legs if leg.name == result.item)
            x, y, z = leg.guide_m
            return self._acceleration((x, y, z + leg.length_m * 2 / 3), _AXES[name.rpartition("_")[2]])
        return self._of_cargo(result, given.cargo.cog_m) if given.cargo.cog_m else {}

    def _of_cargo(self, result: Result, cog_m: Position) -> Details:
        given, name = self.stowage.sections, result.name
        if name.startswith("cargo_force_"):
            return self._acceleration(cog_m, _AXES[name.split("_")[2]])
        if name in ("seafastening_load", "seafastening_utilisation") and given.seafastening:
            stopper_name = result.item or self._most_used_stopper
            pushes = [np.radians(each.pushes) for each in given.seafastening.stoppers if each.name == stopper_name]
            return self._horizontal(cog_m, np.abs([np.cos(pushes[0]), np.sin(pushes[0])])) if pushes else {}
        if name in ("cribbing_pressure", "cribbing_uplift") and given.cribbing:
            return self._horizontal(cog_m, np.abs(bed(given.cribbing.blocks).per_moment).max(axis=0))
        return {}

    @cached_property
    def _most_used_stopper(self) -> str | None:
        loads = [each for each in self.results if each.name == "seafastening_load"]
        used = {each.item: each.value / each.limit for each in loads if each.value is not None and each.limit}
        return max(used, key=used.__getitem__, default=None)

    def _horizontal(self, point: Position, weights: Floats) -> Details:
        """Along or across, whichever acceleration times its weight is the larger."""
        candidates = [self._acceleration(point, axis) for axis in (ALONG, ACROSS)]
        sizes = self._accelerations(point)
        if sizes is None:
            sizes = np.column_stack([self._harmonic(PITCH), self._harmonic(ROLL)])
        return _largest(candidates, np.nan_to_num(sizes[:, :2] * weights).argmax(axis=1))

    def _vertical_factor(self) -> Details:
        x_m, y_m, _ = self.stowage.cargo_offset_m or (0, 0, 0)
        arms_m = {HEAVE: 1, PITCH: abs(x_m), ROLL: abs(y_m)}
        terms = np.column_stack([arm_m * self._harmonic(mode) for mode, arm_m in arms_m.items()])
        return _largest([self._motion(mode) for mode in arms_m], np.nan_to_num(terms).argmax(axis=1))

    def _acceleration(self, point: Position, axis: int) -> Details:
        if self._accelerations(point) is None:
            return self._motion(_MODES[axis])
        return self._named(f"acceleration_{'xyz'[axis]}", self._sea.governing(self._amplitudes[point], axis), HEAVE)

    def _accelerations(self, point: Position) -> Floats | None:
        """None where the RAOs give none, and the checks take the motions as harmonic."""
        motions, passage = self._sea.motions, self.passage
        if len(motions.rao_set.modes) < len(DOFS) or motions.reference is None:
            return None
        if point not in self._amplitudes:
            place = Point(x_from_ap_m=point[0], y_to_port_m=point[1], z_above_base_m=point[2])
            given = passage.transport, passage.situations, passage.known, self.stowage.settings
            self._amplitudes[point] = accelerations_at(place, *given)[0]
        return self._amplitudes[point].extreme

    def _motion(self, mode: int) -> Details:
        if mode not in self._sea.motions.rao_set.modes:
            return {}
        return self._named(DOFS[mode], self._sea.governing(self._sea.mode(mode)), mode)

    def _harmonic(self, mode: int) -> Floats:
        """In proportion to the motion's own acceleration."""
        if mode not in self._sea.motions.rao_set.modes:
            return np.zeros(len(self.passage.situations.hs_m))
        amplitudes = self._sea.mode_in_loads(mode)
        return amplitudes.extreme[:, 0] / amplitudes.harmonic_period_s[:, 0] ** 2

    def _named(self, name: str, details: Details, mode: int) -> Details:
        kept = {key: details[key] for key in _NAMED if key in details} | self._sea.heading_details(mode)
        return {"governed_by": np.full(len(self.passage.situations.hs_m), name, dtype=object), **kept}

    @cached_property
    def _sea(self) -> Seaway:
        assert self.passage.transport.motions is not None
        return seaway(self.passage.transport.motions, self.passage.situations, self.stowage.settings.motions)

    @cached_property
    def _amplitudes(self) -> dict[Position, Amplitudes]:
        return {}


def _largest(candidates: list[Details], chosen: Ints) -> Details:
    """In each situation, the details of the chosen candidate."""
    keys, unknown = dict.fromkeys(key for each in candidates for key in each), np.full(len(chosen), np.nan)
    return {key: np.choose(chosen, [each.get(key, unknown) for each in candidates]) for key in keys}
