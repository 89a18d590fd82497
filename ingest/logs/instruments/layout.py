"""Telling a table of samples from a deck log by its cadence, and finding its header, legend and times."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice, repeat, takewhile

import numpy as np

from ....models.core.errors import InputError
from ....models.logs.mapping import LogMapping
from ...sheets import Row, Sheet
from ...sheets.text import SPACES
from ...text.dates import is_date
from ...text.headings import squeezed
from ...text.numbers import log_number
from ...text.units import compass_degrees
from ..deck.fields import field_of
from ..deck.headers import is_wordy
from ..deck.titles import COMMENT_MARKS
from ..fixed_tables import head_sheet, possible_headers
from .legend import Legend
from .signal_names import signal_of
from .signals import SignalLabel, is_motion, is_wind, labelled
from .time_columns import TimeColumns, TimeFinder

_OF_A_DECK_LOG = re.compile(r"^(sea|swell|wave)(height|ht|hgt|period|state)|(roll|pitch|heave)(max|mean|period|sig)")
_MORE_THAN_WIND = ("sea_", "swell", "total_", "roll", "pitch", "heave", "heel", "acceleration")
_LARGEST_ACCELERATION = re.compile(r"acc.*(max|peak)|(max|peak).*acc")
_SIGNAL_WORD = re.compile(
    rb"roll|heel|list|pitch|ptch|heave|acc|surge|sway|g.?force|lateral|transverse|longitudinal|vertical|wi?nd|wspd|anemo"
    rb"|slinger|rulling|roulis|stamp[ef]|(?<![a-z\d])(?:[ag]?[xyz]|[tar]?ws)(?![a-z])"
)
_BEFORE_NAMES = re.compile(r"^[#%/ ]*(?:(?:columns?|fields|format|header|variables|units?) ?[:=] *)?", re.IGNORECASE)
_FIGURE = re.compile(r"[-+]?[.,]?\d")
_CLOCK = re.compile(r"(\d\d?):(\d\d)")
_STAMP = re.compile(r"\d{8}|\d+[-/.:]\d+[-/.:]\d")
_HEAD_ROWS, _SCREENED_ROWS, _FIRST_ROWS, _HEADER_ROWS = 200, 6, 9, 5
_LONGEST_STEP_S = 60.5
_SURELY_SAMPLES_S = 10
_LEAST_SHARE_NEGATIVE = 0.1


@dataclass(frozen=True)
class SeriesLayout:
    header: Row
    first_line: int
    labels: list[SignalLabel]
    legend: Legend
    time: TimeColumns
    first_cells: dict[str, list[str]]
    """Of each column, the first few that are filled."""


def starts_as_series(head: bytes) -> bool:
    if not (headers := possible_headers(head, _SIGNAL_WORD)) or (sheet := head_sheet(head)) is None:
        return False
    try:
        first = islice(sheet.rows_from(headers[-1].line + 1), _SCREENED_ROWS)
        clocks = filter(None, (_CLOCK.search(" ".join(row.cells)) for row in first if not _is_comment(row)))
        minutes = [int(clock[1]) * 60 + int(clock[2]) for clock in clocks]
        # Most tables with a roll or a wind are deck logs, and their first rows show it.
        hours_apart = len(minutes) == _SCREENED_ROWS and np.abs(np.diff(minutes)).min() > 1
        return not hours_apart and find_layout(sheet) is not None
    except InputError:
        return False


def find_layout(sheet: Sheet, mapping: LogMapping | None = None) -> SeriesLayout | None:
    """None unless the rows are samples: a deck log has roll and wind too, but as amplitudes, and hours apart."""
    rows = list(islice(sheet, _HEAD_ROWS))
    figures = [0 if _is_comment(row) else sum(bool(_FIGURE.match(cell)) for cell in row.cells) for row in rows]
    usual = np.median([count for count in figures if count] or [0])
    solid = [2 * count > usual for count in figures]
    starts = [index for index in range(1, len(rows)) if solid[index] and not solid[index - 1]]
    for start in starts[:_HEADER_ROWS]:
        body = [row for row, is_solid in zip(rows[start:], solid[start:], strict=True) if is_solid]
        width = Counter(len(row.cells) for row in body).most_common(1)[0][0]
        body = [row for row in body if len(row.cells) == width]
        for header, under in _headers(sheet, rows[:start], body[0]):
            legend = _legend(sheet, [row for row in rows[:start] if row.line < header.line or row in under], header)
            if layout := _layout_under(header, under, body, legend, mapping):
                return layout
    return None


def _is_comment(row: Row) -> bool:
    return row.cells[0].startswith(COMMENT_MARKS)


def _legend(sheet: Sheet, rows: Sequence[Row], header: Row) -> Legend:
    """The rows above the header, and the comments under it."""
    rows = [row for row in rows if row.line < header.line or _is_comment(row)]
    if not sheet.as_written or not rows:
        return Legend(["  ".join(row.cells) for row in rows])
    lines = sheet.as_written.split(b"\n", rows[-1].line)
    return Legend([lines[row.line - 1].decode() for row in rows])


def _headers(sheet: Sheet, above: Sequence[Row], sample: Row) -> Iterator[tuple[Row, list[Row]]]:
    """Each row that may be the header, the nearest first, with the rows of words under it. Last, a legend's list."""

    def is_words(row: Row) -> bool:
        return _is_comment(row) or is_wordy(row.cells)

    width = max(index for index, cell in enumerate(sample.cells, 1) if cell)
    worded = [index for index, row in enumerate(above) if is_words(row)]
    plain = [index for index in worded if not _is_comment(above[index])]
    for index in sorted({*worded[-_HEADER_ROWS:], *plain[-1:]}, key=lambda index: (index not in plain, -index)):
        names = _fitted(above[index], sample, sheet)
        if len(names) >= width and 2 * sum(map(bool, names)) > width:
            under = takewhile(is_words, above[index + 1 :])
            yield (
                Row(above[index].line, _distinct(names)),
                [Row(row.line, _fitted(row, sample, sheet)) for row in under],
            )
    numbered = _legend(sheet, above, sample).numbered()
    if numbered.keys() >= set(range(1, width + 1)):
        yield Row(above[-1].line, _distinct([numbered[number] for number in range(1, width + 1)])), []


def _fitted(row: Row, sample: Row, sheet: Sheet) -> tuple[str, ...]:
    """A row's words over the cells that they name. Spaces part a comment's mark from it, and a date from its time."""
    cells = [_BEFORE_NAMES.sub("", row.cells[0]), *row.cells[1:]]
    if sheet.separator == SPACES:
        cells = _BEFORE_NAMES.sub("", " ".join(row.cells)).split()
        if len(cells) > len(sample.cells):
            cells = re.sub(r" (?=[(\[])", "", " ".join(cells)).split()
        if len(cells) == len(sample.cells) - 1 and is_date(sample.cells[0]) and _CLOCK.match(sample.cells[1]):
            cells.insert(0, "date")
    return tuple(cells)


def _distinct(names: Sequence[str]) -> tuple[str, ...]:
    """The second MM, or the second column of hemispheres, gets a number. Two signals of one name are refused later."""
    seen: Counter[str] = Counter()
    numbered = []
    for name in names:
        seen[squeezed(name)] += 1
        count = seen[squeezed(name)]
        numbered.append(f"{name} ({count})" if count > 1 and name and not signal_of(name) else name)
    return tuple(numbered)


def column_key(label: SignalLabel) -> str:
    """A mapping may say which column holds the ship."""
    column = label.mapped.column if label.mapped else ""
    return squeezed(column if column in ("vessel", "ignore") else label.name)


def _labels(header: Row, under: Sequence[Row], legend: Legend, mapping: LogMapping | None) -> list[SignalLabel]:
    """The first row under the header gives units. A second may say that a column holds means or maxima."""
    names = header.cells
    rows = [
        row.cells
        for row in under
        if len(row.cells) == len(names) or 1 < len(row.cells) < len(names) < 2 * len(row.cells)
    ]
    units = chain(rows[0] if rows else legend.units_in_order(sum(map(bool, names))), repeat(""))
    labels = []
    for number, (name, unit) in enumerate(zip(names, units, strict=False), 1):
        processed = "".join(rows[1][number - 1 : number]) if len(rows) > 1 else ""
        text = f"{name} {processed}" if processed.casefold() in ("avg", "max", "min", "std") else name
        labels.append(legend.explained(labelled(name, text, unit.strip("-()[] "), mapping, number), names))
    return labels


def _layout_under(
    header: Row, under: Sequence[Row], body: Sequence[Row], legend: Legend, mapping: LogMapping | None
) -> SeriesLayout | None:
    labels = _labels(header, under, legend, mapping)
    # "Stamp" is a time in English, and the pitch in Norwegian.
    labels = [
        label._replace(text="") if is_motion(label) and _STAMP.match(cell) else label
        for label, cell in zip(labels, body[0].cells, strict=False)
    ]
    keys = [column_key(label) for label in labels]
    motions = [index for index, label in enumerate(labels) if is_motion(label)]
    if not motions and not _is_wind_alone(labels, body):
        return None
    if any(map(_LARGEST_ACCELERATION.search, keys)) and all(
        keys[index].startswith(("heel", "list")) for index in motions
    ):
        return None  # Each row is an interval, with its steady list.
    if (found := TimeFinder(labels, body, legend.start).find(_LONGEST_STEP_S)) is None:
        return None
    time, step_s = found
    values = np.array([log_number(row.cells[index]) for row in body for index in motions], dtype=float)
    signed = np.count_nonzero((values < 0) & (values > -90)) > _LEAST_SHARE_NEGATIVE * np.isfinite(values).sum()
    signs_of_samples = int(signed) + (step_s <= _SURELY_SAMPLES_S) + (not any(map(_OF_A_DECK_LOG.search, keys)))
    if (motions and signs_of_samples < 2) or not (time.is_dated or signed):
        return None
    filled = ([row.cells[index] for row in body if row.cells[index]] for index in range(len(labels)))
    first_cells = {label.name: cells[:_FIRST_ROWS] for label, cells in zip(labels, filled, strict=True)}
    return SeriesLayout(header, (under[-1] if under else header).line + 1, labels, legend, time, first_cells)


def _is_wind_alone(labels: Sequence[SignalLabel], body: Sequence[Row]) -> bool:
    """Whether a table has a wind in figures, and nothing that only a deck log's reader would keep."""
    if len(body) < _FIRST_ROWS or not any(map(is_wind, labels)):
        return False
    fields = (
        (label.mapped and label.mapped.column) or getattr(field_of((label.name,)), "target", "") for label in labels
    )
    directions = (cell for label, cell in zip(labels, body[0].cells, strict=False) if signal_of(label.text))
    in_points = any(compass_degrees(cell.lower()) is not None for cell in directions)
    return not in_points and not any(target.startswith(_MORE_THAN_WIND) for target in fields)
