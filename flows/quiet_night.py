"""A night with nothing new, which only records itself and publishes that, without loading the steps.

A run that leaves nothing to try again notes how the workspace looked before it began. While every file still looks
so, the steps would find nothing to do, until the clock reaches a time at which an alert may be due.
"""

import json
import math
import os
import stat
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext, suppress
from dataclasses import asdict, dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Self

from ..models.core.digests import digest
from ..reports.page_files import INDEX
from ..warehouse.copies import Copy
from ..warehouse.durable import replacing, stamp_is_safe
from ..warehouse.empty_runs import record_empty_run
from ..warehouse.head_start import head_start
from ..warehouse.published import publish_with_warnings
from ..warehouse.run_markers import clear_unfinished, unfinished_runs, unrecorded_failures
from ..warehouse.workspace import Workspace
from .alerts.channels import channels
from .progress import Progress
from .summary import RunSummary

SURVEYED = ("inbox", "voyages", "vessels", "climate", "forecasts")
"""With all that is below them. Of any other folder, only the files beside a known input are."""

_PACKAGES = ("analytics", "flows", "ingest", "models", "reports", "warehouse")


@dataclass(frozen=True)
class Settled:
    inputs: str
    other_folders: list[str]
    record: str
    """Of the journal and the writer's database."""
    pages: str | None
    """None if they were not drawn."""
    from_s: float
    until_s: float | None
    """By the computer's clock, since 1970."""
    simulated: bool

    @classmethod
    def read(cls, workspace: Workspace) -> Self | None:
        with suppress(OSError, ValueError, TypeError):
            return cls(**json.loads(workspace.settled.read_bytes()))
        return None

    def write(self, workspace: Workspace) -> None:
        """If that fails, the next night runs its steps."""
        with suppress(OSError), replacing(workspace.settled, durable=False) as draft:
            draft.write_text(json.dumps(asdict(self)), encoding="utf-8")


@dataclass(frozen=True)
class Survey:
    """All that a run's results depend on, as it was at one moment, without reading any of it."""

    inputs: str
    other_folders: list[str]
    at_s: float

    @classmethod
    def of(cls, workspace: Workspace) -> Self:
        at_s, root, settled = time.time(), workspace.root, Settled.read(workspace)
        others = settled.other_folders if settled else []

        def stamps() -> Iterator[object]:
            yield channels()
            for package in _PACKAGES:
                yield from _stamps(Path(__file__).parents[1] / package)
            warehouse = workspace.warehouse.name
            own = (workspace.private.name, workspace.reports.name, warehouse, f"{warehouse}.wal")
            yield from _stamps(root, lambda name: name not in own, lambda name: name.lower() in SURVEYED)
            for folder in others:
                yield from _stamps(root / folder, enters=lambda _: False)

        return cls(_digest_of(stamps()), others, at_s)


def pages_stamp(workspace: Workspace) -> str:
    return _digest_of(_stamps(workspace.reports))


def record_stamp(workspace: Workspace) -> str:
    try:
        journal = workspace.journal.stat()
        return digest(journal.st_size, journal.st_mtime_ns, Copy.at(workspace.database).stamp())
    except OSError:
        return ""


def pass_quietly(
    workspace: Workspace, survey: Survey, progress: Progress, begun: Callable[[int], None], *, reports: bool
) -> RunSummary | None:
    """The summary of a night with nothing new; or None, and no trace, if the steps must run.

    `begun` is told the run's number once the journal has it.
    """

    def say(doing: str) -> None:
        with suppress(BrokenPipeError):
            progress(doing)

    def has_begun(run: int) -> None:
        begun(run)
        say("Publishing the warehouse")

    if not workspace.settled.is_file():
        return None
    with workspace.locked():
        settled, started = Settled.read(workspace), datetime.now(UTC)
        if settled is None or not _still_holds(settled, survey, workspace, reports=reports):
            return None
        say("Nothing has changed since the last run")
        # A warehouse that is no link would seem to be held by a client while it is being copied.
        with head_start(workspace) if workspace.warehouse.is_symlink() else nullcontext():
            run = record_empty_run(workspace, started, has_begun)
            _, warnings = publish_with_warnings(workspace, workspace.database)
        clear_unfinished(workspace)
        replace(settled, record=record_stamp(workspace)).write(workspace)
    index = workspace.reports / INDEX if reports else None
    return RunSummary(run, warnings=warnings, simulated=settled.simulated, warehouse=workspace.warehouse, report=index)


def _still_holds(settled: Settled, survey: Survey, workspace: Workspace, *, reports: bool) -> bool:
    return (
        settled.from_s <= time.time() < (settled.until_s or math.inf)
        and _is_same(settled.record, record_stamp(workspace))
        and workspace.warehouse.is_file()
        and not (unfinished_runs(workspace) or unrecorded_failures(workspace))
        and _is_same(settled.inputs, survey.inputs)
        and (not reports or _is_same(settled.pages, pages_stamp(workspace)))
    )


def _is_same(before: str | None, now: str) -> bool:
    return bool(now) and before == now


def _digest_of(stamps: Iterable[object]) -> str:
    """Empty where the disk cannot tell."""
    try:
        return digest(list(stamps))
    except OSError:
        return ""


def _stamps(
    folder: Path | str,
    counts: Callable[[str], bool] = lambda name: name != "__pycache__",
    enters: Callable[[str], bool] = lambda _: True,
    above: tuple[str, ...] = (),
) -> Iterator[tuple[object, ...]]:
    """What shows that a folder's entries are as they were. Links are followed, as a run does.

    The entries of the folder itself are those that `counts` takes, and it `enters` some of its folders.
    """
    status, real = os.stat(folder), os.path.realpath(folder)  # noqa: PTH116 (there are thousands, and Path is slow)
    yield real, status.st_dev, status.st_ino, status.st_mode
    if real in above:
        return
    with os.scandir(folder) as listed:
        entries = sorted((entry for entry in listed if counts(entry.name)), key=lambda entry: entry.name)
    for entry in entries:
        status = os.stat(entry)  # noqa: PTH116 (on Windows, the folder's own record of a file may lag)
        if not stat.S_ISDIR(status.st_mode):
            if not stamp_is_safe(status):
                raise OSError(f"{entry.path} was written too recently to tell whether it changes again")
            yield entry.name, status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino
        elif not enters(entry.name):
            yield (entry.name,)
        else:
            yield from _stamps(entry.path, above=(*above, real))
