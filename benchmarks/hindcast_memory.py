"""A hindcast ten times larger needs no more memory.

Each made-up hindcast is turned into monthly tables by `hindsea climate add` and interpolated to 20,000 reports, in a
process of its own whose peak resident memory is measured. It needs Linux, and 1.5 GB of disk.
"""

import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import netCDF4
import numpy as np
from timing import report

STEPS, ROWS, COLUMNS = 1000, 80, 100
NOISE = 1.1
"""The margin on "no more", for the allocator and the longer axes. Holding a tenth of the data would break it."""

LARGER = {
    "ten times the steps in one file": (1, 10 * STEPS, ROWS, COLUMNS),
    "ten times the files": (10, STEPS, ROWS, COLUMNS),
    "ten times the nodes": (1, STEPS, 2 * ROWS, 5 * COLUMNS),
}


def write(folder: Path, files: int, steps: int, rows: int, columns: int) -> None:
    random = np.random.default_rng(0)
    for number in range(files):
        with netCDF4.Dataset(folder / f"{number:02}.nc", "w") as data:
            axes = {
                "time": (3 * (number * steps + np.arange(steps)), "hours since 2000-01-01"),
                "latitude": (np.linspace(60, 20, rows), "degrees_north"),
                "longitude": (np.linspace(300, 350, columns), "degrees_east"),
            }
            for name, (values, units) in axes.items():
                data.createDimension(name, len(values))
                axis = data.createVariable(name, "f8", (name,))
                axis[:], axis.units = values, units
            for name, (scale, units) in {
                "swh": (3, "m"),
                "mp2": (8, "s"),
                "u10": (6, "m/s"),
                "v10": (6, "m/s"),
            }.items():
                variable = data.createVariable(name, "f4", tuple(axes))
                variable.units = units
                for start in range(0, steps, 100):
                    variable[start : start + 100] = scale * np.sqrt(random.standard_exponential((100, rows, columns)))


def use(workspace: Path) -> None:
    from hindsea.cli import main
    from hindsea.ingest.climate.hindcasts.catalogue import find_hindcasts
    from hindsea.ingest.files import DiskFiles
    from hindsea.models.settings import Settings

    assert main(["climate", "add", str(workspace / "data"), "-w", str(workspace)]) == 0
    [hindcast] = find_hindcasts(DiskFiles(workspace), Settings())
    first, last = hindcast.span_h
    points = np.random.default_rng(0).uniform((20, -60, first), (60, -10, last), (20_000, 3))
    assert np.isfinite(hindcast.sample(*points.T).hs_m).all()
    # getrusage would count the memory of the parent, from before this process was started.
    print(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0], time.process_time())


def peak_mb(name: str, shape: tuple[int, int, int, int]) -> float:
    with tempfile.TemporaryDirectory() as workspace:
        (folder := Path(workspace, "data")).mkdir()
        write(folder, *shape)
        size_mb = sum(path.stat().st_size for path in folder.iterdir()) / 1e6
        printed = subprocess.run([sys.executable, __file__, workspace], capture_output=True, text=True, check=True)
    peak_kb, seconds = map(float, printed.stdout.split()[-2:])
    print(f"{name}: {size_mb:,.0f} MB of files, {peak_kb * 1.024e-3:.0f} MB of memory, {seconds:.1f} s of CPU")
    return peak_kb * 1.024e-3


if __name__ == "__main__":
    if len(sys.argv) > 1:
        use(Path(sys.argv[1]))
    else:
        base = peak_mb("base", (1, STEPS, ROWS, COLUMNS))
        met = [
            report(f"{name}, memory over the base's", peak_mb(name, shape) / base, at_most=NOISE)
            for name, shape in LARGER.items()
        ]
        sys.exit(not all(met))
