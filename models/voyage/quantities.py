"""The quantities that are predicted and checked. Comparison, statistics and reports are written over these."""

from ..core.quantity import Quantity
from ..design import quantities as weather
from ..girder import quantities as hull_loads
from ..seakeeping import quantities as motions
from ..securing import quantities as transport_checks

QUANTITIES: dict[str, Quantity] = {
    quantity.name: quantity
    for subject in (weather, motions, transport_checks, hull_loads)
    for quantity in subject.QUANTITIES
}
