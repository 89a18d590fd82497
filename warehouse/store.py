"""The writer's side of the warehouse: its private database, kept in step with the journal."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, Self

import duckdb
import pandas as pd
import pyarrow as pa

from ..models.core.errors import WorkspaceError
from .archive import Archive
from .durable import writable
from .journal import Journal, note_length, refuse_cut_journal
from .schema import WRITER, bring_up_to_date, create, writing
from .tables import few_rows, identifier, query_text
from .workspace import Workspace

Rows = pd.DataFrame | Mapping[str, Any]
"""A frame, or its columns by name."""

_FINGERPRINTS = "store.fingerprints"

_FEW_VALUES = 500
"""So many go into a statement as parameters. More are faster as a table."""


class Store:
    """Tables in the `journal` schema grow only through `record`. Those in `store` can all be derived again."""

    def __init__(self, workspace: Workspace, connection: duckdb.DuckDBPyConnection, path: Path) -> None:
        self.workspace = workspace
        self.connection = connection
        self.path = path
        self.archive = Archive(workspace.archive)
        self._journal = Journal(workspace.journal)
        self._offset = 0
        """How much of the journal the database holds. Each transaction begins by asking."""
        self._fingerprints: dict[str, dict[str, str]] | None = None
        """By step and key. Every step asks for them, so they are held until anything else may have changed them."""

    @classmethod
    @contextmanager
    def open(cls, workspace: Workspace, path: Path | None = None) -> Iterator[Self]:
        """Open or create the database, under the workspace's lock. `path` is for building one aside."""
        path = path or workspace.database
        with workspace.locked(), writable(path) as file:
            _check_journal(workspace)
            if not path.exists():
                refuse_cut_journal(workspace)
                with writing(path):
                    create(file)
            try:
                connection = duckdb.connect(file, config=WRITER)
            except duckdb.Error as error:
                raise WorkspaceError(
                    f"{path} cannot be opened: {error}\nClose any program that has it open; analysts use "
                    f"{workspace.warehouse.name}. If it is damaged, `hindsea rebuild` makes it again."
                ) from error
            try:
                connection.execute("SET enable_progress_bar = false")
                with writing(path):
                    bring_up_to_date(connection, path)
                yield cls(workspace, connection, path)
            finally:
                connection.close()

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """All of the block's changes or none, starting from a database that has caught up with the journal."""
        self.connection.begin()
        try:
            with writing(self.path):
                [(offset,)] = self.connection.execute("SELECT journal_offset FROM store.state").fetchall()
                if offset != self._offset:
                    self._offset, self._fingerprints = offset, None
                self._catch_up()
                yield
                self.connection.commit()
        except BaseException:
            self._fingerprints = None
            with suppress(duckdb.Error):  # a failed commit has rolled back already
                self.connection.rollback()
            raise

    def record(self, **tables: Rows) -> None:
        """Write rows to the journal as one entry, and from there to their tables. Call it in a transaction."""
        entry = {name: _arrow(rows).to_pydict() for name, rows in tables.items() if _count(rows)}
        if entry:
            self.archive.settle()
            self._journal.append(entry, self._offset)
            self._catch_up()
            if "ends" in entry:
                note_length(self.workspace, self._offset)

    def query(self, name: str, **given: Rows) -> pd.DataFrame:
        """The result of a file in sql/queries, which may read the tables that are `given` by their names."""
        with self._given(given):
            return _as_frame(few_rows(self.connection, query_text(name)))

    def change(self, name: str, **given: Rows) -> None:
        """The same for a file of statements that change the `store` schema."""
        self._fingerprints = None
        with self._given(given):
            self.connection.execute(query_text(name))

    def select(self, table: str, columns: Collection[str] = (), **where: Collection[Any]) -> pd.DataFrame:
        """The rows of a table or view whose columns hold one of the given values."""
        return _as_frame(self._selected(table, columns, where))

    def select_filled(
        self, table: str, columns: Collection[str], optional: Collection[str], **where: Collection[Any]
    ) -> pd.DataFrame:
        """`select`, without those of the `optional` columns that hold nothing in these rows."""
        rows = self._selected(table, columns, where)
        return _as_frame(rows.drop_columns([name for name in optional if rows[name].null_count == len(rows)]))

    def select_coded(self, table: str, columns: Collection[str], **where: Collection[Any]) -> pd.DataFrame:
        """`select`, with its texts as categories, for many rows with few different texts."""
        return _as_frame(self._selected(table, columns, where), strings_to_categorical=True)

    def _selected(self, table: str, columns: Collection[str], where: Mapping[str, Collection[Any]]) -> pa.Table:
        chosen = ", ".join(map(identifier, columns)) or "*"
        with self._matching(where) as (condition, parameters):
            select = f"SELECT {chosen} FROM {identifier(table)} WHERE {condition}"
            return self.connection.sql(select, params=parameters or None).to_arrow_table()

    def insert(self, table: str, rows: Rows) -> None:
        # DuckDB finds this variable by its name. A registered table would stay in memory until the transaction ends.
        if _count(rows):
            new_rows = _arrow(rows)  # noqa: F841
            self._writing_to(table)
            self.connection.execute(f"INSERT INTO {identifier(table)} BY NAME SELECT * FROM new_rows")

    def delete(self, table: str, **where: Collection[Any]) -> None:
        if all(len(values) for values in where.values()):
            self._writing_to(table)
            with self._matching(where) as (condition, parameters):
                self.connection.execute(f"DELETE FROM {identifier(table)} WHERE {condition}", parameters)

    def replace(self, table: str, rows: Rows, **where: Collection[Any]) -> None:
        """Put rows in the place of those that match, or of all."""
        self.delete(table, **where)
        self.insert(table, rows)

    def fingerprints(self, step: str) -> dict[str, str]:
        """The fingerprint of the inputs from which each of a step's results was derived."""
        return dict(self._all_fingerprints().get(step, {}))

    def keep(self, step: str, texts: Mapping[str, str]) -> list[str]:
        """Make some texts all that is remembered of a step, and return the keys of those that are new or changed."""
        stored = self.fingerprints(step)
        changed = sorted(key for key in texts if stored.get(key) != texts[key])
        self.remember(step, {key: texts[key] for key in changed}, stored.keys() - texts.keys())
        return changed

    def remember(self, step: str, fingerprints: Mapping[str, str], gone: Collection[str] = ()) -> None:
        held = self._all_fingerprints()
        stored = held.setdefault(step, {})
        changed = {key: text for key, text in fingerprints.items() if stored.get(key) != text}
        dropped = stored.keys() & {*changed, *(key for key in gone if key not in fingerprints)}
        rows = {"step": [step] * len(changed), "key": [*changed], "fingerprint": [*changed.values()]}
        self.replace(_FINGERPRINTS, rows, step=[step], key=dropped)
        for key in dropped:
            del stored[key]
        stored.update(changed)
        self._fingerprints = held

    def _all_fingerprints(self) -> dict[str, dict[str, str]]:
        if self._fingerprints is None:
            rows = self.connection.execute(f"SELECT step, key, fingerprint FROM {_FINGERPRINTS}").fetchall()
            self._fingerprints = {}
            for step, key, fingerprint in rows:
                self._fingerprints.setdefault(step, {})[key] = fingerprint
        return self._fingerprints

    def _writing_to(self, table: str) -> None:
        if table == _FINGERPRINTS:
            self._fingerprints = None

    def _catch_up(self) -> None:
        reached = None
        for entry, end in self._journal.entries(self._offset):
            for table, columns in entry.items():
                self.insert(f"journal.{table}", columns)
            if "renames" in entry:
                self._rename_voyages(entry["renames"])
            reached = end
        if reached is not None:
            self.connection.execute("UPDATE store.state SET journal_offset = ?", [reached])
            self._offset = reached

    def _rename_voyages(self, renames: Rows) -> None:
        """Give the voyages their new ids in every table, all at once."""
        with self._given({"renames": renames}):
            for table in self.query("tables_with_voyages")["name"].tolist():
                self.connection.execute(query_text("rename_voyages").format(table=identifier(table)))
        self.change("rename_keys", renames=renames)

    @contextmanager
    def _matching(self, where: Mapping[str, Collection[Any]]) -> Iterator[tuple[str, list[Any]]]:
        """A condition, and its parameters."""
        if not all(len(values) for values in where.values()):
            yield "false", []
            return
        conditions, parameters = [], []
        with ExitStack() as stack:
            for column, values in where.items():
                wanted = pa.array(list(values))
                if len(wanted) <= _FEW_VALUES:
                    conditions.append(f"{identifier(column)} IN ({', '.join('?' * len(wanted))})")
                    parameters += wanted.to_pylist()
                else:
                    stack.enter_context(self._registered(f"wanted_{column}", pa.table({"value": wanted})))
                    conditions.append(f"{identifier(column)} IN (FROM {identifier(f'wanted_{column}')})")
            yield " AND ".join(conditions) or "true", parameters

    @contextmanager
    def _given(self, tables: Mapping[str, Rows]) -> Iterator[None]:
        with ExitStack() as stack:
            for name, rows in tables.items():
                stack.enter_context(self._registered(name, _arrow(rows)))
            yield

    @contextmanager
    def _registered(self, name: str, table: pa.Table) -> Iterator[None]:
        self.connection.register(name, table)
        try:
            yield
        finally:
            with suppress(duckdb.Error):  # after an error, the transaction takes no more statements
                self.connection.unregister(name)


def frame(connection: duckdb.DuckDBPyConnection, select: str, parameters: object = None) -> pd.DataFrame:
    return _as_frame(connection.sql(select, params=parameters or None).to_arrow_table())


def _as_frame(table: pa.Table, **options: bool) -> pd.DataFrame:
    # An empty result has columns of no chunks, which pandas cannot merge.
    rows = table if len(table) else table.schema.empty_table()
    return rows.to_pandas(use_threads=len(table) > _FEW_VALUES, **options)


def records(table: pd.DataFrame) -> list[dict[str, Any]]:
    """A frame's rows, with None for what is missing."""
    rows = table.astype(object).where(table.notna(), None).to_numpy().tolist() if len(table) else []
    return [dict(zip(table.columns, row, strict=True)) for row in rows]


def _count(rows: Rows) -> int:
    return len(rows) if isinstance(rows, pd.DataFrame) else max(map(len, rows.values()), default=0)


def _arrow(rows: Rows) -> pa.Table:
    """The rows as an Arrow table, with NULL for NaN."""
    return pa.table({str(name): pa.array(values, from_pandas=True) for name, values in rows.items()})


def _check_journal(workspace: Workspace) -> None:
    """Start a journal in a new workspace, and refuse one that is lost or from a newer Hindsea."""
    journal = Journal(workspace.journal)
    if workspace.journal.exists():
        next(journal.entries(0), None)
    elif workspace.database.exists() or workspace.archive.exists() or workspace.warehouse.exists():
        raise WorkspaceError(
            f"{workspace.journal} is missing, and with it the workspace's history and frozen predictions. Restore "
            f"the folder .hindsea from a backup, or move it and {workspace.warehouse.name} away to start afresh."
        )
    else:
        journal.create()
