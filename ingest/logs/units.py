"""The units of a log's values, and what a value could be where nobody stated its unit."""

from collections.abc import Iterator, Mapping

import numpy as np

from ...models.core.arrays import Bools, Floats
from ...models.logs.columns import COLUMNS
from ...models.logs.mapping import units_of
from ..text.units import DEGREES_PER, KNOTS_PER, METRES_PER, MS2_PER
from .log import Flagged

FACTORS = {**METRES_PER, "half_m": 0.5, **KNOTS_PER, **DEGREES_PER, **MS2_PER, "s": 1.0, "h": 1.0}
"""From each unit to that of the column."""

UNIT_NAMES = {
    "m": "metres",
    "ft": "feet",
    "cm": "centimetres",
    "half_m": "half metres",
    "douglas": "Douglas classes",
    "kn": "knots",
    "bft": "Beaufort forces",
    "deg": "degrees",
    "rad": "radians",
    "mg": "milli-g",
}
"""For messages. The other units go by their symbols."""

_ROUNDING = 1e-6


def possible(column: str, values: Floats) -> Floats:
    """The values, with NaN for those that the column cannot hold."""
    limits = COLUMNS[column]
    return np.where((values >= limits.low) & (values <= limits.high + _ROUNDING), values, np.nan)


def too_many_misfits(misfits: int | np.integer, count: int | np.integer) -> bool:
    """Whether so many of a column's numbers are off a unit's range that the column cannot be in that unit."""
    return bool(misfits >= 3 and 3 * misfits >= count)


def fits(column: str, readings: Floats) -> bool:
    """Whether a column's numbers, as read in some unit, are possible but for a few errors. NaN counts as one."""
    misfits = int(np.count_nonzero(np.isnan(possible(column, np.abs(readings)))))
    return misfits < len(readings) and not too_many_misfits(misfits, len(readings))


def in_other_units(column: str, values: Floats, assumed: str, *, whole_numbers: bool = False) -> dict[str, Floats]:
    """Values that were read in an assumed unit, as they would be in each other unit that fits them.

    Scales of classes are not tried. `whole_numbers` says that the file has no fractions, which rules out radians.
    """
    others = [unit for unit in units_of(column) if unit in FACTORS and unit != assumed]
    readings = {
        unit: values / FACTORS[assumed] * FACTORS[unit] for unit in others if not (unit == "rad" and whole_numbers)
    }
    return {unit: each for unit, each in readings.items() if fits(column, each[~np.isnan(values)])}


def highest_readings(
    column: str, values: Floats, others: Mapping[str, Floats]
) -> Iterator[tuple[str | None, Bools, Floats]]:
    """Each of the `others`, the rows in which it is the highest, and its values. None is for the remaining rows.

    Only what is possible counts, so a reading can beat a larger value that is out of range.
    """
    highest, best = np.nan_to_num(possible(column, values), nan=-np.inf), np.full(len(values), -1)
    for index, readings in enumerate(others.values()):
        higher = possible(column, readings) > highest + _ROUNDING
        highest, best = np.where(higher, readings, highest), np.where(higher, index, best)
    for index, name in enumerate([None, *others], -1):
        if (rows := best == index).any():
            yield name, rows, highest if name else np.full(len(values), np.nan)


def assumed_unit_flags(
    column: str, values: Floats, assumed: str, others: Mapping[str, Floats], remedy: str
) -> list[Flagged]:
    """The flags on a column whose unit nobody stated. `others` is as `in_other_units` gives it.

    `remedy` is a sentence that says how to state the unit.
    """
    flags = []
    for unit, rows, could_be in highest_readings(column, values, others) if others else ():
        if len(flagged := np.flatnonzero(rows & ~np.isnan(values))):
            detail = f"{other_unit_note(assumed, unit or next(iter(others)))} {remedy}"
            flags.append(Flagged(flagged, column, "assumed_unit", detail, could_be[flagged]))
    return flags


def other_unit_note(assumed: str, other: str) -> str:
    return f"Read as {UNIT_NAMES.get(assumed, assumed)}, but it could be {UNIT_NAMES.get(other, other)}."
