"""The machine's other cores, for a step with many batches.

The run's own process works on batches too, whenever the workers have enough to do. So two cores need one worker, and
a batch that a worker loses, as when it is killed, is simply done here.
"""

import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from ...models.core.garbage import collect_garbage_seldom
from .staging import Snapshot, StagedBatch, Tables, staged

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

_MOST_WORKERS = 3
"""Each takes about 500 MB, and more would wait for the one process that writes."""

_LEAST_BATCHES = 2
"""For less work than so many full batches, a worker takes longer to start than it saves."""

_SENT_TO_EACH = 2
"""One batch to work on, and one for when it finishes while the run's own process is busy."""

_MOST_HELD = 2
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

    def results(
        self, batches: Iterable[Tables], stage: Callable[[Tables], StagedBatch], here: Callable[[Tables], Tables]
    ) -> Iterator[Tables]:
        """The result of each batch, in order."""
        pending: deque[_Sent | Tables] = deque()
        for given in batches:
            busy = sum(isinstance(each, _Sent) and not each.results.done() for each in pending)
            sent = self._send(stage, given) if busy < _SENT_TO_EACH * self.size else None
            pending.append(sent or here(given))
            del given
            while pending and (_is_ready(pending[0]) or sum(map(_is_ready, pending)) > _MOST_HELD):
                yield self._collect(pending.popleft(), here)
        while pending:
            yield self._collect(pending.popleft(), here)

    def _send(self, stage: Callable[[Tables], StagedBatch], given: Tables) -> _Sent | None:
        if self._executor is None:
            return None
        batch = stage(given)
        try:
            return _Sent(batch, self._executor.submit(batch.compute))
        except BrokenExecutor:
            self._give_up()
            return None

    def _collect(self, entry: _Sent | Tables, here: Callable[[Tables], Tables]) -> Tables:
        """A batch that failed in a worker is done here, where a fault that is its own shows with its traceback."""
        if not isinstance(entry, _Sent):
            return entry
        if (error := entry.results.exception()) is None:
            return entry.batch.collect(entry.results.result())
        if isinstance(error, BrokenExecutor):
            self._give_up()
        return here(staged(entry.batch.given))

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
