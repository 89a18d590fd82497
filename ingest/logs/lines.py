"""A text file as blocks of whole lines, so that memory does not grow with the file."""

import codecs
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from .. import limits
from ..encodings import wide_encoding
from ..files import Source

_BLOCK_BYTES = 2**20


@lru_cache(maxsize=1)
def head_lines(head: bytes) -> list[bytes]:
    """The lines in the first bytes of a file, of which the last may be cut short."""
    return _with_line_feeds(_Transcoder(head)(head), _ends_lines_with_return(head)).split(b"\n")


def line_blocks(source: Source) -> Iterator[tuple[int, bytes]]:
    """The number of each block's first line, and its bytes. Every line, the last too, ends with one line feed."""
    with source.path.open("rb") as stream:
        raw = stream.read(_BLOCK_BYTES)
        transcode, returns = _Transcoder(raw), _ends_lines_with_return(raw)
        number, rest = 1, b""
        while raw:
            text = _with_line_feeds(rest + transcode(raw), returns)
            if text.find(b"\n", 0, limits.LINE_BYTES) < 0 and len(text) > limits.LINE_BYTES:
                raise limits.line_too_long(source.name, number)
            end = text.rfind(b"\n") + 1
            block, rest = text[:end], text[end:]
            if block:
                yield number, block
                number += int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n")))  # Faster than count().
            raw = stream.read(_BLOCK_BYTES)
        if rest := rest.rstrip(b"\r\x1a"):
            yield number, rest + b"\n"


class _Transcoder:
    """Turns wide text into UTF-8, and drops a byte-order mark. Other bytes stay, since columns count bytes."""

    def __init__(self, head: bytes) -> None:
        name = wide_encoding(head)
        self._decoder = codecs.getincrementaldecoder(name)("replace") if name else None
        self._mark = codecs.BOM_UTF8

    def __call__(self, raw: bytes) -> bytes:
        mark, self._mark = self._mark, b""
        return (self._decoder.decode(raw).encode() if self._decoder else raw).removeprefix(mark)


def _ends_lines_with_return(head: bytes) -> bool:
    return head.count(b"\r", 0, 65_536) > 3 * head.count(b"\n", 0, 65_536)


def _with_line_feeds(text: bytes, returns: bool) -> bytes:
    """Bulletins end a line with two returns and a line feed; old Macintosh programs with a return alone."""
    if b"\r" not in text:
        return text
    text = text.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n")
    return text.replace(b"\r", b"\n") if returns else text
