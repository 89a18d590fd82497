"""The headings and periods over which the worst response to a design sea is looked for."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..core.arrays import Floats, Ints
from ..settings.engineering import MotionSettings
from .moment_table import periods_between
from .rao_set import RaoSet
from .spectra import heading_weights
from .statistics import speed_band

Headings = tuple[float, ...]
"""From 0 to 180 degrees. Each counts from both sides."""

STEP_DEG = 15
EVERY_HEADING: Headings = tuple(float(heading) for heading in range(180, -1, -STEP_DEG))
"""From ahead, so that a ship which is alike fore and aft is said to be governed by bow seas."""

BEAM: Headings = (90.0,)
HEAD: Headings = (180.0,)
BEAM_TO_HEAD: Headings = (90.0, 135.0, 180.0)
"""These three are Van Hoorn's, for roll, for pitch and for the rest."""

EVERY_OTHER: Headings = EVERY_HEADING[::2]
"""For the hull girder under his method, which has no hull girder of its own."""


@dataclass(frozen=True)
class Coverage:
    """What a set of RAOs has for each of `EVERY_HEADING`."""

    known: Headings
    """Held, or interpolated across a gap that is not too wide."""
    coarse: Headings
    """Those of the known that lie between headings more than a step apart, where a peak would be missed."""
    from_ahead: Headings
    """Stern seas that it lacks, for which the bow sea at the same angle to the beam can stand in."""
    lacking: Headings


def coverage(raos: RaoSet, settings: MotionSettings) -> Coverage:
    power = settings.spreading_power if settings.spreading else None
    return _coverage(raos.headings_deg.tobytes(), power, settings.max_heading_gap_deg)


@lru_cache(maxsize=64)
def _coverage(headings_deg: bytes, power: float | None, max_gap_deg: float) -> Coverage:
    def within(gap_deg: float) -> Headings:
        both_sides = np.r_[EVERY_HEADING, 360 - np.array(EVERY_HEADING)] % 360
        weights = heading_weights(np.frombuffer(headings_deg), both_sides, power, gap_deg)
        found = np.isfinite(weights.sum(axis=1).reshape(2, -1).sum(axis=0))
        return tuple(heading for heading, has in zip(EVERY_HEADING, found, strict=True) if has)

    known, fine = within(max_gap_deg), within(STEP_DEG)
    missing = [heading for heading in EVERY_HEADING if heading not in known]
    from_ahead = tuple(heading for heading in missing if heading < 90 and 180 - heading in known)
    return Coverage(
        known=known,
        coarse=tuple(heading for heading in known if heading not in fine),
        from_ahead=from_ahead,
        lacking=tuple(heading for heading in missing if heading not in from_ahead),
    )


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
