"""Confidence intervals of exceedance rates."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ...models.core.arrays import Floats, Ints

MOST_CASES = 100_000
"""A rate that this many cases would not settle is, in practice, the nominal one."""

_RESAMPLES = 2000


def clopper_pearson(exceeded: ArrayLike, n: ArrayLike, confidence: float) -> tuple[Floats, Floats]:
    """The exact interval for independent cases; NaN where there are none."""
    hits, cases, tail = np.asarray(exceeded, dtype=float), np.asarray(n, dtype=float), (1 - confidence) / 2
    low = np.where(hits > 0, special.betaincinv(hits, cases - hits + 1, tail), 0)
    high = np.where(hits < cases, special.betaincinv(hits + 1, cases - hits, 1 - tail), 1)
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
        above = special.betainc(hits, n - hits + 1, nominals) < tail
        return np.where(rates > nominals, above, special.betainc(hits + 1, n - hits, nominals) > 1 - tail)

    too_few, enough = np.zeros(len(rates)), np.full(len(rates), float(MOST_CASES))
    while (enough - too_few > 1).any():
        middle = np.ceil((too_few + enough) / 2)
        done = settled(middle)
        too_few, enough = np.where(done, too_few, middle), np.where(done, middle, enough)
    return np.where(settled(enough), enough, np.nan)[which]
