"""The lifetime and rule loads of multihulls (CCDoTT 3 and 4). The lifetime regressions are in feet and long tons."""

import math

from ..core.result_units import IN_SI, LONG_TON_N, TONNE_N
from ..core.results import CheckResults, Result
from ..core.units import FOOT_M
from .ship import FastShip

_FOOT_TON_NM = IN_SI["ft-LT"]


def check_global_loads(ship: FastShip) -> list[Result]:
    sheet = CheckResults("high_speed")
    for add in (_prying, _pitch_connecting, _lifetime_bending, _rule_bending):
        add(sheet.branch(), ship)
    return sheet.results


def _need(sheet: CheckResults, ship: FastShip, key: str) -> float:
    return sheet.need(getattr(ship.given, key), f"high_speed.{key}")


def _refused(sheet: CheckResults, reason: str, **units: str) -> bool:
    for name, unit in units.items() if reason else ():
        sheet.add(name, math.nan, unit, note=reason)
    return bool(reason)


def _prying(sheet: CheckResults, ship: FastShip) -> None:
    if _refused(sheet, ship.unfit("catamaran", "trimaran"), side_force="LT", roll_connecting_moment="ft-LT"):
        return
    if ship.given.hull == "catamaran":
        force_lt = 0.021 * ship.length_m * sheet.need(ship.draft_m, "condition.draft_m") ** 2 / FOOT_M**3
    else:
        length_m, draft_m = (_need(sheet, ship, f"side_hull_{key}_m") for key in ("length", "draft"))
        displacement_lt = _need(sheet, ship, "side_hulls_displacement_t") * TONNE_N / LONG_TON_N
        force_lt = 0.0187 * length_m * draft_m**2 / FOOT_M**3 / displacement_lt**0.156
    sheet.add("side_force", force_lt * LONG_TON_N, "LT")
    sheet.add("roll_connecting_moment", force_lt * LONG_TON_N * _need(sheet, ship, "side_force_arm_m"), "ft-LT")


def _pitch_connecting(sheet: CheckResults, ship: FastShip) -> None:
    if not _refused(sheet, ship.unfit("catamaran"), pitch_connecting_moment="ft-LT"):
        moment = 0.0217 * ship.length_m**2 * _need(sheet, ship, "waterline_beam_m") / FOOT_M**3
        sheet.add("pitch_connecting_moment", moment * _FOOT_TON_NM, "ft-LT")


def _lifetime_bending(sheet: CheckResults, ship: FastShip) -> None:
    if not _refused(sheet, ship.unfit("trimaran"), lifetime_bending_moment="ft-LT"):
        moment_nm = 0.0000356 * ship.length_m**3 * _need(sheet, ship, "waterline_beam_m") / FOOT_M**4 * _FOOT_TON_NM
        sheet.add("lifetime_bending_moment", moment_nm, "ft-LT", note="from the waves alone, for a wave-piercing bow")
        _with_still_water(sheet, ship, moment_nm, moment_nm)


def _rule_bending(sheet: CheckResults, ship: FastShip) -> None:
    """DNV's of 2003 for twin hulls, in metres and kN.m. Its terms for the cross-structure are 0, as in the report.

    The report puts the waterplane coefficient for C_W, which is several times too low if it is the wave coefficient.
    """
    names = dict.fromkeys(("rule_bending_moment_hogging", "rule_bending_moment_sagging"), "ft-LT")
    if _refused(sheet, ship.unfit("catamaran"), **names):
        return
    coefficient = _need(sheet, ship, "wave_coefficient")
    block, both_hulls_m = _need(sheet, ship, "block_coefficient"), 2 * _need(sheet, ship, "waterline_beam_m")
    size_nm = 1000 * coefficient * ship.length_m**2 * both_hulls_m
    moments_nm = 0.19 * size_nm * block, 0.14 * size_nm * (block + 0.7)
    for name, moment_nm in zip(names, moments_nm, strict=True):
        sheet.add(name, moment_nm, "ft-LT")
    _with_still_water(sheet, ship, *moments_nm)


def _with_still_water(sheet: CheckResults, ship: FastShip, hogging_nm: float, sagging_nm: float) -> None:
    if (still_t_m := ship.given.still_water_moment_t_m) is not None:
        sheet.add("total_bending_moment_hogging", hogging_nm + still_t_m * TONNE_N, "ft-LT")
        sheet.add("total_bending_moment_sagging", sagging_nm - still_t_m * TONNE_N, "ft-LT")
