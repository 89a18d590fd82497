from pathlib import Path

from ..options import WorkspaceOption
from ..output import REFUSED, WRONG_USAGE, say, show
from ..summary import count, say_some


def command(
    *,
    workspace: WorkspaceOption = Path(),
    voyage: str | None = None,
    fleet: bool = False,
    pdf: bool = False,
    xlsx: bool = False,
    issue: bool = False,
    output: Path | None = None,
) -> int:
    """Bring the pages up to date, and write a PDF or a workbook of one voyage or of the fleet.

    Parameters
    ----------
    voyage
        Report on the voyage or passage of this id. A passage keeps its page from then on.
    fleet
        Report on the fleet, which is the default.
    pdf
        Write the report as a PDF.
    xlsx
        Write its tables as an Excel workbook.
    issue
        Archive the PDF with the hashes of its inputs, so that later data never changes it.
    output
        Where the PDF or the workbook goes. By default, beside the page.
    """
    misused = {
        "--voyage and --fleet are two reports. Give one.": voyage is not None and fleet,
        "--issue puts its PDF in reports/issued, and takes neither --output nor --xlsx.": issue and (output or xlsx),
        "--output goes with one of --pdf and --xlsx.": output and pdf == xlsx,
    }
    if problem := next((text for text, applies in misused.items() if applies), None):
        say(f"Error: {problem}")
        return WRONG_USAGE
    if issue:
        return _issue(workspace, voyage)
    from ...flows.commands.report import report

    written = report(workspace, voyage, pdf=pdf, xlsx=xlsx, output=output)
    for label, path in (("Page", written.page), ("PDF", written.pdf), ("Workbook", written.workbook)):
        if path:
            show(f"{label}: {path}")
    for reason in written.refused:
        say(f"Refused: {reason}")
    return REFUSED if written.refused else 0


def _issue(workspace: Path, voyage: str | None) -> int:
    from ...flows.commands.report_issue import issue

    done = issue(workspace, voyage, progress=say)
    say_some("Warning", done.summary.warnings, "in the view `warnings`")
    say_some("Refused", list(done.summary.refused.values()), "in the view `rejects`")
    show(f"Issue {done.number} is archived, with the hashes of {count(done.inputs, 'input')}.")
    show(f"PDF: {done.pdf}")
    show(f"SHA-256: {done.sha256}")
    return REFUSED if done.summary.refused else 0
