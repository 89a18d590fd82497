"""The one way to open a user's NetCDF file, with guards against what the library does with a damaged one.

- Some damage sends the HDF5 library into an endless loop, or crashes it. So another process tries the file first.
- The library trusts a classic file's header, and reads zeros past the end of one that was cut short, which would
  pass for a calm or a ship at rest. So the header is checked here, and such a file needs no trial.
- A small file can declare more values than there is time or memory to read. So the declared sizes are limited.
"""

import json
import math
import subprocess
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, BinaryIO, NamedTuple

from ..models.core.errors import InputError
from . import limits
from .files import Source

if TYPE_CHECKING:
    import xarray as xr

_CLASSIC = (b"CDF\x01", b"CDF\x02", b"CDF\x05")
SIGNATURES = (*_CLASSIC, b"\x89HDF")

_AGAIN = "Copy, export or download it again"
_REMEDY = f"{_AGAIN}. If it is a zip archive, unpack it; if it is GRIB, ask for NetCDF."
_LIBRARY_LOCK = threading.RLock()
"""The NetCDF library is not safe in threads."""

_BYTES_BY_TYPE = dict(enumerate((1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8), 1))
_DIMENSIONS, _VARIABLES, _ATTRIBUTES = 10, 11, 12
_LONGEST_NAME = 256

_TRIAL_SECONDS = 60
_TRIAL_BYTES_PER_SECOND = 2_000_000
_TRIAL = """
import contextlib, faulthandler, itertools, json, math, pathlib, sys, netCDF4
from hindsea.ingest.netcdf_paths import reading

with contextlib.suppress(Exception):
    netCDF4.set_chunk_cache(2**20)  # each variable would keep its own, and whole chunks are read once

def variables_in(group):
    return [*group.variables.values(), *(each for child in group.groups.values() for each in variables_in(child))]

def read(variable):
    chunk = variable.chunking()
    block = list(map(min, chunk, variable.shape)) if isinstance(chunk, list) else [1] * variable.ndim
    for axis in reversed(range(variable.ndim)):
        block[axis] = min(variable.shape[axis], block[axis] * max(1, 2**20 // math.prod(block)))
    for corner in itertools.product(*(range(0, size, step) for size, step in zip(variable.shape, block))):
        variable[tuple(slice(start, start + step) for start, step in zip(corner, block)) or ...]

for path, seconds, most_values, whole in json.load(sys.stdin):
    print("trying", flush=True)
    faulthandler.dump_traceback_later(seconds, exit=True)
    with reading(pathlib.Path(path)) as dataset:
        variables = variables_in(dataset)
        for owner in (dataset, *variables):
            with contextlib.suppress(Exception):
                owner.__dict__
        wanted = [each for each in variables if whole or each.name in dataset.dimensions]
        if sum(math.prod(each.shape) for each in wanted) <= most_values:
            for variable in wanted:
                with contextlib.suppress(Exception):
                    read(variable)
"""
"""An ordinary exception in one variable is ignored: the reader may not need that one, and can meet it safely."""


@dataclass(frozen=True)
class CheckedFile:
    """A file that is safe to hand to the library. `check_files` makes these."""

    source: Source
    most_values: int
    whole: bool

    @contextmanager
    def open(self) -> Iterator[Any]:
        """The file as a `netCDF4.Dataset`. An error of the library's within the block becomes an `InputError`."""
        from .netcdf_paths import reading  # netCDF4 is slow to import

        with refusing_damage(self.source.name), _LIBRARY_LOCK, reading(self.source.path) as dataset:
            declared = [_declared(each) for group in groups_in(dataset) for each in group.variables.values()]
            check_sizes(self.source.name, declared, self.most_values, whole=self.whole)
            yield dataset


def open_netcdf(source: Source, *, whole: bool = True, most_values: int | None = None) -> AbstractContextManager[Any]:
    """One file as a `netCDF4.Dataset`, after every guard. The arguments are those of `check_files`."""
    return check_files([source], whole=whole, most_values=most_values)[0].open()


def check_files(sources: Sequence[Source], *, whole: bool, most_values: int | None = None) -> list[CheckedFile]:
    """The files, ready to be opened any number of times. One process tries them all. Raises for a damaged one.

    `whole` says that all their values will be read, so the trial reads them too. Otherwise it reads only attributes
    and axes: a hindcast is too large to read twice. `most_values` is by default what a file's size can account for.
    """
    files, to_try = [], []
    for source in sources:
        with refusing_damage(source.name), source.path.open("rb") as stream:
            size, signature = source.path.stat().st_size, stream.read(4)
            files.append(CheckedFile(source, most_values or limits.values_in(size), whole))
            if signature in _CLASSIC:
                _check_classic(source.name, _ClassicHeader(stream, signature[3], size), size)
            else:
                to_try.append((files[-1], _TRIAL_SECONDS + (size / _TRIAL_BYTES_PER_SECOND if whole else 0)))
    if to_try:
        _run_trial(to_try)
    return files


def as_xarray(dataset: Any, *, decode_times: bool = False) -> "xr.Dataset":
    """An open `netCDF4.Dataset` as xarray's, whose values are read on demand while the file is open."""
    import xarray as xr
    from xarray.backends import NetCDF4DataStore

    store = NetCDF4DataStore(dataset)
    return xr.open_dataset(store, engine="store", decode_times=decode_times, decode_timedelta=False, cache=False)


def groups_in(group: Any) -> Iterator[Any]:
    """A dataset or a group, and every group within it."""
    yield group
    for child in group.groups.values():
        yield from groups_in(child)


@contextmanager
def refusing_damage(name: str, form: str = "NetCDF") -> Iterator[None]:
    """What the libraries raise for a damaged file becomes an `InputError`."""
    try:
        yield
    except (OSError, RuntimeError, ValueError, TypeError, LookupError, AttributeError, OverflowError) as error:
        reason = getattr(error, "strerror", None) or str(error).split("\n")[0][:200]
        raise InputError(f"{name} cannot be read as {form} ({reason}). {_REMEDY}") from error


def _run_trial(files: Sequence[tuple[CheckedFile, float]]) -> None:
    """Each file comes with the seconds that it may take."""
    jobs = [(str(file.source.path.absolute()), seconds, file.most_values, file.whole) for file, seconds in files]
    command = [sys.executable, "-P", "-c", _TRIAL]
    trial = subprocess.run(command, input=json.dumps(jobs).encode(), capture_output=True, check=False)
    # A process that failed before it reached a file says nothing about the files.
    if trial.returncode and (reached := trial.stdout.count(b"trying")):
        name = files[reached - 1][0].source.name
        raise InputError(f"{name} cannot be read as NetCDF: it is damaged, cut short, or in another format. {_REMEDY}")


class DeclaredVariable(NamedTuple):
    name: str
    shape: tuple[int, ...]
    chunk: tuple[int, ...]


def _declared(variable: Any) -> DeclaredVariable:
    chunk = variable.chunking()
    return DeclaredVariable(variable.name, variable.shape, tuple(chunk) if isinstance(chunk, list) else ())


def check_sizes(place: str, variables: Sequence[DeclaredVariable], most_values: int, *, whole: bool) -> None:
    """Refuse NetCDF or Zarr that declares too much: in all if it is read `whole`, and otherwise in any one variable."""
    if whole:
        _check_values(place, sum(math.prod(variable.shape) for variable in variables), most_values)
    for name, shape, chunk in variables:
        where = f'{place}, "{name}",'
        if not whole:
            _check_values(f"{where} of {' x '.join(f'{size:,}' for size in shape)},", math.prod(shape), most_values)
            steps = max(shape, default=0)  # xarray holds each axis in memory
            limits.check_count(where, steps, limits.AXIS_STEPS, "steps along one axis", "Split the file by years.")
        limits.check_count(where, math.prod(chunk), limits.CHUNK_VALUES, "values in a chunk", "Save smaller chunks.")


def _check_values(place: str, count: int, limit: int) -> None:
    if count > limit:
        raise InputError(
            f"{place} declares {count:,} values, and the limit for this file is {limit:,}. "
            "If it was not written to its end, export it again. Otherwise save only the part that is needed."
        )


def _check_classic(name: str, header: "_ClassicHeader", size: int) -> None:
    try:
        needed = header.end_of_data()
    except (ValueError, LookupError):
        raise InputError(f"{name}: its NetCDF header is damaged or cut short. {_AGAIN}.") from None
    if size < needed:
        raise InputError(f"{name} is cut short: {size:,} bytes of {needed:,}. {_AGAIN}.")


class _ClassicHeader:
    """Follows the grammar of the formats CDF-1, CDF-2 and CDF-5."""

    def __init__(self, stream: BinaryIO, version: int, size: int) -> None:
        self._stream, self._size = stream, size
        self._count_bytes, self._offset_bytes = 8 if version == 5 else 4, 4 if version == 1 else 8

    def end_of_data(self) -> int:
        records = self._count()
        lengths = [self._count() for _ in self._named_items(_DIMENSIONS)]
        self._skip_attributes()
        fixed, recorded = [], []
        for _ in self._named_items(_VARIABLES):
            shape = [lengths[self._count()] for _ in range(self._count())]
            self._skip_attributes()
            size = _BYTES_BY_TYPE[self._number(4)] * math.prod(filter(None, shape))
            self._count()
            (recorded if 0 in shape else fixed).append((self._number(self._offset_bytes), size))
        record_bytes = sum(size if len(recorded) == 1 else _padded(size) for _, size in recorded)
        last_records = [(start + (records - 1) * record_bytes, size) for start, size in recorded if records]
        return max((start + size for start, size in fixed + last_records), default=0)

    def _named_items(self, tag: int) -> Iterator[None]:
        """Yields once for each item of a list, with the stream after its name."""
        found, count = self._number(4), self._count()
        if count and found != tag:
            raise ValueError("another list")
        for _ in range(count):
            if not 0 < (length := self._count()) <= _LONGEST_NAME:
                raise ValueError("no name")
            self._skip(length)
            yield

    def _skip_attributes(self) -> None:
        for _ in self._named_items(_ATTRIBUTES):
            self._skip(_BYTES_BY_TYPE[self._number(4)] * self._count())

    def _count(self) -> int:
        return self._number(self._count_bytes)

    def _number(self, size: int) -> int:
        if len(raw := self._stream.read(size)) < size:
            raise ValueError("past the end")
        return int.from_bytes(raw, "big")

    def _skip(self, size: int) -> None:
        if size > self._size:
            raise ValueError("past the end")
        self._stream.seek(_padded(size), 1)


def _padded(size: int) -> int:
    return -(-size // 4) * 4
