"""Every response of a transport to a set of sea states: her motions, and the loads that follow from them."""

from collections.abc import Container, Hashable, Sequence
from dataclasses import replace

import numpy as np

from ..models.settings import Settings
from .checks.running import check_responses
from .motions.accelerations import cargo_accelerations
from .motions.fatigue import fatigue_damage
from .motions.passage import Known, Passage, Response
from .motions.sea_states import SeaStates
from .motions.ship import ship_motions
from .transport import Transport

FUNCTIONS = (ship_motions, cargo_accelerations, fatigue_damage, check_responses)
"""Each sees the values of those before it, and yields nothing for a transport that lacks its inputs."""


def responses(
    transport: Transport, sea_states: SeaStates, settings: Settings, approved: Known | None = None
) -> list[Response]:
    """A response for each quantity and item. `approved` values replace the computed ones wherever they are not NaN."""
    known = dict(approved or {})
    passage = Passage(transport, sea_states, settings, known)
    found = {key: Response(key[0], values, key[1]) for key, values in known.items()}
    for function in FUNCTIONS:
        for response in function(passage):
            if (given := known.get(response.key)) is not None:
                response = replace(response, values=np.where(np.isnan(given), response.values, given))
            found[response.key], known[response.key] = response, response.values
    return list(found.values())


def responding_alike(
    transports: Sequence[Transport | None], alone: Container[int] = ()
) -> list[tuple[Transport, list[int]]]:
    """Groups of transports that can share one call of `responses`: one member, and the indices of all.

    Motions depend only on the ship, her load and each sea state by itself. Checks may look at a voyage as a whole.
    """
    groups: dict[Hashable, tuple[Transport, list[int]]] = {}
    for place, transport in enumerate(transports):
        if transport is None:
            continue
        voyage, vessel = transport.voyage, transport.vessel
        if place in alone or voyage.has_checks:
            groups[place] = transport, [place]
        elif transport.motions:
            size = vessel.lpp_m, vessel.beam_m, vessel.depth_m
            alike = transport.motions, voyage.condition, repr(voyage.points), size
            groups.setdefault(alike, (transport, []))[1].append(place)
    return list(groups.values())
