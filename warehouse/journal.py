"""The journal: what happened, in order, that the archived files alone cannot tell.

It is a file of JSON lines. The first gives the format's version. Each other line is one entry, which adds rows
to one or more tables of the database's `journal` schema: {table: {column: [values]}}. An entry counts once its
line is whole, so a crash loses all of it or none. Each entry also gives its own format, so that an older Hindsea
refuses a journal that a newer one has added to.
"""

import json
import os
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import duckdb

from ..models.core.errors import WorkspaceError, first_few
from .durable import replacing
from .schema import OFFLINE
from .tables import query_text
from .workspace import FORMAT_VERSION, Workspace, refuse_newer

Entry = Mapping[str, Mapping[str, list[Any]]]

_RESTORE = "Restore the folder .hindsea from a backup, then run `hindsea rebuild`."


class Journal:
    def __init__(self, path: Path) -> None:
        self._path = path

    def create(self) -> None:
        with replacing(self._path) as draft:
            draft.write_bytes(json.dumps({"format": FORMAT_VERSION}).encode() + b"\n")

    def entries(self, offset: int) -> Iterator[tuple[Entry, int]]:
        """The whole entries from a byte offset on, each with the offset of its end."""
        with self._path.open("rb") as stream:
            header = stream.readline()
            refuse_newer(self._parse(header, 0).get("format", 0), self._path)
            if offset > os.fstat(stream.fileno()).st_size:
                raise WorkspaceError(f"{self._path} is cut short: the database remembers more of it. {_RESTORE}")
            offset = stream.seek(max(offset, len(header)))
            for line in stream:
                if not line.endswith(b"\n"):
                    return
                entry = self._parse(line, offset)
                offset += len(line)
                refuse_newer(entry.pop("format", 0), self._path)
                yield entry, offset

    def append(self, entry: Entry, offset: int) -> None:
        """Add an entry after the last whole one, which ends at `offset`, over anything that a crash left there."""
        line = json.dumps({"format": FORMAT_VERSION, **entry}, separators=(",", ":"), default=str).encode() + b"\n"
        with self._path.open("r+b") as stream:
            stream.truncate(stream.seek(max(offset, len(stream.readline()))))
            stream.write(line)
            stream.flush()
            os.fsync(stream.fileno())

    def _parse(self, line: bytes, offset: int) -> dict[str, Any]:
        try:
            if isinstance(entry := json.loads(line), dict):
                return entry
        except ValueError:
            pass
        raise WorkspaceError(f"{self._path} is damaged in the line at byte {offset}. {_RESTORE}")


_MOST_NAMED = 5


def note_length(workspace: Workspace, length: int) -> None:
    with replacing(workspace.journal_length, durable=False) as draft:
        draft.write_text(str(length), encoding="ascii")


def refuse_cut_journal(workspace: Workspace) -> None:
    """Raise if the writer's database, the published one or the noted length knows of more than the journal holds."""
    length = workspace.journal.stat().st_size
    witnesses = [workspace.database, workspace.warehouse.resolve(), workspace.journal_length]
    lost = _lost_by(witnesses[0], workspace) or _lost_by(witnesses[1], workspace)
    with suppress(OSError, ValueError):
        if not lost and (missing := int(workspace.journal_length.read_text(encoding="ascii")) - length) > 0:
            lost = f"its last {missing:,} bytes, with the files, predictions and verdicts that they record"
    if lost:
        raise WorkspaceError(
            f"{workspace.journal} is cut short. To go on from it would lose {lost}. Restore the journal from a backup. "
            f"If there is none, move {workspace.warehouse.name}, and {workspace.database.name} and "
            f"{workspace.journal_length.name} in .hindsea, to another folder, and run again. Nothing was changed."
        )


def _lost_by(database: Path, workspace: Workspace) -> str | None:
    """What a database has that the journal lacks. A database that cannot be read tells nothing."""
    if not database.is_file():
        return None
    with suppress(duckdb.Error), duckdb.connect(database, read_only=True, config=OFFLINE) as connection:
        [(offset,)] = connection.execute(query_text("published_offset")).fetchall()
        if offset <= workspace.journal.stat().st_size:
            return None
        held = dict.fromkeys(("starts", "arrivals", "revisions", "choices"), 0)
        for entry, _ in Journal(workspace.journal).entries(0):
            for table in held.keys() & entry.keys():
                held[table] += len(entry[table]["run"])
        [(runs, files, revisions, frozen)] = connection.execute(query_text("beyond_journal"), held).fetchall()
        parts = {"runs": runs, "files": files, "the predictions of": revisions, "the frozen predictions of": frozen}
        return (
            "; ".join(f"{name} {first_few(found, _MOST_NAMED)}" for name, found in parts.items() if found)
            or "its last entries"
        )
    return None
