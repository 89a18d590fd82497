"""Derive models/climate/data/monthly.csv from ships' and satellites' winds. See docs/method/climate.md.

Usage: python scripts/derive_monthly_climate.py coads_climatology.cdf > models/climate/data/monthly.csv

Debian's package `ferret-datasets` has that file, NOAA's COADS climatology. The satellites' winds are in scripts/data.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
import shapely
import xarray as xr
from scipy import optimize, special

from hindsea.models.climate.builtin import all_year_waves, builtin_areas
from hindsea.models.climate.distributions import WeibullWaves
from hindsea.models.core.arrays import Floats
from hindsea.models.design.van_hoorn import paper_height_m
from hindsea.models.navigation.sphere import wrap_longitude
from hindsea.models.settings.design import DesignSettings

SATELLITE_WINDS = Path(__file__).parent / "data/satellite_winds.csv"
MAX_STEADINESS = 0.95
WAVE_EXPONENT = 1.5
MATCHED_EXCEEDANCES = np.array([0.5, 0.1, 0.01, 0.001])
CROSSING_H = np.array([72.0])


def rice_deviation(mean_speed: Floats, steadiness: Floats) -> Floats:
    """The deviation of a Rice-distributed speed, from its mean and |mean vector| / mean."""
    ratio = np.linspace(0, 8, 4001)  # the mean vector, in deviations of one component
    x = ratio**2 / 4
    mean = np.sqrt(np.pi / 2) * ((1 + 2 * x) * special.i0e(x) + 2 * x * special.i1e(x))
    variation = np.sqrt(2 + ratio**2 - mean**2) / mean
    return mean_speed * np.interp(np.minimum(steadiness, MAX_STEADINESS), ratio / mean, variation)


def pooled(mean: Floats, deviation: Floats, weight: Floats) -> tuple[Floats, Floats]:
    """The mean and deviation of several cells together, for each month: within them plus between them."""
    weights = np.where(np.isfinite(mean + deviation), weight, 0)
    weights /= weights.sum(axis=1, keepdims=True)
    overall = np.nansum(weights * mean, axis=1)
    return overall, np.sqrt(np.nansum(weights * (deviation**2 + (mean - overall[:, None]) ** 2), axis=1))


def fit_months(year: WeibullWaves, factors: Floats) -> tuple[float, float]:
    """The one scale and shape for which the twelve months together give the all-year exceedances."""
    heights = year.height_m(MATCHED_EXCEEDANCES)[:, None]

    def misfit(guess: Floats) -> Floats:
        together = np.exp(-((heights / (guess[0] * factors)) ** guess[1])).mean(axis=1)
        return np.log(together) / np.log(MATCHED_EXCEEDANCES) - 1

    scale, shape = optimize.least_squares(misfit, [year.scale_m, year.shape]).x
    return scale, shape


def ship_winds(coads: Path) -> pd.DataFrame:
    """The mean and deviation of the wind, by area and month."""
    with xr.open_dataset(coads, decode_times=False) as data:
        speed, east, north = (data[name].to_numpy().astype(float) for name in ("WSPD", "UWND", "VWND"))
        lon, lat = np.meshgrid(wrap_longitude(data["COADSX"]), data["COADSY"])
    with np.errstate(invalid="ignore", divide="ignore"):
        deviation = rice_deviation(speed, np.hypot(east, north) / speed)
    tables = []
    for number, area in builtin_areas().by_number.items():
        cells = shapely.intersects_xy(area.outline, lon, lat)
        mean, std = pooled(speed[:, cells], deviation[:, cells], np.cos(np.radians(lat[cells])))
        tables.append(pd.DataFrame({"area": number, "month": range(1, 13), "wind_mean_ms": mean, "wind_std_ms": std}))
    return pd.concat(tables).set_index(["area", "month"])


def waves_from(wind_mean_ms: pd.Series) -> pd.DataFrame:
    """The Weibull distribution of the waves, by area and month, with the seasons of that wind."""
    tables = []
    for area, wind in wind_mean_ms.groupby("area"):
        factors = wind**WAVE_EXPONENT / np.mean(wind**WAVE_EXPONENT)
        scale, shape = fit_months(all_year_waves()[area], factors.to_numpy())
        tables.append(pd.DataFrame({"weibull_scale_m": scale * factors, "weibull_shape": shape}))
    return pd.concat(tables)


def design_heights_m(waves: pd.DataFrame) -> Floats:
    """Each row's height for a crossing of 72 h by the paper's method, whose lack of a floor leaves no ties."""
    settings = DesignSettings()
    months = (
        WeibullWaves("", scale_m, shape, all_year_waves()[area].periods)
        for (area, _), scale_m, shape in waves.itertuples()
    )
    return np.concatenate([paper_height_m(month, CROSSING_H, settings) for month in months])


def combined(ships: pd.DataFrame, satellite_mean_ms: pd.Series) -> pd.DataFrame:
    """For each area and month, the more severe waves and the higher wind of the two sources."""
    waves, from_satellites = waves_from(ships["wind_mean_ms"]), waves_from(satellite_mean_ms.loc[ships.index])
    higher = design_heights_m(from_satellites) > design_heights_m(waves)
    waves[higher] = from_satellites[higher]
    raised = (satellite_mean_ms / ships["wind_mean_ms"]).clip(lower=1)
    return waves.join(ships.mul(raised, axis=0))


def derive(coads: Path, satellites: Path = SATELLITE_WINDS) -> pd.DataFrame:
    satellite_mean_ms = pd.read_csv(satellites, index_col=["area", "month"])["wind_mean_ms"]
    return combined(ship_winds(coads), satellite_mean_ms).round(3)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    derive(Path(sys.argv[1])).to_csv(sys.stdout, lineterminator="\n")
