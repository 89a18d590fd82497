"""What mapping files and folders say about the logs beside them."""

import os
import posixpath
import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from ...models.core.errors import InputError
from ...models.core.months import MONTH_WORD
from ...models.logs.mapping import LogMapping, any_fits
from ..files import Files, Source
from ..files.documents import read_document, read_keys
from ..files.layout import Layout, Obstacle
from ..files.misplaced import MAPPING, OVERRIDES_FILE, SETTINGS_FILE, kind_of
from .log import Hints, MappingFile

INBOX = "inbox"

_NO_SHIP = re.compile(
    r"(?:[\W\d_]|q[1-4]|in(?:box|coming)?|deck|noon|logs?|logbooks?|reports?|archived?|old|new|data|files?|exports?"
    r"|misc|fleet|ships|vessels|weather|voy(?:ages?)?|week|csv|excel|xlsx?|nmea|imm[at]|bbxx|icoads|ovd|motions?|mru"
    rf"|{MONTH_WORD})*+",
    re.IGNORECASE,
)
_IMO_NUMBER = re.compile(r"[5-9][0-9]{6}")


def read_mappings(files: Files) -> tuple[list[MappingFile], dict[str, str]]:
    """The inbox's mappings, broken ones included, and what is wrong with each of those."""
    mappings, faults = [], {}
    for name in files.names(INBOX, ".toml"):
        if _is_misplaced(name, files):
            continue
        try:
            mapping = files.read(name, read_document, LogMapping)
            mappings.append(MappingFile(name, mapping.files, mapping))
        except InputError as error:
            mappings.append(MappingFile(name, _patterns_of_broken(files.versions(name)), None))
            faults[name] = str(error)
    return mappings, faults


def _is_misplaced(name: str, files: Files) -> bool:
    """Whether it is another kind of file, which is refused for its place. Unlike a broken mapping, it blocks no log."""
    kinds = {kind_of(source.path) for source in files.versions(name)}
    has_reserved_name = posixpath.basename(name).lower() in (SETTINGS_FILE, OVERRIDES_FILE)
    return MAPPING not in kinds and (has_reserved_name or None not in kinds)


def awaited_mapping(name: str, layout: Layout, is_archived: Callable[[str], bool]) -> Obstacle | None:
    """What keeps a mapping that may be meant for a log from being read. Without it, the log could be misread."""
    if name.lower().endswith(".toml"):
        return None
    for obstacle in layout.obstacles.values():
        meant = obstacle.covers or ""
        if meant.startswith(f"{INBOX}/") and meant.lower().endswith(".toml") and layout.hides(meant):
            path = layout.path(obstacle.name)
            if is_archived(meant) or not in_reach(MappingFile(meant, (), None), name):
                continue
            patterns = _patterns_of_broken([Source(meant, path)] if os.path.isfile(path) else [])  # noqa: PTH113 (must not raise)
            if matches(MappingFile(meant, patterns, None), name) and kind_of(path) in (MAPPING, None):
                return obstacle
    return None


def _patterns_of_broken(versions: Sequence[Source]) -> tuple[str, ...]:
    """The logs that a broken mapping was meant for: all in its folder, unless it still says which."""
    try:
        patterns = read_keys(versions[0])["files"]
        return LogMapping.model_validate({"files": patterns}).files
    except (OSError, LookupError, ValueError, MemoryError, InputError):
        return ("*",)


def in_reach(mapping: MappingFile, name: str) -> bool:
    return name.startswith(posixpath.dirname(mapping.name) + "/")


def matches(mapping: MappingFile, name: str) -> bool:
    """Whether a pattern fits the log's name, or its path from the mapping's folder. Case does not matter."""
    if not in_reach(mapping, name):
        return False
    path = name[len(posixpath.dirname(mapping.name)) + 1 :]
    return any_fits(mapping.patterns, (path, posixpath.basename(path), name))


def mapping_for(name: str, mappings: Sequence[MappingFile]) -> MappingFile | None:
    """The matching mapping in the folder nearest to a log."""
    found = [mapping for mapping in mappings if matches(mapping, name)]
    depth = max((mapping.name.count("/") for mapping in found), default=0)
    nearest = [mapping for mapping in found if mapping.name.count("/") == depth]
    nearest = [mapping for mapping in nearest if mapping.mapping is None][:1] or nearest
    if len(nearest) > 1:
        names = " and ".join(mapping.name for mapping in nearest)
        raise InputError(f'{name} matches the mappings {names}. Narrow "files" in them, so that one applies.')
    return nearest[0] if nearest else None


def with_mapping(hints: Hints, name: str, found: MappingFile | None, fault: str = "") -> Hints:
    if found is None:
        return hints
    if (mapping := found.mapping) is None:
        raise InputError(f"{name} is not read until its mapping {found.name} is fixed. {fault}".strip())
    hints = replace(hints, settings=mapping.over(hints.settings), mapping=mapping)
    if mapping.month:
        hints = replace(hints, month=(int(mapping.month[:4]), int(mapping.month[5:])))
    return replace(hints, vessel=mapping.vessel, vessel_from_folder=False) if mapping.vessel else hints


def with_folder(hints: Hints, folders: Sequence[str]) -> Hints:
    """Hints whose ship, unless a mapping gave one, is the innermost folder whose name could be a ship's."""
    ships = [folder for folder in folders if _IMO_NUMBER.fullmatch(folder) or not _NO_SHIP.fullmatch(folder)]
    if not ships or (hints.vessel and not hints.vessel_from_folder):
        return hints
    return replace(hints, vessel=ships[-1].strip(), vessel_from_folder=True)
