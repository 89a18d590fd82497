"""Positions that can be read in two ways: with no hemisphere, or as `34.40 S` among degrees and minutes.

The log's other positions decide, or the ship's planned route.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ....models.core.arrays import Bools, Floats, Ints
from ....models.logs.columns import POSITION
from ....models.ship.vessel import vessel_key
from ...text.numbers import Distinct
from ..routes import PositionSample
from .mirrors import LoggedPositions, signed
from .positions import LETTERS, Coordinate, Positions
from .table import AmbiguityError, DeckTable

_SAMPLED_FIXES = 24
_BY_THE_LINE_NM = 300


def tracks(rows: Bools, ships: Distinct[str], hours: Floats) -> Iterator[tuple[str, Ints]]:
    """Each ship's rows in order of time, or in the file's if that nearly is: a date may repeat at the date line."""
    chosen, numbers = np.flatnonzero(rows), {}
    codes = ships.map(lambda name: numbers.setdefault(vessel_key(name), len(numbers))).array(int)
    chosen = chosen[np.argsort(codes[chosen], kind="stable")]
    for own in np.split(chosen, np.flatnonzero(np.diff(codes[chosen])) + 1) if len(chosen) else ():
        setbacks = np.diff(hours[own])
        setbacks = setbacks[setbacks < 0]
        in_order = len(setbacks) <= 1 and (setbacks > -24).all()
        yield ships[own[0]], own if in_order else own[np.argsort(hours[own], kind="stable")]


def with_hemispheres(table: DeckTable, positions: Positions, ships: Distinct[str], hours: Floats) -> Positions:
    """The positions with their signs. `hours` are since 1970, by the log's own clock.

    Raises `AmbiguityError` where nothing shows a hemisphere.
    """
    axes, routes = positions.axes, table.hints.routes
    plain = np.array([axis.plain and routes is not None for axis in axes], dtype=bool)
    if not plain.any() and not any(axis.unsigned.any() for axis in axes):
        return positions
    degrees, unsigned = np.column_stack(positions.usable()), np.column_stack([axis.unsigned for axis in axes])
    located = table.draft.kept & np.isfinite(degrees.sum(axis=1) + hours) & degrees.any(axis=1)
    flipped, unknown = np.zeros_like(unsigned), np.zeros_like(unsigned)
    for ship, rows in tracks(located, ships, hours):
        fixes = LoggedPositions(hours[rows], degrees[rows], unsigned[rows])
        settled, unknown[rows] = _one_ship(table, ship, fixes, plain)
        flipped[rows] = settled != fixes.degrees
        unsettled = unknown[rows] & [not axis.mostly_lettered for axis in axes]
        # A few fixes at the very line may lie on either side. They cost their positions, and not the file.
        by_the_line = (fixes.from_the_line_nm[unsettled] <= _BY_THE_LINE_NM).all()
        if not by_the_line or 2 * np.count_nonzero(unsettled.any(axis=1)) >= len(rows):
            place, which = np.argwhere(unsettled)[0]
            raise _refusal(table, ship, axes[which], int(rows[place]))
    if not flipped.any() and not unknown.any():
        return positions
    lat, lon = (_settled(table, axis, flipped[:, index], unknown[:, index]) for index, axis in enumerate(axes))
    return Positions(lat, lon)


def _one_ship(table: DeckTable, ship: str, fixes: LoggedPositions, plain: Bools) -> tuple[Floats, Bools]:
    """One ship's signed degrees, and those whose sign is unknown.

    The routes are asked for only when the log needs them, since it is then read again whenever they change.
    """
    routes = table.hints.routes
    degrees, unknown = signed(fixes) if fixes.unsigned.any() else (fixes.degrees, fixes.unsigned)
    if routes is None or not (unknown.any() or (plain.any() and routes.mirror(_sample(ship, fixes, degrees, plain)))):
        return degrees, unknown
    planned = routes.planned(ship, fixes.hours)
    unknown_alone = np.count_nonzero(unknown)
    mirrored = not unknown_alone
    if not mirrored:
        degrees, unknown = signed(fixes, planned)
    if planned and plain.any() and (mirrored or unknown.all(axis=0).any()):
        freed = plain & (fixes.degrees > 0) & (fixes.degrees < 180)
        degrees, unknown = signed(replace(fixes, unsigned=fixes.unsigned | freed), planned)
    if planned and (mirrored or np.count_nonzero(unknown) < unknown_alone):
        voyages = " and ".join(plan.voyage for plan, _ in planned)
        table.warnings.append(
            f"The positions of {ship} have no hemisphere or sign, and take those of the route of {voyages}."
        )
    return degrees, unknown


def _sample(ship: str, fixes: LoggedPositions, degrees: Floats, plain: Bools) -> PositionSample:
    rows = np.linspace(0, len(degrees) - 1, min(len(degrees), _SAMPLED_FIXES)).astype(int)
    lat, lon = degrees[rows].round(2).T
    return PositionSample(ship, fixes.hours[rows].round(1).tolist(), lat.tolist(), lon.tolist(), plain.tolist())


def _settled(table: DeckTable, axis: Coordinate, flipped: Bools, unknown: Bools) -> Coordinate:
    degrees = np.where(flipped, -axis.degrees, axis.degrees)
    if count := np.count_nonzero(flipped & ~unknown):
        table.notes.append(f"{axis.column} is read as {LETTERS[axis.name][1]} in {count} rows that do not say so.")
    if axis.mostly_lettered:
        return replace(axis, degrees=np.where(unknown, np.inf, degrees), lost=axis.lost | unknown)
    table.draft.flag(
        unknown, POSITION, "unreadable", lambda row: f"{axis.lacks_letter(row)}, and could lie on either side. Add it."
    )
    return replace(axis, degrees=np.where(unknown, np.nan, degrees), left_out=axis.left_out | unknown)


def _refusal(table: DeckTable, ship: str, axis: Coordinate, row: int) -> AmbiguityError:
    return table.ambiguity(
        f"line {table.grid.lines[row]}, {axis.lacks_letter(row)}, and neither the log's other positions nor a route of "
        f'{ship} shows which it is. Add the letters to the cells or the header, as in "Lat (S)"; or declare the '
        'voyage with its route; or set hemispheres, such as "SE", in a mapping.',
        'hemispheres = ""  # "NE", "NW", "SE" or "SW"',
    )


_TOO_MANY_FOR_CHANCE = 8
"""So many true decimals all stay under .60 in only one log of sixty."""
_NO_DIFFERENCE_DEG = 1 / 60
_STRAYING = 0.03
"""The share of her run by which a ship strays from a straight course, where her own fixes cannot tell."""


def with_dotted_settled(table: DeckTable, positions: Positions, ships: Distinct[str], hours: Floats) -> Positions:
    """The positions with each such cell read as minutes or as decimals, or else left out.

    The neighbouring fixes decide; failing those, the row's other half; failing that, the column.
    """
    axes = positions.axes
    if not any(axis.dotted.any() for axis in axes):
        return positions
    by_track = [_shown_by_track(table, axis, ships, hours) for axis in axes]
    fractions = np.concatenate([np.abs(axis.degrees[axis.dotted]) % 1 for axis in axes]).round(2)
    by_column = len(np.unique(fractions)) >= _TOO_MANY_FOR_CHANCE and not any(axis.decimal.any() for axis in axes)
    settled = []
    for axis, own, other, others in zip(axes, by_track, reversed(axes), reversed(by_track), strict=True):
        shown = np.where(own != 0, own, np.where(other.decimal, -1, others))
        alike = np.abs(_as_minutes(axis) - np.where(axis.dotted, axis.degrees, 0)) < _NO_DIFFERENCE_DEG
        settled.append(_as_minutes_where_shown(table, axis, np.where((shown == 0) & (alike | by_column), 1, shown)))
    return Positions(*settled)


def _as_minutes(axis: Coordinate) -> Floats:
    fraction, whole = np.modf(np.where(axis.dotted, axis.degrees, 0))
    return whole + (100 * fraction).round() / 60


def _shown_by_track(table: DeckTable, axis: Coordinate, ships: Distinct[str], hours: Floats) -> Floats:
    """1 where the fixes around a row show minutes, -1 where they show decimals, and 0 elsewhere."""
    shown, as_minutes = np.zeros(len(table)), _as_minutes(axis)
    for _, rows in tracks(table.draft.kept & np.isfinite(axis.degrees) & np.isfinite(hours), ships, hours):
        dotted, sure = rows[axis.dotted[rows]], rows[~axis.dotted[rows]]
        sure = sure[np.unique(hours[sure], return_index=True)[1]]
        if len(sure) < 2 or not len(dotted):
            continue
        expected, error = _dead_reckoning(hours[sure], np.unwrap(axis.degrees[sure], period=360), hours[dotted])
        minutes, decimals = (np.abs((each[dotted] - expected + 180) % 360 - 180) for each in (as_minutes, axis.degrees))
        clear = np.maximum(minutes, decimals) > np.maximum(2 * np.minimum(minutes, decimals), 3 * error)
        shown[dotted] = clear * np.sign(decimals - minutes)
    return shown


def _dead_reckoning(hours: Floats, degrees: Floats, wanted_h: Floats) -> tuple[Floats, Floats]:
    """The degrees at some times, on the line through the two nearest fixes; and by how much that may be out."""
    end = np.clip(np.searchsorted(hours, wanted_h), 1, len(hours) - 1)
    share = (wanted_h - hours[end - 1]) / (hours[end] - hours[end - 1])
    step = degrees[end] - degrees[end - 1]
    error = _STRAYING * np.abs(step) * np.minimum(np.abs(share), np.abs(share - 1))
    if len(hours) > 3:
        between = degrees[:-2] + (degrees[2:] - degrees[:-2]) * (hours[1:-1] - hours[:-2]) / (hours[2:] - hours[:-2])
        usual = np.median(np.abs(between - degrees[1:-1]))
        error = np.where((share >= 0) & (share <= 1), usual, np.maximum(error, 2 * usual))
    return degrees[end - 1] + share * step, error


def _as_minutes_where_shown(table: DeckTable, axis: Coordinate, shown: Floats) -> Coordinate:
    dotted: Bools = axis.dotted & table.draft.kept
    minutes, unknown = dotted & (shown > 0), dotted & (shown == 0)
    rule = "may have minutes or decimals after its point, and nothing shows which. Write it like the others."
    table.draft.flag(unknown, POSITION, "unreadable", lambda row: f"{axis.quote(row)} {rule}")
    for rows, outcome in ((minutes, "read as degrees and minutes"), (unknown, "left out as uncertain")):
        if rows.any():
            first = int(np.argmax(rows))
            table.warnings.append(
                f"Positions with a point among others with minutes, {outcome}: {np.count_nonzero(rows)}, "
                f"from line {table.grid.lines[first]}, {axis.quote(first)}."
            )
    degrees = np.select([minutes, unknown], [_as_minutes(axis), np.nan], axis.degrees)
    return replace(axis, degrees=degrees, left_out=axis.left_out | unknown)
