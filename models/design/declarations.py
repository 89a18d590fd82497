"""The quantities of waves and wind."""

from ..core.results import Quantity, at_most_limit

QUANTITIES = (
    Quantity(
        "wave_height",
        "Wave height",
        "m",
        "Sea and swell combined, against the design significant height.",
        design_key="hs_m",
        observed="wave_height_m",
    ),
    at_most_limit(
        "wave_height_by_heading",
        "Wave height by heading",
        "m",
        "Sea and swell combined, against the limit for the heading at which she met them.",
    ),
    Quantity(
        "wind_speed",
        "Mean wind",
        "kn",
        "The mean wind, against the 10-minute design wind.",
        design_key="wind_10min_kn",
        observed="wind_speed_kn",
    ),
    Quantity(
        "wind_max",
        "Highest wind",
        "kn",
        "The highest wind, against the 1-minute design wind.",
        design_key="wind_1min_kn",
        observed="wind_max_kn",
    ),
)
