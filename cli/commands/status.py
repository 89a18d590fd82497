import sys
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from ..options import FormatOption, WorkspaceOption
from ..output import COULD_NOT_RUN, REFUSED, show_json, show_rows, unless_closed


def _above_zero(_: type, hours: float | None) -> None:
    if hours is not None and not hours > 0:
        raise ValueError("Give a number of hours above 0.")


def command(
    *,
    workspace: WorkspaceOption = Path(),
    max_age_h: Annotated[float | None, Parameter(validator=_above_zero)] = None,
    style: FormatOption = "table",
) -> int:
    """Show how a workspace stands. Exit status: 1 if the last night failed or did not run, 3 while a refusal stands.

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
            rows += [("refused", reason) for reason in found.refused.values()]
            rows += [("gone", message) for message in found.losses]
            show_rows(("what", "status"), [*rows, *(("warning", text) for text in found.warnings)], style)
    return COULD_NOT_RUN if found.problem else REFUSED if found.refused else 0
