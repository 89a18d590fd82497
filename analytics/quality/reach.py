"""How far a ship can have gone between two of her fixes."""

from dataclasses import dataclass

import numpy as np

from ...models.core.arrays import Bools, Floats, Ints
from ...models.navigation.sphere import distance_nm, wrap_longitude
from ...models.settings.logs import QualitySettings
from ..tracks.fixes import Fixes

POSITION_SLACK_NM = 30
"""Two fixes may lie this much farther apart than the ship can have sailed, as positions and times are rounded."""

MIRRORS = {"latitude": (-1, 1), "longitude": (1, -1), "latitude and longitude": (-1, -1)}
"""The signs of a position's two parts, when those that are named were logged in the wrong hemisphere."""

SPEED_FACTOR = 1.5
"""A ship can make this many times her logged speed, or the speed that nine in ten of her legs stay under."""

_UNDER_WAY_KN = 3
_LEAST_LEGS = 10
_USUAL_SHARE = 0.9


@dataclass(frozen=True, eq=False)
class Reach:
    fixes: Fixes
    """Here several may share a moment."""
    limit_kn: Floats

    def speed_kn(self, these: Ints, those: Ints) -> Floats:
        return np.maximum(self.limit_kn[these], self.limit_kn[those])

    def hours(self, these: Ints, those: Ints) -> Floats:
        return np.abs(self.fixes.hours[those] - self.fixes.hours[these])

    def allowed_nm(self, these: Ints, those: Ints) -> Floats:
        return self.speed_kn(these, those) * self.hours(these, those) + POSITION_SLACK_NM

    def mirror_fits(self, these: Ints, those: Ints) -> Bools:
        """For each of `MIRRORS`, whether it brings these fixes within reach of those, and much nearer."""
        lat, lon = self.fixes.lat, self.fixes.lon
        within_nm = np.minimum(self.allowed_nm(these, those), self.fixes.apart_nm(these, those) / 2)
        return np.array(
            [
                distance_nm(north * lat[these], wrap_longitude(east * lon[these]), lat[those], lon[those]) <= within_nm
                for north, east in MIRRORS.values()
            ]
        )


def speed_limits(vessel: Ints, made_good_kn: Floats, count: int, settings: QualitySettings) -> Floats:
    """Each of `count` ships' limit, from the speeds of her legs under way."""
    most_kn = settings.most_speed_limit_kn
    sailed = (made_good_kn > _UNDER_WAY_KN) & (made_good_kn <= most_kn)
    vessel, made_good_kn = vessel[sailed], made_good_kn[sailed]
    legs = np.bincount(vessel, minlength=count)
    # One sort puts every ship's speeds in order, since each ship has a band of her own.
    in_order = np.sort(vessel * 2 * most_kn + made_good_kn)
    known = np.flatnonzero(legs >= _LEAST_LEGS)
    usual_kn = in_order[(np.cumsum(legs) - legs + (_USUAL_SHARE * legs).astype(int))[known]] - known * 2 * most_kn
    limits = np.full(count, float(most_kn))
    # Rounding takes away the little that her band adds, so that her limit is the same in any batch.
    limits[known] = np.minimum(SPEED_FACTOR * usual_kn.round(3), most_kn)
    return np.maximum(limits, settings.least_speed_limit_kn)
