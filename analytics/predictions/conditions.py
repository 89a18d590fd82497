"""Design values where the loading condition changes on passage: the worst over the conditions.

A plan cannot know where she will be when the ballast is changed, so it takes every condition in every area. A sailed
route takes in each area only the conditions that she had there.
"""

import json
from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...models.core.arrays import Bools, Ints
from ...models.voyage.quantities import QUANTITIES
from ..responses import governing_condition
from ..transport import Transport
from .weather import WHOLE_VOYAGE


def held_in(transport: Transport, area: Ints, visits: pd.DataFrame | None) -> Bools:
    """Whether each condition (rows) counts in each area (columns). `visits` are the voyage's, if it has sailed."""
    edges_h = transport.condition_edges_h[:, None]
    if visits is None:
        return np.ones((len(edges_h) - 1, len(area)), dtype=bool)
    during = (visits["start_h"].to_numpy() < edges_h[1:]) & (visits["end_h"].to_numpy() >= edges_h[:-1])
    held = during @ ((visits["area"].to_numpy()[:, None] == area) | (area == WHOLE_VOYAGE))
    return held | ~held.any(axis=0)


def worst_rows(tables: Sequence[pd.DataFrame], held: Bools) -> list[pd.DataFrame]:
    """One voyage's rows of each quantity and item, from a table of them for each condition."""
    by_key = [dict(iter(table.groupby(["quantity", "item"], sort=False))) if len(table) else {} for table in tables]
    found = []
    for key in dict.fromkeys(key for each in by_key for key in each):
        place, first = next((place, each[key]) for place, each in enumerate(by_key) if key in each)
        quantity = QUANTITIES[first["quantity"].iloc[0]]
        if quantity.by_condition:
            found.append(first[held[place] | (first["area"] == WHOLE_VOYAGE)])
            continue
        unknown = first.assign(value=np.nan, details=None)
        own = [each.get(key, unknown) for each in by_key]
        values = np.array([each["value"] for each in own])
        counted = np.where(held, values, -quantity.sign * np.inf)
        worst = governing_condition(quantity.name, counted, first["limit_value"].iloc[0])
        rows = pd.concat(own).iloc[worst * len(first) + np.arange(len(first))].reset_index(drop=True)
        # The voyage's own row is last.
        if len(np.unique(values[held[:, -1], -1])) > 1:
            details = rows["details"].iloc[-1]
            named = {**(json.loads(details) if isinstance(details, str) else {}), "condition": int(worst[-1]) + 1}
            rows["details"] = [*rows["details"].iloc[:-1], json.dumps(named)]
        found.append(rows)
    return found
