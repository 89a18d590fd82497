"""A fast ship's quantities."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...models.core.arrays import Floats
from ...models.core.errors import InputError
from ...models.core.result_units import IN_SI
from ...models.high_speed.regressions import FASTEST_KN, FITS, FastShip
from ...models.logs.columns import WAVE_SYSTEMS
from ...models.settings import Settings
from ...models.ship.condition import Condition
from ...models.ship.vessel import Vessel
from ...models.voyage.sections import Study
from ...models.voyage.voyage import Voyage
from ..motions.sea_states import Known, Response, SeaStates
from ..motions.seaway import logged_column, logged_from_deg
from .girder import limited


def fast_ship(sections: Study | Voyage, vessel: Vessel, route_kn: float | None, settings: Settings) -> FastShip | None:
    if (given := sections.high_speed) is None:
        return None
    if vessel.lpp_m is None:
        raise InputError("high_speed: the ship has no length. Give the vessel its lpp_m.")
    condition, speed_kn = sections.condition or Condition(), route_kn if given.speed_kn is None else given.speed_kn
    return FastShip(given, vessel.lpp_m, condition.draft_m, condition.displacement_t, speed_kn, settings.checks)


def fast_responses(
    ship: FastShip, situations: SeaStates, known: Known, raised: Floats | float = 1
) -> Iterator[Response]:
    """As logged, or else in head seas at her own speed for that height."""
    given, hs_m = ship.given, situations.hs_m
    if situations.kind == "as_logged" and situations.reports is not None:
        state = hs_m, logged_column(situations.reports, "speed_kn"), _off_bow_deg(situations.reports)
    else:
        state = hs_m, ship.speed_in(hs_m), np.zeros(len(hs_m))

    acceleration, fits = raised * ship.bow_acceleration_ms2(*state), FITS[given.hull]
    why = ship.unfit_for_acceleration or (
        f"it holds in seas of {fits[0].heights_m[0]:g} to {fits[-1].heights_m[1]:g} m, at the speeds that it was "
        "fitted on (see high_speed.speed_limits)"
    )
    unknown = {f"bow_acceleration is unknown at the design condition: {why}.": np.isnan(acceleration)}
    yield limited("bow_acceleration", acceleration, given.allowable_acceleration_ms2, more=unknown)

    # Slams are not in proportion to the motions, so they are those of the sea that would give such motions.
    rate = ship.slams_per_h(raised * hs_m, *state[1:])
    why = ship.unfit_for_slams or f"it needs a speed, of {FASTEST_KN} kn at most"
    unknown = {f"slam_rate is unknown at the design condition: {why}.": np.isnan(rate)}
    yield limited("slam_rate", rate, given.allowable_slams_per_h, more=unknown)

    if given.hull == "deep-v":
        hundredth = ship.settings.slam_acceleration_factor * known.get(("bow_acceleration", ""), acceleration)
        pressure = ship.settings.slam_patch_factor * ship.slam_pressure_pa(hundredth) / IN_SI["psi"]
        limit = given.allowable_pressure_mpa and given.allowable_pressure_mpa * IN_SI["MPa"] / IN_SI["psi"]
        lacking = ", ".join(ship.lacking_for_pressure)
        yield limited(
            "slam_pressure", pressure, limit, more={f"slam_pressure needs {lacking}.": None} if lacking else {}
        )


def _off_bow_deg(reports: pd.DataFrame) -> Floats:
    """Of the highest wave system."""
    heights = np.array([logged_column(reports, f"{system}_height_m") for system in WAVE_SYSTEMS])
    directions = np.array([logged_from_deg(reports, system) for system in WAVE_SYSTEMS])
    total = WAVE_SYSTEMS.index("total")
    heights[total] = np.where(np.isnan(directions[total]), np.nan, heights[total])
    highest = np.nan_to_num(heights, nan=-1).argmax(axis=0), np.arange(len(reports))
    from_deg = directions[highest] + 0 * heights[highest]
    return np.abs((from_deg - logged_column(reports, "heading_deg") + 180) % 360 - 180)
