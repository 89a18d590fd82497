"""Van Hoorn's design sea state and wind for one area (section 3.4)."""

import numpy as np

from ..climate.distributions import TZ_EDGES_S, WaveClimate, WindClimate
from ..core.arrays import Floats
from ..core.units import HOUR_S, T1_PER_TZ
from ..settings.design import DesignSettings


def counted_sea_states(waves: WaveClimate, hours: Floats, settings: DesignSettings) -> Floats:
    """N = max(1, hours / 3 x P(Hs >= 4 m)).

    The paper has no floor. Without one, a calm area's design wave can fall below its median.
    """
    return np.maximum(1, hours / settings.sea_state_h * waves.storm_share(settings.storm_height_m))


def paper_height_m(waves: WaveClimate, hours: Floats, settings: DesignSettings) -> Floats:
    """The significant height with non-exceedance 0.95^(1/N) per sea state, which the paper calls exceedance."""
    return _height_m(waves, counted_sea_states(waves, hours, settings), settings)


def no_credit_height_m(waves: WaveClimate, hours: Floats, settings: DesignSettings) -> Floats:
    """The same with every sea state counted: N = max(1, hours / 3)."""
    return _height_m(waves, np.maximum(1, hours / settings.sea_state_h), settings)


def design_height_m(waves: WaveClimate, hours: Floats, settings: DesignSettings) -> Floats:
    """The paper's height, and unless the method is the paper's own, at least the lesser of 4 m and that with no credit.

    The credit is for avoiding seas of 4 m and more, and no master avoids a lower one.
    """
    hs_m = paper_height_m(waves, hours, settings)
    if settings.as_paper:
        return hs_m
    return np.maximum(hs_m, np.minimum(no_credit_height_m(waves, hours, settings), settings.storm_height_m))


def _height_m(waves: WaveClimate, sea_states: Floats, settings: DesignSettings) -> Floats:
    return waves.height_m(-np.expm1(np.log1p(-settings.risk) / sea_states))


def likely_periods_s(waves: WaveClimate, hs_m: Floats, settings: DesignSettings) -> Floats:
    """For each height, the midpoints of the most probable classes of Tz, as mean periods, shortest first."""
    likeliest = np.argsort(-waves.period_shares(hs_m), axis=1, kind="stable")[:, : settings.periods]
    return T1_PER_TZ * (TZ_EDGES_S[np.sort(likeliest, axis=1)] + 0.5)


def extreme_height_m(hs_m: Floats, shortest_period_s: Floats, settings: DesignSettings) -> Floats:
    """The single wave with a 5% chance in one sea state of Rayleigh waves. The paper gives no formula."""
    waves = settings.sea_state_h * HOUR_S / shortest_period_s
    return hs_m * np.sqrt(np.log(waves / -np.log1p(-settings.extreme_wave_risk)) / 2)


def design_wind_ms(wind: WindClimate, settings: DesignSettings) -> float:
    """The 10-minute design wind: mean + 3.5 standard deviations."""
    return wind.mean_ms + settings.wind_deviations * wind.std_ms
