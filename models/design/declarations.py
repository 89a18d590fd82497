"""The quantities of waves and wind."""

from ..core.results import Quantity

QUANTITIES = (
    Quantity(
        "wave_height",
        "Wave height",
        "m",
        "hs_m",
        "Sea and swell combined, against the design significant height.",
        observed="wave_height_m",
    ),
    Quantity(
        "wind_speed",
        "Mean wind",
        "kn",
        "wind_10min_kn",
        "The mean wind, against the 10-minute design wind.",
        observed="wind_speed_kn",
    ),
    Quantity(
        "wind_max",
        "Highest wind",
        "kn",
        "wind_1min_kn",
        "The highest wind, against the 1-minute design wind.",
        observed="wind_max_kn",
    ),
)
