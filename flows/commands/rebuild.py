"""`hindsea rebuild`: the warehouse again, from the archive and the journal alone."""

from pathlib import Path

from ...warehouse.durable import sync
from ...warehouse.tables import Private
from ...warehouse.workspace import Workspace
from ..nightly.context import Progress, RunContext
from ..nightly.steps import DERIVE, PUBLISH, REPORT, Step
from ..summary import RunSummary


def rebuild(workspace: Path, *, reports: bool = True, progress: Progress = lambda _: None) -> RunSummary:
    """The old database stays until the new one is complete. Frozen predictions and history come from the journal."""
    place = Workspace(workspace.absolute())
    place.require()
    aside = place.database.with_name("rebuilding.duckdb")
    with place.locked():
        _remove(aside)
        night = RunContext(place, "rebuild", progress, aside)
        with night.begun():
            for step in (Step("verify", "Verifying the archive", _verify), *DERIVE):
                step(night)
            night.close()
            _remove(place.database)
            night.database = aside.replace(place.database)
            sync(place.private)
            for step in (PUBLISH, *([REPORT] if reports else [])):
                step(night)
    return night.summary


def _remove(database: Path) -> None:
    database.unlink(missing_ok=True)
    database.with_name(f"{database.name}.wal").unlink(missing_ok=True)


def _verify(night: RunContext) -> None:
    issued = night.store.select(Private.JOURNAL_ISSUES, ["sha256", "file"]).to_numpy().tolist()
    copies = {version.sha256: version.path for versions in night.intake.versions.values() for version in versions}
    copies |= {sha256: f"reports/{file}" for sha256, file in issued}
    for done, (sha256, name) in enumerate(copies.items()):
        with night.store.archive.opened(sha256, name):
            night.advance(done, len(copies))
