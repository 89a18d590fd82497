"""The load on each seafastening after friction, against its capacity (Van Hoorn 3.7).

The paper's 15% of friction is for softwood cribbing under a cargo that does not overhang. A file has to show both.
The paper gives the allowable stresses; the model of a bracket is ours.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats
from ..core.results import MEGAPASCAL_PA, TONNE_KG, TONNE_N, CheckResults, Result
from ..core.working import formula, method
from ..exposure.exposure import ACROSS, ALONG, DIRECTIONS, Exposure
from ..settings.engineering import CheckSettings
from ..ship.cargo import Cargo, CargoBody
from ..ship.vessel import Vessel
from ..stability.declarations import BuoyantBody, Stability
from .declarations import Bracket, Cribbing, Seafastening, StopperType
from .forces import DesignForces, require_surrounded
from .overhang import FLUSH_M
from .restraint import Springs


@dataclass(frozen=True)
class Friction:
    share: float
    """Of the cargo's weight."""
    reason: str

    def __str__(self) -> str:
        return f"{100 * self.share:g}% of the weight: {self.reason}" if self.share else f"none: {self.reason}"


def earned_friction(
    given: Seafastening,
    cargo: Cargo,
    cribbing: Cribbing | None,
    stability: Stability | None,
    vessel: Vessel,
    settings: CheckSettings,
) -> Friction:
    """What the file states; else the setting's share on wood with no overhang; else none."""
    if given.friction is not None:
        return Friction(given.friction, "as seafastening.friction states")
    if given.overhang or (cargo.overhangs_m and given.overhang is None):
        return Friction(0, "the cargo overhangs")
    if cribbing is None:
        return Friction(0, "there is no [cribbing], and no seafastening.friction")
    if not cribbing.is_wood:
        return Friction(0, "the cribbing is not wood, and there is no seafastening.friction")
    if given.overhang is False:
        return Friction(settings.friction, "on cribbing, with overhang = false")
    bodies = stability.cargo_buoyancy if stability else ()
    if not (vessel.lpp_m and vessel.beam_m and any(_rests_on(body, cribbing) for body in bodies)):
        return Friction(0, "nothing shows that the cargo is within the deck. If it is, set overhang = false")
    corners_m = np.concatenate([body.outline_m for body in bodies])
    beyond_m = (np.abs(corners_m - [vessel.lpp_m / 2, 0]) - [vessel.lpp_m / 2, vessel.beam_m / 2]).max()
    if beyond_m > FLUSH_M:
        return Friction(0, f"the cargo's outline overhangs the deck by {beyond_m:.3g} m")
    return Friction(settings.friction, "on cribbing, with an outline within the deck")


def _rests_on(body: BuoyantBody, cribbing: Cribbing) -> bool:
    """A buoyant body elsewhere, such as one of the carrier's casings, is no outline of the cargo."""
    from shapely import MultiPoint, Polygon

    return Polygon(body.outline_m).intersects(MultiPoint([block.at_m for block in cribbing.blocks]))


@dataclass(frozen=True)
class BracketStrength:
    """What a load of 1 N does to a bracket, as a cantilever at its foot, and what is allowed."""

    shear_pa: float
    tension_pa: float
    throat_m: float
    """The least throat of its welds."""
    allowable_shear_pa: float
    allowable_tension_pa: float


def strength(bracket: Bracket, settings: CheckSettings) -> BracketStrength:
    """The weld's combined stress is Huber and Hencky's, beta sqrt(sigma^2 + 3 tau_across^2 + 3 tau_along^2).

    A pull normal to the deck parts equally into sigma and tau_across on a fillet's throat.
    """
    length_m, yield_pa = bracket.length_mm / 1000, bracket.yield_mpa * MEGAPASCAL_PA
    along_n_m = 1 / (bracket.plates * length_m)
    normal_n_m = 6 * bracket.height_mm / 1000 / (bracket.plates * length_m**2)
    each_fillet_n_m = settings.weld_factor * math.sqrt(2 * normal_n_m**2 + 3 * along_n_m**2) / 2
    return BracketStrength(
        shear_pa=along_n_m / (bracket.thickness_mm / 1000),
        tension_pa=normal_n_m / (bracket.thickness_mm / 1000),
        throat_m=each_fillet_n_m / (settings.allowable_weld * yield_pa),
        allowable_shear_pa=settings.allowable_shear * yield_pa,
        allowable_tension_pa=settings.allowable_tension * yield_pa,
    )


def capacity(kind: StopperType, settings: CheckSettings) -> tuple[float | None, str]:
    """The least load in N at which something reaches its limit, and what that is.

    Without a stated capacity it is unknown unless the bracket and its weld are both given.
    """
    loads_n = {}
    if kind.capacity_t:
        loads_n["its stated capacity"] = kind.capacity_t * TONNE_N
    if kind.bracket:
        unit = strength(kind.bracket, settings)
        loads_n["shear"] = unit.allowable_shear_pa / unit.shear_pa
        loads_n["tension"] = unit.allowable_tension_pa / unit.tension_pa
        if kind.bracket.weld_throat_mm:
            loads_n["the weld"] = kind.bracket.weld_throat_mm / 1000 / unit.throat_m
    if not (kind.capacity_t or "the weld" in loads_n):
        return None, ""
    if kind.fender:
        loads_n["the end of the fender's curve"] = kind.fender[-1][1] * TONNE_N
    weakest = min(loads_n, key=lambda name: loads_n[name])
    return loads_n[weakest], weakest


def springs(given: Seafastening, centre_m: tuple[float, float]) -> Springs:
    """One for each of the `thrusts`, so a brace is two: back to back."""
    thrusts = given.thrusts
    curves = [
        (np.array(given.types[given.type_name(stopper)].curve) + np.array([stopper.gap_mm, 0])) * [1e-3, TONNE_N]
        for stopper, _ in thrusts
    ]
    arms_m = np.array([stopper.at_m for stopper, _ in thrusts]) - centre_m
    return Springs(arms_m, np.array([way_rad for _, way_rad in thrusts]), curves)


def worst_reactions_n(holding: Springs, *, along_n: Floats, across_n: Floats) -> Floats:
    """By sea state and spring: the greatest of its forces with the load forward, aft, to port and to starboard."""
    known = np.isfinite(along_n + across_n)
    forces = np.column_stack([along_n, across_n])[known]
    loads = np.concatenate([forces * way for way in ((1, 0), (-1, 0), (0, 1), (0, -1))])
    worst = np.full((len(known), len(holding.curves)), np.nan)
    worst[known] = holding.reactions_n(loads).reshape(4, len(forces), len(holding.curves)).max(axis=0)
    return worst


def check_seafastening(
    given: Seafastening,
    cargo: CargoBody,
    friction: Friction,
    forces: DesignForces,
    exposure: Exposure,
    settings: CheckSettings,
) -> list[Result]:
    """Friction acts against the load, under the centre of gravity, and takes its share before the stoppers do.

    The least force is Hindsea's own. It is a rule of design, so a load that was met at sea has none.
    """
    check = exposure.new_check("seafastening")

    def of_the_weight_n(share: float) -> float:
        return share and share * check.need(cargo.weight_t, "cargo.weight_t") * TONNE_N

    friction_n = of_the_weight_n(friction.share)
    check.add(
        "friction",
        friction_n,
        "tf",
        note=str(friction),
        working=formula("share * mass * g", share=friction.share, mass_kg=cargo.weight_t and cargo.weight_t * TONNE_KG),
    )
    net_n = {}
    for axis, stated_t, least_share in (
        (ACROSS, given.transverse_force_t, settings.least_force_transverse),
        (ALONG, given.longitudinal_force_t, settings.least_force_longitudinal),
    ):
        force_n = exposure.stated_or(stated_t and stated_t * TONNE_N, forces.horizontal_n[axis])
        check.lack(*(forces.missing[axis] if np.isnan(force_n).all() else ()))
        least_n = of_the_weight_n(least_share if exposure.least_forces else 0)
        net_n[axis] = np.maximum(force_n - friction_n, least_n)
        note = "after friction" if friction.share else "with no friction"
        if least_n and (net_n[axis] == least_n).all():
            note = f"the least design force, {100 * least_share:g}% of the weight"
        check.add_worst(
            f"seafastening_force_{DIRECTIONS[axis]}",
            net_n[axis],
            "tf",
            note=note,
            working=formula("max(force - friction, least)", force_n=force_n, friction_n=friction_n, least_n=least_n),
        )
    if cargo.cog_m:
        positions_m = np.array([stopper.at_m for stopper in given.stoppers])
        require_surrounded("seafastening: the stoppers", positions_m, cargo.cog_m[:2])
        loads_n = worst_reactions_n(springs(given, cargo.cog_m[:2]), along_n=net_n[ALONG], across_n=net_n[ACROSS])
        _, firsts = np.unique([stopper.name for stopper, _ in given.thrusts], return_index=True)
        loads_n = np.maximum.reduceat(loads_n, np.sort(firsts), axis=1)
    else:
        check.lack("cargo.cog_m")
        loads_n = np.full((len(net_n[ALONG]), len(given.stoppers)), np.nan)
    _add_loads(given, loads_n, net_n, check, settings)
    for name, kind in given.types.items():
        of_type = [given.type_name(stopper) == name for stopper in given.stoppers]
        if kind.bracket and any(of_type):
            _add_stresses(name, kind.bracket, loads_n[:, of_type].max(axis=1), check, settings)
    return check.results


def _add_loads(
    given: Seafastening, loads_n: Floats, net_n: dict[int, Floats], check: CheckResults, settings: CheckSettings
) -> None:
    shared = method(
        "The cargo is rigid, and slides and turns on the stoppers' springs and gaps until they balance the force. "
        "Each load is the greatest with the force forward, aft, to port and to starboard.",
        across_n=net_n[ACROSS],
        along_n=net_n[ALONG],
    )
    capacities = {name: capacity(kind, settings) for name, kind in given.types.items()}
    whole, used = check.branch(), np.empty_like(loads_n)
    for index, stopper in enumerate(given.stoppers):
        branch, kind = check.branch(), given.type_name(stopper)
        limit_n, weakest = capacities[kind]
        key = f"seafastening.types.{kind}.{'bracket.weld_throat_mm' if given.types[kind].bracket else 'capacity_t'}"
        limit_n, note = branch.need(limit_n, key), weakest and f"limited by {weakest}"
        load_n = branch.add_worst(
            "seafastening_load", loads_n[:, index], "tf", limit=limit_n, item=stopper.name, note=note, working=shared
        )
        used[:, index] = load_n / limit_n
        whole.lack(*branch.missing)
    worst = np.fmax.reduce(used, axis=0, initial=math.nan)
    note = f"at {given.stoppers[int(worst.round(9).argmax())].name}" if (worst > 0).any() and not whole.missing else ""
    whole.add_worst(
        "seafastening_utilisation",
        used.max(axis=1),
        "%",
        limit=1,
        note=note,
        working=method("The greatest of the stoppers' loads, each over its capacity."),
    )


def _add_stresses(name: str, bracket: Bracket, load_n: Floats, check: CheckResults, settings: CheckSettings) -> None:
    unit = strength(bracket, settings)
    loaded = {"load_n": load_n, "plates": bracket.plates, "length_m": bracket.length_mm / 1000}
    thickness_m, height_m = bracket.thickness_mm / 1000, bracket.height_mm / 1000
    check.add_worst(
        "seafastening_shear",
        load_n * unit.shear_pa,
        "MPa",
        limit=unit.allowable_shear_pa,
        item=name,
        working=formula("load / (plates * length * thickness)", **loaded, thickness_m=thickness_m),
    )
    check.add_worst(
        "seafastening_tension",
        load_n * unit.tension_pa,
        "MPa",
        limit=unit.allowable_tension_pa,
        item=name,
        working=formula(
            "6 * load * height / (plates * length^2 * thickness)", **loaded, height_m=height_m, thickness_m=thickness_m
        ),
    )
    throat_m = bracket.weld_throat_mm and bracket.weld_throat_mm / 1000
    check.add_worst(
        "weld_throat",
        load_n * unit.throat_m,
        "mm",
        limit=throat_m,
        item=name,
        note="the least needed",
        working=formula(
            "factor * load / (2 * plates * length * allowable) * sqrt(2 * (6 * height / length)^2 + 3)",
            "Two fillets to a plate, by Huber and Hencky's combined stress.",
            **loaded,
            height_m=height_m,
            factor=settings.weld_factor,
            allowable_pa=settings.allowable_weld * bracket.yield_mpa * MEGAPASCAL_PA,
        ),
    )
