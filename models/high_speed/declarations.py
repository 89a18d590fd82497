"""The inputs and quantities of a fast monohull, catamaran or trimaran."""

from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from ..core.document import (
    DISTINCT_NAMES,
    FEW,
    MANY,
    ROWS,
    Name,
    NotNegative,
    Number,
    Positive,
    Record,
    Section,
    Share,
    rising,
)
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
    """Its name in the results."""
    unit: str
    """The response's unit, which sets the power of the scale."""
    length_m: Length
    """The length of the model or ship that was measured."""
    beam_m: Length | None = None
    """Her beam at the waterline. Without it, the two hulls are taken to be of one shape."""
    value: Number | None = None
    """The measured response, which gives `scaled_response`."""
    rao: Annotated[tuple[tuple[Positive, NotNegative], ...], ROWS, rising("the frequencies")] = ()
    """Pairs of a frequency in rad/s and the amplitude for a wave of 1 m. They give `scaled_rao` and
    `scaled_significant`."""
    hs_m: Length | None = None
    """The wave height of the test, which gives `scaled_wave_height`."""
    speed_kn: ShipSpeed | None = None
    """The speed of the test, which gives `scaled_speed`."""
    period_s: Period | None = None
    """The period of the test, which gives `scaled_period`."""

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
    """The kind of hull, which chooses the regressions."""
    waterline_beam_m: Length | None = None
    """The beam of the hull, of one of a catamaran's hulls, or of a trimaran's centre hull."""
    block_coefficient: _Coefficient | None = None
    """The block coefficient, for a catamaran's rule moments."""
    waterplane_coefficient: _Coefficient | None = None
    """The waterplane coefficient, for the slam pressure."""
    wave_coefficient: Positive | None = None
    """The rule's C_W. The report puts the waterplane coefficient for it."""
    side_hull_length_m: Length | None = None
    """The length of a trimaran's side hulls."""
    side_hull_draft_m: Length | None = None
    """The draft of a trimaran's side hulls."""
    side_hulls_displacement_t: Weight | None = None
    """The displacement of both side hulls together."""
    side_force_arm_m: Length | None = None
    """The arm of the side force, from half the draft up to the wet deck."""
    still_water_moment_t_m: Moment | None = None
    """Hogging positive. It adds the results `total_bending_moment_hogging` and `total_bending_moment_sagging`."""
    speed_kn: Annotated[ShipSpeed, Field(gt=0)] | None = None
    """Her speed in calm water; that of a voyage's fastest leg by default."""
    speed_limits: Annotated[tuple[tuple[WaveHeight, ShipSpeed], ...], FEW, rising("the wave heights")] = ()
    """Pairs of a significant height and the most that she makes in higher seas."""
    allowable_acceleration_ms2: _Acceleration | None = None
    """The limit on the bow's acceleration."""
    allowable_slams_per_h: Positive | None = None
    """The limit on the rate of slams."""
    allowable_pressure_mpa: Annotated[Stress, at_most(10, "MPa", psi=145.04, kPa=1000)] | None = None
    """The limit on the slam pressure."""
    seas: Annotated[tuple[FastSea, ...], MANY, DISTINCT_NAMES] = ()
    """The sea states in which to give the results."""
    measured: Annotated[tuple[Measured, ...], MANY, DISTINCT_NAMES] = ()
    """Measured responses, to be scaled to this ship by Froude's law."""


class HighSpeedSections(Record):
    high_speed: Section[HighSpeed] = None
    """Accelerations, slams and global loads of a deep-V monohull, a catamaran or a trimaran."""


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
