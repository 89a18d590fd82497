"""Most of the next published copy, written to the disk while a run does its other work.

A night changes few of a large database's blocks. So the last copy is duplicated early, and only what differs is
written at the end. Every byte is compared then, so nothing depends on what the early copy holds.
"""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import Thread

from .durable import replacing
from .workspace import Workspace

_LEAST_BYTES = 32 * 2**20
_SPARE_COPIES = 4
"""The disk must have room for so many, so that the early one is never why it fills."""
_BLOCK_BYTES = 2**18

_copying: dict[Workspace, Thread] = {}


def _early_copy(workspace: Workspace) -> Path:
    return workspace.published / "early"


@contextmanager
def head_start(workspace: Workspace) -> Iterator[None]:
    """Make the early copy during the block, under the workspace's lock. If that fails, publishing copies it all."""

    def copy() -> None:
        with suppress(OSError):
            size = workspace.warehouse.stat().st_size
            if size >= _LEAST_BYTES and shutil.disk_usage(workspace.published).free > _SPARE_COPIES * size:
                with replacing(_early_copy(workspace)) as draft:
                    shutil.copyfile(workspace.warehouse, draft)

    copying = _copying[workspace] = Thread(target=copy)
    copying.start()
    try:
        yield
    except BaseException:
        copying.join()
        with suppress(OSError):
            _early_copy(workspace).unlink()
        raise
    finally:
        _copying.pop(workspace).join()


def copy_database(workspace: Workspace, database: Path, draft: Path) -> None:
    """Make `draft` the same as a closed database, from the early copy if there is one."""
    if copying := _copying.get(workspace):
        copying.join()
    try:
        _early_copy(workspace).replace(draft)
    except OSError:
        shutil.copyfile(database, draft)
        return
    with database.open("rb") as source, draft.open("r+b") as target:
        while block := source.read(_BLOCK_BYTES):
            if target.read(len(block)) != block:
                target.seek(source.tell() - len(block))
                target.write(block)
        target.truncate(source.tell())
