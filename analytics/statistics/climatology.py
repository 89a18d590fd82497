"""What the climate says of a single report: its mean, and the share of each class of height and period."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from ...models.climate.climate import MONTHS, Climate, by_area_and_month
from ...models.climate.distributions import TZ_EDGES_S, WaveClimate
from ...models.core.arrays import Floats, Ints
from ...models.core.units import KNOT_MS, T1_PER_TZ
from ...models.settings import Settings
from ...models.settings.comparison import StudySettings

CLASSES = 26
"""Class i holds heights from i to i + 1 m, or mean periods within half a second of i. The last is open."""

_NODES, _WEIGHTS = np.polynomial.laguerre.laggauss(16)

_QUANTILES = (np.arange(200) + 0.5) / 200


def _heights_m(waves: WaveClimate, settings: StudySettings) -> Floats:
    """Heights which, with `_WEIGHTS`, represent the sea states that are not logged as zero."""
    return waves.height_m(waves.exceedance(np.array([settings.zero_height_m])) * np.exp(-_NODES))


def climate_means(quantity: str, area: Ints, month: Ints, climate: Climate, settings: StudySettings) -> Floats:
    """The mean `wave_height` or `wind_speed` of each area and month."""
    means = np.full(len(area), np.nan)
    for key, rows in by_area_and_month(area, month):
        waves = quantity == "wave_height"
        means[rows] = (
            _heights_m(climate.waves[key], settings) @ _WEIGHTS if waves else climate.wind[key].mean_ms / KNOT_MS
        )
    return means


def class_shares(cells: Iterable[tuple[int, int]], climate: Climate, settings: StudySettings) -> pd.DataFrame:
    """For each area and month, a list with the share of each class of each variable."""
    rows = []
    for area, month in cells:
        waves = climate.waves[area, month]
        above = waves.exceedance(np.maximum(np.arange(CLASSES, dtype=float), settings.zero_height_m))
        below = np.append(0, np.cumsum(_WEIGHTS @ waves.period_shares(_heights_m(waves, settings))))
        shorter = np.interp(np.arange(CLASSES) - 0.5, TZ_EDGES_S * T1_PER_TZ, below)
        rows.append((area, month, "wave_height", -np.diff(above, append=0) / above[0]))
        rows.append((area, month, "wave_period", np.diff(shorter, append=below[-1]) / (below[-1] or np.nan)))
    return pd.DataFrame(rows, columns=["area", "month", "variable", "shares"])


def fleet_priors(climate: Climate, settings: Settings) -> pd.DataFrame:
    """Each area and month's mean and variation, without the fleet's own reports: none may count twice."""
    prior = climate.prior or climate
    keys = [(area, month) for area in prior.areas.by_number for month in MONTHS]
    area, month = np.array(keys).T
    heights_m = np.array([prior.waves[key].height_m(_QUANTILES) for key in keys])
    variations = {
        "wave_height": heights_m.std(axis=1) / heights_m.mean(axis=1),
        "wind_speed": [prior.wind[key].std_ms / prior.wind[key].mean_ms for key in keys],
    }
    cells = pd.DataFrame({"area": area, "month": month, "digest": [prior.digests[number] for number, _ in keys]})
    return pd.concat(
        cells.assign(quantity=name, mean=climate_means(name, area, month, prior, settings.study), variation=variation)
        for name, variation in variations.items()
    )
