"""The seas, beyond its own periods, in which the worst response to a design sea is looked for."""

from dataclasses import dataclass

import numpy as np

from ..records.arrays import Floats
from .moment_table import periods_between


@dataclass(frozen=True, eq=False)
class SeaSearch:
    """Each array has a row for each design sea, and NaN where there is nothing to try."""

    period_range_s: Floats
    """The shortest and the longest mean period at the design height."""
    other_hs_m: Floats
    """Lower seas, a column each, with their mean periods."""
    other_periods_s: Floats

    def trials(self, hs_m: Floats, mean_periods_s: Floats) -> tuple[Floats, Floats]:
        """The height and the mean period of every sea to try, the design seas' own first, padded with NaN."""
        periods_s = np.column_stack([mean_periods_s, self.period_range_s, periods_between(*self.period_range_s.T)])
        heights_m = np.broadcast_to(hs_m[:, None], periods_s.shape)
        other_periods_s = np.where(self.other_hs_m > 0, self.other_periods_s, np.nan)
        return np.column_stack([heights_m, self.other_hs_m]), np.column_stack([periods_s, other_periods_s])
