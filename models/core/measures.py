"""Inputs that may carry a unit.

A bare number is in the unit that ends its key. Text carries its own: `length_m = "318.2 ft"` holds 96.99.
"""

import math
import re
from functools import cache, partial
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from .document import NotNegative, Number, Positive
from .errors import suggestion
from .plausible import at_least, at_most
from .units import FOOT_M, GRAVITY_MS2, KNOT_MS, NAUTICAL_MILE_M

if TYPE_CHECKING:
    import pint

# Not pint's own list, in which "mt" is a kilogram, "nm" a nanometre, "g" a gram and "ton" the short one.
_UNITS = {
    ("m", "metre", "metres", "meter", "meters"): "[length]",
    ("kg",): "[mass]",
    ("s", "sec"): "[time]",
    ("rad",): "[angle]",
    ("cm",): "m / 100",
    ("mm",): "m / 1000",
    ("km",): "1000 * m",
    ("ft", "foot", "feet"): f"{FOOT_M} * m",
    ("inch", "in", "inches"): "ft / 12",
    ("nmi", "nm"): f"{NAUTICAL_MILE_M} * m",
    ("litre", "l", "L"): "m ** 3 / 1000",
    ("gal",): "231 * inch ** 3",
    ("min",): "60 * s",
    ("h", "hr", "hours"): "3600 * s",
    ("day", "days"): "24 * h",
    ("year", "years"): "365.25 * day",
    ("deg", "degrees"): f"{math.pi / 180} * rad",
    ("arcmin",): "deg / 60",
    ("kn", "kt", "kts", "knot", "knots"): f"{KNOT_MS} * m / s",
    ("g",): f"{GRAVITY_MS2} * m / s ** 2",
    ("t", "tonne", "tonnes", "MT", "mt", "Te"): "1000 * kg",
    ("lb", "lbs"): "0.45359237 * kg",
    ("LT", "long_ton", "long_tons"): "2240 * lb",
    ("ST", "short_ton", "short_tons"): "2000 * lb",
    ("N",): "kg * m / s ** 2",
    ("kN",): "1000 * N",
    ("MN",): "1000 * kN",
    ("kNm",): "kN * m",
    ("MNm",): "MN * m",
    ("kgf",): "kg * g",
    ("tf",): "t * g",
    ("lbf",): "lb * g",
    ("LTf",): "LT * g",
    ("kip", "kips"): "1000 * lbf",
    ("Pa",): "N / m ** 2",
    ("kPa",): "1000 * Pa",
    ("MPa",): "1000 * kPa",
    ("GPa",): "1000 * MPa",
    ("bar",): "100 * kPa",
    ("psi",): "lbf / inch ** 2",
    ("ksi",): "1000 * psi",
}
_SYMBOLS = {name: names[0] for names in _UNITS for name in names}

_LARGEST = 1e12
_LONGEST_TEXT = 200
_STRONGEST_MPA = 2000

_MEASURE = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*)", re.DOTALL)
_FACTOR = re.compile(r"([A-Za-z_]+)\^?([2-4])?")
_SPELLINGS = str.maketrans({"²": "2", "³": "3", "⁴": "4", "°": "deg", "\N{MINUS SIGN}": "-"})


@cache
def _registry() -> "pint.UnitRegistry":
    import pint

    registry = pint.UnitRegistry(None)  # pyright: ignore[reportArgumentType]
    for names, definition in _UNITS.items():
        registry.define(f"{names[0]} = {definition}")
    return registry


def _unit(text: str) -> Any:
    """A product such as "ft-LT" or "t.m", over others after each slash. A digit is a power."""
    unit = _registry().Quantity(1.0)
    for index, part in enumerate(re.sub(r"(long|short) ton", r"\1_ton", text).replace("**", "^").split("/")):
        for word in re.split(r"[-.*·\s]+", part.strip()):
            factor = _FACTOR.fullmatch(word)
            if word.lower() in ("ton", "tons"):
                raise ValueError(f'"{word}" has three meanings. Write t (1000 kg), LT (2240 lb) or ST (2000 lb).')
            if not factor or factor[1] not in _SYMBOLS:
                raise ValueError(f'"{word}" is not a unit that Hindsea knows. {suggestion(word, _SYMBOLS)}')
            unit = unit * _registry().Quantity(1.0, _SYMBOLS[factor[1]]) ** (int(factor[2] or 1) * (-1 if index else 1))
    return unit


@cache
def unit_scale(given: str, wanted: str) -> float | None:
    """How many of the wanted unit make one of the given; None if they are of different kinds.

    A mass stands for its weight, and a weight for its mass: LT, t and kg/cm2 are used for both.
    """
    source, target = _unit(given), _unit(wanted)
    for power in (0, 1, -1) if "[mass]" in source.dimensionality else (0,):
        ratio = source * _unit("g") ** power / target
        if not ratio.dimensionality:
            return float(ratio.to_root_units().magnitude)
    return None


def _held(unit: str, given: Any) -> Any:
    number = _converted(given, unit) if isinstance(given, str) else given
    if isinstance(number, int | float) and abs(number) > _LARGEST:
        raise ValueError(f"{given} is too large for a figure in {unit}. Check it and its unit.")
    return number


def _converted(given: str, unit: str) -> float:
    if len(given) > _LONGEST_TEXT:
        raise ValueError(f'"{given:.40}..." is too long for a number with a unit. Write one such as "12.5 {unit}".')
    if "," in given:
        raise ValueError(f'"{given}" has a comma. Write a decimal point, and nothing between thousands.')
    measure = _MEASURE.fullmatch(given.translate(_SPELLINGS).strip())
    if not measure or not measure[2]:
        raise ValueError(f'"{given}" is not a number with a unit. Write "12.5 {unit}", or 12.5 without quotes.')
    if (scale := unit_scale(measure[2], unit)) is None:
        raise ValueError(f'"{given}" cannot be converted to {unit}. Give it in {unit}, or in a unit of that kind.')
    return float(measure[1]) * scale


def held_in(unit: str) -> BeforeValidator:
    """Makes a number take text with a unit: `Annotated[Positive, held_in("m")]`."""
    return BeforeValidator(partial(_held, unit))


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
