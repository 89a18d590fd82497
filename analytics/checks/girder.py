"""The hull girder: its results in the seas of a file, and its quantities in any sea states."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ...models.core.arrays import Floats
from ...models.core.digests import NO_CACHE
from ...models.core.results import IN_SI, CheckResults, Result
from ...models.core.units import HOUR_S
from ...models.core.working import method
from ...models.girder.checks import (
    MISALIGNED,
    NO_INERTIA,
    add_used,
    check_girder,
    girder_warnings,
    if_judged,
    require_possible_girder,
)
from ...models.girder.in_waves import GirderAtSea
from ...models.seakeeping.declarations import Sea
from ...models.seakeeping.rao_set import LEAST_ENCOUNTER_RAD_S, Motions, encounter_frequency
from ...models.seakeeping.sea_search import EVERY_OTHER
from ...models.seakeeping.statistics import MEAN_PER_SIGNIFICANT, Amplitudes, worst_amplitudes
from ...models.settings import Settings
from ...models.voyage.quantities import label_of
from ...models.voyage.voyage import Voyage
from ..motions.passage import Known, Passage, Response
from ..motions.raising import vertical_factor
from ..motions.sea_states import SeaStates
from ..motions.seaway import Seaway
from ..motions.sweeps import HeadingChoice
from .case import DESIGN_SEA, Case
from .loaded_ship import LoadedShip

_PERCENT = 1 / IN_SI["%"]


def girder_at_sea(loaded: LoadedShip) -> GirderAtSea | None:
    """The girder with its wave loads, which share the cache of a voyage's motions. None without a `[girder]`."""
    cache = loaded.motions.rao_set.cache if loaded.motions else NO_CACHE
    return loaded.girder and _first_equal(GirderAtSea(loaded.girder, loaded.settings.motions, cache))


@lru_cache(maxsize=16)
def _first_equal(ship: GirderAtSea) -> GirderAtSea:
    """An earlier object that is equal to this one, since it already holds the solved motions."""
    return ship


def validate(case: Case) -> Iterator[str]:
    """Warnings about the girder. For a voyage it also raises what her loads would, without solving any motions."""
    if (ship := girder_at_sea(case.loaded)) is None:
        return
    if isinstance(case.sections, Voyage):
        failing = {each.item for each in check_girder(ship.girder) if each.verdict == "exceeded" and each.unit == "%"}
        require_possible_girder(ship.girder, case.loaded.settings.motions.displacement_tolerance)
        _ = ship.raos
        if names := ", ".join(name for name in ship.girder.cases if name in failing):
            yield f"The hull girder is loaded beyond its allowables in: {names}. `hindsea assess` shows where."
    yield from girder_warnings(ship.girder)


def results(case: Case) -> Iterator[Result]:
    """The results in still water, in a voyage's design sea, and in each sea that the file states."""
    if (ship := girder_at_sea(case.loaded)) is None:
        return
    yield from check_girder(ship.girder)
    require_possible_girder(ship.girder, case.loaded.settings.motions.displacement_tolerance)
    if passage := case.passage:
        yield from _in_waves(ship, DESIGN_SEA, float(passage.sea_states.hs_m[0]), *design_amplitudes(ship, passage))
    for sea in ship.girder.given.seas:
        waves = _stated_amplitudes(ship, sea, case.loaded.settings)
        yield from _in_waves(ship, sea.name, sea.hs_m, waves, waves.extreme)


def design_amplitudes(ship: GirderAtSea, passage: Passage) -> tuple[Amplitudes, Floats]:
    """The wave loads in a voyage's design sea, and their extremes scaled to her design moment amidships."""
    _, waves = _wave_loads(ship, passage.sea_states, passage.settings)
    return waves, _scaled_to_known(ship, waves.extreme, passage.known)


def _wave_loads(ship: GirderAtSea, sea_states: SeaStates, settings: Settings) -> tuple[Seaway, Amplitudes]:
    sea = Seaway(Motions(ship.raos), sea_states, settings.motions)
    return sea, sea.amplitudes(ship, HeadingChoice(settings.checks.bending_headings_deg, EVERY_OTHER))


def _scaled_to_known(ship: GirderAtSea, amplitudes: Floats, known: Known) -> Floats:
    """Every wave load, scaled to an approved moment amidships."""
    computed = amplitudes[:, ship.midship] / IN_SI["MN.m"]
    accepted = known.get(("wave_bending_moment", ""), computed)
    return amplitudes * np.divide(accepted, computed, out=np.ones_like(computed), where=computed > 0)[:, None]


def _stated_amplitudes(ship: GirderAtSea, sea: Sea, settings: Settings) -> Amplitudes:
    return worst_amplitudes(
        ship.raos,
        ship,
        hs_m=np.array([sea.hs_m]),
        mean_periods_s=np.array([[sea.mean_period_s]]),
        duration_s=np.array([(sea.duration_h or settings.design.sea_state_h) * HOUR_S]),
        headings_deg=[sea.heading_deg],
        settings=settings.motions.at_speed(sea.speed_kn),
    )


_BY_STRIPS = "The loads' RAOs by strip theory are integrated over the sea's spectrum, at the worst heading and period."


def _in_waves(ship: GirderAtSea, item: str, hs_m: float, waves: Amplitudes, extremes: Floats) -> list[Result]:
    sheet, girder, middle = CheckResults("girder"), ship.girder, ship.midship
    if np.isnan(extremes[0, middle]):
        sheet.add(
            "wave_bending_moment",
            np.nan,
            "ft-LT",
            item=item,
            note="the sea's height or periods are unknown",
            working=method(_BY_STRIPS, Hs_m=hs_m),
        )
        return sheet.results
    heading, speed = waves.heading_deg[0, middle], waves.speed_kn[0, middle]
    note = f"the extreme amidships by strip theory, at {heading:g} deg and {speed:g} kn"
    if encounter_frequency(math.tau / waves.wave_period_s[0, middle], heading, speed) < LEAST_ENCOUNTER_RAD_S:
        note += "; she keeps pace with the waves, where it is unreliable"
    sheet.add(
        "wave_bending_moment", extremes[0, middle], "ft-LT", item=item, note=note, working=method(_BY_STRIPS, Hs_m=hs_m)
    )
    sheet.add(
        "wave_bending_moment_significant",
        waves.mean[0, middle] / MEAN_PER_SIGNIFICANT,
        "ft-LT",
        item=item,
        working=method(_BY_STRIPS, Hs_m=hs_m),
    )
    for place, moment_nm in zip(("crest", "trough"), ship.quasi_static_nm(hs_m), strict=True):
        note = f"{'she finds no balance' if np.isnan(moment_nm) else 'quasi-static,'} on a wave {hs_m:.3g} m high"
        sheet.add(
            f"wave_bending_moment_{place}",
            moment_nm,
            "ft-LT",
            item=item,
            note=note,
            working=method("She is balanced at rest on a wave with that part of it amidships.", height_m=hs_m),
        )
    sheet.add("wave_shear_force", ship.along(extremes)[1].max(), "LT", item=item, working=method(_BY_STRIPS, Hs_m=hs_m))
    if girder.given.allowable:
        for name, used in ship.used(extremes).items():
            add_used(sheet, name, used[0], girder.x_m, curves="total", item=item)
    if girder.inertia is None:
        sheet.lack(NO_INERTIA)
    for measure, value in zip(girder.measures, ship.misalignments(extremes)[0], strict=True):
        note = f"the extreme, since {girder.reference}"
        sheet.add(
            measure.name,
            value,
            measure.unit,
            limit=measure.limit,
            item=f"{item}: {measure.item}",
            note=note,
            working=MISALIGNED,
        )
    return if_judged(sheet.results, girder)


def responses(case: Case) -> Iterator[Response]:
    """A voyage's girder quantities, raised in proportion where the logged pitch or heave is above the calculation."""
    if (passage := case.passage) and (ship := girder_at_sea(case.loaded)):
        raised = vertical_factor(passage.seaway)
        yield from girder_responses(ship, passage.sea_states, passage.known, passage.settings, raised)


def girder_responses(
    ship: GirderAtSea, sea_states: SeaStates, known: Known, settings: Settings, raised: Floats | float = 1
) -> Iterator[Response]:
    """The girder's quantities in each sea state. Those with a limit are unknown while its loads are a guess."""
    for response in _responses(ship, sea_states, known, settings, raised):
        if ship.girder.needs and response.limit is not None:
            response = replace(response, values=sea_states.filled(), details={}, warnings={})
        yield response


def _responses(
    ship: GirderAtSea, sea_states: SeaStates, known: Known, settings: Settings, raised: Floats | float
) -> Iterator[Response]:
    girder, (sea, waves) = ship.girder, _wave_loads(ship, sea_states, settings)
    extreme = waves.extreme * np.reshape(raised, (-1, 1))
    moment = extreme[:, ship.midship] / IN_SI["MN.m"]
    yield Response("wave_bending_moment", moment, details=sea.governing(waves, ship.midship))
    yield Response("wave_bending_moment_quasi_static", ship.larger_quasi_static_nm(sea_states.hs_m) / IN_SI["MN.m"])
    amplitudes = _scaled_to_known(ship, extreme, known)
    if girder.given.allowable:
        limits, still = girder.limits("sea"), ship.still
        in_still_water = {"bending": limits.bending_used(still.moment_nm), "shear": limits.shear_used(still.shear_n)}
        for name, used in in_still_water.items():
            yield _utilisation(f"departure_{name}_utilisation", np.tile(used, (len(moment), 1)), "sea")
    for name, used in ship.used(amplitudes).items():
        details = sea.governing(waves, ship.channel_at(name, np.nan_to_num(used, nan=-1).argmax(axis=1)))
        yield replace(_utilisation(name, used, "total, and a design sea"), details=details)
    lacking = {f"The hull's deflection is unknown. Give {NO_INERTIA}.": None} if girder.inertia is None else {}
    channels = range(ship.count - len(girder.measures), ship.count)
    for measure, values, channel in zip(girder.measures, ship.misalignments(amplitudes).T, channels, strict=True):
        limit = measure.limit and measure.limit / IN_SI[measure.unit]
        response = Response.with_limit(measure.name, values / IN_SI[measure.unit], limit, measure.item, lacking)
        yield replace(response, details=sea.governing(waves, channel))


def _utilisation(name: str, used: Floats, needs: str) -> Response:
    """The largest share of the allowable that is used anywhere along the hull."""
    values = np.fmax.reduce(used, axis=1) * _PERCENT
    unknown = {f"{label_of(name)} is unknown. It needs its curve in girder.allowable.{needs}.": np.isnan(values)}
    return Response.with_limit(name, values, _PERCENT, warnings=unknown)
