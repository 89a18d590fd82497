"""The accepted positions of ships, and the time that they lay in port."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...models.core.arrays import Bools, Floats, Ints
from ...models.navigation.coast import shore_distance_nm
from ...models.navigation.sphere import distance_nm
from ...models.settings.logs import TrackSettings
from ..timeline import changes, seconds, timeline


@dataclass(frozen=True, eq=False)
class Fixes:
    """In order of vessel and time, with one fix to a moment."""

    vessel: Ints
    hours: Floats
    lat: Floats
    lon: Floats

    @cached_property
    def times(self) -> Ints:
        return timeline(self.vessel, self.hours)

    def apart_nm(self, these: Ints, those: Ints) -> Floats:
        return distance_nm(self.lat[these], self.lon[these], self.lat[those], self.lon[those])


def port_legs(fixes: Fixes, settings: TrackSettings) -> Bools:
    """For each fix, whether the ship lay in port from there to the next: 24 h within 10 nm, near a coast."""
    count = len(fixes.hours)
    first = np.arange(count)
    last = np.minimum(np.searchsorted(fixes.times, fixes.times + seconds(settings.port_stay_h)), count - 1)
    long_enough = fixes.times[last] - fixes.times >= seconds(settings.port_stay_h)
    first = first[long_enough & (fixes.vessel[last] == fixes.vessel)]
    first = first[fixes.apart_nm(first, last[first]) <= settings.port_radius_nm]
    first = first[shore_distance_nm(fixes.lat[first], fixes.lon[first]) <= settings.near_coast_nm]
    for step in range(1, int((last[first] - first).max(initial=0))):
        first = first[fixes.apart_nm(first, np.minimum(first + step, last[first])) <= settings.port_radius_nm]
    return np.cumsum(np.bincount(first, minlength=count) - np.bincount(last[first], minlength=count)) > 0


def never_move(fixes: Fixes, settings: TrackSettings) -> Bools:
    """The fixes of reporters that have kept one place for so long that they are fixed platforms."""
    starts = changes(fixes.vessel)
    which, firsts = np.cumsum(starts) - 1, np.flatnonzero(starts)
    strays = fixes.apart_nm(np.arange(len(which)), firsts[which]) > settings.port_radius_nm
    lasted_h = fixes.hours[np.roll(starts, -1)] - fixes.hours[firsts]
    return ((np.bincount(which, weights=strays) == 0) & (lasted_h >= 24 * settings.fixed_platform_days))[which]
