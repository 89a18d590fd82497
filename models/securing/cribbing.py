"""Static plus dynamic pressure on the cribbing, and uplift (Van Hoorn 3.8). The cargo is rigid, the wood elastic.

The paper has no tie-downs. Here they take the uplift that the cribbing cannot.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from ..core.arrays import Bools, Floats
from ..core.results import IN_SI, MEGAPASCAL_PA, TONNE_KG, TONNE_N, CheckResults, Result
from ..core.units import GRAVITY_MS2
from ..core.working import Working, formula, method
from ..exposure.exposure import ACROSS, ALONG, NOWHERE, UP, Exposure, WindProfile
from ..settings.engineering import CheckSettings
from ..ship.cargo import CargoBody
from .bed import Bed, bed
from .declarations import CARGO_TIPS, Cribbing, TieDown
from .forces import combined, inertia_at, require_surrounded, wind_and_heel

_GYRADII = {ALONG: "pitch_gyradius_m", ACROSS: "roll_gyradius_m"}
_AT_A_CORNER = (
    "Pressures at the corner that is pressed hardest, in the worse of beam and head seas: from the weight, the "
    "vertical inertia, the overturning inertia, and the 10-minute and the 1-minute wind."
)
_LEAST = (
    "Least is the lowest pressure at a corner, were the wood able to pull: the static one times the cosine of the "
    "roll or pitch, less the dynamic one."
)
_LIFTED = (
    "Part of the bed lifts, or a tie-down pulls. The rigid cargo is balanced on the wood that still bears and on any "
    "tie-downs, under its most and least weight and the overturning moment either way."
)


def check_cribbing(
    given: Cribbing,
    tie_downs: tuple[TieDown, ...],
    cargo: CargoBody,
    profile: WindProfile,
    exposure: Exposure,
    settings: CheckSettings,
) -> list[Result]:
    """The worse of beam and head seas. `cribbing_uplift` reaches 100% as the first corner loses its pressure.

    A cargo that tips stands on an edge, so its pressure is unbounded. A side that has a tie-down may lift.
    """
    check, blocks = exposure.new_check("cribbing"), bed(given.blocks)
    limit = (given.allowable_kg_cm2 or settings.cribbing_pressure_kg_cm2) * IN_SI["kg/cm2"]
    mass_kg = check.need(cargo.weight_t, "cargo.weight_t") * TONNE_KG
    weight_n, centre_m = mass_kg * GRAVITY_MS2, _centre_over(blocks, cargo, check)
    supports = _Supports.of(blocks, centre_m, given, tie_downs, check)
    per_force = blocks.per_force(centre_m)
    static = weight_n * per_force
    at_rest = static.max()
    if static.min() < 0:
        at_rest = np.maximum(at_rest, supports.lifted(ALONG, np.array([[weight_n]]), np.zeros(1))[0][0])
    check.add(
        "cribbing_pressure_static",
        at_rest,
        "kg/cm2",
        limit=limit,
        note=CARGO_TIPS if at_rest == np.inf else "",
        working=method(
            "The weight over the area, plus its moment's share at the worst corner, on the wood that bears.",
            weight_n=weight_n,
            area_m2=blocks.area_m2,
            off_centre_x_m=centre_m[0] - blocks.centre_m[0],
            off_centre_y_m=centre_m[1] - blocks.centre_m[1],
        ),
    )
    heave_n = mass_kg * inertia_at(cargo.cog_m, exposure.inertia, check)[:, UP]
    heave, highest, lowest, pulls = np.outer(heave_n, np.abs(per_force)), [], [], []
    pressed: list[Working] = []
    for axis, tilt_rad in ((ALONG, exposure.amplitudes.pitch_rad), (ACROSS, exposure.amplitudes.roll_rad)):
        lever = np.abs(blocks.per_moment[:, axis])
        moments = _overturning_nm(axis, mass_kg, cargo, profile, exposure, check)
        tipping, mean, peak = (np.outer(moment, lever) for moment in moments)
        inertia = np.hypot(heave, tipping) if given.independent_heave else heave + tipping
        dynamic = combined(inertia=inertia, mean=mean, peak=peak)
        most, least = (static + dynamic).max(axis=1), np.outer(np.cos(tilt_rad), static) - dynamic
        normal_n = np.array([weight_n + heave_n, weight_n * np.cos(tilt_rad) - heave_n])
        moment_nm = combined(inertia=moments[0], mean=moments[1], peak=moments[2])
        pull_n = np.outer(0 * (normal_n[1] + moment_nm), supports.areas_m2[0])
        if (lifts := (least < 0).any(axis=1) | supports.may_pull(axis, normal_n, moment_nm)).any():
            lifted, pull_n[lifts] = supports.lifted(axis, normal_n[:, lifts], moment_nm[lifts])
            most[lifts] = np.maximum(most[lifts], lifted)
        if len(most) == 1 and lifts[0]:
            pressed.append(method(_LIFTED, most_n=normal_n[0], least_n=normal_n[1], moment_nm=moment_nm))
        elif len(most) == 1:
            parts = {"static_pa": static, "heave_pa": heave, "tipping_pa": tipping, "mean_pa": mean, "peak_pa": peak}
            pressed.append(_at_a_corner(parts, int((static + dynamic).argmax()), given))
        highest.append(most)
        lowest.append(least)
        pulls.append(pull_n)
    pressure, uplift = np.max(highest, axis=0), 1 - np.hstack(lowest) * blocks.area_m2 / weight_n
    working = pressed[int(np.argmax(highest))] if pressed else None
    basis = _basis(given) if tie_downs else ""
    note = CARGO_TIPS if np.isinf(pressure).any() else ", ".join(filter(None, ["on the wood that still bears", basis]))
    check.add_worst(
        "cribbing_pressure", pressure, "kg/cm2", limit=limit, note=note if (uplift > 1).any() else "", working=working
    )
    held = np.concatenate([supports.held_corners(axis) for axis in (ALONG, ACROSS)])

    def lifting(corners: Bools) -> Working:
        least_pa = np.hstack(lowest)[:1, corners].min(axis=1)
        return formula(
            "1 - least * area / weight", _LEAST, least_pa=least_pa, area_m2=blocks.area_m2, weight_n=weight_n
        )

    if not held.all():
        note = "on the sides with no tie-down" if held.any() else "of the mean static pressure"
        check.add_worst(
            "cribbing_uplift", uplift[:, ~held].max(axis=1), "%", limit=1, note=note, working=lifting(~held)
        )
    if held.any():
        check.add_worst(
            "cribbing_uplift_held",
            uplift[:, held].max(axis=1),
            "%",
            note="the tie-downs take it",
            working=lifting(held),
        )
    _add_pulls(tie_downs, np.max(pulls, axis=0), basis, check)
    return check.results


def _at_a_corner(pressures: dict[str, Floats], corner: int, given: Cribbing) -> Working:
    inertia = "heave^2 + tipping^2" if given.independent_heave else "(heave + tipping)^2"
    figures = {name: each.flat[corner] for name, each in pressures.items()}
    return formula(f"static + mean + sqrt({inertia} + (peak - mean)^2)", _AT_A_CORNER, **figures)


@dataclass(frozen=True, eq=False)
class _Supports:
    """What holds the cargo up, and down."""

    blocks: Bed
    cog_m: Floats
    """In plan."""
    ties_m: Floats
    areas_m2: Floats
    """By bed and tie-down, that of the wood which is as stiff. Wood that is not stated makes two beds.

    Soft wood leaves more to the tie-downs, and stiff wood bears on a narrower edge, so neither alone is safe.
    """

    @classmethod
    def of(
        cls, blocks: Bed, cog_m: tuple[float, float], given: Cribbing, ties: tuple[TieDown, ...], check: CheckResults
    ) -> Self:
        if ties and not given.moduli_mpa:
            check.lack("cribbing.modulus_mpa")
        yields_m_pa = np.divide(given.heights_m[::-1], np.multiply(given.moduli_mpa or [math.nan], MEGAPASCAL_PA))
        stiffness_n_m = np.array([tie.stiffness_t_mm for tie in ties]) * TONNE_N * 1000
        ties_m = np.array([tie.at_m for tie in ties]).reshape(-1, 2)
        return cls(blocks, np.array(cog_m), ties_m, np.outer(yields_m_pa, stiffness_n_m))

    def lifted(self, axis: int, normal_n: Floats, moment_nm: Floats) -> tuple[Floats, Floats]:
        """The highest pressure, and each tie-down's highest pull, with the moment either way and each row of forces."""
        count, ties = len(moment_nm), len(self.ties_m)
        if np.isnan(self.areas_m2).any():
            return np.full(count, np.nan), np.full((count, ties), np.nan)
        if ties:
            loads = self._loads(axis, normal_n, moment_nm)
            beds = (self.blocks.tied_down(loads, self.ties_m, areas_m2) for areas_m2 in self.areas_m2)
            pressures, pulls = map(np.concatenate, zip(*beds, strict=True))
            return pressures.max(axis=1).reshape(-1, count).max(axis=0), pulls.reshape(-1, count, ties).max(axis=0)
        forces_n = np.maximum(normal_n, 1e-9 * normal_n.max())
        shifts_m = np.array([moment_nm / forces_n, -moment_nm / forces_n])
        points_m = self.cog_m + shifts_m.reshape(-1, 1) * np.eye(2)[axis]
        peaks = forces_n * self.blocks.peak_per_force(points_m).reshape(shifts_m.shape)
        return np.where(normal_n > 0, peaks, np.inf).max(axis=(0, 1)), np.empty((count, 0))

    def may_pull(self, axis: int, normal_n: Floats, moment_nm: Floats) -> Bools:
        """Where the cargo, on wood that bears everywhere, would lift at a corner or at a tie-down beyond them."""
        if not len(self.ties_m):
            return np.zeros(len(moment_nm), dtype=bool)
        points_m = np.concatenate([self.ties_m, self.blocks.corners_m])
        pressures = self.blocks.linear_pressures(self._loads(axis, normal_n, moment_nm), points_m)
        return np.asarray((pressures < 0).any(axis=1).reshape(4, len(moment_nm)).any(axis=0))

    def held_corners(self, axis: int) -> Bools:
        """Those that have a tie-down on their own side of the bed's centre, along or across."""
        sides = np.sign((self.ties_m - self.blocks.centre_m)[:, axis].round(2))
        return np.isin(np.where(self.blocks.corners_m[:, axis] < self.blocks.centre_m[axis], -1, 1), sides)

    def _loads(self, axis: int, normal_n: Floats, moment_nm: Floats) -> Floats:
        """Rows for `Bed.tied_down`: by the moment's sign, the row of forces, and the sea state."""
        pressing = normal_n[..., None] * self.blocks.levers(self.cog_m[None])
        tipping = np.outer(moment_nm, np.eye(3)[1 + axis])
        return np.array([pressing + tipping, pressing - tipping], float).reshape(-1, 3)


def _basis(given: Cribbing) -> str:
    if not given.moduli_mpa:
        return ""
    heights, moduli = (" to ".join(f"{each:g}" for each in own) for own in (given.heights_m, given.moduli_mpa))
    basis = f"blocks {heights} m high, of {moduli} MPa"
    lacking = " and ".join(key for key in ("height_m", "modulus_mpa") if getattr(given, key) is None)
    return f"the worst for {basis}; give the cribbing's {lacking}" if lacking else f"for {basis}"


def _add_pulls(tie_downs: tuple[TieDown, ...], pulls_n: Floats, basis: str, check: CheckResults) -> None:
    working = method(
        "The rigid cargo is balanced on wood that cannot pull and tie-downs that cannot push, under its most and least "
        "weight and the overturning moment either way, in beam and in head seas."
    )
    for tie, pull_n in zip(tie_downs, pulls_n.T, strict=True):
        note = CARGO_TIPS if np.isinf(pull_n).any() else basis
        check.add_worst(
            "tie_down_load", pull_n, "tf", limit=tie.capacity_t * TONNE_N, item=tie.name, note=note, working=working
        )


def _centre_over(blocks: Bed, cargo: CargoBody, check: CheckResults) -> tuple[float, float]:
    if cargo.cog_m is None:
        check.lack("cargo.cog_m")
        return math.nan, math.nan
    require_surrounded("cribbing: the blocks", blocks.corners_m, cargo.cog_m[:2])
    return cargo.cog_m[:2]


def _overturning_nm(
    axis: int, mass_kg: float, cargo: CargoBody, profile: WindProfile, exposure: Exposure, check: CheckResults
) -> tuple[Floats, Floats, Floats]:
    """About the cargo's base: from inertia, from the mean wind and from the peak wind.

    The acceleration at the centre of percussion takes in the cargo's own rotation, in its phase.
    """
    height_m = check.need(cargo.vcg_m, "cargo.vcg_m")
    gyradius_m = check.need(getattr(cargo, _GYRADII[axis]), f"cargo.{_GYRADII[axis]}")
    x, y, z = cargo.cog_m or NOWHERE
    inertia = mass_kg * height_m * exposure.inertia.at((x, y, z + gyradius_m**2 / height_m))[:, axis]
    drag = profile.on_cargo(axis, check).moment_nm(z - height_m)
    return inertia, *wind_and_heel(drag, mass_kg * GRAVITY_MS2 * height_m, axis, profile, exposure, check)
