"""Where everything is in a workspace, and the lock that allows one writer."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from ..models.core.errors import WorkspaceError

if TYPE_CHECKING:
    from filelock import BaseFileLock

FORMAT_VERSION = 2
"""Of the journal and the database. Each version has a folder of migrations."""

INBOX = "inbox"

_LEAST_WAIT_S = 0.5
"""`is_held` takes a lock for an instant, which must not turn a run away."""


@dataclass(frozen=True)
class Workspace:
    root: Path

    @property
    def inbox(self) -> Path:
        return self.root / INBOX

    @property
    def reports(self) -> Path:
        return self.root / "reports"

    @property
    def warehouse(self) -> Path:
        """What analysts open."""
        return self.root / "warehouse.duckdb"

    @property
    def private(self) -> Path:
        return self.root / ".hindsea"

    @property
    def archive(self) -> Path:
        return self.private / "archive"

    @property
    def journal(self) -> Path:
        return self.private / "journal.jsonl"

    @property
    def journal_length(self) -> Path:
        """How long the journal was when a run last ended, by which one that is cut short is known."""
        return self.private / "journal.length"

    @property
    def database(self) -> Path:
        """The writer's own file. Any reader would lock the writer out of it."""
        return self.private / "writer.duckdb"

    @property
    def published(self) -> Path:
        return self.private / "published"

    @property
    def cache(self) -> Path:
        return self.private / "cache"

    @property
    def forecasts_read(self) -> Path:
        """What the last run read of the forecasts, which are not archived."""
        return self.private / "forecasts.json"

    @property
    def settled(self) -> Path:
        """What must stay as it is for a night to have nothing to do."""
        return self.private / "settled.json"

    @property
    def prefect_home(self) -> Path:
        return self.private / "prefect"

    @property
    def service(self) -> Path:
        """What `hindsea serve` tells other commands about itself."""
        return self.private / "serve.json"

    @property
    def service_lock(self) -> Path:
        return self.private / "serve.lock"

    def require(self) -> None:
        """Raise unless the workspace has had a run."""
        if not self.journal.is_file():
            raise WorkspaceError(
                f"{self.root.absolute()} holds no warehouse yet. Make one with `hindsea run`, "
                "or name another workspace with -w."
            )

    def is_busy(self) -> bool:
        """Whether a command is writing to the workspace now."""
        return is_held(self.private / "lock")

    @contextmanager
    def turn(self, wait_s: float, say: Callable[[str], None]) -> Iterator[None]:
        """Hold the writer's lock, and say so if that means waiting."""
        if wait_s and self.is_busy() and not self._lock().is_locked:
            say("Waiting for another Hindsea command to finish")
        with self.locked(wait_s):
            yield

    def _lock(self) -> "BaseFileLock":
        from filelock import FileLock  # it loads asyncio, which a command that only reads can do without

        return FileLock(self.private.resolve() / "lock", is_singleton=True)

    @contextmanager
    def locked(self, wait_s: float = 0) -> Iterator[None]:
        """Hold the writer's lock. A thread may take it again, and the system frees it if the process dies."""
        from filelock import Timeout

        if self.root.exists() and not self.root.is_dir():
            raise WorkspaceError(f"{self.root} is a file, and a workspace is a folder. Name a folder with -w.")
        self.private.mkdir(parents=True, exist_ok=True)
        lock = self._lock()
        try:
            lock.acquire(timeout=max(wait_s, _LEAST_WAIT_S))
        except Timeout:
            waited = f", still after {wait_s:g} s" if wait_s else ""
            raise WorkspaceError(
                f"Another Hindsea command is writing to {self.root.absolute()}{waited}. Nothing was changed. "
                "Try again when it has finished; `hindsea run --wait-s SECONDS` waits for that."
            ) from None
        try:
            yield
        finally:
            lock.release()


def is_held(lock: Path) -> bool:
    """Whether any process holds a lock. A monitor that may only read the workspace can ask."""
    from filelock import FileLock, Timeout

    try:
        if sys.platform == "win32":
            with FileLock(lock, timeout=0) if lock.exists() else nullcontext():
                return False
        import fcntl

        with lock.open("rb") as stream:
            fcntl.flock(stream, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except FileNotFoundError:
        return False
    except (BlockingIOError, Timeout):
        return True
    return False


def refuse_newer(version: int, path: Path | str) -> None:
    if version > FORMAT_VERSION:
        raise WorkspaceError(
            f"{path} has format version {version}, and this Hindsea reads up to version {FORMAT_VERSION}. "
            "Upgrade Hindsea. Nothing was changed."
        )
