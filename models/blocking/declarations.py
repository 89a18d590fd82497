"""The inputs and quantities of a ship carried on blocks: load factors, keel and side blocks, spur shores."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from ..core.document import MANY, Name, Positive, Record, Section, Share
from ..core.measures import Acceleration, Angle, Area, Coordinate, Length, Steel, Strength, Weight, held_in
from ..core.plausible import at_most, in_g
from ..core.results import at_most_limit, calculated

SeaState = Annotated[int, Field(strict=True, ge=1, le=8)]
_Count = Annotated[int, Field(strict=True, ge=0, le=10_000)]


def _includes_gravity(factor: float) -> float:
    if factor < 1:
        raise ValueError(f"{factor:g} g is less than gravity, which this factor includes. Write {1 + factor:g}.")
    return factor


_VerticalFactor = Annotated[Acceleration, AfterValidator(_includes_gravity), in_g(3)]
_TransverseFactor = Annotated[Acceleration, in_g(2)]
_BlockSize = Annotated[Length, at_most(20, "m", millimetres=1000, inches=1 / 0.0254)]


class LoadFactors(Record):
    """Stated factors come first, then `[motions]`, then the sea state's figures, then a voyage's prediction."""

    vertical_g: _VerticalFactor | None = None
    """The vertical load factor, gravity included."""
    transverse_g: _TransverseFactor | None = None
    """The transverse load factor."""
    sea_state: SeaState | None = None
    """A sea state of DOD-STD-1399-301A. Only 4 and 7 are known, and only for ships over 213 m."""
    offset_m: tuple[Coordinate, Coordinate, Coordinate] | None = None
    """The cargo's centre of gravity from that of the loaded carrier."""
    static_roll_deg: Angle | None = None
    """The roll that side blocks bear without the shores; the design roll by default."""


class KeelBlocks(Record):
    length_m: Length | None = None
    """The length of the blocking."""
    eccentricity_m: Coordinate | None = None
    """The distance from the middle of the blocking to the cargo's centre of gravity."""
    contact_width_m: _BlockSize | None = None
    """The width on which the keel bears."""
    other_widths_m: Annotated[dict[Name, _BlockSize], MANY] = Field(default_factory=dict)
    """Further widths of contact to check under the greatest load, by name."""
    bearing_share: Annotated[Share, Field(gt=0)] = 1
    """The share of the length that is block, not gap."""
    strength_mpa: Strength | None = None
    """The blocks' allowable stress; that in the settings by default."""
    block_width_m: Length | None = None
    """The widest that the blocks can be on deck."""
    deck_area_m2: Area | None = None
    """The area of deck that the blocks stand on."""
    deck_limit_t_m2: Annotated[Positive, held_in("t/m2"), at_most(1000, "t/m2", kg_per_m2=1000)] | None = None
    """The deck's allowable pressure."""
    side_block_share: Annotated[Share, Field(lt=1)] = 0
    """The share of the load at sea that side blocks take off that area."""


class SideBlocks(Record):
    length_m: _BlockSize | None = None
    """The length of one block."""
    width_m: _BlockSize | None = None
    """The width of one block."""
    strength_mpa: Strength | None = None
    """The blocks' allowable stress; that in the settings by default."""
    offset_m: Length | None = None
    """Their distance from the cargo's centre line."""
    docking_roll_deg: Angle | None = None
    """The roll while she is docked."""
    docking_sea_state: SeaState | None = None
    """A sea state that gives that roll instead."""
    cargo_list_deg: Angle = 0
    """The cargo's list as she lands."""
    wind_area_m2: Area | None = None
    """The cargo's area from the side."""
    wind_arm_m: Length | None = None
    """The height of that area's centre above the deck."""
    fitted: _Count | None = None
    """How many are fitted on each side."""


class ISection(Record):
    depth_mm: Steel
    """The section's depth."""
    width_mm: Steel
    """The flanges' width."""
    flange_mm: Steel
    """The flanges' thickness."""
    web_mm: Steel
    """The web's thickness."""

    @model_validator(mode="after")
    def _has_a_web(self) -> Self:
        if 2 * self.flange_mm >= self.depth_mm or self.web_mm > self.width_mm:
            raise ValueError("flange_mm and web_mm are thicknesses, and do not fit in this depth and width.")
        return self


class SpurShores(Record):
    load_t: Annotated[Weight, at_most(5000, "t", kilograms=1000, kN=9.80665)] | None = None
    """The load that each is designed for."""
    offset_m: Length | None = None
    """The mean distance from the cargo's centre line to where they meet its hull."""
    yield_mpa: Strength | None = None
    """The steel's yield stress."""
    section: ISection | None = None
    """The I section of a shore."""
    length_m: Length | None = None
    """The length of a shore."""
    braced: Annotated[bool, Field(strict=True)] = False
    """Each is supported at half its length."""
    fitted: _Count | None = None
    """How many are fitted on each side."""


class Overturning(Record):
    """The cargo tipping about its shores."""

    keel_block_height_m: Length | None = None
    """The height of the keel blocks."""
    shore_height_m: Length | None = None
    """The height above the deck at which the shores meet the hull."""
    shore_offset_m: Length | None = None
    """The shores' distance from the cargo's centre line."""
    vertical_g: _VerticalFactor | None = None
    """A vertical load factor for this check alone; that of `[load_factors]` by default."""
    transverse_g: _TransverseFactor | None = None
    """A transverse load factor for this check alone."""


class BlockingSections(Record):
    load_factors: Section[LoadFactors] = None
    """The load factors on a ship that is carried on blocks."""
    keel_blocks: Section[KeelBlocks] = None
    """The load on her keel blocks, and on the deck beneath."""
    side_blocks: Section[SideBlocks] = None
    """The side blocks that she needs."""
    spur_shores: Section[SpurShores] = None
    """The spur shores that she needs."""
    overturning: Section[Overturning] = None
    """Whether she tips over her shores."""


NOTHING_RIGHTS = "nothing rights the cargo"

QUANTITIES = (
    calculated(
        "load_factor_vertical",
        "Vertical load factor",
        "g",
        "By DOD-STD-1399-301A, gravity included. As logged, it is from the logged roll and pitch.",
    ),
    calculated(
        "load_factor_transverse",
        "Transverse load factor",
        "g",
        "By DOD-STD-1399-301A. As logged, it is from the logged roll and pitch.",
    ),
    at_most_limit("keel_block_stress", "Keel-block stress", "psi", "The stress on the most heavily loaded keel block."),
    at_most_limit(
        "keel_block_stress_other",
        "Keel-block stress at another width",
        "psi",
        "The stress on that keel block, if the keel bears on one of `other_widths_m`.",
    ),
    at_most_limit("deck_pressure", "Deck pressure", "t/m2", "The mean pressure on the deck under the keel blocks."),
    at_most_limit("side_blocks", "Side blocks", "", "The side blocks needed on each side, against those fitted."),
    at_most_limit("spur_shores", "Spur shores", "", "The spur shores needed on each side, against those fitted."),
    at_most_limit(
        "overturning_ratio",
        "Overturning",
        "%",
        "The moment that tips the cargo about its shores, over the righting one; missing, and exceeded, if that is 0.",
        unbounded=NOTHING_RIGHTS,
    ),
)
