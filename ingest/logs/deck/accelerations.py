"""A column of each interval's largest acceleration, as Hindsea keeps it: without a sign or the 1 g at rest."""

import numpy as np

from ....models.core.arrays import Floats
from ....models.core.units import GRAVITY_MS2
from ....models.logs.columns import ACCELERATIONS, COLUMNS
from .table import DeckTable

_LEAST_SHARE_OF_GRAVITY = 0.9


def largest_accelerations(table: DeckTable, index: int, target: str, values: Floats) -> Floats:
    """No ship heaves by 1 g in most intervals, so a vertical column that does has gravity in it.

    Under Hindsea's own name it has none. A marker such as -999 keeps its sign, and is flagged as out of range.
    """
    values = np.where(np.abs(values) <= COLUMNS[target].high, np.abs(values), values)
    given = values[(values > 0) & (values <= COLUMNS[target].high)]
    if target != ACCELERATIONS[2] or table.columns.labels[index] == target or not len(given):
        return values
    if np.quantile(given, 0.25, method="lower") < _LEAST_SHARE_OF_GRAVITY * GRAVITY_MS2:
        return values
    table.notes.append(f"{table.columns.name(index)} includes gravity, so 1 g is taken off.")
    return np.where(np.isin(values, given), np.abs(values - GRAVITY_MS2), values)
