"""Logs whose layout a standard or a program fixes."""

from dataclasses import replace

from ....models.logs.columns import ACCELERATIONS
from ...sheets import Sheet
from ..instruments.netcdf import NETCDF_SERIES
from ..instruments.nmea import NMEA
from ..instruments.table import CSV_SERIES, read_series_sheet
from ..log import Hints, Log, LogFormat
from .fm13 import FM13
from .icoads_csv import GLOBAL_MARINE, MARINE
from .imma import IMMA
from .immt import IMMT
from .ovd import OVD

__all__ = ["FORMATS", "read_known_sheet"]

_TABULAR = (GLOBAL_MARINE, MARINE, OVD)

FORMATS: tuple[LogFormat, ...] = (
    NETCDF_SERIES,
    IMMA,
    IMMT,
    *(tabular.log_format for tabular in _TABULAR),
    NMEA,
    FM13,
    CSV_SERIES,
)


def read_known_sheet(sheet: Sheet, hints: Hints) -> list[Log]:
    """A workbook's sheet or a Parquet file in one of these formats, whose columns a deck log would misread.

    Text has been tried already, but with no mapping, which may be what names its accelerations.
    """
    if not sheet.separator:
        if log := next((log for tabular in _TABULAR if (log := tabular.read_sheet(sheet, hints))), None):
            return [log]
    elif not hints.mapping or not any(entry.column in ACCELERATIONS for entry in hints.mapping.columns.values()):
        return []
    logs = read_series_sheet(sheet, hints)
    return [replace(log, part="/".join(filter(None, (sheet.name, log.part))) or None) for log in logs]
