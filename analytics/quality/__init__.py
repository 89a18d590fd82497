"""Checks that need a ship's other reports, and the analyst's overrides. They flag values, and change none."""

import numpy as np
import pandas as pd

from ...models.core.arrays import Bools, Floats, Ints
from ...models.logs.columns import TIME
from ...models.logs.flags import LEFT_OUT, join_flags
from ...models.logs.overrides import Overrides
from ...models.navigation.clock import to_hours
from ...models.settings import Settings
from ...models.settings.logs import QualitySettings
from ..timeline import nearest, timeline
from ..tracks.identity import is_shared
from .dates import stray_dates
from .decisions import Decisions, OverrideTargets, override_table
from .positions import jump_flags, position_flags
from .ranges import calms_with_direction, maxima_below_means, within_range
from .stuck import stuck_flags
from .usable import corrected, correction_flags, flagged_values, midnight_flags
from .waves import copied_swells, partial_flags, seas_without_wind, steep_waves, total_flags

__all__ = ["OverrideTargets", "check_reports", "check_rows", "corrected", "override_table"]


def check_reports(
    reports: pd.DataFrame,
    flags: pd.DataFrame,
    overrides: Overrides,
    settings: Settings,
    named: OverrideTargets | None = None,
) -> pd.DataFrame:
    """The flags so far, with those of these checks, as the analyst's overrides leave them.

    `reports` are current, and in order of vessel and time. Each check sees the overrides of those before it.
    """
    decisions = Decisions(reports, overrides, named or {})
    flags = join_flags([decisions.lift(flags), decisions.rejections()])
    vessel, hours = pd.factorize(reports["vessel"])[0], to_hours(reports[TIME])
    wrong = flagged_values(reports.index, flags, LEFT_OUT)
    one_ship = ~is_shared(reports["vessel"]) & ~wrong[TIME]
    found = [
        *jump_flags(reports, vessel, hours, one_ship, wrong, settings),
        *stuck_flags(reports, vessel, hours, one_ship, wrong, settings),
        *partial_flags(reports, wrong),
        *total_flags(reports, flags),
    ]
    on_track = decisions.lift(join_flags(found))
    misplaced = wrong["lon"] | flagged_values(reports.index, on_track, LEFT_OUT)["lon"]
    lon = _longitudes(np.where(misplaced, np.nan, reports["lon"]), vessel, hours, one_ship, settings)
    flags = join_flags([flags, on_track, decisions.lift(midnight_flags(reports, flags, lon, settings.quality))])
    return join_flags(
        [flags, decisions.acceptances(), *correction_flags(reports, flags, settings.quality.visual_correction)]
    )


def _longitudes(lon: Floats, vessel: Ints, hours: Floats, one_ship: Bools, settings: Settings) -> Floats:
    """Where a report has no accepted longitude, that of the ship's nearest fix."""
    times, known = timeline(vessel, hours), np.isfinite(lon)
    near = nearest(times[known & one_ship], times[~known], settings.tracks.silence_h)
    lon[~known] = np.append(lon[known & one_ship], np.nan)[near]
    return lon


def check_rows(reports: pd.DataFrame, settings: QualitySettings) -> pd.DataFrame:
    """The flags for a table of reports, which is indexed by `report_id` and has every one of `COLUMNS`."""
    ids = reports.index.to_numpy()
    values, range_flags = within_range(reports)
    return join_flags(
        [
            *range_flags,
            *maxima_below_means(ids, values),
            calms_with_direction(ids, values),
            *steep_waves(ids, values, settings),
            *copied_swells(ids, values, settings),
            seas_without_wind(ids, values, settings),
            *position_flags(ids, values["lat"], values["lon"], settings),
            stray_dates(reports, settings),
        ]
    )
