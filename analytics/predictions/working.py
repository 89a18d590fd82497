"""The steps from the climate to a voyage's design wave and wind, for a surveyor to check by hand."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...models.climate.climate import Climate
from ...models.core.units import KNOT_MS
from ...models.design.van_hoorn import counted_sea_states, no_credit_height_m, paper_height_m
from ...models.settings.design import DesignSettings

Row = dict[str, Any]


def working(areas: Sequence[Row], whole: Row, climate: Climate, settings: DesignSettings) -> Row:
    """`wave` and `wind`, each for its governing area. Either is None where it does not follow from the climate."""
    return {
        "wave": _wave(areas, whole, climate.with_fit(settings.fit), settings),
        "wind": _wind(whole, climate, settings),
    }


def _wave(areas: Sequence[Row], whole: Row, climate: Climate, settings: DesignSettings) -> Row | None:
    waves = climate.waves.get((whole["area"], whole["month"]))
    if waves is None or waves.source != whole["wave_source"]:
        return None
    hours = next(area["hours"] for area in areas if area["area"] == whole["area"])
    credited, paper_m, no_credit_m = (
        float(step(waves, np.array([hours]), settings)[0])
        for step in (counted_sea_states, paper_height_m, no_credit_height_m)
    )
    has_floor = settings.method == "van-hoorn"
    sea_states = {
        "van-hoorn": credited,
        "van-hoorn-paper": credited,
        "van-hoorn-no-credit": max(1.0, hours / settings.sea_state_h),
    }
    return {
        **{name: whole[name] for name in ("method", "area", "month", "wave_source")},
        "hours": hours,
        "sea_state_h": settings.sea_state_h,
        "storm_height_m": settings.storm_height_m,
        "storm_share": waves.storm_share(settings.storm_height_m),
        "sea_states": sea_states.get(settings.method),
        "risk": None if settings.method == "return-period" else settings.risk,
        "non_exceedance": 1 - float(waves.exceedance(np.array([paper_m if has_floor else whole["hs_m"]]))[0]),
        "paper_hs_m": paper_m if has_floor else None,
        "no_credit_hs_m": no_credit_m if has_floor else None,
        "hs_m": whole["hs_m"],
    }


def _wind(whole: Row, climate: Climate, settings: DesignSettings) -> Row | None:
    wind = climate.wind.get((whole["wind_area"], whole["wind_month"]))
    if wind is None or wind.source != whole["wind_source"]:
        return None
    return {
        "area": whole["wind_area"],
        "month": whole["wind_month"],
        "mean_kn": wind.mean_ms / KNOT_MS,
        "std_kn": wind.std_ms / KNOT_MS,
        "wind_deviations": settings.wind_deviations,
        "gust_factor": settings.gust_factor,
        **{name: whole[name] for name in ("wind_source", "wind_10min_kn", "wind_1min_kn")},
    }
