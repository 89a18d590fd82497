"""NMEA 0183: the sentences of a ship's receivers and sensors, with or without a logger's time before each."""

import math
import re
from array import array
from collections import Counter, defaultdict
from itertools import takewhile

import numpy as np

from ...files import Source
from ...sheets import Row
from ..deck.titles import title_facts
from ..draft import rejected
from ..lines import head_lines, line_blocks
from ..log import Hints, Log, LogFormat
from .interval import Channel, ChannelKind, Samples
from .legend import with_stated_ship
from .nmea_clocks import LoggerClock, SentenceClock, dates_in
from .nmea_fields import SentenceError
from .reducer import Reducer
from .sentences import LAST_RESORT, Sentence, SentenceDecoder

_SENTENCE = re.compile(r"[$!]([A-Z][A-Z0-9]{3,6}),([^$!*]*)(?:\*([0-9A-Fa-f]{0,2}))?")
_LOGGED = re.compile(rb"[^$!]{0,80}[$!](?:[A-Z]{5}|P[A-Z]{3,5}),")
_CLOCKS_AGREE_S = 60
_MOST_NAMES = 200
_LEGEND_BYTES = 8000

_NO_TIME = "sentence before the first date, or while the clock stood still"
_VOID = "void fix or reading"


def _recognises(head: bytes) -> bool:
    lines = [line for line in head_lines(head)[:200] if line.strip() and not line.startswith(b"#")]
    return 2 * sum(bool(_LOGGED.match(line)) for line in lines) > len(lines)


def _read(source: Source, hints: Hints) -> list[Log]:
    lines = next(line_blocks(source))[1][:_LEGEND_BYTES].decode(errors="replace").split("\n")
    stated = title_facts(Row(1, (line,)) for line in takewhile(lambda line: not _SENTENCE.search(line), lines))
    logger, dates = LoggerClock(source, hints.settings, stated.settings.get("utc_offset_h")), dates_in(source)
    clock = SentenceClock(dates, logger, hints.settings.gap_seconds) if dates else None
    reader = _NmeaReader(with_stated_ship(hints, stated.vessel), logger, clock)
    for first_line, block in line_blocks(source):
        reader.read_block(first_line, block)
    log = reader.finish()
    if (reader.untimed and not len(log.reports.line)) or (clock is None and logger.needs_order):
        raise logger.no_date_error()
    return [log]


class _NmeaReader:
    def __init__(self, hints: Hints, logger: LoggerClock, clock: SentenceClock | None) -> None:
        self.untimed = 0
        self._faults: Counter[str] = Counter()
        self._logger, self._clock = logger, clock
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
        for (kind, sensor), numbers in self._samples.items():
            lines, *samples = np.array(numbers).reshape(-1, 4).T
            channel = Channel(kind, sensor, rank=int(bool(LAST_RESORT.search(sensor))))
            self._reducer.add(channel, lines.astype(np.int64), Samples(*samples))
        self._samples.clear()
        self._reducer.end_block()

    def _read_line(self, number: int, line: str, start: int) -> None:
        """A line is used if any sentence on it is; else rejected if any is bad; else skipped."""
        matches = list(_SENTENCE.finditer(line))
        used, fault, skip_reason = False, None, "blank line or comment"
        if len(matches) > 1:
            self._faults["Lines on which sentences run together, each judged by its own checksum"] += 1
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
            self._faults["Sentences left out for a wrong or lost checksum"] += 1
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
        time = self._clock.time_of(sentence, prefix) if self._clock else self._logger.time_of(prefix)
        if sentence.fault:
            self._faults[sentence.fault] += 1
        return self._keep(number, time, name, sentence)

    def _keep(self, number: int, time: float, name: str, sentence: Sentence) -> str | None:
        if sentence.void:
            self._faults[f"{name} sentences left out, since their sender marks them as not valid"] += 1
            return _VOID
        if math.isnan(time):
            self.untimed += 1
            return _NO_TIME
        for index, (kind, first, second) in enumerate(sentence.samples):
            sensor = name + sentence.transducers[index] if sentence.transducers else name
            self._samples[kind, sensor].extend((number, time, first, second))
        return None

    def finish(self) -> Log:
        notes = [f"Sentences not used: {'; '.join(sorted(self._unused))}."] if self._unused else []
        warnings = [f"{fault}: {count:,}." for fault, count in self._faults.items()]
        if self.untimed > self._reducer.used_lines / 100:
            warnings.append(f"Sentences left out because their date is not known: {self.untimed:,}.")
        if self._clock and self._clock.rolled_over:
            warnings.append("A receiver's dates are 1,024 weeks behind (GPS week rollover), and were moved on.")
        if self._clock is None:
            self._reducer.zone_assumed = self._logger.zone_assumed
            warnings.append("No RMC or ZDA gives a date: times are the logger's, and UTC unless they state a zone.")
        elif abs(self._clock.logger_ahead_s) > _CLOCKS_AGREE_S:
            hours = abs(self._clock.logger_ahead_s) / 3600
            warnings.append(f"The logger's clock is {hours:,.2f} h off the time in the sentences, which is used.")
        return self._reducer.finish(NMEA.name, notes, warnings)[0]


NMEA = LogFormat("NMEA 0183", _recognises, _read)
