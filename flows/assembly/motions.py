"""A voyage's motions, from the RAOs that its file names or by strip theory, whose results are cached on disk."""

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from zipfile import BadZipFile

import numpy as np

from ...ingest.files import Files, Source
from ...ingest.hulls import generate_hull, lacking_for_hull, stated_hull
from ...ingest.raos import load_raos
from ...ingest.raos.hints import RaoHints
from ...models import hulls, seakeeping
from ...models.core import units
from ...models.core.digests import NO_CACHE, ArrayCache, digest
from ...models.core.errors import InputError
from ...models.hulls.hull import Hull
from ...models.seakeeping.imported_motions import imported_motions
from ...models.seakeeping.rao_set import Motions
from ...models.seakeeping.strips.raos import strip_motions
from ...models.seakeeping.strips.roll import takes_the_settings
from ...models.settings import Settings
from ...models.settings.engineering import MotionSettings
from ...models.ship.cargo import CargoBody
from ...models.ship.condition import Condition
from ...models.ship.vessel import Vessel
from ...models.voyage.voyage import Voyage

MAX_BYTES = 2 * 10**9


@dataclass(frozen=True)
class MotionCache(ArrayCache):
    """The folder may be damaged, read-only, deleted or shared between processes: that costs only time."""

    folder: Path

    def get(self, key: str) -> list[np.ndarray] | None:
        # The archive's checksums catch a damaged file, and these are the many ways in which it says so.
        damage = (OSError, ValueError, KeyError, EOFError, BadZipFile, RuntimeError)
        with suppress(*damage), self._path(key).open("rb") as stream:
            stored = np.lib.npyio.NpzFile(stream)
            return [stored[f"arr_{index}"] for index in range(int(stored["count"]))]
        return None

    def put(self, key: str, arrays: list[np.ndarray]) -> None:
        with suppress(OSError):
            self.folder.mkdir(parents=True, exist_ok=True)
            _trim_once(self.folder)
            np.savez(partial := self.folder / f"partial-{uuid.uuid4().hex}.npz", *arrays, count=len(arrays))
            partial.replace(self._path(key))

    def _path(self, key: str) -> Path:
        return self.folder / f"{digest(_code(), key)}.npz"


def trim(folder: Path, max_bytes: int) -> None:
    """Remove the oldest files until the rest fit."""
    files = sorted(((entry.stat(), entry.path) for entry in os.scandir(folder)), key=lambda file: -file[0].st_mtime)
    for total, (_, path) in zip(np.cumsum([stat.st_size for stat, _ in files]), files, strict=True):
        if total > max_bytes:
            Path(path).unlink(missing_ok=True)


@cache
def _trim_once(folder: Path) -> None:
    with suppress(OSError):
        trim(folder, MAX_BYTES)


@cache
def _code() -> str:
    sources = [path for package in (hulls, seakeeping) for path in sorted(Path(package.__path__[0]).rglob("*.py"))]
    return digest(*(path.read_bytes() for path in [*sources, Path(str(units.__file__))]))


_LOADED_BY_ACCELERATIONS = (
    "legs",
    "seafastening",
    "cribbing",
    "load_factors",
    "keel_blocks",
    "side_blocks",
    "spur_shores",
    "overturning",
)


def load_motions(
    voyage: Voyage,
    source: Source,
    vessel: Vessel,
    vessel_source: Source | None,
    files: Files,
    settings: Settings,
    cache: Path | None,
) -> Motions | None:
    """Read and check the inputs now, but leave costly solving until the motions are used."""
    condition = voyage.condition
    if condition is None or why_no_motions(voyage, vessel):
        return None
    hull = stated_hull(vessel, vessel_source, files)
    if condition.raos is None:
        with _about_the_condition(source):
            hull = hull or generate_hull(vessel, condition)
            return _from_hull(_Inputs(hull, condition, _for_gyradius(voyage, condition), settings.motions, cache))
    if not files.versions(name := source.beside(condition.raos)):
        raise InputError(f"{source.name}, condition.raos: there is no file {name}. Check its name and folder.")
    hints = RaoHints(
        ulen_m=condition.raos_ulen_m,
        first_column=condition.raos_first_column,
        body=None if condition.raos_body is None else str(condition.raos_body),
        roll_damping=_added_to_coefficients(condition, settings.motions),
    )
    table = load_raos(files, name, hints)
    with _about_the_condition(source):
        if hull is None and "inviscid_roll" in table.attrs and not lacking_for_hull(vessel, condition):
            hull = generate_hull(vessel, condition)
        needs_origin = any(getattr(voyage, section) for section in _LOADED_BY_ACCELERATIONS)
        return imported_motions(table, condition, vessel, hull, settings.motions, needs_origin=needs_origin)


def _added_to_coefficients(condition: Condition, settings: MotionSettings) -> float | None:
    """The stated fraction of critical roll damping, for a file that holds a panel program's coefficients."""
    return settings.roll_damping if takes_the_settings(condition) else condition.roll_damping


def motion_warnings(motions: Motions | None, voyage: Voyage, vessel: Vessel) -> tuple[str, ...]:
    return tuple(motions.warnings) if motions else why_no_motions(voyage, vessel)


def why_no_motions(voyage: Voyage, vessel: Vessel) -> tuple[str, ...]:
    """A warning for a voyage whose condition is not enough to give its motions, or whose cargo needs them."""
    condition = voyage.condition
    if condition is None:
        has_points = voyage.cargo.points or voyage.sensors
        return ("There are no accelerations at the cargo's points: give a [condition].",) if has_points else ()
    if condition.raos:
        return ()
    lacking = [] if vessel.hull else lacking_for_hull(vessel, condition)
    if vessel.hull and not (condition.draft_m or condition.displacement_t):
        lacking.append("draft_m or displacement_t")
    if vessel.hull and not (condition.gm_m or condition.kg_m):
        lacking.append("gm_m or kg_m")
    elif not (vessel.hull or condition.gm_m):
        lacking.append(
            "gm_m, since a generated hull's KM is too rough to take it from kg_m" if condition.kg_m else "gm_m"
        )
    return (f"Roll and pitch are not predicted. Give {'; '.join(lacking)}. Or name a file as raos.",) if lacking else ()


def _for_gyradius(voyage: Voyage, condition: Condition) -> CargoBody | None:
    """Only where it counts, so that voyages with different cargoes in one stated condition share their motions."""
    if condition.roll_gyradius_m:
        return None
    return CargoBody(**voyage.cargo.model_dump(include={"weight_t", "cog_m", "roll_gyradius_m"}))


@contextmanager
def _about_the_condition(source: Source) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{source.name}, condition: {error}") from None


@dataclass(frozen=True)
class _Inputs:
    hull: Hull
    condition: Condition
    cargo: CargoBody | None
    settings: MotionSettings
    cache: Path | None


@lru_cache(maxsize=4096)
def _from_hull(given: _Inputs) -> Motions:
    """Voyages in the same condition share their motions, which hold no large array themselves."""
    cache = MotionCache(given.cache / "motions") if given.cache else NO_CACHE
    return strip_motions(given.hull, given.condition, given.settings, cache, given.cargo)
