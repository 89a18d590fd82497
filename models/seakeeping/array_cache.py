"""Somewhere to keep costly arrays from one run to the next."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class ArrayCache:
    """This one keeps nothing. A key is a digest of all the inputs that the arrays depend on."""

    def get(self, key: str) -> list[np.ndarray] | None:
        return None

    def put(self, key: str, arrays: list[np.ndarray]) -> None:
        return None

    def kept(self, key: str, compute: Callable[[], list[np.ndarray]]) -> list[np.ndarray]:
        if (arrays := self.get(key)) is None:
            self.put(key, arrays := compute())
        return arrays


NO_SHELF = ArrayCache()
