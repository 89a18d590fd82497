"""The design values that must not be computed tonight, because a file that they rested on is refused.

Without that file they would follow from defaults or from the built-in climate, and could fall unnoticed.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from ...ingest.climate.hindcasts.hindcast import FOLDER
from ...ingest.climate.inventory import TABLE_SUFFIXES
from ...ingest.files import SETTINGS_FILE
from ...warehouse.store import Store
from ...warehouse.tables import Private, query_text
from ..assembly.archived import ArchivedFiles
from ..assembly.salvage import EarlierUse
from ..project import Project
from .fingerprints import code_version


def recall_past(store: Store, version: str) -> EarlierUse:
    """What earlier runs used, from the journal alone, so that a rebuild finds the same."""
    files = store.connection.execute(query_text("inherited_files"), {"version": version, "code": code_version()})
    return EarlierUse(
        frozenset(files.fetchall()), frozenset(store.select(Private.JOURNAL_REVISIONS, ["voyage"])["voyage"].tolist())
    )


@dataclass(frozen=True, eq=False)
class BlockedValues:
    project: Project
    files: frozenset[str]
    """Those that have no good version, or whose refused version may have been the one in use."""
    areas: Mapping[int, str]
    """The areas whose climate came from such a file, or would, with its name."""

    @classmethod
    def of(cls, project: Project, files: ArchivedFiles, store: Store) -> "BlockedValues":
        lost = frozenset(
            source.name
            for source, reason in files.refused.items()
            if project.past.may_have_accepted(source, reason)
            or all(each in files.refused for each in files.versions(source.name))
        )
        areas = {}
        if tables := sorted(name for name in lost if name.startswith(f"{FOLDER}/")):
            areas = {area: name for name in tables for area in _areas_meant(name, project, files)}
            used = store.select(
                Private.JOURNAL_REVISION_AREAS, ["area", "wave_source", "wind_source"]
            ).drop_duplicates()
            for area, *sources in used[used["area"] > 0].fillna("").to_numpy().tolist():
                for name in tables:
                    if any(f"{name} (" in source for source in sources):
                        areas[area] = name
        if len(store.select(Private.REFUSALS, ["path"], path=[FOLDER])) and not files.any_archived_in(FOLDER):
            areas = dict.fromkeys(project.climate.areas.by_number, f"{FOLDER}/")
        return cls(project, lost, areas)

    def engineering(self, voyage: str, areas: Iterable[int]) -> str | None:
        """The refused file that keeps a voyage through those areas from a new revision."""
        transports = self.project.transports
        if file := transports.declared[voyage].refused_file:
            return file
        if not self.files and not self.areas:
            return None
        remembered = transports.remembered.get(transports.declared[voyage].file)
        own = [name for name in remembered.used if name in self.files] if remembered else []
        return self.everywhere(voyage) or next(iter([*own, *self.in_areas(areas).values()]), None)

    def everywhere(self, voyage: str) -> str | None:
        """The refused file that held a voyage's or a passage's method."""
        declared = self.project.transports.declared.get(voyage)
        if declared and "method" in declared.left_out:
            return declared.file
        return SETTINGS_FILE if SETTINGS_FILE in self.files else None

    def in_areas(self, areas: Iterable[int]) -> dict[int, str]:
        return {area: self.areas[area] for area in sorted(areas) if area in self.areas} if self.areas else {}


def _areas_meant(name: str, project: Project, files: ArchivedFiles) -> Iterable[int]:
    """Where a refused file of `climate/` would apply. One that was in use, and does not tell, may apply anywhere."""
    from ...ingest.climate.tables.reading import areas_meant  # most nights need not wait for the spreadsheet readers

    if name.lower().endswith(".toml"):
        return ()  # the table that such notes belong to is refused with them, and a hindcast keeps its tables
    versions, areas = files.archived(name), project.climate.areas
    tables = versions if name.lower().endswith(TABLE_SUFFIXES) else []
    named = areas_meant(tables, files.archived(f"{name}.toml"), areas)
    was_in_use = any(project.past.may_have_accepted(each, files.refused.get(each, "")) for each in versions)
    return named or (areas.by_number if was_in_use else ())
