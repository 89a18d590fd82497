"""`hindsea run`: the nightly steps, once."""

import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from ..models.records.errors import InputError
from ..warehouse.workspace import Workspace
from .inbox import deliver
from .nightly.night import Night, Progress, RunSummary
from .nightly.steps import nightly_steps, telling_failure, watched
from .prefect_setup import configure_prefect


def run(
    workspace: str | os.PathLike[str] = ".",
    files: Iterable[str | os.PathLike[str]] = (),
    *,
    direct: bool = False,
    reports: bool = True,
    replace: bool = False,
    dask: str | None = None,
    progress: Progress = lambda _: None,
) -> RunSummary:
    """Copy logs into a workspace's inbox, and run the nightly flow. With logs, a new workspace is created.

    `direct` runs the same steps without Prefect. `replace` lets a log take the place of another of its name.
    `dask` is `local` or a scheduler's address, and needs Prefect.
    """
    if direct and dask:
        raise InputError("Dask is driven by Prefect, which a direct run does without. Choose dask or direct.")
    place = Workspace(Path(workspace).absolute())
    logs = [Path(file) for file in files]
    night = Night(place, "run", progress, dask=dask)
    with telling_failure(night):
        if not logs and not place.root.exists():
            raise InputError(
                f"{place.root}: there is no such folder. Check the name, and that its disk is mounted. To start a "
                "workspace there, use `hindsea init`, or name the logs to run."
            )
        if not place.private.is_dir():
            night.say(f"Starting a new workspace in {place.root}")
        with deliver(place, logs, replace=replace):
            _run_steps(night, direct=direct, reports=reports)
    return night.summary


def _run_steps(night: Night, *, direct: bool, reports: bool) -> None:
    if direct:
        with watched(night):
            for step in nightly_steps(reports=reports):
                step(night)
    else:
        configure_prefect(night.workspace)
        night.say("Starting Prefect")
        from .prefect_flow import run_flow

        run_flow(night, reports=reports)


@contextmanager
def after_others(workspace: Path, wait_s: float, progress: Progress) -> Iterator[None]:
    """Wait for any command that is writing to the workspace, and keep the next from slipping in before the block."""
    place = Workspace(workspace.absolute())
    with ExitStack() as held:
        with telling_failure(Night(place, "run", progress)):
            if wait_s and place.private.is_dir():
                held.enter_context(place.turn(wait_s, progress))
        yield
