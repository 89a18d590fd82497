"""A sea state that is stated in a file."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ..core.document import Name, Number, Positive, Record
from ..core.measures import Length, MeanPeriod, Speed, held_in
from ..core.plausible import SIGNIFICANT_HEIGHT, require_periods_fit

ShipSpeed = Annotated[Speed, Field(le=60)]
WaveHeight = Annotated[Length, Field(le=30)]


class Sea(Record):
    name: Name
    hs_m: Annotated[Length, SIGNIFICANT_HEIGHT]
    mean_period_s: MeanPeriod | None = None
    speed_kn: ShipSpeed
    heading_deg: Annotated[Number, Field(ge=0, le=180), held_in("deg")] = 180
    """180 is head seas."""
    duration_h: Annotated[Positive, held_in("h")] | None = None
    """That of a design sea state by default."""

    @model_validator(mode="after")
    def _does_not_break(self) -> Self:
        if self.mean_period_s:
            require_periods_fit(self.hs_m, [self.mean_period_s], "mean_period_s")
        return self
