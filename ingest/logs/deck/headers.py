"""Finding a table's header among the titles and notes above it."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import islice

from ....models.logs.mapping import MAPPED_COLUMNS, LogMapping, MappedColumn
from ....models.logs.remarks import REMARKS
from ...sheets import Row, Sheet
from ...sheets.sheet import Merge
from ...text.headings import label_key
from ...text.patterns import deferred
from .context import in_context
from .fields import PLACES, TIME_PARTS, UNITS, HeaderField, field_of, is_observation, mapped_field
from .vocabulary import UNKNOWN, terms_in

_ROWS_SEARCHED = 200
_ROWS_IN_A_RUN = 10
_DEPTH = 4
_NUMERIC = deferred(r"(?:[NSEW] ?)?[-+(\u2212]?[.,]?\d(?!\w*[ -]?[A-Za-z]{3})")
_DATED = deferred(r"\d{1,4}[-/.]\w{1,3}[-/.]\d|\d\d?:\d\d")
_OTHER_UNIT = deferred(
    r"[(\[]?(?:(?:[°º]|deg\.?)? ?[cf]|hpa|mb(?:ar)?|mmhg|inhg|nm|miles|km|mt|tons|tonnes|m3|ltrs?|rpm|kw|%)[)\]]?",
    re.IGNORECASE,
)
_QUALIFIERS = UNITS | {"min", "hemisphere", "utc", "local", "true", "relative", "double", "single", "max", "mean"}

Mapped = tuple[tuple[str, MappedColumn], ...]


@dataclass(frozen=True, eq=False)
class HeaderColumns:
    """What a header says of each column."""

    labels: tuple[str, ...]
    """The header's text, its rows joined."""
    fields: tuple[HeaderField | None, ...]

    def of(self, *targets: str) -> list[tuple[int, HeaderField]]:
        """The columns for some targets, from left to right."""
        return [(index, field) for index, field in self.known if field.target in targets]

    @cached_property
    def known(self) -> list[tuple[int, HeaderField]]:
        """The columns that make a report. Remarks are none of them."""
        fields = enumerate(self.fields)
        return [(index, field) for index, field in fields if field and field.target not in ("ignore", REMARKS)]

    @cached_property
    def remarks(self) -> list[int]:
        return [index for index, field in enumerate(self.fields) if field and field.target == REMARKS]

    @cached_property
    def has_own_names(self) -> bool:
        return all(label in MAPPED_COLUMNS for label in self.labels)

    @cached_property
    def is_log(self) -> bool:
        return bool(self.of(*TIME_PARTS)) and any(map(is_observation, self.fields))

    @cached_property
    def score(self) -> float:
        """Higher for a header that explains more, and says less twice."""
        kinds = Counter((field.target, field.rank, field.terms) for _, field in self.known)
        repeats = sum(count - 1 for (target, *_), count in kinds.items() if target not in PLACES)
        details = sum(len(field.terms) for _, field in self.known)
        return len({target for target, *_ in kinds}) - 2 * repeats + details / 1000

    def name(self, index: int) -> str:
        """How a message names a column."""
        return f'"{self.labels[index][:80]}"' if self.labels[index] else f"column {index + 1}"


@dataclass(frozen=True)
class LogHeader:
    columns: HeaderColumns
    rows: Sequence[Row]
    above: Sequence[Row]
    first_data_line: int


def find_header(sheet: Sheet, mapping: LogMapping | None) -> LogHeader:
    """The first header of a log in a sheet; failing that, the rows that come nearest to one."""
    if mapping and (mapping.header_line or not mapping.header_rows):
        return _stated_header(sheet, mapping)
    seen: list[Row] = []
    start, nearest = 0, []
    for row in islice(sheet, _ROWS_SEARCHED):
        if not is_wordy(row.cells):
            if header := header_in(seen, start, sheet, mapping):
                if header.columns.is_log:
                    return header
                nearest.append(header)
            start = len(seen) + 1
        seen.append(row)
    nearest += filter(None, [header_in(seen, start, sheet, mapping)])
    no_header = LogHeader(_columns((("",) * len(seen[0].cells),), (), ()), [], [], 1)
    return max(nearest, key=lambda header: _ranking(header.columns), default=no_header)


def _stated_header(sheet: Sheet, mapping: LogMapping) -> LogHeader:
    first = mapping.header_line or 1
    head = list(islice(sheet, first + mapping.header_rows))
    above = [sheet.as_prose(row) for row in head if row.line < first]
    rows = head[len(above) :][: mapping.header_rows]
    cells = tuple(row.cells for row in rows) or (("",) * len(head[-1].cells),)
    columns = _columns(cells, _spans(rows, sheet.merges), _mapped(mapping))
    return LogHeader(columns, rows, above, sheet.line_after(rows[-1]) if rows else first)


def is_wordy(cells: Sequence[str]) -> bool:
    """Whether a row could be part of a header, and not a report."""
    filled = [cell for cell in cells if cell]
    figures = [cell for cell in filled if not cell[0].isalpha() or cell[0] in "NSEW"]
    return 3 * sum(1 for cell in figures if _NUMERIC.match(cell)) < len(filled) and not any(map(_DATED.match, figures))


def header_in(rows: Sequence[Row], start: int, sheet: Sheet, mapping: LogMapping | None) -> LogHeader | None:
    """The best header among the rows from `start`, which are all wordy."""
    start = max(start, len(rows) - _ROWS_IN_A_RUN)
    if not (run := rows[start:]):
        return None
    first, stop, columns = _best(tuple(row.cells for row in run), _spans(run, sheet.merges), _mapped(mapping))
    above = list(map(sheet.as_prose, rows[: start + first]))
    return LogHeader(columns, run[first:stop], above, sheet.line_after(run[stop - 1]))


def _mapped(mapping: LogMapping | None) -> Mapped:
    return tuple((label_key(label), entry) for label, entry in mapping.columns.items()) if mapping else ()


def _spans(rows: Sequence[Row], merges: Sequence[Merge]) -> tuple[tuple[tuple[int, int], ...], ...]:
    """The first and last column of the merged cells in each row."""
    if not merges:
        return ()
    return tuple(tuple((m.first_column, m.last_column) for m in merges if m.first_line == row.line) for row in rows)


def _ranking(columns: HeaderColumns) -> tuple[bool, float, int]:
    return columns.is_log, columns.score, sum(map(bool, columns.labels))


@lru_cache(maxsize=256)
def _best(rows: tuple[tuple[str, ...], ...], spans: tuple, mapped: Mapped) -> tuple[int, int, HeaderColumns]:
    def columns(first: int, stop: int) -> HeaderColumns:
        return _columns(rows[first:stop], spans[first:stop], mapped)

    choices = [(first, first + depth) for depth in range(1, _DEPTH + 1) for first in range(len(rows) - depth + 1)]
    choices = [(first, stop) for first, stop in choices if stop - first == 1 or not _is_title(rows[first])]
    first, stop = max(choices, key=lambda choice: _ranking(columns(*choice)))
    # These rows can only lower the score, by a unit that is unknown or a column that is no observation.
    while stop < len(rows) and is_units_row(rows[stop]):
        stop += 1
    if first and not _is_title(rows[first - 1]) and any("forecast" in terms_in(cell) for cell in rows[first - 1]):
        first -= 1
    return first, stop, columns(first, stop)


def _is_title(cells: Sequence[str]) -> bool:
    return not any(cells[1:]) or any(":" in cell and terms_in(cell) - {"time", *_QUALIFIERS} for cell in cells)


def is_units_row(cells: Sequence[str]) -> bool:
    said = [{"m"} if _OTHER_UNIT.fullmatch(cell) else terms_in(cell) for cell in cells if terms_in(cell)]
    return bool(said) and 2 * sum(UNKNOWN not in terms and terms <= _QUALIFIERS for terms in said) >= len(said)


def _columns(rows: tuple[tuple[str, ...], ...], spans: tuple, mapped: Mapped) -> HeaderColumns:
    width = max(map(len, rows))
    padded = [[cell if cell.strip("-=_+:") else "" for cell in row] + [""] * (width - len(row)) for row in rows]
    padded[0][0] = padded[0][0].removeprefix("# ") if not padded[0][0][1:].strip().isdigit() else padded[0][0]
    starts: set[int] = set()
    filled = []
    for index, row in enumerate(padded):
        below = [any(lower[column] for lower in padded[index + 1 :]) for column in range(width)]
        filled.append(_spread(row, below, starts, spans[index] if spans else ()))
        starts |= {column for column, cell in enumerate(row) if cell}
    parts = [tuple(dict.fromkeys(filter(None, column))) for column in zip(*filled, strict=True)]
    labels = tuple(" ".join(" ".join(cells).split()) for cells in parts)
    entries = dict(mapped)
    fields = [_field(index, cells, entries) for index, cells in enumerate(parts)]
    return HeaderColumns(labels, tuple(in_context(fields, labels)))


def _spread(row: list[str], below: list[bool], starts: set[int], spans: Iterable[tuple[int, int]]) -> list[str]:
    """A row with each group's name over all its columns: those merged, or else those up to the next name."""
    spread = list(row)
    if wide := [(first, last) for first, last in spans if last > first]:
        inside = {column for first, last in wide for column in range(first + 1, last + 1)}
    else:
        inside = set(range(1, len(row))) - starts
    for column in sorted(inside):
        if column < len(row) and not row[column] and below[column] and below[column - 1]:
            spread[column] = spread[column - 1]
    return spread


def _field(index: int, parts: tuple[str, ...], entries: dict[str, MappedColumn]) -> HeaderField | None:
    for key in (f"#{index + 1}", " ".join(parts), *reversed(parts)) if entries else ():
        if entry := entries.get(label_key(key)):
            return mapped_field(entry, parts)
    return field_of(parts)
