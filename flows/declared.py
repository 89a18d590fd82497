"""A workspace's declared voyages, each assembled only if a step needs more of it than is remembered.

Reading thousands of voyage files, with their routes and hulls, would take most of an ordinary night.
"""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import PurePosixPath

from ..analytics.transport import Declaration, Transport
from ..ingest.files import Source
from ..models.records.errors import InputError
from .transports import TransportReader


@dataclass(frozen=True)
class Remembered:
    """What one version of a voyage's file came to, and the names of the files that went into that."""

    sha256: str
    declaration: Declaration
    used: list[str]

    @cached_property
    def text(self) -> str:
        return json.dumps([self.sha256, vars(self.declaration), self.used])

    @classmethod
    def parse(cls, text: str) -> "Remembered":
        sha256, declaration, used = json.loads(text)
        vars(remembered := cls(sha256, Declaration(**declaration), used))["text"] = text
        return remembered


class Transports(Mapping[str, Transport]):
    def __init__(self, reader: TransportReader, remembered: Mapping[str, Remembered]) -> None:
        """`remembered` is by file name, and must hold only what is still true."""
        self._reader = reader
        self._assembled: dict[str, Transport] = {}
        self.declared: dict[str, Declaration] = {}
        self.remembered: dict[str, Remembered] = {}
        """The same, with the files that had to be read."""
        for name in reader.files.names("voyages", ".toml"):
            if (known := remembered.get(name)) and known.declaration.id not in self.declared:
                self.declared[known.declaration.id], self.remembered[name] = known.declaration, known
                continue
            with reader.files.recording() as used:
                found = reader.files.read_all([name], self._read_new)
            for transport in found.values():
                self._add(transport)
                self.remembered[name] = Remembered(used[0][1], self.declared[transport.id], [each for each, _ in used])
        for row in reader.history():
            if other := self.declared.get(row.id):
                unused = f"{row.file} has a row of the same id, which is not used. Remove one of the two."
                self.declared[row.id] = replace(other, warnings=[*other.warnings, unused])
            else:
                self._add(row)

    def _read_new(self, source: Source) -> Transport:
        if other := self.declared.get(PurePosixPath(source.name).stem):
            raise InputError(f'{source.name}: {other.file} already has the id "{other.id}". Rename one of them.')
        return self._reader.read(source)

    def _add(self, transport: Transport) -> None:
        self._assembled[transport.id] = transport
        self.declared[transport.id] = transport.declaration(self._reader.settings.design)

    def __getitem__(self, voyage: str) -> Transport:
        if voyage not in self._assembled:
            self._assembled[voyage] = self._reader.files.read(self.declared[voyage].file, self._reader.read)
        return self._assembled[voyage]

    def __iter__(self) -> Iterator[str]:
        return iter(self.declared)

    def __len__(self) -> int:
        return len(self.declared)
