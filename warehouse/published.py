"""`warehouse.duckdb`: a finished copy of the writer's database, which analysts may hold open for as long as they like.

Each copy has a folder of its own, and `warehouse.duckdb` is a link that is swapped to the newest. So the log
that a killed read-write client leaves beside one copy is never applied to the next. Where links cannot be made,
as on Windows, the copy itself takes that name: see `unlinked.py`. What analysts have made in one copy is carried over
to the next.
"""

import errno
import os
import shutil
import tempfile
import weakref
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection

from ..models.core.errors import WorkspaceError
from .copies import Copy, Ledger, log_of
from .durable import replacing, sync
from .handover import Handover
from .schema import OFFLINE, format_version
from .unlinked import BEHIND, OwnCopies, is_held
from .workspace import Workspace


def publish(workspace: Workspace, database: Path) -> None:
    """Publish a database that is closed. `warnings` then has what analysts need to know."""
    _require_closed(database)
    workspace.published.mkdir(exist_ok=True)
    folders, in_use = _folders(workspace), _folder_in_use(workspace)
    current, older = _copies(workspace, folders, in_use)
    unlinked = current if current and current.path == workspace.warehouse else None
    own = OwnCopies(workspace)
    if unlinked and is_held(unlinked):
        own.add(database)
        return
    state, link_log = _state(unlinked), log_of(workspace.warehouse)
    number = max((int(folder.name) for folder in folders), default=0) + 1
    copy, scratch = workspace.published / str(number) / workspace.warehouse.name, workspace.published / "scratch"
    shutil.rmtree(scratch, ignore_errors=True)
    scratch.mkdir()
    try:
        handover = Handover(workspace, Ledger.read(in_use) if in_use else Ledger(), scratch, number)
        # The one in use stays through the swap, for a client that has followed the link and not yet opened it.
        handover.survey(current, older)
        if current and link_log.exists() and all(each.log != link_log for each in (current, *older)):
            handover.keep_second_log(Copy(current.path, link_log))
        with replacing(copy) as draft:
            ledger = handover.fill(draft, database)
            _require_closed(draft)
            ledger.write(copy.parent)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
    sync(workspace.published)
    link = _link_to(copy, workspace.warehouse)
    if unlinked or link is None:
        own.add(copy)
    if unlinked and (is_held(unlinked) or _state(unlinked) not in (state, None)):
        return
    for each in (current, *older):
        if each and each is not unlinked and each.log != log_of(each.path) and each.log.exists():
            each.log.replace(log_of(each.path))
    own.take_over(link or copy)
    sync(workspace.root)
    for folder in folders:
        if not (folder / workspace.warehouse.name).exists():
            shutil.rmtree(folder, ignore_errors=True)


def publish_with_warnings(workspace: Workspace, database: Path) -> tuple[list[str], list[str]]:
    """Publish, and return the warnings that stood before, and the new ones."""
    before = [text for text in warnings(workspace) if text != BEHIND]
    publish(workspace, database)
    return before, [text for text in dict.fromkeys(warnings(workspace)) if text not in before]


def warnings(workspace: Workspace) -> list[str]:
    """The current warnings about the warehouse's file, and the analysts' own work in it."""
    folder, behind = _folder_in_use(workspace), [BEHIND] if OwnCopies(workspace).is_ahead() else []
    return behind + (Ledger.read(folder).warnings(workspace) if folder else [])


def _require_closed(database: Path) -> None:
    if log_of(database).exists():
        # Closing gives no error when its last writes fail. They are safe in the log, but not in the file.
        raise OSError(errno.EIO, "its last changes could not be written", str(database))


def _folders(workspace: Workspace) -> list[Path]:
    """The folders of the published copies, the oldest first."""
    found = (folder for folder in workspace.published.glob("*") if folder.name.isdecimal())
    return sorted(found, key=lambda folder: int(folder.name))


def _folder_in_use(workspace: Workspace) -> Path | None:
    """The folder that the link leads to, or with no link the last that was finished."""
    folders, target = _folders(workspace), Path(os.path.realpath(workspace.warehouse)).parent
    linked = [folder for folder in folders if folder.resolve() == target]
    return max(
        linked or [folder for folder in folders if Ledger.read(folder).own.stamp], key=folders.index, default=None
    )


def _copies(workspace: Workspace, folders: list[Path], in_use: Path | None) -> tuple[Copy | None, list[Copy]]:
    """The copy that analysts open now, or did until its link was deleted, and the others."""
    warehouse = workspace.warehouse
    copies = {folder: Copy.at(folder / warehouse.name) for folder in folders if (folder / warehouse.name).exists()}
    current = copies.get(in_use) if in_use else None
    if warehouse.exists() and not (current and warehouse.is_symlink() and warehouse.samefile(current.path)):
        return Copy(warehouse, log_of(warehouse.resolve() if warehouse.is_symlink() else warehouse)), list(
            copies.values()
        )
    if current and log_of(warehouse).exists():
        # Older clients put the log beside the link, whichever copy that led to when they connected.
        unlogged = [copy for copy in copies.values() if not copy.log.exists()]
        owner = next((copy for copy in reversed(unlogged) if copy.is_open_for_writing()), current)
        if owner in unlogged:
            owner.log = log_of(warehouse)
    return current, [copy for copy in copies.values() if copy is not current]


def _state(unlinked: Copy | None) -> str | None:
    """The stamp of a warehouse that is no link, if it can be read."""
    try:
        return unlinked.stamp() if unlinked else None
    except OSError:
        return None


def _link_to(copy: Path, warehouse: Path) -> Path | None:
    """A hidden link that can take the warehouse's name, where links can be made."""
    link = warehouse.with_name(f".{warehouse.name}.part")
    link.unlink(missing_ok=True)
    try:
        link.symlink_to(copy.relative_to(warehouse.parent))
    except OSError:
        return None
    return link


def connect(workspace: str | os.PathLike[str] = ".") -> DuckDBPyConnection:
    """A read-only DuckDB connection to a workspace's warehouse, as its last run published it."""
    place = Workspace(Path(workspace))
    if not place.warehouse.is_file():
        place.require()
        raise WorkspaceError(f"{place.warehouse} has not been published. `hindsea run` publishes it.")
    try:
        connection = _open_newest(place)
    except duckdb.Error as error:
        raise WorkspaceError(f"{place.warehouse} cannot be opened: {error}\n`hindsea run` makes it again.") from error
    connection.execute("SET enable_progress_bar = false")  # it would print among a query's rows
    format_version(connection, place.warehouse)
    return connection


def _open_newest(place: Workspace) -> DuckDBPyConnection:
    own = OwnCopies(place)
    path = own.to_read()
    if path is None and own.newest():
        return _open_snapshot(place.warehouse)  # this process may have an earlier warehouse open under that name
    path = (path or place.warehouse).resolve()
    try:
        return duckdb.connect(path, read_only=True, config=OFFLINE)
    except (duckdb.IOException, duckdb.ConnectionException):
        return _open_snapshot(path)  # a client that has the file open for writing locks all others out


def _open_snapshot(path: Path) -> DuckDBPyConnection:
    folder = tempfile.TemporaryDirectory(prefix="hindsea-", ignore_cleanup_errors=True)
    connection = duckdb.connect(Copy.at(path).snapshot(Path(folder.name, path.name)), read_only=True, config=OFFLINE)
    weakref.finalize(connection, folder.cleanup)
    return connection
