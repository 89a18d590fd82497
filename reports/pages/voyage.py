"""The report on one voyage or passage."""

import json
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...models.voyage.quantities import SUMMED
from .. import tables, words
from ..document import Block, Cell, Document, PageTable, Section, Text, fold, items, section
from ..reading import Basis, Row, Rows, is_stated_limit
from ..tables import Columns, table
from . import provenance, register
from .conditions import condition_table
from .forecast import forecast_blocks
from .studies import is_watched, long_term_table, outlook_table
from .voyage_conclusion import (
    cautions,
    conclusion,
    fails_by_design,
    findings,
    has_bearing,
    input_warnings,
    is_designed_beyond,
    is_securing_checked,
    tone,
    unknown_table,
    worst_items,
)
from .voyage_data import VoyageData
from .voyage_figures import MAIN, area_picture, areas_in_order, route_picture, series_of, time_picture, varies
from .voyage_record import data_blocks, prediction_folds
from .voyage_sums import spent
from .whereabouts import ages, under_way_facts

_MOST_PANELS = 5


def voyage_report(data: VoyageData, basis: Basis) -> Document:
    voyage = data.voyage
    dates = words.span(words.day(voyage.started_utc), words.day(voyage.ended_utc or voyage.last_report_utc))
    if dates and voyage.status == "under_way":
        dates = f"since {words.day(voyage.started_utc or voyage.last_report_utc)}"
    about = [voyage.title, voyage.vessel, dates or f"departure {words.day(voyage.departure_utc)}"]
    return Document(
        genre=_genre(voyage),
        title=voyage.voyage,
        subtitle=words.joined(" · ", *about, voyage.status.replace("_", " ")),
        conclusion=list(conclusion(data, basis)),
        cautions=list(_cautions(data, basis)),
        sections=[
            *section("Under way", "under-way", under_way_facts(data)),
            *section("Main findings", "findings", items(findings(data, basis))),
            *section("Operating limits", "operating-limits", stated_limits_table(data.values, basis)),
            *section("Forecast", "forecast", forecast_blocks(data.forecast, data.forecast_outlook, basis)),
            *section("Ahead", "ahead", outlook_table(list(filter(_is_ahead, data.outlook)), basis)),
            *section("Verdicts", "verdicts", _verdicts(data, basis)),
            *section("Loads and limits", "limits", _limits(data, basis)),
            *section("Exceedance register", "register", _register(data, basis)),
            *section("Warnings", "warnings", items(input_warnings(data))),
            *section("Loading conditions", "conditions", _conditions(data)),
            *section(
                "Route",
                "route",
                route_picture(data, basis),
                fold("Hours and months in each area", _crossings(data, basis)),
            ),
            *section("Area by area", "areas", area_picture(data, basis), _by_area(data, basis)),
            *section("In time", "time", _in_time(data, basis)),
            *section("Spent over the voyage", "spent", spent(data, basis)),
            *section("Data", "data", data_blocks(data)),
            *provenance.method_section(
                data.crossings + data.designs, basis, *prediction_folds(data, basis), provenance.issue_fold(data.issues)
            ),
        ],
        simulated=basis.simulated,
        tone=tone(data, basis),
    )


def _genre(voyage: Row) -> str:
    if not voyage.declared:
        return "Passage report"
    return "Voyage close-out" if voyage.status == "complete" else "Voyage report"


def _cautions(data: VoyageData, basis: Basis) -> Iterator[str]:
    yield from ages(data, basis, f"the run of {words.moment(data.run_utc)} UTC")
    yield from cautions(data)
    if not is_securing_checked(data) and all(row.verdict != "exceeded" for row in data.values):
        yield "No load on the cargo's securing is checked here."
    if warnings := input_warnings(data):
        yield f"There {'is' if len(warnings) == 1 else 'are'} {words.count(len(warnings), 'warning')}: see Warnings."


def _is_ahead(row: Row) -> bool:
    """A sum has no one sea that exceeds, and has a section of its own."""
    return row.quantity not in SUMMED and (is_watched(row) or row.against == "limit")


def _verdict(row: Row) -> Cell:
    if fails_by_design(row) and row.verdict != "exceeded":
        return Cell(f"{row.verdict}; design fails", tone="exceeded")
    return tables.verdict(row.verdict)


def _judgement(basis: Basis) -> Columns[Row]:
    def ratio(row: Row) -> Cell:
        return replace(tables.share(row.ratio), tone=tables.verdict(row.verdict).tone, bar=row.ratio)

    def value(name: str, row: Row) -> Cell:
        own, judged = getattr(row, name), row.judged_value
        cell = tables.amount(own, row.unit, {row.threshold: judged, judged: row.threshold}.get(own))
        if own == math.inf:
            cell = tables.unbounded(row.quantity)
        return replace(cell, tone="exceeded") if name == "engineering" and is_designed_beyond(row, basis) else cell

    return {
        "Quantity": basis.label,
        "Verdict": _verdict,
        "Ratio": ratio,
        "Observed": lambda row: value("observed", row),
        "Design, planned": lambda row: value("engineering", row),
        "Design, sailed": lambda row: value("sailed", row),
        "Calculated, worst heading": lambda row: value("calculated", row),
        "Calculated, her heading": lambda row: value("calculated_as_logged", row),
        "Limit": lambda row: value("threshold", row) if basis.is_limited(row) else None,
        "Judged on": register.judged_on,
        "Coverage": lambda row: tables.share(row.coverage),
    }


def stated_limits_table(values: Rows, basis: Basis) -> PageTable | None:
    """The limits under the voyage's `[limits]`, of rows of the query `voyage_values`."""

    def reached(row: Row) -> Cell:
        if row.judged_value == math.inf:
            return tables.unbounded(row.quantity)
        return tables.amount(row.judged_value, row.unit, row.threshold)

    shared = _judgement(basis)
    columns: Columns[Row] = {
        "Quantity": basis.label,
        **{head: shared[head] for head in ("Verdict", "Ratio")},
        "Nearest on": lambda row: words.moment(row.time_utc),
        "Value": reached,
        "Limit then": lambda row: tables.amount(row.threshold, row.unit, row.judged_value),
        **{head: shared[head] for head in ("Judged on", "Coverage")},
    }
    caption = (
        "What the voyage's file allows, whatever was predicted, at the report that came nearest to each limit. Where "
        "the log lacks the heading or period that a limit follows, the lowest is shown unless the highest was exceeded."
    )
    return table([row for row in values if is_stated_limit(row)], columns, caption, view="voyage_comparisons")


def _verdicts(data: VoyageData, basis: Basis) -> Iterator[Block | None]:
    predicted = [row for row in data.values if not basis.is_limited(row)]
    main = [row for row in predicted if has_bearing(row, basis) or row.observed is not None]
    caption = (
        "The worst of the whole voyage. Wave heights are significant heights, and motions are single amplitudes: the "
        "largest, or the mean. The ratio is to the planned design, if there is one. The sailed design is what the same "
        "method gives for the track and dates really sailed. Calculated values follow from the logged waves."
    )
    if any(register.judged_on(row) for row in main):
        caption += " What no crew logs is judged on a sensor, else by calculation for her heading, else for the worst."
    if approved := [words.lower(basis.label(row)) for row in basis.in_order(data.designs) if row.approved]:
        caption += f" Approved in the voyage's file, and not computed: {words.listed(dict.fromkeys(approved))}."
    if revision := data.revision:
        caption += f" The planned design is revision {revision.revision}, which is {revision.state}."
        if revision.revision < max(row.revision for row in data.revisions):
            caption += " The files now give other values. The sailed design and the limits follow the files."
    yield table(main, _judgement(basis), caption, view="voyage_comparisons")
    yield unknown_table(data, basis)
    rest = [row for row in predicted if row not in main]
    caption = "A motion is judged only where it was logged, whatever is calculated for it."
    yield fold("Design values that the log cannot judge", table(rest, _judgement(basis), caption))


def _conditions(data: VoyageData) -> PageTable | None:
    caption = "As the voyage's file now has them. Each report is judged in the condition of its time."
    if (revision := data.revision) and revision.revision < max(row.revision for row in data.revisions):
        caption += f" The planned design is that of revision {revision.revision}, which a later change does not move."
    return condition_table(data.conditions, caption, view="loading_conditions")


def _crossings(data: VoyageData, basis: Basis) -> PageTable | None:
    by_route = {(row.route, row.area): row for row in data.crossings}
    blank = Row(hours=None, month=None, entered_utc=None, assumed_hours=None, wave_source=None)
    areas = [*areas_in_order(data), *([None] if any(row.area is None for row in data.crossings) else [])]
    rows = [
        Row(area=area, plan=by_route.get(("engineering", area), blank), sailed=by_route.get(("sailed", area), blank))
        for area in areas
    ]
    columns: Columns[Row] = {
        "Area": lambda row: basis.area_cell(row.area, named=True),
        "Planned entry": lambda row: words.moment(row.plan.entered_utc),
        "Planned hours": lambda row: tables.whole(row.plan.hours),
        "Planned month": lambda row: tables.month(row.plan.month),
        "Sailed entry": lambda row: words.moment(row.sailed.entered_utc),
        "Sailed hours": lambda row: tables.whole(row.sailed.hours),
        "Of them assumed": lambda row: tables.whole(row.sailed.assumed_hours or None),
        "Sailed month": lambda row: tables.month(row.sailed.month),
        "Wave climate": lambda row: row.sailed.wave_source or row.plan.wave_source or "none",
    }
    return table(rows, columns, "The month is the worst that the visits touch.")


def _by_area(data: VoyageData, basis: Basis) -> Section | None:
    order = areas_in_order(data)
    shown = {(row.quantity, row.item) for row in data.values if row.quantity in MAIN or row.verdict == "exceeded"}
    rows = [row for row in data.comparisons if (row.quantity, row.item) in shown or row.verdict == "exceeded"]
    rows = basis.in_order(sorted(rows, key=lambda row: (row.item or "", order.index(row.area))))
    columns: Columns[Row] = {"Area": lambda row: basis.area_cell(row.area, named=True), **_judgement(basis)}
    caption = "An area is judged against the design of the sailed route."
    waves_m = (row.sailed for row in rows if row.quantity == "wave_height")
    caption += provenance.floor_note(waves_m, basis.settings["design.storm_height_m"])
    return fold("The figures of each area", table(rows, columns, caption, view="comparisons"))


def _in_time(data: VoyageData, basis: Basis) -> Iterator[Block | None]:
    exceeded = {(row.quantity, row.item) for row in data.events if not row.left_out}
    predicted = [row for row in data.values if not basis.is_limited(row)]
    stated = {(row.quantity, row.item) for row in data.values if is_stated_limit(row)}
    limited = [row for row in predicted if row.quantity not in MAIN and (row.quantity, row.item) in stated]
    first = [row for row in predicted if row.quantity in MAIN] + worst_items(limited, basis)[:_MOST_PANELS]
    main = [series for row in first if (series := series_of(row, data, basis))]
    caption = (
        f"Every report, against the design values{' and the limits in force' if stated else ''}. "
        "A value left out that lies off the scale is drawn at its edge."
    )
    yield time_picture(main, data, basis, caption)
    others = [
        row
        for row in sorted(predicted, key=lambda row: -(row.ratio or 0))
        if row not in first and ((row.quantity, row.item) in exceeded or (row.item and row.ratio))
    ]
    more = [series for row in others[:_MOST_PANELS] if (series := series_of(row, data, basis))]
    caption = (
        "Of the other quantities that were exceeded or belong to a point of the cargo, those nearest their design."
    )
    yield fold("Other quantities in time", time_picture(more, data, basis, caption))


def _limits(data: VoyageData, basis: Basis) -> Iterator[Block | None]:
    limited = [row for row in data.values if basis.is_limited(row) and not is_stated_limit(row)]
    worst = worst_items(limited, basis)
    worst += [row for row in worst_items(list(filter(fails_by_design, limited)), basis) if row not in worst]
    caption = (
        "The worst of the whole voyage, by the best evidence that each report gives, against the limit. A ratio under "
        "100% is within it, whether more or less is worse."
    )
    has_more = len(worst) < len(limited)
    yield table(
        basis.in_order(worst), _judgement(basis), caption + (" Of several items, the worst." if has_more else "")
    )
    if has_more:
        yield fold("Every item", table(limited, _judgement(basis), view="voyage_comparisons"))
    drawn = worst_items([row for row in data.values if basis.quantity(row.quantity).against == "limit"], basis)
    varying = [series for row in drawn if (series := series_of(row, data, basis)) and varies(series)]
    caption = "The loads that change with the weather, those nearest to their limits first."
    if any(np.isinf(series.values["exceeded"]).any() for series in varying):
        caption += " Where the cargo tips there is no value, and the mark is at the edge."
    yield time_picture(varying[:_MOST_PANELS], data, basis, caption)
    rest = [varying[start : start + _MOST_PANELS] for start in range(_MOST_PANELS, len(varying), _MOST_PANELS)]
    yield fold("More loads in time", (time_picture(each, data, basis, "Loads against their limits.") for each in rest))
    secured = data.design("seafastening_utilisation")
    if secured and (friction := json.loads(secured.details or "{}").get("friction")):
        yield Text(f"The friction that the design credits to the seafastenings is {friction}.")
    moved = data.design("cargo_force_transverse") or data.design("load_factor_transverse")
    if moved and (preset := json.loads(moved.details or "{}").get("default_motions")):
        yield Text(f"The design's loads follow from default motions: {preset}.")
    yield long_term_table(data.long_term, basis)
    yield from data.check_charts


def _register(data: VoyageData, basis: Basis) -> Iterator[Block | None]:
    events = register.worst_first(data.events)
    counted, left_out = ([row for row in events if row.left_out is kind] for kind in (False, True))
    if not counted:
        judged = any(row.usable_values and row.threshold is not None for row in data.values)
        yield Text("No usable value is beyond a threshold." if judged else "There is no value to judge.")
    caption = "Each exceedance, by quantity and point: successive reports beyond a threshold, shown by the worst."
    yield from register.spells(sorted(data.spells, key=lambda row: row.started_utc), basis, entries=counted)
    yield register.register(counted, basis, caption, own=True)
    yield from register.evidence(counted, data.evidence, data.event_flags, basis)
    possible = sorted(data.possible, key=lambda row: (row.level == "area", -(row.ratio or float("inf"))))
    yield register.possible(possible, basis, own=True)
    if left_out:
        yield Text("These values do not count, and would have been exceedances if they did.")
        caption = "With no flag to explain it, a visual value gave way to a measured one."
        yield register.register(left_out, basis, caption if any(not row.flags for row in left_out) else "", own=True)
        yield from register.evidence(left_out, data.evidence, data.event_flags, basis)
