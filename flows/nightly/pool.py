"""The machine's other cores, for a step with many batches.

Rather than wait for a result, the run's own process takes a batch that no worker has begun. So two cores need one
worker, and a batch that a worker loses, as when it is killed, is simply done here.
"""

import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from ...models.core.garbage import collect_garbage_seldom
from .staging import Snapshot, StagedBatch, Tables

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

_MOST_WORKERS = 3
"""Each takes about 500 MB, and more would wait for the one process that writes."""

_LEAST_BATCHES = 2
"""For less work than so many full batches, a worker takes longer to start than it saves."""

_STAGED_FOR_EACH = 5
"""So many batches ahead keep a worker busy while the run's own process does one itself, and stores two."""

_MOST_HELD = 1
"""Results from this process that wait in memory for an earlier batch's."""

_WORKERS_ENVIRONMENT = {
    # A worker has one core.
    **dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"),
    # It keeps the voyages that it has assembled, which loky would take for a leak.
    "LOKY_MAX_MEMORY_LEAK_SIZE": "1e12",
    # Nothing is imported from the folder that the run was started in.
    "PYTHONSAFEPATH": "1",
}


@dataclass(frozen=True)
class _Sent:
    batch: StagedBatch
    results: Future[Path]


class ProcessPool:
    """Nothing starts until a step has work enough. loky, unlike multiprocessing, does not run a user's script again."""

    def __init__(self, say: Callable[[str], None]) -> None:
        self._say, self._open = say, ExitStack()
        self._executor: Executor | None = None

    @cached_property
    def size(self) -> int:
        """loky counts the cores that this process may use, and no more than `LOKY_MAX_CPU_COUNT`."""
        import loky

        return min(loky.cpu_count() - 1, _MOST_WORKERS)

    def start_for(self, full_batches: float) -> bool:
        """Whether there are workers for so much work, which are started if it is worth their while."""
        if self._executor is None and full_batches > _LEAST_BATCHES and self.size:
            self._executor = self._start()
        return self.is_running and full_batches > _LEAST_BATCHES / 8

    @property
    def is_running(self) -> bool:
        return self._executor is not None

    def prepare(self, snapshot: Snapshot) -> None:
        """Give the workers a head start. If that fails, so will their first batch, which is then done here."""
        with suppress(BrokenExecutor):
            for _ in range(self.size):
                if self._executor:
                    self._executor.submit(snapshot.prepare)

    def _start(self) -> Executor:
        from multiprocessing import Pipe

        import loky

        lifeline, _ = map(self._open.enter_context, Pipe(duplex=False))
        executor = loky.ProcessPoolExecutor(
            self.size, initializer=_begin, initargs=(lifeline,), env=_WORKERS_ENVIRONMENT
        )
        self._open.callback(executor.shutdown, kill_workers=True)
        executor.submit(int)  # they start with the first task
        return executor

    def close(self) -> None:
        self._executor = None
        self._open.close()

    def results(self, batches: Iterable[StagedBatch], here: Callable[[Tables], Tables]) -> Iterator[Tables]:
        """The result of each batch, in order."""
        pending: deque[_Sent | Tables] = deque()
        # A batch can be taken back from this queue, and not from loky's.
        queue = ThreadPoolExecutor(self.size)
        try:
            for batch in batches:
                pending.append(_Sent(batch, queue.submit(self._on_a_worker, batch)))
                while pending and (_is_ready(pending[0]) or len(pending) >= _STAGED_FOR_EACH * self.size):
                    yield self._first_of(pending, here)
            while pending:
                yield self._first_of(pending, here)
        finally:
            queue.shutdown(wait=False, cancel_futures=True)

    def _on_a_worker(self, batch: StagedBatch) -> Path:
        if (executor := self._executor) is None:
            raise BrokenExecutor
        return executor.submit(batch.compute).result()

    def _first_of(self, pending: deque[_Sent | Tables], here: Callable[[Tables], Tables]) -> Tables:
        """A batch that failed in a worker is done here, where a fault that is its own shows with its traceback."""
        for place in range(1, len(pending)):
            if _is_ready(pending[0]) or sum(not isinstance(each, _Sent) for each in pending) >= _MOST_HELD:
                break
            if isinstance(later := pending[place], _Sent) and later.results.cancel():
                pending[place] = here(later.batch.collect(later.batch.given))
        if not isinstance(first := pending.popleft(), _Sent):
            return first
        if (error := first.results.exception()) is None:
            return first.batch.collect(first.results.result())
        if isinstance(error, BrokenExecutor):
            self._give_up()
        return here(first.batch.collect(first.batch.given))

    def _give_up(self) -> None:
        """Most likely memory ran short, so no other worker is started."""
        if self._executor is not None:
            self._say("A worker process has stopped, so this one does its work")
            self.close()
            self.size = 0


def _is_ready(entry: _Sent | Tables) -> bool:
    return not isinstance(entry, _Sent) or entry.results.done()


def _begin(lifeline: "Connection") -> None:
    """Prepare a worker. Only the run holds the other end of the lifeline, which closes however that ends."""

    def end_with_the_run() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv_bytes()
        os._exit(1)

    threading.Thread(target=end_with_the_run, daemon=True).start()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the run takes Ctrl-C, and stops its workers
    collect_garbage_seldom()
    import_module(".steps", __package__)
