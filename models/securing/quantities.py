"""The loads on the cargo, and stability. Each has the name and unit of its result in `hindsea assess`."""

from functools import partial

from ..core.quantity import Quantity

_predicted = partial(Quantity, judged="calculated")
_limited = partial(Quantity, judged="calculated", against="limit")
_at_least = partial(_limited, worse="lower")

UNBOUNDED = {
    "cribbing_pressure": "the cargo tips",
    "overturning_ratio": "nothing rights the cargo",
    "stability_area_ratio": "no wind heels her",
}
"""The quantities that can be above every figure, and when. They are then infinite, and are shown as missing."""

QUANTITIES: tuple[Quantity, ...] = (
    _predicted(
        "wind_heel",
        "Wind heel",
        "deg",
        "wind_heel_deg",
        "The steady heel in the mean wind, which an inclinometer adds to the roll.",
        rests_on="wind",
    ),
    _predicted(
        "cargo_force_transverse",
        "Transverse force on the cargo",
        "tf",
        "cargo_force_transverse_t",
        "Inertia, wind and wind heel, with the gust and the inertia taken as independent.",
    ),
    _predicted(
        "cargo_force_longitudinal",
        "Longitudinal force on the cargo",
        "tf",
        "cargo_force_longitudinal_t",
        "Inertia and wind, with the gust and the inertia taken as independent.",
    ),
    _predicted(
        "cargo_force_vertical",
        "Vertical force of the cargo",
        "tf",
        "cargo_force_vertical_t",
        "The cargo's weight and its inertia normal to the deck.",
    ),
    _predicted(
        "cargo_force_vertical_dynamic",
        "Dynamic share of the vertical force",
        "tf",
        "cargo_force_vertical_dynamic_t",
        "The vertical force less the cargo's weight.",
    ),
    _limited(
        "seafastening_utilisation",
        "Seafastenings",
        "%",
        "seafastening_utilisation_percent",
        "The largest share of its capacity that any seafastening bears.",
    ),
    _limited(
        "seafastening_load",
        "Seafastening load",
        "tf",
        "seafastening_load_t",
        "The load on one seafastening after friction, against its capacity.",
    ),
    _limited(
        "cribbing_pressure",
        "Cribbing pressure",
        "kg/cm2",
        "cribbing_pressure_kg_cm2",
        "The highest static plus dynamic pressure on the cribbing; missing, and exceeded, if the cargo tips.",
    ),
    _limited(
        "cribbing_uplift",
        "Cribbing uplift",
        "%",
        "cribbing_uplift_percent",
        "How far the least pressure on the cribbing falls below the mean at rest; at 100% the cargo starts to lift.",
    ),
    _limited(
        "leg_moment_transverse",
        "Transverse leg moment",
        "tf.m",
        "leg_moment_transverse_t_m",
        "The bending moment across the ship in a jack-up's leg, at its upper guide.",
    ),
    _limited(
        "leg_moment_longitudinal",
        "Longitudinal leg moment",
        "tf.m",
        "leg_moment_longitudinal_t_m",
        "The bending moment along the ship in a jack-up's leg, at its upper guide.",
    ),
    _at_least(
        "gm",
        "GM",
        "m",
        "gm_m",
        "The loading condition's metacentric height, corrected for free surfaces.",
        rests_on="condition",
    ),
    _at_least(
        "stability_range",
        "Range of stability",
        "deg",
        "stability_range_deg",
        "The range of heel over which the loading condition's righting arm is positive.",
        rests_on="condition",
    ),
    _at_least(
        "stability_area_ratio",
        "Stability area ratio in the wind",
        "",
        "stability_area_ratio",
        "The area under the righting arms over that under the 1-minute wind's heeling arms; missing in a calm.",
        rests_on="wind",
    ),
    _limited(
        "load_line_draft",
        "Draft",
        "m",
        "load_line_draft_m",
        "The loading condition's draft, against the load line.",
        rests_on="condition",
    ),
    _predicted(
        "load_factor_vertical",
        "Vertical load factor",
        "g",
        "load_factor_vertical_g",
        "By DOD-STD-1399-301A, gravity included. As logged, it is from the logged roll and pitch.",
    ),
    _predicted(
        "load_factor_transverse",
        "Transverse load factor",
        "g",
        "load_factor_transverse_g",
        "By DOD-STD-1399-301A. As logged, it is from the logged roll and pitch.",
    ),
    _limited(
        "keel_block_stress",
        "Keel-block stress",
        "psi",
        "keel_block_stress_psi",
        "The stress on the most heavily loaded keel block.",
    ),
    _limited(
        "deck_pressure",
        "Deck pressure",
        "t/m2",
        "deck_pressure_t_m2",
        "The mean pressure on the deck under the keel blocks.",
    ),
    _limited(
        "side_blocks", "Side blocks", "", "side_blocks", "The side blocks needed on each side, against those fitted."
    ),
    _limited(
        "spur_shores", "Spur shores", "", "spur_shores", "The spur shores needed on each side, against those fitted."
    ),
    _limited(
        "overturning_ratio",
        "Overturning",
        "%",
        "overturning_ratio_percent",
        "The moment that tips the cargo about its shores, over the righting one; missing, and exceeded, if that is 0.",
    ),
    _limited(
        "kg",
        "KG",
        "m",
        "kg_m",
        "The loading condition's KG with free surfaces, against the allowable KG.",
        rests_on="condition",
    ),
    _limited(
        "displacement",
        "Displacement",
        "t",
        "displacement_t",
        "The loading condition's displacement, against its limit.",
        rests_on="condition",
    ),
    _limited(
        "kg_from_roll_period",
        "KG from the roll period",
        "m",
        "kg_from_roll_period_m",
        "The KG that the period of a resonant roll implies, against the allowable KG.",
        rests_on="roll_period",
    ),
)
