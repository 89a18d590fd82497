"""Waves against their period, each other and the wind. No check asks whether they are rare, as a storm is."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...models.core.arrays import Bools, Floats, Ints
from ...models.core.units import GRAVITY_MS2, KNOT_MS
from ...models.logs.columns import WAVE_SYSTEMS
from ...models.logs.flags import details, flags_on
from ...models.settings.logs import QualitySettings
from .ranges import ROUNDING, Values

_LENGTH_M_PER_S2 = GRAVITY_MS2 / math.tau
"""A deep-water wave's length over the square of its period."""

_DEVELOPED_M_PER_KN2 = 0.21 * (1.075 * KNOT_MS) ** 2 / GRAVITY_MS2
"""Pierson and Moskowitz: Hs = 0.21 U^2 / g, with U at 19.5 m, where the wind is 1.075 times that at 10 m."""


def steep_waves(ids: Ints, values: Values, settings: QualitySettings) -> Iterator[pd.DataFrame]:
    """Crews time low waves far too short, so only a high wave loses its height as well as its period.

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
    return sea_m > _DEVELOPED_M_PER_KN2 * wind_kn**2 + settings.sea_margin_m


def seas_without_wind(ids: Ints, values: Values, settings: QualitySettings) -> pd.DataFrame:
    """Only doubtful: a sea outlasts its wind, and the wind may be what is wrong. A total may be all swell."""
    sea_m, wind_kn = values["sea_height_m"], values["wind_speed_kn"]
    rows = np.flatnonzero(beyond_the_wind(sea_m, wind_kn, settings) & np.isnan(values["total_height_m"]))
    figures = sea_m[rows], wind_kn[rows], _DEVELOPED_M_PER_KN2 * wind_kn[rows] ** 2
    why = details("{:.3g} m in {:.0f} kn of wind, whose fully developed sea is {:.1f} m.", *figures)
    return flags_on(ids[rows], "sea_height_m", "sea_without_wind", why)
