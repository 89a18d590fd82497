"""Bytes as text. charset_normalizer finds the encoding of whatever is not UTF-8."""

import codecs
import re

from ..models.core.errors import InputError

_WIDE = ["utf_16", "utf_16_le", "utf_16_be", "utf_32"]
_CODE_PAGES = ["cp1252", "cp1251", "gb18030", "cp932", "cp949"]
_WESTERN_FIRST = b"charset=cp1252\n"
"""The library tries a declared encoding first. Without this, it takes a lone degree sign for a Japanese letter."""
_SAMPLE_BYTES = 20_000
_CONTROLS = bytes([*range(1, 9), *range(14, 26), *range(28, 32)])
# A wrong code page shows as letters, or a fraction, in place of the degree sign of 34°12.
_GARBLED_NUMBER = re.compile(r"[0-9](?![°º\u00b4\xa0·\u00d7±])[\xa1-\u04ff\uff61-\uff9f]{1,2} ?[0-9]")
_REMEDY = 'Save it as UTF-8, or for a log give its encoding in a mapping, such as encoding = "cp850".'


def wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32, if a file that starts so is in one of them."""
    sample = head[: min(400, len(head) // 2 * 2)]
    marked = sample.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return _detected(sample, _WIDE) if marked or sample.count(0) > len(sample) / 3 else None


def is_text(head: bytes) -> bool:
    """Whether a file that starts so is text. A few damaged bytes do not make it binary."""
    sample = head[:4096]
    controls = len(sample) - len(sample.translate(None, _CONTROLS))
    return bool(wide_encoding(head)) or (controls <= 2 + len(sample) / 25 and sample.count(0) <= len(sample) / 2)


def as_text(content: bytes, name: str) -> str:
    return as_utf8(content, name)[0].decode()


def as_utf8(content: bytes, name: str, encoding: str | None = None) -> tuple[bytes, str]:
    """A file's text as valid UTF-8, and the encoding that it had. A byte-order mark overrules a given `encoding`."""
    encoding = wide_encoding(content) or ("utf-8" if encoding and content.startswith(codecs.BOM_UTF8) else encoding)
    if encoding is None and (content.isascii() or _is_utf8(content)):
        return content.removeprefix(codecs.BOM_UTF8), "utf-8"
    if encoding is None:
        first = next(re.finditer(rb"[\x80-\xff]", content)).start()
        lines = content[max(0, first - _SAMPLE_BYTES) : first + _SAMPLE_BYTES].splitlines()
        valid = [_is_utf8(line) for line in lines if not line.isascii()]
        if 10 * sum(valid) >= len(valid):
            return _without_stray_bytes(content), "utf-8"
        encoding = _code_page(lines, name)
    try:
        return content.decode(encoding, "replace").encode(errors="replace").removeprefix(codecs.BOM_UTF8), encoding
    except (LookupError, UnicodeError):
        raise InputError(f'{name}: "{encoding}" is not an encoding. Give one such as "utf-8" or "cp1252".') from None


def _without_stray_bytes(content: bytes) -> bytes:
    """UTF-8 with a few lines that are damaged, or were added on Windows. A code page for all would garble the rest."""
    lines = content.removeprefix(codecs.BOM_UTF8).splitlines(keepends=True)
    return b"".join(line if _is_utf8(line) else line.decode("cp1252", "replace").encode() for line in lines)


def _code_page(lines: list[bytes], name: str) -> str:
    """The encoding of the lines that are not ASCII, which are often too few to show among the others."""
    sample = [line for line in lines if not line.isascii()]
    encoding = _detected(_WESTERN_FIRST + b"\n".join(sample), _CODE_PAGES) or "cp1252"
    garbled = [*filter(None, (_GARBLED_NUMBER.search(line.decode(encoding, "replace")) for line in sample))]
    if len(garbled) > len(lines) / 5:
        raise InputError(f'{name}: its encoding is not known. As {encoding}, it has "{garbled[0][0]}". {_REMEDY}')
    return encoding


def _is_utf8(content: bytes) -> bool:
    return len(content.decode(errors="ignore").encode()) == len(content)


def _detected(sample: bytes, candidates: list[str]) -> str | None:
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=candidates).best()
    return best.encoding.replace("_", "-") if best else None
