"""The ship's motions."""

from ..core.quantity import Quantity

QUANTITIES = (
    Quantity(
        "roll",
        "Roll",
        "deg",
        "roll_deg",
        "The largest roll amplitude, against the most probable extreme.",
        observed="roll_max_deg",
    ),
    Quantity(
        "pitch",
        "Pitch",
        "deg",
        "pitch_deg",
        "The largest pitch amplitude, against the most probable extreme.",
        observed="pitch_max_deg",
    ),
    Quantity(
        "roll_mean",
        "Mean roll",
        "deg",
        "roll_mean_deg",
        "The mean roll amplitude, against 1.25 standard deviations.",
        observed="roll_deg",
    ),
    Quantity(
        "pitch_mean",
        "Mean pitch",
        "deg",
        "pitch_mean_deg",
        "The mean pitch amplitude, against 1.25 standard deviations.",
        observed="pitch_deg",
    ),
    Quantity(
        "heave",
        "Heave",
        "m",
        "heave_m",
        "The largest heave amplitude of the centre of gravity, against the most probable extreme.",
        observed="heave_max_m",
    ),
    Quantity(
        "heave_mean",
        "Mean heave",
        "m",
        "heave_mean_m",
        "The mean heave amplitude of the centre of gravity, against 1.25 standard deviations.",
        observed="heave_m",
    ),
    Quantity(
        "acceleration_x",
        "Longitudinal acceleration",
        "m/s2",
        "acceleration_x_ms2",
        "The most probable extreme along the deck at a point of the cargo, with the share of gravity due to pitch.",
        observed="acceleration_x_max_ms2",
        judged="calculated",
    ),
    Quantity(
        "acceleration_y",
        "Transverse acceleration",
        "m/s2",
        "acceleration_y_ms2",
        "The most probable extreme across the deck at a point of the cargo, with the share of gravity due to roll.",
        observed="acceleration_y_max_ms2",
        judged="calculated",
    ),
    Quantity(
        "acceleration_z",
        "Vertical acceleration",
        "m/s2",
        "acceleration_z_ms2",
        "The most probable extreme normal to the deck at a point of the cargo, without the cargo's own weight.",
        observed="acceleration_z_max_ms2",
        judged="calculated",
    ),
)

MEAN_PER_DEVIATION = 1.25
MEAN_PER_SIGNIFICANT = MEAN_PER_DEVIATION / 2
"""A Rayleigh motion's mean amplitude, 1.25 sqrt(m0), over its significant one, 2 sqrt(m0)."""
