"""Numbers such as -999 and 99.9, which programs write where they have no value."""

import math

from ....models.logs.columns import COLUMNS
from ...text.numbers import Distinct, log_number
from ...text.patterns import deferred
from ..units import FACTORS

_MARKER = deferred(r"[-+]?(?:9{2,}(?:[.,]9*0*)?|(?:999[.,]25|3276[78][.,]?|65535[.,]?)0*)")
_WHOLE = 99
_NEAR = 0.5
"""Such a number is a reading if another in its column reaches this share of it."""


def least_marker(target: str) -> float:
    """The size from which a column's number can be a marker. Accelerations have their own rule."""
    if target.startswith("acceleration") or target == "interval_h":
        return math.inf
    return 999 if target in ("lon", "heading_deg") or target.endswith("_from_deg") else _WHOLE


def is_marker(text: str, target: str) -> bool:
    """Whether a cell is written as a marker is, whatever the rest of its column holds."""
    return bool(_MARKER.fullmatch(text.strip())) and abs(log_number(text) or 0) >= least_marker(target)


def without_markers(texts: Distinct[str], target: str, unit: str) -> Distinct[str]:
    """A column's cells with its markers blank.

    A wind of 99 far above the others may be a marker or a hurricane. It is made unreadable, with its figure kept.
    A single sea of 99 may be a slip for 9.9, and is left for quality control.
    """
    marked = {text: log_number(text) or 0 for text in texts.entries if is_marker(text, target)}
    if not marked:
        return texts
    highest = max((log_number(text[:20]) or 0 for text in texts.entries if text not in marked), default=0)

    def restated(text: str, number: float) -> str:
        if 0 < _NEAR * number <= highest:
            return text
        if number == _WHOLE and number * FACTORS.get(unit, math.inf) <= COLUMNS[target].high:
            return f"{text} (or a mark for no value?)"
        is_lone = text.strip() == str(_WHOLE) and texts.where(text.__eq__).sum() == 1
        return text if is_lone and unit in FACTORS else ""

    return texts.map(lambda text: restated(text, marked[text]) if text in marked else text)
