"""What a ship's track says about the dates in her log."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....models.core.arrays import Bools, Floats, Ints
from ....models.navigation.sphere import distance_nm

_UNDER_WAY_KN = (2, 35)
_SPEED_FACTOR = 2.5
_LONGEST_STEP_H = 120
NEAR_DATE_LINE_DEG = 160
_DATE_LINE_MISFIT_H = 8


@dataclass(frozen=True, eq=False)
class LoggedTrack:
    """The steps from each report to the same ship's next, in the order of the file."""

    reports: Bools
    ships: Ints
    lat: Floats
    lon: Floats

    @cached_property
    def steps(self) -> tuple[Ints, Ints]:
        rows = np.flatnonzero(self.reports)
        rows = rows[np.argsort(self.ships[rows], kind="stable")]
        same = self.ships[rows[:-1]] == self.ships[rows[1:]]
        return rows[:-1][same], rows[1:][same]

    @cached_property
    def run_nm(self) -> Floats:
        start, end = self.steps
        return distance_nm(self.lat[start], self.lon[start], self.lat[end], self.lon[end])

    def support(self, readings: list[Floats]) -> list[int]:
        """For each reading of the times, in hours, how many of the steps in dispute the ship could have sailed."""
        start, end = self.steps
        spans = [np.abs(hours[end] - hours[start]) for hours in readings]
        spans = [np.where(span > 0, span, np.nan) for span in spans]
        agreed = np.ptp(spans, axis=0) < 1e-6
        usual_h = _median(spans[0][agreed])
        usual_kn = _median((self.run_nm / spans[0])[agreed])
        under_way = usual_kn >= _UNDER_WAY_KN[0]
        low, high = (usual_kn / _SPEED_FACTOR, usual_kn * _SPEED_FACTOR) if under_way else _UNDER_WAY_KN
        counts = []
        for span in spans:
            sailed = (self.run_nm >= low * span) & (self.run_nm <= high * span) & (span <= _LONGEST_STEP_H)
            # With no track to go by, a log kept several times a day shows its order by going on through midnight.
            in_step = (span <= min(2 * usual_h, 23)) & (usual_h < 24) & ~(self.run_nm > high * span)
            counts.append(int(np.count_nonzero((sailed | in_step) & ~agreed)))
        return counts

    def date_line_days(self, hours_utc: Floats, offset_h: Floats) -> Floats:
        """The days to add to each time, where the date was changed at another moment than the zone.

        A ship repeats a day going east and skips one going west. Her zone should change by 24 hours just then;
        a zone from a setting never does, and one from the longitude does so at the crossing itself.
        """
        days = np.zeros(len(hours_utc))
        if not ((self.lon > NEAR_DATE_LINE_DEG).any() and (self.lon < -NEAR_DATE_LINE_DEG).any()):
            return days
        usable = np.flatnonzero(self.reports & np.isfinite(hours_utc + offset_h))
        usable = usable[np.argsort(self.ships[usable], kind="stable")]
        for rows in np.split(usable, np.flatnonzero(np.diff(self.ships[usable])) + 1):
            if len(rows) > 2:
                days[rows] = _one_ships_days(self.lat[rows], self.lon[rows], hours_utc[rows], offset_h[rows])
        return days


def _one_ships_days(lat: Floats, lon: Floats, hours: Floats, offset_h: Floats) -> Floats:
    nothing = np.zeros(len(hours))
    placed = np.flatnonzero(np.isfinite(lon))
    if len(placed) < 2:
        return nothing
    east = np.unwrap(lon[placed], period=360)
    crossings = (east[-1] + 180) // 360 - (east[0] + 180) // 360
    lat, lon = (np.interp(np.arange(len(hours)), placed, values) for values in (lat[placed], east))
    run, span = distance_nm(lat[:-1], lon[:-1], lat[1:], lon[1:]), np.diff(hours)
    speed = _median(run[span > 0] / span[span > 0])
    if not (speed >= _UNDER_WAY_KN[0] and np.median(span) > 0):
        return nothing
    change = np.clip(np.round((run / speed - span) / 24), -1, 1)
    fits = (np.abs(run / speed - span - 24 * change) <= _DATE_LINE_MISFIT_H) & (span + 24 * change > 0)
    near = np.abs(lon[1:] % 360 - 180) <= 180 - NEAR_DATE_LINE_DEG
    days = np.concatenate([[0], np.cumsum(change * (fits & near))])
    owed = crossings + np.round((offset_h[-1] - offset_h[0]) / 24)
    return days if days[-1] == owed and (np.abs(offset_h - 24 * days) <= 14).all() else nothing


def _median(values: Floats) -> float:
    known = values[np.isfinite(values)]
    return float(np.median(known)) if len(known) else np.nan
