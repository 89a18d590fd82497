"""The sizes that a hindcast's file declares, checked before xarray reads its axes into memory."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ... import limits


class _Declared(NamedTuple):
    name: str
    shape: tuple[int, ...]
    chunk: tuple[int, ...]


def check_sizes(path: Path, place: str) -> None:
    """A file of any size passes, if its grid is one of this earth and it holds what it declares."""
    stored = [each for each in path.rglob("*") if each.is_file()] if path.is_dir() else [path]
    most_values = limits.values_in(sum(each.stat().st_size for each in stored))
    for name, shape, chunk in list(_in_zarr(path) if path.is_dir() else _in_netcdf(path)):
        where = f'{place}, "{name}",'
        limits.check_declared(f"{where} of {' x '.join(f'{size:,}' for size in shape)},", math.prod(shape), most_values)
        steps = max(shape, default=0)
        limits.check_count(where, steps, limits.AXIS_STEPS, "steps along one axis", "Split the file by years.")
        limits.check_count(where, math.prod(chunk), limits.CHUNK_VALUES, "values in a chunk", "Save smaller chunks.")


def _in_netcdf(path: Path) -> Iterator[_Declared]:
    import netCDF4

    with netCDF4.Dataset(path) as data:
        for name, variable in data.variables.items():
            chunk = variable.chunking()
            yield _Declared(name, variable.shape, tuple(chunk) if isinstance(chunk, list) else ())


def _in_zarr(path: Path) -> Iterator[_Declared]:
    import zarr

    for name, array in zarr.open_group(path, mode="r").arrays():
        yield _Declared(name, array.shape, array.chunks)
