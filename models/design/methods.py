"""The design height of each area of a route, by any of the methods."""

import calendar
import math
from dataclasses import dataclass, replace

import numpy as np
import scipy

from ..climate.climate import Climate
from ..climate.distributions import WaveClimate
from ..settings.design import DesignSettings
from .routes import RouteExposure
from .simulation import Simulated
from .van_hoorn import design_height_m, no_credit_height_m


@dataclass(frozen=True)
class AreaHeight:
    area: int
    month: int
    """The month that decides, whose climate also gives the periods."""
    hs_m: float


def area_heights(
    exposure: RouteExposure, climate: Climate, settings: DesignSettings, simulated: Simulated | None = None
) -> list[AreaHeight]:
    """In the order of entry. The highest is the voyage's design height. `simulation` needs its outcome.

    The two methods that hold for the voyage as a whole give each area the height of that area alone, except that
    the one in which the voyage's height is likeliest to be met has the voyage's.
    """
    if not exposure.hours:
        return []
    if settings.method == "whole-voyage":
        return _whole_voyage(exposure, climate, settings)
    if settings.method == "simulation":
        assert simulated is not None
        return _simulated(exposure, climate, settings, simulated)
    return [
        max(
            (
                AreaHeight(*key, _in_month_m(climate.waves[key], key[1], within.total_h, settings))
                for key in within.hours
            ),
            key=lambda height: height.hs_m,
        )
        for _, within in exposure.by_area()
    ]


def _in_month_m(waves: WaveClimate, month: int, hours: float, settings: DesignSettings) -> float:
    """The height by a method that puts all of an area's hours in the worst month that they touch."""
    if settings.method == "return-period":
        # The height that one sea state exceeds, on average, in `return_period_years` of this month.
        sea_states = calendar.monthrange(2001, month)[1] * 24 / settings.sea_state_h
        return float(waves.height_m(np.array([1 / max(settings.return_period_years * sea_states, 2)]))[0])
    height_m = no_credit_height_m if settings.method == "van-hoorn-no-credit" else design_height_m
    return float(height_m(waves, np.array([hours]), settings)[0])


def _alone(exposure: RouteExposure, climate: Climate, settings: DesignSettings) -> list[AreaHeight]:
    """Each area as if it were the whole voyage, with the month that holds most of its risk."""
    heights = []
    for _, within in exposure.by_area():
        hs_m = whole_voyage_height_m(within, climate, settings)
        shares = hazards(within, climate, hs_m, settings)
        heights.append(AreaHeight(*max(shares, key=shares.__getitem__), hs_m))
    return heights


def _whole_voyage(exposure: RouteExposure, climate: Climate, settings: DesignSettings) -> list[AreaHeight]:
    hs_m = whole_voyage_height_m(exposure, climate, settings)
    shares: dict[int, float] = {}
    for (area, _), hazard in hazards(exposure, climate, hs_m, settings).items():
        shares[area] = shares.get(area, 0) + hazard
    return _governed(_alone(exposure, climate, settings), max(shares, key=shares.__getitem__), hs_m)


def _simulated(
    exposure: RouteExposure, climate: Climate, settings: DesignSettings, simulated: Simulated
) -> list[AreaHeight]:
    heights = _alone(exposure, climate, settings)
    if not simulated.areas:
        return heights
    # An area that is crossed between two steps of the simulation keeps the height of one sea state.
    own_m = dict(zip(simulated.areas, np.quantile(simulated.highest_m, 1 - settings.risk, axis=1), strict=True))
    heights = [replace(height, hs_m=float(own_m.get(height.area, height.hs_m))) for height in heights]
    hs_m = float(np.quantile(simulated.hs_m, 1 - settings.risk))
    beyond = dict(zip(simulated.areas, (simulated.highest_m >= hs_m).sum(axis=1), strict=True))
    return _governed(heights, max(heights, key=lambda height: beyond.get(height.area, 0)).area, hs_m)


def _governed(heights: list[AreaHeight], area: int, hs_m: float) -> list[AreaHeight]:
    """No area keeps more than the voyage's height, as one that is crossed in under one sea state could."""
    return [replace(height, hs_m=hs_m if height.area == area else min(height.hs_m, hs_m)) for height in heights]


_CERTAIN = 1 - 1e-15


def hazards(
    exposure: RouteExposure, climate: Climate, hs_m: float, settings: DesignSettings
) -> dict[tuple[int, int], float]:
    """-n ln F(h) for each area and month, with n sea states in it. They add up to -ln(1 - risk)."""
    chances = np.array([climate.waves[key].exceedance(np.array([hs_m]))[0] for key in exposure.hours])
    sea_states = np.array(list(exposure.hours.values())) / min(settings.sea_state_h, exposure.total_h)
    return dict(zip(exposure.hours, (-sea_states * np.log1p(-np.minimum(chances, _CERTAIN))).tolist(), strict=True))


def whole_voyage_height_m(exposure: RouteExposure, climate: Climate, settings: DesignSettings) -> float:
    """The height with 1 - prod F(h) = risk over independent sea states, with no credit for avoiding storms."""
    # It lies between the heights of a voyage spent wholly in its calmest and wholly in its roughest climate.
    bounds = [
        float(no_credit_height_m(climate.waves[key], np.array([exposure.total_h]), settings)[0])
        for key in exposure.hours
    ]
    if max(bounds) - min(bounds) < 1e-6:
        return max(bounds)

    def excess(hs_m: float) -> float:
        return sum(hazards(exposure, climate, hs_m, settings).values()) + math.log1p(-settings.risk)

    low, high = min(bounds) - 1e-3, max(bounds) + 1e-3
    return float(scipy.optimize.brentq(excess, max(low, 0), high, xtol=1e-6))
