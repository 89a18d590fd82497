"""What the name or the description of an instrument's channel says: its signal and its unit."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from ....models.core.units import spelling_of, unit_named
from ...text.headings import heading_words
from ...text.units import DEGREES_PER, KNOTS_PER, METRES_PER, unit_pattern
from ..deck.vocabulary import terms_in

UNITS_OF: dict[str, Mapping[str, float]] = {
    **dict.fromkeys(("roll", "pitch", "lat", "lon", "heading", "yaw", "course"), DEGREES_PER),
    **dict.fromkeys(("wind_from", "bow_angle", "apparent_angle"), DEGREES_PER),
    **dict.fromkeys(("speed", "wind_speed", "apparent_speed", "wind_east", "wind_north"), KNOTS_PER),
    "heave": METRES_PER,
}
"""The signals. `bow_angle` is the true wind's angle from the bow."""
MOTION_SIGNALS = ("roll", "pitch", "heave")
WIND_SIGNALS = ("wind_speed", "apparent_speed", "wind_east")
"""Any one of these says how strong the wind was."""

_SECOND_CHOICE = r"(?:heel|list)(?:angle)?|stw|logspeed|waterspeed|speed(?:through|over|wrt)(?:sea)?water"
_NAMES = {
    "roll": r"(?:roll|heel|list)(?:angle|ang)?",
    "pitch": r"(?:pitch|ptch)(?:angle|ang)?",
    "heave": r"heave(?:displacement|disp|position|pos)?",
    "lat": r"lat(?:itude)?",
    "lon": r"lon(?:g|gitude)?|lng",
    "heading": r"(?:true)?(?:heading|hdg|hdt|head|orientation)(?:angle)?(?:true)?",
    "yaw": r"(?:true)?yaw(?:angle)?(?:true)?",
    "course": r"(?:true)?(?:cog|cmg|crs|course(?:overground|madegood)?)(?:true)?",
    "speed": r"s[om]g|stw|(?:ground|log|water)?(?:speed|spd)(?:madegood|(?:through|over|wrt)(?:ground|(?:sea)?water))?",
    "wind_east": r"eastwardwind|windeastward",
    "wind_north": r"northwardwind|windnorthward",
}
_WIND = (
    r"(?P<wind>wind|wnd|anemometer|anemo|w(?=[sda]))"
    r"|(?P<true>true|absolute|abs|corrected|theoretical|t(?=w))"
    r"|(?P<apparent>apparent|app|relative|rel|[ar](?=w))"
    r"|(?P<speed>speed|spd|velocity|vel|(?<=w)s)"
    r"|(?P<direction>direction|dir|from|(?<=w)d)|(?P<towards>to(?=dir))"
    r"|(?P<angle>angle|ang|(?<=w)a)"
    r"|sonic|ultrasonic|mast|port|stbd|starboard|fwd|aft|(?:at)?10m"
)
_IN_TERMS = {
    **{frozenset({name}): name for name in (*MOTION_SIGNALS, "lat", "lon", "heading", "course", "speed")},
    frozenset({"wind", "speed"}): "wind_speed",
    frozenset({"wind", "direction"}): "wind_from",
}
"""For the spellings and languages that deck logs have."""
_OWNERS = (
    r"platform|ships?|vessel|hull|bridge|mru|vru|imu|ins|ahrs|gps|gnss|dgps|gyro|gyrocompass|inclinometer|incl|nav|met"
    r"|motion|attitude|att|sensor|seapath|posmv|octans|phins|hydrins|xsens|sbg|smc|kongsberg"
)
_FILLERS = re.compile(rf"{_OWNERS}|the|of|in|decimal|dec|dd|instantaneous|inst|smp|\d")
_AVERAGED = frozenset({"mean", "avg", "average"})
_SHORT_FOR = {"t": "true", "r": "relative"}
_CAMEL_OR_NUMBERED = re.compile(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})|(?<=[A-Za-z]{3})(?=\d(?!\d))")
_SENSE = re.compile(r"\+|\b(?:pos|positive|negative|up|down|upwards?|clockwise|cw|wgs ?84|d+mm\S*|0 ?- ?3\d\d)\b")
"""A remark on which way an angle counts. No amplitude depends on that."""

_TRUE = re.compile(r"\btrue wind|\bearth[- ]relative|relative to (?:the )?(?:earth|ground|(?:true )?north)|\(true\)")
_APPARENT = re.compile(
    r"\b(?:apparent|uncorrected|not corrected|(?:from|off) (?:the )?(?:ship'?s )?bow"
    r"|relative(?= wind| speed| dir| angle| to (?:the )?(?:bow|ship|vessel|platform|heading)|\s*(?:[^\w\s]|$)))\b"
)
_MADE_FROM = re.compile(r"\b(?:calculated|computed|derived|converted|obtained) (?:\w+ ){0,3}?(?:from|using)\b[^;]*")
"""A true wind is made from the apparent one, and its description may say so."""
_STATISTIC = re.compile(
    r"\b(?:max|maximum|min(?!\w| mean| av)|minimum|peak|gusts?|rms|std|stdev|stddev|sdev|deviation|variance|significant"
    r"|period|rate|accuracy|error|uncertainty|flags?|quality(?!.controlled)|qc|status|count|forecast)\b"
)


class SignalName(NamedTuple):
    signal: str
    unit: str = ""
    """As written, and empty if the name gives none."""
    second_choice: bool = False
    """A heel may be damped, and a speed through the water is not that over the ground."""
    said_true: bool = False
    """A wind is called true, and not only wind."""
    towards: bool = False


def _units_pattern(units: Mapping[str, float]) -> str:
    # Without its punctuation, "degs" may be a rate in deg/s, or degrees south.
    degrees = f"(?!degs){spelling_of('deg')}(?:true|n|e|north|east)?"
    return "|".join(degrees if unit == "deg" else spelling_of(unit) for unit in units)


@lru_cache(maxsize=4096)
def signal_of(label: str) -> SignalName | None:
    """The signal that a label names. "Roll rate", "Roll max" and "Propeller pitch" name none."""
    spaced = _CAMEL_OR_NUMBERED.sub(" ", label[:120]).casefold().replace("_", " ").replace("1/3", "significant")
    spaced = re.sub(r"earth[- ]relative", "true", re.sub(r"['\u2019]s\b", "", spaced))
    name, *remarks = re.split(r"[,;()\[\]]", spaced)
    words = heading_words(" ".join([name, *map(_without_sense, remarks)]))
    kept = [_SHORT_FOR.get(word, word) for word in words if not _FILLERS.fullmatch(word) and word not in _AVERAGED]
    text = re.sub(rf"^(?:{_OWNERS})(?=roll|pitch|hea|yaw|lat|lon|spe|cou|[sc]og)", "", "".join(kept))
    named = _by_name(text) or _as_wind(text) or _in_terms(label)
    return None if named and named.signal in MOTION_SIGNALS and _AVERAGED.intersection(words) else named


def _without_sense(remark: str) -> str:
    """A remark such as "deg + port up" keeps only its unit."""
    if _APPARENT.search(remark) and not _TRUE.search(remark):
        remark = f"{_leading_unit(remark)} relative" if " " in remark.strip() else remark
    elif _SENSE.search(remark) and "mag" not in remark:
        remark = _leading_unit(remark)
    return remark


def _leading_unit(text: str) -> str:
    found = unit_pattern(*DEGREES_PER, *METRES_PER, *KNOTS_PER).match(text.strip())
    return found[0] + ("/s" if text.strip()[found.end() :].startswith("/") else "") if found else ""


def _by_name(text: str) -> SignalName | None:
    for signal, pattern in _NAMES.items():
        if match := re.fullmatch(rf"(?P<name>{pattern})(?P<unit>{_units_pattern(UNITS_OF[signal])})?", text):
            return SignalName(signal, match["unit"] or "", bool(re.fullmatch(_SECOND_CHOICE, match["name"])))
    return None


def _as_wind(text: str) -> SignalName | None:
    """Its words come in any order. An angle is from the bow, and is the apparent wind's unless it is called true."""
    said = re.fullmatch(
        rf"(?:{_WIND}|(?P<kn>{_units_pattern(KNOTS_PER)})|(?P<deg>{_units_pattern(DEGREES_PER)}))+", text
    )
    if not said or not said["wind"] or (said["true"] and said["apparent"]):
        return None
    turns = said["direction"] or said["angle"] or said["deg"]
    if turns and (said["speed"] or said["kn"]):
        return None
    true = bool(said["true"]) or "true" in (said["deg"] or "")
    if not turns:
        return SignalName("apparent_speed" if said["apparent"] else "wind_speed", said["kn"] or "", said_true=true)
    if said["apparent"] or said["angle"]:
        return SignalName("bow_angle" if true else "apparent_angle", said["deg"] or "", not said["angle"])
    return SignalName("wind_from", said["deg"] or "", said_true=true, towards=bool(said["towards"]))


def _in_terms(label: str) -> SignalName | None:
    terms = terms_in(label)
    for meaning, signal in _IN_TERMS.items():
        if meaning <= terms and len(units := terms - meaning) <= 1 and units <= UNITS_OF[signal].keys():
            return SignalName(signal, "".join(units))
    return None


def unit_of(text: str, units: Mapping[str, float]) -> str | None:
    """The unit that a text states, with or without a remark after it, as in "degrees (clockwise from true north)"."""
    if found := unit_named(text, units):
        return found
    plain = re.sub(r"^\W*(?:decimal|dec\.?|angular|arc) ?", "", text.casefold().replace("_", " ")).lstrip("([ ")
    if "deg" in units and re.fullmatch(_units_pattern({"deg": 1}) + "t?", plain):
        return "deg"
    unit = unit_pattern(*units).match(plain)
    changes_it = r"\W*(?:per\b|(?:s|sec|min|h|w|west|south)\b(?!/)|x ?\d|mag)|[ .]*[/*^\d]|-\d"
    return unit_named(unit[0], units) if unit and not re.match(changes_it, plain[unit.end() :]) else None


def says_true(description: str) -> bool:
    return bool(_TRUE.search(description.casefold().replace("_", " "))) and not says_apparent(description)


def says_apparent(description: str) -> bool:
    """Whether a wind is described as the one felt on board. Whichever is said first holds."""
    text = _MADE_FROM.sub("", description.casefold().replace("_", " "))
    true, apparent = _TRUE.search(text), _APPARENT.search(text)
    return apparent is not None and (true is None or apparent.start() < true.start())


def is_statistic(description: str) -> bool:
    """Whether a channel is described as a figure about the samples, and not as the samples."""
    return bool(_STATISTIC.search(re.sub(r"\d ?-?min", "", description.casefold().replace("_", " "))))
