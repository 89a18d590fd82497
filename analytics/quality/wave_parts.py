"""Combined wave heights that lack one of their parts."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from ...models.core.arrays import Bools
from ...models.logs.columns import WAVES
from ...models.logs.flags import LEFT_OUT, details, flags_on
from .usable import HEIGHTS, marked, values_without

_TOTAL = "total_height_m"


def partial_flags(reports: pd.DataFrame, wrong: Mapping[str, Bools]) -> Iterator[pd.DataFrame]:
    """The heights that still count beside one that is `wrong`. A usable total needs no parts."""
    lacking = np.logical_or.reduce([wrong[name] for name in HEIGHTS])
    if not lacking.any():
        return
    counts = {name: reports[name].notna().to_numpy() & ~wrong[name] for name in HEIGHTS}
    lacking &= ~counts.pop(_TOTAL)
    for name, rows in counts.items():
        yield flags_on(reports.index[lacking & rows], name, "partial_waves")


_ROUNDING_M = 0.5
"""Crews log half metres."""


def total_flags(reports: pd.DataFrame, flags: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """No total can be below one of its parts, so a lookout's gives way to them. An instrument's is only doubtful.

    So is a lookout's that is below the parts together, since some log the highest part as the total. Beside a measured
    total that says nothing: the coded formats repeat it as the sea.
    """
    parts = [name for name in HEIGHTS if name != _TOTAL]
    both = reports[_TOTAL].notna() & reports[parts].notna().any(axis=1)
    if not both.any():
        return
    reports = reports[both]
    total_m = np.where(marked(reports.index, flags, LEFT_OUT)[_TOTAL], np.nan, reports[_TOTAL])
    values = values_without(reports.assign(**{_TOTAL: np.nan}), flags, LEFT_OUT, ())
    together_m, measured = values[WAVES], reports["measured"].to_numpy()
    below_one = total_m < np.fmax.reduce([values[name] for name in parts]) - _ROUNDING_M
    low = np.where(measured, below_one, ~below_one & (total_m < together_m - _ROUNDING_M))
    for code, rows, could_be in (
        ("total_below_parts", below_one & ~measured, np.nan),
        ("low_total", low, together_m[low]),
    ):
        why = details("It is {:.3g} m, and sea and swell give {:.3g} m.", total_m[rows], together_m[rows])
        yield flags_on(reports.index[rows], _TOTAL, code, why, could_be)
