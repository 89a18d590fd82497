"""Which columns of a table of samples give the time. Stamps are known by their values, and counts by their names."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pyarrow as pa

from ....models.core.arrays import Floats
from ....models.core.units import DAY_S, HOUR_S
from ...sheets import Row
from ...text.date_columns import SERIAL_DAYS, read_timestamps
from ...text.dates import is_date
from ...text.headings import squeezed
from ...text.numbers import compute, parse_number
from ..deck.vocabulary import terms_in
from .legend import stamp_in
from .signal_names import signal_of
from .signals import SignalLabel

_PARTS = {
    "year": r"year|yr|y{2,4}",
    "month": r"month|mon?|mm",
    "day": r"day|dd|dy",
    "day of year": r"doy|jd|(?:j|jul|julian|y|year|decimal)day|dayofyear",
    "week": r"week|wn",
    "second of week": r"[st]ow|(?:sec(?:ond)?s?|time)ofweek|weeksec(?:ond)?s?",
    "second of day": r"sod|(?:sec(?:ond)?s?|s)(?:ofday|(?:since|from|after|past)midnight)|daysec(?:ond)?s?",
    "hour": r"(?:decimal)?(?:hours?|hrs?)|hh",
    "minute": r"minutes?|min?|mn|mm2",
    "second": r"seconds?|secs?|ss",
    "millisecond": r"milliseconds?|msec|millis|ms",
}
_SECONDS_IN = {"hour": HOUR_S, "minute": 60, "second": 1, "millisecond": 0.001}
_COUNTED_IN = {r"ms|msec|milliseconds?": 0.001, r"mins?|minutes?": 60, r"h|hrs?|hours?": HOUR_S, r"days?": DAY_S}
_A_TIME = re.compile(r"time|elapsed|epoch|stamp|clock|hhmmss|^(?:t|ts|utc|gmt|sec(?:ond)?s?|zeit|tijd)(?:s|sec|ms)?$")
_CLOCK = re.compile(r"\d\d?[:h]\d\d.*|\d\d?\.\d\d\.\d\d")
_RUN_TOGETHER = r"^((?:19|20)\d\d)(\d\d)(\d\d)[T_ -]?(\d\d)(\d\d)(\d\d)"
_SECONDS_SINCE_1970 = (3e8, 7e9)
_UNIX_EPOCH = "1970-01-01 00:00Z"
_GPS_EPOCH = "1980-01-05 23:59:42Z"
"""Less the 18 leap seconds by which GPS time has been ahead since 2017."""


@dataclass(frozen=True)
class TimeColumns:
    """A row's time is a date, plus a time of day, plus some counts."""

    date: tuple[str, ...] = ()
    """One column, with or without the time; or the year, month and day; or the year alone."""
    origin: str = ""
    """The date, where no column gives it. With neither, the table has a cadence but no times."""
    clock: str = ""
    counts: dict[str, float] = field(default_factory=dict)
    """The seconds in one unit of each."""
    packed: str = ""
    """A time of day as the number hhmmss."""
    first_count: float = 0
    """The seconds that the counts stand for at the date: the first day of a year is day 1."""
    has_time: bool = False
    """Whether the date comes with a time."""

    @property
    def names(self) -> list[str]:
        return list(filter(None, (*self.date, self.clock, self.packed, *self.counts)))

    @property
    def is_dated(self) -> bool:
        return bool(self.date or self.origin)

    @property
    def wraps(self) -> bool:
        """Whether the times start again at midnight, with no column to say that the day has changed."""
        return not self.date and bool(self.clock or self.packed)

    def stamps(self, text_of: Callable[[str], pa.Array]) -> pa.Array:
        """Each row's date and time as text, to which `seconds` are still to be added."""
        parts = [text_of(name) for name in self.date]
        if len(parts) == 3:
            year = compute.replace_substring_regex(parts[0], r"^(\d\d)$", r"20\1")
            date = compute.binary_join_element_wise(year, *parts[1:], "-")
        elif parts:
            date = compute.replace_substring_regex(parts[0], r"^(\d{4})$", r"\1-01-01")
        else:
            date = pa.repeat(pa.scalar(self.origin or "2000-01-01"), len(text_of(self.names[0])))
        if self.has_time:
            return compute.replace_substring_regex(date, _RUN_TOGETHER, r"\1-\2-\3 \4:\5:\6")
        date = compute.replace_substring_regex(date, r"[T ]00:00(:00)?$", "")
        return compute.binary_join_element_wise(date, text_of(self.clock) if self.clock else "00:00", " ")

    def seconds(self, numbers_of: Callable[[str], Floats]) -> Floats | float:
        """NaN where a count cannot be read."""
        total = sum(numbers_of(name) * unit_s for name, unit_s in self.counts.items()) - self.first_count
        if self.origin == _UNIX_EPOCH:
            total = np.where((total >= _SECONDS_SINCE_1970[0]) & (total <= _SECONDS_SINCE_1970[1]), total, np.nan)
        return total + _unpacked_s(numbers_of(self.packed)) if self.packed else total


def _unpacked_s(hhmmss: Floats) -> Floats:
    hours, minutes, seconds = hhmmss // 10_000, hhmmss // 100 % 100, hhmmss % 100
    real = (hours >= 0) & (hours < 24) & (minutes < 60) & (seconds < 60)
    return np.where(real, hours * HOUR_S + minutes * 60 + seconds, np.nan)


class TimeFinder:
    """Tries the columns of a table's first rows."""

    def __init__(self, labels: Sequence[SignalLabel], rows: Sequence[Row], start: str) -> None:
        """`start` is the date, and perhaps the time, at which a legend says that the record starts."""
        self._start, self._rows = start, rows
        self._index = {label.name: index for index, label in enumerate(labels)}
        self._labels = {label.name: label for label in labels if label.name and _may_be_time(label)}

    def find(self, longest_step_s: float) -> tuple[TimeColumns, float] | None:
        """The best columns whose times are that close, and their usual step. A mapping's go first, and then UTC."""
        dated = sorted(self._dated(), key=self._preference)
        found = dated or self._last_resorts()
        steps = ((columns, self._step_s(columns)) for columns in found)
        return next(((columns, step) for columns, step in steps if step <= longest_step_s), None)

    def _preference(self, columns: TimeColumns) -> tuple[bool, bool, bool]:
        labels = [self._labels[name] for name in columns.names]
        terms = terms_in(" ".join(f"{label.name} {label.unit}" for label in labels))
        zoned = columns.origin.endswith("Z") or re.search(r"Z$|:\d\d[.\d]*[-+]\d", self._texts(labels[-1].name)[0])
        return not any(label.mapped for label in labels), not ("utc" in terms or zoned), "local" in terms

    def _texts(self, name: str) -> list[str]:
        return [row.cells[self._index[name]] for row in self._rows]

    def _numbers(self, name: str) -> Floats:
        return np.array([_number(text) for text in self._texts(name)], dtype=float)

    def _mostly(self, name: str, test: Callable[[str], object]) -> bool:
        texts = list(filter(None, self._texts(name)))[:9]
        return 2 * sum(bool(test(text)) for text in texts) > len(texts)

    def _named_as_time(self, name: str) -> bool:
        label = self._labels[name]
        return bool(label.mapped or _A_TIME.search(squeezed(name)) or re.search(r"\bsince\b|hhmmss", _said(label)))

    def _step_s(self, columns: TimeColumns) -> float:
        stamps = read_timestamps(columns.stamps(lambda name: pa.array(self._texts(name))), bare_hours=False)
        times = np.fmax.reduce(stamps.days, axis=1) * DAY_S + stamps.seconds + columns.seconds(self._numbers)
        steps = np.abs(np.diff(times[np.isfinite(times)]))
        return float(np.median(steps[steps > 0])) if steps.any() else np.inf

    def _dated(self) -> Iterator[TimeColumns]:
        parts = self._parts()
        dates: list[tuple[str, ...]] = [(name,) for name in self._labels if self._is_date(name)]
        if {"year", "month", "day"} <= parts.keys():
            dates.append((parts["year"], parts["month"], parts["day"]))
        for date in dates:
            if len(date) == 1 and self._mostly(date[0], _has_time):
                to_the_minute = "second" in parts and not self._mostly(date[0], re.compile(r":\d\d:[0-5]?[1-9]").search)
                yield TimeColumns(date, counts={parts["second"]: 1} if to_the_minute else {}, has_time=True)
            yield from self._with_time_of_day(date, "", parts)
        if {"year", "day of year"} <= parts.keys():
            year, day = (parts["year"],), parts["day of year"]
            whole_days = not np.nanmax(self._numbers(day) % 1)
            for each in self._with_time_of_day(year, "", parts) if whole_days else [TimeColumns(year)]:
                yield replace(each, counts={day: DAY_S, **each.counts}, first_count=DAY_S)
        if "week" in parts and (second := parts.get("second of week") or parts.get("second")):
            yield TimeColumns(origin=_GPS_EPOCH, counts={parts["week"]: 7 * DAY_S, second: 1}, has_time=True)
        yield from filter(None, (self._since_origin(name) for name in self._labels if self._named_as_time(name)))

    def _is_date(self, name: str) -> bool:
        """Bare figures are a date as yyyymmdd, and otherwise only under a name that says so."""
        called_date = "date" in terms_in(name)

        def is_one(text: str) -> bool:
            if re.match(_RUN_TOGETHER, text) or re.fullmatch(r"(?:19|20)\d\d[01]\d[0-3]\d", text):
                return True
            if (number := _number(text)) is None:
                return is_date(text) and (called_date or not _CLOCK.fullmatch(text))
            if SERIAL_DAYS[0] < number < SERIAL_DAYS[1] and not text.startswith("0"):
                return called_date or (self._named_as_time(name) and bool(re.search(r"[.,]\d{4}", text)))
            return called_date and is_date(text)

        return self._mostly(name, is_one)

    def _parts(self) -> dict[str, str]:
        """The columns of numbers that give a part of the time: by name, or as the five that follow a year."""
        numeric = [name for name in self._labels if self._mostly(name, lambda text: _number(text) is not None)]
        parts: dict[str, str] = {}
        for name in numeric:
            mapped = self._labels[name].mapped
            key = mapped.column if mapped else squeezed(re.sub(r"(?i)utc|gmt|gps|\[.*\]|\((?!2\)).*\)", "", name))
            fitting = (part for part, pattern in _PARTS.items() if re.fullmatch(pattern, key))
            part = "minute" if key == "mm" and "hour" in parts else next(fitting, "")
            parts.setdefault(part, name)
        for first in range(len(numeric) - 5) if "year" not in parts else ():
            names = numeric[first : first + 6]
            ranges = zip(names, (1980, 1, 1, 0, 0, 0), (2100, 12, 31, 23, 59, 60), strict=True)
            if all(
                low <= np.nanmin(self._numbers(n)) and np.nanmax(self._numbers(n)) <= high for n, low, high in ranges
            ):
                return dict(zip(("year", "month", "day", "hour", "minute", "second"), names, strict=True))
        return parts

    def _with_time_of_day(self, date: tuple[str, ...], origin: str, parts: dict[str, str]) -> Iterator[TimeColumns]:
        """Of several clocks, a date belongs to the nearest: another may be in another zone, and on another day."""
        place = self._index[date[-1]] + 0.1 if date else 0
        others = sorted(self._labels.keys() - set(date), key=lambda name: abs(self._index[name] - place))
        seconds = {parts["second"]: 1.0} if "second" in parts else {}
        if clock := next((name for name in others if self._mostly(name, _CLOCK.fullmatch)), ""):
            yield TimeColumns(date, origin, clock, seconds if self._texts(clock)[0].count(":") == 1 else {})
        elif "hour" in parts and np.nanmax(self._numbers(parts["hour"])) <= 24:
            yield TimeColumns(date, origin, counts={parts[p]: s for p, s in _SECONDS_IN.items() if p in parts})
        elif "second of day" in parts:
            yield TimeColumns(date, origin, counts={parts["second of day"]: 1})
        else:
            for name in (name for name in others if self._named_as_time(name) or name == parts.get("hour")):
                if self._is_packed(name):
                    yield TimeColumns(date, origin, packed=name)
                elif date and self._mostly(name, re.compile(r"0[.,]\d{5,}").fullmatch):
                    yield TimeColumns(date, counts={name: DAY_S})
                elif date and self._mostly(name, re.compile(r"\d{4}").fullmatch):
                    yield TimeColumns(date, clock=name, counts=seconds)

    def _is_packed(self, name: str) -> bool:
        numbers, said = self._numbers(name), _said(self._labels[name])
        six_figures = self._mostly(name, re.compile(r"\d{5,6}(?:[.,]\d+)?").fullmatch)
        may_be = "hhmmss" in said or (six_figures and not re.search(r"elapsed|\b(?:m?s|sec|seconds)\b", said))
        return may_be and np.array_equal(np.isnan(_unpacked_s(numbers)), np.isnan(numbers))

    def _since_origin(self, name: str) -> TimeColumns | None:
        """A count from a date that its name, unit or legend gives, or one whose size shows that it is since 1970."""
        if not self._mostly(name, lambda text: _number(text) is not None):
            return None
        counted, _, since = _said(self._labels[name]).partition("since")
        if (origin := stamp_in(since)) and not origin.startswith("1970-01-01"):
            return TimeColumns(origin=origin, counts={name: _unit_s(counted)}, has_time=":" in origin)
        usual, (least, most) = np.nanmedian(self._numbers(name)), _SECONDS_SINCE_1970
        unit_s = next((unit for unit in (_unit_s(counted), 1, 1e-3, 1e-6, 1e-9) if least <= usual * unit <= most), None)
        return TimeColumns(origin=_UNIX_EPOCH, counts={name: unit_s}, has_time=True) if unit_s else None

    def _last_resorts(self) -> Iterator[TimeColumns]:
        """A count since 1970 under any name, and times that take their date from the legend."""
        yield from filter(None, map(self._since_origin, self._labels))
        yield from self._with_time_of_day((), re.sub(r" \d\d?:.*", "", self._start), self._parts())
        start = self._start if ":" in self._start else ""
        for name in filter(self._named_as_time, self._labels):
            yield TimeColumns(origin=start, counts={name: _unit_s(_said(self._labels[name]))}, has_time=bool(start))


def _number(text: str) -> float | None:
    """Of any size, since some loggers count nanoseconds."""
    return parse_number(text, "," if "," in text else ".")


def _may_be_time(label: SignalLabel) -> bool:
    if label.mapped:
        return label.mapped.column in ("date", "time", "time_utc", *_PARTS)
    return not signal_of(label.text)


def _said(label: SignalLabel) -> str:
    return f"{label.name} {label.unit} {label.remark}".casefold().replace("_", " ")


def _has_time(text: str) -> bool:
    return bool(
        re.search(r"\d[:h]\d\d|^\d{5}[.,]\d|[T_ ]\d\d[-.]?\d\d[-.]?\d\d", text) or re.match(_RUN_TOGETHER, text)
    )


def _unit_s(said: str) -> float:
    return next((unit_s for words, unit_s in _COUNTED_IN.items() if re.search(rf"\b(?:{words})\b", said)), 1)
