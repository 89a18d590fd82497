"""The inputs of a float-on: comparable carriers, the cargo's place on deck, and her hydrostatics as she lands."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ..core.document import DISTINCT_NAMES, MANY, ROWS, Name, Number, Record, Section, require_rising
from ..core.measures import Area, Coordinate, Distance, Length, Weight, held_in


class Projection(Record):
    """Something that hangs below the keel, such as a sonar dome or a propeller: a circle in plan."""

    name: Name
    """Its name in the results."""
    draft_m: Length
    """The draft of its lowest point, afloat."""
    keel_draft_m: Length
    """The draft of the keel's line at that place."""
    at_m: tuple[Coordinate, Coordinate] | None = None
    """Forward of the cargo's midship section, and to port of its centre line."""
    radius_m: Distance = 0
    """Its radius in plan."""
    overhangs: Annotated[bool, Field(strict=True)] = False
    """It is to hang over the carrier's side, and never pass over the deck."""
    pit_depth_m: Distance = 0
    """The depth of a pit in the deck that takes it."""


class DeckLayout(Record):
    cant_deg: Annotated[Number, Field(gt=-90, lt=90), held_in("deg")] = 0
    """The cargo's bow is turned this far to port."""
    offset_m: Coordinate = 0
    """How far the middle of the cargo lies to port of the carrier's centre line."""
    water_over_deck_m: Length | None = None
    """The depth of water over the submerged deck."""
    block_height_m: Length | None = None
    """The height of the keel blocks."""
    keel_draft_m: Length | None = None
    """The deepest draft of the cargo's keel, afloat."""
    keel_blocks_m: tuple[Coordinate, Coordinate] | None = None
    """Where the blocking starts and ends, forward of the cargo's midship section."""
    projections: Annotated[tuple[Projection, ...], MANY, DISTINCT_NAMES] = ()
    """What hangs below the keel."""


class HydrostaticRow(Record):
    draft_m: Length
    """The draft."""
    displacement_t: Weight
    """The displacement at that draft."""
    km_m: Length | None = None
    """The metacentre's height."""
    lcb_m: Coordinate | None = None
    """The centre of buoyancy."""


class Docking(Record):
    """Lengths are along the cargo, from any one origin."""

    hydrostatics: Annotated[tuple[HydrostaticRow, ...], ROWS, Field(min_length=2)]
    """The cargo's hydrostatics by draft. They are not extrapolated."""
    lcg_m: Coordinate | None = None
    """The cargo's centre of gravity."""
    knuckle_m: Coordinate | None = None
    """The place of the keel block that touches first."""

    @model_validator(mode="after")
    def _rises_with_draft(self) -> Self:
        require_rising((row.draft_m for row in self.hydrostatics), "draft_m")
        require_rising((row.displacement_t for row in self.hydrostatics), "displacement_t")
        return self


class Dimensions(Record):
    loa_m: Length | None = None
    """The length overall."""
    beam_m: Length | None = None
    """The beam."""
    deck_area_m2: Area | None = None
    """The area of the cargo deck."""


class ComparableShip(Dimensions):
    name: Name
    """Her name."""
    deadweight_t: Weight
    """Her deadweight."""


class Deadweight(Dimensions):
    """The carrier's dimensions, and the ships to compare it with."""

    ships: Annotated[tuple[ComparableShip, ...], ROWS, Field(min_length=3)]
    """The comparable ships. Their lines are not extrapolated."""


class DockingSections(Record):
    deck_layout: Section[DeckLayout] = None
    """Her clearances as she floats on."""
    docking: Section[Docking] = None
    """Her drafts at landing and at instability."""
    deadweight: Section[Deadweight] = None
    """The carrier's deadweight, estimated from comparable ships."""


QUANTITIES = ()
