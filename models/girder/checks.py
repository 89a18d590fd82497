"""The results of a girder's cases, in Mennitt's units."""

import math
from collections.abc import Iterator

import numpy as np

from ..core.arrays import Floats
from ..core.errors import InputError
from ..core.plausible import BREAKING_STEEPNESS
from ..core.results import CheckResults, Result
from ..core.working import method
from .declarations import LoadCase
from .flexure import Rotation, aligned_points
from .girder import Girder

GUESSED_HULL = "The buoyancy is that of a hull generated from the main particulars. Give its offsets or Bonjean curves."
NO_INERTIA = "girder.inertia (or inertia_m4)"

_BALANCED = method("The draft and trim at which the buoyancy equals the weight, and their centres are in one vertical.")
_INTEGRATED = method(
    "The shear is weight less buoyancy, integrated along the hull. The moment is the shear's integral."
)
_CLOSURE = method("What is left at the end of the integration. A girder in balance leaves none.")
_USED = method("The greatest, along the girder, of the load over the allowable curve's value there.")
_BENT = method(
    "The curvature, moment / EI, is integrated to the slope and the deflection, from the line between the ends."
)
_QUARTIC = method("The same from a quartic that is fitted to the deflection.")
MISALIGNED = method(
    "From the change in the deflection since alignment. A rotation is the aft point's slope less the forward one's. "
    "A relative deflection is from the line through the outer points."
)

_SLIGHT_M = 0.25
_MOST_SHEAR_PER_WEIGHT = 2
"""With a moment of her whole weight at an arm of her whole length."""


def check_girder(girder: Girder) -> list[Result]:
    check = CheckResults("girder")
    for case in girder.cases.values():
        _floating(check, girder, case)
        _loads(check, girder, case)
        if girder.given.allowable:
            _against_allowables(check.branch(), girder, case)
        _flexure(check.branch(), girder, case)
    results = if_judged(check.results, girder)
    return results + if_judged(_governing(results), girder)


def if_judged(results: list[Result], girder: Girder) -> list[Result]:
    """Those that have a limit are `unknown` while the girder's loads are a guess."""
    for needs in girder.needs:
        results = [result if result.limit is None else result.withheld(needs) for result in results]
    return results


def require_possible_girder(girder: Girder, tolerance: float) -> None:
    """The weights must be those of the ship that the rest of the file describes, and the allowables in t and t.m."""
    weights_t, displacement_t = girder.weights_t, girder.displacement_t
    if displacement_t and all(abs(weight / displacement_t - 1) > tolerance for weight in weights_t.values()):
        name, weight_t = next(iter(weights_t.items()))
        raise InputError(
            f'girder: its weights come to {weight_t:,.0f} t in "{name}", but condition.displacement_t is '
            f"{displacement_t:,.0f}. A weight may be left out, or in another unit. The [cargo] counts only on blocks_m."
        )
    most_t = _MOST_SHEAR_PER_WEIGHT * max(weights_t.values())
    most = {"shear_t": most_t, "hogging_t_m": most_t * girder.lpp_m / 2, "sagging_t_m": most_t * girder.lpp_m / 2}
    for row in girder.given.allowable_rows:
        for key, bound in most.items():
            if (value := getattr(row, key) or 0) > bound:
                raise InputError(
                    f"girder.allowable: {key} is {value:,.0f}, more than a ship of this weight can be loaded with. "
                    'If it is in kilograms or kN, give its unit, as in "25000 kN" or "900000 kN.m".'
                )


def girder_warnings(girder: Girder) -> Iterator[str]:
    if girder.needs:
        yield f"The loads on the hull girder are a guess, and are not judged. Give {' and '.join(girder.needs)}."


def place(x_m: float) -> str:
    return f"at {x_m:.1f} m from the aft perpendicular"


def add_used(check: CheckResults, name: str, used: Floats, x_m: Floats, *, curves: str, item: str) -> None:
    """The largest share of an allowable curve along the girder."""
    if np.isnan(used).all():
        own = check.branch()
        own.lack(f"{'shear_t' if name.startswith('shear') else 'hogging_t_m'} in girder.allowable.{curves}")
        own.add(name, math.nan, "%", limit=1, item=item, working=_USED)
        return
    worst, (first, last) = int(np.nanargmax(used)), x_m[np.isfinite(used)][[0, -1]]
    reach = "" if np.isfinite(used).all() else f", which covers {first:.4g} to {last:.4g} m"
    check.add(
        name,
        used[worst],
        "%",
        limit=1,
        item=item,
        note=f"{place(x_m[worst])}, of the {curves} curve{reach}",
        working=_USED,
    )


def _floating(check: CheckResults, girder: Girder, case: LoadCase) -> None:
    afloat, item = girder.balanced(case.name), case.name
    if case.wave:
        height_m = girder.height_m(case.wave)
        steep = height_m / (case.wave.length_m or girder.lpp_m) > BREAKING_STEEPNESS
        check.add(
            "trochoid_height",
            height_m,
            "ft",
            item=item,
            note="steeper than a wave that breaks" if steep else "",
            working=method("As the case states it, or by the rule that it names from the wave's length."),
        )
    check.add(
        "girder_weight",
        afloat.weights.total_n,
        "LT",
        item=item,
        note=f"centred {place(afloat.weights.lcg_m)}",
        working=method("The sum of the case's lightship, items, tanks and cargo."),
    )
    check.add("girder_draft", afloat.draft_m, "ft", item=item, working=_BALANCED)
    check.add("girder_trim", afloat.trim_m, "ft", item=item, working=_BALANCED)


def _loads(check: CheckResults, girder: Girder, case: LoadCase) -> None:
    afloat, x_m, item = girder.balanced(case.name), girder.x_m, case.name
    note = GUESSED_HULL if girder.hull and girder.hull.generated else ""
    if afloat.overtopped_m > _SLIGHT_M:
        note = f"The water stands up to {afloat.overtopped_m:.1f} m above the end of a Bonjean curve."
    check.add(
        "bending_moment_midship", girder.amidships(afloat.moment_nm), "ft-LT", item=item, note=note, working=_INTEGRATED
    )
    for name, values, unit in (("bending_moment", afloat.moment_nm, "ft-LT"), ("shear_force", afloat.shear_n, "LT")):
        largest = int(np.abs(values).argmax())
        check.add(f"{name}_max", values[largest], unit, item=item, note=place(x_m[largest]), working=_INTEGRATED)
        for station, station_m in girder.given.stations_m.items():
            check.add(name, np.interp(station_m, x_m, values), unit, item=f"{item}: {station}", working=_INTEGRATED)
        check.add(f"{name}_closure", round(values[-1]), unit, item=item, working=_CLOSURE)


def _against_allowables(check: CheckResults, girder: Girder, case: LoadCase) -> None:
    afloat, curves = girder.balanced(case.name), girder.curves_for(case)
    limits = girder.limits(curves)
    shares = {"bending": limits.bending_used(afloat.moment_nm), "shear": limits.shear_used(afloat.shear_n)}
    for name, used in shares.items():
        add_used(check, f"{name}_utilisation", used, girder.x_m, curves=curves, item=case.name)


def _flexure(check: CheckResults, girder: Girder, case: LoadCase) -> None:
    if girder.inertia is None:
        check.lack(NO_INERTIA)
    bent, item = girder.bent_by(girder.balanced(case.name).moment_nm), case.name
    check.add("deflection_midship", girder.amidships(bent.deflection_m), "in", item=item, working=_BENT)
    fitted = bent if girder.inertia is None else bent.quartic(girder.lpp_m)
    for point in aligned_points(girder.given):
        for name, shape, working in (("slope", bent, _BENT), ("slope_quartic", fitted, _QUARTIC)):
            check.add(name, shape.slope_at(point.x_from_ap_m), "arcmin", item=f"{item}: {point.name}", working=working)
    if case.name == girder.reference:
        return
    change, note = girder.since_alignment(case.name), f"since {girder.reference}"
    fitted = change if girder.inertia is None else change.quartic(girder.lpp_m)
    for measure in girder.measures:
        label, unit = f"{item}: {measure.item}", measure.unit
        check.add(
            measure.name,
            measure.of(change),
            unit,
            limit=measure.limit,
            worse="either",
            item=label,
            note=note,
            working=MISALIGNED,
        )
        if isinstance(measure, Rotation):
            check.add("rotation_quartic", measure.of(fitted), unit, item=label, note=note, working=_QUARTIC)


def _governing(results: list[Result]) -> list[Result]:
    """The worst of a sequence of cases, as the MIT study states it. One case that is unknown leaves it unknown."""
    check = CheckResults("girder")
    for name in ("bending_utilisation", "shear_utilisation"):
        if len(own := [result for result in results if result.name == name]) > 1:
            worst = max(own, key=lambda result: math.inf if result.value is None else result.value)
            used = math.nan if worst.value is None else worst.value / 100
            check.add(
                f"{name}_max",
                used,
                "%",
                limit=1,
                note=f'of {len(own)} cases, in "{worst.item}"',
                working=method("The greatest of all the cases."),
            )
    return check.results
