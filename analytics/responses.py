"""Every response of a transport to a set of situations."""

from collections.abc import Container, Hashable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..models.core.arrays import Floats
from ..models.settings import Settings
from . import motions
from .motions.sea_states import Response, ResponseFunction, SeaStates
from .quantities import hull_loads, transport_checks
from .transport import Transport

FUNCTIONS: tuple[ResponseFunction, ...] = (*motions.FUNCTIONS, *transport_checks.FUNCTIONS, *hull_loads.FUNCTIONS)
"""In order: each sees the values of those before it."""


def responses(
    transport: Transport,
    situations: SeaStates,
    settings: Settings,
    approved: Mapping[tuple[str, str], Floats] | None = None,
) -> list[Response]:
    """`approved` holds, by quantity and item, values that replace the computed ones wherever they are not NaN."""
    known = dict(approved or {})
    found = {key: Response(key[0], values, key[1]) for key, values in known.items()}
    for function in FUNCTIONS:
        for response in function(transport, situations, known, settings):
            key = response.quantity, response.item
            if key in known:
                response = replace(response, values=np.where(np.isnan(known[key]), response.values, known[key]))
            found[key], known[key] = response, response.values
    return list(found.values())


def responding_alike(
    transports: Sequence[Transport | None], alone: Container[int] = ()
) -> list[tuple[Transport, list[int]]]:
    """Places in the sequence that can share one call of `responses`, each group with a transport to make it for.

    Motions depend only on the ship, her load and each situation by itself. Checks may look at a voyage as a whole.
    """
    groups: dict[Hashable, tuple[Transport, list[int]]] = {}
    for place, transport in enumerate(transports):
        if transport is None:
            continue
        voyage, vessel = transport.voyage, transport.vessel
        if place in alone or voyage.has_checks:
            groups[place] = transport, [place]
        elif transport.motions:
            alike = (
                transport.motions,
                voyage.condition,
                repr(voyage.points),
                vessel.lpp_m,
                vessel.beam_m,
                vessel.depth_m,
            )
            groups.setdefault(alike, (transport, []))[1].append(place)
    return list(groups.values())
