"""Every target of the nightly run and the commands, on simulated logs. This is `make bench`.

Usage: python benchmarks/targets.py [--skip-ten-million] [--keep FOLDER]

All are timed by the wall clock, so the machine should be idle. It exits with 1 if one is missed.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import own_conditions
from commands import measure_commands
from nightly import measure_million, measure_ten_million


def measure(folder: Path, *, ten_million: bool) -> bool:
    nights_met, first_load_s = measure_million(folder)
    met = [nights_met, measure_commands(folder / "million"), own_conditions.measure(folder)]
    if ten_million:
        met.append(measure_ten_million(folder, first_load_s))
    return all(met)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--skip-ten-million", action="store_true")
    parser.add_argument("--keep", type=Path, help="build the workspaces here, and leave them")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not measure(options.keep or Path(scratch), ten_million=not options.skip_ten_million))
