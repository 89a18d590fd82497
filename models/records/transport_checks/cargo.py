"""The cargo as a rigid body."""

from pydantic import StrictBool

from ..document import Document
from ..measures import Coordinate, Length, Weight


class CargoBody(Document):
    weight_t: Weight | None = None
    cog_m: tuple[Coordinate, Coordinate, Coordinate] | None = None
    """The centre of gravity, in the carrier's axes."""
    vcg_m: Length | None = None
    """The height of the centre of gravity above the cargo's own base, where it rests on the blocks."""
    roll_gyradius_m: Length | None = None
    """The cargo's own, about the fore-and-aft axis through its centre of gravity."""
    pitch_gyradius_m: Length | None = None
    in_hold: StrictBool = False
    """It is stowed below the deck, so a base that low is no slip."""
