"""The inputs of a float-on: comparable carriers, the cargo's place on deck, and her hydrostatics as she lands."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ..core.document import DISTINCT_NAMES, MANY, ROWS, Name, Number, Record, require_rising
from ..core.measures import Area, Coordinate, Distance, Length, Weight, held_in


class Projection(Record):
    """Something that hangs below the keel, such as a sonar dome or a propeller: a circle in plan."""

    name: Name
    draft_m: Length
    """Of its lowest point, afloat."""
    keel_draft_m: Length
    """Of the keel's line at that place."""
    at_m: tuple[Coordinate, Coordinate] | None = None
    """Forward of the cargo's midship section, and to port of its centre line."""
    radius_m: Distance = 0
    overhangs: Annotated[bool, Field(strict=True)] = False
    """It is to hang over the carrier's side, and never pass over the deck."""
    pit_depth_m: Distance = 0


class DeckLayout(Record):
    cant_deg: Annotated[Number, Field(gt=-90, lt=90), held_in("deg")] = 0
    """The cargo's bow is turned this far to port."""
    offset_m: Coordinate = 0
    """Of the middle of the cargo, to port of the carrier's centre line."""
    water_over_deck_m: Length | None = None
    block_height_m: Length | None = None
    keel_draft_m: Length | None = None
    """The deepest of the cargo's keel, afloat."""
    keel_blocks_m: tuple[Coordinate, Coordinate] | None = None
    """Where the blocking starts and ends, forward of the cargo's midship section."""
    projections: Annotated[tuple[Projection, ...], MANY, DISTINCT_NAMES] = ()


class HydrostaticRow(Record):
    draft_m: Length
    displacement_t: Weight
    km_m: Length | None = None
    lcb_m: Coordinate | None = None


class Docking(Record):
    """Lengths are along the cargo, from any one origin."""

    hydrostatics: Annotated[tuple[HydrostaticRow, ...], ROWS, Field(min_length=2)]
    lcg_m: Coordinate | None = None
    knuckle_m: Coordinate | None = None
    """The keel block that touches first."""

    @model_validator(mode="after")
    def _rises_with_draft(self) -> Self:
        require_rising((row.draft_m for row in self.hydrostatics), "draft_m")
        require_rising((row.displacement_t for row in self.hydrostatics), "displacement_t")
        return self


class Dimensions(Record):
    loa_m: Length | None = None
    beam_m: Length | None = None
    deck_area_m2: Area | None = None


class ComparableShip(Dimensions):
    name: Name
    deadweight_t: Weight


class Deadweight(Dimensions):
    """The carrier's dimensions, and the ships to compare it with."""

    ships: Annotated[tuple[ComparableShip, ...], ROWS, Field(min_length=3)]


class DockingSections(Record):
    deck_layout: DeckLayout | None = None
    docking: Docking | None = None
    deadweight: Deadweight | None = None


QUANTITIES = ()
