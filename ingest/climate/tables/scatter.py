"""A file's scatter tables, one for each area and season, and what their axes are."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....models.climate.inputs import PeriodKind
from ....models.climate.scatter import ScatterTable
from ....models.core.errors import InputError
from ....models.core.months import months_text
from ....models.core.units import GRAVITY_MS2
from ...text.headings import word
from ...text.units import METRES_PER, MS_PER, unit_pattern
from ..units import (
    SIGNIFICANT_HEIGHT,
    height_unit_in,
    height_unit_in_prose,
    names_period,
    part_of_sea_in,
    period_kinds_in,
)
from .assembly import LONGEST_PERIOD_S, assemble
from .blocks import find_blocks
from .counts import Cell, Counts, keyed_rows
from .layouts import read_list, read_matrix
from .pages import Page, text_of
from .scopes import ALL_DIRECTIONS, Scope, Stated, TableReading, UnstatedError, stated_in_titles

_WHOLES = (1, 100, 1000, 10_000, 100_000)
_COMPASS_ROSES = (4, 6, 8, 12, 16, 18, 24, 36)
_LEAST_SECTORS_PERCENT = 90
"""Some observations have no direction."""


@dataclass(frozen=True)
class WaveTable:
    areas: tuple[int, ...]
    months: tuple[int, ...]
    table: ScatterTable


def counts_on(page: Page, reading: TableReading) -> list[Counts]:
    """The page's tables, each with all that its keys, its titles and the sheet's name state."""
    names = reading.area_names
    sheet = stated_in_titles([page.name], names)
    found: list[Counts] = []
    above = Stated()
    for block in find_blocks(page):
        own = stated_in_titles(block.titles, names)
        read = read_matrix if block.classes else read_list
        tables = [counts for keys, rows in keyed_rows(block, names) for counts in read(block, keys, rows)]
        goes_on = bool(found and tables) and not block.titles and not tables[0].cells.keys() & found[-1].cells.keys()
        # An area holds until the next is named. A season holds only for its sectors and its other marginal.
        same_season = own.sector or goes_on or (tables and _kind(tables[0]) == "periods")
        own = own.over(above if goes_on else Stated(above.words if same_season else (), above.area))
        above = own if own.months is not None or not same_season else replace(own, months=above.months)
        for counts in tables:
            counts.stated = counts.stated.over(above.over(sheet))
            if goes_on and len(tables) == 1 and _kind(counts) == _kind(found[-1]):
                found[-1].cells |= counts.cells
                found[-1].totals = {}
            elif counts.cells:
                found.append(counts)
    return found


def wave_tables(found: Sequence[Counts], scopes: Sequence[Scope | None], reading: TableReading) -> list[WaveTable]:
    grouped: dict[Scope, list[Counts]] = defaultdict(list)
    for counts, scope in zip(found, scopes, strict=True):
        if scope:
            check_subject(counts, reading)
            grouped[scope].append(oriented(counts, _metres(counts, reading), reading))
    return [WaveTable(*scope, _table(group, scope, reading)) for scope, group in grouped.items()]


def lacks_period(counts: Counts, reading: TableReading) -> bool:
    return _kind(counts) != "heights" and not reading.notes.period and not _stated_period(counts)


def _kind(counts: Counts) -> str:
    height, period = next(iter(counts.cells), (None, None))
    return "both" if height and period else "heights" if height else "periods"


def _texts(counts: Counts) -> list[str]:
    """What may name the units, the nearest first."""
    page = counts.block.page
    remarks = (text_of(row.cells) for row in (*page.rows[:30], *page.rows[-30:]) if row not in counts.block.rows[:30])
    labels = text_of([*counts.block.header.cells, *counts.block.rows[0].cells])
    return [text_of(counts.headings), labels, "\n".join(counts.block.titles), "\n".join([page.name, *remarks])]


def _stated_period(counts: Counts) -> PeriodKind | None:
    kinds = next(filter(None, map(period_kinds_in, _texts(counts))), [])
    return kinds[0] if len(kinds) == 1 else None


def _metres(counts: Counts, reading: TableReading) -> float:
    headings, labels, *prose = _texts(counts)
    stated = next(
        filter(None, [height_unit_in(headings), height_unit_in(labels), *map(height_unit_in_prose, prose)]), None
    )
    if stated and reading.notes.height_unit not in (None, stated):
        reading.warnings.append(
            f"{reading.name} says that its heights are in {stated}, but they are read in "
            f"{reading.notes.height_unit}, as recorded."
        )
    return METRES_PER[reading.notes.height_unit or stated or "m"]


def _table(group: list[Counts], scope: Scope, reading: TableReading) -> ScatterTable:
    what = f"area {', '.join(map(str, scope[0]))}, {months_text(scope[1])}"
    by_kind = {kind: [counts for counts in group if _kind(counts) == kind] for kind in ("both", "heights", "periods")}
    if not (with_heights := by_kind["both"] or by_kind["heights"]):
        raise InputError(f"{reading.name} has periods for {what}, but no heights. Add their table to the file.")
    main = _all_directions(with_heights, what, reading)
    periods = _all_directions(by_kind["periods"], what, reading) if by_kind["periods"] and not by_kind["both"] else None
    stated = _stated_period(periods or main) if periods or by_kind["both"] else None
    if stated and reading.notes.period not in (None, stated):
        reading.warnings.append(
            f"{reading.name} says that its periods are {stated}, but they are read as "
            f"{reading.notes.period}, as recorded."
        )
    return assemble(main, periods, _metres(main, reading), reading.notes.period or stated or "tz", reading)


def _all_directions(group: list[Counts], what: str, reading: TableReading) -> Counts:
    """The table for all directions: the file's own, or else the sum of its sectors."""
    by_sector: dict[str, Counts] = {}
    for counts in group:
        if (first := by_sector.setdefault(counts.stated.sector or ALL_DIRECTIONS, counts)) is not counts:
            raise UnstatedError(
                f"{counts.block.sheet.place} line {counts.block.header.line}: "
                f"this is a second table for {what}, after that of {first.block.sheet.place} line "
                f"{first.block.header.line}. Give each a title or a sheet of its own, and record what it is with: "
                f"{reading.remedy('--part TITLE --months 6-9')} (or --area, or --ignore).",
            )
    if ALL_DIRECTIONS in by_sector:
        return by_sector[ALL_DIRECTIONS]
    if len(group) not in _COMPASS_ROSES:
        reading.warnings.append(
            f"{reading.name}, {what}: the sectors {', '.join(by_sector)} are taken for all directions. "
            "Check that none is missing."
        )
    cells: dict[Cell, float] = defaultdict(float)
    for counts, weight in zip(group, _sector_weights(group, what, reading), strict=True):
        for cell, value in counts.cells.items():
            cells[cell] += weight * value
    return replace(group[0], cells=dict(cells), totals={})


def _sector_weights(group: list[Counts], what: str, reading: TableReading) -> list[float]:
    sums = [sum(counts.cells.values()) for counts in group]
    shares = [counts.stated.share for counts in group]
    if all(share is not None for share in shares):
        if (percent := sum(filter(None, shares))) < _LEAST_SECTORS_PERCENT:
            raise InputError(
                f"{reading.name}, {what}: the sectors hold {percent:.3g}% of the observations, and the storms may come "
                "from the others. Add those, or the table for all directions."
            )
        return [(share or 0) / (total or 1) for share, total in zip(shares, sums, strict=True)]
    filled = [total for total in sums if total]
    if len(filled) > 1 and any(np.allclose(filled, whole, rtol=0.02) for whole in _WHOLES):
        raise InputError(
            f"{reading.name}, {what}: each sector adds up to {sums[0]:.4g}, so nothing says how often the waves come "
            'from it. Add the table for all directions, or put "percentage of obs = 12.5" in each sector\'s title.'
        )
    return [1.0] * len(group)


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
