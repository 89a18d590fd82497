"""From the published copies to the next: whose work goes into it, what is kept aside, and which copies may go.

A client that stays connected through a run goes on committing to a copy that is no longer the warehouse. That work is
taken up if nobody has changed the warehouse's meanwhile. Otherwise the warehouse's holds, and the other is kept aside.
"""

import errno
import shutil
from dataclasses import dataclass, replace
from pathlib import Path

import duckdb

from ..models.core.digests import digest
from .analysts import carry_over, fingerprint, first_line
from .copies import Copy, Ledger, Seen, log_of
from .durable import replacing, sync
from .head_start import copy_database
from .workspace import Workspace

_NOT_THE_FILES_FAULT = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EBUSY)
_ASIDE = -1


@dataclass
class _Found:
    copy: Copy
    before: Seen
    now: Seen
    readable: bool = True
    snapshot: Path | None = None

    @property
    def changed(self) -> bool:
        return self.now.work != self.before.work


class Handover:
    def __init__(self, workspace: Workspace, earlier: Ledger, scratch: Path, edition: int) -> None:
        """`edition` is a number that no copy has yet."""
        self._workspace, self._earlier, self._scratch, self._edition = workspace, earlier, scratch, edition
        self._source: _Found | None = None
        self._found: dict[Path, _Found] = {}
        self._reasons: dict[str, list[str]] = {}
        self._ledger = Ledger(
            kept={name: text for name, text in earlier.kept.items() if (workspace.root / name).exists()}
        )

    def survey(self, current: Copy | None, older: list[Copy]) -> None:
        """Choose the copy whose work is carried over, and remove the older ones that hold nothing else."""
        self._source = self._look(current, self._earlier.own) if current else None
        for copy in reversed(older):
            folder = copy.path.parent
            # Asked first: once it is closed, nothing more can be committed to it.
            in_use = copy.is_open_for_writing()
            found = self._look(copy, self._earlier.older.get(folder.name) or Ledger.read(folder).own)
            if found.readable and self._follows(found):
                if self._source and not self._source.readable:
                    self._ledger.remarks.append("Your tables and views are as they were in the last readable copy.")
                self._source = found
            elif found.readable and found.changed and found.now.work and not self._is_carried(found):
                self._keep_aside(
                    found,
                    "A program that stayed connected through a run made changes in an earlier warehouse, and other "
                    "changes have been made since. The first are not carried over.",
                )
            elif found.readable and not in_use:
                del self._found[copy.path]
                shutil.rmtree(folder, ignore_errors=True)

    def keep_second_log(self, copy: Copy) -> None:
        found = _Found(copy, Seen(), Seen(copy.stamp()))
        self._keep_aside(found, "Two programs each left changes in a .wal file, and only one's can be carried over.")

    def fill(self, draft: Path, database: Path) -> Ledger:
        """Make the new copy from the writer's database and the analysts' work, and return its ledger."""
        copy_database(self._workspace, database, draft)
        source, work, edition = self._source, "", self._edition
        if source and source.readable:
            edition = self._edition if source.changed or source.before.edition == _ASIDE else source.before.edition
            source.now = replace(source.now, edition=edition)
            work = self._carry(source, draft, database) if source.now.work else ""
        self._ledger.own = Seen(Copy.at(draft).stamp(), work, edition)
        self._ledger.older = {
            path.parent.name: found.now for path, found in self._found.items() if path != self._workspace.warehouse
        }
        return self._ledger

    def _follows(self, late: _Found) -> bool:
        """Whether an older copy has all the work of the one chosen so far, and is the better source."""
        source = self._source
        if source is None or not source.readable:
            return bool(late.now.work) and late.before.edition != _ASIDE
        return late.changed and not source.changed and late.before.edition == source.before.edition

    def _is_carried(self, found: _Found) -> bool:
        return self._source is not None and self._source.readable and self._source.now.work == found.now.work

    def _look(self, copy: Copy, before: Seen) -> _Found:
        found = self._found[copy.path] = _Found(copy, before, replace(before, stamp=""))
        try:
            found.now = replace(before, stamp=copy.stamp())
            if found.now.stamp != before.stamp:
                found.now = replace(found.now, work=self._read(found))
        except (OSError, duckdb.Error) as error:
            self._give_up(found, error)
        return found

    def _snapshot(self, found: _Found) -> Path:
        found.snapshot = found.copy.snapshot(self._scratch / f"{digest(found.copy.path)}.duckdb")
        return found.snapshot

    def _read(self, found: _Found) -> str:
        """The fingerprint of its work. A snapshot is left for carrying that over."""
        snapshot = self._snapshot(found)
        try:
            return fingerprint(snapshot)
        except duckdb.Error as error:
            if not found.copy.log.exists():
                raise
            log_of(shutil.copyfile(found.copy.path, snapshot)).unlink(missing_ok=True)
            work = fingerprint(snapshot)
            self._keep_aside(
                found, f"The last changes, which a program left in a .wal file, cannot be read ({self._why(error)})."
            )
            return work

    def _carry(self, source: _Found, draft: Path, database: Path) -> str:
        try:
            carried = carry_over(source.snapshot or self._snapshot(source), draft)
            work = fingerprint(draft)
        except (OSError, duckdb.Error) as error:
            self._give_up(source, error)
            log_of(shutil.copyfile(database, draft)).unlink(missing_ok=True)
            return ""
        self._ledger.remarks += carried.remarks
        if carried.left_behind:
            self._keep_aside(source, f"Your work is carried over, except for {'; '.join(carried.left_behind)}.")
        return work

    def _give_up(self, found: _Found, error: Exception) -> None:
        if isinstance(error, OSError) and error.errno in _NOT_THE_FILES_FAULT:
            raise error
        found.readable = False
        self._keep_aside(
            found, f"The old file cannot be read ({self._why(error)}), so nothing is carried over from it."
        )

    def _why(self, error: Exception) -> str:
        text = error.strerror if isinstance(error, OSError) and error.strerror else first_line(error)
        for found in self._found.values():
            text = text.replace(str(found.snapshot), self._workspace.warehouse.name) if found.snapshot else text
        return text

    def _keep_aside(self, found: _Found, why: str) -> None:
        """The name follows from the content, so a run that is cut short and repeated leaves one file."""
        copy, warehouse = found.copy, self._workspace.warehouse
        aside = warehouse.with_stem(f"{warehouse.stem}_kept_{digest(found.now.stamp or self._edition)[:8]}")
        try:
            with replacing(aside) as draft:
                if log_of(copy.snapshot(draft)).exists():
                    sync(log_of(draft).replace(log_of(aside)))
        except OSError as error:
            if error.errno in _NOT_THE_FILES_FAULT:
                raise
            # What cannot be read can still be moved.
            copy.path.replace(aside)
            if copy.log.exists():
                copy.log.replace(log_of(aside))
        found.now = replace(found.now, edition=_ASIDE)
        reasons = self._reasons.setdefault(aside.name, [])
        reasons.append(why)
        self._ledger.kept[aside.name] = (
            f"{' '.join(reasons)} That file is kept as {aside.name}: ATTACH it and copy what you need, then delete it."
        )
