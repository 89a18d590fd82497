"""GeoJSON (RFC 7946), whose positions are longitude first, and whose lines are straight in longitude and latitude."""

from collections.abc import Iterator
from typing import Any

from ...models.core.errors import InputError
from ...models.navigation.inputs import Waypoint
from ...models.navigation.sphere import distance_nm, wrap_longitude
from .. import limits
from ..files.documents import validated

_JOINED_NM = 1.0
"""The gap that may lie between the end of one line and the start of the next."""

Shape = tuple[str, Any, dict[str, Any]]
"""A Point or a LineString: its type, its coordinates, and its feature's properties."""


class GeoJsonPoint(Waypoint):
    """The leg to the next point is straight in longitude and latitude (RFC 7946, section 3.1.1)."""


def read_geojson(document: Any, name: str) -> list[Waypoint]:
    """The file's lines, joined end to start; without any, its points in order."""
    shapes = list(_shapes(document, {}, name))
    lines = [line for kind, line, _ in shapes if kind == "LineString" and isinstance(line, list)]
    limits.check_route_points(name, sum(map(len, lines)) or len(shapes))
    waypoints: list[Waypoint] = []
    for count, (_, line, properties) in enumerate((shape for shape in shapes if shape[0] == "LineString"), start=1):
        place = f"{name}, line {count}"
        points = [
            _waypoint(position, properties, ("speed_kn",) if index > 1 else ("speed_kn", "stop_h"), place, index)
            for index, position in enumerate(_listed(line, place), start=1)
        ]
        if waypoints and points:
            end, start = waypoints.pop(), points[0]
            if (gap_nm := distance_nm(end.lat, end.lon, start.lat, start.lon)) > _JOINED_NM:
                raise InputError(
                    f"{place} starts {gap_nm:,.0f} nm from the end of the line before it. "
                    "Keep one route in the file, with its lines in the order of sailing."
                )
        waypoints += points
    if waypoints:
        return [*waypoints[:-1], waypoints[-1].model_copy(update={"speed_kn": None})]
    return [
        _waypoint(position, properties, ("name", "speed_kn", "stop_h"), name, index)
        for index, (_, position, properties) in enumerate(shapes, start=1)
    ]


def _shapes(node: Any, properties: dict[str, Any], name: str) -> Iterator[Shape]:
    match node:
        case {"type": "FeatureCollection", "features": parts} | {"type": "GeometryCollection", "geometries": parts}:
            for part in _listed(parts, name):
                yield from _shapes(part, properties, name)
        case {"type": "Feature", "geometry": geometry}:
            own = node.get("properties")
            yield from _shapes(geometry, own if isinstance(own, dict) else {}, name)
        case {"type": "Point" | "LineString" as kind, "coordinates": coordinates}:
            yield kind, coordinates, properties
        case {"type": "MultiPoint" | "MultiLineString" as kind, "coordinates": parts}:
            for index, part in enumerate(_listed(parts, name)):
                yield kind.removeprefix("Multi"), part, {**properties, "stop_h": None} if index else properties
        case None | {"type": "Polygon" | "MultiPolygon"}:
            return
        case _:
            raise InputError(f"{name}: {node!r:.60} is not GeoJSON. Give the route as a LineString.")


def _listed(parts: Any, place: str) -> list[Any]:
    if not isinstance(parts, list):
        raise InputError(f"{place}: GeoJSON needs a list here, and this is {parts!r:.60}. Export the route again.")
    return parts


def _waypoint(position: Any, properties: dict[str, Any], keys: tuple[str, ...], place: str, index: int) -> Waypoint:
    place = f"{place}, point {index}"
    match position:
        case [int() | float() as lon, int() | float() as lat, *_] if abs(lat) <= 90 and abs(lon) <= 540:
            given = {key: properties[key] for key in keys if properties.get(key) not in (None, "")}
            if "name" in given:
                given["name"] = str(given["name"])
            return validated({"lat": lat, "lon": float(wrap_longitude(lon)), **given}, GeoJsonPoint, place)
    raise InputError(
        f"{place}: {position!r:.60} is not a position. GeoJSON has [longitude, latitude], in that order, "
        "in degrees of WGS 84."
    )
