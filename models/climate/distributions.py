"""The distributions of waves and wind in one area and month, and the fits to a table's wave heights."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, Protocol, Self

import numpy as np
import scipy

from ..core.arrays import Floats

FitName = Literal["gumbel", "weibull"]

_WEIBULL_SHAPES = (0.5, 6.0)
"""Wider than any sea's, which lie between about 0.8 and 3."""


@dataclass(frozen=True)
class Gumbel:
    """P(Hs <= h) = exp(-exp(-(h - location) / scale)), the distribution of Van Hoorn's section 3.4."""

    location_m: float
    scale_m: float

    @classmethod
    def through(cls, edges_m: Floats, below: Floats) -> Self:
        """Least squares of the heights on -ln(-ln F). The paper does not say how it fits."""
        scale, location = np.polyfit(-np.log(-np.log(below)), edges_m, 1)
        return cls(float(location), float(scale))

    def exceedance(self, hs_m: Floats) -> Floats:
        return -np.expm1(-np.exp(np.minimum((self.location_m - hs_m) / self.scale_m, 50)))

    def height_m(self, exceedance: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return np.maximum(self.location_m - self.scale_m * np.log(-np.log1p(-exceedance)), 0)


@dataclass(frozen=True)
class Weibull:
    """P(Hs <= h) = 1 - exp(-((h - location) / scale)^shape)."""

    location_m: float
    scale_m: float
    shape: float

    @classmethod
    def through(cls, edges_m: Floats, below: Floats) -> Self:
        """Least squares of the heights, as for Gumbel. Two points fix only two parameters: the location is then 0."""
        reduced = -np.log1p(-below)
        if len(np.unique(below)) < 3:
            slope, intercept = np.polyfit(np.log(reduced), np.log(edges_m), 1)
            return cls(0.0, float(np.exp(intercept)), float(1 / slope))

        def misfit(shape: float) -> float:
            # For a straight line, the least residual is the greatest correlation.
            return -float(np.corrcoef(reduced ** (1 / shape), edges_m)[0, 1])

        shape = float(scipy.optimize.fminbound(misfit, *_WEIBULL_SHAPES, xtol=1e-7))
        scale, location = np.polyfit(reduced ** (1 / shape), edges_m, 1)
        return cls(float(location), float(scale), shape)

    def exceedance(self, hs_m: Floats) -> Floats:
        return np.exp(-((np.maximum(hs_m - self.location_m, 0) / self.scale_m) ** self.shape))

    def height_m(self, exceedance: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return np.maximum(self.location_m + self.scale_m * (-np.log(exceedance)) ** (1 / self.shape), 0)


FITS: dict[FitName, type[Gumbel] | type[Weibull]] = {"gumbel": Gumbel, "weibull": Weibull}

TZ_EDGES_S = np.arange(0.0, 26.0)
"""The edges of the one-second classes of zero-crossing period."""


class Periods(Protocol):
    """How the period depends on the height. The months of one area often share this."""

    def shares(self, hs_m: Floats) -> Floats:
        """For each height, a row with the chance of each class of `TZ_EDGES_S`."""
        ...


class WaveClimate(Protocol):
    """The long-term distribution of sea states. Its `repr` must show all that its results depend on."""

    @property
    def source(self) -> str:
        """Where it comes from, as predictions name it."""
        ...

    @property
    def data_top_m(self) -> float | None:
        """The top of a table's highest occupied class, above which a height is extrapolated. A formula has none."""
        ...

    @property
    def periods(self) -> Periods: ...

    def with_fit(self, name: FitName) -> "WaveClimate":
        """The same statistics with that fit. A formula stays as it is."""
        ...

    def scaled(self, factor: float, source: str) -> "WaveClimate":
        """The same statistics with every height times the factor."""
        ...

    def exceedance(self, hs_m: Floats) -> Floats:
        """The chance that a sea state is higher."""
        ...

    def height_m(self, exceedance: Floats) -> Floats:
        """The significant height with that chance of being exceeded by a sea state."""
        ...

    def storm_share(self, storm_height_m: float) -> float:
        """The share of sea states from that height."""
        ...

    def period_shares(self, hs_m: Floats) -> Floats:
        """The `shares` of its `periods`."""
        ...


@dataclass(frozen=True)
class LognormalPeriods:
    """DNV-RP-C205's model: ln Tz is normal, with mean a0 + a1 h^a2 and deviation b0 + b1 exp(b2 h)."""

    a0: float
    a1: float
    a2: float
    b0: float
    b1: float
    b2: float

    def shares(self, hs_m: Floats) -> Floats:
        height = hs_m[:, None]
        mean = self.a0 + self.a1 * height**self.a2
        deviation = self.b0 + self.b1 * np.exp(self.b2 * height)
        return np.diff(scipy.special.ndtr((np.log(TZ_EDGES_S[1:]) - mean) / deviation), prepend=0)


@dataclass(frozen=True)
class WeibullWaves:
    """P(Hs <= h) = 1 - exp(-(h / scale)^shape)."""

    source: str
    scale_m: float
    shape: float
    periods: LognormalPeriods

    @property
    def data_top_m(self) -> None:
        return None

    @property
    def mean_m(self) -> float:
        return self.scale_m * float(scipy.special.gamma(1 + 1 / self.shape))

    def with_fit(self, name: FitName) -> "WeibullWaves":
        return self

    def scaled(self, factor: float, source: str) -> "WeibullWaves":
        return replace(self, source=source, scale_m=self.scale_m * factor)

    def exceedance(self, hs_m: Floats) -> Floats:
        return np.exp(-((hs_m / self.scale_m) ** self.shape))

    def height_m(self, exceedance: Floats) -> Floats:
        return self.scale_m * (-np.log(exceedance)) ** (1 / self.shape)

    def storm_share(self, storm_height_m: float) -> float:
        return float(self.exceedance(np.array(storm_height_m)))

    def period_shares(self, hs_m: Floats) -> Floats:
        return self.periods.shares(hs_m)


@dataclass(frozen=True)
class WindClimate:
    """The mean and standard deviation of the 10-minute wind."""

    source: str
    mean_ms: float
    std_ms: float

    def scaled(self, factor: float, source: str) -> "WindClimate":
        return WindClimate(source, self.mean_ms * factor, self.std_ms * factor)

    @cached_property
    def weibull(self) -> tuple[float, float]:
        """The scale and shape of the Weibull distribution with this mean and deviation."""
        spread = np.log1p((self.std_ms / self.mean_ms) ** 2)

        def mismatch(shape: float) -> float:
            return float(scipy.special.gammaln(1 + 2 / shape) - 2 * scipy.special.gammaln(1 + 1 / shape) - spread)

        shape = scipy.optimize.brentq(mismatch, 0.05, 1e6)
        return self.mean_ms / float(scipy.special.gamma(1 + 1 / shape)), shape

    def exceedance(self, speed_ms: Floats) -> Floats:
        scale, shape = self.weibull
        return np.exp(-((speed_ms / scale) ** shape))
