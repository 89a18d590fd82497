"""Opening a table in whichever format its content shows: text, XLSX, XLS or ODS."""

import json
import subprocess
import sys
import zipfile
from pathlib import Path
from typing import Any

from ...models.core.errors import InputError
from .. import limits
from ..encodings import is_text
from ..files import Source
from .sheet import Merge, Row, Sheet
from .text import TextSheet

_MARKUP = (b"<?xml", b"<html", b"<!doctype", b"<table", b"mime-version:")


def read_sheets(
    source: Source, encoding: str | None = None, separator: str | None = None, *, most_bytes: int = limits.TABLE_BYTES
) -> list[Sheet]:
    """The sheets of a workbook that hold anything, or the one sheet of a text file. There is at least one."""
    limits.check_file(source.name, source.path, most_bytes)
    content = source.path.read_bytes()
    if content.startswith((ZIP_START, XLS_START)):
        sheets = read_workbook(source)
    elif content[:200].lstrip(b"\xef\xbb\xbf \r\n").lower().startswith(_MARKUP):
        raise InputError(f"{source.name} is a web page or XML. Open it in a spreadsheet program and save it as XLSX.")
    elif content.startswith(b"%PDF") or not is_text(content):
        raise InputError(f"{source.name} is neither text nor a workbook. Save the table as CSV or XLSX.")
    else:
        sheets = [TextSheet(content, source.name, encoding, separator)]
    if not (filled := [sheet for sheet in sheets if next(iter(sheet), None)]):
        raise InputError(f"{source.name} is empty. Export or send it again.")
    return filled


ZIP_START = b"PK\x03\x04"
XLS_START = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
ZIP_FAULTS = (zipfile.BadZipFile, NotImplementedError, ValueError, EOFError, OSError)

_MAIN_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_SCRIPT = Path(__file__).with_name("workbook_process.py")


class WorkbookSheet(Sheet):
    """Numbers have a decimal point, and dates and times are in ISO 8601, whatever their format on the screen."""

    def __init__(self, file_name: str, found: dict[str, Any]) -> None:
        self.name, self.hidden = found["name"], found["hidden"]
        self.place = f'{file_name}, sheet "{self.name}"'
        limits.check_columns(self.place, found["width"])
        self.merges = [Merge(top + 1, bottom + 1, left, right) for (top, left), (bottom, right) in found["merges"]]
        self._rows = [Row(line, tuple(cells)) for line, cells in found["rows"] if any(cells)]
        self.counts_from_1904 = found["from_1904"]


def is_workbook(path: Path) -> bool:
    """Whether a file's content is a workbook's. XLSX and ODS are zip files, but not every zip file is one."""
    with path.open("rb") as stream:
        start = stream.read(len(XLS_START))
    return start == XLS_START or (start.startswith(ZIP_START) and not _MAIN_PARTS.isdisjoint(_parts(path)))


def _parts(path: Path) -> dict[str, int]:
    try:
        with zipfile.ZipFile(path) as archive:
            return {part.filename: part.file_size for part in archive.infolist()}
    except ZIP_FAULTS:
        return {}


def read_workbook(source: Source) -> list[Sheet]:
    limits.check_size(f"{source.name}, unpacked,", sum(_parts(source.path).values()), limits.TABLE_BYTES)
    command = [sys.executable, "-P", _SCRIPT, source.path, str(limits.WORKBOOK_MEMORY_BYTES), str(limits.COLUMNS)]
    try:
        done = subprocess.run(command, capture_output=True, timeout=limits.WORKBOOK_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        raise InputError(f"{source.name} took over {limits.WORKBOOK_SECONDS} s to open. Save it as CSV.") from None
    if any(sign in done.stderr for sign in (b"memory allocation", b"MemoryError", b"Cell limit")):
        raise InputError(
            f"{source.name} needs over {limits.in_words(limits.WORKBOOK_MEMORY_BYTES)} of memory to open: it is "
            "damaged, or has a cell far from the others. Copy the table into a new workbook, or save it as CSV."
        )
    if b"ImportError" in done.stderr or b"ModuleNotFoundError" in done.stderr:
        raise RuntimeError(done.stderr.decode(errors="replace"))
    if done.returncode:
        raise InputError(
            f"{source.name} cannot be opened as a workbook: it is damaged, or another kind of document. "
            "Open it in a spreadsheet program and save it again."
        )
    if (found := json.loads(done.stdout)) == "password":
        raise InputError(f"{source.name} is protected by a password. Save a copy without one.")
    return [WorkbookSheet(source.name, sheet) for sheet in found if sheet["width"]]
