"""The inputs and quantities of a fast monohull, catamaran or trimaran."""

from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from ..core.document import DISTINCT_NAMES, FEW, MANY, ROWS, Name, NotNegative, Number, Positive, Record, Share, rising
from ..core.errors import suggestion
from ..core.measures import Length, Moment, Period, Stress, Weight, held_in
from ..core.plausible import at_most
from ..core.results import at_most_limit
from ..seakeeping.declarations import Sea, ShipSpeed, WaveHeight

HullKind = Literal["deep-v", "catamaran", "trimaran"]
_Acceleration = Annotated[Positive, held_in("m/s2"), at_most(200, "m/s2", cm_per_s2=100)]
_Coefficient = Annotated[Share, Field(gt=0)]

_POWERS = {
    ("", "deg", "arcmin", "g", "m/s2", "ft/s2"): (0, 0),
    ("s", "kn"): (0.5, 0),
    ("1/h", "rad/s"): (-0.5, 0),
    ("m", "ft", "mm", "in", "kPa", "MPa", "psi", "t/m2"): (1, 0),
    ("tf", "kN", "MN", "LT"): (2, 1),
    ("tf.m", "kN.m", "MN.m", "ft-LT"): (3, 1),
}
FROUDE_POWERS = {unit: powers for units, powers in _POWERS.items() for unit in units}
"""For each unit, the powers of the length and of the beam with which a response grows between similar ships."""


class FastSea(Sea):
    slam_acceleration_ms2: _Acceleration | None = None
    """The mean of the highest hundredth of the bow's accelerations, for the slam pressure."""


class Measured(Record):
    """A response of a model or of another ship."""

    name: Name
    unit: str
    length_m: Length
    beam_m: Length | None = None
    """At the waterline. Without it, the two hulls are taken to be of one shape."""
    value: Number | None = None
    rao: Annotated[tuple[tuple[Positive, NotNegative], ...], ROWS, rising("the frequencies")] = ()
    """Pairs of a wave frequency in rad/s and the amplitude, in `unit`, for a wave amplitude of 1 m."""
    hs_m: Length | None = None
    """With the speed and the period: what it was measured in."""
    speed_kn: ShipSpeed | None = None
    period_s: Period | None = None

    @field_validator("unit")
    @classmethod
    def _can_be_scaled(cls, unit: str) -> str:
        if unit not in FROUDE_POWERS:
            raise ValueError(f'a response in "{unit}" cannot be scaled. {suggestion(unit, FROUDE_POWERS)}')
        return unit

    @model_validator(mode="after")
    def _has_a_response(self) -> Self:
        if len(self.rao) == 1 or (self.value is None and not self.rao):
            raise ValueError("give value, or an rao at two frequencies or more.")
        return self


class HighSpeed(Record):
    hull: HullKind
    waterline_beam_m: Length | None = None
    """Of one of a catamaran's hulls, or of a trimaran's centre hull."""
    block_coefficient: _Coefficient | None = None
    waterplane_coefficient: _Coefficient | None = None
    wave_coefficient: Positive | None = None
    """The rule's C_W. The report puts the waterplane coefficient for it."""
    side_hull_length_m: Length | None = None
    side_hull_draft_m: Length | None = None
    side_hulls_displacement_t: Weight | None = None
    """Of both together."""
    side_force_arm_m: Length | None = None
    """From half the draft up to the wet deck."""
    still_water_moment_t_m: Moment | None = None
    """Hogging is positive."""
    speed_kn: Annotated[ShipSpeed, Field(gt=0)] | None = None
    """In calm water; that of a voyage's fastest leg by default."""
    speed_limits: Annotated[tuple[tuple[WaveHeight, ShipSpeed], ...], FEW, rising("the wave heights")] = ()
    """Pairs of a significant height and the most that she makes in higher seas."""
    allowable_acceleration_ms2: _Acceleration | None = None
    allowable_slams_per_h: Positive | None = None
    allowable_pressure_mpa: Annotated[Stress, at_most(10, "MPa", psi=145.04, kPa=1000)] | None = None
    seas: Annotated[tuple[FastSea, ...], MANY, DISTINCT_NAMES] = ()
    measured: Annotated[tuple[Measured, ...], MANY, DISTINCT_NAMES] = ()


class HighSpeedSections(Record):
    high_speed: HighSpeed | None = None


QUANTITIES = (
    at_most_limit(
        "bow_acceleration",
        "Bow acceleration",
        "m/s2",
        "The mean of the highest tenth of a high-speed hull's vertical accelerations at the forward perpendicular.",
    ),
    at_most_limit("slam_rate", "Slams", "1/h", "The slams in an hour that make a high-speed hull whip."),
    at_most_limit(
        "slam_pressure",
        "Slam pressure",
        "psi",
        "On a square metre of a deep-V hull's bottom, near the bow.",
    ),
)
