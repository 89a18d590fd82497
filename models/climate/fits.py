"""Distributions fitted to the cumulative shares of a table's classes of wave height."""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from scipy import optimize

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

        shape = float(optimize.fminbound(misfit, *_WEIBULL_SHAPES, xtol=1e-7))
        scale, location = np.polyfit(reduced ** (1 / shape), edges_m, 1)
        return cls(float(location), float(scale), shape)

    def exceedance(self, hs_m: Floats) -> Floats:
        return np.exp(-((np.maximum(hs_m - self.location_m, 0) / self.scale_m) ** self.shape))

    def height_m(self, exceedance: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return np.maximum(self.location_m + self.scale_m * (-np.log(exceedance)) ** (1 / self.shape), 0)


FITS: dict[FitName, type[Gumbel] | type[Weibull]] = {"gumbel": Gumbel, "weibull": Weibull}
