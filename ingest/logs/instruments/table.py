"""A time series as a table: a row for each sample."""

import re
from dataclasses import replace
from itertools import chain, takewhile

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ....models.core.arrays import Bools, Floats
from ....models.core.errors import InputError
from ....models.core.units import DAY_S
from ....models.settings.logs import LogSettings
from ....models.ship.vessel import vessel_key
from ...files import Source
from ...sheets import Sheet
from ...sheets.text import TextSheet
from ...text.dates import ORDERS, read_zone
from ...text.numbers import compute, distinct, log_number
from ..deck.positions import LETTERS, read_angle
from ..deck.titles import TitleFacts, title_facts
from ..deck.vocabulary import terms_in
from ..draft import NO_NAME
from ..fixed_tables import Cells, Stamps
from ..lines import line_blocks
from ..log import Hints, Log, LogFormat
from .layout import SeriesLayout, column_key, find_layout, starts_as_series
from .legend import with_stated_ship
from .reducer import REAL_TIMES_S, Reducer
from .signals import Signals

_VESSEL = re.compile(r"(vessel|ship)(name)?|platformname|callsign|imo")
_SENSOR = re.compile(r"(sensor|accelerometer|device|instrument|logger)(id|name|no|number|label)?|location")


def _read(source: Source, hints: Hints) -> list[Log]:
    blocks = line_blocks(source)
    first = TextSheet(next(blocks)[1], source.name, hints.mapping and hints.mapping.encoding)
    if (layout := find_layout(first, hints.mapping)) is None:
        remedy = 'Check the "columns" of its mapping.' if hints.mapping and find_layout(first) else "Export it again."
        raise InputError(f"{source.name} starts as a time series, but its header cannot be read. {remedy}")
    series = _Series(first, layout, hints)
    rest = (
        Cells(TextSheet(b, source.name, first.encoding, first.separator), layout.header, 1, n - 1) for n, b in blocks
    )
    for cells in chain([Cells(first, layout.header, layout.first_line)], rest):
        series.read_block(cells)
    return series.finish()


def _read_sheet(sheet: Sheet, hints: Hints) -> list[Log]:
    if (layout := find_layout(sheet, hints.mapping)) is None:
        return []
    series = _Series(sheet, layout, hints)
    series.read_block(Cells(sheet, layout.header, layout.first_line))
    return [replace(log, part="/".join(filter(None, (sheet.name, log.part))) or None) for log in series.finish()]


class _Series:
    def __init__(self, sheet: Sheet, layout: SeriesLayout, hints: Hints) -> None:
        if not layout.time.is_dated:
            raise _no_times(sheet.place, layout)
        stated = title_facts(takewhile(lambda row: row.line < layout.header.line, sheet))
        hints = with_stated_ship(hints, stated.vessel)
        self._place, self._layout = sheet.place, layout
        self._signals = Signals(sheet.place, layout.labels, _with_stated_units(hints, stated))
        self._vessel = next((label.name for label in layout.labels if _VESSEL.fullmatch(column_key(label))), "")
        sensors = (label.name for label in layout.labels if _SENSOR.fullmatch(column_key(label)))
        sensor = next(sensors, "")
        self._sensor = sensor if self._signals.accelerometers or len({*layout.first_cells.get(sensor, ())}) > 1 else ""
        of_time = [label for label in layout.labels if label.name in layout.time.names]
        clock = frozenset().union(*(terms_in(text) for each in of_time for text in (each.name, each.unit, each.remark)))
        order = next((order for order in ORDERS if order in clock), layout.legend.date_order)
        if any(label.mapped and label.mapped.column == "time_utc" for label in layout.labels):
            clock = frozenset({"utc"})
        stated_h, offset = _stated_offset_h(clock, stated, hints), hints.settings.utc_offset_h
        self._zone_stated = stated_h is not None
        self._lacks_zone = stated_h is None and offset in (None, "nautical") and ("local" in clock or stated.ships_time)
        self._zone_set = offset not in (None, "nautical")
        assumed_h = 0 if offset == "nautical" else offset or 0
        order = order if hints.settings.date_order == "auto" else hints.settings.date_order
        self._stamps = Stamps(order, assumed_h if stated_h is None else stated_h)
        self._last_time = np.empty(0)
        self._reducer = Reducer(hints)
        self._spellings: dict[tuple[str, str], str] = {}
        self._unreadable = 0
        self._unused: list[str] = []

    def read_block(self, cells: Cells) -> None:
        draft, reducer = cells.draft, self._reducer
        times = self._times(cells)
        values = {}
        for name in self._signals.names:
            values[name], unreadable = self._numbers(cells, name)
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
        ignored = {label.name for label in self._layout.labels if column_key(label) == "ignore"}
        self._unused = [name for name in cells.unused() if name not in ignored]

    def _first_spellings(self, cells: Cells, column: str) -> NDArray[np.object_]:
        """Each name as it was first spelt, so that a stray space or capital splits no interval."""
        codes, names = pd.factorize(cells.names(column, None))
        first = [self._spellings.setdefault((column, vessel_key(name)), name) for name in names]
        return np.array(first, dtype=object)[codes]

    def _numbers(self, cells: Cells, name: str) -> tuple[Floats, Bools]:
        """A column's values, and where a cell that is not empty holds none."""
        for axis, letters in LETTERS.items():
            if any(signal.name == name for signal in self._signals.found.get(axis, ())):
                return self._coordinates(cells, name, letters)
        values, unreadable = cells.read_numbers(name)
        return np.where(np.isin(values, self._layout.legend.no_values), np.nan, values), unreadable

    def _coordinates(self, cells: Cells, name: str, letters: str) -> tuple[Floats, Bools]:
        """In degrees, in degrees and minutes, or as NMEA's ddmm.mm. The hemisphere may have a column of its own."""
        first_cells = self._layout.first_cells
        sides = [other for other, texts in first_cells.items() if texts and {*"".join(texts).upper()} <= {*letters}]
        side = min(
            sides, key=lambda other: abs([*first_cells].index(other) - [*first_cells].index(name) - 0.1), default=""
        )
        positions = [signal.name for axis in LETTERS for signal in self._signals.found.get(axis, ())]
        sizes = [abs(log_number(text) or 0) for each in positions for text in first_cells[each]]
        packed = "ddmm" in terms_in(name) or any(360 < size < 18_000 and size % 100 < 60 for size in sizes)
        if not side and not packed and all(log_number(text) is not None for text in first_cells[name]):
            return cells.read_numbers(name)
        texts = distinct(compute.binary_join_element_wise(cells.text(name), cells.text(side), " "))
        degrees = texts.map(lambda text: read_angle(text, letters, "ddmm" if packed else "deg").degrees).array()
        return np.where(np.isinf(degrees), np.nan, degrees), np.isinf(degrees)

    def _times(self, cells: Cells) -> Floats:
        columns = self._layout.time
        stamps = self._stamps.read_text(cells, columns.stamps(cells.text), *columns.names)
        times = stamps.astype(np.int64) / 1e6 + columns.seconds(cells.values)
        cells.draft.reject(
            ~((times > REAL_TIMES_S[0]) & (times < REAL_TIMES_S[1])),
            lambda row: f"{' and '.join(cells.quote(name, row) for name in columns.names)} is no real time.",
        )
        if columns.wraps and (kept := cells.draft.kept).any():
            following = np.unwrap(np.concatenate([self._last_time, times[kept]]), period=DAY_S)
            times[kept], self._last_time = following[len(self._last_time) :], following[-1:]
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
            raise _no_times(self._place, self._layout)
        return logs


def _no_times(place: str, layout: SeriesLayout) -> InputError:
    return InputError(
        f'{place} is a motion time series, but "{layout.time.names[0]}" gives no sample a date and time. Write them as '
        '2024-01-31T18:00:00.5Z or as seconds since 1970, or put "Start: 2024-01-31 18:00:00 UTC" above the table.'
    )


def _named(name: str) -> str:
    return "" if name == NO_NAME else name


def _with_stated_units(hints: Hints, stated: TitleFacts) -> LogSettings:
    """The units that the titles give count as set, unless a mapping gives its own."""
    keys = [key for key in ("wind_unit", "speed_unit") if not (hints.mapping and hints.mapping.states(key))]
    update = {key: stated.settings[key] for key in keys if key in stated.settings}
    if directions := stated.settings.get("wind.directions") or stated.settings.get("directions"):
        update |= {} if hints.mapping and hints.mapping.states("directions") else {"directions": directions}
    return hints.settings.model_copy(update=update)


def _stated_offset_h(clock: frozenset[str], stated: TitleFacts, hints: Hints) -> float | None:
    """The zone in the time's header; else that in the titles, unless a mapping gives one."""
    if zones := [hours for idea in clock if idea.startswith("UTC") and np.isfinite(hours := read_zone(idea)[0])]:
        return zones[0]
    if "utc" in clock and "local" not in clock:
        return 0
    return None if hints.mapping and hints.mapping.utc_offset_h is not None else stated.settings.get("utc_offset_h")


CSV_SERIES = LogFormat("motion time series", starts_as_series, _read, _read_sheet)
