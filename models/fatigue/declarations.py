"""A voyage's `[[fatigue]]`, and its quantity."""

from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from ..core.document import Name, Number, Positive, Record
from ..core.measures import Steel
from ..core.results import at_most_limit
from .damage import CURVES, SNCurve

_MOST_MPA_PER_MS2 = 1000
"""More would break any steel in a light sea."""

_Factor = Annotated[Number, Field(ge=-_MOST_MPA_PER_MS2, le=_MOST_MPA_PER_MS2)]


class StressFactors(Record):
    """The stress for 1 m/s2 forward, to port and up. Their signs decide where two axes add or cancel."""

    x: _Factor = 0
    """The stress for 1 m/s2 forward."""
    y: _Factor = 0
    """The stress for 1 m/s2 to port."""
    z: _Factor = 0
    """The stress for 1 m/s2 up."""

    @model_validator(mode="after")
    def _some_axis_gives_stress(self) -> Self:
        if not (self.x or self.y or self.z):
            raise ValueError("no axis gives any stress. Give x, y or z, as in { y = 25, z = 10 }.")
        return self


class FatigueDetail(Record):
    """A welded detail whose stress follows the accelerations at one point."""

    name: Name
    """Its name in the results."""
    point: Name = "cog"
    """One of the cargo's points, or a sensor."""
    stress_mpa_per_ms2: StressFactors
    """The stress at the hot spot, with any stress concentration."""
    curve: str
    """Its S-N curve."""
    thickness_mm: Annotated[Steel, Field(le=1000)] = 25
    """The plate's thickness. One of over 25 mm lasts less."""
    allowed: Annotated[Positive, Field(le=1)] | None = None
    """The damage that the voyage may do, where 1 is the whole life."""

    @property
    def factors(self) -> tuple[float, float, float]:
        return self.stress_mpa_per_ms2.x, self.stress_mpa_per_ms2.y, self.stress_mpa_per_ms2.z

    @property
    def sn_curve(self) -> SNCurve:
        return CURVES[self.curve].for_thickness(self.thickness_mm)

    @field_validator("curve")
    @classmethod
    def _is_a_curve(cls, given: str) -> str:
        if (name := given.strip().upper()) not in CURVES:
            raise ValueError(f'there is no S-N curve "{given:.40}". Choose one of {", ".join(CURVES)}.')
        return name

    @field_validator("allowed", mode="before")
    @classmethod
    def _is_a_share(cls, given: Any) -> Any:
        if isinstance(given, int | float) and 1 < given <= 100:
            raise ValueError(
                f"{given:g} is more than the whole life, which is 1. For {given:g}% write {given / 100:g}; for a "
                f"design fatigue factor of {given:g} write {1 / given:.3g}."
            )
        return given


FATIGUE_DAMAGE = "fatigue_damage"

QUANTITIES = (
    at_most_limit(
        FATIGUE_DAMAGE,
        "Fatigue damage",
        "",
        "Miner's sum at a detail over the hours at sea, against the damage allowed. 1 is the whole life.",
        summed=True,
    ),
)
