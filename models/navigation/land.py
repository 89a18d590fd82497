"""Where a route's legs cross land."""

from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats
from .coast import is_land, shore_distance_nm
from .sphere import along, distance_nm

_STEP_NM = 3.0

MASK_NM = 5.0
"""The size of the land mask's cells. Nearer to the shore than this, it cannot tell land from water."""


@dataclass(frozen=True)
class Landfall:
    """One leg's way over land, and the point of it that is farthest from any shore."""

    leg: int
    over_land_nm: float
    inland_nm: float
    lat: float
    lon: float


def landfalls(lat: Floats, lon: Floats) -> list[Landfall]:
    """The great circles between successive points that reach farther inland than the mask can be wrong."""
    length_nm = distance_nm(lat[:-1], lon[:-1], lat[1:], lon[1:])
    counts = np.ceil(length_nm / _STEP_NM).astype(np.int64)
    leg = np.repeat(np.arange(len(counts)), counts)
    share = (np.arange(len(leg)) - np.repeat(np.cumsum(counts) - counts, counts) + 0.5) / counts[leg]
    on_lat, on_lon = along(lat[:-1], lon[:-1], lat[1:], lon[1:], leg, share)
    if not (dry := is_land(on_lat, on_lon)).any():
        return []
    leg, on_lat, on_lon = leg[dry], on_lat[dry], on_lon[dry]
    inland_nm = -shore_distance_nm(on_lat, on_lon)
    found = []
    for number in np.unique(leg[inland_nm > MASK_NM]).tolist():
        points = np.flatnonzero(leg == number)
        deepest = points[inland_nm[points].argmax()]
        over_land_nm = len(points) * length_nm[number] / counts[number]
        found.append(
            Landfall(number, *map(float, (over_land_nm, inland_nm[deepest], on_lat[deepest], on_lon[deepest])))
        )
    return found
