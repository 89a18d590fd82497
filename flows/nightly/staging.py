"""How a batch reaches another process, and how its result comes back.

Only paths are sent. The tables travel as Arrow files in the workspace's staging folder, with a snapshot from which
the worker makes the run's project again. The one writer commits the result.
"""

import json
import shutil
import tempfile
import uuid
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import pandas as pd
import pyarrow as pa

from ...models.core.digests import digest
from ...models.core.errors import HindseaError
from ...warehouse.intake import KnownFiles
from ...warehouse.workspace import Workspace
from ..assembly.archived import ArchivedFiles
from ..assembly.declared import CachedVoyage
from ..assembly.salvage import EarlierUse
from ..project import Project
from .fingerprints import code_version

Tables = Mapping[str, pd.DataFrame]

Work = Callable[[Project, Tables], Tables]
"""A function at the top of its module, from tables to tables. It touches no database, so it can run anywhere."""

_PROJECT = "project.json"


@dataclass(frozen=True)
class Snapshot:
    """The workspace, and the folder from which a worker makes the run's project."""

    root: Path
    folder: Path

    def prepare(self) -> None:
        """Have the project ready for the first batch."""
        _project(self)


@dataclass(frozen=True)
class StagedBatch:
    """All that a worker is sent."""

    snapshot: Snapshot
    work: Work
    given: Path

    def compute(self) -> Path:
        """The folder of the results, which is inside that of the batch."""
        if not self.given.is_dir():
            raise HindseaError(f"A worker cannot see {self.given}. Every worker needs the workspace at that same path.")
        return _stage(self.given, self.work(_project(self.snapshot), _staged(self.given)))

    def collect(self, folder: Path) -> Tables:
        """The tables of its results or of what it was `given`, after which nothing is left of the batch."""
        tables = _staged(folder)
        shutil.rmtree(self.given, ignore_errors=True)
        return tables


class Staging:
    """The staging folder for the length of one run."""

    def __init__(self, workspace: Workspace) -> None:
        self._root, self._folder = workspace.root, workspace.private / "staging"
        self._run = uuid.uuid4().hex

    def snapshot(self, known_files: pd.DataFrame, remembered: Mapping[str, CachedVoyage], past: EarlierUse) -> Snapshot:
        """It is the same while no file is added, so a worker keeps what it has assembled from one step to the next."""
        folder = self._folder / digest(self._run, int(pd.util.hash_pandas_object(known_files).sum()))
        if not folder.exists():
            self._folder.mkdir(exist_ok=True)
            draft = _stage(self._folder, {"known": known_files})
            texts = {name: each.text for name, each in remembered.items()}
            state = json.dumps([code_version(), texts, [*past.files], [*past.voyages]])
            (draft / _PROJECT).write_text(state, encoding="utf-8")
            draft.rename(folder)
        return Snapshot(self._root, folder)

    def batch(self, snapshot: Snapshot, work: Work, given: Tables) -> StagedBatch:
        return StagedBatch(snapshot, work, _stage(self._folder, given))

    def clear(self) -> None:
        """Also of what a killed run has left."""
        shutil.rmtree(self._folder, ignore_errors=True)


def _stage(parent: Path, tables: Tables) -> Path:
    """A new folder with the tables, so that a worker which was given up for dead cannot spoil its successor's."""
    folder = Path(tempfile.mkdtemp(dir=parent))
    shutil.copymode(parent, folder)
    for number, (name, table) in enumerate(tables.items()):
        columns = pa.Table.from_pandas(table, nthreads=1)
        with (
            pa.OSFile(str(folder / f"{number:03}-{name}.arrow"), "wb") as file,
            pa.ipc.new_file(file, columns.schema) as writer,
        ):
            writer.write_table(columns)
    return folder


def _staged(folder: Path) -> Tables:
    """The tables in a folder, in the order in which they were given."""
    tables = {}
    for path in sorted(folder.glob("*.arrow")):
        with pa.OSFile(str(path)) as file:
            tables[path.stem.partition("-")[2]] = pa.ipc.open_file(file).read_pandas(use_threads=False)
    return tables


@lru_cache(maxsize=1)
def _project(snapshot: Snapshot) -> Project:
    version, remembered, inherited, predicted = json.loads((snapshot.folder / _PROJECT).read_text(encoding="utf-8"))
    if version != code_version():
        raise HindseaError("A worker has another version of Hindsea than this run. Install the same one there.")
    workspace = Workspace(snapshot.root)
    files = ArchivedFiles(KnownFiles(workspace, _staged(snapshot.folder)["known"]))
    past = EarlierUse(frozenset(map(tuple, inherited)), frozenset(predicted))
    return Project(
        files, workspace.cache, {name: CachedVoyage.parse(text) for name, text in remembered.items()}, past
    ).loaded()
