"""Reading a file's sheets as logs. A sheet is several tables where a new header or title comes between its rows."""

import posixpath
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from functools import reduce
from itertools import islice

import numpy as np

from ....models.core.arrays import Bools
from ....models.core.errors import InputError
from ....models.core.units import HOUR_S
from ...files import Source
from ...sheets import Row, Sheet, read_sheets
from ...text.patterns import deferred
from ..log import Hints, Log, NoLogError, UnreadableLogError, refused_part
from .aligned import aligned
from .bare_names import refuse_bare_names
from .explaining import explain, starting_mapping
from .fields import TIME_PARTS, is_observation
from .forms.choice import as_form
from .forms.moments import without_moments
from .forms.sheet import FormSheet
from .headers import LogHeader, find_header, header_in, is_units_row, is_wordy
from .hemispheres import with_dotted_settled, with_hemispheres
from .instruments import measured_rows
from .parquet import PARQUET_START, ParquetSheet
from .positions import read_positions
from .rejoining import with_text_rejoined
from .remarks import read_remarks
from .restating import restate, translate_compass_letters
from .rows import find_ships_column, named_ships, read_ships, reject_misfits, rows_at, skip_non_reports, skip_unfilled
from .stated_units import with_units_row
from .table import AmbiguityError, DeckTable
from .time_columns import LoggedTimes, read_clocks, with_dates_carried
from .times import DateOrderError, in_utc, read_times
from .titles import TitleFacts, is_ships_heading, title_facts
from .track import LoggedTrack
from .unnamed_times import with_times_by_value
from .values import ValueReader

_SAMPLE_ROWS = 5
_ENCOUNTER = deferred(
    r"\b(?:pass(?:ed|ing)|sighted|overt[ao]\w+|abeam|alongside"
    r"|astern|ahead|cpa|called|in sight|in company|made fast|cast off)\b",
    re.IGNORECASE,
)
_SHIP_LABEL = deferred(r"\W*(?:name of )?(?:vessel|ship)(?:'?s)?(?: name)? ?(?:[:=]|$)", re.IGNORECASE)


@dataclass(frozen=True)
class SheetSection:
    header: LogHeader
    table: DeckTable
    clocks: tuple[LoggedTimes, LoggedTimes | None]


def sections(sheet: Sheet, header: LogHeader, hints: Hints, stated: TitleFacts) -> Iterator[SheetSection]:
    stated = stated.updated(title_facts(header.above))
    while True:
        section = _section(sheet, header, hints, stated)
        timed = section.clocks[0].timed
        if timed.all() or isinstance(sheet, FormSheet):
            yield section
            return
        following, footer = _next_start(section, timed)
        if following or footer != TitleFacts():
            # A note below the table adds to what the titles say, and does not overrule them.
            stop = (following.above or following.rows)[0].line if following else None
            section = _section(sheet, header, hints, footer.updated(stated), stop)
        yield section
        if following is None:
            return
        header, stated = following, stated.updated(title_facts(following.above))


def _section(
    sheet: Sheet, header: LogHeader, hints: Hints, stated: TitleFacts, stop: int | None = None
) -> SheetSection:
    first = header.first_data_line
    lengths = Counter(len(row.cells) for row in islice(sheet.rows_from(first), _SAMPLE_ROWS))
    width = max([len(header.columns.labels), *(length for length, _ in lengths.most_common(1))])
    grid = with_text_rejoined(sheet, header.columns, sheet.grid(first, width, stop, nulls=True))
    table = DeckTable(sheet, header.columns, grid, hints, stated)
    return SheetSection(header, table, read_clocks(table))


def _next_start(section: SheetSection, timed: Bools) -> tuple[LogHeader | None, TitleFacts]:
    """The header and titles of the next table, if there is one; else what the notes at the foot say."""
    table, positions = section.table, np.flatnonzero(~timed)
    for run in np.split(positions, np.flatnonzero(np.diff(positions) > 1) + 1):
        filled = run[~table.blank[run]]
        found = zip(rows_at(table.grid, filled), filled.tolist(), strict=True)
        rows = [_whole(table, row, position) for row, position in found]
        rows = [row for row in rows if any(row.cells)]
        if not all(is_units_row(row.cells[1:]) for row in rows) and (header := _new_header(section, rows)):
            return header, TitleFacts()
        notes = [row for row in map(table.sheet.as_prose, rows) if sum(map(bool, row.cells)) <= 6]
        said = title_facts(notes)
        if not any(map(_names_a_ship, notes)):
            said = replace(said, vessel=None)
        if run[-1] == len(timed) - 1:
            return None, replace(said, likely_vessel=None)
        columns = reduce(with_units_row, (row.cells for row in rows), table.columns)
        if _changes(table, said) or columns is not table.columns:
            above = list(map(table.sheet.as_prose, rows))
            return LogHeader(columns, [], above, int(table.grid.lines[run[-1] + 1])), TitleFacts()
    return None, TitleFacts()


def _names_a_ship(row: Row) -> bool:
    """Among the rows, "MV Swan" may be a ship that was passed. A label counts, or a heading that is a name."""
    if any(map(_SHIP_LABEL.match, row.cells)):
        return True
    return is_ships_heading(next(filter(None, row.cells))) and not _ENCOUNTER.search(" ".join(row.cells))


def _whole(table: DeckTable, row: Row, position: int) -> Row:
    """A row with its own number of cells, not the table's."""
    return next(table.sheet.rows_from(row.line), row) if position in table.grid.misfits and any(row.cells) else row


def _new_header(section: SheetSection, rows: Sequence[Row]) -> LogHeader | None:
    table, start = section.table, 0
    for stop in range(len(rows) + 1):
        if stop == len(rows) or not is_wordy(rows[stop].cells):
            header = header_in(rows[:stop], start, table.sheet, table.hints.mapping) if stop > start else None
            if header and header.columns.is_log and _differs(table, header):
                return header
            start = stop + 1
    return None


def _differs(table: DeckTable, header: LogHeader) -> bool:
    def named(labels: Sequence[str]) -> list[tuple[int, str]]:
        return [(index, label) for index, label in enumerate(labels) if label]

    # A mapping that goes by number makes a header of any row of words.
    if table.hints.mapping and any(label.startswith("#") for label in table.hints.mapping.columns):
        return False
    return named(header.columns.labels) != named(table.columns.labels) or _changes(table, title_facts(header.above))


def _changes(table: DeckTable, said: TitleFacts) -> bool:
    """Whether notes between the rows name another ship, zone, month or unit."""
    now = table.stated
    other_ship = said.vessel not in (None, now.vessel) and not table.columns.of("vessel")
    return other_ship or said.month not in (None, now.month) or {**now.settings, **said.settings} != now.settings


FORMAT_NAME = "deck log"
FORM_NAME = "form or message"

KnownSheets = Callable[[Sheet, Hints], list[Log]]
"""Reads a sheet that is in a fixed format, and gives nothing for any other."""


def read_deck_log(read_known_sheet: KnownSheets, source: Source, hints: Hints) -> list[Log]:
    """The logs in a file's sheets. One with no log is left out and an unreadable one rejected, unless none is left."""
    sheets = _chosen_sheets(source, hints)
    # The columns of these formats look like a deck log's, and mean something else.
    known = {sheet: read_known_sheet(sheet, hints) for sheet in sheets}
    coded = {sheet: logs for sheet, logs in known.items() if logs}
    sheets = [sheet for sheet in sheets if sheet not in coded]
    headers = dict(pair for sheet in sheets for pair in _with_headers(sheet, hints))
    sheets = list(headers)
    named = hints.mapping and hints.mapping.sheets
    wanted = [sheet for sheet in sheets if headers[sheet].columns.is_log and (named or not sheet.hidden)]
    if not wanted and not coded:
        raise _no_log(source, *max(headers.items(), key=lambda entry: entry[1].columns.score))
    others = [sheet for sheet in sheets if sheet not in wanted]
    stated = _facts_outside_tables(source, others, hints)
    orders: set[str] = set()
    results = {sheet: _read_sheet(sheet, headers[sheet], hints, stated, orders) for sheet in wanted}
    for sheet, result in results.items():
        if isinstance(result, DateOrderError) and len(orders) == 1:
            settled = stated.updated(TitleFacts(settings={"date_order": min(orders)}))
            results[sheet] = _read_sheet(sheet, headers[sheet], hints, settled, set())
    errors = {sheet: result for sheet, result in results.items() if isinstance(result, AmbiguityError)}
    logs = [log for result in (coded | results).values() if isinstance(result, list) for log in result]
    if errors and not any(len(log.reports.line) for log in logs):
        sheet, error = next(iter(errors.items()))
        raise UnreadableLogError(str(error), starting_mapping(source.name, sheet, headers[sheet], error.keys))
    if others:
        names = ", ".join(f'"{sheet.name}" (hidden)' if sheet.hidden else f'"{sheet.name}"' for sheet in others)
        skipped = Counter({"row of a sheet that was not read": sum(len(sheet.rows) for sheet in others)})
        warning = f"Sheets that are hidden or have no log's header were not read: {names}."
        logs[0] = replace(logs[0], warnings=(*logs[0].warnings, warning), skipped=logs[0].skipped + skipped)
    return logs + [refused_part(FORMAT_NAME, sheet.name, error) for sheet, error in errors.items()]


def _with_headers(sheet: Sheet, hints: Hints) -> list[tuple[Sheet, LogHeader]]:
    """A sheet and its header. A form or a message is set out as one table or more."""
    table, header = aligned(sheet, find_header(sheet, hints.mapping), hints.mapping)
    header = with_times_by_value(table, header)
    return [(form, form.header) for form in as_form(sheet, table, header, hints)] or [(table, header)]


def _chosen_sheets(source: Source, hints: Hints) -> list[Sheet]:
    with source.path.open("rb") as stream:
        if stream.read(len(PARQUET_START)) == PARQUET_START:
            return [ParquetSheet(source)]
    mapping = hints.mapping
    sheets = read_sheets(source, mapping and mapping.encoding, mapping and mapping.separator)
    if not mapping or not mapping.sheets or sheets[0].name is None:
        return sheets
    patterns = [pattern.casefold() for pattern in mapping.sheets]
    chosen = [sheet for sheet in sheets if any(fnmatchcase((sheet.name or "").casefold(), each) for each in patterns)]
    if not chosen:
        present = ", ".join(f'"{sheet.name}"' for sheet in sheets)
        raise InputError(f'{source.name} has none of the sheets that its mapping names. Set "sheets" from: {present}.')
    return chosen


def _facts_outside_tables(source: Source, others: Sequence[Sheet], hints: Hints) -> TitleFacts:
    """What the file's name, the mail that it came in and a short cover sheet say."""
    covers = [sheet for sheet in others if len(sheet.rows) <= 40 and not sheet.hidden]
    stated = title_facts(row for sheet in covers for row in sheet.rows)
    if hints.mail.titles:
        in_mail = title_facts(Row(0, (without_moments(title),)) for title in hints.mail.titles)
        stated = TitleFacts(in_mail.vessel, in_mail.likely_vessel, noon=in_mail.noon).updated(stated)
    return replace(stated, noon=stated.noon or "noon" in posixpath.basename(source.name).lower())


def _no_log(source: Source, sheet: Sheet, header: LogHeader) -> UnreadableLogError:
    mapping = starting_mapping(source.name, sheet, header, ())
    if header.columns.is_log:
        cause = 'the sheet is hidden. Show it, or name it under "sheets" in a mapping.'
    elif isinstance(sheet, FormSheet):
        cause = 'the report gives no date or time. Add a line such as "Date: 15 Mar 2024 1200 UTC".'
    else:
        lacking = "a position, wind, waves or motions" if header.columns.of(*TIME_PARTS) else "a date or a time"
        nearest = f" Line {header.rows[0].line} comes nearest." if header.rows and header.columns.known else ""
        cause = f"no header has a column for {lacking}.{nearest} If this is a log, a mapping can name its columns."
        kind = (
            UnreadableLogError
            if any(map(is_observation, header.columns.fields[:99])) and header.columns.score > 2
            else NoLogError
        )
        return kind(f"{sheet.place}: {cause}{sheet.how_read}", mapping)
    return UnreadableLogError(f"{sheet.place}: {cause}", mapping)


def _read_sheet(
    sheet: Sheet, header: LogHeader, hints: Hints, stated: TitleFacts, orders: set[str]
) -> list[Log] | AmbiguityError:
    """The tables of a sheet, or why it cannot be read. Adds to `orders` each order of dates that it shows."""
    if sheet.name:
        stated = stated.updated(title_facts([Row(0, (sheet.name,))]))
    try:
        logs = [_read_section(section, orders) for section in sections(sheet, header, hints, stated)]
        if not isinstance(sheet, FormSheet):
            refuse_bare_names(sheet, header, hints, logs)
    except AmbiguityError as error:
        return error
    rejects = [reject for log in logs for reject in log.rejects]
    if rejects and not any(len(log.reports.line) for log in logs):
        none = (
            f" none of its {len(rejects)} rows can be read."
            if len(rejects) > 1 or not isinstance(sheet, FormSheet)
            else ""
        )
        return AmbiguityError(f"{sheet.place}:{none} Line {rejects[0].line}: {rejects[0].reason}")
    return logs


def _read_section(section: SheetSection, orders: set[str]) -> Log:
    table, (clock, other_clock) = section.table, section.clocks
    find_ships_column(table, clock.timed)
    names = named_ships(table, clock.timed)
    reports = skip_unfilled(table, reject_misfits(table, skip_non_reports(table, clock.timed, names)))
    if isinstance(table.sheet, FormSheet):
        translate_compass_letters(table)
    else:
        restate(table, reports)
    ships = read_ships(table, names, reports)
    positions = read_positions(table, reports)
    nowhere = np.full(len(table), np.nan)
    track = LoggedTrack(
        reports, ships.codes.astype(np.int64), *(positions.usable() if positions else (nowhere, nowhere))
    )
    clock = with_dates_carried(table, clock)
    as_logged, order = read_times(table, clock, track)
    orders.update(filter(None, [order]))
    if positions:
        # A zone may come from the longitude, so the hemispheres must do with the log's own clock.
        hours = as_logged / HOUR_S
        settled = with_dotted_settled(table, with_hemispheres(table, positions, ships, hours), ships, hours)
        if settled is not positions:
            positions, track = settled, LoggedTrack(reports, track.ships, *settled.usable())
    time_utc = in_utc(table, clock, other_clock, as_logged, track)
    if positions:
        positions.enter(table)
    values = ValueReader(table, reports)
    values.read()
    table.draft.measured = measured_rows(table, values.by_instrument, track.ships, time_utc)
    if table.columns.remarks:
        table.draft.remarks = read_remarks([table.cells(index) for index in table.columns.remarks])
    if is_form := isinstance(table.sheet, FormSheet):
        table.sheet.explain(table)
    else:
        explain(table, section.header)
    name = FORM_NAME if is_form else FORMAT_NAME
    log = table.draft.finish(name, ships.array(object), time_utc, table.notes, table.warnings)
    above = Counter({"title or note": len(section.header.above)})
    return replace(log, part=table.sheet.name, skipped=above + log.skipped)
