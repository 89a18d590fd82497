"""Refusing to make a database from a journal that has lost its end."""

from contextlib import suppress
from pathlib import Path

import duckdb

from ..models.core.errors import WorkspaceError
from .durable import replacing
from .journal import Journal
from .schema import OFFLINE
from .tables import query_text
from .workspace import Workspace

_MOST_NAMED = 5


def note_length(workspace: Workspace, length: int) -> None:
    with replacing(workspace.journal_length, durable=False) as draft:
        draft.write_text(str(length), encoding="ascii")


def refuse_cut_journal(workspace: Workspace) -> None:
    """Raise if the writer's database, the published one or the noted length knows of more than the journal holds."""
    length = workspace.journal.stat().st_size
    witnesses = [workspace.database, workspace.warehouse.resolve(), workspace.journal_length]
    lost = _lost_by(witnesses[0], workspace) or _lost_by(witnesses[1], workspace)
    with suppress(OSError, ValueError):
        if not lost and (missing := int(workspace.journal_length.read_text(encoding="ascii")) - length) > 0:
            lost = f"its last {missing:,} bytes, with the files, predictions and verdicts that they record"
    if lost:
        raise WorkspaceError(
            f"{workspace.journal} is cut short. To go on from it would lose {lost}. Restore the journal from a backup. "
            f"If there is none, move {workspace.warehouse.name}, and {workspace.database.name} and "
            f"{workspace.journal_length.name} in .hindsea, to another folder, and run again. Nothing was changed."
        )


def _lost_by(database: Path, workspace: Workspace) -> str | None:
    """What a database has that the journal lacks. A database that cannot be read tells nothing."""
    if not database.is_file():
        return None
    with suppress(duckdb.Error), duckdb.connect(database, read_only=True, config=OFFLINE) as connection:
        [(offset,)] = connection.execute(query_text("published_offset")).fetchall()
        if offset <= workspace.journal.stat().st_size:
            return None
        held = dict.fromkeys(("starts", "arrivals", "revisions", "choices"), 0)
        for entry, _ in Journal(workspace.journal).entries(0):
            for table in held.keys() & entry.keys():
                held[table] += len(entry[table]["run"])
        [(runs, files, revisions, frozen)] = connection.execute(query_text("beyond_journal"), held).fetchall()
        parts = {"runs": runs, "files": files, "the predictions of": revisions, "the frozen predictions of": frozen}
        return "; ".join(f"{name} {_some(found)}" for name, found in parts.items() if found) or "its last entries"
    return None


def _some(names: list[object]) -> str:
    more = f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(map(str, names[:_MOST_NAMED])) + more
