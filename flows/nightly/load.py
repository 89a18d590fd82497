"""Bring the stored reports of each log in step with its versions.

`log_history` says which files are versions of one log. `log_reading` parses those that are new, and
`analytics.tracks.versions` says which of a log's earlier reports each replaces. Reports of different logs are all
stored: the next step chooses among them.
"""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import astuple
from functools import cache
from typing import Any

import pandas as pd

from ...analytics.tracks.versions import succession
from ...ingest.files import OVERRIDES_FILE
from ...ingest.logs.tables import SHIPS, LogSummary
from ...models.core.digests import digest
from ...models.core.errors import OUT_OF_MEMORY, InputError, suggestion
from ...warehouse.tables import LOGS, Private
from ..assembly.routes import answers, as_text, from_text
from .batches import spread
from .context import RunContext
from .fingerprints import code_version
from .log_history import STILL_THERE, Arrival, LogHistory, LogVersion, withdrawn_path
from .log_reading import read_logs
from .overrides import withdrawals
from .staging import Tables

BATCH_BYTES = 16_000_000
_QUESTIONS, _ROUTES = "route questions", "declared routes"


def load(context: RunContext) -> None:
    store, history = context.store, log_history(context)
    loader = _Loader(context, history)
    loader.read(loader.unread())
    readings = store.select(Private.READINGS, ["file_id", "refusal"]).dropna()
    refusals = dict(zip(readings["file_id"].tolist(), readings["refusal"].tolist(), strict=True))
    store.replace(Private.LOGS, pd.DataFrame(row for log in history.logs for row in _rows(history, log, refusals)))

    standing: dict[tuple[str, int | None], str] = {}
    for log in loader.logs:
        for index, version in enumerate(log):
            if version.file_id in refusals and version.main.until_run == STILL_THERE:
                reason = refusals[version.file_id]
                if any(earlier.file_id not in refusals for earlier in log[:index]):
                    reason += "\nIts last good version stays in use."
                for each in (each for each in version.arrivals if each.until_run == STILL_THERE):
                    twin = "" if each is version.main else f"{each.path} holds the same bytes as this: "
                    standing[each.path, each.file_id] = twin + reason
    waiting = "It changed while it was being read, and waits for the next run."
    context.set_refusals("load", standing)
    context.set_warnings(
        "load", [*_withdraw(context, history), *((None, path, waiting) for path in context.intake.waiting)]
    )


def log_history(context: RunContext) -> LogHistory:
    arrivals = [Arrival(*row) for row in context.store.query("log_arrivals").to_numpy().tolist()]
    return LogHistory(arrivals, context.project.moved_logs, withdrawals(context))


class _Loader:
    def __init__(self, context: RunContext, history: LogHistory) -> None:
        self._context, self._history = context, history
        self.logs = [[version for version in log if version.withdrawn is None] for log in history.logs]
        """Each log's versions that are not withdrawn."""
        self._places = {version: (log, index) for log in self.logs for index, version in enumerate(log)}
        self._digest_of_hints = cache(lambda text: digest(text, code_version()))

    def unread(self) -> list[LogVersion]:
        """The versions to read, after deleting all rows of each log whose stored readings no longer hold."""
        store, answered_anew = self._context.store, _answered_anew(self._context)
        readings = store.select(Private.READINGS, ["file_id", "log", "paths_tried", "fingerprint"]).fillna(0)
        stored: dict[int, dict[int, tuple[int, str]]] = {}
        for file_id, log, tried, fingerprint in readings.to_numpy().tolist():
            stored.setdefault(int(log), {})[file_id] = int(tried), fingerprint
        unread, valid = [], set()
        for log in filter(None, self.logs):
            own = stored.get(log[0].file_id, {})
            done = log[: len(own)]
            holds = len(done) == len(own) and all(
                each.file_id in own
                and each.file_id not in answered_anew
                and own[each.file_id][1].startswith(self._inputs(each, own[each.file_id][0]))
                for each in done
            )
            unread += log[len(own) :] if holds else log
            valid.update(own if holds else ())
        stale = set(readings["file_id"].tolist()) - valid
        for table in LOGS.tables:
            store.delete(table, file_id=stale)
        store.remember(_QUESTIONS, {}, list(map(str, stale)))
        # The versions of many logs follow their earlier ones together.
        return sorted(unread, key=lambda version: (self._age(version), version.paths[-1]))

    def read(self, unread: Sequence[LogVersion]) -> None:
        versions = {f"{version.paths[-1]} (file {version.file_id})": version for version in unread}
        sizes = {key: version.main.size_bytes for key, version in versions.items()}

        def given(batch: list[str]) -> Tables:
            return {"versions": pd.DataFrame(self._request(versions[key]) for key in batch)}

        for batch, made in spread(self._context, read_logs, list(versions), sizes, BATCH_BYTES, given):
            self._store([versions[key] for key in batch], made)

    def _request(self, version: LogVersion) -> dict[str, Any]:
        longest = max((each.main for each in (version, *self._earlier(version))), key=lambda each: each.size_bytes)
        return {
            "file_id": version.file_id,
            "sha256": version.main.sha256,
            "where": json.dumps(astuple(self._history.whereabouts(version))),
            "longer": "" if longest is version.main else longest.sha256,
        }

    def _inputs(self, version: LogVersion, paths_tried: int) -> str:
        """A digest of all that a reading rests on but routes. A move changes it only if the reading then differs."""
        where = self._history.whereabouts(version)
        try:
            # Hints that are equal can still differ in what was stated, which their repr shows.
            ways = self._context.project.moved_logs.ways_to_read(where)[:paths_tried]
            hints = [(name, self._digest_of_hints(repr(hints))) for name, hints in ways]
            # A ship's name that a folder gave is warned of in other words after a move.
            moved = [name != where.paths[-1] for name, hints in ways if hints.vessel_from_folder]
        except InputError as error:
            hints, moved = self._digest_of_hints(str(error)), []
        return digest(version.main.sha256, hints, moved)

    def _store(self, versions: Sequence[LogVersion], made: Tables) -> None:
        store, by_id = self._context.store, {version.file_id: version for version in versions}
        rows, questions = [], {}
        for file_id, refusal, text, asked, tried in made["outcomes"].to_numpy().tolist():
            version, told = by_id[file_id], answers(from_text(asked))
            if told:
                questions[str(file_id)] = asked
            reading = {"file_id": file_id, "log": self._log_id(version), "paths_tried": tried, "loaded": False}
            fingerprint = "" if OUT_OF_MEMORY in refusal else self._inputs(version, tried) + digest(told)
            rows.append(reading | {"fingerprint": fingerprint, "refusal": refusal or None})
            if not refusal:
                self._context.summary.logs[version.paths[-1]] = summary = LogSummary(**json.loads(text))
                rows[-1] |= _row_counts(summary)
        store.insert(Private.READINGS, pd.DataFrame(rows))
        store.remember(_QUESTIONS, questions)
        for table in ("reader_flags", "rejects"):
            store.insert(LOGS.table(table), made[table])
        following = [by_id[row["file_id"]] for row in rows if row["loaded"] and self._age(by_id[row["file_id"]])]
        reports = self._succeed(following, made["reports"]) if following else made["reports"]
        store.insert(Private.REPORTS, reports)
        ships = reports.loc[reports["platform"].isin(SHIPS), ["file_id", "vessel_key", "vessel"]]
        store.insert(Private.FILE_VESSELS, ships.value_counts().reset_index(name="reports"))
        if replaced := {earlier.file_id for version in following for earlier in self._earlier(version)}:
            store.change("recount_versions", replaced={"file_id": sorted(replaced)})

    def _succeed(self, following: Sequence[LogVersion], reports: pd.DataFrame) -> pd.DataFrame:
        """Those of a batch's reports that stay, once the stored reports that they replace have been deleted."""
        store = self._context.store
        logs = {each.file_id: self._log_id(last) for last in following for each in (*self._earlier(last), last)}
        stored = store.select(Private.REPORTS, file_id=logs).set_index("report_id")
        reports = reports.set_index("report_id")
        theirs = reports[reports["file_id"].isin(logs)]
        kept = pd.concat([stored, theirs[~theirs["file_id"].isin([each.file_id for each in following])]])
        for age in sorted({self._age(version) for version in following}):
            new = theirs[theirs["file_id"].isin([v.file_id for v in following if self._age(v) == age])]
            new, old = new.assign(log=new["file_id"].map(logs)), kept.assign(log=kept["file_id"].map(logs))
            if len(new) and len(old := old[old["log"].isin(new["log"])]):
                outcome = succession(old, new)
                kept, new = kept.drop(outcome.replaced), new.assign(arrival=outcome.arrival)
                store.insert(Private.CORRECTED, outcome.corrected)
            kept = pd.concat([kept, new.drop(columns="log")])
        store.delete(Private.REPORTS, report_id=stored.index.difference(kept.index))
        staying = reports.drop(theirs.index.difference(kept.index))
        return staying.assign(arrival=kept["arrival"].reindex(staying.index).fillna(staying["arrival"])).reset_index()

    def _log_id(self, version: LogVersion) -> int:
        return self._places[version][0][0].file_id

    def _age(self, version: LogVersion) -> int:
        """How many versions of its log came before it."""
        return self._places[version][1]

    def _earlier(self, version: LogVersion) -> list[LogVersion]:
        log, index = self._places[version]
        return log[:index]


def _answered_anew(context: RunContext) -> set[int]:
    """The files whose readings asked about the declared routes, and would be told something else today."""
    store, routes = context.store, context.project.routes
    if not store.keep(_ROUTES, {"all": routes.digest}):
        return set()
    files, changed = set(), {}
    for key, text in store.fingerprints(_QUESTIONS).items():
        asked = from_text(text)
        if (today := list(map(routes.answered, asked))) != asked:
            changed[key] = as_text(today)
            if answers(today) != answers(asked):
                files.add(int(key))
    store.remember(_QUESTIONS, changed)
    return files


def _row_counts(summary: LogSummary) -> dict[str, Any]:
    return {
        "loaded": True,
        "format": summary.format,
        "rows_stored": summary.stored,
        "rows_rejected": summary.rejected,
        "rows_skipped": sum(summary.skipped.values()),
        "skipped_reasons": [f"{reason}: {count}" for reason, count in summary.skipped.items()],
        "unreadable_cells": summary.unreadable_cells,
        "warnings": list(summary.warnings),
    }


def _rows(history: LogHistory, log: Sequence[LogVersion], refusals: Mapping[int, str]) -> Iterator[dict[str, Any]]:
    """A log's rows of store.logs."""
    replaced_run = None
    for version in reversed(log):
        paths, main = version.paths, version.main
        for arrival in version.arrivals:
            withdrawal = None if arrival is main else history.withdrawal_of(arrival)
            yield {
                "file_id": arrival.file_id,
                "version_id": version.file_id,
                "main": arrival is main,
                "path": paths[-1],
                "names": sorted({*paths, *(each.path for each in version.arrivals)}),
                "replaced_run": replaced_run,
                "kept_from": None if main.newest else f"{main.path}, version {main.file_version}",
                "withdrawn": withdrawal.reason if withdrawal else version.withdrawn,
            }
        if version.withdrawn is None and version.file_id not in refusals:
            replaced_run = version.arrivals[0].run


def _withdraw(context: RunContext, history: LogHistory) -> list[tuple[None, str, str]]:
    """Store the withdrawals, and return a warning for each that takes nothing out."""
    arrivals = {arrival: version for log in history.logs for version in log for arrival in version.arrivals}
    withdrawn, warnings = {}, []
    for withdrawal in context.project.overrides.withdraw:
        path, name = withdrawn_path(withdrawal), withdrawal.file.replace("\\", "/")
        at_path = [each for each in arrivals if each.path == path]
        meant = [arrivals[each] for each in at_path if withdrawal.version in (None, each.file_version)]
        if not at_path:
            problem = f"there is no such log. {suggestion(path, {each.path for each in arrivals}):.300}"
        elif not meant:
            problem = f"it has no version {withdrawal.version}. The view `files` lists its versions."
        else:
            withdrawn[path] = withdrawal.reason
            if any(version.withdrawn for version in meant):
                continue
            problem = f"that is only a copy of {meant[-1].paths[-1]}, whose reports stay."
        warnings.append((None, OVERRIDES_FILE, f'It withdraws "{name}", and {problem}'))
    context.store.replace(Private.WITHDRAWALS, {"path": [*withdrawn], "reason": [*withdrawn.values()]})
    return warnings
