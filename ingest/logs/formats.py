"""Which format a log is in."""

from functools import partial

from ...models.logs.columns import ACCELERATIONS, COLUMNS
from ..encodings import is_text
from ..sheets import Sheet
from ..sheets.reading import XLS_START, ZIP_START
from .deck.parquet import PARQUET_START
from .deck.reader import FORMAT_NAME, read_deck_log
from .log import Hints, Log, LogFormat


def fixed_formats() -> tuple[LogFormat, ...]:
    """Their readers are loaded only for a file that may need one."""
    from .fixed_formats import FIXED_FORMATS

    return FIXED_FORMATS


def format_of(head: bytes) -> LogFormat | None:
    """The format of a file that starts with these bytes. Any table that is in no fixed format is a deck log."""
    if has_our_header(head):  # the commonest, so the others are not tried
        return DECK_LOG
    return next((each for each in (*fixed_formats(), DECK_LOG) if each.recognises(head)), None)


def has_our_header(head: bytes) -> bool:
    """Wave heights tell it from a motion sensor's table, which may have our other names too."""
    names = set(head[:2000].partition(b"\n")[0].strip().decode("utf-8-sig", "replace").split(","))
    return names <= {*COLUMNS, "vessel", "time", "time_utc", "measured", "remarks"} and any(
        "_height_" in name for name in names
    )


def _is_table(head: bytes) -> bool:
    return head.startswith((ZIP_START, XLS_START, PARQUET_START)) or is_text(head)


def _read_fixed_sheet(sheet: Sheet, hints: Hints) -> list[Log]:
    """The logs of a workbook's sheet or a Parquet file in a fixed format, whose columns a deck log would misread.

    Text has been tried already, but with no mapping, which may be what names its accelerations or its separator.
    """
    if sheet.separator and not (hints.mapping and (hints.mapping.encoding or hints.mapping.separator)):
        mapped = hints.mapping.columns.values() if hints.mapping else ()
        if not any(entry.column in ACCELERATIONS for entry in mapped):
            return []
        from .instruments.table import CSV_SERIES

        formats = (CSV_SERIES,)
    else:
        formats = fixed_formats()
    return next(filter(None, (each.read_sheet(sheet, hints) for each in formats if each.read_sheet)), [])


DECK_LOG = LogFormat(FORMAT_NAME, _is_table, partial(read_deck_log, _read_fixed_sheet))
