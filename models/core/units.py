"""Physical constants and unit conversions, each stated once."""

from scipy import constants

GRAVITY_MS2 = constants.g
SEAWATER_KGM3 = 1025.0
NAUTICAL_MILE_M = constants.nautical_mile
KNOT_MS = constants.knot
FOOT_M = constants.foot
HOUR_S = constants.hour

# The ratios of a Pierson-Moskowitz sea's mean (T1), zero-crossing (Tz) and peak (Tp) periods.
T1_PER_TZ = 1.086
TP_PER_T1 = 1.296

# fmt: off
# The classes in which wind and sea are judged by eye, as the least and the greatest value of each. The last class of
# each scale has no upper end, and stands for its lower one.
BEAUFORT_KN = (
    (0, 0), (1, 3), (4, 6), (7, 10), (11, 16), (17, 21), (22, 27), (28, 33), (34, 40), (41, 47), (48, 55), (56, 63),
    (64, 64),
)
"""WMO code 1100, by force."""

DOUGLAS_M = ((0, 0), (0, 0.1), (0.1, 0.5), (0.5, 1.25), (1.25, 2.5), (2.5, 4), (4, 6), (6, 9), (9, 14), (14, 14))
"""WMO code 3700, by state of the sea."""
# fmt: on
