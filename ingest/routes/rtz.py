"""RTZ 1.0 to 1.2, the route exchange format of ECDIS (IEC 61174)."""

import re
from xml.etree.ElementTree import Element

from ...models.core.errors import InputError
from ...models.core.units import HOUR_S
from ...models.navigation.inputs import Waypoint
from .. import limits
from ..files.documents import validated
from .plans import Plan, hours_of, leg_nm, number_of, waypoint_at

_MOST_SCHEDULES = 20
_NUMBER = r"(\d+(?:\.\d+)?)"
_STAYS = (
    re.compile(rf"P(?:0+Y)?(?:0+M)?(?:{_NUMBER}D)?(?:T(?:{_NUMBER}H)?(?:{_NUMBER}M)?(?:{_NUMBER}S)?)?"),
    re.compile(rf"(?:(\d+)\.)?(\d+):(\d+)(?::{_NUMBER})?Z?"),
)
"""Days, hours, minutes and seconds, as an ISO 8601 duration and as a time of day."""


def read_rtz(root: Element, name: str) -> tuple[Plan, ...]:
    """A plan for each schedule. In RTZ a waypoint describes the leg that ends at it, and in a plan the next leg."""
    elements = root.findall("{*}waypoints/{*}waypoint")
    limits.check_route_points(name, len(elements))
    places = [f"{name}, waypoint {count}" for count in range(1, len(elements) + 1)]
    default = _is_rhumb_line(root.find("{*}waypoints/{*}defaultWaypoint"), True, f"{name}, defaultWaypoint")
    rhumb_lines = [_is_rhumb_line(element, default, place) for element, place in zip(elements, places, strict=True)]
    points = []
    for element, place, leaving in zip(elements, places, [*rhumb_lines[1:], False], strict=False):
        if (position := element.find("{*}position")) is None:
            raise InputError(f"{place}: it has no position. Export the route again.")
        points.append(waypoint_at(position, element.get("name"), place, rhumb_line=leaving))

    plans = []
    for schedule, parts in _schedules(root, name):
        by_id = _entries(parts)
        entries = [by_id.get(element.get("id", ""), Element("none")) for element in elements]
        start_h = _hours(entries[0], "etd", places[0]) if entries else None
        plans.append(Plan(_timed(points, entries, places), schedule.get("name", ""), schedule.get("id", ""), start_h))
    return tuple(plans) or (Plan(tuple(points)),)


def _timed(points: list[Waypoint], entries: list[Element], places: list[str]) -> tuple[Waypoint, ...]:
    timed = []
    for index, point in enumerate(points[:-1]):
        timing = {
            "stop_h": _stay_h(entries[index], places[index]) if index else 0.0,
            "speed_kn": _speed_kn(points[index : index + 2], entries[index : index + 2], places[index + 1]),
        }
        timed.append(validated({**point.model_dump(), **timing}, Waypoint, f"{places[index]}, schedule"))
    return (*timed, *points[-1:])


def _is_rhumb_line(waypoint: Element | None, default: bool, place: str) -> bool:
    leg = None if waypoint is None else waypoint.find("{*}leg")
    if leg is None or (geometry := leg.get("geometryType")) is None:
        return default
    if geometry.casefold() not in ("loxodrome", "orthodrome"):
        raise InputError(f'{place}: geometryType="{geometry:.40}" must be Loxodrome or Orthodrome.')
    return geometry.casefold() == "loxodrome"


def _schedules(root: Element, name: str) -> list[tuple[Element, list[Element]]]:
    """Each schedule that has entries, with them. What the navigator typed comes after what the ECDIS calculated."""
    # Version 1.0 spells the entries' name in its own way, so they are known by their attribute.
    found = [
        (each, each.findall("{*}calculated/*[@waypointId]"), each.findall("{*}manual/*[@waypointId]"))
        for each in root.findall("{*}schedules/{*}schedule")
    ]
    filled = [(each, calculated + manual) for each, calculated, manual in found if calculated or manual]
    limits.check_count(name, len(filled), _MOST_SCHEDULES, "schedules", "Export the route with the planned one.")
    return filled


def _entries(parts: list[Element]) -> dict[str, Element]:
    """The entry of each waypoint's id, in which later parts override earlier ones."""
    entries: dict[str, Element] = {}
    for part in parts:
        entries.setdefault(part.attrib["waypointId"], Element("entry")).attrib.update(part.attrib)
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
    if "speed" in entries[1].attrib and (stated := number_of(entries[1].get("speed"), f"{place}: speed")) != 0:
        return stated
    leaves, arrives = _hours(entries[0], "etd", place), _hours(entries[1], "eta", place)
    if leaves is None and (reached := _hours(entries[0], "eta", place)) is not None:
        leaves = reached + _stay_h(entries[0], place)
    if leaves is None or arrives is None or arrives == leaves:
        return None
    return leg_nm(*ends) / (arrives - leaves) or None


def _hours(entry: Element, attribute: str, place: str) -> float | None:
    return hours_of(entry.get(attribute), f"{place}: {attribute}")
