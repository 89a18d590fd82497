"""A girder's quantities."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ...models.core.arrays import Floats
from ...models.core.digests import NO_CACHE
from ...models.core.result_units import IN_SI
from ...models.girder.checks import NO_INERTIA
from ...models.girder.girder import Girder
from ...models.girder.in_waves import GirderAtSea
from ...models.seakeeping.rao_set import Motions
from ...models.seakeeping.sea_search import EVERY_OTHER
from ...models.seakeeping.statistics import Amplitudes
from ...models.settings import Settings
from ..motions.sea_states import Known, Response, SeaStates
from ..motions.seaway import Seaway, Warnings
from ..motions.sweeps import HeadingChoice

_WHOLE = 1 / IN_SI["%"]


def at_sea(girder: Girder, motions: Motions | None, settings: Settings) -> GirderAtSea:
    """It shares the cache of the voyage's motions."""
    return _first_of(GirderAtSea(girder, settings.motions, motions.rao_set.cache if motions else NO_CACHE))


@lru_cache(maxsize=16)
def _first_of(equals: GirderAtSea) -> GirderAtSea:
    """The one that already holds the solved motions."""
    return equals


def wave_amplitudes(ship: GirderAtSea, situations: SeaStates, settings: Settings) -> Amplitudes:
    choice = HeadingChoice(settings.checks.bending_headings_deg, EVERY_OTHER)
    return Seaway(Motions(ship.raos), situations, settings.motions).amplitudes(ship, choice)


def as_approved(ship: GirderAtSea, amplitudes: Floats, known: Known) -> Floats:
    """An approved moment amidships scales every wave load."""
    computed = amplitudes[:, ship.midship] / IN_SI["MN.m"]
    accepted = known.get(("wave_bending_moment", ""), computed)
    return amplitudes * np.divide(accepted, computed, out=np.ones_like(computed), where=computed > 0)[:, None]


def girder_responses(
    ship: GirderAtSea, situations: SeaStates, known: Known, settings: Settings, raised: Floats | float = 1
) -> Iterator[Response]:
    """What has a limit is unknown while the girder's loads are a guess."""
    for response in _responses(ship, situations, known, settings, raised):
        if ship.girder.needs and response.limit is not None:
            yield replace(response, values=np.full_like(response.values, np.nan), details={}, warnings={})
        else:
            yield response


def _responses(
    ship: GirderAtSea, situations: SeaStates, known: Known, settings: Settings, raised: Floats | float
) -> Iterator[Response]:
    girder, waves = ship.girder, wave_amplitudes(ship, situations, settings)
    sea = Seaway(Motions(ship.raos), situations, settings.motions)
    extreme = waves.extreme * np.reshape(raised, (-1, 1))
    moment = extreme[:, ship.midship] / IN_SI["MN.m"]
    yield Response("wave_bending_moment", moment, details=sea.governing(waves, ship.midship))
    yield Response("wave_bending_moment_quasi_static", ship.larger_quasi_static_nm(situations.hs_m) / IN_SI["MN.m"])
    amplitudes = as_approved(ship, extreme, known)
    if girder.given.allowable:
        limits, still, count = girder.limits("sea"), ship.still, len(moment)
        for name, used in (
            ("bending", limits.bending_used(still.moment_nm)),
            ("shear", limits.shear_used(still.shear_n)),
        ):
            yield _utilisation(f"departure_{name}_utilisation", np.tile(used, (count, 1)), "sea")
    for name, used in ship.used(amplitudes).items():
        details = sea.governing(waves, ship.channel_at(name, np.nan_to_num(used, nan=-1).argmax(axis=1)))
        yield replace(_utilisation(name, used, "total"), details=details)
    lacking = {f"The hull's deflection is unknown. Give {NO_INERTIA}.": None} if girder.inertia is None else {}
    channels = range(ship.count - len(girder.measures), ship.count)
    for measure, values, channel in zip(girder.measures, ship.misalignments(amplitudes).T, channels, strict=True):
        limit = measure.limit and measure.limit / IN_SI[measure.unit]
        response = limited(measure.name, values / IN_SI[measure.unit], limit, measure.item, lacking)
        yield replace(response, details=sea.governing(waves, channel))


def limited(name: str, values: Floats, limit: float | None, item: str = "", more: Warnings | None = None) -> Response:
    """A voyage's verdict is on what she met, so a design that fails would otherwise go unremarked."""
    beyond = {f"At the design condition, {name} is beyond its limit.": values > limit} if limit else {}
    return Response(name, values, item, limit, warnings=beyond | (more or {}))


def _utilisation(name: str, used: Floats, curves: str) -> Response:
    values = np.fmax.reduce(used, axis=1) * _WHOLE
    lacking = f"{name} is unknown. It needs its curve in girder.allowable.{curves}"
    return limited(
        name, values, _WHOLE, more={lacking + ", and a design sea" * (curves == "total") + ".": np.isnan(values)}
    )
