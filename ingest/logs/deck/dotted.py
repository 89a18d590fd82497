"""`34.40 S` among degrees and minutes, which may mean 34°40' or 34.4°: 16 nm apart."""

from dataclasses import replace

import numpy as np

from ....models.core.arrays import Bools, Floats
from ....models.logs.columns import POSITION
from ...text.cells import Distinct
from .hemispheres import tracks
from .positions import Coordinate, Positions
from .table import DeckTable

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
        settled.append(_settled(table, axis, np.where((shown == 0) & (alike | by_column), 1, shown)))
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


def _settled(table: DeckTable, axis: Coordinate, shown: Floats) -> Coordinate:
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
