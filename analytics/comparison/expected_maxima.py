"""From the most probable extreme of a motion to its expected maximum, which is what a log's largest values average."""

import numpy as np
import pandas as pd

_MEAN_PER_DEVIATION = 1.25
_RESPONSES = {"to_expected": "calculated", "to_expected_as_logged": "calculated_as_logged"}


def with_expected_maxima(responses: pd.DataFrame) -> pd.DataFrame:
    """The table `responses`, with what to add to each: Euler's constant times m0, over the most probable extreme.

    That is given only beside a logged value, and for a quantity that also has a mean amplitude.
    """
    quantity, ids = responses["quantity"], responses["report_id"].to_numpy()
    logged = responses["observed"].notna().to_numpy()
    added = {name: np.full(len(responses), np.nan) for name in _RESPONSES}
    names = set(quantity.unique())
    for motion in (name for name in names if f"{name}_mean" in names):
        if len(rows := np.flatnonzero(logged & (quantity == motion).to_numpy())):
            means = np.flatnonzero(quantity == f"{motion}_mean")
            place = pd.Index(ids[means]).get_indexer(pd.Index(ids[rows]))
            rows, means = rows[place >= 0], means[place[place >= 0]]
            for name, column in _RESPONSES.items():
                values = responses[column].to_numpy()
                extreme = np.where((values[rows] != 0) & np.isfinite(values[rows]), values[rows], np.nan)
                added[name][rows] = np.euler_gamma * (values[means] / _MEAN_PER_DEVIATION) ** 2 / extreme
    return responses.assign(**added)
