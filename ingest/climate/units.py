"""What a climate's headings and attributes name: heights, kinds of period, parts of the sea, times and units."""

import re

from ...models.climate.inputs import HeightUnit, PeriodKind, WindUnit
from ..text.headings import word
from ..text.units import unit_in, unit_pattern

SIGNIFICANT_HEIGHT = word(r"hs|hm0|h_s|hsig|h1/3|swh|wvht|vhm0|vavh|sig\w*?\.?[ _](wave[ _])?heights?")
HEIGHT = word(rf"{SIGNIFICANT_HEIGHT.pattern}|heights?")
PERIOD = word(r"periods?|t")
ALOFT = re.compile(
    r"(?:(?<![a-z])(?:u|w|ws|speed|wind)_?(?=\d+(?!\d|[ -]?min))"
    r"|(?<![\d.])(?=\d+ ?m(?![a-z/])))(?!10(?!\d))\d\d",
    re.IGNORECASE,
)
"""A level other than 10 m in the name of a wind, as in "U100" or "wind at 80 m"."""
AT_10_M = re.compile(
    r"(?<![\d.])10[ _-]?(m|metres?|meters?)(?![a-z/])|^(u|v|w|ws|si|ff)_?10(?!\d)|^10[uv]$", re.IGNORECASE
)
VALID_TIME = word(r"(valid(ity)?|verif\w*)[ _-]?(date|time|datetime)")
REFERENCE_TIME = word(
    r"(ref(erence)?|init\w*|run|base|issued?|analysis|cycle|bulletin|creation)[ _-]?(date|time|datetime)"
    r"|(date|time)[ _-](of[ _])?(ref(erence)?|init\w*|run|issued?|analysis)|run|init|issued|cycle"
)
"""Words for the time at which a forecast was made."""

_PART_OF_SEA = word(r"swells?|wind[ _-]?(seas?|waves?)|shts|shww|vhm0_(ww|sw[12])|hs_?(sw|ww|swell)")
_WHOLE_SEA = word(
    r"total[ _-](seas?|waves?|hs|sig\w*)|combined|resultant|swells?[ _]*(and|&|\+|plus|/)[ _]*(wind|sea)\w*"
    r"|(and|plus|with|incl\w*\.?)[ _]swells?|(seas?|waves?|wind)[ _]*[&+/][ _]*swells?"
)
_EXTREME = word(
    r"h?max(imum|ima)?|min(imum|ima)?|highest(?![ _](1/3|(one[ _-])?third))|"
    r"lowest|percentile|gusts?|peak[ _]wind|wind[ _]peak"
)
_MINUTES = re.compile(r"(\d|(?<![a-z\d])(\d+|one|ten)[ _-])min(?![a-z])", re.IGNORECASE)

_HEIGHT_UNITS: tuple[HeightUnit, ...] = ("ft", "cm", "m")
_WIND_UNITS: tuple[WindUnit, ...] = ("km/h", "m/s", "kn", "mph")
_CLAUSE_END = re.compile(r"[;\n]|[,.](?!\d)")
_LENGTH = re.compile(rf"\d\s*{unit_pattern(*_HEIGHT_UNITS).pattern}\b", re.IGNORECASE)
_OTHER_LENGTH = word(r"depths?|deep|elevation|altitude|level|length|draft|draught|anemometer|mast|sensor|wind")
_OF_HEIGHTS = word(rf"{SIGNIFICANT_HEIGHT.pattern}|wave[ _]heights?|bins?|class(es)?")
_PERIOD_KINDS: dict[PeriodKind, re.Pattern[str]] = {
    "tz": word(r"t_?z|v?tm?_?0,?2|tm?_?2|tzero|mp2|apd|zero[ _-]*(up|down)?[ _-]*crossing"),
    "tp": word(
        r"t_?p|tpeak|vtpk|pp1d|dpd|dominant[ _](wave[ _])?period|"
        r"peak(?![ _-]+(?!(wave[ _]|spectral[ _])?period|s\b|sec)[a-z])"
    ),
    "te": word(r"t_?e|tm?_?-1,?0?|v?tm10|t0m1|mwp|energy[ _]period"),
    "t1": word(r"t_?1|tm_?1(?!,?0)|v?tm?_?0,?1|mp1"),
}


def height_unit_in(text: str) -> HeightUnit | None:
    return unit_in(text, _HEIGHT_UNITS)


def height_unit_in_prose(text: str) -> HeightUnit | None:
    """The unit of the wave heights in titles and remarks, which also give other lengths: "water depth 230 ft"."""
    clauses = _CLAUSE_END.split(text)
    plain = [clause for clause in clauses if not _OTHER_LENGTH.search(clause)]
    beside = [
        re.match(r"\W*(in\s+)?\w*", clause[name.end() :]) for clause in clauses if (name := _OF_HEIGHTS.search(clause))
    ]
    texts = [
        *(match[0] for match in beside if match),
        *filter(_OF_HEIGHTS.search, plain),
        *(_LENGTH.sub("", clause) for clause in plain),
    ]
    return height_unit_in(next(filter(height_unit_in, texts), ""))


def wind_unit_in(text: str) -> WindUnit | None:
    return unit_in(text, _WIND_UNITS)


def part_of_sea_in(*texts: str) -> str | None:
    """The words for swell or wind sea alone, if the first of the texts that speaks of the matter has them."""
    for text in texts:
        if _WHOLE_SEA.search(text):
            return None
        if part := _PART_OF_SEA.search(text):
            return part[0]
    return None


def extreme_in(text: str) -> str | None:
    """The word for a highest or lowest value, which the "min" of "10-min wind" is not."""
    found = _EXTREME.search(_MINUTES.sub(" ", text))
    return found[0] if found else None


def period_kinds_in(text: str) -> list[PeriodKind]:
    """Most like Tz first. "Mean period" and "Tm" name none: people use them for three."""
    return [kind for kind, pattern in _PERIOD_KINDS.items() if pattern.search(text)]


def names_period(text: str) -> bool:
    return bool(period_kinds_in(text) or PERIOD.search(text) or word("tm").search(text))
