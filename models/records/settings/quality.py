from typing import Annotated

from pydantic import Field

from ..bounds import Days, Figure, FigureOrZero, Hours, Miles, MilesOrZero
from ..document import Document, Number, Positive
from ..slips import at_most


class Correction(Document):
    """From a value judged by eye to an instrument's: offset + factor * value ^ exponent."""

    factor: Figure = 1
    """What the value is multiplied by, after the exponent."""
    exponent: Annotated[Positive, Field(le=10)] = 1
    """The power that the value is raised to."""
    offset: Annotated[Number, Field(ge=-1000, le=1000)] = 0
    """What is added last, in the value's unit."""

    @property
    def changes_values(self) -> bool:
        return (self.factor, self.exponent, self.offset) != (1, 1, 0)


class VisualCorrection(Document):
    """Corrections to visual reports before they are compared. The defaults change nothing."""

    height: Correction = Field(default_factory=Correction)
    """For the combined height of sea and swell, in metres."""
    period: Correction = Field(default_factory=Correction)
    """For wave periods, in seconds."""
    wind: Correction = Field(default_factory=Correction)
    """For the mean and the highest wind, in knots."""


class QualitySettings(Document):
    """Which logged values are doubtful or left out."""

    midnight_minutes: FigureOrZero = 90
    """Waves judged by eye this close to local midnight are left out. 0 keeps them all."""
    copied_swell_period_s: FigureOrZero = 1
    """A swell with the sea's height, and a period this close to the sea's, is a copy and counts once."""
    steepest: Annotated[Positive, at_most(1, "", per_cent=100)] = 1 / 7
    """Waves whose height is more than this share of their length, 1/7 by default, cannot exist."""
    steep_height_m: FigureOrZero = 4
    """From this height, waves that are too steep lose their height; below it, only their period."""
    sea_margin_m: FigureOrZero = 2
    """A wind sea this far above the fully developed sea of the logged wind is doubtful."""
    inland_nm: Miles = 50
    """A position on land, farther than this from a sea or lake, is wrong unless it is near a river."""
    river_nm: MilesOrZero = 10
    """A position far inland but this close to a river is only doubtful."""
    least_speed_limit_kn: Figure = 25
    """Every ship is taken to be able to make this speed between two fixes."""
    most_speed_limit_kn: Figure = 42
    """The speed limit of a ship whose track is too short to show her speed, and the highest that a track can give."""
    stray_date_days: Days = 20
    """Reports this far in time from all the ship's others in their file may have a mistyped date."""
    stuck_visual_h: Hours = 72
    """A value judged by eye that stays the same for this long is stuck."""
    stuck_measured_h: Hours = 12
    """A measured value, or the position of a ship that logs headway, that stays the same for this long is stuck."""
    nearby_nm: Miles = 120
    """The evidence for an exceedance shows other ships, buoys and stations within this distance."""
    nearby_h: Hours = 3
    """Their reports lie within this time of the exceedance."""
    visual_correction: VisualCorrection = Field(default_factory=VisualCorrection)
