"""Cutting a page into blocks: titles, a heading, and the rows below it."""

import re
from collections.abc import Sequence

import numpy as np

from ....models.core.months import months_text
from ....models.core.units import unit_named
from ...sheets import Row, Table
from ...text.headings import word
from ..units import HEIGHT, names_period
from .labels import are_monotonic, paired
from .pages import Page, cell_at, is_empty, text_of, title_of
from .scopes import key_named, key_of_value

TOTAL = re.compile(
    r"(grand |row |column |sub)?(totals?|tot\.?|sums?|all|\u03c3|∑|marginal|margin)(?![a-z]).*", re.IGNORECASE
)
SUMMARY = word(
    r"cum(ul\w*)?|cdf|acc(um\w*)?|exceed\w*|mean|average|avg|median|min(imum)?|max(imum)?|std|sd|dev\w*|percentile|p(?=\d\d)"
)
COUNT = word(
    r"n|no|nr|num(ber)?|counts?|occur\w*|obs\w*|freq\w*|prob\w*|p|pdf|percent\w*|pct|fraction|share|ppt|per mille|"
    r"parts|weight|hours|days|duration|value|sea[ _]states|[%‰]"
)

_BY_MONTH, _BY_DIRECTION = word("months?"), word("dir(ection)?s?|sectors?|deg(rees)?")

_LARGEST_LABEL = 100
_WIDEST_STEP = 10
"""The steps between the bare labels of an axis differ by less than this factor, unlike those of most counts."""


class Block(Table):
    """One of the tables on a page. Its rows are added as the page is cut up."""

    def __init__(self, page: Page, header: Row, classes: Sequence[int] = (), titles: Sequence[str] = ()) -> None:
        """`classes` are the columns whose headings are classes. A list has none."""
        super().__init__(page.sheet, header)
        self.page, self.classes, self.titles = page, list(classes), list(titles)
        self.rows = []


def find_blocks(page: Page) -> list[Block]:
    """Every row of figures ends up in a block, or is an error: none is passed over in silence."""
    pieces = page.side_by_side()
    if len(pieces) > 1 and all(any(_heading(piece, row, None) for row in piece.rows[:50]) for piece in pieces):
        first_columns = ([next(cell for cell in row.cells if cell) for row in piece.rows] for piece in pieces)
        if all(_has_axis(page, cells) for cells in first_columns):
            return [block for piece in pieces for block in _blocks(piece)]
    return _blocks(page)


def names_axis(heading: str) -> bool:
    return bool(HEIGHT.search(heading) or names_period(heading))


def is_count(heading: str) -> bool:
    return bool((COUNT.search(heading) or TOTAL.fullmatch(heading)) and not SUMMARY.search(heading))


def _has_axis(page: Page, cells: list[str]) -> bool:
    labels = [label for cell in cells if (label := page.label(cell))][:4]
    return len(labels) > 1 and are_monotonic(labels)


def _blocks(page: Page) -> list[Block]:
    blocks: list[Block] = []
    titles: list[str] = []
    for row in _headings_first(page):
        last = blocks[-1] if blocks else None
        if found := _heading(page, row, last):
            if last and not last.rows and not _join_headings(blocks.pop(), found):
                titles = [*last.titles, *([] if last.classes else [text_of(last.header.cells)]), *titles]
            found.titles += titles
            titles = []
            blocks.append(found)
        elif last and _is_body(last, row):
            if titles and last.rows:
                blocks.append(last := Block(page, last.header, last.classes))
            last.titles += titles
            titles = []
            last.rows.append(row)
        elif _is_figures(page, row):
            raise page.error(
                row.line,
                f'the figures "{text_of(row.cells)[:40]}" have no heading. Put the classes above them, in order, '
                'or name the columns of a list "Hs", "Tz" and "count".',
            )
        elif last and not last.rows and not last.classes and _is_units(row):
            cells = (
                name if key_named(name) else text_of([name, cell_at(row, index).strip("-")])
                for index, name in enumerate(last.header.cells)
            )
            last.header = Row(last.header.line, tuple(cells))
        else:
            titles.append(title_of(page, row))
    blocks = [block for block in blocks if block.rows]
    if page.is_spaced:
        for block in blocks:
            _align(block)
    return blocks


def _headings_first(page: Page) -> list[Row]:
    """The rows, with the classes moved above their tables if the page has them below, as in Global Wave Statistics."""
    first = next((row for row in page.rows if _is_figures(page, row) or _heading(page, row, None)), None)
    if first is None or _heading(page, first, None):
        return list(page.rows)
    rows: list[Row] = []
    start = None
    for row in page.rows:
        if start is not None and _class_columns(page, row):
            rows.insert(start, row)
            start = None
        else:
            start = len(rows) if start is None and _is_figures(page, row) else start
            rows.append(row)
    return rows


def _heading(page: Page, row: Row, last: Block | None) -> Block | None:
    first = next(cell for cell in row.cells if cell)
    if last and _goes_on(last, row):
        return None
    row = _with_keys_named(page, _with_corner(page, row))
    if classes := _class_columns(page, row):
        return Block(page, row, classes)
    names = [cell for cell in row.cells if cell]
    if any(map(page.is_figure, names)) or TOTAL.fullmatch(first):
        return None
    axes = [name for name in names if names_axis(name)]
    values = [name for name in names if name not in axes and (is_count(name) or key_of_value(name))]
    return Block(page, row) if axes and values else None


def _with_corner(page: Page, row: Row) -> Row:
    """Some programs write no corner before the classes, and others a 0 in it."""
    corner = page.label(row.cells[0])
    if not (corner and page.label(row.cells[-1])):
        return row
    figures = (each for each in page.rows if each is row or _is_figures(page, each))
    if next(figures) is not row or not (below := next(figures, None)):
        return row
    if len(row.cells) + 1 == len(below.cells):
        return Row(row.line, ("", *row.cells))
    is_zero = corner.low == corner.high == 0 and len(row.cells) == len(below.cells)
    return Row(row.line, ("", *row.cells[1:])) if is_zero else row


def _with_keys_named(page: Page, row: Row) -> Row:
    """After a corner such as "Hs / month" or "Hs / direction", numbers are months or sectors and not periods."""
    corner, *cells = row.cells
    if not HEIGHT.search(corner) or names_period(corner):
        return row
    if _BY_DIRECTION.search(corner):
        cells = [f"{cell} deg" if page.label(cell) else cell for cell in cells]
    elif _BY_MONTH.search(corner):
        cells = [months_text([int(cell)]) if cell.isdecimal() and 1 <= int(cell) <= 12 else cell for cell in cells]
    return Row(row.line, (corner, *cells))


def _goes_on(block: Block, row: Row) -> bool:
    """Whether a row is plainly of the block, though its figures may happen to rise as classes do."""
    page = block.page
    if row.cells == block.header.cells or not _is_body(block, row):
        return False
    if block.classes:
        return bool(block.columns_where(key_named)) or any(map(page.label, row.cells[: max(1, block.classes[0])]))
    return any(page.label(cell_at(row, index)) for index in block.columns_where(names_axis)[:1])


def _class_columns(page: Page, row: Row) -> list[int]:
    """The columns of a row that holds the classes of an axis, after a corner that is no class."""
    labels = {index: label for index, cell in enumerate(row.cells) if (label := page.label(cell))}
    written_out = sum(not label.is_bare for label in labels.values()) > 1
    if len(labels) < (2 if written_out else 3) or not are_monotonic(list(labels.values())):
        return []
    columns = list(labels)
    if written_out:
        return columns
    corner = text_of(row.cells[: columns[0]])
    is_axis = names_axis(corner) or re.match(r"(?i)min|max", corner)
    values = [label.order for label in labels.values() if label.is_bare]
    steps = np.abs(np.diff(values))
    # Totals may come before the classes, but a row of totals does not rise in equal steps.
    after_totals = TOTAL.fullmatch(corner) and not row.cells[0] and len(steps) > 2 and np.ptp(steps) < 1e-6
    if not (is_axis or after_totals) and (is_count(corner) or SUMMARY.search(corner) or re.match(r"[\d<>]", corner)):
        return []
    regular = steps.max() < _WIDEST_STEP * steps.min() and 0 <= min(values) < max(values) <= _LARGEST_LABEL
    has_corner = columns[0] > 0 or (page.is_spaced and steps.max() < 1.01 * steps.min())
    return columns if regular and has_corner else []


def _join_headings(upper: Block, lower: Block) -> bool:
    """Make one heading of a row of lower edges and a row of upper edges."""
    if not upper.classes or upper.classes != lower.classes:
        return False
    rows = ([lower.page.label(block.header.cells[index]) for index in block.classes] for block in (upper, lower))
    if not (labels := paired(*([label for label in row if label] for row in rows))):
        return False
    joined = dict(zip(lower.classes, map(str, labels), strict=True))
    width = max(len(upper.header.cells), len(lower.header.cells))
    cells = (joined.get(i) or text_of([cell_at(upper.header, i), cell_at(lower.header, i)]) for i in range(width))
    lower.header, lower.titles = Row(lower.header.line, tuple(cells)), upper.titles
    return True


def _is_body(block: Block, row: Row) -> bool:
    page, keys, width = block.page, block.columns_where(key_named), len(block.header.cells)
    named = (cell for index, cell in enumerate(row.cells) if index not in keys and (index < width or page.is_spaced))
    cells = [cell for cell in named if not is_empty(cell)]
    figures = sum(map(page.is_figure, cells))
    texts = len(cells) - figures
    if texts == 0 or figures == 0:
        return figures > 0
    return figures > texts or (
        texts <= figures + 1 and bool(re.match(r"[\d<>]", cells[0]) or TOTAL.fullmatch(cells[0]))
    )


def _is_figures(page: Page, row: Row) -> bool:
    figures = sum(map(page.is_figure, row.cells))
    texts = sum(not is_empty(cell) for cell in row.cells) - figures
    return figures >= 3 and figures > 2 * texts


def _is_units(row: Row) -> bool:
    return all(not cell.strip("()[]%‰-") or unit_named(cell, ("m", "cm", "ft", "s", "deg")) for cell in row.cells)


def _align(block: Block) -> None:
    """Where spaces separate the cells, a corner of no words or of several shifts the heading against its rows."""
    page, cells = block.page, block.header.cells
    rows = [row for row in block.rows if page.is_figure(row.cells[0]) or block.columns_where(key_named)] or block.rows
    width = max(len(row.cells) for row in rows)
    if short := next((row for row in rows if len(row.cells) < width), None):
        raise page.error(
            short.line,
            f"this row has {len(short.cells)} cells and others have {width}. Between spaces an empty cell cannot be "
            "told from a missing one: write 0 in it, or save the table as CSV.",
        )
    if not block.classes:
        return
    start = block.classes[0]
    corner = max(1, start - max(0, len(cells) - width))
    lead = (*cells[: corner - 1], text_of(cells[corner - 1 : start]))
    block.classes = [index + corner - start for index in block.classes]
    block.header = Row(block.header.line, (*lead, *cells[start:]))
