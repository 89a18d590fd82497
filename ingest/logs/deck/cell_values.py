"""One cell of a height, a speed, an angle or a direction, as crews write it."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from ....models.logs.columns import COLUMNS
from ....models.logs.mapping import units_of
from ...text.numbers import UNSIGNED, folded, is_missing, log_number
from ...text.patterns import deferred
from ...text.units import SCALES, compass_degrees
from ..units import FACTORS, UNIT_NAMES
from .vocabulary import terms_in

MOTIONS = ("roll", "pitch", "heave")

_ZERO = frozenset({"calm", "nil", "flat", "zero", "no swell"})
_NO_BEARING = frozenset({"var", "var.", "vrb", "vrbl", "variable", "various", "confused", "conf", "conf.", "cnf"})
_FROM_THE_BOW = {"ahead": 0, "head": 0, "bow": 45, "beam": 90, "quarter": 135, "astern": 180, "following": 180}

_AMOUNT = deferred(rf"(f|bft?|force|ss|±|\+/-)? ?(-?{UNSIGNED})(?: ?([^\d\s.,]*?) ?(-|to|/|~) ?({UNSIGNED}))? ?(\D*)")
_FIGURE = r"\d[\d.,/-]*?(?: ?(?:m|ft|kn|kts?|bft?))?"
_FIGURE_AND_NAME = deferred(rf"({_FIGURE})[-=:,/( ]+([a-z][a-z./ -]+)\)?|([a-z][a-z./ -]+?)[-=:,/( ]+({_FIGURE})\)?")
_DIRECTION_LAST = deferred(r"(.*?\d[^ ,]*?(?: [a-z/]+?)?)[ ,/]+(?:from )?([nsew]{1,3})(?:'?ly)?")
_TO_ONE_SIDE = deferred(rf"({UNSIGNED}) ?(?:°|deg)? ?(?:to )?(?:(p|ps|port)|s|sb|stbd|starboard)")
_WITH_DIRECTION = deferred(
    r"([nsewbx]{1,4}|var|vrb|confused)(?:'?ly)?\b(?: x )?[-/ ,]*(.*)|([nsew]{1,3})(\d.*)"
    r"|(\d{3})(?:°? ?[/x@] ?|° | (?=.*[a-z]))(\d.*)"
)
_ROUGHLY = deferred(r"^(?:[~\u2248]|(?:abt|about|approx|appr|ca)\b\.?) ?")
_BELOW = re.compile(r"(?:<=?|\u2264|less than|under|up to) ?(\d.*)")
_ABOVE = re.compile(r"(?:>=?|\u2265|more than|over) ?(\d.*)|(\d[\d.,]*) ?\+")
_GUSTING = deferred(r"(\d[\d.-]*)(?: ?(?:g|gust(?:s|ing)?(?: to)?) ?)(\d[\d.]*) ?(\D*)")
_CLASS_WORDS = {"mod": "moderate", "v": "very", "lt": "light", "airs": "air", "sea": "", "seas": ""}
_DEGREES = re.compile(rf"(-?{UNSIGNED}) ?(?:°|deg[a-z]*\.?)? ?\(?(t|true|rel)?\)?")
_SIDE = r"(p|ps|port|r|red)|(?:s|sb|stbd|starboard|g|green)"
_OFF_THE_BOW = deferred(rf"(?:{_SIDE}) ?(\d+|bow|beam|quarter)°?|(\d+)°? ?(?:(p|ps|port)|s|sb|stbd|starboard)")


class CellReading(NamedTuple):
    value: float = math.nan
    flag: str | None = None
    detail: str = ""
    bare: bool = False
    """The cell has a number and no unit of its own."""
    reference: str | None = None
    """ "true" or "relative" for a direction, and "single" for an amplitude, where the cell itself says so."""
    direction: str = ""
    """A direction that was written in the same cell."""
    gust: str = ""
    """A highest wind that was written in the same cell."""
    period: str = ""
    """A period that was written in the same cell."""
    most: float = math.nan
    """The highest that a range, a class or an unreadable cell could mean; infinite where it is open above."""


def _unreadable(rule: str) -> CellReading:
    return CellReading(flag="unreadable", detail=rule)


@lru_cache(maxsize=50_000)
def read_amount(cell: str, target: str, unit: str, upper: bool) -> CellReading:
    """A cell in the unit of `target`. A range or a class gives its middle, or its `upper` end."""
    text = _ROUGHLY.sub("", folded(cell[:200]))
    if is_missing(text):
        return CellReading()
    if text in _ZERO:
        return CellReading(math.nan if target.endswith(("_s", "_h")) else 0.0)
    if (number := log_number(text)) is not None:
        return _converted(number, number, unit, upper)._replace(bare=True)
    for scale in set(units_of(target)) & SCALES.keys():
        names = SCALES[scale].class_names
        if set(words := _class_words(text, names[0])) <= set(names):
            return _converted(names.index(words[0]), names.index(words[-1]), scale, upper)
    if target.endswith(("_height_m", "wind_speed_kn")) and (both := _WITH_DIRECTION.fullmatch(text)):
        direction, rest = (part for part in both.groups() if part is not None)
        if read_direction(direction).flag != "unreadable" and not (rest and _WITH_DIRECTION.fullmatch(rest)):
            return read_amount(rest, target, unit, upper)._replace(direction=direction)
    if target.startswith("roll") and target.endswith("_deg") and (sides := _both_sides(text)):
        larger, bare = max(log_number(side) or 0 for side in sides), "°" not in text
        return CellReading(larger * FACTORS[unit] if bare else larger, bare=bare, reference="single")
    if target == "heel_deg" and (side := _TO_ONE_SIDE.fullmatch(text)):
        return CellReading((log_number(side[1]) or 0) * (-1 if side[2] else 1))
    if text in _NO_BEARING and target.endswith("_period_s"):
        return CellReading()
    if target == "wind_speed_kn" and (gusting := _GUSTING.fullmatch(text)):
        mean, gust, own_unit = gusting.groups()
        return read_amount(f"{mean} {own_unit}", target, unit, upper)._replace(gust=f"{gust} {own_unit}")
    reading = _with_unit_or_range(text, target, unit, upper) or _bounded(text, target, unit, upper)
    reading = reading or _with_class_name(text, target, unit, upper) or _with_direction_last(text, target, unit, upper)
    return reading or _unreadable_amount(text, target)._replace(most=_highest_figure(text, target, unit))


def _both_sides(text: str) -> list[str]:
    """The two figures of "5P/7S" or "stbd 7 / port 5"."""
    words = set(re.findall("[a-z]+", text)) - {"deg"}
    figures = re.findall(UNSIGNED, text)
    is_pair = len(words) == 2 and words & {"p", "ps", "port"} and words & {"s", "sb", "stb", "stbd", "starboard"}
    return figures if is_pair and len(figures) == 2 else []


def _with_class_name(text: str, target: str, unit: str, upper: bool) -> CellReading | None:
    """Such as "5 (rough)" or "Rough, 3.5 m". A bare number beside the name of that very class is the class."""
    found = _FIGURE_AND_NAME.fullmatch(text)
    if not found or not (scales := set(units_of(target)) & SCALES.keys()):
        return None
    figure, name, scale = found[1] or found[4], found[2] or found[3], scales.pop()
    names = SCALES[scale].class_names
    if not set(words := _class_words(name.strip(), names[0])) <= set(names):
        return None
    is_class = log_number(figure) in [names.index(word) for word in words] and figure.isdigit()
    return _with_unit_or_range(figure.strip(), target, scale if is_class else unit, upper)


def _with_direction_last(text: str, target: str, unit: str, upper: bool) -> CellReading | None:
    found = _DIRECTION_LAST.fullmatch(text) if target.endswith(("_height_m", "wind_speed_kn")) else None
    if (
        found
        and compass_degrees(found[2]) is not None
        and (amount := _with_unit_or_range(found[1], target, unit, upper))
    ):
        return amount._replace(direction=found[2])
    return None


def _highest_figure(text: str, target: str, unit: str) -> float:
    """The highest number in a cell such as "11 (est)" that its column could hold."""
    numbers = [log_number(number) or 0 for number in re.findall(UNSIGNED, text)]
    values = [_converted(number, number, unit, upper=True).value for number in numbers]
    return max((value for value in values if value <= COLUMNS[target].high), default=math.nan)


def _class_words(text: str, calm: str) -> list[str]:
    """The names of the classes in a cell such as "Mod./rough sea", written out."""
    ends = (end.replace(".", " ").split() for end in re.split(r" ?[-/] ?| to ", text))
    names = (" ".join(_CLASS_WORDS.get(word, word) for word in words).strip() for words in ends)
    return [calm if name == "calm" else name for name in names]


def _bounded(text: str, target: str, unit: str, upper: bool) -> CellReading | None:
    """`<0.5` as a range from 0, and `>4` as at least 4: to leave it out could hide an exceedance."""
    if unit in SCALES or target.endswith(("_s", "_h")):
        return None
    if below := _BELOW.fullmatch(text):
        return _with_unit_or_range(f"0-{below[1]}", target, unit, upper)
    if (above := _ABOVE.fullmatch(text)) and (least := _with_unit_or_range(above[1] or above[2], target, unit, upper)):
        detail = "is open above, and read as its bound."
        return least if least.flag else least._replace(flag="from_class", detail=detail, most=math.inf)
    return None


def _unreadable_amount(text: str, target: str) -> CellReading:
    if re.match(r"\d{4}-\d\d-\d\d", text):
        return _unreadable("is a date. A spreadsheet turns a range such as 2-3 into one: format the column as text.")
    units = " or ".join(units_of(target)[:2])
    return _unreadable(f"is not a number or a range in {units}. Correct the cell, or leave it empty.")


def _with_unit_or_range(text: str, target: str, unit: str, upper: bool) -> CellReading | None:
    if not (match := _AMOUNT.fullmatch(text)):
        return None
    prefix, first, first_suffix, joint, last, suffix = match.groups()
    single = prefix in ("±", "+/-")
    said = {"ft"} if suffix == "'" else set(terms_in(suffix))
    if prefix and not single:
        said.add("douglas" if prefix == "ss" else "bft")
    if (
        len(said) > 1
        or not said <= set(units_of(target))
        or (suffix and not said)
        or (first_suffix or suffix) != suffix
    ):
        return None
    low, high, unit = log_number(first), log_number(last or first), next(iter(said), unit)
    if low is None or high is None or (single and not target.startswith(MOTIONS)):
        return None
    # A slash joins neighbouring classes only: 1/2 could as well be a half.
    if last and (low < 0 or (joint == "/" and not (unit in SCALES and abs(high - low) == 1))):
        return None
    return _converted(low, high, unit, upper)._replace(bare=not said, reference="single" if single else None)


def _converted(first: float, last: float, unit: str, upper: bool) -> CellReading:
    (low, high), open_ended = sorted((first, last)), False
    if unit in SCALES:
        classes, symbol, name, _ = SCALES[unit]
        if low < 0 or high > len(classes) - 1 or low * 2 % 1 or high * 2 % 1:
            remedy = f'If the column holds {UNIT_NAMES[symbol]}, put "({symbol})" in its header.'
            return _unreadable(f"is not {name} (0 to {len(classes) - 1}). {remedy}")
        open_ended = high > len(classes) - 2
        low, high = classes[math.floor(low)][0], classes[math.ceil(high)][1]
        detail = f"is {name}: {low:g} {symbol} or more." if open_ended else f"is {name}: {low:g} to {high:g} {symbol}."
    elif low == high:
        return CellReading(low * FACTORS[unit])
    else:
        low, high = low * FACTORS[unit], high * FACTORS[unit]
        detail = f"is a range, read as its {'upper end' if upper else 'middle'}."
    return CellReading(high if upper else (low + high) / 2, "from_class", detail, most=math.inf if open_ended else high)


@lru_cache(maxsize=50_000)
def read_direction(cell: str, unit: str = "deg") -> CellReading:
    """A bearing in degrees, a compass point, or an angle off the bow."""
    text = folded(cell[:200])
    if is_missing(text) or text in _ZERO:
        return CellReading()
    if text in _NO_BEARING:
        return CellReading(flag="no_direction", detail="is no bearing.")
    if (number := log_number(text)) is not None:
        return CellReading(number * FACTORS[unit])
    if bearing := _bearing(text):
        return bearing
    ends = [_bearing(end) for end in re.split(r" ?[-/] ?| to ", text)]
    if len(ends) == 2 and ends[0] and ends[1] and ends[0].reference == ends[1].reference:
        turn = (ends[1].value - ends[0].value + 180) % 360 - 180
        if abs(turn) <= 90:
            middle = (ends[0].value + turn / 2) % 360
            return CellReading(middle, "from_class", "is a range, read as its middle.", reference=ends[0].reference)
    return _unreadable("is not a direction. Write degrees, or a compass point such as WSW.")


def _bearing(text: str) -> CellReading | None:
    if (degrees := _DEGREES.fullmatch(text)) and (angle := log_number(degrees[1])) is not None:
        reference = degrees[2] and ("relative" if degrees[2] == "rel" else "true")
        return CellReading(angle, reference=reference)
    if (point := compass_degrees(text)) is not None:
        return CellReading(point, reference="true")
    if text in ("ahead", "head", "astern", "following"):
        return CellReading(_FROM_THE_BOW[text], reference="relative")
    if off := _OFF_THE_BOW.fullmatch(text):
        angle = _FROM_THE_BOW.get(off[2]) or float(off[2] or off[3])
        if angle <= 180:
            return CellReading(-angle if off[1] or off[4] else angle, reference="relative")
    return None
