"""What analysts have made in a published warehouse, and how it gets into the next one."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import NamedTuple

import duckdb
from duckdb import DuckDBPyConnection

from ..models.core.digests import digest
from .durable import writable
from .schema import WRITER
from .tables import SQL, literal, query_text

_OLD, _NEW = "hindsea_earlier", "warehouse"
"""The new one has the name that analysts know it by, which their views may use."""

_RELATIONS = ("table", "view")
_PRIVATE = ("store", "journal")


class _Entry(NamedTuple):
    """A row of the query `catalogue`."""

    kind: str
    schema: str
    name: str
    part: str = ""
    definition: str = ""

    @property
    def place(self) -> tuple[str, str]:
        """DuckDB's names are alike in any case."""
        return self.schema.lower(), self.name.lower()

    @property
    def label(self) -> str:
        return f"{self.kind} {self.name if self.schema == 'main' else f'{self.schema}.{self.name}'}"

    def within(self, database: str) -> str:
        return ".".join(map(_quoted, (database, self.schema, self.name)))


@dataclass
class Carried:
    """What analysts need to know about the carrying over of their work."""

    remarks: list[str] = field(default_factory=list)
    left_behind: list[str] = field(default_factory=list)
    """What could not be carried over, and why."""


def fingerprint(database: Path) -> str:
    """A digest of all that analysts have made, with its rows; empty if they have made nothing.

    The database is opened for writing, so that its log is applied.
    """
    with _attached({_OLD: database}) as connection:
        theirs = _sort_out(connection)[1]
        rows = [_rows_digest(connection, entry) for entry in theirs if entry.kind == "table"]
    return digest(theirs, rows) if theirs else ""


def carry_over(old: Path, new: Path) -> Carried:
    """Copy the analysts' work into a new warehouse. The old one must be a scratch copy, since it is taken apart."""
    carried = Carried()
    with _attached({_OLD: old, _NEW: new}) as connection:
        (ours, theirs), taken = _sort_out(connection), _catalogue(connection, _NEW)
        for entry in ours:
            connection.execute(f"DROP {entry.kind} {entry.within(_OLD)}")
        _settle_clashes(connection, theirs, taken, carried)
        failure = _copy_all(connection)
        if failure:
            _remove_obstacles(connection, carried)
            failure = _copy_all(connection)
        wanted = _catalogue(connection, _OLD)
        if failure:
            carried.left_behind.append(f"all but plain tables and views ({failure})")
            wanted = _copy_plainly(connection, wanted, carried)
        _add_to_ours(connection, theirs, ours, carried)
        connection.execute(f"CHECKPOINT {_NEW}")
        _try_views(connection, [entry for entry in wanted if entry.kind == "view"], carried)
    return carried


def first_line(error: Exception) -> str:
    return str(error).partition("\n")[0].rstrip(".!")


@contextmanager
def _attached(databases: dict[str, Path]) -> Iterator[DuckDBPyConnection]:
    """From a database in memory, where no macro of an analyst's stands in for a function."""
    spill = databases[_OLD].with_name("spill")
    with ExitStack() as stack:
        files = {name: stack.enter_context(writable(path)) for name, path in databases.items()}
        connection = stack.enter_context(duckdb.connect(config=WRITER | {"temp_directory": str(spill)}))
        connection.execute("SET enable_progress_bar = false")
        for name, path in files.items():
            connection.execute(f"ATTACH {literal(str(path))} AS {name} (TYPE duckdb)")
        yield connection


def _catalogue(connection: DuckDBPyConnection, database: str) -> list[_Entry]:
    return [_Entry(*row) for row in connection.execute(query_text("catalogue"), {"database": database}).fetchall()]


def _sort_out(connection: DuckDBPyConnection) -> tuple[list[_Entry], list[_Entry]]:
    """Hindsea's tables, views and macros in the old warehouse, and all that is not Hindsea's."""
    entries = _catalogue(connection, _OLD)
    tables = {entry.place for entry in entries if entry.kind == "table"}
    listed = ("store", "own_objects") in tables
    if listed:
        own = {_Entry(*row) for row in connection.execute(f"FROM {_OLD}.store.own_objects").fetchall()}
    else:
        own = _first_release() if ("store", "migrations") in tables else set()
    names = {(entry.kind, entry.place) for entry in own}
    ours = [entry for entry in entries if entry.kind in (*_RELATIONS, "macro") and (entry.kind, entry.place) in names]
    if listed:
        ours = [entry for entry in ours if entry.kind != "macro" or entry in own]
    # Each public view has Hindsea's comments, and loses them all when an analyst replaces it with her own.
    commented = {entry.place for entry in entries if entry.kind == "comment" and (entry in own or not listed)}
    if any(entry.place in commented for entry in ours):
        ours = [entry for entry in ours if (entry.kind, entry.schema) != ("view", "main") or entry.place in commented]
    places = {entry.place for entry in ours if entry.kind in _RELATIONS}

    def is_ours(entry: _Entry) -> bool:
        if entry.kind == "comment":
            return entry.place in places and (entry in own or not listed)
        return entry.name in _PRIVATE if entry.kind == "schema" else entry in ours

    return ours, [entry for entry in entries if not is_ours(entry)]


def _first_release() -> set[_Entry]:
    lines = (SQL / "format_1_objects.txt").read_text(encoding="utf-8").splitlines()
    return {_Entry(*line.replace(".", " ").split()) for line in lines if not line.startswith("#")}


def _rows_digest(connection: DuckDBPyConnection, table: _Entry) -> object:
    try:
        return connection.execute(f"SELECT count(*), sum(hash(*COLUMNS(*))) FROM {table.within(_OLD)}").fetchall()
    except duckdb.Error:
        return None  # the other tables may still be sound


def _settle_clashes(connection: DuckDBPyConnection, theirs: list[_Entry], ours: list[_Entry], carried: Carried) -> None:
    """Nothing of an analyst's may take the place of anything that Hindsea's views use."""
    taken = {entry.place for entry in ours if entry.kind in _RELATIONS}
    # A private view looks for a name in its own schema first.
    taken |= {(schema, name) for schema in _PRIVATE for found_in, name in taken if found_in == "main"}
    used = taken | {entry.place for entry in theirs}
    built_in = {name for (name,) in connection.execute(query_text("built_in_functions")).fetchall()}
    functions = built_in | {entry.name.lower() for entry in ours if entry.kind == "macro"}
    for entry in theirs:
        schema, name = entry.place
        if entry.kind in _RELATIONS and entry.place in taken:
            suffixes = ("_analyst" if number == 1 else f"_analyst_{number}" for number in count(1))
            renamed = entry.name + next(suffix for suffix in suffixes if (schema, name + suffix) not in used)
            _rename(connection, entry, renamed, carried)
            carried.remarks.append(
                f"Your {entry.label} is now {renamed}, because Hindsea uses that name. Change your views and "
                "queries that mean yours: by the old name they now read Hindsea's."
            )
        elif entry.kind.startswith("macro") and schema in ("main", *_PRIVATE) and name in functions:
            connection.execute(f"DROP {entry.kind} IF EXISTS {entry.within(_OLD)}")
            carried.left_behind.append(f"the {entry.label} (Hindsea's views use a function of that name)")


def _rename(connection: DuckDBPyConnection, entry: _Entry, name: str, carried: Carried) -> None:
    try:
        connection.execute(f"ALTER {entry.kind} {entry.within(_OLD)} RENAME TO {_quoted(name)}")
    except duckdb.DependencyException:
        connection.execute(f"CREATE TABLE {entry._replace(name=name).within(_OLD)} AS FROM {entry.within(_OLD)}")
        connection.execute(f"DROP TABLE {entry.within(_OLD)} CASCADE")
        carried.left_behind.append(f"the keys and indexes of the {entry.label} (they cannot follow its new name)")


def _copy_all(connection: DuckDBPyConnection) -> str | None:
    """Why it failed, or None."""
    try:
        connection.execute(f"BEGIN; COPY FROM DATABASE {_OLD} TO {_NEW}; COMMIT")
    except duckdb.Error as error:
        with suppress(duckdb.Error):  # a failed commit has rolled back already
            connection.rollback()
        return first_line(error)
    return None


def _remove_obstacles(connection: DuckDBPyConnection, carried: Carried) -> None:
    """Drop the tables that are damaged, and the keys of those that refer to themselves, which DuckDB cannot copy."""
    circular = connection.execute(query_text("self_referencing_tables"), {"database": _OLD}).fetchall()
    for entry in (entry for entry in _catalogue(connection, _OLD) if entry.kind == "table"):
        table = entry.within(_OLD)
        with suppress(duckdb.Error):  # another table refers to it, and only a plain copy can be made
            if _rows_digest(connection, entry) is None:
                connection.execute(f"DROP TABLE {table}")
                carried.left_behind.append(f"the {entry.label} (it is damaged)")
            elif (entry.schema, entry.name) in circular:
                connection.execute(f"CREATE OR REPLACE TEMP TABLE plain AS FROM {table}; DROP TABLE {table}")
                carried.left_behind.append(f"the keys and defaults of the {entry.label} (it refers to itself)")
                connection.execute(f"CREATE TABLE {table} AS FROM plain")


def _copy_plainly(connection: DuckDBPyConnection, entries: list[_Entry], carried: Carried) -> list[_Entry]:
    """Copy tables and views one by one, so that none holds back the rest, and return those that were copied."""
    for entry in (entry for entry in entries if entry.kind in _RELATIONS):
        statement = f"CREATE TABLE {entry.within(_NEW)} AS FROM {entry.within(_OLD)}"
        connection.execute(f"CREATE SCHEMA IF NOT EXISTS {_NEW}.{_quoted(entry.schema)}")
        _attempt(connection, statement if entry.kind == "table" else entry.definition, entry, carried)
    copied = {entry.place for entry in _catalogue(connection, _NEW) if entry.kind in _RELATIONS}
    return [entry for entry in entries if entry.place in copied]


def _add_to_ours(connection: DuckDBPyConnection, theirs: list[_Entry], ours: list[_Entry], carried: Carried) -> None:
    """Their comments on Hindsea's tables and views, and their indexes on its tables."""
    kinds = {entry.place: entry.kind for entry in ours if entry.kind in _RELATIONS}
    for entry in theirs:
        if entry.kind == "comment" and entry.place in kinds:
            target = entry.within(_NEW)
            target = f"COLUMN {target}.{_quoted(entry.part)}" if entry.part else f"{kinds[entry.place]} {target}"
            _attempt(connection, f"COMMENT ON {target} IS {literal(entry.definition)}", entry, carried)
        elif entry.kind == "index" and entry._replace(name=entry.part).place in kinds:
            _attempt(connection, entry.definition, entry, carried)


def _attempt(connection: DuckDBPyConnection, statement: str, entry: _Entry, carried: Carried) -> None:
    try:
        _stay_inside(connection)
        connection.execute(statement)
    except duckdb.Error as error:
        carried.left_behind.append(f"the {entry.label} ({first_line(error)})")


def _try_views(connection: DuckDBPyConnection, views: list[_Entry], carried: Carried) -> None:
    _stay_inside(connection)
    for view in views:
        try:
            connection.execute(f"DESCRIBE FROM {view.within(_NEW)}")
        except duckdb.PermissionException:
            pass  # it reads a file, which is the analyst's affair
        except duckdb.Error as error:
            carried.remarks.append(f"Your {view.label} is kept, but fails: {first_line(error)}. Change it or drop it.")


def _stay_inside(connection: DuckDBPyConnection) -> None:
    """Read names as in the new warehouse, and let no view of an analyst's make a run open a file or an address."""
    connection.execute(f"USE {_NEW}; SET enable_external_access = false")


def _quoted(name: str) -> str:
    """One name, which may hold a dot."""
    return '"' + name.replace('"', '""') + '"'
