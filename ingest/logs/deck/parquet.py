"""A Parquet file as a sheet."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa

from ....models.core.errors import InputError
from ... import limits
from ...files import Source
from ...sheets import Grid, Row, Sheet
from ...sheets.sheet import with_nulls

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
