"""Spreading a step's batches over Dask, through Prefect.

Only paths travel through the scheduler. A batch goes out as Parquet files in the workspace's staging folder and
comes back the same way, and the one writer commits it. So every worker must see the workspace at the same path.
"""

import errno
import json
import os
import shutil
import tempfile
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast
from urllib.parse import urlsplit

import pandas as pd
from prefect import task
from prefect.cache_policies import NO_CACHE
from prefect.settings import get_current_settings

from ...models.core.errors import HindseaError, InputError
from ...warehouse.intake import KnownFiles
from ...warehouse.workspace import Workspace
from ..assembly.archived import ArchivedFiles
from ..assembly.declared import CachedVoyage
from ..assembly.salvage import EarlierUse
from ..nightly.context import RunContext, Tables, Work
from ..nightly.fingerprints import code_version
from ..project import Project

if TYPE_CHECKING:
    from prefect_dask.task_runners import DaskTaskRunner, PrefectDaskFuture

_CONNECT_S = 10
_AWAIT_WORKER_S = 60

_LONGEST_KEY = 200

_MOST_PENDING = 32
"""How many batches are staged at a time, which bounds the disk that a step needs."""


class DaskWorkers:
    """The workers of a `local` cluster, or of the scheduler at an address. Nothing starts until the first batch."""

    def __init__(self, address: str) -> None:
        self.address, self.runner = address, _task_runner(address)

    def __call__(
        self, context: RunContext, work: Work, groups: Sequence[list[str]], given: Callable[[list[str]], Tables]
    ) -> Iterator[Tables]:
        """What the workers make of each batch, in order."""
        self._require_workers()
        staging = context.workspace.private / "staging"
        shutil.rmtree(staging, ignore_errors=True)
        staging.mkdir()
        shared = {"root": context.workspace.root, "snapshot": _snapshot(context, staging), "work": work}
        named = _work_on_batch.with_options(name=work.__name__.strip("_").replace("_", "-"))
        pending: deque[PrefectDaskFuture[Path]] = deque()
        try:
            for keys in groups:
                about = keys[0][:_LONGEST_KEY] + (f" and {len(keys) - 1:,} more" if len(keys) > 1 else "")
                arguments = shared | {"given": _stage(staging, given(keys)), "label": f"{named.name}: {about}"}
                pending.append(self.runner.submit(named, arguments))
                if len(pending) >= _MOST_PENDING:
                    yield self._collect(pending.popleft())
            while pending:
                yield self._collect(pending.popleft())
        finally:
            shutil.rmtree(staging, ignore_errors=True)

    def _require_workers(self) -> None:
        """Raises an error that counts as transient."""
        from distributed.exceptions import WorkerStartTimeoutError

        try:
            self.runner.client.wait_for_workers(1, timeout=_AWAIT_WORKER_S)
            return
        except WorkerStartTimeoutError:
            why = "has no workers. Start some"
        except OSError:
            why = "does not answer. Start it, check its address"
        raise ConnectionError(errno.ECONNREFUSED, f"Dask's scheduler at {self.address} {why}, or leave out --dask")

    def _collect(self, future: "PrefectDaskFuture[Path]") -> Tables:
        if lost := self._wait(future):
            raise ConnectionError(
                errno.ECONNABORTED,
                f"Dask at {self.address} lost a batch ({type(lost).__name__}). Its workers need Hindsea, enough "
                "memory, and a way to Prefect's server; their logs say more",
            )
        folder = future.result()
        tables = _staged(folder)
        shutil.rmtree(folder.parent, ignore_errors=True)
        return tables

    def _wait(self, future: "PrefectDaskFuture[Path]") -> BaseException | None:
        """What went wrong in Dask itself, if anything. An error of the batch's own comes with its result."""
        while True:
            try:
                return cast(BaseException | None, future.wrapped_future.exception(timeout=_CONNECT_S))
            except TimeoutError:
                self._require_workers()  # with none left, Dask would wait for ever
            except CancelledError as error:
                return error


def _task_runner(address: str) -> "DaskTaskRunner":
    try:
        from prefect_dask.task_runners import DaskTaskRunner
    except ImportError:
        raise HindseaError('--dask needs Dask. Install Hindsea with its extra: pip install ".[dask]".') from None
    if address == "local":
        return DaskTaskRunner(cluster_kwargs=_local_cluster())
    parts = urlsplit(address)
    if parts.scheme not in ("tcp", "tls") or not parts.hostname or not parts.netloc.rpartition(":")[2].isdecimal():
        raise InputError(f'--dask {address}: give "local", or a scheduler\'s address such as tcp://127.0.0.1:8786.')
    return DaskTaskRunner(address=address, client_kwargs={"timeout": _CONNECT_S})


def _local_cluster() -> dict[str, Any]:
    """A cluster groups any code that it is sent, so this one is closed to the machine's other users."""
    return {
        "n_workers": os.cpu_count() or 1,
        "threads_per_worker": 1,
        "silence_logs": 50,
        # Without a host, Dask probes a public address for one, and its dashboard listens on every interface.
        "host": "127.0.0.1",
        # TLS, in which each side must show a key that is made for this cluster and kept in memory.
        "security": True,
        # Workers import from this folder, which would otherwise be in one that all users share.
        "local_directory": str(get_current_settings().home / "dask"),
        "dashboard_address": None,
        "preload": [__name__],
        "scheduler_kwargs": {"preload": [__name__], "dashboard_address": "127.0.0.1:0"},
    }


def dask_setup(node: Any) -> None:
    """Dask calls this as a scheduler or worker starts. Each serves HTTP to anyone, even with no dashboard."""
    node.http_server.stop()


def _stage(parent: Path, tables: Tables) -> Path:
    """A new folder with the tables, so that a worker which was given up for dead cannot spoil its successor's."""
    folder = Path(tempfile.mkdtemp(dir=parent))
    shutil.copymode(parent, folder)
    for name, table in tables.items():
        table.to_parquet(folder / f"{name}.parquet")
    return folder


def _staged(folder: Path) -> Tables:
    return {path.stem: pd.read_parquet(path) for path in sorted(folder.glob("*.parquet"))}


@task(task_run_name="{label}", cache_policy=NO_CACHE, persist_result=False)
def _work_on_batch(root: Path, snapshot: Path, work: Work, given: Path, label: str) -> Path:
    """The folder of the results, which is inside that of the batch."""
    if not given.is_dir():
        raise HindseaError(f"A Dask worker cannot see {given}. Every worker needs the workspace at that same path.")
    return _stage(given, work(_project(root, snapshot), _staged(given)))


def _snapshot(context: RunContext, staging: Path) -> Path:
    """A folder from which `_project` can make the writer's project again."""
    project, folder = context.project, _stage(staging, {"known": context.store.query("known_files")})
    remembered = {name: each.text for name, each in project.transports.remembered.items()}
    state = [code_version(), remembered, [*project.past.files], [*project.past.voyages]]
    (folder / "project.json").write_text(json.dumps(state))
    return folder


@lru_cache(maxsize=1)
def _project(root: Path, snapshot: Path) -> Project:
    version, remembered, inherited, predicted = json.loads((snapshot / "project.json").read_text())
    if version != code_version():
        raise HindseaError("A Dask worker has another version of Hindsea than this run. Install the same one there.")
    workspace = Workspace(root)
    files = ArchivedFiles(KnownFiles(workspace, _staged(snapshot)["known"]))
    past = EarlierUse(frozenset(map(tuple, inherited)), frozenset(predicted))
    return Project(
        files, workspace.cache, {name: CachedVoyage.parse(text) for name, text in remembered.items()}, past
    ).loaded()
