"""Stated motions and wind, and what the wind blows on."""

from typing import Annotated, Any, Literal, Self

from pydantic import ValidationInfo, field_validator, model_validator

from .. import slips
from ..document import Document, Name, NotNegative, Positive
from ..measures import Acceleration, Angle, Coordinate, Length, Period, Speed, Weight, held_in

_MotionPeriod = Annotated[Period, slips.at_least(2, "s")]


class StatedMotions(Document):
    """The design motions, as single amplitudes. In a voyage's file they replace the predicted ones."""

    roll_deg: Angle | None = None
    roll_period_s: _MotionPeriod | None = None
    """The condition's by default."""
    pitch_deg: Angle | None = None
    pitch_period_s: _MotionPeriod | None = None
    heave_g: Annotated[Acceleration, slips.in_g(0.8)] | None = None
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


class StatedWind(Document):
    """The design wind at 10 m. One speed gives the other, by the gust factor."""

    speed_10min_kn: Annotated[Speed, slips.MEAN_WIND] | None = None
    speed_1min_kn: Annotated[Speed, slips.PEAK_WIND] | None = None

    @model_validator(mode="after")
    def _speeds_fit_each_other(self) -> Self:
        mean, peak = self.speed_10min_kn, self.speed_1min_kn
        if mean is None and peak is None:
            raise ValueError("give speed_1min_kn or speed_10min_kn.")
        if mean is not None and peak is not None:
            slips.require_winds_fit(mean, peak)
        return self


class Windage(Document):
    """A part that stands in the wind. Divide a tall one, since the wind grows with height."""

    name: Name
    on: Literal["cargo", "carrier"] = "cargo"
    side_area_m2: Annotated[NotNegative, held_in("m2")]
    front_area_m2: Annotated[NotNegative, held_in("m2")] | None = None
    """Needed for the cargo only."""
    z_m: Length
    """The height of the area's centre above the carrier's base line."""
    shape_coefficient: Annotated[Positive, slips.at_most(5, "", per_cent=100)] = 1


class Leg(Document):
    """The part of a jack-up's leg that stands above its upper guide, taken as uniform."""

    name: Name
    guide_m: tuple[Coordinate, Coordinate, Coordinate]
    length_m: Length
    weight_t: Weight
    wind_width_m: Length
    """Its area in the wind for each metre of height, times its shape coefficient. Leave it out of `windage`."""
    allowable_moment_t_m: Annotated[Positive, held_in("t.m")] | None = None
