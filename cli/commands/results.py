"""The commands that give a warehouse's results: `sql`, `export` and `report`."""

from pathlib import Path
from typing import Annotated, Literal

from cyclopts import Parameter

from ...reports.words import count
from ..output import REFUSED, say, say_each, show, show_rows
from ..run_text import say_troubles
from . import FormatOption, WorkspaceOption, check_usage


def sql(query: str, /, *, workspace: WorkspaceOption = Path(), style: FormatOption = "table") -> None:
    """Run one read-only query on the warehouse.

    Parameters
    ----------
    query
        DuckDB SQL. "SHOW TABLES" lists the views, and "DESCRIBE observations" one view's columns.
    """
    from ...flows.commands import sql

    with sql.query(workspace, query) as (columns, rows):
        show_rows(columns, rows, style)


def export(
    *views: str,
    workspace: WorkspaceOption = Path(),
    file_format: Annotated[Literal["parquet", "csv", "netcdf"], Parameter(name="--format")] = "parquet",
    output: Path | None = None,
    voyage: str | None = None,
    partitioned: bool = False,
) -> int:
    """Write the warehouse's views to files, for other programs.

    Parameters
    ----------
    views
        The views to export. By default, all.
    file_format
        The files' format.
    output
        The folder for the files. By default, exports in the workspace.
    voyage
        Export only the rows of the voyage or passage of this id.
    partitioned
        Write each view that has times as a folder of Parquet files by year and month, for Spark, Dask and the like.
    """
    check_usage({"--partitioned goes with --format parquet.": partitioned and file_format != "parquet"})
    from ...flows.commands.export import export

    written = export(workspace, views, file_format=file_format, folder=output, voyage=voyage, partitioned=partitioned)
    for path, rows in written:
        show(f"{path}: {count(rows, 'row')}")
    return 0


def report(
    *,
    workspace: WorkspaceOption = Path(),
    voyage: str | None = None,
    fleet: bool = False,
    daily: bool = False,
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
    daily
        Write the voyage's daily report instead: a page and a one-page PDF for a phone.
    pdf
        Write the report as a PDF.
    xlsx
        Write its tables as an Excel workbook.
    issue
        Archive the PDF with the hashes of its inputs, so that later data never changes it.
    output
        Where the PDF or the workbook goes. By default, beside the page.
    """
    check_usage(
        {
            "--voyage and --fleet are two reports. Give one.": voyage is not None and fleet,
            "--issue puts its PDF in reports/issued, and takes neither --output nor --xlsx.": issue
            and (output or xlsx),
            "--daily is about one voyage. Name it with --voyage.": daily and voyage is None,
            "--daily writes a page and a PDF, and takes neither --xlsx nor --issue.": daily and (xlsx or issue),
            "--output goes with one of --pdf and --xlsx.": output and pdf == xlsx and not daily,
        }
    )
    if issue:
        return _issue(workspace, voyage)
    from ...flows.commands import report as command

    if daily and voyage is not None:
        written = command.daily(workspace, voyage, output=output)
    else:
        written = command.report(workspace, voyage, pdf=pdf, xlsx=xlsx, output=output)
    for label, path in (("Page", written.page), ("PDF", written.pdf), ("Workbook", written.workbook)):
        if path:
            show(f"{label}: {path}")
    say_each("Refused", written.refused)
    return REFUSED if written.refused else 0


def _issue(workspace: Path, voyage: str | None) -> int:
    from ...flows.commands.report import issue

    done = issue(workspace, voyage, progress=say)
    say_troubles(done.summary)
    show(f"Issue {done.number} is archived, with the hashes of {count(done.inputs, 'input')}.")
    show(f"PDF: {done.pdf}")
    show(f"SHA-256: {done.sha256}")
    return REFUSED if done.summary.refused else 0
