"""The time of a sentence that has none of its own."""

import math
import re
from datetime import UTC, datetime

from ....models.core.units import DAY_S
from .sentences import NAN, Said

_ISO = re.compile(r"\d{4}[-/]\d\d[-/]\d\d[T ,]\d\d:\d\d:\d\d(\.\d+)?(Z|[-+]\d\d:?\d\d)?")
_DAY_OF_YEAR = re.compile(r"(?<!\d)(\d\d\+\d{3}:\d\d:\d\d:\d\d)(\.\d+)?")
_SINCE_1970 = re.compile(r"(?:^|c:)([12]\d{9})(\d{3}|\.\d+)?(?!\d)")
_YEAR_2000_S = 946_684_800
_SURE_STEP_S = 3600
_SENTENCES_PER_TICK = 100
"""More than this since the clock last moved, and it may have stopped."""
_MOST_SENTENCES_PER_TICK = 12_000


def prefix_time(prefix: str) -> float:
    """Seconds since 1970 from what a logger writes before a sentence, or NaN."""
    try:
        if match := _ISO.search(prefix):
            stamp = datetime.fromisoformat(match[0].replace("/", "-").replace(",", "T"))
            return (
                (stamp if stamp.tzinfo else stamp.replace(tzinfo=UTC)).timestamp() if 1970 < stamp.year < 2200 else NAN
            )
        if match := _DAY_OF_YEAR.search(prefix):
            return datetime.strptime(match[1], "%y+%j:%H:%M:%S").replace(tzinfo=UTC).timestamp() + float(match[2] or 0)
    except ValueError:
        return NAN
    if match := _SINCE_1970.search(prefix):
        return float(f"{match[1]}.{(match[2] or '0').lstrip('.')}")
    return NAN


def lacks_zone(prefix: str) -> bool:
    """Whether the logger wrote a date and time that may as well be the ship's as UTC."""
    match = _ISO.search(prefix)
    return match is not None and not match[2] and not re.search("UTC|GMT", prefix)


class SentenceClock:
    """Follows the satellite time in the sentences, which stays right when a logger's own clock is wrong."""

    def __init__(self, gap_s: float) -> None:
        self.logger_ahead_s = NAN
        """At the first date."""
        self._gap_s = gap_s
        self._now = NAN
        self._prefix = ""
        self._since_tick = 0

    def time_of(self, said: Said, prefix: str) -> float:
        """NaN before the first date, and where the clock has stopped."""
        self._since_tick += 1
        if not math.isnan(said.time_of_day_s):
            self._tick(said, prefix)
        if self._since_tick <= _SENTENCES_PER_TICK:
            return self._now
        elapsed = prefix_time(prefix) - prefix_time(self._prefix)
        if elapsed > self._gap_s:
            return self._now + elapsed
        return self._now if self._since_tick <= _MOST_SENTENCES_PER_TICK else NAN

    def _tick(self, said: Said, prefix: str) -> None:
        time = said.midnight_s + said.time_of_day_s
        if math.isnan(time):
            time = self._now + (said.time_of_day_s - self._now + DAY_S / 2) % DAY_S - DAY_S / 2
            if abs(time - self._now) > _SURE_STEP_S and not said.void:
                time = self._now = NAN  # After a long silence, the day is not known until it is stated.
        # A receiver without a fix may count from the day that it was built.
        doubted = said.void and (abs(time - self._now) > _SURE_STEP_S or time < _YEAR_2000_S)
        if not doubted and not math.isnan(time) and time != self._now:
            if math.isnan(self._now) and math.isnan(self.logger_ahead_s):
                self.logger_ahead_s = prefix_time(prefix) - time
            self._now, self._prefix, self._since_tick = time, prefix, 0
