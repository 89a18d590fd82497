"""The exceedance register, and the evidence by which an analyst judges each entry."""

import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import timedelta
from functools import partial

from ...models.logs.columns import COLUMNS
from .. import tables, words
from ..document import Block, Cell, Facts, PageTable, Section, Text, facts, fold
from ..reading import Basis, Row, Rows, voyage_cell
from ..tables import Columns, sourced

MOST_WITH_EVIDENCE = 40
_BRIEF_REMARK = 80
_MOST_NAMED = 6
_AS_LOGGED = "Values as logged. Waves are the total, or else the root of the sum of the squares of sea and swells."

JUDGED_ON = {
    "observed": "sensor",
    "as_logged": "her heading",
    "worst_heading": "worst heading",
    "condition": "condition",
    "climate": "climate",
    None: None,
}

_ROLES = {"report": "this report", "before": "before", "after": "after", "nearby": "nearby"}
_LOGGED = (
    ("sea_height_m", "Sea", "m"),
    ("sea_period_s", "Sea period", "s"),
    ("swell_height_m", "Swell", "m"),
    ("swell_period_s", "Swell period", "s"),
    ("swell2_height_m", "Second swell", "m"),
    ("swell2_period_s", "Second swell period", "s"),
    ("total_height_m", "Total", "m"),
    ("wave_height_m", "Waves", "m"),
    ("usable_wave_height_m", "Waves that count", "m"),
    ("wind_speed_kn", "Wind", "kn"),
    ("wind_max_kn", "Highest wind", "kn"),
    ("roll_max_deg", "Largest roll", "deg"),
    ("pitch_max_deg", "Largest pitch", "deg"),
    ("heel_deg", "List", "deg"),
    ("acceleration_x_max_ms2", "Along", "m/s2"),
    ("acceleration_y_max_ms2", "Across", "m/s2"),
    ("acceleration_z_max_ms2", "Vertical", "m/s2"),
)


def judged_on(row: Row) -> str | None:
    """Nothing for what a crew logs. What is observed at a point, a sensor measured."""
    is_logged = row.judged_on == "observed" and not row.item and not row.quantity.startswith("acceleration")
    return None if is_logged else JUDGED_ON[row.judged_on]


def worst_first(events: Rows) -> Rows:
    return sorted(events, key=lambda row: (row.left_out, row.level == "area", -(row.ratio or float("inf"))))


def _by_report(events: Rows) -> dict[str, Rows]:
    """One report can exceed many quantities, and has its evidence once. The keys are its anchors."""
    groups = defaultdict(list)
    for event in events:
        groups[_anchor(event)].append(event)
    return groups


def _anchor(event: Row) -> str:
    return f"report-{event.report_id}" + ("-left-out" if event.left_out else "")


def _value(event: Row) -> Cell:
    if event.value is None:
        return tables.unbounded(event.quantity)
    return tables.amount(event.value, event.unit, event.threshold)


def _brief_remarks(row: Row) -> str | None:
    """A row of the register has room for a few words. The evidence has them all."""
    text = row.remarks
    return text if text is None or len(text) <= _BRIEF_REMARK else f"{text[: _BRIEF_REMARK - 3]}..."


def _event_columns(basis: Basis, value_head: str, *, own: bool) -> Columns[Row]:
    return {
        "Voyage": lambda row: None if own else voyage_cell(row, "#register"),
        "Time": lambda row: words.moment(row.time_utc),
        "Area": lambda row: basis.area_cell(row.area),
        "Quantity": basis.label,
        value_head: _value,
        "Threshold": lambda row: tables.amount(row.threshold, row.unit, row.value),
        "Which is": lambda row: "a limit" if basis.is_limited(row) else f"the {row.level}'s design",
    }


def spells(rows: Rows, basis: Basis, *, entries: Rows | None = None) -> Iterator[Block | None]:
    """Rows of the view `events`. On a voyage's own page, which has its `entries`, each leads to its evidence."""
    if not rows:
        return
    shown = list(_by_report(entries or []))[:MOST_WITH_EVIDENCE]

    def began(row: Row) -> Cell:
        anchor = _anchor(Row(report_id=row.report_id, left_out=False))
        return Cell(words.moment(row.started_utc), link=f"#{anchor}" if row.proven and anchor in shown else "")

    def names(quantities: Iterable[str]) -> str:
        return words.upper(basis.names(basis.in_order([Row(quantity=name) for name in quantities]), _MOST_NAMED))

    def ratio(row: Row) -> Cell:
        text = words.share(row.ratio) or "no figure"
        text = f"{text}, doubtful" if row.doubtful else text if row.proven else f"possibly {text}"
        return tables.figure(text, row.ratio or sys.float_info.max, tone="exceeded" if row.proven else "unknown")

    def worst(row: Row) -> str:
        whose = "limit" if basis.is_limited(row) else "area's design value" if row.level == "area" else "design value"
        threshold = words.amount(row.threshold, row.unit, words.places_apart(row.value, row.threshold))
        return f"{basis.label(row)}: {_value(row).text}; {whose} {threshold}"

    columns: Columns[Row] = {
        "Voyage": lambda row: voyage_cell(row, "#register") if entries is None else None,
        "Began": began,
        "Ratio": ratio,
        "Worst exceedance": worst,
        "Lasted": lambda row: _lasted(row.ended_utc - row.started_utc),
        "Exceeded": lambda row: names(row.exceeded_quantities),
        "Possibly": lambda row: names(row.possible_quantities),
        "Beyond an area's value only": lambda row: names(
            set(row.quantities) - {*row.exceeded_quantities, *row.possible_quantities}
        ),
    }
    total, proven = getattr(rows[0], "total", len(rows)), getattr(rows[0], "total_proven", sum(r.proven for r in rows))
    unproven = f" In {total - proven:,} the worst exceedance is only possible." if proven < total else ""
    yield Text(f"There {'was' if total == 1 else 'were'} {words.count(total, 'event')}.{unproven}")
    caption = "An event is one spell of weather, however many quantities, points and areas it touched."
    yield tables.table(rows, columns, caption, view="events")


def _lasted(length: timedelta) -> Cell:
    hours = length / timedelta(hours=1)
    return tables.figure(words.duration(length) if hours >= 1 else "under 1 h" if hours else "one report", hours)


def register(events: Rows, basis: Basis, caption: str = "", *, own: bool = False) -> PageTable | None:
    """On a voyage's `own` page each entry leads to its evidence, and elsewhere to that page."""
    shown = list(_by_report(events))[:MOST_WITH_EVIDENCE] if own else []
    columns: Columns[Row] = {
        **_event_columns(basis, "Value", own=own),
        "Time": lambda row: Cell(words.moment(row.time_utc), link=f"#{_anchor(row)}" if _anchor(row) in shown else ""),
        "Ratio": lambda row: tables.used(row.ratio, "" if row.left_out else "exceeded"),
        "Judged on": judged_on,
        "Quality": lambda row: row.doubtful_because and f"Doubtful. {row.doubtful_because}",
        "Flags": lambda row: ", ".join(row.flags) if row.left_out else None,
        "Remarks": _brief_remarks,
    }
    return sourced(
        events, columns, caption, view="left_out_exceedances" if events and events[0].left_out else "exceedances"
    )


def possible(events: Rows, basis: Basis, *, own: bool = False) -> PageTable | None:
    """Of rows of `possible_exceedances`. A voyage's `own` page has said what would settle each."""
    columns: Columns[Row] = {
        **_event_columns(basis, "At worst", own=own),
        "Ratio": lambda row: tables.figure(words.share(row.ratio), row.ratio, tone="unknown"),
        "Doubt": lambda row: row.doubt.replace("_", " "),
        "Remarks": _brief_remarks,
    }
    caption = "Possible exceedances: the log neither proves them nor rules them out."
    return sourced(events, columns, caption, view="possible_exceedances")


def evidence(events: Rows, reports: Rows, flags: Rows, basis: Basis) -> Iterator[Section | Text | None]:
    """A fold for each of the first reports that have an event. `reports` are rows of `exceedance_evidence`."""
    around = defaultdict(dict)
    for row in reports:
        around[row.exceedance_report_id, row.left_out][row.report_id] = row
    groups = _by_report(events)
    for anchor, own in list(groups.items())[:MOST_WITH_EVIDENCE]:
        event = own[0]
        others = sorted(
            around[event.report_id, event.left_out].values(),
            key=lambda row: (True, row.distance_nm) if row.role == "nearby" else (False, row.hours_apart),
        )
        title = f"Evidence of {words.moment(event.time_utc)}: {basis.names(basis.in_order(own), 3)}"
        alone = (
            ""
            if any(row.role == "nearby" for row in others)
            else " The workspace has no report of another ship or buoy nearby."
        )
        yield fold(
            f"{title}, left out" if event.left_out else title,
            _particulars(own, others, [flag for flag in flags if flag.report_id == event.report_id], basis),
            _neighbours(
                others,
                _AS_LOGGED + alone,
            ),
            anchor=anchor,
        )
    if len(groups) > MOST_WITH_EVIDENCE:
        yield Text(f"This is the evidence of the first {MOST_WITH_EVIDENCE}; the view exceedance_evidence has it all.")


def _particulars(events: Rows, reports: Rows, flags: Rows, basis: Basis) -> Facts | None:
    event, whole = events[0], next((vars(row) for row in reports if row.role == "report"), {})
    logged = (f"{name} {whole[name]:.5g}" for name in COLUMNS if whole.get(name) is not None)
    lasted = words.span(words.moment(event.started_utc), words.moment(event.ended_utc))
    beyond = f"{words.count(event.reports or 1, 'report')} for {words.lower(basis.label(event))}, {lasted}"
    judged = dict.fromkeys(f"{words.lower(basis.label(row))} {_value(row).text}" for row in events)
    return facts(
        [
            ("Source", tables.cited(event)),
            ("Place", words.joined(", ", words.position(event.lat, event.lon), basis.area_name(event.area))),
            (
                "Judged",
                words.upper(words.listed(judged, _MOST_NAMED)),
            ),
            ("Beyond the threshold", None if event.left_out else beyond),
            ("Its columns", "; ".join(["measured" if whole.get("measured") else "visual", *logged])),
            ("Remarks", event.remarks),
            *(
                (f"Remarks, {abs(row.hours_apart):.3g} h {row.role}", row.remarks)
                for row in reports
                if row.role in ("before", "after")
            ),
            *(
                (f"Flag {row.code}", f"{row.severity}, on {row.column_name}: {row.detail or row.meaning}")
                for row in flags
            ),
        ]
    )


def _neighbours(reports: Rows, caption: str) -> PageTable | None:
    def who(row: Row) -> Cell:
        name = f"{row.vessel} ({row.platform})" if row.role == "nearby" else _ROLES[row.role]
        return Cell(name, tone="exceeded" if row.role == "report" and not row.left_out else "")

    def logged(name: str, row: Row) -> Cell:
        value = getattr(row, name)
        return tables.figure("" if value is None else f"{value:.3g}", value)

    columns: Columns[Row] = {
        "Report": who,
        "Hours apart": lambda row: tables.figure(f"{row.hours_apart:+z.1f}", row.hours_apart),
        "Distance, nm": lambda row: tables.whole(row.distance_nm),
        **{f"{label}, {unit}": partial(logged, name) for name, label, unit in _LOGGED},
        "Flags": lambda row: ", ".join(row.flags),
    }
    if all(row.usable_wave_height_m in (None, row.wave_height_m) for row in reports):
        columns = {head: column for head, column in columns.items() if head != "Waves that count, m"}
    return sourced(reports, columns, caption)
