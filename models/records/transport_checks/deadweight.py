"""The input of a deadweight estimated from comparable ships."""

from typing import Annotated

from pydantic import Field

from ..bounds import ROWS
from ..document import Document, Name
from ..measures import Area, Length, Weight


class Dimensions(Document):
    loa_m: Length | None = None
    beam_m: Length | None = None
    deck_area_m2: Area | None = None


class ComparableShip(Dimensions):
    name: Name
    deadweight_t: Weight


class Deadweight(Dimensions):
    """The carrier's dimensions, and the ships to compare it with."""

    ships: Annotated[tuple[ComparableShip, ...], ROWS, Field(min_length=3)]
