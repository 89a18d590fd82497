"""`hindsea export`: views as Parquet, CSV or NetCDF files. Rows are streamed, so memory does not limit them."""

import re
import shutil
from collections.abc import Iterator, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Literal

import duckdb
from duckdb import DuckDBPyConnection

from ...ingest.files.layout import Layout
from ...models.core.errors import InputError, WorkspaceError, suggestion
from ...reports.reading import Basis
from ...warehouse.durable import replacing
from ...warehouse.tables import identifier, literal
from ...warehouse.views import View, column_types, views
from ...warehouse.workspace import Workspace
from .report import published, require_voyage

FileFormat = Literal["parquet", "csv", "netcdf"]

_SUFFIXES = {"parquet": ".parquet", "csv": ".csv", "netcdf": ".nc"}
_PART = re.compile(r"(year=[^/]+/month=[^/]+/)?data_\d+\.parquet")


def export(
    workspace: Path,
    names: Sequence[str] = (),
    *,
    file_format: FileFormat = "parquet",
    folder: Path | None = None,
    voyage: str | None = None,
    partitioned: bool = False,
) -> Iterator[tuple[Path, int]]:
    """Each file as it is written, with its rows: of the views that are named, or of all that fit the `voyage`."""
    place = Workspace(workspace)
    folder = (folder or workspace / "exports").absolute()
    if any(
        folder.resolve().is_relative_to(Layout(workspace).path(name).resolve())
        for name in ("inbox", "voyages", "climate", "forecasts")
    ):
        raise InputError(f"{folder}: the next run would read the exported files as its input. Choose another folder.")
    with published(place) as reader:
        connection, simulated = reader.connection, Basis.read(reader).simulated
        require_voyage(reader, voyage)
        for view in _chosen(connection, names, voyage):
            columns = column_types(connection, view)
            cells = [
                _as_text(name, kind) if file_format == "csv" else identifier(name) for name, kind in columns.items()
            ]
            about = {"title": view.name, "comment": view.description, "source": f"Hindsea {version('hindsea')}"}
            if simulated:
                cells.append("true AS simulated")
                about["source"] += ", SIMULATED DATA"
            select = f"SELECT {', '.join(cells)} FROM {identifier(view.name)} v"
            select += "" if voyage is None else f" WHERE v.voyage = {literal(voyage)}"
            try:
                if partitioned and "time_utc" in columns:
                    rows = _in_parts(connection, select, path := folder / view.name, about)
                else:
                    with replacing(path := folder / (view.name + _SUFFIXES[file_format]), durable=False) as draft:
                        rows = _one_file(connection, select, draft, file_format, view, about)
                yield path, rows
            except duckdb.IOException as error:
                raise WorkspaceError(f"{view.name} cannot be written to {folder}: {error}") from error


def _chosen(connection: DuckDBPyConnection, names: Sequence[str], voyage: str | None) -> list[View]:
    known = {view.name: view for view in sorted(views(), key=lambda view: view.name) if view.is_public}
    fit = [name for name, view in known.items() if voyage is None or "voyage" in column_types(connection, view)]
    for name in names:
        if name not in known:
            raise InputError(f'There is no view "{name}". {suggestion(name, known)}')
        if name not in fit:
            raise InputError(f"The view {name} is not by voyage. Export it without --voyage.")
    return [known[name] for name in dict.fromkeys(names or fit)]


def _as_text(name: str, kind: str) -> str:
    """A column as `hindsea sql --format csv` writes it: lists as JSON, and no text that a spreadsheet would run."""
    column = identifier(name)
    if kind == "VARCHAR":
        return rf"regexp_replace({column}, '^([-=+@\t\r])', '''\1') AS {column}"
    if kind == "TIMESTAMP":
        return f"replace({column}::VARCHAR, ' ', 'T') || 'Z' AS {column}"
    return f"to_json({column}) AS {column}" if kind.endswith("]") else column


def _parquet(about: dict[str, str]) -> str:
    notes = ", ".join(f"{identifier(key)}: {literal(text)}" for key, text in about.items())
    return f"FORMAT parquet, COMPRESSION zstd, KV_METADATA {{{notes}}}"


def _copy(connection: DuckDBPyConnection, select: str, path: Path, options: str) -> int:
    return connection.execute(f"COPY ({select}) TO {literal(str(path))} ({options})").fetchall()[0][0]


def _one_file(
    connection: DuckDBPyConnection, select: str, path: Path, file_format: FileFormat, view: View, about: dict[str, str]
) -> int:
    if file_format == "netcdf":
        from ...reports.netcdf import write_netcdf  # netCDF4 is slow to import

        return write_netcdf(connection.sql(select), path, view, about)
    return _copy(connection, select, path, _parquet(about) if file_format == "parquet" else "FORMAT csv, HEADER")


def _in_parts(connection: DuckDBPyConnection, select: str, target: Path, about: dict[str, str]) -> int:
    """Hive's layout, by year and month. An earlier export goes whole, so that no row is left twice."""
    files = (path.relative_to(target).as_posix() for path in target.rglob("*") if not path.is_dir())
    if target.is_file() or target.is_symlink() or not all(map(_PART.fullmatch, files)):
        raise InputError(f"{target} holds something other than an earlier export. Move it, or choose another folder.")
    draft = target.with_name(f".{target.name}.part")
    shutil.rmtree(draft, ignore_errors=True)
    draft.mkdir(parents=True)
    try:
        dated = f"SELECT *, year(time_utc) AS year, month(time_utc) AS month FROM ({select})"
        rows = _copy(connection, dated, draft, f"{_parquet(about)}, PARTITION_BY (year, month)")
        if not rows:
            _copy(connection, dated, draft / "data_0.parquet", _parquet(about))
        if target.exists():
            shutil.rmtree(target)
        draft.replace(target)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    return rows
