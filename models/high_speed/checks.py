"""The results of a fast ship in one sea state."""

import math

import numpy as np

from ..core.result_units import MEGAPASCAL_PA
from ..core.results import CheckResults, Result
from ..core.units import HOUR_S
from .declarations import FastSea
from .regressions import FASTEST_KN, SLAM_ONSETS, encounters_per_h, fitted_range
from .ship import FastShip

_TOO_FAST = f"the report goes no further than {FASTEST_KN} kn"
_FROM_THE_REGRESSION = "should she slam; from bow_acceleration"


def check_in_sea(ship: FastShip, sea: FastSea) -> list[Result]:
    sheet = CheckResults("high_speed")
    state = np.array(sea.hs_m), np.array(sea.speed_kn), np.array(180 - sea.heading_deg)
    acceleration, why = float(ship.bow_acceleration_ms2(*state)), ""
    if math.isnan(acceleration):
        astern = 180 - sea.heading_deg > ship.settings.bow_sector_deg
        why = ship.unfit_for_acceleration or "it holds in head and bow seas" * astern
        why = why or fitted_range(ship.given.hull, sea.hs_m)
    limit = ship.given.allowable_acceleration_ms2
    sheet.add("bow_acceleration", acceleration, "m/s2", limit=limit, item=sea.name, note=why)

    encounters = float(encounters_per_h(*state))
    note = "she overtakes the waves, where the formula fails" * (encounters <= 0)
    sheet.add("encounter_frequency", math.nan if note else encounters / HOUR_S, "1/h", item=sea.name, note=note)
    _slams(sheet, ship, sea, float(ship.slams_per_h(*state)))
    _pressure(sheet.branch(), ship, sea, acceleration, why)

    note = ship.unfit("deep-v") or _TOO_FAST * (sea.speed_kn > FASTEST_KN)
    factor = math.nan if note else 1 + ship.settings.bending_speed_coefficient * sea.speed_kn
    sheet.add("bending_speed_factor", factor, item=sea.name, note=note)
    return sheet.results


def _slams(sheet: CheckResults, ship: FastShip, sea: FastSea, per_h: float) -> None:
    onset_m, most = float(ship.onset_height_m(np.array(sea.speed_kn))), ship.given.allowable_slams_per_h
    if math.isnan(onset_m):
        note = ship.unfit_for_slams or _TOO_FAST
    elif math.isinf(onset_m):
        note = f"she does not slam under {SLAM_ONSETS[ship.given.hull][-1][0]:g} kn"
    elif 180 - sea.heading_deg > ship.settings.bow_sector_deg:
        note = "she slams only in head and bow seas"
    elif per_h == 0:
        faster = sea.speed_kn > SLAM_ONSETS[ship.given.hull][0][0]
        note = "below the onset" + ", though the report warns that it is lower at higher speeds" * faster
    else:
        note = "an upper limit: the side hulls are left out" * (ship.given.hull == "trimaran")
    if not math.isinf(onset_m):
        sheet.add("slam_onset_height", onset_m, "m", item=sea.name, note=note * math.isnan(onset_m))
    sheet.add("slam_rate", per_h / HOUR_S, "1/h", limit=most and most / HOUR_S, item=sea.name, note=note)


def _pressure(sheet: CheckResults, ship: FastShip, sea: FastSea, tenth_ms2: float, why: str) -> None:
    note = "from the stated acceleration" if sea.slam_acceleration_ms2 else why
    note = ship.unfit("deep-v") or note or _FROM_THE_REGRESSION
    if not ship.unfit("deep-v"):
        sheet.lack(*ship.lacking_for_pressure)
    hundredth_ms2 = sea.slam_acceleration_ms2 or ship.settings.slam_acceleration_factor * tenth_ms2
    mean_pa = float(ship.slam_pressure_pa(np.array(hundredth_ms2)))
    most = ship.given.allowable_pressure_mpa
    if not math.isnan(mean_pa):
        sheet.add("slam_pressure_mean", mean_pa, "psi", item=sea.name)
    patch_pa = ship.settings.slam_patch_factor * mean_pa
    sheet.add("slam_pressure", patch_pa, "psi", limit=most and most * MEGAPASCAL_PA, item=sea.name, note=note)
