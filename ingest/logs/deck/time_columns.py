"""Which columns give a table's dates and times, and their stamps before the order and the zone are settled."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa

from ....models.core.arrays import Bools
from ....models.core.months import MONTH_NAMES
from ....models.core.units import DAY_S
from ...text.date_columns import StampColumn, is_short_number, read_stamps
from ...text.dates import (
    Role,
)
from ...text.numbers import carried_down, compute, distinct, log_number
from .fields import BOTH_CLOCKS, TIME_PARTS, HeaderField
from .table import DeckTable

PlacedField = tuple[int, HeaderField]


@dataclass(frozen=True, eq=False)
class LoggedTimes(StampColumn):
    """The stamps of a table, and the columns that they come from."""

    columns: Sequence[PlacedField] = ()

    @property
    def timed(self) -> Bools:
        """The rows that have a date, or a time of day: those that are meant as reports."""
        return self.dated | np.isfinite(self.seconds)

    def says(self, term: str) -> bool:
        return any(field.says(term) for _, field in self.columns)


def read_clocks(table: DeckTable) -> tuple[LoggedTimes, LoggedTimes | None]:
    """The times to go by, and those of the other clock if the log has both UTC and ship's time."""
    columns = table.columns.of(*TIME_PARTS)
    if not any(field.says("utc") for _, field in columns):
        return _one_clock(table, columns), None
    utc = [column for column in columns if column[1].says("utc")]
    others = [column for column in columns if not column[1].says("utc")]
    unmarked = [column for column in others if not column[1].says("local") and not column[1].stated_zone]
    if len(unmarked) == len(others) and not {field.target for _, field in utc} & {field.target for _, field in others}:
        return _one_clock(table, columns), None
    in_utc, on_board = _one_clock(table, utc), _one_clock(table, others)
    if in_utc.dated.any() and np.isfinite(in_utc.seconds).any():
        return in_utc, on_board
    if on_board.dated.any() and np.isfinite(on_board.seconds).any():
        return on_board, in_utc
    names = " and ".join(table.columns.name(index) for index, _ in columns)
    if len(table) and (in_utc.timed.any() or on_board.timed.any()):
        raise table.ambiguity(f"{names} mix UTC and ship's time. Give the date and the time by one clock.")
    return in_utc, None


def _one_clock(table: DeckTable, columns: Sequence[PlacedField]) -> LoggedTimes:
    by_part: dict[str, int] = {}
    for index, field in sorted(columns, key=lambda column: column[1].rank):
        if (first := by_part.setdefault(field.target, index)) != index and not _is_redundant(table, first, index):
            names = f"{table.columns.name(first)} and {table.columns.name(index)}"
            raise table.ambiguity(f'{names} both read as the {field.target}. Set one to "ignore" in a mapping.')
    cells = {part: _with_clocks_marked(table, index) for part, index in by_part.items()}
    if "day" in cells and "date" not in cells:
        cells["date"] = _date_from_parts(cells)
    if "hour" in cells and "time" not in cells:
        _refuse_days_runs(table, by_part["hour"])
        cells["time"] = _clock_from_parts(cells)
    month = table.hints.month or table.stated.month
    roles: dict[str, Role] = {"date": "date", "time": "time" if "date" in cells else "stamp"}
    found = [read_stamps(table.sheet.dates(cells[part]), role, month) for part, role in roles.items() if part in cells]
    if not found:
        found = [read_stamps(pa.nulls(len(table), pa.string()))]
    return LoggedTimes(**vars(found[0] if len(found) == 1 else _merged(*found)), columns=columns)


def _with_clocks_marked(table: DeckTable, index: int) -> pa.Array:
    """A column's cells. Under "LT/UTC" each time of "1200/1000" gets its mark, and one alone is unreadable."""
    field, label = table.columns.fields[index], table.columns.labels[index]
    if not (field and field.says(BOTH_CLOCKS)):
        return table.cells(index)
    first, second = ("UTC", "LT") if re.search(r"(?i)(?:utc|gmt|z)\W*/", label) else ("LT", "UTC")
    marked = compute.replace_substring_regex(
        table.cells(index), r"(\d:?\d\d) ?/ ?(\d\d?:?\d\d)\s*$", rf"\1 {first} / \2 {second}"
    )
    return compute.replace_substring_regex(marked, r"^([^a-zA-Z+]*\d\d:?\d\d)\s*$", r"\1 ?")


def _refuse_days_runs(table: DeckTable, index: int) -> None:
    """Refuse a noon report's "Hours" that are those steamed since the last report, which are 23 to 25."""
    field, first = table.columns.fields[index], filter(None, table.cells(index)[:50].to_pylist())
    hours = [number for number in map(log_number, first) if number is not None]
    plural = re.search(r"h(?:ou)?rs", table.columns.labels[index], re.IGNORECASE)
    if plural and field and not field.mapped and 2 * sum(23 <= number <= 25 for number in hours) > len(hours):
        raise table.ambiguity(
            f"{table.columns.name(index)} looks like the hours of a day's run, and not a time of day. In a mapping, "
            'set it to "ignore" and give time_of_day, or set it to "hour".',
            'time_of_day = "12:00"',
        )


def _is_redundant(table: DeckTable, first: int, second: int) -> bool:
    kept, other = table.columns.fields[first], table.columns.fields[second]
    return bool(kept and other and kept.rank < other.rank) or table.cells(first).equals(table.cells(second))


def _whole(cells: pa.Array) -> pa.Array:
    return compute.replace_substring_regex(compute.utf8_trim_whitespace(cells), r"[.,]0*$", "")


def _date_from_parts(cells: dict[str, pa.Array]) -> pa.Array:
    if "month" not in cells:
        return _whole(cells["day"])
    names = dict(enumerate(MONTH_NAMES, 1))
    months = distinct(_whole(cells["month"])).map(
        lambda text: names.get(int(text), "?") if is_short_number(text) else text
    )
    parts = [_whole(cells["day"]), pa.array(months.entries, pa.string()).take(months.codes)]
    return compute.binary_join_element_wise(*parts, *([_whole(cells["year"])] if "year" in cells else []), " ")


def _clock_from_parts(cells: dict[str, pa.Array]) -> pa.Array:
    if "minute" not in cells:
        return cells["hour"]
    return compute.binary_join_element_wise(
        _whole(cells["hour"]), compute.utf8_lpad(_whole(cells["minute"]), 2, "0"), ":"
    )


def _merged(dates: StampColumn, times: StampColumn) -> StampColumn:
    """A column of dates and one of times as one. A date's own time, unless 00:00, fills a gap in the other."""
    own = np.isnan(times.seconds) & (dates.seconds > 0)
    seconds = np.where(own | np.isinf(dates.seconds), dates.seconds, times.seconds)
    both = times.dated
    return replace(
        dates,
        days=np.where(both[:, None], times.days, dates.days),
        seconds=seconds,
        offset_h=np.where(own, dates.offset_h, times.offset_h),
        utc=np.where(own, dates.utc, times.utc),
        local=times.local,
        undated=dates.undated & ~both,
    )


def with_dates_carried(table: DeckTable, clock: LoggedTimes) -> LoggedTimes:
    """The times, with a date that is written once a day carried down for as long as the times go forward."""
    if not (clock.undated | clock.ditto).any():
        return clock
    rows = np.flatnonzero(clock.timed)
    source = carried_down(clock.undated[rows], clock.ditto[rows], np.ones(len(rows), dtype=bool))
    setbacks = np.cumsum(~(np.diff(np.minimum(clock.seconds[rows], 2 * DAY_S), prepend=-1) > 0))
    carried = (source != np.arange(len(rows))) & (setbacks == setbacks[source])
    if not carried.any():
        return clock
    days = clock.days.copy()
    days[rows[carried]] = days[rows[source[carried]]]
    table.notes.append(f"{np.count_nonzero(carried)} rows take their date from the row above.")
    return replace(clock, days=days)
