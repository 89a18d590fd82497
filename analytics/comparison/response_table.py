"""The table `responses`: each report's recomputed responses, beside what was logged."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ..motions.passage import Key
from .logbook import Logbook
from .summaries import to_expected_maximum
from .values import QuantityValues
from .verdicts import Columns

_TO_EXPECTED = {"to_expected": "calculated", "to_expected_as_logged": "calculated_as_logged"}


def response_columns(values: QuantityValues) -> Columns:
    """What is stored of one quantity and item, with the `rows` of the logbook."""
    known = ~np.isnan(values.calculated)
    if values.item:
        known |= np.isfinite(values.observed)
    columns = {
        "rows": values.rows,
        "observed": values.observed,
        "calculated": values.calculated,
        "calculated_as_logged": values.as_logged,
        "proven": values.proven,
    }
    return columns if known.all() else {name: column[known] for name, column in columns.items()}


def response_table(by_key: Mapping[Key, Columns], book: Logbook, voyages: pd.Index) -> pd.DataFrame:
    """It has several rows for each report, so its texts are categorical."""
    parts = [own | _to_expected(own, by_key.get((f"{name}_mean", item)), book) for (name, item), own in by_key.items()]
    table = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    counts, rows = [len(part["rows"]) for part in parts], table.pop("rows")
    quantity, item = (pd.Categorical(names).repeat(counts) for names in zip(*by_key, strict=True))
    voyage = pd.Categorical.from_codes(book.track[rows], voyages)
    keys = {"report_id": book.ids[rows], "voyage": voyage, "quantity": quantity, "item": item}
    return pd.DataFrame(keys | table, copy=False)


def _to_expected(extremes: Columns, means: Columns | None, book: Logbook) -> Columns:
    """What to add to a most probable extreme for its expected maximum, which is what a log's largest values average.

    That is given only beside a logged value, and for a quantity that also has a mean amplitude.
    """
    if means is None:
        return dict.fromkeys(_TO_EXPECTED, np.broadcast_to(np.nan, len(extremes["rows"])))
    added = {}
    for name, column in _TO_EXPECTED.items():
        mean, extreme = np.full(len(book), np.nan), extremes[column]
        mean[means["rows"]] = means[column]
        wanted = (extreme != 0) & np.isfinite(extreme) & ~np.isnan(extremes["observed"])
        added[name] = np.where(wanted, to_expected_maximum(extreme, mean[extremes["rows"]]), np.nan)
    return added
