"""Small files that say what the journal cannot: that a run has yet to finish, or failed with no way to record it.

They need no lock. What matters is in their names, since a full disk still takes an empty file.
"""

import json
import os
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path

from ..models.core.digests import digest
from .durable import replacing
from .workspace import Workspace

_TIME = "%Y%m%dT%H%M%S%f"


def mark_unfinished(workspace: Workspace, run: int) -> None:
    """Mark a run that has yet to publish. The journal says `done` first, so that the warehouse can say so too."""
    (workspace.private / f"unfinished-{run}").touch()


def unfinished_runs(workspace: Workspace) -> list[int]:
    return [int(path.name.partition("-")[2]) for path in workspace.private.glob("unfinished-[0-9]*")]


def clear_unfinished(workspace: Workspace) -> None:
    for run in unfinished_runs(workspace):
        (workspace.private / f"unfinished-{run}").unlink(missing_ok=True)


@dataclass
class Failure:
    """Runs that failed for one reason, and that the journal does not know of."""

    path: Path
    first_utc: datetime
    last_utc: datetime
    run: int
    """The first one's number, or 0 if it did not get as far as having one."""
    reason: str
    reached: list[str] = field(default_factory=list)
    """The channels, and the recipients of mail, that have been told."""

    def save(self) -> None:
        """Write as much of it as the disk will take."""
        with suppress(OSError):
            self.path.touch()
            with replacing(self.path) as draft:
                draft.write_text(json.dumps({"reason": self.reason, "reached": self.reached}), encoding="utf-8")
        with suppress(OSError):
            # The file system's clock may be coarser than the one that times runs, or another machine's.
            seconds = self.last_utc.replace(tzinfo=UTC).timestamp()
            os.utime(self.path, (seconds, seconds))


def note_failure(workspace: Workspace, now: datetime, run: int, reason: str, error_number: int) -> Failure:
    """Save a failure, as one more of its kind if there are others. Only a workspace that exists is written to."""
    alike = (each for each in unrecorded_failures(workspace) if each.path.name.endswith(digest(reason)))
    path = workspace.private / f"failed-{now:{_TIME}}-{run}-{error_number}-{digest(reason)}"
    failure = next(alike, Failure(path, now, now, run, reason))
    failure.last_utc, failure.reason = now, reason
    if os.path.isdir(workspace.private):  # noqa: PTH112 (Path.is_dir raises where access is denied)
        failure.save()
    return failure


def unrecorded_failures(workspace: Workspace) -> list[Failure]:
    """The failures that the journal lacks, the latest last."""
    found = []
    with suppress(OSError):
        for path in workspace.private.glob("failed-*"):
            with suppress(FileNotFoundError, ValueError):
                found.append(_read_failure(path))
    return sorted(found, key=lambda failure: failure.last_utc)


def _read_failure(path: Path) -> Failure:
    _, first, run, error_number, _ = path.name.split("-")
    try:
        content = json.loads(path.read_bytes())
    except (ValueError, PermissionError):
        why = os.strerror(int(error_number)) if int(error_number) else "The reason could not be stored"
        content = {"reason": f"{why}. Check the disk's free space.", "reached": []}
    last = datetime.fromtimestamp(path.stat().st_mtime, UTC).replace(tzinfo=None)
    return Failure(path, datetime.strptime(first, _TIME), last, int(run), content["reason"], content["reached"])
