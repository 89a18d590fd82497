"""What `climate/` holds (the user's areas, and each of their tables of waves and wind), and the climate it gives."""

import json
import os
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import shapely

from ...models.climate.areas import Area, Areas
from ...models.climate.builtin import builtin_areas, builtin_climate
from ...models.climate.climate import Climate, with_fleet
from ...models.climate.inputs import FleetSnapshot, HindcastMonth, HindcastStatistics, RouteStatistics, TableNotes
from ...models.climate.precedence import AnOffer, Offer, WaveOffer, WindOffer, combine
from ...models.climate.scatter import ScatterTable
from ...models.core.errors import InputError
from ...models.core.months import months_text
from ...models.navigation.route import Route
from ...models.settings import Settings
from .. import limits
from ..files import Files, Source
from ..files.documents import D, read_document, validated
from ..files.layout import DOCUMENTS
from .fetched import FETCHED_SUFFIX, route_offers
from .hindcasts.catalogue import all_hindcasts, hindcast_name
from .hindcasts.hindcast import (
    ARCHIVE_SUFFIXES,
    FOLDER,
    NETCDF_SUFFIXES,
    NOTES_SUFFIX,
    STATISTICS_SUFFIX,
    HindcastFiles,
    is_readme,
)
from .outlines import read_outlines

if TYPE_CHECKING:
    from .tables.reading import TableFile

TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".dat", ".prn", ".asc", ".sca", ".xlsx", ".xlsm", ".xls", ".ods")
OUTLINE_SUFFIXES = (".geojson", ".json")
FLEET_FILE = f"{FOLDER}/fleet.factors.json"
_NO_DATA = (*DOCUMENTS, ".bak", ".old", ".orig", ".log", ".py", ".ipynb", ".sh", ".bat", ".r", ".m", ".md5", ".sha256")


@dataclass
class Inventory:
    areas: Areas
    own_areas: dict[int, str]
    """The file of each area that the user has outlined."""
    waves: list[WaveOffer] = field(default_factory=list)
    wind: list[WindOffer] = field(default_factory=list)
    unused: list[tuple[Offer, str]] = field(default_factory=list)
    """The months of hindcasts that have too little data to be a climate, each with the reason."""
    fetched: dict[str, RouteStatistics] = field(default_factory=dict)
    """By file. Each holds for one route alone."""
    fleet: FleetSnapshot | None = None
    warnings: list[str] = field(default_factory=list)


def climate_of(inventory: Inventory, settings: Settings) -> Climate:
    """The user's tables and the stored statistics of their hindcasts, over the built-in climate."""
    climate = builtin_climate()
    if inventory.own_areas or inventory.waves or inventory.wind:
        climate = combine(inventory.areas, inventory.waves, inventory.wind, settings)
    if inventory.warnings:
        climate = replace(climate, warnings=(*inventory.warnings, *climate.warnings))
    return with_fleet(climate, inventory.fleet, FLEET_FILE) if inventory.fleet else climate


def climate_along(route: Route, file: str, inventory: Inventory, settings: Settings) -> Climate:
    """The climate with what was fetched along a route. The fleet's factors were measured against another."""
    waves, wind = route_offers(file, inventory.fetched[file], route, inventory.areas, settings)
    crossed, fleet = {offer.area for offer in (*waves, *wind)}, inventory.fleet
    if fleet:
        fleet = fleet.model_copy(update={"factors": tuple(each for each in fleet.factors if each.area not in crossed)})
    return climate_of(
        replace(inventory, waves=inventory.waves + waves, wind=inventory.wind + wind, fleet=fleet), settings
    )


def take_inventory(files: Files, settings: Settings) -> Inventory:
    names = climate_names(files)
    inventory = Inventory(*load_areas(files))
    hindcasts = all_hindcasts(files, settings)
    series = {
        os.path.realpath(path) for hindcast in hindcasts for path in (*hindcast.paths, *hindcast.named(files.layout))
    }
    others = [name for name in names if os.path.realpath(files.layout.path(name)) not in series]
    tables = [name for name in others if name.lower().endswith(TABLE_SUFFIXES) and not is_readme(name)]
    notes = tuple(name for name in others if _is_notes(name))
    limit = settings.climate.fit_limit
    for name, read in files.read_all(tables, _read_table, files, notes, inventory.areas, limit).items():
        _add_tables(inventory, name, read)
    stored = files.read_all([name for name in names if name.endswith(STATISTICS_SUFFIX)], read_statistics)
    for name, statistics in stored.items():
        _add_hindcast(inventory, name, statistics, settings)
    for hindcast in hindcasts:
        if hindcast.why_incomplete:
            reason = f"The hindcast {hindcast.name} is not read while it is incomplete: {hindcast.why_incomplete}"
            files.set_aside(f"{FOLDER}/{hindcast.name}", reason)
            continue
        inventory.warnings += _hindcast_warnings(hindcast, stored.get(hindcast.statistics_file), inventory.areas)
    inventory.fetched = files.read_all([name for name in names if name.endswith(FETCHED_SUFFIX)], _read_fetched)
    if FLEET_FILE in names:
        inventory.fleet = files.read_all([FLEET_FILE], _read_fleet).get(FLEET_FILE)
    known = (*TABLE_SUFFIXES, *OUTLINE_SUFFIXES, *NETCDF_SUFFIXES, NOTES_SUFFIX, *_NO_DATA)
    for name in others:
        if name.lower().endswith(ARCHIVE_SUFFIXES):
            files.set_aside(name, f"{name} is not read. Unpack it, or register it with `hindsea climate add {name}`.")
        elif not (name.lower().endswith(known) or _is_notes(name) or is_readme(name)):
            files.set_aside(
                name,
                f"{name} is not read: it is no table (CSV, XLSX, TXT), GeoJSON, NetCDF or Zarr, "
                "nor the notes of a table, which are named as in table.csv.toml. Convert it, or move it elsewhere.",
            )
    return inventory


def climate_names(files: Files) -> list[str]:
    """The files in `climate/`, but not the pieces of Zarr stores."""
    names = files.names(FOLDER)
    stores = tuple(name.removesuffix("zarr.json") for name in names if name.endswith("/zarr.json"))
    return [name for name in names if ".zarr/" not in name.lower() and not name.startswith(stores)]


def load_areas(files: Files) -> tuple[Areas, dict[int, str]]:
    """The user's areas, the smallest first, and then the built-in ones; and the file of each of the user's."""
    own: dict[int, tuple[Area, str]] = {}

    def read(source: Source) -> tuple[Area, ...]:
        areas = read_outlines(source)
        if taken := next((area.number for area in areas if area.number in own), None):
            raise InputError(f"{source.name}: area {taken} is already outlined in {own[taken][1]}. Renumber one.")
        return areas

    for name in climate_names(files):
        if name.lower().endswith(OUTLINE_SUFFIXES) and not name.endswith(
            (STATISTICS_SUFFIX, FETCHED_SUFFIX, FLEET_FILE)
        ):
            own |= {area.number: (area, name) for areas in files.read_all([name], read).values() for area in areas}
    if not own:
        return builtin_areas(), {}
    first = sorted(
        (area for area, _ in own.values()), key=lambda area: (float(shapely.area(area.outline)), area.number)
    )
    rest = [area for area in builtin_areas().by_number.values() if area.number not in own]
    return Areas([*first, *rest]), {number: name for number, (_, name) in own.items()}


def read_statistics(source: Source) -> HindcastStatistics:
    return _read_json(source, HindcastStatistics, "the next run makes it again from the hindcast")


def _read_fetched(source: Source) -> RouteStatistics:
    return _read_json(source, RouteStatistics, "`hindsea climate fetch` makes it again")


def _read_fleet(source: Source) -> FleetSnapshot:
    return _read_json(source, FleetSnapshot, "`hindsea climate fleet --use` makes it again")


def _read_json(source: Source, record: type[D], remedy: str) -> D:
    limits.check_file(source.name, source.path, limits.TABLE_BYTES)
    try:
        return validated(json.loads(source.path.read_bytes()), record, source.name)
    except (ValueError, RecursionError, InputError):
        raise InputError(f"{source.name} is damaged. Delete it: {remedy}.") from None


def _hindcast_warnings(hindcast: HindcastFiles, stored: HindcastStatistics | None, areas: Areas) -> Iterator[str]:
    if hindcast.paths and (not stored or stored.fingerprint != hindcast.statistics_fingerprint(areas)):
        yield (
            f"The tables of the hindcast {hindcast.name} are {'out of date' if stored else 'not made yet'}. "
            "`hindsea run` or `hindsea climate add` makes them."
        )
    elif not hindcast.paths and not stored:
        yield (
            f"The files of the hindcast {hindcast.name} are not there: {', '.join(hindcast.notes.files)}. "
            f"Correct {FOLDER}/{hindcast.name}{NOTES_SUFFIX}."
        )


def _is_notes(name: str) -> bool:
    """Named after a table, which may have been deleted. With `table.toml`, the table would be read without them."""
    folded = name.lower()
    return folded.endswith(".toml") and folded.removesuffix(".toml").endswith(TABLE_SUFFIXES)


def _read_table(
    source: Source, files: Files, all_notes: tuple[str, ...], areas: Areas, fit_limit: float
) -> "TableFile":
    # Imported here because a workspace without tables should not wait for the spreadsheet readers.
    from .tables.reading import read_tables

    beside = f"{source.name}.toml"
    if not files.exists(beside):
        beside = next((name for name in all_notes if name.lower() == beside.lower()), beside)
    notes = files.read(beside, read_document, TableNotes) if files.exists(beside) else TableNotes()
    return read_tables(source, notes, areas, fit_limit)


def _add_tables(inventory: Inventory, name: str, read: "TableFile") -> None:
    inventory.warnings += read.warnings
    for each in read.waves:
        source = f"{name} ({months_text(each.months)})"
        inventory.waves += [WaveOffer(name, source, area, each.months, False, each.table) for area in each.areas]
    for each in read.wind:
        source = f"{name} ({months_text(each.months)})"
        inventory.wind += [
            WindOffer(name, source, area, each.months, False, each.mean_ms, each.std_ms) for area in each.areas
        ]


def _add_hindcast(inventory: Inventory, name: str, statistics: HindcastStatistics, settings: Settings) -> None:
    hindcast = f"hindcast {hindcast_name(name)}"
    inventory.warnings += [f"The {hindcast}: {warning}" for warning in statistics.warnings]

    if statistics.outlines != inventory.areas.digest:
        inventory.warnings.append(
            f"The tables of the {hindcast} were made for other outlines of the areas. "
            f"Run with its files in place to make them again, or delete {name}."
        )

    def offer_keys(month: HindcastMonth) -> tuple[str, str, int, tuple[int], bool]:
        return name, f"{hindcast} ({months_text([month.month])})", month.area, (month.month,), True

    def add_offer(usable: list[AnOffer], offer: AnOffer, reason: str) -> None:
        if reason:
            inventory.unused.append((offer, reason))
        else:
            usable.append(offer)

    for waves in statistics.waves:
        table = ScatterTable.of_month(waves, statistics.class_m)
        reason = _why_unused(waves, statistics, inventory.areas, settings)
        if not reason and not table.can_be_fitted(settings.climate.fit_limit):
            reason = "too few classes to fit; lower hindcast_class_m"
        add_offer(inventory.waves, WaveOffer(*offer_keys(waves), table), reason)
    for wind in statistics.wind:
        reason = _why_unused(wind, statistics, inventory.areas, settings)
        add_offer(inventory.wind, WindOffer(*offer_keys(wind), wind.mean_ms, wind.std_ms), reason)


def _why_unused(month: HindcastMonth, statistics: HindcastStatistics, areas: Areas, settings: Settings) -> str:
    limits = settings.climate
    if month.area not in areas.by_number:
        return "the area no longer exists"
    if not month.holds(limits.hindcast_min_years):
        return f"under {limits.hindcast_min_years:g} years of data (hindcast_min_years)"
    if month.cover < limits.hindcast_min_cover and not statistics.areas_named:
        return f"covers {month.cover:.0%} of the area; name the area with --area to use it"
    return ""
