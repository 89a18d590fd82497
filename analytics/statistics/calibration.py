"""Calibration factors, for the fleet and for each vessel, and which of them stand out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, cast

import numpy as np
import pandas as pd

from ...models.core.arrays import Bools, Ints
from ...models.settings import Settings
from .ratios import Crew, Ratio, validation_errors
from .voyage_sums import Crews, VoyageSums

_Columns = dict[str, Any]
"""Of some rows: arrays of one length, or a value for them all."""

_GROUP = ["quantity", "basis"]
COLUMNS = [
    *("quantity", "basis", "vessel", "voyages", "n", "factor", "ci_low", "ci_high", "error_without", "error_with"),
    *("relative", "relative_low", "relative_high", "crew_factor", "p_value", "finding"),
]


@dataclass(frozen=True, eq=False)
class Calibration:
    """The calibration factors of one population."""

    factors: pd.DataFrame
    """With `unchecked`: the row's figures rest on visual wave heights that nothing confirms. And with `stands_out`,
    which for a vessel's response is a `finding` only if they do not."""
    by_height: pd.DataFrame
    by_area: pd.DataFrame
    """The fleet's factors against the climate, from each area's reports alone."""


class Population:
    """One population's `paired_sums`, by quantity and basis."""

    def __init__(self, sums: pd.DataFrame, crews: Mapping[str, Crew], settings: Settings) -> None:
        self._settings, self._least = settings, settings.study.min_voyages
        self._voyage = pd.factorize(sums["voyage"])[0]
        self._vessel, names = pd.factorize(sums["vessel"], sort=True)
        self._names, self._crews = np.array(names, dtype=object), Crews.of(names.tolist(), crews)
        self._sums = sums[["n", "observed", "predicted", "visual"]].to_numpy(dtype=float)
        self._from_m, self._to_m, self._area = (sums[name].to_numpy() for name in ("hs_from_m", "hs_to_m", "area"))
        groups = cast(Mapping[tuple[str, str], Ints], sums.groupby(_GROUP).indices)
        self._rows = {key: groups[key] for key in sorted(groups)}
        self._groups = {key: self._summed(key[1], rows, self._from_m) for key, rows in self._rows.items()}

    def _summed(self, basis: str, rows: Ints, by: np.ndarray) -> VoyageSums:
        band = np.unique(by[rows], return_inverse=True)[1]
        own = self._voyage[rows], self._vessel[rows], band, self._sums[rows]
        return VoyageSums.of(*own, self._crews, self._least, of_climate=basis == "climate")

    @property
    def tests(self) -> int:
        """How many comparisons `calibrate` makes, at most."""
        fleets = {quantity for (quantity, _), own in self._groups.items() if len(own.n) >= self._least}
        # The worst heading is tested only in place of the logged one.
        vessels = (own.voyages >= self._least for (_, basis), own in self._groups.items() if basis != "calculated")
        return len(fleets) + sum(int(each.sum()) for each in vessels)

    def calibrate(self, significance: float) -> Calibration:
        """A row for the fleet and for each vessel, and the same for each band."""
        groups, nobody = self._groups, np.zeros(len(self._names), dtype=bool)
        odd = {key: self._standing_out(own, significance) for key, own in groups.items() if key[1] != "calculated"}
        # Wave heights that do not fit one of her motions may spoil them all.
        misfits = np.any([nobody, *(odd[key] & groups[key].unchecked for key in odd if key[1] == "as_logged")], axis=0)
        factors, by_height, by_area = [], [], []
        for (quantity, basis), own in groups.items():
            stand_out, logged = odd.get((quantity, basis), nobody), groups.get((quantity, "as_logged"))
            left_out = stand_out if basis == "climate" else misfits | odd.get((quantity, "as_logged"), nobody)
            if left_out[own.vessel].all():
                left_out = stand_out
            names, rows = {"quantity": quantity, "basis": basis}, self._rows[quantity, basis]
            for fleet in self._of_the_fleet(own, left_out):
                # Seamanship can only lower a factor against the worst heading, so only one above 1 says anything.
                is_alone = logged is None or len(logged.n) < self._least
                tested = basis != "calculated" or (fleet["factor"][0] > 1 and is_alone)
                finding = tested & (fleet["p_value"] < significance)
                factors.append(names | fleet | {"stands_out": finding, "finding": finding})
            vessels, stands_out = self._of_vessels(own, basis, left_out), stand_out[own.voyages > 0]
            finding = stands_out & ((basis == "climate") | ~vessels["unchecked"])
            factors.append(names | vessels | {"stands_out": stands_out, "finding": finding})
            for from_m in np.unique(self._from_m[rows]):
                within = rows[self._from_m[rows] == from_m]
                if len(within):
                    band = {"hs_from_m": from_m, "hs_to_m": self._to_m[within[0]], "finding": False}
                    sums = self._summed(basis, within, self._from_m)
                    parts = (*self._of_the_fleet(sums, left_out), self._of_vessels(sums, basis, left_out))
                    by_height += [names | band | part for part in parts]
            if basis == "climate":
                by_area.append(names | self._of_areas(rows, left_out))
        return Calibration(
            _table(factors, [*COLUMNS, "unchecked", "stands_out"]),
            _table(by_height, [*COLUMNS, "hs_from_m", "hs_to_m"]),
            _table(by_area, ["area", "quantity", "voyages", "n", "factor", "ci_low", "ci_high"]),
        )

    def _standing_out(self, sums: VoyageSums, significance: float) -> Bools:
        """The vessels that differ from the rest. The clearest goes first, so that it makes no other look odd."""
        odd, count = np.zeros(sums.vessels, dtype=bool), np.count_nonzero(sums.voyages)
        while odd.sum() < count / 2:
            chances = np.where(odd, np.nan, sums.relative(odd)[0].p_value(self._settings.study.resolution))
            if not (chances < significance).any():
                break
            # Two vessels differ equally from each other. The one further from the prediction is taken for the odd one.
            if count - odd.sum() == 2:
                with np.errstate(divide="ignore"):
                    odd[np.nanargmax(np.where(odd, np.nan, np.abs(np.log(sums.own_factors.value))))] = True
            else:
                odd[np.nanargmin(chances)] = True
        return odd

    def _of_the_fleet(self, sums: VoyageSums, left_out: Bools) -> list[_Columns]:
        """One row, or none where every vessel is left out."""
        if not len(rows := np.flatnonzero(~left_out[sums.vessel])):
            return []
        group = np.zeros(len(rows), np.int64)
        ratio = sums.factors(rows, group, 1)
        chance, unchecked = ratio.p_value(self._settings.study.resolution), (sums.unchecked & ~left_out).any()
        figures = self._figures(ratio) | _counts_and_errors(sums, rows, group, 1)
        return [figures | {"vessel": None, "p_value": chance, "unchecked": unchecked}]

    def _of_vessels(self, sums: VoyageSums, basis: str, left_out: Bools) -> _Columns:
        own, (relative, compared) = self._figures(sums.own_factors), sums.relative(left_out)
        against, unchecked = self._figures(relative), sums.unchecked
        if basis != "climate" and (unchecked & ~left_out).any():
            # The difference may be that of the other crews' eyes, unless she also differs from the prediction.
            unchecked = unchecked | (compared & ~np.where(relative.value > 1, own["ci_low"] > 1, own["ci_high"] < 1))
        columns = {
            "vessel": self._names,
            **own,
            **_counts_and_errors(sums, np.arange(len(sums.vessel)), sums.vessel, sums.vessels),
            **dict(zip(("relative", "relative_low", "relative_high"), against.values(), strict=True)),
            "p_value": relative.p_value(self._settings.study.resolution),
            "crew_factor": np.where(sums.crews.corrected & sums.has_visual, sums.crews.factor, np.nan),
            "unchecked": unchecked,
        }
        return {name: values[sums.voyages > 0] for name, values in columns.items()}

    def _of_areas(self, rows: Ints, left_out: Bools) -> _Columns:
        sums, areas = self._summed("climate", rows, self._area), np.unique(self._area[rows])
        voyage, area = np.nonzero((sums.n > 0) & ~left_out[sums.vessel, None])
        voyages = np.bincount(area, minlength=len(areas))
        columns = {"area": areas, "voyages": voyages, "n": np.bincount(area, sums.n[voyage, area], len(areas))}
        columns |= self._figures(sums.factors(voyage, area, len(areas), band=area))
        return {name: values[voyages > 0] for name, values in columns.items()}

    def _figures(self, ratio: Ratio) -> _Columns:
        low, high = ratio.interval(self._settings.comparison.confidence, self._settings.study.resolution)
        return {"factor": ratio.value, "ci_low": low, "ci_high": high}


def _counts_and_errors(sums: VoyageSums, rows: Ints, group: Ints, count: int) -> _Columns:
    n, observed, predicted = (values[rows] for values in sums.totals)
    before, after = validation_errors(observed / n, predicted / n, group, count)
    voyages, reports = np.bincount(group, minlength=count), np.bincount(group, n, count)
    return {"voyages": voyages, "n": reports, "error_without": before, "error_with": after}


def _table(parts: Sequence[_Columns], names: Sequence[str]) -> pd.DataFrame:
    def column(name: str) -> Any:
        values = [(part.get(name, np.nan), len(part["n"])) for part in parts]
        return np.concatenate([each if isinstance(each, np.ndarray) else np.full(rows, each) for each, rows in values])

    return pd.DataFrame({name: column(name) if parts else [] for name in names})
