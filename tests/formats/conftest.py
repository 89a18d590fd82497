import shutil
from pathlib import Path

import duckdb
import pytest

from hindsea.warehouse.schema import WRITER

KEPT = Path(__file__).parent


def restore(version, root):
    shutil.copytree(KEPT / f"{version}/workspace", root)
    (root / "private").rename(root / ".hindsea")
    with duckdb.connect(root / ".hindsea/writer.duckdb", config=WRITER) as connection:
        connection.execute((KEPT / f"{version}/database/schema.sql").read_text())
        for rows in (KEPT / f"{version}/database").glob("*.json"):
            connection.execute(f"COPY {rows.stem.replace('_', '.', 1)} FROM ? (FORMAT json)", [str(rows)])


@pytest.fixture
def restored():
    """Builds a kept workspace, and its database, from their text."""
    return restore
