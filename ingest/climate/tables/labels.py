"""The labels of classes, and the edges that they mean."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from ....models.climate.inputs import LabelsAre
from ....models.core.arrays import Floats
from ...text.numbers import UNSIGNED, DecimalMark, parse_number
from ...text.units import unit_pattern

_N = f"({UNSIGNED})"
_UNIT = re.compile(rf"(?<=\d)\s*{unit_pattern('m', 'cm', 'ft', 's').pattern}\b\.?", re.IGNORECASE)
_NAME = r"(?:hs|hm0|h|t[zp1e]?)"
_PREFIX = re.compile(rf"^{_NAME}(?:[ _=]+(?=\d)|\s*(?=[<>≤≥]))", re.IGNORECASE)
_TOTAL = re.compile(rf"(?:\s*\|\s*{_N}\s*[%‰]?|\s+\(\s*{_N}\s*[%‰]?\s*\))$")
_RANGE = re.compile(rf"[>≥]?=?\s*{_N}\s*(?:-|to|\.\.|_|[<≤]=?\s*{_NAME}\s*(?=[<≤]))\s*[<≤]?=?\s*{_N}", re.IGNORECASE)
_INTERVAL = re.compile(rf"[(\[\]]\s*{_N}\s*(?:;|,|-)\s*(?:{_N}|inf|∞)\s*[)\]\[]", re.IGNORECASE)
_BELOW = re.compile(rf"(?:[<≤]=?|under|below|up to|less than)\s*{_N}", re.IGNORECASE)
_ABOVE = re.compile(
    rf"(?:[>≥]=?|over|above|more than)\s*{_N}|{_N}\s*(?:\+|-\s*inf|(?:and|or|&) (?:over|above|more|up))", re.IGNORECASE
)

_SEAM = 0.3
"""Classes that miss each other by less than this share of their width, as 0-0.4 and 0.5-0.9 do, are neighbours."""
_MOST_CLASSES = 1000


@dataclass(frozen=True)
class ClassLabel:
    """A bare number has `low` equal to `high`. An open end is infinite."""

    low: float
    high: float

    @property
    def is_bare(self) -> bool:
        return self.low == self.high

    @property
    def order(self) -> float:
        """A value by which labels of any kind sort."""
        if math.isinf(self.low) or math.isinf(self.high):
            return self.high - 1e-6 if math.isinf(self.low) else self.low + 1e-6
        return (self.low + self.high) / 2

    def __str__(self) -> str:
        if math.isinf(self.low) or math.isinf(self.high):
            return f"<{self.high:g}" if math.isinf(self.low) else f">{self.low:g}"
        return f"{self.low:g}" if self.is_bare else f"{self.low:g}-{self.high:g}"


def split_total(text: str) -> tuple[str, str]:
    """A label such as `4-5 | 7.4%` or `4-5 (7.4%)`, and the total inside it, which is "" where it has none."""
    match = _TOTAL.search(text)
    return (text[: match.start()], match[1] or match[2]) if match else (text, "")


@lru_cache(maxsize=4096)
def parse_label(text: str, decimal: DecimalMark | None) -> ClassLabel | None:
    if (number := parse_number(text, decimal)) is not None:
        return ClassLabel(number, number)
    text = _PREFIX.sub("", _UNIT.sub("", split_total(text)[0])).strip()
    for pattern in (_RANGE, _INTERVAL, _BELOW, _ABOVE, re.compile(_N)):
        if match := pattern.fullmatch(text):
            ends = [float(end.replace(",", ".")) for end in match.groups() if end]
            if pattern is _BELOW:
                return ClassLabel(-math.inf, ends[0])
            is_open = pattern in (_ABOVE, _INTERVAL) and len(ends) == 1
            return ClassLabel(min(ends), math.inf if is_open else max(ends))
    return None


def are_monotonic(labels: Sequence[ClassLabel]) -> bool:
    steps = np.diff([label.order for label in labels])
    return bool((steps > 0).all() or (steps < 0).all())


def paired(one: Sequence[ClassLabel], other: Sequence[ClassLabel]) -> list[ClassLabel] | None:
    """The classes of two lists of bare numbers, if one holds the lower edges and the other the upper."""
    labels = [ClassLabel(min(a.low, b.low), max(a.high, b.high)) for a, b in zip(one, other, strict=True)]
    ordered = sorted(set(labels), key=lambda label: label.order)
    meet = [abs(b.low - a.high) <= _SEAM * (a.high - a.low) for a, b in pairwise(ordered)]
    bare = all(label.is_bare for label in (*one, *other)) and not any(label.is_bare for label in labels)
    return labels if bare and 2 * sum(meet) > len(meet) else None


def likely_meaning(labels: Sequence[ClassLabel]) -> LabelsAre | None:
    """What bare numbers must be. None where they may be edges or middles, as 1, 2, 3 may."""
    bare = sorted({label.low for label in labels if label.is_bare})
    if len(bare) < 2:
        return "middle"
    if bare[0] == 0 or any(label.high == bare[0] for label in labels if not label.is_bare):
        return "lower"
    if any(label.low == bare[-1] for label in labels if not label.is_bare):
        return "upper"
    steps = bare[0] / min(np.diff(bare))
    return None if abs(steps - round(steps)) < 0.1 else "middle"


def class_edges(labels: Sequence[ClassLabel], meaning: LabelsAre) -> tuple[Floats, dict[ClassLabel, int]]:
    """Ascending edges, with empty classes where some are left out, and each label's class.

    Raises ValueError where classes overlap.
    """
    ordered = sorted(set(labels), key=lambda label: label.order)
    bare = [label for label in ordered if label.is_bare]
    spans = {label: (label.low, label.high) for label in ordered}
    spans |= dict(zip(bare, _spans([label.low for label in bare], meaning), strict=True))
    edges, index = [max(0.0, spans[ordered[0]][0])], {}
    for label in ordered:
        low, high = spans[label]
        if math.isfinite(low) and index:
            width = min(high - low, edges[-1] - edges[-2])
            if (gap := low - edges[-1]) < -_SEAM * width or math.isinf(gap):
                raise ValueError(f"the classes {list(index)[-1]} and {label} overlap")
            if gap > _SEAM * width:
                edges += np.linspace(edges[-1], low, min(max(round(gap / width), 1), _MOST_CLASSES) + 1)[1:].tolist()
            edges[-1] = low
        if high <= edges[-1]:
            raise ValueError(f"the class {label} has no width")
        index[label] = len(edges) - 1
        edges.append(high)
    return np.round(edges, 6), index


def _spans(values: list[float], meaning: LabelsAre) -> list[tuple[float, float]]:
    if not values:
        return []
    steps = np.diff(values) if len(values) > 1 else np.ones(1)
    if meaning == "upper":
        return list(pairwise([values[0] - steps[0], *values]))
    if meaning == "lower":
        return list(pairwise([*values, values[-1] + steps[-1]]))
    multiples = steps / steps.min()
    if np.abs(multiples - multiples.round()).max() < 0.1:
        return [(value - steps.min() / 2, value + steps.min() / 2) for value in values]
    edges = [values[0] - steps[0] / 2]
    for value in values:
        edges.append(2 * value - edges[-1])
    if (np.diff(edges, 2) < -1e-6).any():
        # No classes that widen upwards have these middles, so each reaches half way to its neighbours.
        edges = [edges[0], *(values[:-1] + steps / 2), values[-1] + steps[-1] / 2]
    return list(pairwise(edges))
