"""A workspace's declared voyages, each assembled only if a step needs more of it than is remembered.

Reading thousands of voyage files, with their routes and hulls, would take most of an ordinary night.
"""

import json
import pickle
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, fields, replace
from functools import cached_property
from pathlib import PurePosixPath

from ...analytics.transport import Declaration, Transport
from ...ingest.files import Source
from ...ingest.files.layout import HISTORY_FILES
from ...models.core.errors import InputError
from .salvage import EarlierUse, SalvagingReader
from .transports import TransportReader


@dataclass(frozen=True)
class CachedVoyage:
    """What one version of a voyage's file came to, and the names of the files that went into that."""

    sha256: str
    declaration: Declaration
    used: list[str]

    @cached_property
    def text(self) -> str:
        return json.dumps([self.sha256, vars(self.declaration), self.used])

    @classmethod
    def parse(cls, text: str) -> "CachedVoyage":
        sha256, declaration, used = json.loads(text)
        vars(remembered := cls(sha256, Declaration(**declaration), used))["text"] = text
        return remembered


_MOST_UNPACKED = 2_500
"""More than a batch has. Each takes about 20 kB, most of it for the records of its waypoints."""


class _Packed:
    """A transport in a quarter of the memory. It comes back ten times as quickly as from its file."""

    def __init__(self, transport: Transport) -> None:
        self._parts = {each.name: getattr(transport, each.name) for each in fields(transport)}
        self._own = pickle.dumps({name: self._parts.pop(name) for name in ("voyage", "route")})

    def unpacked(self) -> Transport:
        return Transport(**self._parts, **pickle.loads(self._own))


class Transports(Mapping[str, Transport]):
    def __init__(self, reader: TransportReader, remembered: Mapping[str, CachedVoyage], past: EarlierUse) -> None:
        """`remembered` is by file name, and must hold only what is still true."""
        self._files, self._design = reader.files, reader.settings.design
        self._reader = SalvagingReader(reader, past)
        self._assembled: dict[str, Transport] = {}
        self._packed: dict[str, _Packed] = {}
        self.declared: dict[str, Declaration] = {}
        self.remembered: dict[str, CachedVoyage] = {}
        """The same, with the files that had to be read."""
        for name in self._files.names("voyages", ".toml"):
            if other := self.declared.get(PurePosixPath(name).stem):
                self._files.read_all([name], _refuse_twin, other.file, other.id)
            elif known := remembered.get(name):
                self.declared[known.declaration.id], self.remembered[name] = known.declaration, known
            else:
                with self._files.recording() as used:
                    found = self._read(name)
                for transport in found:
                    self._add(transport)
                    names = [each for each, _ in used]
                    self.remembered[name] = CachedVoyage(used[0][1], self.declared[transport.id], names)
        for row in (row for name in filter(self._files.exists, HISTORY_FILES) for row in self._read(name)):
            if other := self.declared.get(row.id):
                unused = f"{row.file} has a row of the same id, which is not used. Remove one of the two."
                self.declared[row.id] = replace(other, warnings=[*other.warnings, unused])
            else:
                self._add(row)

    def new_conditions(self, voyages: Iterable[str]) -> dict[str, int]:
        """For each voyage, how many of its loading conditions need strip theory and are not those of one before it."""
        seen: set[str] = set()
        counts = {}
        for voyage in voyages:
            own = set(self.declared[voyage].computed_raos) if voyage in self.declared else set()
            counts[voyage] = len(own - seen)
            seen |= own
        return counts

    def _read(self, name: str) -> list[Transport]:
        """The voyages of a file; none if it is refused."""
        try:
            return self._reader.read(name)
        except InputError as error:
            self._files.refuse((self._files.versions(name) or [Source(name, self._files.root / name)])[0], error)
            return []

    def _add(self, transport: Transport) -> None:
        self._keep(transport)
        self.declared[transport.id] = transport.declaration(self._design)

    def _keep(self, transport: Transport) -> None:
        """As the latest to be used, for which the earliest makes room."""
        self._assembled[transport.id] = transport
        if len(self._assembled) > _MOST_UNPACKED:
            earliest = self._assembled.pop(next(iter(self._assembled)))
            if earliest.id not in self._packed:
                self._packed[earliest.id] = _Packed(earliest)

    def __getitem__(self, voyage: str) -> Transport:
        if voyage in self._assembled:
            transport = self._assembled.pop(voyage)
        elif voyage in self._packed:
            transport = self._packed[voyage].unpacked()
        else:
            [transport] = self._reader.read(self.declared[voyage].file)
        self._keep(transport)
        return transport

    def __iter__(self) -> Iterator[str]:
        return iter(self.declared)

    def __len__(self) -> int:
        return len(self.declared)


def _refuse_twin(source: Source, other_file: str, voyage: str) -> None:
    raise InputError(f'{source.name}: {other_file} already has the id "{voyage}". Rename one of them.')
