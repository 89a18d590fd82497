"""Finding the encoding of a text file."""

import codecs
import re

from ...models.core.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_BY_DEGREE_SIGN = {
    b"\xf8": "cp850",
    b"\xa1": "mac_roman",
    b"\xa1\xe3": "gb18030",
    b"\x81\x8b": "cp932",
    b"\xa1\xc6": "cp949",
}
_NOT_LATIN = ["cp1251", "cp1253", "cp932", "gb18030", "cp949", "big5"]
_STRAY_BYTE = re.compile("[\udc80-\udcff]+")
_SAMPLE_BYTES = 200_000
_CONTROLS = bytes([*range(1, 9), *range(14, 26), *range(28, 32)])


def wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32, if a file that starts so is in one of them."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return None if encoding == "utf-8" else encoding
    sample = head[:400]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 3 and min(even, odd) < len(sample) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def is_text(head: bytes) -> bool:
    """Whether a file that starts so is text. A few damaged bytes do not make it binary."""
    sample = head[:4096]
    controls = len(sample) - len(sample.translate(None, _CONTROLS))
    return bool(wide_encoding(head)) or (controls <= 2 + len(sample) / 25 and sample.count(0) <= len(sample) / 2)


def as_utf8(content: bytes, name: str, encoding: str | None = None) -> tuple[bytes, str]:
    """A file's text as valid UTF-8 with no byte-order mark, and the encoding that it had."""
    encoding = wide_encoding(content) or ("utf-8" if content.startswith(codecs.BOM_UTF8) else encoding)
    if encoding is None:
        if content.isascii():
            return content, "utf-8"
        try:
            content.decode()
        except UnicodeDecodeError:
            encoding = _guess(content)
        else:
            return content, "utf-8"
    if encoding == "utf-8":
        # Rows that were added in a Windows editor are in cp1252.
        text = _STRAY_BYTE.sub(_as_cp1252, content.decode("utf-8-sig", "surrogateescape"))
        return text.encode(), encoding
    try:
        return content.decode(encoding, "replace").encode(errors="replace").removeprefix(codecs.BOM_UTF8), encoding
    except (LookupError, UnicodeError):
        raise InputError(f'{name}: "{encoding}" is not an encoding. Give one such as "utf-8" or "cp1252".') from None


def _as_cp1252(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode("cp1252", "replace")


def _guess(content: bytes) -> str:
    first = re.search(rb"[\x80-\xff]", content)
    start = content.rfind(b"\n", 0, first.start() if first else 0) + 1
    sample = content[start : start + _SAMPLE_BYTES]
    lines = [line.decode(errors="replace") for line in sample.splitlines() if not line.isascii()]
    # Other encodings hardly ever make valid UTF-8, so a few such lines outweigh many that are damaged.
    if 10 * sum("\ufffd" not in line for line in lines) >= len(lines):
        return "utf-8"
    signs = re.findall(rb"[0-9]([\x80-\xff]{1,2})(?=[ 0-9])", sample)
    for sign, encoding in _BY_DEGREE_SIGN.items():
        if signs.count(sign) > max(1, len(signs) / 2):
            return encoding
    # Latin alphabets have their accented letters singly, and statistics do badly on so few of them.
    if not re.search(rb"[\x80-\xff]{4}|(?:[\x81-\x9f][\x40-\xfc]){3}", sample):
        return "cp1252"
    from charset_normalizer import from_bytes

    words = b" ".join(dict.fromkeys(re.findall(rb"[^\n\r\t,;]*[\x80-\xff][^\n\r\t,;]*", sample[:20_000])))
    best = from_bytes(words, cp_isolation=_NOT_LATIN).best()
    return best.encoding if best else "cp1252"
