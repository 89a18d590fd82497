"""One run: what its steps share, and its entries in the journal."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from datetime import UTC, datetime
from functools import cached_property
from importlib.metadata import version
from pathlib import Path

from ...models.core.errors import HindseaError
from ...models.core.garbage import collecting_seldom
from ...warehouse.intake import Intake
from ...warehouse.run_markers import clear_unfinished, unfinished_runs, unrecorded_failures
from ...warehouse.store import Store
from ...warehouse.tables import Private
from ...warehouse.workspace import FORMAT_VERSION, Workspace
from ..assembly.archived import ArchivedFiles
from ..assembly.declared import CachedVoyage
from ..assembly.salvage import EarlierUse
from ..progress import Meter, Progress
from ..project import Project
from ..summary import RunSummary
from .blocked_values import recall_past
from .fingerprints import recall_voyages
from .pool import ProcessPool
from .staging import Snapshot, StagedBatch, Staging, Tables

Cluster = Callable[[Iterable[tuple[list[str], StagedBatch]]], Iterator[Tables]]
"""Has its workers compute each batch, which comes with its keys, and yields the results in order."""


class RunContext:
    """A plain class, so that Prefect passes it to a task without looking inside."""

    def __init__(self, workspace: Workspace, kind: str, progress: Progress, database: Path | None = None) -> None:
        """A `run` looks for news in the workspace. Any other kind works from the archive alone."""
        self.workspace, self.kind, self.progress = workspace, kind, progress
        self.database = database or workspace.database
        self.staging, self.pool = Staging(workspace), ProcessPool(self.say)
        self.cluster: Cluster | None = None
        """Where the steps send their batches, in place of the pool."""
        self.summary = RunSummary(0)
        self.outcome: str | None = None
        """How the journal says that it ended, once it has."""
        self.watched = False
        """Whether its failure will be, or has been, recorded and told."""
        self.failure_told = False
        self.follows_failure = False
        """Whether the run before it gave no summary."""
        self._open = ExitStack()
        self._meter = progress if isinstance(progress, Meter) else None

    @property
    def run(self) -> int:
        return self.summary.run

    @cached_property
    def store(self) -> Store:
        return self._open.enter_context(Store.open(self.workspace, self.database))

    @cached_property
    def intake(self) -> Intake:
        return Intake(self.store, self.run if self.kind == "run" else None)

    @cached_property
    def files(self) -> ArchivedFiles:
        return ArchivedFiles(self.intake)

    @cached_property
    def past(self) -> EarlierUse:
        return recall_past(self.store, version("hindsea"))

    @cached_property
    def project(self) -> Project:
        remembered = recall_voyages(self.store, self.intake)
        if self.pool.is_running:
            self.pool.prepare(self.snapshot(remembered))  # its workers read the new voyages while this process does
        return Project(self.files, self.workspace.cache, remembered, self.past).loaded()

    def snapshot(self, remembered: Mapping[str, CachedVoyage]) -> Snapshot:
        return self.staging.snapshot(self.store.query("known_files"), remembered, self.past)

    def advance(self, done: int, total: int) -> None:
        """Report that the current step has done so many of a total. It is cheap enough for any loop."""
        if self._meter:
            self._meter.advance(done, total)

    def say(self, doing: str) -> None:
        """Report progress. The run goes on if nobody is reading any more."""
        with suppress(BrokenPipeError):
            self.progress(doing)

    @contextmanager
    def begun(self) -> Iterator[None]:
        """Hold the lock and record the run's start, and its end if the block fails."""
        with self.workspace.locked(), collecting_seldom():
            try:
                self.settle_earlier_runs()
                with self.transaction():
                    earlier = self.store.select(Private.JOURNAL_STARTS, ["run", "version"]).sort_values("run")
                    self.summary.run = len(earlier) + 1
                    for last in set(earlier["version"].dropna()[-1:]) - {version("hindsea")}:
                        self.say(f"Upgrading from Hindsea {last}: every log is read and every voyage judged again")
                    start = {"kind": [self.kind], "started_utc": [utc_now()], "version": [version("hindsea")]}
                    self.store.record(starts={"run": [self.run], "format": [FORMAT_VERSION], **start})
                yield
                self.close()
                clear_unfinished(self.workspace)
            except Exception as error:
                if self.run:
                    with suppress(Exception):  # a full disk cannot take this either; the run then counts as interrupted
                        self.end("failed", describe(error))
                raise
            finally:
                self.pool.close()
                self.staging.clear()
                self.close()

    def settle_earlier_runs(self) -> None:
        """Journal how runs ended that could not do so themselves, and forget the news that a summary has given."""
        with self.transaction():
            store = self.store
            last = store.query("last_runs")
            outcomes = dict(zip(last["run"].tolist(), last["outcome"].tolist(), strict=True))
            ends: dict[int, tuple[datetime | None, str, str | None]] = {
                run: (None, "interrupted", None)
                for run in unfinished_runs(self.workspace)
                if outcomes.get(run) == "done"
            }
            for failure in unrecorded_failures(self.workspace):
                if failure.run in ends or outcomes.get(failure.run) == "interrupted":
                    ends[failure.run] = (failure.first_utc, "failed", failure.reason)
            for run, (ended, outcome, message) in ends.items():
                store.record(ends={"run": [run], "ended_utc": [ended], "outcome": [outcome], "message": [message]})
            self.follows_failure = bool(ends) or (bool(outcomes) and outcomes[max(outcomes)] != "done")
            told = store.query("told_runs")["run"].tolist()
            for table in (Private.UNTOLD, Private.TOLD_EVENTS):
                store.delete(table, run=told)
        clear_unfinished(self.workspace)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        try:
            with self.store.transaction():
                yield
        except BaseException:
            # What is held in memory may now be ahead of the database, which a second try must not trust.
            self.close()
            for name in ("intake", "files", "past", "project"):
                vars(self).pop(name, None)
            raise

    def end(self, outcome: str, message: str | None = None) -> None:
        with self.transaction():
            self.store.record(
                ends={"run": [self.run], "ended_utc": [utc_now()], "outcome": [outcome], "message": [message]}
            )
        self.outcome = outcome

    def close(self) -> None:
        """Close the database. It opens again when it is next used."""
        vars(self).pop("store", None)
        self._open.close()

    def set_refusals(self, step: str, refusals: Mapping[tuple[str, int | None], str]) -> None:
        """Replace a step's refusals. Each is keyed by its path and version, and keeps the run that first made it."""
        if not refusals:
            self.store.delete(Private.REFUSALS, step=[step])
            return
        old = self.store.select(Private.REFUSALS, step=[step]).fillna({"file_id": 0})
        since = dict(zip(zip(old["path"], old["file_id"], strict=True), old["run"].tolist(), strict=True))
        rows = {
            "step": [step] * len(refusals),
            "path": [path for path, _ in refusals],
            "file_id": [file_id for _, file_id in refusals],
            "reason": list(refusals.values()),
            "run": [since.get((path, file_id or 0), self.run) for path, file_id in refusals],
        }
        self.store.replace(Private.REFUSALS, rows, step=[step])

    def set_warnings(
        self, step: str, warnings: Sequence[tuple[str | None, str | None, str]], voyages: Sequence[str] | None = None
    ) -> None:
        """Replace a step's warnings, or those about some voyages. Each is a voyage, a path and a text."""
        rows = {name: [warning[index] for warning in warnings] for index, name in enumerate(("voyage", "path", "text"))}
        about = {} if voyages is None else {"voyage": voyages}
        self.store.replace(Private.WARNINGS, {"step": [step] * len(warnings), **rows}, step=[step], **about)


def utc_now() -> datetime:
    return datetime.now(UTC).replace(tzinfo=None)


def describe(error: BaseException) -> str:
    """Why a run failed, as text that can be stored, and without the login of any address in it."""
    if isinstance(error, OSError) and error.strerror:
        text = f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror}."
    else:
        text = str(error) if isinstance(error, HindseaError) else f"{type(error).__name__}: {error}"
    return re.sub(r"://[^/\s]*@", "://", text).encode(errors="replace").decode()
