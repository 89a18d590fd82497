"""Design heights from independent sea states, with no credit for avoiding storms."""

import calendar
import math

import numpy as np
from scipy import optimize

from ..climate.climate import Climate
from ..climate.distributions import WaveClimate
from ..settings.design import DesignSettings
from .exposure import RouteExposure

_CERTAIN = 1 - 1e-15


def height_in_states_m(waves: WaveClimate, sea_states: float, risk: float) -> float:
    """The height that so many sea states, one at least, exceed with that risk."""
    return float(waves.height_m(-np.expm1(np.log1p(-risk) / np.array([max(sea_states, 1)])))[0])


def return_height_m(waves: WaveClimate, month: int, settings: DesignSettings) -> float:
    """The height that one sea state exceeds, on average, in `return_period_years` of this month."""
    sea_states = calendar.monthrange(2001, month)[1] * 24 / settings.sea_state_h
    return float(waves.height_m(np.array([1 / max(settings.return_period_years * sea_states, 2)]))[0])


def hazards(
    exposure: RouteExposure, climate: Climate, hs_m: float, settings: DesignSettings
) -> dict[tuple[int, int], float]:
    """-n ln F(h) for each area and month, with n sea states in it. They add up to -ln(1 - risk)."""
    chances = np.array([climate.waves[key].exceedance(np.array([hs_m]))[0] for key in exposure.hours])
    sea_states = np.array(list(exposure.hours.values())) / min(settings.sea_state_h, exposure.total_h)
    return dict(zip(exposure.hours, (-sea_states * np.log1p(-np.minimum(chances, _CERTAIN))).tolist(), strict=True))


def whole_voyage_height_m(exposure: RouteExposure, climate: Climate, settings: DesignSettings) -> float:
    """The height with 1 - prod F(h) = risk over all sea states, each in its own area and month."""
    # It lies between the heights of a voyage spent wholly in its calmest and wholly in its roughest climate.
    sea_states = exposure.total_h / settings.sea_state_h
    bounds = [height_in_states_m(climate.waves[key], sea_states, settings.risk) for key in exposure.hours]
    if max(bounds) - min(bounds) < 1e-6:
        return max(bounds)

    def excess(hs_m: float) -> float:
        return sum(hazards(exposure, climate, hs_m, settings).values()) + math.log1p(-settings.risk)

    low, high = min(bounds) - 1e-3, max(bounds) + 1e-3
    return float(optimize.brentq(excess, max(low, 0), high, xtol=1e-6))
