"""The reports of some voyages, and which of their values count."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from ...models.core.arrays import Bools, Floats, Ints
from ...models.core.units import HOUR_S
from ...models.logs.columns import ACCELERATIONS, AMPLITUDES, COVERS, TIME, WAVE_SYSTEMS, WAVES, WINDS
from ...models.logs.flags import LEFT_OUT
from ...models.navigation.clock import month_of, to_hours
from ...models.navigation.sphere import distance_nm
from ...models.seakeeping.statistics import MEAN_PER_SIGNIFICANT
from ...models.settings import Settings
from ...models.voyage.quantities import QUANTITIES
from ..motions.sea_states import logged_column
from ..quality.usable import HEIGHTS, corrected, flagged_values, values_without
from ..timeline import nearest, spans, timeline
from ..transport import Transport

Values = Mapping[str, Floats]
"""The log's columns and `wave_height_m`, with a value for each report."""

ByTrack = Sequence[Transport | None]
"""Each track's declared voyage, or None for a passage that was only detected."""

SIGNIFICANT = {
    "roll_deg": "roll_significant_deg",
    "pitch_deg": "pitch_significant_deg",
    "heave_m": "heave_significant_m",
}
MOTIONS = tuple(name for name in AMPLITUDES if name not in SIGNIFICANT.values())

WAVES_ROW, WIND_ROW = "waves_row", "wind_row"
"""Two extra columns of `conditions`: the rows that the waves and the wind come from."""

_LONGEST_INTERVAL_H = 25
"""A day on which the clocks are put back."""


class Logbook:
    """The current reports of some voyages, in order of `track` and time. Each array has a row for each report.

    A value is `logged` as the log gives it, `usable` if no flag leaves it out, and `counted` if it is usable and no
    measurement replaces it. Only counted values reach a verdict.
    """

    def __init__(
        self, reports: pd.DataFrame, flags: pd.DataFrame, settings: Settings, transports: ByTrack = ()
    ) -> None:
        self.reports, self.flags, self.settings = reports, flags, settings
        self.ids: Ints = reports.index.to_numpy()
        self.track: Ints = reports["track"].to_numpy()
        self.area: Ints = reports["area"].to_numpy(dtype=np.int64)
        self.hours = to_hours(reports[TIME])
        self.times = timeline(self.track, self.hours)
        self.condition: Ints = np.ones(len(reports), dtype=np.int64)
        """The number of the loading condition that she was in."""
        for transport, own in zip(transports, spans(self.track, len(transports)), strict=True):
            for loaded, held in transport.conditions_at(self.hours[own]) if transport and transport.later else ():
                self.condition[own][held] = loaded.condition_number
        self.measured: Bools = reports["measured"].to_numpy()
        self.in_port: Bools = reports["in_port"].to_numpy()
        correction = settings.quality.visual_correction
        self.usable = corrected(values_without(reports, flags, LEFT_OUT), self.measured, correction)
        observed = {quantity.observed for quantity in QUANTITIES.values()}
        columns = {name for name in (*observed, *SIGNIFICANT.values()) if name and name != WAVES}
        self._logged = corrected(values_without(reports, flags, (), columns), self.measured, correction)
        self._doubtful = flagged_values(reports.index, flags, ("doubtful",))

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def month(self) -> Ints:
        return month_of(self.hours)

    @cached_property
    def in_last_day(self) -> Bools:
        """The reports of the 24 hours up to their voyage's last. Yesterday's noon report is not one of them."""
        last = np.searchsorted(self.track, self.track, side="right") - 1
        return self.times > self.times[last] - 24 * HOUR_S

    @cached_property
    def interval_s(self) -> Floats:
        """The time that each report covers: as stated, or else since the last one of its kind, or else to the next."""
        since_h = np.full(len(self), np.nan)
        # A report of the position alone does not start a new interval.
        has_data = np.logical_or.reduce([np.isfinite(self.logged(name)) for name in (WAVES, *MOTIONS, *ACCELERATIONS)])
        for kind in (has_data & self.measured, has_data & ~self.measured):
            if kind.any():
                steps_h = np.diff(self.times[kind]) / HOUR_S
                steps_h[(steps_h <= 0) | (steps_h > _LONGEST_INTERVAL_H)] = np.nan
                since_h[kind] = first_known(np.append(np.nan, steps_h), np.append(steps_h, np.nan))
        since_h = np.nan_to_num(since_h, nan=self.settings.comparison.report_interval_h)
        return HOUR_S * np.where(self.usable["interval_h"] > 0, self.usable["interval_h"], since_h)

    @cached_property
    def made_good_kn(self) -> Floats:
        """Her speed between the fixes on either side of each report, each an hour or more away if there is one."""
        fixes = np.flatnonzero(np.isfinite(self.usable["lat"] + self.usable["lon"]))
        if not len(fixes):
            return np.full(len(self), np.nan)
        first, end = (np.searchsorted(self.track[fixes], self.track, side) for side in ("left", "right"))
        before = np.searchsorted(self.times[fixes], self.times - HOUR_S, "right") - 1
        after = np.searchsorted(self.times[fixes], self.times + HOUR_S)
        ends = [fixes.take(each.clip(first, end - 1), mode="clip") for each in (before, after)]
        hours = self.hours[ends[1]] - self.hours[ends[0]]
        run_nm = distance_nm(*(self.usable[name][rows] for rows in ends for name in ("lat", "lon")))
        return run_nm / np.where(hours >= 1, hours, np.nan)

    def logged(self, column: str) -> Floats:
        return with_significant(self._logged, column)

    def counted(self, column: str) -> Floats:
        """A column's usable values, without the visual ones that have a usable measured one beside them."""
        values, replaced = with_significant(self.usable, column), self.replaced_by_measurement(column)
        return np.where(replaced, np.nan, values) if replaced.any() else values

    def replaced_by_measurement(self, column: str) -> Bools:
        """The visual reports that have a usable measured value of a column beside them."""
        measured = self.times[self.measured & np.isfinite(with_significant(self.usable, column))]
        return ~self.measured & (nearest(measured, self.times, self.settings.comparison.prefer_measured_h) >= 0)

    def doubtful(self, column: str) -> Bools:
        """The reports in which a column has a flag that is only doubtful, so that it still counts."""
        parts = HEIGHTS if column == WAVES else (column, SIGNIFICANT.get(column, column))
        return np.logical_or.reduce([self._doubtful[name] for name in parts])

    @cached_property
    def conditions(self) -> dict[str, Floats]:
        """Each report's weather and motions: the counted values, with gaps filled from the nearest report."""
        return self.completed(self.usable | {name: self.counted(name) for name in (WAVES, *WINDS, *MOTIONS)})

    def origin(self, column: str, conditions: Values | None = None) -> Ints:
        """For each report, the one that a column of its conditions comes from."""
        rows, own = WAVES_ROW if column == WAVES else WIND_ROW if column in WINDS else None, np.arange(len(self))
        return first_known((conditions or self.conditions)[rows], own.astype(float)).astype(np.int64) if rows else own

    def completed(self, counted: Values) -> dict[str, Floats]:
        """The values, with the waves, wind, heading and speed that a report lacks taken from the nearest one.

        Instruments keep logs of their own, so one moment's values may lie in several rows. `counted` has no
        `wave_height_m` where a measurement replaces the waves, but still has their parts.
        """
        values, reach_h = dict(counted), self.settings.design.sea_state_h
        for name, column in ((WAVES_ROW, WAVES), (WIND_ROW, "wind_speed_kn")):
            values[name] = np.where(np.isnan(values[column]), np.nan, np.arange(len(self)))
        self._give_directions(values)
        replaced = np.isnan(values[WAVES]) & self.replaced_by_measurement(WAVES)
        if replaced.any():
            values |= {name: np.where(replaced, np.nan, values[name]) for name in COVERS[WAVES]}
        moved = has_motion(values)
        needs_waves = moved & (replaced | (self.measured & np.isnan(self.logged(WAVES))))
        self.borrow(values, needs_waves, WAVES, (WAVES_ROW, *COVERS[WAVES]), reach_h)
        needing = moved | np.isfinite(values[WAVES])
        self.borrow(values, needing, "wind_speed_kn", (WIND_ROW, "wind_max_kn"), reach_h)
        for name in ("wind_from_deg", "heading_deg", "speed_kn"):
            self.borrow(values, needing, name, (), reach_h)
        return values

    def borrow(
        self, values: dict[str, Floats], needing: Bools, column: str, along: Sequence[str], reach_h: float
    ) -> None:
        """Fill a column, and the gaps in those that go `along` with it, from the nearest report that has it."""
        lacks = np.isnan(values[column])
        rows, donors = self.paired(needing & lacks, ~lacks, reach_h)
        for name in (column, *along) if len(rows) else ():
            values[name] = filled = values[name].copy()
            filled[rows] = first_known(filled[rows], filled[donors])

    def _give_directions(self, values: dict[str, Floats]) -> None:
        """Give a measured height with no direction the nearest visual sea and swell, scaled to that height."""
        if not self.measured.any():
            return
        directed = np.isfinite([values[f"{system}_from_deg"] for system in WAVE_SYSTEMS]).any(axis=0)
        needing = self.measured & np.isfinite(values["total_height_m"]) & ~directed
        seen_m = np.sqrt(np.nansum([values[name] ** 2 for name in HEIGHTS], axis=0))
        rows, donors = self.paired(needing, ~self.measured & directed & (seen_m > 0), self.settings.design.sea_state_h)
        for name in COVERS[WAVES] if len(rows) else ():
            scale = values[WAVES][rows] / seen_m[donors] if name.endswith("_m") else 1
            values[name] = filled = values[name].copy()
            filled[rows] = filled[donors] * scale

    def paired(self, needing: Bools, having: Bools, reach_h: float) -> tuple[Ints, Ints]:
        """The rows of `needing` that have a row of `having` within reach, and for each the nearest such row."""
        rows, donors = np.flatnonzero(needing), np.flatnonzero(having)
        found = nearest(self.times[donors], self.times[rows], reach_h)
        return rows[found >= 0], donors[found[found >= 0]]


def first_known(*choices: Floats) -> Floats:
    """For each report, the first of the values that is not NaN."""
    values = choices[0]
    for other in choices[1:]:
        values = np.where(np.isnan(values), other, values)
    return values


def has_motion(values: Values) -> Bools:
    return np.logical_or.reduce([np.isfinite(values[name]) for name in (*MOTIONS, *ACCELERATIONS, "heel_deg")])


def with_significant(values: Values, column: str) -> Floats:
    """A column's values. A missing mean amplitude is derived from the significant one, if that is logged."""
    if column not in SIGNIFICANT:
        return values[column]
    return first_known(values[column], values[SIGNIFICANT[column]] * MEAN_PER_SIGNIFICANT)


def main_period_s(values: Values) -> Floats:
    """The period of each report's highest wave system."""
    highest_m = period_s = np.array(-np.inf)
    for system in WAVE_SYSTEMS:
        height_m = np.nan_to_num(logged_column(values, f"{system}_height_m"), nan=-1)
        period_s = np.where(height_m > highest_m, logged_column(values, f"{system}_period_s"), period_s)
        highest_m = np.maximum(height_m, highest_m)
    return np.where(period_s > 0, period_s, np.nan)
