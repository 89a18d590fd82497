"""How large a user's file may be. Each limit is far above real use, and past it a file is refused: docs/limits.md."""

import stat
from pathlib import Path

from ..models.core.errors import InputError

FILE_BYTES = 8_000_000_000
"""Any log. Formats that are streamed can come near it."""
UNPACKED_BYTES = 8_000_000_000
"""All that one gzip or zip file holds."""
PACKING_RATIO = 500
"""Logs shrink 5 to 50 times. This applies from `PACKING_RATIO_FROM_BYTES`, unpacked."""
PACKING_RATIO_FROM_BYTES = 50_000_000
MEMBERS = 10_000
NESTING = 3
"""Archives and mails within one another."""
MAIL_BYTES = 100_000_000
MAIL_PARTS = 200
"""Attachments, or the mails that one quotes."""
MAIL_TEXT_BYTES = 5_000_000
FORM_LINES, FORM_CELLS = 20_000, 200_000
"""Of a form or a message, or many in one file."""
FORM_CHARACTERS = 2_000
"""Those of a line or a cell that are searched for labels."""
TABLE_BYTES = 1_000_000_000
"""A table of text, which is held in memory, or the unpacked content of a workbook."""
WORKBOOK_MEMORY_BYTES = 3_000_000_000
WORKBOOK_SECONDS = 600
LINE_BYTES = 100_000
COLUMNS = 1_000

TOML_BYTES = 20_000_000
KEY_PARTS = 32
"""Of a dotted key in TOML. The parser's memory grows with their square."""
WORD_LENGTH = 300
"""Of a number or a bare key in TOML. A whole number this long is still a float."""
DEFINITION_BYTES = 50_000_000
"""A route, outlines, offsets, a girder's table, or a table of voyages."""
CLIMATE_TABLE_BYTES = 100_000_000
CLIMATE_TABLE_CELLS = 10_000_000
CLASSES = 2_000
"""Of height or of period in one table, with the empty ones between."""
DEPTH = 100
"""Of XML and YAML."""
ALIASED_VALUES = 1_000_000
"""Those that YAML's aliases repeat."""
PAST_VOYAGES = 100_000
GIRDER_ROWS = 50_000
STATIONS, STATION_POINTS = 500, 1_000

ROUTE_ELEMENTS = 2_000_000
"""The elements of XML, or the lists and objects of JSON, in a route's file."""
ROUTE_POINTS = 200_000
ROUTE_NM = 250_000
ROUTE_YEARS = 10

DECLARED_VALUES = 50_000_000
"""Those that NetCDF or Zarr may declare, however few bytes it has. RAOs are held in memory, and may have no more."""
GRID_NODES = 50_000_000
"""Of a hindcast. The globe has a million at ERA5's quarter of a degree, and 9 million at a twelfth."""
AXIS_STEPS = 20_000_000
CHUNK_VALUES = 250_000_000
GRIB_NODES = 30_000_000
"""Of a forecast's field, which is unpacked whole."""
GRIB_MEMORY_BYTES = 3_000_000_000
GRIB_SECONDS = 60
"""For one field."""


def in_words(size: int) -> str:
    """A number of bytes as people say it."""
    for unit, scale in (("GB", 10**9), ("MB", 10**6), ("kB", 10**3)):
        if size >= scale:
            return f"{size / scale:.4g} {unit}"
    return f"{size} bytes"


def check_size(name: str, size: int, limit: int) -> None:
    if size > limit:
        raise InputError(f"{name} holds {in_words(size)}, and the limit is {in_words(limit)}. Split it into parts.")


def check_file(name: str, path: Path, limit: int) -> None:
    """Before a file is read whole. A pipe or a device has no size, and may have no end."""
    status = path.stat()
    if not stat.S_ISREG(status.st_mode):
        raise InputError(f"{name} is a pipe, a device or a folder. Save its content as a file, and name that.")
    check_size(name, status.st_size, limit)


def check_count(name: str, count: int, limit: int, what: str, remedy: str) -> None:
    if count > limit:
        raise InputError(f"{name} has {count:,} {what}, and the limit is {limit:,}. {remedy}")


def values_in(size: int) -> int:
    """The most that NetCDF or Zarr of so many bytes may declare. What was never written takes no room, but time."""
    return max(DECLARED_VALUES, PACKING_RATIO * size)


def check_route_points(name: str, count: int) -> None:
    check_count(name, count, ROUTE_POINTS, "points", "Export the route with fewer.")


def check_columns(name: str, count: int) -> None:
    if count > COLUMNS:
        raise InputError(f"{name} has {count:,} columns, and the limit is {COLUMNS:,}. Remove those not needed.")


def line_too_long(name: str, line: int) -> InputError:
    return InputError(
        f"{name} line {line} is longer than the limit of {in_words(LINE_BYTES)}. "
        "Check that the file is text, and that each row ends with a line break."
    )
