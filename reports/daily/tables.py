"""The daily report's tables. Each has three columns of figures, which is what a phone has room for."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from ...models.voyage.limits import BY_HEADING, HEADING_QUANTITY
from ...models.voyage.quantities import SUMMED, UNBOUNDED
from .. import words
from ..charts.panels import shortened
from ..document import Tone
from ..pages.voyage_data import VoyageData
from ..pages.voyage_figures import MAIN
from ..reading import Basis, Row, Rows, is_stated_limit
from .gauges import BREACHES, Gauge, Use, hour_use, worst

_MOST_CHECKS, _MOST_SUMS, _MOST_DAYS, _MOST_ITEMS, _LONGEST_ITEM = 4, 3, 10, 12, 40
_SHORT_GAP = timedelta(hours=3)
_SPANS = {"last_day": "Last 24 h", "so_far": "Worst so far", "ahead": "Forecast"}
_EVIDENCE = {
    "observed": "counted by a sensor",
    "as_logged": "from the seas as logged",
    "worst_heading": "at most, where the log leaves it open",
    "climate": "from the climate, where there is no report",
}


@dataclass(frozen=True)
class Figure:
    text: str = ""
    detail: str = ""
    tone: Tone = ""
    share: float | None = None
    """Of its threshold, to be drawn as a bar."""


@dataclass(frozen=True)
class Line:
    label: str
    figures: list[Figure]
    note: str = ""
    detail: str = ""
    """Under the label."""


@dataclass(frozen=True)
class ShareTable:
    title: str
    heads: list[str]
    lines: list[Line]
    note: str = ""


def _figure(use: Use | None, row: Row) -> Figure:
    if use is None:
        return Figure()
    share = words.share(use.ratio)
    value = UNBOUNDED.get(row.quantity, "") if use.value == math.inf else words.amount(use.value, row.unit)
    detail = words.joined(", ", value if row.unit != "%" else "", _item(use.item))
    if use.state == "exceeded":
        return Figure(share or "exceeded", detail, "exceeded", use.ratio)
    if use.state == "possible":
        most = f"up to {share}" if (use.ratio or 0) > 1 else ""
        return Figure("may exceed", words.joined(", ", most, _item(use.item)), "unknown")
    if use.state == "unknown":
        return Figure("unknown", share and f"{share} where known", "unknown")
    return Figure(("≤ " if use.is_bound and share else "") + (share or "within"), detail, "", use.ratio)


def _item(item: str | None) -> str:
    return shortened(item or "", _LONGEST_ITEM)


def _by_quantity(gauges: Sequence[Gauge]) -> list[list[Gauge]]:
    groups = defaultdict(list)
    for gauge in gauges:
        groups[gauge.row.quantity].append(gauge)
    return list(groups.values())


def _breached_items(gauges: Sequence[Gauge]) -> str:
    """Names them, so that one line for a quantity hides none."""
    parts = []
    for state, opening in zip(BREACHES, ("Beyond", "May be beyond"), strict=True):
        named = [_item(each.row.item) for each in gauges if (use := worst(each.uses)) and use.state == state]
        if any(named):
            parts.append(f"{opening}, so far or ahead: {words.listed(named, _MOST_ITEMS)}.")
    return " ".join(parts)


def _table(title: str, groups: Sequence[list[Gauge]], data: VoyageData, basis: Basis, note: str = "") -> ShareTable:
    """A line for each group, with its worst item in each span."""
    spans = [span for span in _SPANS if any(getattr(gauge, span) for own in groups for gauge in own)]
    lines = []
    for own in groups:
        row = own[0].row
        figures = [_figure(worst(getattr(gauge, span) for gauge in own), row) for span in spans]
        breached = _breached_items(own) if len(own) > 1 else ""
        lines.append(Line(basis.quantity(row.quantity).label, figures, breached, _thresholds(own, data)))
    return ShareTable(title, [_SPANS[span] for span in spans], lines, note)


def _thresholds(gauges: Sequence[Gauge], data: VoyageData) -> str:
    """From the lowest to the highest, where they differ by item, heading or period."""
    row = gauges[0].row
    known = [each.row.threshold for each in gauges if each.row.threshold is not None]
    name = BY_HEADING if row.quantity == HEADING_QUANTITY else row.quantity
    if is_stated_limit(row) and data.limits.varies(name):
        unknown_heading_and_period = data.limits.in_force(name)
        known = [float(unknown_heading_and_period.strictest), float(unknown_heading_and_period.laxest)]
    return words.span(*(words.amount(end(known), row.unit) for end in (min, max))) if known else ""


def _rest(groups: Sequence[list[Gauge]], basis: Basis) -> str:
    """What stands for the groups that have no line. None of them is breached."""
    unknown = [own for own in groups if any(each.so_far and each.so_far.state == "unknown" for each in own)]
    known = [own for own in groups if own not in unknown]
    nearest = max((each.severity[1] for own in known for each in own), default=-1)
    return words.joined(
        " ",
        f"Not shown: {len(known)} more, at {words.share(nearest)} or less." if nearest >= 0 else None,
        f"Unknown: {basis.names([own[0].row for own in unknown], 4)}." if unknown else None,
    )


def limit_table(gauges: Sequence[Gauge], data: VoyageData, basis: Basis) -> ShareTable | None:
    """Every stated limit and every breach, and the checks that come nearest."""
    groups = _by_quantity([each for each in gauges if basis.is_limited(each.row) and each.row.quantity not in SUMMED])
    always = [own for own in groups if any(each.is_breached or is_stated_limit(each.row) for each in own)]
    # What follows from the loading condition alone, such as the draft, is no news.
    others = [own for own in groups if own not in always and own[0].row.judged_on != "condition"]
    # The seafastenings' utilisation is the share of their worst load over again.
    checks = list({round(own[0].severity[1], 6): own for own in others}.values())[:_MOST_CHECKS]
    shown = [own for own in groups if own in always or own in checks] or groups[:_MOST_CHECKS]
    rest = _rest([own for own in groups if own not in shown], basis)
    return _table("Limits", shown, data, basis, rest) if groups else None


def design_table(gauges: Sequence[Gauge], data: VoyageData, basis: Basis) -> ShareTable | None:
    """The waves, the wind and the motions, any other prediction that is breached, and the nearest."""
    groups = _by_quantity([each for each in gauges if not basis.is_limited(each.row)])
    shown = [own for own in groups if own[0].row.quantity in MAIN or any(each.is_breached for each in own)]
    shown += [own for own in groups[:1] if own not in shown]
    shown.sort(key=lambda own: basis.quantity(own[0].row.quantity).position)
    return _table("Design values", shown, data, basis) if shown else None


def sum_tables(gauges: Sequence[Gauge], data: VoyageData, basis: Basis) -> Iterator[ShareTable]:
    """For each summed quantity, what is spent of the allowance, with each kind of evidence apart."""
    for own in _by_quantity([each for each in gauges if each.row.quantity in SUMMED]):
        has_ahead = any(gauge.ahead for gauge in own)
        heads = [
            *(["Last 24 h", "Spent"] if data.voyage.reports else []),
            *(["With the forecast"] if has_ahead else []),
        ]
        lines = [_sum_line(gauge, data, has_ahead=has_ahead) for gauge in own[:_MOST_SUMS]]
        rest = own[_MOST_SUMS:]
        note = f"Not shown: {len(rest)} more. {_breached_items(rest)}".strip() if rest else ""
        yield ShareTable(basis.quantity(own[0].row.quantity).label, heads, lines, note)


def _sum_line(gauge: Gauge, data: VoyageData, *, has_ahead: bool) -> Line:
    row = gauge.row
    spells = [each for each in data.running_sums if (each.quantity, each.item) == (row.quantity, row.item)]
    parts = []
    for kind, how in _EVIDENCE.items():
        if own := [spell for spell in spells if spell.judged_on == kind]:
            amount, hours = (sum(getattr(spell, name) for spell in own) for name in ("amount", "hours"))
            parts.append(f"{words.amount(amount, row.unit)} in {_hours(hours)} {how}.")
    if blank_h := sum(spell.hours for spell in spells if spell.judged_on is None):
        parts.append(f"Nothing is known of {_hours(blank_h)}.")
    allowed, predicted = (words.amount(each, row.unit) or "unknown" for each in (row.threshold, row.engineering))
    parts.append(f"Allowed: {allowed}. Predicted for the whole voyage: {predicted}.")
    uses = [_last_day_of_sum(spells, row, data.voyage.last_report_utc), gauge.so_far] if data.voyage.reports else []
    uses += [gauge.ahead] if has_ahead else []
    figures = [_figure(use and Use(use.state, use.ratio, use.value, use.is_bound), row) for use in uses]
    return Line(_item(row.item), figures, " ".join(parts))


def _hours(hours: float) -> str:
    return words.amount(hours, "h", 0 if hours >= 10 else 1)


def _last_day_of_sum(spells: Rows, row: Row, last: datetime) -> Use:
    """What the 24 hours added. A spell counts by the part of it that lies in them."""
    total, is_bound = 0.0, False
    for spell in spells:
        inside = min(spell.ended_utc, last) - max(spell.started_utc, last - timedelta(days=1))
        if inside > timedelta(0):
            if spell.amount is None:
                return Use("unknown")
            total += spell.amount * (inside / (spell.ended_utc - spell.started_utc))
            is_bound |= spell.judged_on == "worst_heading"
    if not (spells and row.threshold):
        return Use("unknown")
    beyond = "exceeded" if row.verdict == "exceeded" else "possible"
    return Use(beyond if total > row.threshold else "within", total / row.threshold, total, is_bound)


def days_ahead(data: VoyageData, basis: Basis) -> ShareTable:
    """A line for each day of the forecast. Of a stale one, only the days that it had beyond a threshold."""
    status, by_day = data.forecast, defaultdict(list)
    passed = {(row.quantity, row.item) for row in data.values if row.verdict == "exceeded"}
    for hour in data.forecast_outlook:
        # A sum only grows, so its one piece of news is the hour in which it passes its limit.
        key = hour.quantity, hour.item
        if hour.quantity not in SUMMED or (hour.beyond and key not in passed):
            by_day[hour.time_utc.date()].append(hour)
            passed.add(key)
    if not (status and by_day):
        return ShareTable("Days ahead", [], [], "Unknown: there is no forecast for her way.")
    lines = [_day_line(day, hours, basis) for day, hours in by_day.items()]
    most = 0 if status.state == "stale" else _MOST_DAYS
    shown = [line for number, (line, is_breached) in enumerate(lines) if number < most or is_breached]
    has_limits = any(hour.limit_value is not None for hour in data.forecast_outlook)
    left = status.arrival_utc - status.until_utc
    starts_late = status.fix_utc and status.from_utc - status.fix_utc > _SHORT_GAP
    note = words.joined(
        " ",
        status.note,
        f"Nothing is known from her last fix to {words.brief_moment(status.from_utc)}." if starts_late else None,
        f"The highest of each day, by the forecast of {words.brief_moment(status.issued_utc)}." if shown else None,
        f"Not shown: {words.count(len(lines) - len(shown), 'later day')}." if most and len(shown) < len(lines) else "",
        f"Nothing is known after {words.brief_moment(status.until_utc)}." if left > _SHORT_GAP else None,
    )
    return ShareTable("Days ahead", ["Waves", "Wind", "Nearest limit" if has_limits else "Nearest"], shown, note)


def _day_line(day: date, hours: Rows, basis: Basis) -> tuple[Line, bool]:
    """The line, and whether anything is beyond its threshold that day."""

    def highest(quantity: str, places: int) -> Figure:
        own = [hour for hour in hours if hour.quantity == quantity]
        if not (known := [hour.value for hour in own if hour.value is not None]):
            return Figure("unknown", tone="unknown")
        text, lacking = words.amount(max(known), own[0].unit, places), len(own) - len(known)
        return Figure(text, f"{lacking} h unknown", "unknown") if lacking else Figure(text)

    uses = [
        (use, hour, kind)
        for hour in hours
        if hour.judged_on != "condition"
        for kind in ("limit", "design value")
        if (use := hour_use(hour, is_limit=kind == "limit")).state != "unknown"
    ]
    waves, wind = highest("wave_height", 1), highest("wind_speed", 0)
    breached = [each for each in uses if each[0].state in BREACHES]
    limits = [each for each in uses if each[2] == "limit"]
    ranked = breached or limits or [each for each in uses if each[1].quantity in MAIN]
    label = f"{day:%a} {day.day} {day:%b}"
    if not ranked or (not breached and "unknown" in (waves.text, wind.text)):
        return Line(label, [waves, wind, Figure("unknown", tone="unknown")]), False
    use, hour, kind = max(ranked, key=lambda each: each[0].severity)
    own = _figure(use, hour)
    if use.state == "within" and (waves.tone or wind.tone):
        own = Figure("≥ " + words.share(use.ratio), tone="unknown")
    detail = words.lower(basis.quantity(hour.quantity).label) + ("" if kind == "limit" else ", of design")
    others = [each[1] for each in breached if each[1].quantity != hour.quantity]
    note = f"Also beyond, or may be: {basis.names(basis.in_order(others), 3)}." if others else ""
    return Line(label, [waves, wind, Figure(own.text, detail, own.tone, own.share)], note), bool(breached)
