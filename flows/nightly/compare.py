"""Compare each voyage whose reports or predictions changed, and journal the verdicts that change."""

from collections.abc import Mapping, Sequence
from functools import partial

import pandas as pd

from ...analytics.comparison.compare import RESULTS, Evidence, compare_voyages
from ...analytics.transport import Transport
from ...models.climate.areas import NO_AREA
from ...models.logs.columns import COLUMNS
from ...models.logs.flags import FLAG_COLUMNS
from ...models.voyage.quantities import QUANTITIES
from ...warehouse.store import Store
from ..project import Project
from .batches import Tables, batches, spread
from .context import RunContext
from .failures import NOT_RECOMPUTED, UNKNOWN, each_apart, failures_in, to_try_again, warn, warned
from .fingerprints import cause, fingerprint
from .untold import keep_events

_BATCH_REPORTS = 125_000
_BATCH_VOYAGES = 2_000
_KEY = ["voyage", "area", "quantity", "item"]


def compare(night: RunContext) -> None:
    store = night.store
    voyages = store.query("voyages_to_compare")
    # The sailed route's fingerprint already covers the reports. A voyage with none has only its plan.
    inputs = store.fingerprints("engineering") | store.fingerprints("sailed")
    wanted = {
        voyage: f"{inputs[voyage]} {fingerprint(revision=revision, silence=unlogged_h)}"
        for voyage, revision, unlogged_h, _ in voyages.to_numpy().tolist()
    }
    before = store.fingerprints("compare")
    stale, gone = store.mismatches("compare", wanted)
    if not (redone := stale + gone):
        return
    verdicts = store.select("store.last_verdicts", voyage=redone)
    keep_events(night, redone)
    for table in RESULTS:
        store.delete(f"store.{table}", voyage=redone)
    sizes = dict(zip(voyages["voyage"].tolist(), voyages["reports"].tolist(), strict=True))

    def given(batch: list[str]) -> Tables:
        return vars(_evidence(store, voyages[voyages["voyage"].isin(batch)]))

    warn(night, NOT_RECOMPUTED, {}, redone)
    no_design = warned(night, UNKNOWN)
    for batch, compared in spread(night, _compare, stale, sizes, _BATCH_REPORTS, given):
        failed = {
            voyage: f"The responses of {voyage} to the logged weather cannot be computed. {reason}"
            for voyage, reason in failures_in(compared).items()
        }
        warn(night, NOT_RECOMPUTED, failed, failed)
        wanted |= to_try_again(wanted, failed)
        declared = (night.project.transports.declared.get(voyage) for voyage in batch)
        refused = {
            each.id: f"A file of the voyage is refused: {each.refusal}" for each in declared if each and each.refusal
        }
        for table in (name for name in RESULTS if name in compared):
            rows = compared[table]
            store.insert(
                f"store.{table}", _explained(rows, refused | failed, no_design) if table == "comparisons" else rows
            )
    for batch in batches(sorted(redone), {}, _BATCH_VOYAGES):
        causes = {voyage: cause(before.get(voyage), wanted.get(voyage)) for voyage in batch}
        _record_changes(night, verdicts[verdicts["voyage"].isin(batch)], causes)
    store.remember("compare", {voyage: wanted[voyage] for voyage in stale}, gone)


def _compare(project: Project, given: Tables) -> Tables:
    def some(transports: Mapping[str, Transport], voyages: Sequence[str]) -> Tables:
        own = dict(given)
        if len(voyages) < len(given["voyages"]):
            own = {name: table[table["voyage"].isin(voyages)] for name, table in given.items() if name != "flags"}
            own["flags"] = given["flags"][given["flags"]["report_id"].isin(own["reports"].index)]
        return compare_voyages(Evidence(**own), transports, project.climate, project.settings)

    # Where responses cannot be computed, what was logged is still judged.
    return each_apart(partial(some, project.transports), given["voyages"]["voyage"].tolist(), partial(some, {}))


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


def _evidence(store: Store, voyages: pd.DataFrame) -> Evidence:
    ids = voyages["voyage"].tolist()
    source = ["source_file", "source_part", "source_line"]
    columns = ["report_id", "voyage", "area", "time_utc", "measured", "in_port", *source, *COLUMNS]
    return Evidence(
        voyages=voyages,
        reports=store.select("store.current_reports", columns, voyage=ids).set_index("report_id"),
        flags=store.select("store.voyage_flags", FLAG_COLUMNS, voyage=ids),
        visits=store.select("store.visits", voyage=ids),
        predicted=store.select("store.predicted_values", [*_KEY, "route", "value", "limit_value"], voyage=ids),
        no_climate=store.select("store.predicted_areas", ["voyage", "route", "hours"], voyage=ids, area=[NO_AREA]),
    )


def _record_changes(night: RunContext, old: pd.DataFrame, causes: Mapping[str, str]) -> None:
    """A verdict that appears or goes is news only if it is `exceeded`."""
    new = night.store.select("store.comparisons", [*_KEY, "verdict", "ratio"], voyage=causes)
    both = old.merge(new.rename(columns={"verdict": "new_verdict"}), on=_KEY, how="outer")
    verdicts = both[["old_verdict", "new_verdict"]]
    matters = verdicts.notna().all(axis=1) | verdicts.eq("exceeded").any(axis=1)
    changed = both[matters & (both["old_verdict"] != both["new_verdict"])]
    night.store.record(verdict_changes=changed.assign(run=night.run, cause=changed["voyage"].map(causes)))
