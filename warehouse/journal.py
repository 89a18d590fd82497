"""The journal: what happened, in order, that the archived files alone cannot tell.

It is a file of JSON lines. The first gives the format's version. Each other line is one entry, which adds rows
to one or more tables of the database's `journal` schema: {table: {column: [values]}}. An entry counts once its
line is whole, so a crash loses all of it or none. Each entry also gives its own format, so that an older Hindsea
refuses a journal that a newer one has added to.
"""

import json
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from ..models.core.errors import WorkspaceError
from .durable import replacing
from .workspace import FORMAT_VERSION, refuse_newer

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
