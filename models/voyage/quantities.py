"""Every subject's quantities, in the order of the view `quantities`. Comparison and reports are written over these."""

from ..allowable_kg import declarations as allowable_kg
from ..blocking import declarations as blocking
from ..core.results import Quantity
from ..design import declarations as weather
from ..docking import declarations as docking
from ..exposure import declarations as exposure
from ..fatigue import declarations as fatigue
from ..girder import declarations as girder
from ..high_speed import declarations as high_speed
from ..seakeeping import declarations as motions
from ..securing import declarations as securing
from ..stability import declarations as stability

TRANSPORT_QUANTITIES: tuple[Quantity, ...] = tuple(
    quantity
    for subject in (exposure, securing, stability, blocking, docking, allowable_kg, fatigue)
    for quantity in subject.QUANTITIES
)
"""Each has the name and unit of its result in `hindsea assess`."""

HULL_QUANTITIES: tuple[Quantity, ...] = (*girder.QUANTITIES, *high_speed.QUANTITIES)

QUANTITIES: dict[str, Quantity] = {
    quantity.name: quantity
    for quantity in (*weather.QUANTITIES, *motions.QUANTITIES, *TRANSPORT_QUANTITIES, *HULL_QUANTITIES)
}

UNBOUNDED = {name: quantity.unbounded for name, quantity in QUANTITIES.items() if quantity.unbounded}
"""The quantities that can be above every figure, and when."""

SUMMED = frozenset(name for name, quantity in QUANTITIES.items() if quantity.summed)


def label_of(name: str) -> str:
    """For a message that people read. Also of a check's result that is no quantity."""
    return QUANTITIES[name].label if name in QUANTITIES else name.replace("_", " ").capitalize()
