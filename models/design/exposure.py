"""The hours that one route spends in each area and month."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from ..climate.areas import NO_AREA
from ..core.arrays import Floats, Ints

_INSTANT_H = 1e-6
"""An area that a track only touches still has a design value: that of one sea state."""


@dataclass(frozen=True)
class RouteExposure:
    hours: dict[tuple[int, int], float]
    """By area and month, in the order of first entry. Time with no climate is left out."""

    @classmethod
    def of_pieces(cls, area: Ints, month: Ints, spent_h: Floats) -> Self:
        """From stays that each lie in one area and one month, in order of time."""
        hours: dict[tuple[int, int], float] = {}
        for key, spent in zip(zip(area.tolist(), month.tolist(), strict=True), spent_h.tolist(), strict=True):
            if key[0] != NO_AREA:
                hours[key] = hours.get(key, 0) + max(spent, _INSTANT_H)
        return cls(hours)

    @property
    def total_h(self) -> float:
        return sum(self.hours.values())

    def by_area(self) -> Iterator[tuple[int, "RouteExposure"]]:
        for area in dict.fromkeys(area for area, _ in self.hours):
            yield area, RouteExposure({key: hours for key, hours in self.hours.items() if key[0] == area})
