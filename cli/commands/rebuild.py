from pathlib import Path

from ..options import WorkspaceOption
from ..progress import showing_progress
from ..summary import show_summary


def command(*, workspace: WorkspaceOption = Path(), no_reports: bool = False) -> int:
    """Make the warehouse again from the archive and the journal.

    Parameters
    ----------
    no_reports
        Do not draw the reports.
    """
    from ...flows.commands.rebuild import rebuild

    with showing_progress() as progress:
        summary = rebuild(workspace, reports=not no_reports, progress=progress)
    return show_summary(summary, workspace)
