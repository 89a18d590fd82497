"""A high-speed hull: its results in the seas of a file, and its quantities in any sea states."""

from collections.abc import Iterator

import numpy as np

from ...models.core.arrays import Floats
from ...models.core.errors import InputError
from ...models.core.results import IN_SI, Result
from ...models.high_speed.checks import check_global_loads, check_in_sea, check_scaling
from ...models.high_speed.declarations import FastSea
from ...models.high_speed.regressions import FASTEST_KN, FITS, FastShip
from ...models.seakeeping.spectra import Spectrum
from ...models.voyage.voyage import Voyage
from ..motions.passage import Known, Response
from ..motions.raising import vertical_factor
from ..motions.sea_states import SeaStates, main_heading_deg
from .case import DESIGN_SEA, Case
from .loaded_ship import LoadedShip


def fast_ship(loaded: LoadedShip) -> FastShip | None:
    """The ship of a `[high_speed]` section. Unless that states a speed, she makes that of her route's fastest leg."""
    sections, condition, route = loaded.sections, loaded.condition, loaded.route
    if (given := sections.high_speed) is None:
        return None
    if (lpp_m := loaded.vessel.lpp_m) is None:
        raise InputError("high_speed: the ship has no length. Give the vessel its lpp_m.")
    speed_kn = given.speed_kn
    if speed_kn is None and route:
        speed_kn = round(route.fastest_kn, 3)
    elif speed_kn is None and isinstance(sections, Voyage):
        speed_kn = sections.speed_kn
    return FastShip(given, lpp_m, condition.draft_m, condition.displacement_t, speed_kn, loaded.settings.checks)


def validate(case: Case) -> list[str]:
    fast_ship(case.loaded)
    return []


def results(case: Case) -> Iterator[Result]:
    """The results in a voyage's design sea and in each stated sea, the global loads, and the scaled measurements."""
    if (ship := fast_ship(case.loaded)) is None:
        return
    if case.passage:
        hs_m = case.passage.sea_states.hs_m
        speed_kn = ship.speed_in(hs_m)
        if np.isfinite(hs_m + speed_kn).all():
            sea = FastSea.model_construct(name=DESIGN_SEA, hs_m=float(hs_m[0]), speed_kn=float(speed_kn[0]))
            yield from check_in_sea(ship, sea)
    for sea in ship.given.seas:
        yield from check_in_sea(ship, sea)
    yield from check_global_loads(ship)
    for measured in ship.given.measured:
        yield from check_scaling(ship, measured, ship.given.seas, Spectrum.chosen(case.loaded.settings.motions))


def responses(case: Case) -> Iterator[Response]:
    """A voyage's quantities, raised in proportion where the logged pitch or heave is above the calculation."""
    if (passage := case.passage) and (ship := fast_ship(case.loaded)):
        yield from fast_responses(ship, passage.sea_states, passage.known, vertical_factor(passage.seaway))


def fast_responses(
    ship: FastShip, sea_states: SeaStates, known: Known, raised: Floats | float = 1
) -> Iterator[Response]:
    """Her quantities in each sea state: as logged, or else in head seas at her own speed for that height."""
    given, hs_m = ship.given, sea_states.hs_m
    if sea_states.kind == "as_logged" and sea_states.reports is not None:
        state = hs_m, sea_states.logged("speed_kn"), 180 - main_heading_deg(sea_states.reports)
    elif sea_states.heading_deg is not None and sea_states.speed_kn is not None:
        state = hs_m, sea_states.speed_kn, 180 - sea_states.heading_deg
    else:
        state = hs_m, ship.speed_in(hs_m), np.zeros(len(hs_m))

    acceleration, fits = raised * ship.bow_acceleration_ms2(*state), FITS[given.hull]
    why = ship.unfit_for_acceleration or (
        f"it holds in seas of {fits[0].heights_m[0]:g} to {fits[-1].heights_m[1]:g} m, at the speeds that it was "
        "fitted on (see high_speed.speed_limits)"
    )
    unknown = {f"bow_acceleration is unknown at the design condition: {why}.": np.isnan(acceleration)}
    yield Response.with_limit("bow_acceleration", acceleration, given.allowable_acceleration_ms2, warnings=unknown)

    # Slams are not in proportion to the motions, so they are those of the sea that would give such motions.
    rate = ship.slams_per_h(raised * hs_m, *state[1:])
    unknown = {f"slam_rate is unknown at the design condition: {why_no_slam_rate(ship)}.": np.isnan(rate)}
    yield Response.with_limit("slam_rate", rate, given.allowable_slams_per_h, warnings=unknown)

    if given.hull == "deep-v":
        hundredth = ship.settings.slam_acceleration_factor * known.get(("bow_acceleration", ""), acceleration)
        pressure = ship.settings.slam_patch_factor * ship.slam_pressure_pa(hundredth) / IN_SI["psi"]
        limit = given.allowable_pressure_mpa and given.allowable_pressure_mpa * IN_SI["MPa"] / IN_SI["psi"]
        lacking = ", ".join(ship.lacking_for_pressure)
        unknown = {f"slam_pressure needs {lacking}.": None} if lacking else {}
        yield Response.with_limit("slam_pressure", pressure, limit, warnings=unknown)


def why_no_slam_rate(ship: FastShip) -> str:
    return ship.unfit_for_slams or f"it needs a speed, of {FASTEST_KN} kn at most"
