"""Figures that no transport can have, each refused with the slip that is likely behind it.

Every bound lies outside what real transports have.
"""

import math
from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING, Annotated, TypeVar

from pydantic import AfterValidator

from .document import Bound, Positive, Probability
from .units import FOOT_M, GRAVITY_MS2, KNOT_MS

if TYPE_CHECKING:
    from .arrays import Floats

_Speeds = TypeVar("_Speeds", float, "Floats")

_KMH_PER_KN = 3.6 * KNOT_MS

HIGHEST_HS_M = 20
"""The highest that a buoy has measured is 19 m."""
_MOST_EXTREME_PER_HS = 3
BREAKING_STEEPNESS = 1 / 7
_MOST_GUST_FACTOR = 1.7
_MOST_RISK, _LEAST_CONFIDENCE = 0.65, 0.5
_STORM_SEA_M = 9
_MOST_OVER_DEVELOPED = 1.5
_DEVELOPED_M_PER_KN2 = 0.21 * (1.075 * KNOT_MS) ** 2 / GRAVITY_MS2
"""Pierson and Moskowitz: Hs = 0.21 U^2 / g, with U at 19.5 m, where the wind is 1.075 times that at 10 m."""

LEAST_DEG = {"roll": 0.6, "pitch": 0.25}
"""34 and 14 degrees, were they radians."""
_MOST_DEG = {"roll": 45, "pitch": 35}
"""The default motions of a short, wide barge go up to 30 degrees of both."""


def at_most(most: float, unit: str, **slips: float) -> AfterValidator:
    """Bounds a figure's size. Each slip is the name of another unit, with how many of it make one of `unit`."""
    return Bound(
        partial(_require, lambda value: abs(value) <= most, f"over {_amount(most, unit)}", unit, slips), le=most
    )


def at_least(least: float, unit: str, **slips: float) -> AfterValidator:
    """The same from below."""
    return Bound(
        partial(_require, lambda value: value >= least, f"under {_amount(least, unit)}", unit, slips), ge=least
    )


def _require(fits: Callable[[float], bool], beyond: str, unit: str, slips: dict[str, float], value: float) -> float:
    if fits(value):
        return value
    fitting = {name: value / per for name, per in slips.items() if fits(value / per)}
    raise ValueError(f"{_amount(value, unit)} is {beyond}. {_likely(fitting, unit)}")


def _amount(value: float, unit: str) -> str:
    return f"{value:.10g} {unit}".strip()


def _likely(fitting: dict[str, float], unit: str) -> str:
    readings = [
        f"If it is in {name.replace('_per_', '/').replace('_', ' ')}, write {float(f'{value:.4g}'):.10g}."
        for name, value in fitting.items()
    ]
    return " ".join(["No transport has that.", *(readings or [f"Check the figure{' and its unit' if unit else ''}."])])


SIGNIFICANT_HEIGHT = at_most(HIGHEST_HS_M, "m", feet=1 / FOOT_M)
EXTREME_HEIGHT = at_most(45, "m", feet=1 / FOOT_M)
MEAN_WIND = at_most(150, "kn", km_per_h=_KMH_PER_KN)
PEAK_WIND = at_most(180, "kn", km_per_h=_KMH_PER_KN)
RADIANS = math.pi / 180
Modulus = Annotated[Positive, at_least(1000, "MPa", GPa=0.001), at_most(1e6, "MPa", psi=145.04, Pa=1e6)]
"""Of elasticity."""


def in_g(most: float) -> AfterValidator:
    return at_most(most, "g", m_per_s2=GRAVITY_MS2)


def _is_no_confidence(risk: float) -> float:
    # The most probable extreme, and a return period's value over that period, are passed with a chance of 63%.
    if risk > _MOST_RISK:
        raise ValueError(f"{risk:g} is a confidence, not a risk: the chance of being wrong. Write {1 - risk:.6g}.")
    return risk


def _is_no_risk(confidence: float) -> float:
    if confidence < _LEAST_CONFIDENCE:
        raise ValueError(f"{confidence:g} is a risk, not a confidence or the share kept. Write {1 - confidence:.6g}.")
    return confidence


Risk = Annotated[Probability, Bound(_is_no_confidence, le=_MOST_RISK)]
Confidence = Annotated[Probability, Bound(_is_no_risk, ge=_LEAST_CONFIDENCE)]


def require_extreme_fits(hs_m: float, hmax_m: float) -> None:
    if hmax_m <= hs_m:
        raise ValueError(
            f"hmax_m ({hmax_m:g}) is not above hs_m ({hs_m:g}). The extreme wave is nearly twice the significant "
            "height, from trough to crest. They may be swapped, or hs_m may be in feet."
        )
    if hmax_m > _MOST_EXTREME_PER_HS * hs_m:
        raise ValueError(
            f"hmax_m ({hmax_m:g}) is over {_MOST_EXTREME_PER_HS} times hs_m ({hs_m:g}), and should be about twice it. "
            f"If it is in feet, write {hmax_m * FOOT_M:.3g}."
        )


def highest_unbroken_m(period_s: "Floats") -> "Floats":
    """The significant height above which waves of that mean period break."""
    return BREAKING_STEEPNESS * GRAVITY_MS2 * period_s**2 / math.tau


def require_periods_fit(hs_m: float, periods_s: Iterable[float], key: str) -> None:
    shortest_s = math.sqrt(math.tau * hs_m / (BREAKING_STEEPNESS * GRAVITY_MS2))
    if (period_s := min(periods_s)) < shortest_s:
        raise ValueError(
            f"{key} has {period_s:g} s, which is too short for hs_m = {hs_m:g}: such waves break under "
            f"{shortest_s:.1f} s. The height may be in feet ({hs_m * FOOT_M:.3g} m), or the two may be swapped."
        )


def require_winds_fit(mean_kn: float, peak_kn: float) -> None:
    if peak_kn < mean_kn:
        raise ValueError(
            f"the 1-minute wind ({peak_kn:g} kn) is under the 10-minute wind ({mean_kn:g} kn). Swap them, "
            "or give both in knots."
        )
    if peak_kn > _MOST_GUST_FACTOR * mean_kn:
        raise ValueError(
            f"the 1-minute wind ({peak_kn:g} kn) is over {_MOST_GUST_FACTOR} times the 10-minute wind ({mean_kn:g} "
            "kn), and should be about 1.2 times it. One may be in m/s or km/h: give both in knots."
        )


def developed_sea_m(wind_kn: _Speeds) -> _Speeds:
    """The significant height of the sea that a mean wind at 10 m raises, given all the time and fetch it needs."""
    return _DEVELOPED_M_PER_KN2 * wind_kn**2


def require_wind_raises(hs_m: float, mean_kn: float | None, peak_kn: float | None) -> None:
    """A storm sea needs a wind. One under a knot is taken as left out on purpose."""
    wind_kn, gust_factor = (mean_kn, 1) if mean_kn else (peak_kn or 0, 1.21)
    developed_m = developed_sea_m(wind_kn / gust_factor)
    if wind_kn >= 1 and hs_m >= _STORM_SEA_M and hs_m > _MOST_OVER_DEVELOPED * developed_m:
        raise ValueError(
            f"a design wind of {wind_kn:g} kn raises at most {developed_m:.1f} m, and hs_m is {hs_m:g}. If the wind is "
            f"in m/s, write {wind_kn / KNOT_MS:.3g}. Else it may be a Beaufort force, or the height may be in feet."
        )


def require_single_amplitude(motion: str, amplitude_deg: float) -> None:
    """Of `roll` or `pitch`."""
    if amplitude_deg >= _MOST_DEG[motion]:
        raise ValueError(
            f"a {motion} of {amplitude_deg:g} degrees is more than any transport is designed for. If it is a double "
            f"amplitude, from one extreme to the other, write {amplitude_deg / 2:g}."
        )


def in_radians(key: str, angle: float) -> str:
    return f"{key} is {angle:g}, too small for a design. If it is in radians, write {math.degrees(angle):.3g}."
