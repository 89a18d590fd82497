"""A check of a classic NetCDF file before the library sees it.

The library trusts the header: a damaged count can crash or hang it. And it reads zeros past the end of a file that
was cut short, which would pass for a ship at rest.
"""

import math
from collections.abc import Iterator
from typing import BinaryIO

from ....models.core.errors import InputError
from ...files import Source

_BYTES_BY_TYPE = dict(enumerate((1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8), 1))
_DIMENSIONS, _VARIABLES, _ATTRIBUTES = 10, 11, 12
_LONGEST_NAME = 256


def check_classic(source: Source) -> None:
    """Raises `InputError` unless the header is well formed and all data is there."""
    size = source.path.stat().st_size
    with source.path.open("rb") as stream:
        try:
            needed = _ClassicHeader(stream, stream.read(4)[3], size).end_of_data()
        except (ValueError, LookupError):
            raise InputError(f"{source.name}: its NetCDF header is damaged. Copy or export it again.") from None
    if size < needed:
        raise InputError(f"{source.name} is cut short: {size:,} bytes of {needed:,}. Copy it again.")


class _ClassicHeader:
    """Follows the grammar of the formats CDF-1, CDF-2 and CDF-5."""

    def __init__(self, stream: BinaryIO, version: int, size: int) -> None:
        self._stream, self._size = stream, size
        self._count_bytes, self._offset_bytes = 8 if version == 5 else 4, 4 if version == 1 else 8

    def end_of_data(self) -> int:
        records = self._count()
        lengths = [self._count() for _ in self._named_items(_DIMENSIONS)]
        self._skip_attributes()
        fixed, recorded = [], []
        for _ in self._named_items(_VARIABLES):
            shape = [lengths[self._count()] for _ in range(self._count())]
            self._skip_attributes()
            size = _BYTES_BY_TYPE[self._number(4)] * math.prod(filter(None, shape))
            self._count()
            (recorded if 0 in shape else fixed).append((self._number(self._offset_bytes), size))
        record_bytes = sum(size if len(recorded) == 1 else _padded(size) for _, size in recorded)
        last_records = [(start + (records - 1) * record_bytes, size) for start, size in recorded if records]
        return max((start + size for start, size in fixed + last_records), default=0)

    def _named_items(self, tag: int) -> Iterator[None]:
        """Yields once for each item of a list, with the stream after its name."""
        found, count = self._number(4), self._count()
        if count and found != tag:
            raise ValueError("another list")
        for _ in range(count):
            if not 0 < (length := self._count()) <= _LONGEST_NAME:
                raise ValueError("no name")
            self._skip(length)
            yield

    def _skip_attributes(self) -> None:
        for _ in self._named_items(_ATTRIBUTES):
            self._skip(_BYTES_BY_TYPE[self._number(4)] * self._count())

    def _count(self) -> int:
        return self._number(self._count_bytes)

    def _number(self, size: int) -> int:
        if len(raw := self._stream.read(size)) < size:
            raise ValueError("past the end")
        return int.from_bytes(raw, "big")

    def _skip(self, size: int) -> None:
        if size > self._size:
            raise ValueError("past the end")
        self._stream.seek(_padded(size), 1)


def _padded(size: int) -> int:
    return -(-size // 4) * 4
