"""The charts of the loads on the hull."""

from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...analytics.checks.case import Case
from ...analytics.checks.girder import design_amplitudes, girder_at_sea
from ...models.core.arrays import Floats
from ...models.core.result_units import IN_SI
from ...models.girder.flexure import aligned_points
from ...models.girder.girder import Girder
from .style import BLUE, GREY, INK, SKY, VERMILION, chart

_MEGA = IN_SI["MN"]
_DASHES = ("-", "--", ":", "-.")


def charts(case: Case) -> Iterator[tuple[str, Figure]]:
    """Each chart that the case has the sections for, with a name fit for a file."""
    if (ship := girder_at_sea(case.loaded)) is None:
        return
    girder = ship.girder
    waves = ship.along(design_amplitudes(ship, case.passage)[1]) if case.passage else None
    yield "girder", _along_the_hull(girder, girder.sailing if case.passage else girder.reference, waves)
    if len(girder.cases) > 1:
        yield "girder-cases", _cases(girder)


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
