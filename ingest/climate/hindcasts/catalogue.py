"""The hindcasts of a workspace: those that are registered, and the NetCDF and Zarr files that lie in `climate/`."""

import glob
import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path, PurePosixPath

from ....models.climate.inputs import HindcastNotes
from ....models.settings import Settings
from ...files import Files
from ...files.disk import file_fault, is_users_file, walk
from ...files.documents import read_document
from .hindcast import FOLDER, NETCDF_SUFFIXES, NOTES_SUFFIX, HindcastFiles, is_dataset, is_zarr

_LOOSE = "unnamed"
"""The name of the hindcast that the files directly in `climate/` make up."""


def find_hindcasts(files: Files, settings: Settings) -> list[HindcastFiles]:
    """Those whose files are there now, by name. This opens none of them."""
    return [hindcast for hindcast in all_hindcasts(files, settings) if hindcast.paths and not hindcast.why_incomplete]


def all_hindcasts(files: Files, settings: Settings) -> list[HindcastFiles]:
    """Also those that are registered, but whose files are gone."""
    found = {}
    for name, notes in files.read_all(files.names(FOLDER, NOTES_SUFFIX), read_document, HindcastNotes).items():
        folder = files.layout.path(name).parent
        paths = matching(folder, notes.files)
        fault = next(_out_of_reach(folder, notes.files), None) if paths else None
        found[hindcast_name(name)] = HindcastFiles(hindcast_name(name), paths, notes, settings.climate, fault)
    registered = {path.resolve() for hindcast in found.values() for path in hindcast.paths}
    loose: dict[str, list[Path]] = {}
    for path in datasets_in(climate := files.layout.path(FOLDER)):
        if path.resolve() not in registered:
            top, *below = path.relative_to(climate).parts
            name = top if below else _LOOSE
            loose.setdefault(f"{name}-unregistered" if name in found else name, []).append(path)
    for name, paths in loose.items():
        found[name] = HindcastFiles(name, tuple(paths), HindcastNotes(files=(".",)), settings.climate)
    return [_with_obstacles(found[name], files) for name in sorted(found)]


def _with_obstacles(hindcast: HindcastFiles, files: Files) -> HindcastFiles:
    """The hindcast, marked incomplete if a part of `climate/` that would hold more of its files is out of reach."""
    named = [os.path.normpath(path) for path in hindcast.named(files.layout)]
    for obstacle in files.layout.obstacles.values():
        place = obstacle.covers or ""
        if obstacle.name != place or not place.startswith(f"{FOLDER}/"):
            continue
        if hindcast.notes.files == (".",):
            is_beside = place.count("/") == 1 and place.lower().endswith(NETCDF_SUFFIXES)
            is_own = is_beside if hindcast.name == _LOOSE else place.startswith(f"{FOLDER}/{hindcast.name}/")
        else:
            is_own = any(files.layout.path(place).is_relative_to(path) for path in named)
        if is_own:
            return replace(hindcast, why_incomplete=obstacle.reason)
    return hindcast


def _out_of_reach(folder: Path, patterns: tuple[str, ...]) -> Iterator[str]:
    for pattern in patterns:
        if not (paths := _named_by(folder, pattern)):
            yield f"{pattern} is not there. Mount or restore it, or take it out of the hindcast's notes."
        for path in paths:
            if os.path.isdir(path):  # noqa: PTH112 (must not raise)
                listing = walk(path)
                yield from (f"{path / name} cannot be read: {fault}." for name, fault in listing.faults.items())
                if not listing.files:
                    yield f"{path} is empty. Mount or restore it, or take it out of the hindcast's notes."
            elif fault := file_fault(path):
                yield f"{path} cannot be read: {fault}."


def _named_by(folder: Path, pattern: str) -> list[Path]:
    if os.path.lexists(folder / pattern):
        return [folder / pattern]
    # Path.glob cannot take an absolute pattern.
    return [folder / name for name in glob.glob(pattern, root_dir=folder, recursive=True)]  # noqa: PTH207


def hindcast_name(file: str) -> str:
    """The hindcast that a file of notes or of statistics belongs to."""
    return PurePosixPath(file).relative_to(FOLDER).as_posix().rsplit(".", 2)[0]


def matching(folder: Path, patterns: tuple[str, ...]) -> tuple[Path, ...]:
    """The files that paths and patterns name. A folder means the NetCDF and Zarr files in and below it."""
    paths: set[Path] = set()
    for pattern in patterns:
        for path in filter(os.path.exists, _named_by(folder, pattern)):
            paths.update(datasets_in(path) if path.is_dir() and not is_zarr(path) else [path])
    return tuple(sorted(paths))


def datasets_in(folder: Path) -> list[Path]:
    found, seen = [], set()
    for parent, folders, names in os.walk(folder, followlinks=True):
        fresh = (real := Path(parent).resolve()) not in seen
        seen.add(real)
        entries = [Path(parent, name) for name in (*folders, *names) if fresh and is_users_file(name)]
        found += filter(is_dataset, entries)
        folders[:] = [entry.name for entry in entries if os.path.isdir(entry) and not is_zarr(entry)]  # noqa: PTH112
    return sorted(found)
