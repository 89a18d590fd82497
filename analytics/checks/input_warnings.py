"""Inputs that a real transport could have, but that are more likely incomplete or wrong. They block `within`."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ...models.allowable_kg.checks import fluid_kg_m
from ...models.allowable_kg.declarations import THIS_CONDITION
from ...models.core.results import Result
from ...models.ship.cargo import below_the_deck
from .loaded_ship import LoadedShip

KM_TOLERANCE = 0.05

_WALL_SIDED_DEG = 30
_ARM_MARGIN = 1.25
_ARM_ROUNDING_M = 0.02

_RATIOS = ("stability_area_ratio", "stability_area_ratio_rule_wind")
_ARMS = ("stability_range", *_RATIOS)
_KG = ("kg", "kg_margin", "kg_from_roll_period")
_ON_BLOCKS = ("keel_blocks", "side_blocks", "spur_shores", "overturning")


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
