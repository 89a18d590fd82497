"""What the readers of route files share: their result, and the numbers, times and positions of XML."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np

from ...models.core.errors import InputError
from ...models.core.units import HOUR_S
from ...models.navigation.inputs import Waypoint
from ...models.navigation.route import Route, rhumb_points
from ...models.navigation.sphere import distance_nm
from ..files.documents import validated

_JOINED_NM = 1.0
"""The gap that may lie between the end of one line and the start of the next."""


@dataclass(frozen=True)
class Plan:
    """A file's waypoints, with the speeds and stops of one of its schedules."""

    waypoints: tuple[Waypoint, ...]
    name: str = ""
    id: str = ""
    start_h: float | None = None
    """When the schedule departs, in hours since 1970."""
    as_timed: tuple[Waypoint, ...] | None = None
    """With the speeds and stops that the points' times imply, for a voyage that has no speed."""
    warnings: tuple[str, ...] = ()


def joined(lines: Iterable[list[Waypoint]], name: str) -> list[Waypoint]:
    """The points of lines that each start where the one before ends."""
    waypoints: list[Waypoint] = []
    for count, points in enumerate(lines, start=1):
        if waypoints and points:
            end, start = waypoints.pop(), points[0]
            if (gap_nm := distance_nm(end.lat, end.lon, start.lat, start.lon)) > _JOINED_NM:
                raise InputError(
                    f"{name}, line {count} starts {gap_nm:,.0f} nm from the end of the line before it. "
                    "Keep one route in the file, with its lines in the order of sailing."
                )
        waypoints += points
    return waypoints


def leg_nm(start: Waypoint, end: Waypoint) -> float:
    lat, lon = rhumb_points(start.lat, start.lon, end.lat, end.lon) if start.rhumb_line else (start.lat, start.lon)
    return float(Route.at_speed(np.append(lat, end.lat), np.append(lon, end.lon), 1).legs_nm.sum())


def hours_of(text: str | None, place: str) -> float | None:
    """An XML time in hours since 1970. `place` ends with the name of its attribute or element."""
    if text is None or not text.strip():
        return None
    try:
        moment = datetime.fromisoformat(text.strip())
    except ValueError:
        raise InputError(f'{place}="{text:.40}" is not a time such as 1987-08-15T06:00:00Z.') from None
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp() / HOUR_S


def number_of(text: str | None, place: str) -> float:
    if text is None:
        raise InputError(f"{place} is missing. Export the route again.")
    try:
        return float(text)
    except ValueError:
        raise InputError(f'{place}="{text:.40}" is not a number. Write one such as 12.5.') from None


def waypoint_at(position: Element, name: str | None, place: str, **leg: Any) -> Waypoint:
    given = {axis: number_of(position.get(axis), f"{place}: {axis}") for axis in ("lat", "lon")}
    return validated({**given, "name": (name or "").strip() or None, **leg}, Waypoint, place)
