"""Checks on reports as their files give them, before any is superseded. They flag values, and change none."""

import pandas as pd

from ...models.logs.flags import join_flags
from ...models.settings.logs import QualitySettings
from .dates import stray_dates
from .positions import position_flags
from .ranges import calms_with_direction, maxima_below_means, within_range
from .waves import copied_swells, seas_without_wind, steep_waves

__all__ = ["check_rows"]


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
