"""Warnings grouped by cause, so that one which a hundred voyages share is read once."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import TypeVar

_PARTICULARS = re.compile(r'"[^"]*"|[-+]?\d+(?:[.,]\d+)*')

W = TypeVar("W")


def by_cause(warnings: Iterable[W], text_of: Callable[[W], str]) -> list[list[W]]:
    """Those whose texts differ only in figures and quoted values have one cause. The rarest come first."""
    groups = defaultdict(list)
    for warning in warnings:
        groups[_PARTICULARS.sub("#", text_of(warning))].append(warning)
    return sorted(groups.values(), key=len)
