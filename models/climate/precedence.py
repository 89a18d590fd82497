"""Which statistics hold for each area and month: the most specific on offer, scaled to the month if need be."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

import numpy as np
import shapely

from ..core.months import months_text
from ..settings import Settings
from .areas import NO_AREA, Area, Areas
from .builtin import all_year_waves, builtin_areas, builtin_climate
from .climate import MONTHS, Climate
from .distributions import WaveClimate, WeibullWaves, WindClimate
from .scatter import ScatterTable, TableWaves

_RARE = np.array(0.001)
"""Of two tables with an equal claim, the more severe has the greater height at this exceedance."""
_ANY_DISTANCE_NM = 11_000


@dataclass(frozen=True)
class Offer:
    """Statistics for one area in some months."""

    file: str
    source: str
    area: int
    months: tuple[int, ...]
    from_hindcast: bool


@dataclass(frozen=True)
class WaveOffer(Offer):
    table: ScatterTable


@dataclass(frozen=True)
class WindOffer(Offer):
    mean_ms: float
    std_ms: float


AnOffer = TypeVar("AnOffer", bound=Offer)
T = TypeVar("T")


def combine(areas: Areas, waves: Sequence[WaveOffer], wind: Sequence[WindOffer], settings: Settings) -> Climate:
    """The fewest months win, then a table over a hindcast, then the more severe.

    A table of many months is scaled to each. An area of the user's own takes what it lacks from the built-in area
    that it lies in.
    """
    builtin, warnings = builtin_climate(), []

    def monthly_waves(offer: WaveOffer) -> dict[int, WaveClimate]:
        whole = table_waves(offer, areas, settings)
        return _by_month(offer, whole, whole.in_month, month_factors(offer, areas, settings))

    def monthly_wind(offer: WindOffer) -> dict[int, WindClimate]:
        whole = WindClimate(offer.source, offer.mean_ms, offer.std_ms)
        return _by_month(offer, whole, whole.scaled, month_factors(offer, areas, settings))

    all_waves: dict[tuple[int, int], WaveClimate] = dict(builtin.waves)
    all_waves |= _winners(waves, monthly_waves, rare_height_m, warnings)
    all_wind = {**builtin.wind, **_winners(wind, monthly_wind, partial(design_wind_ms, settings=settings), warnings)}
    kept = []
    for area in areas.by_number.values():
        lacking = [
            month for month in MONTHS if not ((area.number, month) in all_waves and (area.number, month) in all_wind)
        ]
        parent = surrounding_area(area, settings.tracks.nearest_area_nm) if lacking else area.number
        if parent == NO_AREA:
            warnings.append(
                f"Area {area.number} ({area.name}) is left out: it lies far from every built-in area, and lacks "
                f"waves or wind for {months_text(lacking)}. Add tables of both."
            )
            continue
        kept.append(area)
        for month in lacking:
            all_waves.setdefault((area.number, month), all_waves[parent, month])
            all_wind.setdefault((area.number, month), all_wind[parent, month])
    if len(kept) < len(areas.by_number):
        areas = Areas(kept)
    return Climate(areas, all_waves, all_wind, tuple(warnings))


def rare_height_m(waves: WaveClimate) -> float:
    return float(waves.height_m(_RARE))


def design_wind_ms(wind: WindClimate | WindOffer, settings: Settings) -> float:
    return wind.mean_ms + settings.design.wind_deviations * wind.std_ms


def table_waves(offer: WaveOffer, areas: Areas, settings: Settings) -> TableWaves:
    periods = None
    if offer.table.cells is None:
        periods = all_year_waves()[surrounding_area(areas.by_number[offer.area], _ANY_DISTANCE_NM)].periods
    return TableWaves(offer.source, offer.table, settings.climate.fit_limit, periods)


def month_factors(offer: Offer, areas: Areas, settings: Settings) -> dict[int, float]:
    """The built-in climate's mean height or wind in each of a table's months, over their mean. Empty for a season."""
    if len(offer.months) <= settings.climate.longest_season_months:
        return {}
    builtin, area = builtin_climate(), surrounding_area(areas.by_number[offer.area], _ANY_DISTANCE_NM)
    if isinstance(offer, WaveOffer):
        waves = [builtin.waves[area, month] for month in offer.months]
        means = [each.mean_m for each in waves if isinstance(each, WeibullWaves)]
    else:
        means = [builtin.wind[area, month].mean_ms for month in offer.months]
    return dict(zip(offer.months, (np.array(means) / np.mean(means)).tolist(), strict=True))


def _by_month(offer: Offer, whole: T, scaled: Callable[[float, str], T], factors: Mapping[int, float]) -> dict[int, T]:
    if not factors:
        return dict.fromkeys(offer.months, whole)
    return {
        month: scaled(factor, f"{offer.source}, scaled x{factor:.2f} for {months_text([month])}")
        for month, factor in factors.items()
    }


def surrounding_area(area: Area, nearest_nm: float) -> int:
    """The built-in area of the same number; else the one that it overlaps most; else the nearest."""
    builtin = builtin_areas()
    if area.number in builtin.by_number:
        return area.number
    overlaps = shapely.area(shapely.intersection(area.outline, [each.outline for each in builtin.by_number.values()]))
    if overlaps.any():
        return list(builtin.by_number)[int(overlaps.argmax())]
    lon, lat = shapely.get_coordinates(shapely.point_on_surface(area.outline)).T
    return int(builtin.locate(lat, lon, nearest_nm)[0][0])


def _winners(
    offers: Sequence[AnOffer],
    make: Callable[[AnOffer], Mapping[int, T]],
    severity: Callable[[T], float],
    warnings: list[str],
) -> dict[tuple[int, int], T]:
    made = [make(offer) for offer in offers]
    claims: dict[tuple[int, int], list[tuple[tuple[int, bool], int]]] = defaultdict(list)
    for index, offer in enumerate(offers):
        for month in offer.months:
            claims[offer.area, month].append(((len(offer.months), offer.from_hindcast), index))
    winners = {}
    ties: dict[tuple[str, str], tuple[set[int], set[int]]] = defaultdict(lambda: (set(), set()))
    for (area, month), ranked in claims.items():
        best = [index for rank, index in ranked if rank == min(ranked)[0]]
        winner = max(best, key=lambda index: severity(made[index][month])) if len(best) > 1 else best[0]
        winners[area, month] = made[winner][month]
        for loser in set(best) - {winner}:
            tied_areas, tied_months = ties[offers[winner].file, offers[loser].file]
            tied_areas.add(area)
            tied_months.add(month)
    warnings += [
        f"{winner} and {loser} have an equal claim to area {', '.join(map(str, sorted(numbers)))} in "
        f"{months_text(months)}. The first is more severe, and is used. Remove one, or change its months."
        for (winner, loser), (numbers, months) in ties.items()
    ]
    return winners
