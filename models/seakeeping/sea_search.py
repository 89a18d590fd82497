"""The seas, beyond its own periods, in which the worst response to a design sea is looked for."""

from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats, Ints
from ..settings.motions import MotionSettings
from .moment_table import periods_between
from .statistics import speed_band

_TAPER_POWER = 2.8
"""The range's end grows at most as the root of the height, so 2% more height adds under 5% to a tapered sea."""
_TAPER_REACH = 1.5


@dataclass(frozen=True, eq=False)
class Trials:
    """A row for each design sea and a column for each sea to try in its place, padded with NaN."""

    hs_m: Floats
    mean_periods_s: Floats
    speed_bands: Ints


@dataclass(frozen=True, eq=False)
class SeaSearch:
    """Each array has a row for each design sea, and NaN where there is nothing to try."""

    period_range_s: Floats
    """The shortest and the longest mean period at the design height."""
    resonant_hs_m: Floats
    """Of the equally rare sea whose peak is at the natural roll period, where that is outside the range."""
    resonant_period_s: float
    paper_hs_m: Floats
    """Of the paper's own sea, where the floor has raised it: the ship may be faster in that than in the design sea."""
    paper_periods_s: Floats

    def trials(self, hs_m: Floats, mean_periods_s: Floats, settings: MotionSettings) -> Trials:
        """The design seas' own periods come first.

        Below resonance a response can rise as the tenth power of the period, and would leap as the range grows with
        the height. So the range does not end at once: longer periods are tried at a height that tapers off.
        """
        height_m, band = hs_m[:, None], speed_band(hs_m, settings)[:, None]
        shortest_s, longest_s = self.period_range_s.T
        in_range_s = np.column_stack([mean_periods_s, self.period_range_s, periods_between(shortest_s, longest_s)])
        beyond_s = periods_between(longest_s, np.fmax(_TAPER_REACH * longest_s, self.resonant_period_s + 0 * longest_s))
        # She may meet the lower, resonant sea at its own speed, or when she has already slowed down.
        bands, resonant_m = np.arange(len(settings.speed_steps_m) + 1), self.resonant_hs_m[:, None]
        at_that_speed = (speed_band(resonant_m, settings) <= bands) & (bands <= band) & (resonant_m > 0)
        paper_m = self.paper_hs_m[:, None]
        parts = [
            (height_m, in_range_s, band),
            (height_m * (longest_s[:, None] / beyond_s) ** _TAPER_POWER, beyond_s, band),
            (resonant_m, np.where(at_that_speed, self.resonant_period_s, np.nan), bands),
            (paper_m, self.paper_periods_s, speed_band(paper_m, settings)),
        ]
        whole = zip(*(np.broadcast_arrays(*part) for part in parts), strict=True)
        return Trials(*(np.concatenate(columns, axis=1) for columns in whole))
