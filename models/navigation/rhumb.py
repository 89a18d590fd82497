"""Legs that are straight on a chart, as points that short great circles join."""

import numpy as np

from ..core.arrays import Floats
from .sphere import distance_nm, wrap_longitude

_STEP_NM = 30
"""Great circles this short keep within 0.1 nm of the rhumb line, up to 70 degrees of latitude."""
_STEP_DEG = _STEP_NM / 60


def rhumb_points(lat0: float, lon0: float, lat1: float, lon1: float) -> tuple[Floats, Floats]:
    """Points from the start of a rhumb line to just before its end: a straight line on Mercator's chart."""
    count = max(1, int(np.ceil(distance_nm(lat0, lon0, lat1, lon1) / _STEP_NM)))
    share = np.arange(count) / count
    lat = lat0 + share * (lat1 - lat0)
    if abs(lat1 - lat0) > 1e-6:
        northing = np.arcsinh(np.tan(np.radians([*lat, lat1])))
        share = (northing[:-1] - northing[0]) / (northing[-1] - northing[0])
    return lat, wrap_longitude(lon0 + share * wrap_longitude(lon1 - lon0))


def straight_points(lat0: float, lon0: float, lat1: float, lon1: float) -> tuple[Floats, Floats]:
    """The same for a line that is straight in longitude and latitude, the short way across 180 degrees."""
    north_deg, east_deg = lat1 - lat0, lon1 - lon0
    if abs(east_deg) > 180:
        east_deg = float(wrap_longitude(east_deg))
    is_great_circle = east_deg == 0 or lat0 == lat1 == 0
    count = 1 if is_great_circle else int(np.ceil(np.hypot(north_deg, east_deg) / _STEP_DEG))
    share = np.arange(count) / count
    return lat0 + share * north_deg, wrap_longitude(lon0 + share * east_deg)
