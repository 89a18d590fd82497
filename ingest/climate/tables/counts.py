"""The figures of a table by their classes, and what matrices and lists share in reading them."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from ....models.climate.inputs import LabelsAre
from ...sheets import Row
from ...text.headings import word
from .blocks import SUMMARY, TOTAL, Block
from .labels import ClassLabel, paired
from .pages import cell_at, text_of
from .scopes import Key, Stated, key_named, key_of_value, stated_by_key

Cell = tuple[ClassLabel | None, ClassLabel | None]

_MEANINGS: dict[LabelsAre, re.Pattern[str]] = {
    "upper": word(r"upper|max|to|hi|high|top|end|below|[<≤]"),
    "lower": word(r"lower|min|from|lo|low|bottom|start"),
    "middle": word(r"mid\w*|cent(re|er)|central|mean"),
}
_SUM_TOLERANCE = 0.03


@dataclass
class Counts:
    """The figures of one table by the classes of its two axes. A marginal has None for the axis that it lacks."""

    block: Block
    stated: Stated
    headings: tuple[str, str]
    """What names each axis."""
    is_oriented: bool
    """The first axis is known to be the height. In a matrix it is the rows, whatever they are."""
    cells: dict[Cell, float] = field(default_factory=dict)
    totals: dict[Cell, float] = field(default_factory=dict)
    """The totals that the table states, keyed as marginals are."""

    def add(self, cell: Cell, value: float, line: int) -> None:
        if cell in self.cells:
            raise self.block.page.error(
                line,
                f"the class {' by '.join(str(label) for label in cell if label)} occurs twice in one table. "
                'Remove one, or tell the tables apart by a title or by a column "area", "months" or "direction".',
            )
        self.cells[cell] = value


def meaning_in(heading: str) -> LabelsAre | None:
    """What a heading such as "Hs upper" says of the bare numbers under it."""
    found: list[LabelsAre] = [meaning for meaning, pattern in _MEANINGS.items() if pattern.search(heading)]
    return found[0] if len(found) == 1 else None


def keyed_rows(block: Block, area_names: Mapping[str, int]) -> Iterator[tuple[Stated, list[Row]]]:
    """The rows by the values in their key columns. An empty key repeats the one above, as in merged cells."""
    keys: dict[int, Key] = {i: key for i, name in enumerate(block.header.cells) if (key := key_named(name))}
    if block.classes and not keys and (key := key_of_value(block.rows[0].cells[0])) and len(block.rows) > 1:
        keys = {0: key} if key_of_value(block.rows[1].cells[0]) else {}
    groups: dict[tuple[str, ...], list[Row]] = defaultdict(list)
    values = ("",) * len(keys)
    for row in block.rows:
        values = tuple(cell_at(row, index) or above for index, above in zip(keys, values, strict=True))
        groups[values].append(row)
    for values, rows in groups.items():
        each = [stated_by_key(key, value, area_names) for key, value in zip(keys.values(), values, strict=True)]
        # "All year" is a season and "Total" a sector, but "Mean" under the months is no table.
        if not any(is_summary(one.words[0]) and () in (one.area, one.months) for one in each):
            yield reduce(lambda wider, one: one.over(wider), each, Stated()), rows


def is_summary(cell: str) -> bool:
    return bool(TOTAL.fullmatch(cell) or SUMMARY.search(cell))


def read_axis(block: Block, rows: list[Row], columns: list[int]) -> tuple[str, list[ClassLabel] | list[None]]:
    """The heading and the classes of an axis that one or more columns spell out."""
    if not columns:
        return "", [None] * len(rows)
    page, names = block.page, [cell_at(block.header, index) for index in columns]
    found = [[page.label(cell_at(row, index)) for row in rows] for index in columns]
    whole = {
        name or str(i): [*filter(None, each)]
        for i, (name, each) in enumerate(zip(names, found, strict=True))
        if all(each)
    }
    lists = [[*filter(None, each)] for each in found if all(each)]
    for name, labels in whole.items():
        if not all(label.is_bare for label in labels):
            return name, labels
    for index, one in enumerate(lists):
        for other in reversed(lists[index + 1 :]):
            if labels := paired(one, other):
                return text_of(names), labels
    if not whole:
        row = rows[found[-1].index(None)]
        raise page.not_a_label(cell_at(row, columns[-1]), row.line)
    return list(whole.items())[-1]


def check_totals(block: Block, body: list[Row], unlabelled: list[Row], columns: list[int]) -> None:
    """A row with no class must be the totals: any other would be left out."""
    page = block.page
    for row in unlabelled:
        sums = [sum(page.number(cell_at(each, index), each.line) for each in body) for index in columns]
        if not totals_agree([page.number(cell_at(row, index), row.line) for index in columns], sums):
            raise page.error(row.line, "this row has no class, and is not the total of the others. Give it its class.")


def totals_agree(stated: list[float], sums: list[float]) -> bool:
    """Whether stated totals are the sums, on any scale if there are several."""
    if not sum(stated) or not sum(sums):
        return sum(stated) == sum(sums)
    scale = sum(sums) / sum(stated) if len(sums) > 1 else 1
    return bool(np.abs(np.array(stated) * scale - sums).max() <= _SUM_TOLERANCE * max(sums))
