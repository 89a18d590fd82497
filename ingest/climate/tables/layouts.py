"""The two layouts of a block: a matrix with classes along its top, and a list with named columns."""

import re
from collections.abc import Iterator

import numpy as np

from ...sheets import Row
from ..units import HEIGHT, names_period
from .blocks import SUMMARY, TOTAL, Block, is_count, names_axis
from .counts import Counts, check_totals, is_summary, meaning_in, read_axis, totals_agree
from .labels import ClassLabel, are_monotonic, paired, split_total
from .pages import cell_at, is_empty, text_of
from .scopes import Key, Stated, key_named, key_of_value, stated_by_key


def read_matrix(block: Block, stated: Stated, rows: list[Row]) -> Iterator[Counts]:
    page, names = block.page, block.header.cells
    across = {index: label for index in block.classes if (label := page.label(names[index]))}
    width = max(len(names), *(len(row.cells) for row in rows))
    outside = [i for i in range(width) if i not in across and not key_named(cell_at(block.header, i))]
    corner = text_of(cell_at(block.header, index) for index in outside if index < block.classes[0])
    totals = [row for row in rows if any(TOTAL.fullmatch(cell_at(row, index)) for index in outside)]
    body = [row for row in rows if row not in totals and not any(SUMMARY.search(cell_at(row, i)) for i in outside)]
    columns = _label_columns(block, body, outside)
    if not columns:
        yield _one_row(block, stated, body or totals, across, corner)
        return
    unlabelled = [row for row in body if not any(cell_at(row, index) for index in columns)]
    body = [row for row in body if row not in unlabelled]
    check_totals(block, body, unlabelled, block.classes)
    heading, down = read_axis(block, body, columns)
    counts = Counts(block, stated, (heading if meaning_in(heading) else corner, corner), is_oriented=False)
    for row, label in zip(body, down, strict=True):
        for index, other in across.items():
            counts.add((label, other), page.number(cell_at(row, index), row.line), row.line)
    total_columns = _total_columns(block, body, [index for index in outside if index not in columns], columns)
    for row, label in zip(body, down, strict=True):
        total = cell_at(row, total_columns[0]) if total_columns else split_total(cell_at(row, columns[-1]))[1]
        counts.totals |= {(label, None): page.number(total, row.line)} if page.is_figure(total) else {}
    for index, label in across.items():
        total = cell_at((totals + unlabelled)[0], index) if totals or unlabelled else split_total(names[index])[1]
        counts.totals |= {(None, label): page.number(total, block.header.line)} if page.is_figure(total) else {}
    yield counts


def _label_columns(block: Block, body: list[Row], outside: list[int]) -> list[int]:
    """The columns that hold the rows' classes: those left of the figures, or else those to their right."""
    found = []
    for index in outside:
        labels = [label for row in body if (label := block.page.label(cell_at(row, index)))]
        name = cell_at(block.header, index)
        is_total = TOTAL.fullmatch(name) or (SUMMARY.search(name) and not meaning_in(name))
        steps = np.sign(np.diff([label.order for label in labels]))
        ordered = are_monotonic(labels) or abs(steps.sum()) > 0.7 * len(steps) or HEIGHT.search(name)
        if labels and not is_total and (ordered or not labels[0].is_bare or (index == 0 and name)):
            found.append(index)
    left = [index for index in found if index < block.classes[0]]
    if not left and block.classes[0] and len(body) > 1 and not any(key_of_value(row.cells[0]) for row in body):
        left = [index for index in outside if index < block.classes[0] and not found][-1:]
    if len(left) > 1 and not _describes_classes(block, body, *left[-2:]):
        left.pop()
    return left or [index for index in found if index > block.classes[-1]][:1]


def _describes_classes(block: Block, body: list[Row], before: int, column: int) -> bool:
    """Whether the column next to the figures is about the rows' classes, and not figures whose class is missing."""
    name = cell_at(block.header, column)
    if names_axis(name) or meaning_in(name):
        return True
    one, other = ([block.page.label(cell_at(row, index)) for row in body] for index in (before, column))
    pairs = [(a, b) for a, b in zip(one, other, strict=True) if a and b]
    lefts, rights = [a for a, _ in pairs], [b for _, b in pairs]
    is_index = [label.low for label in lefts] == list(range(len(lefts)))
    return is_index or bool(paired(lefts, rights)) or all(a.low <= b.order <= a.high or not b.is_bare for a, b in pairs)


def _one_row(block: Block, stated: Stated, rows: list[Row], across: dict[int, ClassLabel], corner: str) -> Counts:
    """A marginal that lies on its side. Further rows, such as percentages, say the same again."""
    words = corner if names_axis(corner) else text_of(block.titles)
    if not rows or not names_axis(words):
        raise block.error('nothing says what these classes are. Put "Hs (m)" or "Tz (s)" in the cell before them.')
    is_height = bool(HEIGHT.search(words))
    counts = Counts(block, stated, (words, "") if is_height else ("", words), is_oriented=True)
    for index, label in across.items():
        value = block.page.number(cell_at(rows[0], index), rows[0].line)
        counts.add((label, None) if is_height else (None, label), value, rows[0].line)
    return counts


def _total_columns(block: Block, body: list[Row], columns: list[int], label_columns: list[int]) -> list[int]:
    """Of the columns beside the classes, those that hold totals. One that may be a mistyped class is an error."""
    page, found = block.page, []
    sums = [sum(page.number(cell_at(row, index), row.line) for index in block.classes) for row in body]
    for index in columns:
        name, cells = cell_at(block.header, index), [cell_at(row, index) for row in body]
        if not any(map(page.is_figure, cells)) or SUMMARY.search(name):
            continue
        values = [
            page.number(cell, row.line)
            for cell, row in zip(cells, body, strict=True)
            if page.is_figure(cell) or is_empty(cell)
        ]
        if TOTAL.fullmatch(name) or (len(values) == len(sums) and totals_agree(values, sums)):
            found.append(index)
        elif index < min(label_columns[0], block.classes[0]):
            continue  # such as a number for each row
        elif name:
            raise page.not_a_label(name, block.header.line)
        else:
            line = next(row.line for cell, row in zip(cells, body, strict=True) if page.is_figure(cell))
            raise page.error(line, f"column {index + 1} has figures but no class above it. Give it one, or remove it.")
    return found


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
