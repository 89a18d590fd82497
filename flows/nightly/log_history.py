"""Which arrivals in the inbox are versions of one log, and which are one version under several paths.

It follows from the journal, the mappings and the overrides, so a rebuild finds the same.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from ...ingest.logs.reading import is_log
from ...ingest.logs.whereabouts import MovedLogs, Whereabouts
from ...models.logs.overrides import Withdrawal
from ...warehouse.workspace import INBOX

STILL_THERE = 2**31 - 1


@dataclass(frozen=True)
class Arrival:
    """A row of the query `log_arrivals`."""

    file_id: int
    path: str
    sha256: str
    size_bytes: int
    file_version: int
    run: int
    until_run: int
    """The run that found it replaced or removed, or `STILL_THERE`."""
    newest: bool
    removed: bool
    by_first_release: bool


@dataclass(eq=False)
class LogVersion:
    arrivals: list[Arrival]
    """All of the same bytes. The first gives its `file_id`."""
    log: list["LogVersion"]
    """The versions of its log, earliest first, with itself."""
    earlier_paths: tuple[str, ...] = ()
    """Those from which its log had been moved when it came."""
    twin: "LogVersion | None" = None
    """A version of another log, which was moved over this one's file."""
    later_paths: list[str] = field(default_factory=list)
    """Those to which its log was moved after it had been overwritten."""
    withdrawn: str | None = None

    @property
    def file_id(self) -> int:
        return self.arrivals[0].file_id

    @property
    def main(self) -> Arrival:
        """The arrival that stayed longest, or else the first."""
        return max(self.arrivals, key=lambda arrival: arrival.until_run)

    @property
    def paths(self) -> tuple[str, ...]:
        """Those that it has had, other than as a copy. The last is where it is, or its log is."""
        moves = [each.path for each in self.arrivals[: self.arrivals.index(self.main) + 1]]
        in_order = [*self.earlier_paths, *moves, *self.later_paths]
        return (*dict.fromkeys(path for path in in_order if path != in_order[-1]), in_order[-1])


class LogHistory:
    def __init__(self, arrivals: Sequence[Arrival], moved: MovedLogs, withdrawals: Mapping[Withdrawal, int]) -> None:
        """`arrivals` are of logs and mappings, in order. A withdrawal has the run that first read it."""
        self._moved, self._withdrawals = moved, withdrawals
        self._mappings = [each for each in arrivals if not is_log(each.path)]
        self._newest = {each.path: each for each in arrivals}
        self._first_run = {each.path: each.run for each in reversed(arrivals)}
        self._at: dict[str, tuple[LogVersion, Arrival]] = {}
        self._by_hash: dict[str, LogVersion] = {}
        self.logs: list[list[LogVersion]] = []
        for _, of_one_run in groupby((each for each in arrivals if is_log(each.path)), lambda each: each.run):
            # Where a log and its copy are both renewed, the new version is the log's.
            for arrival in sorted(of_one_run, key=lambda each: self._continued(each) is None):
                self._place(arrival)
        for log in self.logs:
            for version, following in zip(log[-2::-1], log[::-1], strict=False):
                if not version.main.removed and version.main.path == following.arrivals[0].path:
                    version.later_paths = [*following.paths[following.paths.index(version.main.path) + 1 :]]
        for version in sorted((version for log in self.logs for version in log), key=lambda each: each.file_id):
            version.withdrawn = self._why_withdrawn(version)

    def whereabouts(self, version: LogVersion) -> Whereabouts:
        paths = version.paths
        left = {each.until_run for each in version.arrivals} | {self._newest[path].until_run for path in paths[:-1]}
        if is_gone := self._newest[paths[-1]].removed:
            left.add(self._newest[paths[-1]].until_run)
        copies = tuple(each.path for each in version.arrivals if each.path not in paths)
        if version.main.until_run == STILL_THERE and len(paths) == 1:
            return Whereabouts(paths, copies=copies)
        old = {
            each.path: each.sha256
            for each in self._mappings
            if each.until_run != STILL_THERE and any(each.run < run <= each.until_run for run in left - {STILL_THERE})
        }
        return Whereabouts(paths, tuple(old.items()), is_gone, copies)

    def withdrawal_of(self, arrival: Arrival) -> Withdrawal | None:
        fitting = (each for each in self._withdrawals if each.version in (None, arrival.file_version))
        return next((each for each in fitting if withdrawn_path(each) == arrival.path), None)

    def _place(self, arrival: Arrival) -> None:
        before, twin = self._continued(arrival), self._by_hash.get(arrival.sha256)
        if twin and self._is_apart(arrival, twin):
            twin = None
        if twin and (before is None or before.log is twin.log) and all(arrival.path != a.path for a in twin.arrivals):
            twin.arrivals.append(arrival)
            self._at[arrival.path] = twin, arrival
            return
        version = LogVersion([arrival], before.log if before else [])
        if before:
            moves = [*before.earlier_paths, *(each.path for each in before.arrivals)]
            version.earlier_paths = tuple(moves[: moves.index(arrival.path)])
            version.twin = twin if twin and twin.log is not before.log else None
        else:
            self.logs.append(version.log)
        version.log.append(version)
        self._at[arrival.path], self._by_hash[arrival.sha256] = (version, arrival), version

    def _continued(self, arrival: Arrival) -> LogVersion | None:
        """The version that an arrival follows. A copy that is changed starts a log of its own, as from a blank form."""
        if arrival.path not in self._at:
            return None
        version, last = self._at[arrival.path]
        earlier = version.arrivals[: version.arrivals.index(last)]
        return version if all(each.removed and each.until_run <= arrival.run for each in earlier) else None

    def _is_apart(self, arrival: Arrival, twin: LogVersion) -> bool:
        """Whether the same bytes are another log all the same."""
        other = twin.main
        if arrival.by_first_release and self.withdrawal_of(other) and not self.withdrawal_of(arrival):
            return True  # there a file was its path, and this was the way to correct its folder
        return arrival.until_run == other.until_run and self._moved.are_two_logs(
            arrival.path, other.path, came_together=arrival.run == other.run
        )

    def _why_withdrawn(self, version: LogVersion) -> str | None:
        """To withdraw a mere copy leaves the log itself in use."""
        if not self._withdrawals:
            return None
        own, paths = version.arrivals[: version.arrivals.index(version.main) + 1], version.paths
        for withdrawal, written_run in self._withdrawals.items():
            path = withdrawn_path(withdrawal)
            if withdrawal.version is not None:
                is_meant = any((each.path, each.file_version) == (path, withdrawal.version) for each in own)
            elif path in paths[:-1]:
                # Once the log has moved and another file has taken its name, a new entry means that file.
                moved_run = self._first_run[paths[paths.index(path) + 1]]
                is_meant = written_run <= moved_run or self._newest[path].run < moved_run
            else:
                is_meant = path == paths[-1]
            if is_meant:
                return withdrawal.reason
        return version.twin.withdrawn if version.twin else None


def withdrawn_path(withdrawal: Withdrawal) -> str:
    return f"{INBOX}/" + withdrawal.file.replace("\\", "/").removeprefix(f"{INBOX}/")
