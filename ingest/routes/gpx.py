"""GPX 1.0 and 1.1."""

from xml.etree.ElementTree import Element

from ...models.core.errors import InputError
from ...models.navigation.inputs import Waypoint
from .. import limits
from .elements import waypoint_at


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
        waypoint_at(point, point.findtext("{*}name"), f"{name}, point {count}")
        for count, point in enumerate(points, start=1)
    ]
