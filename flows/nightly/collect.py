"""The first step: archive and journal every file that is new or changed."""

from ...ingest.files import OVERRIDES_FILE, SETTINGS_FILE
from ...ingest.files.layout import FOLDERS_SEEN
from ...warehouse.durable import replacing
from ...warehouse.workspace import INBOX
from .context import RunContext
from .hindcasts import refresh_tables


def collect(context: RunContext) -> None:
    layout = context.files.layout
    found = layout.survey()
    refresh_tables(context)  # before any file is taken, since a run looks at each file once
    documents = [name for name in found if name.startswith(("voyages/", "vessels/")) and name.lower().endswith(".toml")]
    logs = [name for name in found if name.startswith(f"{INBOX}/")]
    # Other files are taken when something first reads them, and are known from then on.
    context.files.take([*logs, SETTINGS_FILE, OVERRIDES_FILE, *documents, *context.intake.versions])
    with replacing(context.workspace.root / FOLDERS_SEEN) as draft:
        draft.write_text(layout.folders_seen(), encoding="utf-8")
    for earlier, later in context.store.query("replaced_logs").to_numpy().tolist():
        context.store.archive.shrink(earlier, later)
