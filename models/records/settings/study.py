from typing import Annotated

from pydantic import Field

from ..bounds import FEW, Figure
from ..document import Document, NotNegative
from ..slips import Risk, at_most


class StudySettings(Document):
    """How the fleet's record is analysed."""

    false_alarms: Risk = 0.05
    """The chance of any finding at all in a fleet where nothing is amiss, over all the comparisons made."""
    min_voyages: int = Field(default=4, ge=2, le=1_000_000)
    """A calibration factor from fewer voyages has no interval, and is no finding."""
    resolution: Annotated[NotNegative, at_most(0.5, "", per_cent=100)] = 0.02
    """The share by which rounded logs and the formula for maxima may bias a factor. Intervals are wider by it."""
    height_bands_m: Annotated[tuple[Figure, ...], FEW] = (2, 4, 6, 8)
    """The wave heights that part the bands of `calibration_by_height`."""
    zero_height_m: Figure = 0.25
    """A lower sea is logged as zero. Such seas are left out of both the observed and the climate's distribution."""
    design_bands_m: Annotated[tuple[Figure, ...], FEW] = (4, 6, 8, 10)
    """The design wave heights that part the bands by which rates are grouped."""
    min_roll_deg: Figure = 1
    """The period of a smaller roll says too little about GM to be used."""
