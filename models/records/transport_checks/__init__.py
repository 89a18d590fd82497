"""The inputs of the transport checks.

Positions are in the carrier's axes: forward of the aft perpendicular, to port, and above the base line.
"""

from typing import Annotated

from ..bounds import FEW, MANY
from ..document import Document
from .allowable_kg import AllowableKg
from .blocking import KeelBlocks, LoadFactors, Overturning, SideBlocks, SpurShores
from .deadweight import Deadweight
from .docking import DeckLayout, Docking
from .exposure import Leg, StatedMotions, StatedWind, Windage
from .securing import Cribbing, Seafastening
from .stability import Loading, Stability
from .tables import DISTINCT_NAMES


class TransportSections(Document):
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
