"""Physical constants, and the one table of units: how large each is, and how people spell it."""

import math
import re
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any, NamedTuple

from .errors import suggestion

# Exact by definition. scipy.constants has the same, and takes a tenth of a second to load.
GRAVITY_MS2 = 9.80665
SEAWATER_KGM3 = 1025.0
NAUTICAL_MILE_M = 1852.0
HOUR_S = 3600.0
DAY_S = 86_400
KNOT_MS = NAUTICAL_MILE_M / HOUR_S
INCH_M = 0.0254
FOOT_M = 12 * INCH_M
POUND_KG = 7000 * 64.79891e-6  # grains
LONG_TON_KG = 2240 * POUND_KG
ARCMIN_RAD = math.pi / 180 / 60
_POUND_N = POUND_KG * GRAVITY_MS2
_PSI_PA = _POUND_N / (INCH_M * INCH_M)

# The ratios of a Pierson-Moskowitz sea's mean (T1), zero-crossing (Tz) and peak (Tp) periods.
T1_PER_TZ = 1.086
TP_PER_T1 = 1.296

# fmt: off
# The classes in which wind and sea are judged by eye, as the least and the greatest value of each. The last class of
# each scale has no upper end, and stands for its lower one.
BEAUFORT_KN = (
    (0, 0), (1, 3), (4, 6), (7, 10), (11, 16), (17, 21), (22, 27), (28, 33), (34, 40), (41, 47), (48, 55), (56, 63),
    (64, 64),
)
"""WMO code 1100, by force."""

DOUGLAS_M = ((0, 0), (0, 0.1), (0.1, 0.5), (0.5, 1.25), (1.25, 2.5), (2.5, 4), (4, 6), (6, 9), (9, 14), (14, 14))
"""WMO code 3700, by state of the sea."""
# fmt: on


class Unit(NamedTuple):
    size: float
    si: str
    """What `size` counts, as pint reads it."""
    names: tuple[str, ...] = ()
    """Its other spellings. Those of a quotient such as km/h also follow from its parts."""


_FORCE, _MOMENT, _PRESSURE = "kg*m/s**2", "kg*m**2/s**2", "kg/m/s**2"

# Not pint's own list, in which "kt" is a kilotonne, "nm" a nanometre, "g" a gram and "ms" a millisecond.
UNITS = {
    "m": Unit(1, "m", ("metre", "metres", "meter", "meters", "mtr", "mtrs")),
    "cm": Unit(0.01, "m", ("centimetre", "centimetres", "centimeter", "centimeters")),
    "mm": Unit(0.001, "m", ("millimetre", "millimetres", "millimeter", "millimeters")),
    "km": Unit(1000, "m", ("kilometre", "kilometres", "kilometer", "kilometers")),
    "ft": Unit(FOOT_M, "m", ("foot", "feet")),
    "in": Unit(INCH_M, "m", ("inch", "inches")),
    "nmi": Unit(NAUTICAL_MILE_M, "m", ("nm",)),
    "litre": Unit(1e-3, "m**3", ("l", "L")),
    "gal": Unit(231 * INCH_M**3, "m**3"),
    "s": Unit(1, "s", ("sec", "secs", "second", "seconds")),
    "min": Unit(60, "s", ("mins", "minute", "minutes")),
    "h": Unit(HOUR_S, "s", ("hr", "hrs", "hour", "hours")),
    "day": Unit(DAY_S, "s", ("days",)),
    "year": Unit(365.25 * DAY_S, "s", ("years",)),
    "rad": Unit(1, "rad", ("radian", "radians")),
    "deg": Unit(math.pi / 180, "rad", ("degs", "degr", "degree", "degrees", "°")),
    "arcmin": Unit(ARCMIN_RAD, "rad"),
    "rad/s": Unit(1, "rad/s"),
    "kn": Unit(KNOT_MS, "m/s", ("kt", "kts", "knot", "knots", "knts", "knopen", "knoten")),
    "m/s": Unit(1, "m/s", ("ms", "mps")),
    "km/h": Unit(1000 / HOUR_S, "m/s", ("kph",)),
    "mph": Unit(5280 * FOOT_M / HOUR_S, "m/s", ("miles per hour",)),
    "m/s2": Unit(1, "m/s**2"),
    "cm/s2": Unit(0.01, "m/s**2", ("Gal",)),
    "mm/s2": Unit(0.001, "m/s**2"),
    "ft/s2": Unit(FOOT_M, "m/s**2"),
    "g": Unit(GRAVITY_MS2, "m/s**2", ("g's", "gs", "gn", "g0", "standard gravity")),
    "mg": Unit(GRAVITY_MS2 / 1000, "m/s**2", ("milli g",)),
    "kg": Unit(1, "kg"),
    "t": Unit(1000, "kg", ("tonne", "tonnes", "MT", "mt", "Te")),
    "lb": Unit(POUND_KG, "kg", ("lbs",)),
    "LT": Unit(LONG_TON_KG, "kg", ("long_ton", "long_tons")),
    "ST": Unit(2000 * POUND_KG, "kg", ("short_ton", "short_tons")),
    "N": Unit(1, _FORCE),
    "kN": Unit(1e3, _FORCE),
    "MN": Unit(1e6, _FORCE),
    "kgf": Unit(GRAVITY_MS2, _FORCE),
    "tf": Unit(1000 * GRAVITY_MS2, _FORCE),
    "lbf": Unit(_POUND_N, _FORCE),
    "LTf": Unit(LONG_TON_KG * GRAVITY_MS2, _FORCE),
    "kip": Unit(1000 * _POUND_N, _FORCE, ("kips",)),
    "kNm": Unit(1e3, _MOMENT),
    "MNm": Unit(1e6, _MOMENT),
    "Pa": Unit(1, _PRESSURE),
    "kPa": Unit(1e3, _PRESSURE),
    "MPa": Unit(1e6, _PRESSURE),
    "GPa": Unit(1e9, _PRESSURE),
    "bar": Unit(1e5, _PRESSURE),
    "psi": Unit(_PSI_PA, _PRESSURE),
    "ksi": Unit(1000 * _PSI_PA, _PRESSURE),
}
_SYMBOLS = {name: symbol for symbol, unit in UNITS.items() for name in (symbol, *unit.names)}
_FACTOR = re.compile(r"([A-Za-z_]+)\^?([2-4])?")
_SIGNS = str.maketrans("¹²³⁴⁻\N{MINUS SIGN}º", "1234--°")


@cache
def spelling_of(symbol: str) -> str:
    """A pattern for each way of writing a unit, to be matched in any case: km/h, km/hr, km h-1, kmph, kph."""
    words = sorted((symbol, *UNITS[symbol].names), key=len, reverse=True)
    names = "|".join(re.sub("[ _]", "[ _-]?", word) for word in words)
    if "/" not in symbol:
        return f"(?:{names})"
    above, below = symbol.removesuffix("2").split("/")
    # The last letter of "metres" is no second.
    time = rf"(?:(?<!re|er|tr)|(?!s\b|s[^e])){spelling_of(below)}"
    power = r"[ _^*(⁻\u2212-]*"
    if symbol.endswith("2"):
        time = rf"{time}(?:{power}(?:[2²](?!\d)|squared)|[ _/]?(?:per )?{spelling_of(below)})|square[ _]second"
    else:
        time = rf"{time}(?:{power}[1¹](?!\d))?"
    return rf"(?:{spelling_of(above)}[ _/.*·]*(?:per[ _]?|p)?(?:{time})|{names})"


def unit_named(text: str, among: Iterable[str]) -> str | None:
    """The symbol of the unit that a whole text spells, in any case and with or without brackets.

    `among` are the units that could be meant. They decide whether "KN" is a speed or a force.
    """
    spelt = " ".join(text[:80].translate(_SIGNS).split()).strip("()[]. ")
    return next((unit for unit in among if re.fullmatch(spelling_of(unit), spelt, re.IGNORECASE)), None)


@cache
def _registry() -> Any:
    import pint

    registry = pint.UnitRegistry(None)  # pyright: ignore[reportArgumentType]
    for base in ("m = [length]", "kg = [mass]", "s = [time]", "rad = [angle]"):
        registry.define(base)
    return registry


def _product(text: str) -> Any:
    """A product such as "ft-LT" or "t.m", over others after each slash, as a pint quantity. A digit is a power."""
    product = _registry().Quantity(1.0)
    text = re.sub(r"(long|short) ton", r"\1_ton", text.translate(_SIGNS)).replace("**", "^").replace("°", "deg")
    for index, part in enumerate(text.split("/")):
        for word in re.split(r"[-.*·\s]+", part.strip()):
            factor = _FACTOR.fullmatch(word)
            if word.lower() in ("ton", "tons"):
                raise ValueError(f'"{word}" has three meanings. Write t (1000 kg), LT (2240 lb) or ST (2000 lb).')
            if not factor or factor[1] not in _SYMBOLS:
                raise ValueError(f'"{word}" is not a unit that Hindsea knows. {suggestion(word, _SYMBOLS)}')
            unit, power = UNITS[_SYMBOLS[factor[1]]], int(factor[2] or 1)
            product = product * _registry().Quantity(unit.size, unit.si) ** (-power if index else power)
    return product


def unit_scale(given: str, wanted: str) -> float:
    """How many of the wanted unit make one of the given. Raises `ValueError` if they are of different kinds.

    A mass counts as its weight, and a weight as its mass: LT, t and kg/cm2 are used for both. Two units of one kind
    in the table need no pint, which is slow to load.
    """
    if given in UNITS and wanted in UNITS and UNITS[given].si == UNITS[wanted].si:
        return UNITS[given].size / UNITS[wanted].size
    return _scale_of_spelling(given, wanted)


@lru_cache(maxsize=1024)
def _scale_of_spelling(given: str, wanted: str) -> float:
    alike = [symbol for symbol, unit in UNITS.items() if wanted in UNITS and unit.si == UNITS[wanted].si]
    if symbol := unit_named(given, alike):
        return unit_scale(symbol, wanted)
    source, target = _product(given), _product(wanted)
    for power in (0, 1, -1) if "[mass]" in source.dimensionality else (0,):
        ratio = source * _product("g") ** power / target
        if not ratio.dimensionality:
            return float(ratio.magnitude)
    raise ValueError(f'"{given}" cannot be converted to {wanted}. Give it in {wanted}, or in a unit of that kind.')
