"""How a run tells what it is doing."""

import time
from collections.abc import Callable
from contextlib import suppress
from typing import Protocol, runtime_checkable

Progress = Callable[[str], None]
"""Is told what the run is about to do."""

_LINE_EVERY_S = 10


@runtime_checkable
class Meter(Protocol):
    """A `Progress` that also wants to know how far the step has come."""

    def advance(self, done: int, total: int) -> None: ...


class Lines:
    """Progress for a log: a line for each step, and now and then one more while a step is long."""

    def __init__(self, write: Callable[[str], None]) -> None:
        self._write, self._doing, self._written_at = write, "", time.monotonic()

    def __call__(self, doing: str) -> None:
        self._doing, self._written_at = doing, time.monotonic()
        self._line(doing)

    def advance(self, done: int, total: int) -> None:
        if time.monotonic() - self._written_at >= _LINE_EVERY_S:
            self._written_at = time.monotonic()
            self._line(f"{self._doing}: {done:,} of {total:,}")

    def _line(self, text: str) -> None:
        with suppress(OSError):  # a log that cannot be written is no reason to stop
            self._write(text)
