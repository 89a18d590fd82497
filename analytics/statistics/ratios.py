"""The ratio of what was observed to what was predicted, with voyages as the independent cases.

Reports of one voyage share its weather, its crew and its loading condition, so every interval comes from leaving
out one voyage at a time (the jackknife), on the ratio's logarithm.
"""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd
import scipy

from ...models.core.arrays import Bools, Floats, Ints
from ...models.logs.columns import WAVES
from ...models.settings import Settings
from ..quality.usable import corrected

_FINEST_SHARE = 0.001


@dataclass(frozen=True, eq=False)
class Ratio:
    """One ratio, or an array with one for each of many groups of voyages."""

    value: Any
    variance: Any
    """Of the logarithm; NaN where there are too few voyages to tell."""
    freedom: Any
    """The degrees of freedom of that variance."""

    @classmethod
    def of(cls, observed: Floats, predicted: Floats, min_voyages: int) -> Self:
        """The ratio of the totals, from each voyage's sums."""
        return cls.of_groups(observed, predicted, np.zeros(len(observed), np.int64), 1, min_voyages)[0]

    @classmethod
    @np.errstate(all="ignore")
    def of_groups(cls, observed: Floats, predicted: Floats, group: Ints, count: int, min_voyages: int) -> Self:
        """The same for each of `count` groups, of which every voyage is in one."""

        def total(values: Any) -> Floats:
            return np.bincount(group, values, count).astype(float)

        voyages, without = total(None), without_each(observed, predicted, group)
        logs = np.log(without)
        squares = total((logs - (total(logs) / voyages)[group]) ** 2)
        shares = total(predicted**2) / total(predicted) ** 2
        known = (voyages >= min_voyages) & (total(~(without > 0)) == 0)
        return cls._jackknifed(total(observed) / total(predicted), voyages, squares, shares, known)

    @classmethod
    @np.errstate(all="ignore")
    def weighted(
        cls, observed: Floats, predicted: Floats, taken: Bools, weights: Floats, min_voyages: int, least: float = 0
    ) -> Self:
        """The weighted mean of the bands' ratios, for groups that overlap. The sums are by voyage and band.

        Each group has a row in `taken`, with its voyages, and in `weights`. The ratio without any one voyage is held
        to at `least` so much.
        """
        inside, weights = taken.astype(float), weights / weights.sum(axis=1, keepdims=True)
        seen, totals = inside @ observed, np.where(weights > 0, inside @ predicted, np.inf)
        without, voyages = np.zeros(taken.shape), inside.sum(axis=1)
        for band in np.flatnonzero((weights > 0).any(axis=0)):
            ratios = seen[:, [band]] - observed[:, band]
            ratios /= totals[:, [band]] - predicted[:, band]
            ratios *= weights[:, [band]]
            without += ratios
        np.maximum(without, least, out=without)
        np.copyto(without, 1, where=~taken)
        logs = np.log(without, out=without)
        logs -= (logs.sum(axis=1) / voyages)[:, None]
        logs *= inside
        squares, per_unit = np.einsum("ij,ij->i", logs, logs), weights / totals
        products = inside @ (predicted[:, :, None] * predicted[:, None, :]).reshape(len(predicted), -1)
        shares = np.einsum("ga,gab,gb->g", per_unit, products.reshape(*weights.shape, -1), per_unit)
        known = (voyages >= min_voyages) & np.isfinite(squares)
        return cls._jackknifed((seen / totals * weights).sum(axis=1), voyages, squares, shares, known)

    @classmethod
    def _jackknifed(cls, value: Floats, voyages: Floats, squares: Floats, shares: Floats, known: Bools) -> Self:
        """From the summed squares of the deviations without each voyage, and of the voyages' shares.

        Unequal voyages count as fewer (Kish).
        """
        variance, freedom = squares / voyages * (voyages - 1), np.maximum(1 / shares - 1, 1)
        return cls(value, np.where(known, variance, np.nan), np.where(known, freedom, np.nan))

    @classmethod
    def unknown(cls, count: int) -> Self:
        return cls(*np.full((3, count), np.nan))

    def __getitem__(self, groups: Any) -> Self:
        return type(self)(self.value[groups], self.variance[groups], self.freedom[groups])

    def __setitem__(self, groups: Any, other: "Ratio") -> None:
        self.value[groups], self.variance[groups], self.freedom[groups] = other.value, other.variance, other.freedom

    @np.errstate(all="ignore")
    def times(self, other: "Ratio", power: int = 1) -> "Ratio":
        """The product with an independent ratio, or with a power of -1 the quotient (Welch and Satterthwaite)."""
        variance = self.variance + other.variance
        spread = self.variance**2 / self.freedom + other.variance**2 / other.freedom
        value = np.where(other.value != 0, self.value * other.value**power, np.nan)
        freedom = np.where(spread != 0, variance**2 / spread, np.minimum(self.freedom, other.freedom))
        return Ratio(value, variance, freedom)

    def interval(self, confidence: float, resolution: float = 0) -> tuple[Any, Any]:
        """The confidence interval. `resolution` is an error common to all voyages, which their scatter cannot show."""
        chance = np.exp(scipy.special.stdtrit(self.freedom, (1 + confidence) / 2) * np.sqrt(self.variance))
        reach = chance * (1 + resolution)
        return self.value / reach, self.value * reach

    @np.errstate(all="ignore")
    def p_value(self, resolution: float = 0) -> Any:
        """The chance of a ratio this far from 1, were it truly within `resolution` of 1.

        Voyages that agree exactly give no test.
        """
        apart = np.maximum(np.abs(np.log(self.value)) - np.log1p(resolution), 0)
        deviation = np.sqrt(np.where(self.variance > 1e-20, self.variance, np.nan))
        return 2 * scipy.special.stdtr(self.freedom, -apart / deviation)


def without_each(observed: Floats, predicted: Floats, group: Ints) -> Floats:
    """The ratio of the other voyages of its group, for each voyage."""
    return (np.bincount(group, observed)[group] - observed) / (np.bincount(group, predicted)[group] - predicted)


@np.errstate(all="ignore")
def validation_errors(observed: Floats, predicted: Floats, group: Ints, count: int) -> tuple[Floats, Floats]:
    """For each group, the error in a voyage's mean without a factor, and with the factor of the other voyages.

    Each is a root mean square over voyages, as a share of the mean observed.
    """
    voyages, total = np.bincount(group, minlength=count), np.bincount(group, observed, count)
    scale = np.where((voyages > 1) & (total != 0), np.sqrt(voyages) / total, np.nan)
    errors = predicted - observed, predicted * without_each(observed, predicted, group) - observed
    before, after = (np.sqrt(np.bincount(group, each**2, count)) * scale for each in errors)
    return before, after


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
        vessel, names = pd.factorize(by_voyage.index.get_level_values("vessel"))
        visual_m, reference_m = by_voyage.to_numpy(dtype=float).T
        reading = Ratio.of_groups(visual_m, reference_m, vessel, len(names), settings.study.min_voyages)
        # No reference is finer than its last digit, however exactly the voyages agree.
        reading = replace(reading, variance=np.maximum(reading.variance, _FINEST_SHARE**2))
        low, high = reading.interval(settings.comparison.confidence, settings.study.resolution)
        voyages = np.bincount(vessel).tolist()
        for place in np.flatnonzero(np.isfinite(reading.variance)).tolist():
            is_corrected = not low[place] <= 1 <= high[place]
            crews[str(names[place])] = Crew(reference, voyages[place], reading[place], is_corrected)
    return crews
