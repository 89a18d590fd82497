"""Printing: results to standard output, everything else to standard error."""

import csv
import errno
import io
import json
import math
import os
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from datetime import UTC, date, datetime
from decimal import Decimal
from itertools import chain, islice
from pathlib import Path
from types import NoneType
from typing import TYPE_CHECKING, Any, Literal, TextIO

from rich.cells import cell_len

from ..reports.words import visible

if TYPE_CHECKING:
    import pandas as pd

Format = Literal["table", "csv", "json"]

COULD_NOT_RUN = 1
WRONG_USAGE = 2
REFUSED = 3

_ROWS_AT_ONCE = 10_000

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def write_any_text() -> None:
    """What goes to a file or a pipe is UTF-8, whatever the locale. A terminal spells out what it lacks."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # it was closed before the program began
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
        if isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")


def is_closed_pipe(error: BaseException) -> bool:
    """Windows tells a writer whose reader has gone that an argument is invalid."""
    if sys.platform == "win32" and isinstance(error, OSError) and error.errno == errno.EINVAL:
        return error.filename is None and error.winerror is None and not sys.stdout.seekable()
    return isinstance(error, BrokenPipeError)


@contextmanager
def unless_closed(stream: TextIO, *, any_failure: bool = False) -> Iterator[None]:
    """Leave the block if the stream's reader has gone, and drop all that is written to it from then on."""
    try:
        yield
        stream.flush()
    except OSError as error:
        if not (any_failure or is_closed_pipe(error)):
            raise
        discard(stream)


def discard(stream: TextIO) -> None:
    """Python would otherwise complain again as it closes the stream."""
    with suppress(OSError), Path(os.devnull).open("wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


def say(text: str) -> None:
    """Progress, a warning or an error. No command fails because this cannot be written."""
    with suppress(OSError):  # the result's own next line, or its end, meets that again
        sys.stdout.flush()
    with unless_closed(sys.stderr, any_failure=True):
        print(visible(text), file=sys.stderr)


def say_each(label: str, texts: Iterable[object]) -> None:
    for text in texts:
        say(f"{label}: {text}")


def show(text: str = "") -> None:
    """A line of the result."""
    print(visible(text))


def show_json(result: Any) -> None:
    print(json.dumps(_plain(result), indent=2, allow_nan=False))


def show_frame(frame: "pd.DataFrame", style: Format = "table") -> None:
    cells = frame.astype(object).where(frame.notna(), None)
    show_rows([str(name) for name in frame.columns], cells.itertuples(index=False, name=None), style)


def show_records(
    records: Sequence[Mapping[str, Any]], columns: Iterable[str] | None = None, style: Format = "table"
) -> None:
    """Those `columns` of the records, or else the first record's."""
    names = list(records[0] if columns is None else columns)
    show_rows(names, ([record.get(name) for name in names] for record in records), style)


def show_rows(columns: Sequence[str], rows: Iterable[Sequence[Any]], style: Format = "table") -> None:
    """Rows as a table, as CSV, or as a JSON list of objects. Missing values are blank, or null.

    They are printed as they come, so there may be any number.
    """
    if style == "json":
        _show_objects(columns, rows)
    elif style == "csv":
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerow(columns)
        writer.writerows([_csv_cell(_plain(cell)) for cell in row] for row in rows)
    else:
        _show_table(columns, rows)


def _in_blocks(rows: Iterable[Sequence[Any]]) -> Iterator[list[list[Any]]]:
    remaining = iter(rows)
    while block := [[_plain(cell) for cell in row] for row in islice(remaining, _ROWS_AT_ONCE)]:
        yield block


def _show_objects(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    before = "["
    for block in _in_blocks(rows):
        text = json.dumps([dict(zip(columns, row, strict=True)) for row in block], indent=2, allow_nan=False)
        print(before + text.removeprefix("[").removesuffix("\n]"), end="")
        before = ","
    print("[]" if before == "[" else "\n]")


def _show_table(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """The first block of rows sets the columns' widths. A later one widens them if it must.

    The table is as wide as its cells, whatever the terminal, since a shortened number is a wrong one.
    """
    blocks, widths = _in_blocks(rows), [1] * len(columns)
    heads, show_header = [_one_line(name) for name in columns], True
    for block in chain([next(blocks, [])], blocks):
        texts = []
        for index, cells in enumerate([row[index] for row in block] for index in range(len(columns))):
            column = [heads[index], *map(_one_line, cells)]
            widths[index] = max(widths[index], *map(cell_len, column))
            is_numeric = all(type(cell) in (int, float, NoneType) for cell in cells)
            texts.append(_padded(column, widths[index], to_the_right=is_numeric))
        lines = ("  ".join(row).rstrip() for row in zip(*texts, strict=True))
        head = next(lines, "")
        if show_header:
            print(head)
            print(" ".join("-" * (width + 1) for width in widths)[:-1])
        for line in lines:
            print(line)
        show_header = False


def _padded(texts: Iterable[str], width: int, *, to_the_right: bool) -> Iterator[str]:
    """One at a time, so that one long cell is not paid for in all rows at once."""
    for text in texts:
        gap = " " * (width - cell_len(text))
        yield gap + text if to_the_right else text + gap


def _one_line(cell: Any) -> str:
    return " ".join(visible(_table_cell(cell)).replace("\t", " ").splitlines())


def _table_cell(cell: Any) -> str:
    if isinstance(cell, float):
        return f"{cell:.6g}" if abs(cell) < 1e5 else f"{cell:.1f}"
    if isinstance(cell, list):
        return ", ".join(map(_table_cell, cell))
    return "" if cell is None else json.dumps(cell) if isinstance(cell, bool | dict) else str(cell)


def _csv_cell(cell: Any) -> Any:
    if isinstance(cell, str):
        # A spreadsheet would run such text as a formula.
        return f"'{cell}" if cell.startswith(_FORMULA_STARTS) else cell
    return json.dumps(cell) if isinstance(cell, bool | list | dict) else cell


def _plain(value: Any) -> Any:
    """A value in the types that JSON has. Times are UTC, in ISO 8601."""
    if isinstance(value, datetime):
        return (value.astimezone(UTC) if value.tzinfo else value).replace(tzinfo=None).isoformat() + "Z"
    if isinstance(value, date):
        return value.isoformat()
    if hasattr(value, "tolist"):
        return _plain(value.tolist())
    if isinstance(value, float | Decimal):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {str(key): _plain(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(entry) for entry in value]
    return value if value is None or isinstance(value, str | int) else str(value)
