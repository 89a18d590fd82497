"""Writing files so that a crash leaves the old state or the new one, and never a part."""

import errno
import os
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

_COARSE_CLOCK_NS = 2_000_000_000


def sync(path: Path) -> None:
    """Put a file's bytes, or a folder's entries, on the disk."""
    if os.name == "nt" and path.is_dir():
        return
    handle = os.open(path, os.O_RDWR if os.name == "nt" else os.O_RDONLY)
    try:
        os.fsync(handle)
    finally:
        os.close(handle)


@contextmanager
def replacing(path: Path, *, durable: bool = True) -> Iterator[Path]:
    """A hidden path to write in the block, which then takes the place of `path` at one stroke."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name[:200]}.part")
    try:
        yield draft
        if durable:
            sync(draft)
        try:
            draft.replace(path)
        except PermissionError as error:
            remedy = "If a program has it open, close it and try again"
            raise PermissionError(error.errno, f"it cannot be replaced ({error.strerror}). {remedy}", path) from error
    finally:
        draft.unlink(missing_ok=True)
    if durable:
        sync(path.parent)


@contextmanager
def writable(database: Path) -> Iterator[Path]:
    """The path at which DuckDB can write to a database. Open and close the connection within the block.

    DuckDB resolves links, takes a `?` for the start of a URL's query, and puts its log's `.wal` before it: in a folder
    that does not exist. So such a database is written as a temporary copy, which takes its place if the block succeeds.
    """
    if "?" not in str(database.resolve()).removeprefix("\\\\?\\"):
        yield database
        return
    with TemporaryDirectory(prefix="hindsea-") as folder:
        copy, log = Path(folder, database.name), f"{database.name}.wal"
        for name in (database.name, log):
            if database.with_name(name).exists():
                shutil.copyfile(database.with_name(name), copy.with_name(name))
        yield copy
        if copy.with_name(log).exists():  # closing gives no error when its last writes fail
            raise OSError(errno.EIO, "its last changes could not be written", str(copy))
        with replacing(database) as draft:
            shutil.copyfile(copy, draft)
            database.with_name(log).unlink(missing_ok=True)


def stamp_is_safe(status: os.stat_result) -> bool:
    """Where a file system keeps whole seconds, a file written just now could change again under the same stamp."""
    times = (status.st_ctime_ns, status.st_mtime_ns)  # on Windows, ctime is when the file was created
    return status.st_mtime_ns % 10**9 != 0 or all(abs(time.time_ns() - each) > _COARSE_CLOCK_NS for each in times)
