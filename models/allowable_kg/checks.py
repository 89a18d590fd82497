"""A condition's KG against the composite curve (Senuta and Moraski), and the KG that a roll period implies."""

import math
from dataclasses import dataclass

import numpy as np

from ..core.errors import InputError
from ..core.results import TONNE_KG, CheckResults, Result
from ..core.working import STATED, formula, method
from ..seakeeping.rao_set import ROLL_PERIOD_TOLERANCE
from ..ship.condition import Condition, Upright
from .curves import Curve, composite, over_trims, shifted
from .declarations import FULL_LOAD, THIS_CONDITION, AllowableKg, CheckedCondition, KgCurve
from .roll_period import RollInertia, RollPeriods, kg_by_report

_SHIFT = method("As stated, or else that at full load less that in the minimum operating condition.")
_SHIFTED = (
    "At full load. A minimum operating condition gains the load shift: its KG becomes "
    "(KG displacement + moment) / (displacement + weight)."
)
_COMPOSITE = method(f"The lowest of the curves, each straight between its points. {_SHIFTED}")
_FROM_THE_PERIOD = (
    "KM less the GM that the period shows. GM times the square of the period is that of the stated condition."
)


@dataclass(frozen=True, eq=False)
class KgLimits:
    """The curves of a section, all at full load."""

    given: AllowableKg
    weight_t: float
    vertical_t_m: float
    longitudinal_t_m: float
    """The load shift; NaN where it is unknown."""

    @classmethod
    def of(cls, given: AllowableKg) -> "KgLimits":
        """Equations 1 and 2, and Table 3."""
        full, least = (
            weights.displacement_t * np.array([1, weights.kg_m, math.nan if weights.lcg_m is None else weights.lcg_m])
            if weights
            else np.full(3, np.nan)
            for weights in (given.full_load, given.min_operating)
        )
        shift = given.load_shift
        stated = shift.weight_t, shift.vertical_moment_t_m, shift.longitudinal_moment_t_m
        shifts = [found if value is None else value for value, found in zip(stated, full - least, strict=True)]
        return cls(given, *shifts)

    def needs(self) -> list[str]:
        lacking = [key for key in ("full_load", "min_operating") if getattr(self.given, key) is None]
        return [f"allowable_kg.{key}" for key in lacking] if math.isnan(self.weight_t + self.vertical_t_m) else []

    @property
    def known(self) -> bool:
        return not self.needs() or all(curve.basis == "full_load" for curve in self.given.curves)

    def at_full_load(self, curve: KgCurve) -> Curve:
        displacement_t, kg_m = np.array(curve.points).T
        if curve.basis == "min_operating":
            displacement_t, kg_m = shifted(displacement_t, kg_m, weight_t=self.weight_t, moment_t_m=self.vertical_t_m)
        name = curve.name if curve.trim_m is None else f"{curve.name}, trim {curve.trim_m:+g} m"
        return Curve.named(name, displacement_t, kg_m)

    def family(self) -> dict[float, Curve]:
        """The composite at each trim that has curves of its own."""
        curves = self.given.curves
        return {
            trim: composite([self.at_full_load(curve) for curve in curves if curve.trim_m in (trim, None)])
            for trim in sorted({curve.trim_m for curve in curves if curve.trim_m is not None})
        }

    def governing(self, trim_m: float | None = None) -> Curve | None:
        """Over the range of trim, widened to a trim outside it. With no range: at that trim, or over them all."""
        if not (family := self.family()):
            return composite([self.at_full_load(curve) for curve in self.given.curves])
        trims = [*(self.given.trim_range_m or ()), *([] if trim_m is None else [trim_m])] or list(family)
        return over_trims(family, min(trims), max(trims))

    def conditions(self, condition: Condition, ship: Upright) -> list[CheckedCondition]:
        found = list(self.given.conditions)
        if full := self.given.full_load:
            found.insert(0, CheckedCondition(name=FULL_LOAD, displacement_t=full.displacement_t, kg_m=full.kg_m))
        if ship.displacement_t and (kg_m := fluid_kg_m(ship)):
            weight_t, trim_m = ship.displacement_t, condition.trim_m
            found.append(CheckedCondition(name=THIS_CONDITION, displacement_t=weight_t, kg_m=kg_m, trim_m=trim_m))
        return found

    def point(self, condition: CheckedCondition) -> tuple[float, float]:
        """Its displacement and KG at full load."""
        point = np.array([condition.displacement_t]), np.array([condition.kg_m])
        if condition.basis == "min_operating":
            point = shifted(*point, weight_t=self.weight_t, moment_t_m=self.vertical_t_m)
        return float(point[0][0]), float(point[1][0])

    def allowed_m(self, displacement_t: float, trim_m: float | None, check: CheckResults) -> tuple[float, str]:
        """The allowable KG and what sets it, or NaN with the reason on the check."""
        if not self.known or math.isnan(displacement_t):
            check.lack(*self.needs())
            return math.nan, ""
        if (curve := self.governing(trim_m)) is None:
            return check.need(None, f"allowable_kg.curves for a trim of {trim_m or 0:+g} m"), ""
        if math.isnan(kg_m := float(curve.at(displacement_t))):
            return check.need(None, f"allowable_kg.curves that all reach {displacement_t:g} t"), ""
        return kg_m, f"limited by {curve.name_at(displacement_t)}"


def fluid_kg_m(ship: Upright) -> float | None:
    """With the rise for slack tanks, which is the KG that a roll period shows too."""
    return None if ship.kg_m is None or ship.free_surface_m is None else ship.kg_m + ship.free_surface_m


def check_allowable_kg(limits: KgLimits, condition: Condition, ship: Upright) -> list[Result]:
    check, given = CheckResults("allowable_kg"), limits.given
    if not limits.needs():
        check.add("load_shift_weight", limits.weight_t * TONNE_KG, "t", working=_SHIFT)
        check.add("load_shift_moment", limits.vertical_t_m * TONNE_KG, "t.m", working=_SHIFT)
    _add_curves(limits, check.branch())
    _add_lcgs(limits, check.branch())
    conditions = limits.conditions(condition, ship)
    for checked in conditions:
        branch, (displacement_t, kg_m) = check.branch(), limits.point(checked)
        allowed_m, note = limits.allowed_m(displacement_t, checked.trim_m, branch)
        branch.add(
            "kg",
            kg_m,
            "m",
            limit=allowed_m,
            item=checked.name,
            note=note,
            working=method(_SHIFTED, KG_m=checked.kg_m, displacement_kg=checked.displacement_t * TONNE_KG),
        )
        branch.add(
            "kg_margin",
            allowed_m - kg_m,
            "m",
            item=checked.name,
            working=formula("allowable - KG", allowable_m=allowed_m, KG_m=kg_m),
        )
        if limit_t := given.displacement_limit_t:
            branch.add(
                "displacement",
                displacement_t * TONNE_KG,
                "t",
                limit=limit_t * TONNE_KG,
                item=checked.name,
                working=method("At full load: a minimum operating condition gains the load shift."),
            )
            branch.add(
                "displacement_margin",
                (limit_t - displacement_t) * TONNE_KG,
                "t",
                item=checked.name,
                working=formula(
                    "limit - displacement", limit_kg=limit_t * TONNE_KG, displacement_kg=displacement_t * TONNE_KG
                ),
            )
    if not conditions or (ship.displacement_t and conditions[-1].name != THIS_CONDITION):
        check.need(ship.displacement_t, "condition.displacement_t")
        check.add("kg", check.need(ship.kg_m, "condition.kg_m"), "m", item=THIS_CONDITION, working=STATED)
    return check.results


def _add_curves(limits: KgLimits, check: CheckResults) -> None:
    if not limits.known:
        check.lack(*limits.needs())
        check.add("allowable_kg", math.nan, "m", working=_COMPOSITE)
        return
    family = limits.family()
    if (governing := limits.governing()) is None:
        raise InputError(
            f"allowable_kg: trim_range_m is {list(limits.given.trim_range_m or ())}, and the curves cover only "
            f"{min(family):g} to {max(family):g} m. Narrow it, or add curves."
        )
    curves = [("allowable_kg", "", governing)]
    curves += [("allowable_kg_at_trim", f", trim {trim:+g} m", curve) for trim, curve in family.items()]
    for name, trim, curve in curves:
        for displacement_t, kg_m, setter in zip(curve.displacement_t, curve.kg_m, curve.governing, strict=True):
            check.add(name, kg_m, "m", item=f"{displacement_t:g} t{trim}", note=setter, working=_COMPOSITE)


def _add_lcgs(limits: KgLimits, check: CheckResults) -> None:
    """Table 4: the LCGs at which to analyse the worst condition, so that it matches each trim at full load."""
    if math.isnan(limits.weight_t + limits.longitudinal_t_m):
        check.lack("lcg_m of allowable_kg.full_load and min_operating")
    else:
        check.add("load_shift_longitudinal_moment", limits.longitudinal_t_m * TONNE_KG, "t.m", working=_SHIFT)
    for curve in limits.given.lcgs:
        full_t, full_m = np.array(curve.points).T
        _, lcgs_m = shifted(full_t, full_m, weight_t=-limits.weight_t, moment_t_m=-limits.longitudinal_t_m)
        for displacement_t, full_lcg_m, lcg_m in zip(full_t, full_m, lcgs_m, strict=True):
            check.add(
                "min_operating_lcg",
                lcg_m,
                "m",
                item=f"{displacement_t:g} t at full load, trim {curve.trim_m:+g} m",
                working=formula(
                    "(LCG * displacement - moment) / (displacement - weight)",
                    "The load shift is taken off the full load.",
                    LCG_m=full_lcg_m,
                    displacement_kg=displacement_t * TONNE_KG,
                    moment_kgm=limits.longitudinal_t_m * TONNE_KG,
                    weight_kg=limits.weight_t * TONNE_KG,
                ),
            )


def check_roll_period(
    limits: KgLimits,
    periods: RollPeriods | None,
    inertia: RollInertia,
    condition: Condition,
    ship: Upright,
    confidence: float,
) -> list[Result]:
    """KM less the GM that a log's resonant rolls show; with no log, the condition's own KG."""
    check = CheckResults("allowable_kg")
    allowed_m, note = _allowed_for_roll(limits, condition, ship, check)
    if periods is None:
        kg_m = np.array([inertia.km_m - check.need(ship.gm_m, "condition.gm_m")])
    else:
        _need_inertia(inertia, check)
        kg_m = kg_by_report(periods, inertia, allowed_m, confidence)
    check.add_worst(
        "kg_from_roll_period",
        kg_m,
        "m",
        limit=allowed_m,
        note=note,
        working=formula(
            "KM - GM",
            "Before departure no period is logged, and the stated GM stands.",
            KM_m=inertia.km_m,
            GM_m=ship.gm_m,
        )
        if periods is None
        else None,
    )
    return check.results


def check_stated_roll_period(limits: KgLimits, period_s: float, condition: Condition, ship: Upright) -> list[Result]:
    """The same from `logged_roll_period_s`. It has no waves beside it, so only a free roll may show her stiffer."""
    check, inertia = CheckResults("allowable_kg"), RollInertia.of(condition, ship)
    allowed_m, note = _allowed_for_roll(limits, condition, ship, check)
    _need_inertia(inertia, check)
    kg_m = inertia.kg_m(period_s)
    no_stiffer = period_s >= inertia.period_s(ship.gm_m) * (1 - ROLL_PERIOD_TOLERANCE)
    if not (limits.given.free_roll or no_stiffer or kg_m > allowed_m):
        kg_m = check.need(None, "allowable_kg.free_roll = true, if the roll was timed in still water")
        note = "a roll in waves may be at their period, which makes her look stiffer than she is"
    check.add(
        "kg_from_roll_period",
        kg_m,
        "m",
        limit=allowed_m,
        note=note,
        working=method(_FROM_THE_PERIOD, KM_m=inertia.km_m, period_s=period_s, stated_GM_m=ship.gm_m),
    )
    return check.results


def _allowed_for_roll(limits: KgLimits, condition: Condition, ship: Upright, check: CheckResults) -> tuple[float, str]:
    check.need(ship.km_m, "stability.km_m (or the condition's kg_m and gm_m, or a hull)")
    displacement_t = check.need(ship.displacement_t, "condition.displacement_t")
    return limits.allowed_m(displacement_t, condition.trim_m, check) if ship.displacement_t else (math.nan, "")


def _need_inertia(inertia: RollInertia, check: CheckResults) -> None:
    if math.isnan(inertia.gm_period_squared_m_s2):
        check.lack("condition.roll_period_s (or roll_gyradius_m)")
