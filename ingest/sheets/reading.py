"""Opening a table in whichever format its content shows."""

from ...models.core.errors import InputError
from .. import limits
from ..encodings import is_text
from ..files import Source
from .sheet import Sheet
from .text import TextSheet
from .workbooks import XLS_START, ZIP_START, read_workbook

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
