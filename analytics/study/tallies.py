"""The waves that each voyage logged, by class, so that a night need not read the others' reports again."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...models.climate.areas import NO_AREA
from ...models.logs.columns import WAVES
from ...models.settings import Settings
from ..comparison.logbook import Logbook, main_period_s
from ..predictions.exposure import by_month
from .climatology import CLASSES

_CELL = ["track", "area", "month"]


def wave_tallies(book: Logbook, visits: pd.DataFrame, settings: Settings) -> Iterator[pd.DataFrame]:
    """By voyage, area and month: the logged hours at sea, and how many heights and periods fall in each class."""
    hours = by_month(visits[~visits["assumed"]]).groupby(_CELL)["hours"].sum()
    hs_m = book.counted(WAVES)
    seen = (hs_m >= settings.study.zero_height_m) & ~book.in_port & (book.area != NO_AREA)
    # A crew's 2 m lies on the edge between two classes, and stands for as many seas below it as above.
    classes = {"wave_height": (hs_m - 1e-6, hs_m + 1e-6), "wave_period": (main_period_s(book.usable) + 0.5,)}
    for variable, sides in classes.items():
        rows = np.flatnonzero(seen & np.isfinite(sides[0]))
        codes, first, cell = np.unique(
            (book.track[rows] << 36) + (book.area[rows] << 4) + book.month[rows], return_index=True, return_inverse=True
        )
        slots = np.concatenate([cell * CLASSES + np.minimum(side[rows], CLASSES - 1).astype(int) for side in sides])
        counts = np.bincount(slots, minlength=len(codes) * CLASSES).reshape(-1, CLASSES) / len(sides)
        cells = pd.DataFrame(
            {"track": book.track[rows[first]], "area": book.area[rows[first]], "month": book.month[rows[first]]}
        )
        yield (
            cells.join(hours, on=_CELL)
            .fillna(0)
            .assign(variable=variable, counts=pd.Series(list(counts), dtype=object))
        )
