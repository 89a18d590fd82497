"""Static plus dynamic pressure on the cribbing, and uplift (Van Hoorn 3.8). The cargo is rigid, the wood elastic."""

import math
from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats
from ..core.results import IN_SI, TONNE_KG, CheckResults, Result
from ..core.units import GRAVITY_MS2
from ..exposure.exposure import ACROSS, ALONG, NOWHERE, UP, Exposure, WindProfile
from ..settings.engineering import CheckSettings
from ..ship.cargo import CargoBody
from .declarations import CARGO_TIPS, Cribbing, CribbingBlock
from .forces import combined, inertia_at, require_surrounded, wind_and_heel

_CORNERS = np.array([[1, 1], [1, -1], [-1, -1], [-1, 1]]) / 2
_MOST_STEPS = 60
_LEAST_BEARING = 1e-4
"""On a smaller share of the wood, the cargo stands on an edge."""


@dataclass(frozen=True, eq=False)
class Bed:
    """The blocks as one section. Pressure is linear over it, so its extremes are at their corners."""

    area_m2: float
    centre_m: Floats
    corners_m: Floats
    """Four for each block, in order round it."""
    per_moment: Floats
    """The pressure at each corner from 1 N.m that tips the cargo forward, and from one that tips it to port."""

    def per_force(self, at_m: tuple[float, float]) -> Floats:
        return 1 / self.area_m2 + self.per_moment @ (np.array(at_m) - self.centre_m)

    def peak_per_force(self, at_m: Floats) -> Floats:
        """The highest pressure from 1 N at each of these points, on wood that cannot pull; infinite where it tips.

        Each of Newton's steps takes the section that bore in the last one.
        """
        corners = np.pad(
            (self.corners_m - self.centre_m).reshape(-1, 4, 2), ((0, 0), (0, 0), (1, 0)), constant_values=1
        )
        loads = np.pad(at_m - self.centre_m, ((0, 0), (1, 0)), constant_values=1)
        planes, peaks = np.tile([1.0, 0, 0], (len(loads), 1)), np.full(len(loads), np.inf)
        rows = np.arange(len(loads))
        for _ in range(_MOST_STEPS):
            section = _bearing_section(corners, planes)
            settled = np.abs(np.einsum("nij,nj->ni", section, planes) - loads[rows]).max(axis=1) < 1e-7
            peaks[rows[settled]] = (corners @ planes[settled].T).max(axis=(0, 1))
            going = ~settled & (section[:, 0, 0] > _LEAST_BEARING * self.area_m2)
            if not len(rows := rows[going]):
                break
            planes = np.einsum("nij,nj->ni", np.linalg.pinv(section[going], hermitian=True), loads[rows])
        return peaks


def bed(blocks: tuple[CribbingBlock, ...]) -> Bed:
    middles = np.array([block.at_m for block in blocks])
    sizes = np.array([(block.length_m, block.width_m) for block in blocks])
    angles = np.radians([block.angle_deg for block in blocks])
    sides = np.array([[np.cos(angles), np.sin(angles)], [-np.sin(angles), np.cos(angles)]]).transpose(2, 0, 1)
    sides *= sizes[..., None]
    areas = sizes.prod(axis=1)
    centre = areas @ middles / areas.sum()
    own = np.einsum("b,bsi,bsj->ij", areas / 12, sides, sides)
    second_moments = own + np.einsum("b,bi,bj->ij", areas, middles - centre, middles - centre)
    corners = (middles[:, None] + _CORNERS @ sides).reshape(-1, 2)
    return Bed(float(areas.sum()), centre, corners, (corners - centre) @ np.linalg.inv(second_moments))


def _bearing_section(corners: Floats, planes: Floats) -> Floats:
    """The integral of v v' over the wood where each plane of pressure is positive, for v = (1, x, y).

    Each block is a fan of triangles from its neutral line, so that the cut along that line adds none.
    """
    ahead, pressure = np.roll(corners, -1, axis=1), np.einsum("bci,ni->nbc", corners, planes)[..., None]
    bears, next_pressure = pressure > 0, np.roll(pressure, -1, axis=2)
    crosses = bears != (next_pressure > 0)
    cuts = corners + crosses * pressure / np.where(crosses, pressure - next_pressure, 1) * (ahead - corners)
    start, end = np.where(bears, corners, cuts), np.where(next_pressure > 0, ahead, cuts)
    apex = np.broadcast_to(np.take_along_axis(cuts, crosses.argmax(axis=2, keepdims=True), axis=2), cuts.shape)
    areas = np.abs(np.linalg.det(np.stack([apex, start, end], axis=-1))) / 2
    points = np.stack([apex, start, end, apex + start + end])
    return np.einsum("nbc,knbci,knbcj->nij", areas / 12, points, points)


_GYRADII = {ALONG: "pitch_gyradius_m", ACROSS: "roll_gyradius_m"}


def check_cribbing(
    given: Cribbing, cargo: CargoBody, profile: WindProfile, exposure: Exposure, settings: CheckSettings
) -> list[Result]:
    """The worse of beam and head seas. `cribbing_uplift` reaches 100% as the first corner loses its pressure.

    A cargo that tips stands on an edge, so its pressure is unbounded.
    """
    check, blocks = exposure.new_check("cribbing"), bed(given.blocks)
    limit = (given.allowable_kg_cm2 or settings.cribbing_pressure_kg_cm2) * IN_SI["kg/cm2"]
    mass_kg = check.need(cargo.weight_t, "cargo.weight_t") * TONNE_KG
    weight_n, centre_m = mass_kg * GRAVITY_MS2, _centre_over(blocks, cargo, check)
    per_force = blocks.per_force(centre_m)
    static = weight_n * per_force
    at_rest = weight_n * blocks.peak_per_force(np.array([centre_m]))[0] if static.min() < 0 else static.max()
    note = CARGO_TIPS if math.isinf(at_rest) else ""
    check.add("cribbing_pressure_static", np.maximum(at_rest, static.max()), "kg/cm2", limit=limit, note=note)
    heave_n = mass_kg * inertia_at(cargo.cog_m, exposure.inertia, check)[:, UP]
    heave, highest, lowest = np.outer(heave_n, np.abs(per_force)), [], []
    for axis, tilt_rad in ((ALONG, exposure.amplitudes.pitch_rad), (ACROSS, exposure.amplitudes.roll_rad)):
        lever = np.abs(blocks.per_moment[:, axis])
        moments = _overturning_nm(axis, mass_kg, cargo, profile, exposure, check)
        tipping, mean, peak = (np.outer(moment, lever) for moment in moments)
        inertia = np.hypot(heave, tipping) if given.independent_heave else heave + tipping
        dynamic = combined(inertia=inertia, mean=mean, peak=peak)
        most, least = (static + dynamic).max(axis=1), (np.outer(np.cos(tilt_rad), static) - dynamic).min(axis=1)
        if (lifts := least < 0).any():
            normal_n = np.array([weight_n + heave_n, weight_n * np.cos(tilt_rad) - heave_n])
            moment_nm = combined(inertia=moments[0], mean=moments[1], peak=moments[2])
            lifted = _lifted_pa(blocks, centre_m, axis, normal_n[:, lifts], moment_nm[lifts])
            most[lifts] = np.maximum(most[lifts], lifted)
        highest.append(most)
        lowest.append(least)
    pressure, uplift = np.max(highest, axis=0), 1 - np.min(lowest, axis=0) * blocks.area_m2 / weight_n
    note = CARGO_TIPS if np.isinf(pressure).any() else "on the wood that still bears"
    check.add_worst("cribbing_pressure", pressure, "kg/cm2", limit=limit, note=note if (uplift > 1).any() else "")
    check.add_worst("cribbing_uplift", uplift, "%", limit=1, note="of the mean static pressure")
    return check.results


def _lifted_pa(blocks: Bed, centre_m: tuple[float, float], axis: int, normal_n: Floats, moment_nm: Floats) -> Floats:
    """The highest pressure once part of the cargo has lifted, with the moment either way and each row of forces."""
    forces_n = np.maximum(normal_n, 1e-9 * normal_n.max())
    shifts_m = np.array([moment_nm / forces_n, -moment_nm / forces_n])
    points_m = centre_m + shifts_m.reshape(-1, 1) * np.eye(2)[axis]
    peaks = forces_n * blocks.peak_per_force(points_m).reshape(shifts_m.shape)
    return np.where(normal_n > 0, peaks, np.inf).max(axis=(0, 1))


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
