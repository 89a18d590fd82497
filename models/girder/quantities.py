"""The loads on the hull."""

from functools import partial

from ..core.quantity import Quantity

_predicted = partial(Quantity, judged="calculated")
_limited = partial(Quantity, judged="calculated", against="limit")

QUANTITIES: tuple[Quantity, ...] = (
    _limited(
        "departure_bending_utilisation",
        "Still-water bending utilisation",
        "%",
        "departure_bending_utilisation_percent",
        "The still-water bending moment over that allowed at sea, where along the hull that is most.",
        rests_on="condition",
    ),
    _limited(
        "departure_shear_utilisation",
        "Still-water shear utilisation",
        "%",
        "departure_shear_utilisation_percent",
        "The still-water shear force over that allowed at sea, where along the hull that is most.",
        rests_on="condition",
    ),
    _limited(
        "bending_utilisation",
        "Bending utilisation",
        "%",
        "bending_utilisation_percent",
        "The still-water and the extreme wave bending moment over the allowable, where along the hull that is most.",
    ),
    _limited(
        "shear_utilisation",
        "Shear utilisation",
        "%",
        "shear_utilisation_percent",
        "The still-water and the extreme wave shear force over the allowable, where along the hull that is most.",
    ),
    _predicted(
        "wave_bending_moment",
        "Wave bending moment",
        "MN.m",
        "wave_bending_moment_mnm",
        "The most probable extreme amidships, by strip theory.",
    ),
    _predicted(
        "wave_bending_moment_quasi_static",
        "Quasi-static wave bending moment",
        "MN.m",
        "wave_bending_moment_quasi_static_mnm",
        "Amidships, on the crest or in the trough of a wave of the significant height and of the ship's length.",
    ),
    _limited(
        "rotation",
        "Rotation between points",
        "arcmin",
        "rotation_arcmin",
        "The extreme angle through which the hull's bending turns one point against another, since their alignment.",
    ),
    _limited(
        "relative_deflection",
        "Relative deflection",
        "mm",
        "relative_deflection_mm",
        "How far at most the hull's bending takes a point off the line through the outermost, since their alignment.",
    ),
    _limited(
        "bow_acceleration",
        "Bow acceleration",
        "m/s2",
        "bow_acceleration_ms2",
        "The mean of the highest tenth of a high-speed hull's vertical accelerations at the forward perpendicular.",
    ),
    _limited("slam_rate", "Slams", "1/h", "slam_rate_per_h", "The slams in an hour that make a high-speed hull whip."),
    _limited(
        "slam_pressure",
        "Slam pressure",
        "psi",
        "slam_pressure_psi",
        "On a square metre of a deep-V hull's bottom, near the bow.",
    ),
)
