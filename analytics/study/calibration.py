"""Calibration factors, for the fleet and for each vessel, and which of them stand out."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from ...models.records.arrays import Floats
from ...models.records.settings import Settings
from .ratios import Ratio, validation_errors

_GROUP = ["population", "quantity", "basis"]


@dataclass(frozen=True, eq=False)
class _Sums:
    """A row for each voyage, of one population, quantity and basis."""

    n: Floats
    observed: Floats
    predicted: Floats
    rows: Mapping[str, np.ndarray]
    """Each vessel's."""
    min_voyages: int
    _known: dict[str | frozenset[str], Ratio | None] = field(default_factory=dict)

    @classmethod
    def of(cls, table: pd.DataFrame, settings: Settings) -> "_Sums":
        rows = {str(vessel): np.asarray(own) for vessel, own in table.groupby("vessel").indices.items()}
        n, observed, predicted = (table[name].to_numpy(dtype=float) for name in ("n", "observed", "predicted"))
        return cls(n, observed, predicted, rows, settings.study.min_voyages)

    def but(self, vessels: set[str]) -> np.ndarray:
        kept = np.ones(len(self.n), dtype=bool)
        for vessel in vessels & self.rows.keys():
            kept[self.rows[vessel]] = False
        return np.flatnonzero(kept)

    def ratio_of(self, vessel: str) -> Ratio:
        if not (ratio := self._known.get(vessel)):
            ratio = self._known[vessel] = self._ratio(self.rows[vessel])
        return ratio

    def ratio_without(self, vessels: set[str]) -> Ratio | None:
        """None where that leaves no voyage."""
        if (key := frozenset(vessels)) not in self._known:
            self._known[key] = self._ratio(rows) if len(rows := self.but(vessels)) else None
        return self._known[key]

    def _ratio(self, rows: np.ndarray) -> Ratio:
        return Ratio.of(self.observed[rows], self.predicted[rows], self.min_voyages)


def tests_in(sums: pd.DataFrame, settings: Settings) -> int:
    """How many comparisons `calibrate` makes, at most."""
    tested = sums[_is_tested(sums, settings)]
    return sum(
        int((tested.groupby(keys).size() >= settings.study.min_voyages).sum()) for keys in (_GROUP, [*_GROUP, "vessel"])
    )


def calibrate(sums: pd.DataFrame, significance: float, settings: Settings) -> pd.DataFrame:
    """A row for the fleet and for each vessel, from each voyage's sums of observed and predicted values.

    Responses are recomputed from the logged waves, so a crew that reads waves high would make its ship look
    steady. Where a crew stands out, its ship's factors are corrected for that, and it is left out of the fleet's.
    """
    sums = sums.assign(tested=_is_tested(sums, settings))
    groups = {
        tuple(map(str, key)): (_Sums.of(table, settings), bool(table["tested"].iloc[0]))
        for key, table in sums.groupby(_GROUP)
    }
    crews = {
        population: _standing_out(own, {}, significance)
        for (population, quantity, _), (own, _) in groups.items()
        if quantity == "wave_height"
    }
    return pd.DataFrame(
        {**dict(zip(_GROUP, key, strict=True)), **row}
        for key, (own, tested) in groups.items()
        for row in _rows(own, {} if key[2] == "climate" else crews.get(key[0], {}), significance * tested, settings)
    )


def _is_tested(sums: pd.DataFrame, settings: Settings) -> pd.Series:
    """The model is tested at the logged heading. Only where logs hardly give that is the worst heading used."""
    as_logged = sums["basis"] == "as_logged"
    voyages = as_logged.groupby([sums["population"], sums["quantity"]]).transform("sum")
    return (sums["basis"] == "climate") | (as_logged == (voyages >= settings.study.min_voyages))


def _own(sums: _Sums, vessel: str, crews: Mapping[str, Ratio]) -> Ratio:
    ratio = sums.ratio_of(vessel)
    return ratio.times(crews[vessel]) if vessel in crews else ratio


def _relative(sums: _Sums, vessel: str, odd: set[str], crews: Mapping[str, Ratio]) -> Ratio | None:
    """A vessel's factor over that of the other vessels, less the odd ones."""
    if len(sums.rows[vessel]) < sums.min_voyages or not (others := sums.ratio_without({vessel, *odd, *crews})):
        return None
    return _own(sums, vessel, crews).times(others, -1)


def _standing_out(sums: _Sums, crews: Mapping[str, Ratio], significance: float) -> dict[str, Ratio]:
    """The vessels that differ from the rest. The clearest goes first, so that it does not make the others look odd."""
    odd: set[str] = set()
    while len(odd) < len(sums.rows) / 2:
        ratios = {vessel: _relative(sums, vessel, odd, crews) for vessel in sorted(sums.rows.keys() - odd)}
        clear = {vessel: ratio for vessel, ratio in ratios.items() if ratio and ratio.p_value < significance}
        if not clear:
            break
        # Of two vessels, the one that is further from the prediction is taken for the odd one.
        odd.add(
            min(
                clear,
                key=lambda vessel: (
                    float(f"{clear[vessel].p_value:.6g}"),
                    -abs(np.log(_own(sums, vessel, crews).value)),
                ),
            )
        )
    return {vessel: ratio for vessel in odd if (ratio := _relative(sums, vessel, odd, crews))}


def _rows(sums: _Sums, crews: Mapping[str, Ratio], significance: float, settings: Settings) -> Iterator[dict[str, Any]]:
    odd = _standing_out(sums, crews, significance) if significance else {}
    if fleet := sums.ratio_without(unusual := {*odd, *crews}):
        yield {
            "vessel": None,
            **_figures(sums, sums.but(unusual), fleet, settings),
            "p_value": fleet.p_value,
            "finding": fleet.p_value < significance,
        }
    for vessel, rows in sums.rows.items():
        row = {
            "vessel": vessel,
            **_figures(sums, rows, _own(sums, vessel, crews), settings),
            "finding": vessel in odd,
        }
        if relative := _relative(sums, vessel, set(odd), crews):
            low, high = relative.interval(settings.comparison.confidence)
            row |= {"relative": relative.value, "relative_low": low, "relative_high": high, "p_value": relative.p_value}
        yield row | ({"crew_factor": crews[vessel].value} if vessel in crews else {})


def _figures(sums: _Sums, rows: np.ndarray, ratio: Ratio, settings: Settings) -> dict[str, float]:
    low, high = ratio.interval(settings.comparison.confidence) if np.isfinite(ratio.variance) else (np.nan, np.nan)
    before, after = validation_errors(sums.observed[rows] / sums.n[rows], sums.predicted[rows] / sums.n[rows])
    return {
        "voyages": len(rows),
        "n": sums.n[rows].sum(),
        "factor": ratio.value,
        "ci_low": low,
        "ci_high": high,
        "error_without": before,
        "error_with": after,
    }
