"""A run with all of its steps, directly or through Prefect."""

from collections.abc import Sequence
from pathlib import Path

from ...models.core.errors import InputError
from ...warehouse.head_start import head_start
from ...warehouse.workspace import Workspace
from ..nightly.context import RunContext
from ..nightly.settling import settle, terms_of_quiet
from ..nightly.steps import PUBLISH, alerting_failure, nightly_steps, watched
from ..prefect_server.settings import configure_prefect
from ..progress import Progress
from ..quiet_night import Survey
from ..summary import RunSummary
from .delivery import deliver


def run_steps(
    place: Workspace,
    logs: Sequence[Path],
    survey: Survey | None,
    progress: Progress,
    *,
    direct: bool,
    reports: bool,
    replace: bool,
    dask: str | None,
) -> RunSummary:
    """`survey` is of the workspace as it will be run, if one has been made."""
    night = RunContext(place, "run", progress)
    with alerting_failure(night):
        if not logs and not place.root.exists():
            raise InputError(
                f"{place.root}: there is no such folder. Check the name, and that its disk is mounted. To start a "
                "workspace there, use `hindsea init`, or name the logs to run."
            )
        if not place.private.is_dir():
            night.say(f"Starting a new workspace in {place.root}")
        with deliver(place, logs, replace=replace):
            _run(night, survey, direct=direct, reports=reports, dask=dask)
    return night.summary


def _run(night: RunContext, survey: Survey | None, *, direct: bool, reports: bool, dask: str | None) -> None:
    if direct:
        survey, steps = survey or Survey.of(night.workspace), nightly_steps(reports=reports)
        with watched(night):
            with head_start(night.workspace):
                for step in steps[: steps.index(PUBLISH)]:
                    step(night)
                terms = terms_of_quiet(night, survey)
            for step in steps[steps.index(PUBLISH) :]:
                step(night)
        if terms:
            settle(night, terms, with_pages=reports)
    else:
        configure_prefect(night.workspace)
        night.say("Starting Prefect")
        from ..orchestration.flow import run_flow

        run_flow(night, reports=reports, dask=dask)
