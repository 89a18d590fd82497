"""A hindcast's wave heights along a route, around the planned day in each of its years."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from typing import Self

import numpy as np
from numpy.typing import NDArray

from ..climate.areas import NO_AREA
from ..core.arrays import Floats
from ..core.errors import InputError, LimitError
from ..navigation.clock import to_hours, to_times
from .routes import Stretches

Heights = NDArray[np.float32]

MOST_HEIGHTS = 250_000_000
"""A hindcast's heights along the route, at every time of every year. They are held in memory."""

_BLOCK_STEPS = 256


class NotCoveredError(InputError):
    """The hindcast is sound, and has nothing for this route or season."""


@dataclass(frozen=True)
class Hindcast:
    """What the simulation needs of a hindcast."""

    name: str
    fingerprint: str
    span_h: Callable[[], tuple[float, float]]
    """Its first and last time. Neither function is called unless a route is sailed through it."""
    heights_m: Callable[[Floats, Floats, Floats], Floats]
    """At latitudes, longitudes and hours that broadcast; NaN where it has none."""


@dataclass(frozen=True, eq=False)
class Seasons:
    """A hindcast along the route, in each year in which it spans the voyage."""

    heights_m: Heights
    """By year, step and stretch. Two more stretches stand for the ports."""
    departures: int
    """A ship may leave at any of this many first steps, which lie around the planned day."""
    covered: Floats
    """For each stretch, the share of the undelayed ships for which it has a sea state."""

    @classmethod
    def sampled(cls, hindcast: Hindcast, stretches: Stretches, slip_days: float, spare: int) -> Self:
        """`spare` steps are added after the last planned arrival, for delays and forecasts."""
        step_h, count = stretches.step_h, len(stretches)
        slip = int(slip_days * 24 / step_h)
        days_h = _same_day_in_each_year(hindcast, stretches, slip * step_h)
        shape = len(days_h), 2 * slip + count + spare, count + 2
        if math.prod(shape) > MOST_HEIGHTS:
            raise LimitError(
                f'Sailing {count:,} sea states through {len(days_h)} years of the hindcast "{hindcast.name}" takes '
                f"{math.prod(shape):,} heights, and the limit is {MOST_HEIGHTS:,}. Check the route's speeds, raise "
                "sea_state_h, or lower slip_days."
            )
        heights_m = np.zeros(shape, dtype=np.float32)
        at_sea = np.flatnonzero(stretches.area != NO_AREA)
        points = np.array([stretches.lat[at_sea], stretches.lon[at_sea]]).round(4).tobytes()
        for year, day_h in zip(heights_m, days_h.tolist(), strict=True):
            first, skipped = divmod(round(day_h / step_h) - slip, _BLOCK_STEPS)
            blocks = range(first, first + (skipped + len(year) - 1) // _BLOCK_STEPS + 1)
            sampled = np.concatenate([_block(hindcast, points, step_h, block) for block in blocks])
            year[:, at_sea] = sampled[skipped : skipped + len(year)]
        undelayed = np.arange(2 * slip + 1)[:, None] + np.arange(count), np.arange(count)
        covered = np.isfinite(heights_m[:, *undelayed]).mean(axis=(0, 1))
        if not covered[at_sea].any():
            raise NotCoveredError(
                f'The hindcast "{hindcast.name}" has no waves on this route. Choose one that covers it.'
            )
        return cls(heights_m, 2 * slip + 1, covered)

    @property
    def years(self) -> int:
        return len(self.heights_m)


@lru_cache(maxsize=256)
def _block(hindcast: Hindcast, points: bytes, step_h: float, block: int) -> Heights:
    """Departures a week apart share most of their blocks.

    The steps count from 1970, and so fall on a hindcast's own times: between those, its peaks would be smoothed away.
    """
    lat, lon = np.frombuffer(points).reshape(2, -1)
    hours = step_h * (block * _BLOCK_STEPS + np.arange(_BLOCK_STEPS, dtype=float))
    return hindcast.heights_m(lat, lon, hours[:, None]).astype(np.float32)


def _same_day_in_each_year(hindcast: Hindcast, stretches: Stretches, slip_h: float) -> Floats:
    first_h, last_h = hindcast.span_h()
    first, last, planned = to_times([first_h, last_h, stretches.departure_h]).astype(datetime)
    day = 28 if (planned.month, planned.day) == (2, 29) else planned.day
    days_h = np.array([to_hours(planned.replace(year, day=day)) for year in range(first.year, last.year + 1)])
    needed_h = len(stretches) * stretches.step_h + slip_h
    days_h = days_h[(days_h - slip_h >= first_h) & (days_h + needed_h <= last_h)]
    if not len(days_h):
        raise NotCoveredError(
            f'The hindcast "{hindcast.name}" runs from {first:%Y-%m-%d} to {last:%Y-%m-%d}, and so in no year from '
            f"{slip_h / 24:.0f} days before {planned:%d %B} to {needed_h / 24:.0f} days after it. "
            "Add years to it, or remove hindcast from [method]."
        )
    return days_h
