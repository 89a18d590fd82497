"""Mistyped dates. Each ship is judged by her own reports, so the result is the same in any batch of ships.

`stray_dates` finds those that a file's order shows. `probable_times` finds those that her track or her declared voyage
shows, in whichever file: a spell that lies apart in time, and with another year or month continues a longer one.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from ...models.core.arrays import Bools, Floats, Ints
from ...models.logs.columns import TIME
from ...models.logs.flags import details, flags_on
from ...models.navigation.clock import to_hours, to_times
from ...models.navigation.sphere import chord_to_nm, distance_nm, unit_vectors
from ...models.settings import Settings
from ...models.settings.logs import QualitySettings
from ..timeline import changes, nearest, timeline
from ..tracks.declared import RoutePlan
from ..tracks.identity import is_shared
from ..transport import Transport
from .position_outliers import POSITION_SLACK_NM, SPEED_FACTOR

MOST_STRAYS = 8
"""More reports than this, close together in time, are never taken to have a mistyped date."""
_LIFETIME_YEARS = 25
_WITNESS_H = 48
_YEAR_DAYS = 365.25
_YEAR_SLIP_DAYS = 3
"""With its year corrected, a report lies this close to the one on the next line."""

_YEARS = [sign * 12 * count for count in range(1, 25) for sign in (-1, 1)]
_MONTHS = [sign * count for count in (*range(1, 12), 13) for sign in (-1, 1)]
_SWAPPED = 0
"""In the place of a count of months: the day and the month have changed places."""
_UNDER_WAY_KN = 3
_BASELINE_H = 6
"""Her speed and course are taken over at least this long."""
_SAME_PLACE_NM = 1


def stray_dates(reports: pd.DataFrame, settings: QualitySettings) -> pd.DataFrame:
    """Flags on a few reports that are far in time from the ship's others in their file, and out of sequence there."""
    ids, days = reports.index.to_numpy(), to_hours(reports[TIME]) / 24
    vessel = pd.factorize(reports["vessel"])[0]
    order = np.lexsort((ids, vessel))
    ids, days, vessel, file_id = ids[order], days[order], vessel[order], reports["file_id"].to_numpy()[order]
    log = np.cumsum((np.diff(vessel, prepend=-1) != 0) | (np.diff(file_id, prepend=-1) != 0))
    leaps = (np.abs(np.diff(days)) > settings.stray_date_days) & (vessel[1:] == vessel[:-1])
    suspect = np.isin(vessel, vessel[1:][leaps])
    if not suspect.any():
        return flags_on([], TIME, "stray_date")
    order, ids, days, vessel, log = order[suspect], ids[suspect], days[suspect], vessel[suspect], log[suspect]
    beside = _out_of_sequence(log, days, settings)
    places = reports[["lat", "lon", "file_id"]].take(order)
    beside[_on_her_track(np.flatnonzero(beside >= 0), places, vessel, days, settings)] = -1
    beside = np.where(beside >= 0, beside, _long_after(vessel, days))
    rows = np.flatnonzero(beside >= 0)
    other = np.datetime_as_string(reports[TIME].to_numpy()[order[beside[rows]]], unit="D")
    why = details("It is {:,.0f} days from the report beside it, of {}.", np.abs(days - days[beside])[rows], other)
    return flags_on(ids[rows], TIME, "stray_date", why)


def _spells(group: Ints, days: Floats, gap_days: float) -> tuple[Ints, Ints]:
    """Each report's spell of reporting, numbered in order of group and time, and the rows in that order."""
    order = np.lexsort((days, group))
    opens = (np.diff(group[order], prepend=-1) != 0) | (np.diff(days[order], prepend=0) > gap_days)
    spell = np.empty(len(days), dtype=np.int64)
    spell[order] = np.cumsum(opens) - 1
    return spell, order


def _out_of_sequence(log: Ints, days: Floats, settings: QualitySettings) -> Ints:
    """For each report with a mistyped date, the row beside it that shows it; for the others, -1.

    A short spell is mistyped if it interrupts a longer one. Anywhere else it may be a new voyage, and is
    mistyped only if it is out by whole years or by a ship's lifetime.
    """
    spell, _ = _spells(log, days, settings.stray_date_days)
    size = np.bincount(spell)[spell]
    first = np.flatnonzero(np.diff(spell, prepend=-1))
    last = np.append(first[1:], len(spell)) - 1
    before, after = np.maximum(first - 1, 0), np.minimum(last + 1, len(spell) - 1)

    def outnumbered(other: Ints) -> Bools:
        return (log[other] == log[first]) & (size[other] > size[first]) & (size[first] <= MOST_STRAYS)

    def years_out(own: Ints, other: Ints) -> Bools:
        years = np.abs(days[own] - days[other]) / _YEAR_DAYS
        whole = (years > 0.5) & (np.abs(years - years.round()) * _YEAR_DAYS <= _YEAR_SLIP_DAYS)
        return outnumbered(other) & (whole | (years > _LIFETIME_YEARS))

    interrupts = outnumbered(before) & (spell[before] == spell[after])
    beside = np.select([interrupts | years_out(first, before), years_out(last, after)], [before, after], -1)
    return np.repeat(beside, last - first + 1)


def _on_her_track(rows: Ints, reports: pd.DataFrame, vessel: Ints, days: Floats, settings: QualitySettings) -> Ints:
    """Those of the rows whose date is confirmed by another file, which has the ship close by at about that time."""
    lat, lon, file_id = (reports[name].to_numpy() for name in ("lat", "lon", "file_id"))
    confirmed = np.zeros(len(rows), dtype=bool)
    for index, row in enumerate(rows.tolist()):
        own = slice(*np.searchsorted(vessel, [vessel[row], vessel[row] + 1]))
        apart_h = np.where(
            (file_id[own] != file_id[row]) & np.isfinite(lat[own]), 24 * np.abs(days[own] - days[row]), np.inf
        )
        other, hours = own.start + int(apart_h.argmin()), apart_h.min()
        reach_nm = settings.least_speed_limit_kn * hours + POSITION_SLACK_NM
        confirmed[index] = hours <= _WITNESS_H and distance_nm(lat[row], lon[row], lat[other], lon[other]) <= reach_nm
    return rows[confirmed]


def _long_after(vessel: Ints, days: Floats) -> Ints:
    """Like `_out_of_sequence`, for a few reports long after all the ship's others: they may be a file's only ones."""
    spell, order = _spells(vessel, days, _LIFETIME_YEARS * _YEAR_DAYS)
    sizes = np.bincount(spell)
    size, earlier = sizes[spell], np.maximum(spell - 1, 0)
    before = order[np.cumsum(sizes) - 1][earlier]
    strays = (vessel[before] == vessel) & (size < sizes[earlier]) & (size <= MOST_STRAYS)
    return np.where(strays, before, -1)


def probable_times(
    reports: pd.DataFrame, left_out: Bools, transports: Mapping[str, Sequence[Transport]], settings: Settings
) -> pd.Series:
    """By report, the time that was probably meant, in hours since 1970. `reports` are in order of vessel and time."""
    own = reports.loc[~left_out & ~is_shared(reports["vessel"]), ["vessel", TIME, "lat", "lon", "file_id"]]
    if own.empty:
        return pd.Series([], dtype=float)
    spells = _Spells(own, transports, settings)
    meant_h = np.full(len(own), np.nan)
    rows = np.flatnonzero(spells.suspect[spells.number])
    for months in (*_YEARS, *_MONTHS, _SWAPPED):
        if len(rows) == 0:
            break
        hours = _moved(spells.hours[rows], months)
        fits = spells.continue_the_track(rows, hours, by_years=months in _YEARS)
        meant_h[rows[fits]] = hours[fits]
        rows = rows[~fits]
    for first, hours in spells.on_an_unreported_route():
        if np.isnan(meant_h[first]):
            meant_h[first : first + len(hours)] = hours
    return pd.Series(meant_h, own.index).dropna()


def misdated_flags(meant_h: pd.Series) -> pd.DataFrame:
    meant = np.datetime_as_string(to_times(meant_h.to_numpy()), unit="D")
    return flags_on(meant_h.index, TIME, "stray_date", details("It fits her track or her voyage on {}.", meant))


def _moved(hours: Floats, months: int) -> Floats:
    """The same day and time, some months later. 29 February becomes 1 March."""
    times = to_times(hours)
    month = times.astype("datetime64[M]")
    if months != _SWAPPED:
        return to_hours(month + months + (times - month))
    day, year = times.astype("datetime64[D]"), times.astype("datetime64[Y]")
    days_in, months_in = (day - month).astype(int), (month - year).astype(int)
    swapped = (year.astype("datetime64[M]") + days_in).astype("datetime64[D]") + months_in + (times - day)
    return np.where(days_in < 12, to_hours(swapped), hours)


class _Spells:
    """Runs of one ship's reports with no long silence in them."""

    def __init__(
        self, reports: pd.DataFrame, transports: Mapping[str, Sequence[Transport]], settings: Settings
    ) -> None:
        self.reports, self.transports, self.settings = reports, transports, settings
        self.hours = to_hours(reports[TIME])
        self._vessel, self._names = pd.factorize(reports["vessel"])
        self._times = timeline(self._vessel, self.hours)
        self._place: tuple[Floats, Floats] = reports["lat"].to_numpy(), reports["lon"].to_numpy()
        self._gap_h = np.append(np.where(changes(self._vessel), np.inf, np.diff(self.hours, prepend=0)), np.inf)
        """The gap before each report, and after the last."""
        self._edges = np.flatnonzero(self._gap_h > settings.tracks.silence_h)
        self._size = np.diff(self._edges)
        self.number = np.repeat(np.arange(len(self._size)), self._size)
        """Each report's spell."""

    @cached_property
    def _voyages(self) -> list[tuple[Transport, int, int | None]]:
        """Each declared voyage, its ship, and the longest spell that reports in its planned time."""
        found = []
        for code, name in enumerate(self._names):
            for transport in self.transports.get(name, ()):
                start_h, silence_h = float(to_hours(transport.voyage.start)), self.settings.tracks.silence_h
                end_h = start_h + (transport.route.hours[-1] if transport.route else 0) + silence_h
                within = self.number[slice(*np.searchsorted(self._times, timeline(code, [start_h - silence_h, end_h])))]
                found.append((transport, code, int(within[self._size[within].argmax()]) if len(within) else None))
        return found

    @cached_property
    def _declared(self) -> Bools:
        """The spells whose dates a voyage's file confirms."""
        return np.isin(np.arange(len(self._size)), [spell for _, _, spell in self._voyages if spell is not None])

    @cached_property
    def suspect(self) -> Bools:
        """The spells to test: far from her other reports or alone in their files, and short or just after a voyage."""
        first, stop, vessel = self._edges[:-1], self._edges[1:], self._vessel
        gap_h = np.minimum(self._gap_h[first], self._gap_h[stop])
        follows_voyage = np.roll(self._declared, 1) & np.isfinite(self._gap_h[first])
        suspect = np.isfinite(gap_h) & ~self._declared & ((self._size <= MOST_STRAYS) | follows_voyage)
        apart = gap_h > 24 * self.settings.quality.stray_date_days
        if not (suspect & ~apart).any():
            return suspect
        in_file = pd.Series(self.number).groupby([vessel, self.reports["file_id"].to_numpy()])
        alone = (in_file.transform("min") == in_file.transform("max")).to_numpy()
        return suspect & (apart | np.logical_and.reduceat(alone, first))

    @cached_property
    def _fixes(self) -> tuple[Ints, Ints]:
        rows = np.flatnonzero(np.isfinite(np.add(*self._place)))
        return rows, self._times[rows]

    def continue_the_track(self, rows: Ints, hours: Floats, *, by_years: bool) -> Bools:
        """For the reports of some whole spells, whether at those times their spell joins one that has more weight."""
        (fixes, times), spell = self._fixes, self.number[rows]
        near = nearest(times, timeline(self._vessel[rows], hours), self.settings.tracks.silence_h)
        tried = (near >= 0) & (np.abs(hours - self.hours[rows]) > 24 * self.settings.quality.stray_date_days)
        if not tried.any():
            return tried
        fits = np.zeros(len(rows), dtype=bool)
        own, at = rows[tried], hours[tried]
        fits[tried] = self._outweighs(fixes[near[tried]], own, at, by_years=by_years)
        fits[tried] &= self._leads_to(near[tried], own, at, by_years=by_years)
        # A report with no position, or beyond the reach of the track's end, goes with the rest of its spell.
        against = tried & ~fits & np.isfinite(self._place[0][rows])
        return np.isin(spell, spell[fits]) & ~np.isin(spell, spell[against])

    def _outweighs(self, anchor: Ints, rows: Ints, hours: Floats, *, by_years: bool) -> Bools:
        theirs, own = self.number[anchor], self.number[rows]
        carries_on = hours[np.searchsorted(own, own)] > self.hours[self._edges[theirs + 1] - 1]
        # Of two short spells, the one that comes first on the track is as likely to be right.
        longer = (self._size[theirs] > self._size[own]) & ((self._size[theirs] > MOST_STRAYS) | carries_on)
        next_year = by_years & self._declared[theirs] & carries_on & (hours < self.hours[rows])
        return np.where(self._size[own] <= MOST_STRAYS, longer | self._declared[theirs], next_year)

    def _leads_to(self, near: Ints, rows: Ints, hours: Floats, *, by_years: bool) -> Bools:
        """Whether she would be there then. A ship may well be back after some months, so those ask for more."""
        (fixes, times), (lat, lon) = self._fixes, self._place
        anchor = fixes[near]
        before = fixes[np.maximum(np.searchsorted(times, times[near] - _BASELINE_H * 3600, side="right") - 1, 0)]
        after = fixes[np.minimum(np.searchsorted(times, times[near] + _BASELINE_H * 3600), len(fixes) - 1)]
        before, after = (np.where(self.number[each] == self.number[anchor], each, anchor) for each in (before, after))
        base_h, ahead_h = self.hours[after] - self.hours[before], hours - self.hours[anchor]
        has_speed = base_h > 0
        base_h = np.where(has_speed, base_h, 1)
        speed_kn = distance_nm(lat[before], lon[before], lat[after], lon[after]) / base_h
        apart_nm = distance_nm(lat[anchor], lon[anchor], lat[rows], lon[rows])

        def point(these: Ints) -> Floats:
            return unit_vectors(lat[these], lon[these])

        reckoned = point(anchor) + (point(after) - point(before)) * (ahead_h / base_h)[:, None]
        reckoned /= np.linalg.norm(reckoned, axis=1, keepdims=True)
        off_nm = chord_to_nm(np.linalg.norm(reckoned - point(rows), axis=1))
        holds_course = (speed_kn > _UNDER_WAY_KN) & (off_nm <= speed_kn * np.abs(ahead_h) / 2 + POSITION_SLACK_NM)
        # On a regular run she is often in the same place, but then has a report of her own for that time.
        unreported = np.abs(ahead_h) >= np.minimum(base_h / 4, _BASELINE_H)
        if not by_years:
            return holds_course & (unreported | (apart_nm <= _SAME_PLACE_NM))
        limit_kn = np.where(has_speed, SPEED_FACTOR * speed_kn, self.settings.quality.least_speed_limit_kn)
        in_reach = np.isnan(apart_nm) | (apart_nm <= limit_kn * np.abs(ahead_h) + POSITION_SLACK_NM)
        return holds_course | (in_reach & unreported & (self._size[self.number[rows]] <= MOST_STRAYS))

    def on_an_unreported_route(self) -> Iterator[tuple[int, Floats]]:
        """Short spells that keep to the plan of a voyage with no reports, a year off: the first row, and the times."""
        (lat, lon), rules = self._place, self.settings.tracks
        short = np.flatnonzero((self._size <= MOST_STRAYS) & ~self._declared)
        for transport, code, reported in self._voyages:
            if reported is not None or transport.route is None:
                continue
            plan, start_h = RoutePlan(transport.route), float(to_hours(transport.voyage.start))
            for spell in short[self._vessel[self._edges[short]] == code].tolist():
                first, stop = int(self._edges[spell]), int(self._edges[spell + 1])
                years = round((start_h - self.hours[first]) / (24 * _YEAR_DAYS))
                hours = _moved(self.hours[first:stop], 12 * years)
                # Only a slip of one year: a ship may sail the same route in the same week some years apart.
                if abs(years) != 1 or hours[0] < start_h or not np.isfinite(lat[first] + lon[first]):
                    continue
                due_h, off_nm = plan.progress(lat[first], lon[first], hours[0] - start_h)
                if off_nm <= rules.on_route_nm and abs(hours[0] - start_h - due_h) <= rules.silence_h:
                    yield first, hours
