"""Calibration factors, for the fleet and for each vessel, and which of them stand out."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...models.core.arrays import Ints
from ...models.settings import Settings
from .ratios import Crew, validation_errors
from .voyage_sums import VoyageSums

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
    factors, by_height = [], []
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
    return Calibration(
        pd.DataFrame(factors, columns=[*COLUMNS, "unchecked", "stands_out"]),
        pd.DataFrame(by_height, columns=[*COLUMNS, "hs_from_m", "hs_to_m"]),
    )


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
