"""Deck logs and noon reports: tables whose layout the crew or the company chose."""

from collections.abc import Sequence
from functools import partial

from ....models.logs.columns import COLUMNS
from ...sheets.encodings import is_text
from ...sheets.workbooks import XLS_START, ZIP_START
from ..log import LogFormat
from .parquet import PARQUET_START
from .reader import FORMAT_NAME, KnownSheets, read_deck_log


def _is_table(head: bytes) -> bool:
    return head.startswith((ZIP_START, XLS_START, PARQUET_START)) or is_text(head)


def _has_our_header(head: bytes) -> bool:
    """Wave heights tell it from a motion sensor's table, which may have our other names too."""
    names = set(head[:2000].partition(b"\n")[0].strip().decode("utf-8-sig", "replace").split(","))
    return names <= {*COLUMNS, "vessel", "time", "time_utc", "measured"} and any("_height_" in name for name in names)


def around(fixed: Sequence[LogFormat], read_known_sheet: KnownSheets) -> tuple[LogFormat, ...]:
    """All formats, in the order to try them: our own form first, as the commonest, and any other table last."""
    read = partial(read_deck_log, read_known_sheet)
    return LogFormat(FORMAT_NAME, _has_our_header, read), *fixed, LogFormat(FORMAT_NAME, _is_table, read)
