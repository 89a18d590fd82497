"""The published copies of the database as files: their logs, who has them open, and what is on record about them."""

import errno
import hashlib
import json
import shutil
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Self

import duckdb

from .durable import replacing
from .schema import OFFLINE
from .tables import literal
from .workspace import Workspace

_HEADER_BYTES = 3 * 4096
"""DuckDB's headers, which count its checkpoints."""

_LEDGER = "ledger.json"
_TRIES = 5


def log_of(database: Path) -> Path:
    return database.with_name(f"{database.name}.wal")


@dataclass
class Copy:
    path: Path
    log: Path
    """Where a client's commits are until it makes a checkpoint, as it does on closing."""

    @classmethod
    def at(cls, path: Path) -> Self:
        return cls(path, log_of(path))

    def stamp(self) -> str:
        """Changes with each commit, and takes no longer for a large file than for a small one."""
        hashed = hashlib.blake2b(self._header() + str(self.path.stat().st_size).encode(), digest_size=12)
        with suppress(FileNotFoundError):
            hashed.update(self.log.read_bytes())
        return hashed.hexdigest()

    def is_open_for_writing(self) -> bool:
        try:
            with duckdb.connect(config=OFFLINE) as connection:
                connection.execute(f"ATTACH {literal(str(self.path))} AS probed (TYPE duckdb, READ_ONLY)")
        except duckdb.Error as error:
            # By this process, by another, or by another on Windows.
            return any(words in str(error) for words in ("already attached", "Could not set lock", "already open"))
        return False

    def snapshot(self, target: Path) -> Path:
        """Copy it with all that has been committed, even while a client writes."""
        for _ in range(_TRIES):
            header = self._header()
            shutil.copyfile(self.path, target)
            log_of(target).unlink(missing_ok=True)
            with suppress(FileNotFoundError):
                shutil.copyfile(self.log, log_of(target))
            if self._header() == header:
                return target
        raise OSError(errno.EBUSY, "a program is writing to it without a pause", str(self.path))

    def _header(self) -> bytes:
        with self.path.open("rb") as stream:
            return stream.read(_HEADER_BYTES)


@dataclass(frozen=True)
class Seen:
    """A copy, as it was when the analysts' work in it was last accounted for."""

    stamp: str = ""
    work: str = ""
    """The fingerprint of that work; empty if there was none."""
    edition: int = 0
    """Shared by copies whose work was carried from one to the next with no change. Negative if it was set aside."""


@dataclass
class Ledger:
    """What the run that published a copy knew. It lies beside that copy, so the swap of the link commits both."""

    own: Seen = Seen()
    older: dict[str, Seen] = field(default_factory=dict)
    """The copies that were left in place, by folder."""
    remarks: list[str] = field(default_factory=list)
    """About the analysts' work in this copy."""
    kept: dict[str, str] = field(default_factory=dict)
    """What to say about each file that was kept aside, by its name."""

    @classmethod
    def read(cls, folder: Path) -> Self:
        """An empty one, which assumes nothing, where it is missing or damaged."""
        try:
            found = json.loads((folder / _LEDGER).read_bytes())
            older = {name: Seen(**seen) for name, seen in found["older"].items()}
            return cls(Seen(**found["own"]), older, found["remarks"], found["kept"])
        except (OSError, ValueError, LookupError, TypeError):
            return cls()

    def write(self, folder: Path) -> None:
        with replacing(folder / _LEDGER) as draft:
            draft.write_text(json.dumps(asdict(self)), encoding="utf-8")

    def warnings(self, workspace: Workspace) -> list[str]:
        """A file that was kept aside is mentioned for as long as it is there."""
        kept = [text for name, text in self.kept.items() if (workspace.root / name).exists()]
        return [f"{workspace.warehouse.name}: {text}" for text in (*kept, *self.remarks)]
