"""Spreading a step's batches over Dask, through Prefect.

Batches travel through the workspace's staging folder, so every worker must see the workspace at the same path.
"""

import errno
import os
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast
from urllib.parse import urlsplit

from prefect import task
from prefect.cache_policies import NO_CACHE
from prefect.settings import get_current_settings

from ...models.core.errors import HindseaError, InputError
from ..nightly.staging import StagedBatch, Tables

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

    def __call__(self, batches: Iterable[tuple[list[str], StagedBatch]]) -> Iterator[Tables]:
        """What the workers make of each batch, in order."""
        self._require_workers()
        pending: deque[tuple[StagedBatch, PrefectDaskFuture[Path]]] = deque()
        for keys, batch in batches:
            named = _work_on_batch.with_options(name=batch.work.__name__.strip("_").replace("_", "-"))
            about = keys[0][:_LONGEST_KEY] + (f" and {len(keys) - 1:,} more" if len(keys) > 1 else "")
            pending.append((batch, self.runner.submit(named, {"batch": batch, "label": f"{named.name}: {about}"})))
            if len(pending) >= _MOST_PENDING:
                yield self._collect(*pending.popleft())
        while pending:
            yield self._collect(*pending.popleft())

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

    def _collect(self, batch: StagedBatch, future: "PrefectDaskFuture[Path]") -> Tables:
        if lost := self._wait(future):
            raise ConnectionError(
                errno.ECONNABORTED,
                f"Dask at {self.address} lost a batch ({type(lost).__name__}). Its workers need Hindsea, enough "
                "memory, and a way to Prefect's server; their logs say more",
            )
        return batch.collect(future.result())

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


@task(task_run_name="{label}", cache_policy=NO_CACHE, persist_result=False)
def _work_on_batch(batch: StagedBatch, label: str) -> Path:
    return batch.compute()
