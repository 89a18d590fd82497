"""Which of a position's four mirror images a ship was at: from her other fixes, and from her planned routes.

Each image of each fix has a cost, and so has each step between two. A hemisphere is shown where the cheapest track
through it is clearly cheaper than the cheapest through its opposite.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....models.core.arrays import Bools, Floats
from ....models.navigation.sphere import distance_nm, unit_vectors
from ..routes import MIRRORS, PlannedRoute

_CLEARLY = 1.25
_CROSSING = 0.5
"""Of the equator, Greenwich or 180 degrees, where the track comes nearest to it. To and fro is still not clear."""
_CROSSING_ELSEWHERE = 6.0
_IMPOSSIBLE = 1e4
_TOO_EARLY = 2.0

FASTEST_KN, FIX_ERROR_NM = 25, 20
SILENCE_H = 72
_ON_ROUTE_NM, _NEAR_ROUTE_NM, _FAR_NM = 30, 600, 1500
_TWICE_AS_FAR = np.log(4)
"""An image has a cost only where it is more than twice as far from the route as another."""


@dataclass(frozen=True, eq=False)
class LoggedPositions:
    """One ship's, in order."""

    hours: Floats
    degrees: Floats
    """A row of latitude and longitude for each."""
    unsigned: Bools
    """Which of `degrees` may have the other sign."""

    @cached_property
    def from_the_line_nm(self) -> Floats:
        """From the equator; and from Greenwich or 180 degrees, whichever is nearer."""
        lat, lon = np.abs(self.degrees).T
        return 60 * np.column_stack([lat, np.minimum(lon, 180 - lon) * np.cos(np.radians(lat))])

    @cached_property
    def nearest_the_line(self) -> Bools:
        padded = np.pad(self.from_the_line_nm, ((1, 1), (0, 0)), constant_values=np.inf)
        return (padded[1:-1] <= padded[:-2]) & (padded[1:-1] <= padded[2:])


def signed(fixes: LoggedPositions, planned: Sequence[tuple[PlannedRoute, Bools]] = ()) -> tuple[Floats, Bools]:
    """The degrees with their likeliest signs, and those of which nothing shows the sign."""
    # A fix that has its signs cuts the track, so only those next to an unsigned one have a say.
    bears = np.convolve(fixes.unsigned.any(axis=1), np.ones(3))[1:-1] > 0
    hours, images = fixes.hours[bears], fixes.degrees[bears, None] * MIRRORS
    costs = np.where(((MIRRORS > 0) | fixes.unsigned[bears, None]).all(axis=2), 0, np.inf)
    steps = _step_costs(hours, images, fixes.nearest_the_line[bears])
    _add_route_costs(costs, steps, hours, images, [(plan, rows[bears]) for plan, rows in planned])
    through = _cheapest_through(costs, steps)
    margin = np.column_stack(
        [through[:, sign < 0].min(axis=1) - through[:, sign > 0].min(axis=1) for sign in MIRRORS.T]
    )
    degrees, unknown = fixes.degrees.copy(), np.zeros_like(fixes.unsigned)
    degrees[bears] *= np.where(margin < 0, -1, 1)
    unknown[bears] = np.abs(margin) < _CLEARLY
    return _between_neighbours(fixes, degrees, unknown)


def _step_costs(hours: Floats, images: Floats, nearest_the_line: Bools) -> Floats:
    """For each step, from each image to each image of the next fix. Only the crossing of a line costs anything."""
    span_h = np.abs(np.diff(hours))
    # A date that is repeated at the date line makes a step of no time.
    span_h = np.maximum(span_h, np.median(span_h)) if len(span_h) else span_h
    start, end = images[:-1, :, None], images[1:, None, :]
    crosses = start * end < 0
    likely = nearest_the_line[:-1] | nearest_the_line[1:] | (span_h > SILENCE_H)[:, None]
    costs = (crosses * np.where(likely, _CROSSING, _CROSSING_ELSEWHERE)[:, None, None]).sum(axis=3)
    run_nm = distance_nm(start[..., 0], start[..., 1], end[..., 0], end[..., 1])
    too_far = run_nm > (FASTEST_KN * span_h + FIX_ERROR_NM)[:, None, None]
    return costs + _IMPOSSIBLE * too_far * crosses.sum(axis=3)


def _add_route_costs(
    costs: Floats, steps: Floats, hours: Floats, images: Floats, planned: Sequence[tuple[PlannedRoute, Bools]]
) -> None:
    """Each fix goes by the latest voyage whose route passes near one of its images."""
    free = np.ones(len(hours), dtype=bool)
    for plan, rows in reversed(planned):
        off_nm, plan_h = plan.nearest(hours[:, None], images[..., 0], images[..., 1])
        off_nm = np.where(np.isinf(costs), np.inf, off_nm)
        own = rows & free & (off_nm.min(axis=1) < _NEAR_ROUTE_NM)
        free &= ~own
        distant = np.log1p((np.minimum(off_nm, _FAR_NM) / _ON_ROUTE_NM) ** 2)
        distant = np.maximum(distant - distant.min(axis=1, keepdims=True) - _TWICE_AS_FAR, 0)
        # A route that crosses a line passes two images. She cannot be at the later one yet, nor sail it backwards.
        twice = own & (np.count_nonzero((distant < _CLEARLY) & np.isfinite(costs), axis=1) > 1)
        early = plan_h > 2 * np.maximum(hours - plan.start_h, 0)[:, None] + 48
        costs += own[:, None] * distant + _TOO_EARLY * (twice[:, None] & early)
        gained_nm = (
            (plan_h[1:, None, :] - plan_h[:-1, :, None]) * plan.speed_kn * np.sign(np.diff(hours))[:, None, None]
        )
        steps += (twice[:-1] & twice[1:])[:, None, None] * np.clip(-gained_nm / _ON_ROUTE_NM, 0, 2 * _CLEARLY)


def _cheapest_through(costs: Floats, steps: Floats) -> Floats:
    """For each image of each fix, the cost of the cheapest whole track that passes through it."""
    before, after = costs.copy(), np.zeros_like(costs)
    for index in range(len(steps)):
        before[index + 1] += (before[index, :, None] + steps[index]).min(axis=0)
    for index in reversed(range(len(steps))):
        after[index] = (steps[index] + costs[index + 1] + after[index + 1]).min(axis=1)
    return before + after


def _between_neighbours(fixes: LoggedPositions, degrees: Floats, unknown: Bools) -> tuple[Floats, Bools]:
    """Settle the fixes next to a line by those before and after them, which tell more than a route can."""
    crossed = np.pad(degrees[:-1] * degrees[1:] < 0, ((1, 1), (0, 0)))
    unsure = unknown | (fixes.unsigned & fixes.nearest_the_line & (crossed[:-1] | crossed[1:]))
    sure = np.flatnonzero(~unsure.any(axis=1))
    rows = np.flatnonzero(unsure.any(axis=1))
    place = np.searchsorted(sure, rows)
    inside = (place > 0) & (place < len(sure))
    rows, start, end = rows[inside], sure[place[inside] - 1], sure[place[inside]]
    span_h = fixes.hours[end] - fixes.hours[start]
    share = np.clip((fixes.hours[rows] - fixes.hours[start]) / np.where(span_h == 0, np.inf, span_h), 0, 1)[:, None]
    _, east, north = ((1 - share) * unit_vectors(*degrees[start].T) + share * unit_vectors(*degrees[end].T)).T
    sailed = distance_nm(*degrees[start].T, *degrees[end].T) <= FASTEST_KN * np.abs(span_h) + FIX_ERROR_NM
    settled = unsure[rows] & (sailed & (np.abs(span_h) <= SILENCE_H))[:, None]
    degrees[rows] = np.where(settled, np.copysign(degrees[rows], np.column_stack([north, east])), degrees[rows])
    unknown[rows] &= ~settled
    return degrees, unknown
