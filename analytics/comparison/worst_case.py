"""The highest that flagged values could be. These never count, but no verdict is `within` if one would exceed."""

from functools import cached_property

import numpy as np
import pandas as pd

from ...models.core.arrays import Bools, Floats, Ints
from ...models.logs.columns import ACCELERATIONS, AMPLITUDES, COLUMNS, COVERS, MAGNITUDES, TIME, WAVES, WINDS
from ...models.logs.flags import LEFT_OUT
from ..quality.ranges import MEANS_AND_MAXIMA
from ..quality.usable import HEIGHTS, corrected, flagged_values, has_flag, values_without
from ..quality.waves import beyond_the_wind
from .logbook import MOTIONS, SIGNIFICANT, WAVES_ROW, Logbook, has_motion, with_significant

NO_FLAG = -1

_ANY_TIME_H = 1e6
_ONE_SYSTEM_DEG = 30
_WITH_THE_WAVES = (WAVES_ROW, *COVERS[WAVES], *WINDS, "wind_from_deg", "heading_deg", "speed_kn")


class WorstCase:
    """A logbook with its left-out values put back, and each value at the highest that a flag says it could be.

    A value stays out if an analyst rejected it, or if its own report contradicts it. So does a wrong period, direction
    or speed: without it a response is taken at the worst.
    """

    def __init__(self, book: Logbook) -> None:
        self._book, flags = book, book.flags
        restorable = flags["column_name"].isin([TIME, WAVES, *MAGNITUDES])
        restorable &= ~flags["code"].isin(["rejected", "total_below_parts"])
        self._has_figure = np.isfinite(flags["could_be"].to_numpy(float))
        self._flag_rows: Ints = book.reports.index.get_indexer(pd.Index(flags["report_id"]))
        self._restored = (flags["severity"].isin(LEFT_OUT) & restorable).to_numpy() | self._crossing_swells()
        self._raises = (self._has_figure | self._restored) & (self._flag_rows >= 0)
        self._unzoned = has_flag(book.reports.index, flags, "assumed_zone")

    def worst(self, column: str) -> Floats:
        """A column at its highest. A measurement replaces a visual value only if both have a known time zone."""
        values, replaced = with_significant(self._values, column), self._book.replaced_by_measurement(column)
        if not replaced.any():
            return values
        unzoned_instrument = self._unzoned & self._book.measured & np.isfinite(values)
        unsure = self._unzoned | np.isin(self._book.track, self._book.track[unzoned_instrument])
        return np.where(replaced & ~unsure, np.nan, values)

    @cached_property
    def conditions(self) -> dict[str, Floats]:
        """Each report's weather and motions at their highest.

        Motions with no waves near them take the nearest weather, however far off. So does a wind above that weather's.
        """
        book = self._book
        values = book.completed(self._values | {name: self.worst(name) for name in (WAVES, *WINDS, *MOTIONS)})
        needing, wind_kn = has_motion(values), np.fmax(*(values[name] for name in WINDS))
        rows, donors = book.paired(
            np.isfinite(wind_kn) & np.isnan(values[WAVES]), np.isfinite(values[WAVES]), _ANY_TIME_H
        )
        needing[rows[wind_kn[rows] > np.nan_to_num(wind_kn[donors])]] = True
        book.borrow(values, needing, WAVES, _WITH_THE_WAVES, _ANY_TIME_H)
        # No calculation holds for a value that cannot be, and the highest that can is enough to raise the doubt.
        highest = {name: COLUMNS[name].high for name in MAGNITUDES} | {WAVES: COLUMNS["total_height_m"].high}
        return values | {
            name: np.minimum(values[name], high) for name, high in highest.items() if (values[name] > high).any()
        }

    def flag_on(self, column: str) -> Ints:
        """For each report, the flag by which that column could be higher, as a row of the flags, or `NO_FLAG`."""
        names = (WAVES, *HEIGHTS) if column == WAVES else (column, SIGNIFICANT.get(column, column))
        chosen = np.flatnonzero(self._raises & self._book.flags["column_name"].isin([TIME, *names]).to_numpy())
        found = np.full(len(self._book), NO_FLAG)
        # Of several on one report the last is kept: that with the highest figure, or else one that leaves a value out.
        could_be = np.nan_to_num(self._book.flags["could_be"].to_numpy(float)[chosen])
        chosen = chosen[np.argsort(could_be, kind="stable")]
        found[self._flag_rows[chosen]] = chosen
        return found

    @cached_property
    def flag_on_conditions(self) -> Ints:
        """For each report, the flag by which any of its conditions could be higher, or `NO_FLAG`."""
        found = np.full(len(self._book), NO_FLAG)
        for column in (WAVES, *ACCELERATIONS, *MOTIONS, *WINDS):
            rows = (found == NO_FLAG) & (self.conditions[column] > np.nan_to_num(self._book.conditions[column]))
            if rows.any():
                found[rows] = self.flag_on(column)[self._book.origin(column, self.conditions)[rows]]
        return found

    def _crossing_swells(self) -> Bools:
        """The flags of swells that are taken for a copy of the sea, though they come from elsewhere."""
        flags, reports = self._book.flags, self._book.reports
        copied = ((flags["code"] == "swell_copied") & (flags["severity"] == "doubtful")).to_numpy()
        crossing = np.zeros(len(flags), dtype=bool)
        for swell in ("swell", "swell2"):
            own = copied & (flags["column_name"] == f"{swell}_height_m").to_numpy() & (self._flag_rows >= 0)
            apart_deg = (reports[f"{swell}_from_deg"] - reports["sea_from_deg"]).to_numpy()[self._flag_rows[own]]
            crossing[own] = np.abs((apart_deg + 180) % 360 - 180) > _ONE_SYSTEM_DEG
        return crossing

    @cached_property
    def _values(self) -> dict[str, Floats]:
        book = self._book
        rows = np.unique(self._flag_rows[self._raises])
        if len(rows) == 0:
            return book.usable
        worst = corrected(self._at_worst(rows), book.measured[rows], book.settings.quality.visual_correction)
        values = dict(book.usable)
        for name, own in worst.items():
            if not np.array_equal(own, values[name][rows], equal_nan=True):
                values[name] = values[name].copy()
                values[name][rows] = own
        return values

    def _at_worst(self, rows: Ints) -> dict[str, Floats]:
        flags, reports = self._book.flags, self._book.reports.iloc[rows]
        left_out, remaining = flagged_values(reports.index, flags, LEFT_OUT), flags[~self._restored]
        logged = {name: reports[name].to_numpy() for name in COLUMNS}
        values = logged | {name: np.where(logged[name] < 0, np.nan, logged[name]) for name in MAGNITUDES}
        # A motion with a sign is one to the other side, unless it is a mark for "missing" such as -999.
        values |= {
            name: np.where(logged[name] < -COLUMNS[name].high, np.nan, np.abs(logged[name])) for name in AMPLITUDES
        }
        could_be: dict[str, Floats] = {}
        figures = flags[self._has_figure & (self._flag_rows >= 0)]
        place = reports.index.get_indexer(pd.Index(figures["report_id"]))
        for column, own in figures.groupby("column_name").indices.items():
            could_be[str(column)] = most = np.full(len(rows), np.nan)
            np.fmax.at(most, place[own], figures["could_be"].to_numpy(float)[own])
        other_m = could_be.pop(WAVES, np.full(len(rows), np.nan))

        def highest(name: str) -> Floats:
            return np.fmax(values[name], could_be.get(name, np.nan))

        contradicted = {mean: ~left_out[most] & (highest(most) < logged[mean]) for mean, most in MEANS_AND_MAXIMA}
        quality = self._book.settings.quality
        contradicted["sea_height_m"] |= beyond_the_wind(logged["sea_height_m"], highest("wind_speed_kn"), quality)
        values |= {name: np.where(left_out[name] & own, np.nan, values[name]) for name, own in contradicted.items()}
        table = pd.DataFrame(values | {name: highest(name) for name in could_be}, index=reports.index)

        whole = values_without(table, remaining, LEFT_OUT)
        # A total is used alone, but not where it hides parts that are in doubt and higher.
        parts = values_without(table.assign(total_height_m=np.nan), remaining, LEFT_OUT)
        sure_parts_m = values_without(reports.assign(total_height_m=np.nan), flags, LEFT_OUT, ())[WAVES]
        hidden = (parts[WAVES] > whole[WAVES]) & ~(parts[WAVES] <= sure_parts_m)
        whole |= {name: np.where(hidden, parts[name], whole[name]) for name in (WAVES, *COVERS[WAVES])}
        # Waves that are not the report's own have a height, and nothing else.
        other = other_m > np.nan_to_num(whole[WAVES])
        whole |= {name: np.where(other, np.nan, whole[name]) for name in COVERS[WAVES]}
        return whole | {name: np.where(other, other_m, whole[name]) for name in (WAVES, "total_height_m")}
