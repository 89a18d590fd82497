"""The news that no summary has given yet.

Each step stores its news in the transaction that stores its results. So when a run is killed or fails, the next
one reports what both found, though it has nothing left to do itself.
"""

import json
from collections.abc import Mapping, Sequence

import pandas as pd

from ...ingest.logs.tables import LogSummary
from ...warehouse.store import Store
from ...warehouse.tables import Private
from .context import RunContext

_KEY = ["voyage", "area", "quantity", "item"]
_SEVERITIES = ("wrong", "excluded", "doubtful", "note")


def keep_logs(context: RunContext, logs: Mapping[str, LogSummary]) -> None:
    _keep(context, "log", {path: json.dumps(vars(log)) for path, log in logs.items()})


def keep_events(context: RunContext, voyages: Sequence[str]) -> None:
    """Remember the events of voyages that are about to be compared again, unless earlier ones are remembered."""
    first = sorted(set(voyages) - set(compared_voyages(context.store)))
    context.store.insert(Private.TOLD_EVENTS, _events(context.store, first).assign(run=context.run))
    _keep(context, "voyage", dict.fromkeys(first, ""))


def compared_voyages(store: Store) -> list[str]:
    """The voyages that have been compared, or have gone, since the last summary."""
    return list(_kept(store, "voyage"))


def fill_summary(context: RunContext) -> None:
    """Put into the summary all that arose since the last one."""
    store, summary = context.store, context.summary
    refused = store.query("new_refusals")
    summary.refused = dict(zip(refused["path"], refused["reason"], strict=True))
    summary.warnings = sorted({*summary.warnings, *_new_warnings(context)})
    summary.losses = store.query("new_losses")["message"].tolist()
    earlier = {path: text for path, text in _kept(store, "log").items() if path not in summary.logs}
    summary.logs = {path: LogSummary(**json.loads(text)) for path, text in earlier.items()} | summary.logs
    if summary.logs:
        flags = store.select(Private.FLAG_COUNTS, path=summary.logs).groupby("severity")["flags"].sum()
        summary.flags = {name: int(flags[name]) for name in _SEVERITIES if name in flags}
    if voyages := compared_voyages(store):
        summary.voyages_compared = len(store.select(Private.VOYAGES, ["voyage"], voyage=voyages))
        new = _new_events(_events(store, voyages), store.select(Private.TOLD_EVENTS))
        counts = new.replace({"level": {"limit": "voyage"}}).value_counts(["level", "possible"])
        summary.new_exceedances = int(counts.get(("voyage", False), 0))
        summary.new_area_exceedances = int(counts.get(("area", False), 0))
        summary.new_possible_exceedances = int(counts.get(("voyage", True), 0))


def _new_warnings(context: RunContext) -> list[str]:
    store = context.store
    standing = dict.fromkeys(store.query("warning_texts")["text"].tolist(), "")
    new = store.keep("told", standing)
    _keep(context, "warning", dict.fromkeys(new, ""))
    return sorted(standing.keys() & _kept(store, "warning").keys())


def _keep(context: RunContext, kind: str, details: Mapping[str, str]) -> None:
    count = len(details)
    rows = {"run": [context.run] * count, "kind": [kind] * count, "key": [*details], "detail": [*details.values()]}
    context.store.replace(Private.UNTOLD, rows, kind=[kind], key=details)


def _kept(store: Store, kind: str) -> dict[str, str]:
    return dict(store.select(Private.UNTOLD, ["key", "detail"], kind=[kind]).to_numpy().tolist())


def _events(store: Store, voyages: Sequence[str]) -> pd.DataFrame:
    columns = [*_KEY, "level", "started_utc", "ended_utc"]
    exceeded = store.select(Private.EXCEEDANCES, columns, voyage=voyages, left_out=[False])
    possible = store.select(Private.POSSIBLE_EXCEEDANCES, columns, voyage=voyages)
    return pd.concat([exceeded.assign(possible=False), possible.assign(possible=True)], ignore_index=True)


def _new_events(events: pd.DataFrame, before: pd.DataFrame) -> pd.DataFrame:
    """An event that has only grown, shrunk or become less serious is not new."""
    pairs = events.reset_index().merge(before, on=_KEY, suffixes=("", "_before"))
    overlaps = (pairs["started_utc"] <= pairs["ended_utc_before"]) & (pairs["started_utc_before"] <= pairs["ended_utc"])
    before_level, level = pairs["level_before"], pairs["level"]
    as_high = (before_level == level) | ((before_level == "voyage") & (level == "area"))
    as_sure = pairs["possible"] | ~pairs["possible_before"]
    return events.drop(pairs.loc[overlaps & as_high & as_sure, "index"].unique())
