"""The fixed formats of logs. A new one needs a module with its `LogFormat`, and an entry in `FIXED_FORMATS`."""

from .coded.fm13 import FM13
from .coded.icoads_csv import GLOBAL_MARINE, MARINE
from .coded.imma import IMMA
from .coded.immt import IMMT
from .coded.ovd import OVD
from .instruments.netcdf import NETCDF_SERIES
from .instruments.nmea import NMEA
from .instruments.table import CSV_SERIES
from .log import LogFormat

FIXED_FORMATS: tuple[LogFormat, ...] = (
    NETCDF_SERIES,
    IMMA,
    IMMT,
    GLOBAL_MARINE,
    MARINE,
    OVD,
    NMEA,
    FM13,
    CSV_SERIES,
)
"""Those whose layout a standard or a program fixes. The first that recognises a file reads it."""
