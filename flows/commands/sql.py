"""`hindsea sql`: one read-only query."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import duckdb
import pyarrow as pa

from ...models.core.errors import InputError
from ...warehouse.published import connect

_READING = (duckdb.StatementType.SELECT, duckdb.StatementType.EXPLAIN, duckdb.StatementType.MULTI)
"""A PIVOT is the last. Whatever else is would still meet a read-only connection."""

MEMORY = "1GB"
"""For one query. Past it, sorts, joins and groups go to a temporary folder."""
_BATCH_ROWS = 2_048


@contextmanager
def query(workspace: Path, text: str) -> Iterator[tuple[list[str], Iterator[tuple[Any, ...]]]]:
    """The result's columns, and its rows as they come. It can neither change the warehouse nor touch another file."""
    with TemporaryDirectory(prefix="hindsea-", ignore_cleanup_errors=True) as spill, connect(workspace) as connection:
        try:
            statements = connection.extract_statements(text)
            if len(statements) != 1 or statements[0].type not in _READING:
                raise InputError("Give one query that only reads, such as SELECT, DESCRIBE or SHOW TABLES.")
            _confine(connection, spill)
            batches = connection.sql(text).to_arrow_reader(_BATCH_ROWS)
            yield _distinct(batches.schema.names), _rows(batches)
        except OverflowError:
            raise InputError("The result has a time outside the years 1 to 9999. Cast it to VARCHAR.") from None
        except (duckdb.Error, MemoryError) as error:
            raise _explained(error) from error


def _confine(connection: duckdb.DuckDBPyConnection, spill: str) -> None:
    connection.execute("SET TimeZone = 'UTC'")
    connection.execute("SET memory_limit = ?", [MEMORY])
    # Connections in one process share these two, and the second locks the first.
    if connection.sql("SELECT current_setting('enable_external_access')").fetchall() == [(True,)]:
        connection.execute("SET temp_directory = ?", [spill])
        connection.execute("SET enable_external_access = false")


def _rows(batches: pa.RecordBatchReader) -> Iterator[tuple[Any, ...]]:
    try:
        for batch in batches:
            yield from zip(*(part.to_pylist() for part in batch.columns), strict=True)
    except (OSError, pa.ArrowException) as error:
        # Once rows flow, DuckDB's errors come through Arrow.
        raise _explained(error) from error


def _explained(error: Exception) -> InputError:
    if isinstance(error, MemoryError | duckdb.OutOfMemoryException) or "Out of Memory" in str(error):
        return InputError(
            f"The query needs more memory than the limit of {MEMORY}. Select fewer rows or columns, "
            "or run it in a DuckDB client of your own on warehouse.duckdb."
        )
    return InputError(f"{error}\n`hindsea sql 'SHOW TABLES'` lists the views.")


def _distinct(names: list[str]) -> list[str]:
    """A name that repeats gets a number, or JSON would keep only the last of its columns."""
    distinct: list[str] = []
    for name in names:
        distinct.append(
            next(each for each in (name, *(f"{name}_{n}" for n in range(1, len(names) + 1))) if each not in distinct)
        )
    return distinct
