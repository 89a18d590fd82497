from pathlib import Path

from cyclopts import App

from ..options import WorkspaceOption
from ..output import COULD_NOT_RUN, show

command = App(name="alerts", help="Try out the alerts that the environment sets up.")


@command.command(name="test")
def _test(*, workspace: WorkspaceOption = Path()) -> int:
    """Send a test message to each channel. The exit status is 1 if any did not take it."""
    from ...flows.alerts.sending import send_test

    failures = send_test(workspace)
    for channel, failure in failures.items():
        show(f"{channel}: not sent: {failure}." if failure else f"{channel}: sent.")
    return COULD_NOT_RUN if any(failures.values()) else 0
