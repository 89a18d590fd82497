"""Calibration factors, for the fleet and for each vessel, and which of them stand out."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd

from ...models.core.arrays import Floats, Ints
from ...models.settings import Settings
from .ratios import Crew, Ratio, validation_errors

_GROUP = ["quantity", "basis"]
COLUMNS = [
    *("quantity", "basis", "vessel", "voyages", "n", "factor", "ci_low", "ci_high", "error_without", "error_with"),
    *("relative", "relative_low", "relative_high", "crew_factor", "p_value", "finding"),
]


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
    def of(cls, table: pd.DataFrame, crews: Mapping[str, Crew], min_voyages: int, by: str = "hs_from_m") -> Self:
        """From rows of `paired_sums`, with a band for each value of `by`, in the order in which they first appear.

        A response is taken to grow in proportion to the wave height.
        """
        voyage, band, vessel = (pd.factorize(table[name])[0] for name in ("voyage", by, "vessel"))
        vessels, first = [str(name) for name in table["vessel"].unique()], np.unique(voyage, return_index=True)[1]
        grids = np.zeros((4, voyage.max() + 1, band.max() + 1))
        sums = table[["n", "observed", "predicted", "visual"]].to_numpy(dtype=float)
        np.add.at(grids.transpose(1, 2, 0), (voyage, band), sums)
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


@dataclass(frozen=True, eq=False)
class Calibration:
    """The calibration factors of one population."""

    factors: pd.DataFrame
    """With `unchecked`: the row's figures rest on visual wave heights that nothing confirms. And with `stands_out`,
    which for a vessel's response is a `finding` only if they do not."""
    by_height: pd.DataFrame
    by_area: pd.DataFrame
    """The fleet's factors against the climate, from each area's reports alone."""


def tests_in(sums: pd.DataFrame, settings: Settings) -> int:
    """How many comparisons `calibrate` makes, at most."""
    voyages = sums.drop_duplicates([*_GROUP, "voyage"])
    fleets, vessels = (
        own.groupby(keys).size() >= settings.study.min_voyages
        for own, keys in ((voyages, _GROUP), (voyages[voyages["basis"] != "calculated"], [*_GROUP, "vessel"]))
    )
    # The worst heading is tested only in place of the logged one.
    return int(fleets.groupby("quantity").any().sum() + vessels.sum())


def calibrate(sums: pd.DataFrame, crews: Mapping[str, Crew], significance: float, settings: Settings) -> Calibration:
    """A row for the fleet and for each vessel, and the same for each band, from one population's `paired_sums`."""
    least = settings.study.min_voyages
    tables = {(str(quantity), str(basis)): table for (quantity, basis), table in sums.groupby(_GROUP)}
    groups = {key: VoyageSums.of(table, crews, least) for key, table in tables.items()}
    odd = {key: _standing_out(own, significance, settings) for key, own in groups.items() if key[1] != "calculated"}
    # Wave heights that do not fit one of her motions may spoil them all.
    misfits = {
        vessel
        for key, vessels in odd.items()
        for vessel in vessels
        if key[1] == "as_logged" and groups[key].is_unchecked(groups[key].rows[vessel])
    }
    factors, by_height, by_area = [], [], []
    for (quantity, basis), own in groups.items():
        stand_out, logged = odd.get((quantity, basis), set()), groups.get((quantity, "as_logged"))
        left_out = stand_out if basis == "climate" else misfits | odd.get((quantity, "as_logged"), set())
        if len(own.without(left_out)) == 0:
            left_out = stand_out
        names = {"quantity": quantity, "basis": basis}
        for row in _rows(own, basis, left_out, settings):
            if row["vessel"] is None:
                # Seamanship can only lower a factor against the worst heading, so only one above 1 says anything.
                tested = basis != "calculated" or (row["factor"] > 1 and (logged is None or len(logged.n) < least))
                stands_out = finding = tested and row["p_value"] < significance
            else:
                stands_out = row["vessel"] in stand_out
                finding = stands_out and (basis == "climate" or not row["unchecked"])
            factors.append(names | row | {"stands_out": stands_out, "finding": finding})
        for _, table in tables[quantity, basis].groupby("hs_from_m"):
            band = {name: table[name].iloc[0] for name in ("hs_from_m", "hs_to_m")}
            rows = _rows(VoyageSums.of(table, crews, least), basis, left_out, settings)
            by_height += [names | band | row | {"finding": False} for row in rows]
        if basis == "climate":
            by_area += _area_rows(tables[quantity, basis], crews, left_out, settings)
    return Calibration(
        pd.DataFrame(factors, columns=[*COLUMNS, "unchecked", "stands_out"]),
        pd.DataFrame(by_height, columns=[*COLUMNS, "hs_from_m", "hs_to_m"]),
        pd.DataFrame(by_area, columns=["area", "quantity", "voyages", "n", "factor", "ci_low", "ci_high"]),
    )


def _area_rows(
    table: pd.DataFrame, crews: Mapping[str, Crew], left_out: Collection[str], settings: Settings
) -> Iterator[tuple[Any, ...]]:
    sums = VoyageSums.of(table, crews, settings.study.min_voyages, by="area")
    fleet, quantity = sums.without(left_out), table["quantity"].iloc[0]
    for place, area in enumerate(table["area"].unique()):
        own = replace(sums, **{name: getattr(sums, name)[:, [place]] for name in ("n", "observed", "predicted")})
        if len(rows := fleet[own.n[fleet, 0] > 0]):
            ratio = own.factor(rows)
            interval = ratio.interval(settings.comparison.confidence, settings.study.resolution)
            yield area, quantity, len(rows), own.n[rows].sum(), ratio.value, *interval


def _standing_out(sums: VoyageSums, significance: float, settings: Settings) -> set[str]:
    """The vessels that differ from the rest. The clearest goes first, so that it does not make the others look odd."""
    odd: set[str] = set()
    while len(odd) < len(sums.rows) / 2:
        ratios = {vessel: sums.relative(vessel, odd) for vessel in sorted(sums.rows.keys() - odd)}
        chances = {vessel: ratio.p_value(settings.study.resolution) for vessel, ratio in ratios.items() if ratio}
        if not (clear := [vessel for vessel, chance in chances.items() if chance < significance]):
            break
        # Two vessels differ equally from each other. The one further from the prediction is taken for the odd one.
        if len(sums.rows) - len(odd) == 2:
            odd.add(max(ratios, key=lambda vessel: abs(np.log(sums.factor(sums.rows[vessel]).value))))
        else:
            odd.add(min(clear, key=chances.__getitem__))
    return odd


def _rows(sums: VoyageSums, basis: str, left_out: Collection[str], settings: Settings) -> Iterator[dict[str, Any]]:
    confidence, resolution = settings.comparison.confidence, settings.study.resolution
    if len(fleet := sums.without(left_out)):
        chance = sums.factor(fleet).p_value(resolution)
        yield {"vessel": None, **_figures(sums, fleet, settings), "p_value": chance}
    others_unchecked = {vessel for vessel, rows in sums.rows.items() if sums.is_unchecked(rows)}
    for vessel, rows in sums.rows.items():
        row = {"vessel": vessel, **_figures(sums, rows, settings)}
        if relative := sums.relative(vessel, left_out):
            low, high = relative.interval(confidence, resolution)
            row |= {"relative": relative.value, "relative_low": low, "relative_high": high}
            row["p_value"] = relative.p_value(resolution)
            if basis != "climate" and not row["unchecked"] and others_unchecked - set(left_out):
                # The difference may be that of the other crews' eyes, unless she also differs from the prediction.
                low, high = row["ci_low"], row["ci_high"]
                row["unchecked"] = not (low > 1 if relative.value > 1 else high < 1)
        if (crew := sums.crews.get(vessel)) and crew.is_corrected and sums.visual[rows].any():
            row["crew_factor"] = crew.factor
        yield row


def _figures(sums: VoyageSums, rows: Ints, settings: Settings) -> dict[str, Any]:
    ratio, (n, observed, predicted) = sums.factor(rows), (values[rows] for values in sums.totals)
    low, high = ratio.interval(settings.comparison.confidence, settings.study.resolution)
    before, after = validation_errors(observed / n, predicted / n)
    return {
        "voyages": len(rows),
        "n": n.sum(),
        "factor": ratio.value,
        "ci_low": low,
        "ci_high": high,
        "error_without": before,
        "error_with": after,
        "unchecked": sums.is_unchecked(rows),
    }
