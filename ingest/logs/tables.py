"""Many logs as a few tables, ready to check or to store."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from ...models.logs.columns import COLUMNS
from ...models.logs.flags import FLAG_COLUMNS, FLAGS
from ...models.logs.remarks import REMARKS
from ...models.ship.vessel import vessel_key
from .log import Flagged, Log

SHIPS = ("ship", "lightship")

ROWS_PER_FILE = 2**32
_REPORT_TYPES = {
    **dict.fromkeys(("report_id", "file_id", "source_line"), "int64"),
    **dict.fromkeys(("source_part", "vessel", "platform"), "str"),
    "time_utc": "datetime64[us]",
    "measured": "bool",
}
_VALUE_TYPES = {**dict.fromkeys(COLUMNS, "float64"), REMARKS: "str"}
_FLAG_TYPES = dict.fromkeys(FLAG_COLUMNS, "str") | {"report_id": "int64", "could_be": "float64"}


@dataclass(frozen=True)
class LogSummary:
    """What became of one file's rows: each is stored, rejected or skipped."""

    format: str
    stored: int
    rejected: int
    skipped: Mapping[str, int]
    unreadable_cells: int
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class LogTables:
    reports: pd.DataFrame
    """Of ships and other platforms, indexed by `report_id`, with every one of `COLUMNS`, and `remarks` if any has."""
    flags: pd.DataFrame
    rejects: pd.DataFrame


def summarise(logs: Sequence[Log]) -> LogSummary:
    skipped: Counter[str] = Counter()
    stored = 0
    for log in logs:
        platform, count = log.reports.platform, len(log.reports.line)
        platforms = {platform: count} if isinstance(platform, str) else Counter(platform.tolist())
        stored += sum(platforms.get(kind, 0) for kind in SHIPS)
        skipped.update({f"{kind}, not a ship": n for kind, n in platforms.items() if kind not in SHIPS})
        skipped.update(log.skipped)

    def with_part(log: Log, texts: Sequence[str]) -> list[str]:
        return [f"{log.part}: {text}" if log.part else text for text in texts]

    return LogSummary(
        format=", ".join(dict.fromkeys(log.format for log in logs)),
        stored=stored,
        rejected=sum(len(log.rejects) for log in logs),
        skipped=dict(+skipped),
        unreadable_cells=sum(len(flag.rows) for log in logs for flag in log.flags if flag.code == "unreadable"),
        notes=tuple(note for log in logs for note in with_part(log, log.notes)),
        warnings=tuple(warning for log in logs for warning in with_part(log, log.warnings)),
    )


def tabulate(logs_by_file: Mapping[int, Sequence[Log]], *, every_column: bool = True) -> LogTables:
    """The logs of some files, each under the number of its version. A report's id follows from that number.

    Without `every_column`, those of `COLUMNS` that no log has are left out.
    """
    reports, flags, rejects = [], [], []
    for file_id, logs in logs_by_file.items():
        first_id = file_id * ROWS_PER_FILE
        for log in logs:
            reports.append(_report_columns(log, file_id, first_id))
            flags += [_flag_columns(flag, first_id) for flag in log.flags]
            rejects += [(file_id, log.part, reject.line, reject.reason, reject.text) for reject in log.rejects]
            first_id += len(log.reports.line)
    given = set().union(*reports, COLUMNS if every_column else ())
    types = {name: kind for name, kind in _VALUE_TYPES.items() if name in given}
    return LogTables(
        reports=_stacked(reports, _REPORT_TYPES | types).set_index("report_id"),
        flags=_stacked(flags, _FLAG_TYPES),
        rejects=pd.DataFrame(rejects, columns=["file_id", "source_part", "source_line", "reason", "text"]),
    )


def _report_columns(log: Log, file_id: int, first_id: int) -> dict[str, Any]:
    return {
        "report_id": first_id + np.arange(len(log.reports.line)),
        "file_id": file_id,
        "source_line": log.reports.line,
        "source_part": log.part,
        **{name: getattr(log.reports, name) for name in ("vessel", "platform", "time_utc", "measured")},
        **log.reports.values,
        **({} if log.reports.remarks is None else {REMARKS: log.reports.remarks}),
    }


def _flag_columns(flag: Flagged, first_id: int) -> dict[str, Any]:
    given = (first_id + flag.rows, flag.column, flag.code, FLAGS[flag.code].severity, flag.detail, flag.could_be)
    return dict(zip(FLAG_COLUMNS, given, strict=True))


def _stacked(pieces: Sequence[Mapping[str, Any]], types: Mapping[str, str]) -> pd.DataFrame:
    """One table from many pieces. In a piece, a column is an array, a single value or absent."""
    counts = [len(piece["report_id"]) for piece in pieces]
    columns = {name: _column([piece.get(name) for piece in pieces], counts, kind) for name, kind in types.items()}
    return pd.DataFrame(columns, copy=False)


def _column(parts: Sequence[Any], counts: Sequence[int], kind: str) -> Any:
    # `DataFrame.astype` would take longer than it does to read a small log.
    if kind == "str" and all(part is None or isinstance(part, str) for part in parts):
        return pd.array(parts, "str").take(np.repeat(np.arange(len(parts)), np.array(counts, dtype=np.int64)))
    column, end = np.empty(sum(counts), "object" if kind == "str" else kind), 0
    for part, count in zip(parts, counts, strict=True):
        column[end : end + count] = part  # None is NaN among numbers
        end += count
    return pd.array(pa.array(column, pa.large_string(), from_pandas=True), "str") if kind == "str" else column


def with_vessel_keys(reports: pd.DataFrame) -> pd.DataFrame:
    codes, names = pd.factorize(reports["vessel"])
    return reports.assign(vessel_key=pd.array([vessel_key(name) for name in names], dtype="str").take(codes))
