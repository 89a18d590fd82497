"""The charts of the transport checks."""

import math
from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...analytics.checks.case import Case
from ...analytics.checks.loaded_ship import LoadedShip
from ...models.allowable_kg.checks import KgLimits
from ...models.core.results import CheckResults
from ...models.exposure.exposure import ACROSS, Exposure
from .style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, SKY, VERMILION, chart

_COLOURS = (BLUE, ORANGE, GREEN, SKY, PURPLE)
_DASHES = ("--", "-.", ":")


def charts(case: Case) -> Iterator[tuple[str, Figure]]:
    """Each chart that the case has the sections for, with a name fit for a file."""
    loaded = case.loaded
    if (limits := loaded.kg_limits) and limits.known:
        yield "allowable-kg", allowable_kg_chart(limits, loaded)
    if loaded.sections.stability and loaded.righting.sides:
        yield "righting-arms", righting_arms_chart(loaded, case.exposure)


def allowable_kg_chart(limits: KgLimits, loaded: LoadedShip) -> Figure:
    """Every curve at full load, the composite, the displacement limit, and each condition with its margin."""
    with chart(8, 4.8) as figure:
        axes = figure.subplots()
        if governing := limits.governing():
            axes.plot(governing.displacement_t, governing.kg_m, color=INK, lw=4, alpha=0.3, label="Composite")
        for index, given in enumerate(limits.given.curves):
            curve = limits.at_full_load(given)
            label = curve.governing[0] + (" (shifted to full load)" if given.basis == "min_operating" else "")
            colour, dashes = _COLOURS[index % len(_COLOURS)], _DASHES[index % len(_DASHES)]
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


def righting_arms_chart(loaded: LoadedShip, exposure: Exposure) -> Figure:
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
