"""The first step, which archives every new or changed file, and the refusal of inputs that cannot be archived.

The archive cannot show those refusals, so the journal keeps them for a rebuild.
"""

import posixpath
from collections.abc import Iterable, Iterator
from contextlib import suppress

from ...ingest.climate.hindcasts.catalogue import all_hindcasts
from ...ingest.files import OVERRIDES_FILE, SETTINGS_FILE, Source
from ...ingest.files.layout import DOCUMENTS, FOLDERS_SEEN
from ...ingest.logs.reading import holds_reports
from ...models.core.digests import digest
from ...models.core.errors import first_few
from ...warehouse.durable import replacing
from ...warehouse.tables import Private
from ...warehouse.workspace import INBOX
from .context import RunContext
from .fingerprints import code_version
from .hindcasts import refresh_tables
from .load import BATCH_BYTES


def collect(context: RunContext) -> None:
    layout = context.files.layout
    found = layout.survey()
    refresh_tables(context)  # before any file is taken, since a run looks at each file once
    documents = [name for name in found if name.startswith(("voyages/", "vessels/")) and name.lower().endswith(".toml")]
    logs = [name for name in found if name.startswith(f"{INBOX}/")]
    _start_workers(context, logs)
    # Other files are taken when something first reads them, and are known from then on.
    context.files.take([*logs, SETTINGS_FILE, OVERRIDES_FILE, *documents, *context.intake.versions])
    with replacing(context.workspace.root / FOLDERS_SEEN) as draft:
        draft.write_text(layout.folders_seen(), encoding="utf-8")
    for earlier, later in context.store.query("replaced_logs").to_numpy().tolist():
        context.store.archive.shrink(earlier, later)


def _start_workers(context: RunContext, logs: Iterable[str]) -> None:
    """Where many logs are new, the pool's workers load their libraries while those are archived."""
    new_bytes = 0
    for name in (name for name in logs if name not in context.intake.versions):
        with suppress(OSError, ValueError):  # the intake says what is wrong with it
            new_bytes += context.files.layout.path(name).stat().st_size
    if not context.cluster:
        context.pool.start_for(new_bytes / BATCH_BYTES)


_STEP = "obstacles"
_LOOSE_LOGS = "loose logs"
_NEVER_LOGS = (*DOCUMENTS, ".toml", ".duckdb", ".wal", ".bak", ".old", ".orig", ".py", ".ipynb", ".gpx", ".kml", ".rtz")
_MOST_NAMED = 5


def refuse_obstacles(context: RunContext) -> None:
    """Refuse each input that could not be archived. Call it once every file but the logs has been read."""
    store = context.store
    standing = store.query("standing_obstacles")
    if context.kind == "run":
        before, now = dict(zip(standing["path"], standing["reason"], strict=True)), _found(context)
        changed = sorted(path for path in before.keys() | now.keys() if before.get(path) != now.get(path))
        if changed:
            reasons = [now.get(path) for path in changed]
            store.record(obstacles={"path": changed, "reason": reasons, "run": [context.run] * len(changed)})
            standing = store.query("standing_obstacles")
    store.replace(Private.REFUSALS, standing.assign(step=_STEP), step=[_STEP])


def _found(context: RunContext) -> dict[str, str]:
    files, intake = context.files, context.intake
    for name, fault in intake.unreadable.items():
        files.layout.unreadable(name, fault)
    for name in _loose_logs(context):
        files.set_aside(
            name,
            f"{name} holds a ship's reports, and is not read there. Move it to inbox/, or to a folder of your own.",
        )
    kept = {each.name for name in intake.versions if (each := files.obstacle(name)) and intake.is_present(name)}
    found = {}
    for name, obstacle in files.layout.obstacles.items():
        lines = [obstacle.reason]
        if name in kept:
            lines.append("The last good files stay in use.")
        if waiting := sorted(each for each, cause in files.waiting.items() if cause == name):
            lines.append(f"Not read until then: {first_few(waiting, _MOST_NAMED)}.")
        found[_storable(name)] = _storable("\n".join(lines))
    return found


def _storable(text: str) -> str:
    return text.encode(errors="replace").decode()


def _loose_logs(context: RunContext) -> Iterator[str]:
    """Logs in the top folder or among the voyages and vessels. `run FILE` leaves one there, and has its copy."""
    files, store, settings = context.files, context.store, context.project.settings
    names = [*files.layout.loose_files, *files.layout.names("voyages"), *files.layout.names("vessels")]
    names = [name for name in names if name not in context.intake.versions and not name.lower().endswith(_NEVER_LOGS)]
    if not names:
        return
    series = {path.resolve() for hindcast in all_hindcasts(files, settings) for path in hindcast.paths}
    archived = {version.sha256 for versions in context.intake.versions.values() for version in versions}
    known, looked = store.fingerprints(_LOOSE_LOGS), {}
    for name in names:
        source = Source(posixpath.basename(name), files.layout.path(name))
        try:
            status = source.path.stat()
            key = digest(_storable(name), status.st_size, status.st_mtime_ns, code_version())
            if key not in known:
                known[key] = source.sha256 if holds_reports(source, settings.logs) else ""
        except OSError:
            continue  # nothing shows that it is an input
        looked[key] = known[key]
        if known[key] and known[key] not in archived and source.path.resolve() not in series:
            yield name
    store.remember(_LOOSE_LOGS, looked, known.keys() - looked.keys())
