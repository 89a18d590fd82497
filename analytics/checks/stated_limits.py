"""A voyage's `[limits]` against her design values, for `hindsea assess`."""

import math
from collections.abc import Iterator

import numpy as np

from ...models.core.arrays import Floats
from ...models.core.results import IN_SI, CheckResults, Result
from ...models.seakeeping.rao_table import DOFS
from ...models.seakeeping.sea_search import EVERY_HEADING
from ...models.voyage.limits import BY_HEADING, BY_PERIOD, InForce
from ...models.voyage.quantities import QUANTITIES
from ..motions.passage import Key, Known, Passage
from .case import Case

SECTION = "limits"

_RESTRICTION = "the design weather is beyond it, so she must keep out of that"


def limited(passage: Passage, known: Known) -> list[Key]:
    """Each quantity and item that has a stated limit. One for every item stands for those that are `known`."""
    keys = []
    for name, item in passage.transport.voyage.limits.stated:
        keys += [(name, item)] if item else [key for key in known if key[0] == name] or [(name, "")]
    return keys


def in_force(key: Key, passage: Passage, heading_deg: Floats, own: float | None = None) -> InForce:
    """The limit at those headings, and at the period with which she rolls or pitches in each of the sea states."""
    limits, sea, period_s = passage.transport.voyage.limits, passage.seaway, math.nan
    if key[0] in BY_PERIOD.values() and sea and (mode := DOFS.index(key[0])) in sea.motions.rao_set.modes:
        period_s = sea.mode(mode).harmonic_period_s[:, 0]
    return limits.in_force(*key, heading_deg=heading_deg, period_s=period_s, own=own)


def results(case: Case) -> Iterator[Result]:
    """A limit by heading is taken at the worst of the headings that the design takes."""
    if (passage := case.passage) is None:
        return
    headings_deg = np.array(passage.settings.motions.headings_deg or EVERY_HEADING)
    for key in limited(passage, passage.known):
        quantity, [value] = QUANTITIES[key[0]], passage.known.get(key, [math.nan])
        limit = in_force(key, passage, headings_deg)
        at = int(limit.strictest.argmin())
        strictest, laxest = limit.strictest[at], limit.laxest[at]
        check, note = CheckResults(SECTION, missing=["a design value of this quantity and item"]), "under [limits]"
        if key[0] == BY_HEADING and passage.transport.voyage.limits.varies(key[0]):
            note += f", at {headings_deg[at]:g} deg"
        if key[0] in passage.sea_states.weather and value > strictest:
            note += f"; {_RESTRICTION}"
        if strictest < value <= laxest:
            check.missing, strictest = ["a limit at the period of the motion"], math.nan
        unit, bound = IN_SI[quantity.unit], laxest if value > laxest else strictest
        check.add(key[0], value * unit, quantity.unit, limit=bound * unit, worse=quantity.worse, item=key[1], note=note)
        yield from check.results
