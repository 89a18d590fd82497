"""`hindsea report`: the pages, a PDF or a workbook, and the issue of a PDF that is archived and never changes."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path

import duckdb

from ...models.core.errors import InputError, WorkspaceError, suggestion
from ...reports import page_files
from ...reports.document import Document
from ...reports.pages.provenance import issued
from ...reports.reading import Basis, Reader
from ...reports.rendering import as_pdf
from ...reports.site import FLEET_PAGE, choose_pages, fleet_name
from ...warehouse.durable import replacing
from ...warehouse.published import connect
from ...warehouse.tables import Private
from ...warehouse.workspace import Workspace
from ..nightly.context import Progress, RunContext
from ..nightly.steps import DERIVE, PUBLISH
from ..pages import CheckCharts, draw_pages, title_block
from ..summary import RunSummary


@dataclass(frozen=True)
class WrittenReport:
    page: Path
    pdf: Path | None = None
    workbook: Path | None = None
    refused: tuple[str, ...] = ()
    """For each voyage whose page cannot be drawn, the reason."""


def report(
    workspace: Path, voyage: str | None = None, *, pdf: bool = False, xlsx: bool = False, output: Path | None = None
) -> WrittenReport:
    """On the fleet, unless a voyage is named. `output` is for the one file that is asked for."""
    place = Workspace(workspace)
    place.require()
    stem = place.reports / ("fleet" if voyage is None else f"voyages/{page_files.file_stem(voyage)}")
    pdf_path, xlsx_path = (
        output_path(output, stem.with_name(stem.name + suffix)) if wanted else None
        for suffix, wanted in ((".pdf", pdf), (".xlsx", xlsx))
    )
    with place.locked(), published(place) as reader:
        require_voyage(reader, voyage)
        drawn = draw_pages(place, [] if voyage is None else [voyage])
        if voyage in drawn.refused:
            raise InputError(drawn.refused[voyage])
        if voyage is None and (pdf_path or xlsx_path) and FLEET_PAGE in drawn.refused:
            raise InputError(drawn.refused[FLEET_PAGE])
        if pdf_path or xlsx_path:
            from ...reports.workbook import as_workbook

            document = document_of(reader, place, voyage)
            if pdf_path:
                write_file(pdf_path, _pdf_of(document, voyage))
            if xlsx_path:
                write_file(xlsx_path, as_workbook(document, reader, voyage))
    page = drawn.index if voyage is None else place.reports / page_files.voyage_page(voyage)
    return WrittenReport(page, pdf_path, xlsx_path, tuple(drawn.refused.values()))


def daily(workspace: Path, voyage: str, *, output: Path | None = None) -> WrittenReport:
    """A voyage's daily report, as a page and a PDF. `output` is for the PDF."""
    from ...reports.daily.report import as_page, as_sheet, daily_report  # matplotlib is slow to import

    place = Workspace(workspace)
    place.require()
    page = place.reports / page_files.daily_page(voyage)
    pdf = output_path(output, page.with_suffix(".pdf"))
    with place.locked(), published(place) as reader:
        require_voyage(reader, voyage)
        found = daily_report(reader, voyage)
        write_file(pdf, as_sheet(replace(found, title_block=title_block(place, reader, voyage))))
        write_file(page, as_page(found).encode())
    return WrittenReport(page, pdf)


@contextmanager
def published(place: Workspace) -> Iterator[Reader]:
    with connect(place.root) as connection:
        try:
            yield Reader(connection)
        except (duckdb.CatalogException, duckdb.BinderException) as error:
            raise WorkspaceError(
                f"{place.warehouse} lacks something that this version needs: {str(error).splitlines()[0]}\n"
                "`hindsea run` brings it up to date."
            ) from error


def require_voyage(reader: Reader, voyage: str | None) -> None:
    known = [] if voyage is None else reader.table(Private.VOYAGES)["voyage"].to_pylist()
    if voyage is not None and voyage not in known:
        advice = suggestion(voyage, map(str, known))
        advice = advice if len(advice) < 300 else "The view `voyages` lists them."
        raise InputError(f'The warehouse has no voyage "{voyage}". {advice or "It has none at all."}')


def document_of(reader: Reader, place: Workspace, voyage: str | None) -> Document:
    from ...reports.pages.fleet import fleet_report  # matplotlib is slow to import
    from ...reports.pages.sources import FleetData
    from ...reports.pages.voyage import voyage_report
    from ...reports.pages.voyage_data import voyage_data

    basis = Basis.read(reader)
    if voyage is not None:
        document = voyage_report(next(voyage_data(reader, basis, [voyage], CheckCharts(place, reader))), basis)
        return replace(document, title_block=title_block(place, reader, voyage))
    choose_pages(reader)
    return fleet_report(FleetData.read(reader, fleet_name(place)), basis)


def _pdf_of(document: Document, voyage: str | None) -> bytes:
    from ...reports.pages.close_out import close_out

    return as_pdf(document if voyage is None else close_out(document))


def output_path(output: Path | None, default: Path) -> Path:
    """A name that the user chose must be of the right kind, so that a slip cannot overwrite a log."""
    if output is None:
        return default
    if output.is_dir():
        output = output / default.name
    if output.suffix.lower() != default.suffix:
        raise InputError(f"{output}: the name must end in {default.suffix}, or be that of a folder.")
    if output.resolve().parts[-3:-1] == ("reports", page_files.ISSUED):
        raise InputError(f"{output}: that folder is for issued reports, which never change. Choose another.")
    return output


def write_file(path: Path, content: bytes) -> None:
    with replacing(path, durable=False) as draft:
        draft.write_bytes(content)


@dataclass(frozen=True)
class Issue:
    number: int
    pdf: Path
    sha256: str
    inputs: int
    summary: RunSummary


def issue(workspace: Path, voyage: str | None = None, *, progress: Progress = lambda _: None) -> Issue:
    """From the files that the last run archived. What has reached the inbox since is left for the next run."""
    place = Workspace(workspace.absolute())
    with published(place) as reader:
        require_voyage(reader, voyage)
    night = RunContext(place, "issue", lambda _: None)
    with night.begun():
        # These have nothing to do, unless a run was cut short. A half-finished night must not be issued.
        for step in DERIVE:
            step(night)
        progress("Setting the PDF")
        with night.transaction():
            done = _archive(night, voyage)
        PUBLISH(night)
        draw_pages(place, [] if voyage is None else [voyage])
    return done


def _archive(night: RunContext, voyage: str | None) -> Issue:
    store, reader = night.store, Reader(night.store.connection)
    require_voyage(reader, voyage)
    number, now = len(store.select(Private.JOURNAL_ISSUES, ["issue"])) + 1, datetime.now(UTC).replace(tzinfo=None)
    inputs = reader.rows("pages/issue_inputs", voyage=[voyage or ""])
    document = issued(document_of(reader, night.workspace, voyage), number, now, inputs)
    sha256 = store.archive.add(io.BytesIO(_pdf_of(document, voyage)))
    entry = {
        "issue": number,
        "voyage": voyage,
        "issued_utc": now,
        "file": (file := page_files.issue_file(number, voyage, sha256)),
        "sha256": sha256,
        "input_files": [row.source_file for row in inputs],
        "input_sha256": [row.sha256 for row in inputs],
        "version": document.version,
        "run": night.run,
    }
    store.record(issues={name: [value] for name, value in entry.items()})
    return Issue(number, night.workspace.reports / file, sha256, len(inputs), night.summary)
