"""The ratio of what was observed to what was predicted, with voyages as the independent cases.

Reports of one voyage share its weather, its crew and its loading condition, so every interval comes from leaving
out one voyage at a time (the jackknife), on the ratio's logarithm.
"""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd
import scipy

from ...models.core.arrays import Floats
from ...models.logs.columns import WAVES
from ...models.settings import Settings
from ..quality.usable import corrected

_FINEST_SHARE = 0.001


@dataclass(frozen=True)
class Ratio:
    value: float
    variance: float
    """Of the logarithm; NaN where there are too few voyages to tell."""
    freedom: float
    """The degrees of freedom of that variance."""

    @classmethod
    def of(cls, observed: Floats, predicted: Floats, min_voyages: int) -> Self:
        """The ratio of the totals, from each voyage's sums."""
        value = float(observed.sum() / predicted.sum())
        if len(observed) < min_voyages or not (without := without_each(observed, predicted)).min() > 0:
            return cls(value, np.nan, np.nan)
        return cls._jackknifed(value, without, predicted / predicted.sum())

    @classmethod
    def weighted(cls, observed: Floats, predicted: Floats, weights: Floats) -> Self:
        """The weighted mean of the bands' ratios, from sums by voyage and band. Each band needs two voyages or more."""
        totals, weights = predicted.sum(axis=0), weights / weights.sum()
        value = float(observed.sum(axis=0) / totals @ weights)
        without = np.maximum((observed.sum(axis=0) - observed) / (totals - predicted) @ weights, 1e-12)
        return cls._jackknifed(value, without, predicted / totals @ weights)

    @classmethod
    def _jackknifed(cls, value: float, without: Floats, shares: Floats) -> Self:
        """From the ratio without each voyage, and each one's share. Unequal voyages count as fewer (Kish)."""
        return cls(value, float(np.log(without).var()) * (len(without) - 1), max(float(1 / (shares @ shares)) - 1, 1))

    def times(self, other: "Ratio", power: int = 1) -> "Ratio":
        """The product with an independent ratio, or with a power of -1 the quotient (Welch and Satterthwaite)."""
        variance = self.variance + other.variance
        spread = self.variance**2 / self.freedom + other.variance**2 / other.freedom
        value = self.value * other.value**power if other.value else np.nan
        return Ratio(value, variance, variance**2 / spread if spread else min(self.freedom, other.freedom))

    def interval(self, confidence: float, resolution: float = 0) -> tuple[float, float]:
        """The confidence interval. `resolution` is an error common to all voyages, which their scatter cannot show."""
        chance = float(np.exp(scipy.special.stdtrit(self.freedom, (1 + confidence) / 2) * np.sqrt(self.variance)))
        reach = chance * (1 + resolution)
        return self.value / reach, self.value * reach

    def p_value(self, resolution: float = 0) -> float:
        """The chance of a ratio this far from 1, were it truly within `resolution` of 1.

        Voyages that agree exactly give no test.
        """
        if not self.variance > 1e-20:
            return np.nan
        apart = max(abs(math.log(self.value)) - math.log1p(resolution), 0)
        return float(2 * scipy.special.stdtr(self.freedom, -apart / np.sqrt(self.variance)))


def without_each(observed: Floats, predicted: Floats) -> Floats:
    """The ratio of the other voyages, for each voyage."""
    return (observed.sum() - observed) / (predicted.sum() - predicted)


def validation_errors(observed: Floats, predicted: Floats) -> tuple[float, float]:
    """The error in a voyage's mean without a factor, and with the factor of the other voyages.

    Each is a root mean square over voyages, as a share of the mean observed.
    """
    if len(observed) < 2 or not observed.any():
        return np.nan, np.nan
    before, after = predicted - observed, predicted * without_each(observed, predicted) - observed
    scale = math.sqrt(len(observed)) / float(observed.sum())
    return math.sqrt(before @ before) * scale, math.sqrt(after @ after) * scale


@dataclass(frozen=True)
class Crew:
    reference: str
    voyages: int
    reading: Ratio
    """Her crew's wave heights over those of an instrument or a hindcast. Routing makes the climate no reference."""
    is_corrected: bool
    """True only if the reading's interval excludes 1."""

    @property
    def factor(self) -> float:
        return self.reading.value if self.is_corrected else 1

    @property
    def variance(self) -> float:
        """The variance of the logarithm of `factor`. A reading that is left uncorrected adds its own square."""
        return self.reading.variance + float(np.log(self.reading.value / self.factor)) ** 2


def checked_crews(readings: pd.DataFrame, settings: Settings) -> dict[str, Crew]:
    """By vessel, the crews that have a reference on enough voyages. An instrument is preferred to a hindcast."""
    # The responses come from heights with the user's own correction, which those beside an instrument have already.
    as_logged = {WAVES: readings["visual_m"].to_numpy(dtype=float)}
    heights_m = corrected(
        as_logged, (readings["reference"] == "instrument").to_numpy(), settings.quality.visual_correction
    )
    sums = readings.assign(
        visual_m=readings["n"] * heights_m[WAVES], reference_m=readings["n"] * readings["reference_m"]
    )
    crews: dict[str, Crew] = {}
    for reference in ("hindcast", "instrument"):
        by_voyage = (
            sums[sums["reference"] == reference].groupby(["vessel", "voyage"])[["visual_m", "reference_m"]].sum()
        )
        for vessel, own in by_voyage.groupby("vessel"):
            visual_m, reference_m = own.to_numpy(dtype=float).T
            reading = Ratio.of(visual_m, reference_m, settings.study.min_voyages)
            if np.isfinite(reading.variance):
                # No reference is finer than its last digit, however exactly the voyages agree.
                reading = replace(reading, variance=max(reading.variance, _FINEST_SHARE**2))
                low, high = reading.interval(settings.comparison.confidence, settings.study.resolution)
                crews[str(vessel)] = Crew(reference, len(own), reading, is_corrected=not low <= 1 <= high)
    return crews
