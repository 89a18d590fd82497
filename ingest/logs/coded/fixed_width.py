"""Lines whose fields are known by their columns, decoded for all lines at once."""

import re
from collections.abc import Callable

import numpy as np
import pyarrow as pa
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from ....models.core.arrays import Bools, Floats, Times
from ...files import Source
from ..draft import NO_NAME, Draft, joined
from ..lines import head_lines, line_blocks
from ..log import Hints, Log, LogFormat

Span = tuple[int, int]
"""The first and last column of a field, counted from 1 as the standards do."""

_SPACE, _MINUS, _ZERO, _LINE_FEED = b" -0\n"


class FixedLines:
    """The first `width` columns of a block of lines, padded with spaces, and the draft that they are decoded into."""

    def __init__(self, first_line: int, block: bytes, width: int) -> None:
        data = np.frombuffer(block + b" " * width, dtype=np.uint8)
        ends = np.flatnonzero(data == _LINE_FEED)
        starts = np.concatenate(([0], ends[:-1] + 1))
        self.lengths = ends - starts
        rows = sliding_window_view(data, width)[starts]
        short = np.flatnonzero(self.lengths < width)
        inside = np.arange(width, dtype=np.int16) < self.lengths[short, None].astype(np.int16)
        rows[short] = np.where(inside, rows[short], np.uint8(_SPACE))
        self.columns = np.ascontiguousarray(rows.T)
        """One row for each column of the text."""
        lines = first_line + np.arange(len(ends))
        self.draft = Draft(lines, lambda row: block[starts[row] : ends[row]].decode(errors="replace"))
        self.draft.skip(self.is_blank((1, width)), "blank line")

    def _field(self, span: Span) -> NDArray[np.uint8]:
        return self.columns[span[0] - 1 : span[1]]

    def is_blank(self, span: Span) -> Bools:
        return self._field(span).max(axis=0) <= _SPACE

    def holds(self, first_column: int, text: bytes) -> Bools:
        field = self._field((first_column, first_column + len(text) - 1))
        return np.all(field == np.frombuffer(text, np.uint8)[:, None], axis=0)

    def text(self, span: Span, row: int) -> str:
        return self._field(span)[:, row].tobytes().decode("latin-1").replace("\0", "\ufffd")

    def numbers(self, span: Span, column: str | None = None, *, signed: bool = False) -> Floats:
        """Whole numbers, flush right. Anything else is NaN, and flagged on `column` unless it is blank or slashes."""
        field = self._field(span)
        if (field == _SPACE).all():
            return np.full(field.shape[1], np.nan)
        digits = field - np.uint8(_ZERO)
        is_digit, is_space = digits < 10, field == _SPACE
        is_minus = (field == _MINUS) & signed
        value = np.zeros(field.shape[1], dtype=np.int32)
        for figure in digits * is_digit:
            value = value * 10 + figure
        good = is_digit[-1] & (is_digit | is_space | is_minus).all(axis=0) & (is_space[:-1] | is_digit[1:]).all(axis=0)
        if column:
            unreadable = ~good & ~(is_space | (field == ord("/"))).all(axis=0)
            self.draft.flag(
                unreadable,
                column,
                "unreadable",
                lambda row: f'Columns {span[0]}-{span[1]} hold "{self.text(span, row)}", which is not a number.',
            )
        return np.where(good, np.where(is_minus.any(axis=0), -value, value) if signed else value, np.nan)

    def names(self, span: Span) -> NDArray[np.object_]:
        field = np.ascontiguousarray(self._field(span).T)
        raw = pa.Array.from_buffers(pa.binary(field.shape[1]), len(field), [None, pa.py_buffer(field)])
        coded = raw.dictionary_encode()
        names = [
            name.replace(b"\0", b" ").decode("latin-1").strip() or NO_NAME for name in coded.dictionary.to_pylist()
        ]
        return np.array(names, dtype=object)[coded.indices.to_numpy()]

    def times(self, span: Span, *, steps_per_hour: int = 1) -> Times:
        """From a field of year, month, day and hour. A row without a real time is rejected."""
        first = span[0]
        year, month, day = (self.numbers((first + a, first + b)) for a, b in ((0, 3), (4, 5), (6, 7)))
        time_utc = calendar_times(year, month, day, self.numbers((first + 8, span[1])) / steps_per_hour)
        self.draft.reject(
            np.isnat(time_utc),
            lambda row: (
                f'Columns {first}-{span[1]} hold "{self.text(span, row)}", which is not a year, month, day and hour. '
                "A report needs all four: complete or correct them."
            ),
        )
        return time_utc


def fixed_width_format(
    name: str, opening: re.Pattern[bytes], width: int, decode: Callable[[FixedLines], Log]
) -> LogFormat:
    """A file is in it if over a third of its first lines match `opening`. Only `width` columns are read."""

    def recognises(head: bytes) -> bool:
        lines = [line for line in head_lines(head)[:50] if line.strip()]
        return 3 * sum(bool(opening.match(line)) for line in lines) > len(lines)

    def read(source: Source, hints: Hints) -> list[Log]:
        return [joined([decode(FixedLines(first, block, width)) for first, block in line_blocks(source)])]

    return LogFormat(name, recognises, read)


def calendar_times(year: Floats, month: Floats, day: Floats, hour: Floats) -> Times:
    """NaT where a part is missing, or the calendar has no such day."""
    real = (year >= 1600) & (year < 2200) & (month >= 1) & (month <= 12) & (day >= 1) & (hour < 24)
    months = np.where(real, (year - 1970) * 12 + month - 1, 0).astype(np.int64).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + np.where(real, day - 1, 0).astype(np.int64)
    real &= days.astype("datetime64[M]") == months
    seconds = np.rint(np.where(real, hour, 0) * 3600).astype(np.int64).astype("timedelta64[s]")
    return np.where(real, days + seconds, np.datetime64("NaT", "s")).astype("datetime64[us]")
