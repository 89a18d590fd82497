"""Opening a database, and bringing its tables and views up to this version's."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import duckdb
from duckdb import DuckDBPyConnection

from ..models.core.digests import digest
from ..models.logs.columns import COLUMNS
from .durable import replacing
from .tables import SQL, identifier, query_text
from .views import create_views, glossary, views
from .workspace import FORMAT_VERSION, refuse_newer

OFFLINE: dict[str, Any] = {"autoinstall_known_extensions": False}

WRITER: dict[str, Any] = {
    **OFFLINE,
    # DuckDB 2 would otherwise write files that its 1.x clients cannot open.
    "storage_compatibility_version": "v1.2.0",
    # It would keep all that it reads and writes, up to most of the machine's memory. Past this it uses the disk.
    "memory_limit": "256MB",
    # Rows are compressed as they come, beside the work on the next batch, and not all at the commit.
    "write_buffer_row_group_count": 1,
    # Each thread needs its share of that.
    "threads": min(os.cpu_count() or 1, 2),
}


_empty: dict[str, bytes] = {}
"""The bytes of a new database, by the fingerprint of its views. To copy them is fifty times as fast as to make them."""


def create(path: Path) -> None:
    """Make a database with every table and view, and nothing in them."""
    log = path.with_name(f"{path.name}.wal")
    log.unlink(missing_ok=True)  # it belongs to a database that is gone
    if made := _empty.get(_views_digest()):
        with replacing(path) as draft:
            draft.write_bytes(made)
        return
    with duckdb.connect(path, config=WRITER) as connection:
        connection.execute("SET enable_progress_bar = false")
        bring_up_to_date(connection, path)
    if not log.exists():  # closing gives no error when its last writes fail
        _empty[_views_digest()] = path.read_bytes()


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """DuckDB's failures to write are the system's, as on a full disk, and are raised as such."""
    try:
        yield
    except (duckdb.IOException, duckdb.FatalException, duckdb.TransactionException) as error:
        raise OSError(errno.EIO, f"it cannot be written ({error})", str(path)) from error


def format_version(connection: DuckDBPyConnection, path: Path | str) -> int:
    """A database's format, or 0 if it is empty. Raises for one that a newer Hindsea wrote."""
    try:
        version = connection.execute("SELECT max(version) FROM store.migrations").fetchall()[0][0]
    except duckdb.CatalogException:
        return 0
    refuse_newer(version, path)
    return version


def bring_up_to_date(connection: DuckDBPyConnection, path: Path | str) -> None:
    """Apply the migrations that a database lacks, and make its views again if they changed. All or nothing."""
    version = format_version(connection, path)
    connection.begin()
    for number in range(version + 1, FORMAT_VERSION + 1):
        for script in sorted((SQL / "migrations" / f"{number:03}").glob("*.sql")):
            connection.execute(script.read_text(encoding="utf-8"))
        connection.execute("INSERT INTO store.migrations VALUES (?)", [number])
    wanted = _views_digest()
    if connection.execute("SELECT views FROM store.state").fetchall() != [(wanted,)]:
        # The log's columns follow their declaration, so a new one needs no migration.
        for name in COLUMNS:
            connection.execute(f"ALTER TABLE store.reports ADD COLUMN IF NOT EXISTS {identifier(name)} DOUBLE")
        create_views(connection)
        [(name,)] = connection.execute("DELETE FROM store.own_objects; SELECT current_database()").fetchall()
        connection.execute(f"INSERT INTO store.own_objects {query_text('catalogue')}", {"database": name})
        connection.execute("UPDATE store.state SET views = ?", [wanted])
    connection.commit()


def _views_digest() -> str:
    return digest(FORMAT_VERSION, views(), glossary())
