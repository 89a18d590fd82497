"""Flags: what is remarked about one value of one report. A flag never changes the value."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np
import pandas as pd
import pyarrow as pa
from pandas.api.extensions import ExtensionArray

from ..core.arrays import Floats, Ints, distinct_rows

Severity = Literal["note", "doubtful", "excluded", "wrong"]
"""`note` only informs. `doubtful` counts and is marked. `excluded` (by the method) and `wrong` do not count."""

LEFT_OUT: tuple[Severity, ...] = ("excluded", "wrong")


@dataclass(frozen=True)
class FlagKind:
    severity: Severity
    meaning: str


FLAGS: dict[str, FlagKind] = {
    # Raised by the readers.
    "unreadable": FlagKind("wrong", "The cell could not be read, so the value is missing."),
    "from_class": FlagKind("note", "Logged as a class or a range, such as a Beaufort force or 2-3."),
    "no_direction": FlagKind("note", "Logged as confused or variable, or with a code that is no bearing."),
    "no_period": FlagKind("note", "Logged as confused, or sampled too seldom to give a period."),
    "few_samples": FlagKind("doubtful", "Reduced from too few samples to be sure of; the true extreme may be larger."),
    "spike": FlagKind("doubtful", "The largest reading is a spike or vibration, and may not be the ship's motion."),
    "sensor_fault": FlagKind("wrong", "The accelerometer was dead, frozen or out of position."),
    "source_doubtful": FlagKind("doubtful", "The file's own quality mark calls the value doubtful."),
    "source_wrong": FlagKind("wrong", "The file's own quality mark calls the value wrong."),
    "assumed_unit": FlagKind("doubtful", "Nobody stated the value's unit, and more than one fits its column."),
    "assumed_wind": FlagKind("note", "The log does not say whether its wind is true or apparent."),
    "other_column": FlagKind("doubtful", "Another column for the same value contradicts this one."),
    "assumed_zone": FlagKind("note", "Nobody stated the time's zone, and it is taken as UTC."),
    "beside_reject": FlagKind("note", "A rejected row next to this one has a higher value."),
    # Raised while a report is placed on its track.
    "conflict": FlagKind("doubtful", "The same file has a different report for this ship and time."),
    "no_position": FlagKind("note", "The report has no position; its area comes from the ship's track."),
    "outside_areas": FlagKind("note", "The position lies in no area, and takes the nearest one."),
    "no_climate": FlagKind("note", "The position is too far from every area to have a climate."),
    "midnight": FlagKind("excluded", "Waves judged by eye near local midnight (Van Hoorn 4.3)."),
    "beside_stray": FlagKind("note", "A report that may belong next to this one has a higher value."),
    # Raised by quality control.
    "out_of_range": FlagKind("wrong", "The value is outside what the quantity can be."),
    "swell_copied": FlagKind("doubtful", "The swell repeats the sea's height and period, and counts once."),
    "unusual": FlagKind("doubtful", "The value is possible, but beyond the WMO's limit for an unquestioned one."),
    "max_below_mean": FlagKind("doubtful", "A maximum is below its mean. Either may be at fault, so both count."),
    "calm_with_direction": FlagKind("doubtful", "The wind has a direction and no speed."),
    "too_steep": FlagKind("wrong", "Waves of this height and period would be too steep to exist."),
    "sea_without_wind": FlagKind("doubtful", "The wind sea is higher than the logged wind can raise."),
    "partial_waves": FlagKind("doubtful", "Another wave system is left out, so the combined height may be too low."),
    "total_below_parts": FlagKind("wrong", "The total is below one of its parts, so the parts count in its place."),
    "low_total": FlagKind("doubtful", "The total is below what its parts give together."),
    "stuck": FlagKind("doubtful", "The value has not changed for a long time."),
    "zero_position": FlagKind("wrong", "The position is 0N 0E, which is what a receiver with no fix gives."),
    "inland": FlagKind("wrong", "The position is far from any sea, lake or river."),
    "on_river": FlagKind("doubtful", "The position is far inland, but near a river."),
    "jump": FlagKind("wrong", "The ship cannot have reached this position from the rest of her track."),
    "track_break": FlagKind("doubtful", "The track jumps here, and nothing shows which side is at fault."),
    "stray_date": FlagKind("wrong", "The date lies far out of the log's sequence."),
    "corrected": FlagKind("note", "Judged by eye, and compared after the workspace's visual correction."),
    # Raised by overrides.toml.
    "accepted": FlagKind("note", "An analyst accepted the value, so that its flags only inform."),
    "rejected": FlagKind("wrong", "An analyst rejected the value."),
}

FLAG_COLUMNS = ("report_id", "column_name", "code", "severity", "detail", "could_be")
"""A table of flags has these columns. `report_id` is the index of the table of reports.

`could_be` is the highest that the value could be, in its column's unit, where the flag knows a figure above the one
that was stored. It never counts, but no verdict is `within` while it would exceed.
"""


Details = str | Sequence[str] | ExtensionArray | None
"""One text for all the flags, or one for each."""


def flags_on(
    report_ids: Sequence[int] | Ints | pd.Index,
    column: str,
    code: str,
    detail: Details = None,
    could_be: Floats | float = np.nan,
) -> pd.DataFrame:
    """A table of one kind of flag on one column of some reports. `detail` adds what `meaning` cannot say."""
    ids, texts = np.asarray(report_ids, dtype=np.int64), (column, code, FLAGS[code].severity, detail)
    # Most checks find nothing, and to build their empty tables would take longer than the checks of a small log.
    return _table(ids, texts, could_be) if len(ids) else _no_flags().copy(deep=False)


@cache
def _no_flags() -> pd.DataFrame:
    return _table(np.empty(0, np.int64), (None,) * 4, np.nan)


def _table(ids: Ints, texts: Sequence[Details], could_be: Floats | float) -> pd.DataFrame:
    def as_column(given: Details) -> ExtensionArray:
        if given is None or isinstance(given, str):
            return pd.array(pa.repeat(pa.scalar(given, pa.large_string()), len(ids)), dtype="str")
        return pd.Series(given, dtype="str").array

    columns = (ids, *map(as_column, texts), np.full(len(ids), could_be))
    return pd.DataFrame(dict(zip(FLAG_COLUMNS, columns, strict=True)), copy=False)


def details(template: str, *figures: np.ndarray) -> ExtensionArray:
    """The template filled in with each row's figures. Logs repeat their figures, so each text is made only once."""
    if not len(figures[0]):
        return pd.array([], dtype="str")
    example, kind = distinct_rows(*figures)
    rows = zip(*(values[example].tolist() for values in figures), strict=True)
    return pd.array([template.format(*row) for row in rows], dtype="str").take(kind)


def join_flags(tables: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """Several tables of flags as one."""
    filled = [table for table in tables if len(table)]
    return pd.concat(filled, ignore_index=True) if filled else flags_on([], "", "conflict")
