"""Each report's time in UTC: the order of day and month, the time of day, and the zone."""

import numpy as np

from ....models.core.arrays import Bools, Floats, Times
from ....models.core.units import DAY_S
from ...text.dates import ORDERS
from ...text.numbers import text_at
from .table import AmbiguityError, DeckTable
from .time_columns import LoggedTimes
from .track import NEAR_DATE_LINE_DEG, LoggedTrack
from .zones import offsets_of

_ORDER_NAMES = {"dmy": "day, month, year", "mdy": "month, day, year", "ymd": "year, month, day"}


class DateOrderError(AmbiguityError):
    """Another sheet of the same file may settle this one."""


def read_times(table: DeckTable, clock: LoggedTimes, track: LoggedTrack) -> tuple[Floats, str | None]:
    """The seconds since 1970 by the log's own clock, and the order of the dates if it had to be decided.

    Rows without a time are rejected. `track` need not have its hemispheres yet.
    """
    if clock.yearless:
        raise table.ambiguity(
            "its dates have no year. Give the first report's month in a mapping.", 'month = "2024-03"'
        )
    if track.reports.any() and clock.undated.all():
        raise table.ambiguity("its times have no dates. Add a column for the date, or name it in a mapping.")
    seconds = _time_of_day(table, clock, track.reports)
    days, order = _days(table, clock, seconds, track)
    rule = f"is not a date{f' in the order {_ORDER_NAMES[order]}' if order else ''}. Write one such as 2024-03-15."
    table.draft.reject(np.isnan(days), lambda row: f"{_quoted(table, clock, row)} {rule}")
    rule_of_day = "has no readable time of day. Write one such as 06:00."
    table.draft.reject(np.isnan(seconds), lambda row: f"{_quoted(table, clock, row)} {rule_of_day}")
    days = _past_closing_midnights(table, days, seconds, track)
    return days * DAY_S + seconds, order


def in_utc(
    table: DeckTable, clock: LoggedTimes, other: LoggedTimes | None, as_logged: Floats, track: LoggedTrack
) -> Times:
    """The times that `read_times` gives, in UTC. Rows without a zone are rejected, and get NaT."""
    to_subtract, offset_h = offsets_of(table, clock, other, as_logged, track)
    utc = as_logged - to_subtract * 3600
    if offset_h is not None:
        if to_subtract.any() and (shift := track.date_line_days(utc / 3600, to_subtract)).any():
            utc, offset_h = utc + shift * DAY_S, offset_h - 24 * shift
            table.warnings.append(
                f"The ship's date changes at the date line, and its zone does not at the same moment. From line "
                f"{table.grid.lines[np.argmax(shift != 0)]}, {np.count_nonzero(shift)} rows "
                "were moved by a day to fit the track."
            )
        table.draft.values["utc_offset_h"] = offset_h
    unknown = np.isnan(utc)
    utc = np.where(unknown, 0, utc)
    whole = np.floor(utc)
    time_utc = (whole.astype(np.int64) * 10**6 + np.round((utc - whole) * 1e6).astype(np.int64)).view("datetime64[us]")
    time_utc[unknown] = np.datetime64("NaT")
    return time_utc


def _past_closing_midnights(table: DeckTable, days: Floats, seconds: Floats, track: LoggedTrack) -> Floats:
    """The days, with 0000 read as 2400 where it follows 1200 and 1800 under one date and the next day goes on."""
    rows = np.flatnonzero(seconds[1:] == 0) + 1
    rows = rows[(days[rows] == days[rows - 1]) & (seconds[rows - 1] >= DAY_S / 2)]
    if not len(rows):
        return days
    start, end = track.steps
    before, after = np.full(len(days), -1), np.full(len(days), -1)
    before[end], after[start] = start, end
    rows = rows[before[rows] == rows - 1]
    goes_on = (days[after[rows]] == days[rows] + 1) & (seconds[after[rows]] > 0)
    # On the last line, a day that is repeated at the date line would look the same.
    ends = ~(np.abs(track.lon[rows]) > NEAR_DATE_LINE_DEG) & (before[rows - 1] >= 0)
    ends &= (days + seconds / DAY_S)[before[rows - 1]] < (days + seconds / DAY_S)[rows - 1]
    if not len(rows := rows[np.where(after[rows] >= 0, goes_on, ends)]):
        return days
    table.warnings.append(
        f"From line {table.grid.lines[rows[0]]}, {len(rows)} times of 00:00 follow the evening of their own date, "
        "and were read as 24:00."
    )
    return days + np.isin(np.arange(len(days)), rows)


def _quoted(table: DeckTable, clock: LoggedTimes, row: int) -> str:
    names = ", ".join(table.columns.name(index) for index, _ in clock.columns)
    return f'{names}: "{" ".join(text_at(table.cells(index), row) for index, _ in clock.columns).strip()}"'


def _time_of_day(table: DeckTable, clock: LoggedTimes, reports: Bools) -> Floats:
    """Seconds since midnight, or NaN."""
    seconds = np.where(np.isinf(clock.seconds), np.nan, clock.seconds)
    absent = np.isnan(clock.seconds) & clock.dated
    if not (absent & reports).any():
        return seconds
    if (mapping := table.hints.mapping) and (given := mapping.time_of_day) is not None:
        return np.where(absent, given.hour * 3600 + given.minute * 60 + given.second, seconds)
    if np.isnan(clock.seconds[reports]).all():
        if not (table.stated.noon or any(field.says("noon") for _, field in table.columns.known)):
            raise table.ambiguity(
                "its dates have no time of day. Add a column, or set time_of_day in a mapping.", 'time_of_day = "12:00"'
            )
        table.warnings.append("The noon reports give no time of day: assumed 12:00. A mapping can set time_of_day.")
        return np.where(absent, DAY_S / 2, seconds)
    # Spreadsheets and databases leave out a time of 00:00, but then they always do.
    zoned = (clock.utc | ~np.isnan(clock.offset_h)).any()
    if len(clock.columns) == 1 and not zoned and not (seconds == 0).any():
        return np.where(absent, 0, seconds)
    return seconds


def _days(table: DeckTable, clock: LoggedTimes, seconds: Floats, track: LoggedTrack) -> tuple[Floats, str | None]:
    days = clock.days
    if not days.strides[1] or np.array_equal(days[:, :2], days[:, 1:], equal_nan=True):
        return days[:, 0], None
    order, from_workspace = table.setting("date_order")
    if from_workspace or order == "auto":
        order = next((stated for stated in ORDERS if clock.says(stated)), order)
    if order == "auto":
        order = _decided_order(table, clock, seconds, track)
    else:
        _refuse_contradicted_order(table, clock, order, track.reports)
    if order is None:
        return days[:, 0], None
    table.notes.append(f"Dates are read as {_ORDER_NAMES[order]}.")
    return _unswapped(table, clock.in_any_order, days[:, ORDERS.index(order)], seconds, track), order


def _refuse_contradicted_order(table: DeckTable, clock: LoggedTimes, order: str, reports: Bools) -> None:
    """Refuse an order under which the dates past the 12th fail: the others would pass in the wrong month."""
    if order == "ymd":
        return
    given = ORDERS.index(order)
    fails, other_fails = (np.isnan(clock.days[:, index]) & reports for index in (given, 1 - given))
    against = fails & ~other_fails
    if np.count_nonzero(against) >= 2 and not (other_fails & ~fails).any():
        row = int(np.argmax(against))
        raise table.ambiguity(
            f"{_quoted(table, clock, row)} on line {table.grid.lines[row]} and other dates cannot be "
            f"{_ORDER_NAMES[order]}. Set date_order for this log in a mapping.",
            f'date_order = "{ORDERS[1 - given]}"',
        )


def _decided_order(table: DeckTable, clock: LoggedTimes, seconds: Floats, track: LoggedTrack) -> str | None:
    """The order under which most dates exist and most steps can be sailed. None if the order changes nothing."""
    days = clock.days[track.reports]
    valid = np.count_nonzero(~np.isnan(days), axis=0)
    if np.array_equal(days[:, 0], days[:, 1], equal_nan=True) and valid[2] < valid[0]:
        return None
    contenders = [index for index in range(3) if 2 * valid[index] >= valid.max()]
    support = np.zeros(3, dtype=int)
    if len(contenders) > 1:
        support[contenders] = track.support([clock.days[:, index] * 24 + seconds / 3600 for index in contenders])
    score = valid + 2 * support
    # Two-digit years come first so rarely that this order must win outright.
    best, second = np.argsort(-score, kind="stable")[:2].tolist()
    if second == 2:
        if score[2] == score[best] > score[1 - best]:
            table.warnings.append("Dates have two-digit years, assumed to come last. If not, set logs.date_order.")
        second = 1 - best
    if np.array_equal(days[:, best], days[:, second], equal_nan=True):
        return ORDERS[best]
    # One typing error must not turn a whole file round.
    clear = score[best] - score[second] >= (1 if len(days) <= 3 else 2)
    only = [np.count_nonzero(~np.isnan(days[:, a]) & np.isnan(days[:, b])) for a, b in ((best, second), (second, best))]
    if clear and only[1] < max(2, only[0] / 3):
        return ORDERS[best]
    disputed = track.reports & (clock.days[:, best] != clock.days[:, second]) & clock.dated
    row = int(np.argmax(disputed))
    raise DateOrderError(
        f"{table.sheet.place} line {table.grid.lines[row]}, {_quoted(table, clock, row)} could have the day or the "
        'month first, and neither the other dates nor the track settle it. Set date_order to "dmy" or "mdy", '
        "under [logs] in hindsea.toml or in a mapping.",
        'date_order = "dmy"  # or "mdy"',
    )


def _unswapped(table: DeckTable, converted: Bools, days: Floats, seconds: Floats, track: LoggedTrack) -> Floats:
    """The days as typed, where a spreadsheet set for the other order made 3 January of 01/03 and left 13/03 as text."""
    if table.sheet.separator or not converted.any():
        return days
    dates = days[converted].astype(np.int64).astype("datetime64[D]")
    months, years = dates.astype("datetime64[M]"), dates.astype("datetime64[Y]")
    day, month = (dates - months).astype(int), (months - years).astype(int)
    if (day >= 12).any():
        return days
    swapped = days.copy()
    swapped[converted] = ((years.astype("datetime64[M]") + day).astype("datetime64[D]") + month).astype(float)
    as_held, as_typed = track.support([each * 24 + seconds / 3600 for each in (days, swapped)])
    if as_typed <= as_held:
        return days
    table.warnings.append("The spreadsheet had swapped day and month in the dates up to the 12th. They were put back.")
    return swapped
