"""The time to draw the pages, in CPU seconds: all of them, on a night with no news, and after one changed log.

Usage: python benchmarks/reports.py [--keep FOLDER]
"""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

from timing import best_seconds, report

from hindsea.analytics.simulator.fleet import FleetOptions
from hindsea.flows.commands.demo import SimulatedFleet
from hindsea.flows.commands.run import run
from hindsea.flows.pages import draw_pages
from hindsea.warehouse.workspace import Workspace


def simulated(root: Path, options: FleetOptions) -> Workspace:
    shutil.rmtree(root, ignore_errors=True)
    fleet = SimulatedFleet(root, options)
    fleet.write_plans()
    fleet.write_logs()
    run(root, direct=True, reports=False)
    return Workspace(root)


def demo(folder: Path) -> bool:
    place = simulated(folder / "demo", FleetOptions())
    first_s = best_seconds(lambda: draw_pages(place), 1)
    run(place.root, direct=True, reports=False)
    quiet_s = best_seconds(lambda: draw_pages(place), 1)
    log = min(place.inbox.iterdir())
    log.write_text("".join(log.read_text().splitlines(keepends=True)[:-1]))
    run(place.root, direct=True, reports=False)
    before = {page: page.stat().st_mtime_ns for page in place.reports.rglob("*.html")}
    one_s = best_seconds(lambda: draw_pages(place), 1)
    redrawn = sum(page.stat().st_mtime_ns != time for page, time in before.items())
    print(
        f"{len(before)} pages {first_s:.1f} s; no news {quiet_s:.2f} s; one changed log {one_s:.1f} s, {redrawn} pages"
    )
    return report("a night with no news, over drawing every page", quiet_s / first_s, at_most=0.05)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--keep", type=Path, help="build the workspaces here, and leave them")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        met = demo(options.keep or Path(scratch))
    sys.exit(not met)
