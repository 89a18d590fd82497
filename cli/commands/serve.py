from pathlib import Path
from typing import Annotated

from cyclopts import Parameter, validators

from ..options import WorkspaceOption
from ..output import say


def command(
    *,
    workspace: WorkspaceOption = Path(),
    cron: str = "0 2 * * *",
    timezone: str = "UTC",
    port: Annotated[int, Parameter(validator=validators.Number(gte=0, lte=65535))] = 4200,
    no_reports: bool = False,
    dask: str | None = None,
) -> None:
    """Run the nightly flow on a schedule, with Prefect's UI, until stopped. A missed night is caught up at once.

    Parameters
    ----------
    cron
        When to run: minute, hour, day of month, month and day of week.
    timezone
        The schedule's time zone, such as Europe/Oslo.
    port
        The port of Prefect's server on 127.0.0.1; 0 takes any. With PREFECT_API_URL set, no server is started.
    no_reports
        Do not draw the reports.
    dask
        Spread each run's work over Dask: `local`, or a scheduler's address.
    """
    from ...flows.orchestration.serve import serve
    from ...flows.prefect_server.schedule import Schedule

    serve(workspace, Schedule(" ".join(cron.split()), timezone), port=port, reports=not no_reports, dask=dask, log=say)
