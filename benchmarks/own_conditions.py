"""The first load of a simulated fleet in which every voyage has a loading condition of its own, as real ones do.

Usage: python benchmarks/own_conditions.py

Each has its own draught, displacement, GM and gyradius, and so its own hull, strip theory and tables of moments. Half
state no roll damping, which is then estimated and is not linear. Nothing is cached at the start.
"""

import shutil
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from nightly import PATTERN, night, show
from timing import report

from hindsea.flows.commands.demo import SimulatedFleet
from hindsea.warehouse.workspace import Workspace

VOYAGES = 40


def uncached_fleet(root: Path, *, own_conditions: bool) -> Path:
    shutil.rmtree(root, ignore_errors=True)
    fleet = SimulatedFleet(root, replace(PATTERN, voyages=VOYAGES, own_conditions=own_conditions))
    fleet.write_plans()
    fleet.write_logs()
    shutil.rmtree(Workspace(root).cache)
    return root


def measure(folder: Path) -> bool:
    """Whether the fleet loads quickly enough, beside the same voyages in six conditions."""
    shared = night(uncached_fleet(folder / "shared conditions", own_conditions=False))
    own = night(uncached_fleet(folder / "own conditions", own_conditions=True))
    show({"six conditions": shared, f"{VOYAGES} conditions": own})
    name = f"first load of {VOYAGES} voyages in conditions of their own, over that in six"
    return report(name, own["seconds"] / shared["seconds"], at_most=3)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not measure(Path(scratch)))
