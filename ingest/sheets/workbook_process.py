"""A script that prints a workbook's cells as JSON: `python workbook_process.py FILE MEMORY_BYTES COLUMNS`.

It has a process to itself because calamine aborts, past any handler, when a damaged file or one far-off cell
asks for more memory than there is. It imports nothing of Hindsea's, so that it starts quickly.
"""

import contextlib
import datetime as dt
import json
import re
import struct
import sys
import zipfile
from collections import defaultdict
from typing import BinaryIO

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

_ERROR_CELL = re.compile(rb"""<(?:\w+:)?c (?=[^<>]*\bt="e")[^<>]*\br="([A-Z]{1,3})(\d+)"[^<>]*>""")
_ERROR_TEXT = re.compile(rb"<(?:\w+:)?v>(#[A-Z/0!?_]{1,20})<")
_LONGEST_FORMULA = 10_000
_XLSX_1904 = re.compile(rb"""\bdate1904=["'](?:1|true)""")
_NULL_DATE = re.compile(rb"<table:null-date[^<>]*>")
_XLS_GLOBALS = b"\x09\x08\x10\x00\x00\x06\x05\x00"
_XLS_DATE_MODE, _XLS_END = 0x22, 0x0A

Errors = dict[str, dict[tuple[int, int], str]]
"""By sheet, then by row and column from 0."""


def _error_cells(stream: BinaryIO) -> Errors:
    """The cells of an XLSX file that show an error such as #DIV/0!, which calamine gives as empty."""
    found: Errors = defaultdict(dict)
    with contextlib.suppress(zipfile.BadZipFile, KeyError), zipfile.ZipFile(stream) as book:
        parts = [name for name in book.namelist() if name.startswith("xl/worksheets/") and name.endswith(".xml")]
        for part in parts:
            if b' t="e"' in (content := book.read(part)):
                errors = found[_sheet_name(book, part)]
                for cell in _ERROR_CELL.finditer(content):
                    column = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(cell[1])))
                    shown = _ERROR_TEXT.search(content, cell.end(), cell.end() + _LONGEST_FORMULA)
                    errors[int(cell[2]) - 1, column - 1] = shown[1].decode() if shown else "#VALUE!"
    return found


def _sheet_name(book: zipfile.ZipFile, part: str) -> str:
    from xml.etree.ElementTree import fromstring

    links = fromstring(book.read("xl/_rels/workbook.xml.rels"))
    ids = {link.get("Id") for link in links if link.get("Target", "").endswith(part.removeprefix("xl/"))}
    sheets = fromstring(book.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    named = (sheet for sheet in sheets if any(key.endswith("}id") and id_ in ids for key, id_ in sheet.items()))
    return next((sheet.get("name", "") for sheet in named), "")


def _is_ods(stream: BinaryIO) -> bool:
    with contextlib.suppress(zipfile.BadZipFile), zipfile.ZipFile(stream) as book:
        return "content.xml" in book.namelist()
    return False


def _counts_from_1904(stream: BinaryIO) -> bool:
    """Calamine heeds the date system for cells with a date's format, and does not tell which it is."""
    with contextlib.suppress(zipfile.BadZipFile, KeyError), zipfile.ZipFile(stream) as book:
        if "content.xml" in book.namelist():
            return b'date-value="1904-01-01"' in b"".join(_NULL_DATE.findall(book.read("content.xml")))
        return bool(_XLSX_1904.search(book.read("xl/workbook.xml")))
    stream.seek(0)
    content = stream.read()
    start = content.find(_XLS_GLOBALS)
    while 0 <= start < len(content) - 6:
        record, length = struct.unpack_from("<HH", content, start)
        if record in (_XLS_DATE_MODE, _XLS_END):
            return record == _XLS_DATE_MODE and content[start + 4] == 1
        start += 4 + length
    return False


def _text(cell: object) -> str:
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, dt.datetime):
        # A spreadsheet's times are fractions of a day, so 06:00 can come as 05:59:59.999.
        rounded = (cell + dt.timedelta(milliseconds=2)).replace(microsecond=0)
        return (rounded if abs(rounded - cell) <= dt.timedelta(milliseconds=2) else cell).isoformat(" ")
    if isinstance(cell, dt.time):
        cell = dt.datetime.combine(dt.date.min, cell) - dt.datetime.min
    if isinstance(cell, dt.timedelta):
        minutes, seconds = divmod(abs(round(cell.total_seconds())), 60)
        return f"{'-' * (cell.days < 0)}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return str(cell)


def _sheets(book: CalamineWorkbook, max_columns: int, errors: Errors, is_ods: bool) -> list[dict[str, object]]:
    """Calamine cannot give the merged cells of an ODS file, and from version 0.12 raises if it is asked."""
    sheets = []
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        width = sheet.end[1] + 1 if sheet.end else 0
        cells = sheet.to_python(skip_empty_area=False) if 0 < width <= max_columns else []
        for (row, column), shown in errors[about.name].items():
            if 0 <= row < len(cells) and column < width and cells[row][column] == "":
                cells[row][column] = shown
        sheets.append(
            {
                "name": about.name,
                "hidden": about.visible != SheetVisibleEnum.Visible,
                "width": width,
                "merges": [] if is_ods else sheet.merged_cell_ranges or [],
                "rows": [(line, list(map(_text, row))) for line, row in enumerate(cells, 1) if row.count("") < width],
            }
        )
    return sheets


def _main(path: str, memory_bytes: str, max_columns: str) -> None:
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (int(memory_bytes), int(memory_bytes)))
    try:
        with open(path, "rb") as stream:  # noqa: PTH123 (importing pathlib would slow every start)
            book = CalamineWorkbook.from_filelike(stream)
            result = _sheets(book, int(max_columns), _error_cells(stream), _is_ods(stream))
            from_1904 = _counts_from_1904(stream)
            result = [sheet | {"from_1904": from_1904} for sheet in result]
    except PasswordError:
        result = "password"
    sys.stdout.write(json.dumps(result))


if __name__ == "__main__":
    _main(*sys.argv[1:])
