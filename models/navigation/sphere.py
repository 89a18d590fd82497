"""Great circles on a spherical earth. Positions are in degrees and distances in nautical miles."""

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Floats, Ints
from ..core.units import NAUTICAL_MILE_M

EARTH_RADIUS_NM = 6_371_008.8 / NAUTICAL_MILE_M


def wrap_longitude(lon: ArrayLike) -> Floats:
    """Longitudes within -180 to 180. Those already there keep their exact value."""
    lon = np.asarray(lon, dtype=float)
    return np.where(np.abs(lon) <= 180, lon, (lon + 180) % 360 - 180)


def position_text(lat: float, lon: float) -> str:
    return f"{abs(lat):.1f}{'S' if lat < 0 else 'N'} {abs(lon):.1f}{'W' if lon < 0 else 'E'}"


def unit_vectors(lat: ArrayLike, lon: ArrayLike) -> Floats:
    """Positions as points on the unit sphere, along a new last axis."""
    phi, lam = np.broadcast_arrays(np.radians(lat), np.radians(lon))
    return np.stack([np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)], axis=-1)


def chord_to_nm(chord: ArrayLike) -> Floats:
    """The distance over the earth between two unit vectors that lie `chord` apart."""
    return 2 * EARTH_RADIUS_NM * np.arcsin(np.minimum(np.asarray(chord, dtype=float) / 2, 1))


def distance_nm(lat0: ArrayLike, lon0: ArrayLike, lat1: ArrayLike, lon1: ArrayLike) -> Floats:
    phi0, phi1 = np.radians(lat0), np.radians(lat1)
    across = np.sin(np.radians(np.subtract(lon1, lon0)) / 2) ** 2
    return chord_to_nm(2 * np.sqrt(np.sin((phi1 - phi0) / 2) ** 2 + np.cos(phi0) * np.cos(phi1) * across))


def bearing_deg(lat0: ArrayLike, lon0: ArrayLike, lat1: ArrayLike, lon1: ArrayLike) -> Floats:
    """The course, degrees true, on which the great circle leaves the first position."""
    phi0, phi1, lam = np.radians(lat0), np.radians(lat1), np.radians(np.subtract(lon1, lon0))
    north = np.cos(phi0) * np.sin(phi1) - np.sin(phi0) * np.cos(phi1) * np.cos(lam)
    return np.degrees(np.arctan2(np.sin(lam) * np.cos(phi1), north)) % 360


def between(
    lat0: ArrayLike, lon0: ArrayLike, lat1: ArrayLike, lon1: ArrayLike, fraction: ArrayLike
) -> tuple[Floats, Floats]:
    """The position a fraction of the way along the shorter great circle."""
    start, ahead, angle = _circle(lat0, lon0, lat1, lon1)
    return _turned(np.moveaxis(start, -1, 0), np.moveaxis(ahead, -1, 0), angle * np.asarray(fraction, dtype=float))


def along(lat0: Floats, lon0: Floats, lat1: Floats, lon1: Floats, leg: Ints, fraction: Floats) -> tuple[Floats, Floats]:
    """`between` for many points on few legs. Each point names its `leg`."""
    start, ahead, angle = _circle(lat0, lon0, lat1, lon1)
    return _turned(start.T.take(leg, axis=1), ahead.T.take(leg, axis=1), angle[leg] * fraction)


def _circle(lat0: ArrayLike, lon0: ArrayLike, lat1: ArrayLike, lon1: ArrayLike) -> tuple[Floats, Floats, Floats]:
    """The unit vectors to a leg's start and along it from there, and the angle that it spans."""
    start, end = unit_vectors(lat0, lon0), unit_vectors(lat1, lon1)
    cosine = (start * end).sum(axis=-1, keepdims=True)
    across = end - cosine * start
    sine = np.sqrt((across**2).sum(axis=-1, keepdims=True))
    return start, across / np.where(sine > 0, sine, 1), np.arctan2(sine, cosine)[..., 0]


def _turned(start: Floats, ahead: Floats, angle: Floats) -> tuple[Floats, Floats]:
    """The position at an angle from one unit vector towards another. Both lie along the first axis."""
    cosine, sine = np.cos(angle), np.sin(angle)
    x, y, z = (cosine * start[axis] + sine * ahead[axis] for axis in range(3))
    # Rounding keeps a leg along a meridian or the equator on it, and so on one side of an area's edge.
    return np.degrees(np.arctan2(z, np.sqrt(x * x + y * y))).round(9), np.degrees(np.arctan2(y, x)).round(9)
