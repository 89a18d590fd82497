"""Seeded weather that has the climate's statistics, and storms that last.

A standard-normal series with a memory (AR(1)) says how unusual each moment is, and the climate of that moment's
area and month turns this into a height or a wind. Time runs along the first axis.
"""

import numpy as np
from scipy import special

from ..climate.climate import Climate, by_area_and_month
from ..core.arrays import Floats, Ints


def correlation(gap_h: float | Floats, persistence_h: float) -> Floats:
    """The correlation of two moments, exp(-gap / persistence). With no persistence they are independent."""
    gap = np.asarray(gap_h, dtype=float)
    return np.exp(-gap / persistence_h) if persistence_h > 0 else np.zeros_like(gap)


def persistent_normals(rng: np.random.Generator, hours: Floats, persistence_h: float, *series: int) -> Floats:
    """Standard-normal values at rising times, evenly spaced or not, of shape (len(hours), *series)."""
    normals = rng.standard_normal((len(hours), *series))
    if persistence_h > 0:
        kept = correlation(np.diff(hours), persistence_h)
        for step, (old, new) in enumerate(zip(kept.tolist(), np.sqrt(1 - kept**2).tolist(), strict=True), start=1):
            normals[step] = old * normals[step - 1] + new * normals[step]
    return normals


def wave_heights_m(climate: Climate, area: Ints, month: Ints, normals: Floats) -> Floats:
    """The significant height as unusual as each normal value. NaN where a step's area has no climate."""
    heights = np.full(normals.shape, np.nan)
    for key, steps in by_area_and_month(area, month):
        chances = special.ndtr(-normals[steps])
        heights[steps] = climate.waves[key].height_m(chances.ravel()).reshape(chances.shape)
    # A Gumbel fit reaches below zero in its calmest states.
    return np.maximum(heights, 0)


def wind_speeds_ms(climate: Climate, area: Ints, month: Ints, normals: Floats) -> Floats:
    """The 10-minute wind as unusual as each normal value. NaN where a step's area has no climate."""
    speeds = np.full(normals.shape, np.nan)
    for key, steps in by_area_and_month(area, month):
        scale_ms, shape = climate.wind[key].weibull
        speeds[steps] = scale_ms * (-special.log_ndtr(-normals[steps])) ** (1 / shape)
    return speeds
