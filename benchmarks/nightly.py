"""The nightly run at fleet scale, on simulated logs, with --direct. `targets.py` calls it.

Each run is a process of its own, this file with a workspace's path. Its `seconds` count from after its imports.
"""

import json
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from importlib import import_module
from itertools import pairwise
from pathlib import Path
from typing import Any

import pandas as pd
import psutil
from timing import report

from hindsea.analytics.simulator.fleet import FleetOptions
from hindsea.flows.commands.demo import SimulatedFleet
from hindsea.flows.commands.run import run

PATTERN = FleetOptions(voyages=80, report_every_h=1, voyage_h=499.5, avoids_storms=False, under_way=0)
"""Four ships with twenty voyages each, of 500 reports. A larger fleet is this one under other names."""

_SAMPLED_EVERY_S = 0.1
_REPEATS = 3
_SHOWN = ("seconds", "whole process", "gigabytes", "files", "reports")


def multiply(pattern: Path, root: Path, copies: int) -> None:
    shutil.rmtree(root, ignore_errors=True)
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


def night(root: Path, *, reports: bool = False) -> dict[str, Any]:
    """The figures of one run. Its memory is the most that it and its workers were seen to hold together."""
    command = [sys.executable, __file__, root, *(["--reports"] if reports else [])]
    with tempfile.TemporaryFile() as output:
        started, process, most_bytes = time.perf_counter(), psutil.Popen(command, stdout=output), 0
        while True:
            with suppress(psutil.NoSuchProcess):
                most_bytes = max(most_bytes, _resident_bytes([process, *process.children()]))
            with suppress(psutil.TimeoutExpired):
                if status := process.wait(_SAMPLED_EVERY_S):
                    raise subprocess.CalledProcessError(status, command)
                break
        output.seek(0)
        return json.load(output) | {"whole process": time.perf_counter() - started, "gigabytes": most_bytes / 1e9}


def _resident_bytes(processes: list[psutil.Process]) -> int:
    """They map the same libraries, which are in memory only once."""
    held = [each.memory_info() for each in processes]
    return sum(each.rss - each.shared for each in held) + max(each.shared for each in held)


def _night_here(root: Path, *, reports: bool) -> None:
    for module in ("hindsea.flows.commands.whole_night", "scipy.special", "scipy.spatial"):
        import_module(module)  # a run loads these once it knows that it has work
    marks = [("Opening the database", time.perf_counter())]
    summary = run(root, direct=True, reports=reports, progress=lambda doing: marks.append((doing, time.perf_counter())))
    marks.append(("", time.perf_counter()))
    figures = {
        "seconds": marks[-1][1] - marks[0][1],
        "steps": {doing: end - start for (doing, start), (_, end) in pairwise(marks)},
        "files": len(summary.logs),
        "reports": sum(log.stored for log in summary.logs.values()),
    }
    print(json.dumps(figures))


def read_csv_seconds(root: Path) -> float:
    """The median of a few loops over the inbox."""
    times = []
    for _ in range(_REPEATS):
        started = time.perf_counter()
        for path in (root / "inbox").iterdir():
            pd.read_csv(path)
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def nights_with_one_log(root: Path, waiting: list[Path], *, reports: bool) -> dict[str, Any]:
    """The median of a few nights, each of which brings one of the waiting logs."""
    nights = []
    for _ in range(_REPEATS):
        log = waiting.pop()
        log.rename(root / "inbox" / log.name)
        nights.append(night(root, reports=reports))
    return sorted(nights, key=lambda each: each["seconds"])[_REPEATS // 2]


def show(nights: dict[str, dict[str, Any]]) -> None:
    table = pd.DataFrame({name: each["steps"] | {key: each[key] for key in _SHOWN} for name, each in nights.items()})
    print(f"\n{table.to_string(float_format='{:,.2f}'.format, na_rep='')}\n", flush=True)


def measure_million(folder: Path) -> tuple[bool, float]:
    """Whether the targets are met, and the seconds of the first load. The workspace is left in `million`."""
    pattern, root = SimulatedFleet(folder / "pattern", PATTERN), folder / "million"
    if not pattern.root.exists():
        pattern.write_plans()
        pattern.write_logs()
        night(pattern.root)  # fills the cache of RAOs
    multiply(pattern.root, root, 25)
    loop_s = read_csv_seconds(root)
    print(f"read_csv loop: {loop_s:.2f} s")
    waiting = [log.rename(folder / log.name) for log in sorted((root / "inbox").iterdir())[: 2 * _REPEATS]]
    first = night(root)
    later = nights_with_one_log(root, waiting, reports=False)
    drawn = night(root, reports=True)
    with_reports = nights_with_one_log(root, waiting, reports=True)
    show({"first load": first, "one new log": later, "all pages": drawn, "one, with reports": with_reports})
    met = [
        report("first load of a million, over a read_csv loop", first["seconds"] / loop_s, at_most=8),
        report("a night with one new log, over that loop", later["seconds"] / loop_s, at_most=0.6),
        report("files read in that night", later["files"], at_most=1),
        report("the same with reports, over that night", with_reports["seconds"] / later["seconds"], at_most=3),
    ]
    return all(met), first["seconds"]


def measure_ten_million(folder: Path, million_s: float) -> bool:
    multiply(folder / "pattern", folder / "ten", 250)
    show({"ten million": (ten := night(folder / "ten"))})
    met = [
        report("ten million over one million", ten["seconds"] / million_s, at_most=12),
        report("the peak memory of all its processes in GB", ten["gigabytes"], at_most=2),
    ]
    return all(met)


if __name__ == "__main__":
    _night_here(Path(sys.argv[1]), reports="--reports" in sys.argv)
