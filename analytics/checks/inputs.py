"""Inputs that are each valid, but do not fit together.

What cannot be true of one ship and cargo is refused. What is possible, but more likely incomplete or wrong, gets a
warning, and no result that depends on it is `within`.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ...models.allowable_kg.checks import fluid_kg_m
from ...models.allowable_kg.declarations import THIS_CONDITION
from ...models.core.errors import InputError
from ...models.core.results import TONNE_KG, Result
from ...models.core.units import GRAVITY_MS2, SEAWATER_KGM3
from ...models.ship.cargo import below_the_deck, require_near_the_ship, require_on_board
from ...models.ship.vessel import Vessel
from ...models.voyage.sections import Study
from ...models.voyage.voyage import Voyage
from .loaded_ship import LoadedShip

_BEYOND_THE_BOX = 1.15
"""A hull reaches beyond its perpendiculars."""
_LARGE_STOPPER_T = 3000
_STRONGEST_STOPPER_T = 50_000
_MOST_CAPACITY_PER_WEIGHT = 2.5
_MOST_FORCE_PER_WEIGHT = 5
_MOST_LEG_G = 50
_UPRIGHT_DEG = 5
"""Up to this heel, no overhang adds to the righting arm."""

KM_TOLERANCE = 0.05

_WALL_SIDED_DEG = 30
_ARM_MARGIN = 1.25
_ARM_ROUNDING_M = 0.02

_RATIOS = ("stability_area_ratio", "stability_area_ratio_rule_wind")
_ARMS = ("stability_range", *_RATIOS)
_KG = ("kg", "kg_margin", "kg_from_roll_period")
_ON_BLOCKS = ("keel_blocks", "side_blocks", "spur_shores", "overturning")


def require_possible(loaded: LoadedShip) -> None:
    given, vessel = loaded.sections, loaded.vessel
    require_on_board(given.cargo, vessel)
    for key, position_m in _positions(given):
        require_near_the_ship(key, position_m, vessel)
    for problem in (*_weights(loaded), *_forces(given), *_blocks(given, vessel), *_stability(loaded)):
        raise InputError(problem)


def _positions(given: Study | Voyage) -> Iterator[tuple[str, tuple[float, ...]]]:
    for name, sensor in given.sensors.items() if isinstance(given, Voyage) else ():
        if sensor.point:
            yield f"sensors.{name}", sensor.point.position_m
    for leg in given.legs:
        yield f'the guide of the leg "{leg.name}"', leg.guide_m
    for stopper in given.seafastening.stoppers if given.seafastening else ():
        yield f'seafastening: the stopper "{stopper.name}"', stopper.at_m
    for tie in given.tie_downs:
        yield f'seafastening: the tie-down "{tie.name}"', tie.at_m
    for number, block in enumerate(given.cribbing.blocks if given.cribbing else (), start=1):
        yield f"cribbing.blocks (entry {number})", block.at_m


def _in_tonnes(value: float) -> str:
    return f"If it is in kilograms, write {value / TONNE_KG:.6g}; if in kN, {value / GRAVITY_MS2:.5g}."


def _weights(loaded: LoadedShip) -> Iterator[str]:
    given, condition, vessel = loaded.sections, loaded.condition, loaded.vessel
    weight_t, whole_t = given.cargo.weight_t or math.nan, condition.displacement_t or math.nan
    draft_m = condition.draft_m or vessel.depth_m or math.nan
    box_t = (vessel.lpp_m or math.nan) * (vessel.beam_m or math.nan) * draft_m * SEAWATER_KGM3 / TONNE_KG
    if weight_t >= whole_t:
        yield (
            f"cargo.weight_t is {weight_t:,.0f}, and condition.displacement_t only {whole_t:,.0f}, which is that of "
            f"ship and cargo together. {_in_tonnes(weight_t)}"
        )
    for key, value_t in (("cargo.weight_t", weight_t), ("condition.displacement_t", whole_t)):
        if value_t > _BEYOND_THE_BOX * box_t and given.cargo.weight_t:
            yield (
                f"{key} is {value_t:,.0f}, and a box of the ship's length and beam displaces {box_t:,.0f} t at "
                f"{draft_m:g} m. {_in_tonnes(value_t)}"
            )
    if (legs_t := sum(leg.weight_t for leg in given.legs)) > weight_t:
        yield f"legs: they weigh {legs_t:,.0f} t, and the whole cargo {weight_t:,.0f} t. Give each weight_t in tonnes."
    for leg in given.legs:
        if (leg.allowable_moment_t_m or 0) > _MOST_LEG_G * leg.weight_t * leg.length_m / 2:
            yield (
                f'legs: allowable_moment_t_m of "{leg.name}" is {leg.allowable_moment_t_m:,.0f}, which would hold it '
                f"at over {_MOST_LEG_G} g. It may be in kg.m or N.m: give it in t.m, or with its unit."
            )


def _forces(given: Study | Voyage) -> Iterator[str]:
    weight_t, fastening = given.cargo.weight_t or math.inf, given.seafastening
    most_t = min(max(_MOST_CAPACITY_PER_WEIGHT * weight_t, _LARGE_STOPPER_T), _STRONGEST_STOPPER_T)
    for name, kind in fastening.types.items() if fastening else ():
        # A fender's curve may run on beyond a capacity that is stated.
        key, capacity_t = ("capacity_t", kind.capacity_t) if kind.capacity_t else ("fender", kind.curve[-1][1])
        if capacity_t > most_t and (kind.capacity_t or kind.fender):
            yield (
                f"seafastening.types.{name}.{key}: {capacity_t:.10g} t is more than one stopper of this cargo can "
                f"have, which is {most_t:,.0f} t. {_in_tonnes(capacity_t)}"
            )
    for tie in given.tie_downs:
        if tie.capacity_t > most_t:
            yield (
                f'seafastening: the tie-down "{tie.name}" has a capacity_t of {tie.capacity_t:.10g}, and one for this '
                f"cargo can have {most_t:,.0f} t at most. {_in_tonnes(tie.capacity_t)}"
            )
    forces_t = {}
    if fastening:
        forces_t["seafastening.transverse_force_t"] = fastening.transverse_force_t
        forces_t["seafastening.longitudinal_force_t"] = fastening.longitudinal_force_t
    for approved in (given.design, *given.design.areas.values()) if isinstance(given, Voyage) else ():
        for (name, _), value in approved.responses().items():
            if name.startswith("cargo_force"):
                forces_t[f"design.{name}_t"] = max(value, forces_t.get(f"design.{name}_t") or 0)
    for key, force_t in forces_t.items():
        most_per_weight = _MOST_FORCE_PER_WEIGHT if "vertical" in key else _MOST_CAPACITY_PER_WEIGHT
        if force_t and force_t > most_per_weight * weight_t:
            times = force_t / weight_t
            yield f"{key} is {force_t:.10g}, or {times:.3g} times the cargo's weight. {_in_tonnes(force_t)}"


def _blocks(given: Study | Voyage, vessel: Vessel) -> Iterator[str]:
    for number, block in enumerate(given.cribbing.blocks if given.cribbing else (), start=1):
        width_m, length_m = sorted((block.width_m, block.length_m))
        if length_m > _BEYOND_THE_BOX * (vessel.lpp_m or math.inf) or width_m > 2 * (vessel.beam_m or math.inf):
            yield (
                f"cribbing.blocks (entry {number}): {block.length_m:g} by {block.width_m:g} m does not fit on the "
                'ship. If a size is in millimetres, give its unit, as in "300 mm".'
            )


def _stability(loaded: LoadedShip) -> Iterator[str]:
    kg_m, gm_m = loaded.condition.kg_m, loaded.condition.gm_m
    if (km_m := hull_km_m(loaded)) and kg_m and gm_m and kg_m + gm_m > (1 + KM_TOLERANCE) * km_m:
        yield (
            f"condition: kg_m {kg_m:g} and gm_m {gm_m:g} add up to {kg_m + gm_m:.2f} m, but the hull's KM is "
            f"{km_m:.2f} m. One may be of another condition, or in feet. Correct it, or state stability.km_m."
        )
    if problem := arm_too_large(loaded, _UPRIGHT_DEG):
        yield problem


@dataclass(frozen=True)
class InputWarning:
    text: str
    needs: str
    """The input that would settle it."""
    about: tuple[str, ...]
    """Names of results, or of whole sections."""
    keeps_exceeded: bool = True
    """It can only make the results look better, so one that is exceeded is kept."""

    def bears_on(self, result: Result) -> bool:
        if result.section == "allowable_kg" and result.item not in ("", THIS_CONDITION):
            return False
        return result.name in self.about or result.section in self.about


def withheld_where_warned(result: Result, warnings: Iterable[InputWarning]) -> Result:
    """The result, made `unknown` if one of the warnings is about it."""
    for warning in warnings:
        if warning.bears_on(result):
            result = result.withheld(warning.needs, keep_exceeded=warning.keeps_exceeded)
    return result


def input_warnings(loaded: LoadedShip) -> Iterator[InputWarning]:
    given = loaded.sections
    if warning := below_the_deck(given.cargo, loaded.vessel):
        has_offset = given.load_factors and given.load_factors.offset_m
        about = ("seafastening", "cribbing", *(() if has_offset else _ON_BLOCKS))
        yield InputWarning(warning, "cargo.cog_m above the deck (or cargo.in_hold = true)", about)
    if given.stability or given.allowable_kg:
        yield from _about_a_guessed_hull(loaded)
    if given.allowable_kg:
        yield from _about_kg(loaded)
    if given.stability:
        yield from _about_the_windage(loaded)
        if warning := arm_too_large(loaded, _WALL_SIDED_DEG):
            yield InputWarning(warning, "stability.righting_arms with a row at 5 degrees that fits GM", _ARMS)


def hull_km_m(loaded: LoadedShip) -> float | None:
    """The KM of the vessel's own hull, where a check needs KG or GM and no stated KM overrules it."""
    given = loaded.sections
    if not (loaded.vessel.hull and (given.stability or given.allowable_kg or given.windage)):
        return None
    return None if (given.stability and given.stability.km_m) or not loaded.floating else loaded.floating.km_m


def _about_kg(loaded: LoadedShip) -> Iterator[InputWarning]:
    """A warning if KG and GM add up to less than KM. Unlisted free surfaces would count against the allowable KG."""
    gm_m, kg_m = loaded.condition.gm_m, loaded.condition.kg_m and fluid_kg_m(loaded.ship)
    if gm_m and kg_m and (km_m := hull_km_m(loaded)) and kg_m + gm_m < (1 - KM_TOLERANCE) * km_m:
        warning = (
            f"KG with its free surfaces, {kg_m:.2f} m, and gm_m {gm_m:g} add up to {kg_m + gm_m:.2f} m, but the "
            f"hull's KM is {km_m:.2f} m. Correct one, list the slack tanks, or state stability.km_m."
        )
        yield InputWarning(warning, "a kg_m and gm_m that fit the hull's KM", _KG)


def _about_a_guessed_hull(loaded: LoadedShip) -> Iterator[InputWarning]:
    given, condition = loaded.sections, loaded.condition
    stability = given.stability
    guessed: dict[str, tuple[str, ...]] = {}
    if stability and not stability.righting_arms:
        guessed["stability.righting_arms"] = _ARMS
    if not (stability and stability.km_m):
        if condition.kg_m and not condition.gm_m:
            guessed["condition.gm_m"] = ("gm", "kg_from_roll_period")
        if condition.gm_m and not condition.kg_m and given.allowable_kg:
            guessed["condition.kg_m"] = _KG
    if not condition.draft_m and stability:
        guessed["condition.draft_m"] = ("load_line_draft",)
    if not condition.displacement_t:
        guessed["condition.displacement_t"] = (*_RATIOS, *_KG, "displacement", "displacement_margin")
    if not guessed or loaded.hull is None or not loaded.hull.generated or loaded.floating is None:
        return
    for key, about in guessed.items():
        warning = f"A hull that is generated from the main particulars is a guess, and cannot stand in for {key}."
        yield InputWarning(f"{warning} Give that, or the vessel's hull.", f"{key} (or the vessel's hull)", about, False)


def _about_the_windage(loaded: LoadedShip) -> Iterator[InputWarning]:
    given = loaded.sections
    listed = {part.on for part in given.windage}
    for body in ("carrier", *(["cargo"] if given.cargo.weight_t and not given.cargo.in_hold else [])):
        if listed and body not in listed:
            needs = f'a [[windage]] with on = "{body}"'
            yield InputWarning(
                f"No windage is on the {body}, so the heeling arm is incomplete. Add {needs}.", needs, _RATIOS
            )


def arm_too_large(loaded: LoadedShip, up_to_deg: float) -> str | None:
    """What is wrong with a table's first arm, by the wall-sided formula with a BM as large as KM, or else the beam."""
    stability = loaded.sections.stability
    if not (stability and stability.righting_arms) or (gm_m := loaded.ship.gm_m) is None:
        return None
    bm_m = loaded.ship.km_m or loaded.vessel.beam_m or 0
    heel_deg, arm_m = next(row for row in stability.righting_arms if row[0] > 0)
    heel_rad = math.radians(heel_deg)
    most_m = math.sin(heel_rad) * (gm_m + bm_m * math.tan(heel_rad) ** 2 / 2)
    if heel_deg > up_to_deg or arm_m <= _ARM_MARGIN * max(most_m, 0) + _ARM_ROUNDING_M:
        return None
    return (
        f"stability.righting_arms has {arm_m:g} m at {heel_deg:g} degrees, where a GM of {gm_m:.2f} m gives about "
        f"{most_m:.2f} m. Check that it holds GZ, not KN, in metres and degrees, and for this condition."
    )
