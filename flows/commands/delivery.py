"""Copying the logs that `hindsea run` is given into the inbox."""

import os
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ...ingest.files import Source
from ...ingest.files.disk import is_users_file, walk
from ...ingest.files.layout import Layout
from ...models.core.errors import InputError
from ...warehouse.durable import replacing
from ...warehouse.intake import Intake
from ...warehouse.store import Store
from ...warehouse.workspace import INBOX, Workspace


@contextmanager
def deliver(workspace: Workspace, paths: Sequence[Path], *, replace: bool) -> Iterator[None]:
    """Copy all of the files, or none, and hold the workspace's lock for the block."""
    sources = _sources(workspace, paths)
    with workspace.locked():
        layout = Layout(workspace.root)
        if sources or not os.path.lexists(layout.path(INBOX)):
            layout.names(INBOX)
        for source in sources:
            if (obstacle := layout.covering(source.name)) and obstacle.name == obstacle.covers:
                raise InputError(f"{obstacle.reason} Nothing was copied.")
        if not layout.covering(INBOX) and not os.path.lexists(layout.path(INBOX)):
            workspace.inbox.mkdir()
        if sources and not replace:
            _refuse_to_overwrite(workspace, sources)
        for source in sources:
            if _on_disk(workspace, source.name) != source.sha256:
                with replacing(layout.path(source.name)) as draft:
                    shutil.copyfile(source.path, draft)
        yield


def _sources(workspace: Workspace, paths: Sequence[Path]) -> list[Source]:
    """Each file under the name that it will have. A folder keeps its name and what is in it."""
    sources: dict[str, Source] = {}
    for path in paths:
        if not path.exists():
            raise InputError(f"{path}: there is no such file. Nothing was copied.")
        if path.resolve().is_relative_to(os.path.realpath(Layout(workspace.root).path(INBOX))):
            continue
        if workspace.root.resolve().is_relative_to(path.resolve()):
            raise InputError(f"{path} holds the workspace itself. To run a workspace, name it with -w.")
        if path.is_file() and not is_users_file(path.name):
            raise InputError(f"{path} is named like a hidden or temporary file, which runs pass over. Rename it.")
        path = path.resolve() if path.is_dir() else path
        for name in _files_in(path) if path.is_dir() else [path.name]:
            source = Source(f"{INBOX}/{name}", path.parent / name)
            if sources.setdefault(source.name, source).sha256 != source.sha256:
                raise InputError(
                    f"{source.path} and {sources[source.name].path} differ, and would both become {source.name}. "
                    "Rename one, or name their folders instead. Nothing was copied."
                )
    return list(sources.values())


def _files_in(folder: Path) -> list[str]:
    listing = walk(folder)
    for name, fault in listing.faults.items():
        raise InputError(f"{folder / name} cannot be read: {fault}. Nothing was copied.")
    return [f"{folder.name}/{name}" for name in listing.files]


def _on_disk(workspace: Workspace, name: str) -> str | None:
    path = Layout(workspace.root).path(name)
    return Source(name, path).sha256 if path.is_file() else None


def _refuse_to_overwrite(workspace: Workspace, sources: Sequence[Source]) -> None:
    # A log that has left the inbox still has its rows in the warehouse, and its name is still taken.
    with Store.open(workspace) as store, store.transaction():
        archived = {path: versions[0].sha256 for path, versions in Intake(store, None).versions.items()}
    for source in sources:
        if (_on_disk(workspace, source.name) or archived.get(source.name, source.sha256)) != source.sha256:
            raise InputError(
                f"{source.path}: the workspace has a different {source.name}. If this is its new version, add "
                "--replace; if it is another log, rename it. Nothing was copied."
            )
