"""Many logs as a few tables, ready to check or to store."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...models.logs.columns import COLUMNS
from ...models.logs.flags import FLAG_COLUMNS, FLAGS
from .log import Log

SHIPS = ("ship", "lightship")

_ROWS_PER_FILE = 2**32


@dataclass(frozen=True)
class LogSummary:
    """The account of one file: each row is stored, rejected or skipped."""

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
    """Of ships and other platforms, indexed by `report_id`, with every one of `COLUMNS`."""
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
        for rows in log.skipped:
            skipped[rows.reason] += rows.count

    def with_part(log: Log, remarks: Sequence[str]) -> list[str]:
        return [f"{log.part}: {remark}" if log.part else remark for remark in remarks]

    return LogSummary(
        format=", ".join(dict.fromkeys(log.format for log in logs)),
        stored=stored,
        rejected=sum(len(log.rejects) for log in logs),
        skipped=dict(+skipped),
        unreadable_cells=sum(len(flag.rows) for log in logs for flag in log.flags if flag.code == "unreadable"),
        notes=tuple(note for log in logs for note in with_part(log, log.notes)),
        warnings=tuple(warning for log in logs for warning in with_part(log, log.warnings)),
    )


def tabulate(logs_by_file: Mapping[int, Sequence[Log]]) -> LogTables:
    """The logs of some files, each under the number of its version. A report's id follows from that number."""
    parts: list[tuple[int, int, Log]] = []
    for file_id, logs in logs_by_file.items():
        first_id = file_id * _ROWS_PER_FILE
        for log in logs:
            parts.append((file_id, first_id, log))
            first_id += len(log.reports.line)
    rejects = [
        (file_id, log.part, reject.line, reject.reason, reject.text)
        for file_id, _, log in parts
        for reject in log.rejects
    ]
    return LogTables(
        reports=_reports(parts),
        flags=_flags(parts),
        rejects=pd.DataFrame(rejects, columns=["file_id", "source_part", "source_line", "reason", "text"]),
    )


def _reports(parts: Sequence[tuple[int, int, Log]]) -> pd.DataFrame:
    total = sum(len(log.reports.line) for _, _, log in parts)
    kinds = {
        **dict.fromkeys(("report_id", "file_id", "source_line"), "int64"),
        **dict.fromkeys(("source_part", "vessel", "platform"), "object"),
        "time_utc": "datetime64[us]",
        "measured": "bool",
    }
    columns = {name: np.empty(total, dtype=kind) for name, kind in kinds.items()}
    columns |= {name: np.full(total, np.nan) for name in COLUMNS}
    start = 0
    for file_id, first_id, log in parts:
        reports, count = log.reports, len(log.reports.line)
        given = {
            "report_id": first_id + np.arange(count),
            "file_id": file_id,
            "source_part": log.part,
            "source_line": reports.line,
            "vessel": reports.vessel,
            "platform": reports.platform,
            "time_utc": reports.time_utc,
            "measured": reports.measured,
        }
        for name, values in (given | reports.values).items():
            columns[name][start : start + count] = values
        start += count
    index = pd.Index(columns.pop("report_id"), name="report_id")
    return pd.DataFrame(columns, index=index, copy=False).astype(
        dict.fromkeys(("source_part", "vessel", "platform"), "str")
    )


def _flags(parts: Sequence[tuple[int, int, Log]]) -> pd.DataFrame:
    flags = [(first_id, flag) for _, first_id, log in parts for flag in log.flags]
    total = sum(len(flag.rows) for _, flag in flags)
    numbers = {"report_id": "int64", "could_be": "float64"}
    columns = {name: np.empty(total, dtype=numbers.get(name, "object")) for name in FLAG_COLUMNS}
    start = 0
    for first_id, flag in flags:
        given = (first_id + flag.rows, flag.column, flag.code, FLAGS[flag.code].severity, flag.detail, flag.could_be)
        for column, values in zip(columns.values(), given, strict=True):
            column[start : start + len(flag.rows)] = values
        start += len(flag.rows)
    return pd.DataFrame(columns).astype({name: "str" for name in FLAG_COLUMNS if name not in numbers})
