"""A route as the design methods take it: as hours by area and month, or as stretches of one sea state each."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from ..climate.areas import NO_AREA
from ..core.arrays import Floats, Ints
from ..navigation.route import Route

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


@dataclass(frozen=True, eq=False)
class Stretches:
    """Each is known by its middle."""

    departure_h: float
    step_h: float
    lat: Floats
    lon: Floats
    area: Ints
    """`NO_AREA` in port, and where there is no climate."""

    @classmethod
    def of_visits(cls, area: Ints, start_h: Floats, end_h: Floats, track: Route | None, step_h: float) -> Self:
        """From one track's stays in areas, in order; a gap between two is a stay in port.

        All hours are since 1970, the track's too. Only a hindcast needs the track.
        """
        lasting = (end_h > start_h) | (end_h <= start_h).all()
        area, start_h, end_h = area[lasting], start_h[lasting], end_h[lasting]
        departure_h, duration_h = float(start_h[0]), float(end_h[-1] - start_h[0])
        count = max(1, round(duration_h / step_h))
        hours = departure_h + (np.arange(count) + 0.5) * duration_h / count
        visit = start_h.searchsorted(hours, side="right") - 1
        lat, lon = track.position(hours) if track else np.full((2, count), np.nan)
        return cls(departure_h, step_h, lat, lon, np.where(hours > end_h[visit] + 1e-6, NO_AREA, area[visit]))

    def __len__(self) -> int:
        return len(self.area)

    @property
    def areas(self) -> list[int]:
        """`NO_AREA`, and then the areas in the order of first entry."""
        return list(dict.fromkeys([NO_AREA, *self.area.tolist()]))

    def rows(self, beyond: int) -> Ints:
        """Each stretch's place in `areas`, followed by some stretches in port, which index -1 finds too."""
        row_of = {area: row for row, area in enumerate(self.areas)}
        return np.array([*(row_of[area] for area in self.area.tolist()), *[0] * beyond])
