"""A sea state that is stated in a file, and the quantities of the ship's motions."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ..core.document import Name, Number, Positive, Record
from ..core.measures import Length, MeanPeriod, Speed, held_in
from ..core.plausible import SIGNIFICANT_HEIGHT, require_periods_fit
from ..core.results import Quantity, calculated

ShipSpeed = Annotated[Speed, Field(le=60)]
WaveHeight = Annotated[Length, Field(le=30)]


class Sea(Record):
    name: Name
    """Its name in the results."""
    hs_m: Annotated[Length, SIGNIFICANT_HEIGHT]
    """The significant wave height."""
    mean_period_s: MeanPeriod | None = None
    """The mean wave period, T1."""
    speed_kn: ShipSpeed
    """The ship's speed."""
    heading_deg: Annotated[Number, Field(ge=0, le=180), held_in("deg")] = 180
    """The waves' heading; 180 is head seas."""
    duration_h: Annotated[Positive, held_in("h")] | None = None
    """How long it lasts; as long as a design sea state by default."""

    @model_validator(mode="after")
    def _does_not_break(self) -> Self:
        if self.mean_period_s:
            require_periods_fit(self.hs_m, [self.mean_period_s], "mean_period_s")
        return self


QUANTITIES = (
    Quantity(
        "roll",
        "Roll",
        "deg",
        "The largest roll amplitude, against the most probable extreme.",
        observed="roll_max_deg",
    ),
    Quantity(
        "pitch",
        "Pitch",
        "deg",
        "The largest pitch amplitude, against the most probable extreme.",
        observed="pitch_max_deg",
    ),
    Quantity(
        "roll_mean",
        "Mean roll",
        "deg",
        "The mean roll amplitude, against 1.25 standard deviations.",
        observed="roll_deg",
    ),
    Quantity(
        "pitch_mean",
        "Mean pitch",
        "deg",
        "The mean pitch amplitude, against 1.25 standard deviations.",
        observed="pitch_deg",
    ),
    Quantity(
        "heave",
        "Heave",
        "m",
        "The largest heave amplitude of the centre of gravity, against the most probable extreme.",
        observed="heave_max_m",
    ),
    Quantity(
        "heave_mean",
        "Mean heave",
        "m",
        "The mean heave amplitude of the centre of gravity, against 1.25 standard deviations.",
        observed="heave_m",
    ),
    calculated(
        "acceleration_x",
        "Longitudinal acceleration",
        "m/s2",
        "The most probable extreme along the deck at a point of the cargo, with the share of gravity due to pitch.",
        observed="acceleration_x_max_ms2",
    ),
    calculated(
        "acceleration_y",
        "Transverse acceleration",
        "m/s2",
        "The most probable extreme across the deck at a point of the cargo, with the share of gravity due to roll.",
        observed="acceleration_y_max_ms2",
    ),
    calculated(
        "acceleration_z",
        "Vertical acceleration",
        "m/s2",
        "The most probable extreme normal to the deck at a point of the cargo, without the cargo's own weight.",
        observed="acceleration_z_max_ms2",
    ),
)
