import numpy as np
import pytest
from scipy.spatial import KDTree

from hindsea.models.navigation.nearest import PointTree
from hindsea.models.navigation.sphere import unit_vectors


@pytest.mark.parametrize("k", [1, 6])
@pytest.mark.parametrize("tied", [False, True])
def test_trying_every_point_gives_what_the_tree_gives(monkeypatch, k, tied):
    monkeypatch.setattr(PointTree, "pairs_left", 10**6)
    lat, lon = (each.ravel() for each in np.mgrid[-10:10, 170:190])
    asked = np.random.default_rng(1).uniform([-10, 170], [10, 190], (30, 4, 2))
    vectors = unit_vectors(*np.moveaxis(asked.round() + 0.5 if tied else asked, -1, 0))
    chords, nearest = PointTree(lat, lon).query(vectors, k)
    assert (PointTree.pairs_left == 0) == tied
    expected = KDTree(unit_vectors(lat, lon), leafsize=32, balanced_tree=False).query(vectors, k)
    assert np.array_equal(nearest, expected[1])
    assert chords == pytest.approx(expected[0], rel=1e-15)
