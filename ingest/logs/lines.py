"""A text file as blocks of whole lines, so that memory does not grow with the file."""

import codecs
from collections.abc import Iterable, Iterator
from functools import lru_cache, partial
from itertools import chain

import numpy as np

from .. import limits
from ..encodings import wide_encoding
from ..files import Source

_BLOCK_BYTES = 2**20


@lru_cache(maxsize=1)
def head_lines(head: bytes) -> list[bytes]:
    """The lines in the first bytes of a file, of which the last may be cut short."""
    return _with_line_feeds(b"".join(_narrowed(head, [])), _ends_lines_with_return(head)).split(b"\n")


def line_blocks(source: Source) -> Iterator[tuple[int, bytes]]:
    """The number of each block's first line, and its bytes. Every line, the last too, ends with one line feed."""
    with source.path.open("rb") as stream:
        first = stream.read(_BLOCK_BYTES)
        number, rest, returns = 1, b"", _ends_lines_with_return(first)
        for raw in _narrowed(first, iter(partial(stream.read, _BLOCK_BYTES), b"")):
            text = _with_line_feeds(rest + raw, returns)
            if text.find(b"\n", 0, limits.LINE_BYTES) < 0 and len(text) > limits.LINE_BYTES:
                raise limits.line_too_long(source.name, number)
            end = text.rfind(b"\n") + 1
            block, rest = text[:end], text[end:]
            if block:
                yield number, block
                number += int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n")))  # Faster than count().
        if rest := rest.rstrip(b"\r\x1a"):
            yield number, rest + b"\n"


def _narrowed(first: bytes, others: Iterable[bytes]) -> Iterator[bytes]:
    """The blocks with wide text as UTF-8, and no byte-order mark. Other bytes stay, since columns count bytes."""
    blocks, encoding = chain([first.removeprefix(codecs.BOM_UTF8)], others), wide_encoding(first)
    return map(str.encode, codecs.iterdecode(blocks, encoding, "replace")) if encoding else blocks


def _ends_lines_with_return(head: bytes) -> bool:
    return head.count(b"\r", 0, 65_536) > 3 * head.count(b"\n", 0, 65_536)


def _with_line_feeds(text: bytes, returns: bool) -> bytes:
    """Bulletins end a line with two returns and a line feed; old Macintosh programs with a return alone."""
    if b"\r" not in text:
        return text
    text = text.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n")
    return text.replace(b"\r", b"\n") if returns else text
