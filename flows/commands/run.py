"""`hindsea run`: the nightly steps, once. They are loaded only for a night that needs them."""

import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from ...models.core.errors import InputError
from ...warehouse.workspace import Workspace
from ..progress import Progress
from ..quiet_night import Survey, pass_quietly
from ..summary import RunSummary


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
    survey = Survey.of(place) if direct and not logs else None
    if survey:
        with _alerting_failure(place, progress) as begun:
            if summary := pass_quietly(place, survey, progress, begun.append, reports=reports):
                return summary
    from .whole_night import run_steps

    return run_steps(place, logs, survey, progress, direct=direct, reports=reports, replace=replace, dask=dask)


@contextmanager
def after_others(workspace: Path, wait_s: float, progress: Progress) -> Iterator[None]:
    """Wait for any command that is writing to the workspace, and keep the next from slipping in before the block."""
    place = Workspace(workspace.absolute())
    with ExitStack() as held:
        with _alerting_failure(place, progress):
            if wait_s and place.private.is_dir():
                held.enter_context(place.turn(wait_s, progress))
        yield


@contextmanager
def _alerting_failure(place: Workspace, progress: Progress) -> Iterator[list[int]]:
    """Record and alert a failure of the block, which puts its run's number in the list once the journal has that."""
    begun: list[int] = []
    try:
        yield begun
    except Exception as error:
        from ..nightly.steps import tell_failure

        tell_failure(place, progress, begun[0] if begun else 0, error)
        raise
