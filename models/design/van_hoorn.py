"""Van Hoorn's design sea state and wind for one area (section 3.4), and the safeguards on his heights and periods."""

import math
from functools import lru_cache

import numpy as np
import scipy

from ..climate.distributions import TZ_EDGES_S, Periods, WaveClimate, WindClimate
from ..core.arrays import Floats
from ..core.units import HOUR_S, T1_PER_TZ, TP_PER_T1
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
    return _likeliest_s(waves.periods, hs_m, settings.periods)


def _likeliest_s(periods: Periods, hs_m: Floats, count: int) -> Floats:
    likeliest = np.argsort(-periods.shares(hs_m), axis=1, kind="stable")[:, :count]
    return T1_PER_TZ * (TZ_EDGES_S[np.sort(likeliest, axis=1)] + 0.5)


def extreme_height_m(hs_m: Floats, shortest_period_s: Floats, settings: DesignSettings) -> Floats:
    """The single wave with a 5% chance in one sea state of Rayleigh waves. The paper gives no formula."""
    waves = settings.sea_state_h * HOUR_S / shortest_period_s
    return hs_m * np.sqrt(np.log(waves / -np.log1p(-settings.extreme_wave_risk)) / 2)


def design_wind_ms(wind: WindClimate, settings: DesignSettings) -> float:
    """The 10-minute design wind: mean + 3.5 standard deviations."""
    return wind.mean_ms + settings.wind_deviations * wind.std_ms


_LOG_HEIGHTS = np.arange(math.log(0.05), math.log(40), 0.01)
_HEIGHTS_M = np.exp(_LOG_HEIGHTS)
_LOG_EDGES = np.log(T1_PER_TZ * TZ_EDGES_S[1:])
_LEAST_CHANCE = 1e-12
_EMPTY_CLASS_SCORE = 3.5
"""Stands for the infinite score at the edge of a table's last occupied class, so that a quantile can lie within it."""

_PERIOD_POWER, _HEIGHT_POWER = 0.5, 2
"""No faster than these powers of the design height change the ends of the range, and the resonant sea's height."""


def period_range_s(waves: WaveClimate, hs_m: Floats, settings: DesignSettings) -> Floats:
    """For each height, the shortest and the longest mean period (T1) to design for.

    The central 90% of Tz, joined with peak periods from sqrt(13 Hs) to sqrt(30 Hs). It also holds the paper's four
    classes, so that no response is below the paper's. Where those, or the rows of a table, would make an end jump,
    the range widens beforehand, as a sea of constant steepness would.
    """
    ends = _log_ends(waves.periods, settings.period_share, settings.periods)
    of_climate = np.exp([np.interp(np.log(np.maximum(hs_m, _HEIGHTS_M[0])), _LOG_HEIGHTS, end) for end in ends])
    steep, swell = np.sqrt(np.outer(settings.peak_period_factors, np.maximum(hs_m, _HEIGHTS_M[0]))) / TP_PER_T1
    return np.column_stack([np.minimum(of_climate[0], steep), np.maximum(of_climate[1], swell)])


def equally_rare_height_m(waves: WaveClimate, hs_m: Floats, mean_period_s: float) -> Floats:
    """For each design height, that of the sea with this period which is as rare: the highest on its contour.

    The contour is that of the inverse first-order reliability method: the normal scores of the height, and of the
    period at that height, lie on one circle. Where the contour falls short of the period, the height is not cut to
    nothing at once, but falls as the square of the design height.
    """
    of_height = -scipy.special.ndtri(np.clip(waves.exceedance(_HEIGHTS_M), _LEAST_CHANCE, 0.5))
    place = np.interp(math.log(mean_period_s), _LOG_EDGES, np.arange(len(_LOG_EDGES)))
    below = min(int(place), len(_LOG_EDGES) - 2)
    of_period = _period_scores(waves.periods)[:, below : below + 2] @ [below + 1 - place, place - below]
    least_radius_above = np.minimum.accumulate(np.hypot(of_height, of_period)[::-1])[::-1]
    on_contour_m = np.interp(of_height, least_radius_above, _HEIGHTS_M, left=0)
    shares = np.minimum(on_contour_m, _HEIGHTS_M) / _HEIGHTS_M**_HEIGHT_POWER
    heights_m = np.maximum.accumulate(shares[::-1])[::-1] * _HEIGHTS_M**_HEIGHT_POWER
    return np.minimum(np.interp(hs_m, _HEIGHTS_M, heights_m), hs_m)


@lru_cache(maxsize=256)
def _period_scores(periods: Periods) -> Floats:
    """By height and upper class edge, the normal score of Tz. It is linear in ln Tz where that is normal."""
    below = np.cumsum(periods.shares(_HEIGHTS_M), axis=1)
    return scipy.special.ndtri(np.clip(below, _LEAST_CHANCE, 1 - _LEAST_CHANCE))


@lru_cache(maxsize=2048)
def _log_ends(periods: Periods, share: float, class_count: int) -> tuple[Floats, Floats]:
    """The logarithms of the climate's shortest and longest design period, at each of the tabulated heights."""
    score = float(scipy.special.ndtri(0.5 + share / 2))
    scores = _period_scores(periods).clip(-_EMPTY_CLASS_SCORE, _EMPTY_CLASS_SCORE)
    classes = np.log(_likeliest_s(periods, _HEIGHTS_M, class_count))
    shortest = np.minimum(_log_quantile(scores, -score), classes[:, 0])
    longest = np.maximum(_log_quantile(scores, score), classes[:, -1])
    return -_without_jumps(-shortest), _without_jumps(longest)


def _log_quantile(scores: Floats, score: float) -> Floats:
    above = (scores < score).sum(axis=1).clip(1, len(_LOG_EDGES) - 1)
    low, high = (scores[np.arange(len(scores)), edge] for edge in (above - 1, above))
    share = ((score - low) / np.maximum(high - low, 1e-9)).clip(0, 1)
    return np.interp(above - 1 + share, np.arange(len(_LOG_EDGES)), _LOG_EDGES)


def _without_jumps(log_periods: Floats) -> Floats:
    """The lowest curve over the heights that is nowhere below this one, and nowhere steeper than is allowed."""
    slope = _PERIOD_POWER * _LOG_HEIGHTS
    from_below = np.maximum.accumulate(log_periods + slope) - slope
    from_above = np.maximum.accumulate((log_periods - slope)[::-1])[::-1] + slope
    return np.maximum(from_below, from_above)
