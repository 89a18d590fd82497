"""A passage plan or a track as a table, with one waypoint in each row."""

import math
import re
from typing import Any

import numpy as np
import pyarrow as pa

from ...models.core.arrays import Floats
from ...models.core.errors import InputError
from ...models.navigation.inputs import Waypoint
from .. import limits
from ..files import Source
from ..files.documents import validated
from ..logs.deck.positions import LETTERS, position_halves, read_angle
from ..sheets import Row, Table, read_sheets
from ..text.date_columns import UtcTimes
from .plans import Plan
from .timing import timed, track_plan

_OF_A_POINT = r"(?:(?:wp|wpt|waypoint|position|pos)_)?"
_AXES = {
    "lat": re.compile(rf"{_OF_A_POINT}lat(itude)?(_.*)?"),
    "lon": re.compile(rf"{_OF_A_POINT}(lon|lng|long|longitude)(_.*)?"),
}
_POSITION = re.compile(r"(position|posn?|coordinates|lat(itude)?_lon(g|gitude)?)(_.*)?")
_PART = re.compile(r"|deg(rees)?|min(utes)?|sec(onds)?|n_?s|e_?w|hem(isphere)?")
_SPEED = re.compile(r"((leg|plan|planned|plan_leg)_)?(speed|spd|sog)(_(kn|kts?|to_next.*))?")
_STOP = re.compile(r"(stop|stay)_(h|hrs?|hours)")
_LEG = re.compile(r"(leg|sail|sailing|line|geometry)(_?(type|mode))?|rl_gc|gc_rl")
_ETA = re.compile(r"eta(_.*)?")
_TIME = re.compile(r"(base)?(date_?)?time(stamp)?(_.*)?|date(_.*)?|utc")
_DISTANCE = re.compile(r"(leg_)?dist(ance)?(_(nm|to_next.*))?")
_SUMMARY = re.compile(r"((sub|grand )?totals?|sum|average|mean):?", re.IGNORECASE)
_GREAT_CIRCLE = re.compile(r"g\.?/?c\.?|great.*|ortho.*", re.IGNORECASE)


class _WaypointTable(Table):
    def is_comment(self, row: Row) -> bool:
        return super().is_comment(row) or any(_SUMMARY.fullmatch(cell) for cell in row.cells[:2])


def read_waypoint_table(source: Source) -> Plan | None:
    """None if no row of the file is a header with a position."""
    tables = _WaypointTable.find_all(read_sheets(source, most_bytes=limits.DEFINITION_BYTES), _has_position)
    tables = [table for table in tables if not table.sheet.hidden] or tables
    if len(tables) > 1:
        sheets = ", ".join(f'"{table.sheet.name}"' for table in tables[:6])
        raise InputError(f"{source.name} has waypoints on the sheets {sheets}. Keep the voyage's alone.")
    if not tables:
        return None
    table = tables[0]
    limits.check_route_points(source.name, len(table.rows))
    for row in table.rows:
        if any(table.sheet.number(cell) is not None for cell in row.cells[len(table.keys) :]):
            raise table.width_error(row.line, len(row.cells))
    texts = {row: pair for row, pair in zip(table.rows, _position_texts(table), strict=True) if _has_digits(pair)}
    if len(rows := list(texts)) < 2:
        raise table.error(f"a route needs two points or more, and this has {len(rows)}.")
    lat, lon = (_degrees(table, axis, {row: texts[row][half] for row in rows}) for half, axis in enumerate(LETTERS))
    places = [f"{table.sheet.place} line {row.line}" for row in rows]
    given: list[dict[str, Any]] = [{"lat": north, "lon": east} for north, east in zip(lat, lon, strict=True)]
    hours = _hours(table, rows, _TIME)
    if is_plan := hours is None or bool(_columns(table, _ETA)):
        _add_legs(table, rows, given)
    points = [validated(keys, Waypoint, place) for keys, place in zip(given, places, strict=True)]
    if not is_plan and hours is not None:
        return track_plan(points, hours)
    etas = _hours(table, rows, _ETA)
    gaps = [row.line for row in table.rows if row not in texts and rows[0].line < row.line < rows[-1].line]
    warnings = tuple(f"{table.sheet.place} line {line} has no position, and is left out." for line in gaps[:3])
    has_speeds = any(point.speed_kn for point in points)
    as_timed = None if etas is None or has_speeds else timed(points, etas, stops=False)
    return Plan(tuple(points), as_timed=as_timed, warnings=warnings)


def _has_position(keys: set[str]) -> bool:
    return all(any(map(form.fullmatch, keys)) for form in _AXES.values()) or any(map(_POSITION.fullmatch, keys))


def _has_digits(texts: tuple[str, str]) -> bool:
    """A row of units or totals has none."""
    return any(map(str.isdigit, "".join(texts)))


def _columns(table: Table, form: re.Pattern[str]) -> list[int]:
    return [index for index, key in enumerate(table.keys) if form.fullmatch(key)]


def _position_texts(table: Table) -> list[tuple[str, str]]:
    """Each row's latitude and longitude, which may each lie over several cells, or both in one."""
    if not all(_columns(table, form) for form in _AXES.values()):
        column = _columns(table, _POSITION)[0]
        return [position_halves(row.cells[column]) for row in table.rows]
    spans = []
    for form in _AXES.values():
        first = last = _columns(table, form)[0]
        while last + 1 < len(table.keys) and any(each.fullmatch(table.keys[last + 1]) for each in (form, _PART)):
            last += 1
        spans.append(slice(first, last + 1))
    return [(" ".join(row.cells[spans[0]]).strip(), " ".join(row.cells[spans[1]]).strip()) for row in table.rows]


def _degrees(table: Table, axis: str, texts: dict[Row, str]) -> list[float]:
    letters = " or ".join(LETTERS[axis])
    angles = {row: read_angle(text, LETTERS[axis], "deg") for row, text in texts.items()}
    has_signs = any(angle.signed for angle in angles.values())
    has_letters = any(angle.lettered for angle in angles.values())
    for row, angle in angles.items():
        if not math.isfinite(angle.degrees):
            raise table.error(
                f'"{texts[row]:.40}" is not a position. Write one such as 34°12.5\'S or -34.21.', row.line
            )
        if axis == "lat" and abs(angle.degrees) > 90:
            raise table.error(f'"{texts[row]:.40}" is no latitude. Check that the columns are not swapped.', row.line)
        is_bare = not (angle.lettered or angle.signed) and angle.degrees % 180
        if is_bare and (has_letters or (angle.has_minutes and not has_signs)):
            raise table.error(f'"{texts[row]:.40}" has no {letters}. Add it.', row.line)
    return [angle.degrees for angle in angles.values()]


def _hours(table: Table, rows: list[Row], form: re.Pattern[str]) -> Floats | None:
    """Since 1970, from a column or from one each for the date and the time. None if they hold no dates."""
    columns = _columns(table, form)
    for taken in (columns[:2], columns[:1]):
        cells = pa.array([" ".join(row.cells[column] for column in taken) for row in rows], pa.string())
        times = UtcTimes.read(cells)
        if times.needs_order.any() and form is _TIME:
            row = int(times.needs_order.argmax())
            raise table.error(f'"{cells[row].as_py():.40}" {times.problem(row)}', rows[row].line)
        if 2 * np.count_nonzero(np.isfinite(times.seconds)) > len(rows):
            return times.seconds / 3600
    return None


def _add_legs(table: Table, rows: list[Row], points: list[dict[str, Any]]) -> None:
    """Give each point its stop, and the speed and the kind of the leg that leaves it."""
    for point in points:
        point["rhumb_line"] = True
    for column in _columns(table, _LEG):
        kinds = [bool(_GREAT_CIRCLE.fullmatch(row.cells[column])) for row in rows]
        for point, is_great_circle in zip(points, _leaving(table, rows, column, kinds), strict=False):
            point["rhumb_line"] &= not is_great_circle
    for column in _columns(table, _SPEED)[:1]:
        for point, speed_kn in zip(points, _leaving(table, rows, column, _numbers(table, rows, column)), strict=False):
            point["speed_kn"] = speed_kn or None
    for column in _columns(table, _STOP)[:1]:
        for point, stop_h in zip(points[1:-1], _numbers(table, rows, column)[1:], strict=False):
            point["stop_h"] = stop_h


def _is_blank(table: Table, cell: str) -> bool:
    return not cell.strip("-. ") or table.sheet.number(cell) == 0


def _numbers(table: Table, rows: list[Row], column: int) -> list[float]:
    cells = [(row.cells[column], row.line) for row in rows]
    return [0.0 if _is_blank(table, cell) else table.number(cell, line, column) for cell, line in cells]


def _leaving(table: Table, rows: list[Row], column: int, values: list[Any]) -> list[Any]:
    """A value for each leg: a blank first row shows that rows describe the leg before, a blank last the leg after."""
    if len(set(values)) == 1 or "next" in table.keys[column]:
        return values[:-1]
    for shown_by in (column, *_columns(table, _DISTANCE)):
        first, last = (_is_blank(table, row.cells[shown_by]) for row in (rows[0], rows[-1]))
        if first != last:
            return values[1:] if first else values[:-1]
    raise table.error(
        "nothing shows whether a row's value is for the leg before it or after it. "
        "Clear the first row's for the leg before, or the last row's for the leg after.",
        column=column,
    )
