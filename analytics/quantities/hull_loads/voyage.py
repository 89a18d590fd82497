"""The loads on the hull of a voyage that has sections for them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ....models.core.errors import InputError
from ....models.girder.checks import check_girder, girder_warnings, require_possible_girder
from ....models.girder.girder import Girder
from ....models.high_speed.regressions import FastShip
from ....models.settings import Settings
from ...checks.girder import at_sea, girder_responses
from ...checks.high_speed import fast_responses, fast_ship
from ...motions.raising import vertical_factor
from ...motions.sea_states import Known, Response, SeaStates
from ...motions.seaway import seaway
from ...transport import Transport


def hull_loads(transport: Transport, situations: SeaStates, known: Known, settings: Settings) -> Iterator[Response]:
    """They are raised in proportion where the logged pitch or heave is above the calculation."""
    fast = fast_ship_of(transport, settings)
    if not (transport.girder or fast):
        return
    raised = np.ones(len(situations.hs_m))
    if transport.motions:
        raised = vertical_factor(seaway(transport.motions, situations, settings.motions))
    if transport.girder:
        ship = at_sea(transport.girder, transport.motions, settings)
        yield from girder_responses(ship, situations, known, settings, raised)
    if fast:
        yield from fast_responses(fast, situations, known, raised)


def fast_ship_of(transport: Transport, settings: Settings) -> FastShip | None:
    """Unless her section states a speed, she makes that of the route's fastest leg."""
    if transport.voyage.high_speed is None:
        return None
    speed_kn, route = transport.voyage.speed_kn, transport.route
    if route:
        moving = route.legs_nm > 0
        speed_kn = round(float(np.max(route.legs_nm[moving] / np.diff(route.hours)[moving])), 3)
    return fast_ship(transport.voyage, transport.vessel, speed_kn, settings)


def require_sound_hull(transport: Transport, settings: Settings) -> Transport:
    """Raise now, without solving any motions, what the loads would raise. Gives the transport with their warnings."""
    try:
        fast_ship_of(transport, settings)
        if transport.girder is None:
            return transport
        warnings = tuple(_girder_warnings(transport.girder))
        require_possible_girder(transport.girder, settings.motions.displacement_tolerance)
        _ = at_sea(transport.girder, transport.motions, settings).raos
    except InputError as error:
        raise InputError(f"{transport.file}, {error}") from None
    return replace(transport, warnings=(*transport.warnings, *warnings))


def _girder_warnings(girder: Girder) -> Iterator[str]:
    failing = {result.item for result in check_girder(girder) if result.verdict == "exceeded" and result.unit == "%"}
    if failing := [name for name in girder.cases if name in failing]:
        yield f"The hull girder is loaded beyond its allowables in: {', '.join(failing)}. `hindsea assess` shows where."
    yield from girder_warnings(girder)
