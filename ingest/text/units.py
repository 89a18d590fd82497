"""The units, scales and compass points that a text names. The table of units is in `models.core.units`."""

import math
import re
from collections.abc import Collection, Sequence
from functools import cache
from typing import NamedTuple, TypeVar

from ...models.core.units import BEAUFORT_KN, DOUGLAS_M, spelling_of, unit_named, unit_scale

Symbol = TypeVar("Symbol", bound=str)

METRES_PER = {unit: unit_scale(unit, "m") for unit in ("m", "cm", "mm", "ft")}
DEGREES_PER = {unit: unit_scale(unit, "deg") for unit in ("deg", "rad")}
KNOTS_PER = {unit: unit_scale(unit, "kn") for unit in ("kn", "m/s", "km/h", "mph")}
MS_PER = {unit: unit_scale(unit, "m/s") for unit in KNOTS_PER}
MS2_PER = {unit: unit_scale(unit, "m/s2") for unit in ("m/s2", "g", "mg", "cm/s2", "mm/s2", "ft/s2")}


class ClassScale(NamedTuple):
    """A scale on which wind or sea is judged by eye."""

    classes: tuple[tuple[float, float], ...]
    """The least and the greatest value of each class, in `unit`."""
    unit: str
    title: str
    class_names: Sequence[str]


_BEAUFORT_NAMES = (
    "calm,light air,light breeze,gentle breeze,moderate breeze,fresh breeze,strong breeze,near gale,gale,"
    "strong gale,storm,violent storm,hurricane"
)
_DOUGLAS_NAMES = "glassy,rippled,smooth,slight,moderate,rough,very rough,high,very high,phenomenal"
SCALES = {
    "bft": ClassScale(BEAUFORT_KN, "kn", "a Beaufort force", _BEAUFORT_NAMES.split(",")),
    "douglas": ClassScale(DOUGLAS_M, "m", "a Douglas class", _DOUGLAS_NAMES.split(",")),
}

_POINTS = (
    "n nbe nne nebn ne nebe ene ebn e ebs ese sebe se sebs sse sbe "
    "s sbw ssw swbs sw swbw wsw wbs w wbn wnw nwbw nw nwbn nnw nbw"
)
_COMPASS = {point: 11.25 * index for index, point in enumerate(_POINTS.split())}


@cache
def unit_pattern(*symbols: str) -> re.Pattern[str]:
    """A pattern for any of some units as a word of a text. The "m" of "m/s" is found only if "m/s" is not asked for."""
    spellings = "|".join(map(spelling_of, sorted(symbols, key=len, reverse=True)))
    # "Hm0" is also written "H m0".
    return re.compile(rf"(?=°|(?<![^\W\d_])(?!m0))(?:{spellings})(?:(?<=°)|(?![^\W\d_]))", re.IGNORECASE)


def unit_in(text: str, among: Collection[Symbol]) -> Symbol | None:
    """The first of some units that a text names anywhere. "Wind (m/s)" names no length."""
    sought = (*among, "m/s")
    named = {unit_named(found, sought) for found in unit_pattern(*sought).findall(text)}
    return next((unit for unit in among if unit in named), None)


def rao_scale(text: str, *, rotation: bool) -> float | None:
    """The factor from an RAO's unit to m/m or rad/m, or None for a text that is no unit of such an RAO."""
    motion, _, wave = text.partition("/")
    if unit_named(wave, ["m"]) and (unit := unit_named(motion, DEGREES_PER if rotation else ["m"])):
        return math.radians(1) if unit == "deg" else 1.0
    return None


def compass_degrees(text: str) -> float | None:
    """The bearing of a compass point in lower case, such as "wsw", "n by e", "north-east" or "westerly"."""
    point = re.sub(r"(?:erly|'?ly)$|[ .]|(?<=th)-|(?<=st)-(?=[ns])", "", text)
    return _COMPASS.get(re.sub(r"north|south|east|west|by", lambda word: word[0][0], point).replace("x", "b"))
