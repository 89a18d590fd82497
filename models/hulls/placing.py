"""Whether a cargo's positions can be in the carrier's axes. Any other origin gives loads that look sound."""

import math
from collections.abc import Sequence

from ..core.errors import InputError
from ..ship.cargo import Cargo
from ..ship.vessel import Vessel

_AXES = "Measure it in metres forward of the aft perpendicular, to port, and above the base line."
_DECK_RECESS_M = 1
_TALLEST_M = 350
_END_PER_LENGTH = 0.05
"""How far a deck may reach beyond a perpendicular."""
_SPONSON_PER_BEAM = 0.1


def require_near_the_ship(key: str, position_m: Sequence[float], vessel: Vessel) -> None:
    """For a position in plan or in space. It may overhang."""
    length_m, (x, y, z) = vessel.lpp_m or math.nan, (*position_m, 0)[:3]
    if abs(x - length_m / 2) > length_m or abs(y) > length_m or not 0 <= z <= _TALLEST_M:
        raise InputError(f"{key} is at {_written(position_m)}, far from the ship or below her keel. {_AXES}")


def require_on_board(cargo: Cargo, vessel: Vessel) -> None:
    """The centre of gravity must be over the hull, and the base above the keel."""
    for name, point in cargo.points.items():
        require_near_the_ship(f"cargo.points.{name}", point.position_m, vessel)
    if cargo.cog_m is None:
        return
    length_m, beam_m, (x, y, z) = vessel.lpp_m or math.nan, vessel.beam_m or math.nan, cargo.cog_m
    if abs(x / length_m - 0.5) > 0.5 + _END_PER_LENGTH or abs(y / beam_m) > 0.5 + _SPONSON_PER_BEAM:
        raise InputError(f"cargo.cog_m is {_written(cargo.cog_m)}, which is not over the hull. {_AXES}")
    require_near_the_ship("cargo.cog_m", cargo.cog_m, vessel)
    if cargo.vcg_m and cargo.vcg_m > z:
        raise InputError(
            f"cargo.vcg_m is {cargo.vcg_m:g} and cog_m is {z:g} m above the base line, which puts the cargo's base "
            "below the keel. Measure cog_m from the carrier's base line, and vcg_m from the cargo's own base."
        )


def below_the_deck(cargo: Cargo, vessel: Vessel) -> str | None:
    """A warning if the cargo lies under the deck and is not said to. Its height may then be from the deck."""
    if cargo.cog_m is None or cargo.in_hold or vessel.depth_m is None:
        return None
    if (base_m := cargo.cog_m[2] - (cargo.vcg_m or 0)) >= vessel.depth_m - _DECK_RECESS_M:
        return None
    what = "base, cog_m less vcg_m," if cargo.vcg_m else "centre of gravity"
    return (
        f"The cargo's {what} is {base_m:g} m above the base line, which is below the deck. Measure cargo.cog_m from "
        "the base line, not from the deck, or set cargo.in_hold = true."
    )


def _written(position_m: Sequence[float]) -> str:
    return f"[{', '.join(f'{each:g}' for each in position_m)}]"
