"""The time of an NMEA sentence, in seconds since 1970: from the receivers, or from what a logger wrote before it."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property, lru_cache

import pyarrow as pa

from ....models.core.errors import InputError
from ....models.core.units import DAY_S, HOUR_S
from ....models.settings.logs import LogSettings
from ...files import Source
from ...text.date_columns import read_stamps, shown_order
from ...text.dates import ORDERS, day_number, read_day, read_zone
from ..lines import line_blocks
from .nmea_fields import NAN, SentenceError, midnight_s
from .sentences import Sentence

_RMC_DATE = re.compile(rb"RMC,\d{6}[.\d]*,(?:[^,\n]*,){7}(\d\d)(\d\d)(\d\d)")
_ZDA_DATE = re.compile(rb"ZDA,\d{6}[.\d]*,(\d\d?),(\d\d?),(\d{2,4})")
_ROLLOVER_S = 1024 * 7 * DAY_S
"""GPS counts weeks in ten bits, so an old receiver's date falls back by this much."""

_DATE = r"\d{1,4}[-/.](?:\d\d?|[A-Za-z]{3})[-/.]\d{1,4}|\d{8}"
_STAMP = re.compile(
    rf"(?<![\d.])({_DATE})[T_ ,;\t\"]+(\d\d?):?(\d\d):?(\d\d(?:\.\d+)?) ?([AP]M)?(Z|(?:UTC|GMT)?[-+]\d\d:?\d\d)?"
)
_DATE_ON_A_LINE = re.compile(rf"^[^$!\n]{{0,60}}?(?<![\d.])({_DATE})[T_ ,;\t\"]+\d[^$!\n]*[$!]".encode(), re.MULTILINE)
_DAY_OF_YEAR = re.compile(r"(?<!\d)(\d\d|\d{4})[+:,](\d{3})[:,](\d\d):(\d\d):(\d\d(?:\.\d+)?)")
_SINCE_1970 = re.compile(r"(?:^\W?|c:)([12]\d{9})(\d{3}|\.\d+)?(?!\d)")
_YEAR_2000_S = 946_684_800
_SURE_STEP_S = 3600
_SENTENCES_PER_TICK = 100
"""More than this since the clock last moved, and it may have stopped."""
_MOST_SENTENCES_PER_TICK = 12_000


class LoggerClock:
    """Reads what a logger writes before each sentence."""

    def __init__(self, source: Source, settings: LogSettings, stated_offset_h: float | None) -> None:
        self.zone_assumed = False
        self.needs_order = ""
        """A date whose order of day and month nothing shows."""
        self._source, self._settings = source, settings
        self._day = lru_cache(maxsize=64)(self._read_day)
        self._offset_h = settings.utc_offset_h if stated_offset_h is None else stated_offset_h

    def time_of(self, prefix: str) -> float:
        """NaN if it gives none."""
        if match := _STAMP.search(prefix):
            date, hour, minute, second, half, zone = match.groups()
            hours = int(hour) % 12 + 12 * (half == "PM") if half else int(hour)
            return self._day(date) * DAY_S + _seconds(hours - self._zone_h(zone, prefix), hour, minute, second)
        if match := _DAY_OF_YEAR.search(prefix):
            year, day, hour, minute, second = match.groups()
            first = read_day(f"1 jan {year}", None).dmy if 1 <= int(day) <= 366 else NAN
            return (first + int(day) - 1) * DAY_S + _seconds(int(hour), hour, minute, second)
        if match := _SINCE_1970.search(prefix):
            return float(f"{match[1]}.{(match[2] or '0').lstrip('.')}")
        return NAN

    def _zone_h(self, zone: str | None, prefix: str) -> float:
        if zone and zone != "Z":
            return read_zone(zone)[0]
        if zone or "UTC" in prefix or "GMT" in prefix:
            return 0
        if not isinstance(self._offset_h, int | float):
            self.zone_assumed = True
            return 0
        return self._offset_h

    def _read_day(self, text: str) -> float:
        days = read_day(text.lower(), None)
        if len(found := {day for day in days if not math.isnan(day)}) > 1:
            found = {days[ORDERS.index(self._order)]} if self._order else set()
            self.needs_order = self.needs_order if found else text
        day = next(iter(found), NAN)
        return day if day >= day_number(1971, 1, 1) else NAN

    @cached_property
    def _order(self) -> str | None:
        if self._settings.date_order != "auto":
            return self._settings.date_order
        dates = {date for _, block in line_blocks(self._source) for date in _DATE_ON_A_LINE.findall(block)}
        cells = pa.array([date.decode() for date in sorted(dates)], pa.string())
        return shown_order(cells, read_stamps(cells))

    def no_date_error(self) -> InputError:
        if self.needs_order:
            return InputError(
                f'{self._source.name}: the order of day, month and year in "{self.needs_order}" cannot be told, and no '
                'RMC or ZDA gives a date. Set date_order to "dmy", "mdy" or "ymd", in hindsea.toml or a mapping file.'
            )
        return InputError(
            f"{self._source.name}: its NMEA sentences have no date. Log RMC or ZDA with them, or have the logger write "
            "the time before each, as in 2024-01-31T18:00:00Z."
        )


def _seconds(utc_hour: float, hour: str, minute: str, second: str) -> float:
    real = int(hour) < 24 and int(minute) < 60 and float(second) < 61
    return utc_hour * HOUR_S + int(minute) * 60 + float(second) if real else NAN


def dates_in(source: Source) -> set[float]:
    """The dates that a file's RMC and ZDA give, as their midnights."""
    texts = {
        date for _, block in line_blocks(source) for each in (_RMC_DATE, _ZDA_DATE) for date in each.findall(block)
    }
    dates = set()
    for day, month, year in texts:
        with suppress(SentenceError):
            dates.add(midnight_s(day.decode(), month.decode(), year.decode()))
    return {date for date in dates if not math.isnan(date)}


class SentenceClock:
    """Follows the satellite time in the sentences, which stays right when a logger's own clock is wrong."""

    def __init__(self, dates: Iterable[float], logger: LoggerClock, gap_s: float) -> None:
        self.logger_ahead_s = NAN
        """At the first date."""
        self.rolled_over = False
        self._dates, self._logger, self._gap_s = frozenset(dates), logger, gap_s
        self._true_dates: dict[float, float] = {}
        self._now = NAN
        self._prefix = ""
        self._since_tick = 0

    def time_of(self, sentence: Sentence, prefix: str) -> float:
        """NaN before the first date, and where the clock has stopped."""
        self._since_tick += 1
        if not math.isnan(sentence.time_of_day_s):
            self._tick(sentence, prefix)
        if self._since_tick <= _SENTENCES_PER_TICK:
            return self._now
        elapsed = self._logger.time_of(prefix) - self._logger.time_of(self._prefix)
        if elapsed > self._gap_s:
            return self._now + elapsed
        return self._now if self._since_tick <= _MOST_SENTENCES_PER_TICK else NAN

    def _tick(self, sentence: Sentence, prefix: str) -> None:
        if math.isnan(sentence.midnight_s):
            time = self._now + (sentence.time_of_day_s - self._now + DAY_S / 2) % DAY_S - DAY_S / 2
            if abs(time - self._now) > _SURE_STEP_S and not sentence.void:
                time = self._now = NAN  # After a long silence, the day is not known until it is stated.
        else:
            time = self._true_date(sentence.midnight_s, prefix) + sentence.time_of_day_s
        # A receiver without a fix may count from the day that it was built.
        untrusted = sentence.void and (abs(time - self._now) > _SURE_STEP_S or time < _YEAR_2000_S)
        if not untrusted and not math.isnan(time) and time != self._now:
            if math.isnan(self._now) and math.isnan(self.logger_ahead_s):
                self.logger_ahead_s = self._logger.time_of(prefix) - time
            self._now, self._prefix, self._since_tick = time, prefix, 0

    def _true_date(self, date: float, prefix: str) -> float:
        """A date is moved on by whole rollovers if that brings it to another receiver's, or to the logger's."""
        if date not in self._true_dates:
            known = {*self._dates, *self._true_dates.values(), self._logger.time_of(prefix)}
            later = (date + count * _ROLLOVER_S for count in (2, 1))
            moved = next((each for each in later if any(abs(other - each) < 2 * DAY_S for other in known)), date)
            self._true_dates[date] = moved
            self.rolled_over |= moved != date
        return self._true_dates[date]
