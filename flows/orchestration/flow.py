"""The nightly steps as a Prefect flow, with a task for each. Call `configure_prefect` before importing this.

Prefect stores a flow's arguments but not a task's, so each task's name says what it ran on.
"""

import re
from collections.abc import Sequence
from contextlib import ExitStack
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from uuid import UUID

from prefect import Flow, flow, get_client, get_run_logger, task
from prefect.artifacts import create_markdown_artifact
from prefect.cache_policies import NO_CACHE
from prefect.client.schemas.objects import FlowRun, State
from prefect.runtime import task_run

from ...models.core.errors import HindseaError
from ...warehouse.workspace import Workspace
from ..nightly.alert import alert_failure
from ..nightly.context import RunContext, describe
from ..nightly.steps import Step, is_transient, nightly_steps, record_failure, watched
from ..prefect_server.server import explaining_server_errors, prefect_api
from ..progress import Lines
from ..run_history import last_night
from ..summary import places, results, troubles
from .scaling import DaskWorkers

RETRY_DELAYS_S = (2.0, 10.0)
"""Before each further try of a step of `hindsea run`, for which a person may be waiting."""

_SCHEDULED_RETRY_DELAYS_S = (10.0, 60.0, 300.0)
_SCHEDULED_WAIT_S = 3600


class LiveRun:
    """A run's context, with its open database, as an argument that never leaves this process.

    Prefect sends its server the attributes of a flow's arguments, and slots hide these. With each batch it sends
    Dask the arguments of the calling task, and this one is pickled as its name.
    """

    __slots__ = ("context",)

    def __init__(self, context: RunContext) -> None:
        self.context = context

    def __str__(self) -> str:
        return f"run {self.context.run} of {self.context.workspace.root.name}"

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, (str(self),)


@flow(name="hindsea-nightly", persist_result=False)
def scheduled(workspace: str, reports: bool = True, dask: str | None = None) -> None:
    """Load a workspace's new logs, compare them with the predictions, and publish the warehouse and reports."""
    _run_steps(LiveRun(RunContext(Workspace(Path(workspace)), "run", Lines(print))), reports, dask, unattended=True)


@flow(name=scheduled.name, description=scheduled.description, persist_result=False, validate_parameters=False)
def _requested(workspace: str, reports: bool, dask: str | None, run: LiveRun) -> None:
    """The same flow for `hindsea run`, which has a context already. `workspace` is there for the UI to show."""
    _run_steps(run, reports, dask, unattended=False)


def run_flow(context: RunContext, *, reports: bool, dask: str | None) -> None:
    """Run the flow in this process, and record a failure that comes before its first step."""
    if dask:
        DaskWorkers(dask)  # refuses a bad address before a server starts
    try:
        with prefect_api(context.workspace), explaining_server_errors():
            _requested(str(context.workspace.root), reports, dask, LiveRun(context))
    except Exception as error:
        if not context.watched:
            record_failure(context, error)
        raise


def _run_steps(run: LiveRun, reports: bool, dask: str | None, *, unattended: bool) -> None:
    context, summary = run.context, run.context.summary
    delays_s = list(_SCHEDULED_RETRY_DELAYS_S if unattended else RETRY_DELAYS_S)
    retried = run_step.with_options(retries=len(delays_s), retry_delay_seconds=delays_s)
    try:
        with ExitStack() as cluster, watched(context, _SCHEDULED_WAIT_S):
            if dask:
                # Not the flow's `task_runner`, which Prefect starts before it knows a scheduled run's arguments.
                context.cluster = workers = DaskWorkers(dask)
                cluster.enter_context(workers.runner)
            for step in nightly_steps(reports=reports):
                retried.with_options(name=step.name, description=step.doing)(step, run, delays_s)
    except Exception as error:
        _post_summary(context, "failed", [f"Error: {describe(error)}"], log=unattended)
        raise
    _post_summary(context, "done", [*results(summary), *places(summary), *troubles(summary)], log=unattended)


def _worth_retrying(task: Any, task_run: Any, state: State[Any]) -> bool:
    return isinstance(state.data, BaseException) and is_transient(state.data)


@task(
    task_run_name="{step.name}: {run}", cache_policy=NO_CACHE, persist_result=False, retry_condition_fn=_worth_retrying
)
def run_step(step: Step, run: LiveRun, delays_s: Sequence[float]) -> None:
    get_run_logger().info(step.doing)
    try:
        step(run.context)
    except Exception as error:
        if is_transient(error) and task_run.run_count <= len(delays_s):
            run.context.say(f"Trying again in {delays_s[task_run.run_count - 1]:g} s, after: {describe(error)}")
        raise


def _post_summary(context: RunContext, outcome: str, lines: Sequence[str], *, log: bool) -> None:
    title = f"Run {context.run}: {outcome}" if context.run else "The run could not start"
    text = "\n".join(lines).encode(errors="replace").decode()
    if log:
        context.say(f"{title}.\n{text}")
    # Nothing in a fenced block is markup, and no run of backticks in the text is as long as the fence.
    fence = "`" * max(3, *(len(run) + 1 for run in re.findall("`*", text)))
    try:
        create_markdown_artifact(f"# {title}\n\n{fence}text\n{text}\n{fence}\n", "hindsea-summary", title)
    except Exception as error:
        context.say(f"The summary did not reach Prefect's server ({type(error).__name__}).")


def drop_late_runs(deployment_id: UUID) -> None:
    """Delete the scheduled runs that are late, since one run does the work of all. Those that a person asked for stay.

    Prefect would run every one. Its limit on concurrency would cancel a person's runs along with them.
    """
    with get_client(sync_client=True) as client:
        while True:
            due = client.get_scheduled_flow_runs_for_deployments([deployment_id], datetime.now(UTC))
            late = [run.id for run in due if run.auto_scheduled]
            if not late:
                return
            for run_id in late:
                client.delete_flow_run(run_id)


@scheduled.on_running
def _skip_missed_nights(flow: Flow[..., Any], flow_run: FlowRun, state: State[Any]) -> None:
    """Late runs also pile up while the machine sleeps."""
    if flow_run.deployment_id:
        drop_late_runs(flow_run.deployment_id)


@scheduled.on_crashed
def _report_crash(flow: Flow[..., Any], flow_run: FlowRun, state: State[Any]) -> None:
    """The run's process died, or never reached the first step, so it has told nobody."""
    workspace = Workspace(Path(flow_run.parameters["workspace"]))
    context, last = RunContext(workspace, "run", Lines(print)), last_night(workspace)
    context.say(f"The run crashed: {state.message}")
    if last and last.outcome == "interrupted":
        alert_failure(context, None)
    else:
        record_failure(context, HindseaError(f"The scheduled run crashed: {state.message}"))
