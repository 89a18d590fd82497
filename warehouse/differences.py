"""An earlier version of a log as its difference from a later one, so that a growing log is archived about once.

A stored difference is the later version's hash (32 bytes) and the earlier one's length (6 bytes, big-endian). If the
earlier one is not simply the beginning of the later, a Zstandard frame follows, with the later one as its dictionary.
"""

import shutil
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path
from typing import Self

import zstandard

_CHUNK_BYTES = 1 << 20
_LONGEST_DICTIONARY_BYTES = 16_000_000
"""Zstandard finds few matches further back in a dictionary."""
_MOST_SHARE = 0.5
"""Of the size of the version packed alone. A difference above this shows that the two have little in common."""


@dataclass(frozen=True)
class Difference:
    later: str
    length: int
    frame: bytes = b""

    @classmethod
    def between(cls, earlier: Path, later: Path) -> Self | None:
        """None where it would save little. `later` is named by its hash."""
        length = earlier.stat().st_size
        if shared_beginning(earlier, later):
            return cls(later.name, length)
        if max(length, later.stat().st_size) > _LONGEST_DICTIONARY_BYTES:
            return None
        content, dictionary = earlier.read_bytes(), _dictionary(later.read_bytes())
        bits = max((length + len(dictionary)).bit_length(), zstandard.WINDOWLOG_MIN)
        reach = zstandard.ZstdCompressionParameters.from_level(3, window_log=bits, hash_log=bits, chain_log=bits)
        frame = zstandard.ZstdCompressor(dict_data=dictionary, compression_params=reach).compress(content)
        # The whole copy is about to be deleted, so the way back is tried first.
        is_good = len(frame) <= _MOST_SHARE * len(zstandard.compress(content)) and content == _unpack(frame, dictionary)
        return cls(later.name, length, frame) if is_good else None

    def to_bytes(self) -> bytes:
        return bytes.fromhex(self.later) + self.length.to_bytes(6) + self.frame

    @classmethod
    def from_bytes(cls, stored: bytes) -> Self:
        return cls(stored[:32].hex().ljust(64, "0"), int.from_bytes(stored[32:38]), stored[38:])


def shared_beginning(short: Path, long: Path) -> bool:
    """Whether one file is the beginning of another."""
    with short.open("rb") as one, long.open("rb") as other:
        while chunk := one.read(_CHUNK_BYTES):
            if other.read(len(chunk)) != chunk:
                return False
    return True


def restore(whole: Path, differences: Sequence[Difference], target: Path) -> None:
    """Write what the differences make of a whole copy. Damage shows in the hash of what is written."""
    shutil.copyfile(whole, target)
    # A log that only grew may be too large for memory.
    cuts = [each.length for each in takewhile(lambda each: not each.frame, differences)]
    with target.open("r+b") as stream:
        stream.truncate(min([whole.stat().st_size, *cuts]))
    if rest := differences[len(cuts) :]:
        content = target.read_bytes()
        with suppress(zstandard.ZstdError, MemoryError):
            for each in rest:
                content = _unpack(each.frame, _dictionary(content)) if each.frame else content[: each.length]
        target.write_bytes(content)


def _dictionary(content: bytes) -> zstandard.ZstdCompressionDict:
    return zstandard.ZstdCompressionDict(content, dict_type=zstandard.DICT_TYPE_RAWCONTENT)


def _unpack(frame: bytes, dictionary: zstandard.ZstdCompressionDict) -> bytes:
    return zstandard.ZstdDecompressor(dict_data=dictionary).decompress(frame)
