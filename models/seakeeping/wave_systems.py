"""Seas as a ship meets them."""

from dataclasses import dataclass

from ..core.arrays import Floats


@dataclass(frozen=True, eq=False)
class WaveSystems:
    """Sea states of several spread systems each, by sea state and system. A system that is absent has height 0."""

    hs_m: Floats
    mean_period_s: Floats
    heading_deg: Floats
    """Relative to the ship: 180 is head seas."""


def relative_heading(*, ship_heading_deg: Floats, waves_from_deg: Floats) -> Floats:
    """Where the waves travel to, anticlockwise from the bow: 180 in head seas, 90 in seas from starboard."""
    return (ship_heading_deg - waves_from_deg + 180) % 360
