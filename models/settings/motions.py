"""The settings of `[motions]`."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ..core.document import FEW, MANY, Figure, NotNegative, Number, Positive, Record, Share
from ..core.plausible import RADIANS, at_least, at_most

Headings = Annotated[tuple[Annotated[Number, Field(ge=0, le=180)], ...], MANY, Field(min_length=1)]
Speeds = Annotated[tuple[Annotated[NotNegative, Field(le=60)], ...], FEW]


class MotionSettings(Record):
    """How a ship's motions follow from a sea state."""

    spectrum: Literal["pierson-moskowitz", "jonswap"] = "pierson-moskowitz"
    """The shape of the wave spectrum: pierson-moskowitz or jonswap."""
    spectrum_a: Figure = 172.8
    """The spectrum's A is this times Hs^2 / T1^4."""
    spectrum_b: Figure = 691
    """The spectrum's B is this over T1^4. Keep it near 4 times spectrum_a, or the sea will not have its Hs."""
    jonswap_gamma: Annotated[Number, Field(ge=1, le=10)] = 3.3
    """The peak enhancement of the JONSWAP spectrum."""
    spreading: bool = False
    """Whether design and calculated seas are short-crested; seas as logged always are."""
    spreading_power: Annotated[Number, Field(ge=1, le=16)] = 2
    """A short-crested sea spreads over 90 degrees either side as the cosine to this power."""
    bandwidth_correction: bool = False
    """Whether amplitudes are reduced by Van Hoorn's factor sqrt(1 - eps^2), which is on the unsafe side."""
    roll_headings_deg: Headings | None = None
    """Roll is the worst of these wave headings, from either side, in place of the method's: 180 is head seas."""
    pitch_headings_deg: Headings | None = None
    """Pitch is the worst of these wave headings, from either side, in place of the method's."""
    headings_deg: Headings | None = None
    """Heave and design accelerations are the worst of these wave headings, in place of the method's."""
    speed_steps_m: Annotated[tuple[Figure, ...], FEW] = (4, 8)
    """The wave heights at which the ship slows down: from the first, and above each later one."""
    beam_speeds_kn: Speeds = (12, 6, 0)
    """The speed in beam seas below, between and above those heights."""
    head_speeds_kn: Speeds = (6, 0, 0)
    """The speed at every other heading below, between and above those heights."""
    beam_sector_deg: Annotated[NotNegative, Field(le=90)] = 22.5
    """Seas within this angle of the beam are beam seas."""
    roll_damping: Annotated[Positive, Field(le=0.5)] | None = None
    """The viscous roll damping, as a fraction of critical, of a condition that states none, in place of an estimate."""
    estimated_damping_share: Annotated[Positive, Field(le=1)] = 0.8
    """The share of Ikeda's viscous roll damping that an estimate counts, to keep it on the low side."""
    damping_range: tuple[Annotated[Positive, Field(le=1)], Annotated[Number, Field(ge=1, le=10)]] = (0.5, 2)
    """Design roll is also given with the damping multiplied by these two factors."""
    table_roll_deg: Annotated[Positive, Field(le=45)] = 10
    """The roll amplitude at which a printed table of RAOs linearises quadratic damping."""
    roll_gyradius_per_beam: Annotated[Positive, at_most(2, "", per_cent=100)] = 0.4
    """The ship's own roll gyradius over her beam, where a condition states none. The cargo's inertia is added."""
    pitch_gyradius_per_length: Annotated[Positive, at_most(1, "", per_cent=100)] = 0.25
    """The pitch and yaw gyradius, over the length, of a condition that states none."""
    transom_terms: bool = True
    """Whether strip theory lets the flow leave an immersed transom cleanly, which damps a blunt stern under way."""
    diffraction_at: Literal["encounter", "wave"] = "encounter"
    """The frequency at which a strip scatters waves: as met (Salvesen, Tuck and Faltinsen) or their own (PDSTRIP)."""
    displacement_tolerance: Share = 0.05
    """A displacement that differs from the hull's, or from that of imported RAOs, by more than this is reported."""
    raos_tolerance: Share = 0.15
    """Imported RAOs whose displacement, length, beam, draft or roll period is further off the ship's are refused."""
    max_heading_gap_deg: Annotated[Positive, Field(le=90)] = 45
    """RAOs are not interpolated between headings that lie further apart."""
    rule_roll_deg: Annotated[Positive, at_least(1, "deg", radians=RADIANS), Field(le=90)] = 20
    """The roll amplitude of the rule of thumb."""
    rule_pitch_deg: Annotated[Positive, at_least(1, "deg", radians=RADIANS), Field(le=90)] = 12.5
    """The pitch amplitude of the rule of thumb."""
    rule_period_s: Annotated[Positive, Field(ge=1, le=100)] = 10
    """The period of the rule of thumb."""

    @model_validator(mode="after")
    def _a_speed_for_each_band(self) -> Self:
        if list(self.speed_steps_m) != sorted(set(self.speed_steps_m)):
            raise ValueError(f"speed_steps_m is {list(self.speed_steps_m)}. List the heights in rising order.")
        bands = len(self.speed_steps_m) + 1
        for key, speeds in (("beam_speeds_kn", self.beam_speeds_kn), ("head_speeds_kn", self.head_speeds_kn)):
            if len(speeds) != bands:
                raise ValueError(f"{key} has {len(speeds)} speeds. Give {bands}, one more than speed_steps_m has.")
        return self
