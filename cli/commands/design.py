from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from ..design_text import show_adoption, show_calendar, show_design
from ..options import FormatOption
from ..output import WRONG_USAGE, say


def command(
    file: Path,
    /,
    *,
    voyage_id: Annotated[str | None, Parameter(name="--voyage")] = None,
    workspace: Annotated[Path | None, Parameter(name=["--workspace", "-w"], env_var="HINDSEA_WORKSPACE")] = None,
    pdf: bool = False,
    output: Path | None = None,
    calendar: bool = False,
    plot: Path | None = None,
    adopt: bool = False,
    revision: int | None = None,
    reason: str | None = None,
    no_reports: bool = False,
    style: FormatOption = "table",
) -> int:
    """Compute a voyage's design conditions before departure, by every method. No warehouse is needed.

    Parameters
    ----------
    file
        The voyage's TOML file, or voyages.csv. Its vessel, climate and settings are those of its workspace.
    voyage_id
        The voyage's id, where the file is voyages.csv.
    workspace
        A workspace whose calibration factors are shown beside the values. They are never applied.
    pdf
        Also write the design basis as a PDF, with a worked calculation for the governing area.
    output
        Where the PDF goes. By default, ID-design.pdf beside the file.
    calendar
        Give the design for a departure in each week of the year, as a table and a chart.
    plot
        Where the calendar's chart goes: .png, .svg or .pdf. By default, ID-calendar.png beside the file.
    adopt
        Run the nightly steps, and make the newest revision of the voyage's prediction the one that counts.
    revision
        Adopt this revision, and not the newest.
    reason
        Why it is adopted, for the record.
    no_reports
        Do not draw the reports again after adopting.
    """
    misused = {
        "--calendar and --adopt are two jobs. Give one.": calendar and adopt,
        "--pdf goes with neither --calendar nor --adopt.": pdf and (calendar or adopt),
        "--output goes with --pdf.": output and not pdf,
        "--plot goes with --calendar.": plot and not calendar,
        "--revision, --reason and --no-reports go with --adopt.": not adopt
        and (revision, reason, no_reports) != (None, None, False),
    }
    if problem := next((text for text, applies in misused.items() if applies), None):
        say(f"Error: {problem}")
        return WRONG_USAGE
    if adopt:
        from ...flows.commands.adopt import adopt as adopt_revision

        done = adopt_revision(
            file, voyage_id, workspace=workspace, revision=revision, reason=reason, reports=not no_reports, progress=say
        )
        return show_adoption(done, style)
    from ...flows.commands import design

    if calendar:
        result = design.calendar(file, voyage_id, workspace)
        show_calendar(result, style)
        if plot or style == "table":
            say(f"Chart: {design.draw_calendar(result, plot, file.parent)}")
    elif pdf:
        from ...flows.commands.report_design import design_basis

        result, written = design_basis(file, voyage_id, workspace, output)
        show_design(result, style)
        say(f"PDF: {written}")
    else:
        result = design.design(file, voyage=voyage_id, workspace=workspace)
        show_design(result, style)
    for warning in result.warnings:
        say(f"Warning: {warning}")
    return 0
