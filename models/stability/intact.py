"""The loaded carrier's stability: at sea (Van Hoorn 3.3), and through a float-on (Van Hoorn 3.2, MIT 3.3.3, 3.10)."""

import math
from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats
from ..core.results import TONNE_KG, CheckResults, Result
from ..core.units import HOUR_S, KNOT_MS, SEAWATER_KGM3
from ..core.working import STATED, Working, formula, method
from ..exposure.exposure import ACROSS, Exposure, WindProfile
from ..settings.engineering import CheckSettings
from ..ship.condition import Condition, Upright
from .declarations import NO_HEELING, Loading, Phase, Pumping, Stability

_STATED_GM = "condition.gm_m, taken as corrected for free surfaces"


def upright(condition: Condition, stability: Stability | None, hull_km_m: float | None = None) -> Upright:
    """GM is the lesser of the stated one and KM - KG - free surfaces. A hull's KM gives way to any stated figure."""
    stability = stability or Stability()
    moment_t_m = sum(tank.free_surface_t_m for tank in stability.slack_tanks)
    weight_t, kg_m = condition.displacement_t, condition.kg_m
    rise_m = moment_t_m / weight_t if weight_t else None if moment_t_m else 0.0
    km_m, gms_m = stability.km_m, {}
    if condition.gm_m is not None:
        gms_m[_STATED_GM] = condition.gm_m
        if km_m is None and kg_m is not None and rise_m is not None:
            km_m = kg_m + rise_m + condition.gm_m
    km_m = km_m or hull_km_m
    if km_m is not None and kg_m is not None and rise_m is not None and (stability.km_m or not gms_m):
        gms_m["KM less KG and free surfaces"] = km_m - kg_m - rise_m
    basis = min(gms_m, key=lambda name: gms_m[name], default="")
    if kg_m is None and km_m is not None and gms_m and rise_m is not None:
        kg_m = km_m - rise_m - gms_m[basis]
    return Upright(weight_t, condition.draft_m, km_m, kg_m, rise_m, gms_m.get(basis), basis)


_CALM_M = 1e-9
"""A smaller heeling arm is the rounding of a wind from dead ahead."""
_STEP_RAD = math.radians(0.25)


@dataclass(frozen=True, eq=False)
class RightingArms:
    """To one side, from upright, with straight lines between the points."""

    heel_rad: Floats
    arm_m: Floats

    @classmethod
    def from_table(cls, rows: tuple[tuple[float, float], ...]) -> "RightingArms":
        heel_deg, arm_m = np.array(rows if rows[0][0] == 0 else ((0, 0), *rows)).T
        return cls(np.radians(heel_deg), arm_m)

    def stable_range_rad(self) -> tuple[float, bool]:
        """From where the arm first turns positive to where it vanishes, and whether the curve reaches that."""
        if not (self.arm_m > 0).any():
            return 0.0, True
        start, end = _positive_stretch(self.heel_rad, self.arm_m[None])
        vanishes = bool(np.isfinite(end[0]))
        return float((end[0] if vanishes else self.heel_rad[-1]) - start[0]), vanishes

    def heel_under_rad(self, heeling_arm_m: Floats) -> Floats:
        """The first intercept with heeling arms that go as cos(heel); NaN where there is none."""
        heel, arm = self._in_small_steps()
        return _positive_stretch(heel, arm - np.outer(heeling_arm_m, np.cos(heel)))[0]

    def area_ratio(self, heeling_arm_m: Floats, downflooding_rad: float | None) -> tuple[Floats, np.ndarray]:
        """To the second intercept or downflooding, for heeling arms that go as cos(heel); and where it is exact.

        Where the curve ends before either, the ratio is the least that it can be. Where the wind overcomes the ship at
        every heel, the areas are taken to the angle of vanishing stability. In a calm the ratio is infinite.
        """
        furthest = min(downflooding_rad or math.inf, math.pi / 2)
        heel, arm = self._in_small_steps()
        start, end = _positive_stretch(heel, arm - np.outer(heeling_arm_m, np.cos(heel)))
        end = np.fmin(np.where(np.isnan(start), _positive_stretch(heel, arm[None])[1], end), furthest)
        areas = np.concatenate([[0], (np.diff(heel) * (arm[1:] + arm[:-1]) / 2).cumsum()])
        righting, heeling = np.maximum(np.interp(end, heel, areas), 0), heeling_arm_m * np.sin(end)
        ratio = np.divide(righting, heeling, out=np.where(righting > 0, np.inf, 0), where=heeling > _CALM_M)
        return ratio, end <= heel[-1] + 1e-12

    def _in_small_steps(self) -> tuple[Floats, Floats]:
        heel = np.union1d(np.arange(0, self.heel_rad[-1], _STEP_RAD), self.heel_rad)
        return heel, np.interp(heel, self.heel_rad, self.arm_m)


def _positive_stretch(x: Floats, curves: Floats) -> tuple[Floats, Floats]:
    """Where each row first turns positive, and where it next stops being so; NaN where it does not."""
    rows, positive = np.arange(len(curves)), curves > 0
    over = ~positive & np.maximum.accumulate(positive, axis=1)

    def first(mask: np.ndarray) -> Floats:
        after = mask.argmax(axis=1)
        before = np.maximum(after - 1, 0)
        low, high = curves[rows, before], curves[rows, after]
        share = low / np.where(after > 0, low - high, 1)
        return np.where(mask.any(axis=1), x[before] + share * (x[after] - x[before]), np.nan)

    return first(positive), first(over)


@dataclass(frozen=True, eq=False)
class Righting:
    sides: tuple[RightingArms, ...] = ()
    """One for both sides, or one for each. None where the arms are unknown."""
    basis: str = ""
    missing: tuple[str, ...] = ()


def check_intact(
    given: Stability, righting: Righting, profile: WindProfile, exposure: Exposure, settings: CheckSettings
) -> list[Result]:
    """GM, the load line, and on the worse side the range and the area ratio in the 1-minute wind."""
    check, ship = exposure.new_check("stability"), profile.ship
    branch = check.branch()
    if given.slack_tanks:
        branch.add(
            "free_surface_correction",
            branch.need(ship.free_surface_m, "condition.displacement_t"),
            "m",
            working=formula(
                "moment / displacement",
                "The moment is the sum of the slack tanks'.",
                moment_kgm=sum(tank.free_surface_t_m for tank in given.slack_tanks) * TONNE_KG,
                displacement_kg=ship.displacement_t and ship.displacement_t * TONNE_KG,
            ),
        )
    gm_m = branch.need(ship.gm_m, "condition.gm_m (or kg_m, with stability.km_m or a hull)")
    branch.add("gm", gm_m, "m", limit=settings.gm_min_m, worse="lower", note=ship.gm_basis, working=_gm_working(ship))
    branch = check.branch()
    limit_m = branch.need(given.load_line_draft_m, "stability.load_line_draft_m")
    branch.add("load_line_draft", branch.need(ship.draft_m, "condition.draft_m"), "m", limit=limit_m, working=STATED)
    check.lack(*righting.missing)
    _add_range(righting, check.branch(), settings)
    downflooding_rad = given.downflooding_deg and math.radians(given.downflooding_deg)
    winds: list[tuple[str, Floats, tuple[str, ...], float | None]] = [
        ("stability_area_ratio", exposure.wind.peak_ms[:, ACROSS], exposure.wind.missing, settings.area_ratio)
    ]
    if exposure.rule:
        winds.append(("stability_area_ratio_rule_wind", np.array([settings.rule_wind_kn * KNOT_MS]), (), None))
    for name, speed_ms, missing, limit in winds:
        branch = check.branch()
        branch.lack(*missing)
        heeling_m = profile.heeling_arm_m(speed_ms, branch)
        ratio, exact = _worst_ratio(righting, heeling_m, downflooding_rad)
        notes = [] if limit else [f"in {settings.rule_wind_kn:g} kn"]
        notes += [] if downflooding_rad else ["no downflooding angle is given"]
        if np.isinf(ratio).all():
            notes.append(NO_HEELING)
        elif not exact.all():
            notes.append("at least: the arms end before the second intercept")
            branch.lack("stability.righting_arms to a greater heel")
            ratio = np.where(exact | (ratio >= settings.area_ratio), ratio, np.nan)
        ratio = np.full_like(ratio, np.nan) if exposure.design and np.isnan(ratio[~exact]).any() else ratio
        branch.add_worst(
            name,
            ratio,
            limit=limit,
            worse="lower",
            note="; ".join(notes),
            working=method(
                "The area under the righting arms over that under the heeling arm, which falls as cos(heel), up "
                "to the second intercept or downflooding, on the worse side.",
                wind_ms=speed_ms,
                heeling_arm_m=heeling_m,
            ),
        )
    return check.results


def _gm_working(ship: Upright) -> Working:
    if ship.km_m is None or ship.kg_m is None or ship.free_surface_m is None or ship.gm_basis == _STATED_GM:
        return STATED
    return formula("KM - KG - free_surfaces", KM_m=ship.km_m, KG_m=ship.kg_m, free_surfaces_m=ship.free_surface_m)


def _add_range(righting: Righting, check: CheckResults, settings: CheckSettings) -> None:
    limit_rad = math.radians(settings.stability_range_deg)
    range_rad, vanishes = min((side.stable_range_rad() for side in righting.sides), default=(math.nan, True))
    if not vanishes and range_rad < limit_rad:
        range_rad = check.need(None, "stability.righting_arms to a greater heel")
    note = righting.basis if vanishes else f"at least: the arms end there; {righting.basis}"
    check.add(
        "stability_range",
        range_rad,
        "deg",
        limit=limit_rad,
        worse="lower",
        note=note,
        working=method(
            "From the heel at which the righting arm turns positive to that at which it vanishes, on the worse side."
        ),
    )


def _worst_ratio(righting: Righting, heeling_m: Floats, downflooding_rad: float | None) -> tuple[Floats, np.ndarray]:
    ratio, exact = np.full(len(heeling_m), np.nan), np.ones(len(heeling_m), bool)
    if righting.sides and (known := np.isfinite(heeling_m)).any():
        ratios, exacts = zip(
            *(side.area_ratio(heeling_m[known], downflooding_rad) for side in righting.sides), strict=True
        )
        ratio[known], exact[known] = np.min(ratios, axis=0), np.all(exacts, axis=0)
    return ratio, exact


def list_rad(*, heeling_arm_m: float, gm_m: float, bm_m: float = 0) -> float:
    """The wall-sided formula, tan(list) (GM + BM tan^2(list) / 2) = arm. With no arm and no GM it gives the loll."""
    if math.isnan(heeling_arm_m + gm_m + bm_m):
        return math.nan
    roots = np.roots([bm_m / 2, 0, gm_m, -abs(heeling_arm_m)])
    return math.atan(roots[np.abs(roots.imag) < 1e-9].real.max())


def check_loading(given: Loading, settings: CheckSettings) -> list[Result]:
    check = CheckResults("loading")
    if given.phases or not given.pumping:
        _add_phases(given.phases, check.branch(), settings)
    if given.pumping:
        times_s = [_add_step(step, check) for step in given.pumping]
        check.add(
            "ballasting_time",
            sum(times_s),
            "h",
            limit=settings.ballasting_time_h * HOUR_S,
            working=method("The sum of the steps' pumping times."),
        )
    return check.results


def _add_phases(phases: tuple[Phase, ...], check: CheckResults, settings: CheckSettings) -> None:
    least = min(phases, key=lambda phase: phase.gm_m, default=None)
    gm_m = check.need(least and least.gm_m, "loading.phases")
    note = f"in {least.name}" + (f", at a draft of {least.draft_m:.2f} m" if least.draft_m else "") if least else ""
    check.add(
        "deballasting_gm_min",
        gm_m,
        "m",
        limit=settings.deballasting_gm_min_m,
        worse="lower",
        note=note,
        working=method("The least of the phases' stated GMs."),
    )
    for phase in phases:
        # The paper asks for the list in the phase of least stability, so that one cannot be left out.
        if phase is least or phase.heeling_moment_t_m is not None:
            branch, key = check.branch(), f'of loading.phases "{phase.name}"'
            arm_m = branch.need(phase.heeling_moment_t_m, f"heeling_moment_t_m {key}")
            arm_m /= branch.need(phase.displacement_t, f"displacement_t {key}")
            bm_m = (phase.bm_m or 0) if phase.gm_m > 0 else branch.need(phase.bm_m, f"bm_m {key}")
            angle_rad = list_rad(heeling_arm_m=arm_m, gm_m=phase.gm_m, bm_m=bm_m)
            branch.add(
                "loading_list",
                angle_rad,
                "deg",
                limit=math.radians(settings.loading_list_deg),
                item=phase.name,
                working=method(
                    "The root of the wall-sided formula, tan(list) (GM + BM tan²(list) / 2) = arm. The arm is the "
                    "heeling moment over the displacement. A BM that is not given is taken as 0, which overstates "
                    "the list.",
                    arm_m=arm_m,
                    GM_m=phase.gm_m,
                    BM_m=bm_m,
                ),
            )


def _add_step(step: Pumping, check: CheckResults) -> float:
    branch, key = check.branch(), f'of loading.pumping "{step.name}"'
    time_h = step.time_h or (
        branch.need(step.ballast_t, f"ballast_t {key}")
        * TONNE_KG
        / SEAWATER_KGM3
        / branch.need(step.rate_m3_h, f"rate_m3_h {key}")
    )
    branch.add(
        "pumping_time",
        time_h * HOUR_S,
        "h",
        item=step.name,
        working=STATED
        if step.time_h
        else formula(
            "ballast / rate * hour",
            "The rate is the sea water that is pumped in an hour, so ballast / rate is the time in hours.",
            ballast_kg=step.ballast_t and step.ballast_t * TONNE_KG,
            rate_kg=step.rate_m3_h and step.rate_m3_h * SEAWATER_KGM3,
        ),
    )
    check.lack(*branch.missing)
    return time_h * HOUR_S
