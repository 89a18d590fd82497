"""IMMA: Hindsea's rate against cdm_reader_mapper's, on one file.

    python benchmarks/imma.py PEER_PYTHON [FILE.imma]

The peer needs an older pandas, so PEER_PYTHON is the interpreter of another environment, with requirements-imma.txt
installed. Without a file, 10,000 simulated reports are written.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from timing import best_seconds, report

from hindsea.ingest.files import Source
from hindsea.ingest.logs.log import Hints
from hindsea.ingest.logs.reading import read_log

_PEER = """
import sys, time
from cdm_reader_mapper import read_mdf
times = []
for _ in range(3):
    start = time.process_time()
    rows = len(read_mdf(sys.argv[1], imodel="icoads", sections=sys.argv[2:] or None).data)
    times.append(time.process_time() - start)
print(rows, min(times))
"""


def write_simulated(path: Path, count: int = 10_000) -> Path:
    """Each report has the core, the two attachments that Hindsea reads, and free text."""
    lines = []
    for day, hour, lat, lon, ship, wind, height in np.random.default_rng(0).integers(
        1, (29, 24, 6000, 36_000, 300, 250, 12), (count, 7)
    ):
        core = f"2016 1{day:2}{hour:2}00{lat:5}{lon:6} 13  63   1SIM{ship:<6}   2704{wind:3}".ljust(98)
        attachments = " 165".ljust(16) + " 5".ljust(49) + " 594".ljust(94)
        lines.append(f"{core} 8{height:2}2412 4{attachments}99 0 simulated\n")
    path.write_text("".join(lines))
    return path


def peer_seconds(python: str, path: Path, count: int, *sections: str) -> float:
    done = subprocess.run([python, "-c", _PEER, path, *sections], capture_output=True, text=True, check=True)
    rows, seconds = done.stdout.split()[-2:]
    if int(rows) != count:
        sys.exit(f"The peer read {rows} lines, and Hindsea {count}.")
    return float(seconds)


def main(python: str, file: str | None = None) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(file) if file else write_simulated(Path(folder, "simulated.imma"))
        source = Source(path.name, path)
        (log,) = read_log(source, Hints())
        count = len(log.reports.line) + len(log.rejects) + log.skipped.total()
        ours = best_seconds(lambda: read_log(source, Hints()), repeats=9)
        whole, same = peer_seconds(python, path, count), peer_seconds(python, path, count, "core", "c1", "c5")
    print(f"{count:,} lines. Lines a second: ", end="")
    print(f"Hindsea {count / ours:,.0f}; peer {count / whole:,.0f}, or {count / same:,.0f} for Hindsea's sections")
    return all(
        [
            report("Against the peer reading whole lines", whole / ours, at_least=150),
            report("Against the peer reading the same sections", same / ours, at_least=150),
        ]
    )


if __name__ == "__main__":
    sys.exit(not main(*sys.argv[1:]) if len(sys.argv) in (2, 3) else __doc__)
