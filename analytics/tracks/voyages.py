"""Ships' fixes, split into declared voyages and detected passages, each with its sailed route."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...models.core.arrays import Bools, Floats, Ints
from ...models.navigation.clock import to_times
from ...models.navigation.coast import shore_distance_nm
from ...models.navigation.sphere import distance_nm
from ...models.settings import Settings
from ...models.settings.logs import TrackSettings
from ..timeline import changes, nearest_value, seconds, spans, timeline
from ..transport import Transport
from .declared import ShipReports, windows
from .sailed import SailedPath, sailed_path

NO_TRACK = -1


@dataclass(frozen=True, eq=False)
class Fixes:
    """Accepted positions, in order of vessel and time, with at most one at any moment."""

    vessel: Ints
    hours: Floats
    lat: Floats
    lon: Floats

    @cached_property
    def times(self) -> Ints:
        return timeline(self.vessel, self.hours)

    def apart_nm(self, these: Ints, those: Ints) -> Floats:
        return distance_nm(self.lat[these], self.lon[these], self.lat[those], self.lon[those])


def port_legs(fixes: Fixes, settings: TrackSettings) -> Bools:
    """For each fix, whether the ship lay in port from there to the next: 24 h within 10 nm, near a coast."""
    count = len(fixes.hours)
    first = np.arange(count)
    last = np.minimum(np.searchsorted(fixes.times, fixes.times + seconds(settings.port_stay_h)), count - 1)
    long_enough = fixes.times[last] - fixes.times >= seconds(settings.port_stay_h)
    first = first[long_enough & (fixes.vessel[last] == fixes.vessel)]
    first = first[fixes.apart_nm(first, last[first]) <= settings.port_radius_nm]
    first = first[shore_distance_nm(fixes.lat[first], fixes.lon[first]) <= settings.near_coast_nm]
    for step in range(1, int((last[first] - first).max(initial=0))):
        first = first[fixes.apart_nm(first, np.minimum(first + step, last[first])) <= settings.port_radius_nm]
    return np.cumsum(np.bincount(first, minlength=count) - np.bincount(last[first], minlength=count)) > 0


def never_move(fixes: Fixes, settings: TrackSettings) -> Bools:
    """The fixes of reporters that have kept one place for so long that they are fixed platforms."""
    starts = changes(fixes.vessel)
    which, firsts = np.cumsum(starts) - 1, np.flatnonzero(starts)
    # A degree of latitude is 60 nm, which settles nearly every fix of a ship.
    strays = 60 * np.abs(fixes.lat - fixes.lat[firsts[which]]) > settings.port_radius_nm
    near = np.flatnonzero(~strays)
    strays[near] = fixes.apart_nm(near, firsts[which[near]]) > settings.port_radius_nm
    lasted_h = fixes.hours[np.roll(starts, -1)] - fixes.hours[firsts]
    return ((np.bincount(which, weights=strays) == 0) & (lasted_h >= 24 * settings.fixed_platform_days))[which]


@dataclass(frozen=True, eq=False)
class Track:
    voyage: str
    vessel: str
    ended: bool
    """Whether the file or the log shows its end. Silence alone is judged later, against the whole workspace."""
    path: SailedPath
    remaining_h: float = 0
    warning: str | None = None
    """Why its start or end is in doubt."""
    window_h: tuple[float, float] | None = None
    """A declared voyage's first moment, and the first that is no longer its own."""


def split_into_voyages(
    vessels: Sequence[str],
    vessel: Ints,
    hours: Floats,
    fixes: Fixes,
    is_ship: Bools,
    transports: Mapping[str, Sequence[Transport]],
    settings: Settings,
) -> tuple[list[Track], Ints, Bools]:
    """The tracks; and for each report, its index in those or `NO_TRACK`, and whether she was in port.

    `vessel` and `hours` are by report, and `is_ship` by vessel: a buoy or a platform makes no passages.
    """
    times, track = timeline(vessel, hours), np.full(len(hours), NO_TRACK)
    leaves_in_port = port_legs(fixes, settings.tracks)
    comes_in_port = np.roll(leaves_in_port, 1)
    first = changes(fixes.vessel)
    silence = ~first & (np.diff(fixes.hours, prepend=0) > settings.tracks.silence_h)

    def logged(rows: slice) -> SailedPath:
        assumed, in_port = silence[rows].copy(), comes_in_port[rows].copy()
        assumed[:1] = in_port[:1] = False
        return SailedPath(fixes.hours[rows], fixes.lat[rows], fixes.lon[rows], assumed, in_port)

    tracks, fix_track = [], np.full(len(fixes.hours), NO_TRACK)
    resumes = silence | (comes_in_port & ~leaves_in_port)
    by_vessel = zip(vessels, spans(vessel, len(vessels)), spans(fixes.vessel, len(vessels)), strict=True)
    for code, (name, rows, fixed) in enumerate(by_vessel):
        log = ShipReports(
            fixes.hours[fixed], fixes.lat[fixed], fixes.lon[fixed], resumes[fixed], hours[rows].max(initial=-np.inf)
        )
        for window in windows(transports.get(name, ()), log, settings.tracks):
            span = timeline(code, [window.start_h, window.stop_h])
            own, own_fixes = slice(*np.searchsorted(times, span)), slice(*np.searchsorted(fixes.times, span))
            track[own] = fix_track[own_fixes] = len(tracks)
            path, remaining_h = logged(own_fixes), 0.0
            if own.stop > own.start:
                path, remaining_h = sailed_path(window, path, (hours[own][0], hours[own][-1]), settings.tracks)
            window_h = window.start_h, window.stop_h
            tracks.append(Track(window.transport.id, name, window.ended, path, remaining_h, window.warning, window_h))

    # The fix on arrival ends one passage and the fix on departure starts the next; those between are in neither.
    moored = (comes_in_port | first | silence) & (leaves_in_port | np.roll(first | silence, -1))
    moored &= comes_in_port | leaves_in_port
    free = (fix_track == NO_TRACK) & ~moored & is_ship[fixes.vessel] & ~never_move(fixes, settings.tracks)
    opens = free & (first | silence | comes_in_port | ~np.roll(free, 1))
    closes = free & (np.roll(opens | ~free, -1) | np.roll(first, -1))
    fix_track[free] = len(tracks) + np.cumsum(opens)[free] - 1
    is_last, declared = np.roll(first, -1), {each.voyage for each in tracks}
    for start, end in zip(np.flatnonzero(opens).tolist(), np.flatnonzero(closes).tolist(), strict=True):
        name = vessels[int(fixes.vessel[start])]
        voyage = _passage_id(name, fixes.hours[start], declared)
        tracks.append(Track(voyage, name, not is_last[end], logged(slice(start, end + 1))))

    # A report that is not a fix belongs with the nearest one: to the same passage, or to the same stay in port.
    # In a log of noon reports that is a day away, and a wrong position must not cost a report its passage.
    passage = np.where(free, fix_track, NO_TRACK)
    near_track = nearest_value(fixes.times, passage, times, settings.tracks.silence_h, NO_TRACK)
    in_port = nearest_value(fixes.times, moored, times, settings.comparison.coverage_h, False)
    return tracks, np.where(track == NO_TRACK, near_track, track), in_port


def rejected_passages(
    vessels: Sequence[str], fixes: Fixes, tracks: Sequence[Track], settings: TrackSettings
) -> tuple[Ints, list[Track]]:
    """The passages whose every report is rejected, as tracks of no length after `tracks`, and each fix's own."""
    opens = changes(fixes.vessel) | (np.diff(fixes.hours, prepend=0) > settings.silence_h)
    taken, no, found = {each.voyage for each in tracks}, np.zeros(1, dtype=bool), []
    for first in np.flatnonzero(opens).tolist():
        own, name = slice(first, first + 1), vessels[int(fixes.vessel[first])]
        path = SailedPath(fixes.hours[own], fixes.lat[own], fixes.lon[own], no, no)
        found.append(Track(_passage_id(name, fixes.hours[first], taken), name, True, path))
    return len(tracks) + np.cumsum(opens) - 1, found


def _passage_id(vessel: str, start_h: float, taken: Container[str]) -> str:
    """A passage's id. It gets a suffix if that is taken, since a voyage's file is often named after its passage."""
    stamp = str(np.datetime_as_string(to_times(start_h), unit="m"))
    voyage = f"{vessel}-{stamp.replace('-', '').replace(':', '')}"
    return f"{voyage}-passage" if voyage in taken else voyage
