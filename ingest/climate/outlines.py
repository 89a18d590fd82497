"""The user's own sea areas, from GeoJSON (RFC 7946)."""

import json
from typing import Any

import numpy as np
import shapely
from shapely import affinity
from shapely.errors import ShapelyError
from shapely.geometry import shape

from ...models.climate.areas import Area
from ...models.core.errors import InputError
from .. import limits
from ..encodings import as_text
from ..files import Source

_LARGEST_NUMBER = 1_000_000
_NUMBER_KEYS = ("number", "area")


def read_outlines(source: Source) -> tuple[Area, ...]:
    limits.check_file(source.name, source.path, limits.DEFINITION_BYTES)
    try:
        document = json.loads(as_text(source.path.read_bytes(), source.name))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{source.name} is not valid JSON: {error}. Export it again as GeoJSON.") from None
    features = document.get("features", [document]) if isinstance(document, dict) else None
    if not features or not isinstance(features, list) or not all(isinstance(feature, dict) for feature in features):
        raise InputError(f"{source.name} holds no areas. It needs a FeatureCollection of polygons.")
    areas: dict[int, Area] = {}
    for position, feature in enumerate(features, 1):
        area = _area(feature, f"{source.name}, feature {position}")
        if areas.setdefault(area.number, area) is not area:
            raise InputError(
                f"{source.name}, feature {position}: there is already an area {area.number}. "
                "Renumber it, or join the two as a MultiPolygon."
            )
    return tuple(areas.values())


def _area(feature: dict[str, Any], place: str) -> Area:
    given = feature.get("properties")
    properties = {key.casefold(): value for key, value in given.items()} if isinstance(given, dict) else {}
    stated = str(next((properties[key] for key in _NUMBER_KEYS if key in properties), "")).removesuffix(".0")
    # A program's own "id" counts from 0 or 1, and would replace built-in areas that nobody meant.
    if not (stated.isdecimal() and len(stated) < 8 and 1 <= int(stated) <= _LARGEST_NUMBER):
        problem = f"{stated!r:.40} is not an area number" if stated else "it has no number"
        raise InputError(
            f'{place}: {problem}. Give it properties such as {{"number": 201, "name": "Bass Strait"}}. '
            "A number from 1 to 104 replaces that built-in outline."
        )
    return Area(int(stated), str(properties.get("name") or f"Area {stated}"), _outline(feature.get("geometry"), place))


def _outline(geometry: Any, place: str) -> shapely.Geometry:
    try:
        outline = shapely.force_2d(shape(geometry))
    except (ShapelyError, ValueError, TypeError, KeyError, AttributeError, IndexError):
        raise InputError(f"{place}: its geometry cannot be read. Draw it as a Polygon or a MultiPolygon.") from None
    if outline.geom_type not in ("Polygon", "MultiPolygon") or outline.is_empty:
        raise InputError(f"{place} is a {outline.geom_type} with no surface. Draw it as a Polygon or a MultiPolygon.")
    parts = shapely.get_parts(outline)
    for ring in shapely.get_rings(parts):
        _check_ring(shapely.get_coordinates(ring), place)
    for part in parts:
        if not part.is_valid:
            raise InputError(f"{place}: its outline is faulty ({shapely.is_valid_reason(part)}). Redraw it there.")
    world = shapely.box(-180, -90, 180, 90)
    turns = (affinity.translate(part, shift).intersection(world) for part in parts for shift in (0, -360, 360))
    return shapely.union_all([piece for turn in turns for piece in shapely.get_parts(turn) if piece.area > 0])


def _check_ring(points: np.ndarray, place: str) -> None:
    if (wrong := ~(np.abs(points) <= (360, 90)).all(axis=1)).any():
        lon, lat = points[wrong][0]
        raise InputError(
            f"{place}: [{lon:g}, {lat:g}] is not a position. GeoJSON has longitude first, then latitude, in degrees."
        )
    steps = np.abs(np.diff(points[:, 0]))
    if len(long := np.flatnonzero((steps > 180) & (steps != 360))):
        start, end = points[long[0] : long[0] + 2, 0]
        raise InputError(
            f"{place}: the side from longitude {start:g} to {end:g} may go either way round the earth. "
            "To cross 180 degrees, count on (170 to 190); to go the long way, add a point between."
        )
