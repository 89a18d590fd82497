"""A planned route, as great circles between timed points, and the points that follow a rhumb line."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from ..core.arrays import Bools, Floats
from .coast import shore_distance_nm
from .sphere import along, distance_nm, wrap_longitude

_SHELTER_NM = 25
"""A stop farther from land than this is a wait at sea."""


@dataclass(frozen=True)
class Port:
    name: str
    country: str
    code: str
    """Its UN/LOCODE, or empty."""
    lat: float
    lon: float

    def __str__(self) -> str:
        code = f"{self.code}, " if self.code else ""
        return f'"{self.name}, {self.country}" ({code}[{self.lat:.2f}, {self.lon:.2f}])'


def ports_taken(ports: Sequence[Port]) -> str:
    """A sentence that names them, or nothing."""
    return f"Ports taken: {'; '.join(map(str, ports))}." if ports else ""


@dataclass(frozen=True, eq=False)
class Route:
    """Great circles between points. A stop is a point given twice."""

    lat: Floats
    lon: Floats
    hours: Floats
    """The time from departure to each point."""
    ports: tuple[Port, ...] = ()
    """Those that the names in a voyage's file were taken for, in order."""

    @classmethod
    def at_speed(cls, lat: Floats, lon: Floats, speed_kn: float | Floats) -> Self:
        """The route through the points at one speed, or at a speed for each leg."""
        legs_h = distance_nm(lat[:-1], lon[:-1], lat[1:], lon[1:]) / speed_kn
        return cls(lat, wrap_longitude(lon), np.concatenate([[0], np.cumsum(legs_h)]))

    @cached_property
    def legs_nm(self) -> Floats:
        return distance_nm(self.lat[:-1], self.lon[:-1], self.lat[1:], self.lon[1:])

    @property
    def fastest_kn(self) -> float:
        moving = self.legs_nm > 0
        return float(np.max(self.legs_nm[moving] / np.diff(self.hours)[moving], initial=0))

    @cached_property
    def in_port(self) -> Bools:
        """For each leg, whether it is a stop near land, which counts as no time at sea."""
        stops = self.legs_nm == 0
        stops[stops] = shore_distance_nm(self.lat[:-1][stops], self.lon[:-1][stops]) <= _SHELTER_NM
        return stops

    def position(self, hours: Floats) -> tuple[Floats, Floats]:
        """Where the plan has the ship, some hours after departure."""
        progress = np.interp(hours, self.hours, np.arange(len(self.hours)))
        leg = np.minimum(progress.astype(int), len(self.hours) - 2)
        return along(self.lat[:-1], self.lon[:-1], self.lat[1:], self.lon[1:], leg, progress - leg)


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
