"""The reports that an override means when it names a file, which may since have been moved or sent again."""

import pandas as pd

from ...ingest.files import OVERRIDES_FILE, Source
from ...ingest.files.documents import read_document
from ...models.core.errors import InputError
from ...models.logs.overrides import Decision, Overrides
from ...warehouse.tables import Private
from .context import RunContext


def named_reports(context: RunContext) -> dict[Decision, pd.DataFrame]:
    """The `report_id` and `vessel_key` of those of each such decision. store.decisions must be up to date."""
    overrides = context.project.overrides
    if not any(decision.file for decision in (*overrides.accept, *overrides.reject)):
        return {}
    found, named = context.store.query("named_reports"), {}
    for action in ("accept", "reject"):
        for entry, decision in enumerate(getattr(overrides, action), 1):
            if decision.file:
                rows = found[(found["action"] == action) & (found["entry"] == entry)]
                named[decision] = rows if decision.time else _of_one_version(context, decision, rows)
    return named


def _of_one_version(context: RunContext, decision: Decision, rows: pd.DataFrame) -> pd.DataFrame:
    """Each day's `noon.csv` has a line 2. The decision is about the version that was there when it was written."""
    if rows["file_id"].nunique() < 2:
        return rows
    since = rows[~(rows["replaced_run"] <= _written_in(context, decision))]
    return rows[rows["file_id"] == (since["file_id"].min() if len(since) else rows["file_id"].max())]


def _written_in(context: RunContext, decision: Decision) -> int:
    """The first run whose overrides.toml had a decision about that line."""
    arrivals = context.store.select(Private.JOURNAL_ARRIVALS, path=[OVERRIDES_FILE]).sort_values(
        "file_id", ascending=False
    )
    written = context.run
    for sha256, run in arrivals[["sha256", "run"]].to_numpy().tolist():
        try:
            with context.store.archive.opened(sha256, OVERRIDES_FILE) as path:
                earlier = read_document(Source(OVERRIDES_FILE, path), Overrides)
        except InputError:
            continue
        if decision.model_copy(update={"reason": ""}) not in (
            each.model_copy(update={"reason": ""}) for each in (*earlier.accept, *earlier.reject)
        ):
            break
        written = run
    return written
