"""A voyage's results, brought to the design values that `hindsea design` and the nightly run give."""

import math
from dataclasses import replace

from ...models.core.result_units import IN_SI
from ...models.core.results import Result
from ...models.voyage.quantities import QUANTITIES, UNBOUNDED
from ..motions.sea_states import Known
from .hull_loads import DESIGN_SEA

_OF_THE_HULL = ("girder", "high_speed")
_NOTE = "the voyage's design value: it is approved, or from another area's sea than the highest"


def quantity_of(result: Result) -> tuple[str, str] | None:
    """The quantity and item, if the result is one at the design condition that depends on the weather."""
    if result.name not in QUANTITIES or QUANTITIES[result.name].rests_on not in ("waves", "wind"):
        return None
    if result.section not in _OF_THE_HULL:
        return result.name, result.item
    sea, _, item = result.item.partition(": ")
    return (result.name, item) if sea == DESIGN_SEA else None


def as_designed(result: Result, known: Known) -> Result:
    """The checks are made in the highest sea, but a load may be worse in a lower one: a ship slows down in a storm."""
    if (key := quantity_of(result)) is None or key not in known or result.missing:
        return result
    value = float(known[key][0]) * IN_SI[QUANTITIES[result.name].unit] / IN_SI[result.unit]
    if not math.isfinite(value) or (result.value is not None and math.isclose(value, result.value, rel_tol=1e-9)):
        return result
    if math.isinf(value):
        return replace(result, value=None, unbounded=True, note=UNBOUNDED[result.name])
    return replace(result, value=value, unbounded=False, note=_NOTE)
