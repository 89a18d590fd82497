"""Blocks with named columns: long lists, marginals, and heights by month or by direction."""

import re
from collections.abc import Iterator

from ...sheets import Row
from ..units import HEIGHT, names_period
from .blocks import TOTAL, Block, is_count, names_axis
from .counts import Counts, check_totals, is_summary, read_axis
from .headings import Key, Stated, key_named, key_of_value, stated_by_key
from .pages import cell_at


def read_list(block: Block, stated: Stated, rows: list[Row]) -> Iterator[Counts]:
    page, names = block.page, block.header.cells
    heights = block.columns_where(HEIGHT.search)
    periods = block.columns_where(lambda name: names_period(name) and not HEIGHT.search(name))
    others = block.columns_where(lambda name: not names_axis(name) and not key_named(name))
    keyed: dict[int, Key] = {index: key for index in others if (key := key_of_value(names[index]))}
    counted = sorted(
        (index for index in others if is_count(names[index])),
        key=lambda index: (_numbers_the_rows(block, index), bool(TOTAL.fullmatch(names[index]))),
    )
    if len(keyed) == 1 and set(keyed) <= set(counted):
        keyed = {}  # A lone "N" is a number, not north.
    if heights:
        periods = [
            index for index in periods if not re.match(r"(?i)mean|aver", names[index]) or _repeats(rows, heights)
        ]
    rows = [row for row in rows if not _sums_up(row, heights + periods)]
    if unlabelled := [row for row in rows if not any(cell_at(row, index) for index in heights + periods)]:
        rows = [row for row in rows if row not in unlabelled]
        check_totals(block, rows, unlabelled, list(keyed) or counted[:1])
    height_heading, by_height = read_axis(block, rows, heights)
    period_heading, by_period = read_axis(block, rows, periods)
    for column in keyed or counted[:1]:
        own = stated_by_key(keyed[column], names[column], {}).over(stated) if keyed else stated
        counts = Counts(block, own, (height_heading, period_heading), is_oriented=True)
        for row, height, period in zip(rows, by_height, by_period, strict=True):
            counts.add((height, period), page.number(cell_at(row, column), row.line), row.line)
        yield counts


def _numbers_the_rows(block: Block, column: int) -> bool:
    """As a column "No" may, which is then no count."""
    cells = [cell_at(row, column) for row in block.rows[:5]]
    return any(cells == [str(first + step) for step in range(len(cells))] for first in (0, 1))


def _sums_up(row: Row, axes: list[int]) -> bool:
    classes = [cell for index in axes if (cell := cell_at(row, index))]
    return any(map(is_summary, classes or row.cells[:1]))


def _repeats(rows: list[Row], columns: list[int]) -> bool:
    """Whether a height has several rows. If not, a "mean period" beside it is a summary and no axis."""
    return len({cell_at(row, columns[0]) for row in rows}) < len(rows)
