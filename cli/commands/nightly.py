"""The commands that make a workspace, run it and watch over it."""

import sys
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from cyclopts import App, Parameter, validators

from ..output import (
    COULD_NOT_RUN,
    REFUSED,
    say,
    show,
    show_json,
    show_rows,
    unless_closed,
)
from ..run_text import forecast_line, show_summary, showing_progress
from . import FormatOption, WorkspaceOption, check_usage


def init(folder: Path, /) -> None:
    """Make an empty workspace, with commented templates and a blank deck log.

    Parameters
    ----------
    folder
        Where to make it. Files that are already there stay as they are.
    """
    from ...flows.commands.init import init

    for path in init(folder):
        show(f"Wrote {path}")
    show(f"Put ships' logs in {folder / 'inbox'}, then: hindsea run -w {folder}")


def demo(
    folder: Path = Path("hindsea-demo"),
    /,
    *,
    seed: Annotated[int, Parameter(validator=validators.Number(gte=0))] = 1,
    direct: bool = False,
) -> int:
    """Build a workspace with a simulated fleet, run the nightly flow on it, and show the findings.

    Parameters
    ----------
    folder
        Where to build it.
    seed
        Another seed gives another fleet.
    direct
        Run the same steps without Prefect, which starts sooner.
    """
    from ...flows.commands.demo import demo

    with showing_progress() as progress:
        summary = demo(folder, seed=seed, direct=direct, progress=progress)
    return show_summary(summary, folder)


def run(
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
    check_usage({"--dask is driven by Prefect, which --direct does without. Give one of the two.": direct and dask})
    from ...flows.commands.run import after_others, run

    logs = [log for file in files for log in _matching(file)]
    with showing_progress() as progress, after_others(workspace, wait_s, progress):
        summary = run(
            workspace, logs, direct=direct, reports=not no_reports, replace=replace, dask=dask, progress=progress
        )
    return show_summary(summary, workspace)


def _matching(file: Path) -> list[Path]:
    """The shells of Windows leave a pattern such as `logs/*.csv` to the program."""
    if "*" not in file.name or file.exists():
        return [file]
    from ...ingest.files.disk import is_users_file

    return sorted(each for each in file.parent.glob(file.name) if is_users_file(each.name)) or [file]


def rebuild(*, workspace: WorkspaceOption = Path(), no_reports: bool = False) -> int:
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


def serve(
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


def _above_zero(_: type, hours: float | None) -> None:
    if hours is not None and not hours > 0:
        raise ValueError("Give a number of hours above 0.")


def status(
    *,
    workspace: WorkspaceOption = Path(),
    max_age_h: Annotated[float | None, Parameter(validator=_above_zero)] = None,
    style: FormatOption = "table",
) -> int:
    """Show a workspace's state. Exit status: 1 if the last night failed or did not run, 3 while a file is refused.

    Parameters
    ----------
    max_age_h
        The hours after which the last run is too old. By default 26, or as the schedule says while `serve` runs.
    """
    from ...flows.commands.status import status

    found = status(workspace, max_age_h)
    last, service = found.last_run, found.service
    with unless_closed(sys.stdout):
        if style == "json":
            show_json(asdict(found) | {"service": service and {"cron": service.cron, "timezone": service.timezone}})
        else:
            outcome = last and f"{last.kind} {last.run}, started {last.started_utc:%Y-%m-%d %H:%M} UTC: {last.outcome}"
            rows = [*([("PROBLEM", found.problem)] if found.problem else []), ("last run", outcome)]
            rows += [("serving", f"{service.cron} ({service.timezone})" if service else "no")]
            rows += [(name.replace("_", " "), value) for name, value in found.warehouse.items()]
            rows += [("forecast", forecast_line(each)) for each in found.forecasts]
            rows += [("refused", reason) for reason in found.refused.values()]
            rows += [("gone", message) for message in found.losses]
            show_rows(("what", "status"), [*rows, *(("warning", text) for text in found.warnings)], style)
    return COULD_NOT_RUN if found.problem else REFUSED if found.refused else 0


alerts = App(name="alerts", help="Try out the alerts that the environment sets up.")


@alerts.command(name="test")
def _test(*, workspace: WorkspaceOption = Path()) -> int:
    """Send a test message to each channel. The exit status is 1 if any did not take it."""
    from ...flows.alerts.sending import send_test

    failures = send_test(workspace)
    for channel, failure in failures.items():
        show(f"{channel}: not sent: {failure}." if failure else f"{channel}: sent.")
    return COULD_NOT_RUN if any(failures.values()) else 0
