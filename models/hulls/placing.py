"""Whether a cargo's positions can be in the carrier's axes. Any other origin gives loads that look sound."""

import math
from collections.abc import Iterator

from ..records.cargo import Cargo, Point
from ..records.vessel import Vessel

_AXES = "Measure it in metres forward of the aft perpendicular, to port, and above the base line."
_DECK_RECESS_M = 1


def off_the_ship(key: str, point: Point, vessel: Vessel) -> Iterator[str]:
    """A warning, if the point under that key of the file is in doubt. A point may overhang."""
    length_m, (x, y, z) = vessel.lpp_m or math.nan, point.position_m
    if abs(x - length_m / 2) > length_m or abs(y) > length_m or z < 0 or z > 2 * length_m:
        yield f"{key} is at [{x:g}, {y:g}, {z:g}], far from the ship or below her keel. {_AXES}"


def misplaced(cargo: Cargo, vessel: Vessel) -> Iterator[str]:
    """A warning for each position in doubt. The centre of gravity must be over the hull."""
    length_m, beam_m = vessel.lpp_m or math.nan, vessel.beam_m or math.nan
    for name, point in cargo.points.items():
        yield from off_the_ship(f"cargo.points.{name}", point, vessel)
    if cargo.cog_m is None:
        return
    x, y, z = cargo.cog_m
    if x < 0 or x > length_m or abs(y) > beam_m / 2:
        yield f"cargo.cog_m is [{x:g}, {y:g}, {z:g}], which is not over the hull. {_AXES}"
    if (base_m := z - (cargo.vcg_m or 0)) < (vessel.depth_m or 0) - _DECK_RECESS_M:
        what = "base, cog_m less vcg_m," if cargo.vcg_m else "centre of gravity"
        yield (
            f"The cargo's {what} is {base_m:g} m above the base line, which is below the deck. Unless it is in a "
            "hold, its loads are too low: measure cargo.cog_m from the base line, not from the deck."
        )
