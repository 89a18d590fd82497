"""The charts of a voyage's checks, which need its files and not only what the warehouse holds."""

from dataclasses import dataclass
from functools import cached_property

from ...analytics.assessment.design import at_design_condition
from ...models.core.errors import InputError, refusing
from ...reports.document import Block, Picture, Text
from ...reports.reading import Reader
from ...warehouse.intake import Holdings
from ...warehouse.statements import query_text
from ...warehouse.workspace import Workspace
from ..assembly.archived import ArchivedFiles
from ..project import Project

_CAPTION = "At the design condition of the voyage's files as the last run read them, whichever revision counts."


@dataclass(frozen=True, eq=False)
class CheckCharts:
    """Draws the charts of `hindsea assess` from the archived files that a reader's database rests on."""

    workspace: Workspace
    reader: Reader

    def __call__(self, voyage_file: str) -> list[Block]:
        from ...reports.charts.assessment import assessment_charts  # matplotlib is slow to import
        from ...reports.charts.style import as_svg

        project = self._project
        try:
            with refusing(voyage_file):
                case = project.case(project.files.read(voyage_file, project.reader.read))
                charts = assessment_charts(at_design_condition(case, project.files))
        except InputError as error:
            return [Text(f"The charts of its checks cannot be drawn: {error}")]
        return [Picture(as_svg(figure), _CAPTION) for figure in charts.values()]

    @cached_property
    def _project(self) -> Project:
        known = self.reader.connection.sql(query_text("known_files")).to_arrow_table().to_pandas()
        return Project(ArchivedFiles(Holdings(self.workspace, known)), self.workspace.cache)
