"""The friction that a cargo has earned (Van Hoorn 3.7).

The paper's 15% is for softwood cribbing under a cargo that does not overhang. A file has to show both.
"""

from dataclasses import dataclass

import numpy as np

from ..settings.checks import CheckSettings
from ..ship.vessel import Vessel
from ..stability.declarations import BuoyantBody, Stability
from .declarations import STRONGEST_WOOD_KG_CM2, Cribbing, Seafastening

_FLUSH_M = 0.01


@dataclass(frozen=True)
class Friction:
    share: float
    """Of the cargo's weight."""
    reason: str

    def __str__(self) -> str:
        return f"{100 * self.share:g}% of the weight: {self.reason}" if self.share else f"none: {self.reason}"


def earned_friction(
    given: Seafastening, cribbing: Cribbing | None, stability: Stability | None, vessel: Vessel, settings: CheckSettings
) -> Friction:
    """What the file states; else the setting's share on wood with no overhang; else none."""
    if given.friction is not None:
        return Friction(given.friction, "as seafastening.friction states")
    if given.overhang:
        return Friction(0, "the cargo overhangs")
    if cribbing is None:
        return Friction(0, "there is no [cribbing], and no seafastening.friction")
    if (cribbing.allowable_kg_cm2 or 0) > STRONGEST_WOOD_KG_CM2:
        return Friction(0, "the cribbing is not wood, and there is no seafastening.friction")
    if given.overhang is False:
        return Friction(settings.friction, "on cribbing, with overhang = false")
    bodies = stability.cargo_buoyancy if stability else ()
    if not (vessel.lpp_m and vessel.beam_m and any(_rests_on(body, cribbing) for body in bodies)):
        return Friction(0, "nothing shows that the cargo is within the deck. If it is, set overhang = false")
    corners_m = np.concatenate([body.outline_m for body in bodies])
    beyond_m = (np.abs(corners_m - [vessel.lpp_m / 2, 0]) - [vessel.lpp_m / 2, vessel.beam_m / 2]).max()
    if beyond_m > _FLUSH_M:
        return Friction(0, f"the cargo's outline overhangs the deck by {beyond_m:.3g} m")
    return Friction(settings.friction, "on cribbing, with an outline within the deck")


def _rests_on(body: BuoyantBody, cribbing: Cribbing) -> bool:
    """A buoyant body elsewhere, such as one of the carrier's casings, is no outline of the cargo."""
    from shapely import MultiPoint, Polygon

    return Polygon(body.outline_m).intersects(MultiPoint([block.at_m for block in cribbing.blocks]))
