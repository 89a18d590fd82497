"""The program that deploys the nightly flow, catches up a missed night, and starts each run as it falls due."""

import asyncio
import socket
import sys
from datetime import UTC, datetime
from pathlib import Path
from typing import Self, cast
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
from ...warehouse.workspace import Workspace
from ..prefect_server.schedule import Schedule
from ..prefect_server.server import shown_api
from ..run_history import last_night
from .prefect_flow import nightly, unanswered
from .prefect_hooks import drop_late_runs


class _NoChannel(ControlChannel):
    """The runner would listen on a port of its own. With none, as when it cannot bind one, it cancels by signal."""

    async def __aenter__(self) -> Self:
        return self


async def _serve(workspace: Workspace, schedule: Schedule, reports: bool, dask: str | None) -> None:
    # The schedule stays active while nothing serves it, so that a user's own server shows the late runs.
    runner = Runner(name="hindsea", limit=1, pause_on_shutdown=False)
    runner._control_channel = _NoChannel()  # Prefect has no setting for this
    deployment = await _deployment(workspace, schedule, reports, dask)
    deployment_id = await runner.aadd_deployment(deployment)
    [due] = await asyncio.to_thread(schedule.times_from, datetime.now(UTC))
    print(f"Serving {nightly.name}/{deployment.name} at {shown_api()}. Next: {due:%Y-%m-%d %H:%M} {schedule.timezone}.")
    await asyncio.to_thread(_catch_up, workspace, schedule, deployment_id)
    await runner.start()


async def _deployment(workspace: Workspace, schedule: Schedule, reports: bool, dask: str | None) -> RunnerDeployment:
    """Its name is the workspace's own, so that several can share a server."""
    folder = "".join(char if char.isalnum() else "-" for char in workspace.root.name)
    deployment = await nightly.ato_deployment(
        name=f"{folder}-{digest(socket.gethostname(), str(workspace.root))[:6]}",
        schedules=[Cron(schedule.cron, timezone=schedule.timezone)],
        parameters={"workspace": str(workspace.root), "reports": reports, "dask": dask},
        entrypoint_type=EntrypointType.MODULE_PATH,
    )
    deployment.entrypoint = f"{__package__}.prefect_scheduled.scheduled"
    return cast(RunnerDeployment, deployment)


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


def _main(root: str, cron: str, timezone: str, reports: str, dask: str) -> str | None:
    try:
        asyncio.run(_serve(Workspace(Path(root)), Schedule(cron, timezone), bool(reports), dask or None))
    except Exception as error:
        if known := error if isinstance(error, HindseaError) else unanswered(error):
            return str(known)
        raise
    return None


if __name__ == "__main__":
    sys.exit(_main(*sys.argv[1:]))
