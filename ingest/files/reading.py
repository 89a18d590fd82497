"""Where readers get a user's files from: the disk, or a workspace's archive."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

from ...models.core.errors import InputError, refusing
from ...models.settings import Settings
from .disk import Source
from .documents import read_document
from .layout import Layout, Obstacle
from .misplaced import SETTINGS_FILE

T = TypeVar("T")


class Files(ABC):
    """The files of a workspace, named relative to its folder.

    Whatever a result depends on is read through here, so that it is archived and enters the fingerprint.
    """

    def __init__(self, root: Path, layout: Layout | None = None) -> None:
        self.root, self.layout = root, layout or Layout(root)
        self.salvaged: dict[Source, str] = {}
        self._parsed: dict[tuple[Source, Callable[..., Any], tuple[Hashable, ...]], tuple[Any, list]] = {}
        self._used: list[tuple[str, str]] = []

    @abstractmethod
    def names(self, folder: str, suffix: str = "") -> list[str]:
        """The files in and below a folder whose names end in `suffix`, in any case, sorted."""

    @abstractmethod
    def exists(self, name: str) -> bool: ...

    @abstractmethod
    def versions(self, name: str) -> Sequence[Source]:
        """The known versions of a file, newest first."""

    def version(self, name: str, sha256: str) -> Source:
        """One of the known versions of a file, to be read."""
        return next(source for source in self.versions(name) if source.sha256 == sha256)

    @abstractmethod
    def refuse(self, source: Source, error: InputError) -> None:
        """Take note that a version cannot be used. Raise the error if that should end the command."""

    def set_aside(self, name: str, reason: str) -> None:
        """Refuse what looks like an input, and cannot be taken as one."""
        self.refuse(Source(name, self.root / name), InputError(reason))

    def obstacle(self, name: str) -> Obstacle | None:
        """What keeps a file from being read, if anything is known to."""
        return self.layout.covering(name)

    def salvage(self, source: Source, error: InputError) -> None:
        """Refuse a version, and note that the parts of it that can be read stay in use."""
        self.refuse(source, error)
        self.salvaged[source] = str(error)

    def read(self, name: str, parser: Callable[..., T], *arguments: Hashable, keep: bool = True) -> T:
        """`parser(source, *arguments)` for the newest version that it accepts.

        A version is parsed once, however many voyages name it, unless the caller would rather not `keep` the result.
        If none is good, the newest's error is raised.
        """
        errors = []
        for source in self.versions(name):
            key = (source, parser, arguments)
            if key in self._parsed:
                self._used += self._parsed[key][1]
            else:
                try:
                    with refusing(source.name), self.recording() as used:
                        self._used.append((source.name, source.sha256))
                        parsed = parser(self.version(name, source.sha256), *arguments)
                except InputError as error:
                    self.refuse(source, error)
                    errors.append(error)
                    continue
                self._parsed[key] = parsed, used
            return (self._parsed[key] if keep else self._parsed.pop(key))[0]
        if errors:
            raise errors[0]
        obstacle = self.obstacle(name)
        raise InputError(obstacle.reason if obstacle else f"{name}: there is no such file. Check its name and folder.")

    def read_all(self, names: Sequence[str], parser: Callable[..., T], *arguments: Hashable) -> dict[str, T]:
        """`read` for files that do not depend on each other, leaving out those with no good version."""
        parsed = {}
        for name in names:
            try:
                parsed[name] = self.read(name, parser, *arguments)
            except InputError as error:
                self.refuse((self.versions(name) or [Source(name, self.root / name)])[0], error)
        return parsed

    @contextmanager
    def recording(self) -> Iterator[list[tuple[str, str]]]:
        """A list that collects the name and hash of each version read in the block. Blocks may nest."""
        outer, self._used = self._used, []
        try:
            yield self._used
            outer += self._used
        finally:
            self._used = outer


class DiskFiles(Files):
    """The files as they are now, for commands that store nothing. Any bad file is an error."""

    def names(self, folder: str, suffix: str = "") -> list[str]:
        names = self.layout.names(folder)
        for obstacle in list(self.layout.obstacles.values()):
            if (obstacle.covers or obstacle.name).partition("/")[0] == folder:
                self.set_aside(obstacle.name, obstacle.reason)
        return [name for name in names if name.lower().endswith(suffix)]

    def exists(self, name: str) -> bool:
        self.layout.look_for(name)
        if (obstacle := self.obstacle(name)) and obstacle.covers == name:
            self.set_aside(obstacle.name, obstacle.reason)
        return not self.layout.hides(name) and self.layout.path(name).is_file()

    def versions(self, name: str) -> Sequence[Source]:
        return [Source(name, self.layout.path(name))] if self.exists(name) else []

    def refuse(self, source: Source, error: InputError) -> None:
        raise error


class LenientFiles(DiskFiles):
    """A bad file is noted in `refused`, so that a command can still show the good ones."""

    def __init__(self, root: Path) -> None:
        super().__init__(root)
        self.refused: dict[str, str] = {}

    def refuse(self, source: Source, error: InputError) -> None:
        self.refused.setdefault(source.name, str(error))


def load_settings(files: Files) -> Settings:
    """Raises where the file has never been good, since the defaults would give other numbers than the user's."""
    if files.exists(SETTINGS_FILE):
        return files.read(SETTINGS_FILE, read_document, Settings)
    if obstacle := files.obstacle(SETTINGS_FILE):
        raise InputError(f"{obstacle.reason} The defaults are not used in its place.")
    return Settings()
