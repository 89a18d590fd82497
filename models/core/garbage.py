"""Python's collector of garbage, set for a program that loads large libraries."""

import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager

_NEW_OBJECTS = 200_000


def collect_garbage_seldom() -> None:
    """Save a sixth of the time to start and to end. It affects the whole process, so only a program may call it."""
    gc.set_threshold(_NEW_OBJECTS)
    atexit.register(gc.freeze)  # or Python would search every module for garbage on its way out


@contextmanager
def collecting_seldom() -> Iterator[None]:
    """The same for a block that makes many objects that last, and few that form cycles."""
    usual = gc.get_threshold()
    gc.set_threshold(_NEW_OBJECTS)
    try:
        yield
    finally:
        gc.set_threshold(*usual)
