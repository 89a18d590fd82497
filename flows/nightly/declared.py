"""What a run remembers of the voyages' files, so that the next need not read them again."""

import os
import posixpath

from ...models.core.digests import digest
from ...warehouse.intake import Holdings
from ...warehouse.store import Store
from ...warehouse.workspace import INBOX
from ..assembly.declared import Remembered, Transports
from .fingerprints import code_version

_STEP, _SURROUNDINGS = "voyage files", "surroundings"


def recall_voyages(store: Store, holdings: Holdings) -> dict[str, Remembered]:
    """What is remembered and still true, by file name."""
    texts = store.fingerprints(_STEP)
    if texts.pop(_SURROUNDINGS, None) != _surroundings(holdings):
        return {}
    known = {name: Remembered.parse(text) for name, text in texts.items()}
    return {name: each for name, each in known.items() if holdings.versions[name][0].sha256 == each.sha256}


def remember_voyages(store: Store, holdings: Holdings, transports: Transports, refused: set[str]) -> None:
    """A voyage that rests on a refused file is read anew each night, so that the refusal goes on standing."""
    texts = {name: each.text for name, each in transports.remembered.items() if refused.isdisjoint(each.used)}
    texts[_SURROUNDINGS] = _surroundings(holdings)
    store.keep(_STEP, texts)


def _surroundings(holdings: Holdings) -> str:
    """A digest of all that a voyage's file can depend on besides itself. While it holds, so does what is remembered.

    That is every other file that has been read, and the names beside them, since a reader may look for companions.
    """
    others = sorted(
        name
        for name in holdings.versions
        if not name.startswith(f"{INBOX}/") and not (name.startswith("voyages/") and name.lower().endswith(".toml"))
    )
    folders = sorted({posixpath.dirname(name) for name in others if not name.endswith(".toml")} - {""})
    beside = [sorted(each for each in _listing(holdings, folder) if not each.endswith(".toml")) for folder in folders]
    versions = [(name, holdings.versions[name][0].sha256, holdings.is_present(name)) for name in others]
    return digest(versions, beside, code_version())


def _listing(holdings: Holdings, folder: str) -> list[str]:
    try:
        return os.listdir(holdings.locate(folder))  # noqa: PTH208 (only the names are wanted)
    except OSError:
        return []
