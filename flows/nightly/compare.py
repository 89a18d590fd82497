"""Compare each voyage whose reports or predictions changed, and journal the verdicts that change."""

from collections.abc import Mapping, Sequence

import pandas as pd

from ...analytics.comparison.comparing import RESULTS, Evidence
from ...analytics.comparison.comparing import compare as compare_voyages
from ...models.climate.areas import NO_AREA
from ...models.records.columns import COLUMNS
from ...models.records.flags import FLAG_COLUMNS
from ...warehouse.store import Store
from ..project import Project
from .batches import Tables, batches, spread
from .fingerprints import cause, fingerprint
from .night import Night

_BATCH_REPORTS = 125_000
_BATCH_VOYAGES = 2_000
_KEY = ["voyage", "area", "quantity", "item"]


def compare(night: Night) -> None:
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
    verdicts, events = store.select("store.last_verdicts", voyage=redone), _events(store, redone)
    for table in RESULTS:
        store.delete(f"store.{table}", voyage=redone)
    sizes = dict(zip(voyages["voyage"].tolist(), voyages["reports"].tolist(), strict=True))

    def given(batch: list[str]) -> Tables:
        return vars(_evidence(store, voyages[voyages["voyage"].isin(batch)]))

    for _, compared in spread(night, _compare, stale, sizes, _BATCH_REPORTS, given):
        for table, rows in compared.items():
            store.insert(f"store.{table}", rows)
    for batch in batches(sorted(redone), {}, _BATCH_VOYAGES):
        causes = {voyage: cause(before.get(voyage), wanted.get(voyage)) for voyage in batch}
        _record_changes(night, verdicts[verdicts["voyage"].isin(batch)], causes)
    store.remember("compare", {voyage: wanted[voyage] for voyage in stale}, gone)
    night.summary.voyages_compared = len(stale)
    new = _new_events(_events(store, stale), events).value_counts(["level", "possible"])
    night.summary.new_exceedances = int(new.get(("voyage", False), 0))
    night.summary.new_area_exceedances = int(new.get(("area", False), 0))
    night.summary.new_possible_exceedances = int(new.get(("voyage", True), 0))


def _compare(project: Project, given: Tables) -> Tables:
    return compare_voyages(Evidence(**given), project.transports, project.climate, project.settings)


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


def _events(store: Store, voyages: Sequence[str]) -> pd.DataFrame:
    columns = [*_KEY, "level", "started_utc", "ended_utc"]
    exceeded = store.select("store.exceedances", columns, voyage=voyages, left_out=[False])
    possible = store.select("store.possible_exceedances", columns, voyage=voyages)
    return pd.concat([exceeded.assign(possible=False), possible.assign(possible=True)], ignore_index=True)


def _new_events(events: pd.DataFrame, before: pd.DataFrame) -> pd.DataFrame:
    """An event that has only grown, shrunk or become less serious is not new."""
    pairs = events.reset_index().merge(before, on=_KEY, suffixes=("", "_before"))
    overlaps = (pairs["started_utc"] <= pairs["ended_utc_before"]) & (pairs["started_utc_before"] <= pairs["ended_utc"])
    as_high = (pairs["level_before"] == "voyage") | (pairs["level"] == "area")
    as_sure = pairs["possible"] | ~pairs["possible_before"]
    return events.drop(pairs.loc[overlaps & as_high & as_sure, "index"].unique())


def _record_changes(night: Night, old: pd.DataFrame, causes: Mapping[str, str]) -> None:
    """A verdict that appears or goes is news only if it is `exceeded`."""
    new = night.store.select("store.comparisons", [*_KEY, "verdict", "ratio"], voyage=causes)
    both = old.merge(new.rename(columns={"verdict": "new_verdict"}), on=_KEY, how="outer")
    verdicts = both[["old_verdict", "new_verdict"]]
    matters = verdicts.notna().all(axis=1) | verdicts.eq("exceeded").any(axis=1)
    changed = both[matters & (both["old_verdict"] != both["new_verdict"])]
    night.store.record(verdict_changes=changed.assign(run=night.run, cause=changed["voyage"].map(causes)))
