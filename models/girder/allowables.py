"""Shear force and bending moment as shares of their allowable curves."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats
from ..core.result_units import TONNE_N
from .inputs import Allowable


@dataclass(frozen=True, eq=False)
class GirderLimits:
    """Magnitudes along the girder; NaN where a curve does not reach."""

    shear_n: Floats
    hogging_nm: Floats
    sagging_nm: Floats

    @classmethod
    def along(cls, x_m: Floats, rows: Sequence[Allowable]) -> "GirderLimits":
        return cls(*(_curve(x_m, rows, key) for key in ("shear_t", "hogging_t_m", "sagging_t_m")))

    def shear_used(self, still_n: Floats, amplitude_n: Floats | float = 0) -> Floats:
        return (np.abs(still_n) + amplitude_n) / self.shear_n

    def bending_used(self, still_nm: Floats, amplitude_nm: Floats | float = 0) -> Floats:
        return np.maximum((still_nm + amplitude_nm) / self.hogging_nm, (amplitude_nm - still_nm) / self.sagging_nm)


def _curve(x_m: Floats, rows: Sequence[Allowable], key: str) -> Floats:
    given = [(row.x_from_ap_m, value * TONNE_N) for row in rows if (value := getattr(row, key))]
    if not given or given[0][0] is None:
        return np.full(len(x_m), given[0][1] if given else np.nan)
    places, values = np.array(given).T
    return np.interp(x_m, places, values, left=np.nan, right=np.nan)
