"""Noticing what is new, changed or gone in a workspace, and keeping it in the archive and the journal."""

import os
import stat
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from .archive import Archive
from .durable import stamp_is_safe
from .store import Store
from .workspace import Workspace


@dataclass(frozen=True)
class Version:
    file_id: int
    """Grows in order of arrival, and within one run in order of path."""
    path: str
    sha256: str


class KnownFiles:
    """The versions of every file that has been seen, from the query `known_files`. It needs no database."""

    is_live = False
    """Whether `take` looks for more on the disk."""

    def __init__(self, workspace: Workspace, known: pd.DataFrame) -> None:
        self.workspace, self.archive = workspace, Archive(workspace.archive)
        self.locate: Callable[[str], Path] = workspace.root.joinpath
        """Where a path is on the disk, which may spell it in another case."""
        self.versions: dict[str, list[Version]] = {}
        """By path, newest first."""
        for file_id, path, sha256 in zip(
            *(known[name].tolist() for name in ("file_id", "path", "sha256")), strict=True
        ):
            self.versions.setdefault(path, []).append(Version(file_id, path, sha256))
        self._newest = known.drop_duplicates("path")
        self._absent = set(self._newest.loc[~self._newest["present"], "path"].tolist())

    def is_present(self, path: str) -> bool:
        """Whether the file was on the disk when a run last looked."""
        return path in self.versions and path not in self._absent

    def opened(self, sha256: str, name: str) -> AbstractContextManager[Path]:
        """A checked copy of a version. In a run, a damaged one is first made good from the disk, if it is there."""
        if self.is_live and not self.archive.is_whole(sha256):
            for path, versions in self.versions.items():
                if versions[0].sha256 == sha256 and (source := self.locate(path)).is_file():
                    with source.open("rb") as stream:
                        self.archive.add(stream)
        return self.archive.opened(sha256, name)

    def take(self, paths: Iterable[str]) -> None:
        """Archive and journal those of the files that are new or changed."""


class Intake(KnownFiles):
    """The known files of a store, which grow if there is a `run` to take files in."""

    def __init__(self, store: Store, run: int | None) -> None:
        super().__init__(store.workspace, known := store.query("known_files"))
        self.store, self.run, self.is_live = store, run, run is not None
        self.waiting: list[str] = []
        """Files that changed while they were read. The next run takes them."""
        self.unreadable: dict[str, str] = {}
        self._looked_at: set[str] = set()
        self._next_id = len(known) + 1
        self._stamps = dict(zip(self._newest["path"].tolist(), self._newest["stamp"].tolist(), strict=True))

    def take(self, paths: Iterable[str]) -> None:
        if not self.is_live or not (unseen := set(paths) - self._looked_at):
            return
        arrivals: list[tuple[Version, int]] = []
        presence: dict[int, bool] = {}
        stamps: dict[str, str] = {}
        for path in sorted(unseen):
            self._looked_at.add(path)
            if not _is_storable(path):
                self.unreadable[path.encode(errors="replace").decode()] = "its name is not UTF-8. Rename it"
                continue
            was_present, status = self.is_present(path), self._status(path)
            if status and _stamp(status) != self._stamps.get(path) and (sha256 := self._archive(path, status)):
                stamps[path] = _stamp(status) if stamp_is_safe(status) else ""
                versions = self.versions.setdefault(path, [])
                if not versions or versions[0].sha256 != sha256:
                    versions.insert(0, Version(self._next_id + len(arrivals), path, sha256))
                    arrivals.append((versions[0], status.st_size))
                    was_present = True
            if path in self.versions and path not in self.unreadable:
                (self._absent.discard if status else self._absent.add)(path)
                if was_present != bool(status):
                    presence[self.versions[path][0].file_id] = bool(status)
        self._record(arrivals, presence, stamps)

    def _status(self, path: str) -> os.stat_result | None:
        try:
            status = self.locate(path).stat()
        except (FileNotFoundError, NotADirectoryError, ValueError):
            return None
        except OSError as error:
            self.unreadable[path] = _fault(error)
            return None
        return status if stat.S_ISREG(status.st_mode) else None

    def _can_be_read(self, path: str) -> bool:
        try:
            with self.locate(path).open("rb") as stream:
                while stream.read(2**20):
                    pass
        except OSError as error:
            self.unreadable[path] = _fault(error)
        return path not in self.unreadable

    def _archive(self, path: str, before: os.stat_result) -> str | None:
        try:
            with self.locate(path).open("rb") as stream:
                sha256 = self.store.archive.add(stream)
        except OSError:
            if self._can_be_read(path):
                raise  # so the fault is the archive's, such as a full disk
            return None
        if (after := self._status(path)) is None or _stamp(after) != _stamp(before):
            self.waiting.append(path)
            return None
        return sha256

    def _record(self, arrivals: list[tuple[Version, int]], presence: dict[int, bool], stamps: dict[str, str]) -> None:
        self._next_id += len(arrivals)
        self.store.record(
            arrivals={
                "file_id": [version.file_id for version, _ in arrivals],
                "path": [version.path for version, _ in arrivals],
                "sha256": [version.sha256 for version, _ in arrivals],
                "size_bytes": [size for _, size in arrivals],
                "run": [self.run] * len(arrivals),
            },
            presence={"file_id": [*presence], "present": [*presence.values()], "run": [self.run] * len(presence)},
        )
        self.store.replace("store.stamps", {"path": [*stamps], "stamp": [*stamps.values()]}, path=stamps)


def _fault(error: OSError) -> str:
    return f"{error.strerror}. Check {'its permissions' if isinstance(error, PermissionError) else 'its disk or share'}"


def _is_storable(path: str) -> bool:
    return path.isascii() or path.encode(errors="replace").decode() == path


def _stamp(status: os.stat_result) -> str:
    """What shows, without reading it, that a file is as it was. A copy can keep a file's mtime, but not its ctime."""
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"
