"""The sailed route of a declared voyage: its accepted fixes, and the plan wherever the log is silent."""

from dataclasses import dataclass, replace

import numpy as np

from ...models.core.arrays import Bools, Floats
from ...models.navigation.route import Route
from ...models.settings.logs import TrackSettings
from .declared import RoutePlan, VoyageWindow


@dataclass(frozen=True, eq=False)
class SailedPath:
    """Points in order of time. `assumed` and `in_port` describe the leg that ends at each."""

    hours: Floats
    lat: Floats
    lon: Floats
    assumed: Bools
    in_port: Bools

    def joined(self, *others: "SailedPath") -> "SailedPath":
        parts = (self, *others)
        order = np.argsort(np.concatenate([part.hours for part in parts]), kind="stable")
        return SailedPath(*(np.concatenate([getattr(part, name) for part in parts])[order] for name in vars(self)))


def sailed_path(
    window: VoyageWindow, logged: SailedPath, reported_h: tuple[float, float], settings: TrackSettings
) -> tuple[SailedPath, float]:
    """The whole route, and the planned hours that are still ahead of its last report.

    `logged` holds the voyage's fixes, and `reported_h` is the time of its first and last report.
    """
    if (plan := window.plan) is None:
        return _without_plan(window, logged), 0
    route = plan.route
    start = _assumed_point(window.start_h, route.lat[:1], route.lon[:1])
    if len(logged.hours) == 0:
        # Reports with no position, such as a motion sensor's: only the plan tells where she was.
        ending, remaining_h = _ending(window, plan, 0, window.start_h, reported_h[1])
        return start.joined(*ending), remaining_h

    def progress(index: int, after_h: float = 0) -> tuple[float, float]:
        return plan.progress(logged.lat[index], logged.lon[index], logged.hours[index] - window.start_h, after_h)

    path = logged
    if plan.from_start_nm(logged.lat[0], logged.lon[0]) > settings.arrival_nm:
        unlogged = _stretch(route, (0, max(progress(0)[0], 1e-6)), (window.start_h, logged.hours[0]))
        path = start.joined(unlogged, replace(logged, assumed=np.append(True, logged.assumed[1:])))
    for index in np.flatnonzero(logged.assumed[1:] & ~logged.in_port[1:]).tolist():
        from_h, from_nm = progress(index)
        to_h, to_nm = progress(index + 1, from_h)
        if max(from_nm, to_nm) <= settings.on_route_nm and to_h > from_h:
            path = path.joined(_stretch(route, (from_h, to_h), (logged.hours[index], logged.hours[index + 1])))
    if window.ended and plan.from_end_nm(logged.lat[-1], logged.lon[-1]) <= settings.arrival_nm:
        return path, 0
    ending, remaining_h = _ending(window, plan, progress(-1)[0], logged.hours[-1], reported_h[1])
    return path.joined(*ending), remaining_h


def _ending(
    window: VoyageWindow, plan: RoutePlan, done_h: float, fixed_h: float, reported_h: float
) -> tuple[list[SailedPath], float]:
    """The plan from the last fix on: to its end if the voyage is over, or else as far as the last report."""
    whole_h = float(plan.route.hours[-1])
    if window.ended:
        end_h, to_h = window.arrived_h or max(reported_h, min(window.stop_h, fixed_h + whole_h - done_h)), whole_h
    else:
        end_h, to_h = reported_h, min(whole_h, done_h + reported_h - fixed_h)
    if end_h <= fixed_h:
        return [], whole_h - to_h
    end = _assumed_point(end_h, *plan.route.position(np.array([to_h])))
    return [_stretch(plan.route, (min(done_h, to_h - 1e-6), to_h), (fixed_h, end_h)), end], whole_h - to_h


def _stretch(route: Route, plan_h: tuple[float, float], real_h: tuple[float, float]) -> SailedPath:
    """The waypoints between two hours of the plan, timed to fill two real ones."""
    chosen = (route.hours > plan_h[0]) & (route.hours < plan_h[1])
    hours, stopped = np.interp(route.hours[chosen], plan_h, real_h), np.append(False, route.in_port)[chosen]
    return SailedPath(hours, route.lat[chosen], route.lon[chosen], np.ones(len(hours), dtype=bool), stopped)


def _without_plan(window: VoyageWindow, logged: SailedPath) -> SailedPath:
    """The route of a voyage with no plan: the unlogged time at each end is spent at the first and the last fix."""
    if len(logged.hours) == 0:
        return logged
    start = _assumed_point(window.start_h, logged.lat[:1], logged.lon[:1])
    path = start.joined(replace(logged, assumed=np.append(True, logged.assumed[1:])))
    return path.joined(_assumed_point(window.arrived_h, logged.lat[-1:], logged.lon[-1:])) if window.arrived_h else path


def _assumed_point(hours: float, lat: Floats, lon: Floats) -> SailedPath:
    return SailedPath(np.array([hours]), lat, lon, np.array([True]), np.array([False]))
