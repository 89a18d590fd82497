"""The cargo as a rigid body."""

from typing import Annotated

from pydantic import Field, StrictBool

from ..core.bounds import FEW
from ..core.document import Name, Record
from ..core.measures import Coordinate, Length, Weight


class CargoBody(Record):
    weight_t: Weight | None = None
    cog_m: tuple[Coordinate, Coordinate, Coordinate] | None = None
    """The centre of gravity, in the carrier's axes."""
    vcg_m: Length | None = None
    """The height of the centre of gravity above the cargo's own base, where it rests on the blocks."""
    roll_gyradius_m: Length | None = None
    """The cargo's own, about the fore-and-aft axis through its centre of gravity."""
    pitch_gyradius_m: Length | None = None
    in_hold: StrictBool = False
    """It is stowed below the deck, so a base that low is no slip."""


class Point(Record):
    """A point that is fixed to the ship."""

    x_from_ap_m: Coordinate
    """Forward of the aft perpendicular."""
    y_to_port_m: Coordinate = 0
    """To port of the centre line; starboard is negative."""
    z_above_base_m: Coordinate
    """Above the ship's base line, not her deck."""

    @property
    def position_m(self) -> tuple[float, float, float]:
        return self.x_from_ap_m, self.y_to_port_m, self.z_above_base_m

    def moved_by(self, step_m: tuple[float, float, float]) -> "Point":
        x, y, z = step_m
        return Point(
            x_from_ap_m=self.x_from_ap_m + x, y_to_port_m=self.y_to_port_m + y, z_above_base_m=self.z_above_base_m + z
        )

    def seen_from(self, other: "Point") -> tuple[float, float, float]:
        """How far this lies forward of the other, to port of it and above it."""
        return (
            self.x_from_ap_m - other.x_from_ap_m,
            self.y_to_port_m - other.y_to_port_m,
            self.z_above_base_m - other.z_above_base_m,
        )


SAME_PLACE_M = 0.5
"""Two points this close together are one."""


class Cargo(CargoBody):
    type: Name | None = None
    """A word to group voyages by, such as "jack-up"."""
    points: Annotated[dict[Name, Point], FEW] = Field(default_factory=dict)
    """The points whose accelerations are wanted, by name."""

    @property
    def named_points(self) -> dict[str, Point]:
        """The points, after the cargo's centre of gravity as "cog" where it is given."""
        if self.cog_m is None:
            return self.points
        x, y, z = self.cog_m
        return {"cog": Point(x_from_ap_m=x, y_to_port_m=y, z_above_base_m=z)} | self.points
