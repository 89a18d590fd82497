"""A route file of any format, told by its content."""

import codecs
import io
import json
import zipfile
import zlib
from xml.etree import ElementTree
from xml.parsers import expat

from ...models.core.errors import InputError
from ...models.navigation.inputs import Waypoint
from .. import limits
from ..encodings import as_text
from ..files import Source
from .geojson import read_geojson
from .xml_routes import read_gpx, read_rtz

_MAX_BYTES = limits.DEFINITION_BYTES
_ALONE = "Export the route alone, with fewer points."


def read_route(source: Source) -> tuple[Waypoint, ...]:
    """The waypoints of a GPX, RTZ, RTZP or GeoJSON file."""
    content = _content(source)
    text = as_text(content, source.name).lstrip()
    if text.startswith("{"):
        waypoints = _from_json(text, source.name)
    elif text.startswith("<"):
        # XML declares its own encoding, which its parser follows.
        waypoints = _from_xml(content.removeprefix(codecs.BOM_UTF8).lstrip(), source.name)
    else:
        raise InputError(f"{source.name} is not a GPX, RTZ or GeoJSON file. Export the route as one of those.")
    if len(waypoints) < 2:
        raise InputError(f"{source.name}: a route needs two points or more, and this has {len(waypoints)}.")
    return tuple(waypoints)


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
            routes = [member for member in archive.namelist() if member.lower().endswith(".rtz")]
            if len(routes) != 1:
                raise InputError(f"{name} holds {len(routes)} RTZ files, and an RTZP has one. Unpack the route.")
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


def _from_xml(content: bytes, name: str) -> list[Waypoint]:
    try:
        _check_xml(content, name)
        root = ElementTree.fromstring(content)
    except (ElementTree.ParseError, expat.ExpatError, ValueError, LookupError) as error:
        raise InputError(f"{name} is not valid XML: {error}. Export the route again, as UTF-8.") from None
    kind = root.tag.rpartition("}")[2]
    if kind not in ("gpx", "route"):
        raise InputError(f"{name} is XML that begins with <{kind}>, not GPX or RTZ. Export the route as one of those.")
    return read_gpx(root, name) if kind == "gpx" else read_rtz(root, name)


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
