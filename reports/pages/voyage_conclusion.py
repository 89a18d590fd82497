"""What a voyage's report concludes, and what its reader must be told first."""

import math
from collections.abc import Iterator

from ...analytics.comparison.reasons import LOW_COVERAGE
from ...models.ship.condition import RAOS_CHECKED
from ...models.voyage.quantities import SUMMED, UNBOUNDED
from .. import words
from ..causes import BEYOND_THEORY
from ..document import PageTable, Tone
from ..reading import Basis, Row, Rows, is_stated_limit
from ..tables import Columns, table
from .conditions import changes_sentence, condition_at
from .forecast import breaches, forecast_sentence
from .provenance import is_screening, screening_caution
from .voyage_context import exceedances_in_context, lesser_events
from .voyage_data import VoyageData
from .whereabouts import silence

_MOST_NAMED = 3
_SECURING = ("seafastening", "tie_down", "cribbing", "keel_block", "side_blocks", "spur_shores", "overturning")
_OPENINGS = {"as_logged": "By calculation from the log, the", "worst_heading": "At the worst heading, the"}
_SUMS = {"worst_heading": "a bound of", "climate": "an estimated"}


def has_bearing(row: Row, basis: Basis) -> bool:
    """Whether a comparison has a threshold, and is one that a log could be expected to judge."""
    expected = row.quantity in ("wave_height", "wind_speed", "roll", "pitch") or basis.is_limited(row)
    logged = row.judged_value is not None or row.observed is not None or row.possible
    return (expected or logged) and (row.threshold is not None or basis.is_limited(row))


def tone(data: VoyageData, basis: Basis) -> Tone:
    if any(row.verdict == "exceeded" or fails_by_design(row) for row in data.values) or breaches(data.forecast_outlook):
        return "exceeded"
    verdicts = {row.verdict for row in data.values if has_bearing(row, basis)}
    return "" if verdicts == {"within"} and not silence(data) else "unknown"


def conclusion(data: VoyageData, basis: Basis) -> Iterator[str]:
    """The answer in a few sentences. `findings` has what supports it."""
    if failing := [row for row in data.values if fails_by_design(row)]:
        names = _names(failing, basis)
        yield f"At the design condition, the limit is exceeded for {names}.{_by_design(failing, basis)}"
    ahead = [forecast_sentence(data.forecast, data.forecast_outlook, basis)] if data.forecast else []
    urgent, calm = (ahead, []) if breaches(data.forecast_outlook) else ([], ahead)
    if data.voyage.declared and silence(data):
        last = data.voyage.last_report_utc
        urgent = [*urgent, f"She has not reported since {words.day(last)}, {last:%H:%M} UTC."]
    behind = list(_as_sailed(data, basis) if data.voyage.reports else _before_sailing(data, basis))
    # An all-clear never stands above what needs action.
    yield from behind + urgent if any(row.verdict == "exceeded" for row in data.values) else urgent + behind
    yield from calm


def _before_sailing(data: VoyageData, basis: Basis) -> Iterator[str]:
    yield "No report of this voyage has arrived, so nothing is known yet of what it met."
    if (waves := data.design("wave_height")) and waves.value is not None:
        where = f", which {basis.area_name(waves.governing_area)} sets" if waves.governing_area else ""
        basis_of = ", as approved" if waves.approved else where
        yield f"It is designed for a significant wave height of {words.amount(waves.value, 'm')}{basis_of}."


def _by_design(failing: Rows, basis: Basis) -> str:
    """To follow the verdict, which could be read as one on what happened at sea."""
    row = next((row for row in failing if row.quantity == "seafastening_utilisation"), failing[0])
    if not (is_designed_beyond(row, basis) and math.isfinite(row.engineering)):
        return " That is in the weather that she was designed for."
    places = words.places_apart(row.engineering, row.limit_value)
    value, limit = (words.amount(each, row.unit, places) for each in (row.engineering, row.limit_value))
    return f" The weather that she was designed for gives {value} for {words.lower(basis.label(row))}, against {limit}."


def _as_sailed(data: VoyageData, basis: Basis) -> Iterator[str]:
    bearing = [row for row in data.values if has_bearing(row, basis)]
    exceeded, unknown = ([row for row in bearing if row.verdict == name] for name in ("exceeded", "unknown"))
    so_far = " so far" if data.voyage.status == "under_way" else ""
    thresholds = "design value or limit" if any(map(basis.is_limited, bearing)) else "design value"
    if exceeded:
        parts: dict[str, Rows] = {"limit": [], "design value": []}
        for row in exceeded:
            parts["limit" if basis.is_limited(row) else "design value"].append(row)
        yield " ".join(f"The {kind} was exceeded for {_names(rows, basis)}." for kind, rows in parts.items() if rows)
    if possible := [row for row in unknown if row.possible]:
        yield f"A {thresholds} may have been exceeded for {_names(possible, basis)}: the log cannot rule it out."
    if len(unknown) == len(bearing):
        yield "The verdict is unknown." if unknown else "The verdict is unknown: there is nothing to judge by."
    elif unknown and not exceeded:
        within = [row for row in bearing if row.verdict == "within"]
        yield f"No {thresholds} of the voyage was exceeded{so_far} for {_names(within, basis)}; the rest is unknown."
    elif not exceeded:
        met = " in the weather that she met" if any(map(fails_by_design, bearing)) else ""
        yield f"No {thresholds} of the voyage was exceeded{so_far}{met}."
    yield from (_reached(row, basis) for row in _headlines(data, basis))
    if (exceeded or possible) and len(unknown) < len(bearing):
        if untold := [row for row in unknown if not row.possible]:
            yield f"The log cannot tell for {_names(untold, basis)}."
        elif len(exceeded) + len(possible) < len(bearing):
            yield f"All else that the log can judge stayed within its {thresholds}{so_far}."
    yield from _doubtful(data.events, basis)
    if exceeded and not is_securing_checked(data):
        yield "What that did to the cargo's securing is unknown: no load on it is checked here."


def is_securing_checked(data: VoyageData) -> bool:
    """Also where there is none to check."""
    return data.voyage.population != "declared" or any(row.quantity.startswith(_SECURING) for row in data.values)


def _headlines(data: VoyageData, basis: Basis) -> Rows:
    """The worst exceedance. Or else the waves, and what came nearer to its threshold than they did."""
    judged = _judged(data, basis)
    if exceeded := worst_items([row for row in judged if row.verdict == "exceeded"], basis):
        return exceeded[:1]
    waves = [row for row in judged if row.quantity == "wave_height"][:1]
    within = [row for row in _notable(judged, basis) if row.verdict == "within"]
    nearest = max([*waves, *within], key=lambda row: row.ratio or 0, default=None)
    return [*waves, nearest] if nearest and nearest not in waves else waves


def _judged(data: VoyageData, basis: Basis) -> Rows:
    known = (row for row in data.values if row.judged_value is not None and row.threshold is not None)
    return [row for row in known if has_bearing(row, basis)]


def findings(data: VoyageData, basis: Basis) -> Iterator[str]:
    """The main figures and the reasons for unknown verdicts, a sentence each, without those of the conclusion."""
    if not data.voyage.reports:
        return
    told = _headlines(data, basis)
    yield from (_reached(row, basis) for row in _notable(_judged(data, basis), basis) if row not in told)
    yield from exceedances_in_context(data, basis)
    unknown = [row for row in data.values if row.verdict == "unknown" and has_bearing(row, basis)]
    reasons = list(_by_reason(unknown).items())
    for reason, rows in reasons[:_MOST_NAMED]:
        yield f"The verdict on {_names(rows, basis)} is unknown. {reason}"
    if len(reasons) > _MOST_NAMED:
        yield f"{words.count(len(reasons) - _MOST_NAMED, 'more reason')} for unknown verdicts: see Verdicts."
    yield from lesser_events(basis.in_order(data.events), basis)
    for row in data.outlook:
        if row.quantity == "wave_height" and row.chance_ahead is not None:
            what = "limit on wave height" if row.against == "limit" else "design wave"
            yield (
                f"With {words.count(row.remaining_h / 24, 'day')} to go at her last report, the climate gives a chance "
                f"of {words.rate(row.chance_ahead)} that the {what} is exceeded ahead, if no storm is avoided."
            )
    if conditions := data.conditions:
        last = condition_at(conditions, data.voyage.last_report_utc)
        yield f"{changes_sentence(conditions)}. At her last report she was in condition {last.condition}."


def _names(rows: Rows, basis: Basis) -> str:
    return basis.names(rows, _MOST_NAMED)


def _by_reason(unknown: Rows) -> dict[str, Rows]:
    """Those of possible exceedances first."""
    groups: dict[str, Rows] = {}
    for row in sorted(unknown, key=lambda row: not row.possible):
        for reason in row.unknown_because.splitlines():
            groups.setdefault(reason, []).append(row)
    if thin := groups.pop(LOW_COVERAGE, None):
        share = words.share(max(row.coverage or 0 for row in thin))
        groups[LOW_COVERAGE.replace("too few", f"{'only' if len(thin) == 1 else 'at most'} {share}")] = thin
    return groups


def unknown_table(data: VoyageData, basis: Basis) -> PageTable | None:
    """Every reason for an unknown verdict, where the conclusion has no room for them all."""
    reasons = _by_reason([row for row in data.values if row.verdict == "unknown" and has_bearing(row, basis)])
    columns: Columns[str] = {
        "Unknown": lambda reason: words.upper(basis.names(reasons[reason], len(reasons[reason]))),
        "Why, and what would settle it": lambda reason: reason,
    }
    return table(list(reasons), columns) if len(reasons) > _MOST_NAMED else None


def worst_items(values: Rows, basis: Basis) -> Rows:
    """For each quantity its worst item, the worst first. An unknown one goes before one that is within."""

    def used(row: Row) -> float:
        """As logged, or else as designed."""
        if row.judged_value == math.inf and row.verdict != "within":
            return math.inf
        if row.ratio is None and row.engineering and row.limit_value:
            return (row.engineering / row.limit_value) ** (-1 if basis.quantity(row.quantity).worse == "lower" else 1)
        return round(row.ratio or 0, 6)

    worst: dict[str, Row] = {}
    for row in sorted(values, key=lambda row: (row.verdict != "exceeded", row.verdict != "unknown", -used(row))):
        worst.setdefault(row.quantity, row)
    return sorted(worst.values(), key=lambda row: (row.verdict != "exceeded", -used(row)))


def _notable(judged: Rows, basis: Basis) -> Rows:
    """The waves, the seafastenings, and the nearest to its threshold of the stated limits, predictions and loads."""
    stated = worst_items([row for row in judged if is_stated_limit(row)], basis)
    # A load's stated limit is stricter than its own, which need not be told as well.
    told = {row.quantity for row in stated[:1] if basis.quantity(row.quantity).against == "limit"}
    ranked = worst_items([row for row in judged if not is_stated_limit(row) and row.quantity not in told], basis)
    named = {row.quantity: row for row in ranked}
    sums = [row for row in ranked if row.quantity in SUMMED]
    # A value of the loading condition alone, such as the draft, is no news unless it is exceeded.
    loads = [
        row
        for row in ranked
        if basis.is_limited(row)
        and not row.quantity.startswith("seafastening")
        and row.quantity not in SUMMED
        and (row.verdict == "exceeded" or row.judged_on != "condition")
    ]
    others = [
        row
        for row in ranked
        if row.judged_on == "observed" and not basis.is_limited(row) and row.quantity != "wave_height"
    ]
    chosen = [*stated[:1], named.get("wave_height"), *others[:1], named.get("seafastening_utilisation"), *loads[:1]]
    return [row for row in (*chosen, *sums) if row]


def _reached(row: Row, basis: Basis) -> str:
    quantity, value = basis.quantity(row.quantity), row.judged_value
    places = words.places_apart(value, row.threshold)
    reached, threshold = (words.amount(each, row.unit, places) for each in (value, row.threshold))
    when = f" on {words.day(row.time_utc)}" if row.time_utc else ""
    subject = f"{_OPENINGS.get(row.judged_on, 'The')} {words.lower(basis.label(row))}"
    got_to = "would have reached" if row.judged_on == "worst_heading" else "reached"
    kind = "limit" if basis.is_limited(row) else "design value"
    if value == math.inf:
        return f"{subject} has no value{when}: {UNBOUNDED[row.quantity]}."
    if row.quantity in SUMMED:
        how = "at least" if row.verdict == "exceeded" else _SUMS.get(row.judged_on, "")
        spent = f"{words.joined(' ', how, reached)}, {words.share(row.ratio)} of the {threshold} allowed"
        return f"The {words.lower(basis.label(row))} adds up to {spent}."
    if row.quantity == "seafastening_utilisation":
        return f"{subject} {got_to} {words.share(value and value / 100)} of their capacity{when}."
    if quantity.worse == "lower":
        return f"{subject} was as low as {reached}{when}, against a lower {kind} of {threshold}."
    if row.ratio is None or row.unit == "%":
        return f"{subject} was {reached}{when}, against a {kind} of {threshold}."
    return f"{subject} {got_to} {reached}{when}, {words.share(row.ratio)} of the {kind} of {threshold}."


def _doubtful(events: Rows, basis: Basis) -> Iterator[str]:
    beyond = [row for row in basis.in_order(events) if row.level != "area" and not row.left_out]
    if doubtful := [row for row in beyond if row.doubtful]:
        which = (
            "What exceeded the voyage's thresholds"
            if len(doubtful) == len(beyond)
            else f"The exceedance of {_names(doubtful, basis)}"
        )
        yield f"{which} rests on doubtful values: see the evidence in the register."


def fails_by_design(row: Row) -> bool:
    """Whether a limit is exceeded at the design condition. An area's row does not say."""
    return getattr(row, "design_verdict", None) == "exceeded"


def is_designed_beyond(row: Row, basis: Basis) -> bool:
    if not basis.is_limited(row) or row.engineering is None or row.limit_value is None:
        return False
    return basis.is_beyond(row, row.engineering, row.limit_value)


def cautions(data: VoyageData) -> Iterator[str]:
    voyage, revision = data.voyage, data.revision
    yield from (row.reason for row in data.problems if row.kind == "grave")
    if not voyage.declared:
        yield "This passage was detected in the logs. It had no engineering: its design was computed afterwards."
    if revision and revision.retrospective:
        yield "The prediction is retrospective: it was first computed after the voyage's first report had arrived."
    if revision and revision.state == "adopted":
        yield f"Revision {revision.revision} of the prediction was adopted. Reason: {revision.reason or 'none given'}"
    own = [row for name in ("wave_height", "wind_speed") if (row := data.design(name))]
    yield from screening_caution(data.crossings, "The design values" if is_screening(own) else "Values for areas")
    if data.overrides:
        yield f"An analyst's {words.count(len(data.overrides), 'decision')} changed which values count: see Data."
    for row in data.problems:
        if row.kind == "reject" and row.source_line is None:
            yield f"The newest {row.source_file} was refused. {row.reason}"
    yield from (row.reason for row in data.problems if row.kind == "voyage" and _is_caution(row.reason))


def _is_caution(warning: str) -> bool:
    """Whether it says that the design's motions may not be relied on at all."""
    return RAOS_CHECKED in warning or BEYOND_THEORY in warning


def input_warnings(data: VoyageData) -> list[str]:
    """Without the forecast's note, which is in the conclusion, or those that are cautions."""
    note = data.forecast and data.forecast.note
    texts = dict.fromkeys(row.reason for row in data.problems if row.kind == "voyage" and row.reason != note)
    return [text for text in texts if not _is_caution(text)]
