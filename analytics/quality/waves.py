"""Waves against their period, each other and the wind. No check asks whether they are rare, as a storm is."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...models.core.arrays import Bools, Floats, Ints
from ...models.core.plausible import developed_sea_m
from ...models.core.units import GRAVITY_MS2
from ...models.logs.columns import WAVE_SYSTEMS, WAVES
from ...models.logs.flags import LEFT_OUT, details, flags_on
from ...models.settings.logs import QualitySettings
from ..timeline import nearest_value, timeline
from .ranges import ROUNDING, Values
from .usable import HEIGHTS, ShipSeries, flagged_values, has_flag, values_without

_LENGTH_M_PER_S2 = GRAVITY_MS2 / math.tau
"""A deep-water wave's length over the square of its period."""

_TOTAL = "total_height_m"

_ROUNDING_M = 0.5
"""Crews log half metres."""


def steep_waves(ids: Ints, values: Values, settings: QualitySettings) -> Iterator[pd.DataFrame]:
    """Flags on waves that are too steep. Crews time low waves far too short, so only a high one loses its height.

    A period of 0 is one that was not taken, and says nothing of the height.
    """
    for system in WAVE_SYSTEMS:
        height, period = f"{system}_height_m", f"{system}_period_s"
        rows = np.flatnonzero(values[height] > settings.steepest * _LENGTH_M_PER_S2 * values[period] ** 2)
        if len(rows) == 0:
            continue
        height_m, period_s = values[height][rows], values[period][rows]
        shortest_s = np.sqrt(height_m / (settings.steepest * _LENGTH_M_PER_S2))
        why = details("{:.3g} m at {:.3g} s; that height needs at least {:.1f} s.", height_m, period_s, shortest_s)
        high = (height_m >= settings.steep_height_m) & (period_s > 0)
        yield flags_on(ids[rows], period, "too_steep", why)
        yield flags_on(ids[rows[high]], height, "too_steep", why[high])


def copied_swells(ids: Ints, values: Values, settings: QualitySettings) -> Iterator[pd.DataFrame]:
    sea_m, sea_s = values["sea_height_m"], values["sea_period_s"]
    for system in ("swell", "swell2"):
        height, swell_s = f"{system}_height_m", values[f"{system}_period_s"]
        rows = np.flatnonzero((values[height] == sea_m) & (sea_m > 0))
        rows = rows[np.abs(swell_s[rows] - sea_s[rows]) <= settings.copied_swell_period_s + ROUNDING]
        why = details(
            "Both are {:.3g} m: the sea at {:.3g} s, the swell at {:.3g} s.", sea_m[rows], sea_s[rows], swell_s[rows]
        )
        yield flags_on(ids[rows], height, "swell_copied", why)


def beyond_the_wind(sea_m: Floats, wind_kn: Floats, settings: QualitySettings) -> Bools:
    """Where a wind sea is well above the highest that the wind can raise."""
    return sea_m > developed_sea_m(wind_kn) + settings.sea_margin_m


def seas_without_wind(ids: Ints, values: Values, settings: QualitySettings) -> pd.DataFrame:
    """Flags on seas too high for their wind. Only doubtful: a sea outlasts its wind, and the wind may be wrong."""
    sea_m, wind_kn = values["sea_height_m"], values["wind_speed_kn"]
    rows = np.flatnonzero(beyond_the_wind(sea_m, wind_kn, settings) & np.isnan(values["total_height_m"]))
    figures = sea_m[rows], wind_kn[rows], developed_sea_m(wind_kn[rows])
    why = details("{:.3g} m in {:.0f} kn of wind, whose fully developed sea is {:.1f} m.", *figures)
    return flags_on(ids[rows], "sea_height_m", "sea_without_wind", why)


def partial_flags(series: ShipSeries) -> Iterator[pd.DataFrame]:
    """Flags on the heights that still count beside one that is wrong. A usable total needs no parts."""
    reports, wrong = series.reports, series.wrong
    lacking = np.logical_or.reduce([wrong[name] for name in HEIGHTS])
    if not lacking.any():
        return
    counts = {name: reports[name].notna().to_numpy() & ~wrong[name] for name in HEIGHTS}
    lacking &= ~counts.pop(_TOTAL)
    for name, rows in counts.items():
        yield flags_on(reports.index[lacking & rows], name, "partial_waves")


def total_flags(reports: pd.DataFrame, flags: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Flags on total heights that are too low for their sea and swell.

    A visual total below one of its parts is wrong, and a measured one is doubtful. A visual total below the combined
    parts is doubtful, since some crews log the highest part. A measured one is not: coded formats repeat it as the sea.
    """
    parts = [name for name in HEIGHTS if name != _TOTAL]
    both = reports[_TOTAL].notna() & reports[parts].notna().any(axis=1)
    if not both.any():
        return
    reports = reports[both]
    total_m = np.where(flagged_values(reports.index, flags, LEFT_OUT)[_TOTAL], np.nan, reports[_TOTAL])
    values = values_without(reports.assign(**{_TOTAL: np.nan}), flags, LEFT_OUT, ())
    together_m, measured = values[WAVES], reports["measured"].to_numpy()
    below_one = total_m < np.fmax.reduce([values[name] for name in parts]) - _ROUNDING_M
    low = np.where(measured, below_one, ~below_one & (total_m < together_m - _ROUNDING_M))
    for code, rows, could_be in (
        ("total_below_parts", below_one & ~measured, np.nan),
        ("low_total", low, together_m[low]),
    ):
        why = details("It is {:.3g} m, and sea and swell give {:.3g} m.", total_m[rows], together_m[rows])
        yield flags_on(reports.index[rows], _TOTAL, code, why, could_be)


def midnight_flags(series: ShipSeries, flags: pd.DataFrame) -> pd.DataFrame:
    """Flags on visual waves near local midnight: by the log's zone, or else by mean solar time.

    A time whose zone is only assumed may be any hour of the ship's day, and leaves nothing out.
    """
    reports, minutes = series.reports, series.settings.quality.midnight_minutes
    # A report with no accepted longitude takes that of the ship's nearest fix.
    lon = np.where(flagged_values(reports.index, flags, LEFT_OUT)["lon"], np.nan, reports["lon"])
    times, lacking = timeline(series.vessel, series.hours), ~np.isfinite(lon)
    fixes = ~lacking & series.one_ship
    lon[lacking] = nearest_value(times[fixes], lon[fixes], times[lacking], series.settings.tracks.silence_h, np.nan)
    offset_h = reports["utc_offset_h"].to_numpy()
    local_h = (series.hours + np.where(np.isnan(offset_h), lon / 15, offset_h)) % 24
    dark = np.round(np.minimum(local_h, 24 - local_h) * 60, 3) <= minutes
    seen = reports[list(HEIGHTS)].notna().any(axis=1).to_numpy() & ~reports["measured"].to_numpy()
    rows = np.flatnonzero(dark & seen & ~has_flag(reports.index, flags, "assumed_zone") & (minutes > 0))
    clock = np.divmod(np.round(local_h[rows] * 60).astype(int) % (24 * 60), 60)
    return flags_on(reports.index[rows], WAVES, "midnight", details("The local time is {:02}:{:02}.", *clock))
