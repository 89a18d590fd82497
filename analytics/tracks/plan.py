"""Where a position lies along a planned route."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...models.core.arrays import Floats
from ...models.navigation.route import Route
from ...models.navigation.sphere import chord_to_nm, distance_nm, unit_vectors

_SAMPLES = 400


@dataclass(frozen=True, eq=False)
class Plan:
    route: Route

    @cached_property
    def hours(self) -> Floats:
        """Of the points at which the route is sampled."""
        return np.union1d(np.linspace(0, self.route.hours[-1], _SAMPLES), self.route.hours)

    @cached_property
    def positions(self) -> tuple[Floats, Floats]:
        return self.route.position(self.hours)

    @cached_property
    def _points(self) -> Floats:
        return unit_vectors(*self.positions)

    def from_start_nm(self, lat: Floats | float, lon: Floats | float) -> Floats:
        return distance_nm(lat, lon, self.route.lat[0], self.route.lon[0])

    def from_end_nm(self, lat: Floats | float, lon: Floats | float) -> Floats:
        return distance_nm(lat, lon, self.route.lat[-1], self.route.lon[-1])

    def progress(self, lat: float, lon: float, expected_h: float, after_h: float = 0) -> tuple[float, float]:
        """The hour of the plan that is nearest to a position, and how far off it is."""
        off_nm = chord_to_nm(np.linalg.norm(self._points - unit_vectors(lat, lon), axis=1))
        off_nm[self.hours < after_h] = np.inf
        # A route may pass one place twice. Of the passes that are about as near, the timelier is meant.
        passes = np.flatnonzero(off_nm <= off_nm.min() + self.route.legs_nm.sum() / _SAMPLES)
        timely = passes[np.argmin(np.abs(self.hours[passes] - expected_h))]
        same_pass = passes[np.abs(passes - timely) <= _SAMPLES // 20]
        best = same_pass[np.argmin(off_nm[same_pass])]
        return float(self.hours[best]), float(off_nm[best])
