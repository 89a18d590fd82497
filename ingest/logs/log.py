"""What every log reader returns, and the interface that a format plugs into."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np
from numpy.typing import NDArray

from ...models.core.arrays import Bools, Floats, Ints, Times
from ...models.core.errors import InputError
from ...models.logs.mapping import LogMapping
from ...models.logs.series import AccelerationSeries
from ...models.settings.logs import LogSettings
from ..files import Source
from ..sheets import Sheet
from .routes import Routes


@dataclass(frozen=True, eq=False)
class Reports:
    """Reports as columns of one length. Plain arrays keep the cost of a small file low."""

    line: Ints
    """Counted from 1, as an editor or a spreadsheet shows it."""
    vessel: NDArray[np.object_]
    """As logged, and never blank."""
    time_utc: Times
    """As datetime64[us], and never missing."""
    values: dict[str, NDArray[np.float64]]
    """Some of the `COLUMNS` of models/logs, in their units, with NaN for missing. A position is valid, or missing."""
    measured: Bools | bool = False
    """From instruments, not from the eye."""
    platform: NDArray[np.object_] | str = "ship"
    """ "ship"; "lightship" for a ship on station, which forms no passage; or "buoy", "rig", "station", ...

    The last are counted as skipped, and kept only as witnesses of what a ship nearby reported.
    """
    remarks: NDArray[np.object_] | None = None
    """The master's words, as one line for each report, or None where it has none."""


@dataclass(frozen=True, eq=False)
class Flagged:
    """One kind of flag on one column of some reports."""

    rows: Ints
    """Positions in `Reports`."""
    column: str
    code: str
    detail: str | Sequence[str] | None = None
    could_be: Floats | float = np.nan
    """For each of the rows, as in `FLAG_COLUMNS`."""


@dataclass(frozen=True)
class Reject:
    """A row that should have been a report, and cannot be one."""

    line: int
    reason: str
    """The column, the value, the rule and the remedy. The file and line are added where it is shown."""
    text: str


@dataclass(frozen=True, eq=False)
class Log:
    """One table of a file. Each of its rows is in `reports`, `rejects` or `skipped`."""

    format: str
    reports: Reports
    flags: Sequence[Flagged] = ()
    rejects: Sequence[Reject] = ()
    skipped: Counter[str] = field(default_factory=Counter)
    """How many rows are not meant as reports, by reason, such as "footer"."""
    notes: Sequence[str] = ()
    """How the file was understood, such as which column was read as what. `hindsea check` prints them."""
    warnings: Sequence[str] = ()
    """What was assumed, and what was not understood. A run prints these too, and stores them."""
    part: str | None = None
    """The sheet, or the member of an archive."""
    series: Sequence[AccelerationSeries | None] = ()
    """For each report, if the hints ask for them and the log is a sensor's."""


def empty_log(format_name: str) -> Log:
    return Log(format_name, Reports(np.empty(0, np.int64), np.empty(0, object), np.empty(0, "datetime64[us]"), {}))


def refused_part(format_name: str, part: str | None, error: InputError) -> Log:
    """A sheet or a member that cannot be read, in a file whose other parts can."""
    return replace(
        empty_log(format_name), rejects=[Reject(1, str(error), "")], warnings=[f"Not read: {error}"], part=part
    )


class UnreadableLogError(InputError):
    """A table that a mapping file could make readable. The message is short; `hindsea check` adds the mapping."""

    def __init__(self, message: str, starting_mapping: str = "") -> None:
        super().__init__(message)
        self.starting_mapping = starting_mapping
        """The text of a mapping file for the log, with what was recognised filled in."""


class NoLogError(UnreadableLogError):
    """A file or a text that shows no sign of a report, such as a mail's covering note."""


class UnknownFormatError(InputError):
    """A file that is neither text, a workbook nor any other format of logs."""


@dataclass(frozen=True)
class MailFacts:
    """What a mail says of the reports in it."""

    titles: tuple[str, ...] = ()
    """Its subject, and other words that may name the ship."""
    sent: date | None = None
    """Never a report's date. It can show the month, the year, or the order of day and month."""


@dataclass(frozen=True)
class MappingFile:
    name: str
    patterns: tuple[str, ...]
    mapping: LogMapping | None
    """None if the file is broken."""


@dataclass(frozen=True)
class Hints:
    """What is known about a file from outside it. Its `repr` is part of the file's fingerprint."""

    settings: LogSettings = field(default_factory=LogSettings)
    vessel: str | None = None
    """The ship, for a file that does not name her."""
    month: tuple[int, int] | None = None
    """The year and month, for a format that has only the day."""
    mapping: LogMapping | None = None
    """Its settings, ship and month are in the fields above already."""
    vessel_from_folder: bool = False
    """`vessel` is only the name of the file's folder: the last resort."""
    for_members: tuple[MappingFile, ...] = ()
    """For an archive, the mappings that could match a file in it."""
    routes: Routes | None = field(default=None, repr=False, compare=False)
    """Few logs depend on them, so a fingerprint takes only what its own reading asked of them."""
    keeps_series: bool = field(default=False, repr=False)
    """Whether to keep the accelerometers' samples beside their peaks. The reports are the same."""
    mail: MailFacts = field(default=MailFacts(), repr=False)
    """For a part of a mail."""

    @property
    def vessel_warnings(self) -> tuple[str, ...]:
        """What a reader that takes `vessel` has to say about it."""
        if not self.vessel_from_folder:
            return ()
        return (f'The file names no ship, so its folder\'s name was taken: "{self.vessel}". A mapping can set vessel.',)


@dataclass(frozen=True)
class LogFormat:
    name: str
    recognises: Callable[[bytes], bool]
    """Whether a file that starts with these bytes (up to 64 kB) is in the format."""
    read: Callable[[Source, Hints], Sequence[Log]]
    """Raises `InputError` for a file that cannot be read as a whole."""
    read_sheet: Callable[[Sheet, Hints], list[Log]] | None = None
    """For a table that may also come in a workbook or as Parquet. It gives no logs for a sheet in another format."""
