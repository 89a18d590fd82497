"""Files that are meant as inputs, but whose name or place keeps them from being read."""

import re
from dataclasses import dataclass
from pathlib import Path

from ...models.core.errors import InputError
from ...models.logs.mapping import LogMapping
from ...models.logs.overrides import Overrides
from ...models.settings import Settings
from ...models.ship.vessel import Vessel
from .disk import Source
from .documents import read_keys

SETTINGS_FILE = "hindsea.toml"
OVERRIDES_FILE = "overrides.toml"

_ADDED_SUFFIX = re.compile(r"(.+\.toml|(?:voyages/)?voyages\.(?:csv|xlsx))\.(?:txt|text|rtf|docx?|odt)", re.IGNORECASE)
_OTHER_TABLE = re.compile(
    r"((?:voyages/)?voyages)\.(?:xls|xlsm|xlsb|ods|tsv|numbers|csv\.csv|csv\.xlsx)", re.IGNORECASE
)
_TEXT_SUFFIXES = ("", ".toml", ".txt", ".text", ".tml", ".tom", ".toml_", ".ini", ".cfg", ".conf", ".yaml", ".yml")
_LARGEST_BYTES = 1_000_000


@dataclass(frozen=True)
class DocumentKind:
    what: str
    home: str
    """The folder, with its slash, or the one name under which such a file is read."""


VOYAGE = DocumentKind("a voyage", "voyages/")
VESSEL = DocumentKind("a vessel", "vessels/")
MAPPING = DocumentKind("a mapping", "inbox/")
SETTINGS = DocumentKind("settings", SETTINGS_FILE)
OVERRIDES = DocumentKind("overrides", OVERRIDES_FILE)


def meant_name(name: str) -> str | None:
    """The input that a file is named after, as `v2.toml.txt` is after `v2.toml`. A `.bak` is put aside on purpose."""
    if found := _ADDED_SUFFIX.fullmatch(name):
        return found[1]
    return f"{found[1]}.csv" if (found := _OTHER_TABLE.fullmatch(name)) else None


def may_be_toml(name: str) -> bool:
    return Path(name).suffix.lower() in _TEXT_SUFFIXES


def kind_of(path: Path) -> DocumentKind | None:
    """Which of Hindsea's TOML files this is, by its keys."""
    keys = _keys_if_toml(path)
    if isinstance(keys.get("vessel"), str) and keys.keys() & {"departure", "departed", "waypoints"}:
        return VOYAGE
    for kind, record, needed in ((VESSEL, Vessel, {"name"}), (MAPPING, LogMapping, {"files"})):
        if needed <= keys.keys() <= record.known_keys():
            return kind
    for kind, record in ((SETTINGS, Settings), (OVERRIDES, Overrides)):
        if keys and keys.keys() <= record.known_keys():
            return kind
    return None


def _keys_if_toml(path: Path) -> dict[str, object]:
    """The keys of a file that may be anything: none, unless it is TOML."""
    try:
        return read_keys(Source(path.name, path)) if path.is_file() and path.stat().st_size <= _LARGEST_BYTES else {}
    except (OSError, ValueError, InputError):
        return {}
