"""A route file of any format, told by its content, and the reader of GeoJSON (RFC 7946).

GeoJSON's positions are longitude first, and its lines are straight in longitude and latitude.
"""

import codecs
import io
import json
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree
from xml.parsers import expat

from ...models.core.errors import InputError
from ...models.navigation.inputs import Waypoint
from ...models.navigation.sphere import wrap_longitude
from .. import limits
from ..encodings import as_text
from ..files import Source
from ..files.documents import validated
from ..sheets.reading import XLS_START, ZIP_START
from .gpx import read_gpx
from .kml import read_kml
from .plans import Plan, joined
from .rtz import read_rtz

Shape = tuple[str, Any, dict[str, Any]]
"""A Point or a LineString: its type, its coordinates, and its feature's properties."""


class GeoJsonPoint(Waypoint):
    """The leg to the next point is straight in longitude and latitude (RFC 7946, section 3.1.1)."""


def read_geojson(document: Any, name: str) -> list[Waypoint]:
    """The file's lines, joined end to start; without any, its points in order."""
    shapes = list(_shapes(document, {}, name))
    lines = [line for kind, line, _ in shapes if kind == "LineString" and isinstance(line, list)]
    limits.check_route_points(name, sum(map(len, lines)) or len(shapes))
    parts = []
    for count, (_, line, properties) in enumerate((shape for shape in shapes if shape[0] == "LineString"), start=1):
        place = f"{name}, line {count}"
        points = [
            _waypoint(position, properties, ("speed_kn",) if index > 1 else ("speed_kn", "stop_h"), place, index)
            for index, position in enumerate(_listed(line, place), start=1)
        ]
        parts.append(points)
    if waypoints := joined(parts, name):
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


_MAX_BYTES = limits.DEFINITION_BYTES
_ALONE = "Export the route alone, with fewer points."


def read_route(source: Source) -> tuple[Plan, ...]:
    """The route of a GPX, RTZ, RTZP, KML, KMZ or GeoJSON file or of a table, once for each of its schedules."""
    content = _content(source)
    is_workbook = content.startswith((ZIP_START, XLS_START))
    text = "" if is_workbook else as_text(content, source.name).lstrip()
    if text.startswith("{"):
        plans = (Plan(tuple(_from_json(text, source.name))),)
    elif text.startswith("<"):
        # XML declares its own encoding, which its parser follows.
        plans = _from_xml(content.removeprefix(codecs.BOM_UTF8).lstrip(), source.name)
    elif (is_workbook or text) and (plan := _from_table(source)):
        plans = (plan,)
    else:
        raise InputError(
            f"{source.name} is not a GPX, RTZ or GeoJSON file, nor KML, nor a table whose header names a latitude "
            "and a longitude. Export the route as one of those."
        )
    if (count := len(plans[0].waypoints)) < 2:
        raise InputError(f"{source.name}: a route needs two points or more, and this has {count}.")
    return plans


def _from_table(source: Source) -> Plan | None:
    from .waypoint_table import read_waypoint_table  # other routes do not wait for the readers of positions and dates

    return read_waypoint_table(source)


def _content(source: Source) -> bytes:
    with source.path.open("rb") as stream:
        content = stream.read(_MAX_BYTES + 1)
    if content.startswith(b"PK") and len(content) <= _MAX_BYTES:
        content = _unpacked(content, source.name)
    if len(content) > _MAX_BYTES:
        raise InputError(f"{source.name} is over {_MAX_BYTES // 10**6} MB. {_ALONE}")
    return content


def _unpacked(content: bytes, name: str) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = archive.namelist()
            if "[Content_Types].xml" in members or "content.xml" in members:  # a workbook
                return content
            routes = [member for member in members if member.lower().endswith((".rtz", ".kml"))]
            if len(routes) != 1:
                raise InputError(
                    f"{name} holds {len(routes)} RTZ files or KML files, and an RTZP or KMZ has one. Unpack the route."
                )
            with archive.open(routes[0]) as stream:
                return stream.read(_MAX_BYTES + 1)
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError) as error:
        raise InputError(f"{name} cannot be unpacked: {error}. Export the route again.") from None


def _from_json(text: str, name: str) -> list[Waypoint]:
    limits.check_count(name, text.count("[") + text.count("{"), limits.ROUTE_ELEMENTS, "brackets", _ALONE)
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name} is not valid JSON: {error}. Export the route again.") from None
    return read_geojson(document, name)


def _from_xml(content: bytes, name: str) -> tuple[Plan, ...]:
    try:
        _check_xml(content, name)
        root = ElementTree.fromstring(content)
    except (ElementTree.ParseError, expat.ExpatError, ValueError, LookupError) as error:
        raise InputError(f"{name} is not valid XML: {error}. Export the route again, as UTF-8.") from None
    kind = root.tag.rpartition("}")[2]
    if kind == "kml":
        return (read_kml(root, name),)
    if kind not in ("gpx", "route"):
        raise InputError(f"{name} is XML that begins with <{kind}>, not GPX, RTZ or KML. Export one of those.")
    return (read_gpx(root, name),) if kind == "gpx" else read_rtz(root, name)


def _check_xml(content: bytes, name: str) -> None:
    """In a pass that keeps nothing. An entity can make a small file a large one, and no route needs one."""
    depth = elements = 0

    def start(*_: object) -> None:
        nonlocal depth, elements
        depth, elements = depth + 1, elements + 1
        limits.check_count(name, depth, limits.DEPTH, "levels of nesting", "Export the route again.")
        limits.check_count(name, elements, limits.ROUTE_ELEMENTS, "elements or more", _ALONE)

    def end(_: str) -> None:
        nonlocal depth
        depth -= 1

    def entity(called: str, *_: object) -> None:
        raise InputError(f'{name} declares the entity "{called:.40}". Export the route again, with no DOCTYPE.')

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler, parser.EntityDeclHandler = start, end, entity
    parser.Parse(content, True)
