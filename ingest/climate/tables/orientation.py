"""Which axis of a matrix is the height.

The corner cannot be trusted to tell: "Hs" heads the rows in one table and the columns in the next. The sea can,
since a table read the wrong way round is full of waves steeper than any can be.
"""

import math
from dataclasses import replace

from ....models.core.units import GRAVITY_MS2
from .assembly import LONGEST_PERIOD_S
from .counts import Cell, Counts
from .scopes import TableReading

_BREAKING_STEEPNESS = 1 / 7
_FEW = 0.02
"""Coarse classes and visual reports put up to this share of a real table beyond breaking."""


def oriented(counts: Counts, metres: float, reading: TableReading) -> Counts:
    """The table with the height as its first axis. `metres` is the size of its unit of height."""
    if counts.is_oriented:
        return counts
    turned = replace(counts, headings=counts.headings[::-1], cells=_turned(counts.cells), totals=_turned(counts.totals))
    if reading.notes.heights_in:
        return counts if reading.notes.heights_in == "rows" else turned
    as_is, other_way = _too_steep(counts, metres), _too_steep(turned, metres)
    if min(as_is, other_way) <= _FEW and max(as_is, other_way) > 5 * min(as_is, other_way):
        return counts if as_is < other_way else turned
    # Heights in centimetres make no steep seas when they are taken for periods, but far too long ones.
    possible = [
        each for each in (counts, turned) if max(period.order for _, period in each.cells if period) <= LONGEST_PERIOD_S
    ]
    if len(possible) == 1 and max(as_is, other_way) <= _FEW:
        return possible[0]
    if not any(counts.cells.values()):
        return counts
    problem = "the heights could be its rows or its columns"
    if min(as_is, other_way) > _FEW:
        problem = f"read either way round, {min(as_is, other_way):.0%} or more of its seas are too steep to exist"
    raise counts.block.error(
        f"{problem}. If it is a table of height against period, say how it lies with: "
        f"{reading.remedy('--heights-in rows')} (or columns), and --height-unit ft if it is in feet.",
    )


def _turned(cells: dict[Cell, float]) -> dict[Cell, float]:
    return {(second, first): value for (first, second), value in cells.items()}


def _too_steep(counts: Counts, metres: float) -> float:
    """The share of the table whose height exceeds a seventh of its wave length, with half a second to spare."""
    steep = sum(
        value
        for (height, period), value in counts.cells.items()
        if height and period
        if height.order * metres > _BREAKING_STEEPNESS * GRAVITY_MS2 * (period.order + 0.5) ** 2 / math.tau
    )
    return steep / (sum(counts.cells.values()) or 1)
