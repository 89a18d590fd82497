"""Spreading a step's batches over Dask, through Prefect.

Only paths travel through the scheduler. A batch goes out as Parquet files in the workspace's staging folder and
comes back the same way, and the one writer commits it. So every worker must see the workspace at the same path.
"""

import errno
import json
import os
import pkgutil
import shutil
import tempfile
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast
from urllib.parse import urlsplit

import pandas as pd
from prefect import task
from prefect.cache_policies import NO_CACHE
from prefect.context import FlowRunContext
from prefect.settings import get_current_settings
from prefect.task_runners import TaskRunner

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

_BATCHES_OUT = 32
"""How many are staged at a time, which bounds the disk that a step needs."""


def task_runner(address: str) -> TaskRunner[Any]:
    """For `local` or a scheduler's address. It starts nothing until the first batch."""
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
    """A cluster runs any code that it is sent, so this one is closed to the machine's other users."""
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


def on_workers(address: str, night: RunContext, work: Work, given: Iterable[Tables]) -> Iterator[Tables]:
    """What the workers make of each batch, in order."""
    _require_workers(address)
    staging = night.workspace.private / "staging"
    shutil.rmtree(staging, ignore_errors=True)
    staging.mkdir()
    remembered = {name: each.text for name, each in night.project.transports.remembered.items()}
    past = night.project.past
    snapshot = _stage(staging, {"known": night.store.query("known_files")})
    (snapshot / "project.json").write_text(json.dumps([code_version(), remembered, [*past.files], [*past.voyages]]))
    name = f"{work.__module__}:{work.__name__}"
    out: deque[Any] = deque()
    try:
        for tables in given:
            batch = _batch.with_options(name=work.__name__.strip("_").replace("_", "-"))
            out.append(batch.submit(str(night.workspace.root), str(snapshot), name, str(_stage(staging, tables))))
            if len(out) >= _BATCHES_OUT:
                yield _collect(address, out.popleft())
        while out:
            yield _collect(address, out.popleft())
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def _require_workers(address: str) -> None:
    """Raises an error that counts as transient."""
    import distributed.exceptions

    runner = cast("DaskTaskRunner", cast(FlowRunContext, FlowRunContext.get()).task_runner)
    try:
        runner.client.wait_for_workers(1, timeout=_AWAIT_WORKER_S)
    except distributed.exceptions.WorkerStartTimeoutError:
        why = "has no workers. Start some"
    except OSError:
        why = "does not answer. Start it, check its address"
    else:
        return
    raise ConnectionError(errno.ECONNREFUSED, f"Dask's scheduler at {address} {why}, or leave out --dask")


def _stage(staging: Path, tables: Tables) -> Path:
    """In a new folder each time, so that a worker which was given up for dead cannot spoil its successor's files."""
    folder = Path(tempfile.mkdtemp(dir=staging))
    shutil.copymode(staging, folder)
    for name, table in tables.items():
        table.to_parquet(folder / f"{name}.parquet")
    return folder


def _staged(folder: Path) -> Tables:
    return {path.stem: pd.read_parquet(path) for path in sorted(folder.glob("*.parquet"))}


def _wait(address: str, future: "PrefectDaskFuture[str]") -> BaseException | None:
    """What went wrong in Dask itself, if anything. An error of the batch's own comes with its result."""
    while True:
        try:
            return cast(BaseException | None, future.wrapped_future.exception(timeout=_CONNECT_S))
        except TimeoutError:
            _require_workers(address)  # with none left, Dask would wait for ever
        except CancelledError as error:
            return error


def _collect(address: str, future: "PrefectDaskFuture[str]") -> Tables:
    if lost := _wait(address, future):
        raise ConnectionError(
            errno.ECONNABORTED,
            f"Dask at {address} lost a batch ({type(lost).__name__}). Its workers need Hindsea, enough "
            "memory, and a way to Prefect's server; their logs say more",
        )
    folders = json.loads(cast(str, future.result()))
    tables = _staged(Path(folders[-1]))
    for folder in folders:
        shutil.rmtree(folder, ignore_errors=True)
    return tables


@task(cache_policy=NO_CACHE, persist_result=False)
def _batch(root: str, snapshot: str, work: str, given: str) -> str:
    if not Path(given).is_dir():
        raise HindseaError(f"A Dask worker cannot see {given}. Every worker needs the workspace at that same path.")
    made = pkgutil.resolve_name(work)(_project(root, snapshot), _staged(Path(given)))
    return json.dumps([given, str(_stage(Path(given).parent, made))])


@lru_cache(maxsize=1)
def _project(root: str, snapshot: str) -> Project:
    """The writer's project again, from the archive."""
    version, remembered, inherited, predicted = json.loads(Path(snapshot, "project.json").read_text())
    if version != code_version():
        raise HindseaError("A Dask worker has another version of Hindsea than this run. Install the same one there.")
    workspace = Workspace(Path(root))
    files = ArchivedFiles(KnownFiles(workspace, _staged(Path(snapshot))["known"]))
    past = EarlierUse(frozenset(map(tuple, inherited)), frozenset(predicted))
    return Project(
        files, workspace.cache, {name: CachedVoyage.parse(text) for name, text in remembered.items()}, past
    ).loaded()
