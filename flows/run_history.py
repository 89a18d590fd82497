"""How the latest runs ended, from the published warehouse and the journal. It takes no lock, so works during a run."""

from dataclasses import dataclass, replace
from datetime import datetime

from ..models.core.errors import WorkspaceError
from ..warehouse.journal import Journal
from ..warehouse.published import connect
from ..warehouse.run_markers import unfinished_runs
from ..warehouse.tables import query_text
from ..warehouse.workspace import Workspace


@dataclass(frozen=True)
class LastRun:
    run: int
    kind: str
    started_utc: datetime
    outcome: str
    """`done`, `failed`, `running` or `interrupted`."""
    message: str | None


def last_runs(workspace: Workspace) -> list[LastRun]:
    """The latest runs, oldest first. One that failed or has not ended is only in the journal."""
    runs, offset = _published_runs(workspace)
    for entry, _ in Journal(workspace.journal).entries(offset):
        if start := entry.get("starts"):
            began = datetime.fromisoformat(start["started_utc"][0])
            runs[start["run"][0]] = LastRun(start["run"][0], start["kind"][0], began, "interrupted", None)
        end = entry.get("ends")
        # An end that is `done` and yet unpublished was cut short while it published.
        if end and end["outcome"][0] != "done" and end["run"][0] in runs:
            runs[end["run"][0]] = replace(runs[end["run"][0]], outcome=end["outcome"][0], message=end["message"][0])
    if runs:
        last, busy = runs[max(runs)], workspace.is_busy()
        if busy and last.outcome == "interrupted":
            runs[last.run] = replace(last, outcome="running")
        elif not busy and last.outcome == "done" and last.run in unfinished_runs(workspace):
            runs[last.run] = replace(last, outcome="interrupted")
    return list(runs.values())


def _published_runs(workspace: Workspace) -> tuple[dict[int, LastRun], int]:
    """The latest runs in the published warehouse, by number, and how much of the journal it holds."""
    if not workspace.warehouse.is_file():
        return {}, 0
    with connect(workspace.root) as connection:
        runs = [LastRun(*row) for row in connection.execute(query_text("last_runs")).fetchall()]
        [(offset,)] = connection.execute(query_text("published_offset")).fetchall()
    return {run.run: run for run in runs}, offset


def last_nightly(runs: list[LastRun]) -> LastRun | None:
    """The last nightly run among these. A rebuild reads no new log, so it does not count."""
    return next((run for run in reversed(runs) if run.kind == "run"), None)


def last_night(workspace: Workspace) -> LastRun | None:
    """The last nightly run, or None if there is none or the workspace is too damaged to tell."""
    try:
        return last_nightly(last_runs(workspace))
    except (WorkspaceError, OSError):
        return None
