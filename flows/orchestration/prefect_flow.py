"""The nightly steps as a Prefect flow, with a task for each. Call `configure_prefect` before importing this."""

import re
from collections.abc import Sequence
from contextvars import ContextVar
from functools import partial
from pathlib import Path
from typing import Any

import httpx
from prefect import Flow, flow, get_run_logger, task
from prefect.artifacts import create_markdown_artifact
from prefect.cache_policies import NO_CACHE
from prefect.client.schemas.objects import State
from prefect.runtime import task_run

from ...models.core.errors import HindseaError
from ...warehouse.workspace import Workspace
from ..nightly.context import RunContext, describe
from ..nightly.steps import Step, nightly_steps, record_failure, watched
from ..prefect_server.server import prefect_api, shown_api
from ..progress import Lines
from ..summary import RunSummary, places, results, troubles
from . import retrying

_SCHEDULED_WAIT_S = 3600

_night: ContextVar[RunContext] = ContextVar("night")
"""The run that is under way. `hindsea run` sets it, and a deployment's run makes its own."""


# Prefect pickles the flow and the calling task for Dask, with all that their bodies name. So each only calls a
# function of this module, which is pickled by its name.
@flow(name="hindsea-nightly", persist_result=False)
def nightly(workspace: str, reports: bool = True, dask: str | None = None) -> RunSummary:
    """Load a workspace's new logs, compare them with the predictions, and publish the warehouse and reports."""
    return _nightly(workspace, reports, dask)


def _nightly(workspace: str, reports: bool, dask: str | None) -> RunSummary:
    scheduled = _night.get(None) is None
    night = RunContext(Workspace(Path(workspace)), "run", Lines(print)) if scheduled else _night.get()
    token = _night.set(night)
    if dask:
        from .scaling import on_workers

        night.workers = partial(on_workers, dask)
    try:
        with watched(night, _SCHEDULED_WAIT_S):
            for step in nightly_steps(reports=reports):
                _as_task(step, retrying.SCHEDULED_DELAYS_S if scheduled else retrying.DELAYS_S)
    except Exception as error:
        _conclude(night, "failed", [f"Error: {describe(error)}"], aloud=scheduled)
        raise
    finally:
        _night.reset(token)
    summary = night.summary
    _conclude(night, "done", [*results(summary), *places(summary), *troubles(summary)], aloud=scheduled)
    return summary


def _as_task(step: Step, delays_s: Sequence[float]) -> None:
    @task(
        name=step.name,
        description=step.doing,
        cache_policy=NO_CACHE,
        persist_result=False,
        retries=len(delays_s),
        retry_delay_seconds=list(delays_s),
        retry_condition_fn=_worth_retrying,
    )
    def work() -> None:
        _try(step, delays_s)

    work()


def _try(step: Step, delays_s: Sequence[float]) -> None:
    night = _night.get()
    get_run_logger().info(step.doing)
    try:
        step(night)
    except Exception as error:
        if retrying.is_transient(error) and (tries := task_run.run_count) <= len(delays_s):
            night.progress(f"Trying again in {delays_s[tries - 1]:g} s, after: {describe(error)}")
        raise


def _worth_retrying(task: Any, task_run: Any, state: State[Any]) -> bool:
    return isinstance(state.data, BaseException) and retrying.is_transient(state.data)


def _conclude(night: RunContext, outcome: str, lines: Sequence[str], *, aloud: bool) -> None:
    title = f"Run {night.run}: {outcome}" if night.run else "The run could not start"
    text = "\n".join(lines).encode(errors="replace").decode()
    if aloud:
        night.say(f"{title}.\n{text}")
    # Nothing in a fenced block is markup, and no run of backticks in the text is as long as the fence.
    fence = "`" * max(3, *(len(run) + 1 for run in re.findall("`*", text)))
    try:
        create_markdown_artifact(f"# {title}\n\n{fence}text\n{text}\n{fence}\n", "hindsea-summary", title)
    except Exception as error:
        night.progress(f"The summary did not reach Prefect's server ({type(error).__name__}).")


def spread_over(dask: str | None) -> Flow[..., RunSummary]:
    if dask is None:
        return nightly
    from .scaling import task_runner  # Dask is an extra

    return nightly.with_options(task_runner=task_runner(dask))


def run_flow(night: RunContext, *, reports: bool, dask: str | None) -> None:
    chosen, token = spread_over(dask), _night.set(night)
    try:
        with prefect_api(night.workspace):
            chosen(str(night.workspace.root), reports, dask)
    except Exception as error:
        failure = unanswered(error) or error
        if not night.watched:
            record_failure(night, failure)
        if failure is error:
            raise
        raise failure from error
    finally:
        _night.reset(token)


def unanswered(error: BaseException) -> HindseaError | None:
    """The explanation, if Prefect's server is what failed."""
    while isinstance(error, BaseExceptionGroup):
        error = error.exceptions[0]
    cause = next((each for each in (error, error.__cause__) if isinstance(each, httpx.HTTPError)), None)
    if cause is None:
        return None
    if isinstance(cause, httpx.HTTPStatusError) and cause.response.status_code == httpx.codes.UNAUTHORIZED:
        return HindseaError(
            f"Prefect's server at {shown_api()} refuses the login. Set PREFECT_API_AUTH_STRING to its password (or "
            "PREFECT_API_KEY, for Prefect Cloud), or unset PREFECT_API_URL to use the workspace's own server."
        )
    status = (
        f" with anything but HTTP status {cause.response.status_code}"
        if isinstance(cause, httpx.HTTPStatusError)
        else ""
    )
    return HindseaError(
        f"Prefect's server does not answer at {shown_api()}{status}. Start or mend it, unset PREFECT_API_URL to let "
        "Hindsea start one, or use `hindsea run --direct`, which needs none."
    )
