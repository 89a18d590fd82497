"""The built-in climate of the 104 Global Wave Statistics areas. docs/method/climate.md gives its sources."""

import csv
from functools import cache
from importlib.resources import files

import shapely

from .areas import Area, Areas
from .climate import Climate
from .distributions import LognormalPeriods, WeibullWaves, WindClimate

BUILT_IN = "built-in"

SOURCES = (
    "The built-in climate has the areas of Global Wave Statistics and DNV-RP-C205's waves for the whole year, both "
    "transcribed from secondary sources. Its wind and its months are derived from NOAA's COADS ship climatology and "
    "Blended Sea Winds."
)

SCREENING_NOTE = (
    "The built-in climate is for screening, and can be on the unsafe side. "
    "Base a real transport on wave and wind statistics of your own."
)


def _table(name: str) -> list[dict[str, str]]:
    text = files(__package__ or "").joinpath("data", name).read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines()))


@cache
def builtin_areas() -> Areas:
    return Areas(Area(int(row["area"]), row["name"], shapely.from_wkt(row["wkt"])) for row in _table("areas.csv"))


@cache
def all_year_waves() -> dict[int, WeibullWaves]:
    """DNV-RP-C205's distribution of each area, from which the months are derived."""
    waves = {}
    for row in _table("zone_parameters.csv"):
        periods = LognormalPeriods(*(float(row[name]) for name in ("a0", "a1", "a2", "b0", "b1", "b2")))
        waves[int(row["area"])] = WeibullWaves(BUILT_IN, float(row["alpha"]), float(row["beta"]), periods)
    return waves


@cache
def builtin_climate() -> Climate:
    waves, wind = {}, {}
    for row in _table("monthly.csv"):
        area, month = int(row["area"]), int(row["month"])
        scale_m, shape = float(row["weibull_scale_m"]), float(row["weibull_shape"])
        waves[area, month] = WeibullWaves(BUILT_IN, scale_m, shape, all_year_waves()[area].periods)
        wind[area, month] = WindClimate(BUILT_IN, float(row["wind_mean_ms"]), float(row["wind_std_ms"]))
    return Climate(builtin_areas(), waves, wind)


def rests_on_built_in(source: str) -> bool:
    """Whether a source, as predictions name it, is the built-in climate or was derived from it."""
    return source == BUILT_IN or source.endswith(f" and {BUILT_IN}")
