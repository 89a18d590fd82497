"""A value with its label and headings, and which report it is of where several share their labels."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from ..fields import Terms, interpret
from ..vocabulary import UNKNOWN
from .cells import FormCell
from .labels import CLOCKS, MOMENT, NOT_OBSERVED, all_terms, label_terms
from .moments import clock_marks, has_date, is_clock

_FOR_ALL_COLUMNS = frozenset({"vessel", "callsign", "imo", "zone", "zd", "offset", "date"})


@dataclass(frozen=True)
class Statement:
    label: str
    """Blank where the value has only headings, or stands in running text."""
    value: str
    cell: FormCell
    """Where the value starts."""
    headings: tuple[str, ...] = ()
    """From the top down."""
    label_left: int = 0
    section: int = 0
    """Counts the headings and gaps above it."""
    report: tuple[int, int] | None = None
    """Where several reports share their labels: the line that dates them, and the column. That is 0 for a row."""

    @property
    def cited(self) -> str:
        """As a message names it."""
        text = f"{self.label} {self.value}".strip()
        return f'{self.cell.place}, "{text[:80]}"'


def whole_statements(by_cell: list[Statement]) -> list[Statement]:
    """From a statement for each cell, one for each value, with its report."""
    return list(_joined(_in_rows(_in_columns(by_cell))))


def _in_columns(found: list[Statement]) -> list[Statement]:
    """With their reports, where those stand side by side. A row of dates, or of times, shows that."""
    anchors = _anchors(found, dates=True) or _anchors(found, dates=False)
    if not anchors:
        return found
    placed = [replace(each, report=_column_of(each.cell, anchors)) for each in found]
    reports: dict[tuple[int, int, str], set[tuple[int, int] | None]] = defaultdict(set)
    for each in placed:
        reports[each.section, each.cell.line, each.label].add(each.report)
    with_columns = {section for (section, *_), several in reports.items() if len(several) > 1}

    def is_for_all(each: Statement) -> bool:
        is_alone = len(reports[each.section, each.cell.line, each.label]) == 1
        return each.section not in with_columns or (is_alone and bool(label_terms(each.label) & _FOR_ALL_COLUMNS))

    return [replace(each, report=None) if is_for_all(each) else each for each in placed]


def _anchors(found: Sequence[Statement], *, dates: bool) -> list[list[FormCell]]:
    """The rows in which one label has several dates, or times, by the same clock."""
    rows: dict[tuple[int, Terms, Terms], list[FormCell]] = defaultdict(list)
    for each in found:
        terms, headed = label_terms(each.label), all_terms(each.headings)
        is_moment = has_date(each.value) if dates else is_clock(each.value)
        of_the_report = terms & (MOMENT | CLOCKS | {"noon"}) or not (terms or headed - MOMENT - {UNKNOWN})
        if is_moment and of_the_report and not (terms | headed) & NOT_OBSERVED and UNKNOWN not in terms:
            rows[each.cell.line, terms, clock_marks(each.value) | headed & CLOCKS].append(each.cell)
    several = [(key[1:], cells) for key, cells in rows.items() if len(cells) > 1]
    return [cells for key, cells in several if key == several[0][0]]


def _column_of(cell: FormCell, anchors: Sequence[Sequence[FormCell]]) -> tuple[int, int]:
    row = next((row for row in reversed(anchors) if row[0].line <= cell.line), anchors[0])
    index = max(bisect_right(row, cell.left, key=lambda each: each.left) - 1, 0)
    # In text, a figure may start to the left of its date.
    if index + 1 < len(row) and cell.overlap(row[index + 1]) >= max(cell.overlap(row[index]), 1):
        index += 1
    return row[index].line, row[index].column if row[0].column != row[-1].column else index + 2


def _in_rows(found: list[Statement]) -> list[Statement]:
    """With their reports, where a small table has a row for each time."""
    lines: dict[int, set[int]] = defaultdict(set)
    for each in found:
        named = interpret(label_terms(each.headings[-1])) if each.headings and not each.label else None
        if named and named.target in MOMENT:
            lines[each.section].add(each.cell.line)
    rows = {line for section in lines.values() if len(section) > 1 for line in section}
    return [replace(each, report=(each.cell.line, 0)) if each.cell.line in rows else each for each in found]


def _joined(found: Sequence[Statement]) -> Iterator[Statement]:
    """The cells of one value as one: "34", "52.6" and "S". Two spaces part them, and one comes before a unit."""

    def key(each: Statement) -> tuple:
        start = each.label_left if each.label else 0 if each.headings else each.cell.column
        return each.cell.line, each.label, start, each.headings, each.report

    for _, group in groupby(found, key=key):
        first, *others = group
        value = first.value
        for each in others:
            is_unit = each.cell.kind == "unit" or (len(each.value) == 1 and each.value.isalpha())
            value += f" {each.value}" if is_unit else f"  {each.value}"
        yield replace(first, value=value)
