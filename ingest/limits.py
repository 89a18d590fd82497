"""How large a user's file may be. Each limit is far above real use, and past it a file is refused."""

import stat
from pathlib import Path

from ..models.core.errors import InputError

FILE_BYTES = 8_000_000_000
"""The size of any log. Formats that are streamed can come near it."""
UNPACKED_BYTES = 8_000_000_000
"""All that one gzip or zip file holds."""
PACKING_RATIO = 500
"""A large archive's content over its own size, and a large NetCDF file's values per byte. Logs shrink 5 to 50 times."""
PACKING_RATIO_FROM_BYTES = 50_000_000
"""The unpacked size above which an archive is held to that ratio."""
MEMBERS = 10_000
"""The files in an archive."""
NESTING = 3
"""Archives and mails within one another."""
MAIL_BYTES = 100_000_000
"""The size of a mail."""
MAIL_PARTS = 200
"""A mail's attachments, or the mails that it quotes."""
MAIL_TEXT_BYTES = 5_000_000
"""A mail's text."""
FORM_LINES = 20_000
"""The lines of the forms or messages in one text or sheet."""
FORM_CELLS = 200_000
"""Their cells."""
FORM_CHARACTERS = 2_000
"""The characters of a line or a cell that are searched for labels."""
TABLE_BYTES = 1_000_000_000
"""What is held in memory: a table of text, an unpacked workbook or Parquet file, RAOs, or a hindcast's tables."""
WORKBOOK_MEMORY_BYTES = 3_000_000_000
"""The memory of the process that opens a workbook, where the system enforces it."""
WORKBOOK_SECONDS = 600
"""The time to open a workbook."""
LINE_BYTES = 100_000
"""A line of a text file."""
COLUMNS = 1_000
"""The columns of a table."""

TOML_BYTES = 20_000_000
"""The size of a TOML file."""
KEY_PARTS = 32
"""The parts of a dotted key in TOML. The parser's memory grows with their square."""
WORD_LENGTH = 300
"""The characters of a number or a bare key in TOML. A whole number this long is still a float."""
DEFINITION_BYTES = 50_000_000
"""The size of a route, outlines, offsets, a girder's table, or a table of voyages."""
CLIMATE_TABLE_BYTES = 100_000_000
"""The size of a file of wave or wind tables."""
CLIMATE_TABLE_CELLS = 10_000_000
"""Its cells."""
CLASSES = 2_000
"""The classes of height or of period in one table, with the empty ones between."""
DEPTH = 100
"""The levels of nesting in XML and YAML."""
ALIASED_VALUES = 1_000_000
"""The values that YAML's aliases repeat."""
PAST_VOYAGES = 100_000
"""The rows in a sheet of voyages."""
GIRDER_ROWS = 50_000
"""The rows of a girder's table."""
STATIONS = 500
"""The stations in a hull's offsets."""
STATION_POINTS = 1_000
"""The points of one station."""

ROUTE_ELEMENTS = 2_000_000
"""The elements of XML, or the lists and objects of JSON, in a route's file."""
ROUTE_POINTS = 200_000
"""The points in a route's file."""
ROUTE_NM = 250_000
"""The length of a planned route."""
ROUTE_YEARS = 10
"""Its duration, with its stops."""

DECLARED_VALUES = 50_000_000
"""The values that NetCDF or Zarr may declare, however few bytes it has. RAOs are held in memory, and have no more."""
GRID_NODES = 50_000_000
"""The nodes of a hindcast. The globe has a million at ERA5's quarter of a degree, and 9 million at a twelfth."""
AXIS_STEPS = 20_000_000
"""The steps along one axis of a hindcast."""
CHUNK_VALUES = 250_000_000
"""The values in one chunk of NetCDF or Zarr."""
GRIB_NODES = 30_000_000
"""The nodes of a forecast's field in GRIB, which is unpacked whole."""
GRIB_MEMORY_BYTES = 3_000_000_000
"""The memory of the process that reads GRIB."""
GRIB_SECONDS = 60
"""The time to read one field of GRIB."""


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
