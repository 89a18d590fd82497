"""A voyage's loading condition: as its file states it, and the upright ship that follows."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from ..core.document import Name, NotNegative, Record
from ..core.measures import Coordinate, Length, Period, Weight

RAOS_CHECKED = "The RAOs are used as checked"
"""How the sentence begins that gives the reason of `raos_checked`."""


class BilgeKeels(Record):
    """A pair of bilge keels, one on each side."""

    length_m: Length
    """The length of each."""
    height_m: Annotated[Length, Field(le=3)]
    """How far each stands out from the shell."""
    x_from_ap_m: Coordinate | None = None
    """Where their middle is; amidships by default."""


class Condition(Record):
    displacement_t: Weight | None = None
    """The displacement of the ship with her cargo; from the draft by default."""
    draft_m: Length | None = None
    """The draft amidships; from the displacement by default."""
    trim_m: Coordinate = 0
    """The draft at the aft perpendicular less that at the forward one."""
    gm_m: Coordinate | None = None
    """The transverse metacentric height, corrected for free surfaces."""
    kg_m: Length | None = None
    """The height of the centre of gravity of ship and cargo above the base line. With `gm_m` too, the motions follow
    that."""
    lcg_from_ap_m: Length | None = None
    """Where that centre lies along the ship; above the centre of buoyancy by default."""
    roll_gyradius_m: Length | None = None
    """The roll gyradius of ship and cargo, without added mass; by default from the beam and the cargo's inertia."""
    pitch_gyradius_m: Length | None = None
    """The pitch gyradius; a quarter of the length by default."""
    yaw_gyradius_m: Length | None = None
    """The yaw gyradius; that of pitch by default."""
    roll_period_s: Annotated[Period, Field(ge=2, le=60)] | None = None
    """The natural period in water. Strip theory is made to match it."""
    roll_damping: NotNegative | None = None
    """Viscous roll damping as a fraction of critical, added to that of the waves which the hull makes."""
    roll_damping_linear_knms: NotNegative | None = None
    """The same as a moment in kN.m for each rad/s."""
    roll_damping_quadratic_knms2: NotNegative | None = None
    """A further moment in kN.m for each (rad/s)^2."""
    bilge_keels: BilgeKeels | None = None
    """Bilge keels, whose damping is added."""
    raos: Name | None = None
    """A file of RAOs, relative to the voyage's file."""
    raos_ulen_m: Length | None = None
    """WAMIT's length ULEN, where no .out or .gdf file beside the RAOs gives it."""
    raos_first_column: Literal["period", "frequency", "wavenumber"] | None = None
    """What the first column of a WAMIT file holds."""
    raos_body: Name | Annotated[int, Field(strict=True)] | None = None
    """Which of several in the file: an AQWA structure's number, an OrcaFlex vessel type or draught, or a sheet."""
    raos_origin_m: tuple[Coordinate, Coordinate, Coordinate] | None = None
    """Where the origin of the file's axes lies: forward of the aft perpendicular, to port, and above the base line."""
    raos_checked: Name | None = None
    """Why RAOs that fail a test of plausibility are right all the same. It is printed with the results."""

    @field_validator("gm_m")
    @classmethod
    def _floats_upright(cls, gm_m: float | None) -> float | None:
        if gm_m is not None and gm_m <= 0:
            raise ValueError(f"GM is {gm_m:g} m, so the ship would not float upright. Give a GM above 0.")
        return gm_m

    @field_validator("roll_damping")
    @classmethod
    def _is_a_fraction(cls, damping: float | None) -> float | None:
        if damping is not None and damping > 0.5:
            raise ValueError(f"{damping:g} is over half of critical damping. Give a fraction: 0.05 for 5%.")
        return damping

    @field_validator("raos_checked", mode="before")
    @classmethod
    def _is_a_reason(cls, given: Any) -> Any:
        if given is not None and not (isinstance(given, str) and given.strip()):
            raise ValueError('this takes a reason, such as "checked against model test 1234". Give one, or remove it.')
        return given

    @model_validator(mode="after")
    def _linear_damping_is_given_once(self) -> Self:
        if self.roll_damping is not None and self.roll_damping_linear_knms is not None:
            raise ValueError("roll_damping and roll_damping_linear_knms state the same thing. Remove one.")
        return self


@dataclass(frozen=True)
class Upright:
    """The loaded carrier at rest, as far as the condition and `[stability]` tell."""

    displacement_t: float | None
    draft_m: float | None
    km_m: float | None
    kg_m: float | None
    free_surface_m: float | None
    """The rise of the centre of gravity that has the effect of the slack tanks."""
    gm_m: float | None
    """Corrected for free surfaces."""
    gm_basis: str
