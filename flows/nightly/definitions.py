"""Everything in a workspace that is not a log: settings, overrides, vessels, climate and voyages."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ...ingest.climate.loading import load_climate
from ...ingest.definitions import OVERRIDES_FILE, Fleet, load_settings
from ...ingest.documents import read_document
from ...ingest.files import Files
from ...ingest.logs.reading import LogHints
from ...models.climate.climate import Climate
from ...models.design.hindcast import Hindcast
from ...models.records.digests import digest
from ...models.records.overrides import Overrides
from ...models.records.settings import Settings
from ..design_hindcasts import hindcasts_called
from ..transports import TransportReader
from .declared import Remembered, Transports
from .routes import DeclaredRoutes


@dataclass(frozen=True, eq=False)
class Definitions:
    files: Files
    settings: Settings
    overrides: Overrides
    fleet: Fleet
    climate: Climate
    hints: LogHints
    transports: Transports

    @cached_property
    def settings_digest(self) -> str:
        """Of the settings that results can depend on."""
        return digest(self.settings.model_dump_json(exclude={"alerts"}))

    @cached_property
    def routes(self) -> DeclaredRoutes:
        """For logs whose positions have no hemisphere."""
        return DeclaredRoutes(self.fleet, self.transports)

    @cached_property
    def hindcasts(self) -> dict[str, Hindcast]:
        """Those that voyages are simulated through."""
        return hindcasts_called(
            (each.hindcast for each in self.transports.declared.values()), self.files, self.settings
        )


def load_definitions(
    files: Files, cache: Path | None, remembered: Mapping[str, Remembered] | None = None
) -> Definitions:
    settings, fleet = load_settings(files), Fleet(files)
    overrides = files.read_all([OVERRIDES_FILE] if files.exists(OVERRIDES_FILE) else [], read_document, Overrides)
    return Definitions(
        files=files,
        settings=settings,
        overrides=overrides.get(OVERRIDES_FILE, Overrides()),
        fleet=fleet,
        climate=load_climate(files, settings),
        hints=LogHints(files, settings),
        transports=Transports(TransportReader(files, settings, fleet, cache), remembered or {}),
    )
