"""A whole climate, with waves and wind for each area and month, and its scaling by the fleet's observations."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from ..core.arrays import Ints
from ..core.digests import digest
from .areas import NO_AREA, Areas
from .distributions import FitName, Periods, WaveClimate, WindClimate
from .inputs import FleetSnapshot

MONTHS = range(1, 13)


@dataclass(frozen=True, eq=False)
class Climate:
    """Every area has waves and wind for every month, by (area, month)."""

    areas: Areas
    waves: Mapping[tuple[int, int], WaveClimate]
    wind: Mapping[tuple[int, int], WindClimate]
    warnings: tuple[str, ...] = ()
    """What the user should know about how their files were understood."""
    prior: "Climate | None" = None
    """The climate before the fleet's own observations scaled it, if they have."""
    _by_fit: dict[FitName, "Climate"] = field(default_factory=dict, init=False, repr=False)

    def with_fit(self, name: FitName) -> "Climate":
        """The same climate with that fit of its tables. It is made once."""
        if name not in self._by_fit:
            waves = {key: waves.with_fit(name) for key, waves in self.waves.items()}
            self._by_fit[name] = self if waves == self.waves else replace(self, waves=waves)
        return self._by_fit[name]

    def by_periods(self, area: Ints, month: Ints) -> list[tuple[WaveClimate, Ints]]:
        """Like `by_area_and_month`, but with the months that have the same `periods` together: the waves of one."""
        alike: dict[Periods, tuple[WaveClimate, list[Ints]]] = {}
        for key, rows in by_area_and_month(area, month):
            alike.setdefault(self.waves[key].periods, (self.waves[key], []))[1].append(rows)
        return [(waves, np.concatenate(parts)) for waves, parts in alike.values()]

    @cached_property
    def digests(self) -> dict[int, str]:
        """A fingerprint for each area, so that a changed table redoes only the voyages that cross it."""
        return {
            area: digest([(self.waves[area, month], self.wind[area, month]) for month in MONTHS])
            for area in self.areas.by_number
        }


def by_area_and_month(area: Ints, month: Ints) -> Iterator[tuple[tuple[int, int], Ints]]:
    """Each (area, month) that occurs and has a climate, with the positions at which it occurs."""
    codes = area * 16 + month
    order = np.argsort(codes, kind="stable")
    codes = codes[order]
    for start, end in pairwise([*np.flatnonzero(np.diff(codes, prepend=-1)).tolist(), len(codes)]):
        if (key := divmod(int(codes[start]), 16))[0] != NO_AREA:
            yield key, order[start:end]


def with_fleet(prior: Climate, snapshot: FleetSnapshot, file: str) -> Climate:
    """A factor is relative to the climate that it was measured against, and holds for no other."""
    waves, wind = dict(prior.waves), dict(prior.wind)
    fleet = f"{'simulated fleet' if snapshot.simulated else 'fleet'} to {snapshot.until:%Y-%m-%d}"
    valid = [each for each in snapshot.factors if prior.digests.get(each.area) == each.prior]
    for each in valid:
        scaled: dict[tuple[int, int], Any] = waves if each.quantity == "wave_height" else wind
        for key in ((each.area, month) for month in MONTHS):
            scaled[key] = scaled[key].scaled(each.factor, f"{fleet} (x{each.factor:.2f}) and {scaled[key].source}")
    warnings = []
    if valid:
        warnings.append(
            f"{file} scales the climate by the fleet's reports up to {snapshot.until:%Y-%m-%d}. "
            "Voyages until then are no independent test of it."
        )
    if lowered := _areas({each.area for each in valid if each.factor < 1}):
        warnings.append(
            f"{file} lowers the climate of area {lowered}. Ships avoid storms, so their logs are milder than the sea, "
            "and a factor below 1 is on the unsafe side. `hindsea climate fleet --use` leaves those out."
        )
    if lapsed := _areas({each.area for each in snapshot.factors} - {each.area for each in valid}):
        warnings.append(
            f"{file} is not applied to area {lapsed}, whose statistics have changed since. "
            "Renew it with `hindsea run` and `hindsea climate fleet --use`."
        )
    return replace(prior, waves=waves, wind=wind, warnings=(*prior.warnings, *warnings), prior=prior)


def _areas(numbers: set[int]) -> str:
    return ", ".join(map(str, sorted(numbers)))
