"""The voyages behind one factor, with their crews' readings corrected, and the ratios that they give."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from ...models.core.arrays import Floats, Ints
from .ratios import Crew, Ratio


@dataclass(frozen=True, eq=False)
class VoyageSums:
    """The sums of one population, quantity and basis, with a row for each voyage and a column for each band."""

    vessel: Ints
    """For each voyage, a place in `vessels`."""
    vessels: list[str]
    n: Floats
    observed: Floats
    predicted: Floats
    visual: Floats
    """The share of each voyage's sums that rests on a crew's wave heights; one column."""
    crews: Mapping[str, Crew]
    min_voyages: int
    like_with_like: bool
    """Whether vessels are compared band by band."""

    @classmethod
    def of(cls, table: pd.DataFrame, crews: Mapping[str, Crew], min_voyages: int) -> Self:
        """From rows of `paired_sums`. A response is taken to grow in proportion to the wave height."""
        voyage, band, vessel = (pd.factorize(table[name])[0] for name in ("voyage", "hs_from_m", "vessel"))
        vessels, first = [str(name) for name in table["vessel"].unique()], np.unique(voyage, return_index=True)[1]
        grids = np.zeros((4, voyage.max() + 1, band.max() + 1))
        grids[:, voyage, band] = table[["n", "observed", "predicted", "visual"]].to_numpy(dtype=float).T
        n, observed, predicted, visual = grids
        factors = np.array([crews[name].factor if name in crews else 1 for name in vessels])[vessel[first], None]
        of_climate = bool(table["basis"].iloc[0] == "climate")
        corrected = observed if of_climate else predicted
        corrected += visual / factors - visual
        share = (visual / factors).sum(axis=1) / np.maximum(corrected.sum(axis=1), 1e-12)
        return cls(vessel[first], vessels, n, observed, predicted, share, crews, min_voyages, not of_climate)

    @cached_property
    def rows(self) -> dict[str, Ints]:
        """Each vessel's rows."""
        order = np.argsort(self.vessel, kind="stable")
        return dict(zip(self.vessels, np.split(order, np.cumsum(np.bincount(self.vessel))[:-1]), strict=True))

    @cached_property
    def totals(self) -> tuple[Floats, Floats, Floats]:
        """Each voyage's reports, and its observed and predicted sums."""
        return self.n.sum(axis=1), self.observed.sum(axis=1), self.predicted.sum(axis=1)

    def without(self, vessels: Collection[str]) -> Ints:
        kept = np.ones(len(self.vessel), dtype=bool)
        for vessel in self.rows.keys() & vessels:
            kept[self.rows[vessel]] = False
        return np.flatnonzero(kept)

    def is_unchecked(self, rows: Ints) -> bool:
        """Whether some of those voyages rest on visual heights that nothing confirms."""
        return any(
            self.vessels[place] not in self.crews for place in np.unique(self.vessel[rows[self.visual[rows] > 0]])
        )

    def factor(self, rows: Ints) -> Ratio:
        _, observed, predicted = self.totals
        return self._with_crews(Ratio.of(observed[rows], predicted[rows], self.min_voyages), rows)

    def relative(self, vessel: str, left_out: Collection[str]) -> Ratio | None:
        """Her factor over that of the other vessels, or None where there is nothing to compare.

        A model's error may grow with the sea. So the others' factor is taken band by band, and weighted as her own
        predictions are: routing alone then makes no difference.
        """
        own = self.rows[vessel]
        if len(own) < self.min_voyages or len(others := self.without({vessel, *left_out})) == 0:
            return None
        if not self.like_with_like or len(others) < self.min_voyages:
            return self.factor(own).times(self.factor(others), -1)
        shared = np.flatnonzero((self.predicted[others] > 0).sum(axis=0) >= self.min_voyages)
        if len(own := own[self.predicted[np.ix_(own, shared)].any(axis=1)]) == 0:
            return None
        observed, predicted = (values[np.ix_(others, shared)] for values in (self.observed, self.predicted))
        factors, hers = observed.sum(axis=0) / predicted.sum(axis=0), self.predicted[np.ix_(own, shared)]
        if not (expected := hers @ factors).all():
            return None
        ratio = Ratio.of(self.observed[np.ix_(own, shared)].sum(axis=1), expected, self.min_voyages)
        theirs = replace(Ratio.weighted(observed, predicted, hers.sum(axis=0)), value=1.0)
        return self._with_crews(ratio, own).times(self._with_crews(theirs, others), -1)

    def _with_crews(self, ratio: Ratio, rows: Ints) -> Ratio:
        """The ratio, with the uncertainty of each crew's reading added, for its share."""
        if not self.crews:
            return ratio
        predicted = self.totals[2][rows]
        shares = np.bincount(self.vessel[rows], self.visual[rows] * predicted) / predicted.sum()
        for place in np.flatnonzero(shares):
            if crew := self.crews.get(self.vessels[place]):
                ratio = ratio.times(Ratio(1, shares[place] ** 2 * crew.variance, crew.reading.freedom))
        return ratio
