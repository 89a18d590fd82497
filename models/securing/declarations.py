"""The inputs and quantities of the forces on a cargo, its legs, its seafastenings and its cribbing."""

import math
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, StrictBool, field_validator, model_validator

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
    Section,
    Share,
    require_rising,
)
from ..core.errors import suggestion
from ..core.measures import Coordinate, Length, Steel, Strength, Stress, Weight, held_in
from ..core.plausible import at_least, at_most
from ..core.results import at_most_limit, calculated
from ..ship.cargo import Leg

STRONGEST_WOOD_KG_CM2 = 200
"""Above what the hardest timber is allowed across its grain."""

_STRONGEST_SOFTWOOD_KG_CM2 = 30
_SOFTWOOD_MPA, _ANY_WOOD_MPA, _HEIGHTS_M = (150, 550), (150, 1600), (0.15, 0.6)
"""The moduli across the grain, and the heights, between which cribbing that states none is taken to lie.

They are Hindsea's own. Dry structural softwood has 230 to 530 MPa, and wet wood less.
"""

_DIRECTIONS_DEG = {"forward": 0, "port": 90, "aft": 180, "starboard": 270}

_Gap = Annotated[NotNegative, held_in("mm")]


def _direction(given: Any) -> Any:
    if isinstance(given, str) and given not in _DIRECTIONS_DEG:
        raise ValueError(f'"{given}" is no direction, nor a number of degrees. {suggestion(given, _DIRECTIONS_DEG)}')
    return _DIRECTIONS_DEG[given] if isinstance(given, str) else given


class Bracket(Record):
    """Upright plates in line with the load, each fillet-welded to the deck along both sides of its foot."""

    plates: Annotated[int, Field(strict=True, gt=0, le=1_000)] = 1
    """How many plates it has."""
    thickness_mm: Steel
    """The thickness of each plate."""
    length_mm: Steel
    """The length of each plate along the deck."""
    height_mm: Steel
    """The height of the load above the deck."""
    yield_mpa: Strength
    """The steel's yield stress."""
    weld_throat_mm: Steel | None = None
    """The throat of the fillet welds."""


class StopperType(Record):
    stiffness_t_mm: Annotated[Positive, held_in("t/mm")] | None = None
    """The stiffness of a linear stopper."""
    fender: (
        Annotated[tuple[tuple[_Gap, Annotated[NotNegative, held_in("t")]], ...], MANY, Field(min_length=1)] | None
    ) = None
    """Rows of deflection in mm and force in t, for a fender that is not linear."""
    capacity_t: Weight | None = None
    """The allowable load. The bracket's strength or the end of the fender's curve counts where it is less."""
    bracket: Bracket | None = None
    """The bracket, whose stresses and weld are then checked."""
    pulls: StrictBool = False
    """It is a brace, which pulls as it pushes: with the same stiffness, gap and capacity."""

    @property
    def curve(self) -> tuple[tuple[float, float], ...]:
        """Deflection in mm and force in t, from the origin."""
        rows = self.fender or ((1.0, self.stiffness_t_mm or math.nan),)
        return rows if rows[0] == (0, 0) and len(rows) > 1 else ((0.0, 0.0), *rows)

    @model_validator(mode="after")
    def _has_one_spring(self) -> Self:
        if (self.stiffness_t_mm is None) == (self.fender is None):
            raise ValueError("give either stiffness_t_mm, or the curve of a fender as rows of [mm, t].")
        if self.pulls and self.fender:
            raise ValueError("a fender cannot pull. Give the brace its stiffness_t_mm, or remove pulls.")
        require_rising((row[0] for row in self.curve), "the fender's deflection")
        require_rising((row[1] for row in self.curve), "the fender's force")
        return self


class Stopper(Record):
    """One seafastening. It pushes the cargo, and pulls only if its type says so."""

    name: Name
    """Its name in the results."""
    at_m: tuple[Coordinate, Coordinate]
    """Its position in plan."""
    pushes: Annotated[Number, BeforeValidator(_direction)]
    """Which way it pushes the cargo: forward, port, aft, starboard, or degrees from forward towards port."""
    type: Name | None = None
    """One of the types. It is needed where there are several."""
    gap_mm: _Gap = 0
    """How far the cargo moves before it bears."""


class TieDown(Record):
    """An upright tie from the cargo to the deck. It can pull, and cannot push."""

    name: Name
    """Its name in the results."""
    at_m: tuple[Coordinate, Coordinate]
    """Its position in plan."""
    stiffness_t_mm: Annotated[
        Positive, held_in("t/mm"), at_least(0.01, "t/mm"), at_most(10_000, "t/mm", **{"t/m": 1000})
    ]
    """Its stiffness in tension."""
    capacity_t: Weight
    """The allowable pull."""


class Seafastening(Record):
    types: Annotated[dict[Name, StopperType], MANY, Field(min_length=1)]
    """The kinds of stopper, by a name of your choice."""
    stoppers: Annotated[tuple[Stopper, ...], MANY, Field(min_length=1), DISTINCT_NAMES]
    """The stoppers and braces."""
    tie_downs: Annotated[tuple[TieDown, ...], MANY, DISTINCT_NAMES] = ()
    """Upright ties, which take the uplift that the cribbing cannot."""
    overhang: Annotated[bool, Field(strict=True)] | None = None
    """Whether the cargo overhangs so far that waves may lift it. Its outline decides where this is left out."""
    friction: Annotated[Share, at_most(0.9, "", per_cent=100)] | None = None
    """The share of the weight to credit as friction, whatever the cargo stands on."""
    transverse_force_t: Weight | None = None
    """A design force across the deck that replaces the computed one."""
    longitudinal_force_t: Weight | None = None
    """A design force along the deck that replaces the computed one."""

    def type_name(self, stopper: Stopper) -> str:
        return stopper.type or next(iter(self.types))

    @property
    def thrusts(self) -> list[tuple[Stopper, float]]:
        """Each way in which a stopper can move the cargo, in radians. A brace has two."""
        return [
            (stopper, math.radians(stopper.pushes + turned_deg))
            for stopper in self.stoppers
            for turned_deg in ((0, 180) if self.types[self.type_name(stopper)].pulls else (0,))
        ]

    @model_validator(mode="after")
    def _holds_the_cargo(self) -> Self:
        from .restraint import free_movements

        for stopper in self.stoppers:
            if stopper.type not in self.types and (stopper.type or len(self.types) > 1):
                hint = suggestion(stopper.type or "", self.types)
                raise ValueError(f'stopper "{stopper.name}" needs a type from seafastening.types. {hint}')
        if self.overhang and self.friction:
            raise ValueError("no friction is counted for a cargo that overhangs. Remove friction or overhang.")
        thrusts = self.thrusts
        if free := free_movements([stopper.at_m for stopper, _ in thrusts], [way_rad for _, way_rad in thrusts]):
            raise ValueError(
                f"these stoppers cannot hold the cargo: it is free to {', and to '.join(free)}. A stopper only "
                'pushes, and "pushes" is the way that it pushes the cargo. Add or move stoppers, or give the type of '
                "a brace pulls = true."
            )
        return self


class CribbingBlock(Record):
    at_m: tuple[Coordinate, Coordinate]
    """The position of its middle."""
    length_m: Length
    """Its length."""
    width_m: Length
    """Its width."""
    angle_deg: Annotated[Number, held_in("deg")] = 0
    """The direction of its length, from forward towards port."""


class Cribbing(Record):
    blocks: Annotated[tuple[CribbingBlock, ...], ROWS, Field(min_length=1)]
    """The blocks or strips, as rectangles in plan."""
    allowable_kg_cm2: Annotated[Positive, held_in("kg/cm2")] | None = None
    """The allowable pressure, for a material other than softwood."""
    independent_heave: Annotated[bool, Field(strict=True)] = False
    """Take vertical inertia and the overturning moment as independent, not as peaking together."""
    height_m: Annotated[Length, at_most(10, "m", millimetres=1000)] | None = None
    """The height of the blocks."""
    modulus_mpa: Annotated[Stress, at_least(1, "MPa"), at_most(250_000, "MPa")] | None = None
    """The modulus across the grain. With the height, it decides how the cribbing and the tie-downs share a load."""

    @property
    def is_wood(self) -> bool:
        return (self.allowable_kg_cm2 or 0) <= STRONGEST_WOOD_KG_CM2

    @property
    def heights_m(self) -> tuple[float, ...]:
        """The stated one, or the least and the most."""
        return (self.height_m,) if self.height_m else _HEIGHTS_M

    @property
    def moduli_mpa(self) -> tuple[float, ...]:
        """The stated one, or the least and the most. There are none to assume for what is not wood."""
        if self.modulus_mpa:
            return (self.modulus_mpa,)
        if (self.allowable_kg_cm2 or 0) <= _STRONGEST_SOFTWOOD_KG_CM2:
            return _SOFTWOOD_MPA
        return _ANY_WOOD_MPA if self.is_wood else ()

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
    """A jack-up's legs, for their bending moments."""
    seafastening: Section[Seafastening] = None
    """The stoppers, braces and tie-downs that hold the cargo."""
    cribbing: Section[Cribbing] = None
    """The wood under the cargo, for its pressure and uplift."""

    @property
    def tie_downs(self) -> tuple[TieDown, ...]:
        return self.seafastening.tie_downs if self.seafastening else ()

    @model_validator(mode="after")
    def _tie_downs_have_cribbing(self) -> Self:
        if self.tie_downs and not self.cribbing:
            raise ValueError(
                "seafastening.tie_downs take the uplift that the cribbing cannot, and there is no [cribbing]. Give "
                "the blocks or pads that the cargo stands on."
            )
        return self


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
        "The largest share of its capacity that any stopper or brace bears.",
    ),
    at_most_limit(
        "seafastening_load",
        "Seafastening load",
        "tf",
        "The load on one seafastening after friction, against its capacity.",
    ),
    at_most_limit(
        "tie_down_load",
        "Tie-down load",
        "tf",
        "The pull on one tie-down, against its capacity; missing, and exceeded, if the cargo tips.",
        unbounded=CARGO_TIPS,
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
    calculated(
        "overhang_wettings",
        "Wettings of the overhang",
        "",
        "How often the sea is expected to reach the overhang's most exposed point in one sea state (3 hours).",
        least_threshold=1,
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
