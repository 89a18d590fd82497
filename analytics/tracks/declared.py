"""Which of a ship's reports belong to each of her declared voyages."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...models.core.arrays import Bools, Floats
from ...models.navigation.clock import to_hours, to_times
from ...models.navigation.route import Route
from ...models.navigation.sphere import chord_to_nm, distance_nm, unit_vectors
from ...models.settings.logs import TrackSettings
from ..transport import Transport

FAR_FUTURE_H = 1e8
_ONE_SECOND_H = 1 / 3600
_SAMPLES = 400


@dataclass(frozen=True, eq=False)
class RoutePlan:
    """A planned route, sampled so that a position can be found along it."""

    route: Route

    @cached_property
    def hours(self) -> Floats:
        """The hours of the points at which the route is sampled."""
        return np.union1d(np.linspace(0, self.route.hours[-1], _SAMPLES), self.route.hours)

    @cached_property
    def positions(self) -> tuple[Floats, Floats]:
        return self.route.position(self.hours)

    @cached_property
    def _points(self) -> Floats:
        return unit_vectors(*self.positions)

    def from_start_nm(self, lat: Floats | float, lon: Floats | float) -> Floats:
        return distance_nm(lat, lon, self.route.lat[0], self.route.lon[0])

    def from_end_nm(self, lat: Floats | float, lon: Floats | float) -> Floats:
        return distance_nm(lat, lon, self.route.lat[-1], self.route.lon[-1])

    def progress(self, lat: float, lon: float, expected_h: float, after_h: float = 0) -> tuple[float, float]:
        """The hour of the plan that is nearest to a position, and how far off it is."""
        off_nm = chord_to_nm(np.linalg.norm(self._points - unit_vectors(lat, lon), axis=1))
        off_nm[self.hours < after_h] = np.inf
        # A route may pass one place twice. Of the passes that are about as near, take the one nearest in time.
        passes = np.flatnonzero(off_nm <= off_nm.min() + self.route.legs_nm.sum() / _SAMPLES)
        timely = passes[np.argmin(np.abs(self.hours[passes] - expected_h))]
        same_pass = passes[np.abs(passes - timely) <= _SAMPLES // 20]
        best = same_pass[np.argmin(off_nm[same_pass])]
        return float(self.hours[best]), float(off_nm[best])


@dataclass(frozen=True, eq=False)
class ShipReports:
    """One ship's fixes. Hours are since 1970."""

    hours: Floats
    lat: Floats
    lon: Floats
    resumes: Bools
    """Whether each is the first after a stay in port or a long silence."""
    last_report_h: float

    def between(self, start_h: float, stop_h: float) -> "ShipReports":
        own = slice(*np.searchsorted(self.hours, [start_h, stop_h]))
        return ShipReports(self.hours[own], self.lat[own], self.lon[own], self.resumes[own], self.last_report_h)


@dataclass(frozen=True, eq=False)
class VoyageWindow:
    """A declared voyage's share of its ship's time."""

    transport: Transport
    plan: RoutePlan | None
    start_h: float
    stop_h: float
    """The first moment that is no longer the voyage's."""
    ended: bool
    arrived_h: float | None
    """When she arrived, if the file or the log tells."""
    warning: str | None = None
    """Why the log does not fit the window. Such a voyage stays out of the rates until its file settles it."""


def windows(transports: Sequence[Transport], log: ShipReports, settings: TrackSettings) -> Iterator[VoyageWindow]:
    """The windows of one ship's voyages. Each ends on arrival, or else when her next voyage departs."""
    in_turn = sorted(transports, key=lambda transport: transport.voyage.start)
    free_from_h = -FAR_FUTURE_H
    for transport, following in zip(in_turn, [*in_turn[1:], None], strict=False):
        window = _window(transport, following, max(float(to_hours(transport.voyage.start)), free_from_h), log, settings)
        warnings = (
            *_start_warnings(window, log.between(free_from_h, window.stop_h), settings),
            *_end_warnings(window, following, log, settings),
        )
        yield replace(window, warning=" ".join(warnings)) if warnings else window
        free_from_h = window.stop_h


def _window(
    transport: Transport, following: Transport | None, start_h: float, log: ShipReports, settings: TrackSettings
) -> VoyageWindow:
    plan = RoutePlan(transport.route) if transport.route else None
    arrived_h = float(to_hours(transport.voyage.arrived)) if transport.voyage.arrived else None
    next_h = max(float(to_hours(following.voyage.start)), start_h) if following else FAR_FUTURE_H
    if following and not following.voyage.departed and next_h > start_h:
        # A departure that is only planned waits for a ship that is still on her way.
        if arrived_h is not None:
            next_h = max(next_h, arrived_h + _ONE_SECOND_H)
        elif plan:
            next_h = _still_sailing_until(plan, following, start_h, next_h, log, settings)
    if arrived_h is None and plan:
        arrived_h = _arrival_h(plan, start_h, log.between(start_h, next_h), settings)
    if arrived_h is None:
        succeeded = following is not None and bool(following.voyage.departed or log.last_report_h >= next_h)
        return VoyageWindow(transport, plan, start_h, next_h, succeeded, None)
    arrived_h = min(max(arrived_h, start_h), next_h)
    return VoyageWindow(transport, plan, start_h, min(next_h, arrived_h + _ONE_SECOND_H), True, arrived_h)


def _arrival_h(plan: RoutePlan, start_h: float, log: ShipReports, settings: TrackSettings) -> float | None:
    """The time of the first fix near the last waypoint, on the route's last approach to it."""
    near = plan.from_end_nm(log.lat, log.lon) <= settings.arrival_nm
    if not near.any():
        return None
    away_nm = plan.from_end_nm(*plan.positions)
    far = np.flatnonzero(away_nm > 2 * settings.arrival_nm)
    if len(far) == 0:
        near &= log.hours >= start_h + plan.hours[-1] / 2
    elif len(passed := np.flatnonzero(away_nm[: far[-1]] <= 2 * settings.arrival_nm)):
        # A round trip, or a route that passes its end on the way: she must first have been out to its turn.
        turn = passed[-1] + int(np.argmax(away_nm[passed[-1] :]))
        out_there = distance_nm(log.lat, log.lon, plan.positions[0][turn], plan.positions[1][turn]) <= away_nm[turn] / 2
        unheard = np.diff(log.hours, prepend=start_h) > settings.silence_h
        near &= np.logical_or.accumulate(out_there | (unheard & (log.hours >= start_h + plan.hours[turn])))
    return float(log.hours[near][0]) if near.any() else None


def _still_sailing_until(
    plan: RoutePlan, following: Transport, start_h: float, next_h: float, log: ShipReports, settings: TrackSettings
) -> float:
    """The end of the fixes from `next_h` on in which she goes on along this route, and has not reached the next."""
    around = log.between(max(start_h, next_h - settings.silence_h), FAR_FUTURE_H)
    first, until_h, done_h = max(int(np.searchsorted(around.hours, next_h)) - 1, 0), next_h, -np.inf
    slack_h = settings.arrival_nm * plan.hours[-1] / plan.route.legs_nm.sum()
    for index in range(first, len(around.hours)):
        lat, lon, hours = around.lat[index], around.lon[index], float(around.hours[index])
        progress_h, off_nm = plan.progress(lat, lon, hours - start_h)
        lost = hours - until_h > settings.silence_h or (index == first and hours >= next_h)
        if lost or off_nm > settings.on_route_nm or progress_h < done_h - slack_h:
            break
        if progress_h > done_h:
            done_h, until_h = progress_h, max(until_h, hours + _ONE_SECOND_H)
        at_next = following.route and RoutePlan(following.route).from_start_nm(lat, lon) <= settings.arrival_nm
        if at_next or plan.from_end_nm(lat, lon) <= settings.arrival_nm:
            break
        until_h = max(until_h, hours + _ONE_SECOND_H)
    return until_h


def _start_warnings(window: VoyageWindow, log: ShipReports, settings: TrackSettings) -> Iterator[str]:
    """A warning if the file has no `departed`, and the log shows that she had left already or had not yet come."""
    transport, plan = window.transport, window.plan
    first = int(np.searchsorted(log.hours, window.start_h))
    if transport.voyage.departed or plan is None or first == len(log.hours):
        return
    at_start = plan.from_start_nm(log.lat, log.lon) <= settings.arrival_nm
    if at_start[first]:
        return
    remedy = f"Give `departed` in {transport.file}."
    left, came = np.flatnonzero(at_start[:first]), first + np.flatnonzero(at_start[first:])
    if len(came) and plan.from_end_nm(plan.route.lat[0], plan.route.lon[0]) > 2 * settings.arrival_nm:
        when = _when(log.hours[came[0]])
        yield f"She reached its first waypoint only on {when}, so her way there is booked to it. {remedy}"
    elif len(left) and first - left[-1] > 1 and not log.resumes[left[-1] + 2 : first + 1].any():
        when = _when(log.hours[left[-1]])
        yield f"She left its first waypoint on {when}, before the plan, so it lacks her first reports. {remedy}"


def _end_warnings(
    window: VoyageWindow, following: Transport | None, log: ShipReports, settings: TrackSettings
) -> Iterator[str]:
    voyage, own = window.transport.voyage, log.between(window.start_h, window.stop_h)
    remedy = f"Give `arrived` in {window.transport.file}."
    if following and (window.stop_h == window.start_h or (voyage.arrived and to_hours(voyage.arrived) > window.stop_h)):
        yield (
            f"It overlaps {following.id}, the same ship's next voyage, which takes her reports from "
            f"{_when(window.stop_h)}. Correct departed or arrived in one of the two files."
        )
    elif window.arrived_h is not None or len(own.hours) == 0:
        return
    elif window.plan is None:
        # A stay in port before she sails is no break.
        broken = own.resumes & (distance_nm(own.lat, own.lon, own.lat[0], own.lon[0]) > settings.arrival_nm)
        if broken[1:].any():
            when = _when(own.hours[1:][broken[1:]][0])
            yield f"It has no route to end it, and goes on after a break before {when}. {remedy}"
    elif following and window.ended:
        done_h, _ = window.plan.progress(own.lat[-1], own.lon[-1], own.hours[-1] - window.start_h)
        ahead_h = window.plan.hours[-1] - done_h
        if ahead_h > settings.overdue_factor * (window.stop_h - own.hours[-1]) + settings.port_stay_h:
            when = _when(window.stop_h)
            yield f"{following.id} took over on {when}, with {ahead_h:.0f} h of this route still ahead. {remedy}"


def _when(hours: float | Floats) -> str:
    return str(np.datetime_as_string(to_times(hours), unit="m")).replace("T", " ")
