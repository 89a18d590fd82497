"""`hindsea design --adopt`: make a revision of a voyage's prediction the one that counts."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ...analytics.transport import Transport
from ...models.core.errors import InputError
from ...warehouse.store import records
from ...warehouse.tables import FAILED
from ...warehouse.workspace import Workspace
from ..nightly.alert import alert_earlier_failures
from ..nightly.context import Progress, RunContext
from ..nightly.failures import warnings_of
from ..nightly.steps import Step, nightly_steps
from ..project import open_voyage
from ..summary import RunSummary

_SHOWN = ("revision", "counts", "state", "hs_m", "retrospective", "cause", "reason")


@dataclass
class Adoption:
    voyage: str
    workspace: Path
    summary: RunSummary
    revision: int = 0
    before: int = 0
    """The revision that counted until now."""
    revisions: list[dict[str, Any]] = field(default_factory=list)


def adopt(
    path: Path,
    voyage_id: str | None = None,
    *,
    workspace: Path | None = None,
    revision: int | None = None,
    reason: str | None = None,
    reports: bool = True,
    progress: Progress = lambda _: None,
) -> Adoption:
    """A nightly run with one more step, so that the newest revision is that of the files as they are now."""
    transport, project = open_voyage(path, voyage_id)
    place = Workspace(project.files.root)
    if workspace and workspace.resolve() != place.root:
        raise InputError(f"{path} belongs to {place.root}, not to the workspace {workspace}. Name that one, or none.")
    place.require()
    night = RunContext(place, "run", progress)
    adoption = Adoption(transport.id, place.root, night.summary)
    refusals: list[InputError] = []

    def choose(night: RunContext) -> None:
        try:
            _choose(night, transport, adoption, revision, reason)
        except InputError as error:
            # The rest of the night is sound, and is still published.
            refusals.append(error)

    with night.begun():
        alert_earlier_failures(night)
        for step in nightly_steps(reports=reports):
            step(night)
            if step.name == "predict":
                Step("adopt", "Adopting the revision", choose)(night)
    if refusals:
        raise refusals[0]
    return adoption


def _choose(
    night: RunContext, transport: Transport, adoption: Adoption, revision: int | None, reason: str | None
) -> None:
    in_use = night.project.transports.get(transport.id)
    if in_use is None or in_use.file != transport.file:
        raise InputError(
            f'{transport.file} is not the file of the voyage "{transport.id}" in {adoption.workspace}. '
            f"Nothing was adopted. {f'That is {in_use.file}.' if in_use else 'Put it in the folder voyages.'}"
        )
    known = _revisions(night, transport.id)
    if (why := warnings_of(night, "held", FAILED).get(transport.id)) and (revision is None or not known):
        raise InputError(f"{why} Nothing was adopted.")
    counting = next(row for row in known if row["counts"])
    adoption.before, adoption.revision = counting["revision"], known[-1]["revision"] if revision is None else revision
    if not 1 <= adoption.revision <= len(known):
        raise InputError(
            f"{transport.id} has no revision {revision}: its newest is {len(known)}. Nothing was adopted. "
            "The view `revisions` lists them."
        )
    if adoption.revision != adoption.before or counting["state"] == "open":
        choice = {"voyage": transport.id, "revision": adoption.revision, "how": "adopted", "reason": reason}
        night.store.record(choices={name: [value] for name, value in {**choice, "run": night.run}.items()})
    adoption.revisions = _revisions(night, transport.id)


def _revisions(night: RunContext, voyage: str) -> list[dict[str, Any]]:
    return records(night.store.select("revisions", _SHOWN, voyage=[voyage]).sort_values("revision"))
