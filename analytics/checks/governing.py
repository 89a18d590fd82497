"""The sea that governs a design load: that of the acceleration or motion which adds most to it.

A load combines extremes that need not come from one sea, so `governed_by` says whose sea is named.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...models.core.arrays import Floats, Ints
from ...models.core.results import Result
from ...models.exposure.exposure import ACROSS, ALONG, UP, Position
from ...models.seakeeping.rao_set import HEAVE, PITCH, ROLL
from ...models.seakeeping.rao_table import DOFS
from ...models.seakeeping.statistics import Amplitudes
from ...models.securing.bed import bed
from ..motions.accelerations import accelerations_at, gives_accelerations
from ..motions.passage import Passage
from ..motions.sea_states import Details
from ..motions.seaway import Seaway
from .loaded_ship import LoadedShip

_MODES = {ALONG: PITCH, ACROSS: ROLL, UP: HEAVE}
_AXES = {"longitudinal": ALONG, "transverse": ACROSS, "vertical": UP}
_FROM_ROLL = ("load_factor_transverse", "side_blocks", "spur_shores", "overturning_ratio")
_FROM_VERTICAL_FACTOR = ("load_factor_vertical", "keel_block_stress", "keel_block_stress_other", "deck_pressure")
_NAMED = ("heading_deg", "period_s", "speed_kn", "hs_m", "in_place_of_kn")


@dataclass(frozen=True, eq=False)
class GoverningSeas:
    loaded: LoadedShip
    passage: Passage
    sea: Seaway
    results: list[Result]
    _amplitudes: dict[Position, Amplitudes] = field(default_factory=dict)

    def of(self, result: Result) -> Details:
        """The sea behind a design load. Empty if the motions are stated, or the load does not follow from them."""
        given, name = self.loaded.sections, result.name
        if given.motions or result.verdict == "unknown":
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
        given, name = self.loaded.sections, result.name
        if name.startswith("cargo_force_"):
            return self._acceleration(cog_m, _AXES[name.split("_")[2]])
        if name in ("seafastening_load", "seafastening_utilisation") and given.seafastening:
            stopper_name = result.item or self._most_used_stopper
            pushes = [np.radians(each.pushes) for each in given.seafastening.stoppers if each.name == stopper_name]
            return self._horizontal(cog_m, np.abs([np.cos(pushes[0]), np.sin(pushes[0])])) if pushes else {}
        if name in ("cribbing_pressure", "cribbing_uplift", "tie_down_load") and given.cribbing:
            return self._horizontal(cog_m, np.abs(bed(given.cribbing.blocks).per_moment).max(axis=0))
        return {}

    @cached_property
    def _most_used_stopper(self) -> str | None:
        loads = [each for each in self.results if each.name == "seafastening_load"]
        used = {each.item: each.value / each.limit for each in loads if each.value is not None and each.limit}
        return max(used, key=used.__getitem__, default=None)

    def _horizontal(self, point: Position, weights: Floats) -> Details:
        """The sea of the acceleration along or across, whichever times its weight is the larger."""
        candidates = [self._acceleration(point, axis) for axis in (ALONG, ACROSS)]
        sizes = self._accelerations(point)
        if sizes is None:
            sizes = np.column_stack([self._harmonic(PITCH), self._harmonic(ROLL)])
        return _largest(candidates, np.nan_to_num(sizes[:, :2] * weights).argmax(axis=1))

    def _vertical_factor(self) -> Details:
        x_m, y_m, _ = self.loaded.cargo_offset_m or (0, 0, 0)
        arms_m = {HEAVE: 1, PITCH: abs(x_m), ROLL: abs(y_m)}
        terms = np.column_stack([arm_m * self._harmonic(mode) for mode, arm_m in arms_m.items()])
        return _largest([self._motion(mode) for mode in arms_m], np.nan_to_num(terms).argmax(axis=1))

    def _acceleration(self, point: Position, axis: int) -> Details:
        if self._accelerations(point) is None:
            return self._motion(_MODES[axis])
        return self._named(f"acceleration_{'xyz'[axis]}", self.sea.governing(self._amplitudes[point], axis), HEAVE)

    def _accelerations(self, point: Position) -> Floats | None:
        """The extremes at a point. None if the RAOs give none, in which case the checks take harmonic motions."""
        if not gives_accelerations(self.sea.motions):
            return None
        if point not in self._amplitudes:
            self._amplitudes[point] = accelerations_at(point, self.passage)[0]
        return self._amplitudes[point].extreme

    def _motion(self, mode: int) -> Details:
        if mode not in self.sea.motions.rao_set.modes:
            return {}
        return self._named(DOFS[mode], self.sea.governing(self.sea.mode(mode)), mode)

    def _harmonic(self, mode: int) -> Floats:
        """A figure in proportion to the motion's own acceleration."""
        if mode not in self.sea.motions.rao_set.modes:
            return self.sea.sea_states.filled(0)
        amplitudes = self.sea.mode_in_loads(mode)
        return amplitudes.extreme[:, 0] / amplitudes.harmonic_period_s[:, 0] ** 2

    def _named(self, name: str, details: Details, mode: int) -> Details:
        kept = {key: details[key] for key in _NAMED if key in details} | self.sea.heading_details(mode)
        return {"governed_by": self.sea.sea_states.filled(name), **kept}


def _largest(candidates: list[Details], chosen: Ints) -> Details:
    """In each sea state, the details of the chosen candidate."""
    keys, unknown = dict.fromkeys(key for each in candidates for key in each), np.full(len(chosen), np.nan)
    return {key: np.choose(chosen, [each.get(key, unknown) for each in candidates]) for key in keys}
