"""What a deployment's run needs when nobody is watching."""

from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from uuid import UUID

from prefect import Flow, get_client
from prefect.client.schemas.objects import FlowRun, State

from ...models.core.errors import HindseaError
from ...warehouse.workspace import Workspace
from ..nightly.alert import alert_failure
from ..nightly.context import RunContext
from ..nightly.steps import record_failure
from ..progress import Lines
from ..run_history import last_night


def drop_late_runs(deployment_id: UUID) -> None:
    """One run does the work of all that were missed. Those that a person asked for stay."""
    with get_client(sync_client=True) as client:
        while late := [
            run.id
            for run in client.get_scheduled_flow_runs_for_deployments([deployment_id], datetime.now(UTC))
            if run.auto_scheduled
        ]:
            for run_id in late:
                client.delete_flow_run(run_id)


def on_running(flow: Flow[..., Any], flow_run: FlowRun, state: State[Any]) -> None:
    """Late runs also pile up while the machine sleeps."""
    if flow_run.deployment_id:
        drop_late_runs(flow_run.deployment_id)


def on_crashed(flow: Flow[..., Any], flow_run: FlowRun, state: State[Any]) -> None:
    """The run's process died, or never reached the first step, so it has told nobody."""
    workspace = Workspace(Path(flow_run.parameters["workspace"]))
    night, last = RunContext(workspace, "run", Lines(print)), last_night(workspace)
    night.say(f"The run crashed: {state.message}")
    if last and last.outcome == "interrupted":
        alert_failure(night, None)
    else:
        record_failure(night, HindseaError(f"The scheduled run crashed: {state.message}"))
