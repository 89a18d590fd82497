"""The waves that each voyage logged, by class, so that a night need not read the others' reports again."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...models.climate.areas import NO_AREA
from ...models.records.arrays import Floats
from ...models.records.columns import WAVE_SYSTEMS, WAVES
from ...models.records.settings import Settings
from ..comparison.samples import Logbook
from ..predictions.exposure import by_month
from .climatology import CLASSES

_CELL = ["track", "area", "month"]


def wave_tallies(book: Logbook, visits: pd.DataFrame, settings: Settings) -> Iterator[pd.DataFrame]:
    """By voyage, area and month: the logged hours at sea, and how many heights and periods fall in each class."""
    hours = by_month(visits[~visits["assumed"]]).groupby(_CELL)["hours"].sum()
    hs_m = book.counted(WAVES)
    seen = (hs_m >= settings.study.zero_height_m) & ~book.in_port & (book.area != NO_AREA)
    # A crew's 2 m lies on the edge between two classes, and stands for as many seas below it as above.
    classes = {"wave_height": (hs_m - 1e-6, hs_m + 1e-6), "wave_period": (_period_s(book) + 0.5,)}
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


def _period_s(book: Logbook) -> Floats:
    """The period of each report's highest wave system, as Global Wave Statistics takes it."""
    heights_m, periods_s = (
        np.array([book.usable[f"{system}_{name}"] for system in WAVE_SYSTEMS]) for name in ("height_m", "period_s")
    )
    period_s = periods_s[np.nan_to_num(heights_m, nan=-1).argmax(axis=0), np.arange(len(book.ids))]
    return np.where(period_s > 0, period_s, np.nan)
