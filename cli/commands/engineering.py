"""The commands that work from one file, before departure: `design`, `assess` and `limits`."""

import math
from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from cyclopts import Parameter

from ..comparison_text import show_comparison
from ..design_text import show_adoption, show_calendar, show_design, show_low_approvals
from ..output import say, say_each, show_frame, show_json, show_records, show_rows
from . import FormatOption, check_usage

if TYPE_CHECKING:
    from ...models.core.results import Result

_BOUNDS = {"higher": "<=", "lower": ">=", "either": "+/-"}


def assess(
    file: Path,
    /,
    *,
    units: Literal["paper", "metric", "si", "us"] = "paper",
    plots: Path | None = None,
    pdf: bool = False,
    output: Path | None = None,
    style: FormatOption = "table",
) -> None:
    """Run the engineering checks that a file has sections for.

    Parameters
    ----------
    file
        A TOML file of sections to check, or a voyage's file, which is checked at its design condition.
    units
        The results' units: those of each method's paper, metric (tonnes-force), SI (kN) or US (long tons, feet).
    plots
        A folder to save the checks' charts in, as PNG files.
    pdf
        Also write the checks as a PDF, each with its formula and figures.
    output
        Where the PDF goes. By default, NAME-checks.pdf beside the file.
    """
    check_usage({"--output goes with --pdf.": output and not pdf})
    from ...flows.commands.assess import assess, save_charts

    if pdf:
        from ...flows.commands.report_assessment import assessment_pdf

        assessment, written = assessment_pdf(file, units, output)
    else:
        assessment, written = assess(file, units=units), None
    charts = save_charts(assessment.file, plots) if plots else []
    if style == "json":
        revision = assessment.revision and asdict(assessment.revision)
        show_json(
            {
                "title": assessment.title,
                "results": assessment.rows(),
                "low_approvals": assessment.low_approvals,
                "revision": revision,
                "warnings": assessment.warnings,
            }
        )
    elif style == "csv":
        show_records(assessment.rows(), style=style)
    else:
        columns = ("name", "item", "value", "unit", "limit", "utilisation", "verdict", "note")
        show_rows(columns, map(_for_reading, assessment.checks))
        show_low_approvals(assessment.low_approvals)
    if assessment.revision and not assessment.revision.warnings:
        say(assessment.revision.note)
    say_each("Port taken", assessment.file.ports)
    say_each("Warning", assessment.warnings)
    say_each("Chart", charts)
    if written:
        say(f"PDF: {written}")
    if plots and not charts:
        say("None of this file's sections has a chart.")
    counts = Counter(result.verdict for result in assessment.checks)
    say(", ".join(f"{counts[verdict]} {verdict}" for verdict in ("within", "exceeded", "unknown")) + ".")
    verdicts = [(row["approved_verdict"], row["own_verdict"]) for row in assessment.low_approvals]
    if more := verdicts.count(("within", "exceeded")):
        say(f"At Hindsea's own responses, {more} more would be exceeded.")


def _for_reading(result: "Result") -> list[object]:
    limit = None if result.limit is None else f"{_BOUNDS[result.worse]} {result.limit:.6g}"
    used = None if result.utilisation is None else round(result.utilisation, 3)
    needs = f"needs {', '.join(result.missing)}" if result.missing else ""
    note = "; ".join(filter(None, [needs, result.note]))
    return [result.name, result.item, result.value, result.unit, limit, used, result.verdict, note]


def limits(file: Path, /, *, pdf: bool = False, output: Path | None = None, style: FormatOption = "table") -> None:
    """Give the highest sea in which every check and limit of a voyage holds, by heading, period and speed.

    Parameters
    ----------
    file
        The voyage's TOML file.
    pdf
        Also write it as a one-page polar card for the bridge.
    output
        Where the card goes. By default, ID-limits.pdf beside the file.
    """
    check_usage({"--output goes with --pdf.": output and not pdf})
    from ...flows.commands.limits import COLUMNS, limits, write_card

    found = limits(file)
    written = write_card(found, file, output) if pdf else None
    rows = found.seas.table[COLUMNS]
    # A reader has no use for less than a centimetre.
    show_frame(rows.assign(hs_m=(100 * rows["hs_m"] + 1e-6) // 1 / 100) if style == "table" else rows, style)
    say_each("Warning", found.warnings)
    if math.isfinite(gust_kn := found.seas.wind_1min_kn):
        say(f"The checks are made in a wind of {found.seas.wind_10min_kn:.1f} kn, and {gust_kn:.1f} kn for a minute.")
    say("Heading 180 is head seas, and the period is the mean one. With nothing to govern, no such sea can be higher.")
    if written:
        say(f"PDF: {written}")


def design(
    file: Path,
    /,
    *others: Path,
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
    others
        More voyages' files, to set beside it: other routes, dates or ships.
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
    check_usage(
        {
            "--voyage, --pdf, --calendar and --adopt take one file.": others
            and (voyage_id or pdf or calendar or adopt),
            "--calendar and --adopt are two jobs. Give one.": calendar and adopt,
            "--pdf goes with neither --calendar nor --adopt.": pdf and (calendar or adopt),
            "--output goes with --pdf.": output and not pdf,
            "--plot goes with --calendar.": plot and not calendar,
            "--revision, --reason and --no-reports go with --adopt.": not adopt
            and (revision, reason, no_reports) != (None, None, False),
        }
    )
    if adopt:
        from ...flows.commands.adopt import adopt as adopt_revision

        done = adopt_revision(
            file, voyage_id, workspace=workspace, revision=revision, reason=reason, reports=not no_reports, progress=say
        )
        return show_adoption(done, style)
    from ...flows.commands import design

    if others:
        from ...flows.commands.design_comparison import compare_designs

        result = compare_designs([file, *others], workspace)
        show_comparison(result, style)
    elif calendar:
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
    say_each("Warning", result.warnings)
    return 0
