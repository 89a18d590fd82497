"""What each entry of overrides.toml means, though its file may since have been moved or sent again."""

import pandas as pd

from ...models.logs.overrides import Decision, Withdrawal
from ...warehouse.tables import Private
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


def named_reports(context: RunContext) -> dict[Decision, pd.DataFrame]:
    """The `report_id` and `vessel_key` of the reports of each decision that names a file.

    A decision about a line stays with the report that was on that line when a run first read the decision.
    """
    store, overrides = context.store, context.project.overrides
    by_file = {
        decision: (action, entry)
        for action in ("accept", "reject")
        for entry, decision in enumerate(getattr(overrides, action), 1)
        if decision.file
    }
    if not by_file and store.select(Private.PINS, ["entry"]).empty:
        return {}
    store.record(pins=store.query("new_pins").assign(run=context.run))
    found = store.query("named_reports")
    return {
        decision: found[(found["action"] == action) & (found["entry"] == entry)]
        for decision, (action, entry) in by_file.items()
    }
