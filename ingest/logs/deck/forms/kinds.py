"""Whether the text of a cell is a label or a value."""

import math
import re
from functools import lru_cache
from typing import Literal

from ....text.dates import read_zone
from ....text.numbers import is_missing
from ....text.patterns import deferred
from ..fields import UNITS, interpret
from ..vocabulary import UNKNOWN, names_remarks
from .labels import (
    CLOCKS,
    NOT_OBSERVED,
    WEATHER,
    has_subject,
    heads_no_observations,
    is_aspect,
    label_terms,
    names_clutter,
    slots_of,
)
from .phrases import OTHER_UNITS, has_figure, tokens_of

Kind = Literal["label", "words", "value", "unit", "phrase"]
"""`words` may be a label that is not known, or a value such as a name. A `phrase` has both, with no colon between."""

_BRACKETS = deferred(r"\([^()]*\)|\[[^\[\]]*\]")
_KNOWN_VALUE = deferred(
    r"(?<![\w.])[12](?: ?(?:[mfkb°]|s\b|sec|deg)|[-.,/])|(?<!swell)(?<!swell )\b[12]$|[a-z]{3} +[nsew]$", re.IGNORECASE
)
"""Words that a header's vocabulary knows, and that are a value here: "Swell 2 m", "Wind N"."""
_UNIT_TERMS = UNITS | CLOCKS | {"true", "min", "hemisphere"}
_WORDS_IN_A_LABEL = 5


def takes_remarks(label: str) -> bool:
    return names_remarks(label) and "forecast" not in label_terms(label)


def takes_text(label: str) -> bool:
    """Whether its value is words: remarks, or a ship's name."""
    found = interpret(label_terms(label.partition("/")[0]))
    return takes_remarks(label) or bool(found and found.target == "vessel")


@lru_cache(maxsize=20_000)
def is_label(text: str) -> bool:
    """Whether every word of it is known, and it names something."""
    slots = slots_of(text)
    if any(UNKNOWN in slot for slot in slots) or _KNOWN_VALUE.search(_BRACKETS.sub("", text)):
        return False
    named = [slot for slot in slots if slot - _UNIT_TERMS]
    return any(interpret(slot) or has_subject(slot) or is_aspect(slot) or slot & NOT_OBSERVED for slot in named)


def kind_of(text: str) -> Kind:
    """Of a cell that no colon marks."""
    word, terms = text.lower().strip("()[]°. "), label_terms(text)
    values = [token.is_value for token in tokens_of(f"{text}:")]
    is_short = len(values) <= _WORDS_IN_A_LABEL
    if word in ("long", "rpm") or takes_remarks(text):
        return "label"
    if values == [True] or (has_figure(word) and not math.isnan(read_zone(word)[0])):
        return "value"
    if word in OTHER_UNITS or (terms and terms <= _UNIT_TERMS and not has_figure(text)):
        return "unit"
    if is_missing(text.lower()) or not values:
        return "value"
    if is_label(text) or (is_short and heads_no_observations(text) and not terms & WEATHER):
        return "label"
    if is_short and names_clutter(text) and not any(values):
        return "label"
    # A ship may be called Heavy Ibex, or North Star.
    if not (has_figure(text) or all(values) or terms & WEATHER):
        return "words"
    if values[0]:
        return "value"
    return "phrase" if any(token.is_value for token in tokens_of(_BRACKETS.sub("", text))) else "words"
