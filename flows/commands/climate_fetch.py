"""`hindsea climate fetch`: ERA5's series along a voyage's route, made into a climate for that route.

Each point's download is kept once it is seen to be whole. The statistics are written last, and at one stroke, so a
route that is partly fetched gives no climate at all.
"""

import re
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

import numpy as np
from filelock import FileLock, Timeout

from ...ingest.climate.era5 import FIRST_YEAR, DataStore, RequestFailedError
from ...ingest.climate.fetched import FETCHED_SUFFIX, route_offers
from ...ingest.climate.hindcasts.hindcast import FOLDER, HindcastFiles
from ...ingest.climate.hindcasts.layers import NoWavesError
from ...ingest.climate.hindcasts.statistics import derive_statistics
from ...ingest.climate.inventory import load_areas
from ...ingest.files import LenientFiles
from ...ingest.files.layout import Layout, writable
from ...models.climate.areas import Areas
from ...models.climate.builtin import builtin_areas
from ...models.climate.climate import MONTHS
from ...models.climate.inputs import HindcastMonth, HindcastNotes, PointStatistics, RouteStatistics
from ...models.climate.route_points import NODE_REACH_NM, Node, nodes_along, points_by_area
from ...models.core.digests import digest
from ...models.core.errors import HindseaError, InputError, refusing
from ...models.core.months import months_text
from ...models.navigation.coast import shore_distance_nm
from ...models.navigation.route import Route
from ...models.navigation.sphere import distance_nm
from ...models.settings import Settings
from ...warehouse.durable import replacing
from ..project import open_voyage

DOWNLOADS = ".era5"
"""In `climate/`, and hidden, so that no run takes what lies there for a hindcast."""

_USUAL_YEARS = 30
_DELAY = timedelta(days=10)
"""ERA5 is about five days behind."""
_TRIES = 2
_MOST_FAILURES_IN_A_ROW = 3
_WHOLE = 0.98
"""Of the hours that were asked for."""
_FREE_OF_ICE_DEG, _ALWAYS_ICE_DEG = (-54, 37), 65
_ANY_AREA = 1


@dataclass(frozen=True)
class FetchPlan:
    root: Path
    voyage: str
    route: Route
    settings: Settings
    years: range
    places: list[tuple[Node, ...]]
    """For each place along the route, the nodes to try until one has waves."""

    @property
    def file(self) -> str:
        # An id from voyages.csv may hold anything, and two must not come to one name.
        plain = re.sub(r"^\W|[^\w.-]", "_", self.voyage)[:100]
        return f"{FOLDER}/{plain if plain == self.voyage else f'{plain}-{digest(self.voyage)[:6]}'}{FETCHED_SUFFIX}"

    def download(self, node: Node) -> Path:
        name = f"{str(node).replace(' ', '-')}-{self.years[0]}-{self.years[-1]}.zip"
        return Layout(self.root).path(FOLDER) / DOWNLOADS / name

    @property
    def lacking(self) -> int:
        return sum(not self.download(nodes[0]).is_file() for nodes in self.places)


def plan_fetch(path: Path, voyage_id: str | None, years: str | None) -> FetchPlan:
    """What there is to ask for. This contacts nothing."""
    transport, project = open_voyage(path, voyage_id)
    if transport.route is None:
        raise InputError(f"{transport.file}: there is no route to fetch for. Give waypoints, route, or from and to.")
    if not (places := nodes_along(transport.route)):
        raise InputError(f"{transport.file}: the route keeps to waters too narrow for ERA5's waves. Bring a table.")
    span = _years(years, project.settings.climate.hindcast_min_years)
    return FetchPlan(project.files.root, transport.id, transport.route, project.settings, span, places)


def _years(given: str | None, fewest: float) -> range:
    latest = (date.today() - _DELAY).year - 1
    found = re.fullmatch(r"(\d{4})(?:\D(\d{4}))?", given.strip()) if given else None
    first, last = (int(found[1]), int(found[2] or found[1])) if found else (latest - _USUAL_YEARS + 1, latest)
    if (given and not found) or not FIRST_YEAR <= first <= last <= latest:
        raise InputError(
            f"--years {given} is no span of whole years from {FIRST_YEAR} to {latest}. Give one such as 1991-2020."
        )
    if last - first + 1 < fewest:
        raise InputError(
            f"{first}-{last} is too short for a climate. Give --years of {fewest:g} or more (hindcast_min_years)."
        )
    return range(first, last + 1)


def fetch(plan: FetchPlan, progress: Callable[[str], None]) -> list[str]:
    """Fetch what is lacking, write the plan's file, and return warnings about what ERA5 does not have."""
    store = DataStore(progress) if plan.lacking else None
    target, folder = writable(plan.root, plan.file), plan.download(plan.places[0][0]).parent
    folder.mkdir(parents=True, exist_ok=True)
    try:
        with FileLock(folder / "lock", timeout=0):
            points = _Fetcher(plan, store, progress).points()
    except Timeout:
        raise HindseaError(f"Another `hindsea climate fetch` is at work in {plan.root}. Wait for it to end.") from None
    if not points:
        raise InputError(
            f"ERA5 has no waves anywhere on the route of {plan.voyage}: it is land or ice there. Bring a table."
        )
    fetched = RouteStatistics(
        voyage=plan.voyage,
        first_year=plan.years[0],
        last_year=plan.years[-1],
        class_m=plan.settings.climate.hindcast_class_m,
        route_lat=tuple(plan.route.lat.round(4).tolist()),
        route_lon=tuple(plan.route.lon.round(4).tolist()),
        points=tuple(points),
    )
    with replacing(target) as draft:
        draft.write_text(fetched.model_dump_json(), encoding="utf-8")
    return _gaps(plan, fetched, load_areas(LenientFiles(plan.root))[0])


def _gaps(plan: FetchPlan, fetched: RouteStatistics, areas: Areas) -> list[str]:
    waves, _ = route_offers(plan.file, fetched, plan.route, areas, plan.settings)
    nodes = [Node(point.lat, point.lon) for point in fetched.points]
    warnings = []
    for area in points_by_area(plan.route, nodes, areas, plan.settings.tracks.nearest_area_nm):
        if lacking := set(MONTHS) - {offer.months[0] for offer in waves if offer.area == area}:
            warnings.append(
                f"In area {area} ERA5 gives the route no waves for {months_text(lacking)}: the water is under ice, "
                "too narrow, or too calm to fit. The area keeps the waves that it had."
            )
    return warnings


class _Fetcher:
    def __init__(self, plan: FetchPlan, store: DataStore | None, progress: Callable[[str], None]) -> None:
        self._plan, self._store, self._progress = plan, store, progress
        self._waits_s: list[float] = []

    def points(self) -> list[PointStatistics]:
        """Those that have waves. Raises unless every place has been settled."""
        places, found, failures, in_a_row = self._plan.places, {}, [], 0
        for number, nodes in enumerate(places, 1):
            try:
                if point := self._first_at_sea(nodes, f"Point {number} of {len(places)}"):
                    found[point.lat, point.lon] = point
                in_a_row = 0
            except RequestFailedError as error:
                failures.append(f"{nodes[0]}: {error}")
                if (in_a_row := in_a_row + 1) == _MOST_FAILURES_IN_A_ROW:
                    break
        if failures:
            raise HindseaError(
                f"The route is not fetched whole, so its climate is as it was. {failures[0]} "
                f"Run the command again: it keeps the {len(places) - self._plan.lacking} of {len(places)} points "
                "that it has."
            )
        return list(found.values())

    def _first_at_sea(self, nodes: tuple[Node, ...], label: str) -> PointStatistics | None:
        for node in nodes:
            if (point := self._point(node, f"{label}, {node}")).waves:
                return point
            self._progress(f"{label}, {node}: ERA5 has land or ice there")
        return None

    def _point(self, node: Node, label: str) -> PointStatistics:
        path = self._plan.download(node)
        if path.is_file():
            with suppress(RequestFailedError):
                point = self._statistics(node, path)
                self._progress(f"{label}: already here")
                return point
            path.unlink()
        for _ in range(_TRIES - 1):
            try:
                return self._request(node, path, label)
            except RequestFailedError as error:
                self._progress(f"{label}: failed. {error}")
        return self._request(node, path, label)

    def _request(self, node: Node, path: Path, label: str) -> PointStatistics:
        left_min = np.mean(self._waits_s) * self._plan.lacking / 60 if self._waits_s else 0
        self._store = self._store or DataStore(self._progress)
        self._progress(
            f"{label}: waiting for the service" + (f" (about {left_min:.0f} min to go)" if left_min >= 1 else "")
        )
        started = time.monotonic()
        with replacing(path) as draft:
            self._store.download(node, self._plan.years, draft)
            point = self._statistics(node, draft)
        self._waits_s.append(time.monotonic() - started)
        return point

    def _statistics(self, node: Node, path: Path) -> PointStatistics:
        """Raises unless the file is of that place and has all of those years."""
        years, notes = self._plan.years, HindcastNotes(files=(path.name,), area=(_ANY_AREA,))
        hindcast = HindcastFiles("ERA5", (path,), notes, self._plan.settings.climate)
        try:
            with refusing("The answer"):
                made = derive_statistics(hindcast, builtin_areas())
        except NoWavesError:
            offing_nm = shore_distance_nm(np.array([node.lat]), np.array([node.lon]))[0]
            if offing_nm > NODE_REACH_NM and abs(node.lat) < _ALWAYS_ICE_DEG:
                raise RequestFailedError("The answer has no waves, on the open sea.") from None
            return PointStatistics(lat=node.lat, lon=node.lon, waves=(), wind=())
        except InputError as error:
            raise RequestFailedError(f"The answer cannot be read: {error}") from None
        grids = [layer.grid for layer in hindcast.layers]
        if not all(each.is_site and distance_nm(each.lat, each.lon, *node) <= NODE_REACH_NM for each in grids):
            raise RequestFailedError("The answer is of another place.")

        def is_whole(months: tuple[HindcastMonth, ...]) -> bool:
            return len(months) == len(MONTHS) and all(month.years >= _WHOLE * len(years) for month in months)

        may_lack_waves = made.waves and not _FREE_OF_ICE_DEG[0] < node.lat < _FREE_OF_ICE_DEG[1]
        is_of_those_years = made.first.year in years and made.last.year in years
        if not (is_of_those_years and is_whole(made.wind) and (may_lack_waves or is_whole(made.waves))):
            raise RequestFailedError(f"The answer lacks some of the waves or the wind of {years[0]}-{years[-1]}.")
        return PointStatistics(lat=node.lat, lon=node.lon, waves=made.waves, wind=made.wind)
