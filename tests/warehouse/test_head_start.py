import random

import pytest

from hindsea.warehouse import head_start
from hindsea.warehouse.workspace import Workspace


@pytest.fixture
def place(tmp_path, monkeypatch):
    monkeypatch.setattr(head_start, "_LEAST_BYTES", 0)
    place = Workspace(tmp_path)
    place.published.mkdir(parents=True)
    place.warehouse.write_bytes(random.Random(1).randbytes(1_000_000))
    return place


@pytest.mark.parametrize("size", [0, 600_000, 1_000_000, 1_400_000])
def test_a_copy_that_was_begun_early_ends_as_the_database_does(place, size):
    with head_start.head_start(place):
        last = place.warehouse.read_bytes()
        place.database.write_bytes((last[:300_000] + b"new" + last[300_003:] + last)[:size])
    [early] = place.published.iterdir()
    inode = early.stat().st_ino
    head_start.copy_database(place, place.database, draft := place.root / "draft")
    assert (draft.read_bytes(), draft.stat().st_ino) == (place.database.read_bytes(), inode)


def test_a_night_that_fails_leaves_no_early_copy(place):
    with pytest.raises(KeyboardInterrupt), head_start.head_start(place):
        raise KeyboardInterrupt
    assert list(place.published.iterdir()) == []
