"""GPX 1.0 and 1.1, with the speeds and stops that OpenCPN keeps in a route's extensions."""

from itertools import pairwise
from xml.etree.ElementTree import Element

import numpy as np

from ...models.core.arrays import Floats
from ...models.core.errors import InputError
from ...models.navigation.inputs import Waypoint
from .. import limits
from ..files.documents import validated
from .plans import Plan, hours_of, leg_nm, number_of, waypoint_at
from .timing import FASTEST_KN, legs_nm, time_order, timed

_TRACK_GAP_H = 24
_SHORTEST_STOP_H = 0.1


def read_gpx(root: Element, name: str) -> Plan:
    """The file's route; without one its track; without that, its waypoints."""
    if routes := [found for found in root.findall("{*}rte") if found.find("{*}rtept") is not None]:
        if len(routes) > 1:
            raise _several(routes, "routes", name)
        return _route(routes[0], name, rhumb_lines="opencpn" in root.get("creator", "").casefold())
    if tracks := [found for found in root.findall("{*}trk") if found.find("{*}trkseg/{*}trkpt") is not None]:
        return _track(tracks, name)
    points, hours, _ = _points(root.findall("{*}wpt"), name)
    # A mark's time is often that of its making, so it gives the order only if a ship could keep to it.
    in_time = time_order(hours)
    if as_timed := timed([points[index] for index in in_time], hours[in_time], stops=False):
        return Plan(tuple(points[index] for index in in_time), as_timed=as_timed)
    return Plan(tuple(points))


def _several(lines: list[Element], kind: str, name: str) -> InputError:
    names = ", ".join(f'"{found.findtext("{*}name") or "unnamed"}"' for found in lines[:6])
    return InputError(f"{name} holds {len(lines)} {kind} ({names}). Export the voyage's alone.")


def _points(elements: list[Element], name: str, **leg: bool) -> tuple[list[Waypoint], Floats, list[str]]:
    """The points, their times (NaN where there is none), and what is wrong with the times that cannot be read."""
    limits.check_route_points(name, len(elements))
    points, hours, faults = [], [], []
    for count, element in enumerate(elements, start=1):
        place = f"{name}, point {count}"
        points.append(waypoint_at(element, element.findtext("{*}name"), place, **leg))
        try:
            hours.append(hours_of(element.findtext("{*}time"), f"{place}: time"))
        except InputError as error:
            hours.append(None)
            faults.append(str(error))
    return points, np.array(hours, dtype=float), faults


def _track(tracks: list[Element], name: str) -> Plan:
    """In order of time. Several tracks are one if each begins where and when another ends, as a day's track does."""
    parts = [track.findall("{*}trkseg/{*}trkpt") for track in tracks]
    points, hours, faults = _points([element for part in parts for element in part], name)
    order = time_order(hours)
    points, hours = [points[index] for index in order], hours[order]
    if len(tracks) > 1:
        joins = np.flatnonzero(np.diff(np.repeat(np.arange(len(parts)), [*map(len, parts)])[order]))
        gaps_h = np.diff(hours)[joins]
        reachable = legs_nm(points)[joins] <= FASTEST_KN * np.maximum(gaps_h, 1)
        if len(joins) != len(tracks) - 1 or not (reachable & (gaps_h <= _TRACK_GAP_H)).all():
            raise _several(tracks, "tracks", name)
    warnings = tuple(f"{fault} Points with no time keep their place in the file." for fault in faults[:1])
    return Plan(tuple(points), as_timed=timed(points, hours, stops=True), warnings=warnings)


def _route(route: Element, name: str, *, rhumb_lines: bool) -> Plan:
    """In the file's order, which GPX defines as that of sailing: the times may be those of the points' making."""
    elements = route.findall("{*}rtept")
    points, hours, _ = _points(elements, name, rhumb_line=rhumb_lines)
    as_timed = timed(points, hours, stops=False)
    own = [element.find("{*}extensions/{*}rte_properties") for element in elements]
    legs = [{} if found is None else found.attrib for found in own]
    route_kn = _speed_kn(route.findtext("{*}extensions/{*}planned_speed"), f"{name}: planned_speed")
    clock_h = hours_of(route.findtext("{*}extensions/{*}planned_departure"), f"{name}: planned_departure")
    for index, (start, end) in enumerate(pairwise(points.copy())):
        place = f"{name}, point {index + 1}"
        # OpenCPN keeps a leg's speed with the point at which it ends.
        speed_kn = _speed_kn(legs[index + 1].get("planned_speed"), f"{name}, point {index + 2}: planned_speed")
        speed_kn, stop_h = speed_kn or route_kn, 0.0
        if (leaves_h := hours_of(legs[index].get("etd"), f"{place}: etd")) is not None:
            if index and clock_h is not None and leaves_h - clock_h >= _SHORTEST_STOP_H:
                stop_h = leaves_h - clock_h
            clock_h = leaves_h
        if speed_kn or stop_h:
            points[index] = validated({**start.model_dump(), "speed_kn": speed_kn, "stop_h": stop_h}, Waypoint, place)
        clock_h = clock_h + leg_nm(start, end) / speed_kn if clock_h is not None and speed_kn else None
    return Plan(tuple(points), as_timed=None if route_kn else as_timed)


def _speed_kn(text: str | None, place: str) -> float | None:
    """None where none is set, which OpenCPN writes as 0. Its decimal mark may be that of its user's language."""
    return (number_of(text.replace(",", "."), place) or None) if text and text.strip() else None
