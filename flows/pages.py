"""Drawing a workspace's pages, with the charts of each voyage's checks, which need its files as well as the views."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from ..models.core.errors import InputError, refusing
from ..reports.document import Block, Picture, Text
from ..reports.reading import Reader
from ..reports.site import DrawnPages, write_reports
from ..warehouse.tables import Private, query_text
from ..warehouse.workspace import Workspace

if TYPE_CHECKING:
    from .assembly.archived import ArchivedFiles
    from .project import Project

_CAPTION = "At the design condition of the voyage's files as the last run read them, whichever revision counts."


def draw_pages(workspace: Workspace, asked: Collection[str] = ()) -> DrawnPages:
    """Draw the pages that are out of date, and those of the voyages that are asked for."""
    return write_reports(workspace, CheckCharts, asked)


@dataclass(frozen=True, eq=False)
class CheckCharts:
    """Draws the charts of `hindsea assess` from the archived files behind a reader's database.

    Its imports are late, so that a run with no page to draw does not wait for matplotlib and the calculations.
    """

    workspace: Workspace
    reader: Reader

    def __call__(self, voyage_file: str) -> list[Block]:
        from ..reports.charts.assessment import assessment_charts
        from ..reports.charts.style import as_svg

        project = self._project
        try:
            with refusing(voyage_file):
                case = project.case(project.files.read(voyage_file, project.reader.read))
                charts = assessment_charts(case.at_each_condition)
        except InputError as error:
            return [Text(f"The charts of its checks cannot be drawn: {error}")]
        return [Picture(as_svg(figure), _CAPTION) for figure in charts.values()]

    @cached_property
    def _project(self) -> "Project":
        from .project import Project

        return Project(_files_as_read(self.workspace, self.reader), self.workspace.cache)


def title_block(workspace: Workspace, reader: Reader, voyage: str) -> list[tuple[str, str]]:
    """The entries of a voyage's `[document]`, as the last run read it. They are in no view, since no page has them."""
    from ..ingest.files.documents import read_keys, validated
    from ..models.voyage.title_block import TitleBlock

    [head] = reader.rows(Private.VOYAGES, voyage=[voyage])
    if not (head.source_file or "").lower().endswith(".toml"):
        return []
    try:
        keys = _files_as_read(workspace, reader).read(head.source_file, read_keys)
        return validated(keys.get("document", {}), TitleBlock, head.source_file).entries
    except InputError:  # the run refused the file, and the report says so
        return []


def _files_as_read(workspace: Workspace, reader: Reader) -> "ArchivedFiles":
    from ..warehouse.intake import KnownFiles
    from .assembly.archived import ArchivedFiles

    known = reader.connection.sql(query_text("known_files")).to_arrow_table().to_pandas()
    return ArchivedFiles(KnownFiles(workspace, known))
