"""What the name of an accelerometer's channel says: its axis, its unit and its sensor."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from ....models.core.units import unit_named
from ...text.units import MS2_PER, unit_pattern

_UNIT = re.compile(rf"{unit_pattern(*MS2_PER).pattern}(?!\d)", re.IGNORECASE)
_AXES = {
    "x": "x surge longitudinal long longit lon foreaft",
    "y": "y sway transverse transversal transv trans lateral lat athwartships athwartship",
    "z": "z heave vertical vert",
}
_AXIS_OF = {word: axis for axis, words in _AXES.items() for word in words.split()}
_ACCELERATION = r"accelerometers?|accelerations?|acceler|accel|accl|accn|acc|gforce"
_AXIS = "|".join(sorted(_AXIS_OF, key=len, reverse=True))
_RUN_TOGETHER = re.compile(
    rf"\b(imu|mru|ins|linear|lin)?({_AXIS})?({_ACCELERATION})({_AXIS})?(m?g|ms2|mps2|mss)?(?![a-z])",
)
_NOT_A_SAMPLE = re.compile(
    r"ang|angular|rot|rotation(al)?|roll|pitch|yaw|rate|gyro?|rads?|deg(rees?)?|jerk|mag|magnetic|grav|accuracy|gps|gnss|pos|position"
    r"|max(imum)?|min(imum)?|peak|rms|std|stdev|stddev|sd|mean|avg|average|sig|significant|period|var|variance"
    r"|bias|offset|status|quality|qc|flags?|valid|err|error|temp|temperature|limit|design|predicted|forecast"
)
_FILLERS = re.compile(
    r"platform|ships?|vessel|lin|linear|body|frame|axis|in|at|of|on|the|along|direction|component|measured|raw|value"
    r"|with|without|incl|including|excl|excluding|no|free|gravity|removed|compensated|positive|up|down|upwards?"
)
_OF_ONE_CHANNEL = re.compile(r"(?:(?:fwd|forward|to|port|stbd|starboard|ch(?:annel)?_?\d+)_?)*")
_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")
_OTHER_UNIT = re.compile(r"m|cm|mm|ft|.*/.*|m?v|volts?|counts?|lsb|bits?|[uμ]g|%|%g")


@dataclass(frozen=True)
class AccelerationName:
    axis: str | None
    """None if the name gives none, or several."""
    unit: str
    """As written, and empty if the name gives none."""
    sensor: str
    """The words that are left, such as "deck"."""


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).replace("\u2212", "-").replace("_", " ").casefold().strip()


@lru_cache(maxsize=4096)
def acceleration_name(label: str, stated_unit: str = "") -> AccelerationName | None:
    """None for what is no sample of a linear acceleration, such as "Roll acc", "acc_y_rms" or "GPS accuracy".

    An axis with an acceleration's unit is enough, as in "Heave (m/s2)". `stated_unit` is one given apart from the name.
    """
    text = _plain(re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[XYZ])(?=[A-Z][a-z])", " ", label[:200]))
    text = re.sub(r"\bg[- ]force", "gforce", re.sub(r"\bfore[- ](?:and[- ])?aft", "foreaft", text))
    text = _RUN_TOGETHER.sub(lambda match: " ".join(filter(None, match.groups())), text)
    text = re.sub(r"\ba[ .-]?([xyz])(?![a-z])", r"acc \1 ", text)
    unit, text = _split_unit(re.sub(r"\bg([xyz])\b", r"\1", text))
    words = re.findall(r"[^\W_]+", re.sub(r"\b([xyz]|acc|accel)(?=\d)", r"\1 ", text))
    named = [word for word in words if re.fullmatch(_ACCELERATION, word)]
    axes = {_AXIS_OF[word] for word in words if word in _AXIS_OF}
    has_unit = unit_named(stated_unit or unit, MS2_PER) is not None
    if any(_NOT_A_SAMPLE.fullmatch(word) for word in words) or not (named or (axes and has_unit)):
        return None
    if re.search(r"rad|deg|°", _plain(stated_unit or unit)) or (not named and "gravity" in words):
        return None
    left = [word for word in words if word not in named and word not in _AXIS_OF and not _FILLERS.fullmatch(word)]
    if named == ["acc"] and not has_unit and ((stated_unit or unit) == "m" or not (axes or "".join(left).isdigit())):
        return None  # A receiver's accuracy, or an accumulated distance.
    if not unit and "gforce" in named:
        unit = "g"
    return AccelerationName(axes.pop() if len(axes) == 1 else None, unit, "_".join(left))


def sensors_of(names: Sequence[AccelerationName]) -> list[str]:
    """Each channel's sensor. In "x_fwd" beside "y_port", or "Ch1 X" beside "Ch2 Y", the words name no sensors."""
    labels = [name.sensor for name in names]
    one_of_each = len({name.axis for name in names}) == len(set(labels)) == len(names) > 1
    return [""] * len(names) if one_of_each and all(map(_OF_ONE_CHANNEL.fullmatch, labels)) else labels


def unit_in(label: str) -> str:
    """The unit in any name, as it is written."""
    return _split_unit(_plain(label))[0]


def _split_unit(text: str) -> tuple[str, str]:
    """The unit in a name, and the name without it. Other words in brackets name the sensor."""
    for match in _BRACKETS.finditer(text):
        if _OTHER_UNIT.fullmatch(match[1].strip()) and not _UNIT.search(match[1]):
            return match[1].strip(), text.replace(match[0], " ")
    if matches := list(_UNIT.finditer(text)):
        return matches[-1][0], f"{text[: matches[-1].start()]} {text[matches[-1].end() :]}"
    return "", text
