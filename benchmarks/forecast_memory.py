"""A global forecast of a quarter of a degree adds under 500 MB to a run, however many steps it has.

A voyage is run with no forecast, and with made-up ones. The memory is the peak resident memory of the run's
process, and that of its largest child, added. It needs Linux, the extra `grib`, and 1 GB of disk.
"""

import re
import resource
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np
from timing import report

ISSUED = datetime(2020, 3, 2)
LAT, LON = np.linspace(90, -90, 721), np.arange(1440) / 4
FEW, MANY, STEP_H = 4, 40, 6
MOST_MB = 500
UNUSED_VARIABLES = 5
"""In the NetCDF file, all of which is read once to find any damage."""
FIELDS = {
    "swh": ((10, 0, 3), "m", 4),
    "mp2": ((10, 0, 28), "s", 8),
    "mwd": ((10, 0, 14), "degree", 200),
    "u10": ((0, 2, 2), "m s-1", 9),
    "v10": ((0, 2, 3), "m s-1", 5),
}
VOYAGE = """
vessel = "barge"
departure = 2020-03-01T00:00:00Z
speed_kn = 10
waypoints = [[35, -69.5], [35, -12]]
cargo = { weight_t = 8000, cog_m = [100, 0, 30] }
condition = { draft_m = 9, gm_m = 7 }
"""
FILES = {
    "voyages/east.toml": VOYAGE,
    "vessels/barge.toml": 'name = "barge"\nlpp_m = 205\nbeam_m = 40\ndepth_m = 13\nhull = "box"',
    "inbox/log.csv": "vessel,time,lat,lon\nbarge,2020-03-01T00:00Z,35,-69.5\nbarge,2020-03-02T00:00Z,35.7,-64.7\n",
}


def field(mean: float, step: int) -> np.ndarray:
    return mean * (1 + 0.3 * np.cos(np.radians(9 * LAT))[:, None] * np.sin(np.radians(7 * LON + 20 * step)))


def write_grib(folder: Path, steps: int) -> None:
    """All steps in one file, packed as ECMWF packs them."""
    import eccodes

    grid = {"Ni": len(LON), "Nj": len(LAT), "iDirectionIncrementInDegrees": 0.25, "jDirectionIncrementInDegrees": 0.25}
    for axis, values in (("latitude", LAT), ("longitude", LON)):
        grid |= {f"{axis}OfFirstGridPointInDegrees": values[0], f"{axis}OfLastGridPointInDegrees": values[-1]}
    message = eccodes.codes_grib_new_from_samples("regular_ll_sfc_grib2")
    eccodes.codes_set_key_vals(message, grid | {"dataDate": int(f"{ISSUED:%Y%m%d}"), "dataTime": 0})
    eccodes.codes_set_values(message, field(1, 0).ravel())
    eccodes.codes_set_key_vals(message, {"packingType": "grid_ccsds", "bitsPerValue": 12})
    with (folder / "global.grib2").open("wb") as stream:
        for step in range(steps):
            for numbers, _, mean in FIELDS.values():
                keys = dict(zip(("discipline", "parameterCategory", "parameterNumber"), numbers, strict=True))
                eccodes.codes_set_key_vals(message, keys | {"forecastTime": step * STEP_H})
                eccodes.codes_set_values(message, field(mean, step).ravel())
                eccodes.codes_write(message, stream)


def write_netcdf(folder: Path, steps: int) -> None:
    import netCDF4

    axes = {"time": (np.arange(steps) * STEP_H, f"hours since {ISSUED}"), "lat": (LAT, "degrees_north")}
    axes["lon"] = LON, "degrees_east"
    with netCDF4.Dataset(folder / "global.nc", "w") as data:
        for name, (values, units) in axes.items():
            data.createDimension(name, len(values))
            axis = data.createVariable(name, "f8", (name,))
            axis[:], axis.units = values, units
        unused = {f"other_{number}": FIELDS["swh"] for number in range(UNUSED_VARIABLES)}
        for name, (_, units, mean) in (FIELDS | unused).items():
            packing = {
                "zlib": True,
                "complevel": 1,
                "least_significant_digit": 1,
                "chunksizes": (1, len(LAT), len(LON)),
            }
            variable = data.createVariable(name, "f4", tuple(axes), **packing)
            variable.units = units
            for step in range(steps):
                variable[step] = field(mean, step)


def run(workspace: Path) -> None:
    import psutil

    from hindsea import flows, warehouse

    children_kb = watch_children(psutil.Process())
    assert not flows.run(workspace, direct=True, reports=False).refused
    own_kb, seconds = peak_kb("self"), sum(sum(resource.getrusage(who)[:2]) for who in (0, resource.RUSAGE_CHILDREN))
    with warehouse.connect(workspace) as connection:
        [(hours,)] = connection.sql("SELECT count(value) FROM forecast_outlook WHERE quantity = 'roll'").fetchall()
    print(own_kb + max(children_kb), seconds, hours)


def peak_kb(process: object) -> int:
    """getrusage would count the memory of the parent, from before the process was started."""
    return int(re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{process}/status").read_text())[0])


def watch_children(process: Any) -> list[int]:
    """A list that grows by the peaks of a process's children, once each has started its own program."""
    peaks = [0]

    def watch() -> None:
        while True:
            with suppress(Exception):  # it has just ended
                peaks.extend(peak_kb(each.pid) for each in process.children() if each.cmdline() != process.cmdline())
            time.sleep(0.05)

    threading.Thread(target=watch, daemon=True).start()
    return peaks


def peak_mb(kind: str, steps: int) -> float:
    with tempfile.TemporaryDirectory() as workspace:
        for name, text in FILES.items():
            Path(workspace, name).parent.mkdir()
            Path(workspace, name).write_text(text)
        (folder := Path(workspace, "forecasts")).mkdir()
        if steps:
            subprocess.run([sys.executable, __file__, folder, kind, str(steps)], check=True)
        printed = subprocess.run([sys.executable, __file__, workspace], stdout=subprocess.PIPE, text=True, check=True)
    memory_kb, seconds, hours = map(float, printed.stdout.split()[-3:])
    assert hours == (steps and (steps - 1) * STEP_H + 1), hours
    print(f"{kind}, {steps} steps: {memory_kb * 1.024e-3:.0f} MB of memory, {seconds:.1f} s of CPU", flush=True)
    return memory_kb * 1.024e-3


WRITERS = {"GRIB2": write_grib, "NetCDF": write_netcdf}

if __name__ == "__main__":
    if len(sys.argv) == 4:
        WRITERS[sys.argv[2]](Path(sys.argv[1]), int(sys.argv[3]))
    elif len(sys.argv) == 2:
        run(Path(sys.argv[1]))
    else:
        base_mb = peak_mb("no forecast", 0)
        met = [
            report(f"{kind}, {steps} steps, MB added", peak_mb(kind, steps) - base_mb, at_most=MOST_MB)
            for kind in WRITERS
            for steps in (FEW, MANY)
        ]
        sys.exit(not all(met))
