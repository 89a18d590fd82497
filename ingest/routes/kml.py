"""KML 2.2, as Google Earth and routing services write it. Positions are longitude first."""

import re
from xml.etree.ElementTree import Element

import numpy as np

from ...models.core.errors import InputError
from ...models.navigation.inputs import Waypoint
from .. import limits
from ..files.documents import validated
from .plans import Plan, hours_of, joined, number_of
from .timing import track_plan


def read_kml(root: Element, name: str) -> Plan:
    """The file's lines, joined end to start; without any its timed track; without that, its points in order."""
    lines = [_positions(each.text or "") for each in root.findall(".//{*}LineString/{*}coordinates")]
    if lines := [line for line in lines if line]:
        limits.check_route_points(name, sum(map(len, lines)))
        places = [f"{name}, line {count}" for count in range(1, len(lines) + 1)]
        return Plan(tuple(joined(map(_waypoints, lines, places), name)))
    positions = [(each.text or "").split() for each in root.findall(".//{*}Track/{*}coord")]
    times = [each.text for each in root.findall(".//{*}Track/{*}when")]
    if not positions:
        marks = [mark for mark in root.findall(".//{*}Placemark") if mark.find(".//{*}Point") is not None]
        positions = [(_positions(mark.findtext(".//{*}Point/{*}coordinates", "")) or [[]])[0] for mark in marks]
        times = [mark.findtext("{*}TimeStamp/{*}when") for mark in marks]
    if not positions:
        raise InputError(f"{name} begins with <kml>, but holds no line, track or point. Save the route as a path.")
    limits.check_route_points(name, len(positions))
    if len(times) != len(positions):
        raise InputError(f"{name}: its track has {len(positions)} positions and {len(times)} times. Export it again.")
    hours = [hours_of(text, f"{name}, point {count}: when") for count, text in enumerate(times, start=1)]
    return track_plan(_waypoints(positions, name), np.array(hours, dtype=float))


def _positions(text: str) -> list[list[str]]:
    return [position.split(",") for position in re.sub(r", +", ",", text).split()]


def _waypoints(positions: list[list[str]], place: str) -> list[Waypoint]:
    points = []
    for count, position in enumerate(positions, start=1):
        lon, lat, *_ = [*position, None, None]
        at = f"{place}, point {count}"
        given = {"lon": number_of(lon, f"{at}: longitude"), "lat": number_of(lat, f"{at}: latitude")}
        points.append(validated(given, Waypoint, at))
    return points
