"""The order, speeds and stops that the times of a track's points imply."""

from collections.abc import Sequence

import numpy as np

from ...models.core.arrays import Floats
from ...models.navigation.inputs import Waypoint
from ...models.navigation.sphere import distance_nm
from .plans import Plan

FASTEST_KN = 40
_UNDER_WAY_KN = 0.5
"""A ship that makes less in an hour is moored, at anchor or adrift."""
_STRETCH_H = 1.0
"""Speeds are taken over this long at least, since close fixes give noise."""


def track_plan(points: list[Waypoint], hours: Floats) -> Plan:
    """The points in order of their times, which are NaN where there is none."""
    order = time_order(hours)
    points = [points[index] for index in order]
    return Plan(tuple(points), as_timed=timed(points, hours[order], stops=True))


def time_order(hours: Floats) -> list[int]:
    """The indices from first to last. A point with no time stays with the one before it."""
    order = np.arange(len(hours))
    if not len(known := hours[~np.isnan(hours)]):
        return order.tolist()
    if np.sign(np.diff(known)).sum() < 0:
        order = order[::-1]
    has_time = ~np.isnan(hours[order])
    last_timed = np.maximum.accumulate(np.where(has_time, np.arange(len(order)), has_time.argmax()))
    return order[np.argsort(hours[order][last_timed], kind="stable")].tolist()


def legs_nm(points: Sequence[Waypoint]) -> Floats:
    lat, lon = np.array([(point.lat, point.lon) for point in points]).T
    return distance_nm(lat[:-1], lon[:-1], lat[1:], lon[1:])


def timed(points: list[Waypoint], hours: Floats, *, stops: bool) -> tuple[Waypoint, ...] | None:
    """The points with the speeds that their times imply, and any `stops`; None if no ship could keep to them."""
    if len(points) < 2 or np.isnan(hours[[0, -1]]).any() or (np.diff(hours[~np.isnan(hours)]) < 0).any():
        return None
    ends = [0]
    for index in range(1, len(points) - 1):
        if min(hours[index] - hours[ends[-1]], hours[-1] - hours[index]) >= _STRETCH_H:
            ends.append(index)
    ends.append(len(points) - 1)
    run_nm, taken_h = np.diff(np.cumsum([0, *legs_nm(points)])[ends]), np.diff(hours[ends])
    moving = run_nm >= _UNDER_WAY_KN * taken_h
    if (run_nm >= FASTEST_KN * taken_h).any() or not moving.any() or not (stops or (moving | (run_nm == 0)).all()):
        return None
    first, last = np.flatnonzero(moving)[[0, -1]]
    sailed = []
    # The time at rest before the ship sails and after she arrives is no part of the voyage.
    for stretch in range(first, last + 1):
        speed_kn = max(float(run_nm[stretch] / taken_h[stretch]), _UNDER_WAY_KN)
        stop_h = 0.0 if moving[stretch] else float(taken_h[stretch] - run_nm[stretch] / speed_kn)
        for index in range(ends[stretch], ends[stretch + 1]):
            sailed.append(points[index].model_copy(update={"speed_kn": speed_kn, "stop_h": stop_h}))
            stop_h = 0.0
    return (*sailed, points[ends[last + 1]])
