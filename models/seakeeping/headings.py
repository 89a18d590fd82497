"""The wave headings over which a response is searched, and how far a set of RAOs can follow."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..settings.motions import MotionSettings
from .rao_set import RaoSet
from .spectra import heading_weights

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
