"""Two more kinds of sheet: a Parquet file, and a form with its labels down the first column."""

import re
from collections.abc import Iterator
from itertools import islice, zip_longest

import numpy as np
import pyarrow as pa

from ....models.core.errors import InputError
from ... import limits
from ...files import Source
from ...sheets import Grid, Row, Sheet
from ...sheets.sheet import with_nulls
from .headers import is_units_row

PARQUET_START = b"PAR1"

_BYTES_PER_CELL = 8


class ParquetSheet(Sheet):
    """Its names are line 1, so that rows are numbered as in a CSV file."""

    def __init__(self, source: Source) -> None:
        import pyarrow.parquet

        self.place = source.name
        try:
            with pyarrow.parquet.ParquetFile(source.path, page_checksum_verification=True) as file:
                about = file.metadata
                limits.check_columns(source.name, about.num_columns)
                stored = sum(about.row_group(index).total_byte_size for index in range(about.num_row_groups))
                size = max(stored, about.num_rows * about.num_columns * _BYTES_PER_CELL)
                limits.check_size(f"{source.name}, unpacked,", size, limits.TABLE_BYTES)
                table = file.read(use_threads=False)
            table.validate(full=True)
            self._names = tuple(table.column_names)
            self._columns = [_as_text(column) for column in table.columns]
        except (pa.ArrowException, OSError, ValueError) as error:
            cause = str(error).partition("\n")[0][:200]
            raise InputError(f"{source.name} cannot be read as Parquet ({cause}). Have it sent again.") from None
        if not self._names:
            raise InputError(f"{source.name} has no columns. Export it again.")

    def rows_from(self, line: int) -> Iterator[Row]:
        if line <= 1:
            yield Row(1, self._names)
        for index in range(max(line - 2, 0), len(self._columns[0])):
            yield Row(index + 2, tuple(column[index].as_py() or "" for column in self._columns))

    def grid(self, first_line: int, width: int, stop_line: int | None = None, *, nulls: bool = False) -> Grid:
        start = max(first_line - 2, 0)
        columns = [column[start : stop_line and stop_line - 2] for column in self._columns]
        columns = columns if nulls else [column.fill_null("") for column in columns]
        lines = np.arange(len(columns[0])) + start + 2
        return Grid(lines, columns, {}, lambda index: " | ".join(column[index].as_py() or "" for column in columns))


def _as_text(column: pa.ChunkedArray) -> pa.Array:
    """Numbers get the shortest text that reads back as the same number."""
    if pa.types.is_nested(column.type) or pa.types.is_binary(column.type):
        return pa.nulls(len(column), pa.string())
    if pa.types.is_timestamp(column.type) and column.type.tz and column.type.tz[0] not in "+-":
        # A named zone is how the writer's computer showed the times, and not the ship's clock.
        column = column.cast(pa.timestamp(column.type.unit, "UTC"))
    return with_nulls(column.cast(pa.string()).combine_chunks())


_MOST_LABELS = 200
_LABELLED = re.compile(r"([^\W\d][^:]{0,40}): +(\S.*)", re.DOTALL)


def is_message(sheet: Sheet) -> bool:
    """Whether a text is lines of "Label: value", as a noon report sent by mail is."""
    if not sheet.separator:
        return False
    rows = list(islice(sheet, _MOST_LABELS + 1))
    labelled = sum(1 for row in rows if _split(row, sheet))
    return labelled >= 3 and 3 * labelled > 2 * len(rows)


def _split(row: Row, sheet: Sheet) -> tuple[str, ...]:
    """A comma in such a line is part of its value."""
    found = _LABELLED.fullmatch((sheet.separator or "").join(row.cells).rstrip(sheet.separator))
    return (found[1], found[2]) if found else ()


class TurnedSheet(Sheet):
    """The columns of a sheet as rows, so that a report's line is the number of its column."""

    def __init__(self, sheet: Sheet) -> None:
        self.name, self.place, self.hidden = sheet.name, sheet.place, sheet.hidden
        self.encoding, self.separator = sheet.encoding, sheet.separator
        self.counts_from_1904 = sheet.counts_from_1904
        rows = list(islice(sheet, _MOST_LABELS + 1))
        message = is_message(sheet)
        lines = [_split(row, sheet) if message else row.cells for row in rows if len(rows) <= _MOST_LABELS]
        cells = [line for line in lines if any(line[1:])]
        columns = [Row(number, column) for number, column in enumerate(zip_longest(*cells, fillvalue=""), 1)]
        columns = [column for column in columns if any(column.cells)]
        # Units may come before the values or after them. Either way they belong to the labels.
        units = [column for column in columns[1:] if is_units_row(column.cells)]
        labels = [" ".join(parts).strip() for parts in zip(*(row.cells for row in columns[:1] + units), strict=True)]
        self._rows = [Row(1, tuple(labels)), *(column for column in columns[1:] if column not in units)]
