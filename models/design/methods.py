"""The design height of each area of a route, by any of the methods."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..climate.climate import Climate
from ..settings.design import DesignSettings
from .exposure import RouteExposure
from .long_term import hazards, return_height_m, whole_voyage_height_m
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
    height_m = _MONTHLY[settings.method]
    return [
        max(
            (AreaHeight(*key, height_m(climate, key, within.total_h, settings)) for key in within.hours),
            key=lambda height: height.hs_m,
        )
        for _, within in exposure.by_area()
    ]


def _van_hoorn(climate: Climate, key: tuple[int, int], hours: float, settings: DesignSettings) -> float:
    return float(design_height_m(climate.waves[key], np.array([hours]), settings)[0])


def _no_credit(climate: Climate, key: tuple[int, int], hours: float, settings: DesignSettings) -> float:
    return float(no_credit_height_m(climate.waves[key], np.array([hours]), settings)[0])


def _return_period(climate: Climate, key: tuple[int, int], hours: float, settings: DesignSettings) -> float:
    return return_height_m(climate.waves[key], key[1], settings)


_MONTHLY: dict[str, Callable[[Climate, tuple[int, int], float, DesignSettings], float]] = {
    "van-hoorn": _van_hoorn,
    "van-hoorn-paper": _van_hoorn,
    "van-hoorn-no-credit": _no_credit,
    "return-period": _return_period,
}
"""The methods that put all of an area's hours in the worst month that they touch."""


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
