"""Recording a run that has found nothing to do. Unlike the store, this needs neither pandas nor Arrow."""

from collections.abc import Callable
from datetime import UTC, datetime
from importlib.metadata import version

import duckdb

from .durable import writable
from .journal import Journal, note_length
from .run_markers import mark_unfinished
from .schema import WRITER, writing
from .tables import literal, query_text
from .workspace import FORMAT_VERSION, Workspace


def record_empty_run(workspace: Workspace, started: datetime, begun: Callable[[int], None]) -> int:
    """Journal its start and its end, and return its number. `begun` is told that once the start is in the journal.

    Call it under the lock, and only when the writer's database holds all of the journal. The run has yet to publish.
    """
    journal, path = Journal(workspace.journal), workspace.database
    with writable(path) as file, writing(path), duckdb.connect(file, config=WRITER) as connection:
        [(run, offset)] = connection.execute(query_text("next_run")).fetchall()
        start = {"run": run, "format": FORMAT_VERSION, "kind": "run", "version": version("hindsea")}
        start["started_utc"] = started.replace(tzinfo=None)
        journal.append({"starts": {name: [value] for name, value in start.items()}}, offset)
        begun(run)
        mark_unfinished(workspace, run)
        end = {"run": run, "ended_utc": datetime.now(UTC).replace(tzinfo=None), "outcome": "done"}
        journal.append({"ends": {name: [value] for name, value in end.items()}}, workspace.journal.stat().st_size)
        offset = workspace.journal.stat().st_size
        note_length(workspace, offset)
        # To bind a parameter, DuckDB would import pandas.
        values = {name: literal(str(value)) for name, value in (start | end | {"offset": offset}).items()}
        connection.execute(query_text("empty_run").format(**values))
    return run
