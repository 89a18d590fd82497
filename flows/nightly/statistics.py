"""Update the exceedance rates and the rest of the study, and journal the rates that changed."""

import numpy as np
import pandas as pd

from ...analytics.statistics.findings import analyse
from ...analytics.statistics.rates import exceedance_rates
from ...models.core.digests import digest
from .batches import batches
from .context import RunContext
from .failures import refuse_failures
from .fingerprints import code_version
from .study import update_climate_classes, update_outlook
from .track import latest_report

_BATCH_VESSELS = 200
_KEY = ["quantity", "population", "level"]
_GROUP = [*_KEY, "grouping", "group_name"]
_FIGURES = ["n", "exceeded", "rate", "ci_low", "ci_high", "expected_rate"]


def statistics(night: RunContext) -> None:
    store = night.store
    update_outlook(night)
    refuse_failures(night)
    wanted = dict(store.query("statistics_inputs").to_numpy().tolist())
    stale, gone = store.mismatches("statistics", wanted)
    # A new hindcast changes no verdict, but it checks the crews.
    hindcasts = {"all": store.query("hindcast_inputs")["inputs"].iloc[0]}
    if not stale + gone and not store.mismatches("crews", hindcasts)[0]:
        return
    store.delete("store.vessel_cases", vessel=stale + gone)
    for vessels in batches(stale, {}, _BATCH_VESSELS):
        store.insert("store.vessel_cases", store.select("store.case_kinds", vessel=vessels))
    settings = night.project.settings
    rates = _rates(night)
    studied = analyse(store.query("voyage_sums"), store.query("crew_readings"), rates, settings)
    for table, rows in {"statistics": rates, **studied}.items():
        store.replace(f"store.{table}", rows)
    update_climate_classes(night)
    _record_changes(night, store.select("store.statistics", [*_KEY, *_FIGURES], grouping=["all"]))
    store.remember("statistics", {vessel: wanted[vessel] for vessel in stale}, gone)
    store.remember("crews", hindcasts)


def _rates(night: RunContext) -> pd.DataFrame:
    """Of every group. Resampling is slow, so a group whose counts are as they were keeps its row."""
    store, settings = night.store, night.project.settings.comparison
    counts, shared = store.query("grouped_cases"), digest(settings, code_version())
    # The last digits of a sum depend on the order in which DuckDB's threads finish.
    groups, rows = counts[_GROUP].to_numpy().tolist(), counts.round({"expected_rate": 13}).to_numpy().tolist()
    wanted = {repr(group): digest(row, shared) for group, row in zip(groups, rows, strict=True)}
    stale, gone = store.mismatches("rates", wanted)
    store.remember("rates", {group: wanted[group] for group in stale}, gone)
    changed = pd.Index(list(wanted)).isin(stale)
    kept = store.select("store.statistics").merge(counts.loc[~changed, _GROUP])
    return pd.concat([kept, exceedance_rates(counts[changed], settings)]).sort_values(_GROUP, ignore_index=True)


def _record_changes(night: RunContext, rates: pd.DataFrame) -> None:
    last = night.store.select("journal.statistics").sort_values("run", kind="stable").drop_duplicates(_KEY, keep="last")
    if rates.empty and last.empty:
        return
    both = rates.merge(last[[*_KEY, *_FIGURES]], on=_KEY, how="outer", suffixes=("", "_before"))
    both = both.fillna(dict.fromkeys(("n", "exceeded", "n_before", "exceeded_before"), 0))
    now, before = (both[[name + suffix for name in _FIGURES]].to_numpy(dtype=float) for suffix in ("", "_before"))
    same = np.array(np.isclose(now, before, rtol=1e-6, equal_nan=True).all(axis=1))
    changed = both.loc[~same, [*_KEY, *_FIGURES]]
    night.store.record(statistics=changed.assign(run=night.run, as_of_utc=latest_report(night)))
