"""What the axes of a table are: whether they are sea states at all, and which of them is the height."""

import math
from dataclasses import replace

from ....models.core.units import GRAVITY_MS2
from ...text.headings import word
from ...text.units import MS_PER, unit_pattern
from ..units import SIGNIFICANT_HEIGHT, names_period, part_of_sea_in
from .assembly import LONGEST_PERIOD_S
from .counts import Cell, Counts
from .pages import text_of
from .scopes import TableReading

_SINGLE_WAVES = word(r"h_?max|individual[ _]waves?|max(imum|\.)?[ _]wave[ _]heights?|crests?")
_SPEEDS = word(rf"(wind|current)[ _]?speeds?|wspd|u10|bft|beaufort|(?!ms){unit_pattern(*MS_PER).pattern}")


def check_subject(counts: Counts, reading: TableReading) -> None:
    """The headings are believed before the titles, which may describe a whole report."""
    block = counts.block
    headings = text_of(dict.fromkeys(counts.headings))
    said = text_of([headings, *block.titles, block.page.name])
    is_joint = all(next(iter(counts.cells)))
    timed = names_period(headings) or (names_period(said) and not _SPEEDS.search(headings))
    found = _SINGLE_WAVES.search(headings if SIGNIFICANT_HEIGHT.search(said) else said)
    if found := found or (is_joint and not timed and _SPEEDS.search(said)):
        raise block.error(
            f'"{found[0]}" says that this is no table of significant height and period. If it is, head it "Hs / Tz". '
            f"If not, remove it, or set it aside with: {reading.remedy('--part TITLE --ignore')}",
        )
    # A list may say it in a column of its own, or over its counts.
    first_row = text_of(block.rows[0].cells)
    if part := part_of_sea_in(headings, first_row, *reversed(counts.stated.words), text_of(block.header.cells)):
        raise block.error(
            f'"{part}" says that this table has only a part of the sea, which would give too low a design. Bring the '
            'table of wind sea and swell combined, or if this is that table, put "total sea" in its heading. '
            f"Or set it aside with: {reading.remedy('--part TITLE --ignore')}",
        )


_BREAKING_STEEPNESS = 1 / 7
_FEW = 0.02
"""Coarse classes and visual reports put up to this share of a real table beyond breaking."""


def oriented(counts: Counts, metres: float, reading: TableReading) -> Counts:
    """The table with the height as its first axis. `metres` is the size of its unit of height.

    The corner cannot tell: "Hs" heads the rows in one table and the columns in the next. The sea can, since a table
    read the wrong way round is full of waves too steep to exist.
    """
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
