"""A workspace's files as its archive has them."""

from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager, ExitStack
from pathlib import Path

from ...ingest.climate.hindcasts.hindcast import FOLDER as CLIMATE
from ...ingest.files import Files, Source
from ...ingest.files.layout import Layout, Obstacle
from ...ingest.logs.mappings import awaited_mapping
from ...models.core.errors import InputError
from ...warehouse.intake import KnownFiles
from ...warehouse.workspace import INBOX


class ArchivedFiles(Files):
    """In a run, a file is archived when it is first read. In a rebuild, only the archive is consulted.

    A refused version is noted, and the one before it is tried. A file that is out of reach stays as it was last seen.
    """

    def __init__(self, known_files: KnownFiles) -> None:
        root = known_files.workspace.root
        super().__init__(root, Layout(root, filter(known_files.is_present, known_files.versions)))
        self._known_files = known_files
        known_files.locate = self.layout.path
        self.refused: dict[Source, str] = {}
        self.offered: set[str] = set()
        self.waiting: dict[str, str] = {}
        """New files that are not taken yet, each with the obstacle that keeps its mapping or notes from being read."""
        self._open = ExitStack()

    def names(self, folder: str, suffix: str = "") -> list[str]:
        known_files = self._known_files
        names = {
            name for name in known_files.versions if name.startswith(f"{folder}/") and known_files.is_present(name)
        }
        if known_files.is_live:
            on_disk = [name for name in self.layout.names(folder) if name.lower().endswith(suffix)]
            names = {*filter(self._can_be_taken, on_disk), *filter(self.layout.covering, names)}
        elif folder == CLIMATE and names:
            self.layout.names(folder)  # hindcasts are read from the disk, so what is out of reach there counts
        return sorted(name for name in names if name.lower().endswith(suffix))

    def exists(self, name: str) -> bool:
        if self._known_files.is_live:
            self.layout.look_for(name)
            if not self.layout.hides(name):
                return self.layout.path(name).is_file()
        return self._known_files.is_present(name)

    def obstacle(self, name: str) -> Obstacle | None:
        return self.layout.covering(name) if self._known_files.is_live else None

    def take(self, names: Iterable[str]) -> None:
        """Archive those of the files that are new or changed, and note those that are gone."""
        if self._known_files.is_live:
            self._known_files.take(filter(self._can_be_taken, names))

    def versions(self, name: str) -> Sequence[Source]:
        self.take([name])
        self.offered.add(name)
        return self.archived(name)

    def archived(self, name: str) -> list[Source]:
        """The versions of a file, without a look at the disk, and without counting it as in use."""
        archive = self._known_files.archive
        return [
            Source(name, archive.path(each.sha256), each.sha256) for each in self._known_files.versions.get(name, ())
        ]

    def any_archived_in(self, folder: str) -> bool:
        return any(
            name.startswith(f"{folder}/") and self._known_files.is_present(name) for name in self._known_files.versions
        )

    def version(self, name: str, sha256: str) -> Source:
        return Source(name, self._open.enter_context(self.opened(name, sha256)), sha256)

    def opened(self, name: str, sha256: str) -> AbstractContextManager[Path]:
        """Any version of a log, for as long as the block lasts."""
        return self._known_files.opened(sha256, name)

    def refuse(self, source: Source, error: InputError) -> None:
        self.refused.setdefault(source, str(error))

    def set_aside(self, name: str, reason: str) -> None:
        self.layout.add(name, reason)

    def _can_be_taken(self, name: str) -> bool:
        if not self.layout.obstacles:
            return True
        if self.layout.hides(name):
            return False
        if name in self._known_files.versions:
            return True
        if name.startswith(f"{INBOX}/"):
            obstacle = awaited_mapping(name, self.layout, self._known_files.is_present)
        else:
            obstacle = self.layout.covering(notes := f"{name}.toml")
            if not obstacle or obstacle.covers != notes or not self.layout.hides(notes):
                return True
        if obstacle:
            self.waiting[name] = obstacle.name
        return obstacle is None
