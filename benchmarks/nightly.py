"""The nightly run at fleet scale, on simulated logs, with --direct --no-reports.

Usage: python benchmarks/nightly.py [--skip-ten-million] [--keep FOLDER]

Each run is a process of its own, timed by the wall clock from after its imports, so the machine should be idle.
"""

import argparse
import json
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path
from typing import Any

import pandas as pd
from timing import report

from hindsea.analytics.simulator.fleet import FleetOptions
from hindsea.flows.commands.demo import SimulatedFleet
from hindsea.flows.commands.run import run

PATTERN = FleetOptions(voyages=80, report_every_h=1, voyage_h=499.5, avoids_storms=False, under_way=0)
"""Four ships with twenty voyages each, of 500 reports. A larger fleet is this one under other names."""


def multiply(pattern: Path, root: Path, copies: int) -> None:
    root.mkdir()
    shutil.copy(pattern / "hindsea.toml", root)
    shutil.copytree(pattern / ".hindsea/cache", root / ".hindsea/cache")
    for folder in ("inbox", "voyages", "vessels"):
        (root / folder).mkdir()
        for path in (pattern / folder).iterdir():
            text = path.read_text()
            for copy in range(copies):
                renamed = text.replace("SIM", f"SIM{copy}").replace('= "Simulated ', f'= "Simulated {copy} ')
                (root / folder / f"{copy}-{path.name}").write_text(renamed)


def night(root: Path) -> dict[str, Any]:
    return json.loads(subprocess.check_output([sys.executable, __file__, "--night", root]))


def _night_here(root: Path) -> None:
    marks, cpu_s = [("Opening the database", time.perf_counter())], time.process_time()
    summary = run(root, direct=True, reports=False, progress=lambda doing: marks.append((doing, time.perf_counter())))
    marks.append(("", time.perf_counter()))
    figures = {
        "seconds": marks[-1][1] - marks[0][1],
        "cpu_seconds": time.process_time() - cpu_s,
        "steps": {doing: end - start for (doing, start), (_, end) in pairwise(marks)},
        "gigabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6,
        "files": len(summary.logs),
        "reports": sum(log.stored for log in summary.logs.values()),
    }
    print(json.dumps(figures))


def read_csv_seconds(root: Path) -> float:
    started = time.perf_counter()
    for path in (root / "inbox").iterdir():
        pd.read_csv(path)
    return time.perf_counter() - started


def first_and_later(pattern: Path, root: Path, copies: int) -> tuple[float, dict[str, Any], dict[str, Any]]:
    """The time of the read_csv loop, the first load of all logs but one, and the night that brings that one."""
    shutil.rmtree(root, ignore_errors=True)
    multiply(pattern, root, copies)
    late = min((root / "inbox").iterdir())
    waiting = late.rename(root.parent / late.name)
    plain_s, first = read_csv_seconds(root), night(root)
    waiting.rename(late)
    later = night(root)
    print(f"\n{first['reports']:,} reports in {first['files']:,} logs; read_csv {plain_s:.2f} s")
    print(f"{'':50}{'first load':>12}{'one new log':>12}")
    for doing, seconds in first["steps"].items():
        print(f"{doing:50}{seconds:12.2f}{later['steps'][doing]:12.2f}")
    for name in ("seconds", "cpu_seconds", "gigabytes"):
        print(f"{name:50}{first[name]:12.2f}{later[name]:12.2f}", flush=True)
    return plain_s, first, later


def measure(folder: Path, *, ten_million: bool) -> bool:
    pattern = SimulatedFleet(folder / "pattern", PATTERN)
    if not pattern.root.exists():
        pattern.write_plans()
        pattern.write_logs()
        night(pattern.root)  # fills the cache of RAOs
    first_and_later(pattern.root, folder / "small", 1)  # what a night costs whatever the fleet's size
    plain_s, first, later = first_and_later(pattern.root, folder / "million", 25)
    met = [
        report("first load of a million, over a read_csv loop", first["seconds"] / plain_s, at_most=5),
        report("a night with one new log, over the first load", later["seconds"] / first["seconds"], at_most=0.05),
        report("files read in that night", later["files"], at_most=1),
    ]
    if ten_million:
        ten = first_and_later(pattern.root, folder / "ten", 250)[1]
        met.append(report("ten million over one million", ten["seconds"] / first["seconds"], at_most=12))
        met.append(report("its peak memory in GB", ten["gigabytes"], at_most=2))
    return all(met)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--skip-ten-million", action="store_true")
    parser.add_argument("--keep", type=Path, help="build the workspaces here, and leave them")
    parser.add_argument("--night", type=Path, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.night:
        _night_here(options.night)
    else:
        with tempfile.TemporaryDirectory() as scratch:
            sys.exit(not measure(options.keep or Path(scratch), ten_million=not options.skip_ten_million))
