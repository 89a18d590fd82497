"""The natural roll period that a log shows, and the KG that goes with it."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from ..core.arrays import Bools, Floats, Ints
from ..core.units import GRAVITY_MS2
from ..seakeeping.rao_set import ROLL_PERIOD_TOLERANCE
from ..seakeeping.roll_resonance import Resonance
from ..ship.condition import Condition, Upright

_MOST_STRETCHES, _LEAST_IN_A_STRETCH = 4, 8
_MOST_ADDED_INERTIA = 0.6
"""Of the ship's own. A wide barge comes near it."""


@dataclass(frozen=True)
class NaturalPeriod:
    """NaN where the log does not show it."""

    period_s: float = math.nan
    low_s: float = math.nan
    high_s: float = math.nan


@dataclass(frozen=True, eq=False)
class RollPeriods:
    """A voyage's logged periods in order of time, NaN where the roll is too small, with the test of each."""

    period_s: Floats
    resonance: Resonance
    stated_s: float
    """The natural period of the stated condition."""

    def natural(self, rows: Ints, confidence: float) -> NaturalPeriod:
        """The median of the resonant ones among those rows. Its interval has their scatter, rounding and pull."""
        found = self.resonance
        rows = rows[found.resonant[rows]]
        # The ranks between which the true median lies, whatever the distribution.
        rank = int((scipy.special.bdtr(np.arange(len(rows)), len(rows), 0.5) <= (1 - confidence) / 2).sum())
        if rank == 0 or self._drawn_by_the_waves(rows):
            return NaturalPeriod()
        # However many agree, periods in whole seconds tell the true one only to half a second.
        rounding_s = 0.5 if (self.period_s[rows] % 1 == 0).all() else 0.05
        return NaturalPeriod(
            float(np.median(self.period_s[rows])),
            float(np.sort(found.shortest_s[rows])[rank - 1] - rounding_s),
            float(np.sort(found.longest_s[rows])[-rank] + rounding_s),
        )

    def _drawn_by_the_waves(self, rows: Ints) -> bool:
        """Whether she rolls between her stated period and the waves', as one that is forced by a regular swell does."""
        period_s, found = self.period_s[rows], self.resonance
        apart = float(np.median(period_s)) / self.stated_s - 1
        beyond = found.shortest_wave_s[rows] < period_s if apart < 0 else found.longest_wave_s[rows] > period_s
        return abs(apart) > ROLL_PERIOD_TOLERANCE and 2 * int(beyond.sum()) >= len(rows)


@dataclass(frozen=True)
class RollInertia:
    """What turns a natural period into KG. Without added mass it is too low, and gives a KG that is too high."""

    km_m: float
    gm_period_squared_m_s2: float
    has_added_mass: bool

    @classmethod
    def of(cls, condition: Condition, ship: Upright, computed_s: float | None = None) -> "RollInertia":
        """From the condition's GM and its natural period, stated or else computed; failing those, its gyradius."""
        km_m = math.nan if ship.km_m is None else ship.km_m
        if (natural_s := condition.roll_period_s or computed_s) and ship.gm_m and ship.gm_m > 0:
            return cls(km_m, ship.gm_m * natural_s**2, has_added_mass=True)
        return cls(km_m, (math.tau * (condition.roll_gyradius_m or math.nan)) ** 2 / GRAVITY_MS2, has_added_mass=False)

    def period_s(self, gm_m: float | None) -> float:
        return math.sqrt(self.gm_period_squared_m_s2 / gm_m) if gm_m and gm_m > 0 else math.nan

    def kg_m(self, period_s: float) -> float:
        return self.km_m - self.gm_period_squared_m_s2 / period_s**2

    def least_kg_m(self, period_s: float) -> float:
        return self.kg_m(period_s if self.has_added_mass else period_s / math.sqrt(1 + _MOST_ADDED_INERTIA))


def kg_by_report(periods: RollPeriods, inertia: RollInertia, allowed_m: float, confidence: float) -> Floats:
    """The KG at each resonant report; NaN where the log does not settle on which side of the limit it lies.

    One period scatters too much to be judged, so each report takes the median of the voyage, or of its stretch of the
    voyage where only that is beyond the limit. The stretches show a KG that rises on the way.
    """
    kg_m, resonant = np.full(len(periods.period_s), np.nan), periods.resonance.resonant
    whole = periods.natural(np.flatnonzero(resonant), confidence)
    if math.isnan(allowed_m) or inertia.least_kg_m(whole.low_s) > allowed_m:
        kg_m[resonant] = inertia.kg_m(whole.period_s)
        return kg_m
    stretches = _stretches(resonant)
    for rows in stretches:
        own = periods.natural(rows, 1 - (1 - confidence) / len(stretches))
        if inertia.least_kg_m(own.low_s) > allowed_m:
            kg_m[rows] = inertia.kg_m(own.period_s)
    # A long period that proves nothing still leaves a doubt, resonant or not.
    timed = [*stretches, *_stretches(np.isfinite(periods.period_s))]
    doubt = any(inertia.kg_m(float(np.median(periods.period_s[rows]))) > allowed_m for rows in timed)
    if inertia.kg_m(whole.high_s) <= allowed_m and not doubt:
        kg_m[resonant] = inertia.kg_m(whole.period_s)
    return kg_m


def _stretches(chosen: Bools) -> list[Ints]:
    if len(rows := np.flatnonzero(chosen)) == 0:
        return []
    return np.array_split(rows, min(max(len(rows) // _LEAST_IN_A_STRETCH, 1), _MOST_STRETCHES))
