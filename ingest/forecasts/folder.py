"""The files in `forecasts/`: which are refused, and which model runs the others hold. None is archived."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple, Self

from ...models.core.arrays import Bools, Floats
from ...models.core.digests import digest
from ...models.core.errors import OUT_OF_MEMORY, InputError, reason_for
from ..files import Source
from ..files.disk import Listing, explain
from ..files.layout import FORECASTS
from ..netcdf import SIGNATURES
from .fields import ForecastField
from .grib import LONGEST_PREAMBLE, NO_LIBRARY, GribLibrary, grib_fields
from .netcdf import netcdf_fields

_MARGIN_DEG = 2.5
"""Around a grid: the seam of a global one, and the reach of a single point."""


class Extent(NamedTuple):
    """What a file holds of one model run on one grid. Times are in hours since 1970."""

    issued_h: float | None
    first_h: float
    last_h: float
    south: float
    north: float
    west: float
    east: float
    contents: str
    """A digest of its grid and columns."""

    def carries_on(self, earlier: "Extent", max_gap_h: float) -> bool:
        is_one_step = earlier.first_h == earlier.last_h
        return is_one_step or self.first_h == earlier.first_h or 0 < self.first_h - earlier.last_h <= max_gap_h

    def may_cover(self, lat: Floats, lon: Floats) -> Bools:
        across = (lon - self.west + _MARGIN_DEG) % 360 <= self.east - self.west + 2 * _MARGIN_DEG
        return across & (lat >= self.south - _MARGIN_DEG) & (lat <= self.north + _MARGIN_DEG)


@dataclass(frozen=True)
class KnownForecast:
    """What is remembered of a file, so that it is opened again only when a ship needs it."""

    stamp: str
    """Changes with the file. It is empty if the refusal may pass by itself."""
    extents: list[Extent] = field(default_factory=list)
    refusal: str | None = None

    @classmethod
    def parse(cls, stored: Mapping) -> Self:
        return cls(stored["stamp"], [Extent(*each) for each in stored["extents"]], stored["refusal"])


class ForecastFolder:
    """Close it after use."""

    def __init__(self, path: Path, listing: Listing, known: Mapping[str, KnownForecast], version: str) -> None:
        """Reads each file that is not `known` as it now is, to this `version` of the code."""
        self._library = GribLibrary()
        self._sources = {f"{FORECASTS}/{name}": path / name for name in listing.files}
        self._fields: dict[str, list[ForecastField]] = {}
        self._written_ns: dict[str, int] = {}
        self.files: dict[str, KnownForecast] = {}
        for name, fault in listing.faults.items():
            name = f"{FORECASTS}/{name}".rstrip("/")
            self.files[name] = KnownForecast("", refusal=f"{name} cannot be read: {fault}.")
        for name, place in self._sources.items():
            try:
                status = place.stat()
            except OSError as error:
                self.files[name] = KnownForecast("", refusal=f"{name} cannot be read: {explain(place, error)}.")
                continue
            self._written_ns[name] = status.st_mtime_ns
            stamp = digest(status.st_size, status.st_mtime_ns, version)
            self.files[name] = known[name] if name in known and known[name].stamp == stamp else KnownForecast(stamp)
            if self.files[name] is not known.get(name) and (fields := self.fields(name)):
                self.files[name] = KnownForecast(stamp, _extents(fields))

    def close(self) -> None:
        self._library.close()

    def fields(self, name: str) -> list[ForecastField]:
        """None at all of a file that is refused."""
        if name not in self._fields and not self.files[name].refusal:
            try:
                self._fields[name] = _read(Source(name, self._sources[name]), self._library)
            except Exception as error:  # even an error of the disk is this file's, and must not end the night
                self.refuse(name, error)
        return self._fields.get(name, [])

    def refuse(self, name: str, error: Exception) -> None:
        reason = reason_for(error) if isinstance(error, InputError) else f"{name} cannot be used. {reason_for(error)}"
        of_the_disk = any(isinstance(each, OSError) and (each.errno or 0) > 0 for each in (error, error.__cause__))
        may_pass = of_the_disk or NO_LIBRARY in reason or OUT_OF_MEMORY in reason
        self.files[name] = replace(
            self.files[name], stamp="" if may_pass else self.files[name].stamp, extents=[], refusal=reason
        )
        self._fields.pop(name, None)

    def issues(self, max_gap_h: float) -> dict[float, list[tuple[str, Extent]]]:
        """The files of each time of issue, the newest issue first and its latest file last.

        A file that states no such time is taken to be issued at its first step. If it only carries on from a file
        like it, as where each step has a file, it has that one's time.
        """
        found = defaultdict(list)
        chains: dict[str, tuple[float, Extent]] = {}
        extents = [(name, extent) for name, file in self.files.items() for extent in file.extents]
        for name, extent in sorted(extents, key=lambda each: each[1].first_h):
            if (issued_h := extent.issued_h) is None:
                issued_h, last = chains.get(extent.contents, (math.nan, None))
                if not (last and extent.carries_on(last, max_gap_h)):
                    issued_h = extent.first_h
                chains[extent.contents] = issued_h, extent
            found[issued_h].append((name, extent))
        return {
            issued_h: sorted(found[issued_h], key=lambda each: (self._written_ns[each[0]], each[0]))
            for issued_h in sorted(found, reverse=True)
        }


def _read(source: Source, library: GribLibrary) -> list[ForecastField]:
    with source.path.open("rb") as stream:
        opening = stream.read(LONGEST_PREAMBLE)
    if opening.startswith(SIGNATURES):
        return netcdf_fields(source)
    if b"GRIB" in opening and not opening.startswith(b"PK"):
        return grib_fields(source, library)
    raise InputError(
        f"{source.name} is {'neither GRIB2 nor NetCDF' if opening else 'empty'}. "
        f"If it is packed, unpack it. Otherwise download it again, or take it out of {FORECASTS}/."
    )


def _extents(fields: list[ForecastField]) -> list[Extent]:
    groups = defaultdict(list)
    for each in fields:
        groups[each.issued_h, each.field.grid].append(each)
    return [
        Extent(
            issued_h,
            float(min(each.field.hours.min() for each in own)),
            float(max(each.field.hours.max() for each in own)),
            min(grid.lat),
            max(grid.lat),
            min(grid.lon),
            max(grid.lon),
            digest(grid.lat, grid.lon, sorted({each.column for each in own})),
        )
        for (issued_h, grid), own in groups.items()
    ]
