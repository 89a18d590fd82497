"""Count the stress cycles in the sensors' logs of the voyages that ask for fatigue.

Loading keeps only the peaks of a series, and a stress from several axes cannot be had from anything less than all its
samples. So each such log is read from the archive once more, and again whenever the details or the sensors change.
"""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, field

import pandas as pd

from ...analytics.motions.counting import Count, CycleCounter
from ...ingest.logs.log import Log
from ...ingest.logs.tables import ROWS_PER_FILE
from ...models.core.digests import digest
from ...models.core.errors import InputError
from ...models.voyage.voyage import Voyage
from ...warehouse.tables import COUNTS
from ..project import Project
from .context import RunContext
from .fingerprints import fingerprint
from .load import log_history
from .log_reading import read_series
from .staging import Tables
from .update import Update

_BATCH_FILES = 10


@dataclass(frozen=True)
class Counted:
    digests: dict[str, str] = field(default_factory=dict)
    """Of the counts of each voyage that has sensors' logs to count."""
    failed: dict[str, str] = field(default_factory=dict)
    """A warning for each voyage with a log that could not be read again."""

    def fingerprint(self, voyage: str) -> str:
        """The ending of that of the voyage's comparison."""
        return f" {fingerprint(cycles=self.digests[voyage])}" if voyage in self.digests else ""


def count_cycles(context: RunContext) -> Counted:
    asking = {voyage: each.counting for voyage, each in context.project.transports.declared.items() if each.counting}
    if not asking:
        return Counted()
    logs = context.store.query("sensor_logs", asking={"voyage": [*asking]})
    logs = logs.assign(count_key=logs["file_id"].astype(str) + " " + logs["voyage"]).set_index("count_key", drop=False)
    rows = logs[["count_key", "voyage", "fingerprint", "path"]].to_numpy().tolist()
    wanted = {key: digest(asking[voyage], reading, path) for key, voyage, reading, path in rows}
    failed: dict[str, str] = {}
    with Update(context, COUNTS, wanted) as update:
        if update.stale:
            history = log_history(context)
            versions = {version.file_id: version for log in history.logs for version in log}

            def given(keys: list[str]) -> Tables:
                own = [versions[file_id] for file_id in logs.loc[keys, "file_id"].tolist()]
                where = [json.dumps(astuple(history.whereabouts(version))) for version in own]
                return {"logs": logs.loc[keys].assign(sha256=[version.main.sha256 for version in own], where=where)}

            for _, made in update.computed(_counts, given, _BATCH_FILES):
                update.insert(counts=made["counts"])
                for key, voyage, reason in made["failures"].to_numpy().tolist():
                    failed[voyage] = f"A sensor's stress cycles cannot be counted, so the waves stand in. {reason}"
                    update.wanted[key] += " failed"  # and so it is tried again in the next run
    by_voyage = defaultdict(list)
    for key, voyage, *_ in rows:
        by_voyage[voyage].append(update.wanted[key])
    return Counted({voyage: digest(sorted(own)) for voyage, own in by_voyage.items()}, failed)


def _counts(project: Project, given: Tables) -> Tables:
    counts, failures = [], []
    for log in given["logs"].to_dict("records"):
        key, voyage, path = log["count_key"], project.transports[log["voyage"]].voyage, log["path"]
        if not any(CycleCounter(voyage, path, part).details for part in log["parts"]):
            continue
        read = read_series(project, log["sha256"], log["where"], log["paths_tried"])
        if isinstance(read, InputError):
            failures.append((key, log["voyage"], str(read)))
            continue
        first_id = log["file_id"] * ROWS_PER_FILE
        counts += [(key, log["voyage"], first_id + row, *count) for row, count in _of_file(voyage, path, read)]
    return {
        "counts": pd.DataFrame(counts, columns=["count_key", "counted_for", "report_id", *Count._fields]),
        "failures": pd.DataFrame(failures, columns=["count_key", "voyage", "reason"]),
    }


def _of_file(voyage: Voyage, path: str, logs: Sequence[Log]) -> Iterator[tuple[int, Count]]:
    """Each count, with the place of its report among the file's."""
    first = 0
    for log in logs:
        counter = CycleCounter(voyage, path, log.part)
        for row, series in enumerate(log.series if counter.details else (), first):
            if series:
                yield from ((row, count) for count in counter.counts(series))
        first += len(log.reports.line)
