"""How long commands take as whole processes, by the wall clock, so the machine should be idle.

Usage: python benchmarks/commands.py WORKSPACE, with the million reports that `targets.py --keep` leaves.
"""

import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from pathlib import Path

from timing import report

_CHECKED_ROWS = 45
_PLAIN_SUM = "SELECT sum(wave_height_m) FROM observations"
_VIEWS = ("exceedance_evidence", "agreement", "pairs")
_REPEATS = 5


def best_of_each(commands: Mapping[str, Sequence[str | Path]]) -> dict[str, float]:
    """The least seconds of each, with Python's arguments. They take turns, so that a slow spell hits them all alike."""
    times: dict[str, list[float]] = {name: [] for name in commands}
    for _ in range(_REPEATS):
        for name, arguments in commands.items():
            started = time.perf_counter()
            subprocess.run([sys.executable, *arguments], capture_output=True, check=True)
            times[name].append(time.perf_counter() - started)
    return {name: min(own) for name, own in times.items()}


def measure_commands(workspace: Path) -> bool:
    """Print each ratio beside its target, and return whether all are met. It adds runs to the workspace."""
    hindsea = ("-m", "hindsea.cli")
    night = (*hindsea, "run", "--direct", "--no-reports", "-w", workspace)
    subprocess.run([sys.executable, *night], capture_output=True, check=True)  # takes up whatever is new
    lines = min((workspace / "inbox").iterdir()).read_text().splitlines(keepends=True)
    (log := workspace.with_name("short-log.csv")).write_text("".join(lines[: _CHECKED_ROWS + 1]))
    queries = {"a plain sum": _PLAIN_SUM} | {view: f"FROM {view} LIMIT 5" for view in _VIEWS}
    seconds = best_of_each(
        {
            "imports": ("-c", "import pandas, duckdb"),
            "check": (*hindsea, "check", log),
            "nothing new": night,
            **{name: (*hindsea, "sql", query, "-w", workspace) for name, query in queries.items()},
        }
    )
    print(", ".join(f"{name} {each:.2f} s" for name, each in seconds.items()))
    met = [
        report(f"check on {_CHECKED_ROWS} rows, over imports", seconds["check"] / seconds["imports"], at_most=2),
        report("a night with nothing new, over imports", seconds["nothing new"] / seconds["imports"], at_most=2),
        *(
            report(f"{queries[view]}, over a plain sum", seconds[view] / seconds["a plain sum"], at_most=3)
            for view in _VIEWS
        ),
    ]
    return all(met)


if __name__ == "__main__":
    sys.exit(not measure_commands(Path(sys.argv[1])))
