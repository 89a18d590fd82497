"""Blocks with classes along their top."""

from collections.abc import Iterator

import numpy as np

from ...sheets import Row
from ..units import HEIGHT
from .blocks import SUMMARY, TOTAL, Block, names_axis
from .counts import Counts, check_totals, meaning_in, read_axis, totals_agree
from .headings import Stated, key_named, key_of_value
from .labels import ClassLabel, are_monotonic, paired, split_total
from .pages import cell_at, is_empty, text_of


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
