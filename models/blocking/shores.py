"""A spur shore's section and length, and the cargo's tipping about its shores (MIT 3.7)."""

import math

import numpy as np

from ..core.arrays import Floats
from ..core.errors import InputError
from ..core.result_units import MEGAPASCAL_PA, TONNE_N
from ..core.results import CheckResults, Result
from ..exposure.exposure import Exposure
from ..settings.checks import CheckSettings
from ..ship.cargo import CargoBody
from .declarations import NOTHING_RIGHTS, ISection, Overturning, SpurShores
from .load_factors import Factor, Factors


def section_properties(section: ISection) -> tuple[float, float]:
    """The area in m2, and the least radius of gyration in m."""
    depth, width, flange, web = (
        size / 1000 for size in (section.depth_mm, section.width_mm, section.flange_mm, section.web_mm)
    )
    between = depth - 2 * flange
    area = 2 * flange * width + between * web
    strong, weak = width * depth**3 - (width - web) * between**3, 2 * flange * width**3 + between * web**3
    return area, math.sqrt(min(strong, weak) / 12 / area)


def check_shore_section(given: SpurShores, settings: CheckSettings) -> list[Result]:
    """A shore that is stocky enough reaches yield before it buckles."""
    check = CheckResults("spur_shores")
    area_m2, gyradius_m = section_properties(given.section) if given.section else (None, None)
    branch = check.branch()
    load_n = branch.need(given.load_t, "spur_shores.load_t") * TONNE_N
    needed_m2 = load_n / (branch.need(given.yield_mpa, "spur_shores.yield_mpa") * MEGAPASCAL_PA)
    branch.add("shore_area_required", needed_m2, "in2", limit=branch.need(area_m2, "spur_shores.section"))
    check.add("shore_gyradius", gyradius_m := check.need(gyradius_m, "spur_shores.section"), "mm")
    longest_m = settings.shore_slenderness * gyradius_m
    check.add("shore_length_max", longest_m, "m", note="unsupported; twice this if braced at half length")
    if given.length_m:
        check.add("shore_length", given.length_m, "m", limit=longest_m * (2 if given.braced else 1))
    return check.results


def check_overturning(given: Overturning, cargo: CargoBody, factors: Factors, exposure: Exposure) -> list[Result]:
    """Roll takes sin(R) times the height of the centre of gravity above the shores off the righting lever.

    That is what the study's figures use. Its printed formula takes the shores' own height instead, and is given too.
    """
    check = exposure.new_check("overturning")
    weight_n = check.need(cargo.weight_t, "cargo.weight_t") * TONNE_N
    shore_m = check.need(given.shore_height_m, "overturning.shore_height_m")
    height_m = check.need(cargo.vcg_m, "cargo.vcg_m") - shore_m
    height_m += check.need(given.keel_block_height_m, "overturning.keel_block_height_m")
    if height_m <= 0:
        raise InputError(
            f"overturning: the shores meet the hull {-height_m:g} m above the centre of gravity, which this check "
            "does not cover. Check shore_height_m and cargo.vcg_m."
        )

    def chosen(stated: float | None, factor: Factor) -> Floats:
        values = exposure.stated_or(stated, factor.values)
        check.lack(*(factor.missing if values is factor.values else ()))
        return values

    overturning_nm = weight_n * chosen(given.transverse_g, factors.transverse) * height_m
    check.add_worst("overturning_moment", overturning_nm, "ft-LT")
    roll_rad = chosen(None, factors.static_roll_rad)
    offset_m = check.need(given.shore_offset_m, "overturning.shore_offset_m")
    lever_m = check.add_worst("righting_lever", offset_m - np.sin(roll_rad) * height_m, "ft", worse="lower")
    printed_m, note = offset_m - np.sin(roll_rad) * shore_m, "the study's printed formula; not used"
    check.add_worst("righting_lever_by_formula", printed_m, "ft", worse="lower", note=note)
    held_n = weight_n * np.maximum(2 - chosen(given.vertical_g, factors.vertical), 0)
    righting_nm = check.add_worst("righting_moment", held_n * np.cos(roll_rad) * lever_m, "ft-LT", worse="lower")
    falls = (righting_nm <= 0) & np.isfinite(overturning_nm)
    ratio = np.divide(overturning_nm, righting_nm, out=np.full_like(righting_nm, np.inf), where=~falls)
    note = NOTHING_RIGHTS if falls.any() else "of the righting moment"
    check.add_worst("overturning_ratio", ratio, "%", limit=1, note=note)
    check.add_worst(
        "static_roll_max", _balancing_roll_rad(overturning_nm, held_n, offset_m, height_m), "deg", worse="lower"
    )
    return check.results


def _balancing_roll_rad(overturning_nm: Floats, held_n: Floats, offset_m: float, height_m: float) -> Floats:
    """The roll at which the righting moment has fallen to the overturning one, by halving."""
    low, high = np.zeros_like(held_n), np.full_like(held_n, math.pi / 2)
    for _ in range(40):
        middle = (low + high) / 2
        upright = held_n * np.cos(middle) * (offset_m - np.sin(middle) * height_m) > overturning_nm
        low, high = np.where(upright, middle, low), np.where(upright, high, middle)
    return np.where(np.isnan(overturning_nm + held_n + offset_m), np.nan, low)
