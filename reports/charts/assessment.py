"""The charts of one file's engineering checks: allowable KG, righting arms and the hull girder."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...analytics.checks.case import Case
from ...analytics.checks.girder import design_amplitudes, girder_at_sea
from ...analytics.checks.loaded_ship import LoadedShip
from ...models.allowable_kg.checks import KgLimits
from ...models.core.arrays import Floats
from ...models.core.results import IN_SI, CheckResults
from ...models.exposure.exposure import ACROSS, Exposure
from ...models.girder.flexure import aligned_points
from ...models.girder.girder import Girder
from .style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, SKY, VERMILION, chart

_COLOURS = (BLUE, ORANGE, GREEN, SKY, PURPLE)
_DASHES = ("-", "--", ":", "-.")
_KG_DASHES = ("--", "-.", ":")
_MEGA = IN_SI["MN"]


def assessment_charts(cases: Sequence[Case]) -> dict[str, Figure]:
    """Each chart that a file has the sections for, by a name fit for a file. It has a case for each condition."""
    charts = {}
    for number, case in enumerate(cases, start=1):
        for name, figure in _charts(case).items():
            if len(cases) == 1 or name == "girder-cases":
                charts.setdefault(name, figure)
            else:
                figure.axes[0].set_title(f"Condition {number}", loc="right")
                charts[name if number == 1 else f"{name}-condition-{number}"] = figure
    return charts


def _charts(case: Case) -> dict[str, Figure]:
    loaded, charts = case.loaded, {}
    if (limits := loaded.kg_limits) and limits.known:
        charts["allowable-kg"] = _allowable_kg(limits, loaded)
    if loaded.sections.stability and loaded.righting.sides:
        charts["righting-arms"] = _righting_arms(loaded, case.exposure)
    if (ship := girder_at_sea(loaded)) is not None:
        girder = ship.girder
        waves = ship.along(design_amplitudes(ship, case.passage)[1]) if case.passage else None
        charts["girder"] = _along_the_hull(girder, girder.sailing if case.passage else girder.reference, waves)
        if len(girder.cases) > 1:
            charts["girder-cases"] = _cases(girder)
    return charts


def _allowable_kg(limits: KgLimits, loaded: LoadedShip) -> Figure:
    """Every curve at full load, the composite, the displacement limit, and each condition with its margin."""
    with chart(8, 4.8) as figure:
        axes = figure.subplots()
        if governing := limits.governing():
            axes.plot(governing.displacement_t, governing.kg_m, color=INK, lw=4, alpha=0.3, label="Composite")
        for index, given in enumerate(limits.given.curves):
            curve = limits.at_full_load(given)
            label = curve.governing[0] + (" (shifted to full load)" if given.basis == "min_operating" else "")
            colour, dashes = _COLOURS[index % len(_COLOURS)], _KG_DASHES[index % len(_KG_DASHES)]
            axes.plot(
                curve.displacement_t, curve.kg_m, marker=".", lw=1.2, label=label.lstrip("_"), color=colour, ls=dashes
            )
        if limit_t := limits.given.displacement_limit_t:
            axes.axvline(limit_t, color=VERMILION, lw=1.2, label="Displacement limit")
        _draw_conditions(axes, limits, loaded)
        axes.set(title="Allowable KG at full load", xlabel="Displacement (t)", ylabel="KG (m)")
        axes.margins(0.06, 0.12)
        figure.legend(loc="outside lower center", ncols=2)
    return figure


def _draw_conditions(axes: Axes, limits: KgLimits, loaded: LoadedShip) -> None:
    for condition in limits.conditions(loaded.condition, loaded.ship):
        displacement_t, kg_m = limits.point(condition)
        allowed_m, _ = limits.allowed_m(displacement_t, condition.trim_m, CheckResults(""))
        if math.isnan(kg_m):
            continue
        over = kg_m > allowed_m or displacement_t > (limits.given.displacement_limit_t or math.inf)
        margin = "unknown" if math.isnan(allowed_m) else f"{allowed_m - kg_m:+.2f} m"
        axes.plot([displacement_t] * 2, [kg_m, allowed_m], color=GREY, lw=0.8)
        axes.plot(displacement_t, kg_m, "X" if over else "o", color=VERMILION if over else INK)
        text = f"{condition.name}\nmargin {margin}"
        axes.annotate(text, (displacement_t, kg_m), (-7, 0), textcoords="offset points", ha="right", va="center")


def _righting_arms(loaded: LoadedShip, exposure: Exposure) -> Figure:
    """The righting arms, and the heeling arm of the 1-minute design wind."""
    sides, given = loaded.righting.sides, loaded.sections.stability
    with chart(8, 4) as figure:
        axes = figure.subplots()
        labels = ["Righting arm"] if len(sides) == 1 else ["Righting arm to starboard", "Righting arm to port"]
        for side, label, dashes in zip(sides, labels, ("-", "--"), strict=False):
            axes.plot(np.degrees(side.heel_rad), side.arm_m, dashes, label=label)
        heeling_m = float(loaded.profile.heeling_arm_m(exposure.wind.peak_ms[:, ACROSS], CheckResults(""))[0])
        if np.isfinite(heeling_m):
            heel_deg = np.arange(91)
            axes.plot(
                heel_deg, heeling_m * np.cos(np.radians(heel_deg)), "-.", color=VERMILION, label="Wind heeling arm"
            )
        axes.axvline(loaded.settings.checks.stability_range_deg, color=GREY, ls=":", label="Least range")
        if given and given.downflooding_deg:
            axes.axvline(given.downflooding_deg, color=PURPLE, lw=1, label="Downflooding")
        axes.axhline(0, color=GREY, lw=0.8)
        highest_m = np.nanmax([*(side.arm_m.max() for side in sides), heeling_m, 0.1])
        axes.set(title=f"Righting arms {loaded.righting.basis}", xlabel="Heel (deg)", ylabel="Arm (m)")
        axes.set(xlim=(0, 90), ylim=(-0.3 * highest_m, 1.15 * highest_m))
        figure.legend(loc="outside lower center", ncols=3)
    return figure


def _along_the_hull(girder: Girder, name: str, waves: tuple[Floats, Floats] | None) -> Figure:
    afloat, x_m, stiff = girder.balanced(name), girder.x_m, girder.inertia is not None
    with chart(8, 2 * (3 + stiff)) as figure:
        load, shear, moment, *rest = figure.subplots(3 + stiff, sharex=True)
        figure.suptitle(f"The hull girder: {name}", x=0.01, ha="left")
        _load(load, girder, name)
        shear.plot(
            x_m, afloat.shear_n / _MEGA, color=BLUE, label="On the wave" if girder.cases[name].wave else "Still water"
        )
        moment.plot(x_m, afloat.moment_nm / _MEGA, color=BLUE)
        _allowables(shear, moment, girder, girder.curves_for(girder.cases[name]), GREY)
        if waves and np.isfinite(waves[0]).all():
            for axes, still, wave in ((moment, afloat.moment_nm, waves[0][0]), (shear, afloat.shear_n, waves[1][0])):
                band = (still - wave) / _MEGA, (still + wave) / _MEGA
                axes.fill_between(x_m, *band, color=SKY, alpha=0.35, lw=0, label="Extremes in the design sea")
            _allowables(shear, moment, girder, "total", VERMILION)
        shear.set_ylabel("Shear force, MN")
        shear.legend(ncols=4, loc="lower left", bbox_to_anchor=(0, 1), fontsize=8, borderaxespad=0)
        moment.set_ylabel("Moment, MN.m\n(hogging +)")
        if stiff:
            _deflection(rest[0], girder, name)
        figure.axes[-1].set_xlabel("Forward of the aft perpendicular, m")
    return figure


def _load(axes: Axes, girder: Girder, name: str) -> None:
    afloat, x_m = girder.balanced(name), girder.x_m
    middles = (x_m[1:] + x_m[:-1]) / 2
    weight = afloat.weights.per_metre_n(middles) / IN_SI["tf/m"]
    buoyancy = np.interp(middles, x_m, afloat.buoyancy_n_m) / IN_SI["tf/m"]
    axes.stairs(weight - buoyancy, x_m, fill=True, color=SKY, alpha=0.6, label="Load: weight less buoyancy")
    axes.stairs(weight, x_m, color=INK, label="Weight")
    axes.plot(middles, buoyancy, color=BLUE, ls="--", label="Buoyancy")
    axes.set_ylabel("Load, t/m")
    axes.legend(ncols=3, loc="lower left", bbox_to_anchor=(0, 1), fontsize=8, borderaxespad=0)


def _allowables(shear: Axes, moment: Axes, girder: Girder, curves: str, colour: str) -> None:
    if not getattr(girder.given.allowable, curves, ()):
        return
    limits, style = girder.limits(curves), {"color": colour, "lw": 1, "ls": "--" if curves == "total" else ":"}
    shear.plot(girder.x_m, limits.shear_n / _MEGA, label=f"Allowable, {curves}", **style)
    for axes, curve in ((shear, -limits.shear_n), (moment, limits.hogging_nm), (moment, -limits.sagging_nm)):
        axes.plot(girder.x_m, curve / _MEGA, **style)


def _deflection(axes: Axes, girder: Girder, name: str) -> None:
    bent = girder.bent_by(girder.balanced(name).moment_nm)
    axes.plot(girder.x_m, bent.deflection_m / IN_SI["mm"], color=BLUE)
    for point in aligned_points(girder.given):
        place = point.x_from_ap_m, bent.deflection_at(point.x_from_ap_m) / IN_SI["mm"]
        axes.plot(*place, "o", color=INK, ms=4)
        axes.annotate(point.name, place, xytext=(0, 5), textcoords="offset points", ha="center", fontsize=8)
    axes.margins(y=0.2)
    axes.set_ylabel("Deflection, mm")


def _cases(girder: Girder) -> Figure:
    with chart(8, 4.8) as figure:
        shear, moment = figure.subplots(2, sharex=True)
        figure.suptitle("The hull girder in each case", x=0.01, ha="left")
        for index, name in enumerate(girder.cases):
            afloat, dashes = girder.balanced(name), _DASHES[index // 6 % len(_DASHES)]
            shear.plot(girder.x_m, afloat.shear_n / _MEGA, ls=dashes, lw=1.2, label=f" {name}")
            moment.plot(girder.x_m, afloat.moment_nm / _MEGA, ls=dashes, lw=1.2)
        shear.set_ylabel("Shear force, MN")
        moment.set(ylabel="Moment, MN.m\n(hogging +)", xlabel="Forward of the aft perpendicular, m")
        figure.legend(loc="outside right center", fontsize=8)
    return figure
