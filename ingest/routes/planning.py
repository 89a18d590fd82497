"""The route that a voyage's file describes."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ...models.core.arrays import Ints
from ...models.core.errors import InputError
from ...models.navigation.clock import to_hours
from ...models.navigation.coast import Landfall, landfalls
from ...models.navigation.inputs import Waypoint
from ...models.navigation.route import Route, rhumb_points, straight_points
from ...models.navigation.sphere import EARTH_RADIUS_NM, distance_nm, wrap_longitude
from ...models.voyage.voyage import Voyage
from .. import limits
from ..files import Files, Source
from .files import GeoJsonPoint, read_route
from .lanes import find_route
from .plans import Plan
from .ports import known_ports, uncorrected_ports

_SAME_PLACE_NM = 1e-3

_SURELY_LAND_NM = 100
"""No canal or river runs straight for twice this far, and this far from every shore. Such a leg is refused."""

_SAME_DEPARTURE_H = 24
_SAME_SPEED_KN = 0.05
_NAMED_LEGS = 3
_YEAR_H = 365.25 * 24


def planned_route(
    voyage: Voyage, source: Source, files: Files, *, as_predicted: bool = False
) -> tuple[Route | None, list[str]]:
    """The route, and warnings about it. A voyage with approved values may have none.

    `as_predicted` is for a refused voyage that has a prediction: ports now refused are taken as they were then.
    """
    ports = []
    if voyage.origin and voyage.destination:
        via = [(f"via (entry {count})", place) for count, place in enumerate(voyage.via, start=1)]
        places, place = [("from", voyage.origin), *via, ("to", voyage.destination)], source.name
        try:
            waypoints, ports, warnings = find_route(places, voyage.avoid, place, known_ports())
        except InputError:
            if not as_predicted:
                raise
            waypoints, ports, warnings = find_route(places, voyage.avoid, place, uncorrected_ports())
    elif voyage.route:
        place = source.beside(voyage.route)
        plan, warnings = _chosen(files.read(place, read_route), voyage, place)
        waypoints = plan.as_timed if plan.as_timed and voyage.speed_kn is None else plan.waypoints
        warnings += [*plan.warnings, *_speed_warnings(waypoints, voyage.speed_kn, place)]
    elif voyage.waypoints:
        waypoints, warnings, place = voyage.waypoints, [], f"{source.name}, waypoints"
    else:
        return None, []
    route, from_point = _timed_route(waypoints, voyage.speed_kn, place)
    # The lanes pass through canals and rivers, and are known to be water.
    if not voyage.origin:
        warnings += _land_warnings(route, from_point, waypoints, place)
    return replace(route, ports=tuple(ports)), warnings


def _chosen(plans: Sequence[Plan], voyage: Voyage, place: str) -> tuple[Plan, list[str]]:
    """The schedule that the voyage names, or that fits it; else the longest, which has the most time at sea."""
    if voyage.schedule:
        named = [plan for plan in plans if voyage.schedule.casefold() in (plan.name.casefold(), plan.id.casefold())]
        if len(named) != 1:
            held = ", ".join(_label(plan) for plan in plans if plan.name or plan.id) or "none with a name or an id"
            raise InputError(f'{place}: schedule = "{voyage.schedule}" does not pick one of its schedules: {held}.')
        return named[0], []
    distinct = list({plan.waypoints: plan for plan in reversed(plans)}.values())[::-1]
    if len(distinct) == 1:
        return distinct[0], []

    def is_whole(plan: Plan) -> bool:
        return all(point.speed_kn for point in plan.waypoints[:-1])

    def departs_then(plan: Plan) -> bool:
        return plan.start_h is not None and abs(plan.start_h - float(to_hours(voyage.departure))) < _SAME_DEPARTURE_H

    def has_the_speed(plan: Plan) -> bool:
        speeds = [point.speed_kn for point in plan.waypoints if point.speed_kn]
        return bool(speeds and voyage.speed_kn and abs(np.median(speeds) - voyage.speed_kn) < _SAME_SPEED_KN)

    def time_at_sea(plan: Plan) -> float:
        route, _ = _timed_route(plan.waypoints, voyage.speed_kn, place)
        return float(np.diff(route.hours)[~route.in_port].sum())

    left = list(plans)
    for fits, reason in (
        (is_whole, "it alone times every leg"),
        (departs_then, "it departs when the voyage does"),
        (has_the_speed, "it has the voyage's speed"),
    ):
        left = [plan for plan in left if fits(plan)] or left
        if len(left) == 1:
            why = reason
            break
    else:
        left, why = [max(left, key=time_at_sea)], "it has the most time at sea"
    others = " or ".join(_label(plan) for plan in plans if plan is not left[0])
    return left[0], [
        f"{place} holds {len(plans)} schedules. {_label(left[0])} is used, since {why}. "
        f"To use {others}, give its name or id as schedule in the voyage's file."
    ]


def _label(plan: Plan) -> str:
    return f'"{plan.name or "unnamed"}" (id {plan.id or "missing"})'


def _timed_route(waypoints: Sequence[Waypoint], speed_kn: float | None, place: str) -> tuple[Route, Ints]:
    """The route, and for each of its legs the index of the waypoint that it comes from."""
    _check_ends(waypoints, place)
    lat, lon, legs_h, from_point = [waypoints[0].lat], [waypoints[0].lon], [], []
    given_lat, given_lon = np.array([(point.lat, point.lon) for point in waypoints]).T
    lengths_nm = distance_nm(given_lat[:-1], given_lon[:-1], given_lat[1:], given_lon[1:]).tolist()
    limits.check_count(
        place, round(sum(lengths_nm)), limits.ROUTE_NM, "nautical miles", "Check the order of its points."
    )
    for index, ((start, end), length_nm) in enumerate(zip(pairwise(waypoints), lengths_nm, strict=True)):
        if start.stop_h:
            lat.append(lat[-1])
            lon.append(lon[-1])
            legs_h.append(start.stop_h)
            from_point.append(index)
        if length_nm < _SAME_PLACE_NM:
            continue
        if length_nm > np.pi * EARTH_RADIUS_NM - 1:
            raise InputError(f"{place}: {_leg(waypoints, index)} joins opposite ends of the earth. Add a waypoint.")
        if (speed := start.speed_kn or speed_kn) is None:
            raise InputError(f"{place}: {_leg(waypoints, index)} has no speed. Add speed_kn to the voyage's file.")
        if start.rhumb_line or isinstance(start, GeoJsonPoint):
            points = rhumb_points if start.rhumb_line else straight_points
            on_lat, on_lon = points(lat[-1], lon[-1], end.lat, end.lon)
            steps = np.diff(Route.at_speed(np.append(on_lat, end.lat), np.append(on_lon, end.lon), speed).hours)
            lat += on_lat[1:].tolist()
            lon += on_lon[1:].tolist()
        else:
            steps = [length_nm / speed]
        lat.append(end.lat)
        lon.append(end.lon)
        legs_h.extend(steps)
        from_point.extend([index] * len(steps))
    route = Route(np.array(lat), wrap_longitude(lon), np.cumsum([0.0, *legs_h]))
    if not route.legs_nm.any():
        raise InputError(f"{place}: the route's points are all one place. Give its start and its end.")
    if (years := route.hours[-1] / _YEAR_H) > limits.ROUTE_YEARS:
        raise InputError(
            f"{place}: the route takes {years:,.1f} years, and the limit is {limits.ROUTE_YEARS}. "
            "Check its speeds and stops."
        )
    return route, np.array(from_point)


def _check_ends(waypoints: Sequence[Waypoint], place: str) -> None:
    if waypoints[-1].speed_kn is not None:
        raise InputError(
            f"{place}: the last point has a speed_kn, but no leg leaves it. "
            "A point's speed is that of the leg to the next one: move each speed up by one."
        )
    if waypoints[0].stop_h or waypoints[-1].stop_h:
        raise InputError(
            f"{place}: the first or last point has a stop_h, but a stop lies on the way. "
            "Remove it, and set departure to the time of sailing."
        )


def _speed_warnings(waypoints: Sequence[Waypoint], speed_kn: float | None, place: str) -> list[str]:
    own = [point.speed_kn for point in waypoints if point.speed_kn not in (None, speed_kn)]
    if speed_kn is None or not own:
        return []
    low, high = (f"{speed:.3g}" for speed in np.percentile(np.array(own), [0, 100]))
    return [
        f"{place} gives {len(own)} of its {len(waypoints) - 1} legs a speed of their own "
        f"({low if low == high else f'{low} to {high}'} kn), which is used in place of speed_kn = {speed_kn:g}."
    ]


def _land_warnings(route: Route, from_point: Ints, waypoints: Sequence[Waypoint], place: str) -> list[str]:
    by_leg: dict[int, list[Landfall]] = {}
    for landfall in landfalls(route.lat, route.lon):
        by_leg.setdefault(int(from_point[landfall.leg]), []).append(landfall)
    found = []
    for index, parts in by_leg.items():
        deepest, over_land_nm = max(parts, key=lambda part: part.inland_nm), sum(part.over_land_nm for part in parts)
        found.append(
            f"{_leg(waypoints, index)} runs over land for {over_land_nm:,.0f} nm, and is {deepest.inland_nm:,.0f} nm "
            f"from the shore at [{deepest.lat:.1f}, {deepest.lon:.1f}]"
        )
        if deepest.inland_nm > _SURELY_LAND_NM and over_land_nm > 2 * _SURELY_LAND_NM:
            raise InputError(
                f"{place}: {found[-1]}. Add waypoints that lead around the land, and check that latitude and "
                "longitude are not swapped, and that south and west are negative."
            )
    if not found:
        return []
    more = f"; and {len(found) - _NAMED_LEGS} more legs" if len(found) > _NAMED_LEGS else ""
    return [
        f"{place}: {'; '.join(found[:_NAMED_LEGS])}{more}. The land mask knows no canals or narrow channels, so this "
        "may be right. If it is not, add waypoints: the way round takes longer."
    ]


def _leg(waypoints: Sequence[Waypoint], index: int) -> str:
    start, end = (
        f"{at + 1} ({waypoints[at].name or f'{waypoints[at].lat:g}, {waypoints[at].lon:g}'})"
        for at in (index, index + 1)
    )
    return f"the leg from point {start} to {end}"
