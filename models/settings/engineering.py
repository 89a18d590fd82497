"""The settings of `[motions]` and `[checks]`."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ..core.document import FEW, MANY, Figure, NotNegative, Number, Positive, Record, Share
from ..core.plausible import PEAK_WIND, RADIANS, Modulus, at_least, at_most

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

    def at_speed(self, speed_kn: float) -> Self:
        """For a ship that keeps one speed in every sea."""
        speeds = {"speed_steps_m": (), "beam_speeds_kn": (speed_kn,), "head_speeds_kn": (speed_kn,)}
        return self.model_copy(update=speeds)

    @model_validator(mode="after")
    def _a_speed_for_each_band(self) -> Self:
        if list(self.speed_steps_m) != sorted(set(self.speed_steps_m)):
            raise ValueError(f"speed_steps_m is {list(self.speed_steps_m)}. List the heights in rising order.")
        bands = len(self.speed_steps_m) + 1
        for key, speeds in (("beam_speeds_kn", self.beam_speeds_kn), ("head_speeds_kn", self.head_speeds_kn)):
            if len(speeds) != bands:
                raise ValueError(f"{key} has {len(speeds)} speeds. Give {bands}, one more than speed_steps_m has.")
        return self


_WoodStrength = Annotated[Positive, at_least(50, "psi", MPa=0.0068948, kg_per_cm2=0.070307), Field(le=1_000_000)]


class CheckSettings(Record):
    """The criteria and constants of the transport checks and of the loads on the hull."""

    rule_wind_kn: Annotated[Positive, PEAK_WIND] = 100
    """The wind of the surveyors' rule of thumb for stability."""
    air_density_kg_m3: Annotated[
        Positive, at_least(0.9, "kg/m3", t_per_m3=0.001), at_most(1.7, "kg/m3", g_per_m3=1000)
    ] = 1.225
    """The density of the air, for wind forces."""
    wind_profile_exponent: Annotated[NotNegative, at_most(0.5, "", per_cent=100)] = 0.1
    """Above 10 m the wind's speed grows with this power of the height over the water."""
    friction: Annotated[Share, at_most(0.9, "", per_cent=100)] = 0.15
    """The share of the cargo's weight that friction takes off the seafastenings, on cribbing and with no overhang."""
    least_force_transverse: Share = 0.1
    """Whatever the friction, the seafastenings are designed for at least this share of the cargo's weight across."""
    least_force_longitudinal: Share = 0.05
    """Whatever the friction, the seafastenings are designed for at least this share of the cargo's weight along."""
    allowable_tension: Share = 0.8
    """A seafastening's allowable tensile stress, as a share of yield."""
    allowable_shear: Share = 0.6
    """A seafastening's allowable shear stress, as a share of yield."""
    allowable_weld: Share = 0.95
    """A weld's allowable combined stress, as a share of yield."""
    weld_factor: Annotated[Positive, at_most(2, "", per_cent=100)] = 0.7
    """The factor (beta) on a weld's combined stress; 0.7 is for mild steel."""
    cribbing_pressure_kg_cm2: Annotated[Positive, at_most(200, "kg/cm2", t_per_m2=10, psi=14.223, kPa=98.067)] = 30
    """The allowable pressure on cribbing; 30 is for softwood."""
    gm_min_m: Annotated[Positive, at_most(10, "m", centimetres=100, millimetres=1000)] = 0.15
    """The least GM at sea, corrected for free surfaces."""
    stability_range_deg: Annotated[Positive, at_least(3.2, "deg", radians=RADIANS), Field(le=180)] = 36
    """The least range of intact stability."""
    area_ratio: Annotated[Positive, at_least(1, ""), at_most(20, "", per_cent=100)] = 1.4
    """The least area under the righting arms, over that under the wind's heeling arms."""
    loading_list_deg: Figure = 4
    """The largest list while loading."""
    deballasting_gm_min_m: Figure = 1
    """The least GM through the phases of deballasting."""
    ballasting_time_h: Annotated[Positive, at_most(240, "h", minutes=60)] = 16
    """The longest time to ballast down and deballast."""
    floating_clearance_m: Annotated[NotNegative, at_most(10, "m", centimetres=100, millimetres=1000)] = 0.3
    """The least clearance of a cargo that floats over the blocks."""
    keel_block_strength_psi: _WoodStrength = 370
    """The allowable stress on keel blocks; 370 is for Douglas fir."""
    side_block_strength_psi: _WoodStrength = 800
    """The allowable stress on side blocks; 800 is for Douglas fir."""
    side_block_share: Share = 0.15
    """The share of a docked ship's weight that its side blocks are sized to carry."""
    shore_slenderness: Figure = 40
    """A spur shore's greatest unsupported length, over its least radius of gyration."""
    girder_modulus_mpa: Modulus = 206_000
    """The modulus of elasticity of a hull girder that states none; 206,000 is for steel."""
    standard_wave_factor: Figure = 1.1
    """The standard wave's height in feet is this times the root of the ship's length in feet."""
    bending_headings_deg: Headings | None = None
    """The design wave loads on the hull girder are the worst of these wave headings, in place of the method's."""
    bow_sector_deg: Annotated[Positive, Field(le=90)] = 67.5
    """A high-speed hull slams only in seas within this angle of the bow."""
    slam_area_share: Annotated[Share, Field(gt=0)] = 0.36
    """The share of a deep-V hull's waterplane that takes a slam."""
    slam_acceleration_factor: Annotated[Positive, Field(ge=1, le=10)] = 2.085
    """The acceleration of a slam over bow_acceleration: the report's 14.4 m/s2 over its regression at 5 m and 20 kn."""
    slam_patch_factor: Figure = 2
    """The slam pressure on one square metre, over the mean on that area."""
    bending_speed_coefficient: Annotated[NotNegative, at_most(0.5, "", per_cent=100)] = 0.011
    """The share by which each knot raises a fast monohull's wave bending moment; 0.011 is for frigates."""
    acceleration_length_tolerance: Share = 0.1
    """A regression for bow acceleration holds for a hull within this share of the length that it was fitted on."""
    load_length_tolerance: Share = 0.5
    """The other high-speed regressions hold within this share of the length that their report applies them to."""
