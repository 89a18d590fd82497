"""A motion time series as a table of text: a row for each sample."""

import re
from dataclasses import dataclass, replace
from itertools import chain, islice, repeat, takewhile

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ....models.core.arrays import Floats
from ....models.core.errors import InputError
from ....models.core.units import DAY_S
from ....models.logs.mapping import LogMapping
from ....models.settings.logs import LogSettings
from ....models.ship.vessel import vessel_key
from ...files import Source
from ...sheets import Row, Sheet
from ...sheets.text import TextSheet
from ...text.date_columns import SERIAL_DAYS
from ...text.dates import read_zone
from ...text.headings import squeezed
from ...text.numbers import log_number
from ..deck.titles import TitleFacts, title_facts
from ..deck.vocabulary import terms_in
from ..draft import NO_NAME
from ..fixed_tables import HEAD_ROWS, Cells, Stamps, head_sheet, possible_headers
from ..lines import line_blocks
from ..log import Hints, Log, LogFormat
from .reducer import Reducer
from .signals import SignalLabel, Signals, is_motion, labelled

_TIME = re.compile(
    r"(utc|gps|iso|unix|epoch|elapsed|local|ships?)?(datetime|timestamp|time|t|utc|epoch)"
    r"((utc|gmt)\d{0,4}|iso|unix|lt|local)?(s|sec|ms)?"
)
_DATE = re.compile(r"(utc)?date(utc|gmt)?")
_VESSEL = re.compile(r"(vessel|ship)(name)?|callsign|imo")
_SENSOR = re.compile(r"(sensor|accelerometer|device|instrument|logger)(id|name|no|number|label)?|location")
_OF_A_DECK_LOG = re.compile(r"^(sea|swell|wave)(height|ht|hgt|period|state)|(roll|pitch|heave)(max|mean|period|sig)")
_LARGEST_ACCELERATION = re.compile(r"acc.*(max|peak)|(max|peak).*acc")
_MOTION_WORD = re.compile(
    rb"roll|heel|pitch|heave|acc|surge|sway|g.?force|lateral|transverse|longitudinal|vertical"
    rb"|(?<![a-z\d])[ag]?[xyz](?![a-z])"
)
_SCREENED_ROWS = 6
_CLOCK = re.compile(r"(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?")
_LONGEST_STEP_S = 60.5
_SURELY_SAMPLES_S = 10
_LEAST_SHARE_NEGATIVE = 0.1
_SECONDS_SINCE_1970 = (3e8, 7e9)


@dataclass(frozen=True)
class _Layout:
    header: Row
    units: Row | None
    labels: list[SignalLabel]
    time: str
    date: str | None
    numeric: bool
    """Whether times are counts of seconds or milliseconds."""


def _recognises(head: bytes) -> bool:
    if not (headers := possible_headers(head, _MOTION_WORD)) or (sheet := head_sheet(head)) is None:
        return False
    try:
        first = list(islice(sheet.rows_from(headers[-1].line + 1), _SCREENED_ROWS))
        times = _times_of_day([" ".join(row.cells) for row in first])
        # Most tables with a roll are deck logs, and their first rows show it.
        hours_apart = len(times) == _SCREENED_ROWS and np.abs(np.diff(times)).min() > _LONGEST_STEP_S
        return not hours_apart and _layout(sheet) is not None
    except InputError:
        return False


def _layout(sheet: Sheet | None, mapping: LogMapping | None = None) -> _Layout | None:
    rows = list(islice(sheet or (), 200))
    worded = (
        index
        for index, row in enumerate(rows[:-1][:HEAD_ROWS])
        if (mapping and mapping.columns) or _MOTION_WORD.search(" ".join(row.cells).lower().encode())
    )
    found = (_layout_under(rows[index], rows[index + 1 :], mapping) for index in worded)
    return next(filter(None, found), None)


def _labels(header: Row, units: Row | None, mapping: LogMapping | None) -> list[SignalLabel]:
    columns = zip(header.cells, chain(units.cells if units else (), repeat("")), strict=False)
    return [labelled(name, name, unit.strip("-"), mapping, number) for number, (name, unit) in enumerate(columns, 1)]


def _key(label: SignalLabel) -> str:
    """A mapping may say which columns hold the time and the ship."""
    column = label.mapped.column if label.mapped else ""
    return squeezed(column if column in ("time", "time_utc", "date", "vessel", "ignore") else label.name)


def _layout_under(header: Row, body: list[Row], mapping: LogMapping | None) -> _Layout | None:
    """None unless the rows are samples: a deck log has roll and pitch too, but as amplitudes, and hours apart."""
    keys = [_key(label) for label in _labels(header, None, mapping)]
    time, date = (next((i for i, key in enumerate(keys) if p.fullmatch(key)), None) for p in (_TIME, _DATE))
    time, date = (date, None) if time is None else (time, date)
    if time is None:
        return None
    under = None if re.search(r"\d\d", "".join(body[0].cells[time : time + 1])) else body[0]
    pairs = zip(_labels(header, None, mapping), _labels(header, under, mapping), strict=True)
    motions = [index for index, pair in enumerate(pairs) if any(map(is_motion, pair))]
    if any(map(_LARGEST_ACCELERATION.search, keys)) and all(keys[index].startswith("heel") for index in motions):
        return None  # Each row is an interval, with its steady list.
    body = [row for row in body if len(row.cells) > max([time, *motions])]
    if not motions or not body:
        return None
    units = None if re.search(r"\d\d", body[0].cells[time]) or _numbers(body[:1], motions).size else body.pop(0)
    stamps, values = [row.cells[time] for row in body], _numbers(body, motions)
    counts = _numbers(body, [time])
    numeric = 2 * len(counts) > len(stamps)
    signed = values.size > 0 and np.mean((values < 0) & (values > -90)) > _LEAST_SHARE_NEGATIVE
    step = _usual_step(_in_seconds(counts, keys[time]) if numeric else _times_of_day(stamps))
    if numeric and SERIAL_DAYS[0] < counts[0] < SERIAL_DAYS[1] and step * DAY_S <= _LONGEST_STEP_S:
        numeric, step = False, step * DAY_S
    signs_of_samples = int(signed) + (step <= _SURELY_SAMPLES_S) + (not any(map(_OF_A_DECK_LOG.search, keys)))
    if step > _LONGEST_STEP_S or signs_of_samples < 2:
        return None
    if numeric and not signed and counts[0] < _SECONDS_SINCE_1970[0]:
        return None  # Hours of the day, or a spreadsheet's days.
    dated = date is not None and not numeric and re.match(r"\d\d?:", stamps[0])
    labels = _labels(header, units, mapping)
    return _Layout(header, units, labels, header.cells[time], header.cells[date or 0] if dated else None, numeric)


def _numbers(rows: list[Row], columns: list[int]) -> Floats:
    numbers = (log_number(row.cells[column]) for row in rows for column in columns)
    return np.array([number for number in numbers if number is not None])


def _in_seconds(counts: Floats, key: str = "") -> Floats:
    return np.where((counts > _SECONDS_SINCE_1970[1]) | key.endswith("ms"), counts / 1000, counts)


def _times_of_day(stamps: list[str]) -> Floats:
    clocks = [clock for stamp in stamps if (clock := _CLOCK.search(stamp))]
    return np.array([int(c[1]) * 3600 + int(c[2]) * 60 + float((c[3] or "0").replace(",", ".")) for c in clocks])


def _usual_step(times: Floats) -> float:
    steps = np.abs(np.diff(times))
    return float(np.median(steps[steps > 0])) if steps.any() else np.inf


def _read(source: Source, hints: Hints) -> list[Log]:
    blocks = line_blocks(source)
    first = TextSheet(next(blocks)[1], source.name, hints.mapping and hints.mapping.encoding)
    if (layout := _layout(first, hints.mapping)) is None:
        remedy = 'Check the "columns" of its mapping.' if hints.mapping and _layout(first) else "Export it again."
        raise InputError(f"{source.name} starts as a time series, but its header cannot be read. {remedy}")
    series = _Series(first, layout, hints)
    rest = (
        Cells(TextSheet(b, source.name, first.encoding, first.separator), layout.header, 1, n - 1) for n, b in blocks
    )
    for cells in chain([Cells(first, layout.header, (layout.units or layout.header).line + 1)], rest):
        series.read_block(cells)
    return series.finish()


def _read_sheet(sheet: Sheet, hints: Hints) -> list[Log]:
    if (layout := _layout(sheet, hints.mapping)) is None:
        return []
    series = _Series(sheet, layout, hints)
    series.read_block(Cells(sheet, layout.header, (layout.units or layout.header).line + 1))
    return [replace(log, part="/".join(filter(None, (sheet.name, log.part))) or None) for log in series.finish()]


class _Series:
    def __init__(self, sheet: Sheet, layout: _Layout, hints: Hints) -> None:
        place, names = sheet.place, layout.header.cells
        stated = title_facts(takewhile(lambda row: row.line < layout.header.line, sheet))
        if stated.vessel and (hints.vessel_from_folder or not hints.vessel):
            hints = replace(hints, vessel=stated.vessel, vessel_from_folder=False)
        units = dict(zip(names, layout.units.cells, strict=False)) if layout.units else {}
        self._place, self._layout = place, layout
        self._signals = Signals(place, layout.labels, _with_stated_units(hints, stated))
        self._vessel = next((label.name for label in layout.labels if _VESSEL.fullmatch(_key(label))), "")
        sensors = (label.name for label in layout.labels if _SENSOR.fullmatch(_key(label)))
        self._sensor = next(sensors, "") if self._signals.accelerometers else ""
        clock = terms_in(f"{layout.time} {layout.date or ''} {units.get(layout.time, '')}")
        if any(label.mapped and label.mapped.column == "time_utc" for label in layout.labels):
            clock = frozenset({"utc"})
        stated_h, offset = _stated_offset_h(clock, stated, hints), hints.settings.utc_offset_h
        self._zone_stated = stated_h is not None
        self._lacks_zone = stated_h is None and offset in (None, "nautical") and ("local" in clock or stated.ships_time)
        self._zone_set = offset not in (None, "nautical")
        assumed_h = 0 if offset == "nautical" else offset or 0
        self._stamps = Stamps(hints.settings.date_order, assumed_h if stated_h is None else stated_h)
        self._reducer = Reducer(hints)
        self._spellings: dict[tuple[str, str], str] = {}
        self._unreadable = 0
        self._unused: list[str] = []

    def read_block(self, cells: Cells) -> None:
        draft, reducer = cells.draft, self._reducer
        times = self._times(cells)
        values = {}
        for name in self._signals.names:
            values[name], unreadable = cells.read_numbers(name)
            self._unreadable += int(np.count_nonzero(unreadable & draft.kept))
        vessels, sensors = self._first_spellings(cells, self._vessel), self._first_spellings(cells, self._sensor)
        for vessel, sensor in sorted(set(zip(vessels[draft.kept], sensors[draft.kept], strict=True))):
            rows = draft.kept & (vessels == vessel) & (sensors == sensor)
            chosen = {name: column[rows] for name, column in values.items()}
            self._signals.feed(reducer, draft.line[rows], times[rows], chosen, _named(vessel), _named(sensor))
        reducer.used_lines += int(np.count_nonzero(draft.kept))
        reducer.reject(sorted(draft.rejects, key=lambda reject: reject.line))
        reducer.skipped.update(draft.skipped)
        reducer.end_block()
        ignored = {label.name for label in self._layout.labels if _key(label) == "ignore"}
        self._unused = [name for name in cells.unused() if name not in ignored]

    def _first_spellings(self, cells: Cells, column: str) -> NDArray[np.object_]:
        """Each name as it was first spelt, so that a stray space or capital splits no interval."""
        codes, names = pd.factorize(cells.names(column, None))
        first = [self._spellings.setdefault((column, vessel_key(name)), name) for name in names]
        return np.array(first, dtype=object)[codes]

    def _times(self, cells: Cells) -> Floats:
        name = self._layout.time
        if not self._layout.numeric:
            stamps = self._stamps.read(cells, *filter(None, (self._layout.date, name)))
            return stamps.astype(np.int64) / 1e6
        times = _in_seconds(cells.values(name))
        real = (times >= _SECONDS_SINCE_1970[0]) & (times <= _SECONDS_SINCE_1970[1])
        cells.draft.reject(~real, lambda row: f"{cells.quote(name, row)} is not a count of seconds since 1970.")
        return times

    def finish(self) -> list[Log]:
        warnings = list(self._signals.warnings)
        if self._stamps.met_no_zone and self._lacks_zone:
            raise InputError(
                f"{self._place} is a motion time series in ship's time, and gives no zone. Name the column as "
                '"Time (UTC+2)", or set utc_offset_h to a number of hours in a mapping.'
            )
        if self._stamps.met_no_zone and not self._zone_stated:
            zone = f"UTC{self._stamps.offset_h:+g}" if self._stamps.offset_h else "UTC"
            warnings.append(f"The times have no zone, and are read as {zone}. If that is wrong, set utc_offset_h.")
            self._reducer.zone_assumed = not self._zone_set
        if self._unreadable:
            warnings.append(f"Cells left out because they are not numbers: {self._unreadable:,}.")
        if self._unused:
            warnings.append(f"Columns not understood: {', '.join(self._unused)}.")
        logs = self._reducer.finish(CSV_SERIES.name, (), warnings, self._signals.complete)
        if not self._reducer.used_lines:
            raise InputError(
                f'{self._place} is a motion time series, but "{self._layout.time}" gives no sample a date and time. '
                "Write them as 2024-01-31T18:00:00.5Z, or as seconds since 1970."
            )
        return logs


def _named(name: str) -> str:
    return "" if name == NO_NAME else name


def _with_stated_units(hints: Hints, stated: TitleFacts) -> LogSettings:
    """The units that the titles give count as set, unless a mapping gives its own."""
    keys = [key for key in ("wind_unit", "speed_unit") if not (hints.mapping and hints.mapping.states(key))]
    return hints.settings.model_copy(update={key: stated.settings[key] for key in keys if key in stated.settings})


def _stated_offset_h(clock: frozenset[str], stated: TitleFacts, hints: Hints) -> float | None:
    """The zone in the time's header; else that in the titles, unless a mapping gives one."""
    if zones := [hours for idea in clock if idea.startswith("UTC") and np.isfinite(hours := read_zone(idea)[0])]:
        return zones[0]
    if "utc" in clock:
        return 0
    return None if hints.mapping and hints.mapping.utc_offset_h is not None else stated.settings.get("utc_offset_h")


CSV_SERIES = LogFormat("motion time series", _recognises, _read, _read_sheet)
