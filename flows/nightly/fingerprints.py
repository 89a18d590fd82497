"""Fingerprints with named parts, so that a result which is derived again can say why."""

import hashlib
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from pathlib import Path

from ...models.climate.climate import Climate
from ...models.core.digests import digest

_CAUSES = {
    "reports": "its reports",
    "voyage": "its voyage, vessel or RAO file",
    "climate": "the climate",
    "settings": "the settings",
    "code": "Hindsea's version",
    "revision": "the prediction that counts",
    "silence": "the time since its last report",
}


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


def cause(old: str | None, new: str | None) -> str:
    """What changed between two fingerprints, in words."""
    if old is None or new is None:
        return "the voyage is gone" if new is None else "first computed"
    changed = {part.partition("=")[0] for part in set(old.split()) ^ set(new.split())}
    named = [words for name, words in _CAUSES.items() if name in changed]
    return f"changed: {'; '.join(named)}" if named else "computed again"


def climate_digest(climate: Climate, areas: Iterable[int]) -> str:
    """Of the climate along one route."""
    return digest(climate.areas.digest, [climate.digests.get(area) for area in sorted(set(areas))])
