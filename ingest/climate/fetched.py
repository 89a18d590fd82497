"""The ERA5 statistics that were fetched along a voyage's route, and the climate that they offer that route.

A few points say nothing of the rest of an area, so they hold for no other route.
"""

from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np

from ...models.climate.areas import Areas
from ...models.climate.inputs import HindcastMonth, RouteStatistics
from ...models.climate.precedence import WaveOffer, WindOffer, design_wind_ms, rare_height_m, table_waves
from ...models.climate.route_points import Node, farthest_from_nm, points_by_area
from ...models.climate.scatter import ScatterTable
from ...models.core.errors import InputError
from ...models.core.months import months_text
from ...models.navigation.route import Route
from ...models.settings import Settings

FETCHED_SUFFIX = ".era5.json"


def fetched_route(fetched: RouteStatistics) -> Route:
    return Route.at_speed(np.array(fetched.route_lat), np.array(fetched.route_lon), 1)


def file_for(voyage: str, route: Route, files: Mapping[str, RouteStatistics], settings: Settings) -> str | None:
    """The voyage's own file, or else one of the same route. Raises if its route has left its own."""
    for name in sorted(files, key=lambda name: files[name].voyage != voyage):
        away_nm = farthest_from_nm(route, fetched_route(files[name]))
        if away_nm <= settings.climate.site_radius_nm:
            return name
        if files[name].voyage == voyage:
            raise InputError(
                f"The route of {voyage} now goes {away_nm:,.0f} nm from the one that {name} was fetched for. "
                "Run `hindsea climate fetch` again, which keeps the points that it has, or delete that file."
            )
    return None


def route_offers(
    name: str, fetched: RouteStatistics, route: Route, areas: Areas, settings: Settings
) -> tuple[list[WaveOffer], list[WindOffer]]:
    """For each area and month, the most severe point's waves and wind: an average would hide the worst stretch."""
    nodes = [Node(point.lat, point.lon) for point in fetched.points]
    waves, wind = [], []
    for area, chosen in points_by_area(route, nodes, areas, settings.tracks.nearest_area_nm).items():
        every = [offer for index in chosen for offer in _point_offers(name, fetched, index, area, settings)]
        for months in sorted({offer.months for offer in every}):
            own = [offer for offer in every if offer.months == months]
            if seas := [offer for offer in own if isinstance(offer, WaveOffer)]:
                waves.append(max(seas, key=lambda offer: rare_height_m(table_waves(offer, areas, settings))))
            if winds := [offer for offer in own if isinstance(offer, WindOffer)]:
                wind.append(max(winds, key=partial(design_wind_ms, settings=settings)))
    return waves, wind


def _point_offers(
    name: str, fetched: RouteStatistics, index: int, area: int, settings: Settings
) -> Iterator[WaveOffer | WindOffer]:
    """A month that is mostly under ice has too few years to count."""
    point, limits = fetched.points[index], settings.climate
    source = f"ERA5 {fetched.first_year}-{fetched.last_year} at {Node(point.lat, point.lon)}"

    def keys(month: HindcastMonth) -> tuple[str, str, int, tuple[int], bool]:
        return name, f"{source} ({months_text([month.month])})", area, (month.month,), True

    for waves in point.waves:
        table = ScatterTable.of_month(waves, fetched.class_m)
        if waves.holds(limits.hindcast_min_years) and table.can_be_fitted(limits.fit_limit):
            yield WaveOffer(*keys(waves), table)
    for wind in point.wind:
        if wind.holds(limits.hindcast_min_years):
            yield WindOffer(*keys(wind), wind.mean_ms, wind.std_ms)
