"""A workspace's vessels, found by any name that they have had."""

from collections.abc import Callable, Mapping
from datetime import datetime
from functools import partial

from ..models.core.errors import InputError
from ..models.ship.vessel import Alias, Vessel, vessel_key
from .files import Files, Source
from .files.documents import read_document


class Fleet:
    """The vessels that have a file, and the names that lead to each."""

    def __init__(self, files: Files, read: Callable[[Source], Vessel] | None = None) -> None:
        self._read_vessel = read or partial(read_document, record=Vessel)
        self.aliases: dict[str, list[tuple[Alias, Vessel]]] = {}
        self._sources: dict[str, Source] = {}
        for name in files.names("vessels", ".toml"):
            for source, vessel in files.read_all([name], self._read).values():
                self._sources[vessel.name] = source
                for alias in _names(vessel):
                    self.aliases.setdefault(vessel_key(alias.name), []).append((alias, vessel))

    def find(self, name: str, when: datetime) -> tuple[Vessel, Source] | None:
        """The vessel that had the name at that time, and its file."""
        for alias, vessel in self.aliases.get(vessel_key(name), []):
            if (alias.start or datetime.min) <= when < (alias.end or datetime.max):
                return vessel, self._sources[vessel.name]
        return None

    def _read(self, source: Source) -> tuple[Source, Vessel]:
        vessel = self._read_vessel(source)
        for alias in _names(vessel):
            for other, owner in self.aliases.get(vessel_key(alias.name), []):
                if _overlap(alias, other):
                    raise InputError(
                        f'{source.name}: "{alias.name}" already names {owner.name}, in '
                        f"{self._sources[owner.name].name}. Remove it from one file, or date both: "
                        f'{{ name = "{alias.name}", from = 2020-01-01 }} and {{ ..., until = 2020-01-01 }}.'
                    )
        return source, vessel


def _names(vessel: Vessel) -> list[Alias]:
    """Its aliases, and its own name, which holds for all time unless an alias dates it."""
    listed: Mapping[str, Alias] = {vessel_key(alias.name): alias for alias in vessel.aliases}
    return [*vessel.aliases, *([] if vessel_key(vessel.name) in listed else [Alias(name=vessel.name)])]


def _overlap(one: Alias, other: Alias) -> bool:
    start = max(one.start or datetime.min, other.start or datetime.min)
    return start < min(one.end or datetime.max, other.end or datetime.max)
