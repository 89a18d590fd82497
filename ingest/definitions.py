"""A workspace's settings and vessels."""

from collections.abc import Callable, Mapping
from datetime import datetime
from functools import partial

from ..models.core.errors import InputError
from ..models.settings import Settings
from ..models.ship.vessel import Alias, Vessel, vessel_key
from .documents import read_document
from .files import Files, Source
from .misplaced import OVERRIDES_FILE, SETTINGS_FILE

__all__ = ["OVERRIDES_FILE", "SETTINGS_FILE", "Fleet", "load_settings"]


def load_settings(files: Files) -> Settings:
    """Raises where the file has never been good, since the defaults would give other numbers than the user's."""
    if files.exists(SETTINGS_FILE):
        return files.read(SETTINGS_FILE, read_document, Settings)
    if obstacle := files.obstacle(SETTINGS_FILE):
        raise InputError(f"{obstacle.reason} The defaults are not used in its place.")
    return Settings()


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
