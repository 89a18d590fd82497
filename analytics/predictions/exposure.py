"""The hours that tracks spend in each area and month."""

import numpy as np
import pandas as pd

from ...models.climate.climate import Climate, by_area_and_month
from ...models.core.arrays import Floats
from ...models.navigation.clock import months_since_1970, to_hours
from ...models.settings.design import DesignSettings


def by_month(visits: pd.DataFrame) -> pd.DataFrame:
    """Visits cut at the ends of months: their columns, with `month` and `hours`."""
    start_h, end_h = visits["start_h"].to_numpy(), visits["end_h"].to_numpy()
    first = months_since_1970(start_h)
    # A visit that ends at the stroke of midnight does not touch the month that starts then.
    counts = np.maximum(months_since_1970(end_h - 1 / 3600), first) - first + 1
    visit = np.repeat(np.arange(len(visits)), counts)
    months = first[visit] + np.arange(len(visit)) - np.repeat(np.cumsum(counts) - counts, counts)
    start_h = np.maximum(start_h[visit], to_hours(months.astype("datetime64[M]")))
    end_h = np.minimum(end_h[visit], to_hours((months + 1).astype("datetime64[M]")))
    pieces = visits.take(visit).reset_index(drop=True)
    return pieces.assign(start_h=start_h, end_h=end_h, month=months % 12 + 1, hours=np.maximum(end_h - start_h, 0))


def voyage_risk(pieces: pd.DataFrame, hs_m: Floats, climate: Climate, settings: DesignSettings) -> Floats:
    """For each track, the chance of a sea state above its height anywhere, with no credit for avoiding storms."""
    track = pieces["track"].to_numpy()
    calm = np.zeros(len(pieces))
    for key, rows in by_area_and_month(pieces["area"].to_numpy(), pieces["month"].to_numpy()):
        calm[rows] = np.log1p(-np.minimum(climate.waves[key].exceedance(hs_m[track[rows]]), 1 - 1e-12))
    states = pieces["hours"].to_numpy() / settings.sea_state_h
    risk = -np.expm1(np.bincount(track, calm * states, minlength=len(hs_m)))
    return np.where(np.isfinite(hs_m) & (np.bincount(track, minlength=len(hs_m)) > 0), risk, np.nan)
