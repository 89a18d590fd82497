"""Exceedance rates (Van Hoorn 4.6), each with its n, its interval and its verdict against the nominal rate."""

from functools import cache

import numpy as np
import pandas as pd
import scipy
from numpy.typing import ArrayLike

from ...models.core.arrays import Floats, Ints
from ...models.settings.comparison import ComparisonSettings

_FEW_VOYAGES = 5

MOST_CASES = 100_000
"""A rate that this many cases would not settle is, in practice, the nominal one."""

_RESAMPLES = 2000


def exceedance_rates(counts: pd.DataFrame, settings: ComparisonSettings) -> pd.DataFrame:
    """The rate of each group in `counts`, whose `kinds` lists its voyages as (exceeded, n, how many such)."""
    exceeded, n, voyages, nominal = (
        counts[name].to_numpy(dtype=float) for name in ("exceeded", "n", "voyages", "nominal_rate")
    )
    exact_low, exact_high = clopper_pearson(exceeded, n, settings.confidence)
    low, high = exact_low.copy(), exact_high.copy()

    @cache
    def resampled(kinds: str) -> tuple[float, float]:
        hits, cases, alike = np.array(kinds.split(), dtype=np.int64).reshape(-1, 3).T
        return resampled_interval(hits, cases, alike, settings.confidence)

    clustered = np.flatnonzero((n > voyages) & (voyages > 1) & (exceeded > 0))
    for row, kinds in zip(clustered, counts["kinds"].iloc[clustered], strict=True):
        wide_low, wide_high = resampled(kinds)
        low[row], high[row] = min(low[row], wide_low), max(high[row], wide_high)

    rate = exceeded / np.where(n > 0, n, np.nan)
    # Resampling a handful of voyages cannot show how they vary, so each then counts as one case.
    few = (n > voyages) & (voyages < _FEW_VOYAGES)
    low[few], high[few] = clopper_pearson(rate[few] * voyages[few], voyages[few], settings.confidence)
    verdict = np.select([n == 0, high < nominal, low > nominal], ["unknown", "below", "above"], "consistent with")
    # Where areas of one voyage go together, more of them are needed, by the square of the interval's widening.
    needed = cases_to_settle(rate, nominal, settings.confidence) * ((high - low) / (exact_high - exact_low)) ** 2
    of_limit = np.isnan(nominal) & (n > 0)  # which has no nominal rate
    needed[of_limit] = np.nan
    more = np.maximum(np.ceil(needed * voyages / np.maximum(n, 1) - 1e-9) - voyages, 1)
    sure_n = counts["n_without_doubtful"]
    return counts.drop(columns="kinds").assign(
        rate=rate,
        ci_low=low,
        ci_high=high,
        verdict=pd.Series(verdict, index=counts.index, dtype="str").mask(of_limit),
        voyages_to_settle=np.where(np.isin(verdict, ("below", "above")), 0, more),
        rate_with_doubts=counts["exceeded_with_doubts"] / np.where(n > 0, n, np.nan),
        rate_without_doubtful=counts["exceeded_without_doubtful"] / sure_n.where(sure_n > 0),
    )


def margin_curve(counts: pd.DataFrame, confidence: float) -> pd.DataFrame:
    """The counts of voyages at each factor on the design values, with their rate and its interval."""
    low, high = clopper_pearson(counts["exceeded"], counts["n"], confidence)
    return counts.assign(rate=counts["exceeded"] / counts["n"], ci_low=low, ci_high=high)


def clopper_pearson(exceeded: ArrayLike, n: ArrayLike, confidence: float) -> tuple[Floats, Floats]:
    """The exact interval for independent cases; NaN where there are none."""
    hits, cases, tail = np.asarray(exceeded, dtype=float), np.asarray(n, dtype=float), (1 - confidence) / 2
    low = np.where(hits > 0, scipy.special.betaincinv(hits, cases - hits + 1, tail), 0)
    high = np.where(hits < cases, scipy.special.betaincinv(hits + 1, cases - hits, 1 - tail), 1)
    return np.where(cases > 0, low, np.nan), np.where(cases > 0, high, np.nan)


def resampled_interval(exceeded: Ints, n: Ints, voyages: Ints, confidence: float) -> tuple[float, float]:
    """The interval from resampling whole voyages, since the areas of one are not independent.

    Each entry is a kind of voyage: so many of its `n` areas `exceeded`, and there are so many such `voyages`.
    """
    drawn = np.random.default_rng(0).multinomial(voyages.sum(), voyages / voyages.sum(), _RESAMPLES)
    tail = (1 - confidence) / 2
    low, high = np.quantile(drawn @ exceeded / (drawn @ n), [tail, 1 - tail])
    return float(low), float(high)


def cases_to_settle(rate: Floats, nominal: Floats, confidence: float) -> Floats:
    """The fewest independent cases for which the interval of that rate would exclude the nominal one, or NaN."""
    distinct, which = np.unique(rate + 1j * nominal, return_inverse=True)
    rates, nominals, tail = distinct.real, distinct.imag, (1 - confidence) / 2

    def settled(n: Floats) -> np.ndarray:
        hits = rates * n
        above = scipy.special.betainc(hits, n - hits + 1, nominals) < tail
        return np.where(rates > nominals, above, scipy.special.betainc(hits + 1, n - hits, nominals) > 1 - tail)

    too_few, enough = np.zeros(len(rates)), np.full(len(rates), float(MOST_CASES))
    while (enough - too_few > 1).any():
        middle = np.ceil((too_few + enough) / 2)
        done = settled(middle)
        too_few, enough = np.where(done, too_few, middle), np.where(done, middle, enough)
    return np.where(settled(enough), enough, np.nan)[which]
