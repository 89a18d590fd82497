"""The inputs and quantities of the forces on a cargo, its legs, its seafastenings and its cribbing."""

import math
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from ..core.document import (
    DISTINCT_NAMES,
    FEW,
    MANY,
    ROWS,
    Name,
    NotNegative,
    Number,
    Positive,
    Record,
    Share,
    require_rising,
)
from ..core.errors import suggestion
from ..core.measures import Coordinate, Length, Steel, Strength, Weight, held_in
from ..core.plausible import at_most
from ..core.results import at_most_limit, calculated
from ..ship.cargo import Leg

STRONGEST_WOOD_KG_CM2 = 200
"""Above what the hardest timber is allowed across its grain."""

_DIRECTIONS_DEG = {"forward": 0, "port": 90, "aft": 180, "starboard": 270}

_Gap = Annotated[NotNegative, held_in("mm")]


def _direction(given: Any) -> Any:
    if isinstance(given, str) and given not in _DIRECTIONS_DEG:
        raise ValueError(f'"{given}" is no direction, nor a number of degrees. {suggestion(given, _DIRECTIONS_DEG)}')
    return _DIRECTIONS_DEG[given] if isinstance(given, str) else given


class Bracket(Record):
    """Upright plates in line with the load, each fillet-welded to the deck along both sides of its foot."""

    plates: Annotated[int, Field(strict=True, gt=0, le=1_000)] = 1
    thickness_mm: Steel
    length_mm: Steel
    height_mm: Steel
    """Of the load above the deck."""
    yield_mpa: Strength
    weld_throat_mm: Steel | None = None


class StopperType(Record):
    stiffness_t_mm: Annotated[Positive, held_in("t/mm")] | None = None
    fender: (
        Annotated[tuple[tuple[_Gap, Annotated[NotNegative, held_in("t")]], ...], MANY, Field(min_length=1)] | None
    ) = None
    """Rows of deflection in mm and force in t, for a fender that is not linear."""
    capacity_t: Weight | None = None
    bracket: Bracket | None = None

    @property
    def curve(self) -> tuple[tuple[float, float], ...]:
        """Deflection in mm and force in t, from the origin."""
        rows = self.fender or ((1.0, self.stiffness_t_mm or math.nan),)
        return rows if rows[0] == (0, 0) and len(rows) > 1 else ((0.0, 0.0), *rows)

    @model_validator(mode="after")
    def _has_one_spring(self) -> Self:
        if (self.stiffness_t_mm is None) == (self.fender is None):
            raise ValueError("give either stiffness_t_mm, or the curve of a fender as rows of [mm, t].")
        require_rising((row[0] for row in self.curve), "the fender's deflection")
        require_rising((row[1] for row in self.curve), "the fender's force")
        return self


class Stopper(Record):
    """One seafastening. It can push the cargo, and cannot pull."""

    name: Name
    at_m: tuple[Coordinate, Coordinate]
    pushes: Annotated[Number, BeforeValidator(_direction)]
    """Which way it pushes the cargo: forward, port, aft, starboard, or degrees from forward towards port."""
    type: Name | None = None
    """Needed where there are several."""
    gap_mm: _Gap = 0


class Seafastening(Record):
    types: Annotated[dict[Name, StopperType], MANY, Field(min_length=1)]
    stoppers: Annotated[tuple[Stopper, ...], MANY, Field(min_length=1), DISTINCT_NAMES]
    overhang: Annotated[bool, Field(strict=True)] | None = None
    """Whether the cargo overhangs so far that waves may lift it. Its outline decides where this is left out."""
    friction: Annotated[Share, at_most(0.9, "", per_cent=100)] | None = None
    """The share of the weight to credit, whatever the cargo stands on."""
    transverse_force_t: Weight | None = None
    """A design force that replaces the computed one."""
    longitudinal_force_t: Weight | None = None

    def type_name(self, stopper: Stopper) -> str:
        return stopper.type or next(iter(self.types))

    @model_validator(mode="after")
    def _holds_the_cargo(self) -> Self:
        from .restraint import free_movements

        for stopper in self.stoppers:
            if stopper.type not in self.types and (stopper.type or len(self.types) > 1):
                hint = suggestion(stopper.type or "", self.types)
                raise ValueError(f'stopper "{stopper.name}" needs a type from seafastening.types. {hint}')
        if self.overhang and self.friction:
            raise ValueError("no friction is counted for a cargo that overhangs. Remove friction or overhang.")
        positions_m = [stopper.at_m for stopper in self.stoppers]
        if free := free_movements(positions_m, [math.radians(stopper.pushes) for stopper in self.stoppers]):
            raise ValueError(
                f"these stoppers cannot hold the cargo: it is free to {', and to '.join(free)}. A stopper only "
                'pushes, and "pushes" is the way that it pushes the cargo. Add or move stoppers.'
            )
        return self


class CribbingBlock(Record):
    at_m: tuple[Coordinate, Coordinate]
    """Its middle."""
    length_m: Length
    width_m: Length
    angle_deg: Annotated[Number, held_in("deg")] = 0
    """Of its length, from forward towards port."""


class Cribbing(Record):
    blocks: Annotated[tuple[CribbingBlock, ...], ROWS, Field(min_length=1)]
    allowable_kg_cm2: Annotated[Positive, held_in("kg/cm2")] | None = None
    """For a material other than softwood."""
    independent_heave: Annotated[bool, Field(strict=True)] = False
    """Take vertical inertia and the overturning moment as independent, not as peaking together."""

    @field_validator("allowable_kg_cm2", mode="before")
    @classmethod
    def _is_of_wood_or_has_its_unit(cls, given: Any) -> Any:
        if isinstance(given, int | float) and given > STRONGEST_WOOD_KG_CM2:
            raise ValueError(
                f"{given:g} kg/cm2 is more than any wood bears. It may be in t/m2, psi or kPa. Give its unit, as in "
                f'"{given:g} psi", or "{given:g} kg/cm2" if it is meant.'
            )
        return given


class SecuringSections(Record):
    legs: Annotated[tuple[Leg, ...], FEW, DISTINCT_NAMES] = ()
    seafastening: Seafastening | None = None
    cribbing: Cribbing | None = None


CARGO_TIPS = "the cargo tips"

QUANTITIES = (
    calculated(
        "cargo_force_transverse",
        "Transverse force on the cargo",
        "tf",
        "Inertia, wind and wind heel, with the gust and the inertia taken as independent.",
    ),
    calculated(
        "cargo_force_longitudinal",
        "Longitudinal force on the cargo",
        "tf",
        "Inertia and wind, with the gust and the inertia taken as independent.",
    ),
    calculated(
        "cargo_force_vertical",
        "Vertical force of the cargo",
        "tf",
        "The cargo's weight and its inertia normal to the deck.",
    ),
    calculated(
        "cargo_force_vertical_dynamic",
        "Dynamic share of the vertical force",
        "tf",
        "The vertical force less the cargo's weight.",
    ),
    at_most_limit(
        "seafastening_utilisation",
        "Seafastenings",
        "%",
        "The largest share of its capacity that any seafastening bears.",
    ),
    at_most_limit(
        "seafastening_load",
        "Seafastening load",
        "tf",
        "The load on one seafastening after friction, against its capacity.",
    ),
    at_most_limit(
        "cribbing_pressure",
        "Cribbing pressure",
        "kg/cm2",
        "The highest static plus dynamic pressure on the cribbing; missing, and exceeded, if the cargo tips.",
        unbounded=CARGO_TIPS,
    ),
    at_most_limit(
        "cribbing_uplift",
        "Cribbing uplift",
        "%",
        "How far the least pressure on the cribbing falls below the mean at rest; at 100% the cargo starts to lift.",
    ),
    at_most_limit(
        "leg_moment_transverse",
        "Transverse leg moment",
        "tf.m",
        "The bending moment across the ship in a jack-up's leg, at its upper guide.",
    ),
    at_most_limit(
        "leg_moment_longitudinal",
        "Longitudinal leg moment",
        "tf.m",
        "The bending moment along the ship in a jack-up's leg, at its upper guide.",
    ),
)
