"""Reading a batch of versions of logs, in the run's own process or on a worker."""

import json
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import cast

import pandas as pd

from ...ingest.files import Source
from ...ingest.logs.log import Hints, Log
from ...ingest.logs.reading import read_log
from ...ingest.logs.tables import summarise, tabulate, with_vessel_keys
from ...ingest.logs.whereabouts import Whereabouts
from ...models.core.errors import InputError, refusing
from ...warehouse.differences import shared_beginning
from ..assembly.archived import ArchivedFiles
from ..assembly.routes import RouteQuestions, as_text
from ..project import Project
from .staging import Tables

_LINE_ENDS = (b"\n", b"\r")


def read_logs(project: Project, given: Tables) -> Tables:
    """`versions` has the `file_id`, `sha256` and whereabouts of each, and the hash of a `longer` one before it."""
    good, outcomes, files = {}, [], cast(ArchivedFiles, project.files)
    for file_id, sha256, text, longer in given["versions"].to_numpy().tolist():
        where, routes = _whereabouts(text), RouteQuestions(project.routes)
        paths = where.paths
        refusals: dict[str, InputError] = {}
        with files.opened(paths[-1], sha256) as archived:
            try:
                _refuse_cut_row(files, paths[-1], archived, longer)
                ways = project.moved_logs.ways_to_read(where)
            except InputError as error:
                ways, refusals = [], {paths[-1]: error}
            for name, hints in ways:
                logs = _read_safely(Source(name, archived, sha256), replace(hints, routes=routes))
                if not isinstance(logs, InputError):
                    good[file_id] = logs if name == paths[-1] else _as_moved(logs, name, hints)
                    break
                refusals[name] = logs
        if file_id in good:
            summary = json.dumps(vars(summarise(good[file_id])))
            outcomes.append((file_id, "", summary, as_text(routes.asked), len(refusals) + 1))
        else:
            outcomes.append((file_id, str(refusals[paths[-1]]), "", as_text(routes.asked), len(ways) + 1))
    tables = tabulate(good, every_column=False)
    reports = with_vessel_keys(tables.reports)
    return {
        "outcomes": pd.DataFrame(outcomes, columns=["file_id", "refusal", "summary", "asked", "paths_tried"]),
        "reports": reports.assign(arrival=reports["file_id"]).reset_index(),
        "reader_flags": tables.flags.join(reports["file_id"], on="report_id"),
        "rejects": tables.rejects,
    }


def read_series(project: Project, sha256: str, whereabouts: str, paths_tried: int) -> list[Log] | InputError:
    """A version as it was loaded, and with the accelerometers' series, which are too large to store."""
    where = _whereabouts(whereabouts)
    name, hints = project.moved_logs.ways_to_read(where)[paths_tried - 1]
    with cast(ArchivedFiles, project.files).opened(where.paths[-1], sha256) as archived:
        hints = replace(hints, routes=RouteQuestions(project.routes), keeps_series=True)
        return _read_safely(Source(name, archived, sha256), hints)


def _whereabouts(text: str) -> Whereabouts:
    paths, mappings, is_gone, copies = json.loads(text)
    return Whereabouts(tuple(paths), tuple(map(tuple, mappings)), is_gone, tuple(copies))


def _refuse_cut_row(files: ArchivedFiles, name: str, archived: Path, longer: str) -> None:
    """A transfer that broke off can leave 9.5 as 9, which would replace the true value."""
    size = archived.stat().st_size
    if not longer or not size or _byte_at(archived, size - 1) in _LINE_ENDS:
        return
    with files.opened(name, longer) as earlier:
        if shared_beginning(archived, earlier) and _byte_at(earlier, size) not in _LINE_ENDS:
            raise InputError(
                f"{name} is an earlier version of itself, cut short in the middle of a line. Have it sent again. "
                "If that line is meant as it is, end it with a line break."
            )


def _byte_at(path: Path, offset: int) -> bytes:
    with path.open("rb") as stream:
        stream.seek(offset)
        return stream.read(1)


def _as_moved(logs: Sequence[Log], name: str, hints: Hints) -> list[Log]:
    """The logs, with a warning that gives the true source of a ship's name that came from a folder."""
    text = (
        f'The file names no ship. It keeps the name of the folder where it lay as {name}: "{hints.vessel}". '
        "A mapping can set vessel."
    )
    return [
        replace(log, warnings=tuple(text if each in hints.vessel_warnings else each for each in log.warnings))
        for log in logs
    ]


def _read_safely(source: Source, hints: Hints) -> list[Log] | InputError:
    """A log, or why it is refused. Even a fault in a reader must not keep the other files from loading."""
    try:
        with refusing(source.name):
            return read_log(source, hints)
    except InputError as error:
        return InputError(str(error))  # without its traceback, which holds all that was read
