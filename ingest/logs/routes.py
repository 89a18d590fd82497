"""What a reader may ask about the planned routes of a ship, whose log gives its positions no hemisphere."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...models.core.arrays import Bools, Floats
from ...models.navigation.nearest import PointTree
from ...models.navigation.route import Route
from ...models.navigation.sphere import chord_to_nm, distance_nm, unit_vectors

MIRRORS = np.array([[1, 1], [-1, 1], [1, -1], [-1, -1]])
"""The signs that latitude and longitude can take, the first being as they were read."""

_SPACING_NM = 10
_PASSES = 6
_OFF_THE_ROUTE_NM = 300
_AHEAD_OR_BEHIND = 0.3
"""How far from her planned position a ship may be, as a share of the distance that she should have sailed."""


@dataclass(frozen=True, eq=False)
class PlannedRoute:
    voyage: str
    route: Route
    start_h: float
    """Hours since 1970."""

    @cached_property
    def speed_kn(self) -> float:
        return float(self.route.legs_nm.sum() / self.route.hours[-1])

    @cached_property
    def _samples(self) -> tuple[Floats, PointTree]:
        hours = np.linspace(0, self.route.hours[-1], int(self.route.legs_nm.sum() / _SPACING_NM) + _PASSES)
        return hours, PointTree(*self.route.position(hours))

    def may_pass_within(self, reach_nm: float, lat: Floats, lon: Floats) -> bool:
        """False only if no position is so near: by way of one that is, a leg would be at most twice that longer."""
        route = self.route
        to_points_nm = distance_nm(lat.reshape(-1, 1), lon.reshape(-1, 1), route.lat, route.lon)
        return bool((to_points_nm[:, :-1] + to_points_nm[:, 1:] <= route.legs_nm + 2 * reach_nm).any())

    def nearest(self, hours: Floats, lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
        """How many miles positions lie off the route, and the plan's hour there: the timelier, if it passes twice."""
        sampled_h, tree = self._samples
        chords, points = tree.query(unit_vectors(lat, lon), k=_PASSES)
        off_nm, plan_h = chord_to_nm(chords), sampled_h[points]
        late_h = np.abs(plan_h - (hours - self.start_h)[..., None])
        timely = np.argmin(np.where(off_nm <= off_nm[..., :1] + _SPACING_NM, late_h, np.inf), axis=-1)
        return off_nm[..., 0], np.take_along_axis(plan_h, timely[..., None], axis=-1)[..., 0]


@dataclass(frozen=True)
class PositionSample:
    """Some of a ship's fixes in decimal degrees, which have no sign on one axis or on both."""

    vessel: str
    hours: list[float]
    lat: list[float]
    lon: list[float]
    unsigned: list[bool]
    """For the latitude and for the longitude."""

    def lies_mirrored(self, planned: list[tuple[PlannedRoute, Bools]]) -> bool:
        """Whether most fixes that stray from a route have a mirror image where its plan has the ship."""
        signs = MIRRORS[((MIRRORS > 0) | self.unsigned).all(axis=1)]
        for plan, rows in planned:
            hours, lat, lon = (np.array(values)[rows, None] for values in (self.hours, self.lat, self.lon))
            lat, lon = lat * signs[:, 0], lon * signs[:, 1]
            if not plan.may_pass_within(_OFF_THE_ROUTE_NM / 2, lat[:, 1:], lon[:, 1:]):
                continue
            off_nm, plan_h = plan.nearest(hours, lat, lon)
            sailed_h = hours - plan.start_h
            slack_h = np.maximum(_AHEAD_OR_BEHIND * sailed_h, _OFF_THE_ROUTE_NM / plan.speed_kn)
            fitting = (np.abs(plan_h - sailed_h) <= slack_h)[:, 1:] & (off_nm[:, 1:] < _OFF_THE_ROUTE_NM / 2)
            # Past a line, the track as it was read may run back along the route.
            back_nm = (np.maximum.accumulate(plan_h[:, 0]) - plan_h[:, 0]) * plan.speed_kn
            astray = (np.maximum(off_nm[:, 0], back_nm) > _OFF_THE_ROUTE_NM) & (sailed_h[:, 0] <= plan.route.hours[-1])
            if 2 * np.count_nonzero(astray & fitting.any(axis=1)) > np.count_nonzero(astray):
                return True
        return False


class Routes(ABC):
    """A workspace's routes. A log is read again when the answer to one of its questions changes."""

    @abstractmethod
    def planned(self, vessel: str, hours: Floats) -> list[tuple[PlannedRoute, Bools]]:
        """The routes of a ship, under her name as logged, in order; each with those of the times that it may cover."""

    @abstractmethod
    def mirror(self, sample: PositionSample) -> bool:
        """As `Sample.lies_mirrored`. A log that gets no for an answer does not depend on the routes any further."""
