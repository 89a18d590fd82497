"""The checks that bear on the passage itself, for one situation or many."""

from collections.abc import Iterator

from ...models.blocking.blocks import check_keel_blocks, check_shore_count, check_side_blocks
from ...models.blocking.declarations import LoadFactors
from ...models.blocking.load_factors import load_factors
from ...models.blocking.shores import check_overturning
from ...models.core.results import Result
from ...models.exposure.exposure import Exposure
from ...models.exposure.wind import check_wind_heel
from ...models.securing.cribbing import check_cribbing
from ...models.securing.forces import check_leg, design_forces
from ...models.securing.seafastening import check_seafastening
from ...models.stability.intact import check_intact
from ...models.voyage.sections import Study
from ...models.voyage.voyage import Voyage
from .exposure import Passage, exposure_of, with_sea_state
from .loaded_ship import LoadedShip


def checks_at_sea(stowage: LoadedShip, passage: Passage | None, *, beside_rule: bool = False) -> Iterator[Result]:
    given = stowage.sections
    if not (_wants_forces(given) or _is_on_blocks(given) or given.windage or given.legs or given.stability):
        return
    exposure = exposure_of(stowage, passage, beside_rule=beside_rule)
    if given.windage:
        yield from check_wind_heel(stowage.profile, exposure)
    yield from _securing(stowage, exposure)
    if given.stability:
        yield from check_intact(given.stability, stowage.righting, stowage.profile, exposure, stowage.settings.checks)
    if _is_on_blocks(given):
        yield from _blocking(stowage, *with_sea_state(exposure, stowage, passage))


def _is_on_blocks(given: Study | Voyage) -> bool:
    return bool(given.load_factors or given.keel_blocks or given.side_blocks or given.spur_shores or given.overturning)


def _wants_forces(given: Study | Voyage) -> bool:
    """A cargo's weight and place ask for its forces, unless they are there for the load factors."""
    placed = given.motions or (given.cargo.cog_m and given.cargo.weight_t)
    return bool(given.seafastening or given.cribbing or (placed and not _is_on_blocks(given)))


def _securing(stowage: LoadedShip, exposure: Exposure) -> Iterator[Result]:
    given, settings = stowage.sections, stowage.settings.checks
    if _wants_forces(given):
        forces = design_forces(given.cargo, stowage.profile, exposure)
        yield from forces.results
        if given.seafastening:
            yield from check_seafastening(given.seafastening, given.cargo, stowage.friction, forces, exposure, settings)
    if given.cribbing:
        yield from check_cribbing(given.cribbing, given.cargo, stowage.profile, exposure, settings)
    for leg in given.legs:
        yield from check_leg(leg, stowage.profile, exposure)


def _blocking(stowage: LoadedShip, exposure: Exposure, basis: str) -> Iterator[Result]:
    given, cargo, settings = stowage.sections, stowage.sections.cargo, stowage.settings.checks
    factors = load_factors(given.load_factors or LoadFactors(), stowage.cargo_offset_m, exposure, basis)
    yield from factors.results
    if given.keel_blocks:
        yield from check_keel_blocks(given.keel_blocks, cargo, factors, exposure, settings)
    if blocks := given.side_blocks:
        yield from check_side_blocks(
            blocks, given.spur_shores, cargo, factors, exposure, stowage.vessel.lpp_m, settings
        )
    if given.spur_shores:
        yield from check_shore_count(given.spur_shores, blocks, cargo, factors, exposure)
    if given.overturning:
        yield from check_overturning(given.overturning, cargo, factors, exposure)
