"""A planned route: waypoints with the hours at which they are reached."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from ..core.arrays import Bools, Floats
from .coast import shore_distance_nm
from .sphere import along, distance_nm, wrap_longitude

_SHELTER_NM = 25
"""A stop farther from land than this is a wait at sea."""


@dataclass(frozen=True, eq=False)
class Route:
    """Great circles between points. A stop is a point given twice."""

    lat: Floats
    lon: Floats
    hours: Floats
    """The time from departure to each point."""

    @classmethod
    def at_speed(cls, lat: Floats, lon: Floats, speed_kn: float | Floats) -> Self:
        """The route through the points at one speed, or at a speed for each leg."""
        legs_h = distance_nm(lat[:-1], lon[:-1], lat[1:], lon[1:]) / speed_kn
        return cls(lat, wrap_longitude(lon), np.concatenate([[0], np.cumsum(legs_h)]))

    @cached_property
    def legs_nm(self) -> Floats:
        return distance_nm(self.lat[:-1], self.lon[:-1], self.lat[1:], self.lon[1:])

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
