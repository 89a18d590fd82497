"""The inputs of the transport checks.

Positions are in the carrier's axes: forward of the aft perpendicular, to port, and above the base line.
"""

from typing import Annotated

from ..blocking.inputs import KeelBlocks, LoadFactors, Overturning, SideBlocks, SpurShores
from ..core.bounds import FEW, MANY
from ..core.document import DISTINCT_NAMES, Record
from ..docking.inputs import Deadweight, DeckLayout, Docking
from ..girder.inputs import GirderSection
from ..high_speed.inputs import HighSpeed
from ..securing.inputs import Cribbing, Leg, Seafastening, StatedMotions, StatedWind, Windage
from ..stability.inputs import AllowableKg, Loading, Stability
from .long_term import LongTerm


class TransportSections(Record):
    """The sections, of a voyage's file or of a file to assess, for the transport checks."""

    motions: StatedMotions | None = None
    wind: StatedWind | None = None
    windage: Annotated[tuple[Windage, ...], MANY] = ()
    legs: Annotated[tuple[Leg, ...], FEW, DISTINCT_NAMES] = ()
    seafastening: Seafastening | None = None
    cribbing: Cribbing | None = None
    stability: Stability | None = None
    loading: Loading | None = None
    load_factors: LoadFactors | None = None
    keel_blocks: KeelBlocks | None = None
    side_blocks: SideBlocks | None = None
    spur_shores: SpurShores | None = None
    overturning: Overturning | None = None
    deck_layout: DeckLayout | None = None
    docking: Docking | None = None
    deadweight: Deadweight | None = None
    allowable_kg: AllowableKg | None = None


class HullSections(Record):
    """The sections, of a voyage's file or of a file to assess, for the loads on the hull."""

    girder: GirderSection | None = None
    high_speed: HighSpeed | None = None
    long_term: LongTerm | None = None
