"""Every engineering check, listed once for `hindsea assess` and the nightly run alike.

To add one, write a function here that passes a `Case` to its formula in `models/`, and list it in `CHECKS`. `assess`
prints all its results. One that is named after a declared quantity is also predicted, recomputed for each report, and
judged in the view `comparisons`, and if it has a limit it counts in `hindsea limits`.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from ...models.blocking.blocks import (
    check_keel_blocks,
    check_shore_count,
    check_shore_section,
    check_side_blocks,
)
from ...models.blocking.declarations import LoadFactors
from ...models.blocking.load_factors import load_factors
from ...models.blocking.overturning import check_overturning
from ...models.core.results import Result
from ...models.docking.checks import check_deadweight, check_docking, check_layout
from ...models.exposure.default_motions import check_default_motions
from ...models.exposure.exposure import check_wind_heel
from ...models.securing.cribbing import check_cribbing
from ...models.securing.forces import check_leg, design_forces
from ...models.securing.seafastening import check_seafastening
from ...models.stability.intact import check_intact, check_loading
from ...models.voyage.sections import Study
from ...models.voyage.voyage import Voyage
from ..motions.passage import Response
from . import allowable_kg, girder, high_speed, overhang, stated_limits
from .case import Case
from .exposure import with_sea_state


@dataclass(frozen=True)
class Check:
    """Each function gives nothing for a file that lacks the check's section."""

    results: Callable[[Case], Iterable[Result]]
    assess_only: bool = False
    """It says nothing about the time at sea, so the nightly run skips it."""
    responses: Callable[[Case], Iterable[Response]] | None = None
    """Its quantities in each sea state, for a check whose `results` are for seas of their own."""
    validate: Callable[[Case], Iterable[str]] | None = None
    """Raises for unusable input, and gives warnings. Without it, `results` are tried as a voyage's file is read."""

    @property
    def gives_quantities(self) -> bool:
        """Whether its `results` are also a voyage's quantities."""
        return not self.assess_only and self.responses is None


def _wind_heel(case: Case) -> Iterator[Result]:
    if case.sections.windage:
        yield from check_wind_heel(case.loaded.profile, case.exposure)


def _default_motions(case: Case) -> Iterator[Result]:
    if preset := case.loaded.default_motions:
        yield from check_default_motions(preset, case.sections.cargo, case.loaded.motion_centre_m)


def _securing(case: Case) -> Iterator[Result]:
    given, loaded = case.sections, case.loaded
    # A cargo's weight and position ask for its forces, unless they are there for the load factors.
    placed = given.motions or (given.cargo.cog_m and given.cargo.weight_t)
    if given.seafastening or given.cribbing or (placed and not _is_on_blocks(given)):
        forces = design_forces(given.cargo, loaded.profile, case.exposure)
        yield from forces.results
        if fastening := given.seafastening:
            yield from check_seafastening(fastening, given.cargo, loaded.friction, forces, case.exposure, case.settings)
    if given.cribbing:
        yield from check_cribbing(
            given.cribbing, given.tie_downs, given.cargo, loaded.profile, case.exposure, case.settings
        )
    for leg in given.legs:
        yield from check_leg(leg, loaded.profile, case.exposure)


def _intact_stability(case: Case) -> Iterator[Result]:
    if given := case.sections.stability:
        yield from check_intact(given, case.loaded.righting, case.loaded.profile, case.exposure, case.settings)


def _is_on_blocks(given: Study | Voyage) -> bool:
    return bool(given.load_factors or given.keel_blocks or given.side_blocks or given.spur_shores or given.overturning)


def _blocking(case: Case) -> Iterator[Result]:
    given, cargo, loaded, settings = case.sections, case.sections.cargo, case.loaded, case.settings
    if not _is_on_blocks(given):
        return
    exposure, basis = with_sea_state(case.exposure, loaded, case.passage)
    factors = load_factors(given.load_factors or LoadFactors(), loaded.cargo_offset_m, exposure, basis)
    yield from factors.results
    if given.keel_blocks:
        yield from check_keel_blocks(given.keel_blocks, cargo, factors, exposure, settings)
    if blocks := given.side_blocks:
        yield from check_side_blocks(blocks, given.spur_shores, cargo, factors, exposure, loaded.vessel.lpp_m, settings)
    if given.spur_shores:
        yield from check_shore_count(given.spur_shores, blocks, cargo, factors, exposure)
    if given.overturning:
        yield from check_overturning(given.overturning, cargo, factors, exposure)


def _shore_section(case: Case) -> Iterator[Result]:
    if shores := case.sections.spur_shores:
        yield from check_shore_section(shores, case.settings)


def _floating_on(case: Case) -> Iterator[Result]:
    given = case.sections
    if given.deck_layout:
        yield from check_layout(given.deck_layout, case.loaded.vessel.beam_m, case.settings)
    if given.docking:
        yield from check_docking(given.docking, given.cargo)
    if given.loading:
        yield from check_loading(given.loading, case.settings)
    if given.deadweight:
        yield from check_deadweight(given.deadweight, given.cargo.weight_t)


CHECKS: tuple[Check, ...] = (
    Check(_default_motions, assess_only=True),
    Check(_wind_heel),
    Check(_securing),
    Check(overhang.results, responses=overhang.responses, validate=overhang.validate),
    Check(_intact_stability),
    Check(_blocking),
    Check(_shore_section, assess_only=True),
    Check(_floating_on, assess_only=True),
    Check(allowable_kg.results),
    Check(girder.results, responses=girder.responses, validate=girder.validate),
    Check(high_speed.results, responses=high_speed.responses, validate=high_speed.validate),
    Check(stated_limits.results, assess_only=True),
)
"""In the order in which `assess` prints them."""
