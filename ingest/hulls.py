"""A vessel's hull: a table of offsets, a box, or a form generated from the main particulars."""

from collections.abc import Iterator

import numpy as np

from ..models.core.arrays import Floats
from ..models.core.errors import InputError
from ..models.core.units import unit_named
from ..models.hulls.forms import box_hull, generated_hull
from ..models.hulls.hull import Hull
from ..models.hulls.hydrostatics import check_freeboard
from ..models.ship.condition import Condition
from ..models.ship.vessel import Vessel
from . import limits
from .files import Files, Source
from .sheets import Table, read_sheets

_COLUMNS = (("x_from_ap_m", "x", "x_m"), ("half_breadth_m", "y", "y_m"), ("z_above_base_m", "z", "z_m"))
_LENGTH_RANGE_PER_LPP = (0.85, 1.3)
_BEAM_TOLERANCE = 0.1


def load_hull(vessel: Vessel, vessel_source: Source | None, condition: Condition | None, files: Files) -> Hull | None:
    """None where the vessel names no hull and `lacking_for_hull` lists something.

    An error about the condition names no file: the caller knows which that is.
    """
    if vessel.hull is None and not lacking_for_hull(vessel, condition):
        return generate_hull(vessel, condition)
    return stated_hull(vessel, vessel_source, files)


def stated_hull(vessel: Vessel, vessel_source: Source | None, files: Files) -> Hull | None:
    """The box or the offsets that the vessel's file names, if it does."""
    if vessel.hull is None:
        return None
    place = vessel_source.name if vessel_source else vessel.name
    if vessel.hull.strip().casefold() == "box":
        if not (vessel.lpp_m and vessel.beam_m and vessel.depth_m):
            raise InputError(f'{place}: hull = "box" needs lpp_m, beam_m and depth_m. Give all three.')
        return box_hull(vessel.lpp_m, vessel.beam_m, vessel.depth_m)
    name = vessel_source.beside(vessel.hull) if vessel_source else vessel.hull
    if not files.versions(name):
        raise InputError(f'{place}, hull: there is no file {name}. Name a table of offsets, or write hull = "box".')
    return files.read(name, read_offsets, vessel.lpp_m, vessel.beam_m, vessel.depth_m)


def lacking_for_hull(vessel: Vessel, condition: Condition | None) -> list[str]:
    """The keys without which no form can be generated."""
    lacking = [f"the vessel's {key}" for key in ("lpp_m", "beam_m", "depth_m") if getattr(vessel, key) is None]
    return lacking + [key for key in ("displacement_t", "draft_m") if getattr(condition, key, None) is None]


def generate_hull(vessel: Vessel, condition: Condition | None) -> Hull:
    condition = condition or Condition()
    if not (vessel.lpp_m and vessel.beam_m and vessel.depth_m and condition.draft_m and condition.displacement_t):
        raise InputError(f"no hull can be generated without {', '.join(lacking_for_hull(vessel, condition))}.")
    check_freeboard(condition.draft_m, condition.trim_m, vessel.depth_m)
    return generated_hull(
        lpp_m=vessel.lpp_m,
        beam_m=vessel.beam_m,
        depth_m=vessel.depth_m,
        draft_m=condition.draft_m,
        displacement_t=condition.displacement_t,
        lcb_m=None if condition.trim_m else condition.lcg_from_ap_m,
    )


def read_offsets(source: Source, lpp_m: float | None, beam_m: float | None, depth_m: float | None) -> Hull:
    """A row for each point, and each station's points in order along its side.

    The particulars, where they are known, check the table's units. Sides that end below `depth_m` go on vertically.
    """
    sheets = read_sheets(source, most_bytes=limits.DEFINITION_BYTES)
    if not (tables := Table.find_all(sheets, lambda keys: all(map(keys.intersection, _COLUMNS)))):
        raise InputError(
            f"{source.name}: no row names the columns of a table of offsets. "
            f"Name them {', '.join(names[0] for names in _COLUMNS)}.{sheets[0].how_read}"
        )
    sheet = tables[0].sheet
    stations: dict[float, list[tuple[float, float]]] = {}
    for x, y, z in _points(tables[0]):
        stations.setdefault(x, []).append((y, z))
    if not 3 <= len(stations) <= limits.STATIONS:
        raise InputError(
            f"{sheet.place}: there are {len(stations)} stations. Give 3 to {limits.STATIONS}; 21 is usual."
        )
    x_m = np.array(sorted(stations))
    outlines = [_outline(stations[x], f"{sheet.place}, station at {x:g} m") for x in x_m]
    top_m = max(points[-1, 1] for points in outlines)
    if depth_m and depth_m > top_m:
        outlines = [np.vstack([p, (p[-1, 0], depth_m)]) if p[-1, 1] > 0.99 * top_m else p for p in outlines]
    hull = Hull.of(lpp_m or float(x_m[-1]), x_m, outlines)
    _check_size(hull, beam_m, sheet.place)
    return hull


def _points(table: Table) -> Iterator[tuple[float, float, float]]:
    columns = [table.column(*names) or 0 for names in _COLUMNS]
    for row in table.rows:
        if all(unit_named(row.cells[column], ["m"]) for column in columns):
            continue
        table.check_width(row)
        x, y, z = (table.number(row.cells[column], row.line, column) for column in columns)
        if y < 0:
            raise table.error(f"the half-breadth is {y:g}. Give one side, from 0 up.", row.line)
        yield x, y, z


def _outline(points: list[tuple[float, float]], place: str) -> Floats:
    import shapely

    if len(points) > limits.STATION_POINTS:
        raise InputError(f"{place}: there are {len(points)} points. Give at most {limits.STATION_POINTS}.")
    outline = np.array(points)
    y, z = outline.T
    if np.trapezoid(y, z) < 0 or (not y.any() and z[0] > z[-1]):
        outline = outline[::-1]
    if len(set(points)) > 2 and not shapely.LineString(outline).is_simple:
        raise InputError(f"{place}: the outline crosses itself. List its points in order, from the keel to the deck.")
    return outline


def _check_size(hull: Hull, beam_m: float | None, place: str) -> None:
    first, last = hull.x_m[[0, -1]]
    shortest, longest = _LENGTH_RANGE_PER_LPP
    if hull.lpp_m <= 0 or not (shortest <= (last - first) / hull.lpp_m <= longest and abs(first) < 0.2 * hull.lpp_m):
        raise InputError(
            f"{place}: the stations run from {first:g} to {last:g}, for a length of {hull.lpp_m:g} m between "
            "perpendiculars. Give them in metres forward of the aft perpendicular, and check the vessel's lpp_m."
        )
    if hull.beam_m == 0 or (beam_m and abs(hull.beam_m / beam_m - 1) > _BEAM_TOLERANCE):
        raise InputError(
            f"{place}: the greatest half-breadth is {hull.beam_m / 2:g}"
            + (f", but the vessel's beam_m is {beam_m:g}" if beam_m else "")
            + ". Give half-breadths in metres."
        )
