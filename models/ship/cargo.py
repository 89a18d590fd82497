"""The cargo as a rigid body, and whether its positions can be in the carrier's axes.

Any other origin gives loads that look sound.
"""

import math
from collections.abc import Iterable, Sequence
from typing import Annotated

from pydantic import Field, StrictBool

from ..core.document import FEW, Name, Positive, Record
from ..core.errors import InputError
from ..core.measures import Coordinate, Length, Weight, held_in
from .vessel import Vessel


class CargoBody(Record):
    weight_t: Weight | None = None
    """The cargo's weight."""
    cog_m: tuple[Coordinate, Coordinate, Coordinate] | None = None
    """The centre of gravity, in the carrier's axes."""
    vcg_m: Length | None = None
    """The height of the centre of gravity above the cargo's own base, where it rests on the blocks."""
    roll_gyradius_m: Length | None = None
    """The cargo's own roll gyradius, about its centre of gravity. The cribbing check needs it."""
    pitch_gyradius_m: Length | None = None
    """The cargo's own pitch gyradius, likewise."""
    in_hold: StrictBool = False
    """Whether it is stowed below the deck. If not, a base that low is taken for a mistake."""


class Point(Record):
    """A point that is fixed to the ship."""

    x_from_ap_m: Coordinate
    """Forward of the aft perpendicular."""
    y_to_port_m: Coordinate = 0
    """To port of the centre line; starboard is negative."""
    z_above_base_m: Coordinate
    """Above the ship's base line, not her deck."""

    @classmethod
    def at(cls, position_m: Iterable[float]) -> "Point":
        x, y, z = position_m
        return cls(x_from_ap_m=x, y_to_port_m=y, z_above_base_m=z)

    @property
    def position_m(self) -> tuple[float, float, float]:
        return self.x_from_ap_m, self.y_to_port_m, self.z_above_base_m

    def moved_by(self, step_m: tuple[float, float, float]) -> "Point":
        return Point.at(own + step for own, step in zip(self.position_m, step_m, strict=True))

    def seen_from(self, other: "Point") -> tuple[float, float, float]:
        """How far this lies forward of the other, to port of it and above it."""
        x, y, z = (own - theirs for own, theirs in zip(self.position_m, other.position_m, strict=True))
        return x, y, z


SAME_PLACE_M = 0.5
"""Two points this close together are one."""


class Cargo(CargoBody):
    type: Name | None = None
    """A word to group voyages by, such as "jack-up"."""
    points: Annotated[dict[Name, Point], FEW] = Field(default_factory=dict)
    """The points whose accelerations are wanted, by name."""
    overhangs_m: Annotated[tuple[tuple[Coordinate, Coordinate, Coordinate], ...], FEW] = ()
    """The lowest outer points of what overhangs the deck, whose wettings are counted."""

    @property
    def named_points(self) -> dict[str, Point]:
        """The points, after the cargo's centre of gravity as "cog" where it is given."""
        return self.points if self.cog_m is None else {"cog": Point.at(self.cog_m)} | self.points


class Leg(Record):
    """The part of a jack-up's leg that stands above its upper guide, taken as uniform."""

    name: Name
    """Its name in the results."""
    guide_m: tuple[Coordinate, Coordinate, Coordinate]
    """The position of its upper guide."""
    length_m: Length
    """Its length above the guide."""
    weight_t: Weight
    """Its weight above the guide."""
    wind_width_m: Length
    """Its area in the wind for each metre of height, times its shape coefficient. Leave it out of `windage`."""
    allowable_moment_t_m: Annotated[Positive, held_in("t.m")] | None = None
    """The allowable bending moment at the guide."""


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
    for number, position_m in enumerate(cargo.overhangs_m, start=1):
        require_near_the_ship(f"cargo.overhangs_m (entry {number})", position_m, vessel)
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
