"""How to read a log that has been moved, or has left the inbox: housekeeping must not change what it says."""

import posixpath
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cache

from ...models.core.errors import InputError
from ...models.logs.mapping import LogMapping
from ...models.ship.vessel import vessel_key
from ..files import Files
from ..files.documents import read_document
from .coded.fm13 import file_date
from .log import Hints, MappingFile
from .mappings import mapping_for, matches
from .reading import LogHints


@dataclass(frozen=True)
class Whereabouts:
    """Where one version of a log has been."""

    paths: tuple[str, ...]
    """Earliest first. The last is where it is now, or was last."""
    old_mappings: tuple[tuple[str, str], ...] = ()
    """The name and hash of the mappings that were in the inbox when it left a path."""
    is_gone: bool = False
    """Whether its path is empty now."""
    copies: tuple[str, ...] = ()
    """Other paths of the same bytes, which may give what a reading lacks."""


class MovedLogs:
    def __init__(self, files: Files, hints: LogHints, ships: Collection[str]) -> None:
        """`ships` are the keys of those that have a vessel's file or a declared voyage."""
        self._files, self._hints, self._ships = files, hints, ships
        self._old_mapping = cache(self._read_old_mapping)

    def ways_to_read(self, where: Whereabouts) -> list[tuple[str, Hints]]:
        """The names and hints to try, in order. Raises `InputError` if its mapping is broken.

        It is read as at its first path, unless a later one says more: the folder of a known ship, or another month.
        """
        mapping, first = self._mapping(where), where.paths[0]
        for path in where.paths[1:]:
            if self._known_ship(path) not in (None, self._known_ship(first)) or _names_another_month(path, first):
                first = path
        paths = dict.fromkeys((first, *where.paths, *where.copies))
        return [(path, self._hints.with_given(path, mapping)) for path in paths]

    def are_two_logs(self, path: str, other: str, *, came_together: bool) -> bool:
        """Whether the same bytes, at two paths at once, are meant to be read in two ways."""
        try:
            hints = self._hints.for_file(path), self._hints.for_file(other)
        except InputError:
            return True
        if hints[0].mapping not in (None, hints[1].mapping):
            return True
        known = self._known_ship(path), self._known_ship(other)
        return hints[0] != hints[1] and (all(known) or (came_together and not any(known)))

    def _known_ship(self, path: str) -> str | None:
        key = vessel_key(self._hints.with_given(path, None).vessel or "")
        return key if key in self._ships else None

    def _mapping(self, where: Whereabouts) -> MappingFile | None:
        """That of its latest path which has one. Where it has left that path, the mapping that it had there serves."""
        old = [found for name, sha256 in where.old_mappings if (found := self._old_mapping(name, sha256))]
        for path in reversed(where.paths):
            if found := self._hints.mapping_of(path):
                return _with_its_old_month(found, [each for each in old if matches(each, path)], where)
            if (where.is_gone or path != where.paths[-1]) and (found := mapping_for(path, old)):
                return found
        return None

    def _read_old_mapping(self, name: str, sha256: str) -> MappingFile | None:
        try:
            mapping = read_document(self._files.version(name, sha256), LogMapping)
        except InputError:
            return None
        return MappingFile(name, mapping.files, mapping)


def _with_its_old_month(found: MappingFile, old: list[MappingFile], where: Whereabouts) -> MappingFile:
    """A mapping's month moves on with a file that is overwritten each month, whose earlier versions keep theirs."""
    months = [each.mapping.month for each in old if each.name == found.name and each.mapping and each.mapping.month]
    if where.is_gone or not (months and found.mapping):
        return found
    return replace(found, mapping=found.mapping.model_copy(update={"month": months[-1]}))


def _names_another_month(path: str, first: str) -> bool:
    try:
        now, before = (file_date(posixpath.basename(name), Hints(), ())[0] for name in (path, first))
    except InputError:
        return False
    return now != before
