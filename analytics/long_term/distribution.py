"""The long-term distribution of one response, which need not be known in every sea state."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...models.core.arrays import Floats

_AGREEMENT = 0.05


@dataclass(frozen=True)
class Bounds:
    """What a figure is if the response is mild wherever it is unknown, and if it is as severe as it can be."""

    mild: float
    severe: float

    def value(self, negligible: float = 0) -> float:
        """The severe one, if the two nearly agree; otherwise NaN."""
        agree = abs(self.severe - self.mild) <= max(_AGREEMENT * abs(self.mild), negligible)
        return self.severe if agree and math.isfinite(self.mild + self.severe) else math.nan


@dataclass(frozen=True, eq=False)
class Distribution:
    """For each sea state: its hours, and the least and the most that the response is. More is worse."""

    hours: Floats
    least: Floats
    most: Floats

    @classmethod
    def of(cls, values: Floats, hs_m: Floats, hours: Floats, calm_below_m: float = 0) -> "Distribution":
        """In seas too calm for its regression, a response is at most that in the calmest that it was fitted on."""
        ceiling = np.where(hs_m < calm_below_m, values[np.where(hs_m < calm_below_m, np.inf, hs_m).argmin()], np.nan)
        most = np.where(np.isnan(values), ceiling, values)
        return cls(hours, np.where(np.isnan(values), -np.inf, values), np.where(np.isnan(most), np.inf, most))

    @classmethod
    def together(cls, parts: Sequence["Distribution"], times: Sequence[float]) -> "Distribution":
        hours = np.concatenate([part.hours * count for part, count in zip(parts, times, strict=True)])
        return cls(hours, *(np.concatenate([getattr(part, end) for part in parts]) for end in ("least", "most")))

    def hours_beyond(self, level: float) -> Bounds:
        return Bounds(*(float(self.hours[values > level].sum()) for values in (self.least, self.most)))

    def chance_beyond(self, level: float, sea_state_h: float) -> Bounds:
        """The chance that any sea state is beyond the level, if they are independent."""
        beyond, total_h = self.hours_beyond(level), self.hours.sum()
        states = max(total_h / sea_state_h, 1)
        return Bounds(*(1 - max(1 - hours / total_h, 0) ** states for hours in (beyond.mild, beyond.severe)))

    def exceeded_with(self, risk: float, sea_state_h: float) -> Bounds:
        """The level that `chance_beyond` gives that risk."""
        total_h = self.hours.sum()
        allowed_h = -total_h * math.expm1(math.log1p(-risk) / max(total_h / sea_state_h, 1))

        def level(values: Floats) -> float:
            order = np.argsort(-values)
            return float(values[order][np.searchsorted(np.cumsum(self.hours[order]), allowed_h)])

        return Bounds(level(self.least), level(self.most))
