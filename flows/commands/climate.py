"""`hindsea climate list` and `show`: what `climate/` holds, and which of it is in use."""

import os
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from ...ingest.climate.fetched import fetched_route, route_offers
from ...ingest.climate.hindcasts.catalogue import hindcast_name
from ...ingest.climate.hindcasts.hindcast import STATISTICS_SUFFIX
from ...ingest.climate.inventory import FLEET_FILE, climate_along, climate_of, take_inventory
from ...ingest.files import DiskFiles, LenientFiles, load_settings
from ...ingest.files.layout import writable
from ...models.climate.builtin import builtin_climate
from ...models.climate.climate import MONTHS, Climate
from ...models.climate.distributions import WaveClimate, WeibullWaves, WindClimate
from ...models.climate.inputs import FleetFactor, FleetSnapshot
from ...models.climate.precedence import Offer, WaveOffer, WindOffer, month_factors, table_waves
from ...models.climate.scatter import TableWaves
from ...models.core.errors import InputError, suggestion
from ...models.core.months import months_text, parse_months
from ...models.design.wave_summary import WaveSummary, summarise
from ...models.settings import Settings
from ...warehouse.durable import replacing
from ...warehouse.published import connect
from ...warehouse.tables import query_text

if TYPE_CHECKING:
    import xarray as xr

_MOST_SHOWN = 24
_HEIGHTS_M = np.arange(0, 25.1, 0.5)


def climate(workspace: str | os.PathLike[str] | None = None) -> "xr.Dataset":
    """The waves and wind that predictions use, by `area` and `month`: a workspace's, or the built-in climate."""
    import xarray as xr

    if workspace is None:
        used, settings = builtin_climate(), Settings()
    else:
        catalogue = Catalogue(Path(workspace))
        if catalogue.files.refused:
            raise InputError("\n".join(catalogue.files.refused.values()))
        used, settings = catalogue.climate, catalogue.settings
    used, storm_m = used.with_fit(settings.design.fit), settings.design.storm_height_m
    areas = sorted(used.areas.by_number)
    waves = [used.waves[area, month] for area in areas for month in MONTHS]
    wind = [used.wind[area, month] for area in areas for month in MONTHS]

    def variable(values: list[Any], meaning: str, units: str | None = None) -> xr.Variable:
        array = np.reshape(values, (len(areas), len(MONTHS), *np.shape(values[0])))
        attrs = {"long_name": meaning} | ({"units": units} if units else {})
        return xr.Variable(("area", "month", "hs_m")[: array.ndim], array, attrs)

    return xr.Dataset(
        {
            "mean_hs_m": variable([_mean_hs_m(each) for each in waves], "mean significant wave height", "m"),
            "exceedance": variable([each.exceedance(_HEIGHTS_M) for each in waves], "share of higher sea states", "1"),
            "storm_share": variable([each.storm_share(storm_m) for each in waves], f"share from {storm_m:g} m", "1"),
            "mean_wind_ms": variable([each.mean_ms for each in wind], "mean of the 10-minute wind", "m s-1"),
            "std_wind_ms": variable([each.std_ms for each in wind], "its standard deviation", "m s-1"),
            "wave_source": variable([each.source for each in waves], "where the waves come from"),
            "wind_source": variable([each.source for each in wind], "where the wind comes from"),
        },
        coords={
            "area": areas,
            "name": ("area", [used.areas.by_number[area].name for area in areas]),
            "month": list(MONTHS),
            "hs_m": ("hs_m", _HEIGHTS_M, {"long_name": "significant wave height", "units": "m"}),
        },
        attrs={"fit": settings.design.fit, "warnings": "\n".join(used.warnings)},
    )


def _mean_hs_m(waves: WaveClimate) -> float:
    if isinstance(waves, TableWaves):
        return waves.table.mean_hs_m
    assert isinstance(waves, WeibullWaves)
    return waves.mean_m


class ClimateEntry(NamedTuple):
    """A row of the list."""

    file: str
    kind: str
    area: int | None
    months: str | None
    used_in: str | None
    mean_hs_m: float | None = None
    mean_wind_ms: float | None = None
    note: str | None = None


class WindRow(NamedTuple):
    source: str
    area: int
    months: str
    mean_ms: float
    std_ms: float


@dataclass(frozen=True)
class ClimateTables:
    waves: list[WaveSummary]
    wind: list[WindRow]
    has_seasons: bool = False
    """Some are tables of many months, shown as given and not as predictions scale them."""


class Catalogue:
    """A workspace's climate, as its files are now."""

    def __init__(self, workspace: Path) -> None:
        if not workspace.is_dir():
            raise InputError(f"{workspace}: there is no such folder. Name the workspace with -w.")
        self.files = LenientFiles(workspace)
        self.settings = load_settings(self.files)
        self.inventory = take_inventory(self.files, self.settings)
        self.climate = climate_of(self.inventory, self.settings)

    @cached_property
    def _offers(self) -> list[tuple[Offer, str]]:
        """Every table, with the reason why it is too thin to use, if it is."""
        offers: list[Offer] = [*self.inventory.waves, *self.inventory.wind]
        for name, fetched in self.inventory.fetched.items():
            waves, wind = route_offers(name, fetched, fetched_route(fetched), self.inventory.areas, self.settings)
            offers += [*waves, *wind]
        return [(offer, "") for offer in offers] + self.inventory.unused

    @cached_property
    def _route_climates(self) -> dict[str, Climate]:
        return {
            name: climate_along(fetched_route(fetched), name, self.inventory, self.settings)
            for name, fetched in self.inventory.fetched.items()
        }

    def entries(self) -> list[ClimateEntry]:
        """The months of a hindcast share a row, and so do a wind table's that are cut alike."""
        groups: dict[tuple[object, ...], list[Offer]] = defaultdict(list)
        for offer, reason in self._offers:
            alone = offer.months if isinstance(offer, WaveOffer) and not offer.from_hindcast else (len(offer.months),)
            groups[offer.file, offer.area, isinstance(offer, WindOffer), alone, reason].append(offer)
        entries = [self._entry(groups[key], str(key[-1])) for key in sorted(groups)]
        for each in self.inventory.fleet.factors if self.inventory.fleet else ():
            applied = (self.climate.prior or self.climate).digests.get(each.area) == each.prior
            note = f"{each.quantity} x{each.factor:g}, from {each.effective_reports:g} effective reports"
            entries.append(
                ClimateEntry(FLEET_FILE, "fleet", each.area, "all year", "all year" if applied else "none", note=note)
            )
        for number, file in sorted(self.inventory.own_areas.items()):
            entries.append(
                ClimateEntry(file, "area", number, None, None, note=self.inventory.areas.by_number[number].name)
            )
        return entries + [
            ClimateEntry(name, "refused", None, None, None, note=why) for name, why in self.files.refused.items()
        ]

    def show(self, file: str | None, area: int | None, months: str | None, hours: float) -> ClimateTables:
        """The tables of a file; or with no file, those that hold for an area."""
        if not 0 < hours <= 1e6:
            raise InputError(f"--hours {hours:g} is no time to cross an area in. Give one such as 72.")
        if area is not None and area not in self.climate.areas.by_number:
            raise InputError(
                f"There is no area {area}. The built-in areas are 1 to 104; `hindsea climate list` has yours."
            )
        try:
            wanted = set(parse_months(months) if months else MONTHS)
        except ValueError as error:
            raise InputError(str(error)) from None
        in_force = None if file else area
        waves, wind = self._in_force(in_force, wanted) if in_force else self._of_file(file, area, wanted)
        if not waves and not wind:
            raise InputError(
                f"{file} has no table for that area and those months. `hindsea climate list` shows what it has."
            )
        if len(waves) > _MOST_SHOWN:
            raise InputError(f"That is {len(waves)} tables. Choose among them with --area and --months.")
        longest = max(len(held) for _, _, held in (*waves, *wind))
        return ClimateTables(
            [
                summarise(each, self.inventory.areas.by_number[number], held, hours, self.settings)
                for each, number, held in waves
            ],
            [WindRow(each.source, number, months_text(held), each.mean_ms, each.std_ms) for each, number, held in wind],
            has_seasons=not in_force and longest > self.settings.climate.longest_season_months,
        )

    def _entry(self, offers: list[Offer], reason: str) -> ClimateEntry:
        first, months = offers[0], [month for offer in offers for month in offer.months]
        used_by = self._route_climates.get(first.file, self.climate)
        unscaled = used_by.prior or used_by
        winners = unscaled.waves if isinstance(first, WaveOffer) else unscaled.wind
        sources = tuple(offer.source for offer in offers)
        used = [month for month in months if (first.area, month) in winners]
        used = [month for month in used if winners[first.area, month].source.startswith(sources)]
        hs_m = [offer.table.mean_hs_m for offer in offers if isinstance(offer, WaveOffer) for _ in offer.months]
        wind_ms = [offer.mean_ms for offer in offers if isinstance(offer, WindOffer) for _ in offer.months]
        means = (round(float(np.mean(values)), 2) if values else None for values in (hs_m, wind_ms))
        kind = "waves" if hs_m else "wind"
        note = "on its route only" if first.file in self.inventory.fetched else reason or self._seasons(first)
        return ClimateEntry(
            first.file, kind, first.area, months_text(months), months_text(used) or "none", *means, note=note
        )

    def _seasons(self, offer: Offer) -> str | None:
        if not (factors := month_factors(offer, self.inventory.areas, self.settings)):
            return None
        low, high = (
            f"x{factors[month]:.2f} in {months_text([month])}"
            for month in (min(factors, key=factors.__getitem__), max(factors, key=factors.__getitem__))
        )
        return f"scaled to each month, from {low} to {high}"

    def _in_force(self, area: int, wanted: set[int]) -> "_Chosen":
        waves: dict[WaveClimate, list[int]] = defaultdict(list)
        wind: dict[WindClimate, list[int]] = defaultdict(list)
        for month in sorted(wanted):
            waves[self.climate.waves[area, month]].append(month)
            wind[self.climate.wind[area, month]].append(month)
        return [(each, area, tuple(held)) for each, held in waves.items()], [
            (each, area, tuple(held)) for each, held in wind.items()
        ]

    def _of_file(self, file: str | None, area: int | None, wanted: set[int]) -> "_Chosen":
        name, areas = self._named(file) if file else None, self.inventory.areas
        if not self._offers:
            raise InputError("climate/ holds no table. `hindsea climate show --area 23` shows the built-in climate.")
        offers = [
            offer
            for offer, _ in self._offers
            if name in (None, offer.file) and area in (None, offer.area) and wanted & set(offer.months)
            if offer.area in areas.by_number
        ]
        limit = self.settings.climate.fit_limit
        waves = [offer for offer in offers if isinstance(offer, WaveOffer) and offer.table.can_be_fitted(limit)]
        wind = [offer for offer in offers if isinstance(offer, WindOffer)]
        return (
            [(table_waves(offer, areas, self.settings), offer.area, offer.months) for offer in waves],
            [(WindClimate(offer.source, offer.mean_ms, offer.std_ms), offer.area, offer.months) for offer in wind],
        )

    def _named(self, given: str) -> str:
        """A file by its path or its name; a hindcast by its name."""
        names = [*dict.fromkeys(offer.file for offer, _ in self._offers), *self.files.refused]
        path = PurePosixPath(given.replace("\\", "/"))
        found = [name for name in names if f"/{path}".endswith(f"/{name}")] or [
            name
            for name in names
            if path.name in (PurePosixPath(name).name, PurePosixPath(name).stem)
            or (name.endswith(STATISTICS_SUFFIX) and hindcast_name(name) in (given, path.stem))
        ]
        if len(found) != 1:
            hint = suggestion(given, found or names) or "Add it with `hindsea climate add`."
            raise InputError(f'"{given}" names {"several tables" if found else "no table"} in climate/. {hint}')
        if found[0] in self.files.refused:
            raise InputError(self.files.refused[found[0]])
        return found[0]


_Chosen = tuple[list[tuple[WaveClimate, int, tuple[int, ...]]], list[tuple[WindClimate, int, tuple[int, ...]]]]
"""Waves and wind, each with its area and months."""


def plot(shown: ClimateTables, path: Path) -> None:
    from ...reports.charts.climate import climate_chart  # matplotlib is slow to import
    from ...reports.charts.style import save

    path.parent.mkdir(parents=True, exist_ok=True)
    save(climate_chart(shown.waves, [(row.area, row.months, row.mean_ms, row.std_ms) for row in shown.wind]), path)


def fleet_factors(workspace: Path) -> pd.DataFrame:
    """The view `fleet_climate` as of the last run, with the digest of each area's `prior`."""
    with connect(workspace) as connection:
        return connection.sql(query_text("fleet_factors")).to_arrow_table().to_pandas()


def use_factors(workspace: Path, factors: pd.DataFrame, *, raise_only: bool) -> Path:
    """Write the snapshot, in the place of any earlier one."""
    if factors.empty:
        raise InputError("The warehouse holds no usable reports at sea. Add logs, and run `hindsea run`.")
    kept = factors[factors["factor"] > 1] if raise_only else factors
    rounded = kept[list(FleetFactor.model_fields)].round({"factor": 3, "effective_reports": 1})
    snapshot = FleetSnapshot(
        until=factors["last_report_utc"].max().to_pydatetime(),
        simulated=load_settings(DiskFiles(workspace)).simulated,
        factors=tuple(map(FleetFactor.model_validate, rounded.to_dict("records"))),
    )
    with replacing(path := writable(workspace, FLEET_FILE)) as draft:
        draft.write_text(snapshot.model_dump_json(indent=1) + "\n", encoding="utf-8")
    return path
