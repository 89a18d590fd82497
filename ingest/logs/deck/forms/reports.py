"""The entries of a page as its reports: where one ends, what they share, and which of two entries counts."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise

from .....models.core.months import MONTH_NAMES
from .....models.core.units import DAY_S, HOUR_S
from .....models.logs.columns import MAGNITUDES
from .....models.logs.remarks import REMARKS
from ....text.dates import read_clock, read_day, read_zone
from ..fields import PLACES, TIME_PARTS, ZONES, HeaderField, is_observation
from .subjects import Entry

_WHEN = (*TIME_PARTS, *ZONES)
_DATE_PARTS = ("day", "month", "year")


@dataclass
class Report:
    entries: list[Entry] = field(default_factory=list)
    column: int = 0
    """Where reports stand side by side."""
    overruled: list[tuple[Entry, Entry]] = field(default_factory=list)
    """Each entry that does not count, after the one that does."""
    conflicts: list[tuple[Entry, Entry]] = field(default_factory=list)
    lacks_date: bool = False
    """The date that it shares with others may be a day out."""

    def of(self, *targets: str) -> list[Entry]:
        return [entry for entry in self.entries if entry.field.target in targets]

    @property
    def observes(self) -> bool:
        return any(is_observation(entry.field) for entry in self.entries)

    @property
    def line(self) -> int:
        """That of its time, or its column's number."""
        return self.column or (self.of("time") or self.of(*TIME_PARTS) or self.entries)[0].statement.cell.line


def reports_in(entries: Sequence[Entry]) -> list[Report]:
    entries = _without_overruled_titles(list(_with_parts_joined(entries)))
    apart: dict[tuple[int, int], list[Entry]] = defaultdict(list)
    for entry in entries:
        if entry.statement.report:
            apart[entry.statement.report].append(entry)
    heads = _in_sequence([entry for entry in entries if not entry.statement.report])
    listed = [Report(found, column) for (_, column), found in apart.items()]
    for report in listed:
        line = report.entries[0].statement.cell.line
        above = [head for head in heads if head.entries[0].statement.cell.line <= line] or heads[:1]
        if above:
            _inherit(report, above[-1], "vessel", "date", "zone")
    if listed and len(heads) == 1 and not heads[0].of(*TIME_PARTS):
        # What stands apart from yesterday's and today's columns is today's.
        latest = max(reversed(listed), key=_day)
        latest.entries += [entry for entry in heads.pop().entries if entry.field.target not in ("vessel", *ZONES)]
    settled = map(_settled, _merged([report for report in (*heads, *listed) if report.observes]))
    reports = [report for report in settled if report.entries]
    _mark_dates_past_midnight(reports)
    return reports


def _mark_dates_past_midnight(reports: Sequence[Report]) -> None:
    """Where the times under one date pass midnight, nothing says whether that date is the first day or the second."""
    by_date: dict[int, list[Report]] = defaultdict(list)
    for report in reports:
        if report.of("date") and report.of("time"):
            by_date[id(report.of("date")[0])].append(report)
    for sharing in by_date.values():
        lent = [each for each in sharing if each.of("time")[0].statement.report] or sharing
        clocks = [read_clock(each.of("time")[0].text.lower(), "hhmm", with_date=True).seconds for each in lent]
        # The reader of tables takes a last 0000 for 2400.
        if any(later < earlier for earlier, later in pairwise(clocks if clocks[-1] else clocks[:-1])):
            for report in lent[1:] if lent is sharing else lent:
                report.lacks_date = True


def _with_parts_joined(entries: Sequence[Entry]) -> Iterator[Entry]:
    """The entries, with a day, a month and a year that follow each other as one date."""
    for is_part, run in groupby(entries, key=lambda entry: entry.field.target in _DATE_PARTS):
        found = list(run)
        parts = {entry.field.target: entry.text.lower() for entry in found}
        if not is_part or not len(found) == len(parts) == len(_DATE_PARTS):
            yield from found
            continue
        month = parts["month"]
        month = MONTH_NAMES[int(month) - 1].lower() if month.lstrip("0") in map(str, range(1, 13)) else month
        date = HeaderField("date", found[0].field.terms - set(_DATE_PARTS) | {"date"})
        yield replace(found[0], field=date, text=f"{parts['day']} {month} {parts['year']}")


def _without_overruled_titles(entries: Sequence[Entry]) -> list[Entry]:
    """A date or a position in a title counts only on a page that gives none under a label."""

    def kind(entry: Entry) -> str:
        return "position" if entry.field.target in PLACES else entry.field.target

    labelled = {kind(entry) for entry in entries if not entry.loose}
    return [each for each in entries if not (each.loose and kind(each) in labelled & {*_WHEN, "position"})]


def _key(entry: Entry) -> tuple:
    """Two entries with one key cannot both be of one report, unless they agree."""
    found = entry.field
    if found.target in TIME_PARTS:
        return found.target, found.says("utc")
    if found.target == REMARKS or found.says("side"):
        return (id(entry),)
    return found.target, found.rank, found.says("wave"), found.says("min", "s", "hemisphere") and found.terms


def _in_sequence(entries: Sequence[Entry]) -> list[Report]:
    """On a page with several dates or times, a label that comes again starts the next report."""
    several = _has_several(entries)
    reports: list[Report] = []
    seen: set[tuple] = set()
    for _, group in groupby(entries, key=lambda entry: id(entry.statement)):
        stated = list(group)
        keys = {(_key(entry), entry.loose) for entry in stated}
        if not reports or (several and (keys & seen or _follows_weather(stated, reports[-1]))):
            reports.append(Report())
            seen = set()
        reports[-1].entries += stated
        seen |= keys
    for before, report in pairwise(reports):
        _inherit(report, before, "vessel", *(("date", "zone") if report.of("time") and not report.of("date") else ()))
    return reports


def _has_several(entries: Sequence[Entry]) -> bool:
    """One report may have a time by each clock, so those count as two only where a value comes twice as well."""
    keys = [_key(entry) for entry in entries if is_observation(entry.field) and not entry.loose]
    by_any_clock = len(set(keys)) < len(keys)
    moments: dict[object, set[object]] = defaultdict(set)
    for entry in entries:
        if entry.field.target in ("date", "time") or (entry.field.target == "vessel" and not entry.field.rank):
            moments[entry.field.target if by_any_clock else _key(entry)].add(_figures(entry))
    return any(len(texts) > 1 for texts in moments.values())


def _follows_weather(stated: Sequence[Entry], report: Report) -> bool:
    """Whether a statement gives a date or a time, in a report that has had its time and then its weather."""
    if not any(entry.field.target in ("date", "time") for entry in stated):
        return False
    targets = [entry.field.target for entry in report.entries]
    return "time" in targets and any(target in MAGNITUDES for target in targets[targets.index("time") :])


def _inherit(report: Report, other: Report, *kinds: str) -> None:
    for kind in kinds:
        targets = ZONES if kind == "zone" else (kind,)
        if not report.of(*targets):
            report.entries += other.of(*targets)


def _day(report: Report) -> float:
    days = [day for entry in report.of("date") for day in read_day(entry.text, (2000, 1)) if not math.isnan(day)]
    return days[0] if days else -math.inf


def _merged(reports: Sequence[Report]) -> Iterator[Report]:
    """A form's noon report and the row for noon in its table of watches are one, if they agree."""
    by_time: dict[tuple, list[Report]] = defaultdict(list)
    for report in reports:
        named = report.of("vessel", "date", "time")
        by_time[tuple(sorted({re.sub(r"\W|:00$(?<=:\d\d:00)", "", each.text.casefold()) for each in named}))].append(
            report
        )
    for same in by_time.values():
        together = replace(same[0], entries=list(dict.fromkeys(entry for each in same for entry in each.entries)))
        own = replace(together, entries=[each for each in together.entries if each.field.target != "time"])
        if len(same) > 1 and same[0].of("time") and not _settled(own).conflicts:
            yield replace(own, entries=own.entries + same[0].of("time"))
        else:
            yield from same


def _settled(report: Report) -> Report:
    """The report with one entry for each key. Of two that differ, one with a label and no odd heading counts."""
    targets = [entry.field.target for entry in report.entries if not entry.otherwise]
    entries = [
        replace(entry, field=entry.otherwise)
        if entry.otherwise and entry.field.target in targets and entry.otherwise.target not in targets
        else entry
        for entry in report.entries
    ]
    settled = Report(column=report.column)
    by_key: dict[tuple, list[Entry]] = defaultdict(list)
    for entry in entries:
        if entry.field.target != REMARKS:
            by_key[_key(entry)].append(entry)
    for rivals in by_key.values():
        first, *others = sorted(rivals, key=lambda entry: entry.loose)
        others = [other for other in others if _figures(other) != _figures(first)]
        settled.overruled += [(first, other) for other in others if other.loose and not first.loose]
        equals = [other for other in others if other.loose == first.loose]
        settled.conflicts += [(first, other) for other in equals[:1]]
        if not (equals and not is_judged(first)):
            settled.entries.append(first)
    if remarks := report.of(REMARKS):
        settled.entries.append(replace(remarks[0], text=_one_remark(remarks)))
    return settled


def _one_remark(remarks: Sequence[Entry]) -> str:
    """A remark's further lines run on, and those under other labels are set apart."""
    return "".join(f"{' ' if each.label == REMARKS else ' | '}{each.text}" for each in remarks).strip(" |")


def _figures(entry: Entry) -> object:
    """What two entries must share to agree, whatever their spelling."""
    text = entry.text.casefold()
    if entry.field.target == "date":
        return tuple(day for day in read_day(text, (2000, 1)) if not math.isnan(day))[:1] or text
    return re.sub(r"\W|(?<=:\d\d):00$", "", text) if entry.field.target in ("time", "vessel") else text


def disagreeing_clocks(report: Report) -> str:
    """The ship's time, her zone and UTC, as a message names them, if a report has all three and they do not fit."""
    times = {entry.field.says("utc"): entry.text for entry in report.of("time")}
    zones = report.of(*ZONES)
    if len(times) < 2 or not zones:
        return ""
    local, utc = (read_clock(times[is_utc], "hhmm", with_date=True).seconds for is_utc in (False, True))
    hours, is_explicit = read_zone(zones[0].text)
    # The sign of a bare number may be meant either way round, and two clocks make it needless.
    misses = [(local - utc - sign * hours * HOUR_S) % DAY_S for sign in ((1,) if is_explicit else (1, -1))]
    if not all(HOUR_S / 2 < miss < DAY_S - HOUR_S / 2 for miss in misses):
        return ""
    return f'Ship\'s time "{times[False]}", the zone "{zones[0].text}" and UTC "{times[True]}"'


def is_judged(entry: Entry) -> bool:
    """Whether a report stands or falls with it. It can do without a speed, a direction or a period."""
    target = entry.field.target
    return not (target in ("speed_kn", "heading_deg") or target.endswith(("_from_deg", "_period_s")))
