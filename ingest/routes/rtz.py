"""Routes in XML: GPX 1.0 and 1.1, and RTZ 1.0 to 1.2, the route exchange format of ECDIS (IEC 61174)."""

import re
from datetime import UTC, datetime
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np

from ...models.core.errors import InputError
from ...models.core.units import HOUR_S
from ...models.navigation.inputs import Waypoint
from ...models.navigation.route import Route, rhumb_points
from .. import limits
from ..files.documents import validated

_NUMBER = r"(\d+(?:\.\d+)?)"
_STAYS = (
    re.compile(rf"P(?:0+Y)?(?:0+M)?(?:{_NUMBER}D)?(?:T(?:{_NUMBER}H)?(?:{_NUMBER}M)?(?:{_NUMBER}S)?)?"),
    re.compile(rf"(?:(\d+)\.)?(\d+):(\d+)(?::{_NUMBER})?Z?"),
)
"""Days, hours, minutes and seconds, as an ISO 8601 duration and as a time of day."""


def read_gpx(root: Element, name: str) -> list[Waypoint]:
    """The file's route; without one its track; without that, its waypoints in order."""
    points = root.findall("{*}wpt")
    for kind, line, point in (("routes", "{*}rte", "{*}rtept"), ("tracks", "{*}trk", "{*}trkseg/{*}trkpt")):
        lines = [found for found in root.findall(line) if found.find(point) is not None]
        if len(lines) > 1:
            names = ", ".join(f'"{found.findtext("{*}name") or "unnamed"}"' for found in lines[:6])
            raise InputError(f"{name} holds {len(lines)} {kind} ({names}). Export the voyage's alone.")
        if lines:
            points = lines[0].findall(point)
            break
    limits.check_route_points(name, len(points))
    return [
        _waypoint_at(point, point.findtext("{*}name"), f"{name}, point {count}")
        for count, point in enumerate(points, start=1)
    ]


def read_rtz(root: Element, name: str) -> list[Waypoint]:
    """The waypoints, each with the leg that leaves it. In RTZ a waypoint describes the leg that ends at it."""
    elements = root.findall("{*}waypoints/{*}waypoint")
    limits.check_route_points(name, len(elements))
    places = [f"{name}, waypoint {count}" for count in range(1, len(elements) + 1)]
    default = _is_rhumb_line(root.find("{*}waypoints/{*}defaultWaypoint"), True, f"{name}, defaultWaypoint")
    rhumb_lines = [_is_rhumb_line(element, default, place) for element, place in zip(elements, places, strict=True)]
    points = []
    for element, place, leaving in zip(elements, places, [*rhumb_lines[1:], False], strict=False):
        if (position := element.find("{*}position")) is None:
            raise InputError(f"{place}: it has no position. Export the route again.")
        points.append(_waypoint_at(position, element.get("name"), place, rhumb_line=leaving))

    schedule = _schedule(root, name)
    entries = [schedule.get(element.get("id", ""), Element("none")) for element in elements]
    for index in range(len(points) - 1):
        timing: dict[str, Any] = {"stop_h": _stay_h(entries[index], places[index]) if index else 0.0}
        timing["speed_kn"] = _speed_kn(points[index : index + 2], entries[index : index + 2], places[index + 1])
        points[index] = validated({**points[index].model_dump(), **timing}, Waypoint, f"{places[index]}, schedule")
    return points


def _is_rhumb_line(waypoint: Element | None, default: bool, place: str) -> bool:
    leg = None if waypoint is None else waypoint.find("{*}leg")
    if leg is None or (geometry := leg.get("geometryType")) is None:
        return default
    if geometry.casefold() not in ("loxodrome", "orthodrome"):
        raise InputError(f'{place}: geometryType="{geometry:.40}" must be Loxodrome or Orthodrome.')
    return geometry.casefold() == "loxodrome"


def _schedule(root: Element, name: str) -> dict[str, Element]:
    """The entry of each waypoint's id. What the navigator typed overrides what the ECDIS calculated."""
    schedules = [found for found in root.findall("{*}schedules/{*}schedule") if found.find("*/*") is not None]
    if len(schedules) > 1:
        raise InputError(f"{name} holds {len(schedules)} schedules. Export the route with the one that is planned.")
    entries: dict[str, Element] = {}
    for part in ("{*}calculated/*", "{*}manual/*"):
        # Version 1.0 spells the element's name in its own way, so it is known by its attribute.
        for element in schedules[0].findall(f"{part}[@waypointId]") if schedules else ():
            entries.setdefault(element.attrib["waypointId"], Element("entry")).attrib.update(element.attrib)
    return entries


def _stay_h(entry: Element, place: str) -> float:
    if (text := entry.get("stay")) is None:
        arrives, leaves = _hours(entry, "eta", place), _hours(entry, "etd", place)
        return 0.0 if arrives is None or leaves is None else leaves - arrives
    for pattern in _STAYS:
        if match := pattern.fullmatch(text.strip()):
            days, hours, minutes, seconds = map(float, match.groups("0"))
            return 24 * days + hours + minutes / 60 + seconds / HOUR_S
    raise InputError(f'{place}: stay="{text:.40}" is not a duration. Write one such as PT36H or 12:30:00.')


def _speed_kn(ends: list[Waypoint], entries: list[Element], place: str) -> float | None:
    """A leg's stated speed, or the one that its times imply."""
    if "speed" in entries[1].attrib and (stated := _number(entries[1], "speed", place)) != 0:
        return stated
    leaves, arrives = _hours(entries[0], "etd", place), _hours(entries[1], "eta", place)
    if leaves is None and (reached := _hours(entries[0], "eta", place)) is not None:
        leaves = reached + _stay_h(entries[0], place)
    if leaves is None or arrives is None or arrives == leaves:
        return None
    start, end = ends
    lat, lon = rhumb_points(start.lat, start.lon, end.lat, end.lon) if start.rhumb_line else (start.lat, start.lon)
    length_nm = Route.at_speed(np.append(lat, end.lat), np.append(lon, end.lon), 1).legs_nm.sum()
    return float(length_nm / (arrives - leaves)) or None


def _hours(entry: Element, attribute: str, place: str) -> float | None:
    if (text := entry.get(attribute)) is None:
        return None
    try:
        moment = datetime.fromisoformat(text.strip())
    except ValueError:
        raise InputError(f'{place}: {attribute}="{text:.40}" is not a time such as 1987-08-15T06:00:00Z.') from None
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp() / HOUR_S


def _number(element: Element, attribute: str, place: str) -> float:
    text = element.get(attribute)
    if text is None:
        raise InputError(f"{place}: {attribute} is missing. Export the route again.")
    try:
        return float(text)
    except ValueError:
        raise InputError(f'{place}: {attribute}="{text:.40}" is not a number. Write one such as 12.5.') from None


def _waypoint_at(position: Element, name: str | None, place: str, **leg: Any) -> Waypoint:
    given = {axis: _number(position, axis, place) for axis in ("lat", "lon")}
    return validated({**given, "name": (name or "").strip() or None, **leg}, Waypoint, place)
