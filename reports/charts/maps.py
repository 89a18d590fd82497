"""Routes and areas on a map, which is cut where they are not: at 180 degrees only if that suits them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Self

import numpy as np
import shapely
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ...models.core.arrays import Floats
from ...models.navigation.coast import land_outlines
from ...models.navigation.sphere import between, distance_nm
from .panels import MARGIN, WIDTH, Panel, Style, sheet
from .style import BLUE, GREY, INK, ORANGE, VERMILION

PLANNED = {"color": ORANGE, "lw": 4, "alpha": 0.5, "solid_capstyle": "round"}
SAILED = {"color": BLUE, "lw": 1.7}
ASSUMED = {"color": BLUE, "lw": 1.7, "ls": (0, (1, 1.4))}
ONE_OF_MANY = {"color": BLUE, "lw": 0.7, "alpha": 0.65}
START = {"marker": "o", "ms": 5, "mfc": "white", "mec": INK, "ls": ""}
LAST_FIX = {"marker": "o", "ms": 8, "mfc": INK, "mec": "white", "mew": 1.2, "ls": ""}
BEYOND_AHEAD = {"marker": "o", "ms": 4, "color": VERMILION, "mew": 0, "ls": ""}
BEYOND_DESIGN = {"marker": "^", "ms": 7, "mfc": VERMILION, "mec": "white", "mew": 0.5, "ls": ""}
BEYOND_AREA = {"marker": "^", "ms": 4.5, "mfc": "white", "mec": VERMILION, "mew": 0.9, "ls": ""}

_LAND = {"facecolor": "#e6e3db", "edgecolor": "#b3afa3", "lw": 0.35}
_AREA = {"facecolor": "#56B4E91c", "edgecolor": "#9fbdd1", "lw": 0.5}
_STEP_NM = 120
_LEAST_SPAN_DEG = 8
_TURNS = (-360, 0, 360)


@dataclass(frozen=True, eq=False)
class MapLayer:
    """Points, or great circles between them. A gap is NaN."""

    label: str
    lat: Floats
    lon: Floats
    style: Style


def great_circles(lat: Floats, lon: Floats, drawn: Any = True) -> tuple[Floats, Floats]:
    """Points along the legs that are `drawn`, of those between successive positions."""
    legs = np.flatnonzero(np.broadcast_to(drawn, len(lat) - 1))
    steps = np.ceil(distance_nm(lat[legs], lon[legs], lat[legs + 1], lon[legs + 1]) / _STEP_NM).clip(1).astype(int)
    # A leg that the next does not follow has its end as well, and then a gap.
    counts = steps + 2 * (np.diff(legs, append=-1) != 1)
    leg, step = np.repeat(legs, counts), np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    along = step / np.repeat(steps, counts)
    return between(lat[leg], lon[leg], lat[leg + 1], lon[leg + 1], np.where(along > 1, np.nan, along))


@dataclass(frozen=True)
class MapExtent:
    west: float
    south: float
    east: float
    north: float
    height: float
    """In points."""

    @classmethod
    def around(cls, lat: Floats, lon: Floats, tallest: float, width: float = WIDTH) -> Self:
        """Everything but the widest stretch of longitude that is empty, widened to fill the page."""
        known = np.unique(lon[np.isfinite(lon)] % 360)
        gaps = np.diff(known, append=known[0] + 360)
        across = 360 - gaps.max()
        middle = (known[gaps.argmax()] - across / 2 + 180) % 360 - 180
        low, high = float(np.nanmin(lat)), float(np.nanmax(lat))
        squeeze = max(np.cos(np.radians((low + high) / 2)), 0.3)
        wide, tall = (max(1.14 * each, _LEAST_SPAN_DEG) for each in (across, high - low))
        width -= MARGIN + 4
        height = float(np.clip(width * tall / (wide * squeeze), min(190, tallest), tallest))
        wide = min(max(wide, tall * width / height / squeeze), 360)
        tall = min(max(tall, wide * squeeze * height / width), 180)
        south = float(np.clip((low + high - tall) / 2, -90, 90 - tall))
        return cls(middle - wide / 2, south, middle + wide / 2, south + tall, height)

    def parts(self, shapes: Any) -> Iterator[Any]:
        """The polygons of the shapes, as far as they show."""
        shapes, least = np.asarray(shapes), ((self.east - self.west) / 300) ** 2
        west, south, east, north = shapely.bounds(shapes).T
        visible = (south <= self.north) & (north >= self.south) & ((east - west) * (north - south) > least)
        for turn in _TURNS:
            near = shapes[visible & (west <= self.east - turn) & (east >= self.west - turn)]
            cut = shapely.get_parts(
                shapely.clip_by_rect(near, self.west - turn, self.south, self.east - turn, self.north)
            )
            cut = cut[shapely.area(cut) > least]
            cut = shapely.simplify(cut, (self.east - self.west) / 1100, preserve_topology=False)
            yield from shapely.transform(
                shapely.get_parts(cut[~shapely.is_empty(cut)]), lambda xy, by=turn: xy + np.array([by, 0])
            )


@cache
def _land(resolution: str) -> Any:
    return np.array([shapely.Polygon(outline) for outline in land_outlines(resolution) if len(outline) > 3])


def route_map(
    layers: Sequence[MapLayer], outlines: Mapping[int, str], *, tallest: float = 330, width: float = WIDTH
) -> Figure | None:
    """`outlines` are areas as well-known text. The map spans the layers, or the areas if there are no layers."""
    layers = [layer for layer in layers if np.isfinite(layer.lat).any()]
    areas = {number: shapely.from_wkt(text) for number, text in outlines.items()}
    corners = shapely.get_coordinates(shapely.segmentize(list(areas.values()), 5))
    points = np.concatenate([np.c_[layer.lon, layer.lat] for layer in layers]) if layers else corners
    if not len(points):
        return None
    window = MapExtent.around(points[:, 1], points[:, 0], tallest, width)
    with sheet(window.height + 20, {layer.label: layer.style for layer in layers}, width) as figure:
        box = (MARGIN, 16, width - MARGIN - 4, window.height)
        panel = Panel(figure, box, (window.west, window.east), (window.south, window.north))
        _graticule(panel, round(9 * width / WIDTH))
        shown = {number: list(window.parts([shape])) for number, shape in areas.items()}
        panel.shapes([part.exterior.coords for parts in shown.values() for part in parts], _AREA)
        land = window.parts(_land("l" if window.east - window.west < 70 else "c"))
        panel.shapes([part.exterior.coords for part in land], _LAND)
        drawn = [_unbroken(layer, window) for layer in layers]
        for layer, (lon, lat) in zip(layers, drawn, strict=True):
            panel.line(lon, lat, layer.style, clip=True)
        taken = shapely.MultiPoint([xy for line in drawn for xy in np.column_stack(line) if np.isfinite(xy).all()])
        for number, parts in shown.items():
            if parts and (largest := max(parts, key=shapely.area)).area > ((window.east - window.west) / 40) ** 2:
                panel.text(*_clear_spot(largest, taken), str(number), color="#3d6f91")
        panel.bars([window.west], [window.east], [window.north], {"fill": False, "ec": GREY, "lw": 0.6}, window.south)
    return figure


def _clear_spot(area: Any, taken: Any) -> tuple[float, float]:
    """A place for an area's number, away from its edges and from what is drawn in it."""
    west, south, east, north = area.bounds
    x, y = (each.ravel() for each in np.meshgrid(np.linspace(west, east, 11), np.linspace(south, north, 11)))
    spots = shapely.points(x, y)
    room = np.fmin(1.5 * shapely.distance(spots, area.exterior), shapely.distance(spots, taken))
    best = np.where(shapely.contains_xy(area, x, y), room, -1).argmax()
    return x[best], y[best]


def _unbroken(layer: MapLayer, window: MapExtent) -> tuple[Floats, Floats]:
    """In the window's longitudes. A line that leaves at one edge comes in at the other."""
    lon = (layer.lon - (middle := (window.west + window.east) / 2) + 180) % 360 - 180 + middle
    jumps = np.flatnonzero(np.abs(np.diff(lon)) > 180) + 1
    return np.insert(lon, jumps, np.nan), np.insert(layer.lat, jumps, np.nan)


def _graticule(panel: Panel, most_meridians: int) -> None:
    def ticks(low: float, high: float, most: int) -> list[float]:
        found = MaxNLocator(most, steps=[1, 2, 3, 6, 10], integer=True).tick_values(low, high)
        return [float(tick) for tick in found if low + (high - low) / 40 < tick < high - (high - low) / 40]

    def named(degrees: float, sides: str) -> str:
        return f"{abs(degrees):g}°" + (sides[degrees < 0] if degrees % 180 else "")

    parallels, meridians = ticks(*panel.y, 6), ticks(*panel.x, most_meridians)
    panel.y_axis(parallels, [named(lat, "NS") for lat in parallels])
    panel.x_axis(meridians, [named((lon + 180) % 360 - 180, "EW") for lon in meridians], lines=True)
