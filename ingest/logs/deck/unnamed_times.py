"""Columns of dates and times that are known by their values, where their headers are not understood."""

import math
import re
from collections.abc import Callable
from dataclasses import replace
from itertools import islice

from ...sheets import Sheet
from ...text.dates import ORDERS, is_date, read_clock, split_stamp
from ...text.headings import heading_words
from ...text.numbers import folded, log_number
from ...text.patterns import deferred
from .fields import HeaderField, is_observation
from .headers import HeaderColumns, LogHeader, is_wordy
from .vocabulary import terms_in

_SAMPLE_ROWS = 30
_OF_SOMETHING_ELSE = deferred(
    r"creat|modif|updat|chang|edit|sent|send|receiv|submi[st]|insert|import|export|load|approv|valid(?!.?time)|print|sync"
    r"|sav(?:ed|e)|last|prev|sail|[bc]osp|eosp|\bet[abcds]\b|\bat[ad]\b|dock|sun(?:rise|set)|steam|\brun|stop|since|elaps"
    r"|depart|arriv|duration|commenc|laycan|due|issue|enter",
    re.IGNORECASE,
)
_NAMES_A_TIME = deferred(r"dat[eou]|time|stamp|epoch|\b(?:dt|ts|dtg|day|utc|gmt)\b", re.IGNORECASE)
_WATCH = {"watch", "wache", "wacht", "vakt"}
_START, _END = {"from", "start", "begin", "von", "van"}, {"to", "end", "until", "till", "bis", "tot"}


def with_times_by_value(sheet: Sheet, header: LogHeader) -> LogHeader:
    """The header, with its date or its time of day found among the unknown columns. Rivals refuse the log later."""
    columns = header.columns
    unknown = [index for index, field in enumerate(columns.fields) if field is None]
    has_date, has_time = columns.of("date", "day"), columns.of("time", "hour")
    if not unknown or (has_date and has_time) or not any(map(is_observation, columns.fields)):
        return header
    rows = [row.cells for row in islice(sheet.rows_from(header.first_data_line), _SAMPLE_ROWS)]
    rows = [cells for cells in rows if not is_wordy(cells)]
    samples = [
        [cells[index] for cells in rows if any(cells[index : index + 1])] for index in range(len(columns.fields))
    ]
    unknown = [index for index in unknown if 2 * len(samples[index]) > len(rows) or columns.labels[index]]
    unknown = [index for index in unknown if samples[index] and not _is_of_something_else(columns.labels[index])]
    dates = [index for index, _ in has_date] or [index for index, _ in has_time if _mostly(is_date, samples[index])]
    found = {}
    if not dates:
        dates = _likeliest(columns, [each for each in unknown if _holds_dates(columns.labels[each], samples[each])])
        found |= dict.fromkeys(dates, "date")
    if dates and not has_time and not any(_has_clock(cell) for cell in samples[dates[0]]):
        clocks = [index for index in unknown if index not in dates and _holds_clocks(columns, index, dates[0], samples)]
        found |= dict.fromkeys(_likeliest(columns, clocks), "time")
    if not found:
        return header
    fields = list(columns.fields)
    for index, target in found.items():
        terms = terms_in(columns.labels[index])
        fields[index] = HeaderField(
            target, frozenset(term for term in terms if term in ("utc", "local", *ORDERS) or term.startswith("UTC"))
        )
    return replace(header, columns=HeaderColumns(columns.labels, tuple(fields)))


def _spaced(label: str) -> str:
    return " ".join(heading_words(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", label)))


def _is_of_something_else(label: str) -> bool:
    return bool(_OF_SOMETHING_ELSE.search(_spaced(label)) or terms_in(label) & {"other", "forecast"})


def _mostly(test: Callable[[str], bool], cells: list[str]) -> bool:
    return 3 * sum(map(test, cells)) > 2 * len(cells)


def _holds_dates(label: str, cells: list[str]) -> bool:
    """A bare number, such as a spreadsheet's serial, is a date only under a header that hints at it."""
    hinted = bool(_NAMES_A_TIME.search(_spaced(label)))
    return _mostly(lambda cell: is_date(cell) and (hinted or log_number(cell) is None), cells)


def _has_clock(cell: str) -> bool:
    return bool(split_stamp(cell, "date")[1].strip("0:"))


def _holds_clocks(columns: HeaderColumns, index: int, date: int, samples: list[list[str]]) -> bool:
    """Hours steamed look like times too, so the column must stand beside the date or say more than "time"."""
    label, cells = columns.labels[index], samples[index]
    words = set(_spaced(label).split())
    if words & _WATCH:
        return _mostly(lambda cell: bool(re.match(r"\d[\d:.h]* ?(?:-|to|bis|tot) ?\d|\d\d:?\d\d", folded(cell))), cells)
    akin = words & (_START | _END | set(_spaced(columns.labels[date]).split())) or terms_in(label) & {"utc", "local"}
    form = r"\d\d?:\d\d|\d{4}(?![\d.,])" if akin or "time" in terms_in(label) else r"\d\d?:\d\d"
    if not (akin or abs(index - date) == 1) or not _mostly(lambda cell: bool(re.match(form, cell)), cells):
        return False
    hours = [read_clock(re.split(" ?- ?", folded(cell))[0], "hhmm", with_date=False).seconds / 3600 for cell in cells]
    return 3 * sum(map(math.isfinite, hours)) > 2 * len(hours) and min(hours) < 22


def _likeliest(columns: HeaderColumns, indices: list[int]) -> list[int]:
    """The end of a watch goes before its start, and a header that speaks of a time before one that does not."""
    labels = {index: _spaced(columns.labels[index]) for index in indices}
    ends = [index for index, label in labels.items() if _END & set(label.split())]
    return ends or [index for index, label in labels.items() if _NAMES_A_TIME.search(label)] or indices
