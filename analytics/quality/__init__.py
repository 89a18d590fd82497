"""All quality control. It flags values, and changes none.

There are three stages: `check_rows` as the files give the reports, `check_reports` along each ship's current reports,
and `check_placement` once each report has its voyage and area. `usable.py` gives the values that the flags leave.
"""

from collections.abc import Mapping, Sequence

import pandas as pd

from ...models.climate.areas import NO_AREA
from ...models.logs.columns import POSITION, TIME
from ...models.logs.flags import LEFT_OUT, flags_on, join_flags
from ...models.logs.overrides import Overrides
from ...models.settings import Settings
from ...models.settings.logs import QualitySettings
from ..transport import Transport
from .dates import misdated_flags, probable_times, stray_dates
from .decisions import Decisions, OverrideTargets, override_table
from .positions import jump_flags, position_flags
from .ranges import calms_with_direction, maxima_below_means, within_range
from .strays import PlacedReports, stray_flags
from .stuck import stuck_flags
from .usable import ShipSeries, correction_flags, flagged_values
from .waves import copied_swells, midnight_flags, partial_flags, seas_without_wind, steep_waves, total_flags

__all__ = ["OverrideTargets", "PlacedReports", "check_placement", "check_reports", "check_rows", "override_table"]


def check_rows(reports: pd.DataFrame, settings: QualitySettings) -> pd.DataFrame:
    """The flags that the reports show as their files give them. They are indexed by `report_id`."""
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


def check_reports(
    reports: pd.DataFrame,
    flags: pd.DataFrame,
    transports: Mapping[str, Sequence[Transport]],
    overrides: Overrides,
    settings: Settings,
    targets: OverrideTargets | None = None,
) -> tuple[pd.DataFrame, pd.Series]:
    """All the flags so far, with the analyst's overrides applied; and the probable time of each misdated report.

    `reports` are current, and in order of vessel and time. Each check sees the overrides of those before it.
    """
    meant_h = probable_times(reports, flagged_values(reports.index, flags, LEFT_OUT)[TIME], transports, settings)
    decisions = Decisions(reports, overrides, targets or {})
    flags = join_flags([decisions.lift(join_flags([flags, misdated_flags(meant_h)])), decisions.rejections()])
    series = ShipSeries(reports, flags, settings)
    found = [*jump_flags(series), *stuck_flags(series), *partial_flags(series), *total_flags(reports, flags)]
    along_track = decisions.lift(join_flags(found))
    flags = join_flags([flags, along_track])
    flags = join_flags([flags, decisions.lift(midnight_flags(series, flags))])
    corrections = correction_flags(reports, flags, settings.quality.visual_correction)
    return join_flags([flags, decisions.acceptances(), *corrections]), meant_h


def check_placement(placed: PlacedReports, meant_h: pd.Series) -> list[pd.DataFrame]:
    """The flags of reports that lie in no area, or that lie outside a voyage only by a doubtful time."""
    ids, outside = placed.reports.index, placed.outside
    return [
        flags_on(ids[placed.reports["lat"].isna()], POSITION, "no_position"),
        flags_on(ids[outside & (placed.area != NO_AREA)], POSITION, "outside_areas"),
        flags_on(ids[outside & (placed.area == NO_AREA)], POSITION, "no_climate"),
        *stray_flags(placed, meant_h),
    ]
