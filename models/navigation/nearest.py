"""Finding the nearest of many positions."""

from functools import cached_property
from typing import ClassVar

import numpy as np
import scipy
from numpy.typing import ArrayLike

from ..core.arrays import Floats, Ints
from .sphere import unit_vectors

_TIE = 1e-14
"""Between two cosines, whose rounding is a fiftieth of that."""


class PointTree:
    """SciPy's tree takes a quarter of a second to load, so a process's first few questions try each point instead.

    The answer is the same either way: where two points are equally near, it is always the tree that chooses.
    """

    pairs_left: ClassVar[int] = 4_000_000

    def __init__(self, lat: ArrayLike, lon: ArrayLike) -> None:
        self._points = unit_vectors(lat, lon)

    def query(self, vectors: Floats, k: int = 1) -> tuple[Floats, Ints]:
        """The chord from each of some `unit_vectors` to the nearest point, and its index; or `k` along a last axis."""
        if (nearest := self._by_trying_each(vectors.reshape(-1, 3), k)) is None:
            PointTree.pairs_left = 0
            chords, indices = self._tree.query(vectors, k=k)
            return np.asarray(chords), np.asarray(indices)
        shape = vectors.shape[:-1] if k == 1 else (*vectors.shape[:-1], k)
        chords = np.linalg.norm(vectors.reshape(-1, 1, 3) - self._points[nearest], axis=-1)
        return chords.reshape(shape), nearest.reshape(shape)

    def _by_trying_each(self, vectors: Floats, k: int) -> Ints | None:
        """None where that would take too long, or two points are equally near."""
        if not (PointTree.pairs_left and len(vectors) and k < len(self._points) and np.isfinite(vectors).all()):
            return None
        centre = vectors.mean(axis=0)
        from_centre = np.linalg.norm(self._points - centre, axis=1)
        reach = np.partition(from_centre, k)[k] + 2 * np.linalg.norm(vectors - centre, axis=1).max()
        candidates = np.flatnonzero(from_centre <= reach)
        if (pairs := len(vectors) * len(candidates) + len(self._points)) > PointTree.pairs_left:
            return None
        PointTree.pairs_left -= pairs
        cosines, rows = vectors @ self._points[candidates].T, np.arange(len(vectors))
        nearest, best = [], []
        for _ in range(k + 1):
            nearest.append(cosines.argmax(axis=1))
            best.append(cosines[rows, nearest[-1]])
            cosines[rows, nearest[-1]] = -np.inf
        return candidates[np.stack(nearest[:k], axis=1)] if (np.diff(best, axis=0) < -_TIE).all() else None

    @cached_property
    def _tree(self) -> "scipy.spatial.KDTree":
        """Every run builds a few, so that must be quick."""
        return scipy.spatial.KDTree(self._points, leafsize=32, balanced_tree=False)
