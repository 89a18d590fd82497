"""Keel blocks, side blocks and spur shores: their loads and number (MIT 3.4 to 3.7)."""

import math

import numpy as np

from ..core.arrays import Floats
from ..core.errors import InputError
from ..core.results import IN_SI, MEGAPASCAL_PA, TONNE_N, CheckResults, Result
from ..core.units import KNOT_MS
from ..core.working import STATED, Working, formula, method
from ..exposure.exposure import ACROSS, Exposure
from ..settings.engineering import CheckSettings
from ..ship.cargo import CargoBody
from .declarations import ISection, KeelBlocks, SideBlocks, SpurShores
from .load_factors import Factors, tabled_motions


def _end_loads(given: KeelBlocks, check: CheckResults) -> tuple[float, float]:
    """The greatest and least load per metre, for a weight of 1.

    The study's trapezoid; or a triangle once the weight is outside the middle third, since blocks cannot pull.
    """
    length_m = check.need(given.length_m, "keel_blocks.length_m")
    eccentricity_m = abs(check.need(given.eccentricity_m, "keel_blocks.eccentricity_m"))
    if eccentricity_m >= length_m / 2:
        raise InputError(
            f"keel_blocks: the centre of gravity is {eccentricity_m:g} m from the middle of {length_m:g} m of "
            "blocking, so the cargo would tip off it. Check eccentricity_m, or lengthen the blocking."
        )
    if eccentricity_m > length_m / 6:
        return 2 / (3 * (length_m / 2 - eccentricity_m)), 0.0
    return (1 + 6 * eccentricity_m / length_m) / length_m, (1 - 6 * eccentricity_m / length_m) / length_m


def _end_load_working(given: KeelBlocks, load_n: Floats, sign: str) -> Working:
    """That of `_end_loads`: + for the greatest, - for the least."""
    eccentricity_m = given.eccentricity_m and abs(given.eccentricity_m)
    figures = {"load_n": load_n, "length_m": given.length_m, "eccentricity_m": eccentricity_m}
    if eccentricity_m and given.length_m and eccentricity_m > given.length_m / 6:
        triangle = "2 * load / (3 * (length / 2 - eccentricity))" if sign == "+" else "0"
        return formula(triangle, "The weight is outside the middle third, and blocks cannot pull.", **figures)
    return formula(f"load / length * (1 {sign} 6 * eccentricity / length)", **figures)


def check_keel_blocks(
    given: KeelBlocks, cargo: CargoBody, factors: Factors, exposure: Exposure, settings: CheckSettings
) -> list[Result]:
    at_rest = exposure.new_check("keel_blocks")
    weight_n = at_rest.need(cargo.weight_t, "cargo.weight_t") * TONNE_N
    at_sea = at_rest.branch()
    at_sea.lack(*factors.vertical.missing)
    load_n = at_sea.add_worst(
        "keel_load_dynamic",
        weight_n * factors.vertical.values,
        "LT",
        working=formula(
            "weight * factor", "With the vertical load factor.", weight_n=weight_n, factor=factors.vertical.values
        ),
    )
    branch = at_sea.branch()
    most, least = _end_loads(given, branch)
    line_load = branch.add_worst("keel_load_max", load_n * most, "LT/ft", working=_end_load_working(given, load_n, "+"))
    branch.add_worst("keel_load_min", load_n * least, "LT/ft", working=_end_load_working(given, load_n, "-"))
    strength_pa = _strength_pa(given, settings.keel_block_strength_psi)
    for item, width_m in (("", given.contact_width_m), *given.other_widths_m.items()):
        contact = branch.branch()
        stress_pa = line_load / (contact.need(width_m, "keel_blocks.contact_width_m") * given.bearing_share)
        name = "keel_block_stress_other" if item else "keel_block_stress"
        contact.add_worst(
            name,
            stress_pa,
            "psi",
            limit=strength_pa,
            item=item,
            working=formula(
                "load / (width * bearing_share)", load_n_m=line_load, width_m=width_m, bearing_share=given.bearing_share
            ),
        )
    limit_key = "keel_blocks.deck_limit_t_m2"
    branch = at_rest.branch()
    static_n_m, deck_pa = (
        weight_n * _end_loads(given, branch)[0],
        branch.need(given.deck_limit_t_m2, limit_key) * TONNE_N,
    )
    width_m = static_n_m / deck_pa
    branch.add(
        "block_width_required",
        width_m / given.bearing_share,
        "m",
        limit=given.block_width_m,
        note="at rest",
        working=formula(
            "load / (deck_limit * bearing_share)",
            "The load is the greatest on a metre, at rest.",
            load_n_m=static_n_m,
            deck_limit_pa=deck_pa,
            bearing_share=given.bearing_share,
        ),
    )
    for check in (at_rest, at_sea):
        area_m2 = check.need(given.deck_area_m2, "keel_blocks.deck_area_m2")
        limit_pa = check.need(given.deck_limit_t_m2, limit_key) * TONNE_N
        if check is at_rest:
            check.add(
                "deck_pressure_static",
                weight_n / area_m2,
                "t/m2",
                limit=limit_pa,
                working=formula("weight / area", weight_n=weight_n, area_m2=area_m2),
            )
        else:
            check.add_worst(
                "deck_pressure",
                load_n * (1 - given.side_block_share) / area_m2,
                "t/m2",
                limit=limit_pa,
                working=formula(
                    "load * (1 - side_share) / area", load_n=load_n, side_share=given.side_block_share, area_m2=area_m2
                ),
            )
    return at_rest.results


def _strength_pa(given: KeelBlocks | SideBlocks, default_psi: float) -> float:
    return given.strength_mpa * MEGAPASCAL_PA if given.strength_mpa else default_psi * IN_SI["psi"]


_BLOCK = "Block is what one bears: its strength times its length and width."
_WIND_PA_S2_M2 = 0.004 * IN_SI["psi"] / 144 / KNOT_MS**2
"""The study's 0.004 pounds on a square foot for a knot squared."""


def check_side_blocks(
    given: SideBlocks,
    shores: SpurShores | None,
    cargo: CargoBody,
    factors: Factors,
    exposure: Exposure,
    lpp_m: float | None,
    settings: CheckSettings,
) -> list[Result]:
    """Counts are for one side, not rounded up. With shores, the blocks bear the static roll and the shores the rest."""
    check = exposure.new_check("side_blocks")
    strength_pa = _strength_pa(given, settings.side_block_strength_psi)
    block_n = strength_pa * check.need(given.length_m, "side_blocks.length_m")
    block_n *= check.need(given.width_m, "side_blocks.width_m")
    blown = check.branch()
    wind = _for_wind(given, block_n, exposure, blown)
    weight_n = check.need(cargo.weight_t, "cargo.weight_t") * TONNE_N
    docked, rolled, leaning = check.branch(), check.branch(), check.branch()
    docking = _for_docking(given, weight_n, block_n, lpp_m, docked, settings)
    roll_nm = _roll_moment_nm(cargo, factors, rolled)
    roll = roll_nm / (block_n * rolled.need(given.offset_m, "side_blocks.offset_m"))
    rolled.add_worst(
        "roll_moment",
        roll_nm,
        "ft-LT",
        working=formula(
            "weight * factor * VCG",
            "With the transverse load factor.",
            weight_n=weight_n,
            factor=factors.transverse.values,
            VCG_m=cargo.vcg_m,
        ),
    )
    rolled.add_worst(
        "side_blocks_roll",
        roll,
        working=formula(
            "moment / (block * offset)", _BLOCK, moment_nm=roll_nm, block_n=block_n, offset_m=given.offset_m
        ),
    )
    if shores:
        rolled.lack(*docked.missing, *blown.missing)
        rolled.add_worst(
            "side_blocks_without_shores",
            docking + wind + roll,
            working=formula("docking + wind + roll", docking=docking, wind=wind, roll=roll),
        )
        leaning.lack(*factors.static_roll_rad.missing)
        roll = leaning.add_worst(
            "side_blocks_static_roll",
            weight_n * np.sin(factors.static_roll_rad.values) / block_n,
            working=formula(
                "weight * sin(roll) / block",
                weight_n=weight_n,
                roll_rad=factors.static_roll_rad.values,
                block_n=block_n,
            ),
        )
    check.lack(*docked.missing, *blown.missing, *(leaning if shores else rolled).missing)
    check.add_worst(
        "side_blocks",
        docking + wind + roll,
        limit=given.fitted,
        note="on each side",
        working=formula("docking + wind + roll", docking=docking, wind=wind, roll=roll),
    )
    return check.results


def check_shore_count(
    given: SpurShores, blocks: SideBlocks | None, cargo: CargoBody, factors: Factors, exposure: Exposure
) -> list[Result]:
    check = exposure.new_check("spur_shores")
    roll_nm = _roll_moment_nm(cargo, factors, check)
    check.lack(*factors.static_roll_rad.missing)
    on_blocks_n = check.need(cargo.weight_t, "cargo.weight_t") * TONNE_N * np.sin(factors.static_roll_rad.values)
    left_nm = np.maximum(roll_nm - on_blocks_n * check.need(blocks and blocks.offset_m, "side_blocks.offset_m"), 0)
    each_nm = (
        check.need(given.load_t, "spur_shores.load_t") * TONNE_N * check.need(given.offset_m, "spur_shores.offset_m")
    )
    check.add_worst(
        "spur_shores",
        left_nm / each_nm,
        limit=given.fitted,
        note="on each side",
        working=formula(
            "max(moment - on_blocks * offset, 0) / shore",
            "The side blocks take the weight times the sine of the static roll. Shore is one's load times its offset.",
            moment_nm=roll_nm,
            on_blocks_n=on_blocks_n,
            offset_m=blocks and blocks.offset_m,
            shore_nm=each_nm,
        ),
    )
    return check.results


def _roll_moment_nm(cargo: CargoBody, factors: Factors, check: CheckResults) -> Floats:
    check.lack(*factors.transverse.missing)
    weight_n = check.need(cargo.weight_t, "cargo.weight_t") * TONNE_N
    return weight_n * factors.transverse.values * check.need(cargo.vcg_m, "cargo.vcg_m")


def _for_docking(
    given: SideBlocks,
    weight_n: float,
    block_n: float,
    lpp_m: float | None,
    check: CheckResults,
    settings: CheckSettings,
) -> float:
    row, reason = ({}, "") if given.docking_roll_deg is not None else tabled_motions(given.docking_sea_state, lpp_m)
    roll_deg = check.need(row.get("roll_deg", given.docking_roll_deg), "side_blocks.docking_roll_deg")
    count = (
        weight_n / block_n * (settings.side_block_share / 2 + math.sin(math.radians(roll_deg + given.cargo_list_deg)))
    )
    check.add(
        "side_blocks_docking",
        count,
        note=reason if math.isnan(roll_deg) else "",
        working=formula(
            "weight / block * (share / 2 + sin(roll + list))",
            _BLOCK,
            weight_n=weight_n,
            block_n=block_n,
            share=settings.side_block_share,
            roll_rad=math.radians(roll_deg),
            list_rad=math.radians(given.cargo_list_deg),
        ),
    )
    return count


def _for_wind(given: SideBlocks, block_n: float, exposure: Exposure, check: CheckResults) -> Floats:
    check.lack(*exposure.wind.missing)
    area_m2 = check.need(given.wind_area_m2, "side_blocks.wind_area_m2")
    wind_ms = exposure.wind.peak_ms[:, ACROSS]
    force_n = _WIND_PA_S2_M2 * area_m2 * wind_ms**2
    moment_nm = check.add_worst(
        "wind_moment",
        force_n * check.need(given.wind_arm_m, "side_blocks.wind_arm_m"),
        "ft-LT",
        working=formula(
            "pressure * area * arm",
            "The pressure is 0.004 lb/ft² times the square of the wind in knots.",
            wind_ms=wind_ms,
            pressure_pa=_WIND_PA_S2_M2 * wind_ms[:1] ** 2,
            area_m2=area_m2,
            arm_m=given.wind_arm_m,
        ),
    )
    return check.add_worst(
        "side_blocks_wind",
        moment_nm / (block_n * check.need(given.offset_m, "side_blocks.offset_m")),
        working=formula(
            "moment / (block * offset)", _BLOCK, moment_nm=moment_nm, block_n=block_n, offset_m=given.offset_m
        ),
    )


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
    branch.add(
        "shore_area_required",
        needed_m2,
        "in2",
        limit=branch.need(area_m2, "spur_shores.section"),
        working=formula(
            "load / strength", load_n=load_n, strength_pa=given.yield_mpa and given.yield_mpa * MEGAPASCAL_PA
        ),
    )
    check.add(
        "shore_gyradius",
        gyradius_m := check.need(gyradius_m, "spur_shores.section"),
        "mm",
        working=method(
            "The root of the second moment over the area, about the weaker axis of the I section.", area_m2=area_m2
        ),
    )
    longest_m = settings.shore_slenderness * gyradius_m
    check.add(
        "shore_length_max",
        longest_m,
        "m",
        note="unsupported; twice this if braced at half length",
        working=formula("slenderness * gyradius", slenderness=settings.shore_slenderness, gyradius_m=gyradius_m),
    )
    if given.length_m:
        check.add("shore_length", given.length_m, "m", limit=longest_m * (2 if given.braced else 1), working=STATED)
    return check.results
