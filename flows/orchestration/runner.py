"""The program that deploys the nightly flow, catches up a missed night, and starts each run when it is due.

It does what `flow.serve` does, which cannot be used as it is (Prefect 3.9): that always listens on a second port,
and leaves no moment between deploying and polling in which to drop the runs that were missed.
"""

import asyncio
import json
import socket
import sys
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Self, cast
from uuid import UUID

from prefect import get_client
from prefect.client.schemas.filters import FlowRunFilter
from prefect.deployments.runner import RunnerDeployment
from prefect.runner import Runner
from prefect.runner._control_channel import ControlChannel
from prefect.schedules import Cron
from prefect.states import Crashed
from prefect.types.entrypoint import EntrypointType

from ...models.core.digests import digest
from ...models.core.errors import HindseaError
from ...models.core.garbage import collect_garbage_seldom
from ...warehouse.workspace import Workspace
from ..prefect_server.schedule import Schedule
from ..prefect_server.server import explaining_server_errors, shown_api
from ..run_history import last_night
from .flow import drop_late_runs, scheduled


class _NoChannel(ControlChannel):
    """The runner would listen on a port of its own. With none, as when it cannot bind one, it cancels by signal."""

    async def __aenter__(self) -> Self:
        return self


def _serve(schedule: Schedule, parameters: dict[str, Any]) -> None:
    root = Path(parameters["workspace"])
    # The name is the workspace's own, so that several can share a server.
    folder = "".join(char if char.isalnum() else "-" for char in root.name)
    name = f"{folder}-{digest(socket.gethostname(), str(root))[:6]}"
    cron = Cron(schedule.cron, timezone=schedule.timezone)
    deployment = scheduled.to_deployment(
        name, schedules=[cron], parameters=parameters, entrypoint_type=EntrypointType.MODULE_PATH
    )
    # The schedule stays active while nothing serves it, so that a user's own server shows the late runs.
    runner = Runner(name="hindsea", limit=1, pause_on_shutdown=False)
    runner._control_channel = _NoChannel()  # Prefect has no setting for this
    deployment_id = cast(UUID, runner.add_deployment(cast(RunnerDeployment, deployment)))
    [due] = schedule.times_from(datetime.now(UTC))
    print(f"Serving {scheduled.name}/{name} at {shown_api()}. Next: {due:%Y-%m-%d %H:%M} {schedule.timezone}.")
    _catch_up(Workspace(root), schedule, deployment_id)
    asyncio.run(runner.start())


def _catch_up(workspace: Workspace, schedule: Schedule, deployment_id: UUID) -> None:
    """The journal, and not Prefect's late runs, tells whether a night was missed: it knows of every kind of run."""
    with get_client(sync_client=True) as client:
        drop_late_runs(deployment_id)
        unended = {"deployment_id": {"any_": [deployment_id]}, "state": {"type": {"any_": ["PENDING", "RUNNING"]}}}
        for run in client.read_flow_runs(flow_run_filter=FlowRunFilter.model_validate(unended)):
            client.set_flow_run_state(run.id, Crashed(message="`hindsea serve` stopped during this run."), force=True)
        due, last = schedule.last_before(datetime.now(UTC)), last_night(workspace)
        if last is None or last.outcome in ("failed", "interrupted") or last.started_utc.replace(tzinfo=UTC) < due:
            print(f"No run has been done since {due:%Y-%m-%d %H:%M} {schedule.timezone}: catching up.")
            if not client.get_scheduled_flow_runs_for_deployments([deployment_id], datetime.now(UTC)):
                client.create_flow_run_from_deployment(deployment_id, tags=["catch-up"])


if __name__ == "__main__":
    collect_garbage_seldom()
    try:
        with explaining_server_errors():
            _serve(Schedule(*sys.argv[1:3]), json.loads(sys.argv[3]))
    except HindseaError as error:
        sys.exit(str(error))
