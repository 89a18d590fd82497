"""`hindsea report --issue`: a PDF that is archived with the hashes of its inputs, and never changes."""

import io
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from ...reports import page_files
from ...reports.pages.provenance import issued
from ...reports.reading import Reader
from ...reports.rendering import as_pdf
from ...warehouse.tables import Private
from ...warehouse.workspace import Workspace
from ..nightly.context import Progress, RunContext
from ..nightly.steps import DERIVE, PUBLISH
from ..pages import draw_pages
from ..summary import RunSummary
from .report import document_of, published, require_voyage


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
    sha256 = store.archive.add(io.BytesIO(as_pdf(document)))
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
