"""Warnings grouped by cause, so that one which a hundred voyages share is read once."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import TypeVar

_PARTICULARS = re.compile(r'"[^"]*"|[-+]?\d+(?:[.,]\d+)*')

BEYOND_THEORY = "where linear theory does not hold"
FAILS_BY_DESIGN = "beyond its limit at the design condition"
_CAUSES = {
    "A check fails in the design's own weather": (FAILS_BY_DESIGN, "At the design condition,"),
    "The design roll is uncertain, since it is near resonance or linear theory does not cover it": (
        "Roll is near resonance",
        "Linear theory knows no parametric roll",
        BEYOND_THEORY,
    ),
    "The motions are approximate, since the hull is generated or too wide for strip theory": (
        "The motions rest on a hull generated",
        "strip theory gives too little pitch",
    ),
    "Some cells of a log cannot be read": ("Unreadable cells:",),
}
"""Each with the words that its warnings have. A frozen prediction keeps the words of the release that made it."""

W = TypeVar("W")


def by_wording(warnings: Iterable[W], text_of: Callable[[W], str]) -> list[list[W]]:
    """Those whose texts differ only in figures and quoted values are alike. The rarest come first."""
    groups = defaultdict(list)
    for warning in warnings:
        groups[_PARTICULARS.sub("#", text_of(warning))].append(warning)
    return sorted(groups.values(), key=len)


def by_cause(warnings: Iterable[W], text_of: Callable[[W], str]) -> list[tuple[str, list[W]]]:
    """Each cause as a sentence, with its warnings. One that has no sentence of its own is told by its first warning."""
    named, others = defaultdict(list), []
    for alike in by_wording(warnings, text_of):
        text = text_of(alike[0])
        if cause := next((cause for cause, signs in _CAUSES.items() if any(sign in text for sign in signs)), None):
            named[f"{cause}."] += alike
        else:
            others.append((text, alike))
    return sorted([*others, *named.items()], key=lambda group: len(group[1]))
