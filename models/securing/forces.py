"""Design forces on the cargo, and the bending of a jack-up's legs (Van Hoorn 3.6), beside the 20 in 10 rule (2)."""

from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats
from ..core.errors import InputError
from ..core.results import TONNE_KG, TONNE_N, CheckResults, Result
from ..core.units import GRAVITY_MS2
from ..core.working import Working, formula
from ..exposure.exposure import ACROSS, DIRECTIONS, NOWHERE, UP, Exposure, Inertia, Position, WindProfile
from ..ship.cargo import CargoBody, Leg

_RULE = "motions only, no wind"
_BY_THE_RULE = "The acceleration is that of the surveyors' rule, gravity's share along the deck included."
_MEAN_AND_PEAK = "Mean and peak are the wind's load in the 10-minute and the 1-minute wind, each with its heel."


def combined(*, inertia: Floats, mean: Floats, peak: Floats) -> Floats:
    """The mean wind's share, plus the inertia and the gust as independent."""
    return mean + np.hypot(inertia, peak - mean)


def inertia_at(position: Position | None, inertia: Inertia, check: CheckResults) -> Floats:
    """Accelerations at a point that is placed by the cargo's centre of gravity."""
    check.lack(*inertia.missing, *([] if position else ["cargo.cog_m"]))
    return inertia.at(position or NOWHERE)


def wind_and_heel(
    drag: float, weight: float, axis: int, profile: WindProfile, exposure: Exposure, check: CheckResults
) -> tuple[Floats, Floats]:
    """In the mean and in the peak wind: the drag, and in phase with it the weight's share down the heeled deck.

    `drag` is for 1 m/s. Both are forces, or both are moments.
    """
    check.lack(*exposure.wind.missing)

    def load(speed_ms: Floats) -> Floats:
        heel_rad = profile.heel_rad(speed_ms, check, design=exposure.design) if axis == ACROSS else None
        return drag * speed_ms**2 + (0 if heel_rad is None else weight * np.sin(heel_rad))

    return load(exposure.wind.mean_ms[:, axis]), load(exposure.wind.peak_ms[:, axis])


def _wind_working(drag: float, weight_n: float, axis: int, profile: WindProfile, exposure: Exposure) -> Working:
    """The peak force of `wind_and_heel`, in the first sea state."""
    speed_ms = exposure.wind.peak_ms[:1, axis]
    words = "The drag sums ½ density Cs area over the cargo's parts, each raised for the wind's growth with height."
    if axis != ACROSS:
        return formula("drag * wind^2", words, drag_ns2_m2=drag, wind_ms=speed_ms)
    heel_rad = profile.heel_rad(speed_ms, CheckResults(""), design=exposure.design)
    return formula(
        "drag * wind^2 + weight * sin(heel)",
        words,
        drag_ns2_m2=drag,
        wind_ms=speed_ms,
        weight_n=weight_n,
        heel_rad=heel_rad,
    )


@dataclass(frozen=True, eq=False)
class DesignForces:
    results: list[Result]
    horizontal_n: dict[int, Floats]
    missing: dict[int, list[str]]


def design_forces(cargo: CargoBody, profile: WindProfile, exposure: Exposure) -> DesignForces:
    """Across and along the deck with the wind, and normal to it with the weight."""
    check = exposure.new_check("cargo")
    mass_kg = check.need(cargo.weight_t, "cargo.weight_t") * TONNE_KG
    by_rule, moved = check.branch(), check.branch()
    rule_ms2 = exposure.rule and inertia_at(cargo.cog_m, exposure.rule, by_rule)
    inertia_ms2 = inertia_at(cargo.cog_m, exposure.inertia, moved)
    inertia_n = mass_kg * inertia_ms2
    weight_n, basis = mass_kg * GRAVITY_MS2, exposure.inertia.basis
    forces = DesignForces(check.results, {}, {})
    for axis, direction in DIRECTIONS.items():
        blown = check.branch()
        drag = profile.on_cargo(axis, blown).force_n
        mean, peak = wind_and_heel(drag, weight_n, axis, profile, exposure, blown)
        moved.add_worst(
            f"cargo_inertia_{direction}",
            inertia_n[:, axis],
            "tf",
            note=basis,
            working=formula(
                "mass * acceleration",
                "The extreme acceleration at the centre of gravity, gravity's share along the deck included.",
                mass_kg=mass_kg,
                acceleration_ms2=inertia_ms2[:, axis],
            ),
        )
        note = "1-minute wind, with its heel" if axis == ACROSS else "1-minute wind"
        blown.add_worst(
            f"cargo_wind_{direction}",
            peak,
            "tf",
            note=note,
            working=_wind_working(drag, weight_n, axis, profile, exposure),
        )
        blown.lack(*moved.missing)
        total = combined(inertia=inertia_n[:, axis], mean=mean, peak=peak)
        forces.horizontal_n[axis] = blown.add_worst(
            f"cargo_force_{direction}",
            total,
            "tf",
            working=formula(
                "mean + sqrt(inertia^2 + (peak - mean)^2)",
                _MEAN_AND_PEAK,
                inertia_n=inertia_n[:, axis],
                mean_n=mean,
                peak_n=peak,
            ),
        )
        forces.missing[axis] = blown.missing
        if rule_ms2 is not None:
            by_rule.add_worst(
                f"cargo_force_{direction}_20_in_10",
                mass_kg * rule_ms2[:, axis],
                "tf",
                note=_RULE,
                working=formula(
                    "mass * acceleration", _BY_THE_RULE, mass_kg=mass_kg, acceleration_ms2=rule_ms2[:, axis]
                ),
            )
    vertical_n, normal = weight_n + inertia_n[:, UP], exposure.inertia.normal
    working = formula("mass * (g + acceleration)", mass_kg=mass_kg, acceleration_ms2=inertia_ms2[:, UP])
    if normal:
        normal_ms2 = normal(cargo.cog_m or NOWHERE)
        vertical_n = np.maximum(mass_kg * normal_ms2, weight_n)
        words = "Normal is the most onto the tilted deck in the rule's load cases, gravity included."
        working = formula("mass * max(normal, g)", words, mass_kg=mass_kg, normal_ms2=normal_ms2)
    vertical_n = moved.add_worst("cargo_force_vertical", vertical_n, "tf", note="weight included", working=working)
    moved.add_worst(
        "cargo_force_vertical_dynamic",
        vertical_n - weight_n,
        "tf",
        note="weight left out",
        working=formula("force - weight", force_n=vertical_n, weight_n=weight_n),
    )
    if rule_ms2 is not None:
        by_rule.add_worst(
            "cargo_force_vertical_20_in_10",
            weight_n + mass_kg * rule_ms2[:, UP],
            "tf",
            note="no heave",
            working=formula("mass * (g + acceleration)", mass_kg=mass_kg, acceleration_ms2=rule_ms2[:, UP]),
        )
    return forces


def check_leg(leg: Leg, profile: WindProfile, exposure: Exposure) -> list[Result]:
    """The bending moment at the upper guide.

    Acceleration is linear in height, so a uniform leg's moment is that of its mass, at half its length, under the
    acceleration at two thirds of it. That keeps the phases.
    """
    check = exposure.new_check("legs")
    x, y, z = leg.guide_m
    point, first_moment = (x, y, z + leg.length_m * 2 / 3), leg.weight_t * TONNE_KG * leg.length_m / 2
    of_the_leg = {"mass_kg": leg.weight_t * TONNE_KG, "length_m": leg.length_m}
    limit = leg.allowable_moment_t_m and leg.allowable_moment_t_m * TONNE_N
    for axis, direction in DIRECTIONS.items():
        branch, name = check.branch(), f"leg_moment_{direction}"
        inertia_ms2 = inertia_at(point, exposure.inertia, branch)[:, axis]
        inertia = first_moment * inertia_ms2
        drag = profile.on_leg(leg, branch).moment_nm(z)
        mean, peak = wind_and_heel(drag, first_moment * GRAVITY_MS2, axis, profile, exposure, branch)
        branch.add_worst(
            name,
            combined(inertia=inertia, mean=mean, peak=peak),
            "tf.m",
            limit=limit,
            item=leg.name,
            working=formula(
                "mean + sqrt((mass * length / 2 * acceleration)^2 + (peak - mean)^2)",
                f"About the upper guide, with the acceleration at two thirds of the length. {_MEAN_AND_PEAK}",
                **of_the_leg,
                acceleration_ms2=inertia_ms2,
                mean_nm=mean,
                peak_nm=peak,
            ),
        )
        if exposure.rule:
            branch = check.branch()
            rule_ms2 = inertia_at(point, exposure.rule, branch)[:, axis]
            branch.add_worst(
                f"{name}_20_in_10",
                first_moment * rule_ms2,
                "tf.m",
                item=leg.name,
                note=_RULE,
                working=formula(
                    "mass * length / 2 * acceleration", _BY_THE_RULE, **of_the_leg, acceleration_ms2=rule_ms2
                ),
            )
    return check.results


def require_surrounded(what: str, positions_m: Floats, centre_m: tuple[float, float]) -> None:
    """Supports must lie around the centre of gravity. From another origin they would give loads that look sound."""
    if (positions_m.min(axis=0) > centre_m).any() or (positions_m.max(axis=0) < centre_m).any():
        raise InputError(
            f"{what} all lie to one side of the cargo's centre of gravity, {list(centre_m)}. "
            "Give at_m and cargo.cog_m in the same axes: forward of the aft perpendicular, and to port."
        )
