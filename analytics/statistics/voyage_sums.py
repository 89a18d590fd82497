"""The voyages' sums of one quantity, and the factors that they give for the fleet and for all vessels at once."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from ...models.core.arrays import Bools, Floats, Ints
from .ratios import Crew, Ratio

_CELLS_AT_ONCE = 100_000
"""Of vessels by voyages. So many stay in the processor's cache."""


@dataclass(frozen=True, eq=False)
class Crews:
    """For each vessel of a population, what is known of her crew's wave heights."""

    checked: Bools
    corrected: Bools
    factor: Floats
    variance: Floats
    freedom: Floats

    @classmethod
    def of(cls, vessels: Sequence[str], crews: Mapping[str, Crew]) -> Self:
        own = [crews.get(name) for name in vessels]
        figures = [
            (1, crew.is_corrected, crew.factor, crew.variance, crew.reading.freedom) if crew else (0, 0, 1, 0, 1)
            for crew in own
        ]
        checked, corrected, *others = np.array(figures, dtype=float).T
        return cls(checked > 0, corrected > 0, *others)


@dataclass(frozen=True, eq=False)
class VoyageSums:
    """The sums of one population, quantity and basis, with a row for each voyage and a column for each band."""

    vessel: Ints
    """For each voyage, a place among the population's vessels."""
    n: Floats
    observed: Floats
    predicted: Floats
    visual: Floats
    """The share of each voyage's sums that rests on a crew's wave heights; one column."""
    crews: Crews
    min_voyages: int
    like_with_like: bool
    """Whether vessels are compared band by band."""

    @classmethod
    def of(
        cls, voyage: Ints, vessel: Ints, band: Ints, sums: Floats, crews: Crews, min_voyages: int, *, of_climate: bool
    ) -> Self:
        """From the `n`, `observed`, `predicted` and `visual` of rows of `paired_sums`, each with its band's number.

        A response is taken to grow in proportion to the wave height.
        """
        _, first, row = np.unique(voyage, return_index=True, return_inverse=True)
        bands = int(band.max()) + 1
        n, observed, predicted, visual = (
            np.bincount(row * bands + band, column, len(first) * bands).astype(float).reshape(-1, bands)
            for column in sums.T
        )
        factors = crews.factor[vessel[first], None]
        corrected = observed if of_climate else predicted
        corrected += visual / factors - visual
        share = (visual / factors).sum(axis=1) / np.maximum(corrected.sum(axis=1), 1e-12)
        return cls(vessel[first], n, observed, predicted, share, crews, min_voyages, not of_climate)

    @property
    def vessels(self) -> int:
        return len(self.crews.checked)

    @cached_property
    def voyages(self) -> Ints:
        """How many each vessel has here."""
        return np.bincount(self.vessel, minlength=self.vessels)

    @cached_property
    def totals(self) -> tuple[Floats, Floats, Floats]:
        """Each voyage's reports, and its observed and predicted sums."""
        return self.n.sum(axis=1), self.observed.sum(axis=1), self.predicted.sum(axis=1)

    @cached_property
    def has_visual(self) -> Bools:
        return np.bincount(self.vessel, self.visual > 0, self.vessels) > 0

    @property
    def unchecked(self) -> Bools:
        """The vessels whose voyages rest on visual heights that nothing confirms."""
        return self.has_visual & ~self.crews.checked

    def factors(self, rows: Ints, group: Ints, count: int, band: Ints | None = None) -> Ratio:
        """Of groups of voyages, from all of each one's sums or from those of one band."""
        observed, predicted = (
            (self.totals[1][rows], self.totals[2][rows])
            if band is None
            else (self.observed[rows, band], self.predicted[rows, band])
        )
        ratio = Ratio.of_groups(observed, predicted, group, count, self.min_voyages)
        return self._with_crews(ratio, rows, group, predicted)

    @cached_property
    def own_factors(self) -> Ratio:
        return self.factors(np.arange(len(self.vessel)), self.vessel, self.vessels)

    def relative(self, left_out: Bools) -> tuple[Ratio, Bools]:
        """Each vessel's factor over that of the others, and whether there is anything to compare.

        A model's error may grow with the sea. So the others' factor is taken band by band, and weighted as her own
        predictions are: routing alone then makes no difference.
        """
        ratio, compared = Ratio.unknown(self.vessels), np.zeros(self.vessels, dtype=bool)
        kept = np.where(left_out, 0, self.voyages)
        others = kept.sum() - kept
        enough = (self.voyages >= self.min_voyages) & (others > 0)
        by_band = self.like_with_like & (others >= self.min_voyages)
        step = max(_CELLS_AT_ONCE // len(self.vessel), 1)
        for chosen, compare in ((enough & by_band, self._band_by_band), (enough & ~by_band, self._as_a_whole)):
            places = np.flatnonzero(chosen)
            for vessels in (places[start : start + step] for start in range(0, len(places), step)):
                taken = ~left_out[self.vessel] & (self.vessel != vessels[:, None])
                own, theirs, possible = compare(vessels, taken)
                ratio[vessels[possible]] = own.times(self._with_their_crews(theirs, taken), -1)[possible]
                compared[vessels] = possible
        return ratio, compared

    def _as_a_whole(self, vessels: Ints, taken: Bools) -> tuple[Ratio, Ratio, Bools]:
        _, observed, predicted = (values[:, None] for values in self.totals)
        theirs = Ratio.weighted(observed, predicted, taken, np.ones((len(vessels), 1)), self.min_voyages)
        return self.own_factors[vessels], theirs, np.ones(len(vessels), dtype=bool)

    @np.errstate(all="ignore")
    def _band_by_band(self, vessels: Ints, taken: Bools) -> tuple[Ratio, Ratio, Bools]:
        inside, count = taken.astype(float), len(vessels)
        shared = inside @ (self.predicted > 0) >= self.min_voyages
        factors = np.where(shared, inside @ self.observed / (inside @ self.predicted), 0)
        places = np.full(self.vessels, -1)
        places[vessels] = np.arange(count)
        rows = np.flatnonzero(places[self.vessel] >= 0)
        group = places[self.vessel[rows]]
        hers = self.predicted[rows] * shared[group]
        in_shared = np.flatnonzero(hers.any(axis=1))
        group, rows, hers = group[in_shared], rows[in_shared], hers[in_shared]
        observed, expected = (self.observed[rows] * shared[group]).sum(axis=1), (hers * factors[group]).sum(axis=1)
        own = Ratio.of_groups(observed, expected, group, count, self.min_voyages)
        weights = np.zeros(shared.shape)
        np.add.at(weights, group, hers)
        theirs = Ratio.weighted(self.observed, self.predicted, taken, weights, self.min_voyages, least=1e-12)
        possible = weights.any(axis=1) & (np.bincount(group, expected == 0, count) == 0)
        own = self._with_crews(own, rows, group, self.totals[2][rows])
        return own, replace(theirs, value=np.ones(count)), possible

    def _with_their_crews(self, ratio: Ratio, taken: Bools) -> Ratio:
        if not self.crews.checked.any():
            return ratio
        predicted = self.totals[2]
        _, first = np.unique(self.vessel, return_index=True)
        vessel = self.vessel[first]
        visual = np.bincount(self.vessel, self.visual * predicted)[vessel]
        shares = taken[:, first] * visual / (taken @ predicted)[:, None]
        variances = shares**2 * self.crews.variance[vessel]
        return _widened(ratio, variances.sum(axis=1), variances**2 @ (1 / self.crews.freedom[vessel]))

    def _with_crews(self, ratio: Ratio, rows: Ints, group: Ints, predicted: Floats) -> Ratio:
        """The ratio, with the uncertainty of each crew's reading added, for its share."""
        if not self.crews.checked.any():
            return ratio
        count = len(ratio.value)
        pairs, pair = np.unique(group * self.vessels + self.vessel[rows], return_inverse=True)
        own, vessel = np.divmod(pairs, self.vessels)
        shares = np.bincount(pair, self.visual[rows] * predicted) / np.bincount(group, predicted)[own]
        variances = shares**2 * self.crews.variance[vessel]
        spreads = variances**2 / self.crews.freedom[vessel]
        return _widened(ratio, *(np.bincount(own, each, count).astype(float) for each in (variances, spreads)))


def _widened(ratio: Ratio, variance: Floats, spread: Floats) -> Ratio:
    """By independent errors, from the sums of their variances, and of their squares over their degrees of freedom."""
    freedom = np.divide(variance**2, spread, out=np.full(len(spread), np.inf), where=spread > 0)
    return ratio.times(Ratio(1, variance, freedom))
