"""`hindsea status`: the state of a workspace. It takes no lock, so it also works during a run."""

from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

from duckdb import BinderException, CatalogException, DuckDBPyConnection

from ...warehouse.published import connect
from ...warehouse.published import warnings as published_warnings
from ...warehouse.run_markers import Failure, unrecorded_failures
from ...warehouse.tables import query_text
from ...warehouse.workspace import Workspace
from ..prefect_server.schedule import GRACE_H, Service, running_service
from ..run_history import LastRun, last_nightly, last_runs

_NIGHTLY_H = 24


@dataclass(frozen=True)
class Status:
    problem: str | None
    """Why the last night cannot be said to have run, if it cannot."""
    last_run: LastRun | None
    service: Service | None
    """The `hindsea serve` that is running, if one is."""
    warehouse: dict[str, Any]
    """What the published warehouse holds; empty if there is none yet."""
    refused: dict[str, str]
    """Why each file that is still refused was refused, by path."""
    warnings: list[str]
    losses: list[str] = field(default_factory=list)
    """What has gone from the record in the fortnight before the last run, the latest first."""
    forecasts: list[dict[str, Any]] = field(default_factory=list)
    """The rows of `forecast_status`, for the voyages that have or lack one in a workspace that uses forecasts."""


def status(workspace: Path, max_age_h: float | None = None) -> Status:
    """Without `max_age_h`, a night is due by the schedule that is being served, or else every day."""
    place = Workspace(workspace)
    if (failures := unrecorded_failures(place)) and not place.journal.is_file():
        return Status(_unrecorded(failures[-1]), None, running_service(place), {}, {}, [])
    place.require()
    counts, refusals, warnings, losses, forecasts = {}, {}, [], [], []
    if place.warehouse.is_file():
        with connect(workspace) as connection:
            refusals = dict(connection.execute(query_text("standing_refusals")).fetchall())
            try:
                warnings = [row["text"] for row in _named(connection, "warning_texts")]
                losses = [f"Run {row['run']}: {row['message']}" for row in _named(connection, "recent_losses")]
                counts = _named(connection, "status_counts")[0] | _named(connection, "alerts_waiting_count")[0]
                forecasts = _named(connection, "forecasts_in_use")
            except (BinderException, CatalogException):
                # The first run after an upgrade may be the one that failed.
                warnings = [
                    f"{place.warehouse.name} lacks what this version counts. `hindsea run` brings it up to date."
                ]
    runs, service = last_runs(place), running_service(place)
    problem = _unrecorded(failures[-1]) if failures else _problem(runs, service, max_age_h)
    warnings = published_warnings(place) + warnings
    return Status(problem, runs[-1] if runs else None, service, counts, refusals, warnings, losses, forecasts)


def rates(workspace: Path) -> list[dict[str, Any]]:
    """The ungrouped exceedance rates of voyages, wherever any voyage enters them."""
    with connect(workspace) as connection:
        return _named(connection, "headline_rates")


def _named(connection: DuckDBPyConnection, name: str) -> list[dict[str, Any]]:
    result = connection.execute(query_text(name))
    columns = [column[0] for column in result.description]
    return [dict(zip(columns, row, strict=True)) for row in result.fetchall()]


def _unrecorded(failure: Failure) -> str:
    how = "failed" if failure.run else "could not start"
    return f"A run {how} on {failure.last_utc:%Y-%m-%d %H:%M} UTC: {failure.reason}"


def _problem(runs: list[LastRun], service: Service | None, max_age_h: float | None) -> str | None:
    if (night := last_nightly(runs)) is None:
        return "There has been no run."
    for run in (runs[-1], night):
        if run.outcome in ("failed", "interrupted"):
            how = f"failed: {run.message}" if run.outcome == "failed" else "was interrupted."
            return f"{run.kind.capitalize()} {run.run} {how}"
    now, started = datetime.now(UTC), night.started_utc.replace(tzinfo=UTC)
    if max_age_h is None and service:
        due = service.last_before(now - timedelta(hours=GRACE_H))
        # Prefect may start a run a few seconds early.
        missed = started < due - timedelta(minutes=1)
        return f"No run has started since one was due, on {due:%Y-%m-%d %H:%M} {service.timezone}." if missed else None
    age_h, most_h = (now - started) / timedelta(hours=1), _NIGHTLY_H + GRACE_H if max_age_h is None else max_age_h
    return f"The last run started {age_h:,.1f} h ago, and one is due every {most_h:g} h." if age_h > most_h else None
