"""The inputs for stated motions, the wind and what it blows on, and the quantity of wind heel."""

from typing import Annotated, Any, Literal, Self

from pydantic import ValidationInfo, field_validator, model_validator

from ..core import plausible as slips
from ..core.document import MANY, Name, NotNegative, Positive, Record, Section
from ..core.measures import Acceleration, Angle, Coordinate, Length, Period, Speed, held_in
from ..core.results import calculated

_MotionPeriod = Annotated[Period, slips.at_least(2, "s")]


class StatedMotions(Record):
    """The design motions, as single amplitudes. In a voyage's file they replace the predicted ones."""

    preset: Literal["noble-denton"] | None = None
    """Default motions by the carrier's size, for the keys that are left out."""
    roll_deg: Angle | None = None
    """The roll amplitude."""
    roll_period_s: _MotionPeriod | None = None
    """The roll period; the condition's by default."""
    pitch_deg: Angle | None = None
    """The pitch amplitude."""
    pitch_period_s: _MotionPeriod | None = None
    """The pitch period."""
    heave_g: Annotated[Acceleration, slips.in_g(0.8)] | None = None
    """The heave acceleration."""
    centre_m: tuple[Coordinate, Coordinate, Coordinate] | None = None
    """The centre of rotation; amidships on the waterline by default."""

    @field_validator("roll_deg", "pitch_deg", mode="before")
    @classmethod
    def _is_in_degrees(cls, given: Any, info: ValidationInfo) -> Any:
        """Text carries its unit, and so is no slip."""
        key = info.field_name or ""
        if isinstance(given, float) and 0 < given < slips.LEAST_DEG[key.removesuffix("_deg")]:
            raise ValueError(f'{slips.in_radians("it", given)} If it is meant, write "{given:g} deg".')
        return given

    @model_validator(mode="after")
    def _are_single_amplitudes(self) -> Self:
        slips.require_single_amplitude("roll", self.roll_deg or 0)
        slips.require_single_amplitude("pitch", self.pitch_deg or 0)
        return self


class StatedWind(Record):
    """The design wind at 10 m. One speed gives the other, by the gust factor."""

    speed_10min_kn: Annotated[Speed, slips.MEAN_WIND] | None = None
    """The 10-minute mean."""
    speed_1min_kn: Annotated[Speed, slips.PEAK_WIND] | None = None
    """The 1-minute mean."""

    @model_validator(mode="after")
    def _speeds_fit_each_other(self) -> Self:
        mean, peak = self.speed_10min_kn, self.speed_1min_kn
        if mean is None and peak is None:
            raise ValueError("give speed_1min_kn or speed_10min_kn.")
        if mean is not None and peak is not None:
            slips.require_winds_fit(mean, peak)
        return self


class Windage(Record):
    """A part that stands in the wind. Divide a tall one, since the wind grows with height."""

    name: Name
    """Its name."""
    on: Literal["cargo", "carrier"] = "cargo"
    """Whether it is a part of the cargo or of the carrier."""
    side_area_m2: Annotated[NotNegative, held_in("m2")]
    """Its area from the side."""
    front_area_m2: Annotated[NotNegative, held_in("m2")] | None = None
    """Its area from ahead, which only the cargo needs."""
    z_m: Length
    """The height of the area's centre above the carrier's base line."""
    shape_coefficient: Annotated[Positive, slips.at_most(5, "", per_cent=100)] = 1
    """Its drag coefficient."""


class ExposureSections(Record):
    motions: Section[StatedMotions] = None
    """Stated design motions for the checks."""
    wind: Section[StatedWind] = None
    """A stated design wind for the checks."""
    windage: Annotated[tuple[Windage, ...], MANY] = ()
    """The parts of the cargo and the carrier that stand in the wind."""


QUANTITIES = (
    calculated(
        "wind_heel",
        "Wind heel",
        "deg",
        "The steady heel in the mean wind, which an inclinometer adds to the roll.",
        rests_on="wind",
    ),
)
