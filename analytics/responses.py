"""Every response of a transport to a set of sea states: her motions, and the loads that follow from them."""

from collections.abc import Container, Hashable, Sequence
from dataclasses import replace

import numpy as np

from ..models.core.arrays import Floats, Ints
from ..models.settings import Settings
from ..models.voyage.quantities import QUANTITIES
from .checks.running import check_responses
from .motions.accelerations import cargo_accelerations
from .motions.fatigue import fatigue_damage
from .motions.passage import Key, Known, Passage, Response
from .motions.sea_states import SeaStates
from .motions.ship import ship_motions
from .transport import Transport, condition_name

FUNCTIONS = (ship_motions, cargo_accelerations, fatigue_damage, check_responses)
"""Each sees the values of those before it, and yields nothing for a transport that lacks its inputs."""

_BY_CONDITION = {name for name, quantity in QUANTITIES.items() if quantity.by_condition}


def responses(
    transport: Transport, sea_states: SeaStates, settings: Settings, approved: Known | None = None
) -> list[Response]:
    """A response for each quantity and item. `approved` values replace the computed ones wherever they are not NaN.

    Where the loading condition changes on passage, each is the worst over the conditions. See also `responses_at`.
    """
    if transport.later:
        return worst_responses([responses(each, sea_states, settings, approved) for each in transport.conditions])
    known = dict(approved or {})
    passage = Passage(transport, sea_states, settings, known)
    found = {key: Response(key[0], values, key[1]) for key, values in known.items()}
    for function in FUNCTIONS:
        for response in function(passage):
            if transport.condition_number > 1 and response.quantity in _BY_CONDITION:
                response = replace(response, item=condition_name(transport.condition_number))
            if (given := known.get(response.key)) is not None:
                response = replace(response, values=np.where(np.isnan(given), response.values, given))
            found[response.key], known[response.key] = response, response.values
    return list(found.values())


def responses_at(transport: Transport, hours: Floats, sea_states: SeaStates, settings: Settings) -> list[Response]:
    """The responses to each sea state in the loading condition of its time, which is in hours since 1970."""
    if not transport.later:
        return responses(transport, sea_states, settings)
    parts: dict[Key, list[tuple[Ints, Response]]] = {}
    for condition, rows in transport.conditions_at(hours):
        for response in responses(condition, sea_states.take(rows), settings):
            parts.setdefault(response.key, []).append((rows, response))
    return [_joined(own, len(hours)) for own in parts.values()]


def governing_condition(quantity: str, values: Floats, limit: float | None) -> Ints:
    """For each column of `values`, which has a row for each loading condition, the row of the worst.

    A value that is unknown may be the worst, and so governs, unless a known one is already beyond the limit.
    """
    sign = QUANTITIES[quantity].sign
    severity = sign * values
    fails = (severity > (np.nan if limit is None else sign * limit)).any(axis=0)
    return np.where(np.isnan(severity), np.where(fails, -np.inf, np.inf), severity).argmax(axis=0)


def worst_responses(by_condition: Sequence[Sequence[Response]]) -> list[Response]:
    """In each sea state, the response of its `governing_condition`."""
    by_key = [{response.key: response for response in each} for each in by_condition]
    found = []
    for key in dict.fromkeys(key for each in by_key for key in each):
        first = next(each[key] for each in by_key if key in each)
        if QUANTITIES[key[0]].by_condition:
            found.append(first)
            continue
        unknown = Response(key[0], np.full(len(first.values), np.nan), key[1], first.limit)
        own = [each.get(key, unknown) for each in by_key]
        worst = governing_condition(key[0], np.array([each.values for each in own]), first.limit)
        chosen = [(np.flatnonzero(worst == place), each) for place, each in enumerate(own)]
        found.append(_joined([(rows, _taken(each, rows)) for rows, each in chosen], len(worst)))
    return found


def _taken(response: Response, rows: Ints) -> Response:
    details = {name: values[rows] for name, values in response.details.items()}
    warnings = {text: None if mask is None else mask[rows] for text, mask in response.warnings.items()}
    return replace(response, values=response.values[rows], details=details, warnings=warnings)


def _joined(parts: Sequence[tuple[Ints, Response]], count: int) -> Response:
    """One response in `count` sea states, from those in some rows of them. It is unknown in the other rows."""
    values, details, warnings = np.full(count, np.nan), {}, {}
    for rows, part in parts:
        values[rows] = part.values
        for name, own in part.details.items():
            blank = np.nan if own.dtype == float else None
            details.setdefault(name, np.full((count, *own.shape[1:]), blank))[rows] = own
        for text, mask in part.warnings.items():
            warnings.setdefault(text, np.zeros(count, dtype=bool))[rows] = True if mask is None else mask
    return replace(parts[0][1], values=values, details=details, warnings=warnings)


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
        if place in alone or voyage.has_checks or transport.later:
            groups[place] = transport, [place]
        elif transport.motions:
            size = vessel.lpp_m, vessel.beam_m, vessel.depth_m
            alike = transport.motions, voyage.condition, repr(voyage.points), size
            groups.setdefault(alike, (transport, []))[1].append(place)
    return list(groups.values())
