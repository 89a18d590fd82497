"""Some damage sends the HDF5 library into an endless loop, or crashes it, so another process tries a file first."""

import subprocess
import sys

from . import limits
from .files import Source

_TRIAL = """
import math, sys, netCDF4
def declared(group):
    return sum(math.prod(each.shape) for each in group.variables.values()) + sum(map(declared, group.groups.values()))
dataset = netCDF4.Dataset(sys.argv[1])
if (values := declared(dataset)) > int(sys.argv[2]):
    print(values)
    sys.exit(3)
for owner in (dataset, *dataset.variables.values()):
    try:
        owner.__dict__
        if owner is not dataset and owner.size:
            rows = len(owner) if owner.ndim else 1
            step = max(1, 2**20 * rows // owner.size)
            for start in range(0, rows, step):
                owner[start : start + step] if owner.ndim else owner[...]
    except Exception:
        pass
"""
_TOO_MANY = 3
_SECONDS = 30
_BYTES_PER_SECOND = 2_000_000


def survives_reading(source: Source, most_values: int) -> bool:
    """Reads a block at a time, and allows a larger file longer. Raises, unread, for one that declares too much."""
    command = [sys.executable, "-P", "-c", _TRIAL, source.path.absolute(), str(most_values)]
    seconds = _SECONDS + source.path.stat().st_size / _BYTES_PER_SECOND
    try:
        trial = subprocess.run(command, capture_output=True, timeout=seconds, check=False)
    except subprocess.TimeoutExpired:
        return False
    # On Windows a crash has that status too, and prints no count.
    if trial.returncode == _TOO_MANY and trial.stdout.strip().isdigit():
        limits.check_declared(source.name, int(trial.stdout), most_values)
    # Status 1 is an ordinary exception, which the caller can meet safely.
    return trial.returncode in (0, 1)
