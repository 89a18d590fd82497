"""Publishing where `warehouse.duckdb` is a file and no link, as on Windows.

There a client that has the file open for writing keeps every other program from reading it, and an old client keeps
it from being replaced. So Hindsea has a copy of its own, which its commands read, and which no client can hold up.
"""

import shutil
import sys
from contextlib import suppress
from pathlib import Path

from .copies import Copy, log_of
from .durable import replacing
from .workspace import Workspace

BEHIND = (
    "warehouse.duckdb: A program had it open, so it lacks the last run. Close it, and the next run replaces it, with "
    "your own tables. The reports, `hindsea sql` and `hindsea.warehouse.connect()` have the last run already."
)


class OwnCopies:
    """Each has a name that none had before, since DuckDB gives a process the database it has open under a name."""

    def __init__(self, workspace: Workspace) -> None:
        self._warehouse, self._folder = workspace.warehouse, workspace.published / "own"
        self._behind = self._folder / "behind"

    def newest(self) -> Path | None:
        found = (path for path in self._folder.glob(f"*/{self._warehouse.name}") if path.parent.name.isdecimal())
        return max(found, key=lambda path: int(path.parent.name), default=None)

    def is_ahead(self) -> bool:
        """Whether the newest has a run that `warehouse.duckdb` lacks."""
        return self._behind.exists()

    def add(self, database: Path) -> None:
        """Keep a copy of a closed database, which is ahead until `take_over` succeeds."""
        newest = self.newest()
        number = int(newest.parent.name) + 1 if newest else 1
        with replacing(self._folder / str(number) / self._warehouse.name) as draft:
            shutil.copyfile(database, draft)
        with replacing(self._behind) as draft:
            draft.touch()
        # The one before stays, for a reader that has chosen it and not yet opened it.
        for folder in self._folder.glob("[0-9]*"):
            if folder.name not in (str(number), str(number - 1)):
                shutil.rmtree(folder, ignore_errors=True)

    def take_over(self, new: Path) -> None:
        """Give a copy or a link the name `warehouse.duckdb`, unless a client prevents that."""
        try:
            log_of(self._warehouse).unlink(missing_ok=True)
            self._replace(new)
        except PermissionError:
            if not self.is_ahead():
                raise
            return
        self._behind.unlink(missing_ok=True)
        if self._warehouse.is_symlink():
            shutil.rmtree(self._folder, ignore_errors=True)

    def _replace(self, new: Path) -> None:
        """Windows replaces no open file, but renames and deletes one whose clients allow that, as DuckDB 2 does."""
        try:
            new.replace(self._warehouse)
        except PermissionError:
            if not (newest := self.newest()):
                raise
            retired = self._warehouse.replace(newest.with_name("retired.duckdb"))
            if is_held(Copy.at(retired)):  # a writer has come since the last look
                retired.replace(self._warehouse)
                raise
            new.replace(self._warehouse)
            with suppress(PermissionError):
                retired.unlink()

    def to_read(self) -> Path | None:
        """The newest, unless there is none or the warehouse has work that analysts have done since."""
        newest = self.newest()
        if newest is None or self.is_ahead():
            return newest
        try:
            return newest if Copy.at(newest).stamp() == Copy.at(self._warehouse).stamp() else None
        except PermissionError:
            return newest


def is_held(warehouse: Copy) -> bool:
    """Whether a client has it open for writing. To replace it then would lose what that client commits later."""
    try:
        warehouse.stamp()
    except OSError as error:
        return sys.platform == "win32" and isinstance(error, PermissionError)
    return warehouse.is_open_for_writing()
