"""The news that no summary has given yet.

Each step stores its news in the transaction that stores its results. So when a run is killed or fails, the next
one reports what both found, though it has nothing left to do itself.
"""

import json
from collections.abc import Mapping, Sequence

import pandas as pd

from ...ingest.logs.tables import LogSummary
from ...warehouse.store import Store
from .context import RunContext

_KEY = ["voyage", "area", "quantity", "item"]
_SEVERITIES = ("wrong", "excluded", "doubtful", "note")


def keep_logs(night: RunContext, logs: Mapping[str, LogSummary]) -> None:
    _keep(night, "log", {path: json.dumps(vars(log)) for path, log in logs.items()})


def keep_events(night: RunContext, voyages: Sequence[str]) -> None:
    """Remember the events of voyages that are about to be compared again, unless earlier ones are remembered."""
    first = sorted(set(voyages) - set(compared_voyages(night.store)))
    night.store.insert("store.told_events", _events(night.store, first).assign(run=night.run))
    _keep(night, "voyage", dict.fromkeys(first, ""))


def compared_voyages(store: Store) -> list[str]:
    """The voyages that have been compared, or have gone, since the last summary."""
    return list(_kept(store, "voyage"))


def take_stock(night: RunContext) -> None:
    """Put into the summary all that arose since the last one."""
    store, summary = night.store, night.summary
    refused = store.query("new_refusals")
    summary.refused = dict(zip(refused["path"], refused["reason"], strict=True))
    summary.warnings = sorted({*summary.warnings, *_new_warnings(night)})
    summary.losses = store.query("new_losses")["message"].tolist()
    earlier = {path: text for path, text in _kept(store, "log").items() if path not in summary.logs}
    summary.logs = {path: LogSummary(**json.loads(text)) for path, text in earlier.items()} | summary.logs
    if summary.logs:
        flags = store.select("store.flag_counts", path=summary.logs).groupby("severity")["flags"].sum()
        summary.flags = {name: int(flags[name]) for name in _SEVERITIES if name in flags}
    if voyages := compared_voyages(store):
        summary.voyages_compared = len(store.select("store.voyages", ["voyage"], voyage=voyages))
        new = _new_events(_events(store, voyages), store.select("store.told_events"))
        counts = new.value_counts(["level", "possible"])
        summary.new_exceedances = int(counts.get(("voyage", False), 0))
        summary.new_area_exceedances = int(counts.get(("area", False), 0))
        summary.new_possible_exceedances = int(counts.get(("voyage", True), 0))


def _new_warnings(night: RunContext) -> list[str]:
    store = night.store
    standing = dict.fromkeys(store.query("warning_texts")["text"].tolist(), "")
    new, gone = store.mismatches("told", standing)
    store.remember("told", dict.fromkeys(new, ""), gone)
    _keep(night, "warning", dict.fromkeys(new, ""))
    return sorted(standing.keys() & _kept(store, "warning").keys())


def _keep(night: RunContext, kind: str, details: Mapping[str, str]) -> None:
    count = len(details)
    rows = {"run": [night.run] * count, "kind": [kind] * count, "key": [*details], "detail": [*details.values()]}
    night.store.replace("store.untold", rows, kind=[kind], key=details)


def _kept(store: Store, kind: str) -> dict[str, str]:
    return dict(store.select("store.untold", ["key", "detail"], kind=[kind]).to_numpy().tolist())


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
