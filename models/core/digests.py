"""Fingerprints, which change whenever what they were made from changes, and a cache of arrays by fingerprint."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np


def digest(*parts: object) -> str:
    """A digest of values whose `repr` is complete and stable: text, numbers, tuples, documents."""
    return hashlib.blake2b(repr(parts).encode(errors="backslashreplace"), digest_size=12).hexdigest()


@dataclass(frozen=True)
class ArrayCache:
    """This one keeps nothing. A key is a digest of all the inputs that the arrays depend on."""

    def get(self, key: str) -> list["np.ndarray"] | None:
        return None

    def put(self, key: str, arrays: list["np.ndarray"]) -> None:
        return None

    def kept(self, key: str, compute: Callable[[], list["np.ndarray"]]) -> list["np.ndarray"]:
        if (arrays := self.get(key)) is None:
            self.put(key, arrays := compute())
        return arrays


NO_CACHE = ArrayCache()
