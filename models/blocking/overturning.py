"""Whether the cargo tips over its spur shores as the ship rolls (MIT 3.4 to 3.7)."""

import math

import numpy as np

from ..core.arrays import Floats
from ..core.errors import InputError
from ..core.results import TONNE_N, Result
from ..core.working import formula, method
from ..exposure.exposure import Exposure
from ..ship.cargo import CargoBody
from .declarations import NOTHING_RIGHTS, Overturning
from .load_factors import Factor, Factors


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

    transverse = chosen(given.transverse_g, factors.transverse)
    overturning_nm = weight_n * transverse * height_m
    check.add_worst(
        "overturning_moment",
        overturning_nm,
        "ft-LT",
        working=formula(
            "weight * factor * height",
            "With the transverse load factor, and the height of the centre of gravity above the shores.",
            weight_n=weight_n,
            factor=transverse,
            height_m=height_m,
        ),
    )
    roll_rad = chosen(None, factors.static_roll_rad)
    offset_m = check.need(given.shore_offset_m, "overturning.shore_offset_m")
    lever_m = check.add_worst(
        "righting_lever",
        offset_m - np.sin(roll_rad) * height_m,
        "ft",
        worse="lower",
        working=formula("offset - sin(roll) * height", offset_m=offset_m, roll_rad=roll_rad, height_m=height_m),
    )
    printed_m, note = offset_m - np.sin(roll_rad) * shore_m, "the study's printed formula; not used"
    check.add_worst(
        "righting_lever_by_formula",
        printed_m,
        "ft",
        worse="lower",
        note=note,
        working=formula(
            "offset - sin(roll) * shore_height", offset_m=offset_m, roll_rad=roll_rad, shore_height_m=shore_m
        ),
    )
    vertical = chosen(given.vertical_g, factors.vertical)
    held_n = weight_n * np.maximum(2 - vertical, 0)
    righting_nm = check.add_worst(
        "righting_moment",
        held_n * np.cos(roll_rad) * lever_m,
        "ft-LT",
        worse="lower",
        working=formula(
            "weight * max(2 - factor, 0) * cos(roll) * lever",
            "With the vertical load factor.",
            weight_n=weight_n,
            factor=vertical,
            roll_rad=roll_rad,
            lever_m=lever_m,
        ),
    )
    falls = (righting_nm <= 0) & np.isfinite(overturning_nm)
    ratio = np.divide(overturning_nm, righting_nm, out=np.full_like(righting_nm, np.inf), where=~falls)
    note = NOTHING_RIGHTS if falls.any() else "of the righting moment"
    check.add_worst(
        "overturning_ratio",
        ratio,
        "%",
        limit=1,
        note=note,
        working=formula("overturning / righting", overturning_nm=overturning_nm, righting_nm=righting_nm),
    )
    check.add_worst(
        "static_roll_max",
        _balancing_roll_rad(overturning_nm, held_n, offset_m, height_m),
        "deg",
        worse="lower",
        working=method(
            "The roll at which held cos(roll) (offset - height sin(roll)) has fallen to the overturning moment.",
            held_n=held_n,
            offset_m=offset_m,
            height_m=height_m,
            overturning_nm=overturning_nm,
        ),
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
