"""Opening a `netCDF4.Dataset` at any path. On Windows the library takes only paths in the system's code page."""

import mmap
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import netCDF4

PATH_ENCODING = "mbcs" if sys.platform == "win32" else sys.getfilesystemencoding()
_SMALL_BYTES = 1 << 20


class _Dataset(netCDF4.Dataset):
    def filepath(self, encoding: str | None = None) -> str:
        """xarray asks for this, and gives no encoding."""
        return super().filepath(encoding or PATH_ENCODING)


@contextmanager
def reading(path: Path) -> Iterator[Any]:
    if _can_be_named(path):
        with _Dataset(path, encoding=PATH_ENCODING) as dataset:
            yield dataset
        return
    with netCDF4.Dataset("in-memory", memory=_content(path)) as dataset:
        yield dataset


def _content(path: Path) -> bytes | mmap.mmap:
    """The library reads a header in blocks, and fails where the last would pass the end of a small file."""
    with path.open("rb") as stream:
        if path.stat().st_size < _SMALL_BYTES:
            return stream.read() + bytes(_SMALL_BYTES)
        return mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ)


@contextmanager
def writing(path: Path) -> Iterator[Any]:
    if _can_be_named(path):
        with _Dataset(path, "w", encoding=PATH_ENCODING) as dataset:
            yield dataset
        return
    dataset = netCDF4.Dataset("in-memory", "w", memory=0)
    try:
        yield dataset
    finally:
        content = dataset.close()
    path.write_bytes(content)


def _can_be_named(path: Path) -> bool:
    try:
        str(path.absolute()).encode(PATH_ENCODING)
    except UnicodeEncodeError:
        return False
    return True
