"""How many side blocks and spur shores each side needs (MIT 3.6)."""

import math

import numpy as np

from ..core.arrays import Floats
from ..core.result_units import IN_SI, MEGAPASCAL_PA, TONNE_N
from ..core.results import CheckResults, Result
from ..core.units import KNOT_MS
from ..exposure.exposure import ACROSS, Exposure
from ..settings.checks import CheckSettings
from ..ship.cargo import CargoBody
from .declarations import SideBlocks, SpurShores
from .load_factors import Factors, tabled_motions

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
    sheet = exposure.sheet("side_blocks")
    strength_pa = (
        given.strength_mpa * MEGAPASCAL_PA if given.strength_mpa else settings.side_block_strength_psi * IN_SI["psi"]
    )
    block_n = strength_pa * sheet.need(given.length_m, "side_blocks.length_m")
    block_n *= sheet.need(given.width_m, "side_blocks.width_m")
    blown = sheet.branch()
    wind = _for_wind(given, block_n, exposure, blown)
    weight_n = sheet.need(cargo.weight_t, "cargo.weight_t") * TONNE_N
    docked, rolled, leaning = sheet.branch(), sheet.branch(), sheet.branch()
    docking = _for_docking(given, weight_n / block_n, lpp_m, docked, settings)
    roll_nm = _roll_moment_nm(cargo, factors, rolled)
    roll = roll_nm / (block_n * rolled.need(given.offset_m, "side_blocks.offset_m"))
    rolled.add_worst("roll_moment", roll_nm, "ft-LT")
    rolled.add_worst("side_blocks_roll", roll)
    if shores:
        rolled.lack(*docked.missing, *blown.missing)
        rolled.add_worst("side_blocks_without_shores", docking + wind + roll)
        leaning.lack(*factors.static_roll_rad.missing)
        roll = leaning.add_worst("side_blocks_static_roll", weight_n * np.sin(factors.static_roll_rad.values) / block_n)
    sheet.lack(*docked.missing, *blown.missing, *(leaning if shores else rolled).missing)
    sheet.add_worst("side_blocks", docking + wind + roll, limit=given.fitted, note="on each side")
    return sheet.results


def check_shore_count(
    given: SpurShores, blocks: SideBlocks | None, cargo: CargoBody, factors: Factors, exposure: Exposure
) -> list[Result]:
    sheet = exposure.sheet("spur_shores")
    roll_nm = _roll_moment_nm(cargo, factors, sheet)
    sheet.lack(*factors.static_roll_rad.missing)
    on_blocks_n = sheet.need(cargo.weight_t, "cargo.weight_t") * TONNE_N * np.sin(factors.static_roll_rad.values)
    left_nm = np.maximum(roll_nm - on_blocks_n * sheet.need(blocks and blocks.offset_m, "side_blocks.offset_m"), 0)
    each_nm = (
        sheet.need(given.load_t, "spur_shores.load_t") * TONNE_N * sheet.need(given.offset_m, "spur_shores.offset_m")
    )
    sheet.add_worst("spur_shores", left_nm / each_nm, limit=given.fitted, note="on each side")
    return sheet.results


def _roll_moment_nm(cargo: CargoBody, factors: Factors, sheet: CheckResults) -> Floats:
    sheet.lack(*factors.transverse.missing)
    weight_n = sheet.need(cargo.weight_t, "cargo.weight_t") * TONNE_N
    return weight_n * factors.transverse.values * sheet.need(cargo.vcg_m, "cargo.vcg_m")


def _for_docking(
    given: SideBlocks, weight_in_blocks: float, lpp_m: float | None, sheet: CheckResults, settings: CheckSettings
) -> float:
    row, reason = ({}, "") if given.docking_roll_deg is not None else tabled_motions(given.docking_sea_state, lpp_m)
    roll_deg = sheet.need(row.get("roll_deg", given.docking_roll_deg), "side_blocks.docking_roll_deg")
    count = weight_in_blocks * (settings.side_block_share / 2 + math.sin(math.radians(roll_deg + given.cargo_list_deg)))
    sheet.add("side_blocks_docking", count, note=reason if math.isnan(roll_deg) else "")
    return count


def _for_wind(given: SideBlocks, block_n: float, exposure: Exposure, sheet: CheckResults) -> Floats:
    sheet.lack(*exposure.wind.missing)
    area_m2 = sheet.need(given.wind_area_m2, "side_blocks.wind_area_m2")
    force_n = _WIND_PA_S2_M2 * area_m2 * exposure.wind.peak_ms[:, ACROSS] ** 2
    moment_nm = sheet.add_worst(
        "wind_moment", force_n * sheet.need(given.wind_arm_m, "side_blocks.wind_arm_m"), "ft-LT"
    )
    return sheet.add_worst(
        "side_blocks_wind", moment_nm / (block_n * sheet.need(given.offset_m, "side_blocks.offset_m"))
    )
