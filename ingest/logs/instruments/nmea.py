"""NMEA 0183: the sentences of a ship's receivers and sensors, with or without a logger's time before each."""

import math
import re
from array import array
from collections import Counter, defaultdict
from datetime import UTC, datetime

import numpy as np

from ....models.core.errors import InputError
from ....models.core.units import DAY_S
from ...files import Source
from ..draft import rejected
from ..lines import head_lines, line_blocks
from ..log import Hints, Log, LogFormat
from .interval import Channel, ChannelKind, Samples
from .reducer import Reducer
from .sentences import NAN, Sentence, SentenceDecoder, SentenceError

_SENTENCE = re.compile(r"[$!]([A-Z][A-Z0-9]{3,6}),([^$!*]*)(?:\*([0-9A-Fa-f]{0,2}))?")
_DATED = re.compile(rb"\$[A-Z]{2}(?:RMC,\d{6}[.\d]*,(?:[^,\n]*,){7}\d{6}|ZDA,\d{6}[.\d]*,\d\d?,\d\d?,\d\d)")
_LOGGED = re.compile(rb"[^$!]{0,80}[$!](?:[A-Z]{5}|P[A-Z]{3,5}),")
_CLOCKS_AGREE_S = 60
_MOST_NAMES = 200

_NO_TIME = "sentence before the first date, or while the clock stood still"
_VOID = "void fix or reading"

_ISO = re.compile(r"\d{4}[-/]\d\d[-/]\d\d[T ,]\d\d:\d\d:\d\d(\.\d+)?(Z|[-+]\d\d:?\d\d)?")
_DAY_OF_YEAR = re.compile(r"(?<!\d)(\d\d\+\d{3}:\d\d:\d\d:\d\d)(\.\d+)?")
_SINCE_1970 = re.compile(r"(?:^|c:)([12]\d{9})(\d{3}|\.\d+)?(?!\d)")
_YEAR_2000_S = 946_684_800
_SURE_STEP_S = 3600
_SENTENCES_PER_TICK = 100
"""More than this since the clock last moved, and it may have stopped."""
_MOST_SENTENCES_PER_TICK = 12_000


class _SentenceClock:
    """Follows the satellite time in the sentences, which stays right when a logger's own clock is wrong."""

    def __init__(self, gap_s: float) -> None:
        self.logger_ahead_s = NAN
        """At the first date."""
        self._gap_s = gap_s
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
        elapsed = _logger_time(prefix) - _logger_time(self._prefix)
        if elapsed > self._gap_s:
            return self._now + elapsed
        return self._now if self._since_tick <= _MOST_SENTENCES_PER_TICK else NAN

    def _tick(self, sentence: Sentence, prefix: str) -> None:
        time = sentence.midnight_s + sentence.time_of_day_s
        if math.isnan(time):
            time = self._now + (sentence.time_of_day_s - self._now + DAY_S / 2) % DAY_S - DAY_S / 2
            if abs(time - self._now) > _SURE_STEP_S and not sentence.void:
                time = self._now = NAN  # After a long silence, the day is not known until it is stated.
        # A receiver without a fix may count from the day that it was built.
        untrusted = sentence.void and (abs(time - self._now) > _SURE_STEP_S or time < _YEAR_2000_S)
        if not untrusted and not math.isnan(time) and time != self._now:
            if math.isnan(self._now) and math.isnan(self.logger_ahead_s):
                self.logger_ahead_s = _logger_time(prefix) - time
            self._now, self._prefix, self._since_tick = time, prefix, 0


def _recognises(head: bytes) -> bool:
    lines = [line for line in head_lines(head)[:200] if line.strip()]
    return 2 * sum(bool(_LOGGED.match(line)) for line in lines) > len(lines)


def _read(source: Source, hints: Hints) -> list[Log]:
    dated = any(_DATED.search(block) for _, block in line_blocks(source))
    reader = _NmeaReader(hints, _SentenceClock(hints.settings.gap_seconds) if dated else None)
    for first_line, block in line_blocks(source):
        reader.read_block(first_line, block)
    log = reader.finish()
    if reader.counts[_NO_TIME] and not len(log.reports.line):
        raise InputError(
            f"{source.name}: its NMEA sentences have no date. Log RMC or ZDA with them, or have the logger write "
            "the time before each, as in 2024-01-31T18:00:00Z."
        )
    return [log]


class _NmeaReader:
    def __init__(self, hints: Hints, clock: _SentenceClock | None) -> None:
        self.counts: Counter[str] = Counter()
        self._clock = clock
        self._reducer = Reducer(hints)
        self._decoder = SentenceDecoder()
        self._checked: set[str] = set()
        self._unused: set[str] = set()
        self._samples: dict[tuple[ChannelKind, str], array[float]] = defaultdict(lambda: array("d"))
        self._running_xor = b""

    def read_block(self, first_line: int, block: bytes) -> None:
        self._running_xor = np.bitwise_xor.accumulate(np.frombuffer(block, np.uint8)).tobytes()
        start = 0
        for number, line in enumerate(block.decode("latin-1").split("\n")[:-1], first_line):
            self._read_line(number, line, start)
            start += len(line) + 1
        for key, numbers in self._samples.items():
            lines, *samples = np.array(numbers).reshape(-1, 4).T
            self._reducer.add(Channel(*key), lines.astype(np.int64), Samples(*samples))
        self._samples.clear()
        self._reducer.end_block()

    def _read_line(self, number: int, line: str, start: int) -> None:
        """A line is used if any sentence on it is; else rejected if any is bad; else skipped."""
        matches = list(_SENTENCE.finditer(line))
        used, fault, skip_reason = False, None, "blank line or comment"
        if len(matches) > 1:
            self.counts["run together"] += 1
        elif not matches and line.strip() and not line.startswith("#"):
            fault = "The line holds no NMEA sentence."
        for match in matches:
            try:
                self._check(match, start, last=match is matches[-1])
                reason = self._take(number, match, line[: matches[0].start()])
            except SentenceError as error:
                fault = f"The sentence {match[1]} {error}."
            else:
                used, skip_reason = used or reason is None, reason or skip_reason
        if used:
            self._reducer.used_lines += 1
        elif fault:
            self._reducer.reject([rejected(number, f"{fault} If this is frequent, check the cable and logger.", line)])
        else:
            self._reducer.skipped[skip_reason] += 1

    def _check(self, match: re.Match[str], start: int, *, last: bool) -> None:
        """A checksum is optional, but a sender that gives one always does: without it, the sentence was cut."""
        name, stated = match[1], match[3]
        if stated is None and last and name not in self._checked and match.end() == len(match.string):
            return
        found = self._running_xor[start + match.start()] ^ self._running_xor[start + match.end(2) - 1]
        if stated is None or len(stated) < 2 or int(stated, 16) != found:
            self.counts["bad checksum"] += 1
            raise SentenceError(f"has checksum {stated}, and adds up to {found:02X}" if stated else "is cut short")
        self._checked.add(name)

    def _take(self, number: int, match: re.Match[str], prefix: str) -> str | None:
        """Why the sentence is skipped, or None if its samples were kept."""
        name = match[1]
        sentence = self._decoder.decode(name, match[2].rstrip().split(","))
        if sentence is None:
            if len(self._unused) < _MOST_NAMES:
                self._unused.add(f"{name},{match[2][:2]}" if name == "PSXN" else name)
            return "sentence that Hindsea has no use for"
        time = self._clock.time_of(sentence, prefix) if self._clock else _logger_time(prefix)
        if self._clock is None and not self._reducer.used_lines:
            self._reducer.zone_assumed = _lacks_zone(prefix)
        self.counts["bad angle"] += sentence.partly_unreadable
        return self._keep(number, time, name, sentence)

    def _keep(self, number: int, time: float, name: str, sentence: Sentence) -> str | None:
        if sentence.void:
            return _VOID
        if math.isnan(time):
            self.counts[_NO_TIME] += 1
            return _NO_TIME
        for kind, first, second in sentence.samples:
            self._samples[kind, name + sentence.sensor].extend((number, time, first, second))
        return None

    def finish(self) -> Log:
        notes = [f"Sentences not used: {'; '.join(sorted(self._unused))}."] if self._unused else []
        counted = {
            "bad checksum": "Sentences left out for a wrong or lost checksum",
            "run together": "Lines on which sentences run together, each judged by its own checksum",
            "bad angle": "XDR sentences with one angle that is not a number",
        }
        warnings = [f"{text}: {self.counts[key]:,}." for key, text in counted.items() if self.counts[key]]
        if self.counts[_NO_TIME] > self._reducer.used_lines / 100:
            warnings.append(f"Sentences left out because their date is not known: {self.counts[_NO_TIME]:,}.")
        if self._clock is None:
            warnings.append("No RMC or ZDA gives a date: times are the logger's, and UTC unless they state a zone.")
        elif abs(self._clock.logger_ahead_s) > _CLOCKS_AGREE_S:
            hours = abs(self._clock.logger_ahead_s) / 3600
            warnings.append(f"The logger's clock is {hours:,.2f} h off the time in the sentences, which is used.")
        return self._reducer.finish(NMEA.name, notes, warnings)[0]


def _logger_time(prefix: str) -> float:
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


def _lacks_zone(prefix: str) -> bool:
    """Whether the logger wrote a date and time that may as well be the ship's as UTC."""
    match = _ISO.search(prefix)
    return match is not None and not match[2] and not re.search("UTC|GMT", prefix)


NMEA = LogFormat("NMEA 0183", _recognises, _read)
