"""Read the logs whose stored rows do not match their newest good version."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from ...ingest.definitions import OVERRIDES_FILE
from ...ingest.files import Source
from ...ingest.logs.log import Hints, Log
from ...ingest.logs.reading import is_log, read_log
from ...ingest.logs.tables import SHIPS, LogSummary, summarise, tabulate
from ...models.records.digests import digest
from ...models.records.errors import InputError, WorkspaceError, suggestion
from ...models.records.faults import OUT_OF_MEMORY, refusing
from ...models.records.vessel import vessel_key
from ...warehouse.intake import Version
from ...warehouse.workspace import INBOX
from ..project import Project
from .batches import Tables, spread
from .fingerprints import code_version
from .night import Night
from .routes import RouteQuestions, answers, as_text, from_text

_BATCH_BYTES = 16_000_000
_TABLES = ("reports", "reader_flags", "rejects", "file_vessels")
_QUESTIONS = "route questions"


@dataclass(frozen=True)
class _Reading:
    fingerprint: str
    loaded: bool
    refusal: str | None


def load(night: Night) -> None:
    store, intake = night.store, night.intake
    paths = sorted(path for path in intake.versions if path.startswith(f"{INBOX}/") and is_log(path))
    withdrawn, warnings = _withdrawals(night, paths)
    stored = store.select("store.readings", ["file_id", "fingerprint", "loaded", "refusal"]).fillna({"refusal": ""})
    readings = {row[0]: _Reading(row[1], row[2], row[3] or None) for row in stored.to_numpy().tolist()}
    hints = _hint_digests(night.project, [path for path in paths if path not in withdrawn])
    told = _told_of_routes(night)

    # Each path's newest version is tried first, and after a refusal the one before it.
    current, trying = set(), dict.fromkeys(hints, 0)
    while trying:
        versions = {path: intake.versions[path][age] for path, age in trying.items()}
        wanted = {path: digest(each.sha256, hints[path], told.get(each.file_id, [])) for path, each in versions.items()}
        unread = {path: each for path, each in versions.items() if not _holds(readings.get(each.file_id), wanted[path])}
        readings |= _read(night, unread, hints, set(readings))
        current |= {version.file_id for version in versions.values() if readings[version.file_id].loaded}
        refused = (path for path, version in versions.items() if version.file_id not in current)
        trying = {path: trying[path] + 1 for path in refused if trying[path] + 1 < len(intake.versions[path])}

    gone = {file_id for file_id, reading in readings.items() if reading.loaded} - current
    for table in (*_TABLES, "readings"):
        store.delete(f"store.{table}", file_id=gone)
    store.remember(_QUESTIONS, {}, list(map(str, gone)))
    store.replace("store.withdrawals", {"path": [*withdrawn], "reason": [*withdrawn.values()]})
    refusals: dict[tuple[str, int | None], str] = {}
    for path in filter(intake.is_present, hints):
        newest, *older = intake.versions[path]
        if refusal := readings[newest.file_id].refusal:
            fell_back = any(version.file_id in current for version in older)
            refusals[path, newest.file_id] = refusal + "\nIts last good version stays in use." * fell_back
    warnings += [
        (None, path, "It changed while it was being read, and waits for the next run.") for path in intake.waiting
    ]
    night.set_refusals("load", refusals)
    night.set_warnings("load", warnings)


def _told_of_routes(night: Night) -> dict[int, list[str | bool]]:
    """By file: today's answers to what its reading asked about the declared routes."""
    told, changed = {}, {}
    for key, text in night.store.fingerprints(_QUESTIONS).items():
        asked = from_text(text)
        today = [night.project.routes.answered(question) for question in asked]
        told[int(key)] = answers(today)
        if today != asked:
            changed[key] = as_text(today)
    night.store.remember(_QUESTIONS, changed)
    return told


def _holds(reading: _Reading | None, fingerprint: str) -> bool:
    return reading is not None and reading.fingerprint == fingerprint and OUT_OF_MEMORY not in (reading.refusal or "")


def _hints(project: Project, path: str) -> Hints | InputError:
    try:
        return project.hints.for_file(path)
    except InputError as error:
        return error


def _hint_digests(project: Project, paths: Sequence[str]) -> dict[str, str]:
    """Of all that a log's reading depends on besides its bytes. Most logs share theirs with the one before."""
    digests, last, last_digest = {}, None, ""
    for path in paths:
        # Hints that are equal can still differ in what was stated, which their repr shows.
        if (hints := repr(_hints(project, path))) != last:
            last, last_digest = hints, digest(hints, code_version())
        digests[path] = last_digest
    return digests


def _read(
    night: Night, versions: Mapping[str, Version], hints: Mapping[str, str], stored: set[int]
) -> dict[int, _Reading]:
    """Read some versions, and put their rows in the place of any that they had."""
    store, readings = night.store, {}
    for table in (*_TABLES, "readings"):
        store.delete(f"store.{table}", file_id=stored & {version.file_id for version in versions.values()})
    sizes = {}
    for path, version in versions.items():
        if not (archived := store.archive.path(version.sha256)).is_file():
            raise WorkspaceError(f"The archived copy of {path} is missing: {archived}. Restore it from a backup.")
        sizes[path] = archived.stat().st_size

    def given(batch: list[str]) -> Tables:
        return {"versions": pd.DataFrame([vars(versions[path]) for path in batch])}

    for _, made in spread(night, _read_logs, list(versions), sizes, _BATCH_BYTES, given):
        for table in _TABLES:
            store.insert(f"store.{table}", made[table])
        rows, questions = [], {}
        for path, refusal, text, asked in made["outcomes"].to_numpy().tolist():
            file_id, told = versions[path].file_id, answers(from_text(asked))
            readings[file_id] = _Reading(digest(versions[path].sha256, hints[path], told), not refusal, refusal or None)
            if told:
                questions[str(file_id)] = asked
            rows.append({"file_id": file_id, **vars(readings[file_id])})
            if not refusal:
                night.summary.logs[path] = summary = LogSummary(**json.loads(text))
                rows[-1] |= _account(summary)
        store.insert("store.readings", pd.DataFrame(rows))
        store.remember(_QUESTIONS, questions, [str(row["file_id"]) for row in rows])
    return readings


def _read_logs(project: Project, given: Tables) -> Tables:
    good, outcomes = {}, []
    for file_id, path, sha256 in given["versions"].to_numpy().tolist():
        source = next(each for each in project.files.versions(path) if each.sha256 == sha256)
        hints, routes = _hints(project, path), RouteQuestions(project.routes)
        logs = hints if isinstance(hints, InputError) else _read_safely(source, replace(hints, routes=routes))
        if isinstance(logs, InputError):
            outcomes.append((path, str(logs), "", as_text(routes.asked)))
        else:
            good[file_id] = logs
            outcomes.append((path, "", json.dumps(vars(summarise(logs))), as_text(routes.asked)))
    tables = tabulate(good)
    reports = with_vessel_keys(tables.reports)
    ships = reports.loc[reports["platform"].isin(SHIPS), ["file_id", "vessel_key", "vessel"]]
    return {
        "outcomes": pd.DataFrame(outcomes, columns=["path", "refusal", "summary", "asked"]),
        "reports": reports.dropna(axis=1, how="all").reset_index(),
        "reader_flags": tables.flags.join(reports["file_id"], on="report_id"),
        "rejects": tables.rejects,
        "file_vessels": ships.value_counts().reset_index(name="reports"),
    }


def _read_safely(source: Source, hints: Hints) -> list[Log] | InputError:
    """A log, or why it is refused. Even a fault in a reader must not keep the other files from loading."""
    try:
        with refusing(source.name):
            return read_log(source, hints)
    except InputError as error:
        return InputError(str(error))  # without its traceback, which holds all that was read


def with_vessel_keys(reports: pd.DataFrame) -> pd.DataFrame:
    codes, names = pd.factorize(reports["vessel"])
    return reports.assign(vessel_key=pd.array([vessel_key(name) for name in names], dtype="str").take(codes))


def _account(summary: LogSummary) -> dict[str, Any]:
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


def _withdrawals(night: Night, paths: Sequence[str]) -> tuple[dict[str, str], list[tuple[None, str, str]]]:
    withdrawn, warnings = {}, []
    for withdrawal in night.project.overrides.withdraw:
        name = withdrawal.file.replace("\\", "/")
        if path := next((path for path in (name, f"{INBOX}/{name}") if path in paths), None):
            withdrawn[path] = withdrawal.reason
        else:
            hint = suggestion(f"{INBOX}/{name.removeprefix(f'{INBOX}/')}", paths)
            warnings.append((None, OVERRIDES_FILE, f'It withdraws "{name}", and there is no such log. {hint:.300}'))
    return withdrawn, warnings
