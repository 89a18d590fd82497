"""The checks of the loads on the hull."""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from ...ingest.girder.reading import load_girder
from ...models.core.arrays import Floats
from ...models.core.results import CheckResults, Result
from ...models.core.units import HOUR_S
from ...models.girder.checks import (
    NO_INERTIA,
    add_used,
    check_girder,
    girder_warnings,
    if_judged,
    require_possible_girder,
)
from ...models.girder.girder import Girder
from ...models.girder.in_waves import GirderAtSea
from ...models.high_speed.checks import check_global_loads, check_in_sea, check_scaling
from ...models.high_speed.declarations import FastSea
from ...models.high_speed.regressions import FastShip
from ...models.seakeeping.declarations import Sea
from ...models.seakeeping.rao_set import LEAST_ENCOUNTER_RAD_S, encounter_frequency
from ...models.seakeeping.spectra import Spectrum
from ...models.seakeeping.statistics import MEAN_PER_SIGNIFICANT, Amplitudes, worst_amplitudes
from ..checks.girder import as_approved, at_sea, wave_amplitudes
from ..checks.high_speed import fast_ship
from ..quantities.hull_loads.voyage import fast_ship_of
from .case import Case, Check

DESIGN_SEA = "design sea"


@lru_cache(maxsize=1)
def girder_in(case: Case) -> Girder | None:
    if case.design:
        return case.design.transport.girder
    return load_girder(case.sections, case.vessel, lambda: case.hull, case.source, case.files, case.settings.checks)


def girder_at_sea(case: Case) -> GirderAtSea | None:
    girder = girder_in(case)
    return girder and at_sea(girder, case.design and case.design.transport.motions, case.settings)


def fast_ship_in(case: Case) -> FastShip | None:
    if case.design:
        return fast_ship_of(case.design.transport, case.settings)
    return fast_ship(case.sections, case.vessel, None, case.settings)


def study_warnings(case: Case) -> Iterator[str]:
    """A voyage has these among its own."""
    if girder := girder_in(case):
        yield from girder_warnings(girder)


def design_amplitudes(case: Case, ship: GirderAtSea) -> tuple[Amplitudes, Floats]:
    """In a voyage's design sea: as computed, and the extremes as they follow from its design value amidships."""
    assert case.design is not None
    waves = wave_amplitudes(ship, case.design.situations, case.settings)
    return waves, as_approved(ship, waves.extreme, case.design.known)


def _girder(case: Case) -> Iterator[Result]:
    if (ship := girder_at_sea(case)) is None:
        return
    results = check_girder(ship.girder)
    require_possible_girder(ship.girder, case.settings.motions.displacement_tolerance)
    yield from results
    if case.design:
        yield from _in_waves(ship, DESIGN_SEA, float(case.design.situations.hs_m[0]), *design_amplitudes(case, ship))
    for sea in ship.girder.given.seas:
        waves = _in_stated(ship, sea, case)
        yield from _in_waves(ship, sea.name, sea.hs_m, waves, waves.extreme)


def _in_stated(ship: GirderAtSea, sea: Sea, case: Case) -> Amplitudes:
    one_speed = {"speed_steps_m": (), "beam_speeds_kn": (sea.speed_kn,), "head_speeds_kn": (sea.speed_kn,)}
    return worst_amplitudes(
        ship.raos,
        ship,
        hs_m=np.array([sea.hs_m]),
        mean_periods_s=np.array([[sea.mean_period_s]]),
        duration_s=np.array([(sea.duration_h or case.settings.design.sea_state_h) * HOUR_S]),
        headings_deg=[sea.heading_deg],
        settings=case.settings.motions.model_copy(update=one_speed),
    )


def _in_waves(ship: GirderAtSea, item: str, hs_m: float, waves: Amplitudes, extremes: Floats) -> list[Result]:
    sheet, girder, middle = CheckResults("girder"), ship.girder, ship.midship
    if np.isnan(extremes[0, middle]):
        sheet.add("wave_bending_moment", np.nan, "ft-LT", item=item, note="the sea's height or periods are unknown")
        return sheet.results
    heading, speed = waves.heading_deg[0, middle], waves.speed_kn[0, middle]
    note = f"the extreme amidships by strip theory, at {heading:g} deg and {speed:g} kn"
    met_rad_s = encounter_frequency(math.tau / waves.wave_period_s[0, middle], heading, speed)
    note += "; she keeps pace with the waves, where it is unreliable" * bool(met_rad_s < LEAST_ENCOUNTER_RAD_S)
    sheet.add("wave_bending_moment", extremes[0, middle], "ft-LT", item=item, note=note)
    sheet.add("wave_bending_moment_significant", waves.mean[0, middle] / MEAN_PER_SIGNIFICANT, "ft-LT", item=item)
    for place, moment_nm in zip(("crest", "trough"), ship.quasi_static_nm(hs_m), strict=True):
        note = f"{'she finds no balance' if np.isnan(moment_nm) else 'quasi-static,'} on a wave {hs_m:.3g} m high"
        sheet.add(f"wave_bending_moment_{place}", moment_nm, "ft-LT", item=item, note=note)
    sheet.add("wave_shear_force", ship.along(extremes)[1].max(), "LT", item=item)
    if girder.given.allowable:
        for name, used in ship.used(extremes).items():
            add_used(sheet, name, used[0], girder.x_m, curves="total", item=item)
    if girder.inertia is None:
        sheet.lack(NO_INERTIA)
    for measure, value in zip(girder.measures, ship.misalignments(extremes)[0], strict=True):
        note = f"the extreme, since {girder.reference}"
        sheet.add(measure.name, value, measure.unit, limit=measure.limit, item=f"{item}: {measure.item}", note=note)
    return if_judged(sheet.results, girder)


def _high_speed(case: Case) -> Iterator[Result]:
    if (ship := fast_ship_in(case)) is None:
        return
    for sea in (*_design_sea(case, ship), *ship.given.seas):
        yield from check_in_sea(ship, sea)
    yield from check_global_loads(ship)
    for measured in ship.given.measured:
        yield from check_scaling(ship, measured, ship.given.seas, Spectrum.chosen(case.settings.motions))


def _design_sea(case: Case, ship: FastShip) -> Iterator[FastSea]:
    if case.design and np.isfinite((hs_m := case.design.situations.hs_m) + (speed_kn := ship.speed_in(hs_m))).all():
        yield FastSea.model_construct(name=DESIGN_SEA, hs_m=float(hs_m[0]), speed_kn=float(speed_kn[0]))


def _long_term(case: Case) -> Iterator[Result]:
    if case.sections.long_term or (case.design and (case.sections.girder or case.sections.high_speed)):
        from ..long_term.routes import check_long_term  # the climate and the routes are slow to import

        yield from check_long_term(case, girder_at_sea(case), fast_ship_in(case))


CHECKS: tuple[Check, ...] = (_girder, _high_speed, _long_term)
