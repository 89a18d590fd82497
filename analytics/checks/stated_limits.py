"""A voyage's `[limits]` against her design values, for `hindsea assess`."""

import math
from collections.abc import Iterator

import numpy as np

from ...models.core.arrays import Floats
from ...models.core.results import IN_SI, CheckResults, Result
from ...models.core.working import method
from ...models.seakeeping.rao_table import DOFS
from ...models.seakeeping.sea_search import EVERY_HEADING
from ...models.voyage.limits import BY_HEADING, BY_PERIOD, InForce
from ...models.voyage.quantities import QUANTITIES
from ..motions.passage import Key, Passage
from .case import Case

SECTION = "limits"

_RESTRICTION = "the design weather is beyond it, so she must keep out of that"


def motion_period_s(quantity: str, passage: Passage) -> Floats:
    """That with which she rolls or pitches in each sea state. NaN for any other quantity."""
    sea = passage.seaway
    if quantity in BY_PERIOD.values() and sea and (mode := DOFS.index(quantity)) in sea.motions.rao_set.modes:
        return sea.mode(mode).harmonic_period_s[:, 0]
    return passage.sea_states.filled()


def in_force(key: Key, passage: Passage, heading_deg: Floats, own: float | None = None) -> InForce:
    """The limit at those headings, and at the period with which she rolls or pitches in each of the sea states."""
    period_s = motion_period_s(key[0], passage)
    return passage.transport.voyage.limits.in_force(*key, heading_deg=heading_deg, period_s=period_s, own=own)


def results(case: Case) -> Iterator[Result]:
    """A limit by heading is taken at the worst of the headings that the design takes."""
    if (passage := case.passage) is None:
        return
    headings_deg = np.array(passage.settings.motions.headings_deg or EVERY_HEADING)
    for key in passage.transport.voyage.limits.among(passage.known):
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
        check.add(
            key[0],
            value * unit,
            quantity.unit,
            limit=bound * unit,
            worse=quantity.worse,
            item=key[1],
            note=note,
            working=method("The voyage's design value, which its design basis derives."),
        )
        yield from check.results
