"""Compare each voyage whose reports or predictions changed, and count its slams and hours beyond limits."""

from collections.abc import Mapping, Sequence
from functools import partial

import pandas as pd

from ...analytics.comparison.compare import ComparisonInputs, compare_voyages
from ...analytics.long_term.logged import Tally, tallies
from ...analytics.transport import Transport
from ...models.climate.areas import NO_AREA
from ...models.logs.columns import COLUMNS
from ...models.logs.flags import FLAG_COLUMNS
from ...models.voyage.quantities import QUANTITIES
from ...warehouse.store import Store
from ...warehouse.tables import (
    COMPARISONS,
    ENGINEERING,
    FAILED,
    LONG_TERM,
    NO_TALLIES,
    NOT_RECOMPUTED,
    SAILED,
    UNKNOWN,
    Private,
)
from ..project import Project
from .batches import batches
from .context import RunContext
from .counting import count_cycles
from .failures import failures_in, in_each_climate, tables_and_failures, warnings_of
from .fingerprints import cause, fingerprint
from .overrides import decisions_by_voyage, with_withdrawals
from .pending_news import keep_events
from .staging import Tables
from .update import Update

_BATCH_REPORTS = 60_000
"""Twice as many would be a little quicker, and take 170 MB more in each process."""
_REPORTS_PER_CONDITION = 5_000
"""A loading condition of its own takes at least as long as so many reports."""
_BATCH_VOYAGES = 1_000
_KEY = ["voyage", "area", "quantity", "item"]


def compare(context: RunContext) -> None:
    store = context.store
    voyages = store.query("voyages_to_compare")
    # The sailed route's fingerprint already covers the reports. A voyage with none has only its plan.
    inputs = store.fingerprints(ENGINEERING.name) | store.fingerprints(SAILED.name)
    counted = count_cycles(context)
    overrides, told = decisions_by_voyage(context)
    wanted = {
        voyage: f"{inputs[voyage]} {fingerprint(revision=revision, silence=unlogged_h, **overrides.get(voyage, {}))}"
        + counted.fingerprint(voyage)
        for voyage, revision, unlogged_h, _ in voyages.to_numpy().tolist()
    }
    update = Update(context, COMPARISONS, wanted)
    if not update.changed:
        return
    verdicts = store.select(Private.LAST_VERDICTS, voyage=update.changed)
    keep_events(context, update.changed)
    reports = dict(zip(voyages["voyage"].tolist(), voyages["reports"].tolist(), strict=True))
    conditions = context.project.transports.new_conditions(update.stale)
    sizes = {voyage: reports[voyage] + _REPORTS_PER_CONDITION * count for voyage, count in conditions.items()}

    def given(batch: list[str]) -> Tables:
        tables = vars(_evidence(store, voyages[voyages["voyage"].isin(batch)]))
        if counted.digests.keys() & batch:
            tables["counted"] = store.select(Private.COUNTS, counted_for=batch).rename(
                columns={"counted_for": "voyage"}
            )
        return tables

    no_design = warnings_of(context, UNKNOWN)
    with update:
        for batch, compared in update.computed(_compare, given, _BATCH_REPORTS, sizes):
            failed = {
                voyage: f"The responses of {voyage} to the logged weather cannot be computed. {reason}"
                for voyage, reason in failures_in(compared).items()
            }
            update.warn(NOT_RECOMPUTED, {each: counted.failed[each] for each in counted.failed.keys() & batch} | failed)
            declared = filter(None, map(context.project.transports.declared.get, batch))
            refused = {each.id: f"A file of the voyage is refused: {each.refusal}" for each in declared if each.refusal}
            tables = {name: rows for name, rows in compared.items() if name != "failures"}
            if "comparisons" in tables:
                tables["comparisons"] = _explained(tables["comparisons"], refused | failed, no_design)
            update.insert(**tables)
    for batch in batches(sorted(update.changed), {}, _BATCH_VOYAGES):
        causes = {voyage: cause(update.before.get(voyage), update.wanted.get(voyage), told) for voyage in batch}
        _record_changes(context, verdicts[verdicts["voyage"].isin(batch)], causes)


def _compare(project: Project, given: Tables) -> Tables:
    def some(transports: Mapping[str, Transport], voyages: Sequence[str]) -> Tables:
        own = dict(given)
        if len(voyages) < len(given["voyages"]):
            own = {name: table[table["voyage"].isin(voyages)] for name, table in given.items() if name != "flags"}
            own["flags"] = given["flags"][given["flags"]["report_id"].isin(own["reports"].index)]
        climate = project.climate_for(transports.get(next(iter(voyages), "")))
        declared = filter(None, map(project.transports.get, voyages))
        limits = {each.id: each.voyage.limits for each in declared if each.voyage.limits}
        return compare_voyages(ComparisonInputs(**own), transports, climate, project.settings, limits)

    # Where responses cannot be computed, what was logged is still judged.
    return tables_and_failures(
        in_each_climate(project, partial(some, project.transports)),
        given["voyages"]["voyage"].tolist(),
        partial(some, {}),
    )


def _explained(table: pd.DataFrame, no_responses: Mapping[str, str], no_design: Mapping[str, str]) -> pd.DataFrame:
    """The comparisons, with the true cause of those that are unknown because a file is refused."""
    if not (no_responses or no_design):
        return table
    calculated = table["quantity"].isin([name for name, each in QUANTITIES.items() if each.judged == "calculated"])
    unjudged, uncalculated = table["threshold"].isna(), calculated & (table["usable_values"] == 0)
    responses, design = (
        table["voyage"].map({voyage: " ".join(text.split()) for voyage, text in texts.items()}).astype("str")
        for texts in (no_responses, no_design)
    )
    cause = design.where(unjudged).fillna(responses.where(unjudged | uncalculated)).where(table["verdict"] == "unknown")
    return table.assign(unknown_because=(cause + "\n" + table["unknown_because"]).fillna(table["unknown_because"]))


def _evidence(store: Store, voyages: pd.DataFrame) -> ComparisonInputs:
    ids = voyages["voyage"].tolist()
    source = ["source_file", "source_part", "source_line", "kept_from"]
    columns = ["report_id", "voyage", "area", "time_utc", "measured", "in_port", *source, *COLUMNS]
    reports = store.select_filled(Private.CURRENT_REPORTS, columns, COLUMNS, voyage=ids)
    return ComparisonInputs(
        voyages=voyages,
        reports=reports.set_index("report_id"),
        flags=store.select(Private.VOYAGE_FLAGS, FLAG_COLUMNS, voyage=ids),
        visits=store.select(Private.VISITS, voyage=ids),
        predicted=store.select(Private.PREDICTED_VALUES, [*_KEY, "route", "value", "limit_value"], voyage=ids),
        no_climate=store.select(Private.PREDICTED_AREAS, ["voyage", "route", "hours"], voyage=ids, area=[NO_AREA]),
    )


def _record_changes(context: RunContext, old: pd.DataFrame, causes: Mapping[str, str]) -> None:
    """A verdict that appears or goes is news only if it is `exceeded`."""
    new = context.store.select(Private.VERDICTS, [*_KEY, "verdict", "ratio"], voyage=causes)
    if old.empty and new.empty:  # pandas cannot merge two empty columns of Arrow strings
        return
    both = old.merge(new.rename(columns={"verdict": "new_verdict"}), on=_KEY, how="outer")
    verdicts = both[["old_verdict", "new_verdict"]]
    matters = verdicts.notna().all(axis=1) | verdicts.eq("exceeded").any(axis=1)
    changed = both[matters & (both["old_verdict"] != both["new_verdict"])]
    causes = with_withdrawals(context, causes) if len(changed) else causes
    context.store.record(verdict_changes=changed.assign(run=context.run, cause=changed["voyage"].map(causes)))


_REPORT_COLUMNS = ("report_id", "time_utc", "area", "measured", "in_port", "usable_wave_height_m")


def long_term(context: RunContext) -> None:
    store, project = context.store, context.project
    asking = [voyage for voyage, declared in project.transports.declared.items() if declared.long_term]
    compared = store.fingerprints(COMPARISONS.name) if asking else {}
    with Update(context, LONG_TERM, {voyage: compared[voyage] for voyage in asking if voyage in compared}) as update:
        unknown = warnings_of(context, FAILED, UNKNOWN) if update.stale else {}
        for voyage in (each for each in update.stale if each not in unknown):
            reports = store.select(Private.CURRENT_REPORTS, _REPORT_COLUMNS, voyage=[voyage])
            responses = store.select(Private.RESPONSES, voyage=[voyage])
            with update.isolating(voyage, NO_TALLIES, "The slams and hours beyond limits"):
                rows = list(tallies(project.case(voyage), reports, responses))
                update.insert(long_term=pd.DataFrame(rows, columns=Tally._fields))
