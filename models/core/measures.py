"""Inputs that may carry a unit.

A bare number is in the unit that ends its key. Text carries its own: `length_m = "318.2 ft"` holds 96.99.
"""

import re
from functools import partial
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from .document import NotNegative, Number, Positive
from .plausible import at_least, at_most
from .units import unit_scale

_LARGEST = 1e12
_LONGEST_TEXT = 200
_STRONGEST_MPA = 2000

_MEASURE = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*)", re.DOTALL)


def number_in(unit: str, given: Any) -> Any:
    """Text with a unit as a number in `unit`. Anything else comes back as it is."""
    number = _converted(given, unit) if isinstance(given, str) else given
    if isinstance(number, int | float) and abs(number) > _LARGEST:
        raise ValueError(f"{given} is too large for a figure in {unit}. Check it and its unit.")
    return number


def _converted(given: str, unit: str) -> float:
    if len(given) > _LONGEST_TEXT:
        raise ValueError(f'"{given:.40}..." is too long for a number with a unit. Write one such as "12.5 {unit}".')
    if "," in given:
        raise ValueError(f'"{given}" has a comma. Write a decimal point, and nothing between thousands.')
    measure = _MEASURE.fullmatch(given.replace("\N{MINUS SIGN}", "-").strip())
    if not measure or not measure[2]:
        raise ValueError(f'"{given}" is not a number with a unit. Write "12.5 {unit}", or 12.5 without quotes.')
    return float(measure[1]) * unit_scale(measure[2], unit)


def held_in(unit: str) -> BeforeValidator:
    """Makes a number take text with a unit: `Annotated[Positive, held_in("m")]`."""
    return BeforeValidator(partial(number_in, unit))


def _a_material_has_it(strength_mpa: float) -> float:
    if strength_mpa > _STRONGEST_MPA:
        raise ValueError(f'{strength_mpa:g} MPa is stronger than any steel. Give its unit, as in "36000 psi".')
    return strength_mpa


_ON_A_SHIP = at_most(1500, "m", millimetres=1000)

Length = Annotated[Positive, held_in("m"), _ON_A_SHIP]
Distance = Annotated[NotNegative, held_in("m"), _ON_A_SHIP]
Coordinate = Annotated[Number, held_in("m"), _ON_A_SHIP]
Millimetres = Annotated[Positive, held_in("mm")]
Steel = Annotated[Millimetres, at_least(2, "mm", metres=0.001, inches=1 / 25.4)]
"""A size of a plate or a weld."""
Area = Annotated[Positive, held_in("m2"), at_most(100_000, "m2", mm2=1e6)]
Weight = Annotated[Positive, held_in("t"), at_most(1_500_000, "t", kilograms=1000)]
"""A mass, or a force in tonnes-force."""
Moment = Annotated[Number, held_in("t.m")]
Stress = Annotated[Positive, held_in("MPa")]
Strength = Annotated[Stress, AfterValidator(_a_material_has_it)]
Angle = Annotated[NotNegative, Field(lt=90), held_in("deg")]
Period = Annotated[Positive, held_in("s")]
MeanPeriod = Annotated[Period, Field(ge=2, le=30)]
"""Of waves."""
Speed = Annotated[NotNegative, held_in("kn")]
Acceleration = Annotated[NotNegative, held_in("g")]
