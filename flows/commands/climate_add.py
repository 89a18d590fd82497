"""`hindsea climate add`: put a table or areas into `climate/`, or register a hindcast, once it is seen to be sound."""

import filecmp
import os
import shlex
import shutil
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import tomli_w

from ...ingest.climate.hindcasts.catalogue import matching
from ...ingest.climate.hindcasts.hindcast import ARCHIVE_SUFFIXES, FOLDER, NOTES_SUFFIX, HindcastFiles, is_dataset
from ...ingest.climate.hindcasts.series_table import is_series
from ...ingest.climate.inventory import OUTLINE_SUFFIXES, TABLE_SUFFIXES, load_areas
from ...ingest.climate.outlines import read_outlines
from ...ingest.climate.tables.reading import read_tables
from ...ingest.climate.tables.scopes import UnstatedError
from ...ingest.files import LenientFiles, Source, load_settings
from ...ingest.files.disk import is_users_file
from ...ingest.files.documents import read_document, validated
from ...ingest.files.layout import Layout, writable
from ...ingest.sheets import read_sheets
from ...models.climate.inputs import HindcastNotes, TableNotes
from ...models.core.document import Record
from ...models.core.errors import InputError
from ...warehouse.durable import replacing
from ..nightly.hindcasts import current_statistics, make_statistics

_PART_KEYS = ("area", "months", "ignore")


@dataclass(frozen=True)
class AddRequest:
    workspace: Path
    options: Mapping[str, Any]
    """What the user states, by the keys of the notes."""
    part: str | None = None
    name: str | None = None
    replace: bool = False
    progress: Callable[[str], None] = lambda _: None


def add(paths: Sequence[Path], request: AddRequest) -> str:
    """The name in the workspace under which the statistics are now stored."""
    found = [_located(path, request.workspace) for path in paths]
    if all(map(_is_hindcast, found)):
        return _add_hindcast(found, request)
    if len(found) > 1:
        raise InputError("Only the files of one hindcast can be added together. Add each table on its own.")
    is_outline = found[0].suffix.lower() in OUTLINE_SUFFIXES
    return (_add_areas if is_outline else _add_table)(found[0], request)


def _located(path: Path, workspace: Path) -> Path:
    for candidate in (path, Layout(workspace).path(path.as_posix()), Layout(workspace).path(FOLDER) / path):
        if candidate.exists() or matching(Path(), (str(candidate),)):
            return candidate
    raise InputError(f"{path}: there is no such file. Check its name and folder.")


def _is_hindcast(path: Path) -> bool:
    suffix = path.suffix.lower()
    if not path.is_file() or is_dataset(path) or suffix in ARCHIVE_SUFFIXES:
        return True
    if suffix not in (*TABLE_SUFFIXES, *OUTLINE_SUFFIXES):
        raise InputError(
            f"{path}: Hindsea does not read {suffix or 'such'} files here. Save a table as .csv, .txt or .xlsx, "
            "areas as .geojson, and a hindcast as .nc or .zarr, zipped or not."
        )
    return suffix in TABLE_SUFFIXES and any(map(is_series, read_sheets(Source(str(path), path))))


def _add_table(path: Path, request: AddRequest) -> str:
    name, root = _name_for(path, request), request.workspace
    _require_options(request, {*TableNotes.known_keys(), "ignore"}, "a table")
    if "ignore" in request.options and not request.part:
        raise InputError("--ignore sets one table of a file aside. Say which with --part.")
    beside = (writable(root, f"{name}.toml"), path.with_name(f"{path.name}.toml"))
    keys = next((_keys(each, TableNotes) for each in beside if each.is_file()), {})
    own = {key: value for key, value in request.options.items() if request.part and key in _PART_KEYS}
    for_all = {key: value for key, value in request.options.items() if key not in own}
    for key, value in for_all.items():
        if request.part and keys.get(key, value) != value:
            raise InputError(
                f"--{key.replace('_', '-')} holds for every table of {name}, and is recorded as {keys[key]}. To change "
                "it for all, give it without --part. A table that differs needs a file of its own."
            )
    keys |= for_all
    if request.part:
        parts = keys.setdefault("parts", {})
        parts[request.part] = parts.get(request.part, {}) | own
    notes = validated(keys, TableNotes, "The options")
    files = LenientFiles(root)
    limit, areas = load_settings(files).climate.fit_limit, load_areas(files)[0]
    try:
        read_tables(Source(str(path), path), notes, areas, limit, "" if request.part else _as_command_line(request))
    except UnstatedError:
        # A file of several tables takes a command for each, and is listed as refused until the last.
        if not request.part:
            raise
    if text := tomli_w.dumps(notes.model_dump(exclude_defaults=True)):
        _write(beside[0], text)
    _copy(path, writable(root, name))
    return name


def _add_areas(path: Path, request: AddRequest) -> str:
    _require_options(request, set(), "areas")
    name, taken = _name_for(path, request), load_areas(LenientFiles(request.workspace))[1]
    for area in read_outlines(Source(str(path), path)):
        if taken.get(area.number, name) != name:
            raise InputError(f"{path}: area {area.number} is already outlined in {taken[area.number]}. Renumber one.")
    _copy(path, writable(request.workspace, name))
    return name


def _add_hindcast(paths: Sequence[Path], request: AddRequest) -> str:
    _require_options(request, HindcastNotes.known_keys(), "a hindcast")
    root, common = request.workspace, Path(os.path.commonpath([path.resolve() for path in paths]))
    stem = Path(common.name.removesuffix(".gz")).stem if common.exists() else common.parent.name
    name = _plain_name(request.name or stem or "hindcast")
    file = writable(root, f"{FOLDER}/{name}{NOTES_SUFFIX}")
    named = tuple(_as_named(path, root) for path in paths)
    keys = _keys(file, HindcastNotes) if file.is_file() else {"files": named}
    if keys["files"] != named and not request.replace:
        raise InputError(f"There is already a hindcast {name}, of other files. Give another --name, or --replace.")
    notes = validated({**keys, **request.options, "files": named}, HindcastNotes, "The options")
    files = LenientFiles(root)
    hindcast = HindcastFiles(name, matching(Path(), tuple(map(str, paths))), notes, load_settings(files).climate)
    if not hindcast.paths:
        raise InputError(f"{paths[0]} holds no NetCDF (.nc) or Zarr files. Name the files, or a pattern for them.")
    if not notes.area and all(layer.grid.is_site and not layer.grid.is_placed for layer in hindcast.layers):
        raise InputError(
            f"{paths[0]} is a time series of one site, and does not say where. Give the area whose climate it "
            "stands for (--area 23), its place (--lat 28.9 --lon -78.5), or both."
        )
    areas = load_areas(files)[0]
    if not current_statistics(root, hindcast, areas):
        request.progress(f"Making the monthly tables of the hindcast {name}")
        make_statistics(root, hindcast, areas)
    _write(file, tomli_w.dumps(notes.model_dump(exclude_defaults=True)))
    return hindcast.statistics_file


def _as_named(path: Path, root: Path) -> str:
    """Relative to `climate/` if it lies in the workspace, which can then be moved."""
    path, root = path.resolve(), root.resolve()
    return Path(os.path.relpath(path, Layout(root).path(FOLDER)) if path.is_relative_to(root) else path).as_posix()


def _name_for(path: Path, request: AddRequest) -> str:
    """A file in `climate/` keeps its name. Any other is to be copied there, but not over a different one."""
    folder, place = Layout(request.workspace).path(FOLDER).resolve(), path.parent.resolve() / path.name
    if place.is_relative_to(folder) and not request.name:
        return f"{FOLDER}/{place.relative_to(folder).as_posix()}"
    name = f"{_plain_name(request.name or path.stem).removesuffix(path.suffix)}{path.suffix}"
    if (folder / name).exists() and not request.replace and not filecmp.cmp(path, folder / name, shallow=False):
        raise InputError(f"{FOLDER}/{name} is another file of the same name. Give another --name, or --replace.")
    return f"{FOLDER}/{name}"


def _plain_name(name: str) -> str:
    if not is_users_file(name) or set(name) & set('/\\\0<>:"|?*' if os.name == "nt" else "/\\\0"):
        raise InputError(f'"{name}" cannot be a name in {FOLDER}/. Give one of letters, digits and dashes with --name.')
    return name


def _require_options(request: AddRequest, known: set[str], what: str) -> None:
    unknown = [key for key in request.options if key not in known]
    if request.part and "parts" not in known:
        unknown.append("part")
    if unknown:
        raise InputError(f"--{unknown[0].replace('_', '-')} does not apply to {what}. Leave it out.")


def _as_command_line(request: AddRequest) -> str:
    """The options as the user would type them again."""
    words = [] if request.workspace == Path() else ["-w", str(request.workspace)]
    for key, given in {**request.options, **({"name": request.name} if request.name else {})}.items():
        for value in given if isinstance(given, tuple) else (given,):
            words += [f"--{key.replace('_', '-')}", str(value)]
    return shlex.join([*words, "--replace"] if request.replace else words)


def _keys(path: Path, record: type[Record]) -> dict[str, Any]:
    return read_document(Source(str(path), path), record).model_dump(exclude_defaults=True)


def _write(path: Path, text: str) -> None:
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8")


def _copy(path: Path, target: Path) -> None:
    if not (target.exists() and target.samefile(path)):
        with replacing(target) as draft:
            shutil.copyfile(path, draft)
