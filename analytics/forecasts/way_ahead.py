"""Where a ship will be in each hour, if she sails the rest of her plan from her last fix."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...models.navigation.route import Route
from ...models.navigation.sphere import bearing_deg, distance_nm
from ..tracks.declared import RoutePlan

_CONVERGENCE = 3
"""A ship that is off her route makes for the point of it that lies this many times as far ahead."""
_MOMENT_H = 0.01


@dataclass(frozen=True)
class LastFix:
    hours: float
    """Since 1970."""
    lat: float
    lon: float


def rest_of_route(route: Route, start_h: float, fix: LastFix) -> Route:
    """From the fix, at the planned speeds and with the planned stops. The voyage began at `start_h`."""
    plan = RoutePlan(route)
    done_h, off_nm = plan.progress(fix.lat, fix.lon, fix.hours - start_h)
    moving, legs_h = np.flatnonzero(route.legs_nm > 0), np.diff(route.hours)
    if not len(moving):
        return route
    leg = moving[min(int(np.searchsorted(route.hours[moving + 1], done_h, side="right")), len(moving) - 1)]
    speed_kn = route.legs_nm[leg] / legs_h[leg]
    stops_h = route.hours[:-1][(route.legs_nm == 0) & (route.hours[1:] > done_h)]
    rejoins_h = min(done_h + _CONVERGENCE * off_nm / speed_kn, np.maximum(stops_h, done_h).min(initial=route.hours[-1]))
    lat, lon = route.position(np.array([rejoins_h]))
    # A stop is a leg of no length at all, which a rounded position would turn into one at sea.
    then = min(int(np.searchsorted(route.hours, rejoins_h, side="right")), len(legs_h)) - 1
    if route.legs_nm[then] == 0:
        lat, lon = route.lat[[then]], route.lon[[then]]
    takes_h = max(float(distance_nm(fix.lat, fix.lon, lat, lon)[0]) / speed_kn, 1e-6)
    ahead = route.hours > rejoins_h
    return Route(
        np.r_[fix.lat, lat, route.lat[ahead]],
        np.r_[fix.lon, lon, route.lon[ahead]],
        np.r_[0, takes_h, takes_h + route.hours[ahead] - rejoins_h],
    )


def hourly_points(route: Route, start_h: float, span_h: tuple[float, float]) -> pd.DataFrame:
    """Each whole hour at sea within a span, with her position, heading and speed. A ship at a stop has no heading."""
    first_h, last_h = max(start_h, span_h[0]), min(start_h + route.hours[-1], span_h[1])
    hours = np.arange(np.ceil(first_h - 1e-6), np.floor(last_h) + 1)
    since_h = hours - start_h
    leg = np.clip(np.searchsorted(route.hours, since_h + _MOMENT_H, side="right") - 1, 0, len(route.hours) - 2)
    lat, lon = route.position(since_h)
    speed_kn = route.legs_nm[leg] / np.maximum(np.diff(route.hours)[leg], 1e-9)
    heading_deg = np.where(speed_kn > 0, bearing_deg(lat, lon, route.lat[leg + 1], route.lon[leg + 1]), np.nan)
    table = pd.DataFrame({"hours": hours, "lat": lat, "lon": lon, "heading_deg": heading_deg, "speed_kn": speed_kn})
    return table[~route.in_port[leg]].reset_index(drop=True)
