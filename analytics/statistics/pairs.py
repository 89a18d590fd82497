"""How predictions differ from what was observed, summed up so that the vessels' figures give the fleet's."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from ...models.core.arrays import Floats, Ints

_SHARES = np.array([0.5, 0.9, 0.99])
_CLASSES = 21
"""Tenths of observed over predicted. The last is open."""


def vessel_pairs(voyages: pd.DataFrame, of_areas: pd.DataFrame, of_reports: pd.DataFrame) -> pd.DataFrame:
    """A row for each vessel, population, quantity and basis.

    `voyages` has the `voyage`, `vessel` and `population` of all the pairs. Those of areas have their design value as
    `sailed`, and those of reports their responses as `calculated` and `as_logged`.
    """
    owner, distinct = pd.MultiIndex.from_frame(voyages[["vessel", "population"]]).factorize()
    owners: list[Any] = distinct.tolist()
    rows = []
    for pairs, bases in ((of_areas, ["sailed"]), (of_reports, ["calculated", "as_logged"])):
        (voyage, names), (quantity, quantities) = pd.factorize(pairs["voyage"]), pd.factorize(pairs["quantity"])
        group = owner[pd.Index(voyages["voyage"]).get_indexer(names)][voyage] * len(quantities) + quantity
        values = {name: pairs[name].to_numpy(dtype=float) for name in ("observed", *bases)}
        for number, own in _groups(group):
            vessel, population = owners[number // len(quantities)]
            about = {"vessel": vessel, "population": population, "quantity": quantities[number % len(quantities)]}
            for basis in bases:
                if len(known := own[np.isfinite(values[basis][own] + values["observed"][own])]):
                    figures = _figures(values["observed"][known], values[basis][known])
                    rows.append(
                        about | {"basis": basis, "voyages": np.count_nonzero(np.bincount(voyage[known]))} | figures
                    )
    return pd.DataFrame(rows)


def _groups(group: Ints) -> Iterator[tuple[int, Ints]]:
    order, counts = np.argsort(group, kind="stable"), np.bincount(group)
    for number, end in zip(np.flatnonzero(counts).tolist(), np.cumsum(counts)[counts > 0].tolist(), strict=True):
        yield number, order[end - counts[number] : end]


def _figures(observed: Floats, predicted: Floats) -> dict[str, Any]:
    error, positive = predicted - observed, predicted > 0
    tenths = np.ceil(10 * observed[positive] / predicted[positive] - 1e-9).clip(1, _CLASSES).astype(np.int64)
    figures = {
        "n": len(error),
        "bias": error.mean(),
        "error_variance": error.var(),
        "covariance": (observed - observed.mean()) @ (predicted - predicted.mean()) / len(error),
        "above": np.count_nonzero(error < 0),
        "classes": np.bincount(tenths - 1, minlength=_CLASSES),
    }
    place = _SHARES * (len(error) - 1)
    below, above = np.floor(place).astype(np.int64), np.ceil(place).astype(np.int64)
    for name, values in (("observed", np.sort(observed)), ("predicted", np.sort(predicted))):
        figures |= {
            f"{name}_mean": values.mean(),
            f"{name}_variance": values.var(),
            f"{name}_least": values[0],
            f"{name}_most": values[-1],
            f"{name}_quantiles": values[below] + (place - below) * (values[above] - values[below]),
        }
    return figures
