"""What each entry of overrides.toml means, though its file may since have been moved or sent again."""

from collections.abc import Mapping
from contextlib import suppress

import duckdb
import pandas as pd

from ...models.core.errors import WorkspaceError
from ...models.logs.overrides import Decision, Overrides, Withdrawal
from ...warehouse.published import connect
from ...warehouse.store import frame
from ...warehouse.tables import Private, query_text
from .context import RunContext
from .fingerprints import override_part
from .log_history import withdrawn_path


def withdrawals(context: RunContext) -> dict[Withdrawal, int]:
    """The withdrawals, each with the run that first read it."""
    entries = {each: f"withdraw {each.version} {withdrawn_path(each)}" for each in context.project.overrides.withdraw}
    pins = context.store.select(Private.PINS, ["entry", "run"]).to_numpy().tolist()
    since = {entry: run for entry, run in pins if entry.startswith("withdraw ")}
    changed = sorted(since.keys() ^ set(entries.values()))
    released = [entry in since for entry in changed]
    context.store.record(pins={"entry": changed, "released": released, "run": [context.run] * len(changed)})
    return {withdrawal: since.get(entry, context.run) for withdrawal, entry in entries.items()}


def decisions_by_voyage(context: RunContext) -> tuple[dict[str, dict[str, int]], dict[str, str]]:
    """Each voyage's parts of a fingerprint for the decisions that change its reports, and each part in words."""
    parts: dict[str, dict[str, int]] = {}
    told = {}
    if context.project.overrides.accept or context.project.overrides.reject:
        for voyage, action, reason, reports in context.store.query("voyage_decisions").to_numpy().tolist():
            name = override_part(action, reason)
            parts.setdefault(voyage, {})[name] = reports
            told[name] = f'an analyst {action}ed a value ("{reason}")'
    return parts, told


def with_withdrawals(context: RunContext, causes: Mapping[str, str]) -> dict[str, str]:
    """Each voyage's cause of a change, with the analyst's reason for each log that has been taken from it.

    A withdrawn log's reports are gone by now. Only the published warehouse, if there is one, knows whose they were.
    """
    told = dict(causes)
    if not context.project.overrides.withdraw:
        return told
    logs = context.store.select(Private.LOGS, ["file_id", "path", "withdrawn"]).dropna(subset="withdrawn")
    with suppress(WorkspaceError, duckdb.Error), connect(context.workspace.root) as published:
        had = frame(published, query_text("published/voyages_of_files"), {"files": logs["file_id"].tolist()})
        taken = had[had["voyage"].isin(told)].merge(logs)[["voyage", "path", "withdrawn"]].drop_duplicates()
        for voyage, path, reason in taken.to_numpy().tolist():
            told[voyage] += f'; an analyst withdrew {path} ("{reason}")'
    return told


def decisions_by_file(overrides: Overrides) -> dict[Decision, tuple[str, int]]:
    """The action and the number of each entry that names a file."""
    return {
        decision: (action, entry)
        for action in ("accept", "reject")
        for entry, decision in enumerate(getattr(overrides, action), 1)
        if decision.file
    }


def named_reports(context: RunContext) -> pd.DataFrame:
    """The `report_id` and `vessel_key` of the reports that each `action` and `entry` names by their file.

    A decision about a line stays with the report that was on that line when a run first read the decision.
    """
    store = context.store
    if not decisions_by_file(context.project.overrides) and store.select(Private.PINS, ["entry"]).empty:
        return pd.DataFrame(columns=["action", "entry", "report_id", "vessel_key"])
    store.record(pins=store.query("new_pins").assign(run=context.run))
    return store.query("named_reports")
