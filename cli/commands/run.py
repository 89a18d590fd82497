from pathlib import Path
from typing import Annotated

from cyclopts import Parameter, validators

from ..options import WorkspaceOption
from ..output import WRONG_USAGE, say
from ..progress import showing_progress
from ..summary import show_summary


def command(
    *files: Path,
    workspace: WorkspaceOption = Path(),
    direct: bool = False,
    no_reports: bool = False,
    replace: bool = False,
    dask: str | None = None,
    wait_s: Annotated[float, Parameter(validator=validators.Number(gte=0))] = 0,
) -> int:
    """Run the nightly flow once: read new logs, compare, and publish the warehouse and reports.

    Parameters
    ----------
    files
        Logs, or folders of logs, to copy into the inbox first.
    direct
        Run the same steps without Prefect, which starts sooner.
    no_reports
        Do not draw the reports.
    replace
        Let a log take the place of a different one of the same name, as its new version.
    dask
        Spread the work over Dask: `local`, or a scheduler's address such as tcp://10.0.0.5:8786.
    wait_s
        If another command is writing to the workspace, wait up to this many seconds for it.
    """
    if direct and dask:
        say("Error: --dask is driven by Prefect, which --direct does without. Give one of the two.")
        return WRONG_USAGE
    from ...flows.commands.run import after_others, run

    with showing_progress() as progress, after_others(workspace, wait_s, progress):
        summary = run(
            workspace, files, direct=direct, reports=not no_reports, replace=replace, dask=dask, progress=progress
        )
    return show_summary(summary, workspace)
