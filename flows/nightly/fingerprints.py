"""What lets a run skip work: fingerprints with named parts, and the voyages' files that need no second reading."""

import hashlib
import os
import posixpath
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from importlib.resources import files
from pathlib import Path

from ...models.climate.climate import Climate
from ...models.core.digests import digest
from ...warehouse.intake import KnownFiles
from ...warehouse.store import Store
from ...warehouse.workspace import INBOX
from ..assembly.declared import CachedVoyage, Transports

_CAUSES = {
    "reports": "its reports",
    "voyage": "its voyage, vessel or RAO file",
    "seas": "the climate",
    "settings": "the settings",
    "revision": "the prediction that counts",
    "cycles": "its sensors' stress cycles",
    "silence": "the time since its last report",
}
_OVERRIDE = "override"
NEW_VERSION = "changed: Hindsea's version"


@cache
def code_version() -> str:
    """A digest of the code and data that results depend on. Nobody has to remember to raise it."""
    hashed = hashlib.blake2b(digest_size=8)
    for package in ("models", "ingest", "warehouse", "analytics", "flows"):
        for path in sorted(Path(str(files(f"hindsea.{package}"))).rglob("*")):
            if path.suffix in (".py", ".sql", ".csv", ".toml"):
                hashed.update(path.read_bytes())
    return hashed.hexdigest()


def fingerprint(**parts: object) -> str:
    return " ".join(f"{name}={part}" for name, part in parts.items())


def cause(old: str | None, new: str | None, decisions: Mapping[str, str] | None = None) -> str:
    """What changed between two fingerprints, in words. `decisions` has the words for the new one's overrides."""
    if old is None or new is None:
        return "the voyage is gone" if new is None else "first computed"
    before, after = ({part.partition("=")[0]: part for part in each.split()} for each in (old, new))
    changed = {name for name in before.keys() | after.keys() if before.get(name) != after.get(name)}
    if "code" in changed:
        # Another version may digest the same inputs differently, so it cannot be told whether they have changed.
        return NEW_VERSION if changed == {"code"} else f"{NEW_VERSION}, and perhaps its inputs"
    # A route that gains or loses an area has another climate along it, and yet no climate has changed.
    changed = {name for name in changed if not name.startswith("seas")} | {
        "seas" for name in changed & before.keys() & after.keys() if name.startswith("seas")
    }
    named = [words for name, words in _CAUSES.items() if name in changed]
    named += [words for name, words in (decisions or {}).items() if name in changed]
    if any(name.startswith(_OVERRIDE) for name in before.keys() - after.keys()):
        named.append("an override no longer applies")
    return f"changed: {'; '.join(named)}" if named else "computed again"


def climate_parts(climate: Climate, areas: Iterable[int], *more: str) -> dict[str, str]:
    """The parts of a fingerprint for the climate along one route: what all areas share, and then each area's own."""
    own = {f"seas{area}": _digest(climate.digests.get(area))[:12] for area in sorted(set(areas))}
    return {"seas": _digest(climate.areas.digest, more), **own}


_digest = lru_cache(maxsize=1024)(digest)
"""Every night asks for those of each area of each voyage."""


def override_part(action: str, reason: str) -> str:
    """The name of a decision's part of a fingerprint. It does not change when the entries are put in another order."""
    return _OVERRIDE + digest(action, reason)


_STEP, _SURROUNDINGS = "voyage files", "surroundings"


def recall_voyages(store: Store, known_files: KnownFiles) -> dict[str, CachedVoyage]:
    """What is remembered and still true, by file name."""
    texts = store.fingerprints(_STEP)
    if texts.pop(_SURROUNDINGS, None) != _surroundings(known_files):
        return {}
    known = {name: CachedVoyage.parse(text) for name, text in texts.items()}
    return {name: each for name, each in known.items() if known_files.versions[name][0].sha256 == each.sha256}


def remember_voyages(store: Store, known_files: KnownFiles, transports: Transports, refused: set[str]) -> None:
    """A voyage that rests on a refused file is read anew each night, so that it stays refused."""
    texts = {name: each.text for name, each in transports.remembered.items() if refused.isdisjoint(each.used)}
    texts[_SURROUNDINGS] = _surroundings(known_files)
    store.keep(_STEP, texts)


def _surroundings(known_files: KnownFiles) -> str:
    """A digest of all that a voyage's file can depend on besides itself. While it holds, so does what is remembered.

    That is every other file that has been read, and the names beside them, since a reader may look for companions.
    """
    others = sorted(
        name
        for name in known_files.versions
        if not name.startswith(f"{INBOX}/") and not (name.startswith("voyages/") and name.lower().endswith(".toml"))
    )
    folders = sorted({posixpath.dirname(name) for name in others if not name.endswith(".toml")} - {""})
    beside = [
        sorted(each for each in _listing(known_files, folder) if not each.endswith(".toml")) for folder in folders
    ]
    versions = [(name, known_files.versions[name][0].sha256, known_files.is_present(name)) for name in others]
    return digest(versions, beside, code_version())


def _listing(known_files: KnownFiles, folder: str) -> list[str]:
    try:
        return os.listdir(known_files.locate(folder))  # noqa: PTH208 (only the names are wanted)
    except OSError:
        return []
