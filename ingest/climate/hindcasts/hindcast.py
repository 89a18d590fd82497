"""A hindcast: its files, and the weather that they hold at any place and time."""

import hashlib
import os
import shutil
import tempfile
import weakref
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path, PurePosixPath

import numpy as np
from numpy.typing import ArrayLike

from ....models.climate.areas import Areas
from ....models.climate.inputs import HindcastNotes
from ....models.core.arrays import Floats
from ....models.core.digests import digest
from ....models.core.errors import InputError, refusing
from ....models.settings.design import ClimateSettings
from ...files import Source
from ...files.layout import DOCUMENTS, Layout
from ...netcdf import SIGNATURES, CheckedFile, check_files
from .layers import GridField, Layer, NoWavesError, NoWeatherError, WeatherQuantity, with_winds_joined
from .sites import with_sites_joined

FOLDER = "climate"
NOTES_SUFFIX = ".hindcast.toml"
STATISTICS_SUFFIX = ".statistics.json"
NETCDF_SUFFIXES = (".nc", ".nc4", ".netcdf", ".cdf")
ARCHIVE_SUFFIXES = (".zip", ".gz")

_METHOD = 4
"""Raised whenever the same files would give other statistics, so that stored ones are made again."""


@dataclass(frozen=True, eq=False)
class Weather:
    """NaN where the hindcast has no value."""

    hs_m: Floats
    tz_s: Floats
    wind_ms: Floats


@dataclass(frozen=True, eq=False)
class HindcastContents:
    fields: list[GridField]
    warnings: list[str]
    """About the files and variables that are left out."""


def is_zarr(path: Path) -> bool:
    # Unlike Path's methods, these do not raise in a folder that may not be read.
    marks = (os.path.isfile(path / mark) for mark in ("zarr.json", ".zgroup"))  # noqa: PTH113
    return os.path.isdir(path) and (path.suffix.lower() == ".zarr" or any(marks))  # noqa: PTH112


def is_dataset(path: Path) -> bool:
    return is_zarr(path) or (path.suffix.lower() in NETCDF_SUFFIXES and os.path.isfile(path))  # noqa: PTH113


@dataclass(frozen=True, eq=False)
class HindcastFiles:
    """No file is opened until its values or its span are asked for. An unreadable one then raises InputError."""

    name: str
    """Its path below `climate/`, without a suffix."""
    paths: tuple[Path, ...]
    notes: HindcastNotes
    settings: ClimateSettings
    why_incomplete: str | None = None
    """Why some of its files are out of reach. The rest would give other figures, so it is then not used."""

    @cached_property
    def fingerprint(self) -> str:
        """From each file's name, size and time: a hindcast is too large to hash."""
        stamps = hashlib.blake2b()
        for path in self.paths:
            stamps.update(repr(_stamp(path)).encode(errors="backslashreplace"))
        return digest(self.notes.model_dump(exclude={"files"}), stamps.hexdigest())

    @property
    def statistics_file(self) -> str:
        return f"{FOLDER}/{self.name}{STATISTICS_SUFFIX}"

    def statistics_fingerprint(self, areas: Areas) -> str:
        limits = (self.settings.hindcast_class_m, self.settings.hindcast_max_gap_h)
        return digest(_METHOD, self.fingerprint, areas.digest, limits)

    def named(self, layout: Layout) -> list[Path]:
        """What its notes name, there or not."""
        return [layout.path(self.statistics_file).parent / name for name in self.notes.files]

    @cached_property
    def contents(self) -> HindcastContents:
        sources = [source for path in self.paths for source in self._unpacked(path)]
        netcdf = [source for source in sources if _is_netcdf(source)]
        checked = {file.source: file for file in check_files(netcdf, whole=False)}
        fields, others, lookalikes = [], {}, {}
        for source in sources:
            try:
                with refusing(source.name):
                    found, reasons = self._fields(source, checked.get(source))
            except NoWeatherError as error:
                if source.path in self.paths and not _is_netcdf(source) and not source.path.is_dir():
                    raise
                others[self._file_name(source)] = error
                continue
            fields += [(source.name, field) for field in found]
            for reason in reasons:
                lookalikes.setdefault(reason, f"in {self._file_name(source)}, {reason}, and is left out.")
        if others and not fields:
            raise next(iter(others.values()))
        heights = [(place, len(field.hours)) for place, field in fields if field.quantity == "hs_m"]
        if heights and not any(count for _, count in heights):
            raise NoWavesError(
                f"{heights[0][0]}: every wave height is blank or flagged, as on land, where the wind is weaker too. "
                "Choose a point farther out. To use its wind alone, remove the heights."
            )
        fields = [(place, field) for place, field in fields if len(field.hours)]
        warnings = list(lookalikes.values())
        if warnings and not fields:
            raise NoWeatherError(f"The hindcast {self.name} has nothing that can be used: {warnings[0]}")
        if others:
            more = f" and {len(others) - 1} more" if len(others) > 1 else ""
            first = next(iter(others))
            warnings.insert(0, f"{first}{more} is left out: it has no significant height, period or mean wind.")
        return HindcastContents(with_sites_joined(with_winds_joined(fields)), warnings)

    @cached_property
    def layers(self) -> list[Layer]:
        """The finest grid first."""
        grouped: dict[object, list[GridField]] = {}
        for field in self.contents.fields:
            grouped.setdefault((field.quantity, field.grid), []).append(field)
        layers = sorted(map(Layer, grouped.values()), key=lambda layer: layer.grid.steps_deg)
        if all(layer.quantity == "tz_s" for layer in layers):
            why = "".join(f" Note that {warning}" for warning in self.contents.warnings)
            raise InputError(f"The hindcast {self.name} has neither wave heights nor wind. Add the files that do.{why}")
        return layers

    def of(self, quantity: WeatherQuantity) -> list[Layer]:
        return [layer for layer in self.layers if layer.quantity == quantity]

    @property
    def span_h(self) -> tuple[float, float]:
        """The first and last time of its wave heights, or of its wind if it has no waves, in hours since 1970."""
        layers = self.of("hs_m") or self.layers
        return float(min(layer.hours[0] for layer in layers)), float(max(layer.hours[-1] for layer in layers))

    def sample(self, lat: ArrayLike, lon: ArrayLike, hours: ArrayLike) -> Weather:
        """The weather at positions and times (hours since 1970) that broadcast to one shape."""
        points = np.broadcast_arrays(*(np.asarray(part, dtype=float) for part in (lat, lon, hours)))
        flat = [part.ravel() for part in points]
        quantities: tuple[WeatherQuantity, ...] = ("hs_m", "tz_s", "wind_ms")
        with refusing(f"The hindcast {self.name}"):
            return Weather(*(self._sample(quantity, *flat).reshape(points[0].shape) for quantity in quantities))

    def _sample(self, quantity: WeatherQuantity, lat: Floats, lon: Floats, hours: Floats) -> Floats:
        values = np.full(len(lat), np.nan)
        for layer in self.of(quantity):
            lacking = np.isnan(values)
            values[lacking] = layer.sample(lat[lacking], lon[lacking], hours[lacking], self.settings)
        return values

    def _file_name(self, source: Source) -> str:
        return source.name.removesuffix(f" (hindcast {self.name})")

    def _unpacked(self, path: Path) -> Iterator[Source]:
        """The file, or those that it holds if it is a zip or gzip file. They last as long as this object."""
        from ...logs.archives import UnpackingBudget, is_archive, members

        packed = Source(path.name, path)
        if path.is_dir() or not is_archive(packed, head := _head(path)):
            yield Source(f"{path.name} (hindcast {self.name})", path)
            return
        folder = Path(tempfile.mkdtemp(prefix="hindsea-"))
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        for number, member in enumerate(members(packed, head, UnpackingBudget(path.name, path.stat().st_size))):
            if not _is_beside_the_data(member.source.name):
                kept = shutil.move(member.source.path, folder / str(number))
                yield Source(f"{member.source.name} (hindcast {self.name})", Path(kept))

    def _fields(self, source: Source, netcdf: CheckedFile | None) -> tuple[list[GridField], list[str]]:
        # Imported here because a night on which no hindcast is opened should not wait for xarray.
        if netcdf or is_dataset(source.path):
            from .datasets import DatasetFile

            return DatasetFile(source, netcdf).fields(self.notes)
        from .series import series_fields

        return series_fields(source, self.notes)


def _head(path: Path) -> bytes:
    with path.open("rb") as stream:
        return stream.read(4)


def _is_netcdf(source: Source) -> bool:
    return source.path.is_file() and (is_dataset(source.path) or _head(source.path) in SIGNATURES)


def _is_beside_the_data(name: str) -> bool:
    """The manuals, licences and pictures that a service packs with its data."""
    return is_readme(name) or name.lower().endswith((*DOCUMENTS, ".json", ".xml"))


def is_readme(name: str) -> bool:
    return PurePosixPath(name).stem.casefold() in ("readme", "license", "licence", "notes")


def _stamp(path: Path) -> tuple[str, int, int]:
    """A file's name, size and time; for a Zarr store, the sums over its files."""
    inside = (Path(folder, name) for folder, _, names in os.walk(path) for name in names)
    size = time = 0
    for status in map(Path.stat, inside if path.is_dir() else [path]):
        size, time = size + status.st_size, time + status.st_mtime_ns
    return path.name, size, time
