"""`hindsea demo`: a workspace with a simulated fleet, run from end to end."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC
from pathlib import Path
from typing import Any

import numpy as np
import tomli_w

from ...analytics.simulator.crew import deck_log, radar_log
from ...analytics.simulator.fleet import FleetOptions, vessel_files, voyage_files
from ...analytics.simulator.sailing import sail
from ...ingest.files import SETTINGS_FILE, DiskFiles
from ...models.core.errors import WorkspaceError
from ...warehouse.workspace import Workspace
from ..nightly.context import Progress
from ..project import Project
from ..summary import RunSummary
from .run import run


def demo(folder: Path, *, seed: int, direct: bool, progress: Progress) -> RunSummary:
    """The folder must be new, empty, or this same demo, so that simulated logs never mix with real ones."""
    fleet = SimulatedFleet(folder, FleetOptions(seed=seed))
    settings = folder / SETTINGS_FILE
    is_this_demo = settings.is_file() and settings.read_bytes().decode(errors="replace").startswith(fleet.settings_text)
    if folder.exists() and not is_this_demo and (folder.is_file() or any(folder.iterdir())):
        raise WorkspaceError(f"{folder} holds something other than this demo. Name a new folder: hindsea demo DIR.")
    if not is_this_demo:
        fleet.write_plans()
    if len(list(folder.glob("inbox/simulated-*"))) < fleet.options.voyages:
        # As in real use, the predictions are on record before the first log arrives.
        progress("Predicting the simulated voyages before they sail")
        run(folder, direct=True, reports=False)
        fleet.write_logs(progress)
    return run(folder, direct=direct, progress=progress)


LABEL = "# Simulated by Hindsea. It describes no real ship or voyage.\n"


@dataclass(frozen=True)
class SimulatedFleet:
    root: Path
    options: FleetOptions

    @property
    def settings_text(self) -> str:
        return f"{LABEL}# Seed: {self.options.seed}\nsimulated = true\n"

    def write_plans(self) -> None:
        """The settings, the vessels, and the voyages as they stand before departure."""
        self.root.mkdir(parents=True, exist_ok=True)
        (self.root / SETTINGS_FILE).write_text(self.settings_text, encoding="utf-8", newline="\n")
        for name, vessel in vessel_files(self.options):
            self._write(f"vessels/{name}.toml", vessel)
        for voyage, plan in voyage_files(self.options):
            self._write(f"voyages/{voyage}.toml", plan)

    def write_logs(self, progress: Callable[[str], None] = lambda _: None) -> None:
        """Sail the plans: a log for each, and in its file the times of departure and arrival."""
        workspace, plans = Workspace(self.root), voyage_files(self.options)
        project = Project(DiskFiles(self.root), workspace.cache).loaded()
        workspace.inbox.mkdir(exist_ok=True)
        progress(f"Simulating {len(plans)} voyages")
        for number, (voyage, plan) in enumerate(plans, start=1):
            case, rng = project.case(voyage), np.random.default_rng([self.options.seed, number])
            transport = case.transport
            assert transport.route is not None
            state = sail(transport, transport.route, case.climate, case.settings, self.options, rng)
            times = state["time_utc"].dt.tz_localize(UTC).iloc[[0, -1]].tolist()
            facts = {"departed": times[0].to_pydatetime(), "arrived": times[1].to_pydatetime()}
            if number > len(plans) - self.options.under_way:
                state = state.iloc[: len(state) * 3 // 5]
                del facts["arrived"]
            log = deck_log(state, transport.vessel.name, transport.vessel.aliases[0].name, self.options, rng)
            log.to_csv(workspace.inbox / f"simulated-{voyage}.csv", index=False, lineterminator="\n")
            if transport.vessel.name in self.options.with_radar:
                radar = radar_log(state.iloc[: len(state) // 3], transport.vessel.aliases[0].name, rng)
                radar.to_csv(workspace.inbox / f"simulated-{voyage}-radar.csv", index=False, lineterminator="\n")
            self._write(f"voyages/{voyage}.toml", plan | facts)

    def _write(self, name: str, document: dict[str, Any]) -> None:
        (self.root / name).parent.mkdir(exist_ok=True)
        (self.root / name).write_text(LABEL + tomli_w.dumps(document), encoding="utf-8", newline="\n")
