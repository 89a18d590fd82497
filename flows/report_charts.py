"""The charts of a voyage's checks, which need its files and not only what the warehouse holds."""

from dataclasses import dataclass
from functools import cached_property

from ..analytics.assessment.design import voyage_case
from ..ingest.climate.loading import load_climate
from ..ingest.definitions import Fleet, load_settings
from ..models.climate.climate import Climate
from ..models.records.errors import InputError
from ..reports.document import Block, Picture, Text
from ..reports.reading import Reader
from ..warehouse.intake import Holdings
from ..warehouse.statements import query_text
from ..warehouse.workspace import Workspace
from .nightly.archived import ArchivedFiles
from .transports import TransportReader

_CAPTION = "At the design condition of the voyage's file as it now stands."


@dataclass(frozen=True, eq=False)
class CheckCharts:
    """Draws the charts of `hindsea assess` from the archived files that a reader's database rests on."""

    workspace: Workspace
    reader: Reader

    def __call__(self, voyage_file: str) -> list[Block]:
        from ..reports.charts.assessment import assessment_charts  # matplotlib is slow to import
        from ..reports.charts.style import as_svg

        files, settings = self._transports.files, self._transports.settings
        try:
            transport = files.read(voyage_file, self._transports.read)
            charts = assessment_charts(voyage_case(transport, self._climate, settings, files))
        except InputError as error:
            return [Text(f"The charts of its checks cannot be drawn: {error}")]
        return [Picture(as_svg(figure), _CAPTION) for figure in charts.values()]

    @cached_property
    def _transports(self) -> TransportReader:
        known = self.reader.connection.sql(query_text("known_files")).to_arrow_table().to_pandas()
        files = ArchivedFiles(Holdings(self.workspace, known))
        return TransportReader(files, load_settings(files), Fleet(files), self.workspace.cache)

    @cached_property
    def _climate(self) -> Climate:
        return load_climate(self._transports.files, self._transports.settings)
